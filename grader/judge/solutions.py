"""Solutions of an equation along one unknown, and whether they solve another equation too."""

import itertools
import math
from collections.abc import Iterator, Mapping
from typing import TypeAlias

from msgspec import Struct

from grader.judge.calculus import narrow
from grader.judge.columns import Table
from grader.judge.effort import spend
from grader.judge.estimates import Arithmetic, Estimate, Estimates, Imprecise, estimate
from grader.judge.gaps import Gauge
from grader.judge.numeric import Undefined, evaluate
from grader.notation.tree import Node, walk

_DECADES = (0.07, 0.15, 0.25, 0.4, 0.6, 0.8, 1, 1.3, 1.6, 2, 2.5, 3, 4, 6, 9, 13, 20, 40)
_MULTIPLES = sorted(10.0 ** (side * decade) for decade in _DECADES for side in (1, -1))
_NEARBY = (1.0001, 1.001, 1.004, 1.015, 1.04, 1.08, 1.13, 1.2, 1.3, 1.5, 1.8)
_MOST_ON_A_LINE = 6  # a periodic equation has no end of solutions

_Sample: TypeAlias = tuple[float, float]  # a value of the unknown, and the residual there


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
    """Those of a likely size come first."""
    values = line.row(0)
    places = line.columns[unknown]
    search = _Search(
        dict(values), unknown, residual, slope, *(sum(1 for _ in walk(x)) for x in (residual, slope))
    )
    usual = math.log(max(map(abs, places)) / _MULTIPLES[-1])
    zeros = sorted(
        search.zeros(list(zip(places, line.values_of(residual), strict=True))),
        key=lambda found: abs(math.log(abs(found[0])) - usual) if found[0] else 0,
    )[:_MOST_ON_A_LINE]
    # One solution can mask another that lies in the same step of the line.
    for (x, _), side in itertools.product(zeros[:2], (1, -1)):
        zeros += search.zeros([search.sample(x * ratio**side) for ratio in _NEARBY]) if x else ()
    return [Solution(values | {unknown: x}, unknown, residual, slope, touching) for x, touching in zeros]


class _Search(Struct):
    point: dict[str, float]
    unknown: str
    residual: Node
    slope: Node
    residual_size: int
    slope_size: int

    def zeros(self, samples: list[_Sample]) -> Iterator[tuple[float, bool]]:
        """Each zero, and whether the residual only touches zero there. The samples are in order."""
        spend(2 * len(samples))
        extra = [
            self.last_defined(first, second) if math.isfinite(first[1]) else self.last_defined(second, first)
            for first, second in itertools.pairwise(samples)
            if math.isfinite(first[1]) != math.isfinite(second[1])
            and first[0]
            and 1e-3 < second[0] / first[0] < 1e3
        ]
        for (a, before), (_, height), (b, after) in zip(samples, samples[1:], samples[2:], strict=False):
            # A dip towards zero hides a double solution, or two close ones.
            dips = height and before / height > 1 + 1e-9 and after / height > 1 + 1e-9
            if dips and (bottom := self.crossing(self.slope, a, b)) is not None:
                _, depth = self.sample(bottom)
                if abs(depth) < 1e-7 * abs(height):
                    yield bottom, True
                extra.append((bottom, depth))
        samples = sorted(samples + extra, key=lambda sample: sample[0])
        # Far out, a residual underflows or its terms cancel, over a whole stretch.
        exact = [x for x, height in samples if height == 0]
        yield from ((x, False) for x in exact[:: len(exact) // _MOST_ON_A_LINE + 1])
        for (a, low), (b, high) in itertools.pairwise(samples):
            if (low < 0 < high or high < 0 < low) and (
                zero := self.crossing(self.residual, a, b)
            ) is not None:
                yield zero, False

    def at(self, tree: Node, x: float) -> float:
        spend(2 + (self.slope_size if tree is self.slope else self.residual_size) // 3)
        self.point[self.unknown] = x
        return evaluate(tree, self.point)

    def sample(self, x: float) -> _Sample:
        try:
            return x, self.at(self.residual, x)
        except Undefined:
            return x, math.nan

    def crossing(self, tree: Node, low: float, high: float) -> float | None:
        try:
            a, b = self.at(tree, low), self.at(tree, high)
            return narrow(lambda x: self.at(tree, x), low, a, high, b) if a < 0 < b or b < 0 < a else None
        except ArithmeticError:
            return None

    def last_defined(self, inside: _Sample, outside: _Sample) -> _Sample:
        """A solution may lie just short of where the equation ends, as for y = √(1 − x²)."""
        for _ in range(30):
            middle = self.sample((inside[0] + outside[0]) / 2)
            inside, outside = (middle, outside) if math.isfinite(middle[1]) else (inside, middle)
        return inside
