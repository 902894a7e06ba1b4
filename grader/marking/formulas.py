"""The formula points of a quantity step."""

import itertools
import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from grader.exam.solved import Mistake
from grader.exam.values import Values
from grader.judge.effort import recalled
from grader.judge.equations import same_equation
from grader.judge.families import same_family
from grader.judge.formulas import same_formula
from grader.judge.outcome import Outcome
from grader.judge.values import close, counts_turns
from grader.marking.guide import Guide
from grader.marking.parts import Part, unknown_symbols
from grader.marking.readings import strangeness
from grader.marking.reasons import Reason, because
from grader.marking.trail import Trail, carried_part
from grader.marking.work import Work
from grader.notation.scope import spelling_key
from grader.notation.tree import (
    At,
    Node,
    Product,
    Quotient,
    Relation,
    Symbol,
    names_in,
    number,
    substitute,
    walk,
)

Status: TypeAlias = Literal["right", "doubtful", "wrong", "circular"]
_BEST_FIRST: tuple[Status, ...] = ("right", "wrong", "doubtful", "circular")
_UNSETTLED = ("formula.unclear", "formula.with-numbers", "formula.unworked")


class Judged(Struct, frozen=True, gc=False):
    """One written formula against the reference."""

    status: Status
    tree: Node  # the reading taken
    reason: Reason | None = None
    mistake: Mistake | None = None
    others: tuple[Node, ...] = ()  # the other readings of a wrong formula


def judge_formula(guide: Guide, readings: tuple[Node, ...]) -> Judged:
    return guide.judged.of(readings, _best_reading, guide, readings)


def _best_reading(guide: Guide, readings: tuple[Node, ...]) -> Judged:
    results = []
    for tree in readings:
        result = _judge(guide, tree)
        if result.status == "right":
            note = because("formula.read-as", formula=guide.shown(tree)) if len(readings) > 1 else None
            return Judged("right", tree, note)
        results.append(result)
    # A reading that could not be settled outweighs a wrong one. So does an undefined symbol, but only in
    # the likeliest reading: S2 is more likely a name than S².
    unsettled = [each for each in results if each.reason and each.reason.code in _UNSETTLED]
    unsettled += [each for each in results[:1] if each.status == "doubtful"]
    known = [each for each in results if each.mistake]
    wrong = [each for each in results if each.status == "wrong"]
    if len(wrong) > 1 and not (known or unsettled):
        likeliest, *others = sorted(wrong, key=lambda each: strangeness(guide, each.tree))
        return replace(likeliest, others=tuple(each.tree for each in others))
    return min(known or unsettled or results, key=lambda each: _BEST_FIRST.index(each.status))


def _compare(guide: Guide, reference: Node, tree: Node, points: Sequence[Values]) -> Outcome:
    step = guide.step
    if not step.general:
        return same_formula(reference, tree, points)
    constants = sorted(
        name for name in names_in(tree) if name in step.constants or name not in guide.exercise.variables
    )
    return same_family(reference, step.constants, tree, constants, guide.functions[step.general][0], points)


def _judge(guide: Guide, tree: Node) -> Judged:
    names = names_in(tree)
    if early := sorted(names & (guide.not_yet_known | guide.functions.keys())):
        return Judged(
            "circular", tree, because("formula.circular", names=guide.exercise.named_in_both(early))
        )
    outcomes = set()
    for points, reference in itertools.product((guide.points, *guide.other_points), guide.right_formulas):
        outcomes.add(_compare(guide, reference, tree, points))
        if "equal" in outcomes:
            return Judged("right", tree)
    undefined = guide.undefined(tree)
    if len(undefined) > len(guide.step.constants):
        return Judged("doubtful", tree, unknown_symbols(undefined))
    for mistake in guide.step.mistakes:
        if mistake.formula and _compare(guide, mistake.formula, tree, guide.points) == "equal":
            return Judged("wrong", tree, because("known-mistake", say=mistake.say), mistake)
    if "unclear" in outcomes:
        return Judged("doubtful", tree, Reason("formula.unclear"))
    if free := _left_free(guide, tree):
        return Judged(
            "doubtful", tree, because("formula.unworked", names=guide.exercise.named_in_both([free]))
        )
    if guide.has_numbers_put_in([tree], guide.right_formulas) and _right_for_these_givens(guide, tree):
        return Judged("doubtful", tree, Reason("formula.with-numbers"))
    if _right_in_turns(guide, tree):
        return Judged("doubtful", tree, Reason("formula.turns"))
    return Judged("wrong", tree, because("formula.wrong", expected=guide.shown(guide.right_formulas[0])))


