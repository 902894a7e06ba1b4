"""How the rubrics of two gradebooks differ."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError
from grader.common.points import show_points
from grader.exam.paper import Exam
from grader.exam.solved import Problem, Variable
from grader.notation.display import show

_SHOWN = 12


def require_one_rubric(books: Sequence[tuple[Path, Exam]]) -> None:
    for path, exam in books[1:]:
        first, reference = books[0]
        if exam.solved != reference.solved:
            found = list(dict.fromkeys(rubric_differences(reference, exam)))
            more = [f"and {len(found) - _SHOWN} more"] if len(found) > _SHOWN else []
            listed = "".join(f"\n  {line}" for line in [*found[:_SHOWN], *more])
            remedy = "Open each with grader grade EXAM --book, and apply the same rubric to both."
            cause = f"was not marked on the same rubric as {first}. {remedy} From that one to this:{listed}"
            raise GraderError(cause, file=path)


def rubric_differences(first: Exam, second: Exam) -> Iterator[str]:
    one, other = first.solved, second.solved
    if one.id != other.id:
        yield f"the exam: {one.id} → {other.id}"
    yield from (f"{step}: removed" for step in first.steps if step not in second.steps)
    yield from (f"{step}: added" for step in second.steps if step not in first.steps)
    for name, cases in one.problems.items():
        for case, problem in cases.items():
            if twin := other.problems.get(name, {}).get(case):
                yield from _problem_differences(problem, twin)
            elif name in other.problems:
                yield f"{name}: case {case} removed"
    for name, cases in other.problems.items():
        yield from (
            f"{name}: case {case} added" for case in cases if case not in one.problems.get(name, cases)
        )
    yield from _fields("the exam", one, other, skip=("id", "problems"))


def _problem_differences(one: Problem, other: Problem) -> Iterator[str]:
    twins = {step.id: step for step in other.steps}
    for step in one.steps:
        if step.id in twins:
            yield from _fields(step.id, step, twins[step.id])
    for name, variable in one.variables.items():
        if name in other.variables:
            yield from _variable_differences(f"{one.id}.{name}", variable, other.variables[name])
    yield from _fields(one.id, one, other, skip=("steps", "variables"))
    if one.variables.keys() != other.variables.keys():
        yield f"{one.id}: only one has {', '.join(sorted(one.variables.keys() ^ other.variables.keys()))}"


def _variable_differences(subject: str, one: Variable, other: Variable) -> Iterator[str]:
    pair = one, other
    if one.value != other.value:
        values = ("none" if each.value is None else f"{each.from_si(each.value):.9g}" for each in pair)
        yield f"{subject}: value {' → '.join(values)}"
    if one.formula != other.formula:
        formulas = (show(each.formula, {}, "en")[:60] if each.formula else "none" for each in pair)
        yield f"{subject}: formula {' → '.join(formulas)}"
    yield from _fields(subject, one, other, skip=("value", "formula"))


def _fields(subject: str, one: Struct, other: Struct, skip: Sequence[str] = ()) -> Iterator[str]:
    for field in one.__struct_fields__:
        was, now = getattr(one, field), getattr(other, field)
        words = field.replace("_", " ")
        if field in skip or was == now:
            continue
        if field == "policy":
            yield from _fields(subject, was, now)
        elif isinstance(was, Fraction) and isinstance(now, Fraction):
            yield f"{subject}: {words} {show_points(was)} → {show_points(now)}"
        elif all(each is None or isinstance(each, int | float) for each in (was, now)):
            yield f"{subject}: {words} {was} → {now}"
        else:
            yield f"{subject}: {words} changed"
