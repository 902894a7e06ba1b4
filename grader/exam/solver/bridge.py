"""Trees to sympy and back. Nothing here goes through text."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import sympy

from grader.notation import tree
from grader.notation.tree import Node

Expr: TypeAlias = Any  # sympy has no type annotations
ValueOf: TypeAlias = Callable[[Expr], float | None]

_SAME_NAME = (set(tree.FUNCTIONS) - {"ln", "log10", "log2", "abs", "min", "max"}) & set(dir(sympy))
_FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sympy, name) for name in _SAME_NAME},
    "ln": sympy.log,
    "log10": lambda x: sympy.log(x, 10),
    "log2": lambda x: sympy.log(x, 2),
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "integral": lambda body, variable, low, high: sympy.Integral(body, (variable, low, high)),
    "root": sympy.Function("root"),
}
_NAMES = {function: name for name, function in _FUNCTIONS.items()}
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "inf": sympy.oo}


class Unsolvable(Exception):
    """Its text ends the sentence "step x ..." and says what to try."""


def to_sympy(node: Node, meaning: Callable[[str], Expr], limit: Callable[[Expr, Expr, Expr], Expr]) -> Expr:
    def convert(node: Node) -> Expr:
        match node:
            case tree.Number(value):
                return sympy.Rational(repr(float(value)))
            case tree.Constant(name):
                return _CONSTANTS[name]
            case tree.Symbol(name):
                return meaning(name)
            case tree.Negation(operand):
                return -convert(operand)
            case tree.Sum(terms):
                return sympy.Add(*map(convert, terms))
            case tree.Product(factors):
                return sympy.Mul(*map(convert, factors))
            case tree.Quotient(numerator, denominator):
                return convert(numerator) / convert(denominator)
            case tree.Power(base, exponent):
                return convert(base) ** convert(exponent)
            case tree.Call(function, arguments):
                return (limit if function == "limit" else _FUNCTIONS[function])(*map(convert, arguments))
            case tree.Derivative(operand, variable, order):
                return sympy.diff(convert(operand), meaning(variable), order)
            case tree.At(operand, variable, point):
                body, at = convert(operand), (meaning(variable), convert(point))
                value = body.subs(*at)
                return sympy.limit(body, *at) if value.has(sympy.nan, sympy.zoo) else value
            case tree.Laplacian():
                raise Unsolvable("uses ∇², which the solver cannot expand. Write the derivatives out.")

    return convert(node)


def from_sympy(expr: Expr, order: Mapping[str, int]) -> Node:
    """`order` ranks the symbols, so that factors and terms come as the author declared them."""

    def rank(part: Expr) -> tuple[bool, int]:
        first = min((order.get(symbol.name, 0) for symbol in part.free_symbols), default=-1)
        return not (part.is_Atom or (part.is_Pow and part.base.is_Atom)), first

    def product(factors: list[Expr]) -> Node:
        roots = [factor for factor in factors if factor.is_Pow and factor.exp == sympy.S.Half]
        nodes = [convert(factor) for factor in sorted(factors, key=rank) if factor not in roots]
        if roots:
            nodes.append(tree.Call("sqrt", (product([root.base for root in roots]),)))
        return tree.Product(tuple(nodes)) if len(nodes) > 1 else nodes[0] if nodes else tree.Number(1)

    def convert(expr: Expr) -> Node:
        for name, constant in _CONSTANTS.items():
            if expr == constant:
                return tree.Constant(name)  # type: ignore[arg-type]
        if expr.is_Symbol:
            return tree.Symbol(expr.name)
        if expr.is_Add:
            terms = sorted(
                expr.as_ordered_terms(), key=lambda t: (t.could_extract_minus_sign(), t.count_ops())
            )
            return tree.Sum(tuple(map(convert, terms)))
        if expr.is_extended_negative if expr.is_Atom else expr.is_Mul and expr.as_coeff_Mul()[0].is_negative:
            return tree.Negation(convert(-expr))
        if expr.is_Integer or _is_decimal(expr):
            return tree.Number(float(expr))
        if expr.is_Rational or expr.is_Mul or (expr.is_Pow and expr.exp.is_negative):
            above, below = _split(expr)
            return tree.Quotient(product(above), product(below)) if below else product(above)
        if expr.is_Pow:
            return product([expr]) if expr.exp == sympy.S.Half else tree.Power(*map(convert, expr.args))
        if isinstance(expr, sympy.Integral) and len(expr.limits) == 1 and len(expr.limits[0]) == 3:
            return tree.Call("integral", tuple(map(convert, (expr.function, *expr.limits[0]))))
        if expr.func in _NAMES:
            return tree.Call(_NAMES[expr.func], tuple(map(convert, expr.args)))
        raise Unsolvable(
            f"comes out with {type(expr).__name__}, which grader cannot evaluate. "
            'Write its formula yourself, or give the physics a "guess" for a numeric root.'
        )

    return convert(expr)


def _is_decimal(expr: Expr) -> bool:
    """0.664 rather than 83/125, but 1/4 rather than 0.25."""
    return bool(expr.is_Rational and expr.q > 16 and 10**30 % expr.q == 0)


def _split(expr: Expr) -> tuple[list[Expr], list[Expr]]:
    above: list[Expr] = []
    below: list[Expr] = []
    for factor in sympy.Mul.make_args(expr):
        if factor.is_Rational and not _is_decimal(factor):
            above += [sympy.Integer(factor.p)] * (factor.p != 1)
            below += [sympy.Integer(factor.q)] * (factor.q != 1)
        elif factor.is_Pow and factor.exp.is_negative:
            below.append(factor.base**-factor.exp)
        else:
            above.append(factor)
    return above, below
