"""From a step as written to a Step."""

from dataclasses import replace
from fractions import Fraction

from msgspec.structs import replace as changed

from grader.common.errors import did_you_mean
from grader.common.language import Text
from grader.common.points import show_points
from grader.exam import schema, solved
from grader.exam.declarations import kind_of
from grader.exam.fields import Field
from grader.exam.paper import scope_of
from grader.exam.solved import Policy, Step, Variable
from grader.exam.validation import text_of
from grader.notation.reading import TEMPERATURE, Unit
from grader.notation.tree import Node

_QUANTITY_KEYS = ("unit", "using", "plausible", "tolerance", "difference", "aliases")
_MATHS_KEYS = ("accept", "where", "unknowns", "mistakes")


def with_policy(policy: Policy, keys: schema.StepPolicy, field: Field) -> Policy:
    settings = {
        key: value for key in schema.StepPolicy.model_fields if (value := getattr(keys, key)) is not None
    }
    if keys.tolerance is not None:
        if keys.tolerance >= Fraction(1, 2):
            cause = f"has a tolerance of {show_points(keys.tolerance * 100)} %."
            raise field.at("tolerance").error(cause, 'Write the sign too, as in "1 %".')
        settings["tolerance"] = float(keys.tolerance)
    if keys.temperature_tolerance is not None:
        gap = Variable("a temperature", "symbol", "", Unit("K", 1.0, TEMPERATURE), difference=True)
        amount = field.at("temperature_tolerance").value_for(gap, keys.temperature_tolerance)
        settings["temperature_tolerance"] = abs(amount)
    return changed(policy, **settings)


def build_step(
    problem_id: str, keys: schema.Step, field: Field, variables: dict[str, Variable], policy: Policy
) -> tuple[Step, Field]:
    """The step, and the field in which its own symbols can be read."""
    kind = kind_of(keys, field)
    misplaced = () if kind == "quantity" else _QUANTITY_KEYS + (() if kind == "equation" else _MATHS_KEYS)
    for key in keys.model_fields_set.intersection(misplaced):
        if getattr(keys, key):
            raise field.at(key).error(f'is marked as {kind}, where "{key}" has no meaning.', "Remove it.")
    points = keys.points.formula + keys.points.value
    if points == 0:
        raise field.at("points").error("has no points.", 'Give it some, or move it under "unmarked".')
    local: dict[str, Node] = {}
    for spelling, text in keys.where.items():
        local[spelling] = field.at("where", spelling).formula(text)
        field = replace(field, local=dict(local), scope=scope_of(variables, local))
    step = Step(
        id=f"{problem_id}.{keys.id}",
        name=keys.id,
        kind=kind,
        ask=text_of(keys.ask) or text_of(keys.say) or Text(keys.id),
        points=points,
        policy=with_policy(policy, keys.policy, field.at("policy")),
        model=text_of(keys.model),
        unknowns=tuple(field.at("unknowns").name(name) for name in keys.unknowns),
        local=local,
        mistakes=tuple(
            _mistake(m, field.at("mistakes", i), points, kind) for i, m in enumerate(keys.mistakes)
        ),
        erratum=solved.Erratum(text_of(keys.erratum.say), keys.erratum.accept) if keys.erratum else None,
        plot=_plot(keys.plot, field.at("plot"), variables) if keys.plot else None,
        tests=tuple(solved.SelfTest(t.answer, t.points, t.reason, t.after) for t in keys.tests),
        label=Text() if kind == "quantity" else text_of(keys.label),
    )
    if kind == "quantity":
        return _quantity(step, keys, field, variables[keys.id]), field
    if kind == "equation":
        return _equations(step, keys, field), field
    if kind == "choice":
        return _choice(step, keys, field), field
    return _criteria(step, keys.prose or keys.sketch, field.at(kind)), field


def _quantity(step: Step, keys: schema.Step, field: Field, variable: Variable) -> Step:
    plausible = None
    if keys.plausible:
        here = field.at("plausible")
        low, high = sorted(here.value_for(variable, bound) for bound in here.range(keys.plausible, "0 to 1"))
        plausible = low, high
    return changed(
        step,
        formula_points=keys.points.formula,
        value_points=keys.points.value,
        policy=_with_tolerance(step.policy, keys.tolerance, field.at("tolerance"), variable),
        accepted=tuple(field.at("accept", index).formula(text) for index, text in enumerate(keys.accept)),
        using=tuple(field.at("using").name(name) for name in keys.using),
        general=field.at("general").name(keys.general) if keys.general else "",
        plausible=plausible,
    )