def _left_free(guide: Guide, tree: Node) -> str | None:
    """The variable of a profile that is written whole, where its value at one point is asked for."""
    for place in walk(guide.step.origin) if guide.step.origin else ():
        if isinstance(place, At) and place.variable in names_in(tree):
            there = substitute(tree, {place.variable: place.point})
            if _compare(guide, guide.right_formulas[0], there, guide.points) == "equal":
                return place.variable
    return None


def _right_in_turns(guide: Guide, tree: Node) -> bool:
    """A speed in rpm is computed in rad/s, where a textbook has `ω = 2πN`."""
    variables = guide.exercise.variables
    speeds = {
        n for n in (guide.step.name, *names_in(tree)) if n in variables and counts_turns(variables[n].unit)
    }
    if not speeds:
        return False
    turn = number(math.tau)
    meant = substitute(tree, {name: Quotient(Symbol(name), turn) for name in speeds})
    if guide.step.name in speeds:
        meant = Product((turn, meant))
    return _compare(guide, guide.right_formulas[0], meant, guide.points) == "equal"


def _right_for_these_givens(guide: Guide, tree: Node, own: Values | None = None) -> bool:
    """In SI or in the statement's units, and for a profile at a value of its variable."""
    exercise = guide.exercise
    free = {n: value for n, value in exercise.points[0].items() if exercise.variables[n].role == "symbol"}
    point = Values(exercise.formulas, {**(own or exercise.givens), **free})
    reference = point.of(guide.right_formulas[0])
    stated = {
        n: exercise.variables[n].from_si(v) for n in names_in(tree) if (v := point.known(n)) is not None
    }
    numbers = {point.of(tree), Values({}, stated).of(tree)}
    values = [value for n in numbers if n is not None for value in (n, guide.variable.to_si(n))]
    return reference is not None and any(close(reference, guide.measured(v), guide.target) for v in values)


def mark_formula(guide: Guide, work: Work, judged: list[Judged], trail: Trail, value_is_right: bool) -> Part:
    step = guide.step
    worth = step.formula_points
    right = next((each for each in judged if each.status == "right"), None)
    wrong = [each for each in judged if each.status == "wrong"]
    if right:
        # A right value shows which of two formulas the student went on with.
        if wrong and not value_is_right:
            return Part(pending=worth, reason=Reason("formula.conflict"))
        # The general solution, written again, is not yet the profile.
        if guide.function and (unfound := _unfound_constants(guide, right.tree, trail)):
            return Part(
                pending=worth, reason=because("formula.unworked", names=guide.exercise.named_in_both(unfound))
            )
        return Part(worth, notes=(right.reason,) if right.reason else ())
    if wrong and (carried := _carried(guide, wrong[-1], trail)):
        return carried
    if implicit := _implicit(guide, work.implicit):
        conflicting = wrong and not value_is_right
        return Part(pending=worth, reason=Reason("formula.conflict")) if conflicting else implicit
    doubts = [each.reason for each in judged if each.status == "doubtful"]
    if wrong and value_is_right:
        doubts.append(_loose_name(guide, wrong[-1].tree))
    if doubt := next(filter(None, (*doubts, work.formula_doubt)), None):
        return Part(pending=worth, reason=doubt)
    if judged:
        worst = (wrong or judged)[-1]
        if work.shaky and not worst.mistake:
            return Part(pending=worth, reason=work.shaky)
        return Part(reason=worst.reason)
    if work.implicit:
        return Part(reason=because("formula.wrong", expected=guide.shown(guide.right_formulas[0])))
    if value_is_right and step.policy.value_implies_formula:
        return Part(worth, notes=(Reason("formula.implied"),))
    return Part(reason=Reason("formula.missing"))


