"""What a new rubric would do to a gradebook, and putting it in force."""

from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from grader.common.errors import GraderError
from grader.common.language import Text
from grader.exam.paper import Exam
from grader.exam.solved import Step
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


class RubricChange(Struct, frozen=True):
    exam: Exam
    added: list[str]  # full step ids
    removed: list[str]
    moves: list[Move]  # largest first
    touched: list[Touched]
    records: dict[str, Record]  # what the preview was made from


def preview(book: Gradebook, exam: Exam) -> RubricChange:
    """Nothing is saved. Refuses a rubric that some copy could not be marked against."""
    old = book.exam
    if exam.solved.id != old.solved.id:
        raise GraderError(
            f'is the gradebook of "{old.solved.id}", not of "{exam.solved.id}".', file=book.path
        )
    moves, touched = [], []
    for record in book.records.values():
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
            moves.append(Move(before, after, steps))
        touched.extend(_touched(record, old, exam))
    moves.sort(key=lambda move: -abs(move.by))
    added = [step for step in exam.steps if step not in old.steps]
    removed = [step for step in old.steps if step not in exam.steps]
    return RubricChange(exam, added, removed, moves, touched, dict(book.records))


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


def _touched(record: Record, old: Exam, new: Exam) -> list[Touched]:
    if not record.decisions:
        return []
    copy, found = record.copy, []
    papers = [exam.paper(copy.variant) for exam in (old, new)]
    before, after = (mark_copy(exam, copy) for exam in (old, new))
    for step, decision in record.decisions.items():
        was, now = (paper.steps.get(step) for paper in papers)
        if now is None:
            if was is not None:
                found.append(Touched(copy.id, step, decision.points, None))
            continue
        if (
            was is not None
            and _rule(was) == _rule(now)
            and _worth(before.steps[step]) == _worth(after.steps[step])
        ):
            # On paper the machine has no mark to compare, so the reference itself must be the same.
            first, second = (paper.exercise_of(step) for paper in papers)
            if (first.formulas.get(now.name), first.value(now.name)) == (
                second.formulas.get(now.name),
                second.value(now.name),
            ):
                continue
        found.append(Touched(copy.id, step, decision.points, now.points))
    return found


def _rule(step: Step) -> Step:
    """The step without what cannot bear on a mark."""
    return replace(step, tests=(), ask=Text(), origin=None)


def _worth(mark: StepMark | None) -> tuple[Fraction, Fraction]:
    return (mark.points, mark.pending) if mark else (Fraction(0), Fraction(0))
