"""What marking needs to know of a step, worked out once for all copies."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache

from grader.common.language import Text
from grader.exam.paper import Exercise
from grader.exam.solved import Step, Variable
from grader.exam.values import Values, ancestors
from grader.judge.effort import Recall
from grader.judge.values import Measured, Target, Tolerance
from grader.marking.echoes import echo_of
from grader.marking.reasons import Amount
from grader.notation.reading import Unit
from grader.notation.scope import MEMO_SIZE, Memo, Scope
from grader.notation.tree import (
    Call,
    Constant,
    Derivative,
    Node,
    Number,
    Power,
    Symbol,
    children,
    names_in,
    sides_of,
    walk,
)

_E = Constant("e")


class InStatedUnits(dict[str, float]):
    """The numbers that a student puts into formulas: °C and kcal/h rather than SI."""

    def __init__(self, exercise: Exercise, in_si: Values) -> None:
        self.variables = exercise.variables
        self.in_si = in_si

    def __missing__(self, name: str) -> float:
        return self.variables[name].from_si(self.in_si[name])


class Guide:
    def __init__(self, exercise: Exercise, step: Step) -> None:
        self.exercise = exercise
        self.step = step
        self.scope = _scope(exercise, step)
        self.echo = echo_of(step.ask) if step.kind == "quantity" else None
        self.functions = exercise.problem.functions
        self.shadowed = step.local.keys() & exercise.variables.keys()  # they mean something else in this step
        # A class writes the same few formulas, so what was found of each is kept.
        self.judged, self.links, self.right_marks = Recall(MEMO_SIZE), Recall(MEMO_SIZE), Memo()

    @cached_property
    def variable(self) -> Variable:
        return self.exercise.variables[self.step.name]

    @cached_property
    def function(self) -> str:
        """The function that the step asks for, as a profile or a general solution."""
        origin = self.step.origin
        name = self.step.general or (origin.name if isinstance(origin, Symbol) else "")
        return name if name in self.functions else ""

    @cached_property
    def reference(self) -> float | None:
        return self.exercise.value(self.step.name)

    @cached_property
    def right_formulas(self) -> tuple[Node, ...]:
        return self.exercise.formulas[self.step.name], *self.step.accepted

    @cached_property
    def right_values(self) -> tuple[float, ...]:
        values = map(self.exercise.values.of, self.right_formulas)
        return tuple(value for value in values if value is not None)

    @cached_property
    def target(self) -> Target:
        policy, variable = self.step.policy, self.variable
        absolute = policy.absolute_tolerance
        if absolute is None and variable.absolute_temperature:
            absolute = policy.temperature_tolerance
        tolerance = Tolerance(policy.tolerance, policy.figures, absolute)
        return Target(variable.unit or Unit(), variable.absolute_temperature, tolerance)

    @cached_property
    def not_yet_known(self) -> frozenset[str]:
        """This step, the later ones, and whatever is computed from them."""
        names = list(self.exercise.steps)
        later = set(names[names.index(self.step.name) :])
        formulas = self.exercise.formulas
        dependent = {
            name
            for name, formula in formulas.items()
            if name not in self.exercise.steps and later & ancestors(formulas, formula)
        }
        return frozenset((later | dependent) - set(self.step.constants))

    @cached_property
    def feeding_steps(self) -> frozenset[str]:
        """The steps whose errors can reach this one."""
        names = ancestors(self.exercise.carrying_formulas, *self.grounds)
        return frozenset(names & self.exercise.steps.keys())

    @cached_property
    def looks_ahead(self) -> bool:
        """A ranking may be asked before the values that it ranks, and is then marked after them."""
        return self.step.kind == "choice" and not self.feeding_steps.isdisjoint(self.not_yet_known)

    @cached_property
    def grounds(self) -> tuple[Node, ...]:
        """What the right answer is made of, or depends on."""
        step = self.step
        if step.kind == "quantity":
            return self.right_formulas
        conditions = (relation for option in step.options for relation in option.when)
        equations = (form for forms in step.equations for form in forms)
        return *map(Symbol, step.order), *sides_of(conditions), *sides_of(equations)

    @cached_property
    def has_decimal_log(self) -> bool:
        nodes = (node for tree in self.grounds for node in walk(tree))
        return any(isinstance(node, Call) and node.function == "log10" for node in nodes)

    @cached_property
    def points(self) -> list[Values]:
        return self.points_with({}) if self.step.unknowns else self.exercise.points

    @cached_property
    def other_points(self) -> list[list[Values]]:
        """With each accepted formula of an earlier step that gives another value, as Pr^(1/3) for Pr^0.33."""
        exercise, point = self.exercise, self.points[0]
        return [
            self.points_with({name: tree})
            for name in sorted(self.feeding_steps)
            for tree in exercise.steps[name].accepted
            if (other := point.of(tree)) and not math.isclose(other, point.known(name) or 0)
        ]

    def points_with(self, formulas: Mapping[str, Node], *, free: bool = True) -> list[Values]:
        """The sample points with some formulas replaced, and the step's unknowns set free."""
        known, unknowns = self.exercise.formulas, self.step.unknowns if free else ()
        points = []
        for index, point in enumerate(self.exercise.points):
            fixed = {name: value for name, value in point.items() if name not in known}
            fixed |= {name: (point.known(name) or 1.0) * (1.07 + 0.03 * index) for name in unknowns}
            points.append(Values({**known, **formulas}, fixed))
        return points

    @cached_property
    def in_stated_units(self) -> InStatedUnits:
        return InStatedUnits(self.exercise, self.exercise.values)

    def has_numbers_put_in(self, written: Iterable[Node], reference: Iterable[Node]) -> bool:
        """Whether `written` holds a number that neither the reference nor its definitions do."""
        formulas, reference = self.exercise.formulas, list(reference)
        definitions = [formulas[name] for name in ancestors(formulas, *reference) if name in formulas]
        written, known = list(written), [*reference, *definitions]
        if literals(written) - literals(known) - {0}:
            return True
        # An exponent counts only where the reference has a symbol there, as for the order of a reaction.
        powers = {self.exercise.value(name) for name in names_in(*_exponents(known))}
        return bool(powers and powers & literals(_exponents(written)))

    def undefined(self, *trees: Node) -> list[str]:
        """A lone e is among them: it is more often ε or a thickness than 2.718."""
        names = names_in(*trees) - self.exercise.variables.keys()
        return sorted(names | {"e"} if any(map(_has_lone_e, trees)) else names)

    def measured(self, value: float) -> Measured:
        """A value in SI, as if it had been written out in full."""
        return Measured(value, self.target.unit, True, True, value)

    def amount(self, value: float) -> Amount:
        return Amount(self.variable.from_si(value), self.variable.unit)

    def shown(self, formula: Node) -> Text:
        return Text(self.exercise.show_formula(formula, "en"), self.exercise.show_formula(formula, "fr"))


