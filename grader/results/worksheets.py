"""A Moodle offline grading worksheet or a Canvas gradebook, kept byte for byte but for the cells filled."""

import codecs
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Literal

from msgspec import Struct

from grader.common.decoding import read_bytes
from grader.common.errors import GraderError, did_you_mean
from grader.common.points import parse_points, show_points
from grader.copies import limits
from grader.copies.grids import is_workbook, read_grids
from grader.copies.headings import field_of, squeeze

_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)", re.DOTALL)  # Canvas ends its heading with its number
_CANVAS_IDS = ("sisuserid", "sisloginid", "integrationid", "id")
_CANVAS_NAMES = ("student", "lastname", "firstname")
_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_AS_DOWNLOADED = "Give the CSV file as it was downloaded."


class Cell(Struct, frozen=True):
    text: str
    start: int
    end: int


class Student(Struct, frozen=True):
    cells: list[str]
    name: str
    grade: Cell
    out_of: Fraction | None  # as the sheet states it
    locked: bool  # Moodle will not change the grade, or Canvas has the student excused or unassigned


class Worksheet(Struct, frozen=True):
    kind: Literal["Moodle", "Canvas"]
    headings: list[str]
    id_columns: list[int]  # the most telling first
    column: int  # of the grades
    students: list[Student]
    decimal: str
    text: str
    codec: str
    delimiter: str

    def filled(self, grades: Mapping[int, Fraction]) -> bytes:
        """`grades` are by index in `students`."""
        pieces, done = [], 0
        for index in sorted(grades):
            cell = self.students[index].grade
            number = show_points(grades[index]).replace(".", self.decimal)
            quoted = self.delimiter in number or self.text[cell.start : cell.end].startswith('"')
            pieces += [self.text[done : cell.start], f'"{number}"' if quoted else number]
            done = cell.end
        return "".join([*pieces, self.text[done:]]).encode(self.codec)


def read_worksheet(path: Path, column: str | None = None) -> Worksheet:
    content = read_bytes(path, limits.FILE_BYTES)
    dialect = None if is_workbook(content) else read_grids(content, path)[0].dialect
    if dialect is None:
        raise GraderError(
            "is a workbook, which Moodle and Canvas do not take back.", _AS_DOWNLOADED, file=path
        )
    # A codec that leaves the byte-order mark in the text writes it back as it was.
    codec = next((name for mark, name in _MARKS.items() if content.startswith(mark)), dialect.encoding)
    text = content.decode(codec)
    heading, *rows = [*_rows(text, dialect.delimiter, path)] or [[]]
    headings = [cell.text for cell in heading]
    words = [squeeze(each) for each in headings]
    if short := next((row for row in rows if len(row) < len(heading)), None):
        line = text.count("\n", 0, short[0].start) + 1
        raise GraderError(
            "this line has fewer cells than the headings.", _AS_DOWNLOADED, file=path, line=line
        )
    kind: Literal["Moodle", "Canvas"]
    if "sisloginid" in words or ("id" in words and "section" in words and words[0] in _CANVAS_NAMES):
        kind, ids = "Canvas", [words.index(each) for each in _CANVAS_IDS if each in words]
        grade = _column(
            headings, [n for n, each in enumerate(headings) if _ASSIGNMENT.fullmatch(each)], column, path
        )
        students, stated = _canvas_students(words, rows, grade)
    elif {"identifier", "identifiant"} & {*words} and {"grade", "note"} & {*words}:
        kind, ids = "Moodle", [n for n, each in enumerate(headings) if field_of(each) in ("id", "login")]
        if {"scale", "bareme"} & {*words}:
            raise GraderError("is graded on a scale of words.", "Set the assignment to points.", file=path)
        grade = _column(
            headings, [n for n, word in enumerate(words) if word in ("grade", "note")], column, path
        )
        students, stated = _moodle_students(words, rows, grade)
    else:
        cause = "is not a Moodle grading worksheet (in English or French) or a Canvas gradebook."
        raise GraderError(cause, _AS_DOWNLOADED, file=path)
    decimal = "," if any("," in each for each in stated) else "."
    return Worksheet(kind, headings, ids, grade, students, decimal, text, codec, dialect.delimiter)


