"""Any CSV, TSV, xlsx, xls or ods file as rows of text. The format is recognised by content."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from msgspec import Struct

from grader.common.decoding import decode_with_encoding, read_bytes
from grader.common.errors import GraderError
from grader.copies import limits
from grader.marking.model import Doubt

_DELIMITERS = "\t;|,"  # on a tie the first wins, since commas are also decimal marks
_SAMPLE_LINES = 60
_REREAD_LINES = 10_000
_SEP_LINE = re.compile(r'"?sep=(.)"?[\t;, ]*\n', re.IGNORECASE)


class Row(Struct, frozen=True):
    line: int  # where it starts in a text file, or its number in a sheet; from 1
    cells: list[str]  # trimmed. Numbers from a workbook have a decimal point, dates are ISO
    doubts: dict[int, Doubt] = {}  # a workbook's date cells and error cells, by column
    percents: frozenset[int] = frozenset()  # columns whose 0.63 is displayed as 63 %
    fault: str = ""  # why the line could not be split; its one cell is then the whole line
    struck: frozenset[int] = frozenset()  # columns with text that is struck out

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Dialect(Struct, frozen=True):
    """How to write a text table as it was found."""

    encoding: str  # a codec's name, which also says whether there was a byte-order mark
    delimiter: str
    newline: str


class Grid(Struct, frozen=True):
    file: str
    rows: list[Row]  # empty rows are left out
    sheet: str = ""
    hidden: bool = False
    dialect: Dialect | None = None  # None for a workbook


def load_grids(path: Path) -> list[Grid]:
    return read_grids(read_bytes(path, limits.FILE_BYTES), path)


def read_grids(content: bytes, file: object, known: Callable[[str], bool] | None = None) -> list[Grid]:
    """One grid for a text table, one a sheet for a workbook.

    `known` says whether a cell is an expected heading, which settles the separator of an irregular file.
    """
    if is_workbook(content):
        from grader.copies.workbooks import read_workbook

        return read_workbook(content, file)
    text, encoding = decode_with_encoding(content, file)
    first_line = 1
    if declared := _SEP_LINE.match(text):
        text, first_line = text[declared.end() :], 2
    check_extent(text.count("\n"), 1, file)
    lines = [line + "\n" for line in text.split("\n")]
    delimiter = declared[1] if declared else _delimiter(lines[:_SAMPLE_LINES], known)
    if text.count(delimiter) > limits.CELLS:
        raise _too_wide(file)
    newline = "\r\n" if b"\r" in content else "\n"
    rows = list(_rows(lines, delimiter, first_line))
    check_extent(1, max((len(row.cells) for row in rows), default=0), file)
    return [Grid(str(file), rows, dialect=Dialect(encoding, delimiter, newline))]


def is_workbook(content: bytes) -> bool:
    """Whether it is one of the containers that workbooks come in: zip, or OLE for xls."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def check_extent(rows: int, columns: int, file: object) -> None:
    if rows > limits.ROWS:
        remedy = "Split it, or delete stray cells far below the table."
        raise GraderError(f"has more rows than the limit of {limits.ROWS:,}.", remedy, file=file)
    if columns > limits.COLUMNS or rows * columns > limits.CELLS:
        raise _too_wide(file)


def _too_wide(file: object) -> GraderError:
    cause = f"is past the limit of {limits.COLUMNS:,} columns or {limits.CELLS:,} cells."
    return GraderError(cause, "Split it, or delete stray cells far from the table.", file=file)


def _delimiter(lines: list[str], known: Callable[[str], bool] | None) -> str:
    sample = [line[:20_000] for line in lines]

    def fitness(delimiter: str) -> tuple[int, int]:
        rows = [row.cells for row in _rows(sample, delimiter, 1) if len(row.cells) > 1]
        headings = max((sum(map(known, cells[:40])) for cells in rows[:12]), default=0) if known else 0
        return headings, max(Counter(map(len, rows)).values(), default=0)

    present = [each for each in _DELIMITERS if any(each in line for line in sample)]
    return max(present, key=fitness) if len(present) > 1 else (present or [","])[0]


def _rows(lines: list[str], delimiter: str, first_line: int) -> Iterator[Row]:
    """A stray quotation mark costs its own line, and does not swallow the rows below it."""
    start = reread = 0
    while start < len(lines):
        if reread > 2 * len(lines) + _REREAD_LINES:  # quotation marks are astray everywhere
            rows = (_lone_row(lines[n], delimiter, n + first_line) for n in range(start, len(lines)))
            yield from (row for row in rows if any(row.cells))
            return
        offset = start
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                if any(cells := [cell.strip() for cell in cells]):
                    yield Row(start + first_line, cells)
                start = offset + reader.line_num
        except csv.Error:
            reread += offset + reader.line_num - start
            yield _lone_row(lines[start], delimiter, start + first_line)
            start += 1


def _lone_row(line: str, delimiter: str, number: int) -> Row:
    line = line.strip("\n")
    if len(line) >= csv.field_size_limit():
        return Row(
            number, [line[:80]], fault=f"is longer than the limit of {csv.field_size_limit():,} characters."
        )
    if line.count('"') % 2:
        return Row(number, [line], fault='has a quotation mark (") that is never closed.')
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return Row(number, [cell.strip() for cell in cells])
