"""Noticing a copy that was filed under the wrong variant."""

from collections.abc import Mapping

from grader.exam.paper import Exam
from grader.judge.values import Measured
from grader.marking.guide import guides_of
from grader.marking.model import Copy, StepMark
from grader.marking.reasons import Reason, because
from grader.marking.values import is_right
from grader.marking.work import read_work

LEAD = 2  # more right values than this variant gives: one could be chance


def better_variant(exam: Exam, copy: Copy, marks: Mapping[str, StepMark]) -> Reason | None:
    doubtful = [
        step for step in copy.answers if step in marks and marks[step].verdict not in ("correct", "blank")
    ]
    if sum(bool(exam.steps[step].value_points) for step in doubtful) < LEAD:
        return None
    values: dict[tuple[str, str], Measured] = {}
    for problem, exercise in exam.paper(copy.variant).exercises.items():
        for name, guide in guides_of(exercise).items():
            text = copy.answers.get(guide.step.id)
            readable = text and guide.step.value_points and marks[guide.step.id].reason != "internal-error"
            if text and readable and (value := read_work(guide, text).value):
                values[problem, name] = value

    def right_in(variant: int) -> int:
        exercises = exam.paper(variant).exercises
        return sum(
            is_right(guides_of(exercises[problem])[name], value) for (problem, name), value in values.items()
        )

    here = right_in(copy.variant)
    if len(values) - here < LEAD:
        return None
    best = max(range(exam.variant_count), key=right_in)
    better = right_in(best)
    if better < max(here + LEAD, 1.5 * here) or better < len(values) / 3:
        return None
    return because(
        "copy.other-variant", variant=str(best), better=str(better), count=str(len(values)), here=str(here)
    )
