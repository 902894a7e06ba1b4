"""A synthetic class for any exam: right work, rounding, slips carried on, wrong units, blanks and prose."""

import random

from grader.common.language import Language
from grader.exam.paper import Exam, Exercise
from grader.exam.solved import Step
from grader.exam.values import Values
from grader.marking.choices import right_options
from grader.marking.model import Copy
from grader.marking.wording import expected_answer, subject_of
from grader.notation.display import show_quantity, show_relation
from grader.notation.reading import Unit
from grader.notation.tree import Node

_SLIPS = (10, 0.1, 2, 0.5, 1.15, 0.8)
_OR: dict[Language, str] = {"en": " or ", "fr": " ou "}


def synthetic_class(exam: Exam, count: int = 30, seed: int = 0) -> list[Copy]:
    """The same copies for the same seed, spread over the exam's variants."""
    dice = random.Random(seed)
    copies = []
    for index in range(count):
        student = _Student(dice, exam.solved.language)
        variant = index % exam.variant_count
        answers: dict[str, str] = {}
        for exercise in exam.paper(variant).exercises.values():
            answers |= student.attempt(exercise)
        number = str(index + 1).zfill(max(3, len(str(count))))
        copies.append(Copy(f"S{number}", answers, variant, source="synthetic"))
    return copies


class _Student:
    def __init__(self, dice: random.Random, language: Language) -> None:
        self.dice = dice
        self.language = language
        self.error_rate = dice.betavariate(1.3, 5)
        self.figures = dice.choice((3, 3, 4, 4, 5))
        self.own: dict[str, float] = {}

    def errs(self, weight: float = 1.0) -> bool:
        return self.dice.random() < self.error_rate * weight

    def attempt(self, exercise: Exercise) -> dict[str, str]:
        steps = exercise.problem.steps
        reached = self.dice.randrange(len(steps)) if self.errs() else len(steps)
        self.own = {}
        answers = {step.id: self.answer(exercise, step) for step in steps[:reached] if not self.errs(0.25)}
        return {step_id: text for step_id, text in answers.items() if text}

    def answer(self, exercise: Exercise, step: Step) -> str:
        values = Values(exercise.carrying_formulas, exercise.stated_values | self.own)
        if step.kind == "quantity":
            return self.quantity(exercise, step, values)
        if step.kind == "equation":
            equations = [forms[0] for forms in step.equations]
            if self.errs():
                equations[-1:] = [each.equation for each in step.mistakes[:1] if each.equation]
            return " ; ".join(show_relation(each, exercise.labels, self.language) for each in equations)
        if step.options:
            options = (not self.errs() and right_options(step, values)) or step.options
            return self.dice.choice(options).say.say(self.language)
        if step.kind == "prose" and step.criteria and self.errs(2.5):
            return self.dice.choice(step.criteria).say.say(self.language)
        return "" if step.kind == "sketch" else expected_answer(exercise, step, self.language)

    def quantity(self, exercise: Exercise, step: Step, values: Values) -> str:
        formula: Node = exercise.formulas[step.name]
        if step.mistakes and self.errs():
            formula = self.dice.choice(step.mistakes).formula or formula
        members = [subject_of(exercise, step, self.language)]
        if step.formula_points and not (step.value_points and self.errs(0.6)):
            members.append(exercise.show_formula(formula, self.language))
        if step.value_points:
            value = values.of(formula)
            if value is None:
                return ""
            members.append(self.value(exercise, step, value))
        return " = ".join(members)

    def value(self, exercise: Exercise, step: Step, value: float) -> str:
        variable = exercise.variables[step.name]
        number, unit = variable.from_si(value), variable.unit
        if self.errs(0.4):
            number *= self.dice.choice(
                _SLIPS[-2:] if variable.absolute_temperature or step.plausible else _SLIPS
            )
        figures = self.figures + variable.absolute_temperature
        self.own[step.name] = variable.to_si(float(f"{number:.{figures}g}"))
        if unit and unit.text and self.errs(0.4):
            unit = self.dice.choice((None, None, Unit("kg" if unit.text == "J" else "J")))
        text = show_quantity(number, unit, self.language, figures)
        if self.errs(0.05):
            text += _OR[self.language] + show_quantity(number * 2, unit, self.language, figures)
        return text
