"""The stretch of numbers that earn a step's value points."""

from typing import TypeAlias

from grader.judge.values import Measured, Target, close

Band: TypeAlias = tuple[float, float]  # in SI

_TIE = 1e-9  # a tie may be rounded either way


def passes(value: float, reference: float, target: Target) -> bool:
    """Whether `value`, written out in full, earns the points of `reference`. Both are in SI."""
    return close(reference, Measured(value, target.unit, False, True, value), target)


def band_of(value: float, target: Target) -> Band:
    tolerance, factor = target.tolerance, target.unit.factor
    if tolerance.absolute is not None:
        return value - tolerance.absolute, value + tolerance.absolute
    ends = [value * (1 - tolerance.relative), value * (1 + tolerance.relative)]
    for decimals in (tolerance.figures - 1, tolerance.figures):
        ends += (float(f"{value / factor * (1 + tie):.{decimals}e}") * factor for tie in (-_TIE, _TIE))
    # Two bands that just touch must overlap on every platform, whatever the last bit says.
    slack = abs(value) * _TIE
    return min(ends) - slack, max(ends) + slack


def overlap(first: Band, second: Band) -> bool:
    return first[0] <= second[1] and second[0] <= first[1]
