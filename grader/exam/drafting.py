"""From a problem as written to a draft: a Problem whose physics is not solved yet."""

import base64
import binascii
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace as changed

from grader.common.errors import did_you_mean
from grader.common.language import Text
from grader.common.points import show_points
from grader.exam import schema, solved
from grader.exam.declarations import declarations, declare
from grader.exam.fields import Field
from grader.exam.paper import PLACEHOLDER
from grader.exam.solved import Derivation, Policy, Problem, Step, Variable
from grader.exam.source import Document
from grader.exam.steps import build_step
from grader.exam.validation import text_of, validate


@dataclass(frozen=True)
class Draft:
    problem: Problem
    fields: dict[str, Field]  # where each variable and step is declared; "" is the problem itself


def draft_problem(document: Document, case: str, policy: Policy) -> Draft:
    file = validate(document, schema.ProblemFile)
    variables, top = declare(file, Field(document))
    fields = {"": top.at(subject=f"problem {file.id}")}
    steps: dict[str, Step] = {}
    for index, keys in enumerate(file.steps):
        field = top.at("steps", index, subject=f"step {keys.id}")
        if keys.id in steps or (keys.id in variables and variables[keys.id].role != "step"):
            raise field.error("has a name that is already taken.", "Give each step an id of its own.")
        steps[keys.id], fields[keys.id] = build_step(file.id, keys, field, variables, policy)
    stated = _placeholders(text_of(file.statement), top.at("statement", subject="the statement"), file)
    for name, role, entry, field in declarations(file, top):
        field = fields.setdefault(name, field)
        variables[name] = changed(
            variables[name],
            formula=field.at("formula").optional_formula(getattr(entry, "formula", "")),
            typical=field.at("typical").optional_formula(getattr(entry, "typical", "")),
            stated=role == "unmarked" and name in stated,
        )
    for name, step in steps.items():
        _placeholders(step.ask, fields[name].at("ask"), file)
        _placeholders(step.model, fields[name].at("model"), file)
        _check_tests(step, fields[name], steps)
    derivations = tuple(
        _derivation(keys, top.at("physics", index, subject="this physics"), variables, steps)
        for index, keys in enumerate(file.physics)
    )
    problem = Problem(
        id=file.id,
        case=case,
        title=text_of(file.title) or Text(file.id),
        statement=text_of(file.statement),
        points=checked_total(file.points, steps.values(), fields[""].at("points"), "steps"),
        variables=variables,
        steps=tuple(steps.values()),
        derivations=derivations,
        conditions=tuple(
            solved.Condition(
                c.require,
                top.at("conditions", i, subject="this condition").relations(c.require),
                text_of(c.say),
            )
            for i, c in enumerate(file.conditions)
        ),
        words={name: text_of(words) for name, words in file.words.items()},
        tables={name: _rows(name, rows, top, variables) for name, rows in file.tables.items()},
        sheet=tuple(
            _sheet_entry(e, top.at("sheet", i, subject="the sheet")) for i, e in enumerate(file.sheet)
        ),
        figure=_figure(file.figure, top.at("figure", subject="the figure")) if file.figure else None,
        reconstructed=tuple(file.reconstructed),
    )
    return Draft(problem, fields)


def checked_total(
    declared: Fraction | None, parts: Iterable[Step | Problem], field: Field, what: str
) -> Fraction:
    points = [part.points for part in parts]
    total = sum(points, Fraction(0))
    if declared is not None and declared != total:
        cause = f"has {show_points(declared)} points, but its {what} add up to {show_points(total)}"
        sums = " + ".join(map(show_points, points))
        raise field.error(f"{cause} ({sums}).", f"Write {show_points(total)} here, or change their points.")
    return total


