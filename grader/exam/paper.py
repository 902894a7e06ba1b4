"""A solved exam with its numbers: one paper for each variant."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

import msgspec

from grader.common.cache import digest
from grader.common.codec import decode, encode
from grader.common.errors import GraderError
from grader.common.language import Language, Text
from grader.exam.sampling import sample_points
from grader.exam.solved import SOLVED_FORMAT, Draw, Plot, Problem, SolvedExam, Step, Variable, problem_of
from grader.exam.values import Values, ancestors
from grader.judge.numeric import Undefined, evaluate
from grader.notation.display import show, show_quantity
from grader.notation.scope import Scope
from grader.notation.tree import Node

PLACEHOLDER = re.compile(r"\{(\w+)\}")


class Exercise:
    """One problem as one variant sets it."""

    def __init__(self, problem: Problem, draw: Draw) -> None:
        self.problem = problem
        self.steps = {step.name: step for step in problem.steps}
        self.variables = problem.variables
        self.words = problem.words | draw.words
        self.givens = problem.givens | draw.givens
        self.formulas = problem.formulas
        self.labels = {name: variable.label for name, variable in self.variables.items()}  # in English
        self.values = Values(self.formulas, self.givens)
        self._scopes: dict[str | None, Scope] = {}

    @cached_property
    def points(self) -> list[Values]:
        """Where formulas are compared."""
        return sample_points(self.problem, self.values, self.givens)

    @cached_property
    def carrying_formulas(self) -> dict[str, Node]:
        """Those that an error goes through: not those of values that the statement gives."""
        return {name: tree for name, tree in self.formulas.items() if not self.variables[name].stated}

    @cached_property
    def stated_values(self) -> dict[str, float]:
        """Those that no earlier error can change."""
        formulas = self.carrying_formulas
        fixed = [
            n
            for n in self.formulas
            if n not in formulas or self.steps.keys().isdisjoint(ancestors(formulas, formulas[n]))
        ]
        return self.givens | {name: value for name in fixed if (value := self.value(name)) is not None}

    @cached_property
    def _labels(self) -> dict[str, dict[str, str]]:
        named = [step for step in self.problem.steps if step.label]
        english = {step.name: step.label.en or step.name for step in named}
        french = {step.name: step.label.say("fr") for step in named}
        return {
            "en": english | self.labels,
            "fr": french | {name: variable.label_in("fr") for name, variable in self.variables.items()},
        }

    def labels_in(self, language: Language) -> dict[str, str]:
        """Of the variables, and of the other steps that have one."""
        return self._labels[language]

    @cached_property
    def is_original(self) -> bool:
        """Whether the source's printed figures are about this variant."""
        return not self.problem.case and self.givens == self.problem.givens

    def scope(self, step: Step | None = None) -> Scope:
        """The symbols that an answer may use; with a step, its own spellings too."""
        key = step.name if step and step.local else None
        if key not in self._scopes:
            self._scopes[key] = scope_of(self.variables, step.local if step else {})
        return self._scopes[key]

    def value(self, name: str) -> float | None:
        """In SI; None for what has no single value, such as a profile or a prose step."""
        return self.values.known(name)

    def show_value(self, name: str, language: Language, value: float | None = None, digits: int = 4) -> str:
        """The reference, or another SI value, in the quantity's own unit."""
        value = self.value(name) if value is None else value
        if value is None:
            return ""
        variable = self.variables[name]
        return show_quantity(variable.from_si(value), variable.unit, language, digits)

    def show_formula(self, formula: Node, language: Language) -> str:
        return show(formula, self.labels_in(language), language)

    def named(self, names: Iterable[str], language: Language = "en") -> str:
        return ", ".join(self.labels_in(language).get(name, name) for name in names)

    def named_in_both(self, names: Sequence[str]) -> Text:
        """For a message whose language is not chosen yet."""
        return Text(self.named(names, "en"), self.named(names, "fr"))

    def fill(self, text: Text | str, language: Language) -> str:
        """A statement, question or drawing with this variant's values and words put in."""

        def replace(match: re.Match[str]) -> str:
            name = match[1]
            if name in self.words:
                return self.words[name].say(language)
            return self.show_value(name, language, digits=9 if name in self.givens else 4) or match[0]

        return PLACEHOLDER.sub(replace, text if isinstance(text, str) else text.say(language))

    def trace(self, plot: Plot, count: int = 61) -> list[tuple[Text, list[tuple[float, float]]]]:
        """Each curve's label and points, in the units of the variable and of the plot."""
        low, high = evaluate(plot.low, self.values), evaluate(plot.high, self.values)
        axis = self.variables[plot.variable]
        traces = []
        for curve in plot.curves:
            samples = [(low + (high - low) * i / (count - 1), curve.formula) for i in range(count)]
            if curve.start:
                samples.insert(0, (low, curve.start))
            if curve.end:
                samples.append((high, curve.end))
            points = []
            for x, formula in samples:
                try:
                    y = evaluate(formula, Values(self.formulas, self.givens | {plot.variable: x}))
                except Undefined:
                    continue
                points.append((axis.from_si(x), (y - plot.unit.offset) / plot.unit.factor))
            noise = 1e-12 * max((abs(y) for _, y in points), default=0)
            traces.append((curve.label, [(x, y if abs(y) > noise else 0.0) for x, y in points]))
        return traces