def _unfound_constants(guide: Guide, tree: Node, trail: Trail) -> list[str]:
    """The constants of integration that the tree holds and that the copy leaves blank."""
    constants = {name for each in guide.exercise.problem.derivations for name in each.constants}
    return sorted(names_in(tree) & constants & trail.blank)


def _loose_name(guide: Guide, tree: Node) -> Reason | None:
    """A symbol may stand for an earlier step whose name it starts, as the L of `M tanh(mL)` does for Lf."""
    named = guide.exercise.named_in_both
    for written, meant in itertools.product(sorted(names_in(tree)), sorted(guide.feeding_steps)):
        if written != meant and spelling_key(meant).startswith(spelling_key(written)):
            renamed = substitute(tree, {written: Symbol(meant)})
            if judge_formula(guide, (renamed,)).status in ("right", "doubtful"):
                return because("formula.loose-name", written=named([written]), meant=named([meant]))
    return None


@recalled(4096)
def _follows(guide: Guide, tree: Node, own: tuple[tuple[str, Node], ...]) -> bool:
    # Kept, because a wrong formula can put the points where only slow, precise arithmetic decides.
    points = guide.points_with(dict(own))
    return any(_compare(guide, reference, tree, points) == "equal" for reference in guide.right_formulas)


def _makes_up_for(guide: Guide, tree: Node, own: dict[str, Node]) -> bool:
    """`h = 2 Nu λ/L` is right for a student whose Nu is the local one."""
    written = substitute(tree, own)
    return written != tree and judge_formula(guide, (written,)).status == "right"


def _carried(guide: Guide, judged: Judged, trail: Trail) -> Part | None:
    """The right formula, with the student's own wrong formula or number for an earlier step put in."""
    worth = guide.step.formula_points
    own = trail.formulas_among(guide.feeding_steps)
    for tree in (judged.tree, *judged.others) if trail.formulas else ():
        if own and _follows(guide, tree, tuple(own.items())):
            return carried_part(guide.exercise, worth, guide.step.policy.carried_credit, list(own))
        if _makes_up_for(guide, tree, used := trail.formulas_among(frozenset(names_in(tree)))):
            return carried_part(guide.exercise, worth, guide.step.policy.carried_credit, list(used))
    tree = judged.tree
    slipped = not guide.feeding_steps.isdisjoint(trail.blame)
    numeric = slipped and guide.has_numbers_put_in([tree], guide.right_formulas)
    if numeric and _right_for_these_givens(guide, tree, trail.readings()[0]):
        return Part(pending=worth, reason=Reason("formula.with-numbers"))
    return None


def _implicit(guide: Guide, relations: list[Relation]) -> Part | None:
    """`T − Ta = …` or `m² = …` is as good as solved. `q = Ch (Th_in − Th_out)` is the marker's call."""
    name, worth = guide.step.name, guide.step.formula_points
    solved = Relation(Symbol(name), "=", guide.right_formulas[0])
    doubt = None
    for relation in relations:
        left, right = names_in(relation.left), names_in(relation.right)
        if (left | right) & (guide.not_yet_known - {name}):
            continue
        outcome = same_equation(solved, relation, guide.points, [name], {})
        if outcome == "equal" and name in left - right and len(left) <= 2:
            return Part(worth)
        if undefined := guide.undefined(relation.left, relation.right):
            doubt = doubt or unknown_symbols(undefined)
        elif outcome != "different":
            doubt = because("formula.implicit", name=guide.exercise.named_in_both([guide.function or name]))
    return Part(pending=worth, reason=doubt) if doubt else None
