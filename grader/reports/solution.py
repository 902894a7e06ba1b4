"""The worked solution of one variant, as a document that both the terminal and the PDFs set."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import as_number, show_points
from grader.exam.paper import PLACEHOLDER, Exam, Exercise
from grader.exam.solved import Derivation, Mistake, Plot, Policy, Step
from grader.marking.choices import right_options
from grader.notation.display import show_number, show_quantity, show_relation
from grader.notation.tree import At, Derivative, Node, Symbol, names_in
from grader.reports import solution_words as words
from grader.reports.calculations import (
    Chain,
    Member,
    amount_of,
    calculation,
    chain_of,
    is_readable,
    subject_of,
    with_numbers,
)
from grader.reports.symbols import Glyph, Prose, Symbols, plain
from grader.reports.working import order_of_working


class Physics(Struct, frozen=True):
    say: Prose
    equations: list[Chain]  # none where an earlier question has written them
    numeric: list[Chain]  # the equations with numbers, where their solution is too long to print
    conditions: list[Chain]
    bounded: Chain | None  # the place where the function stays finite
    results: list[Chain]  # those that no question asks for


class Remark(Struct, frozen=True):
    """A note for the marker."""

    name: str
    say: Prose = ()
    maths: Chain | None = None
    points: Fraction = Fraction(0)


class Graph(Struct, frozen=True):
    variable: str
    variable_unit: str
    unit: str
    curves: list[tuple[Prose, list[tuple[float, float]]]]


class Question(Struct, frozen=True):
    number: int
    step: Step
    ask: Prose
    to_find: Node | None  # where the question does not name it already
    shares: list[str]  # how its points are split
    working: list[Chain | Physics]
    answers: list[Chain]  # the part of the working that is marked
    choice: Prose
    model: Prose
    checklist: list[tuple[Prose, Fraction]]
    graph: Graph | None
    tolerance: str  # where it is not the exam's
    remarks: list[Remark]


class Section(Struct, frozen=True):
    exercise: Exercise
    symbols: Symbols
    heading: str
    title: Prose
    statement: Prose
    givens: list[tuple[Chain, Prose]]  # each with its meaning
    unstated: list[tuple[Chain, Prose]]  # those that nothing else on the paper gives
    reconstructed: str
    questions: list[Question]
    sheet: list[tuple[Prose, list[Chain]]]


class Solution(Struct, frozen=True):
    language: Language
    title: str
    variant: str  # empty for an exam that has no other
    policy: str
    total: Fraction
    sections: list[Section]


def work_out(exam: Exam, variant: int, language: Language) -> Solution:
    paper, solved = exam.paper(variant), exam.solved
    policies = Counter(step.policy for step in paper.steps.values() if step.value_points)
    usual = next((each for each, _ in policies.most_common() if each.absolute_tolerance is None), None)
    return Solution(
        language=language,
        title=solved.title.say(language) or solved.id,
        variant=f"{words.VARIANT.say(language)} {variant}" if exam.variant_count > 1 else "",
        policy=words.policy(usual, language) if usual else "",
        total=solved.total,
        sections=[
            _Author(exercise, language, usual).section(number)
            for number, exercise in enumerate(paper.exercises.values(), 1)
        ],
    )


def solution_json(exam: Exam, variant: int) -> dict[str, object]:
    paper = exam.paper(variant)
    steps = {}
    for step in paper.steps.values():
        exercise = paper.exercise_of(step.id)
        variable = exercise.variables[step.name] if step.kind == "quantity" else None
        amount = amount_of(exercise, step.name) if variable else None
        formula = None
        if variable and variable.formula:
            formula = exercise.show_formula(variable.formula, "en")
        elif step.equations:
            equations = (forms[0] for forms in step.equations)
            formula = "; ".join(show_relation(each, exercise.labels) for each in equations)
        steps[step.id] = {
            "max": as_number(step.points),
            "kind": step.kind,
            "formula": formula,
            "value": amount.value if amount else None,
            "unit": (variable.unit.text or None) if variable and variable.unit else None,
        }
    return {"exam": exam.solved.id, "variant": variant, "max": as_number(exam.solved.total), "steps": steps}


class _Author:
    def __init__(self, exercise: Exercise, language: Language, policy: Policy | None) -> None:
        self.exercise = exercise
        self.problem = exercise.problem
        self.language: Language = language
        self.policy = policy
        self.symbols = Symbols(exercise, language)

    def prose(self, text: Text | str) -> Prose:
        return self.symbols.prose(text)

    def section(self, number: int) -> Section:
        exercise, problem = self.exercise, self.problem
        texts = [text.say(self.language) for text in (problem.statement, *(s.ask for s in problem.steps))]
        stated = set(PLACEHOLDER.findall(" ".join(texts)))
        givens = {
            name: (Chain((Symbol(name), amount)), self.prose(exercise.variables[name].meaning))
            for name in exercise.givens
            if (amount := amount_of(exercise, name))
        }
        order = order_of_working(exercise)
        return Section(
            exercise=exercise,
            symbols=self.symbols,
            heading=f"{words.EXERCISE.say(self.language)} {number}",
            title=self.prose(problem.title),
            statement=self.prose(problem.statement),
            givens=list(givens.values()),
            unstated=[given for name, given in givens.items() if name not in stated],
            reconstructed=words.reconstructed(problem.reconstructed, self.language),
            questions=[self.question(n, step, order[step.name]) for n, step in enumerate(problem.steps, 1)],
            sheet=[(self.prose(each.say), [*map(chain_of, each.formulas)]) for each in problem.sheet],
        )

    def question(self, number: int, step: Step, items: list[Derivation | str]) -> Question:
        worked = [
            calculation(self.exercise, item) if isinstance(item, str) else self.physics(item, number)
            for item in items
        ]
        answers = [chain_of(forms[0]) for forms in step.equations]
        if step.order:
            ranked = sorted(step.order, key=lambda name: -(self.exercise.value(name) or 0))
            answers = [Chain(tuple(map(Symbol, ranked)), ">")]
        choice, grounds = self.choice(step)
        working = [*worked, *answers, *grounds]
        if step.kind == "quantity":
            answers = [calculation(self.exercise, step.name)]
        ask, tolerance = self.prose(step.ask), self.tolerance(step)
        remarks = [Remark(words.TOLERANCE.say(self.language), (tolerance,))] if tolerance else []
        return Question(
            number=number,
            step=step,
            ask=ask,
            to_find=self.to_find(step, ask),
            shares=self.shares(step),
            working=working,
            answers=answers,
            choice=choice,
            model=self.prose(step.model),
            checklist=[(self.prose(each.say), each.points) for each in step.criteria],
            graph=self.graph(step.plot) if step.plot else None,
            tolerance=tolerance,
            remarks=[*remarks, *self.remarks(step)],
        )

    def to_find(self, step: Step, ask: Prose) -> Node | None:
        if step.kind != "quantity":
            return None
        subject = subject_of(self.exercise, step.name)
        named = subject.operand if isinstance(subject, At | Derivative) else subject
        if not isinstance(named, Symbol):
            return None  # a formula, which might give the answer away
        glyph = self.symbols.glyph(named.name)
        glyphs = [(span.base, span.index) for span in ask if isinstance(span, Glyph)]
        in_words = isinstance(subject, Derivative) and self.exercise.show_formula(
            subject, self.language
        ) in plain(ask)
        if (glyph.base, glyph.index) in glyphs or in_words or plain(ask).endswith(f" {glyph.written}"):
            return None
        return subject

    def shares(self, step: Step) -> list[str]:
        language = self.language
        if len(step.equations) > 1:
            return [f"{show_points(step.points / len(step.equations), language)} {words.EACH.say(language)}"]
        parts = ((words.FORMULA, step.formula_points), (words.VALUE, step.value_points))
        return [f"{name.say(language)} {show_points(points, language)}" for name, points in parts if points]

    def choice(self, step: Step) -> tuple[Prose, list[Chain]]:
        right = right_options(step, self.exercise.values)
        grounds = [chain_of(relation) for option in right for relation in option.when]
        return self.prose(" / ".join(option.say.say(self.language) for option in right)), grounds

    def physics(self, derivation: Derivation, number: int) -> Physics:
        heading = words.EQUATIONS if len(derivation.equations) > 1 else words.EQUATION
        exercise, say = self.exercise, self.prose(derivation.say or heading)
        equations = [chain_of(each) for each in derivation.equations]
        for earlier, step in enumerate(self.problem.steps[: number - 1], 1):
            if len(equations) > 1 and tuple(forms[0] for forms in step.equations) == derivation.equations:
                say, equations = (*say, f" ({words.FROM_QUESTION.say(self.language).format(earlier)})"), []
        numeric = []
        if not any(is_readable(exercise, name) for name in derivation.find):
            numeric = [with_numbers(exercise, each, derivation.find) for each in derivation.equations]
        asked = {
            *exercise.steps,
            *(s.origin.name for s in self.problem.steps if isinstance(s.origin, Symbol)),
        }
        results = [calculation(exercise, name) for name in derivation.find if name not in asked]
        variables = [name for found in derivation.find for name in exercise.variables[found].arguments]
        place = derivation.bounded_at
        return Physics(
            say=say,
            equations=equations,
            numeric=[each for each in numeric if each] if all(numeric) else [],
            conditions=[chain_of(each) for each in derivation.conditions],
            bounded=Chain((Symbol(variables[0]), place)) if place and variables else None,
            results=[each for each in results if len(each.members) > 1],
        )

    def graph(self, plot: Plot) -> Graph | None:
        unit = self.exercise.variables[plot.variable].unit
        traces = self.exercise.trace(plot, 151)  # enough for a few oscillations
        curves = [(self.prose(label), points) for label, points in traces if points]
        return Graph(plot.variable, unit.text if unit else "", plot.unit.text, curves) if curves else None

    def tolerance(self, step: Step) -> str:
        if not step.value_points:
            return ""
        own, usual, variable = step.policy, self.policy or Policy(), self.exercise.variables[step.name]
        if own.absolute_tolerance is not None:
            size = own.absolute_tolerance / (variable.unit.factor if variable.unit else 1)
            return f"± {show_quantity(size, variable.unit, self.language)}"
        if variable.absolute_temperature:
            kelvins = own.temperature_tolerance
            return f"± {show_number(kelvins, self.language)} K" * (kelvins != usual.temperature_tolerance)
        return f"± {show_number(100 * own.tolerance, self.language)} %" * (own.tolerance != usual.tolerance)

    def remarks(self, step: Step) -> Iterator[Remark]:
        language = self.language
        others = [Chain((formula,)) for formula in step.accepted]
        others += [chain_of(form) for forms in step.equations for form in forms[1:]]
        for other in others:
            yield Remark(words.ACCEPTED.say(language), maths=other)
        for mistake in step.mistakes:
            maths = self.mistaken(step, mistake)
            yield Remark(words.MISTAKE.say(language), self.prose(mistake.say), maths, mistake.points)
        # What the source got wrong in a figure says nothing about a variant that has other numbers.
        if step.erratum and (self.exercise.is_original or step.kind != "quantity"):
            say = self.prose(step.erratum.say)
            variable = self.exercise.variables.get(step.name)
            if variable and variable.printed:
                figure = variable.printed.replace(".", ",") if language == "fr" else variable.printed
                figure += f"\u00a0{variable.unit.text}" if variable.unit and variable.unit.text else ""
                say += (" " + words.SOURCE_PRINTS.say(language).format(figure),)
            if step.erratum.accept and self.exercise.is_original:
                say += (" " + words.SOURCE_PASSES.say(language),)
            yield Remark(words.ERRATUM.say(language), say)

    def mistaken(self, step: Step, mistake: Mistake) -> Chain | None:
        if mistake.formula is None:
            return chain_of(mistake.equation) if mistake.equation else None
        members: list[Member] = [mistake.formula if names_in(mistake.formula) else Symbol(step.name)]
        value = self.exercise.values.of(mistake.formula)
        amount = None if value is None else amount_of(self.exercise, step.name, value)
        return Chain((*members, amount) if amount else (mistake.formula,))
