"""Is a number, with its unit, the reference value?"""

import math
import re
from typing import Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from grader.judge.dimensions import same_dimension
from grader.judge.numeric import Undefined, evaluate
from grader.judge.outcome import Outcome
from grader.notation.reading import DIMENSIONLESS, TEMPERATURE, Quantity, Unit

Slip: TypeAlias = Literal["power-of-ten", "sign", "factor-2", "factor-pi", "celsius-kelvin"]

ZERO_CELSIUS = 273.15
_NOISE = 1e-12  # relative: a bound stays inclusive after a conversion
_PER_SECOND = (0, 0, -1, 0, 0, 0)
_COUNTED = re.compile(r"(?P<cycles>Hz)|(?P<turns>rpm|tr\b)|(?P<radians>rad)")


class Tolerance(Struct, frozen=True):
    relative: float = 0.01
    figures: int = 2  # the reference passes when rounded to this many significant figures, or more
    absolute: float | None = None  # in SI; it replaces the other two


class Target(Struct, frozen=True):
    """What a step expects of a value."""

    unit: Unit
    absolute_temperature: bool = False
    tolerance: Tolerance = Tolerance()


class Measured(Struct, frozen=True):
    value: float  # in SI; where the unit does not fit, the number is taken in the target's unit
    unit: Unit  # the one it was read in
    bare: bool  # no unit was written
    fits: bool  # the unit has the right dimension
    number: float  # as written
    others: tuple[float, ...] = ()  # in SI, the less likely readings of the digits


def measure(quantity: Quantity, target: Target) -> Measured:
    """Raises Undefined when the quantity is a calculation that has no value."""
    number = evaluate(quantity.tree, {})
    written = (quantity.unit, *quantity.other_units) if quantity.unit else (target.unit,)
    fitting = next((unit for unit in written if same_dimension(unit.dimension, target.unit.dimension)), None)
    if fitting and fitting.dimension == _PER_SECOND:
        fitting = _as_rate(fitting, target.unit)
    unit = fitting or target.unit
    value = _to_si(number, unit, target)
    if not math.isfinite(value):
        raise Undefined("overflow")
    # Where a share or an angle is asked for, a bare 0.63 may be 63 %, or radians.
    others = [number] if quantity.unit is None and is_scaled_number(unit) else []
    for tree in quantity.other_trees:
        try:
            others.append(_to_si(evaluate(tree, {}), unit, target))
        except Undefined:
            continue
    return Measured(value, fitting or written[0], quantity.unit is None, bool(fitting), number, tuple(others))


def is_scaled_number(unit: Unit) -> bool:
    return unit.factor != 1 and unit.dimension == DIMENSIONLESS


def counts_turns(unit: Unit | None) -> bool:
    found = unit and _COUNTED.search(unit.text)
    return bool(found and found.lastgroup == "turns")


def _as_rate(unit: Unit, wanted: Unit) -> Unit | None:
    """SI gives Hz, rpm and rad/s one dimension. But a turn is one cycle, and a radian is none."""
    match [found.lastgroup for each in (unit, wanted) if (found := _COUNTED.search(each.text))]:
        case ["turns", "cycles"]:
            return replace(unit, factor=unit.factor / math.tau)
        case ["cycles", "turns"]:
            return replace(unit, factor=unit.factor * math.tau)
        case ["cycles", "radians"] | ["radians", "cycles"]:
            return None
    return unit


def close(reference_si: float, measured: Measured, target: Target) -> bool:
    """Whether the number is right, whatever the dimension of its unit."""
    return _passes(reference_si, measured.value, measured, target)


def compare_value(reference_si: float, quantity: Quantity, target: Target) -> Outcome:
    try:
        measured = measure(quantity, target)
    except Undefined:
        return "unclear"
    if not measured.fits:
        return "different"
    if close(reference_si, measured, target):
        return "equal"
    doubtful = any(_passes(reference_si, other, measured, target) for other in measured.others)
    return "unclear" if doubtful else "different"


def slip(reference_si: float, measured: Measured, target: Target) -> Slip | None:
    """The common slip, if any, that would explain a wrong value."""
    if measured.value == reference_si or close(reference_si, measured, target):
        return None
    unit = measured.unit if measured.fits else target.unit
    if same_dimension(target.unit.dimension, TEMPERATURE):
        # The margin is the reference's own, not 1 % of a number that the offset has swollen.
        margin = target.tolerance.absolute or target.tolerance.relative * abs(reference_si)
        if abs(abs(measured.value - reference_si) - ZERO_CELSIUS) <= margin + 0.15:
            return "celsius-kelvin"
    expected = _from_si(reference_si, unit, target)
    if expected == 0 or measured.number == 0:
        return None

    def explains(factor: float) -> bool:
        mistaken = _to_si(expected * factor, unit, target)
        return math.isfinite(mistaken) and close(mistaken, measured, target)

    decades = round(math.log10(abs(measured.number)) - math.log10(abs(expected)))
    factors: dict[Slip, tuple[float, ...]] = {
        "sign": (-1,),
        "power-of-ten": (10.0**decades,) if 0 < abs(decades) < 300 else (),
        "factor-2": (2, 0.5),
        "factor-pi": (math.pi, 1 / math.pi),
    }
    return next((name for name, tried in factors.items() if any(map(explains, tried))), None)


def _passes(reference: float, value: float, measured: Measured, target: Target) -> bool:
    tolerance = target.tolerance
    gap = abs(value - reference) - _NOISE * abs(reference)
    if tolerance.absolute is not None:
        return gap <= tolerance.absolute * (1 + _NOISE)
    if gap <= tolerance.relative * abs(reference):
        return True
    if gap > abs(reference) * 10.0 ** (1 - tolerance.figures) and not target.absolute_temperature:
        return False  # further than any rounding, as most wrong values are
    units = (measured.unit, target.unit) if measured.fits else (target.unit,)
    return any(
        _is_rounding(_from_si(value, unit, target), _from_si(reference, unit, target), tolerance.figures)
        for unit in units
    )


def _is_rounding(number: float, exact: float, fewest_figures: int) -> bool:
    """A tie may be rounded either way."""
    if not 1e-290 < abs(exact) < 1e290 or abs(number - exact) > abs(exact) / 2:
        return False
    leading = math.floor(math.log10(abs(exact)))
    for figures in range(fewest_figures, 13):
        last_place = 10.0 ** (leading + 1 - figures)
        if abs(number - exact) > last_place / 2 + _NOISE * abs(exact):
            return False
        if math.isclose(number / last_place, round(number / last_place), rel_tol=_NOISE):
            return True
    return False


def _to_si(number: float, unit: Unit, target: Target) -> float:
    return number * unit.factor + (unit.offset if target.absolute_temperature else 0.0)


def _from_si(value: float, unit: Unit, target: Target) -> float:
    return (value - (unit.offset if target.absolute_temperature else 0.0)) / unit.factor