def _moodle_students(words: list[str], rows: list[list[Cell]], grade: int) -> tuple[list[Student], list[str]]:
    def said(row: list[Cell], *known: str) -> str:
        return " ".join(row[n].text for n, word in enumerate(words) if word in known)

    stated = [said(row, "maximumgrade", "notemaximale") for row in rows]
    students = [
        Student(
            [cell.text for cell in row],
            said(row, "fullname", "nomcomplet"),
            row[grade],
            _maximum(most),
            squeeze(said(row, "gradecanbechanged", "lanotepeutetremodifiee")) in ("no", "non"),
        )
        for row, most in zip(rows, stated, strict=True)
    ]
    return students, stated


def _canvas_students(words: list[str], rows: list[list[Cell]], grade: int) -> tuple[list[Student], list[str]]:
    """Rows with no id are about the assignments: how they are posted, and their points."""
    ids = [n for n, word in enumerate(words) if word in _CANVAS_IDS]
    about = [row for row in rows if not any(row[n].text for n in ids)]
    stated = [row[grade].text for row in about if squeeze(row[0].text).startswith("pointspossible")][:1]
    students = [
        Student(
            [cell.text for cell in row],
            " ".join(row[n].text for n, word in enumerate(words) if word in _CANVAS_NAMES),
            row[grade],
            _maximum(stated[0]) if stated else None,
            row[grade].text in ("EX", "N/A"),
        )
        for row in rows
        if any(row[n].text for n in ids)
    ]
    return students, stated


def _column(headings: list[str], choices: list[int], asked: str | None, path: Path) -> int:
    def names(n: int) -> list[str]:
        match = _ASSIGNMENT.fullmatch(headings[n])
        return [squeeze(each) for each in (headings[n], *(match.groups() if match else ()))]

    found = [n for n in choices if asked is None or squeeze(asked) in names(n)]
    if len(found) == 1:
        return found[0]
    if not choices:
        raise GraderError("has no assignment to fill.", "Create it, then download the file again.", file=path)
    known = [headings[n] for n in found or choices]
    cause = "has several assignments." if found else f'has no assignment "{asked}".'
    hint = "" if found else did_you_mean(asked or "", known)
    raise GraderError(cause, hint or f"Name one with --column: {'; '.join(known[:20])}.", file=path)


def _maximum(text: str) -> Fraction | None:
    """Both programs write two decimals, so any other separator is between thousands."""
    whole, decimals = match.groups() if (match := re.fullmatch(r"(.*)[.,](\d{1,2})", text)) else (text, "0")
    try:
        return parse_points(re.sub(r"[\s.,](?=\d{3}(?!\d))", "", whole) + f".{decimals}") or None
    except ValueError:
        return None


def _rows(text: str, delimiter: str, path: Path) -> Iterator[list[Cell]]:
    """The csv module does not say where a cell lies, which is what leaves the others untouched."""
    between = re.escape(delimiter)
    pattern = re.compile(rf'("(?:[^"]++|"")*+"|(?!")[^{between}\r\n]*)({between}|\r\n?|\n|\Z)')
    start = re.match(r'\ufeff?(?:"?sep=."?\r?\n)?', text)
    position = start.end() if start else 0
    row: list[Cell] = []
    while position < len(text) or row:
        match = pattern.match(text, position)
        if match is None:
            line = text.count("\n", 0, position) + 1
            raise GraderError("a quotation mark is out of place.", _AS_DOWNLOADED, file=path, line=line)
        written = match[1][1:-1].replace('""', '"') if match[1].startswith('"') else match[1]
        row.append(Cell(written.strip(), *match.span(1)))
        position = match.end()
        if match[2] != delimiter:
            if any(cell.text for cell in row):
                yield row
            row = []
