"""What one written equation amounts to, against those that a step asks for."""

import itertools
from collections.abc import Iterator, Sequence

from msgspec import Struct

from grader.exam.solved import Mistake
from grader.exam.values import Values, ancestors, expand
from grader.judge.equations import is_identity, same_equation
from grader.judge.nearness import nearly_same_equation
from grader.judge.numeric import Point, Undefined, evaluate, holds
from grader.judge.outcome import Outcome
from grader.marking.guide import Guide, InStatedUnits, derived_by, literals
from grader.marking.parts import unknown_symbols, unreadable
from grader.marking.reasons import Reason
from grader.marking.trail import Trail, traced
from grader.notation.reading import Member, Statement
from grader.notation.tree import (
    Node,
    Number,
    Product,
    Relation,
    Symbol,
    names_in,
    number,
    rebuild,
    sides_of,
    substitute,
)

MAX_READINGS = 40  # of one chain: every pair of its members, in each of their readings
WITH_NUMBERS = Reason("equation.with-numbers")
_LARGEST_COEFFICIENT = 12
_ROUNDING = 0.005  # relative


class Written(Struct, frozen=True):
    """What one written chain amounts to. With no match, doubt or emptiness, it is a wrong equation."""

    matches: frozenset[int] = frozenset()  # indexes into the step's equations
    note: Reason | None = None
    doubt: Reason | None = None
    empty: Reason | None = None  # it claims nothing: an identity, a definition, no equation at all
    mistake: Mistake | None = None
    carried_from: tuple[str, ...] = ()  # it matches only through the student's own results for these steps
    claim: Relation | None = None  # the wrong equation itself
    numeric: bool = False  # the claim has numbers in place of quantities


class _Earlier(Struct, frozen=True):
    """The student's own results that an equation may be written with."""

    values: tuple[tuple[str, float], ...] = ()
    formulas: tuple[tuple[str, Node], ...] = ()
    blamed: tuple[str, ...] = ()  # the steps where those went wrong


def judge_statement(guide: Guide, text: str, statement: Statement, trail: Trail | None = None) -> Written:
    earlier = _earlier(guide, trail) if trail else _Earlier()
    members = tuple((member.formulas, member.quantity) for member in statement.members)
    result = guide.judged.of((members, statement.signs, earlier), _judge, guide, statement, earlier)
    if result.matches:
        return result
    if fault := next((member.fault for member in statement.members if member.fault), None):
        return Written(doubt=unreadable(text, fault))
    if trail and result.numeric and not result.mistake and (doubt := trail.doubt_about(guide.grounds)):
        return Written(doubt=doubt)
    return result


def _earlier(guide: Guide, trail: Trail) -> _Earlier:
    feeding = guide.feeding_steps - set(guide.step.unknowns)
    formulas = trail.formulas_among(feeding)
    slips = traced([name for name in trail.written if name in feeding], trail.blame)
    values = [each for each in trail.written.items() if each[0] in feeding] if slips else []
    return _Earlier(tuple(values), tuple(formulas.items()), tuple(dict.fromkeys((*slips, *formulas))))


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
            pairs = itertools.product(sides[first], sides[second])
            # Two numbers, as in 69660 kcal/h = 81 kW, say nothing of the problem.
            yield from (Relation(left, "=", right) for left, right in pairs if names_in(left, right))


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


def _matching(guide: Guide, relations: list[Relation], points: Sequence[Point]) -> list[set[Outcome]]:
    return [
        {_compare(guide, form, relation, points) for form in forms for relation in relations}
        for forms in guide.step.equations
    ]


def _found(outcomes: list[set[Outcome]]) -> frozenset[int]:
    return frozenset(index for index, each in enumerate(outcomes) if "equal" in each)


def _judge(guide: Guide, statement: Statement, earlier: _Earlier) -> Written:
    as_written = list(itertools.islice(_relations(guide, statement), MAX_READINGS))
    if not as_written and "=" in statement.signs:
        return Written(empty=Reason("equation.none"))
    if not as_written:
        return _lone_expression(guide, statement)
    relations = [_opened(guide, relation) for relation in as_written]
    outcomes = _matching(guide, relations, guide.exercise.points)
    if matches := _found(outcomes):
        return Written(matches)
    if matches := _with_numbers(guide, relations, {}):
        return Written(matches, note=WITH_NUMBERS)
    if earlier.values and (matches := _with_numbers(guide, relations, dict(earlier.values))):
        return Written(matches, note=WITH_NUMBERS, carried_from=earlier.blamed)
    if earlier.formulas:
        points = guide.points_with(dict(earlier.formulas), free=False)
        if matches := _found(_matching(guide, relations, points)):
            return Written(matches, carried_from=earlier.blamed)
    result = _unmatched(guide, statement, relations, unclear=any("unclear" in each for each in outcomes))
    if result.numeric and result.claim and _is_rounded(guide, result.claim, dict(earlier.values)):
        return Written(doubt=Reason("equation.rounded"))
    return result


