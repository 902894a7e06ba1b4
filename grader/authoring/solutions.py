"""Putting the solver's results back into their equations, numerically and without sympy."""

from collections.abc import Iterator, Mapping, Sequence

from grader.authoring.findings import Case, Finding
from grader.exam.paper import Exercise
from grader.exam.solved import Derivation, Step
from grader.exam.source import Where
from grader.exam.values import Values, ancestors, expand, moving_with, written_along
from grader.judge.derivatives import differentiate, within_limits
from grader.judge.numeric import Point, Undefined, evaluate, size_of
from grader.notation.display import show_relation
from grader.notation.tree import At, Call, Derivative, Node, Relation, Symbol, rebuild, substitute, walk

_AGREEMENT = 1e-6  # of the size of an equation's terms


def audit_solutions(case: Case) -> Iterator[Finding]:
    exercise = case.exercise
    for index, derivation in enumerate(exercise.problem.derivations):
        yield from _derivation(case, ("physics", index), derivation)
    solved = {equation for derivation in exercise.problem.derivations for equation in derivation.equations}
    for step in exercise.problem.steps:
        if step.origin and not any(isinstance(n, Call) and n.function == "limit" for n in walk(step.origin)):
            claim = Relation(Symbol(step.name), "=", step.origin)
            yield from _verified(case, step.name, ("formula",), claim, exercise.formulas, exercise.points)
        if step.general:
            yield from _general(case, step)
        for index, forms in enumerate(step.equations):
            if forms[0] not in solved and _is_contradicted(exercise, forms):
                message = (
                    f"{_shown(exercise, forms[0])} is not true of the problem's own results. Mend it, "
                    'or if it holds at one point only, add that form under "accept".'
                )
                where = ("equations", index) if len(step.equations) > 1 else ("equation",)
                yield case.warning("equation-untrue", step.name, where, message)


def _derivation(case: Case, where: Where, derivation: Derivation) -> Iterator[Finding]:
    exercise = case.exercise
    for key, relations in (("equations", derivation.equations), ("conditions", derivation.conditions)):
        for index, relation in enumerate(relations):
            yield from _verified(case, "", (*where, key, index), relation, exercise.formulas, exercise.points)
    for name in derivation.find:
        if derivation.bounded_at and _blows_up(exercise, name, derivation.bounded_at):
            message = f'the solution for {name} is not bounded there. Give {name} a "formula" instead.'
            yield case.error("solution", "", (*where, "bounded_at"), message)


def _general(case: Case, step: Step) -> Iterator[Finding]:
    """It must hold whatever its constants are."""
    exercise = case.exercise
    formulas = {name: tree for name, tree in exercise.formulas.items() if name not in step.constants}
    formulas[step.general] = formulas[step.name]
    constants = {name: 1.7 + index for index, name in enumerate(step.constants)}
    points = [
        Values(formulas, {name: value for name, value in point.items() if name not in formulas} | constants)
        for point in exercise.points
    ]
    for derivation in exercise.problem.derivations:
        if derivation.find == (step.general,):
            yield from _verified(case, step.name, ("general",), derivation.equations[0], formulas, points)


def _verified(
    case: Case,
    name: str,
    where: Where,
    claim: Relation,
    formulas: Mapping[str, Node],
    points: Sequence[Point],
) -> Iterator[Finding]:
    outcomes = _outcomes(claim, formulas, points)
    shown = _shown(case.exercise, claim)
    if not outcomes:
        message = f"the solution could not be tried in {shown}. Check it by hand."
        yield case.warning("solution-unverified", name, where, message)
    elif not all(outcomes):
        message = f'the solution does not satisfy {shown}. Check the physics, or give the "formula" yourself.'
        yield case.error("solution", name, where, message)


def _is_contradicted(exercise: Exercise, forms: Sequence[Relation]) -> bool:
    """An equation in symbols that have no value, or in an unsolved function, cannot be."""
    variables = {variable for arguments in exercise.problem.functions.values() for variable in arguments}
    valued = exercise.formulas.keys() | exercise.givens.keys() | variables
    if any(ancestors(exercise.formulas, form.left, form.right) - valued for form in forms):
        return False
    # The givens themselves have the last word: the equation may rest on two of them being equal.
    originals = [
        Values(exercise.formulas, {n: point[n] for n in variables} | exercise.givens)
        for point in exercise.points[:2]
    ]
    return not any(all(_outcomes(form, exercise.formulas, originals)) for form in forms)


def _outcomes(claim: Relation, formulas: Mapping[str, Node], points: Sequence[Point]) -> list[bool]:
    """Whether it holds, at each point where it has a value."""
    try:
        left, right = (_worked_out(side, formulas) for side in (claim.left, claim.right))
        # At a boundary every term may vanish, so their size is taken inside the domain too.
        inside = [_worked_out(_anywhere(side), formulas) for side in (claim.left, claim.right)]
    except Undefined:
        return []
    outcomes = []
    for point in points:
        try:
            gap = abs(evaluate(left, point) - evaluate(right, point))
        except Undefined:
            continue
        outcomes.append(gap <= _AGREEMENT * max(_size(tree, point) for tree in (left, right, *inside)))
    return outcomes


def _size(tree: Node, point: Point) -> float:
    try:
        return size_of(tree, point)
    except ArithmeticError:
        return 0.0


def _anywhere(tree: Node) -> Node:
    return _anywhere(tree.operand) if isinstance(tree, At) else rebuild(tree, _anywhere)


def _worked_out(tree: Node, formulas: Mapping[str, Node]) -> Node:
    """With no derivative and no value at a point left in it."""
    if not isinstance(tree, Derivative | At):
        return written_along(rebuild(tree, lambda child: _worked_out(child, formulas)), formulas)
    operand = expand(_worked_out(tree.operand, formulas), moving_with(formulas, tree.variable))
    if isinstance(tree, At):
        return substitute(operand, {tree.variable: _worked_out(tree.point, formulas)})
    for _ in range(tree.order):
        operand = within_limits(differentiate(operand, tree.variable, {}))
    return operand


def _blows_up(exercise: Exercise, name: str, place: Node) -> bool:
    variable = exercise.problem.functions[name][0]
    point = exercise.points[0]
    if (at := point.of(place)) is None:
        return False
    fixed = {given: point[given] for given in exercise.givens}
    far, near, nearer = (
        Values(exercise.formulas, fixed | {variable: at + share * point[variable]}).known(name)
        for share in (1.0, 1e-4, 1e-6)
    )
    if far is None or near is None or nearer is None:
        return False
    return abs(nearer - near) > 0.05 * abs(near - far) + _AGREEMENT * abs(far)


def _shown(exercise: Exercise, relation: Relation) -> str:
    return show_relation(relation, exercise.labels, "en")[:160]
