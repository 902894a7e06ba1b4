"""The file that `grader reconcile` writes: final marks, with the settings and the sources that gave them."""

import hashlib
import os
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import msgspec
from msgspec import Struct

from grader.common.codec import decode
from grader.common.errors import GraderError
from grader.common.language import Language, Text
from grader.common.points import as_number
from grader.results.marks import Entry, MarkSheet
from grader.results.reconciliation import Outcome, Rule, Settings, Status, common_maximum, reconcile
from grader.results.rubrics import require_one_rubric

KIND = "grader-reconciled"
FORMAT = 1

_THIRD_NEEDED = Text("a third mark is needed", "troisième correction attendue")


class Source(Struct, frozen=True):
    file: str  # from the folder of the reconciled file
    marker: str
    sha256: str


class Reconciled(Struct, frozen=True):
    settings: Settings
    outcomes: list[Outcome]
    sources: list[Source]
    out_of: Fraction | None = None
    title: Text = Text()
    rejected: list[str] = []

    def sheet(self, path: Path) -> MarkSheet:
        entries = {
            each.id: Entry(each.id, each.final, each.absent, Text() if each.counted else _cause(each))
            for each in self.outcomes
        }
        return MarkSheet(path, entries, self.out_of, self.title, rejected=self.rejected)


class _Exact(Struct):
    marks: tuple[Fraction | None, ...]
    note: Text


class _StoredCopy(Struct):
    id: str
    marks: list[float | None]
    final: float | None
    status: Status
    counted: tuple[int, ...]
    absent: bool
    exact: _Exact


class _ExactSettings(Struct):
    gap: Fraction
    max: Fraction | None


class _Stored(Struct):
    title: Text
    rule: Rule
    exact: _ExactSettings
    sources: list[Source]
    copies: list[_StoredCopy]
    rejected: list[str]


class _Label(Struct):
    kind: str = ""
    format: int = 0


def reconciled_from(sheets: Sequence[MarkSheet], settings: Settings, folder: Path) -> Reconciled:
    """`folder` is where the result will be kept."""
    require_one_rubric([(sheet.path, sheet.work.exam) for sheet in sheets if sheet.work])
    return Reconciled(
        settings,
        reconcile(sheets, settings),
        [Source(_relative(sheet.path, folder), sheet.marker, file_digest(sheet.path)) for sheet in sheets],
        common_maximum(sheets),
        next((sheet.title for sheet in sheets if sheet.title), Text()),
        [line for sheet in sheets for line in sheet.rejected],
    )


def as_json(reconciled: Reconciled, language: Language) -> dict[str, object]:
    """Numbers for other programs, and beside them the exact fractions that ranking uses."""
    settings, most = reconciled.settings, reconciled.out_of
    return {
        "kind": KIND,
        "format": FORMAT,
        "title": msgspec.to_builtins(reconciled.title),
        "gap": as_number(settings.gap),
        "rule": settings.rule.value,
        "max": number_or_none(most),
        "exact": {"gap": str(settings.gap), "max": None if most is None else str(most)},
        "sources": msgspec.to_builtins(reconciled.sources),
        "copies": [
            {
                "id": each.id,
                "marks": [number_or_none(mark) for mark in each.marks],
                "final": number_or_none(each.final),
                "status": each.status,
                "counted": [index + 1 for index in each.counted],
                "absent": each.absent,
                "message": each.note.say(language),
                "exact": {
                    "marks": [None if mark is None else str(mark) for mark in each.marks],
                    "note": msgspec.to_builtins(each.note),
                },
            }
            for each in reconciled.outcomes
        ],
        "rejected": reconciled.rejected,
    }


def from_json(text: str, path: Path) -> Reconciled:
    again = "Run grader reconcile again, with --out."
    try:
        label = decode(text, _Label)
        if label.kind != KIND:
            remedy = "Give a gradebook, a table of id;mark, or the file of grader reconcile --out."
            raise GraderError("is JSON, but not reconciled marks.", remedy, file=path)
        if label.format > FORMAT:
            raise GraderError("was written by a newer grader.", "Upgrade grader to read it.", file=path)
        stored = decode(text, _Stored)
    except (msgspec.DecodeError, RecursionError) as error:
        raise GraderError(f"is damaged ({error}).", again, file=path) from error
    outcomes: dict[str, Outcome] = {}
    for each in stored.copies:
        counted = tuple(number - 1 for number in each.counted)
        outcome = Outcome(each.id, each.exact.marks, each.status, counted, each.absent, each.exact.note)
        shown = [number_or_none(mark) for mark in (*outcome.marks, outcome.final)]
        if shown != [*each.marks, each.final] or each.id in outcomes or len(each.marks) not in (2, 3):
            remedy = f"Change the marker's own file instead. {again}"
            raise GraderError(f"was edited at copy {each.id}.", remedy, file=path)
        outcomes[each.id] = outcome
    if len(stored.sources) not in (2, 3):
        raise GraderError("is damaged (it does not name its markers).", again, file=path)
    settings = Settings(stored.exact.gap, stored.rule)
    return Reconciled(
        settings, list(outcomes.values()), stored.sources, stored.exact.max, stored.title, stored.rejected
    )


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def number_or_none(points: Fraction | None) -> int | float | None:
    return None if points is None else as_number(points)


def _cause(outcome: Outcome) -> Text:
    return outcome.note or _THIRD_NEEDED


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another Windows drive
        return path.resolve().as_posix()
