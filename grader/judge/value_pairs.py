"""An answer against a reference value, with no exam around them."""

import functools

from msgspec.structs import replace

from grader.judge.claims import claimed, one_verdict
from grader.judge.comparison import Comparison, unreadable
from grader.judge.numeric import Undefined
from grader.judge.values import Target, Tolerance, compare_value, is_scaled_number, measure, slip
from grader.notation.answers import read_answer
from grader.notation.display import show_quantity
from grader.notation.faults import NotationError
from grader.notation.formulas import parse_quantity
from grader.notation.quantities import NO_SYMBOLS
from grader.notation.reading import TEMPERATURE, Member, Quantity, Reading, Unit
from grader.notation.tree import Negation, Number

_HALF_A_KELVIN = Tolerance(absolute=0.5)


@functools.lru_cache(maxsize=64)
def _reference_value(text: str) -> Quantity:
    try:
        return parse_quantity(text)
    except NotationError:
        reading = read_answer(text, NO_SYMBOLS)
        members = claimed(reading.statements[0]) if len(reading.statements) == 1 else ()
        if members and members[-1].quantity and not reading.hedged:
            return members[-1].quantity
        raise


def compare_values(text: str, reading: Reading) -> Comparison:
    """A reference in a lone F, C or ° has two meanings. The answer's unit picks one, or both must agree."""
    reference = _reference_value(text)
    if not (reference.unit and reference.unit.offset and reference.other_units):
        return _compare_in_unit(reference, reading)
    meanings = (
        replace(reference, unit=unit, other_units=()) for unit in (reference.unit, *reference.other_units)
    )
    results = [_compare_in_unit(meaning, reading) for meaning in meanings]
    fitting = [result for result in results if result.reason != "dimension"] or results
    return (
        fitting[0] if len({each.verdict for each in fitting}) == 1 else Comparison("unclear", "value", "unit")
    )


def _compare_in_unit(reference: Quantity, reading: Reading) -> Comparison:
    unit = reference.unit or Unit()
    temperature = unit.dimension == TEMPERATURE
    target = Target(unit, temperature, _HALF_A_KELVIN if temperature else Tolerance())
    try:
        expected = measure(reference, target).value
    except Undefined:
        return Comparison("unclear", "value", "no-value")
    results = []
    for statement in reading.statements:
        members = claimed(statement)
        # Earlier members are the working, unless they state a result of their own.
        for member in (*filter(_is_result, members[:-1]), *members[-1:]):
            if member.quantity:
                results.append(_compare_quantity(expected, member.quantity, target))
            elif member.fault:
                return unreadable("value", "answer", member.fault)
    return one_verdict(results) if results else Comparison("unclear", "value", "no-number")


def _is_result(member: Member) -> bool:
    match member.quantity:
        case Quantity(Number() | Negation(Number()), Unit()):
            return True
    return False


def _compare_quantity(expected: float, quantity: Quantity, target: Target) -> Comparison:
    try:
        measured = measure(quantity, target)
    except Undefined:
        return Comparison("unclear", "value", "no-value")
    verdict = compare_value(expected, quantity, target)
    if verdict != "equal" and measured.bare and is_scaled_number(target.unit):
        # 0.63 is 63 %.
        plain = _compare_quantity(expected, quantity, replace(target, unit=Unit()))
        if plain.verdict == "equal":
            return plain
    reason: str
    if verdict == "equal":
        reason = "bare" if measured.bare and target.unit.text else "value"
    elif verdict == "unclear":
        reason = "digits"
    else:
        reason = (slip(expected, measured, target) or "other-value") if measured.fits else "dimension"
    writer = functools.partial(show_quantity, measured.number, measured.unit, digits=8)
    return Comparison(verdict, "value", reason, writer=writer)
