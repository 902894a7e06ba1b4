"""a·u″ + b·u′ + c·u = f, whose solution takes one of three forms. sympy writes only the overdamped one."""

from typing import NamedTuple

import sympy

from grader.exam.solver.bridge import Expr, ValueOf
from grader.notation.tree import Sign


class Damping(NamedTuple):
    left: Expr  # b²
    sign: Sign  # as the givens make it
    right: Expr  # 4·a·c
    rates: dict[Expr, Expr]  # a stand-in for each decay rate and pulsation, which tidying would take apart

    def free_motion(self, variable: Expr, first: Expr, second: Expr) -> Expr:
        decay, *others = (rate * variable for rate in self.rates)
        if self.sign == "=":
            return sympy.exp(-decay) * (first * variable + second)
        if self.sign == "<":
            return sympy.exp(-decay) * (first * sympy.sin(*others) + second * sympy.cos(*others))
        return first * sympy.exp(-decay) + second * sympy.exp(-others[0])


def damping_of(residual: Expr, function: Expr, value_of: ValueOf) -> Damping | None:
    """None for any other equation, and where the signs of the symbols settle the form."""
    variable = function.args[0]
    orders = {function.diff(variable, order): sympy.Dummy() for order in (2, 1, 0)}
    masked = residual.xreplace(orders)
    if any(each.derivative_count > 2 for each in residual.atoms(sympy.Derivative)):
        return None
    a, b, c = (masked.diff(mask) for mask in orders.values())
    if a == 0 or c == 0 or any(each.has(variable, *orders.values()) for each in (a, b, c)):
        return None
    gap = b**2 - 4 * a * c
    square, product = value_of(b**2), value_of(4 * a * c)
    if gap.is_positive or gap.is_negative or square is None or product is None:
        return None
    sign: Sign = "=" if abs(square - product) <= 1e-9 * square else "<" if square < product else ">"
    decay = b / (2 * a)
    spread = sympy.sqrt(decay**2 - c / a)
    rates = {"=": [decay], "<": [decay, sympy.sqrt(c / a - decay**2)], ">": [decay - spread, decay + spread]}
    return Damping(b**2, sign, 4 * a * c, {sympy.Dummy(real=True): rate for rate in rates[sign]})
