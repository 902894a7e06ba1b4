"""Sample points for formulas that come with no problem around them. They are the same on every run."""

import contextlib
import functools
import itertools
import math
import random
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from grader.judge.columns import tabulate, value_or_nan
from grader.judge.derivatives import ONE, TWO, differentiate
from grader.judge.effort import recalled
from grader.judge.numeric import Undefined
from grader.judge.solutions import line_through, solutions_on
from grader.notation.tree import (
    Call,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    names_in,
    walk,
)

Domain: TypeAlias = Literal["positive", "real"]
_Row: TypeAlias = dict[str, float]
_Scales: TypeAlias = tuple[tuple[float, float], ...]

_ENOUGH = 6
_MOST_EDGES = 12
_MOST_SIGNED = 7  # symbols whose every pattern of signs is tried; past that, patterns are drawn
# For each pair of points: how far apart the symbols may be, and the size they share.
_SCALES = ((2, 1), (3, 1), (3, 1), (2, 0.4), (2, 5), (5, 1), (10, 1), (2, 0.1))
_WIDE_SCALES = ((3, 1), (3, 3), (5, 1), (10, 1), (30, 1), (100, 1), (1000, 1), (3, 30), (3, 0.01), (3, 1000))


class _Edge(NamedTuple):
    """A part of a formula, at whose zeros something changes."""

    tree: Node
    is_wall: bool = False  # the formula is defined only where it is positive
    is_kink: bool = False  # what holds on one side may fail on the other, as with √(x²) = x


def sample_points(trees: Sequence[Node], domain: Domain) -> Sequence[_Row]:
    """Points where all the trees are defined, on each side of every kink. The reference comes first.

    The points are shared between calls, and must not be changed.
    """
    names = tuple(sorted(names_in(*trees)))
    edges = {edge: None for tree in trees for edge in _edges(tree, domain)}
    kinks = list({edge.tree: None for edge in edges if edge.is_kink})[:_MOST_EDGES]
    scales = _SCALES + _WIDE_SCALES if kinks else _SCALES
    rows = _spread(names, domain, scales)
    if not edges or not names:
        return rows
    defined = _where_defined(trees[1:], _spread_inside(trees[0], names, domain, scales))
    if len(defined) < _ENOUGH:
        defined = _where_defined(trees[1:], _spread_inside(trees[0], names, domain, scales * 3))
    if len(defined) < _ENOUGH:
        walls = [edge.tree for edge in edges if edge.is_wall][:_MOST_EDGES]
        generator = random.Random(0)
        moved = [_brought_inside(row, walls, domain, generator) for row in rows[: 3 * _ENOUGH]]
        defined += _where_defined(trees, moved)
    if not defined:  # (−1)^n
        whole = [{name: math.copysign(math.ceil(abs(3 * x)), x) for name, x in row.items()} for row in rows]
        defined = _where_defined(trees, whole)
        if not defined and domain == "positive" and not _where_defined(trees[:1], rows + moved):  # √(−x)
            return sample_points(trees, "real")
        return defined or rows
    across = [
        beside
        for edge in kinks
        if _may_hide(edge, defined)
        for row, name in zip(itertools.cycle(defined), sorted(names_in(edge))[:4])
        for beside in _beside([edge], row, name, domain, 0.43)
    ]
    return defined + _where_defined(trees, across)


