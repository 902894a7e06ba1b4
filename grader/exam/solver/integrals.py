"""Closed forms of definite integrals, for the givens at hand."""

import sympy

from grader.exam.solver.bridge import Expr, ValueOf


def closed_form(integral: Expr, value_of: ValueOf) -> Expr:
    """It still holds an Integral or a Piecewise where there is no elementary one."""
    for _ in range(2):  # the first pass may only take the constants out of (a/x)ⁿ
        integral = integral.doit(heurisch=False, meijerg=False, manual=False)

    def usual_branch(*branches: Expr) -> Expr:
        """That of n ≠ 1. It has no value at n = 1, so no variant is drawn there."""
        formula, condition = branches[0]
        if isinstance(condition, sympy.Ne) and abs(value_of(condition.lhs - condition.rhs) or 0) > 1e-9:
            return formula
        return sympy.Piecewise(*branches)

    return integral.replace(sympy.Piecewise, usual_branch)


def diverges(integral: Expr, value_of: ValueOf) -> bool:
    """In symbols, sympy steps over a pole and gives a finite result. In numbers it does not."""
    values = {symbol: value_of(symbol) for symbol in integral.free_symbols}
    if None in values.values():
        return False
    numbers = {symbol: sympy.Rational(f"{value:.12g}") for symbol, value in values.items()}
    result = closed_form(integral.subs(numbers), value_of)
    return not result.has(sympy.Integral) and bool(result.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan))
