"""Solutions of an equation along one unknown, and whether they solve another equation too."""

import itertools
import math
from collections.abc import Iterator, Mapping

from msgspec import Struct

from grader.judge.calculus import narrow
from grader.judge.columns import Table
from grader.judge.estimates import Arithmetic, Estimate, Estimates, Imprecise, estimate
from grader.judge.gaps import Gauge
from grader.judge.numeric import Overlay, Undefined, evaluate
from grader.notation.tree import Node

_DECADES = (0.07, 0.15, 0.25, 0.4, 0.6, 0.8, 1, 1.3, 1.6, 2, 2.5, 3, 4, 6, 9, 13, 20, 40)
_MULTIPLES = sorted(10.0 ** (side * decade) for decade in _DECADES for side in (1, -1))
_MOST_ON_A_LINE = 6  # a periodic equation has no end of solutions


class Solution(Struct, frozen=True):
    values: dict[str, float]
    unknown: str  # the one that was solved for
    residual: Node  # left side minus right side
    slope: Node  # its derivative along the unknown
    touching: bool = False  # the residual reaches zero without crossing it

    def gauge(self, other: Node) -> Gauge:
        """The other equation's residual here, allowing for how well this solution is known."""

        def gauge(point: Estimates, arithmetic: Arithmetic) -> Estimate:
            arithmetic = arithmetic._replace(trusts_zero=True)
            return estimate(other, {**point, self.unknown: self._polished(point, arithmetic)}, arithmetic)

        return gauge

    def _polished(self, point: Estimates, arithmetic: Arithmetic) -> Estimate:
        x = point[self.unknown][0]
        for _ in range(12):
            here = {**point, self.unknown: arithmetic.given(x)}
            height, error, faintest = estimate(self.residual, here, arithmetic)
            slope, slope_error = self._slope_at(here, arithmetic)
            if self.touching or abs(slope) <= 1e3 * slope_error:
                if abs(height) > 10 * error or error > 1e-9 * faintest:
                    raise Undefined("no solution")
                return x, abs(x) * 1e-14, abs(x) or math.inf
            if abs(height) <= 2 * error:
                doubt = 3 * error / abs(slope) + abs(x) * (arithmetic.input_error + arithmetic.epsilon)
                if x and doubt > 1e-6 * abs(x) and error > 1e-9 * faintest:
                    raise Imprecise
                return x, doubt, faintest / abs(slope)
            x -= height / slope
        raise Imprecise

    def _slope_at(self, point: Estimates, arithmetic: Arithmetic) -> tuple[float, float]:
        try:
            return estimate(self.slope, point, arithmetic)[:2]
        except ArithmeticError:  # a cusp, as in √x at 0
            return 0.0, 0.0


def line_through(values: Mapping[str, float], unknown: str, *, both_signs: bool) -> Table:
    """Points that differ only in one unknown, in order, over many magnitudes."""
    places = [(values[unknown] or 1.0) * multiple for multiple in _MULTIPLES]
    if both_signs:
        places += [0.0, *(-x for x in places)]
    columns = {name: [x] * len(places) for name, x in values.items()}
    return Table(columns | {unknown: sorted(places)}, len(places))


def solutions_on(line: Table, unknown: str, residual: Node, slope: Node) -> list[Solution]:
    """The nearest to the line's own point come first."""
    values = line.row(0)
    middle = math.sqrt(abs(line.columns[unknown][0] * line.columns[unknown][len(_MULTIPLES) - 1]))
    places = sorted(
        _zeros(line, unknown, residual, slope),
        key=lambda found: abs(math.log(abs(found[0]) / middle)) if found[0] and middle else 0,
    )
    return [
        Solution(values | {unknown: x}, unknown, residual, slope, touching)
        for x, touching in places[:_MOST_ON_A_LINE]
    ]


def _zeros(line: Table, unknown: str, residual: Node, slope: Node) -> Iterator[tuple[float, bool]]:
    point = Overlay(line.row(0), {})

    def at(tree: Node, x: float) -> float:
        point[unknown] = x
        return evaluate(tree, point)

    def crossing(tree: Node, low: float, high: float) -> float | None:
        try:
            a, b = at(tree, low), at(tree, high)
            return narrow(lambda x: at(tree, x), low, a, high, b) if a < 0 < b or b < 0 < a else None
        except ArithmeticError:
            return None

    def last_defined(inside: float, outside: float) -> tuple[float, float]:
        for _ in range(30):
            middle = (inside + outside) / 2
            try:
                at(residual, middle)
                inside = middle
            except Undefined:
                outside = middle
        return inside, at(residual, inside)

    samples = list(zip(line.columns[unknown], line.values_of(residual), strict=True))
    extra = []
    for (a, low), (b, high) in itertools.pairwise(samples):
        if math.isfinite(low) != math.isfinite(high) and a and b and 1e-3 < a / b < 1e3:
            try:
                extra.append(last_defined(a, b) if math.isfinite(low) else last_defined(b, a))
            except Undefined:
                continue
    for (a, before), (_, height), (b, after) in zip(samples, samples[1:], samples[2:], strict=False):
        # A dip towards zero hides a double solution, or two close ones.
        dips = height and before / height > 1 + 1e-9 and after / height > 1 + 1e-9
        if dips and (bottom := crossing(slope, a, b)) is not None:
            try:
                depth = at(residual, bottom)
            except Undefined:
                continue
            if abs(depth) < 1e-9 * abs(height):
                yield bottom, True
            else:
                extra.append((bottom, depth))
    samples = sorted(samples + extra, key=lambda sample: sample[0])
    yield from ((x, False) for x, height in samples if height == 0)
    for (a, low), (b, high) in itertools.pairwise(samples):
        if (low < 0 < high or high < 0 < low) and (zero := crossing(residual, a, b)) is not None:
            yield zero, False
