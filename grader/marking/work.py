"""Sorting an answer to a quantity step into its chains, its value and its side-work."""

import itertools
import math
from typing import TypeAlias

from msgspec import Struct

from grader.judge.numeric import Undefined
from grader.judge.values import Measured, close, measure
from grader.marking.guide import Guide
from grader.marking.parts import HEDGED, refusal, unreadable
from grader.marking.reasons import Reason
from grader.marking.roles import Link, bare, links_of, lone_name, names_something_else
from grader.notation.answers import read_answer
from grader.notation.reading import Member, Statement
from grader.notation.tree import Node, Relation, Symbol, names_in, substitute

OTHER_SUBJECT = Reason("answer.other-subject")
_Chain: TypeAlias = tuple[list[Link], Statement]


class Work(Struct):
    chains: list[list[Link]] = []  # those that answer the step
    implicit: list[Relation] = []  # relations that hold the step's quantity without being solved for it
    value: Measured | None = None
    refused: Reason | None = None  # nothing can be judged
    value_doubt: Reason | None = None
    formula_doubt: Reason | None = None  # a member that may have been the formula cannot be read
    shaky: Reason | None = None  # a match still counts, but a mismatch proves nothing
    mislabelled: bool = False  # a mismatch still counts, but a match proves nothing

    @property
    def formulas(self) -> list[Link]:
        return [link for chain in self.chains for link in chain if link.role == "formula"]


def read_work(guide: Guide, text: str) -> Work:
    reading = read_answer(text, guide.scope)
    if reason := refusal(text, reading):
        return Work(refused=reason)
    work = Work()
    for chain, statement in _answering(guide, work, reading.statements):
        if statement.signs and len(chain) == 1:
            work.shaky = OTHER_SUBJECT
        work.chains.append(chain)
        _take_value(guide, work, text, chain, statement.implied)
    if work.chains and work.chains[-1][0].role == "label":
        _weigh_label(guide, work, work.chains[-1])
    return work


def _answering(guide: Guide, work: Work, statements: tuple[Statement, ...]) -> list[_Chain]:
    """The chains that name the step, else those that name nothing declared, else the last of the others."""
    runs = [_equal_run(statement) for statement in statements]
    definitions = _definitions(guide, runs) if len(runs) > 1 else {}
    own: list[_Chain] = []
    unnamed: list[_Chain] = []
    aside: list[_Chain] = []
    for run, statement in zip(runs, statements, strict=True):
        if definitions and len(run) > 1 and lone_name(run[0]) in definitions:
            continue
        chain = links_of(guide, run, definitions)
        if any(link.role == "own" for link in chain):
            own.append((chain, statement))
        elif any(link.circular for link in chain) and (relations := _relations(chain)):
            work.implicit += relations
        else:
            (aside if _is_side_work(guide, chain[0]) else unnamed).append((chain, statement))
    if own and unnamed:
        continuations = [each for each in unnamed if each[0][0].role != "label"]
        return sorted(own + continuations, key=lambda each: each[1].span)
    if own or unnamed:
        return own or unnamed
    if len(aside) > 1 or (aside and work.implicit):
        work.shaky = OTHER_SUBJECT
    likely = [each for each in aside if not names_something_else(guide, each[0][0])]
    return (likely or aside)[-1:]


def _is_side_work(guide: Guide, first: Link) -> bool:
    if first.role != "label":
        return False
    subject = lone_name(first.member)
    return (
        subject in guide.exercise.variables
        or subject in guide.step.local
        or names_something_else(guide, first)
    )


def _weigh_label(guide: Guide, work: Work, chain: list[Link]) -> None:
    if any(link.role == "own" for link in chain) or not names_something_else(guide, chain[0]):
        return
    subject = bare(chain[0].readings[0])
    if not isinstance(subject, Symbol):
        work.shaky = OTHER_SUBJECT  # the rest may well equal `r dT/dr` without being the answer
    # `F12 = 0.118` for F13 is true of both.
    value = guide.exercise.values.of(subject)
    work.mislabelled = value is None or not work.value or not close(value, work.value, guide.target)


def _equal_run(statement: Statement) -> tuple[Member, ...]:
    """The longest stretch of equalities: in `Re = 1.07e5 < 5e5` the rest is a remark."""
    if statement.signs.count("=") == len(statement.signs):
        return statement.members
    cuts = [index + 1 for index, sign in enumerate(statement.signs) if sign != "="]
    bounds = itertools.pairwise([0, *cuts, len(statement.members)])
    return max((statement.members[start:end] for start, end in bounds), key=len)


def _definitions(guide: Guide, runs: list[tuple[Member, ...]]) -> dict[str, Node]:
    """The student's own symbols, as in `… = h S ΔT avec ΔT = Ts − T∞`."""
    definitions: dict[str, Node] = {}
    for run in runs:
        name = lone_name(run[0]) if len(run) > 1 else None
        if name is None or name in guide.exercise.variables or name in guide.step.local:
            continue
        users = (each for other in runs if other is not run for each in other if lone_name(each) != name)
        if any(name in names_in(*member.formulas) for member in users):
            meaning = run[1].quantity.tree if run[1].quantity else next(iter(run[1].formulas), None)
            if meaning:
                definitions[name] = substitute(meaning, definitions)
    return definitions


def _relations(chain: list[Link]) -> list[Relation]:
    sides = [
        link.readings or ((link.member.quantity.tree,) if link.member.quantity else ()) for link in chain
    ]
    pairs = (pair for left, right in itertools.pairwise(sides) for pair in itertools.product(left, right))
    return [Relation(left, "=", right) for left, right in itertools.islice(pairs, 16)]


def _take_value(guide: Guide, work: Work, text: str, chain: list[Link], implied: bool) -> None:
    """The last number of a chain is its value. Chains that end on different numbers hedge."""
    last: Link | None = None
    for link in chain:
        if link.role == "unreadable" and link.member.fault:
            work.formula_doubt = unreadable(text, link.member.fault)
        if link.role in ("value", "unreadable"):
            last = link
    if last is None or last.member.quantity is None:
        if last is not None:
            work.value, work.value_doubt = None, work.formula_doubt
        return
    try:
        value = measure(last.member.quantity, guide.target)
    except Undefined:
        work.value_doubt = Reason("value.undefined")
        return
    if work.value and not implied and not _agree(guide, work.value, value):
        work.refused = HEDGED
    if not (work.value and value.bare and not work.value.bare and _agree(guide, work.value, value)):
        work.value = value


def _agree(guide: Guide, first: Measured, second: Measured) -> bool:
    rounded = close(first.value, second, guide.target) or close(second.value, first, guide.target)
    return rounded or math.isclose(first.value, second.value)
