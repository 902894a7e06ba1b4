"""Numbers that a student rounded: 3.14 for π, 0.333 for 1/3, 273 for 273.15."""

import math
from collections.abc import Iterator, Mapping, Sequence

from grader.judge.columns import Table, tabulate
from grader.judge.estimates import FLOATS, estimate
from grader.judge.fitting import fit
from grader.notation.tree import (
    Constant,
    Negation,
    Node,
    Number,
    Power,
    Quotient,
    Sum,
    Symbol,
    children,
    rebuild,
    walk,
)

_FEWEST_FIGURES = 3
_MOST_LITERALS = 6


def rounded_literals(answer: Node, reference: Node) -> list[Number]:
    """The numbers that may have been rounded. One that the reference has too is meant as it stands."""
    found = {node: None for node in _literals(answer) if _figures(node) >= _FEWEST_FIGURES}
    if not found:
        return []
    theirs = {node.value for node in walk(reference) if isinstance(node, Number)}
    # 429/2000 is an exact fraction, but (T + 273)/100 is not where the reference has 273.15.
    exact = theirs | (_in_fractions(answer) - {round(value) for value in theirs})
    return [literal for literal in found if literal.value not in exact]


def with_pi(node: Node, literals: Sequence[Number]) -> Node:
    """π in place of its roundings, and of 3.141 and 3.1415, which people learn by heart."""
    return _replace(node, {literal: Constant("pi") for literal in literals if _is_pi(literal)})


def unrounded(
    tree: Node, literals: Sequence[Number], wanted: Node, rows: Sequence[Mapping[str, float]]
) -> tuple[Node, dict[str, float]] | None:
    """The tree with a symbol for each literal, and the values for them that bring it nearest to `wanted`.

    None unless each literal is the rounding of its value. The caller checks that the trees are then equal.
    """
    literals = [literal for literal in literals if not _is_pi(literal)]
    if len(literals) > 1:  # 0.500 beside 0.665 is exact, and lends it no slack
        literals = [literal for literal in literals if _figures(Number(literal.value)) >= _FEWEST_FIGURES]
    if not 0 < len(literals) <= _MOST_LITERALS:
        return None
    names = [f"#{index}" for index in range(len(literals))]
    loose = _replace(tree, {literal: Symbol(name) for literal, name in zip(literals, names, strict=True)})
    gap = Sum((loose, Negation(wanted)))

    def values(shifts: list[float]) -> dict[str, float]:
        pairs = zip(names, literals, shifts, strict=True)
        return {name: literal.value + shift * _last_place(literal) for name, literal, shift in pairs}

    start = [0.0] * len(literals)
    table, errors = _precise_rows(gap, rows, values(start), wanted_count=2 * len(literals) + 3)
    if len(errors) < min(len(literals) + 1, len(rows)) or not errors:
        return None

    def residuals(shifts: list[float]) -> list[float]:
        columns = {**table.columns, **{name: [x] * table.count for name, x in values(shifts).items()}}
        return [
            x / error for x, error in zip(Table(columns, table.count).values_of(gap), errors, strict=True)
        ]

    shifts = fit(residuals, start, reach=0.8)
    if shifts is None or max(map(abs, shifts)) > 0.5 + 1e-6:
        return None
    return loose, values(shifts)


def _precise_rows(
    gap: Node, rows: Sequence[Mapping[str, float]], literals: Mapping[str, float], wanted_count: int
) -> tuple[Table, list[float]]:
    kept, errors = [], []
    for row in rows:
        try:
            point = {name: FLOATS.given(x) for name, x in {**row, **literals}.items()}
            value, error, _ = estimate(gap, point, FLOATS)
        except (ArithmeticError, ValueError, KeyError):
            continue
        if 0 < 1e4 * error < abs(value) < math.inf:
            kept.append(row)
            errors.append(error)
            if len(kept) == wanted_count:
                break
    return tabulate(kept[0] if kept else (), kept), errors


def _literals(tree: Node) -> Iterator[Number]:
    stack = [tree]
    while stack:
        node = stack.pop()
        if type(node) is Number:
            yield node
        elif type(node) is Power and type(node.exponent) is Number and not node.exponent.digits:
            stack.append(node.base)  # a whole exponent is exact
        elif type(node) is not Symbol:
            stack.extend(children(node))


def _in_fractions(tree: Node) -> set[float]:
    """The whole numbers that stand above or under a fraction bar with another across it."""
    found: set[float] = set()
    for node in walk(tree):
        if isinstance(node, Quotient):
            above, under = ({x.value for x in _literals(side) if not x.digits} for side in children(node))
            if above and under:
                found |= above | under
    return found


def _figures(literal: Number) -> int:
    if literal.digits:
        return literal.digits
    if literal.value < 100 and literal.value == int(literal.value):
        return 2
    return len(f"{literal.value:.14e}".partition("e")[0].replace(".", "").rstrip("0"))


def _last_place(literal: Number) -> float:
    return 10.0 ** (math.floor(math.log10(literal.value or 1)) + 1 - _figures(literal))


def _is_pi(literal: Number) -> bool:
    return 3.1 < literal.value < 3.2 and -0.5 <= (math.pi - literal.value) / _last_place(literal) < 1


def _replace(node: Node, replacements: Mapping[Number, Node]) -> Node:
    if isinstance(node, Number):
        return replacements.get(node, node)
    return rebuild(node, lambda child: _replace(child, replacements))
