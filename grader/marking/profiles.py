"""What a later step should be, given the student's own wrong profile, gradient or general solution."""

from collections.abc import Mapping

from grader.judge.derivatives import differentiate
from grader.judge.formulas import same_formula
from grader.judge.numeric import Undefined
from grader.judge.outcome import Outcome
from grader.judge.values import Measured, close
from grader.marking.formulas import Judged
from grader.marking.guide import Guide, guides_of
from grader.marking.parts import Part, lost_parts
from grader.marking.reasons import because
from grader.marking.scales import on_stated_scale
from grader.marking.trail import Trail, carried_part
from grader.marking.values import after_unit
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
    guide: Guide, value: Measured | None, judged: list[Judged], parts: list[Part], trail: Trail
) -> None:
    """Give back what was lost only because the student went on from a wrong profile."""
    own = _worked_out(guide, {expression: tree for expression, (_, tree) in trail.profiles.items()}, trail)
    if own is None:
        return
    origins = [name for name, _ in trail.profiles.values()]
    for index, kind, worth in lost_parts(guide.step, parts):
        if kind == "formula":
            outcome = _formula_follows(guide, own, judged, trail)
        else:
            outcome = _value_follows(guide, own, value, trail)
            if outcome != "equal" and _follows_in_celsius(guide, value, trail):
                outcome = "equal"
        if outcome == "equal":
            part = carried_part(guide.exercise, worth, guide.step.policy.carried_credit, origins)
            parts[index] = after_unit(guide, value, part) if value and kind == "value" else part
        elif outcome == "unclear":
            reason = because("carried.unknown", steps=guide.exercise.named_in_both(origins))
            parts[index] = Part(pending=worth, reason=reason)


def _formula_follows(guide: Guide, own: Node, judged: list[Judged], trail: Trail) -> Outcome:
    wrong = [each for each in judged if each.status == "wrong"]
    if not wrong:
        return "different"
    points = guide.points_with(trail.formulas)
    outcomes = [same_formula(own, tree, points) for tree in (wrong[-1].tree, *wrong[-1].others)]
    return "equal" if "equal" in outcomes else outcomes[0]


def _value_follows(guide: Guide, own: Node, value: Measured | None, trail: Trail) -> Outcome:
    if value is None or not value.fits:
        return "different"
    if (expected := trail.readings()[0].of(own)) is None:
        return "unclear"
    return "equal" if close(expected, value, guide.target) else "different"


def _follows_in_celsius(guide: Guide, value: Measured | None, trail: Trail) -> bool:
    profiles = {
        asked: on_stated_scale(guide.exercise, tree, asked.name if isinstance(asked, Symbol) else "")
        for asked, (_, tree) in trail.profiles.items()
    }
    own = _worked_out(guide, profiles, trail)
    return own is not None and _value_follows(guide, own, value, trail) == "equal"


def _worked_out(guide: Guide, profiles: Mapping[Node, Node], trail: Trail) -> Node | None:
    """Where the last constant of integration is left blank, it is found from the student's solution."""
    own = _own_formula(guide, profiles)
    for derivation in guide.exercise.problem.derivations:
        for name in trail.blank.intersection(derivation.constants[-1:]):
            if own is not None and (constant := _own_formula(guides_of(guide.exercise)[name], profiles)):
                own = substitute(own, {name: constant})
    return own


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
