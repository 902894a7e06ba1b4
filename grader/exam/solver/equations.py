"""Solving differential and algebraic equations."""

from collections.abc import Sequence

import sympy

from grader.exam.solver.bridge import Expr, Unsolvable


def general_solution(
    residuals: Sequence[Expr], functions: Sequence[Expr], *, endless: bool
) -> tuple[list[Expr], list[Expr]]:
    """Each function's solution, and the integration constants, the one that stands alone last.

    On an `endless` domain the exponentials stay apart, so that the rising one can be dropped.
    """
    if len(functions) == 1:
        answer = [sympy.dsolve(residuals[0], functions[0])]
    else:
        answer = sympy.dsolve(list(residuals), list(functions))
    found = {each.lhs: each.rhs for each in answer if isinstance(each, sympy.Eq)}
    if set(found) != set(functions) or any(each.has(sympy.Order, *functions) for each in found.values()):
        raise Unsolvable("has no single closed solution. Give the function a formula instead.")
    solutions = [found[function] for function in functions]
    known = set().union(*(residual.free_symbols for residual in residuals))
    constants = sorted(set().union(*(each.free_symbols for each in solutions)) - known, key=str)
    constants.sort(key=lambda constant: -solutions[0].diff(constant).count_ops())
    if len(solutions) == 1 and len(constants) == 2 and not endless:
        solutions = [_hyperbolic(solutions[0], *constants)]
    return solutions, constants


def _hyperbolic(solution: Expr, first: Expr, second: Expr) -> Expr:
    """cosh and sinh in place of a rising and a falling exponential."""
    falling, rising = solution.diff(first), solution.diff(second)
    if not isinstance(rising, sympy.exp) or rising * falling != 1:
        return solution
    argument = (falling if rising.exp.could_extract_minus_sign() else rising).exp
    return solution.subs({first: 0, second: 0}) + first * sympy.cosh(argument) + second * sympy.sinh(argument)


def unbounded_constants(
    solutions: Sequence[Expr], constants: Sequence[Expr], variable: Expr, at: Expr
) -> list[Expr]:
    """Those that must be zero for the solutions to stay finite at a point."""
    return [c for c in constants if any(sympy.limit(s.diff(c), variable, at).is_infinite for s in solutions)]


def solutions_of(residuals: Sequence[Expr], unknowns: Sequence[Expr]) -> list[list[Expr]]:
    """Every solution that settles all the unknowns. One that appears only as T⁴ is solved for as such."""
    powers = {unknown: _only_power(residuals, unknown) for unknown in unknowns}
    stand_ins = [sympy.Dummy(unknown.name, real=True) for unknown in unknowns]
    changes = {unknown ** powers[unknown]: each for unknown, each in zip(unknowns, stand_ins, strict=True)}
    system = [residual.xreplace(changes) for residual in residuals]
    try:
        answers = [dict(zip(stand_ins, each, strict=True)) for each in sympy.linsolve(system, stand_ins)]
    except (ValueError, sympy.PolynomialError):  # not linear
        answers = sympy.solve(system, stand_ins, dict=True)
    return [
        [_root(answer[each], powers[u]) for u, each in zip(unknowns, stand_ins, strict=True)]
        for answer in answers
        if len(answer) == len(stand_ins) and not any(value.has(*stand_ins) for value in answer.values())
    ]


def _root(power: Expr, degree: int) -> Expr:
    return power if degree == 1 else sympy.Pow(power, sympy.Rational(1, degree), evaluate=False)


def _only_power(residuals: Sequence[Expr], unknown: Expr) -> int:
    powers = {power for residual in residuals for power in residual.atoms(sympy.Pow) if power.base == unknown}
    if len(powers) != 1:
        return 1
    (power,) = powers
    alone = not any(residual.xreplace({power: sympy.Dummy()}).has(unknown) for residual in residuals)
    return int(power.exp) if alone and power.exp.is_Integer and power.exp > 1 else 1
