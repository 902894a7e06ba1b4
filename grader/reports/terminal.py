"""Users' text laid out for a terminal: in columns or paragraphs, and never steering it."""

import re
import textwrap
from collections.abc import Container, Iterable, Sequence

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_FRENCH_SPACE = re.compile(" (?=[;:»])|(?<=«) ")  # it must not end a line


def printable(text: str) -> str:
    """On one line, without the codes that steer a terminal."""
    return _CONTROLS.sub(" ", text)


def aligned(rows: Sequence[Sequence[str]], right: Container[int]) -> list[str]:
    """A line a row. The columns in `right` are set flush right."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]

    def padded(column: int, cell: str) -> str:
        gap = " " * (widths[column] - _width(cell))
        return gap + cell if column in right else cell + gap

    return ["  ".join(padded(*each) for each in enumerate(row)).rstrip() for row in rows]


def wrapped(text: str, width: int, break_long_words: bool = True) -> list[str]:
    bound = _FRENCH_SPACE.sub("\xa0", printable(text))
    lines = textwrap.wrap(bound, width, break_on_hyphens=False, break_long_words=break_long_words)
    return [line.replace("\xa0", " ") for line in lines]


def paragraphs(texts: Iterable[str], width: int = 79) -> str:
    return "\n".join("\n".join(wrapped(text, width, break_long_words=False)) for text in texts)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
