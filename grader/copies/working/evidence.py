"""What a formula or a value says about the step that it answers."""

import itertools
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, TypeAlias

from grader.exam.paper import Exercise
from grader.exam.values import Values
from grader.judge.dimensions import Inconsistent, dimension_of, same_dimension
from grader.judge.formulas import same_formula
from grader.judge.numeric import Undefined
from grader.judge.values import Measured, Target, Tolerance, close, measure
from grader.marking.formulas import judge_formula
from grader.marking.guide import Guide
from grader.marking.values import is_right
from grader.notation.reading import DIMENSIONLESS, TEMPERATURE, Dimension, Member, Quantity, Unit
from grader.notation.tree import Negation, Node, Number, Symbol, names_in, substitute

Fit: TypeAlias = Literal["right", "mistake", "other"]


def is_number(quantity: Quantity | None) -> bool:
    """A result, rather than a calculation still to be done."""
    tree = quantity.tree if quantity else None
    return isinstance(tree.operand if isinstance(tree, Negation) else tree, Number)


def measured(guide: Guide, quantity: Quantity | None) -> Measured | None:
    try:
        return measure(quantity, guide.target) if quantity else None
    except Undefined:
        return None


def agree(first: Quantity, second: Quantity, guide: Guide | None = None) -> bool:
    """Whether they may be one value, rounded differently or in other units."""
    unit = first.unit or second.unit or Unit()
    if guide and (guide.target.absolute_temperature or not (first.unit and second.unit)):
        targets = [guide.target]
    elif same_dimension(unit.dimension, TEMPERATURE):
        targets = [Target(unit, absolute, Tolerance(absolute=0.6)) for absolute in (True, False)]
    else:
        targets = [Target(unit)]
    for target in targets:
        try:
            one, other = measure(first, target), measure(second, target)
        except Undefined:
            return False
        if one.fits == other.fits and (close(one.value, other, target) or close(other.value, one, target)):
            return True
    return False


def value_fit(guide: Guide, quantity: Quantity | None, written: Mapping[str, float]) -> Fit | None:
    """ "right" also through the student's own values. None where the unit rules the step out."""
    value = measured(guide, quantity)
    if value is None or not value.fits or guide.reference is None:
        return None
    if is_right(guide, value):
        return "right"
    exercise, step = guide.exercise, guide.step
    earlier = {name: number for name, number in written.items() if name in guide.feeding_steps}
    own = Values(exercise.carrying_formulas, exercise.stated_values | earlier)

    def gives(formula: Node | None) -> bool:
        result = own.of(formula) if formula else None
        return result is not None and close(result, value, guide.target)

    if earlier and any(map(gives, guide.right_formulas)):
        return "right"
    return "mistake" if any(gives(mistake.formula) for mistake in step.mistakes) else "other"


def formula_fit(guide: Guide, member: Member, meanings: Mapping[str, Node]) -> tuple[Fit, Node | None]:
    """With the formula in the exam's symbols, where it is right only once the student's own are put in."""
    fit: Fit = "other"
    own = tuple(substitute(tree, meanings) for tree in member.formulas)
    for trees in dict.fromkeys((member.formulas, own)):
        readings = tuple(substitute(tree, guide.step.local) for tree in trees)
        if not guide.step.general and all(
            names_in(tree) - guide.exercise.variables.keys() for tree in readings
        ):
            continue
        judged = judge_formula(guide, readings)
        if judged.status == "right":
            return "right", None if trees == member.formulas else judged.tree
        if judged.mistake:
            fit = "mistake"
    return fit, None


@lru_cache(maxsize=256)
def dimensions(exercise: Exercise) -> dict[str, Dimension | None]:
    found = {name: each.unit.dimension if each.unit else None for name, each in exercise.variables.items()}
    for name, variable in exercise.variables.items():
        if found[name] is None and variable.formula:
            try:
                found[name] = dimension_of(variable.formula, found)
            except Inconsistent:
                continue
        elif found[name] is None and variable.role == "given":
            found[name] = DIMENSIONLESS
    return found


def has_dimension(exercise: Exercise, name: str, quantity: Quantity) -> bool:
    dimension = dimensions(exercise)[name]
    units = (quantity.unit, *quantity.other_units) if quantity.unit else ()
    return not units or dimension is None or any(same_dimension(unit.dimension, dimension) for unit in units)


@lru_cache(maxsize=256)
def _targets(exercise: Exercise) -> list[tuple[str, float, Target]]:
    targets = []
    for name, variable in exercise.variables.items():
        if (value := exercise.value(name)) is not None:
            unit = variable.unit or Unit(dimension=dimensions(exercise)[name] or DIMENSIONLESS)
            absolute = variable.absolute_temperature
            targets.append(
                (name, value, Target(unit, absolute, Tolerance(0.012, 2, 0.7 if absolute else None)))
            )
    return targets


def known_values(exercise: Exercise, quantity: Quantity) -> list[str]:
    """The givens, unmarked quantities and steps that have this value."""
    names = []
    for name, reference, target in _targets(exercise):
        try:
            value = measure(quantity, target)
        except Undefined:
            return []
        in_si = value.bare and abs(value.number - reference) <= 0.002 * abs(reference)
        if value.fits and (in_si or close(reference, value, target)):
            names.append(name)
    return names


def is_on_sheet(exercise: Exercise, members: tuple[Member, ...]) -> bool:
    formulas = [relation.right for entry in exercise.problem.sheet for relation in entry.formulas]
    return len(members) == 2 and any(
        names_in(tree) == names_in(formula) and same_formula(formula, tree, exercise.points) == "equal"
        for tree in members[1].formulas
        for formula in formulas
    )


def is_true(exercise: Exercise, members: tuple[Member, ...]) -> bool:
    """Whether two neighbouring sides are equal in this problem, whatever its givens."""
    sides = [
        [tree for tree in member.formulas if names_in(tree) <= exercise.variables.keys()]
        or ([member.quantity.tree] if member.quantity else [])
        for member in members
    ]
    return any(
        same_formula(left, right, exercise.points) == "equal"
        for these, those in itertools.pairwise(sides)
        for left in these[:2]
        for right in those[:2]
    )


def constants_named(guide: Guide, members: list[Member]) -> dict[str, str]:
    """Which constant of the general solution each of the student's own is."""
    exercise, constants = guide.exercise, guide.step.constants
    free = {name: 1.7 + index for index, name in enumerate(constants)}
    points = [Values(exercise.formulas, {**point, **free}) for point in exercise.points]
    for tree in (tree for member in members for tree in member.formulas):
        own = sorted(name for name in names_in(tree) if name in constants or name not in exercise.variables)
        for order in itertools.permutations(constants) if len(own) == len(constants) else ():
            names = dict(zip(own, order, strict=True))
            renamed = substitute(tree, {name: Symbol(constant) for name, constant in names.items()})
            if same_formula(guide.right_formulas[0], renamed, points) == "equal":
                return names
    return {}


def is_lone(member: Member) -> bool:
    return any(isinstance(tree, Symbol) for tree in member.formulas)