@functools.lru_cache(maxsize=256)
def _spread(names: tuple[str, ...], domain: Domain, scales: _Scales) -> list[_Row]:
    # Only `random()` and plain arithmetic, whose results no platform or version of Python changes.
    generator = random.Random(0)
    rows = []
    for reach, size in scales:
        ratios = [1 + (reach - 1) * generator.random() * generator.random() for _ in names]
        ratios = [ratio if generator.random() < 0.5 else 1 / ratio for ratio in ratios]
        # The second point reverses the order of every two symbols.
        rows.append({name: size * ratio for name, ratio in zip(names, ratios, strict=True)})
        rows.append({name: size * 1.07 / ratio for name, ratio in zip(names, ratios, strict=True)})
    if domain == "positive":
        return rows
    patterns: list[Sequence[int]]
    if len(names) <= _MOST_SIGNED:
        patterns = list(itertools.product((1, -1), repeat=len(names)))
    else:
        patterns = [[sign] * len(names) for sign in (1, -1)]
        patterns += [[1 if generator.random() < 0.5 else -1 for _ in names] for _ in range(2**_MOST_SIGNED)]
    # Each pattern meets both orders, and with few symbols, every scale.
    pairs = len(rows) // 2
    return [
        {name: x * sign for (name, x), sign in zip(row.items(), pattern, strict=True)}
        for turn in range(max(1, 3 * pairs // len(patterns)))
        for index, pattern in enumerate(patterns)
        for start in [2 * ((turn + index * 3) % pairs)]
        for row in rows[start : start + 2]
    ]


def _edges(node: Node, domain: Domain) -> Iterator[_Edge]:
    """Innermost first."""
    for child in children(node):
        if type(child) is not Symbol and type(child) is not Number:
            yield from _edges(child, domain)
    if type(node) is not Call and type(node) is not Power:
        return
    found: list[_Edge] = []
    match node:
        case Call("ln" | "log10" | "log2", (x,)):
            found = [_Edge(x, is_wall=True)]
        case Call("sqrt", (x,)):
            found = [_Edge(x, is_wall=True, is_kink=True)]
        case Power(x, exponent) if not _is_whole(exponent):
            found = [_Edge(x, is_wall=True, is_kink=True)]
        case Call("asin" | "acos" | "atanh", (x,)):
            found = [_Edge(Sum((ONE, Negation(Power(x, TWO)))), is_wall=True, is_kink=True)]
        case Call("acosh", (x,)):
            found = [_Edge(Sum((x, Negation(ONE))), is_wall=True, is_kink=True)]
        case Call("atan", (Quotient(_, x),)) | Call("abs" | "sign" | "atan", (x,)):
            found = [_Edge(x, is_kink=True)]
        case Call("min" | "max", parts):
            found = [
                _Edge(Sum((a, Negation(b))), is_kink=True) for a, b in itertools.combinations(parts[:6], 2)
            ]
    yield from (edge for edge in found if not _always_positive(edge.tree, domain))


def _is_whole(node: Node) -> bool:
    if isinstance(node, Negation):
        return _is_whole(node.operand)
    return isinstance(node, Number) and node.value == int(node.value)


def _always_positive(node: Node, domain: Domain) -> bool:
    match node:
        case Symbol():
            return domain == "positive"
        case Sum() | Product() | Quotient() | Call("sqrt" | "cbrt"):
            return all(_always_positive(child, domain) for child in children(node))
        case Power(base, _):
            return _always_positive(base, domain)
        case Call(function):
            return function in ("exp", "cosh")
    return not isinstance(node, Negation)


def _where_defined(trees: Sequence[Node], rows: Sequence[_Row]) -> list[_Row]:
    for tree in trees:
        values = tabulate(names_in(tree), rows).values_of(tree)
        rows = [row for row, value in zip(rows, values, strict=True) if math.isfinite(value)]
    return list(rows)


@recalled(256)
def _spread_inside(reference: Node, names: tuple[str, ...], domain: Domain, scales: _Scales) -> list[_Row]:
    """Kept, as one reference meets many answers."""
    return _where_defined([reference], _spread(names, domain, scales))


def _may_hide(edge: Node, rows: Sequence[_Row]) -> bool:
    """Whether its zeros need a search: those of x·y or x − y lie between the points already."""
    return any(isinstance(part, Number | Call | Power) for part in walk(edge)) or (
        len({value_or_nan(edge, row) > 0 for row in rows}) < 2
    )


def _beside(edges: Sequence[Node], row: _Row, name: str, domain: Domain, share: float) -> list[_Row]:
    """Points along one symbol, on each side of the edges' zeros and `share` of the way between them."""
    line = line_through(row, name, both_signs=domain == "real")
    zeros: list[float] = []
    for edge in edges:
        with contextlib.suppress(Undefined):
            if name in names_in(edge):
                solutions = solutions_on(line, name, edge, differentiate(edge, name, {}))
                zeros += [solution.values[name] for solution in solutions]
    factors = (1 + share / 5, 1 + 3 * share)
    places = [x for zero in zeros if zero for factor in factors for x in (zero * factor, zero / factor)]
    places += [low + (high - low) * share for low, high in itertools.pairwise(sorted(set(zeros)))]
    return [row | {name: x} for x in places]


def _brought_inside(row: _Row, walls: Sequence[Node], domain: Domain, generator: random.Random) -> _Row:
    """Move one symbol at a time until every wall is positive."""

    def broken(point: _Row) -> list[Node]:
        return [wall for wall in walls if not value_or_nan(wall, point) > 0]

    for _ in range(min(2 * len(walls) + 3, _MOST_EDGES)):
        if not (remaining := broken(row)) or not (names := sorted(names_in(remaining[0]))):
            break
        name = names[int(generator.random() * len(names))]
        choices = _beside(walls, row, name, domain, 0.1 + 0.8 * generator.random())
        # One symbol may not be enough, as for 1 − x² − y² far out.
        choices += [row | {other: row[other] * factor for other in names} for factor in (0.2, 0.01, 10)]
        choices.append(row | {name: -row[name] if domain == "real" else 1 / row[name]})
        row = min(choices, key=lambda point: (len(broken(point)), generator.random()))
    return row
