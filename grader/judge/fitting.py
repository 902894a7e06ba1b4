"""Least squares on a handful of parameters."""

import math
import operator
from collections.abc import Callable, Sequence


def fit(
    residuals: Callable[[list[float]], list[float]], start: list[float], reach: float
) -> list[float] | None:
    """Gauss–Newton, for parameters of about unit size. None when one would move further than `reach`."""
    parameters = start
    for _ in range(30):
        current = residuals(parameters)
        slopes = []
        for index in range(len(parameters)):
            nudged = [x + 1e-4 * (other == index) for other, x in enumerate(parameters)]
            slopes.append([(a - b) / 1e-4 for a, b in zip(residuals(nudged), current, strict=True)])
        step = _least_squares(slopes, current)
        if step is None:
            return None
        parameters = list(map(operator.sub, parameters, step))
        if not all(abs(x - origin) <= reach for x, origin in zip(parameters, start, strict=True)):
            return None
        if max(map(abs, step)) < 1e-9:
            break
    return parameters


def _least_squares(columns: list[list[float]], target: list[float]) -> list[float] | None:
    """By Gram–Schmidt. A little damping shares the step among parameters that do the same job."""
    count = len(columns)
    damping = 1e-6 * max(math.hypot(*column) for column in columns)
    if not 0 < damping < math.inf:
        return None
    vectors = [
        [*column, *(damping * (row == index) for row in range(count))] for index, column in enumerate(columns)
    ]
    vectors.append([*target, *[0.0] * count])
    triangle = []
    for index in range(count):
        length = math.hypot(*vectors[index])
        direction = [x / length for x in vectors[index]]
        shares = [_dot(direction, vector) for vector in vectors]
        triangle.append(shares)
        for later in range(index + 1, count + 1):
            vectors[later] = [x - shares[later] * y for x, y in zip(vectors[later], direction, strict=True)]
    solution = [0.0] * count
    for index, shares in reversed(list(enumerate(triangle))):
        solution[index] = (shares[count] - _dot(shares, solution)) / shares[index]
    return solution


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    total: float = sum(map(operator.mul, first, second))
    return total
