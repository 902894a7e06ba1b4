"""Whether an equation is another one but for the rounding of its coefficients."""

import math
from collections.abc import Sequence

from grader.judge.numeric import Point, Undefined, evaluate
from grader.notation.tree import Relation

_SLACK = 0.01  # of the larger side
_LEAST_SPREAD = 5 * _SLACK  # where the two sides never differ by more, anything would pass


def nearly_same_equation(reference: Relation, written: Relation, points: Sequence[Point]) -> bool:
    """The gaps between the two sides must be proportional, at points where the equations do not hold."""
    try:
        expected = [evaluate(reference.left, point) - evaluate(reference.right, point) for point in points]
        sides = [(evaluate(written.left, point), evaluate(written.right, point)) for point in points]
    except Undefined:
        return False
    gaps = [left - right for left, right in sides]
    size, norm = max(abs(side) for pair in sides for side in pair), math.hypot(*expected)
    if not norm or max(gaps) - min(gaps) <= _LEAST_SPREAD * size:
        return False
    factor = sum(gap * each / norm for gap, each in zip(gaps, expected, strict=True)) / norm
    return all(abs(gap - factor * each) <= _SLACK * size for gap, each in zip(gaps, expected, strict=True))
