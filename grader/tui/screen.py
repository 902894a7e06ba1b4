"""What every screen has: a bar, a message line, a prompt, and keys that come from the table."""

import asyncio
import inspect
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

from rich.cells import cell_len
from rich.text import Text as Styled
from textual import events
from textual.app import ComposeResult
from textual.message import Message
from textual.screen import Screen
from textual.widget import Widget

from grader.common.errors import GraderError
from grader.common.language import fold
from grader.tui.keys import AZERTY_DIGITS, KEYPAD, Key, Place, find_key, key_name, keys_of, shown_key
from grader.tui.line import MAX_TYPED
from grader.tui.look import THEMES, Cells, Look, one_line, plain, spread, wrap
from grader.tui.prompt import Choice, Outcome, Prompt, Question, Reply
from grader.tui.widgets import Pane

T = TypeVar("T")
Tone = Literal["plain", "good", "warning", "error"]
_PROGRESS_SECONDS = 0.2
_REPORT_SECONDS = 1.0  # the longest wait for the rest of a terminal's report


class Refusal(Exception):
    """What was asked for does not apply here. The words are for the marker, in their language."""


@dataclass
class Busy(Message):
    """Queued among the keys, before and after those pressed while "Working…" was shown."""

    began: bool


class KeyedScreen(Screen[None]):
    AUTO_FOCUS = ""
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]  # noqa: RUF012
    DEFAULT_CSS = """
    KeyedScreen { layers: base prompt; overflow: hidden; }
    KeyedScreen #bar, KeyedScreen #footer { height: 1; background: $surface; padding: 0 1; }
    KeyedScreen #message { height: 1; padding: 0 1; }
    KeyedScreen #body { height: 1fr; }
    KeyedScreen .framed {
        height: 100%; border: round $rule;
        border-title-color: $foreground; border-title-style: bold; border-subtitle-color: $faint;
    }
    """

    places: tuple[Place, ...] = ("everywhere",)

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.pressed = ""  # the key that is being acted on, as the table spells it
        self._letters = 0  # typed so far
        self.said: tuple[str, Tone] = ("", "plain")
        self.last_key = 0.0
        self._report_ends = 0.0
        self._busy = False
        self.prompt = Prompt(look, Pane(lambda width, height: self._draw_message(width), "fault"))
        self.bar = Pane(lambda width, height: [spread(*self.heading(width), width)], "bar")
        self.message = Pane(self._draw_bottom_line, "message")
        self.footer = Pane(self._draw_footer, "footer")

    def body(self) -> Widget:
        raise NotImplementedError

    def heading(self, width: int) -> tuple[Styled, Styled]:
        """The two ends of the top bar."""
        raise NotImplementedError

    def footer_actions(self) -> list[str]:
        """The most useful first: those that do not fit are left out."""
        return [key.action for key in keys_of(self.places) if key.short]

    def standing_message(self) -> tuple[str, Tone]:
        """What the message line says when the last key left nothing to say."""
        return "", "plain"

    def put_away(self) -> None:
        """The process is about to be ended."""

    def compose(self) -> ComposeResult:
        yield from (self.bar, self.body(), self.message, self.footer, self.prompt)

    def redraw(self) -> None:
        lines = min(len(self._draw_message(self.size.width - 2)), 4)
        self.message.styles.height = 1 if self.prompt.question else max(lines, 1)
        self.prompt.show(lines)
        for pane in (self.bar, self.message, self.footer):
            pane.redraw()

    def on_screen_resume(self) -> None:
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def tell(self, words: str, tone: Tone = "plain") -> None:
        self.said = (words, tone)

    def tell_too(self, words: str, tone: Tone) -> None:
        """In place of what this key has said so far, unless that is a warning."""
        earlier, was = self.said
        self.said = (f"{earlier}  {words}", was) if was == "warning" else (words, tone)

    def hint(self, action: str) -> str:
        return shown_key(action, self.look.language)

    def ask(self, question: Question) -> None:
        if self.said[1] == "warning":  # or the first letter would wipe it, and the marker is not looking
            question.warning = self.said[0]
        self.prompt.open(question)

    async def take(self, event: events.Key | events.Paste) -> None:
        """Act on one key to its end. The next is not read before, so fast typing cannot go astray."""
        self.last_key = time.monotonic()
        if isinstance(event, events.Paste):
            await self.attempt(lambda: self._paste(one_line(event.text).strip()))
            return
        if event.key.startswith("alt+") and not self.prompt.question:
            return  # Esc and a key in quick succession arrive so, and the key was meant for another screen
        character = event.character if event.is_printable else KEYPAD.get(event.key)
        if character and not self.prompt.question and self._is_part_of_a_report(character):
            return
        if self.prompt.question and character:
            self._type(character)
        elif question := self.prompt.question:
            await self.attempt(lambda: self._answer(question, event.key))
        elif found := find_key(self.places, character if character and character != " " else event.key):
            key, self.pressed = found
            await self.attempt(getattr(self, f"action_{key.action}"))
        elif character and character.translate(AZERTY_DIGITS).isdecimal():
            await self.attempt(self.stray_digit)

    def stray_digit(self) -> None:
        """One that is no key of this screen."""

    def _is_part_of_a_report(self, character: str) -> bool:
        """When a mouse report comes in two pieces, Textual gives it as keys: [<35;10;12M."""
        within = character == "[" or self.last_key < self._report_ends
        if character == "[":
            self._report_ends = self.last_key + _REPORT_SECONDS
        elif character not in "0123456789;:<?$":
            self._report_ends = 0.0
        return within

    async def attempt(self, action: Callable[[], object]) -> None:
        self.tell("")
        try:
            await _run(action())
        except Refusal as refusal:
            self.tell(str(refusal), "warning")
        except GraderError as error:
            self.failed(error)
        except OSError as error:
            self.failed(GraderError(f"{error.strerror or error}.", file=error.filename or ""))
        if self._busy:
            self._busy = False
            self.app.post_message(Busy(began=False))
        if self.is_current:
            self.redraw()

    async def patiently(self, items: Iterable[T], count: int) -> AsyncIterator[T]:
        """Go through a long job, showing its progress."""
        shown = time.monotonic()
        for done, item in enumerate(items):
            if time.monotonic() - shown > _PROGRESS_SECONDS:
                await self.show_busy(f"{done} / {count}")
                shown = time.monotonic()
            yield item

    async def show_busy(self, progress: str = "") -> None:
        self._busy = True
        self.app.post_message(Busy(began=True))
        self.tell(f"{self.look.say('Working…', 'Calcul en cours…')} {progress}")
        self.message.redraw()
        await asyncio.sleep(0.02)  # for a frame to be drawn
        self.tell("")

    def failed(self, error: GraderError) -> None:
        self.tell(brief(error), "error")

    def _type(self, character: str) -> None:
        """Letters that are already waiting are drawn, and judged, together."""
        self.tell("")
        self.prompt.write(character)
        self._letters += 1
        self.app.call_later(self._show_typed, self._letters)

    def _show_typed(self, letters: int) -> None:
        if letters == self._letters and self.is_current:
            self.redraw()

    def _paste(self, text: str) -> None:
        look = self.look
        if not self.prompt.question:
            raise Refusal(look.say("There is nowhere to paste here.", "Aucun champ ouvert où coller."))
        if len(text) > self.prompt.line.room:
            en = f"Not pasted: a line holds {MAX_TYPED} characters."
            raise Refusal(look.say(en, f"Non collé : une ligne contient {MAX_TYPED} caractères au plus."))
        self.prompt.write(text)

    async def _answer(self, question: Question, key: str) -> None:
        if key == "escape":
            self.prompt.close()
        elif key in question.outcomes:
            reply = self.prompt.reply
            self.prompt.close()
            try:
                await _run(question.outcomes[key].then(reply))
            except (Refusal, GraderError):
                self.prompt.open(question, reply)  # what was typed is not lost
                raise
        else:
            self.prompt.edit(key)

    def action_quit(self) -> None:
        self.app.exit()

    def action_close(self) -> None:
        self.app.pop_screen()

    def action_language(self) -> None:
        self.look.language = "fr" if self.look.language == "en" else "en"

    def action_theme(self) -> None:
        self.look.dark = not self.look.dark
        self.app.theme = THEMES[self.look.dark].name

    async def action_help(self) -> None:
        from grader.tui.pages import HelpPage  # which is itself a KeyedScreen

        if isinstance(self, HelpPage):
            self.action_close()
        else:
            await self.app.push_screen(HelpPage(self.look, self.places))

    def action_palette(self) -> None:
        language = self.look.language

        def commands(text: str) -> list[Choice]:
            words = fold(text).split()
            return [
                Choice(
                    key.help.say(language), key, key_name(key.keys.split()[0], language) if key.keys else ""
                )
                for key in keys_of(self.places)
                if key.place != "ticks" and all(word in fold(key.help.say(language)) for word in words)
            ]

        def run(reply: Reply) -> object:
            if not isinstance(reply.choice, Key):
                raise Refusal(self.look.say("No command matches.", "Aucune commande ne correspond."))
            return self.attempt(getattr(self, f"action_{reply.choice.action}"))

        outcomes = {"enter": Outcome(self.look.say("run", "lancer"), run)}
        self.ask(Question(self.look.say("Command", "Commande"), outcomes, choices=commands))

    def _draw_bottom_line(self, width: int, height: int) -> list[Styled]:
        return [self.prompt.draw_line(width)] if self.prompt.question else self._draw_message(width)

    def _draw_message(self, width: int) -> list[Styled]:
        words, tone = self.said
        if not words:
            question = self.prompt.question
            words, tone = (question.warning, "warning") if question else self.standing_message()
        colours = self.look.colours
        styles = {"plain": colours.faint, "good": colours.good, "warning": colours.partial}
        sign = "! " if tone in ("warning", "error") else ""
        return wrap(plain(sign + words), width, styles.get(tone, f"bold {colours.bad}")) if words else []

    def _hints(self, actions: list[str]) -> Iterator[tuple[str, str]]:
        keys = {key.action: key for key in keys_of(self.places)}
        for key in (keys[action] for action in dict.fromkeys(actions) if action in keys):
            yield key_name(key.keys.split()[0], self.look.language), key.short.say(self.look.language)

    def _draw_footer(self, width: int, height: int) -> list[Cells]:
        colours = self.look.colours

        def drawn(name: str, words: str) -> Cells:
            gap = "" if words.startswith("…") else " "
            return [(name, f"bold {colours.accent}"), (plain(f"{gap}{words}  "), colours.faint)]

        if self.prompt.question:
            return [[cell for hint in self.prompt.hints() for cell in drawn(*hint)]]
        actions = [action for action in self.footer_actions() if action != "help"]
        help_hint, *hints = (drawn(*hint) for hint in self._hints(["help", *actions]))
        line: Cells = []
        room = width + 2 - _cell_count(help_hint)  # whose last two spaces fall off the edge
        for hint in hints:
            if _cell_count(hint) > room:
                break
            line += hint
            room -= _cell_count(hint)
        return [[*line, (" " * room, ""), *help_hint]]


def _cell_count(cells: Cells) -> int:
    return sum(cell_len(text) for text, _ in cells)


def brief(error: GraderError) -> str:
    """The error with its file's name, and not the whole path."""
    return str(GraderError(error.cause, error.remedy, file=Path(error.file).name, line=error.line))


async def _run(result: object | Awaitable[object]) -> None:
    if inspect.isawaitable(result):
        await result
