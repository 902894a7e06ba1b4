"""What a later step should be, given the student's own wrong profile, gradient or general solution."""

from collections.abc import Mapping

from grader.judge.derivatives import differentiate
from grader.judge.formulas import same_formula
from grader.judge.numeric import Undefined
from grader.judge.values import close
from grader.marking.formulas import Judged
from grader.marking.guide import Guide
from grader.marking.parts import Part
from grader.marking.reasons import because
from grader.marking.trail import Trail, carried_part
from grader.marking.work import Work
from grader.notation.tree import (
    At,
    Call,
    Derivative,
    Negation,
    Node,
    Relation,
    Sum,
    Symbol,
    names_in,
    rebuild,
    substitute,
)


def asked_expression(guide: Guide) -> Node | None:
    """The function, or the derivative of one, that this step asks for."""
    if guide.function:
        return Symbol(guide.function)
    origin = guide.step.origin
    return origin if isinstance(origin, Derivative) and isinstance(origin.operand, Symbol) else None


def after_own_profile(
    guide: Guide, work: Work, judged: list[Judged], parts: list[Part], trail: Trail
) -> list[Part]:
    """Give back what was lost only because the student went on from a wrong profile."""
    step = guide.step
    own = _own_formula(guide, {expression: tree for expression, (_, tree) in trail.profiles.items()})
    if own is None:
        return parts
    origins = [name for name, _ in trail.profiles.values()]
    checks = []
    if step.formula_points:
        wrong = [each.tree for each in judged if each.status == "wrong"]
        outcome = same_formula(own, wrong[-1], guide.points_with(trail.formulas)) if wrong else "different"
        checks.append((step.formula_points, outcome))
    if step.value_points:
        value, written = trail.readings()[0].of(own), work.value
        follows = written and written.fits and (value is None or close(value, written, guide.target))
        checks.append(
            (step.value_points, "different" if not follows else "unclear" if value is None else "equal")
        )
    for index, (worth, outcome) in enumerate(checks):
        if parts[index].points or parts[index].pending or outcome == "different":
            continue
        if outcome == "equal":
            parts[index] = carried_part(guide.exercise, worth, step.policy.carried_credit, origins)
        else:
            parts[index] = Part(
                pending=worth, reason=because("carried.unknown", steps=guide.exercise.named(origins))
            )
    return parts


def _own_formula(guide: Guide, own: Mapping[Node, Node]) -> Node | None:
    """The step's formula with the student's expressions in place of the solved function, if it uses them."""
    step = guide.step
    tree = step.origin
    for derivation in guide.exercise.problem.derivations:
        relations = derivation.conditions if step.name in derivation.constants else derivation.equations
        if step.name in (*derivation.find, *derivation.constants) and len(relations) == 1:
            tree = _root(guide, relations[0])
    if tree is None:
        return None
    try:
        replaced = _replaced(tree, own)
    except Undefined:
        return None
    return None if replaced == tree or names_in(replaced) & guide.functions.keys() else replaced


def _root(guide: Guide, relation: Relation) -> Node:
    name = guide.step.name
    residual = Sum((relation.left, Negation(relation.right)))
    return Call("root", (residual, Symbol(name), guide.exercise.formulas[name]))


def _replaced(tree: Node, own: Mapping[Node, Node]) -> Node:
    if tree in own:
        return own[tree]
    inner = rebuild(tree, lambda child: _replaced(child, own))
    if isinstance(inner, At) and inner != tree:
        return substitute(inner.operand, {inner.variable: inner.point})
    if isinstance(inner, Derivative) and inner != tree:
        result = inner.operand
        for _ in range(inner.order):
            result = differentiate(result, inner.variable, {})
        return result
    return inner
