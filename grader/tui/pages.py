"""Screens that are read and scrolled: the help, a statement, a history, the report of an import."""

from collections.abc import Callable, Iterable

from rich.text import Text as Styled
from textual.widget import Widget

from grader.gradebook.history import describe
from grader.gradebook.records import Event
from grader.marking.reasons import VERDICT_NAMES
from grader.tui.detail import short_time
from grader.tui.keys import PLACE_NAMES, Place, key_name, keys_of
from grader.tui.look import (
    COMMENTED,
    DECIDED,
    DIFFERS,
    FLAGGED,
    SIGNS,
    UNMARKED,
    Look,
    beside,
    fit,
    one_line,
    wrap,
)
from grader.tui.screen import KeyedScreen
from grader.tui.widgets import Pane


class Page(KeyedScreen):
    DEFAULT_CSS = "Page #body { padding: 0 1; }"

    places: tuple[Place, ...] = ("page", "everywhere")

    def __init__(self, look: Look, title: str, paragraphs: Callable[[int], Iterable[Styled | str]]) -> None:
        super().__init__(look)
        self.page_title, self.paragraphs = title, paragraphs
        self.pane = Pane(self._draw, "body").add_class("framed")
        self.drawn: tuple[object, list[Styled]] | None = None

    def body(self) -> Widget:
        return self.pane

    def heading(self, width: int) -> tuple[Styled, Styled]:
        return self.look.heading(one_line(self.page_title)), Styled()

    def footer_actions(self) -> list[str]:
        return [action for action in super().footer_actions() if action not in ("palette", "language")]

    def redraw(self) -> None:
        self.pane.redraw()
        super().redraw()

    def action_down(self) -> None:
        self.pane.top += 1

    def action_up(self) -> None:
        self.pane.top -= 1

    def action_page_down(self) -> None:
        self.pane.top += self.pane.size.height - 1

    def action_page_up(self) -> None:
        self.pane.top -= self.pane.size.height - 1

    def _draw(self, width: int, height: int) -> list[Styled]:
        state = (width, self.look.language, self.look.dark)
        if self.drawn is None or self.drawn[0] != state:
            self.drawn = (
                state,
                [line for each in self.paragraphs(width) for line in wrap(each, width) or [Styled()]],
            )
        return self.drawn[1]


class HelpPage(Page):
    def __init__(self, look: Look, places: tuple[Place, ...]) -> None:
        super().__init__(look, look.say("Keys", "Touches"), lambda width: _help(look, places, width))


def _help(look: Look, places: tuple[Place, ...], width: int) -> list[Styled]:
    language = look.language
    marking = "mark" in places or "ticks" in places
    column = width // 2 - 2 if width >= 140 else width
    sections = []
    for place in dict.fromkeys((*places, *(("ticks",) if marking else ()))):
        section = [look.heading(PLACE_NAMES[place].say(language))]
        for key in keys_of((place,)):
            names = key.keys.split()
            shown = "1…9" if len(names) > 3 else " ".join(key_name(name, language) for name in names)
            keys = (fit(shown, 16), "bold") if shown else (fit("(Ctrl+P)", 16), look.colours.faint)
            section.append(Styled.assemble(" ", keys, fit(key.help.say(language), column - 17).rstrip()))
        sections.append([*section, Styled()])
    if marking:
        sections.insert(1, [line for part in _signs(look) for line in wrap(part, column) or [Styled()]])
    if column == width:
        return [line for section in sections for line in section]
    left, right = ([line for section in half for line in section] for half in (sections[:2], sections[2:]))
    return beside(left, right, column, Styled("    "))


def _signs(look: Look) -> Iterable[Styled]:
    yield look.heading(look.say("Signs", "Signes"))
    for verdict, sign in SIGNS.items():
        yield Styled.assemble(
            (f" {sign}  ", look.colour_of(verdict)), VERDICT_NAMES[verdict].say(look.language)
        )
    for sign, en, fr in (
        (UNMARKED, "on paper, not marked yet", "sur papier, pas encore notée"),
        (DECIDED, "marked by you, not by the machine", "notée par vous, et non par la machine"),
        (FLAGGED, "flagged", "signalée"),
        (COMMENTED, "has a comment", "commentée"),
        (DIFFERS, "markers differ", "écart entre correcteurs"),
    ):
        yield Styled.assemble((f" {sign}  ", look.colours.partial), look.say(en, fr))
    yield Styled(
        look.say(
            " On AZERTY the digit row needs no Shift: & é \" ' ( à are 1 2 3 4 5 0.",
            " En AZERTY, inutile d’appuyer sur Maj : & é \" ' ( à valent 1 2 3 4 5 0.",
        ),
        look.colours.faint,
    )
    yield Styled()


def history_page(look: Look, copy_id: str, events: list[Event]) -> Page:
    def paragraphs(width: int) -> Iterable[Styled]:
        for event in reversed(events):
            stamp = (one_line(f"{short_time(event.when)} {event.who}  "), look.colours.faint)
            yield Styled.assemble(stamp, one_line(describe(event, look.language)))

    title = look.say(
        f"History of {copy_id}, latest first", f"Historique de {copy_id}, du plus récent au plus ancien"
    )
    return Page(look, title, paragraphs)
