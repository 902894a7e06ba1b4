"""What one written equation amounts to, against those that a step asks for."""

import itertools
from collections.abc import Iterator, Sequence

from msgspec import Struct

from grader.exam.solved import Mistake
from grader.exam.values import Values, ancestors, expand
from grader.judge.equations import is_identity, same_equation
from grader.judge.numeric import Point, Undefined, evaluate, holds
from grader.judge.outcome import Outcome
from grader.marking.guide import Guide, InStatedUnits, literals
from grader.marking.parts import unknown_symbols, unreadable
from grader.marking.reasons import Reason
from grader.marking.trail import Trail
from grader.notation.reading import Member, Statement
from grader.notation.tree import Node, Product, Relation, Symbol, names_in, number, substitute

MAX_READINGS = 40  # of one chain: every pair of its members, in each of their readings


class Written(Struct, frozen=True):
    """What one written chain amounts to. With nothing set, it is a wrong equation."""

    matches: frozenset[int] = frozenset()  # indexes into the step's equations
    note: Reason | None = None
    doubt: Reason | None = None
    empty: Reason | None = None  # it claims nothing: an identity, a definition, no equation at all
    mistake: Mistake | None = None


def judge_statement(guide: Guide, text: str, statement: Statement, trail: Trail | None = None) -> Written:
    own = tuple(trail.written.items()) if trail and trail.blame else ()
    key = tuple((member.formulas, member.quantity) for member in statement.members), statement.signs, own
    result: Written | None = guide.judged.get(key)
    if result is None:
        result = _judge(guide, statement, dict(own))
        guide.judged.keep(key, result)
    faults = [member.fault for member in statement.members if member.fault]
    return Written(doubt=unreadable(text, faults[0])) if faults and not result.matches else result


def _trees(guide: Guide, member: Member) -> list[Node]:
    trees = [substitute(tree, guide.step.local) for tree in member.formulas]
    if quantity := member.quantity:
        trees.append(quantity.tree)
        if quantity.unit and quantity.unit.factor != 1:
            trees.append(Product((quantity.tree, number(quantity.unit.factor))))
    return trees


def _relations(guide: Guide, statement: Statement) -> Iterator[Relation]:
    sides = [_trees(guide, member) for member in statement.members]
    for first, second in itertools.combinations(range(len(sides)), 2):
        if all(sign == "=" for sign in statement.signs[first:second]):
            yield from (
                Relation(left, "=", right) for left, right in itertools.product(sides[first], sides[second])
            )


def _opened(guide: Guide, relation: Relation) -> Relation:
    """With whatever is computed from the unknowns written out, so that they can vary freely."""
    unknowns, formulas = set(guide.step.unknowns), guide.exercise.formulas
    held = {
        name: tree for name, tree in formulas.items() if name not in unknowns and name not in guide.functions
    }
    used = ancestors(held, relation.left, relation.right) & held.keys()
    moving = {name: held[name] for name in used if unknowns & ancestors(held, held[name])}
    return Relation(expand(relation.left, moving), "=", expand(relation.right, moving))


def _compare(guide: Guide, reference: Relation, relation: Relation, points: Sequence[Point]) -> Outcome:
    return same_equation(_opened(guide, reference), relation, points, guide.step.unknowns, guide.functions)


def _judge(guide: Guide, statement: Statement, own: dict[str, float]) -> Written:
    step, points = guide.step, guide.exercise.points
    as_written = list(itertools.islice(_relations(guide, statement), MAX_READINGS))
    if not as_written:
        return _lone_expression(guide, statement)
    relations = [_opened(guide, relation) for relation in as_written]
    outcomes = [
        {_compare(guide, form, relation, points) for form in forms for relation in relations}
        for forms in step.equations
    ]
    if matches := frozenset(index for index, each in enumerate(outcomes) if "equal" in each):
        return Written(matches)
    if matches := _with_numbers(guide, relations, own):
        return Written(matches, note=Reason("equation.with-numbers"))
    for mistake in step.mistakes:
        if mistake.equation and any(
            _compare(guide, mistake.equation, r, points) == "equal" for r in relations
        ):
            return Written(mistake=mistake)
    undefined = [guide.undefined(r.left, r.right) for r in relations]
    claims = [r for r, names in zip(relations, undefined, strict=True) if not names]
    claims = [r for r in claims if not is_identity(r, points, step.unknowns, guide.functions)]
    if all(undefined) or (any(undefined) and not claims):
        return Written(doubt=unknown_symbols(next(filter(None, undefined))))
    if not claims:
        return Written(empty=Reason("equation.identity"))
    if any("unclear" in each for each in outcomes):
        return Written(doubt=Reason("formula.unclear"))
    if any(_is_consequence(guide, relation) for relation in claims):
        return Written(doubt=Reason("equation.consequence"))
    # A value noted beside the equations, such as q1 = 139320 kcal/h, is not one more try.
    first, last = statement.members[0], statement.members[-1]
    names = [tree.name for tree in first.formulas if isinstance(tree, Symbol)]
    is_a_value = last.quantity and any(guide.exercise.value(name) is not None for name in names)
    holds_unknowns = any(
        len(names_in(r.left, r.right) & {*step.unknowns, *guide.functions}) and not _is_bare_result(guide, r)
        for r in claims
    )
    return Written(empty=Reason("equation.none")) if is_a_value and not holds_unknowns else Written()