def _unmatched(guide: Guide, statement: Statement, relations: list[Relation], *, unclear: bool) -> Written:
    step, points = guide.step, guide.exercise.points
    for mistake, relation in itertools.product(step.mistakes, relations):
        if mistake.equation and _compare(guide, mistake.equation, relation, points) == "equal":
            return Written(mistake=mistake, claim=mistake.equation)
    undefined = [_undefined(guide, relation) for relation in relations]
    claims = [r for r, names in zip(relations, undefined, strict=True) if not names]
    claims = [r for r in claims if not is_identity(r, points, step.unknowns, guide.functions)]
    if all(undefined) or (any(undefined) and not claims):
        return Written(doubt=unknown_symbols(next(filter(None, undefined))))
    if not claims:
        return Written(empty=Reason("equation.identity"))
    if unclear or any(_is_differential_with_data(guide, relation) for relation in claims):
        return Written(doubt=Reason("formula.unclear"))
    if any(_is_consequence(guide, relation) for relation in claims):
        return Written(doubt=Reason("equation.consequence"))
    tries = [relation for relation in claims if _is_a_try(guide, relation)]
    if not tries and _is_a_value(guide, statement):
        return Written(empty=Reason("equation.none"))
    claim = (tries or claims)[0]
    return Written(claim=claim, numeric=_holds_data(guide, claim))


def _undefined(guide: Guide, relation: Relation) -> list[str]:
    sides = sides_of([relation])
    return guide.undefined(*sides, *map(Symbol, derived_by(sides)))


def _is_a_value(guide: Guide, statement: Statement) -> bool:
    """One noted beside the equations, such as q1 = 139320 kcal/h, is not one more try."""
    first, last = statement.members[0], statement.members[-1]
    names = [tree.name for tree in first.formulas if isinstance(tree, Symbol)]
    return bool(last.quantity) and any(guide.exercise.value(name) is not None for name in names)


def _holds_data(guide: Guide, relation: Relation) -> bool:
    return bool(_data_in(sides_of([relation])) - literals(guide.grounds))


def _data_in(trees: Sequence[Node]) -> set[float]:
    """The numbers that stand for quantities, rather than a stray 2 or 4."""
    return {each for each in literals(trees) if each > _LARGEST_COEFFICIENT or 2 * each % 1}


def _is_differential_with_data(guide: Guide, relation: Relation) -> bool:
    """Its numbers may be rounded, merged or in °C, and there is no single solution to try in it."""
    return bool(derived_by(sides_of([relation]))) and _holds_data(guide, relation)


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
    numeric = (r for r in relations if guide.has_numbers_put_in((r.left, r.right), guide.grounds))
    relations = [
        relation for relation in numeric if _is_a_try(guide, relation) and not _is_arithmetic(relation)
    ]
    if not relations:
        return frozenset()
    in_si = _with_these_givens(guide, own)
    stated = [InStatedUnits(exercise, point) for point in in_si]
    values = [value for name in sorted(names_in(*guide.grounds)) if (value := in_si[0].known(name))]
    exact = (Relation(_unrounded(r.left, values), "=", _unrounded(r.right, values)) for r in relations)
    relations = list(dict.fromkeys([*relations, *exact]))
    matches = set()
    for index, forms in enumerate(guide.step.equations):
        systems: list[Sequence[Point]] = [in_si, stated] if _coherent(guide, forms[0]) else [in_si]
        tries = itertools.product(forms, relations, systems)
        if any(_compare(guide, form, relation, points) == "equal" for form, relation, points in tries):
            matches.add(index)
    return frozenset(matches)


def _with_these_givens(guide: Guide, own: dict[str, float]) -> list[Values]:
    """The sample points, where only the free symbols still vary."""
    exercise = guide.exercise
    free = [{n: v for n, v in point.items() if n not in exercise.formulas} for point in exercise.points]
    return [Values(exercise.formulas, fixed | exercise.givens | own) for fixed in free]


def _is_rounded(guide: Guide, relation: Relation, own: dict[str, float]) -> bool:
    """`y = 0,727 x + 0,259` for `y = R x/(R + 1) + xD/(R + 1)`: each coefficient merges several givens."""
    tables = [_with_these_givens(guide, values) for values in ([{}, own] if own else [{}])]
    forms = (form for forms in guide.step.equations for form in forms)
    return any(nearly_same_equation(form, relation, points) for form in forms for points in tables)


def _unrounded(tree: Node, values: list[float]) -> Node:
    """With each decimal that is one of the values, rounded, put back to that value."""
    if isinstance(tree, Number) and tree.digits:
        nearest = min(values, key=lambda value: abs(value - tree.value), default=0.0)
        return number(nearest) if abs(nearest - tree.value) <= _ROUNDING * nearest else tree
    return rebuild(tree, lambda child: _unrounded(child, values))


def _is_a_try(guide: Guide, relation: Relation) -> bool:
    """`α φs = 1236` is true, but says nothing of what the equation is to find."""
    subjects = {*guide.step.unknowns, *guide.functions}
    on_subject = not subjects or not subjects.isdisjoint(names_in(relation.left, relation.right))
    return on_subject and not _is_bare_result(guide, relation)


def _is_arithmetic(relation: Relation) -> bool:
    """`T = 299 + 273` may be the balance, solved, or just its result."""
    sides = sides_of([relation])
    return any(isinstance(side, Symbol) for side in sides) and not all(map(names_in, sides))


def _is_bare_result(guide: Guide, relation: Relation) -> bool:
    """`T = 572 K` has the same solution as the balance, but it is not the balance."""
    sides = relation.left, relation.right
    return (
        len(names_in(*sides)) == 1
        and len(_data_in(sides)) <= 1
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
    sides = sides_of(forms[0] for forms in guide.step.equations)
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
