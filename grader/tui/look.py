"""Language, colours, and fitting text into cells."""

import io
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest
from typing import Literal, TypeAlias

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text as Styled
from textual.theme import Theme

from grader.common.language import Language
from grader.common.points import show_points
from grader.marking.model import Verdict
from grader.marking.reasons import VERDICT_NAMES

# Each verdict has a sign of its own, so that none depends on colour.
SIGNS: dict[Verdict, str] = {
    "correct": "✓",
    "carried": "↳",
    "partial": "◐",
    "wrong": "✗",
    "blank": "–",
    "review": "?",
}
UNMARKED, DECIDED, FLAGGED, COMMENTED, DIFFERS = "·", "*", "⚑", "¶", "≠"

# A row as pieces of text with their styles: several times quicker to draw than rich's Text.
Cells: TypeAlias = list[tuple[str, str]]

CONSOLE = Console(file=io.StringIO(), width=400, color_system="truecolor", legacy_windows=False)
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Colours:
    paper: str
    band: str  # behind bars and headings
    cursor: str  # behind the chosen row
    rule: str
    ink: str
    faint: str
    accent: str
    good: str
    carried: str
    partial: str
    bad: str
    review: str


DARK = Colours(
    *("#171b22", "#212733", "#283650", "#414b5c", "#dde2ea", "#9aa5b7"),
    *("#86b4f2", "#86cf94", "#6fcfd0", "#e6c06b", "#f08c86", "#d3a2f0"),
)
LIGHT = Colours(
    *("#fcfbf8", "#eeece5", "#d3e1f6", "#b9b8b2", "#20252d", "#565f6d"),
    *("#1f5bb0", "#1b6e34", "#0a6a72", "#855a00", "#b3281f", "#7a35ad"),
)


def _theme(name: str, colours: Colours) -> Theme:
    return Theme(
        name,
        primary=colours.accent,
        foreground=colours.ink,
        background=colours.paper,
        surface=colours.band,
        dark=colours is DARK,
        variables={"rule": colours.rule, "faint": colours.faint},
    )


THEMES = {True: _theme("grader-dark", DARK), False: _theme("grader-light", LIGHT)}


@dataclass
class Look:
    language: Language
    dark: bool = True

    @property
    def colours(self) -> Colours:
        return DARK if self.dark else LIGHT

    @property
    def highlight(self) -> str:
        return f"on {self.colours.cursor}"

    def say(self, en: str, fr: str) -> str:
        return fr if self.language == "fr" else en

    def count(self, number: int, en: str, fr: str) -> str:
        """Each language gives `one|several`."""
        several = number > 1 if self.language == "fr" else number != 1
        return f"{number} {self.say(en, fr).split('|')[several]}"

    def copies(self, number: int) -> str:
        return self.count(number, "copy|copies", "copie|copies")

    def points(self, points: Fraction) -> str:
        return show_points(points, self.language)

    def out_of(self, points: Fraction, most: Fraction) -> str:
        return f"{self.points(points)} / {self.points(most)}"

    def colour_of(self, verdict: Verdict) -> str:
        colours = self.colours
        return {
            "correct": colours.good,
            "carried": colours.carried,
            "partial": colours.partial,
            "wrong": colours.bad,
            "blank": colours.faint,
            "review": colours.review,
        }[verdict]

    def verdict(self, verdict: Verdict) -> str:
        return f"{SIGNS[verdict]} {VERDICT_NAMES[verdict].say(self.language)}"

    def heading(self, text: str) -> Styled:
        return Styled(plain(text), f"bold {self.colours.accent}")


def plain(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return _CONTROL.sub(" ", text)


def one_line(text: str) -> str:
    return plain("; ".join(filter(str.strip, text.splitlines())))


@lru_cache(maxsize=4096)
def fit(text: str, width: int, align: Literal["left", "right"] = "left") -> str:
    """Exactly `width` cells."""
    text = one_line(text[: 4 * max(width, 0) + 4])
    spare = width - cell_len(text)
    if spare < 0:
        return set_cell_size(text, width - 1) + "…" if width > 0 else ""
    return text + " " * spare if align == "left" else " " * spare + text


def wrap(text: str | Styled, width: int, style: str = "") -> list[Styled]:
    styled = Styled(plain(text), style) if isinstance(text, str) else text
    if "\n" not in styled.plain and styled.cell_len <= width:
        return [styled] if styled else []
    return list(styled.wrap(CONSOLE, max(width, 4), overflow="fold"))


def spread(left: Styled, right: Styled, width: int) -> Styled:
    """One at each end of a line. The left one gives way."""
    left = left.copy()
    left.truncate(max(width - right.cell_len - 1, 1), overflow="ellipsis", pad=True)
    return Styled.assemble(left, " ", right)


def beside(left: list[Styled], right: list[Styled], left_width: int, between: Styled) -> list[Styled]:
    return [
        Styled.assemble(first, " " * (left_width - first.cell_len), between, second)
        for first, second in zip_longest(left, right, fillvalue=Styled())
    ]
