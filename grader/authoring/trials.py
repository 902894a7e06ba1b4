"""Marking a problem's own tests, key and known mistakes, as if students had written them."""

from collections.abc import Iterator, Mapping

from grader.authoring.bands import passes
from grader.authoring.findings import LANGUAGES, Case, Finding
from grader.common.errors import did_you_mean
from grader.common.points import show_points
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.marking.formulas import judge_formula
from grader.marking.guide import guides_of
from grader.marking.mark import mark_exercise
from grader.marking.model import Copy, StepMark
from grader.marking.prose import criteria_met
from grader.marking.reasons import MESSAGES
from grader.marking.wording import expected_answer
from grader.notation.display import show_relation
from grader.notation.tree import bound_name, walk


def _marks(exercise: Exercise, answers: Mapping[str, str]) -> dict[str, StepMark]:
    copy = Copy("check", {exercise.steps[name].id: text for name, text in answers.items()})
    return mark_exercise(exercise, copy, None)


def audit_tests(case: Case) -> Iterator[Finding]:
    for step in case.exercise.problem.steps:
        for index, test in enumerate(step.tests):
            mark = _marks(case.exercise, test.after | {step.name: test.answer})[step.id]
            got = f'"{test.answer}" earns {show_points(mark.points)} with the reason {mark.reason}'
            if test.reason not in MESSAGES:
                remedy = did_you_mean(test.reason, MESSAGES) or f"{got}."
                message = f'a test expects the reason "{test.reason}", which does not exist. {remedy}'
                yield case.error("test-reason", step.name, ("tests", index, "reason"), message)
            elif (mark.points, mark.reason) != (test.points, test.reason):
                message = f"{got}, but its test expects {show_points(test.points)} with {test.reason}."
                yield case.error("test", step.name, ("tests", index), f"{message} {mark.message()}")


def audit_key(case: Case) -> Iterator[Finding]:
    exercise = case.exercise
    marked = [step for step in exercise.problem.steps if step.kind not in ("prose", "sketch")]
    for language, name in LANGUAGES.items():
        key = {step.name: expected_answer(exercise, step, language) for step in marked}
        marks = _marks(exercise, key)
        for step in marked:
            if step.formula_points and any(map(bound_name, walk(exercise.formulas[step.name]))):
                message = (
                    "its formula has no closed form here, and an answer cannot hold an integral or a root. "
                    'Write the "formula" as students should, or move its points to the value.'
                )
                yield case.warning("key-numeric", step.name, (), message)
            elif key[step.name] and (mark := marks[step.id]).points != step.points:
                message = (
                    f'its own key, "{" ; ".join(key[step.name].splitlines())[:200]}", earns '
                    f"{show_points(mark.points)} of {show_points(step.points)}. {mark.message()}"
                )
                yield case.error("key", step.name, (), message)
        for step in exercise.problem.steps:
            if step.kind == "prose" and step.model:
                met = criteria_met(step, expected_answer(exercise, step, language))
                for index, idea in enumerate(step.criteria):
                    if idea.words and idea not in met:
                        which = f"{name} " if step.model.en and step.model.fr else ""
                        message = (
                            f'the {which}model answer does not match the words of "{idea.say.say("en")}".'
                        )
                        yield case.warning("key-prose", step.name, ("prose", index), f"{message} Add some.")


def audit_alternatives(case: Case) -> Iterator[Finding]:
    """A known mistake that is right, and an accepted formula that is not."""
    exercise = case.exercise
    for step in exercise.problem.steps:
        for index, mistake in enumerate(step.mistakes):
            if _is_right(exercise, step, index):
                message = f'the mistake "{mistake.say.say("en")}" is the right answer. Mend it or remove it.'
                yield case.error("mistake-right", step.name, ("mistakes", index), message)
        guide = guides_of(exercise)[step.name]
        for index, formula in enumerate(step.accepted if step.value_points else ()):
            value, reference = exercise.values.of(formula), exercise.values[step.name]
            if value is not None and not passes(value, reference, guide.target):
                other, own = (exercise.show_value(step.name, "en", each) for each in (value, reference))
                message = f"an accepted formula gives {other}, not {own}. Both will earn the points."
                yield case.warning("accept-differs", step.name, ("accept", index), message)


def audit_tolerances(case: Case) -> Iterator[Finding]:
    for name, guide in guides_of(case.exercise).items():
        value = guide.reference if guide.step.value_points else None
        if value and passes(1.5 * value, value, guide.target):
            wrong = case.exercise.show_value(name, "en", 1.5 * value)
            message = f"its tolerance lets {wrong} pass, which is 50 % off. Tighten it."
            yield case.warning("tolerance-wide", name, ("tolerance",), message)


def _is_right(exercise: Exercise, step: Step, index: int) -> bool:
    mistake = step.mistakes[index]
    if mistake.equation:
        mark = _marks(exercise, {step.name: show_relation(mistake.equation, exercise.labels, "en")})[step.id]
        return mark.points > 0 and all(reason.code != "known-mistake" for reason in mark.reasons)
    guide = guides_of(exercise)[step.name]
    return mistake.formula is not None and judge_formula(guide, (mistake.formula,)).status == "right"
