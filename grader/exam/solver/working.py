"""Working through one problem, each quantity after those that it needs."""

import graphlib
import itertools
import math
from collections.abc import Callable, Sequence
from typing import get_args

import sympy
from msgspec.structs import replace as changed

from grader.common.language import Text
from grader.exam.solved import Condition, Derivation, Plot, Problem, Role, Step
from grader.exam.solver.bridge import Expr, Unsolvable, from_sympy, to_sympy
from grader.exam.solver.damping import Damping, damping_of
from grader.exam.solver.equations import general_solution, solutions_of, unbounded_constants
from grader.exam.solver.integrals import closed_form, diverges
from grader.exam.solver.limits import limit_of
from grader.exam.solver.order import dependencies, needs_working_out
from grader.exam.solver.tidying import tidy, with_positive_brackets, written_with
from grader.exam.values import Values, expand, moving_with, written_along
from grader.notation.display import show_number, show_relation
from grader.notation.tree import (
    At,
    Call,
    Constant,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Relation,
    Sum,
    Symbol,
    rebuild,
    sides_of,
    substitute,
)

_SAME_FORM = Text("The solution keeps its form", "La solution garde sa forme")


class Working:
    def __init__(self, draft: Problem, announce: Callable[[str], None]) -> None:
        self.draft = draft
        self.announce = announce
        self.steps = {step.name: step for step in draft.steps}
        # In a product, givens come first and variables last: q·r², m·Lf·x.
        by_role = {role: [n for n, v in draft.variables.items() if v.role == role] for role in get_args(Role)}
        names = [*by_role["given"], *by_role["unmarked"], *by_role["step"][::-1], *by_role["symbol"]]
        self.order = {name: index for index, name in enumerate(names)}
        self.formulas: dict[str, Node] = {}
        self.general: dict[str, tuple[Node, tuple[str, ...]]] = {}
        self.values = Values(self.formulas, draft.givens)
        self.symbols: dict[str, Expr] = {}
        self.regimes: list[Condition] = []  # what the solutions take for granted

    def solved(self) -> Problem:
        finders = {name: each for each in self.draft.derivations for name in (*each.find, *each.constants)}
        for name in graphlib.TopologicalSorter(dependencies(self.draft)).static_order():
            step = self.steps.get(name)
            if name in finders and name not in self.formulas:
                self.announce(name)
                self._derive(finders[name])
            elif step and step.general:
                self.formulas[name] = self.general[step.general][0]
            elif formula := self.draft.variables[name].formula:
                using = step.using if step else ()
                if using or needs_working_out(formula, self.draft):
                    self.announce(name)
                self.formulas[name] = self._worked_out(formula, using)
        steps = tuple(map(self._solved_step, self.draft.steps))
        self.announce("")
        conditions = tuple(
            changed(each, relations=tuple(map(self._worked_relation, each.relations)))
            for each in self.draft.conditions
        )
        variables = {
            name: changed(v, formula=self.formulas.get(name)) for name, v in self.draft.variables.items()
        }
        return changed(self.draft, variables=variables, steps=steps, conditions=(*conditions, *self.regimes))

    def _solved_step(self, step: Step) -> Step:
        self.announce(step.name)
        written = self.draft.formulas.get(step.name)
        return changed(
            step,
            origin=written if written != self.formulas.get(step.name) else None,
            constants=self.general[step.general][1] if step.general else (),
            accepted=tuple(map(self._worked_out, step.accepted)),
            mistakes=tuple(
                changed(m, formula=m.formula and self._worked_out(m.formula)) for m in step.mistakes
            ),
            plot=step.plot and self._worked_plot(step.plot),
        )

    def _worked_plot(self, plot: Plot) -> Plot:
        curves = (changed(curve, formula=self._worked_out(curve.formula, plot=plot)) for curve in plot.curves)
        return changed(plot, curves=tuple(curves))

    def _worked_relation(self, relation: Relation) -> Relation:
        return Relation(self._put_in(relation.left), relation.sign, self._put_in(relation.right))

    def _put_in(self, tree: Node) -> Node:
        """Replace a solved function, or its value at a point, without rearranging anything."""
        if isinstance(tree, Symbol) and tree.name in self.draft.functions:
            return self.formulas.get(tree.name, tree)
        if isinstance(tree, At) and isinstance(tree.operand, Symbol) and tree.operand.name in self.formulas:
            formula = expand(tree.operand, moving_with(self.formulas, tree.variable))
            return substitute(self._put_in(formula), {tree.variable: self._put_in(tree.point)})
        if not needs_working_out(tree, self.draft):
            return tree
        if isinstance(tree, Call) and tree.function == "integral":
            return self._integrated(written_along(rebuild(tree, self._put_in), self.formulas))
        if isinstance(tree, At | Derivative | Laplacian) or (
            isinstance(tree, Call) and tree.function == "limit"
        ):
            return self._tree(self._expr(tree))
        return rebuild(tree, self._put_in)

    def _integrated(self, integral: Node) -> Node:
        """In closed form where sympy has an elementary one; otherwise it is evaluated numerically."""
        expr = self._expr(integral)
        if self.values.of(integral) is None and diverges(expr, self._value_of):
            raise Unsolvable("has an integral that diverges. Check its bounds, and what it divides by.")
        closed = closed_form(expr, self._value_of)
        try:
            return integral if closed.has(sympy.Integral) else self._tree(tidy(closed))
        except Unsolvable:
            return integral

    def _worked_out(self, tree: Node, using: Sequence[str] = (), plot: Plot | None = None) -> Node:
        if not using and not needs_working_out(tree, self.draft):
            return tree
        if isinstance(tree, Symbol) and not using:
            return self._put_in(tree)
        expr = self._expr(tree, plot)
        if expr.has(sympy.Integral):
            expr = self._expr(plain := self._put_in(tree))
            if expr.has(sympy.Integral):
                return plain
        return self._result(expr, using)

    def _result(self, expr: Expr, using: Sequence[str]) -> Node:
        expr = tidy(expr)
        for name in using:
            if name not in self.formulas:
                raise Unsolvable(f'has {name} under "using", which is not an earlier result.')
            others = {n: tree for n, tree in self.formulas.items() if n in self.steps and n not in using}
            definition = self._expr(self.formulas[name])
            expr = written_with(expr, self._meaning(name), definition, self._expander(others))
        return self._tree(with_positive_brackets(expr, self._value_of))

    def _expander(self, formulas: dict[str, Node]) -> Callable[[Expr], Expr]:
        def put_in(expr: Expr) -> Expr:
            symbols = [symbol for symbol in expr.free_symbols if symbol.name in formulas]
            return expr.xreplace({s: self._expr(expand(Symbol(s.name), formulas)) for s in symbols})

        return put_in

    def _meaning(self, name: str) -> Expr:
        variable, formula = self.draft.variables.get(name), self.formulas.get(name)
        if variable and variable.arguments:
            return (
                self._expr(formula)
                if formula
                else sympy.Function(name)(*map(self._meaning, variable.arguments))
            )
        if variable and variable.role == "unmarked" and isinstance(formula, Symbol):
            return self._meaning(formula.name)  # Cc = Ch changes the kind of solution
        if name not in self.symbols:
            self.symbols[name] = sympy.Symbol(name, **{self._sign_of(name): True})
        return self.symbols[name]

    def _sign_of(self, name: str) -> str:
        """In every variant, so that √(v²) stays |v| where v may be drawn below zero."""
        value, variable = self.values.known(name), self.draft.variables.get(name)
        if value is None:
            return "positive"
        values = [value]
        values += [row.givens.get(name, value) for rows in self.draft.tables.values() for row in rows]
        if variable and variable.span:
            values += [variable.to_si(float(end)) for end in (variable.span.low, variable.span.high)]
        if value > 0 and min(values) >= 0:
            return "positive"
        return "negative" if value < 0 and max(values) <= 0 else "real"

    def _expr(self, tree: Node, plot: Plot | None = None) -> Expr:
        return to_sympy(
            self._opened(tree),
            self._meaning,
            lambda body, variable, to: self._limit(body, variable, to, plot),
        )

    def _opened(self, tree: Node) -> Node:
        """sympy would take a step such as M = w·(L − x)²/2 for a constant."""
        return written_along(rebuild(tree, self._opened), self.formulas)

    def _value_of(self, expr: Expr) -> float | None:
        return None if expr.has(sympy.I) else self.values.of(self._tree(expr))

    def _tree(self, expr: Expr) -> Node:
        return from_sympy(expr, self.order)

    def _limit(self, body: Expr, variable: Expr, to: Expr, plot: Plot | None) -> Expr:
        moving = moving_with(self.formulas, variable.name)
        orders = [
            (self._expr(r.left), self._expr(r.right))[:: 1 if r.sign == "<" else -1]
            for condition in self.draft.conditions
            for r in condition.relations
            if r.sign in ("<", ">") and isinstance(r.left, Symbol) and isinstance(r.right, Symbol)
        ]
        interval = (
            (self._meaning(plot.variable), self._expr(plot.low), self._expr(plot.high)) if plot else None
        )
        return limit_of(self._expander(moving)(body), variable, to, orders, interval)

    def _residuals(self, relations: Sequence[Relation]) -> list[Expr]:
        return [self._expr(relation.left) - self._expr(relation.right) for relation in relations]

    def _derive(self, derivation: Derivation) -> None:
        if derivation.guess:
            (name,), (equation,) = derivation.find, derivation.equations
            residual = self._put_in(Sum((equation.left, Negation(equation.right))))
            self.formulas[name] = Call("root", (residual, Symbol(name), derivation.guess))
        elif all(name in self.draft.functions for name in derivation.find):
            self._solve_differential(derivation)
        else:
            self._solve_algebraic(derivation)

    def _solve_algebraic(self, derivation: Derivation) -> None:
        unknowns = [sympy.Symbol(name, real=True) for name in derivation.find]
        self.symbols |= dict(zip(derivation.find, unknowns, strict=True))
        candidates = solutions_of(self._residuals(derivation.equations), unknowns)
        for name in derivation.find:
            del self.symbols[name]  # its sign is known from now on
        if len(candidates) > 1:
            candidates = self._meant(derivation.find, candidates)
        if not candidates:
            raise Unsolvable(
                "has no real solution that sympy can find. "
                'Check the equations, or give the physics a "guess" for a numeric root.'
            )
        for name, solution in zip(derivation.find, candidates[0], strict=True):
            self.formulas[name] = self._result(solution, derivation.using)

    def _meant(self, names: Sequence[str], candidates: list[list[Expr]]) -> list[list[Expr]]:
        """The solution that is in its plausible range, or else positive. None if none is real."""

        def fits(name: str, value: float) -> bool:
            plausible = self.steps[name].plausible if name in self.steps else None
            return plausible[0] <= value <= plausible[1] if plausible else value > 0

        real = []
        for each in candidates:
            values = [value for value in map(self._value_of, each) if value is not None]
            if len(values) == len(names):
                real.append((each, values))
        meant = [each for each, values in real if all(map(fits, names, values))]
        if real and len(meant) != 1:
            first = self.draft.variables[names[0]]
            listed = ", ".join(show_number(first.from_si(v)) for v in sorted(values[0] for _, values in real))
            raise Unsolvable(
                f"has {'several' if meant else 'no'} positive or plausible solutions: {first.name} may be "
                f'{listed}. Give the step a "plausible" range that holds one, or give the physics a "guess".'
            )
        return meant

    def _regime_of(self, damping: Damping) -> Condition:
        regime = Relation(self._tree(damping.left), damping.sign, self._tree(damping.right))
        return Condition(show_relation(regime), (regime,), _SAME_FORM)

    def _named_rate(self, rate: Expr, names: Sequence[str]) -> Expr:
        """The earlier step that is this rate, or its opposite, if there is one."""
        for name, sign in itertools.product(names, (1, -1)):
            if (value := self.values.known(name)) and math.isclose(sign * value, self._value_of(rate) or 0):
                return sign * self._meaning(name)
        return rate

    def _with_equals_merged(self, residuals: list[Expr]) -> list[Expr]:
        """Two capacity rates that are equal by their definitions, or a ratio of 1, change the solution."""
        symbols = set().union(*(each.free_symbols for each in residuals))
        known = [(s, value) for s in sorted(symbols, key=str) if (value := self._value_of(s))]
        known.sort(key=lambda pair: pair[0].name in self.formulas)  # givens are kept
        written_out = self._expander(self.formulas)
        merged: dict[Expr, Expr] = {}
        for (kept, first), (other, second) in itertools.combinations([(sympy.S.One, 1.0), *known], 2):
            if math.isclose(first, second) and sympy.cancel(written_out(kept - other)) == 0:
                merged.setdefault(other, kept)
        return [each.xreplace(merged) for each in residuals]

    def _solve_differential(self, derivation: Derivation) -> None:
        functions = [self._meaning(name) for name in derivation.find]
        variable = functions[0].args[0]
        written_out = self._expander(moving_with(self.formulas, variable.name))
        residuals = self._with_equals_merged([*map(written_out, self._residuals(derivation.equations))])
        places = [side.point for side in sides_of(derivation.conditions) if isinstance(side, At)]
        endless = Constant("inf") in (*places, derivation.bounded_at)
        solutions, constants = general_solution(residuals, functions, endless=endless)
        rates = {}
        if len(functions) == 1 and (damping := damping_of(residuals[0], functions[0], self._value_of)):
            forced = sympy.factor(solutions[0].subs(dict.fromkeys(constants, 0)))
            solutions = [forced + damping.free_motion(variable, *constants)]
            rates = {key: self._named_rate(rate, derivation.using) for key, rate in damping.rates.items()}
            self.regimes.append(self._regime_of(damping))
        if derivation.constants and len(derivation.constants) != len(constants):
            raise Unsolvable(f'has {len(constants)} integration constant(s). List as many under "constants".')
        names = dict(zip(constants, derivation.constants, strict=False))
        if names:
            named = solutions[0].xreplace({constant: sympy.Symbol(name) for constant, name in names.items()})
            self.general[derivation.find[0]] = self._tree(named.xreplace(rates)), derivation.constants
        fixed: dict[Expr, Expr] = {}
        for place in filter(None, (derivation.bounded_at, Constant("inf") if endless else None)):
            at = variable, self._expr(place)
            fixed |= dict.fromkeys(unbounded_constants(solutions, constants, *at), sympy.S.Zero)
        free = [constant for constant in constants if constant not in fixed]
        known = {
            f.func: sympy.Lambda(f.args, s.subs(fixed)) for f, s in zip(functions, solutions, strict=True)
        }
        boundary = [residual.subs(known).doit() for residual in self._residuals(derivation.conditions)]
        answers = solutions_of(boundary, free) if free else [[]]
        if len(answers) != 1:
            raise Unsolvable(
                f"is not settled by its {len(boundary)} condition(s). It needs {len(free)} that agree."
                + ' If they do, sympy cannot use them: give it a "formula".' * (len(boundary) == len(free))
            )
        fixed |= dict(zip(free, answers[0], strict=True))
        for name, solution in zip(derivation.find, solutions, strict=True):
            if rates:
                self.formulas[name] = self._tree(tidy(solution.subs(fixed)).xreplace(rates))
            else:
                self.formulas[name] = self._result(solution.subs(fixed), derivation.using)
        for constant, name in names.items():
            self.formulas[name] = self._tree(tidy(fixed[constant]).xreplace(rates))