def given_values(written: dict[str, str], field: Field, variables: dict[str, Variable]) -> dict[str, float]:
    givens = [name for name, variable in variables.items() if variable.role == "given"]
    for name in written:
        if name not in givens:
            raise field.at(name).error(f'sets "{name}", which is not a given.', did_you_mean(name, givens))
    return {name: field.at(name).value_for(variables[name], text) for name, text in written.items()}


def _placeholders(text: Text, field: Field, file: schema.ProblemFile) -> set[str]:
    used = set(PLACEHOLDER.findall(f"{text.en} {text.fr}"))
    known = field.names | file.words.keys()
    for name in sorted(used - known):
        spelled = field.scope.resolve(name)
        remedy = did_you_mean(spelled or name, known) or 'Declare it under "givens" or "words".'
        raise field.error(f"has {{{name}}}, which is not defined.", remedy)
    return used


def _check_tests(step: Step, field: Field, steps: dict[str, Step]) -> None:
    for index, test in enumerate(step.tests):
        for name in sorted(test.after.keys() - steps.keys()):
            here = field.at("tests", index, "after", name)
            raise here.error(f'has a test after "{name}", which is not a step.', did_you_mean(name, steps))


def _derivation(
    keys: schema.Physics, field: Field, variables: dict[str, Variable], steps: dict[str, Step]
) -> Derivation:
    equations = [field.at("equations", index).equation(text) for index, text in enumerate(keys.equations)]
    if keys.step:
        sources = {name: step for name, step in steps.items() if step.equations}
        if keys.step not in sources:
            cause = f'uses "{keys.step}", which is not an equation step.'
            raise field.at("step").error(cause, did_you_mean(keys.step, sources))
        equations += [forms[0] for forms in sources[keys.step].equations]
    find = tuple(field.at("find").name(name) for name in keys.find)
    if not find or len(equations) != len(find):
        cause = f"has {len(equations)} equation(s) for {len(find)} unknown(s)."
        raise field.error(cause, 'Give as many "equations" as there are names under "find".')
    if keys.guess and len(find) > 1:
        raise field.at("guess").error("has a guess for several unknowns.", "A numeric root finds one.")
    constants = tuple(field.at("constants").name(name) for name in keys.constants)
    for name in (*find, *constants):
        if variables[name].formula or variables[name].role in ("given", "symbol"):
            remedy = "It can find a step, an unmarked quantity or a function that has no formula."
            raise field.at("find").error(f"finds {name}, which is already settled.", remedy)
    if keys.step:
        step = steps[keys.step]
        steps[keys.step] = changed(step, unknowns=tuple(dict.fromkeys((*step.unknowns, *find))))
    return Derivation(
        say=text_of(keys.say),
        equations=tuple(equations),
        find=find,
        conditions=tuple(field.at("conditions", i).equation(text) for i, text in enumerate(keys.conditions)),
        bounded_at=field.at("bounded_at").optional_formula(keys.bounded_at),
        constants=constants,
        using=tuple(field.at("using").name(name) for name in keys.using),
        guess=field.at("guess").optional_formula(keys.guess),
    )


def _rows(
    name: str, rows: list[schema.Row], top: Field, variables: dict[str, Variable]
) -> tuple[solved.Row, ...]:
    field = top.at("tables", name, subject=f"table {name}")
    return tuple(
        solved.Row(text_of(row.label), given_values(row.givens, field.at(index, "givens"), variables))
        for index, row in enumerate(rows)
    )


def _sheet_entry(keys: schema.SheetEntry, field: Field) -> solved.SheetEntry:
    formulas = (relation for text in keys.formulas for relation in field.loose_relations(text))
    return solved.SheetEntry(text_of(keys.say), tuple(formulas))


def _figure(keys: schema.Figure, field: Field) -> solved.Figure:
    try:
        content = keys.svg.encode() or base64.b64decode(keys.base64)
    except (binascii.Error, ValueError):
        content = b""
    if not content:
        raise field.error("is empty or damaged.", "Name an image file instead: figure: rod.png")
    return solved.Figure(keys.name, content)
