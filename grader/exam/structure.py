"""What depends on what in a problem: cycles, the order of steps, and units that follow from formulas."""

import graphlib

from msgspec.structs import replace as changed

from grader.common.points import show_points
from grader.exam.drafting import Draft
from grader.exam.fields import Field
from grader.exam.limits import check_depth
from grader.exam.solved import Problem, Step, Variable
from grader.exam.solver.order import dependencies
from grader.exam.values import Values, ancestors
from grader.judge.dimensions import Inconsistent, dimension_of
from grader.notation.reading import DIMENSIONLESS, Unit
from grader.notation.tree import Node, Symbol, names_in, sides_of
from grader.notation.units import si_unit


def check_draft(draft: Draft) -> None:
    """Every quantity has one definition, and none is defined from itself."""
    problem, fields = draft.problem, draft.fields
    found = [name for derivation in problem.derivations for name in (*derivation.find, *derivation.constants)]
    general = {step.name: step.general for step in problem.steps if step.general}
    for name, variable in problem.variables.items():
        if found.count(name) > 1:
            raise fields[name].error("is found by two blocks of physics.", "Keep one.")
        if variable.role in ("step", "unmarked") and not (
            variable.formula or name in found or name in general
        ):
            remedy = 'Give it a "formula", or name it under "find" in the physics.'
            raise fields[name].error("has no formula.", remedy)
    for name, function in general.items():
        if not any(
            derivation.find == (function,) and derivation.constants for derivation in problem.derivations
        ):
            remedy = f'Give the physics that finds {function} a list of "constants".'
            raise fields[name].error(f"asks for the general solution for {function}.", remedy)
    try:
        graphlib.TopologicalSorter(dependencies(problem)).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        remedy = "Write one of them from the givens, or solve them together in the physics."
        raise fields[cycle[0]].error(f"depends on itself: {' → '.join(cycle)}.", remedy) from None
    check_depth(problem, fields)


def finish(problem: Problem, fields: dict[str, Field]) -> Problem:
    """Check a solved problem, and fill in the units and unknowns that follow from its formulas."""
    check_depth(problem, fields)
    formulas = problem.formulas
    variables = dict(problem.variables)
    for name in graphlib.TopologicalSorter(
        {n: names_in(tree) for n, tree in formulas.items()}
    ).static_order():
        if name in formulas and variables[name].unit is None:
            variables[name] = changed(variables[name], unit=_unit_of(formulas[name], variables))
    values = Values(formulas, problem.givens)
    steps = []
    for index, step in enumerate(problem.steps):
        later = {each.name for each in problem.steps[index:]}
        if step.kind == "quantity":
            _check_order(step, formulas, later, fields[step.name])
            _check_value(step, problem.variables[step.name], variables, values, fields[step.name])
        asked_for = names_in(*sides_of(forms[0] for forms in step.equations)) & later
        steps.append(changed(step, unknowns=tuple(sorted(asked_for.union(step.unknowns)))))
    return changed(problem, variables=variables, steps=tuple(steps))


def _unit_of(formula: Node, variables: dict[str, Variable]) -> Unit | None:
    dimensions = {name: each.unit.dimension if each.unit else None for name, each in variables.items()}
    try:
        dimension = dimension_of(formula, dimensions)
    except Inconsistent:
        return None  # grader check reports it
    return None if dimension is None else si_unit(dimension)


def _check_order(step: Step, formulas: dict[str, Node], later: set[str], field: Field) -> None:
    used = ancestors(formulas, formulas[step.name], *step.accepted) if not step.general else set()
    for name in sorted(used & later):
        cause = "uses itself." if name == step.name else f"uses {name}, which is a later step."
        raise field.error(cause, "A step may use givens, unmarked quantities and earlier steps.")


def _check_value(
    step: Step, written: Variable, variables: dict[str, Variable], values: Values, field: Field
) -> None:
    if not step.value_points:
        return
    free = sorted(n for n in ancestors(values.formulas, Symbol(step.name)) if variables[n].role == "symbol")
    if free:
        remedy = f'For a formula alone, write "points: {{formula: {show_points(step.points)}}}".'
        remedy += ' Only what is declared under "functions" can be taken at a point.'
        raise field.error(f"has value points, but it depends on {free[0]}, which has no value.", remedy)
    value = values.known(step.name)
    if value is None:
        remedy = "Look for a division by zero, or a root or logarithm of a negative number."
        if step.origin:
            remedy += ' If it is in the solved physics, give the function a "formula" yourself.'
        raise field.error("has value points, but its formula gives no number.", remedy)
    unit = variables[step.name].unit
    if written.unit is None and unit and unit.dimension != DIMENSIONLESS:
        raise field.error(
            f"has no unit, but its formula gives {unit.text}.",
            f'Add "unit: {unit.text}", or give each given its unit.',
        )
    margin = step.policy.absolute_tolerance
    if margin and value and margin > abs(value) / 2:
        raise field.at("tolerance").error(
            "has a tolerance wider than half its value.", f'For a percentage, write "{margin:g} %".'
        )
