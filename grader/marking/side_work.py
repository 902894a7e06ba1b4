"""What an answer says beside its result: the student's own symbols, and values for unmarked quantities."""

from grader.judge.numeric import Undefined, evaluate
from grader.marking.guide import Guide
from grader.marking.roles import lone_name
from grader.notation.reading import Member
from grader.notation.tree import Node, names_in, substitute


def definitions_in(guide: Guide, runs: list[tuple[Member, ...]]) -> dict[str, Node]:
    """As in `… = h S ΔT avec ΔT = Ts − T∞`. Givens and steps cannot be redefined."""
    definitions: dict[str, Node] = {}
    for run in runs:
        name = lone_name(run[0]) if len(run) > 1 else None
        users = (each for other in runs if other is not run for each in other if lone_name(each) != name)
        if name is None or not any(name in names_in(*member.formulas) for member in users):
            continue
        quantity, formula = run[1].quantity, next(iter(run[1].formulas), None)
        if name in guide.step.local or _is_unmarked(guide, name):
            # It has a meaning already, which only a formula in known symbols can replace.
            is_number = quantity and name in guide.step.local
            if formula and not is_number and set(guide.undefined(formula)) <= definitions.keys():
                definitions[name] = substitute(formula, definitions)
        elif name not in guide.exercise.variables and (meaning := quantity.tree if quantity else formula):
            definitions[name] = substitute(meaning, definitions)
    return definitions


def unmarked_values(guide: Guide, runs: list[tuple[Member, ...]]) -> dict[str, float]:
    """In SI, as in `Cmin = 10 W/K`."""
    values = {}
    for run in runs:
        name, quantity = lone_name(run[0]), run[-1].quantity
        if name is None or len(run) < 2 or not _is_unmarked(guide, name):
            continue
        try:
            if quantity:
                number = evaluate(quantity.tree, {})
                values[name] = guide.exercise.variables[name].to_si(number, quantity.unit)
            elif run[-1].formulas:
                values[name] = evaluate(run[-1].formulas[0], guide.exercise.values)
        except Undefined:
            continue
    return values


def _is_unmarked(guide: Guide, name: str) -> bool:
    variable = guide.exercise.variables.get(name)
    return variable is not None and variable.role == "unmarked" and not variable.stated
