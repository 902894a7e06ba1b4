"""The value of a tree at a point."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

from grader.judge.calculus import find_root, integrate
from grader.notation.tree import (
    Call,
    Constant,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Relation,
    Sum,
    Symbol,
    bound_name,
)

# A point may compute its values on demand: read it only as `point[name]`.
Point: TypeAlias = Mapping[str, float]


class Undefined(ArithmeticError):
    """There is no finite real value."""


# What arithmetic on floats, or a point that lacks a name, can raise.
FAILURES = (ArithmeticError, ValueError, KeyError)
_DEEPEST = 3  # each integral inside another is some hundred times the work
_MOST_TURNS = 1_000_000  # values of its integrands that one outermost integral or root may ask for

CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf}
REAL_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("sqrt", "cbrt", "exp", "log10", "log2", "erf", "erfc")},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")},
    "ln": math.log,
    "abs": abs,
    "sign": lambda x: float((x > 0) - (x < 0)),
    "cot": lambda x: 1 / math.tan(x),
    "sec": lambda x: 1 / math.cos(x),
    "csc": lambda x: 1 / math.sin(x),
    "coth": lambda x: 1 / math.tanh(x),
    "sech": lambda x: 1 / math.cosh(x),
    "csch": lambda x: 1 / math.sinh(x),
    "factorial": lambda x: math.gamma(x + 1),
    "min": min,
    "max": max,
}


class _Endless(Exception):
    """Not an ArithmeticError, which a search would step over."""


class _Overlay(dict[str, float]):
    """A point with some values replaced or added. The point under it is left alone."""

    __slots__ = ("turns", "under")

    def __init__(self, under: Point, values: Mapping[str, float]) -> None:
        super().__init__(values)
        self.under = under
        self.turns: Iterator[int] = under.turns if isinstance(under, _Overlay) else itertools.count()

    def __missing__(self, name: str) -> float:
        return self.under[name]


class _InsideIntegral(_Overlay):
    """Here an overflow is infinity, as the far tail of u³/(exp(u) − 1) needs."""

    __slots__ = ()


def evaluate(node: Node, point: Point) -> float:
    """A finite real number, or else Undefined is raised."""
    try:
        value = _value(node, point)
    except FAILURES as error:
        raise Undefined(str(error)) from None
    if not math.isfinite(value):
        raise Undefined("overflow")
    return value


def holds(relation: Relation, point: Point) -> bool:
    """Two sides are taken as equal within 1e-9 of the size of their terms."""
    gap = evaluate(relation.left, point) - evaluate(relation.right, point)
    if abs(gap) <= 1e-9 * max(size_of(relation.left, point), size_of(relation.right, point)):
        return relation.sign in ("=", "<=", ">=")
    return relation.sign in (("<", "<=", "!=") if gap < 0 else (">", ">=", "!="))


def size_of(node: Node, point: Point) -> float:
    """How large the value would be if none of its terms cancelled."""
    match node:
        case Sum(terms):
            return sum(size_of(term, point) for term in terms)
        case Product(factors):
            return math.prod(size_of(factor, point) for factor in factors)
        case Negation(operand):
            return size_of(operand, point)
        case Quotient(numerator, denominator):
            return size_of(numerator, point) / abs(evaluate(denominator, point))
        case _:
            return abs(evaluate(node, point))


def _value(node: Any, point: Point) -> float:
    # The hottest loop of marking: comparing types is several times quicker than `match`.
    kind = type(node)
    if kind is Symbol:
        return point[node.name]
    if kind is Number:
        return node.value  # type: ignore[no-any-return]
    if kind is Product:
        result = 1.0
        for factor in node.factors:
            result *= _value(factor, point)
        return result
    if kind is Sum:
        result = 0.0
        for term in node.terms:
            result += _value(term, point)
        return result
    if kind is Negation:
        return -_value(node.operand, point)
    if kind is Quotient:
        denominator = _value(node.denominator, point)
        if math.isinf(denominator) and type(point) is not _InsideIntegral:
            raise OverflowError("overflow")
        return _value(node.numerator, point) / denominator
    if kind is Constant:
        return CONSTANTS[node.name]
    try:
        if kind is Power:
            return math.pow(_value(node.base, point), _value(node.exponent, point))
        if kind is Call and (function := REAL_FUNCTIONS.get(node.function)):
            return function(*[_value(argument, point) for argument in node.arguments])
    except OverflowError:
        if type(point) is not _InsideIntegral:
            raise
        return 0.0 if kind is Call and node.function in ("sech", "csch") else math.inf
    if variable := bound_name(node):
        return _integral_or_root(node, variable, point)
    raise Undefined("a derivative or a limit has no value at a point")


def _integral_or_root(node: Call, variable: str, point: Point) -> float:
    body, _symbol, *limits = node.arguments
    outer = point
    for _ in range(_DEEPEST):
        if not isinstance(outer, _Overlay):
            break
        outer = outer.under
    else:
        raise Undefined(f"integrals and roots are nested more than {_DEEPEST} deep")
    inside = (_InsideIntegral if node.function == "integral" else _Overlay)(point, {})

    def function(x: float) -> float:
        if next(inside.turns) > _MOST_TURNS:
            raise _Endless
        inside[variable] = x
        return evaluate(body, inside)

    method: Callable[..., float] = integrate if node.function == "integral" else find_root
    try:
        return method(function, *[_value(limit, point) for limit in limits])
    except _Endless:
        if isinstance(point, _Overlay):
            raise
        raise Undefined("the integral or the root takes too much work") from None
