"""Seeded points around the givens, within the problem's regime, at which formulas are compared."""

import itertools
import random
from collections.abc import Iterable

from grader.exam.solved import Problem, Variable
from grader.exam.values import Values
from grader.judge.numeric import Undefined, holds
from grader.notation.tree import Call, Number, Relation, Symbol, number, walk

POINT_COUNT = 8
WIDEST_SPREAD = 0.25
# Each miss narrows the spread, so the givens end up next to their own values, where the regime holds.
NARROWING = 0.8
TRIES = 60


def satisfied(relations: Iterable[Relation], values: Values) -> bool:
    try:
        return all(holds(relation, values) for relation in relations)
    except Undefined:
        return False


def sample_points(problem: Problem, nominal: Values, givens: dict[str, float]) -> list[Values]:
    regime = [relation for relation in _regime(problem) if satisfied([relation], nominal)]
    free = [v for v in problem.variables.values() if v.role in ("symbol", "function") and v.formula is None]
    sizes = {variable.name: _typical_sizes(variable, problem, nominal) for variable in free}
    varied = [name for name in givens if not problem.variables[name].constant]
    dice = random.Random(0)
    points = []
    spread = WIDEST_SPREAD
    for index in range(POINT_COUNT):
        for _ in range(TRIES):
            fixed = givens | {name: givens[name] * (1 + dice.uniform(-spread, spread)) for name in varied}
            fixed |= {name: each[index % len(each)] * dice.uniform(0.3, 0.95) for name, each in sizes.items()}
            point = Values(nominal.formulas, fixed)
            if satisfied(regime, point):
                break
            spread = max(spread * NARROWING, 1e-5)
        points.append(point)
    return points


def _regime(problem: Problem) -> Iterable[Relation]:
    """Inequalities that a point should keep, if the givens themselves meet them."""
    stated = [relation for condition in problem.conditions for relation in condition.relations]
    stated += [relation for step in problem.steps for option in step.options for relation in option.when]
    yield from (relation for relation in stated if relation.sign != "=")
    for step in problem.steps:
        if step.kind == "quantity":
            yield Relation(Symbol(step.name), ">", Number(0))
            yield Relation(Symbol(step.name), "<", Number(0))
        if step.plausible:
            yield Relation(Symbol(step.name), ">=", number(step.plausible[0]))
            yield Relation(Symbol(step.name), "<=", number(step.plausible[1]))
    # The same stream stays the smaller one, so that UA/Cc passes for UA/Cmin.
    for variable in problem.variables.values():
        for node in walk(variable.formula) if variable.formula else ():
            if isinstance(node, Call) and node.function in ("min", "max"):
                yield from (Relation(a, "<", b) for a, b in itertools.permutations(node.arguments, 2))


def _typical_sizes(variable: Variable, problem: Problem, nominal: Values) -> list[float]:
    """The author's, or else those of the problem's quantities of the same dimension."""
    if variable.typical and (size := nominal.of(variable.typical)):
        return [size]
    alike = [
        other.name
        for other in problem.variables.values()
        if other.role in ("given", "step")
        and other.unit
        and variable.unit
        and other.unit.dimension == variable.unit.dimension
    ]
    return sorted({abs(size) for size in map(nominal.known, alike) if size}, reverse=True) or [2.0]
