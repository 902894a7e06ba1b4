"""The value points of a quantity step."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from msgspec.structs import replace

from grader.exam.solved import Mistake
from grader.exam.values import Values
from grader.judge.dimensions import same_dimension
from grader.judge.values import Measured, Target, close, measure, slip
from grader.marking.guide import Guide
from grader.marking.parts import Part
from grader.marking.reasons import Amount, Reason, because
from grader.marking.trail import Trail, traced
from grader.notation.formulas import parse_quantity
from grader.notation.reading import DIMENSIONLESS
from grader.notation.tree import Node


def is_right(guide: Guide, value: Measured) -> bool:
    return any(close(reference, value, guide.target) for reference in guide.right_values)


def expected_from(guide: Guide, trail: Trail) -> float | None:
    """What the student's own numbers give, once one of them is wrong."""
    if guide.feeding_steps.isdisjoint(trail.blame) or not traced(
        trail.sources(guide.right_formulas[:1]), trail.blame
    ):
        return None
    return trail.readings()[0].of(guide.right_formulas[0])


def mark_value(
    guide: Guide, value: Measured, own_formulas: Sequence[Node], trail: Trail
) -> tuple[Part, Mistake | None]:
    """Judge the value, and add it to the trail. `own_formulas` are the student's right ones."""
    name, worth = guide.step.name, guide.step.value_points
    if is_right(guide, value):
        trail.written[name] = value.value
        return after_unit(guide, value, Part(worth)), None
    part = _carried(guide, value, (*guide.right_formulas, *own_formulas), trail)
    if part is None and (doubt := _other_reading(guide, value, trail)):
        trail.unknown.add(name)
        return Part(pending=worth, reason=doubt), None
    mistake = None
    if part is not None:
        trail.written[name] = value.value
        trail.weigh(name, value.value)
    elif _is_accepted_erratum(guide, value):
        part = after_unit(guide, value, Part(worth, reason=Reason("value.printed")))
        trail.record_slip(name, value.value)
    else:
        part, mistake = _wrong(guide, value, trail)
        trail.record_slip(name, value.value)
        if value.others:
            trail.aside.append((name, {name: value.others[0]}))
    return part, mistake


def after_unit(guide: Guide, value: Measured, part: Part) -> Part:
    """What a right number loses for its unit."""
    policy, unit = guide.step.policy, guide.target.unit
    if not value.fits:
        return _charged(part, policy.wrong_unit_cost, _wrong_unit(guide, value))
    if value.bare and value.number != 0 and not same_dimension(unit.dimension, DIMENSIONLESS):
        return _charged(part, policy.missing_unit_cost, because("value.bare", unit=unit.text))
    return part


def _charged(part: Part, cost: Fraction, reason: Reason) -> Part:
    if not cost:
        return replace(part, notes=(*part.notes, reason))
    return replace(
        part, points=part.points * (1 - cost), reason=reason, notes=(part.reason,) if part.reason else ()
    )


def _wrong_unit(guide: Guide, value: Measured) -> Reason:
    return because("value.unit", written=value.unit.text, expected=guide.target.unit.text or "1")


def _carried(guide: Guide, value: Measured, formulas: Sequence[Node], trail: Trail) -> Part | None:
    if not trail.written:
        return None
    step = guide.step
    sources = next(filter(None, _explanations(guide, value, formulas, trail)), None)
    if sources is None:
        return None
    part = trail.carried(step, step.value_points, sources)
    return part if part.pending else after_unit(guide, value, part)


def _explanations(
    guide: Guide, value: Measured, formulas: Sequence[Node], trail: Trail
) -> Iterator[list[str]]:
    """The earlier steps from which the value follows, in each way that it does."""

    def follows(formula: Node, reading: Values) -> bool:
        own = reading.of(formula)
        return own is not None and close(own, value, _target_for(guide, own))

    readings = trail.readings()
    for formula in formulas:
        if any(follows(formula, reading) for reading in readings):
            yield trail.sources([formula])
    for name, aside in trail.aside:
        reading = trail.reading_aside(aside)
        if any(follows(formula, reading) for formula in formulas):
            yield [name]


def _target_for(guide: Guide, own: float) -> Target:
    """A margin such as 20 K suits the reference, so it grows where a slip gives many times as much."""
    target, margin = guide.target, guide.target.tolerance.absolute
    if (
        not (margin and target.absolute_temperature and guide.reference)
        or (times := abs(own / guide.reference)) < 2
    ):
        return target
    return replace(target, tolerance=replace(target.tolerance, absolute=margin * times))


def _other_reading(guide: Guide, value: Measured, trail: Trail) -> Reason | None:
    if not value.others or not value.fits:
        return None
    references = [*guide.right_values, *filter(None, [expected_from(guide, trail)])]
    for other in value.others:
        if any(close(reference, replace(value, value=other), guide.target) for reference in references):
            meant = Amount(guide.variable.from_si(other, value.unit), value.unit, 9)
            return because("value.ambiguous", read=Amount(value.number, value.unit, 9), other=meant)
    return None


def _is_accepted_erratum(guide: Guide, value: Measured) -> bool:
    erratum, printed = guide.step.erratum, guide.variable.printed
    if not (erratum and erratum.accept and printed and guide.exercise.is_original):
        return False
    return close(measure(parse_quantity(printed), guide.target).value, value, guide.target)


def _wrong(guide: Guide, value: Measured, trail: Trail) -> tuple[Part, Mistake | None]:
    step = guide.step
    if value.fits and (doubt := trail.doubt_about(guide.right_formulas)):
        return Part(pending=step.value_points, reason=doubt), None
    own = expected_from(guide, trail)
    notes: tuple[Reason, ...] = () if value.fits else (_wrong_unit(guide, value),)
    notes += (because("value.own", value=guide.amount(own)),) if own is not None else ()
    readings = [guide.exercise.values, *trail.readings()] if step.mistakes else []
    for mistake in step.mistakes:
        results = (reading.of(mistake.formula) for reading in readings if mistake.formula)
        if any(result is not None and close(result, value, guide.target) for result in results):
            reason = because("known-mistake", say=mistake.say)
            return Part(reason=reason, notes=notes), mistake if value.fits else None
    assert guide.reference is not None  # the loader refuses value points without a value
    kind = slip(guide.reference, value, guide.target) or (own is not None and slip(own, value, guide.target))
    reason = because(f"slip.{kind}" if kind else "value.wrong", expected=guide.amount(guide.reference))
    return Part(reason=reason, notes=notes), None