def _scope(exercise: Exercise, step: Step) -> Scope:
    """A prime derives by a function's first variable, so the step's own comes first: T′ is dT/dr there."""
    scope = exercise.scope(step)
    variables = derived_by(sides_of(forms[0] for forms in step.equations))
    functions = {
        name: tuple(sorted(arguments, key=lambda each: {each} != variables))
        for name, arguments in scope.functions.items()
    }
    return scope if functions == scope.functions else Scope(scope.spellings, functions)


def _exponents(trees: Iterable[Node]) -> list[Node]:
    return [node.exponent for tree in trees for node in walk(tree) if isinstance(node, Power)]


def _has_lone_e(tree: Node) -> bool:
    parts = [tree.exponent] if isinstance(tree, Power) and tree.base == _E else children(tree)
    return tree == _E or any(map(_has_lone_e, parts))


def derived_by(trees: Iterable[Node]) -> set[str]:
    return {node.variable for tree in trees for node in walk(tree) if isinstance(node, Derivative)}


def literals(trees: Iterable[Node]) -> set[float]:
    """Exponents aside."""
    found = set()
    for tree in trees:
        if isinstance(tree, Number):
            found.add(tree.value)
        found |= literals([tree.base] if isinstance(tree, Power) else children(tree))
    return found


@lru_cache(maxsize=2048)
def guides_of(exercise: Exercise) -> dict[str, Guide]:
    """By short step id, in order."""
    return {name: Guide(exercise, step) for name, step in exercise.steps.items()}