def _lone_expression(guide: Guide, statement: Statement) -> Written:
    """The left side alone, with "= 0" understood, is for the marker to accept."""
    relations = [Relation(tree, "=", number(0)) for tree in _trees(guide, statement.members[0])]
    forms = [form for forms in guide.step.equations for form in forms]
    if any(
        _compare(guide, f, _opened(guide, r), guide.exercise.points) == "equal"
        for f in forms
        for r in relations
    ):
        return Written(doubt=Reason("equation.none"))
    if undefined := guide.undefined(*(relation.left for relation in relations)):
        return Written(doubt=unknown_symbols(undefined))
    return Written(empty=Reason("equation.none"))


def _with_numbers(guide: Guide, relations: list[Relation], own: dict[str, float]) -> frozenset[int]:
    """`mw·1·(80 − Tf) = 139320`: the equation for these givens, in SI or in the statement's units."""
    exercise = guide.exercise
    sides = [side for forms in guide.step.equations for form in forms for side in (form.left, form.right)]
    numeric = (r for r in relations if guide.has_numbers_put_in((r.left, r.right), sides))
    relations = [relation for relation in numeric if not _is_bare_result(guide, relation)]
    if not relations:
        return frozenset()
    matches = set()
    for earlier in [{}, own] if own else [{}]:
        free = [{n: v for n, v in point.items() if n not in exercise.formulas} for point in exercise.points]
        in_si = [Values(exercise.formulas, fixed | exercise.givens | earlier) for fixed in free]
        stated = [InStatedUnits(exercise, point) for point in in_si]
        for index, forms in enumerate(guide.step.equations):
            systems: list[Sequence[Point]] = [in_si, stated] if _coherent(guide, forms[0]) else [in_si]
            tries = itertools.product(forms, relations, systems)
            if any(_compare(guide, form, relation, points) == "equal" for form, relation, points in tries):
                matches.add(index)
    return frozenset(matches)


def _is_bare_result(guide: Guide, relation: Relation) -> bool:
    """`T = 572 K` has the same solution as the balance, but it is not the balance."""
    sides = relation.left, relation.right
    return (
        len(names_in(*sides)) == 1
        and len(literals(sides)) <= 1
        and not guide.functions.keys() & names_in(*sides)
    )


def _coherent(guide: Guide, reference: Relation) -> bool:
    """Whether the reference holds in the statement's own units, as a balance in kcal/h and °C does."""
    try:
        return holds(reference, guide.in_stated_units)
    except Undefined:
        return False


def _is_consequence(guide: Guide, relation: Relation) -> bool:
    """A sum of two balances is true of the solution. So is a balance with rounded numbers in it, nearly."""
    if not names_in(relation.left, relation.right) & set(guide.step.unknowns):
        return False
    if _is_bare_result(guide, relation):
        return False
    sides = [side for forms in guide.step.equations for side in (forms[0].left, forms[0].right)]
    try:
        if all(holds(relation, point) for point in guide.exercise.points):
            return True
        if not guide.has_numbers_put_in((relation.left, relation.right), sides):
            return False
        points = (guide.exercise.values, guide.in_stated_units)
        pairs = [(evaluate(relation.left, point), evaluate(relation.right, point)) for point in points]
    except Undefined:
        return False
    return any(abs(left - right) <= 0.02 * abs(left) or 0 in (left, right) for left, right in pairs)
