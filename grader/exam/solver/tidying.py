"""Putting the solver's results in the form that a teacher would write."""

from collections.abc import Callable

import sympy

from grader.exam.solver.bridge import Expr, Unsolvable, ValueOf

# Past this many operations a formula is not shown, and simplifying it takes too long.
LARGEST_TIDIED = 70


def _size(expr: Expr) -> int:
    return sum(1 for _ in sympy.preorder_traversal(expr))


def _one_logarithm(expr: Expr) -> Expr:
    """ln(a/b) rather than ln(a) − ln(b), whose arguments have units."""
    if len(expr.atoms(sympy.log)) != 2:
        return expr
    first, second = sorted(expr.atoms(sympy.log), key=sympy.default_sort_key)
    ratio = sympy.Dummy()
    merged = sympy.expand_mul(expr.xreplace({first: ratio + second}))
    return expr if merged.has(second) else merged.xreplace({ratio: sympy.log(first.args[0] / second.args[0])})


def _powers_in_logarithms(expr: Expr) -> int:
    """Nobody writes h·r·ln(a) as ln(a^(h·r))."""
    return sum(not power.exp.is_Number for each in expr.atoms(sympy.log) for power in each.atoms(sympy.Pow))


def tidy(expr: Expr) -> Expr:
    """The shortest of a few equal forms."""
    if expr.count_ops() > LARGEST_TIDIED or expr.has(sympy.Integral):
        return expr
    if expr.is_Pow and not expr.base.is_Atom:
        return sympy.Pow(tidy(expr.base), expr.exp, evaluate=False)
    expr = _one_logarithm(expr).replace(sympy.log, lambda argument: sympy.log(tidy(argument)))
    expanded = sympy.expand(expr, log=False, power_exp=False, power_base=False)
    forms = [expr, expanded, sympy.factor_terms(expr), sympy.factor(expr)]
    if not expr.has(sympy.exp) or expr.count_ops() < 20:
        simplest = sympy.simplify(expr)
        if _powers_in_logarithms(simplest) <= _powers_in_logarithms(expr):
            forms.append(simplest)
    if expanded.is_Add and len(expanded.args) <= 8:
        for symbol in sorted(expanded.free_symbols, key=str):
            rest, shared = expanded.as_independent(symbol, as_Add=True)
            forms.append(sympy.factor_terms(rest) + sympy.factor_terms(shared))
    return min(forms, key=lambda form: (len(form.atoms(sympy.log)), _size(form)))


def with_positive_brackets(expr: Expr, value_of: ValueOf) -> Expr:
    """q/(T_out − T_in) rather than −q/(T_in − T_out)."""

    def turned(product: Expr) -> Expr:
        sign, factors = 1, []
        for factor in product.args:
            base, power = factor.as_base_exp()
            is_difference = base.is_Add and any(term.could_extract_minus_sign() for term in base.args)
            if is_difference and abs(power) == 1 and (value_of(base) or 0) < 0:
                sign, factor = -sign, (-base) ** power
            factors.append(factor)
        return sympy.Mul(sign, *factors)

    if expr.is_Add:
        return sympy.Add(*(with_positive_brackets(term, value_of) for term in expr.args))
    return turned(expr) if expr.is_Mul else expr


def written_with(expr: Expr, name: Expr, definition: Expr, expand: Callable[[Expr], Expr]) -> Expr:
    """`expr` in terms of an earlier step: Q·exp(−G·t/C) becomes Q·exp(−t/τ).

    One symbol of the step's definition is eliminated. `expand` puts in the other steps' definitions,
    which lets factors cancel outside the functions: k·Ac·m·θb·tanh(mL) becomes M·tanh(mL).
    """
    masks = {function: sympy.Dummy() for function in expr.atoms(sympy.Function)}
    unmask = {mask: function for function, mask in masks.items()}
    forms = []
    for symbol in sorted(definition.free_symbols & expr.free_symbols, key=str):
        for solution in sympy.solve(name - definition, symbol):
            forms.append(expr.subs(symbol, solution))
            forms.append(sympy.cancel(expand(expr.xreplace(masks)).subs(symbol, solution)).xreplace(unmask))
    forms = [form for form in forms if form.has(name)]
    if not forms and not expr.has(name):
        raise Unsolvable(
            f'cannot be written with {name}, whose symbols it does not hold. Remove it from "using".'
        )
    return tidy(min(forms, key=_size, default=expr))
