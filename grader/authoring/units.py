"""Auditing dimensions, and temperatures that are really differences."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence

from grader.authoring.findings import Case, Finding
from grader.exam.solved import Step, Variable
from grader.exam.source import Where
from grader.exam.values import Values, ancestors
from grader.judge.dimensions import Inconsistent, dimension_of, same_dimension
from grader.notation.display import show_relation
from grader.notation.reading import DIMENSIONLESS, Dimension, Unit
from grader.notation.tree import (
    Call,
    Negation,
    Node,
    Number,
    Product,
    Quotient,
    Relation,
    Sum,
    Symbol,
    children,
    names_in,
    rebuild,
)
from grader.notation.units import si_unit

_NAMED_AS_A_DIFFERENCE = re.compile(r"(Δ|[Dd]elta|[dD])_?(T|θ|theta)")
_NUMBER_WITH_A_UNIT = "A number that has a unit belongs under the givens."
_SHIFT = 10.0  # kelvins
_CRYOGENIC = 150.0  # kelvins: a rise of 40 K, taken for a temperature, reads −233 °C


def audit_units(case: Case) -> Iterator[Finding]:
    audit, problem = _Dimensions(case), case.exercise.problem
    found = {name for derivation in problem.derivations for name in (*derivation.find, *derivation.constants)}
    physics = [
        finding
        for index, derivation in enumerate(problem.derivations)
        for key, relations in (("equations", derivation.equations), ("conditions", derivation.conditions))
        for place, relation in enumerate(relations)
        if not any(relation == forms[0] for step in problem.steps for forms in step.equations)
        for finding in audit.relation("", ("physics", index, key, place), relation)
    ]
    steps = [finding for step in problem.steps for finding in _step(audit, step)]
    yield from physics + steps
    for name, variable in problem.variables.items():
        # What is solved from a faulty equation would only repeat that finding.
        if variable.formula and not (name in found and (physics or steps)):
            step = case.exercise.steps.get(name)
            written = step.origin if step and step.origin else variable.formula
            yield from audit.formula(name, ("formula",), written, variable.unit)
        if variable.typical:
            yield from audit.formula(name, ("typical",), variable.typical, variable.unit)
        yield from _temperature(case, variable)
    for index, condition in enumerate(problem.conditions):
        for relation in condition.relations:
            yield from audit.bound("", ("conditions", index), relation)


def _step(audit: "_Dimensions", step: Step) -> Iterator[Finding]:
    name, variables = step.name, audit.case.exercise.variables
    for index, formula in enumerate(step.accepted):
        yield from audit.formula(name, ("accept", index), formula, variables[name].unit)
    for index, (equation, *others) in enumerate(step.equations):
        where: Where = ("equations", index) if len(step.equations) > 1 else ()
        yield from audit.relation(name, (*where, "equation"), equation)
        for place, other in enumerate(others):
            yield from audit.relation(name, (*where, "accept", place), other)
    for option in step.options:
        for relation in option.when:
            yield from audit.bound(name, ("choice", option.id, "when"), relation)
    yield from audit.alike(name, ("order",), "the ranking", [Symbol(each) for each in step.order])
    if plot := step.plot:
        ends = [end for end in (plot.low, plot.high) if names_in(end)]  # a bare number is in SI
        yield from audit.alike(name, ("plot", "over"), "the plot's range", [Symbol(plot.variable), *ends])
        for index, curve in enumerate(plot.curves if plot.unit.text else ()):
            yield from audit.formula(name, ("plot", "curves", index), curve.formula, plot.unit)


def _named(dimension: Dimension) -> str:
    return si_unit(dimension).text or "a pure number"


def _logs_joined(tree: Node) -> Node:
    """ln a − ln b has the dimension of ln(a/b)."""
    tree = rebuild(tree, _logs_joined)
    if not isinstance(tree, Sum):
        return tree
    others: list[Node] = []
    factors: list[Node] = []
    for term in tree.terms:
        match term:
            case Call("ln" | "log10", (operand,)):
                factors.append(operand)
            case Negation(Call("ln" | "log10", (operand,))):
                factors.append(Quotient(Number(1), operand))
            case _:
                others.append(term)
    return Sum((*others, Call("ln", (Product(tuple(factors)),)))) if len(factors) > 1 else tree


class _Dimensions:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.known = {n: v.unit.dimension if v.unit else None for n, v in case.exercise.variables.items()}
        # In A ln r + b, the other constant absorbs the unit of r.
        problem = case.exercise.problem
        self.solved = {name for each in problem.derivations for name in (*each.find, *each.constants)}
        self.solved |= {step.name for step in problem.steps if step.general}

    def of(self, name: str, tree: Node) -> Dimension | None:
        return dimension_of(_logs_joined(tree), self.known, lenient_logs=name in self.solved)

    def formula(self, name: str, where: Where, tree: Node, unit: Unit | None) -> Iterator[Finding]:
        try:
            dimension = self.of(name, tree)
        except Inconsistent as clash:
            if name not in self.solved:  # its equations answer for it, in whatever form sympy left it
                yield self._clash(name, where, clash)
            return
        if unit and dimension and not same_dimension(dimension, unit.dimension):
            shown = self.case.exercise.show_formula(tree, "en")
            message = (
                f"{shown[:120]} gives {_named(dimension)}, but the unit is {unit.text or '1'}. "
                "Mend one or the other. A coefficient that has a unit belongs under the givens."
            )
            yield self.case.error("dimension", name, where, message)

    def relation(self, name: str, where: Where, relation: Relation) -> Iterator[Finding]:
        shown = show_relation(relation, self.case.exercise.labels, "en")
        yield from self.alike(name, where, shown[:120], [relation.left, relation.right])

    def bound(self, name: str, where: Where, relation: Relation) -> Iterator[Finding]:
        """In `450 < T` the bare number is in SI, so only the other side is looked at."""
        sides = [side for side in (relation.left, relation.right) if names_in(side)]
        shown = show_relation(relation, self.case.exercise.labels, "en")
        yield from self.alike(name, where, shown[:120], sides)
        for side, other in itertools.permutations((relation.left, relation.right)):
            if not isinstance(side, Symbol) or names_in(other):
                continue
            variable, bound = self.case.exercise.variables[side.name], Values({}, {}).of(other)
            if (
                bound is not None
                and variable.unit
                and variable.unit.dimension != DIMENSIONLESS
                and variable.from_si(bound) != bound
            ):
                meant = self.case.exercise.show_value(side.name, "en", bound)
                message = f"in {shown} the number is in SI, so it is {meant}. Make it a given, with its unit."
                yield self.case.warning("bare-bound", name, where, message)

    def alike(self, name: str, where: Where, what: str, trees: Sequence[Node]) -> Iterator[Finding]:
        try:
            known = [each for tree in trees if (each := self.of(name, tree))]
        except Inconsistent as clash:
            yield self._clash(name, where, clash)
            return
        if odd := next((each for each in known if not same_dimension(known[0], each)), None):
            message = f"{what} has {_named(known[0])} on one side and {_named(odd)} on the other."
            bare = any(not names_in(tree) for tree in trees)
            remedy = _NUMBER_WITH_A_UNIT if bare else "Look for a missing factor."
            yield self.case.error("dimension", name, where, f"{message} {remedy}")

    def _clash(self, name: str, where: Where, clash: Inconsistent) -> Finding:
        shown = self.case.exercise.show_formula(clash.node, "en")[:120]
        if clash.first == DIMENSIONLESS:
            message = f"{shown} has {_named(clash.second)} where a pure number is needed."
        else:
            message = f"{shown} mixes {_named(clash.first)} with {_named(clash.second)}."
        numbers = [abs(Values({}, {}).of(each) or 0) for each in children(clash.node) if not names_in(each)]
        if any(math.floor(number) == 273 for number in numbers):
            remedy = "Remove the 273: a temperature enters a formula in kelvins already."
        elif numbers and clash.first != DIMENSIONLESS:
            remedy = _NUMBER_WITH_A_UNIT
        else:
            remedy = "Check the formula and its givens' units."
        return self.case.error("dimension", name, where, f"{message} {remedy}")


def _temperature(case: Case, variable: Variable) -> Iterator[Finding]:
    """A difference taken for an absolute temperature is converted with 273.15 too many."""
    exercise, name = case.exercise, variable.name
    value, in_degrees = exercise.value(name), bool(variable.unit and variable.unit.offset)
    if not variable.absolute_temperature or value is None or not (in_degrees or name in exercise.steps):
        return
    remedy = 'Add "difference: true".'
    if variable.role == "given":
        if _NAMED_AS_A_DIFFERENCE.match(name):
            message = f"is named like a difference, but is taken as {value:.6g} K. {remedy}"
            yield case.error("temperature-difference", name, (), message)
        return
    used = ancestors(exercise.formulas, Symbol(name)) & exercise.givens.keys()
    shifted = {n: exercise.givens[n] + _SHIFT for n in used if exercise.variables[n].absolute_temperature}
    moved = Values(exercise.formulas, exercise.givens | shifted).known(name)
    if shifted and moved is not None and math.isclose(value, moved, abs_tol=1e-9):
        message = f"is a difference of {value:.4g} K, but is marked as an absolute temperature. {remedy}"
        yield case.error("temperature-difference", name, ("unit",), message)
    elif not shifted and (_NAMED_AS_A_DIFFERENCE.match(name) or (in_degrees and value < _CRYOGENIC)):
        message = f"is marked as the temperature {exercise.show_value(name, 'en')}. Is it a rise? {remedy}"
        yield case.warning("temperature-difference", name, ("unit",), message)
