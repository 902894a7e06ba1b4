"""Marking a step that asks for a formula, a value or both."""

from msgspec.structs import replace

from grader.common.points import ZERO
from grader.exam.solved import Mistake
from grader.marking.consequences import after_own_equations, after_own_regime
from grader.marking.formulas import Judged, judge_formula, mark_formula
from grader.marking.guide import Guide
from grader.marking.links import broken_link
from grader.marking.model import StepMark
from grader.marking.parts import Part, combine, for_review
from grader.marking.profiles import after_own_profile, asked_expression
from grader.marking.readings import as_worked
from grader.marking.reasons import Reason
from grader.marking.scales import on_other_scales
from grader.marking.trail import Trail
from grader.marking.values import expected_from, is_right, mark_value
from grader.marking.work import OTHER_SUBJECT, Work, read_work


def mark_quantity(guide: Guide, text: str, trail: Trail) -> StepMark:
    """Judge the answer, and add what it says to the trail."""
    expected = expected_from(guide, trail)
    work = read_work(guide, text)
    if work.refused:
        trail.unknown.add(guide.step.name)
        return for_review(guide.step, work.refused, expected=expected)
    if guide.shadowed and work.value and not is_right(guide, work.value):
        work.chains = [[as_worked(guide, link, work.value, trail) for link in chain] for chain in work.chains]
    judged = [judge_formula(guide, link.readings) for link in work.formulas]
    key = _plainly_right(guide, work, judged)
    mark: StepMark | None = guide.right_marks.get(key)
    if mark is None or work.value is None:
        mark = _mark(guide, work, judged, trail)
        if key:
            guide.right_marks.keep(key, mark)
    else:
        trail.written[guide.step.name] = work.value.value
    return mark if expected is None else replace(mark, expected=expected)


def _plainly_right(guide: Guide, work: Work, judged: list[Judged]) -> tuple[object, ...] | None:
    """Most answers are a right value after at most a right formula. Those with one key get one mark."""
    value = work.value
    if value is None or not (value.fits and guide.step.value_points and work.is_plain):
        return None
    if len(work.chains) > 1 or len(judged) > 1 or any(link.role == "value" for link in work.chains[0][:-1]):
        return None
    if judged and (judged[0].status != "right" or judged[0].reason):
        return None
    return (len(judged), value.bare and value.number != 0) if is_right(guide, value) else None


def _mark(guide: Guide, work: Work, judged: list[Judged], trail: Trail) -> StepMark:
    step = guide.step
    parts: list[Part] = []
    mistake = next((each.mistake for each in judged if each.mistake), None)
    if step.value_points:
        value_part, value_mistake = _value_part(guide, work, judged, trail)
        parts.append(value_part)
        mistake = value_mistake or mistake
        if value_mistake and value_mistake.formula and not judged:
            trail.formulas[step.name] = value_mistake.formula  # 0,6 m for Lf is L, in later formulas too
        if work.unmarked and step.name in trail.slips:
            trail.aside.append((step.name, work.unmarked))
    if step.formula_points:
        value_is_right = bool(parts and parts[0].points)
        parts.insert(0, mark_formula(guide, work, judged, trail, value_is_right))
    members = sum(link.role not in ("own", "label") for chain in work.chains for link in chain)
    all_earned = all(part.points for part in parts)
    flawless = members <= 2 and len(judged) == 1 and judged[0].status == "right" and all_earned
    if members > 1 and not flawless and (broken := broken_link(guide, work, trail)):
        parts.append(Part(notes=(broken,)))
    if trail.profiles:
        after_own_profile(guide, work.value, judged, parts, trail)
    if trail.equations:
        after_own_equations(guide, work.value, judged, parts, trail)
    if trail.blame or trail.strayed:
        after_own_regime(guide, parts, trail)
    if judged:
        _record_formula(guide, judged, trail)
    if work.value is None and step.name not in trail.written and any(part.pending for part in parts):
        trail.unknown.add(step.name)
    if work.mislabelled and any(part.points for part in parts):
        return for_review(step, OTHER_SUBJECT)
    return combine(step, _with_mistake_points(parts, mistake))


def _value_part(guide: Guide, work: Work, judged: list[Judged], trail: Trail) -> tuple[Part, Mistake | None]:
    step = guide.step
    if work.value is None or work.value_doubt:
        # `7,56 mettres` is a formula in an unknown symbol only because its unit cannot be read.
        odd = next((each.reason for each in judged[-1:] if each.status == "doubtful"), None)
        ends_on_a_number = any(chain[-1].member.text.strip()[:1].isdigit() for chain in work.chains[-1:])
        doubt = (
            work.value_doubt or work.shaky or (odd if ends_on_a_number or not step.formula_points else None)
        )
        if doubt:
            trail.unknown.add(step.name)
            return Part(pending=step.value_points, reason=doubt), None
        return Part(reason=Reason("value.missing")), None
    part, mistake = mark_value(
        guide, work.value, [each.tree for each in judged if each.status == "right"], trail
    )
    if work.shaky and not (part.points or part.pending or mistake):
        trail.unknown.add(step.name)
        return Part(pending=step.value_points, reason=work.shaky), None
    return part, mistake


def _record_formula(guide: Guide, judged: list[Judged], trail: Trail) -> None:
    """A wrong formula carries into later formulas, and stands for the value where none is written."""
    name = guide.step.name
    wrong = [each.tree for each in judged if each.status == "wrong"]
    is_wrong = bool(wrong) and not any(each.status == "right" for each in judged)
    if expression := asked_expression(guide):
        trail.profiles.pop(expression, None)
        if is_wrong:
            trail.profiles[expression] = name, wrong[-1]
    if not is_wrong or guide.step.general:
        return
    if name not in trail.written and name not in trail.unknown:
        own = trail.readings()[0]
        if (value := own.of(wrong[-1])) is not None:
            trail.record_slip(name, value)
            others = map(own.of, on_other_scales(guide.exercise, wrong[-1], name))
            trail.aside += [(name, {name: other}) for other in others if other is not None]
    trail.formulas[name] = wrong[-1]


def _with_mistake_points(parts: list[Part], mistake: Mistake | None) -> list[Part]:
    if mistake is None or not mistake.points or any(part.pending for part in parts):
        return parts
    shortfall = mistake.points - sum((part.points for part in parts), ZERO)
    return [*parts, Part(shortfall)] if shortfall > 0 else parts
