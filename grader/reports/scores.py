"""A class's marks as a table for the terminal, as CSV or as JSON."""

import csv
import io
from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal, TypeAlias

import msgspec
from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import ZERO, as_number, show_points
from grader.copies.batch import Batch
from grader.copies.guards import guarded
from grader.copies.parallel import Script, share_out
from grader.exam.paper import Exam
from grader.exam.solved import problem_of
from grader.marking.mark import mark_copy
from grader.marking.model import Copy, CopyMark, StepMark
from grader.marking.reasons import VERDICT_NAMES
from grader.reports.terminal import aligned, printable

# "steps" is the table followed by each step's verdict.
Form: TypeAlias = Literal["table", "steps", "csv", "json"]

_NAME = Text("name", "nom")
_VARIANT = Text("variant", "variante")
_PENDING = Text("pending", "en attente")
_SUMMARY = Text(
    "{marked} marked, {review} needing review, {rejected} rejected",
    "Copies corrigées : {marked} ; à vérifier : {review} ; rejets : {rejected}",
)
_COUNTS = {
    "warnings": Text("; warnings: {}", " ; avertissements : {}"),
    "scans": Text("; scans attached: {}", " ; numérisations jointes : {}"),
    "skipped": Text("; skipped: {}", " ; éléments ignorés : {}"),
}
_ASCII = bytes(range(128))


class Scores(Struct, frozen=True):
    content: bytes  # UTF-8
    marked: int
    to_review: int  # copies with points still pending


class _Part(Struct, frozen=True, array_like=True):
    """What a worker sends back for a run of copies."""

    entries: list[bytes]
    to_review: int


class _TableEntry(Struct, frozen=True, array_like=True):
    cells: list[str]
    notes: list[str]
    steps: str


