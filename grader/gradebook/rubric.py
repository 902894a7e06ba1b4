"""What a new rubric would do to a gradebook, and putting it in force."""

from collections.abc import Iterator
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from grader.common.errors import GraderError
from grader.common.language import Text
from grader.exam.paper import Exam, Paper
from grader.exam.solved import Policy
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.records import WHOLE_COPY, Change, Record
from grader.marking.mark import mark_copy
from grader.marking.model import CopyMark, StepMark


class Move(Struct, frozen=True):
    """A copy whose marks would change."""

    before: CopyMark
    after: CopyMark
    steps: tuple[str, ...]

    @property
    def by(self) -> Fraction:
        return self.after.total - self.before.total


class Touched(Struct, frozen=True):
    """A decision made under a rule that has changed. It stays, and is flagged."""

    copy: str
    step: str
    points: Fraction
    max: Fraction | None  # the step's new points; None where the step is gone

    @property
    def above_max(self) -> bool:
        return self.max is not None and self.points > self.max


class RubricChange(Struct):
    exam: Exam
    added: list[str]  # full step ids
    removed: list[str]
    records: dict[str, Record]  # what the preview was made from
    moves: list[Move] = []  # largest first
    touched: list[Touched] = []


def preview(book: Gradebook, exam: Exam) -> RubricChange:
    """Nothing is saved. Refuses a rubric that some copy could not be marked against."""
    *_, change = previewing(book, exam)
    return change


def previewing(book: Gradebook, exam: Exam) -> Iterator[RubricChange]:
    """The same, given again after each copy, for a caller that shows progress. The last one is whole."""
    book.check_same_exam(exam)
    old = book.exam
    added = [step for step in exam.steps if step not in old.steps]
    removed = [step for step in old.steps if step not in exam.steps]
    change = RubricChange(exam, added, removed, dict(book.records))
    for record in change.records.values():
        copy = record.copy
        if copy.variant >= exam.variant_count:
            cause = f"copy {copy.id} is of variant {copy.variant}, which the new rubric lacks."
            raise GraderError(cause, "Use the exam file that holds every variant.", file=book.path)
        before, after = (mark_copy(each, copy, record.decisions) for each in (old, exam))
        steps = tuple(
            step
            for step in {**before.steps, **after.steps}
            if _worth(before.steps.get(step)) != _worth(after.steps.get(step))
        )
        if steps or before.total != after.total:
            change.moves.append(Move(before, after, steps))
        change.touched += _touched(record, old, exam)
        yield change
    change.moves.sort(key=lambda move: -abs(move.by))
    yield change


def adopt(book: Gradebook, change: RubricChange) -> None:
    """Put the previewed rubric in force, and flag the decisions that it touches."""
    book.refresh()
    if book.records != change.records:
        raise Conflict("was changed since the preview.", "Look at it again.", file=book.path)
    flags = [
        Change(each.copy, "flag", "rubric-changed", WHOLE_COPY if each.max is None else each.step)
        for each in change.touched
    ]
    book.apply(flags, "rubric", exam=change.exam)


def _touched(record: Record, old: Exam, new: Exam) -> Iterator[Touched]:
    if not record.decisions:
        return
    copy = record.copy
    was, now = (exam.paper(copy.variant) for exam in (old, new))
    before, after = (mark_copy(exam, copy).steps for exam in (old, new))
    for step, decision in record.decisions.items():
        if step not in now.steps:
            if step in was.steps:
                yield Touched(copy.id, step, decision.points, None)
        elif not decision.blank and (
            step not in was.steps
            or _rule(was, step) != _rule(now, step)
            or _worth(before[step]) != _worth(after[step])
        ):
            yield Touched(copy.id, step, decision.points, now.steps[step].points)


def _rule(paper: Paper, step_id: str) -> object:
    """What a marker goes by. On paper the machine has no mark to compare, so the reference is part of it."""
    step, exercise = paper.steps[step_id], paper.exercise_of(step_id)
    value = exercise.value(step.name)
    scheme = replace(step, tests=(), ask=Text(), origin=None)
    if step.kind in ("prose", "sketch"):  # no tolerance or unit bears on them
        scheme = replace(scheme, policy=Policy())
    return scheme, exercise.formulas.get(step.name), None if value is None else f"{value:.9g}"


def _worth(mark: StepMark | None) -> tuple[Fraction, Fraction]:
    return (mark.points, mark.pending) if mark else (Fraction(0), Fraction(0))