def _with_tolerance(policy: Policy, text: str, field: Field, variable: Variable) -> Policy:
    if not text:
        return policy
    number, unit = field.quantity(text)
    if unit is None and not (variable.unit and variable.unit.text):
        return changed(policy, absolute_tolerance=abs(number))
    if unit is None:
        raise field.error(f'has the tolerance "{text}".', "Add % or a unit, so that it has one meaning.")
    if not text.endswith("%"):
        return changed(
            policy, absolute_tolerance=abs(field.value_for(changed(variable, difference=True), text))
        )
    if variable.absolute_temperature:
        raise field.error("is an absolute temperature.", 'Give its tolerance as an amount, such as "2 K".')
    return changed(policy, tolerance=abs(number) / 100)


def _equations(step: Step, keys: schema.Step, field: Field) -> Step:
    if keys.equations and (keys.equation or keys.accept):
        raise field.error('has "equations" beside "equation" or "accept".', 'Move them into "equations".')
    written = [
        (field.at("equations", i), each.equation, each.accept) for i, each in enumerate(keys.equations)
    ]
    written = written or [(field.at("equation"), keys.equation, keys.accept)]
    forms = tuple(tuple(map(here.equation, (text, *others))) for here, text, others in written)
    return changed(step, equations=forms)


def _choice(step: Step, keys: schema.Step, field: Field) -> Step:
    if keys.order:
        if keys.choice or len(set(keys.order)) < 2:
            raise field.at("order").error(
                "cannot be ranked.", 'List two or more quantities, and no "choice".'
            )
        return changed(step, order=tuple(field.at("order").name(name) for name in keys.order))
    options = []
    for name, option in keys.choice.items():
        say = text_of(option.say) or Text(name)
        words = dict.fromkeys(filter(None, (name, say.en, say.fr, *option.words)))
        when = field.at("choice", name, "when").relations(*option.when)
        options.append(solved.Option(name, say, tuple(words), when, option.right))
    if not any(option.right or option.when for option in options):
        raise field.at("choice").error("has no right option.", 'Give one "right: true", or "when".')
    if keys.printed and keys.printed not in keys.choice:
        cause = f'has the printed choice "{keys.printed}", which is not an option.'
        raise field.at("printed").error(cause, did_you_mean(keys.printed, keys.choice))
    return changed(step, options=tuple(options), printed_option=keys.printed)


def _criteria(step: Step, lines: list[schema.Criterion], field: Field) -> Step:
    total = sum((line.points for line in lines), Fraction(0))
    if total != step.points:
        cause = f"has {show_points(step.points)} points, but its lines add up to {show_points(total)}."
        raise field.error(cause, "Change one or the other.")
    criteria = (solved.Criterion(text_of(c.say), c.points, tuple(c.words), tuple(c.against)) for c in lines)
    return changed(step, criteria=tuple(criteria))


def _mistake(keys: schema.Mistake, field: Field, most: Fraction, kind: str) -> solved.Mistake:
    if keys.points > most:
        raise field.error("gives a mistake more points than the right answer.", "Lower them.")
    key = "equation" if kind == "equation" else "formula"
    if not getattr(keys, key) or (keys.formula and keys.equation):
        raise field.error("has a mistake that cannot be recognised.", f'Give it one "{key}".')
    equation = field.equation(keys.equation) if keys.equation else None
    return solved.Mistake(text_of(keys.say), field.optional_formula(keys.formula), equation, keys.points)


def _plot(keys: schema.Plot, field: Field, variables: dict[str, Variable]) -> solved.Plot:
    over = field.at("over")
    spelling, _, bounds = keys.over.strip().partition(" ")
    low, high = map(over.formula, over.range(bounds, "x from 0 to L"))
    if variables[variable := over.name(spelling)].role != "symbol":
        raise over.error(f'is plotted over "{spelling}".', 'Plot over a variable declared under "symbols".')
    curves = []
    for index, curve in enumerate(keys.curves):
        here = field.at("curves", index)
        ends = here.optional_formula(curve.start), here.optional_formula(curve.end)
        curves.append(
            solved.Curve(text_of(curve.label) or Text(curve.formula), here.formula(curve.formula), *ends)
        )
    return solved.Plot(variable, low, high, tuple(curves), field.at("unit").unit(keys.unit) or Unit())
