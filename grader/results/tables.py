"""A plain table of marks, `id;mark`. What cannot be read for certain is reported, never guessed."""

import re
import unicodedata
from fractions import Fraction
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError
from grader.common.language import Text, fold
from grader.common.points import show_points
from grader.copies.grids import Grid, Row, load_grids
from grader.copies.guards import unguarded
from grader.copies.headings import field_of, is_summary, rank_of, squeeze
from grader.results.marks import ABSENT, Entry, MarkSheet, filled, some

HEADING_ROWS = 15  # a title may come first

_NUMBER = r"\d{1,6}(?:[.,]\d{0,20})?|[.,]\d{1,20}"
_MARK = re.compile(rf"(?P<sign>[-−–+]?) ?(?P<mark>{_NUMBER})(?: ?/ ?(?P<most>[1-9]\d{{1,3}}))?", re.ASCII)
_ABSENT = {"abs", "absent", "absente", "absence", "abi", "abj", "غايب", "غايبة"}
_MARK_HEADING = re.compile(
    r"(?P<final>final|finalmark|finalgrade|notefinale|notedefinitive)|"
    r"(?:marks?|notes?|grades?|scores?|totale?|points|النقطة|العلامة)(?:(?:sur|outof)?\d+)?"
)
_STATED_MOST = re.compile(r"(?:/|\bsur|\bout of) ?([1-9]\d{0,3})\b")


_EMPTY = Text("line {line} has no mark", "pas de note à la ligne {line}")
_UNREADABLE = Text('"{text}" on line {line} is not a mark', "« {text} », ligne {line}, n’est pas une note")
_NEGATIVE = Text("{text} on line {line} is negative", "{text}, ligne {line}, est une note négative")
_ABOVE = Text(
    "{text} on line {line} is not a mark out of {most}", "{text}, ligne {line}, n’est pas sur {most}"
)
_DATE = Text("the spreadsheet made a date of line {line}", "le tableur a fait une date de la ligne {line}")
_SPLIT = Text(
    '"{text}" on line {line} is in several cells', "« {text} », ligne {line}, tient plusieurs cases"
)
_REPEATED = Text("repeated on lines {lines}", "copie répétée aux lignes {lines}")
_PENDING = Text("points are still pending", "des points sont en attente")


class _Columns(Struct, frozen=True):
    id: int = 0
    mark: int | None = None  # None where there are no headings
    width: int = 0
    name: int | None = None
    pending: int | None = None
    most: int | None = None


def read_table(path: Path, out_of: Fraction | None = None) -> MarkSheet:
    grid = only_grid(path, "marks")
    rows = _split_at_spaces(grid.rows)
    start = _heading_row(rows)
    columns = _Columns() if start is None else _columns(rows[start], path)
    body = rows if start is None else rows[start + 1 :]
    stated = _stated_maximum(None if start is None else rows[start], body, columns, path)
    if out_of and stated and out_of != stated:
        cause = f"has marks out of {show_points(stated)}, not out of {show_points(out_of)}."
        raise GraderError(cause, "Check that it is the right paper's.", file=path)
    out_of = out_of or stated
    entries: dict[str, Entry] = {}
    lines: dict[str, list[int]] = {}
    rejected = [
        f"{path}:{row.line}: this mark is above the headings." for row in rows[: start or 0] if _is_data(row)
    ]
    warnings = []
    for row in body:
        copy = unguarded(row.cell(columns.id))
        if row.fault or not copy or columns.id in row.doubts:
            rejected.append(f"{path}:{row.line}: this line {row.fault or 'has no readable id.'}")
        elif is_summary(copy):
            warnings.append(f'{path}:{row.line}: "{copy}" is not taken for a copy.')
        else:
            lines.setdefault(copy, []).append(row.line)
            entries[copy] = _entry(copy, row, columns, out_of)
    for copy, found in lines.items():
        if len(found) > 1:
            entries[copy] = Entry(copy, cause=filled(_REPEATED, lines=", ".join(map(str, found[:5]))))
    if start is None and not any(_is_data(row) for row in rows):
        raise GraderError("holds no marks.", "Give a gradebook, or a table of id;mark.", file=path)
    return MarkSheet(path, entries, out_of, rejected=rejected, warnings=warnings)


def only_grid(path: Path, holding: str) -> Grid:
    grids = [grid for grid in load_grids(path) if grid.rows and not grid.hidden]
    if len(grids) > 1:
        headed = [grid for grid in grids if any(map(_id_columns, grid.rows[:HEADING_ROWS]))]
        if len(headed) != 1:
            cause = f"has several sheets ({', '.join(grid.sheet for grid in grids)})."
            raise GraderError(cause, f"Save the one with the {holding} as a file of its own.", file=path)
        grids = headed
    if not grids:
        raise GraderError("is empty.", f"Give the file with the {holding}.", file=path)
    return grids[0]


def _split_at_spaces(rows: list[Row]) -> list[Row]:
    """`A017 12,5`: the comma, if there is one, is not a separator."""
    lines = [",".join(row.cells).split() for row in rows]
    spaced = all(len(words) == 2 and "," not in words[0] for words in lines)
    if not spaced or any(len(row.cells[0].split()) != 2 or row.fault for row in rows):
        return rows
    if any(not row.cells[-1].isdigit() for row in rows if len(row.cells) > 1):
        return rows
    # `Copy 17,12` is an id and a mark, where `A017 12` cannot be.
    sure = any(len(row.cells) == 1 and _number(words[1]) for row, words in zip(rows, lines, strict=True))
    digits = all(any(map(str.isdigit, words[0])) for words in lines[1:])
    return [Row(row.line, words) for row, words in zip(rows, lines, strict=True)] if sure and digits else rows


