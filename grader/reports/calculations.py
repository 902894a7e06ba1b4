"""A line of working: formula, numbers put in, result. The numbers give the result on a calculator."""

import math
import re
from collections.abc import Callable, Collection
from typing import TypeAlias

from msgspec import Struct

from grader.exam.paper import Exercise
from grader.exam.solved import Variable
from grader.judge.numeric import Undefined, evaluate
from grader.notation.display import show, show_number
from grader.notation.reading import Unit
from grader.notation.tree import (
    At,
    Call,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Number,
    Product,
    Relation,
    Sign,
    Symbol,
    names_in,
    number,
    rebuild,
    substitute,
    walk,
)
from grader.notation.unit_table import SYMBOLS
from grader.notation.units import combine, si_unit

FIGURES = 4
_MOST_FIGURES = 12
# In characters. A longer formula, such as the solution of a linear system, tells a reader nothing.
_LONGEST_FORMULA = 100
_LONGEST_FUNCTION = 200


class Amount(Struct, frozen=True):
    value: float  # in the unit
    unit: str = ""
    figures: int = FIGURES


class Numbers(Struct, frozen=True):
    """A formula with numbers in place of its symbols."""

    tree: Node


Member: TypeAlias = Node | Numbers | Amount


class Chain(Struct, frozen=True):
    members: tuple[Member, ...]
    sign: Sign = "="  # between each member and the next


def chain_of(relation: Relation) -> Chain:
    return Chain((relation.left, relation.right), relation.sign)


def is_partial(chain: Chain) -> bool:
    """Whether its derivatives take ∂: they are along more than one variable."""
    nodes = [node for each in chain.members if not isinstance(each, Amount | Numbers) for node in walk(each)]
    variables = {node.variable for node in nodes if isinstance(node, Derivative)}
    return len(variables) > 1 or any(isinstance(node, Laplacian) for node in nodes)


def amount_of(exercise: Exercise, name: str, value: float | None = None) -> Amount | None:
    """The quantity's own value, or another SI value, in the quantity's unit."""
    value = exercise.value(name) if value is None else value
    if value is None:
        return None
    variable = exercise.variables[name]
    size = variable.from_si(value)
    figures = 9 if name in exercise.givens else FIGURES + _is_halfway(size)
    unit = variable.unit.text if variable.unit else ""
    return Amount(size, without_leading_one(unit), figures)


def _is_halfway(value: float) -> bool:
    """328.15 K is shown whole, as floats would round it either way."""
    return bool(re.match(rf"\d\.\d{{{FIGURES - 1}}}50*e", f"{abs(value):.11e}"))


def without_leading_one(amount: str) -> str:
    """After a number, the 1 of 1/m looks like one more digit."""
    return re.sub(r"(?<!\S)1/([A-Za-z]+)$", r"\1⁻¹", amount)


def subject_of(exercise: Exercise, name: str) -> Node:
    """What a quantity is called: its symbol, or `T(r)` or `dT/dr` for a step that asks for a function."""
    step = exercise.steps.get(name)
    subject: Node = Symbol(name)
    if step and step.general:
        subject = Symbol(step.general)
    elif step and step.origin and exercise.value(name) is None:
        subject = step.origin
    if isinstance(subject, Symbol) and len(arguments := exercise.variables[subject.name].arguments) == 1:
        return At(subject, arguments[0], Symbol(arguments[0]))
    return subject


def applied_function(exercise: Exercise, at: At) -> tuple[str, int] | None:
    """The function and its number of primes, where `at` can be written as `T(R)` or `T′(R)`."""
    inner = at.operand
    operand, order = (inner.operand, inner.order) if isinstance(inner, Derivative) else (inner, 0)
    function = exercise.variables.get(operand.name) if isinstance(operand, Symbol) else None
    return (function.name, order) if function and len(function.arguments) == 1 and order < 4 else None


def is_readable(exercise: Exercise, name: str) -> bool:
    """Whether the quantity's formula is worth printing."""
    formula, step = exercise.formulas[name], exercise.steps.get(name)
    if step and step.formula_points:
        return True
    if any(isinstance(node, Call) and node.function == "root" for node in walk(formula)):
        return False
    longest = _LONGEST_FUNCTION if exercise.value(name) is None else _LONGEST_FORMULA
    return len(show(formula, exercise.labels)) <= longest


