"""Suggesting a mark for prose. It stays in review until a person confirms it."""

from grader.common.points import ZERO
from grader.exam.solved import Criterion, Step
from grader.marking.model import StepMark
from grader.marking.phrases import Prose
from grader.marking.reasons import Amount, because, listed


def criteria_met(step: Step, text: str) -> tuple[Criterion, ...]:
    prose = Prose(text)
    return tuple(
        c for c in step.criteria if any(map(prose.says, c.words)) and not any(map(prose.says, c.against))
    )


def mark_prose(step: Step, text: str) -> StepMark:
    met = criteria_met(step, text)
    suggested = sum((criterion.points for criterion in met), ZERO)
    reasons = [because("prose.suggested", points=Amount(float(suggested)))]
    for code, criteria in (
        ("prose.found", met),
        ("prose.not-found", [c for c in step.criteria if c not in met]),
    ):
        if criteria:
            reasons.append(because(code, ideas=listed([criterion.say for criterion in criteria])))
    return StepMark(ZERO, step.points, step.points, "review", tuple(reasons), suggested=suggested)
