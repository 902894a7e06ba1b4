"""The text being typed, with its cursor.

Textual's Input lays out the whole screen again at each letter, which doubled the time of a key.
"""

import re

from rich.cells import cell_len
from rich.text import Text as Styled

from grader.tui.look import plain

MAX_TYPED = 10_000
_WORD = re.compile(r"\w+")


class TypedLine:
    def __init__(self, text: str = "", *, selected: bool = False) -> None:
        self.text = plain(text)
        self.cursor = len(self.text)
        self.selected = selected  # typing replaces the whole text; an arrow keeps it
        self._first_shown = 0

    @property
    def room(self) -> int:
        return MAX_TYPED - (0 if self.selected else len(self.text))

    def write(self, text: str) -> None:
        if len(text) <= self.room:
            self._replace(self.cursor, plain(text))

    def edit(self, key: str) -> None:
        text, at = self.text, self.cursor
        word_before = max((word.start() for word in _WORD.finditer(text, 0, at)), default=0)
        word_after = word.end() if (word := _WORD.search(text, at)) else len(text)
        before, after = max(at - 1, 0), min(at + 1, len(text))
        moves = {
            "left": 0 if self.selected else before,
            "right": after,
            "ctrl+left": word_before,
            "ctrl+right": word_after,
            "home": 0,
            "ctrl+a": 0,
            "end": len(text),
            "ctrl+e": len(text),
        }
        erases = {
            "backspace": before,
            "delete": after,
            "ctrl+w": word_before,
            "ctrl+backspace": word_before,
            "ctrl+u": 0,
            "ctrl+k": len(text),
        }
        if key in moves:
            self.cursor, self.selected = moves[key], False
        elif key in erases:
            self._replace(erases[key], "")

    def _replace(self, reach: int, new: str) -> None:
        """Put `new` in place of what lies between the cursor and `reach`."""
        start, end = (0, len(self.text)) if self.selected else sorted((self.cursor, reach))
        self.text = self.text[:start] + new + self.text[end:]
        self.cursor, self.selected = start + len(new), False

    def draw(self, width: int, selection: str) -> tuple[Styled, int]:
        """The part around the cursor, and the cursor's column in it."""
        first = min(self._first_shown, self.cursor, max(len(self.text) + 2 - width, 0))
        first = max(first, self.cursor - width)
        while first < self.cursor and cell_len(self.text[first : self.cursor]) > width - 2:
            first += 1
        self._first_shown, at = first, self.cursor - first
        shown = Styled(self.text[first : first + width] + " ")
        if self.selected:
            shown.stylize(selection, 0, at)
        shown.stylize("reverse", at, at + 1)
        return shown, cell_len(shown.plain[:at])
