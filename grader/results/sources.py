"""Marks from a gradebook, a plain table or a reconciled file, told apart by their content."""

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from grader.common.decoding import read_text
from grader.common.errors import GraderError
from grader.common.language import Text
from grader.common.points import show_points
from grader.copies import limits
from grader.gradebook.book import SUFFIX, Gradebook
from grader.gradebook.records import Record
from grader.gradebook.storage import is_gradebook
from grader.marking.mark import mark_copy
from grader.marking.model import CopyMark
from grader.results.marks import Entry, MarkSheet, Work, filled, some
from grader.results.names import are_strangers
from grader.results.reconciled import Reconciled, file_digest, from_json
from grader.results.reconciliation import common_maximum, reconcile
from grader.results.rubrics import require_one_rubric
from grader.results.tables import read_table

_PENDING = Text("points pending: {points}", "points en attente : {points}")
_UNMARKED = Text("not marked yet", "pas encore corrigée")
_JSON = re.compile(rb'[\s\0\xef\xbb\xbf\xfe\xff]*\{[\s\0]*"')


class Results(Struct, frozen=True):
    """A paper's marks. For a reconciled file, `markers` are its sources, when they were asked for."""

    sheet: MarkSheet
    reconciled: Reconciled | None = None
    markers: Sequence[MarkSheet] = ()

    @property
    def files(self) -> list[Path]:
        sources = self.reconciled.sources if self.reconciled else ()
        return [self.sheet.path, *(self.sheet.path.parent / each.file for each in sources)]

    @property
    def books(self) -> list[Work]:
        """One a marker, or none unless every marker has one."""
        found = [each.work for each in (self.markers if self.reconciled else [self.sheet])]
        return [work for work in found if work] if all(found) else []


def read_markers(paths: Sequence[Path], out_of: Fraction | None = None) -> list[MarkSheet]:
    """Each marker's own file. A maximum that one of them states holds for the tables that state none."""
    require_distinct(paths)
    sheets = [read_marker(path, out_of) for path in paths]
    require_one_rubric([(sheet.path, sheet.work.exam) for sheet in sheets if sheet.work])
    most = common_maximum(sheets)
    return [read_table(sheet.path, most) if most and not sheet.out_of else sheet for sheet in sheets]


def read_marker(path: Path, out_of: Fraction | None = None) -> MarkSheet:
    if _is_book(path):
        return _checked(read_book(path), out_of)
    if _is_json(path):
        remedy = "Give each marker's own gradebook, or a table of id;mark."
        raise GraderError("is not one marker's marks.", remedy, file=path)
    return read_table(path, out_of)


def read_results(path: Path, out_of: Fraction | None = None, *, with_markers: bool = False) -> Results:
    """A reconciled file is refused when a marker's file, if it is still there, no longer gives its marks."""
    if _is_book(path) or not _is_json(path):
        return Results(read_marker(path, out_of))
    reconciled = from_json(read_text(path, limits.FILE_BYTES), path)
    results = Results(_checked(reconciled.sheet(path), out_of), reconciled)
    files = results.files[1:]
    changed = [
        file
        for file, source in zip(files, reconciled.sources, strict=True)
        if file.is_file() and file_digest(file) != source.sha256
    ]
    if not all(file.is_file() for file in files):
        if changed:
            raise _stale(path, changed, [])
        return results
    if not changed and not with_markers:
        return results
    markers = read_markers(files, reconciled.out_of)
    then, now = (
        {each.id: (each.marks, each.counted, each.absent) for each in outcomes}
        for outcomes in (reconciled.outcomes, reconcile(markers, reconciled.settings))
    )
    if then != now:
        raise _stale(path, changed or files, [copy for copy in then | now if then.get(copy) != now.get(copy)])
    return Results(results.sheet, reconciled, markers)


def variant_warnings(sheets: Sequence[MarkSheet]) -> list[str]:
    variants: dict[str, set[int]] = {}
    for work in filter(None, (sheet.work for sheet in sheets)):
        for copy, mark in work.marks.items():
            variants.setdefault(copy, set()).add(mark.variant)
    mixed = [copy for copy, found in variants.items() if len(found) > 1]
    return [f"the markers did not take the same variant for {some(mixed)}."] if mixed else []


