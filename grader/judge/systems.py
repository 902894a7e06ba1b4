"""A set of equations or inequalities against a reference set, in any order."""

import itertools
from collections.abc import Sequence

from grader.common.language import Language
from grader.judge.comparison import Comparison, unreadable
from grader.judge.equations import is_identity, same_equation
from grader.judge.expansion import expand
from grader.judge.numeric import Undefined, holds
from grader.judge.outcome import Outcome
from grader.judge.sampling import Domain, sample_points
from grader.notation.answers import read_answer
from grader.notation.display import show_relation
from grader.notation.faults import NotationError
from grader.notation.formulas import parse_relations
from grader.notation.reading import DIMENSIONLESS, Member, Reading
from grader.notation.scope import Scope
from grader.notation.tree import (
    Call,
    Derivative,
    Negation,
    Node,
    Number,
    Product,
    Relation,
    Sum,
    Symbol,
    names_in,
    sides_of,
    substitute,
)

_MOST_READINGS = 12  # of one link


def readings_of(member: Member) -> tuple[Node, ...]:
    """The member as a formula, where a plain number or a percentage is one too."""
    quantity = member.quantity
    if quantity is None:
        return member.formulas
    if quantity.unit is None:
        return (*member.formulas, quantity.tree)
    if quantity.unit.dimension == DIMENSIONLESS:
        return (*member.formulas, Product((quantity.tree, Number(quantity.unit.factor))))
    return member.formulas


def compare_equations(reference: str, reading: Reading, scope: Scope, domain: Domain) -> Comparison:
    """Raises NotationError when the reference cannot be read."""
    wanted = _reference_links(reference, scope)
    members = [member for statement in reading.statements for member in statement.members]
    if fault := next((member.fault for member in members if member.fault), None):
        return unreadable("equation", "answer", fault)
    links = _links(reading)
    if not links or not all(links):
        plain_formula = members and not links and all(map(readings_of, members))
        return Comparison("different" if plain_formula else "unclear", "equation", "no-equation")
    shown = [link[0] for link in links]
    grid: list[list[Outcome]] = []
    for readings in wanted:
        grid.append([])
        for index, link in enumerate(links):
            found = [_match(relation, link, scope, domain) for relation in readings]
            outcomes = {outcome for outcome, _ in found}
            grid[-1].append(outcomes.pop() if len(outcomes) == 1 else "unclear")
            if grid[-1][-1] == "equal":
                shown[index] = found[0][1]

    def writer(language: Language) -> str:
        return " ; ".join(show_relation(relation, None, language) for relation in shown)

    if any(set(row) == {"different"} for row in grid):
        if _may_bound_one_region([readings[0] for readings in wanted], shown, domain):
            return Comparison("unclear", "equation", "region", writer=writer)
        return Comparison("different", "equation", "other-equation", writer=writer)
    if not all("equal" in row for row in grid):
        ambiguous = any(len(readings) > 1 for readings in wanted)
        return Comparison(
            "unclear", "equation", "two-references" if ambiguous else "undecided", writer=writer
        )
    for link, column in zip(links, zip(*grid, strict=True), strict=True):
        # A link that only rewrites one side adds nothing, and spoils nothing.
        if "equal" not in column and not any(_only_rewrites(relation, scope, domain) for relation in link):
            return Comparison("unclear", "equation", "extra", writer=writer)
    return Comparison("equal", "equation", "equation", writer=writer)


def _may_bound_one_region(first: Sequence[Relation], second: Sequence[Relation], domain: Domain) -> bool:
    """x² < 4 is −2 < x < 2, though it is neither of these two inequalities."""
    relations = [*first, *second]
    if len(first) == len(second) or any(relation.sign in ("=", "!=") for relation in relations):
        return False
    # Points fall on both sides of every kink, and so of every bound.
    kinks = [Call("abs", (Sum((relation.left, Negation(relation.right))),)) for relation in relations]
    try:
        return all(
            all(holds(relation, point) for relation in first)
            == all(holds(relation, point) for relation in second)
            for point in sample_points(kinks, domain)
        )
    except Undefined:
        return False


def _with_differentials(relation: Relation, scope: Scope) -> Relation:
    """In `dy = y dx`, dy is y′·dx."""
    names = names_in(relation.left, relation.right) - scope.declared
    meanings: dict[str, Node] = {
        f"d{name}": Product((Derivative(Symbol(name), variables[0]), Symbol(f"d{variables[0]}")))
        for name, variables in scope.functions.items()
        if len(variables) == 1 and {f"d{name}", f"d{variables[0]}"} <= names
    }
    return Relation(substitute(relation.left, meanings), relation.sign, substitute(relation.right, meanings))


def _reference_links(text: str, scope: Scope) -> list[list[Relation]]:
    try:
        return [[relation] for relation in parse_relations(text, scope)]
    except NotationError:
        reading = read_answer(text, scope)
        links = _links(reading)
        if reading.hedged or not links or not all(links) or not all(x.signs for x in reading.statements):
            raise
        return links


def _links(reading: Reading) -> list[list[Relation]]:
    """For each sign in the text, the readings of what stands on its two sides."""
    links = []
    for statement in reading.statements:
        for sign, (left, right) in zip(statement.signs, itertools.pairwise(statement.members), strict=True):
            sides = itertools.product(readings_of(left), readings_of(right))
            links.append([Relation(a, sign, b) for a, b in itertools.islice(sides, _MOST_READINGS)])
    return links


def _match(
    reference: Relation, link: Sequence[Relation], scope: Scope, domain: Domain
) -> tuple[Outcome, Relation]:
    best: Outcome = "different"
    for relation in link:
        meant = _with_differentials(relation, scope)
        points = _points((reference, meant), scope, domain)
        outcome = same_equation(reference, meant, points, list(points[0]), scope.functions)
        if outcome == "equal":
            return outcome, relation
        if outcome == "unclear":
            best = outcome
    return best, link[0]


def _only_rewrites(relation: Relation, scope: Scope, domain: Domain) -> bool:
    points = _points((relation,), scope, domain)
    return is_identity(relation, points, list(points[0]), scope.functions)


def _points(relations: Sequence[Relation], scope: Scope, domain: Domain) -> Sequence[dict[str, float]]:
    sides = sides_of(relations)
    try:
        plain, _ = expand(sides, scope.functions)
    except Undefined:
        plain = []
    return sample_points([*plain, *map(Symbol, names_in(*sides))], domain)
