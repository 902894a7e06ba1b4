"""Telling which answers to a step are equivalent, so that one decision can mark them all."""

from collections.abc import Hashable

from grader.common.language import fold
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.judge.effort import bounded
from grader.marking.choices import chosen_options, stated_order
from grader.marking.formulas import judge_formula
from grader.marking.guide import Guide, guides_of
from grader.marking.mark import is_blank
from grader.marking.parts import refusal
from grader.marking.roles import Link
from grader.marking.values import is_right
from grader.marking.work import read_work
from grader.marking.written_equations import judge_statement
from grader.notation.answers import read_answer


def answer_key(exercise: Exercise, step: Step, text: str) -> Hashable:
    """The same for equivalent answers. What cannot be read is grouped by its exact words."""
    if is_blank(text):
        return ""
    try:
        key = _meaning(guides_of(exercise)[step.name], text)
    except Exception:  # marking reports it, as an internal error on that step
        key = None
    return " ".join(text.split()) if key is None else key


def _unknown(guide: Guide, text: str) -> Hashable:
    return None


@bounded(_unknown)
def _meaning(guide: Guide, text: str) -> Hashable:
    kind = guide.step.kind
    if kind == "quantity":
        return _quantity_key(guide, text)
    if kind == "equation":
        return _equations_key(guide, text)
    if kind == "choice":
        return stated_order(guide, text) if guide.step.order else chosen_options(guide, text)
    return " ".join(fold(text).strip(" .!").split())


def _quantity_key(guide: Guide, text: str) -> Hashable:
    work = read_work(guide, text)
    if not work.is_plain:
        return None
    counted = guide.step.formula_points or not work.value
    formulas = frozenset(_formula_key(guide, link) for link in work.formulas if counted)
    if not work.value:
        return formulas, None
    value = work.value
    number = "right" if is_right(guide, value) else f"{guide.variable.from_si(value.value):.3g}"
    return formulas, number, value.bare, value.fits or value.unit.dimension


def _formula_key(guide: Guide, link: Link) -> Hashable:
    judged = judge_formula(guide, link.readings)
    if judged.status == "right":
        return "right"
    values = [point.of(judged.tree) for point in guide.points[:3]] if judged.status == "wrong" else [None]
    return judged.tree if None in values else tuple(f"{value:.8g}" for value in values)


def _equations_key(guide: Guide, text: str) -> Hashable:
    reading = read_answer(text, guide.scope)
    if refusal(text, reading) or any(member.fault for each in reading.statements for member in each.members):
        return None
    keys: set[Hashable] = set()
    for statement in reading.statements:
        written = judge_statement(guide, text, statement)
        members = tuple((member.formulas, member.quantity) for member in statement.members)
        keys |= written.matches or {written.mistake or (members, statement.signs)}
    return frozenset(keys)
