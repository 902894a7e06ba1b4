"""Comparing the figures of a source's correction with the solved ones."""

import graphlib
import math
from collections.abc import Iterator

from grader.authoring.findings import Case, Finding
from grader.exam.paper import Exercise
from grader.exam.solved import Step, Variable
from grader.exam.values import Values, ancestors
from grader.judge.numeric import evaluate
from grader.judge.values import Measured, Target, Tolerance, close, measure
from grader.marking.choices import right_choice, right_options
from grader.marking.guide import guides_of
from grader.notation.formulas import parse_quantity
from grader.notation.reading import Quantity, Unit
from grader.notation.tree import Negation, Number, names_in


def audit_printed(case: Case) -> Iterator[Finding]:
    exercise = case.exercise
    order = graphlib.TopologicalSorter({name: names_in(tree) for name, tree in exercise.formulas.items()})
    figures: dict[str, float] = {}  # in SI, those met so far
    faulty: set[str] = set()
    for name in order.static_order():
        variable = exercise.variables[name]
        if variable.printed:
            quantity, target = parse_quantity(variable.printed), _target(exercise, variable)
            if finding := _figure(case, variable, quantity, target, figures, faulty):
                faulty.add(name)
                yield finding
            figures[name] = measure(quantity, target).value
    for step in exercise.problem.steps:
        right_ids = [option.id for option in right_options(step, exercise.values)]
        if step.printed_option and step.printed_option not in right_ids:
            right = right_choice(exercise, step).say("en")
            message = f'the printed choice "{step.printed_option}" is wrong: it should be "{right}".'
            yield _unless_acknowledged(case, "printed-wrong", step.name, message)
        elif step.erratum and step.name not in faulty:
            yield _erratum(case, step, step.erratum.say.say("en"), has_figure=step.name in figures)


def _target(exercise: Exercise, variable: Variable) -> Target:
    if variable.name in exercise.steps:
        return guides_of(exercise)[variable.name].target
    policy = exercise.problem.steps[0].policy
    absolute = policy.temperature_tolerance if variable.absolute_temperature else None
    tolerance = Tolerance(policy.tolerance, policy.figures, absolute)
    return Target(variable.unit or Unit(), variable.absolute_temperature, tolerance)


def _figure(
    case: Case,
    variable: Variable,
    quantity: Quantity,
    target: Target,
    earlier: dict[str, float],
    faulty: set[str],
) -> Finding | None:
    exercise, name = case.exercise, variable.name
    step, printed, exact = exercise.steps.get(name), measure(quantity, target), exercise.value(name)
    if exact is None or variable.formula is None:
        message = f"has the printed figure {variable.printed}, but no single value. Remove it."
        return case.error("printed-wrong", name, ("printed",), message)

    def agrees(value: float | None) -> bool:
        return value is not None and (
            close(value, printed, target) or _rounds(value, printed, quantity, variable)
        )

    formulas = (variable.formula, *(step.accepted if step else ()))
    if any(agrees(exercise.values.of(formula)) for formula in formulas):
        return None
    figure = variable.printed if quantity.unit else f"{variable.printed} {target.unit.text}".strip()
    comparison = f"the solved value is {exercise.show_value(name, 'en', digits=5)}"
    if exact and not variable.absolute_temperature and 0.5 < printed.value / exact < 2:
        comparison += f" ({abs(printed.value / exact - 1):.1%} off)".replace("%", " %")
    opened = {n: tree for n, tree in exercise.formulas.items() if n not in earlier}
    for formula in formulas:
        if agrees(Values(opened, exercise.givens | earlier).of(formula)):
            sources = sorted(
                source
                for source in ancestors(opened, formula) & earlier.keys()
                if not math.isclose(earlier[source], exercise.value(source) or 0)
            )
            listed = " and ".join(f"{source} ({exercise.variables[source].printed})" for source in sources)
            message = f"the printed {figure} is carried from the printed {listed}: {comparison}."
            if faulty.isdisjoint(sources) or (step and step.erratum):
                return _unless_acknowledged(case, "printed-carried", name, message)
            return case.warning("printed-carried", name, ("printed",), message)
    return _unless_acknowledged(case, "printed-wrong", name, f"the printed {figure} is wrong: {comparison}.")


def _rounds(value: float, printed: Measured, quantity: Quantity, variable: Variable) -> bool:
    """Whether the figure is the value, rounded to as many digits as the source wrote."""
    literal = quantity.tree.operand if isinstance(quantity.tree, Negation) else quantity.tree
    if not isinstance(literal, Number) or not literal.value:
        return False
    last_place = math.floor(math.log10(literal.value)) + 1 - literal.digits if literal.digits else 0
    return abs(variable.from_si(value, printed.unit) - evaluate(quantity.tree, {})) <= 10.0**last_place / 2


def _unless_acknowledged(case: Case, code: str, name: str, message: str) -> Finding:
    step = case.exercise.steps.get(name)
    if step and step.erratum:
        earns = "earns the points" if step.erratum.accept else "earns nothing by itself"
        note = f"Erratum: {step.erratum.say.say('en').rstrip('.')}. The printed answer {earns}."
        return case.warning(code, name, ("printed",), f"{message} {note}")
    remedy = 'Mend the problem, or acknowledge it with an "erratum".' if step else "Mend it or remove it."
    return case.error(code, name, ("printed",), f"{message} {remedy}")


def _erratum(case: Case, step: Step, say: str, *, has_figure: bool) -> Finding:
    if has_figure or step.printed_option:
        message = "has an erratum, but its printed answer is right. Remove the erratum."
        return case.warning("erratum-needless", step.name, ("erratum",), message)
    return case.warning("erratum", step.name, ("erratum",), f"has an erratum: {say}")