def calculation(exercise: Exercise, name: str) -> Chain:
    formula, step = exercise.formulas[name], exercise.steps.get(name)
    subject, amount = subject_of(exercise, name), amount_of(exercise, name)
    members: list[Member] = [subject]
    if amount and step and step.origin and step.origin != formula:
        members.append(step.origin)
    if is_readable(exercise, name) and not (amount and _is_number(formula)):
        members.append(formula)
        if amount and names_in(formula) and not isinstance(formula, Symbol):
            members += _numbers_put_in(exercise, name)
    return Chain((*members, amount) if amount else tuple(members))


def with_numbers(exercise: Exercise, relation: Relation, unknowns: Collection[str]) -> Chain | None:
    """An equation with all but its unknowns put in, in SI; None if something in it has no single value."""
    values = {name: exercise.value(name) for name in names_in(relation.left, relation.right) - {*unknowns}}
    known = {name: number(value) for name, value in values.items() if value is not None}
    if not known or len(known) < len(values):
        return None
    sides = (substitute(side, known) for side in (relation.left, relation.right))
    return Chain(tuple(Numbers(_gathered(side)) for side in sides), relation.sign)


def _gathered(node: Node) -> Node:
    """Each product's numbers made one, and all of them rounded."""
    if isinstance(node, Number):
        return _rounded(node.value, FIGURES + 1)
    if isinstance(node, Product) and (numbers := [f.value for f in node.factors if isinstance(f, Number)]):
        others = [_gathered(factor) for factor in node.factors if not isinstance(factor, Number)]
        coefficient = _rounded(math.prod(numbers), FIGURES + 1)
        return Product((coefficient, *others)) if others else coefficient
    return rebuild(node, _gathered)


def _numbers_put_in(exercise: Exercise, name: str) -> list[Member]:
    """In the first system of units where the formula holds; then its result there, if that differs."""
    formula, variable, result = exercise.formulas[name], exercise.variables[name], exercise.values[name]
    values = {used: exercise.value(used) for used in names_in(formula)}
    for convert in _SYSTEMS:
        wanted = convert(variable, result)
        exact = {k: convert(exercise.variables[k], v) for k, v in values.items() if v is not None}
        if not math.isclose(_value(formula, exact), wanted, rel_tol=1e-7):
            continue
        # A given keeps all its figures, unless converting it has made them endless.
        whole = {
            k
            for k, v in exact.items()
            if k in exercise.givens and math.isclose(float(f"{v:.9g}"), v, rel_tol=1e-13)
        }
        # As few figures as will give the result that is printed.
        for figures in range(FIGURES, _MOST_FIGURES + 1):
            put = {k: _rounded(v, _MOST_FIGURES if k in whole else figures) for k, v in exact.items()}
            tree = substitute(formula, put)
            if show_number(_value(tree, {})) == show_number(wanted):
                break
        if variable.unit is None or math.isclose(wanted, variable.from_si(result)):
            return [Numbers(tree)]
        return [Numbers(tree), Amount(wanted, without_leading_one(_in_si(variable.unit)))]
    return []


def _in_si(unit: Unit) -> str:
    """In the author's terms: kN·m is N·m and not J, and kWh/m² is J/m² and not Pa·m."""
    metres, *others = unit.dimension
    for lead, own_metres, pattern in (("N", 1, "N|gf|lbf"), ("J", 2, "J|Wh|cal|Btu")):
        if others == [1, -2, 0, 0, 0] and re.search(pattern, unit.text):
            powers = [(SYMBOLS[lead], 1), (SYMBOLS["m"], metres - own_metres)]
            return combine([(each, power) for each, power in powers if power]).text
    return si_unit(unit.dimension).text


_SYSTEMS: tuple[Callable[[Variable, float], float], ...] = (
    lambda variable, value: variable.from_si(value),
    lambda variable, value: variable.from_si(value) if _in_celsius(variable) else value,
    lambda variable, value: value,
)


def _in_celsius(variable: Variable) -> bool:
    return variable.absolute_temperature and variable.unit is not None and variable.unit.factor == 1


def _value(tree: Node, point: dict[str, float]) -> float:
    try:
        return evaluate(tree, point)
    except Undefined:
        return math.nan


def _rounded(value: float, figures: int) -> Node:
    """As `show_number` rounds it, which keeps a whole part of up to six digits."""
    whole = len(str(round(abs(value))))
    rounded = float(f"{value:.{max(figures, whole if whole <= 6 else 1)}g}")
    digits = len(f"{rounded:.0f}".rstrip("0"))
    # With its figures counted, 210 000 000 000 is shown as 2.1×10¹¹.
    return Number(rounded, digits) if 1e7 <= rounded < 1e15 and digits < whole else number(rounded)


def _is_number(tree: Node) -> bool:
    return isinstance(tree.operand if isinstance(tree, Negation) else tree, Number)