def scope_of(variables: dict[str, Variable], local: dict[str, Node]) -> Scope:
    spellings = {alias: name for name, v in variables.items() for alias in (v.label, *v.aliases)}
    spellings |= {name: name for name in (*variables, *local)}
    functions = {name: v.arguments for name, v in variables.items() if v.arguments and name not in local}
    return Scope(spellings, functions)


class Paper:
    """One variant of an exam."""

    def __init__(self, solved: SolvedExam, variant: int) -> None:
        self.variant = variant
        self.exercises: dict[str, Exercise] = {}
        for name, cases in solved.problems.items():
            draw = solved.variants[variant].get(name, Draw())
            self.exercises[name] = Exercise(cases[draw.case], draw)
        self.steps = {step.id: step for each in self.exercises.values() for step in each.problem.steps}

    def exercise_of(self, step_id: str) -> Exercise:
        return self.exercises[problem_of(step_id)]


class Exam:
    """What marking, printing and gradebooks work from."""

    def __init__(self, solved: SolvedExam, origin: str = "") -> None:
        self.solved = solved
        self.origin = origin  # the shipped name or the absolute path that it was loaded from
        self._papers: dict[int, Paper] = {}

    @property
    def variant_count(self) -> int:
        return len(self.solved.variants)

    @property
    def steps(self) -> dict[str, Step]:
        """By full id, in order. Ids and points are the same in every variant."""
        return self.paper().steps

    def paper(self, variant: int = 0) -> Paper:
        if variant not in self._papers:
            if not 0 <= variant < self.variant_count:
                held = "only variant 0" if self.variant_count == 1 else f"0 to {self.variant_count - 1}"
                raise GraderError(f"there is no variant {variant}.", f"{self.solved.id} has {held}.")
            self._papers[variant] = Paper(self.solved, variant)
        return self._papers[variant]

    def to_json(self) -> bytes:
        return encode(self.solved)

    @cached_property
    def fingerprint(self) -> str:
        """The same for the same exam, wherever its files are."""
        return digest(self.to_json())

    @classmethod
    def from_json(cls, content: bytes | str, origin: str = "") -> Exam:
        try:
            if decode(content, _Versioned).format > SOLVED_FORMAT:
                raise GraderError("this exam was stored by a newer grader.", "Upgrade grader to open it.")
            solved = decode(content, SolvedExam)
            draws = (each for variant in solved.variants for each in variant.items())
            if not solved.variants or any(draw.case not in solved.problems.get(id, ()) for id, draw in draws):
                raise msgspec.DecodeError("its variants do not fit its problems")
            return cls(solved, origin)
        except (msgspec.DecodeError, RecursionError) as error:
            raise GraderError(f"the stored exam is damaged ({error}).", "Restore a backup.") from error


class _Versioned(msgspec.Struct):
    format: int
