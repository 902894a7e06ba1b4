"""Derivatives of trees."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

from grader.judge.effort import spend
from grader.judge.numeric import Undefined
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
    names_in,
    number,
    substitute,
    walk,
)

Functions: TypeAlias = Mapping[str, tuple[str, ...]]  # each unknown function, with its variables

ZERO, ONE, TWO = Number(0.0), Number(1.0), Number(2.0)
_LARGEST_TREE = 20_000  # nodes: each derivative of a product can multiply its size


def differentiate(node: Node, variable: str, functions: Functions) -> Node:
    """Raises Undefined for a limit or a root that depends on the variable."""

    def of(part: Node) -> Node:
        return differentiate(part, variable, functions)

    spend(5)
    match node:
        case Number() | Constant():
            return ZERO
        case Symbol(name):
            if name == variable:
                return ONE
            return Derivative(node, variable) if variable in functions.get(name, ()) else ZERO
        case Negation(operand):
            return _minus(of(operand))
        case Sum(terms):
            return add(map(of, terms))
        case Product(factors):
            spend(len(factors) ** 2 / 8)
            return add(
                multiply(*factors[:i], of(factor), *factors[i + 1 :]) for i, factor in enumerate(factors)
            )
        case Quotient(top, bottom):
            return add([_over(of(top), bottom), _minus(_over(multiply(top, of(bottom)), _square(bottom)))])
        case Power(base, exponent):
            less_one = _less_one(exponent)
            lowered = ONE if less_one == ZERO else base if less_one == ONE else Power(base, less_one)
            logarithm = ONE if base == Constant("e") else Call("ln", (base,))
            return add([multiply(exponent, lowered, of(base)), multiply(node, logarithm, of(exponent))])
        case Call(function, (argument,)) if function in _DERIVATIVES:
            return multiply(_DERIVATIVES[function](argument), of(argument))
        case Call("min" | "max" as function, (first, *others)):
            second = others[0] if len(others) == 1 else Call(function, tuple(others))
            lead: Node = Call("sign", (Sum((first, Negation(second))),))
            chosen, other = (first, second) if function == "max" else (second, first)
            shares = multiply(Sum((ONE, lead)), of(chosen)), multiply(Sum((ONE, Negation(lead))), of(other))
            return _over(add(shares), TWO)
        case Call("integral", (body, Symbol(bound), low, high)):
            inside = ZERO if bound == variable else of(body)
            return add([
                ZERO if inside == ZERO else Call("integral", (inside, Symbol(bound), low, high)),
                multiply(substitute(body, {bound: high}), of(high)),
                _minus(multiply(substitute(body, {bound: low}), of(low))),
            ])  # fmt: skip
        case Derivative(operand, inner, order) if not _is_unknown(node):
            for _ in range(order):
                operand = differentiate(operand, inner, functions)
            return of(operand)
    names = names_in(node)
    if variable not in names and not any(variable in functions.get(name, ()) for name in names):
        return ZERO
    if isinstance(node, Call):
        raise Undefined(f"{node.function} cannot be differentiated")
    if isinstance(node, At) and node.variable == variable and variable not in names_in(node.point):
        return ZERO
    return _deeper(node, variable)


def add(terms: Iterable[Node]) -> Node:
    kept = tuple(term for term in terms if term != ZERO)
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else ZERO


def multiply(*factors: Node) -> Node:
    kept = tuple(factor for factor in factors if factor != ONE)
    return ZERO if ZERO in kept else Product(kept) if len(kept) > 1 else kept[0] if kept else ONE


def within_limits(node: Node) -> Node:
    size = sum(1 for _ in itertools.islice(walk(node), _LARGEST_TREE + 1))
    spend(5 * size)
    if size > _LARGEST_TREE:
        raise Undefined("the derivative is too large")
    return node


def _minus(node: Node) -> Node:
    return ZERO if node == ZERO else Negation(node)


def _over(top: Node, bottom: Node) -> Node:
    return ZERO if top == ZERO else Quotient(top, bottom)


def _square(node: Node) -> Node:
    return Power(node, TWO)


def _less_one(node: Node) -> Node:
    if isinstance(node, Number) and node.value == int(node.value):
        return number(node.value - 1)
    return Sum((node, Negation(ONE)))


def _is_unknown(node: Node) -> bool:
    """Whether it is a function's own derivative, which cannot be worked out any further."""
    while isinstance(node, Derivative):
        if node.operand == Symbol(node.variable):
            return False
        node = node.operand
    return isinstance(node, Symbol | Laplacian | At)


def _deeper(node: Node, variable: str) -> Node:
    """Variables are kept in order, so that a mixed derivative has one form."""
    if isinstance(node, Derivative) and node.variable == variable:
        return Derivative(node.operand, variable, node.order + 1)
    if isinstance(node, Derivative) and node.variable > variable:
        return Derivative(_deeper(node.operand, variable), node.variable, node.order)
    return Derivative(node, variable)


def _call(function: str, argument: Node) -> Node:
    return Call(function, (argument,))


def _one_minus_square(x: Node) -> Node:
    return Sum((ONE, Negation(_square(x))))


def _bell(x: Node) -> Node:
    return Quotient(Product((TWO, _call("exp", Negation(_square(x))))), _call("sqrt", Constant("pi")))


_DERIVATIVES: dict[str, Callable[[Node], Node]] = {
    "sqrt": lambda x: Quotient(Number(0.5), _call("sqrt", x)),
    "cbrt": lambda x: Quotient(ONE, Product((Number(3.0), _square(_call("cbrt", x))))),
    "exp": lambda x: _call("exp", x),
    "ln": lambda x: Quotient(ONE, x),
    "log10": lambda x: Quotient(ONE, Product((x, _call("ln", Number(10.0))))),
    "log2": lambda x: Quotient(ONE, Product((x, _call("ln", TWO)))),
    "abs": lambda x: _call("sign", x),
    "sign": lambda x: ZERO,
    "erf": _bell,
    "erfc": lambda x: Negation(_bell(x)),
    "sin": lambda x: _call("cos", x),
    "cos": lambda x: Negation(_call("sin", x)),
    "tan": lambda x: _square(_call("sec", x)),
    "cot": lambda x: Negation(_square(_call("csc", x))),
    "sec": lambda x: Product((_call("sec", x), _call("tan", x))),
    "csc": lambda x: Negation(Product((_call("csc", x), _call("cot", x)))),
    "asin": lambda x: Quotient(ONE, _call("sqrt", _one_minus_square(x))),
    "acos": lambda x: Negation(Quotient(ONE, _call("sqrt", _one_minus_square(x)))),
    "atan": lambda x: Quotient(ONE, Sum((ONE, _square(x)))),
    "sinh": lambda x: _call("cosh", x),
    "cosh": lambda x: _call("sinh", x),
    "tanh": lambda x: _square(_call("sech", x)),
    "coth": lambda x: Negation(_square(_call("csch", x))),
    "sech": lambda x: Negation(Product((_call("sech", x), _call("tanh", x)))),
    "csch": lambda x: Negation(Product((_call("csch", x), _call("coth", x)))),
    "asinh": lambda x: Quotient(ONE, _call("sqrt", Sum((ONE, _square(x))))),
    "acosh": lambda x: Quotient(ONE, _call("sqrt", Negation(_one_minus_square(x)))),
    "atanh": lambda x: Quotient(ONE, _one_minus_square(x)),
}
