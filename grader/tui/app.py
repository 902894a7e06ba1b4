"""The Textual application around a first screen."""

import asyncio
import signal
import sys

from textual import events
from textual.app import App
from textual.screen import Screen

from grader.tui.look import THEMES
from grader.tui.screen import Busy, KeyedScreen


class GraderApp(App[None]):
    TITLE = "grader"
    ENABLE_COMMAND_PALETTE = False  # ours is in the marker's language, and made from the table of keys

    def __init__(self, first: KeyedScreen) -> None:
        super().__init__()
        self.first = first
        self._dropping_keys = False
        for theme in THEMES.values():
            self.register_theme(theme)
        self.theme = THEMES[first.look.dark].name

    def get_default_screen(self) -> Screen[None]:
        return self.first

    def on_mount(self) -> None:
        if sys.platform != "win32" and not self.is_headless:
            for number in (signal.SIGHUP, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(number, self._end_on, number)

    def _end_on(self, number: int) -> None:
        """The window was closed. There is no terminal to restore, and trying to could hang."""
        try:
            self.first.put_away()
        finally:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)

    def on_busy(self, message: Busy) -> None:
        """An impatient key would mark a step, or a whole group, that nobody has seen yet."""
        self._dropping_keys = message.began

    async def on_event(self, event: events.Event) -> None:
        # Textual would queue each key at the focused widget. Digits typed just after the key that opens
        # the prompt could then arrive before it has the focus, and be taken for marks.
        if isinstance(event, events.Key | events.Paste) and isinstance(self.screen, KeyedScreen):
            quits = ("ctrl+q",) if self.screen.prompt.question else ("ctrl+q", "ctrl+c")
            if isinstance(event, events.Key) and event.key in quits:
                self.exit()
            elif not self._dropping_keys:
                await self.screen.take(event)
        else:
            await super().on_event(event)