def score_class(
    exam: Exam,
    scripts: list[Script],
    batch: Batch,
    form: Form,
    language: Language,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Scores:
    """Mark each copy, with its decisions, and write the class. `batch` gives JSON what was not marked."""
    entries: list[bytes] = []
    to_review = 0
    for encoded in share_out(exam, scripts, partial(_mark_part, form, language), jobs):
        part = msgspec.msgpack.decode(encoded, type=_Part)
        entries += part.entries
        to_review += part.to_review
        if progress:
            progress(len(entries), len(scripts))
    if form == "json":
        content = _json(exam, entries, batch)
    elif form == "csv":
        header = ["id", "name", "variant", "total", "pending", "max", *exam.steps, "review", "notes"]
        content = b"".join([csv_line(header), *entries])
    else:
        rows = [msgspec.json.decode(entry, type=_TableEntry) for entry in entries]
        content = _table(exam, rows, language).encode()
    return Scores(content, len(entries), to_review)


def score_table(exam: Exam, marks: Iterable[CopyMark], language: Language) -> str:
    """A row a copy, with a column a problem, as plain text."""
    return _table(exam, [_table_entry(exam, mark, None, language) for mark in marks], language)


def summary(scores: Scores, batch: Batch, language: Language) -> str:
    text = _SUMMARY.say(language).format(
        marked=scores.marked, review=scores.to_review, rejected=len(batch.rejected)
    )
    counts = ((words, len(getattr(batch, kind))) for kind, words in _COUNTS.items())
    return text + "".join(words.say(language).format(count) for words, count in counts if count) + "."


def csv_line(cells: Iterable[object]) -> bytes:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(
        guarded(cell) if isinstance(cell, str) else cell for cell in cells
    )
    return line.getvalue().encode()


def _mark_part(form: Form, language: Language, exam: Exam, scripts: list[Script]) -> bytes:
    entries = []
    to_review = 0
    for copy, decisions in scripts:
        mark = mark_copy(exam, copy, decisions)
        to_review += bool(mark.pending)
        if form == "json":
            entries.append(_ascii_json(_json_copy(mark, copy, language)))
        elif form == "csv":
            entries.append(_csv_row(mark, language))
        else:
            entries.append(
                msgspec.json.encode(_table_entry(exam, mark, copy if form == "steps" else None, language))
            )
    return msgspec.msgpack.encode(_Part(entries, to_review))


def _json(exam: Exam, entries: list[bytes], batch: Batch) -> bytes:
    """One copy a line."""

    def array(items: list[bytes]) -> list[bytes]:
        return [b"[\n", b",\n".join(items), b"\n]"] if items else [b"[]"]

    pieces = [b'{"exam":', _ascii_json(exam.solved.id), b',\n"copies":', *array(entries)]
    for key, findings in (
        ("rejected", batch.rejected),
        ("warnings", batch.warnings),
        ("skipped", batch.skipped),
    ):
        pieces += [f',\n"{key}":'.encode(), *array([_ascii_json(finding) for finding in findings])]
    return b"".join([*pieces, b"}\n"])


def _json_copy(mark: CopyMark, copy: Copy, language: Language) -> dict[str, object]:
    return {
        "id": mark.id,
        "name": mark.name,
        "source": copy.source,
        "variant": mark.variant,
        "total": as_number(mark.total),
        "pending": as_number(mark.pending),
        "max": as_number(mark.max),
        "notes": [{"reason": note.code, "message": note.say(language)} for note in mark.notes],
        "steps": {step: _json_step(each, language) for step, each in mark.steps.items()},
        "loose": [{"line": line.number, "text": line.text} for line in copy.loose],
    }


def _json_step(mark: StepMark, language: Language) -> dict[str, object]:
    step: dict[str, object] = {
        "points": as_number(mark.points),
        "pending": as_number(mark.pending),
        "max": as_number(mark.max),
        "verdict": mark.verdict,
        "reason": mark.reason,
        "message": mark.message(language),
    }
    if mark.suggested is not None:
        step["suggested"] = as_number(mark.suggested)
    if mark.carried_from:
        step["carried_from"] = mark.carried_from
    return step


def _ascii_json(value: object) -> bytes:
    """Escaped, so that it survives a pipe in any console's code page."""
    encoded = msgspec.json.encode(value)
    if encoded.isascii():
        return encoded
    text = encoded.decode()
    for letter in set(encoded.translate(None, _ASCII).decode()):
        units = letter.encode("utf-16-be").hex(" ", 2).split()
        text = text.replace(letter, "".join(f"\\u{unit}" for unit in units))
    return text.encode()


def _csv_row(mark: CopyMark, language: Language) -> bytes:
    # A step that nobody has marked yet is empty, not zero.
    points = [
        "" if step.pending and not step.points else as_number(step.points) for step in mark.steps.values()
    ]
    review = " ".join(step for step, each in mark.steps.items() if each.pending)
    notes = " ".join(note.say(language) for note in mark.notes)
    totals = map(as_number, (mark.total, mark.pending, mark.max))
    return csv_line([mark.id, mark.name, mark.variant, *totals, *points, review, notes])


def _table_entry(exam: Exam, mark: CopyMark, copy: Copy | None, language: Language) -> _TableEntry:
    by_problem = dict.fromkeys(exam.solved.problems, ZERO)
    for step, each in mark.steps.items():
        by_problem[problem_of(step)] += each.points
    points = [
        show_points(each, language) for each in (*by_problem.values(), mark.total, mark.pending, mark.max)
    ]
    cells = [printable(mark.id), str(mark.variant), *points, printable(mark.name)]
    notes = [printable(f"{mark.id}: {note.say(language)}") for note in mark.notes]
    return _TableEntry(cells, notes, _steps(mark, copy, language) if copy else "")


def _steps(mark: CopyMark, copy: Copy, language: Language) -> str:
    rows = [
        [
            step,
            f"{show_points(each.points, language)}/{show_points(each.max, language)}",
            VERDICT_NAMES[each.verdict].say(language),
            "" if each.verdict == "blank" else printable(each.message(language)),
        ]
        for step, each in mark.steps.items()
    ]
    loose = [f"? {line.number}: {printable(line.text)}" for line in copy.loose]
    lines = [f"  {line}" for line in (*aligned(rows, right={1}), *loose)]
    return "\n".join([printable(f"{mark.id} {mark.name}".strip()), *lines])


def _table(exam: Exam, entries: list[_TableEntry], language: Language) -> str:
    # The name goes last, where a script written from right to left cannot disturb the figures.
    header = ["id", _VARIANT.say(language), *exam.solved.problems, "total", _PENDING.say(language), "max"]
    named = any(entry.cells[-1] for entry in entries)
    rows = [[*header, _NAME.say(language) if named else ""], *(entry.cells for entry in entries)]
    if exam.variant_count == 1:
        rows = [[row[0], *row[2:]] for row in rows]
    table = "\n".join(aligned(rows, right=set(range(1, len(rows[0]) - 1))))
    notes = "\n".join(note for entry in entries for note in entry.notes)
    return "\n\n".join(filter(None, [table, notes, *(entry.steps for entry in entries)])) + "\n"
