"""The physical dimension of a formula."""

import math
from collections.abc import Iterable, Mapping

from grader.judge.numeric import Undefined, evaluate
from grader.notation.reading import DIMENSIONLESS, Dimension
from grader.notation.tree import (
    At,
    Call,
    Constant,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)

_LENGTH: Dimension = (1, 0, 0, 0, 0, 0)


class Inconsistent(ValueError):
    """In the sub-tree `node`, something of dimension `second` stands where `first` is needed."""

    def __init__(self, node: Node, first: Dimension, second: Dimension) -> None:
        super().__init__(node, first, second)
        self.node = node
        self.first = first
        self.second = second


def same_dimension(first: Dimension, second: Dimension) -> bool:
    return first == second or math.dist(first, second) < 1e-6


def dimension_of(
    node: Node, dimensions: Mapping[str, Dimension | None], *, lenient_logs: bool = False
) -> Dimension | None:
    """None when it cannot be told, and for zero or infinity, which fit any dimension.

    `lenient_logs` allows the logarithm of a lone variable, as in the general solution A ln r + b.
    """

    def of(part: Node) -> Dimension | None:
        return dimension_of(part, dimensions, lenient_logs=lenient_logs)

    match node:
        case Number(0) | Constant("inf"):
            return None
        case Number() | Constant():
            return DIMENSIONLESS
        case Symbol(name):
            return dimensions.get(name)
        case Negation(operand) | Call("abs", (operand,)):
            return of(operand)
        case Sum(parts) | Call("min" | "max", parts):
            return _shared(node, map(of, parts))
        case Product(factors):
            return _combined(*((of(factor), 1) for factor in factors))
        case Quotient(numerator, denominator):
            return _combined((of(numerator), 1), (of(denominator), -1))
        case Power(base, exponent):
            _shared(node, (DIMENSIONLESS, of(exponent)))
            return _raised(of(base), exponent)
        case Derivative(operand, variable, order):
            return _combined((of(operand), 1), (dimensions.get(variable), -order))
        case Laplacian(operand):
            return _combined((of(operand), 1), (_LENGTH, -2))
        case At(operand, variable, point):
            _shared(node, (dimensions.get(variable), of(point)))
            return of(operand)
        case Call("integral" | "root" | "limit" as operator, (body, Symbol(variable), *places)):
            # An integral's variable is its own, whatever else has that name; a guess may be a bare number.
            outside = None if operator == "integral" else dimensions.get(variable)
            placed = [of(place) for place in places if operator != "root" or not isinstance(place, Number)]
            own = _shared(node, (outside, *placed)) or dimensions.get(variable)
            inside = dimension_of(body, {**dimensions, variable: own}, lenient_logs=lenient_logs)
            if operator == "integral":
                return _combined((inside, 1), (own, 1))
            return own if operator == "root" else inside
        case Call("sqrt" | "cbrt" as function, (operand,)):
            return _combined((of(operand), 1 / 2 if function == "sqrt" else 1 / 3))
        case Call("sign", (operand,)):
            of(operand)
            return DIMENSIONLESS
        case Call("ln" | "log10" | "log2", (Symbol() | Call("abs", (Symbol(),)),)) if lenient_logs:
            return DIMENSIONLESS
        case Call(_, arguments):
            return _shared(node, (DIMENSIONLESS, *map(of, arguments)))


def _shared(node: Node, parts: Iterable[Dimension | None]) -> Dimension | None:
    known = [part for part in parts if part is not None]
    for part in known[1:]:
        if not same_dimension(known[0], part):
            raise Inconsistent(node, known[0], part)
    return known[0] if known else None


def _combined(*factors: tuple[Dimension | None, float]) -> Dimension | None:
    total = [0.0] * len(DIMENSIONLESS)
    for dimension, power in factors:
        if dimension is None:
            return None
        total = [so_far + power * part for so_far, part in zip(total, dimension, strict=True)]
    # Thirds must add up to whole powers, for those who compare dimensions with ==.
    length, mass, time, temperature, current, amount = (
        round(x) if abs(x - round(x)) < 1e-9 else x for x in total
    )
    return length, mass, time, temperature, current, amount


def _raised(base: Dimension | None, exponent: Node) -> Dimension | None:
    if base is None or same_dimension(base, DIMENSIONLESS):
        return base
    try:
        power = evaluate(exponent, {})
    except Undefined:
        return None
    return _combined((base, power)) if abs(power) < 1e6 else None
