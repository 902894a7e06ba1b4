"""Expression trees. Gradebooks store them, so tags and field order are part of a format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from operator import attrgetter
from typing import Any, Literal, TypeAlias

from msgspec import Struct


class _Node(Struct, frozen=True, array_like=True, gc=False):
    """Trees hold no cycles, and caches hold so many that the garbage collector would slow marking."""


class Number(_Node, frozen=True, tag="number"):
    value: float  # finite and not negative: a sign is a Negation
    digits: int = 0  # significant figures as written; 0 for a whole number or a computed one


class Constant(_Node, frozen=True, tag="constant"):
    name: Literal["pi", "e", "inf"]


class Symbol(_Node, frozen=True, tag="symbol"):
    name: str  # the declared name, whichever alias was written


class Negation(_Node, frozen=True, tag="minus"):
    operand: Node


class Sum(_Node, frozen=True, tag="sum"):
    terms: tuple[Node, ...]


class Product(_Node, frozen=True, tag="product"):
    factors: tuple[Node, ...]


class Quotient(_Node, frozen=True, tag="quotient"):
    numerator: Node
    denominator: Node


class Power(_Node, frozen=True, tag="power"):
    base: Node
    exponent: Node


class Call(_Node, frozen=True, tag="call"):
    function: str  # a key of FUNCTIONS or OPERATORS; outside exams, also "factorial"
    arguments: tuple[Node, ...]


class Derivative(_Node, frozen=True, tag="derivative"):
    operand: Node
    variable: str
    order: int = 1


class Laplacian(_Node, frozen=True, tag="laplacian"):
    operand: Node


class At(_Node, frozen=True, tag="at"):
    """`T(R)` or `T'(0)`. A function at its own variable, `T(r)`, is the plain symbol."""

    operand: Node
    variable: str
    point: Node


Node: TypeAlias = (
    Number
    | Constant
    | Symbol
    | Negation
    | Sum
    | Product
    | Quotient
    | Power
    | Call
    | Derivative
    | Laplacian
    | At
)
Sign: TypeAlias = Literal["=", "<", "<=", ">", ">=", "!="]


class Relation(Struct, frozen=True, array_like=True):
    left: Node
    sign: Sign
    right: Node


# Name and number of arguments; None is two or more.
FUNCTIONS: dict[str, int | None] = {
    **dict.fromkeys(("sqrt", "cbrt", "exp", "ln", "log10", "log2", "abs", "sign", "erf", "erfc"), 1),
    **dict.fromkeys(("sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan"), 1),
    **dict.fromkeys(("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"), 1),
    "min": None,
    "max": None,
}
# For authors only. The second argument is a symbol, bound in the first:
# integral(f, x, from, to), limit(f, x, to), root(f, x, guess).
OPERATORS: dict[str, int] = {"integral": 4, "limit": 3, "root": 3}


def number(value: float) -> Node:
    return Negation(Number(-value)) if value < 0 else Number(value)


# A table, since `match` is several times slower, and every walk comes through here.
_CHILDREN: dict[type, Callable[[Any], tuple[Node, ...]]] = {
    **dict.fromkeys((Symbol, Number, Constant), lambda leaf: ()),
    **dict.fromkeys((Negation, Derivative, Laplacian), lambda node: (node.operand,)),
    Sum: attrgetter("terms"),
    Product: attrgetter("factors"),
    Call: attrgetter("arguments"),
    Quotient: attrgetter("numerator", "denominator"),
    Power: attrgetter("base", "exponent"),
    At: attrgetter("operand", "point"),
}


def children(node: Node) -> tuple[Node, ...]:
    return _CHILDREN[type(node)](node)


def rebuild(node: Node, change: Callable[[Node], Node]) -> Node:
    """The same node with `change` applied to each of its children."""
    match node:
        case Symbol() | Number() | Constant():
            return node
        case Sum(parts) | Product(parts):
            return type(node)(tuple(map(change, parts)))
        case Call(function, arguments):
            return Call(function, tuple(map(change, arguments)))
        case Quotient(first, second) | Power(first, second):
            return type(node)(change(first), change(second))
        case Negation(operand) | Laplacian(operand):
            return type(node)(change(operand))
        case Derivative(operand, variable, order):
            return Derivative(change(operand), variable, order)
        case At(operand, variable, point):
            return At(change(operand), variable, change(point))


def sides_of(relations: Iterable[Relation]) -> list[Node]:
    return [side for relation in relations for side in (relation.left, relation.right)]


def walk(node: Node) -> Iterator[Node]:
    stack = [node]
    while stack:
        current = stack.pop()
        yield current
        if type(current) is not Symbol and type(current) is not Number:
            stack += children(current)[::-1]


def bound_name(node: Node) -> str | None:
    """The variable of an integral or a root, which means nothing outside it."""
    if isinstance(node, Call) and node.function in ("integral", "root"):
        variable = node.arguments[1]
        return variable.name if isinstance(variable, Symbol) else None
    return None


def names_in(*nodes: Node) -> set[str]:
    """The free symbols."""
    return set().union(*map(_names_in, nodes))


@lru_cache(maxsize=256)
def _names_in(tree: Node) -> set[str]:
    """Kept, as reading, marking and judging each ask it of one answer."""
    names: set[str] = set()
    waiting = [tree]
    for node in waiting:
        if type(node) is Symbol:
            names.add(node.name)
        elif type(node) is Call and (bound := bound_name(node)):
            names |= _names_in(node.arguments[0]) - {bound}
            waiting += node.arguments[2:]
        elif type(node) is not Number:
            waiting += children(node)
    return names


def substitute(node: Node, replacements: Mapping[str, Node]) -> Node:
    """Replace free symbols, once: a replacement is not searched again."""
    if not replacements:
        return node
    if isinstance(node, Symbol):
        return replacements.get(node.name, node)
    if isinstance(node, Call) and (bound := bound_name(node)):
        inside = {name: tree for name, tree in replacements.items() if name != bound}
        body, variable, *limits = node.arguments
        outside = (substitute(limit, replacements) for limit in limits)
        return Call(node.function, (substitute(body, inside), variable, *outside))
    return rebuild(node, lambda child: substitute(child, replacements))
