"""Limits whose value hangs on the order of some symbols."""

from collections.abc import Sequence

import sympy

from grader.exam.solver.bridge import Expr


def limit_of(
    body: Expr,
    variable: Expr,
    to: Expr,
    orders: Sequence[tuple[Expr, Expr]],
    interval: tuple[Expr, Expr, Expr] | None,
) -> Expr:
    """`orders` are (smaller, larger) symbols, and `interval` is a symbol with its two bounds.

    sympy knows only signs, so each order is rewritten with a new positive symbol, and put back after.
    """
    back = []
    for small, large in orders:
        if body.has(small) and body.has(large) and variable not in (small, large):
            gap = sympy.Dummy(positive=True)
            body = body.subs(large, small + gap)
            back.append((gap, large - small))
    if interval:
        symbol, low, high = interval
        odds = sympy.Dummy(positive=True)
        body = body.subs(symbol, low + (high - low) / (1 + odds))
        back.append((odds, (high - symbol) / (symbol - low)))
    if to == sympy.oo:
        body = _fastest_terms(body, variable)
    return sympy.limit(body, variable, to).subs(back[::-1])


def _fastest_terms(body: Expr, variable: Expr) -> Expr:
    """Keep the fastest exponential above and below: sympy can take minutes to rank symbolic rates."""
    rates = {
        power: sympy.factor(power.exp / variable) for power in body.atoms(sympy.exp) if power.has(variable)
    }
    if not rates or any(rate.has(variable) for rate in rates.values()):
        return body
    masks = {power: sympy.Dummy(positive=True) for power in rates}
    masked = body.xreplace(masks)
    if not masked.is_rational_function(variable, *masks.values()):
        return body
    sides = []
    for side in sympy.fraction(sympy.together(masked)):
        by_rate: dict[Expr, Expr] = {}
        for powers, coefficient in sympy.Poly(side, *masks.values()).terms():
            rate = sympy.factor(sum(n * each for n, each in zip(powers, rates.values(), strict=True)))
            by_rate[rate] = sympy.expand(by_rate.get(rate, 0) + coefficient)
        present = [rate for rate, coefficient in by_rate.items() if coefficient != 0]
        fastest = [a for a in present if all(a == b or sympy.factor(a - b).is_positive for b in present)]
        if not fastest:
            return body
        sides.append((by_rate[fastest[0]], fastest[0]))
    (above, rate_above), (below, rate_below) = sides
    return sympy.cancel(above / below) * sympy.exp(sympy.factor(rate_above - rate_below) * variable)