def name_warnings(sheets: Sequence[MarkSheet]) -> list[str]:
    """Lists that are numbered in different orders would give one student another's mark."""
    first, *others = sheets
    warnings = []
    for other in others:
        shared = (
            (entry, first.entries[copy]) for copy, entry in other.entries.items() if copy in first.entries
        )
        if mixed := [entry.id for entry, twin in shared if are_strangers(entry.name, twin.name)]:
            warnings.append(f"{first.path} and {other.path} give different names for {some(mixed)}.")
    return warnings


def require_books(results: Results) -> list[Work]:
    if books := results.books:
        return books
    path = results.sheet.path
    if lost := [file for file in results.files if not file.is_file()]:
        remedy = "Keep the gradebooks beside it as they were, or reconcile them again."
        raise GraderError(f"was reconciled from {lost[0]}, which is not there.", remedy, file=path)
    raise GraderError(
        "has totals only, and no steps.", "Give a gradebook, or marks reconciled from gradebooks.", file=path
    )


def require_distinct(paths: Sequence[Path]) -> None:
    for index, path in enumerate(paths):
        if path.exists() and any(other.exists() and path.samefile(other) for other in paths[:index]):
            raise GraderError("is given twice.", "Give each marker's own file.", file=path)


def read_book(path: Path) -> MarkSheet:
    with Gradebook.open(path, read_only=True) as book:
        exam, records, marker = book.exam, dict(book.records), book.setting("marker")
    marks = {copy: mark_copy(exam, record.copy, record.decisions) for copy, record in records.items()}
    return MarkSheet(
        path,
        {copy: _entry(mark) for copy, mark in marks.items()},
        exam.solved.total,
        exam.solved.title or Text(exam.solved.id),
        marker,
        Work(exam, records, marks),
        warnings=_warnings(path, records, marks),
    )


def _entry(mark: CopyMark) -> Entry:
    if not mark.pending:
        return Entry(mark.id, mark.total, name=mark.name)
    points = Text(show_points(mark.pending), show_points(mark.pending, "fr"))
    cause = _UNMARKED if mark.pending == mark.max else filled(_PENDING, points=points)
    return Entry(mark.id, cause=cause, name=mark.name)


def _warnings(path: Path, records: dict[str, Record], marks: dict[str, CopyMark]) -> list[str]:
    finished = [copy for copy, mark in marks.items() if not mark.pending]
    doubts = {
        "still flagged for a second look": [copy for copy in finished if records[copy].flags],
        "perhaps marked against the wrong variant": [copy for copy in finished if marks[copy].notes],
    }
    return [f"{path}: {doubt}: {some(copies)}." for doubt, copies in doubts.items() if copies]


def _checked(sheet: MarkSheet, out_of: Fraction | None) -> MarkSheet:
    if out_of and sheet.out_of and out_of != sheet.out_of:
        cause = f"is out of {show_points(sheet.out_of)}, not out of {show_points(out_of)}."
        raise GraderError(cause, "Leave the maximum out: the file states its own.", file=sheet.path)
    if out_of and not sheet.out_of:
        require_within(sheet, out_of)
        return replace(sheet, out_of=out_of)
    return sheet


def require_within(sheet: MarkSheet, out_of: Fraction) -> None:
    if above := [each.id for each in sheet.entries.values() if each.mark and each.mark > out_of]:
        cause = f"has marks above {show_points(out_of)}: {some(above)}."
        raise GraderError(cause, "Mend them, or say what the paper is out of.", file=sheet.path)


def _stale(path: Path, changed: Sequence[Path], copies: list[str]) -> GraderError:
    where = f", for {some(copies)}" if copies else ""
    cause = f"is out of date: {' or '.join(map(str, changed))} changed since{where}."
    return GraderError(cause, "Run grader reconcile again, with --out.", file=path)


def _is_book(path: Path) -> bool:
    if path.exists() and not path.is_file():  # a pipe could not be read twice, and may never be written to
        raise GraderError("is not an ordinary file.", "Give a gradebook or a table of marks.", file=path)
    return path.suffix == SUFFIX or is_gradebook(path)


def _is_json(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return bool(_JSON.match(stream.read(200)))
