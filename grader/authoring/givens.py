"""Auditing the givens: each is used, and each that varies is told to the students."""

import re
from collections.abc import Iterator

from grader.authoring.findings import LANGUAGES, Case, Finding
from grader.common.language import Language, Text
from grader.exam.paper import PLACEHOLDER, Exercise
from grader.exam.solved import Problem, Span, Step
from grader.exam.values import ancestors
from grader.notation.tree import Node, Symbol, sides_of

_FAR = 8  # times: nearly a slip between mm and cm


def audit_givens(case: Case) -> Iterator[Finding]:
    exercise = case.exercise
    problem = exercise.problem
    needs = [tree for step in problem.steps for tree in _needs(step)]
    used = ancestors(exercise.formulas, *needs, *_other_uses(exercise))
    needed = ancestors(exercise.carrying_formulas, *needs)
    shown = {name: _shown(problem, language) for language, name in LANGUAGES.items()}
    for name, value in exercise.givens.items():
        variable = exercise.variables[name]
        tables = [table for table, rows in problem.tables.items() if any(name in row.givens for row in rows)]
        rows = [row.givens.get(name, value) for table in tables for row in problem.tables[table]]
        lacking = [language for language, names in shown.items() if name not in names]
        if name not in used:
            yield case.warning("given-unused", name, (), "nothing uses this given. Use it, or remove it.")
        elif name in needed and lacking and (variable.span or any(each != value for each in rows)):
            yield _unstated(case, name, lacking)
        if variable.span and _is_far(variable.from_si(value), variable.span):
            span = f"{float(variable.span.low):g} to {float(variable.span.high):g}"
            own = exercise.show_value(name, "en")
            message = f"it is {own}, far from its range of {span}. The range is in the value's own unit."
            yield case.warning("range-far", name, ("vary",), message)
        setters = [
            key for key, is_set in (('"constant"', variable.constant), ('"vary"', variable.span)) if is_set
        ]
        setters += [f"the table {table}" for table in tables]
        if len(setters) > 1:
            message = f"it is set by {' and by '.join(setters)}. Keep one."
            yield case.error("given-set-twice", name, (), message)


def _unstated(case: Case, name: str, lacking: list[str]) -> Finding:
    """Printed papers list such a given under the statement, which must not then contradict them."""
    exercise = case.exercise
    which = f"{lacking[0]} " if len(lacking) == 1 else ""
    remedy = f"Write {{{name}}} there."
    for language in LANGUAGES:
        figure = exercise.show_value(name, language, digits=9)
        statement = " ".join(exercise.problem.statement.say(language).split())
        if re.search(rf"(?<![\w.,]){re.escape(figure)}(?![\w/]|[.,]\d)", statement):
            message = f"it varies, but the {which}statement says {figure} in every variant. {remedy}"
            return case.error("given-unstated", name, (), message)
    return case.warning(
        "given-unstated", name, (), f"it varies, but the {which}statement does not give it. {remedy}"
    )


def _is_far(value: float, span: Span) -> bool:
    return value > 0 and span.low > 0 and not span.low / _FAR <= value <= span.high * _FAR


def _needs(step: Step) -> list[Node]:
    """What a student works from to answer it."""
    trees: list[Node] = [Symbol(name) for name in (step.name, *step.order)]
    trees += sides_of(forms[0] for forms in step.equations)
    return trees + sides_of(relation for option in step.options for relation in option.when)


def _other_uses(exercise: Exercise) -> Iterator[Node]:
    """A given may be there for a condition or a plot, or to tempt students into a known mistake."""
    problem = exercise.problem
    for derivation in problem.derivations:
        yield from sides_of(derivation.equations + derivation.conditions)
    for condition in problem.conditions:
        yield from sides_of(condition.relations)
    for step in problem.steps:
        yield from filter(None, (step.origin, *step.accepted, *(each.formula for each in step.mistakes)))
        yield from sides_of(form for forms in step.equations for form in forms)
        yield from sides_of(each.equation for each in step.mistakes if each.equation)
        if plot := step.plot:
            yield from (plot.low, plot.high, *(curve.formula for curve in plot.curves))
    for text in (problem.statement, *(text for step in problem.steps for text in (step.ask, step.model))):
        names = PLACEHOLDER.findall(text.en + text.fr)
        yield from (Symbol(name) for name in names if name in exercise.formulas)


def _shown(problem: Problem, language: Language) -> set[str]:
    texts = [problem.statement, *(step.ask for step in problem.steps)]
    if problem.figure and problem.figure.name.lower().endswith(".svg"):
        texts.append(Text(problem.figure.content.decode(errors="replace")))
    return {name for text in texts for name in PLACEHOLDER.findall(text.say(language))}
