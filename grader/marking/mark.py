"""Marking a copy. This is the one place where points are worked out."""

import math
from collections.abc import Mapping
from fractions import Fraction

from msgspec.structs import replace

from grader.common.language import Text
from grader.common.points import ZERO
from grader.exam.paper import Exam, Exercise
from grader.exam.solved import Rounding, Step
from grader.judge.effort import bounded
from grader.marking.choices import mark_choice
from grader.marking.equations import mark_equations
from grader.marking.guide import Guide, guides_of
from grader.marking.model import Copy, CopyMark, Decision, StepMark, Verdict
from grader.marking.parts import for_review
from grader.marking.piles import better_variant
from grader.marking.prose import mark_prose
from grader.marking.quantities import mark_quantity
from grader.marking.reasons import Amount, Reason, because
from grader.marking.rereading import mark_every_way
from grader.marking.trail import Trail
from grader.marking.values import expected_from

_DECIDED = Reason("marker.decided")
_BLANK = (Reason("blank"),)
_STRUCK_OUT = " \t\r\n\xa0\u202f-–—/._…"


def mark_copy(
    exam: Exam,
    copy: Copy,
    decisions: Mapping[str, Decision] | None = None,
    *,
    kept: Mapping[str, Mapping[str, StepMark]] | None = None,
) -> CopyMark:
    """Mark a copy against its own variant. `decisions` are a marker's, by full step id, and always win.

    `kept` holds, by problem id, step marks that are known to be unchanged and need not be worked out again.
    """
    steps: dict[str, StepMark] = {}
    for exercise in exam.paper(copy.variant).exercises.values():
        steps |= (kept and kept.get(exercise.problem.id)) or mark_exercise(exercise, copy, decisions)
    total = _sum([mark.points for mark in steps.values()])
    pending = _sum([mark.pending for mark in steps.values() if mark.verdict == "review"])
    if exam.solved.rounding and not pending:
        total = min(_rounded(total, exam.solved.rounding), exam.solved.total)
    note = better_variant(exam, copy, steps) if exam.variant_count > 1 else None
    return CopyMark(
        copy.id, copy.variant, total, pending, exam.solved.total, steps, copy.name, (note,) if note else ()
    )


def mark_exercise(
    exercise: Exercise, copy: Copy, decisions: Mapping[str, Decision] | None
) -> dict[str, StepMark]:
    guides = guides_of(exercise).values()
    trail = Trail(exercise)
    marks = {}
    for guide in sorted(guides, key=lambda guide: guide.looks_ahead):
        step = guide.step
        try:
            mark = _mark_step(guide, copy, trail)
        except Exception as error:  # a fault of ours must cost the student nothing
            trail.unknown.add(step.name)
            mark = for_review(step, because("internal-error", error=type(error).__name__))
        if decisions and (decision := decisions.get(step.id)):
            mark = _decided(step, mark, decision)
            _note_unseen_error(step, decision, trail)
        if mark.verdict == "blank":
            trail.blank.add(step.name)
        elif step.options and _may_be_another_option(mark):
            trail.strayed.add(step.name)
        marks[step.id] = mark
    return {guide.step.id: marks[guide.step.id] for guide in guides}


def is_blank(text: str) -> bool:
    return not text.strip(_STRUCK_OUT)


def _too_hard(guide: Guide, copy: Copy, trail: Trail) -> StepMark:
    trail.unknown.add(guide.step.name)
    why = Text("It takes too much work to check.", "La vérifier demande trop de calculs.")
    return for_review(guide.step, because("answer.past-limit", why=why))


@bounded(_too_hard)
def _mark_step(guide: Guide, copy: Copy, trail: Trail) -> StepMark:
    step = guide.step
    text = copy.answers.get(step.id, "")
    if doubt := copy.doubts.get(step.id):
        trail.unknown.add(step.name)
        return for_review(step, Reason(f"file.{doubt}"))
    if step.kind == "sketch":
        return for_review(step, Reason("sketch.by-eye"))
    if is_blank(text):
        return _unanswered(guide, copy, trail)
    if step.kind == "quantity":
        return mark_every_way(mark_quantity, guide, text, trail)
    if step.kind == "equation":
        return mark_every_way(mark_equations, guide, text, trail)
    return mark_choice(guide, text, trail) if step.kind == "choice" else mark_prose(step, text)


def _unanswered(guide: Guide, copy: Copy, trail: Trail) -> StepMark:
    step = guide.step
    expected = expected_from(guide, trail) if step.kind == "quantity" else None
    if copy.on_paper:
        return for_review(step, Reason("unmarked"), expected=expected)
    if any(line.problem in (None, guide.exercise.problem.id) for line in copy.loose):
        trail.unknown.add(step.name)
        return for_review(step, Reason("file.loose-lines"), expected=expected)
    return StepMark(ZERO, ZERO, step.points, "blank", _BLANK, expected=expected)


def _decided(step: Step, machine: StepMark, decision: Decision) -> StepMark:
    points = decision.points
    if not 0 <= points <= step.points:
        return for_review(step, because("marker.out-of-range", points=Amount(float(points))))
    if machine.points == points and machine.verdict not in ("review", "blank") and not decision.blank:
        return replace(machine, reasons=(_DECIDED, *machine.reasons), decided=True)
    verdict: Verdict = "correct" if points == step.points else "partial" if points else "wrong"
    verdict = "blank" if decision.blank and not points else verdict
    return StepMark(points, ZERO, step.points, verdict, (_DECIDED,), expected=machine.expected, decided=True)


def _note_unseen_error(step: Step, decision: Decision, trail: Trail) -> None:
    """The marker may have seen a wrong result that was never typed."""
    points = decision.points
    if decision.blank or points == step.points:
        return
    if step.kind == "equation":
        trail.equations.setdefault(step.name, [])
    # Half of two equal shares could be either one.
    value_may_be_wrong = not points or points < step.value_points or points == step.formula_points
    if step.kind == "quantity" and value_may_be_wrong and step.name not in trail.written:
        trail.unknown.add(step.name)


def _may_be_another_option(mark: StepMark) -> bool:
    return mark.verdict != "correct" and mark.reason != "unmarked"


def _sum(points: list[Fraction]) -> Fraction:
    """Over a common denominator, which is several times faster than adding fractions one by one."""
    pairs = [each.as_integer_ratio() for each in points]
    common = math.lcm(*(denominator for _, denominator in pairs))
    return Fraction(sum(numerator * (common // denominator) for numerator, denominator in pairs), common)


def _rounded(total: Fraction, rounding: Rounding) -> Fraction:
    units = total / rounding.to
    whole = {"up": math.ceil(units), "down": math.floor(units), "nearest": math.floor(units + Fraction(1, 2))}
    return whole[rounding.direction] * rounding.to
