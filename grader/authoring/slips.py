"""Habits from pencil and paper that keep the dimensions right and make the key wrong."""

import math
import re
from collections.abc import Iterator

from grader.authoring.findings import BLOCKS, Case, Finding
from grader.exam.paper import Exercise
from grader.exam.solved import Variable
from grader.exam.source import Where
from grader.exam.values import Values
from grader.judge.values import counts_turns
from grader.notation.display import show_number
from grader.notation.reading import Unit
from grader.notation.tree import (
    At,
    Call,
    Constant,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Symbol,
    children,
    names_in,
    rebuild,
    walk,
)

SLIP_CODES = ("conversion", "turns", "celsius", "degrees", "euler", "log", "thousands")

# r·T, k·T and T·ΔS
_NEEDS_KELVINS = re.compile(r"[rR]\w*|k_?[Bb]?|(?:[ΔdD]|[dD]elta)?r?_?[sS](?:_\w+|\w?|gen|irr|cr\w*)")
_RADIUS = re.compile(r"[rR](?:_?\w|_\w+|ayon|adius)?")
_LOG = re.compile(r"(?<![A-Za-z_])[lL]og(?![\w₀-₉])")
_WITH_COMMA = re.compile(r"(?<![\w.,])\d+,\d+(?![\d.,])")
_GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")
_FORMULA_KEYS = ("formula", "equation", "equations")
_SHIFT = 10.0  # kelvins


def audit_slips(case: Case) -> Iterator[Finding]:
    exercise = case.exercise
    for name, variable in exercise.variables.items():
        if variable.formula:
            for code, look in _LOOKS.items():
                if message := look(exercise, variable, variable.formula):
                    yield case.warning(code, name, ("formula",), message)
                    break
    yield from _zero_celsius(case)
    yield from _plain_logs(case)
    yield from _thousands(case)


def _used(exercise: Exercise, tree: Node) -> list[Variable]:
    return [exercise.variables[name] for name in sorted(names_in(tree))]


def _unit(variable: Variable) -> Unit:
    return variable.unit or Unit()


def _value(exercise: Exercise, tree: Node, changes: dict[str, float]) -> float:
    """At the first sample point, where symbols have a value too; NaN where there is none."""
    point = exercise.points[0]
    fixed = {name: value for name in names_in(tree) if (value := point.known(name)) is not None}
    value = Values({}, fixed | changes).of(tree)
    return math.nan if value is None else value


def _known(exercise: Exercise, variables: list[Variable]) -> dict[str, float]:
    return {v.name: value for v in variables if (value := exercise.points[0].known(v.name)) is not None}


def _factors(node: Node) -> Iterator[Node]:
    """Those above the line."""
    if isinstance(node, Product):
        for factor in node.factors:
            yield from _factors(factor)
    elif isinstance(node, Quotient):
        yield from _factors(node.numerator)
    else:
        yield node


def _coefficients(tree: Node) -> list[float]:
    products = (node for node in walk(tree) if isinstance(node, Product | Quotient))
    return [each.value for node in products for each in children(node) if isinstance(each, Number)]


def _conversion(exercise: Exercise, variable: Variable, tree: Node) -> str:
    """1000·L for a length in mm, or 100·a/b for a percentage."""
    for each in (variable, *_used(exercise, tree)):
        unit = _unit(each)
        sizes = [unit.factor, 1 / unit.factor]
        sizes += [math.pi / unit.factor] * (unit.text == "°")
        for number in _coefficients(tree):
            if number >= 3.6 and any(math.isclose(number, size, rel_tol=1e-3) for size in sizes):
                return (
                    f"its {show_number(number)} looks like a conversion for {unit.text}, which grader makes "
                    "by itself. Remove it, or make it a given if it is meant."
                )
    return ""


