"""The names that a problem declares, and their Variables."""

from collections.abc import Iterator
from dataclasses import replace

from msgspec.structs import replace as changed

from grader.exam import schema
from grader.exam.fields import Field
from grader.exam.paper import scope_of
from grader.exam.solved import Role, StepKind, Variable
from grader.exam.validation import text_of
from grader.notation.reading import Unit
from grader.notation.scope import pretty_name, spelling_key

Declared = tuple[str, Role, schema.Named, Field]


def kind_of(step: schema.Step, field: Field) -> StepKind:
    present: dict[StepKind, object] = {
        "quantity": step.formula or step.general,
        "equation": step.equation or step.equations,
        "choice": step.choice or step.order,
        "prose": step.prose,
        "sketch": step.sketch,
    }
    kinds = [kind for kind, keys in present.items() if keys]
    if len(kinds) > 1:
        raise field.error(f"is of two kinds, {kinds[0]} and {kinds[1]}.", "Split it into two steps.")
    return kinds[0] if kinds else "quantity"


def declarations(file: schema.ProblemFile, top: Field) -> Iterator[Declared]:
    blocks: list[tuple[str, Role, dict[str, schema.Named]]] = [
        ("givens", "given", {**file.givens}),
        ("symbols", "symbol", {**file.symbols}),
        ("functions", "function", {**file.functions}),
        ("unmarked", "unmarked", {**file.unmarked}),
    ]
    for key, role, block in blocks:
        for name, entry in block.items():
            yield name, role, entry, top.at(key, name, subject=f"{role} {name}")
    for index, step in enumerate(file.steps):
        field = top.at("steps", index, subject=f"step {step.id}")
        if kind_of(step, field) == "quantity":
            yield step.id, "step", step, field


def declare(file: schema.ProblemFile, top: Field) -> tuple[dict[str, Variable], Field]:
    """The Variables without their formulas, and `top` with their names in scope."""
    if len(file.givens) + len(file.symbols) + len(file.functions) + len(file.unmarked) > schema.MAX_NAMES:
        raise top.error(f"this problem declares more than {schema.MAX_NAMES} names.", "Split it.")
    variables: dict[str, Variable] = {}
    owners: dict[str, Field] = {}
    for name, role, entry, field in declarations(file, top):
        for spelling in (name, *entry.aliases, *filter(None, (entry.label.en, entry.label.fr))):
            first = owners.setdefault(spelling_key(spelling), field)
            if first is not field:
                line = first.document.line(first.where)
                cause = f'is written "{spelling}", like {first.subject} on line {line}.'
                raise field.error(cause, "Rename one of them, or remove the alias.")
        variables[name] = _variable(name, role, entry, field)
    for name, function in file.functions.items():
        for argument in function.of:
            if argument not in file.symbols:
                field = top.at("functions", name, "of", subject=f"function {name}")
                raise field.error(f'is a function of "{argument}".', f'Declare {argument} under "symbols".')
    return variables, replace(top, scope=scope_of(variables, {}), names=frozenset(variables))


def _variable(name: str, role: Role, entry: schema.Named, field: Field) -> Variable:
    label = text_of(entry.label)
    variable = Variable(
        name,
        role,
        label=label.en or pretty_name(name),
        french_label=label.fr,
        difference=entry.difference,
        aliases=(*entry.aliases, *filter(None, {label.fr}.difference(entry.aliases))),
        meaning=text_of(entry.say),
    )
    if isinstance(entry, schema.Given):
        number, unit = field.at("value").quantity(entry.value)
        span = field.at("vary").span(entry.vary, unit) if entry.vary else None
        variable = changed(variable, unit=unit or Unit(), constant=entry.constant, span=span)
        return changed(variable, value=variable.to_si(number))
    if isinstance(entry, schema.FreeSymbol | schema.Unmarked | schema.Step):
        variable = changed(variable, unit=field.at("unit").unit(entry.unit))
    if isinstance(entry, schema.Function):
        variable = changed(variable, arguments=tuple(entry.of))
    if isinstance(entry, schema.Unmarked | schema.Step) and entry.printed:
        field.at("printed").value_for(variable, entry.printed)
        variable = changed(variable, printed=entry.printed)
    return variable