def _id_columns(row: Row) -> list[int]:
    """The likeliest first."""
    order = ("id", "login", "row", "name")
    fields = {n: field for n, cell in enumerate(row.cells) if (field := field_of(cell[:80])) in order}
    return sorted(fields, key=lambda n: (order.index(fields[n]), rank_of(row.cells[n])))


def _mark_columns(row: Row) -> list[int]:
    found = {
        n: match for n, cell in enumerate(row.cells) if (match := _MARK_HEADING.fullmatch(squeeze(cell)))
    }
    return [n for n, match in found.items() if match["final"]] or list(found)


def _heading_row(rows: list[Row]) -> int | None:
    top = [(n, row) for n, row in enumerate(rows[:HEADING_ROWS]) if sum(map(bool, row.cells)) > 1]
    both = (n for n, row in top if _id_columns(row) and _mark_columns(row))
    either = (n for n, row in top if (_id_columns(row) or _mark_columns(row)) and not _is_data(row))
    found = next(both, None)
    if found is None:
        first_data = next((n for n, row in top if _is_data(row)), HEADING_ROWS)
        found = next((n for n in either if n < first_data), None)
    return found


def _columns(heading: Row, path: Path) -> _Columns:
    named = [n for n, cell in enumerate(heading.cells) if cell]
    marks = _mark_columns(heading)
    copy = next(iter(_id_columns(heading)), None)
    copy = next(n for n in named if n not in marks[-1:]) if copy is None else copy
    marks = marks or [n for n in named if n != copy and field_of(heading.cells[n][:80]) is None]
    if len(marks) != 1:
        cause = f"it is not clear which column holds the marks ({some(heading.cells)})."
        raise GraderError(cause, 'Head that column, and no other, "mark".', file=path, line=heading.line)
    words = [squeeze(cell) for cell in heading.cells]

    def column(*known: str) -> int | None:
        return next((n for n, word in enumerate(words) if word in known), None)

    name = column("name", "fullname", "nomcomplet", "nometprenom", "nom")
    return _Columns(copy, marks[0], named[-1] + 1, name, column("pending", "enattente"), column("max"))


def _stated_maximum(heading: Row | None, body: list[Row], columns: _Columns, path: Path) -> Fraction | None:
    """As a heading says it, or a column `max`, or marks written as 12/20."""
    if heading and (said := _STATED_MOST.search(fold(heading.cell(columns.mark or 0)))):
        return Fraction(said[1])
    if columns.most is not None:
        found = {_value(match["mark"]) for row in body if (match := _number(row.cell(columns.most)))}
    else:
        matches = (_number(cell) for row in body for cell in _mark_cells(row, columns))
        found = {Fraction(match["most"]) for match in matches if match and match["most"]}
    if len(found) > 1:
        cause = f"has marks out of {' and out of '.join(map(show_points, sorted(found)[:3]))}."
        raise GraderError(cause, "Put them all on one scale.", file=path)
    return next(iter(found), None) or None


def _mark_cells(row: Row, columns: _Columns) -> list[str]:
    """One cell, unless the line is ambiguous: `A017,12,5` may be 12,5, or 12 and something else."""
    if columns.mark is None:
        cells = [cell for cell in row.cells[1:] if cell]
        return [cell for cell in cells if _is_absent(cell) or any(map(str.isdigit, cell))] or cells[-1:]
    beyond = [cell for cell in row.cells[columns.width :] if any(map(str.isdigit, cell))]
    spilled = columns.mark < columns.width - 1 and len(row.cells) > columns.width
    if spilled and row.cell(columns.mark).isdigit() and row.cell(columns.mark + 1).isdigit():
        beyond = [row.cell(columns.mark + 1)]
    return [cell for cell in (row.cell(columns.mark), *beyond) if cell] if row.cell(columns.mark) else []


def _entry(copy: str, row: Row, columns: _Columns, out_of: Fraction | None) -> Entry:
    name = "" if columns.name is None else unguarded(row.cell(columns.name))
    cells = _mark_cells(row, columns)
    text = " | ".join(cells)
    pending = None if columns.pending is None else _number(row.cell(columns.pending))
    match = _number(text)
    doubted = [kind for n, kind in row.doubts.items() if columns.mark in (None, n)]
    if len(cells) == 1 and _is_absent(text):
        return Entry(copy, absent=True, cause=ABSENT, name=name)
    if pending and _value(pending["mark"]):
        cause = _PENDING
    elif not cells:
        cause = _EMPTY
    elif len(cells) > 1:
        cause = _SPLIT
    elif "date-cell" in doubted:
        cause = _DATE
    elif not match or any(columns.mark in (None, n) for n in row.percents):
        cause = _UNREADABLE
    elif match["sign"] not in ("", "+"):
        cause = _NEGATIVE
    elif out_of and (_value(match["mark"]) > out_of or Fraction(match["most"] or out_of) != out_of):
        cause = _ABOVE
    else:
        return Entry(copy, _value(match["mark"]), name=name)
    most = show_points(out_of) if out_of else ""
    return Entry(copy, cause=filled(cause, text=text[:40], line=row.line, most=most), name=name)


def _is_data(row: Row) -> bool:
    return any(_number(cell) or _is_absent(cell) for cell in row.cells[1:])


def _is_absent(text: str) -> bool:
    return fold(text).rstrip(".").removesuffix("(e)") in _ABSENT


def _number(text: str) -> re.Match[str] | None:
    if len(text) > 60:
        return None
    digits = "".join(str(unicodedata.decimal(each)) if each.isdecimal() else each for each in text)
    return _MARK.fullmatch(" ".join(digits.replace("٫", ",").split()))


def _value(number: str) -> Fraction:
    return Fraction(number.replace(",", "."))
