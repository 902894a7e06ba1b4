"""Are two general solutions the same family of functions, whatever their constants are called?

A function is a combination of some others exactly when their Wronskian vanishes. That is an identity
between two trees, so it is checked like any other, with the same care for precision.
"""

import itertools
import math
from collections.abc import Callable, Sequence

from grader.judge.agreement import agreement
from grader.judge.columns import Table, tabulate, value_or_nan
from grader.judge.derivatives import ZERO, add, differentiate, multiply, within_limits
from grader.judge.effort import bounded, recalled
from grader.judge.estimates import FLOATS
from grader.judge.fitting import fit
from grader.judge.literals import rounded_literals, with_pi
from grader.judge.numeric import Point, Undefined
from grader.judge.outcome import Outcome, unclear, worst_of
from grader.notation.tree import Negation, Node, Sum, Symbol, names_in, substitute

_MOST_CONSTANTS = 4  # that are independent; a Wronskian has (n + 1)! terms
_MOST_POINTS = 8
_CANCELLING = FLOATS._replace(trusts_zero=True)  # a determinant's terms are meant to cancel
# How a constant of one family may follow from one of the other.
_GUESSES: tuple[Callable[[float], float], ...] = (float, lambda x: -x, lambda x: 1 / x, math.log, math.exp)


class _Family:
    def __init__(self, tree: Node, constants: Sequence[str], prefix: str) -> None:
        # New names keep the constants apart from the other family's, and from the values that a point has.
        renamed = {name: f"{prefix}{index}" for index, name in enumerate(dict.fromkeys(constants))}
        self.tree = substitute(tree, {name: Symbol(new) for name, new in renamed.items()})
        self.constants = list(renamed.values())
        self.directions = {name: differentiate(self.tree, name, {}) for name in self.constants}
        self.linear = not names_in(*self.directions.values()) & set(self.constants)


@bounded(unclear)
def same_family(
    reference: Node,
    constants: Sequence[str],
    answer: Node,
    answer_constants: Sequence[str],
    variable: str,
    points: Sequence[Point],
) -> Outcome:
    try:
        first = _Family(reference, constants, "§")
        second = _Family(with_pi(answer, rounded_literals(answer, reference)), answer_constants, "¶")
        names = names_in(first.tree, second.tree) | {variable, *first.constants, *second.constants}
        return _compare(first, second, variable, tabulate(names, points[:_MOST_POINTS]))
    except Undefined:
        return "unclear"


def _compare(first: _Family, second: _Family, variable: str, table: Table) -> Outcome:
    free, other_free = _independent(first, variable, table), _independent(second, variable, table)
    if len(free) != len(other_free):
        return "different"
    if not first.linear and not second.linear:
        return _same_equation_solved(first, second, other_free, variable, table)
    if not first.linear:
        first, second, free = second, first, other_free
    # With as many free constants, it is enough that each member of one family belongs to the other.
    basis = [first.directions[name] for name in free]
    particular = substitute(first.tree, dict.fromkeys(first.constants, ZERO))
    if not second.linear:
        return _spanned(second.tree, particular, basis, variable, table)
    other_particular = substitute(second.tree, dict.fromkeys(second.constants, ZERO))
    return worst_of(
        _spanned(other_particular, particular, basis, variable, table),
        *(_spanned(direction, ZERO, basis, variable, table) for direction in second.directions.values()),
    )


def _independent(family: _Family, variable: str, table: Table) -> list[str]:
    """The constants that each add something: A + B has only one."""
    free: list[str] = []
    for name, direction in family.directions.items():
        outcome = _spanned(direction, ZERO, [family.directions[kept] for kept in free], variable, table)
        if outcome == "different":
            free.append(name)
        if outcome == "unclear" or len(free) > _MOST_CONSTANTS:
            raise Undefined("the constants cannot be counted")
    return free


def _spanned(function: Node, origin: Node, basis: list[Node], variable: str, table: Table) -> Outcome:
    """Equal when `function` is `origin` plus a combination of the basis."""
    if function == origin or (origin == ZERO and function in basis):
        return "equal"
    order = len(basis)
    columns = [_derivatives(member, variable, order) for member in basis]
    sides: tuple[list[Node], list[Node]] = ([], [])
    for side, last in enumerate((function, origin)):
        matrix = [*columns, _derivatives(last, variable, order)]
        for rows in itertools.permutations(range(order + 1)):
            swaps = sum(a > b for a, b in itertools.combinations(rows, 2))
            sides[(side + swaps) % 2].append(multiply(*map(tuple.__getitem__, matrix, rows)))
    left, right = (within_limits(add(terms)) for terms in sides)
    return "equal" if left == right else agreement(left, right, table, _CANCELLING)


@recalled(256)
def _derivatives(node: Node, variable: str, highest: int) -> tuple[Node, ...]:
    derivatives = [node]
    for _ in range(highest):
        derivatives.append(within_limits(differentiate(derivatives[-1], variable, {})))
    return tuple(derivatives)


def _same_equation_solved(
    first: _Family, second: _Family, free: list[str], variable: str, table: Table
) -> Outcome:
    """Members that share n initial conditions have the same n-th derivative, if they solve one equation."""
    *conditions, last = _derivatives(first.tree, variable, len(free))
    *other_conditions, other_last = _derivatives(second.tree, variable, len(free))
    gaps: list[Node] = [Sum((a, Negation(b))) for a, b in zip(conditions, other_conditions, strict=True)]
    rows = [
        found for row in table.rows() if (found := _matched(gaps, conditions, free, first.constants, row))
    ]
    if len(rows) < 3:
        return "unclear"
    return "equal" if agreement(last, other_last, tabulate(rows[0], rows)) == "equal" else "unclear"


def _matched(
    gaps: list[Node], sizes: list[Node], free: list[str], known: list[str], row: dict[str, float]
) -> dict[str, float] | None:
    """The row, with values for the free constants that close every gap."""
    scales = [abs(value_or_nan(size, row)) or 1.0 for size in sizes]

    def residuals(values: list[float]) -> list[float]:
        point = row | dict(zip(free, values, strict=True))
        return [value_or_nan(gap, point) / scale for gap, scale in zip(gaps, scales, strict=True)]

    if not free:
        return row
    for names, change in itertools.product(itertools.permutations(known, len(free)), _GUESSES):
        values = fit(residuals, [change(row[name]) for name in names], reach=1e3)
        if values and all(abs(residual) < 1e-12 for residual in residuals(values)):
            return row | dict(zip(free, values, strict=True))
    return None
