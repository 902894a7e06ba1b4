"""Which mark goes on which line of a course's worksheet."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError, did_you_mean
from grader.common.points import parse_points, show_points
from grader.copies.headings import field_of, squeeze
from grader.results.dossiers import Dossier
from grader.results.names import are_strangers, sorted_words
from grader.results.worksheets import Student, Worksheet


class Filling(Struct):
    matched_on: str  # the worksheet's heading, or empty for names
    grades: dict[int, Fraction] = {}  # by index in the worksheet's students
    scales: set[Fraction] = set()  # the maxima that marks were scaled to
    replaced: list[str] = []  # the students whose earlier grade changes
    without_copy: list[str] = []
    not_listed: list[str] = []  # copies that are on no line
    unsettled: list[str] = []
    absent: list[str] = []
    locked: list[str] = []
    doubtful: list[str] = []  # matched twice, or under another name


def fill(
    sheet: Worksheet,
    copies: Sequence[Dossier],
    out_of: Fraction | None,
    scale_to: Fraction | None,
    match: str | None,
    path: Path,
) -> Filling:
    heading, ours, theirs = _matching(sheet, copies, match, path)
    filling = Filling(heading)
    by_label = dict(zip(ours, copies, strict=True))
    repeated = {label for side in (ours, theirs) for label, count in Counter(side).items() if count > 1}
    for index, (student, label) in enumerate(zip(sheet.students, theirs, strict=True)):
        copy = by_label.get(label) if label else None
        who = student.name or label or student.cells[0]
        if copy is None:
            filling.without_copy.append(who)
        elif label in repeated or are_strangers(copy.name, student.name):
            filling.doubtful.append(f"{who} ({copy.id} {copy.name}".rstrip() + ")")
        elif copy.entry.mark is None:
            kept = f" ({student.grade.text})" if student.grade.text else ""
            (filling.absent if copy.entry.absent else filling.unsettled).append(who + kept)
        elif student.locked:
            filling.locked.append(who)
        else:
            target = _target(student, out_of, scale_to, path)
            filling.grades[index] = grade = (
                copy.entry.mark * target / out_of if target and out_of else copy.entry.mark
            )
            if target and target != out_of:
                filling.scales.add(target)
            if student.grade.text and not _says(student.grade.text, grade):
                filling.replaced.append(f"{who} ({student.grade.text} → {show_points(grade)})")
    listed = set(theirs) - {""}
    filling.not_listed = [copy.id for copy, label in zip(copies, ours, strict=True) if label not in listed]
    return filling


def _matching(
    sheet: Worksheet, copies: Sequence[Dossier], asked: str | None, path: Path
) -> tuple[str, list[str], list[str]]:
    """One column against one kind of label for everybody: an id must not meet another kind by chance."""
    columns = sheet.id_columns
    if asked:
        columns = [n for n, heading in enumerate(sheet.headings) if squeeze(heading) == squeeze(asked)]
        if not columns:
            raise GraderError(f'has no column "{asked}".', did_you_mean(asked, sheet.headings), file=path)
    fields = dict.fromkeys(
        heading
        for copy in copies
        for heading in (copy.person.fields if copy.person else ())
        if field_of(heading) in ("id", "login")
    )
    labels: list[Callable[[Dossier], str]] = [
        lambda copy: copy.id,
        *(partial(_field, each) for each in fields),
    ]
    options = [
        (
            sheet.headings[n],
            [label(c).casefold() for c in copies],
            [s.cells[n].casefold() for s in sheet.students],
        )
        for n in columns
        for label in labels
    ]
    names = [sorted_words(copy.name or copy.id) for copy in copies]
    if asked:
        options.append(
            (asked, names, [sorted_words(student.cells[columns[0]]) for student in sheet.students])
        )
    else:
        options.append(("", names, [sorted_words(student.name) for student in sheet.students]))
    best = max(options, key=_matches)
    if not _matches(best):
        remedy = "Give --key with the students' ids or e-mail addresses, or name the column with --match."
        raise GraderError("none of its students matches a copy.", remedy, file=path)
    return best


def _matches(option: tuple[str, list[str], list[str]]) -> int:
    return len(set(option[1]) & set(option[2]) - {""})


def _field(heading: str, copy: Dossier) -> str:
    return copy.person.field(heading) if copy.person else ""


def _target(student: Student, out_of: Fraction | None, asked: Fraction | None, path: Path) -> Fraction | None:
    if asked and student.out_of and asked > student.out_of:
        cause = f"takes grades up to {show_points(student.out_of)}, not {show_points(asked)}."
        raise GraderError(cause, "Leave out --scale-to.", file=path)
    target = asked or student.out_of
    if target and out_of is None:
        cause = f"takes grades out of {show_points(target)}, and the marks do not say what they are out of."
        raise GraderError(cause, "Say it with --out-of.", file=path)
    return target


def _says(text: str, grade: Fraction) -> bool:
    try:
        return parse_points(text) == grade
    except ValueError:
        return False
