"""A function's name and arguments as a tree. Those that trees lack are written with those they have."""

from grader.notation.tree import (
    FUNCTIONS,
    OPERATORS,
    Call,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
)

_ONE, _TWO = Number(1.0), Number(2.0)
_INVERSES = {"acot": "atan", "asec": "acos", "acsc": "asin", "acoth": "atanh"}  # each of 1/x
# Read only with no exam around: on a copy, the ! of "A = 0!" is an exclamation.
COUNTING = {"factorial": 1, "binomial": 2}
ARITY = {
    **FUNCTIONS,
    **OPERATORS,
    **COUNTING,
    **dict.fromkeys((*_INVERSES, "root4"), 1),
    **dict.fromkeys(("pow", "log", "hypot"), 2),
}


def called(function: str, *arguments: Node) -> Node:
    first, last = arguments[0], arguments[-1]
    if function in _INVERSES:
        return Call(_INVERSES[function], (Quotient(_ONE, first),))
    match function:
        case "log":
            return Quotient(called("ln", first), called("ln", last))
        case "pow":
            return Power(first, last)
        case "root4":
            return Power(first, Quotient(_ONE, Number(4.0)))
        case "hypot":
            return called("sqrt", Sum((Power(first, _TWO), Power(last, _TWO))))
        case "binomial":
            below = called("factorial", last), called("factorial", Sum((first, Negation(last))))
            return Quotient(called("factorial", first), Product(below))
    return Call(function, arguments)