def _turns(exercise: Exercise, variable: Variable, tree: Node) -> str:
    """A speed in rpm enters a formula in rad/s, so a count of turns needs 2π and a pulsation does not."""

    def with_double_pi(node: Node) -> Node:
        return Number(math.tau) if node == Constant("pi") else rebuild(node, with_double_pi)

    used, own = _used(exercise, tree), _unit(variable).text
    speeds = [each for each in used if counts_turns(each.unit)]
    cycles = [each for each in used if "Hz" in _unit(each).text]
    if not (speeds or (cycles and counts_turns(variable.unit))) or not (value := _value(exercise, tree, {})):
        return ""
    doubled = {name: 2 * each for name, each in _known(exercise, speeds or cycles).items()}
    by_speed = _value(exercise, tree, doubled) / value
    by_pi = _value(exercise, with_double_pi(tree), {}) / value
    if not speeds:
        name = cycles[0].name
        if math.isclose(by_pi, by_speed):
            return ""
        return f'a result in {own} is computed in rad/s, but {name} counts cycles. Write "2 pi {name}".'
    in_radians = counts_turns(variable.unit) or "rad" in own
    in_radians = in_radians or any(_goes_with_radians(each, tree) for each in (variable, *used))
    fits = math.isclose(by_pi, 1) if in_radians else math.isclose(by_pi * by_speed, 1)
    if math.isclose(by_speed, 1) or (fits and 60 not in _coefficients(tree)):
        return ""
    name = speeds[0].name
    return (
        f"{name} enters it as {show_number(exercise.value(name) or 0)} rad/s, with no 2π or 60 to add. Write "
        f'"{name}/(2 pi)" for turns per second, or go through "omega: {{formula: {name}, unit: rad/s}}".'
    )


def _goes_with_radians(variable: Variable, tree: Node) -> bool:
    """A torque, an inertia or a radius; not a work in J or a diameter, which go with turns."""
    unit = _unit(variable)
    if unit.dimension == (1, 0, 0, 0, 0, 0):
        halved = variable.name[0] in "dD" and 2 in _coefficients(tree)
        return bool(halved or _RADIUS.fullmatch(variable.name)) and Constant("pi") not in walk(tree)
    is_torque = unit.dimension == (2, 1, -2, 0, 0, 0) and bool(re.search("N|gf|lbf", unit.text))
    return is_torque or unit.dimension == (2, 1, 0, 0, 0, 0)


def _celsius(exercise: Exercise, variable: Variable, tree: Node) -> str:
    """m·c·T, or T + pinch, where the author has degrees Celsius or a difference in mind."""
    temperatures = [each for each in _used(exercise, tree) if each.absolute_temperature]
    in_degrees = [each for each in temperatures if _unit(each).offset]
    if not in_degrees:
        return ""
    shifted = {name: each + _SHIFT for name, each in _known(exercise, temperatures).items()}
    value, moved = _value(exercise, tree, {}), _value(exercise, tree, shifted)
    if math.isnan(moved - value):
        return ""
    if variable.absolute_temperature and math.isclose(moved - value, 2 * _SHIFT) and len(temperatures) > 1:
        return 'it adds two temperatures, each in kelvins. Give "difference: true" to the one that is a rise.'
    if math.isclose(moved, value + _SHIFT * variable.absolute_temperature, abs_tol=1e-12):
        return ""  # the zero of the scale cancels out
    for node in walk(tree):
        factors = [exercise.variables.get(each.name) for each in _factors(node) if isinstance(each, Symbol)]
        per_kelvin = [each for each in factors if each and _unit(each).dimension[3] == -1]
        suspect = next((each for each in in_degrees if each in factors), None)
        entropies = [each for each in per_kelvin if _unit(each).dimension[0] == 2]  # not a conductivity k
        absolute = any(_NEEDS_KELVINS.fullmatch(each.name) for each in entropies)
        if suspect and per_kelvin and not (absolute or _is_thermodynamic(node, suspect.name)):
            return (
                f"{suspect.name} enters it as {show_number(exercise.value(suspect.name) or 0, digits=5)} K. "
                f'For its number of {_unit(suspect).text}, give it "difference: true". If kelvins are meant, '
                f'go through "TK: {{formula: {suspect.name}, unit: K}}".'
            )
    return ""


def _is_thermodynamic(product: Node, temperature: str) -> bool:
    """cp·T₁·(a^((γ − 1)/γ) − 1) and T₀·cp·ln(T/T₀) mean kelvins."""
    for node in walk(product):
        if isinstance(node, Power) and names_in(node.base) and names_in(node.exponent):
            return True
        if isinstance(node, Call) and node.function == "ln" and temperature in names_in(node):
            return True
    return False


