"""A tree's values at many points at once, which is several times quicker than one point at a time."""

import functools
import math
import operator
import random
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from grader.judge.effort import spend
from grader.judge.numeric import CONSTANTS, FAILURES, REAL_FUNCTIONS, Point, Undefined, evaluate
from grader.notation.tree import (
    Call,
    Constant,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    walk,
)


class Table:
    """The values of some names at each of several points. A value that is undefined is NaN."""

    __slots__ = ("columns", "count")

    def __init__(self, columns: Mapping[str, Sequence[float]], count: int) -> None:
        self.columns = columns
        self.count = count

    def row(self, index: int) -> dict[str, float]:
        return {name: x for name, column in self.columns.items() if math.isfinite(x := column[index])}

    def rows(self) -> list[dict[str, float]]:
        return [self.row(index) for index in range(self.count)]

    def values_of(self, node: Node) -> list[float]:
        """Not finite where the tree is undefined."""
        try:
            return list(_column(node, self.columns, self.count))
        except FAILURES:
            spend(self.count * sum(1 for _ in walk(node)) // 3)
            return [value_or_nan(node, row) for row in self.rows()]


def tabulate(names: Iterable[str], points: Sequence[Point]) -> Table:
    """A name that no point has gets seeded values of its own."""
    columns: dict[str, Sequence[float]] = {}
    for name in names:
        try:
            columns[name] = [point[name] for point in points]
        except (KeyError, Undefined):
            column = [value_or_nan(Symbol(name), point) for point in points]
            columns[name] = column if any(map(math.isfinite, column)) else seeded(name, len(points))
    return Table(columns, len(points))


@functools.lru_cache(maxsize=1024)
def seeded(name: str, count: int) -> tuple[float, ...]:
    """Values from 1/3 to 3, the same on every run and platform."""
    generator = random.Random(name.encode(errors="replace"))
    sizes = [1 + 2 * generator.random() for _ in range(count)]
    return tuple(size if generator.random() < 0.5 else 1 / size for size in sizes)


def value_or_nan(node: Node, point: Point) -> float:
    try:
        return evaluate(node, point)
    except Undefined:
        return math.nan


_Columns: TypeAlias = Mapping[str, Sequence[float]]


def _column(node: Any, columns: _Columns, count: int) -> Iterable[float]:
    kind = type(node)
    if kind is Symbol:
        return columns[node.name]
    if kind is Number:
        return [node.value] * count
    spend(2 + count / 8)
    if kind is Product or kind is Sum:
        combine, parts = (operator.mul, node.factors) if kind is Product else (operator.add, node.terms)
        if len(parts) > 2:
            spend((len(parts) - 2) * (1 + count / 8))
        result = _column(parts[0], columns, count)
        for part in parts[1:]:
            result = map(combine, result, _column(part, columns, count))
        return result
    if kind is Negation:
        return map(operator.neg, _column(node.operand, columns, count))
    if kind is Quotient:
        numerators = _column(node.numerator, columns, count)
        return map(operator.truediv, numerators, _column(node.denominator, columns, count))
    if kind is Power:
        return map(math.pow, _column(node.base, columns, count), _column(node.exponent, columns, count))
    if kind is Constant:
        return [CONSTANTS[node.name]] * count
    if kind is Call and node.function in REAL_FUNCTIONS:
        return map(REAL_FUNCTIONS[node.function], *[_column(part, columns, count) for part in node.arguments])
    raise Undefined("an integral or a root is computed one point at a time")
