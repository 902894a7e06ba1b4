"""Do two equations, or two inequalities, say the same thing?"""

import itertools
import math
from collections.abc import Iterator, Sequence

from grader.judge.agreement import agreement
from grader.judge.columns import Table, seeded, tabulate, value_or_nan
from grader.judge.derivatives import ZERO, Functions, differentiate
from grader.judge.effort import bounded, spend
from grader.judge.expansion import expand
from grader.judge.gaps import between, look, look_closely
from grader.judge.literals import rounded_literals, unrounded, with_pi
from grader.judge.numeric import Point, Undefined
from grader.judge.outcome import Outcome, unclear
from grader.judge.solutions import Solution, line_through, solutions_on
from grader.notation.tree import (
    At,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Product,
    Relation,
    Sum,
    Symbol,
    names_in,
    number,
    sides_of,
    substitute,
    walk,
)

_FEWEST_SOLUTIONS = 2
_MOST_CLOSE_LOOKS = 8
_MOST_LINES = 40  # though each unknown gets two


class _Space:
    """Where equations are compared: points whose unknowns have been moved off their true values."""

    def __init__(
        self,
        relations: Sequence[Relation],
        points: Sequence[Point],
        unknowns: Sequence[str],
        functions: Functions,
    ) -> None:
        spend(80 * len(points))
        written = sides_of(relations)
        self.sides, meanings = expand(written, functions)
        names = names_in(*self.sides)
        given = tabulate(sorted(names_in(*written, *meanings.values()) | _variables(meanings)), points)
        free = {*unknowns, *functions, *meanings, *itertools.chain(*functions.values())}
        if not free & names_in(*self.sides[:2]):
            free = names
        self.unknowns = sorted(free & names)
        columns = {name: given.columns[name] for name in sorted(names - set(meanings))}
        for name, meaning in meanings.items():
            draws = seeded(f"sign of {name}", given.count)
            signs = (1 if draw > 1 or _is_value_at(meaning) else -1 for draw in draws)
            columns[name] = [
                _size(meaning, row) * sign for row, sign in zip(given.rows(), signs, strict=True)
            ]
        # An unknown keeps the sign that the points give it. A derivative has no sign of its own.
        self.signed = {name for name in self.unknowns if not min(columns[name]) * max(columns[name]) > 0}
        self.signed |= {name for name, meaning in meanings.items() if not _is_value_at(meaning)}
        rows = [self._moved(row, index) for index, row in enumerate(Table(columns, given.count).rows())]
        self.table = tabulate(columns, rows)

    def _moved(self, row: dict[str, float], index: int) -> dict[str, float]:
        """As far as the equations stay defined."""
        for reach in (0.4, 0.04, 0.002):
            factors = {name: seeded(f"{name} {index}", 1)[0] ** reach for name in self.unknowns}
            moved = row | {name: (row.get(name) or 1.0) * factor for name, factor in factors.items()}
            if all(math.isfinite(value_or_nan(side, moved)) for side in self.sides):
                break
        return moved

    def lines(self, unknowns: set[str], *, any_sign: bool) -> Iterator[tuple[str, Table]]:
        rows = [row for row in self.table.rows() if len(row) == len(self.table.columns)]
        wanted = max(2, min(max(3, len(rows) // 4), _MOST_LINES // max(1, len(unknowns))))
        stride = max(1, len(rows) // wanted) | 1  # odd, as points may come in mirrored pairs
        for row, unknown in itertools.product(rows[::stride], self.unknowns):
            if unknown in unknowns:
                yield unknown, line_through(row, unknown, both_signs=any_sign or unknown in self.signed)

    def solutions(self, residual: Node, *, any_sign: bool) -> Iterator[Solution]:
        slopes = {name: differentiate(residual, name, {}) for name in names_in(residual) & set(self.unknowns)}
        for unknown, line in self.lines(set(slopes), any_sign=any_sign):
            yield from solutions_on(line, unknown, residual, slopes[unknown])


@bounded(unclear)
def same_equation(
    reference: Relation,
    answer: Relation,
    points: Sequence[Point],
    unknowns: Sequence[str],
    functions: Functions,
) -> Outcome:
    """Equal when both have the same solutions. An identity is never equal.

    The `unknowns` are varied freely, from the size and with the sign that the points give them. So are the
    `functions`, their variables and, with either sign, their derivatives.
    """
    reference, answer = _facing_right(reference), _facing_right(answer)
    if reference.sign != answer.sign:
        return "different"
    try:
        space = _Space((reference, answer), points, unknowns, functions)
        left, right, other_left, other_right = space.sides
        identity = agreement(other_left, other_right, space.table)
        if identity != "different":
            return "different" if identity == "equal" else "unclear"
        first, second = _difference(left, right), _difference(other_left, other_right)
        outcome = _same_solutions(first, second, space)
        if outcome == "different" and (exact := _without_rounding(first, second, space)):
            outcome = "equal" if _same_solutions(first, exact, space) == "equal" else "different"
            second = exact
        if outcome != "different" and reference.sign in (">", ">=") and _opposed(first, second, space):
            return "different"
    except Undefined:
        return "unclear"
    return outcome


@bounded(lambda *_, **__: False)
def is_identity(
    relation: Relation, points: Sequence[Point], unknowns: Sequence[str], functions: Functions
) -> bool:
    """Whether its two sides are the same, whatever the unknowns are."""
    try:
        space = _Space((relation,), points, unknowns, functions)
    except Undefined:
        return False
    return (
        relation.sign in ("=", "<=", ">=")
        and agreement(space.sides[0], space.sides[1], space.table) == "equal"
    )


def _same_solutions(first: Node, second: Node, space: _Space) -> Outcome:
    if first == second or _proportional(first, second, space):
        return "equal"
    outcome = _each_solves_the_other(first, second, space, any_sign=False)
    if outcome in ("equal", "different"):
        return outcome
    # x + 3 = 0 has no positive solution, and still differs from x + 4 = 0. Where there are only a
    # few, though, a difference among the negative ones says nothing about them.
    wider = _each_solves_the_other(first, second, space, any_sign=True)
    return "unclear" if wider is None or (outcome and wider == "different") else wider


def _each_solves_the_other(first: Node, second: Node, space: _Space, *, any_sign: bool) -> Outcome | None:
    """None when neither has a solution."""
    found = set()
    for solved, other in ((first, second), (second, first)):
        found.add(_all_solve(space.solutions(solved, any_sign=any_sign), other))
        if "different" in found:
            return "different"
    return found.pop() if len(found) == 1 else "unclear"


def _proportional(first: Node, second: Node, space: _Space) -> bool:
    """The usual case, and a quick one: the factor holds no unknown, so f(u)·g(v) = f(v)·g(u)."""
    table = space.table
    if not space.unknowns or table.count < 2:
        return False
    elsewhere = {name: Symbol(f"{name}′") for name in space.unknowns}
    shifted = {f"{name}′": [*table.columns[name][1:], table.columns[name][0]] for name in space.unknowns}
    crossed = Product((first, substitute(second, elsewhere))), Product((substitute(first, elsewhere), second))
    if agreement(*crossed, Table({**table.columns, **shifted}, table.count)) != "equal":
        return False
    return agreement(first, ZERO, table) == "different"  # zero is a multiple of anything


def _all_solve(solutions: Iterator[Solution], other: Node) -> Outcome | None:
    """None when there is no solution to try."""
    agreed = 0
    doubtful: list[Solution] = []
    suspects = 0
    for solution in solutions:
        finding = look(solution.gauge(other), solution.values)
        if finding == "suspect" and suspects < _MOST_CLOSE_LOOKS:
            suspects += 1
            finding = look_closely(solution.gauge(other), solution.values)
        if finding == "gap":
            return "different"
        agreed += finding == "none"
        if finding == "blind":
            doubtful.append(solution)
    if agreed < _FEWEST_SOLUTIONS:
        for solution in doubtful[:_MOST_CLOSE_LOOKS]:
            finding = look_closely(solution.gauge(other), solution.values)
            if finding == "gap":
                return "different"
            agreed += finding == "none"
    return "equal" if agreed >= _FEWEST_SOLUTIONS else "unclear" if agreed or doubtful else None


def _without_rounding(first: Node, second: Node, space: _Space) -> Node | None:
    """The second residual, with its rounded numbers replaced by those that the first one calls for."""
    if not (literals := rounded_literals(second, first)):
        return None
    exact = with_pi(second, literals)
    rows = [solution.values for solution in itertools.islice(space.solutions(first, any_sign=False), 20)]
    if found := unrounded(exact, literals, ZERO, rows):
        loose, values = found
        return substitute(loose, {name: number(x) for name, x in values.items()})
    return exact if exact != second else None


def _opposed(first: Node, second: Node, space: _Space) -> bool:
    """Whether one residual is positive somewhere while the other is negative."""
    lines = (line for _, line in space.lines(set(space.unknowns), any_sign=False))
    for table in itertools.chain([space.table], lines):
        for index, (a, b) in enumerate(zip(table.values_of(first), table.values_of(second), strict=True)):
            opposite = a < 0 < b or b < 0 < a
            if opposite and all(
                look(between(side, ZERO), table.row(index)) == "gap" for side in (first, second)
            ):
                return True
    return False


def _facing_right(relation: Relation) -> Relation:
    if relation.sign in ("<", "<="):
        return Relation(relation.right, ">" if relation.sign == "<" else ">=", relation.left)
    return relation


def _difference(left: Node, right: Node) -> Node:
    return left if right == ZERO else Sum((left, Negation(right)))


def _is_value_at(meaning: Node) -> bool:
    return isinstance(meaning, At) and isinstance(meaning.operand, Symbol)


def _variables(meanings: dict[str, Node]) -> set[str]:
    return {
        node.variable
        for meaning in meanings.values()
        for node in walk(meaning)
        if isinstance(node, Derivative)
    }


def _size(node: Node, row: dict[str, float]) -> float:
    """A likely size for a derivative, so that it neither swamps the other terms nor vanishes among them."""
    match node:
        case Derivative(operand, variable, order):
            return _size(operand, row) * min(max(abs(row.get(variable) or 1.0), 1e-9), 1e9) ** -order
        case Laplacian(operand) | At(operand):
            return _size(operand, row)
    size = abs(value_or_nan(node, row))
    return size if 0 < size < math.inf else 1.0