def _degrees(exercise: Exercise, variable: Variable, tree: Node) -> str:
    """sin(30), or sin(a) with a given of 30."""
    for node in walk(tree):
        if isinstance(node, Call) and node.function in ("sin", "cos", "tan"):
            (angle,) = node.arguments
            given = isinstance(angle, Symbol) and angle.name in exercise.givens
            bare = not any(_unit(each).text for each in _used(exercise, angle))
            size = exercise.values.of(angle) if bare and (given or isinstance(angle, Number)) else None
            if size and abs(size) > math.tau:
                return f'it takes {show_number(size)} as radians. For degrees, write "{size:g}°".'
    return ""


def _euler(exercise: Exercise, variable: Variable, tree: Node) -> str:
    """e is a thickness as often as it is 2.718."""
    nodes = list(walk(tree))
    bases = [node.base for node in nodes if isinstance(node, Power) and names_in(node.exponent)]
    if Symbol("e") in bases:
        return 'its e is the quantity that is declared, not 2.718. For an exponential, write "exp( )".'
    if nodes.count(Constant("e")) > sum(isinstance(n, Power) and n.base == Constant("e") for n in nodes):
        written = exercise.steps[variable.name].origin if variable.name in exercise.steps else None
        if not written and not any(variable.name in each.find for each in exercise.problem.derivations):
            return 'its e is 2.718, since no e is declared. Declare it, or write "exp(1)".'
    return ""


_LOOKS = {
    "turns": _turns,
    "conversion": _conversion,
    "celsius": _celsius,
    "degrees": _degrees,
    "euler": _euler,
}


def _zero_celsius(case: Case) -> Iterator[Finding]:
    """T(L) = 0, where zero passes for any unit."""
    variables = case.exercise.variables
    for index, derivation in enumerate(case.exercise.problem.derivations):
        for place, relation in enumerate(derivation.conditions):
            match relation.left, relation.right:
                case At(Symbol(name)), Number(0) if variables[name].absolute_temperature:
                    if (unit := _unit(variables[name])).offset:
                        message = f"this 0 is 0 K, not 0 {unit.text}. Make it a given, with its unit."
                        yield case.warning("celsius", "", ("physics", index, "conditions", place), message)


def _formulas_as_written(case: Case) -> Iterator[tuple[str, Where, str]]:
    data, problem = case.document.data, case.exercise.problem
    places: list[tuple[str, Where, object]] = [
        (s.name, (), data["steps"][i]) for i, s in enumerate(problem.steps)
    ]
    places += [
        (n, (), each) for role in ("unmarked", "function") for n, each in data.get(BLOCKS[role], {}).items()
    ]
    places += [("", ("physics", index), each) for index, each in enumerate(data.get("physics", []))]
    for name, where, keys in places:
        yield name, where, str([keys.get(key) for key in _FORMULA_KEYS] if isinstance(keys, dict) else keys)


def _plain_logs(case: Case) -> Iterator[Finding]:
    """In the text as written, since the tree says ln."""
    for name, where, text in _formulas_as_written(case):
        if _LOG.search(text):
            yield case.warning("log", name, where, 'its "log" is natural. Write "ln" or "log10".')


def _thousands(case: Case) -> Iterator[Finding]:
    """1,500 kg is 1.5 kg. An author who writes in French, or 0,5 elsewhere, means that."""
    data = case.document.data
    texts: list[tuple[str, Where, str]] = [
        (name, (), str([keys.get("value"), keys.get("vary")] if isinstance(keys, dict) else keys))
        for name, keys in data.get("givens", {}).items()
    ]
    texts += [
        ("", ("tables", name, index), str(row["givens"]))
        for name, rows in data.get("tables", {}).items()
        for index, row in enumerate(rows)
    ]
    numbers = [number for _, _, text in texts for number in _WITH_COMMA.findall(text)]
    if case.language == "fr" or not all(map(_GROUPED.fullmatch, numbers)):
        return
    for name, where, text in (*texts, *_formulas_as_written(case)):
        for number in filter(_GROUPED.fullmatch, _WITH_COMMA.findall(text)):
            point, whole = number.replace(",", "."), number.replace(",", "")
            message = f'its {number} is read as {float(point):g}. Write "{point}" or "{whole}".'
            yield case.warning("thousands", name, where, message)
