"""Differential expressions as plain ones: each derivative of an unknown function becomes a symbol."""

from collections.abc import Sequence

from grader.judge.columns import seeded, value_or_nan
from grader.judge.derivatives import Functions, differentiate, within_limits
from grader.judge.numeric import Undefined
from grader.notation.tree import (
    At,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Product,
    Quotient,
    Sum,
    Symbol,
    names_in,
    rebuild,
    walk,
)

_HIGHEST_ORDER = 12


def expand(trees: Sequence[Node], functions: Functions) -> tuple[list[Node], dict[str, Node]]:
    """The plain trees, and what each new symbol stands for. Raises Undefined past the limits on size."""
    operators = [node for tree in trees for node in walk(tree) if type(node) in (Derivative, Laplacian, At)]
    if not operators:
        return list(trees), {}
    # Whatever is differentiated is taken to vary: to read a stray ∂T/∂y as zero would credit it.
    variables = {node.variable for node in operators if isinstance(node, Derivative)}
    varying = {*functions, *differentiated(trees)}
    widened = {name: (*functions.get(name, ()), *variables) for name in varying}
    meanings: dict[str, Node] = {}

    def named(node: Node) -> Node:
        if not isinstance(node, Derivative | Laplacian | At):
            return rebuild(node, named)
        name = _name(node)
        meanings[name] = node
        return Symbol(name)

    return [named(_worked_out(tree, widened)) for tree in trees], meanings


def differentiated(trees: Sequence[Node]) -> set[str]:
    """The symbols that stand alone under a derivative, a Laplacian or `T(R)`: they must be functions."""
    return {
        node.operand.name
        for tree in trees
        for node in walk(tree)
        if isinstance(node, Derivative | Laplacian | At)
        and isinstance(node.operand, Symbol)
        and (isinstance(node, Laplacian) or node.operand.name != node.variable)
    }


def _worked_out(node: Node, functions: Functions) -> Node:
    node = rebuild(node, lambda child: _worked_out(child, functions))
    match node:
        case Derivative(operand, variable, order):
            if order > _HIGHEST_ORDER:
                raise Undefined("the derivative's order is too high")
            for _ in range(order):
                operand = within_limits(differentiate(operand, variable, functions))
            return operand
        case Laplacian(operand):
            return _laplacian(operand, functions)
        case At(operand, variable, point):
            return operand if point == Symbol(variable) else _at(operand, variable, point, functions)
    return node


def _laplacian(node: Node, functions: Functions) -> Node:
    moving = {*functions, *(variable for variables in functions.values() for variable in variables)}
    match node:
        case Sum() | Negation():
            return rebuild(node, lambda part: _laplacian(part, functions))
        case Quotient(top, bottom) if not names_in(bottom) & moving:
            return Quotient(_laplacian(top, functions), bottom)
        case Product(factors) if sum(bool(names_in(factor) & moving) for factor in factors) == 1:
            return rebuild(
                node, lambda part: _laplacian(part, functions) if names_in(part) & moving else part
            )
    return Laplacian(node)


def _at(node: Node, variable: str, point: Node, functions: Functions) -> Node:
    if node == Symbol(variable):
        return point
    if isinstance(node, Derivative | Laplacian | At) or (isinstance(node, Symbol) and node.name in functions):
        return At(node, variable, point)
    return rebuild(node, lambda child: _at(child, variable, point, functions))


def _name(node: Node) -> str:
    """No declared symbol can be spelt like this."""
    match node:
        case Symbol(name):
            return name
        case Derivative(operand, variable, order):
            return f"∂({_name(operand)}, {variable}, {order})"
        case Laplacian(operand):
            return f"∇²({_name(operand)})"
        case At(operand, variable, point):
            # By value, so that T(L/2) is T(0.5 L).
            place = value_or_nan(point, {name: seeded(name, 1)[0] for name in names_in(point)})
            return f"({_name(operand)} at {variable} = {f'{place + 0.0:.10g}' if place == place else point})"
    return repr(node)
