"""A step's mark is put together from parts: its formula and its value, or each of its equations."""

from collections.abc import Sequence
from fractions import Fraction

from msgspec import Struct

from grader.common.points import ZERO
from grader.exam.solved import Step
from grader.marking.model import StepMark, Verdict
from grader.marking.reasons import Reason, because
from grader.notation.reading import Fault, Reading
from grader.notation.scope import pretty_name

CORRECT = Reason("correct")
_NOT_A_WRONG_RESULT = ("formula.missing", "value.missing", "value.unit")
HEDGED = Reason("answer.hedged")


class Part(Struct, frozen=True):
    points: Fraction = ZERO
    pending: Fraction = ZERO
    reason: Reason | None = None  # None when it is simply right
    notes: tuple[Reason, ...] = ()
    carried_from: tuple[str, ...] = ()  # short step ids


def _urgency(part: Part) -> int:
    """What is in doubt is said first, then what is wrong, what is missing and what is carried."""
    if part.pending:
        return 0
    code = part.reason.code if part.reason else ""
    return 1 if code == "known-mistake" else 4 if part.points else 3 if code.endswith(".missing") else 2


def combine(step: Step, parts: Sequence[Part]) -> StepMark:
    points = pending = ZERO
    for part in parts:
        points = points + part.points if points else part.points
        pending = pending + part.pending if pending else part.pending
    reasons = [part.reason for part in sorted(parts, key=_urgency) if part.reason] or [CORRECT]
    reasons += (note for part in parts for note in part.notes)
    prefix = step.id.removesuffix(step.name)
    sources = tuple(dict.fromkeys(prefix + name for part in parts for name in part.carried_from))
    verdict: Verdict
    if pending:
        verdict = "review"
    elif points == step.points:
        verdict = "carried" if sources else "correct"
    else:
        verdict = "partial" if points else "wrong"
    unique = tuple(reason for index, reason in enumerate(reasons) if reason not in reasons[:index])
    return StepMark(points, pending, step.points, verdict, unique, carried_from=sources)


def lost_parts(step: Step, parts: Sequence[Part]) -> list[tuple[int, str, Fraction]]:
    """The index, kind and worth of the formula and the value, where they are wrong in themselves."""
    asked = [each for each in (("formula", step.formula_points), ("value", step.value_points)) if each[1]]
    return [
        (index, kind, worth)
        for index, ((kind, worth), part) in enumerate(zip(asked, parts, strict=False))
        if not (part.points or part.pending or (part.reason and part.reason.code in _NOT_A_WRONG_RESULT))
    ]


def for_review(step: Step, *reasons: Reason, expected: float | None = None) -> StepMark:
    return StepMark(ZERO, step.points, step.points, "review", reasons, expected=expected)


def unreadable(text: str, fault: Fault) -> Reason:
    if fault.past_limit:
        return because("answer.past-limit", why=fault.why)
    rest = " ".join((text[fault.position :].strip() or text).split())
    return because("answer.unreadable", rest=rest if len(rest) <= 30 else f"{rest[:29]}…", why=fault.why)


def unknown_symbols(names: Sequence[str]) -> Reason:
    return because("formula.unknown-symbol", names=", ".join(map(pretty_name, names)))


def refusal(text: str, reading: Reading) -> Reason | None:
    """Why none of an answer can be judged as maths."""
    if reading.fault:
        return unreadable(text, reading.fault)
    if reading.hedged:
        return HEDGED
    return None if reading.statements else Reason("answer.words")
