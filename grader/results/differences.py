"""The steps on which markers gave one copy different points."""

from collections.abc import Sequence
from fractions import Fraction

from msgspec import Struct

from grader.marking.model import CopyMark


class StepDifference(Struct, frozen=True):
    step: str
    points: tuple[Fraction | None, ...]  # one a marker; None where the copy is lacking or the step pending
    max: Fraction


def step_differences(marks: Sequence[CopyMark | None]) -> list[StepDifference]:
    """`marks` are one copy's, one a marker, on one rubric. A pending step has no opinion."""
    first = next((mark for mark in marks if mark), None)
    found = []
    for step, each in first.steps.items() if first else ():
        points = tuple(_settled(mark, step) for mark in marks)
        if len(set(points) - {None}) > 1:
            found.append(StepDifference(step, points, each.max))
    return found


def _settled(mark: CopyMark | None, step: str) -> Fraction | None:
    each = mark.steps.get(step) if mark else None
    return None if each is None or each.pending else each.points
