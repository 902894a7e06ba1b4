"""Do two trees have exactly the same values, at the points that can tell?"""

import math

from grader.judge.columns import Table
from grader.judge.estimates import FLOATS, Arithmetic
from grader.judge.gaps import between, look, look_closely
from grader.judge.outcome import Outcome
from grader.notation.tree import Node

_FEWEST_POINTS = 3
_MOST_CLOSE_LOOKS = 24  # each takes milliseconds


def agreement(first: Node, second: Node, table: Table, arithmetic: Arithmetic = FLOATS) -> Outcome:
    gauge = between(first, second)
    count = table.count if table.columns else 1
    agreed = 0
    suspect, blind = [], []
    alike: list[bool] = []
    for index in range(count):
        if alike and alike[index] and agreed >= _FEWEST_POINTS:
            agreed += 1
            continue
        row = table.row(index)
        finding = look(gauge, row, arithmetic)
        if finding == "gap":
            return "different"
        if finding == "none":
            agreed += 1
            if not alike and table.columns:
                # One point has shown every part of both trees, so plain values will do for the others.
                alike = list(map(_alike, table.values_of(first), table.values_of(second)))
                if all(alike):
                    return "equal"
        elif finding == "suspect":
            suspect.append(row)
        elif finding == "blind" and not (alike and alike[index]):
            blind.append(row)
    # Blind points are spread over the sample, and so must those be that get a second look.
    spread = blind[:: math.ceil(len(blind) / _MOST_CLOSE_LOOKS) or 1]
    for row in suspect[:_MOST_CLOSE_LOOKS] + spread:
        finding = look_closely(gauge, row)
        if finding == "gap":
            return "different"
        agreed += finding == "none"
    return "equal" if agreed >= max(1, min(_FEWEST_POINTS, count)) else "unclear"


def _alike(a: float, b: float) -> bool:
    return abs(a - b) < 1e-12 * abs(a)
