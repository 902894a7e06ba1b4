"""Sorting an answer to a quantity step into its chains, its value and its side-work."""

import itertools
import math
from typing import TypeAlias

from msgspec import Struct

from grader.judge.numeric import Undefined
from grader.judge.values import Measured, close, measure
from grader.marking.echoes import without_echoes
from grader.marking.guide import Guide
from grader.marking.parts import HEDGED, refusal, unreadable
from grader.marking.reasons import Reason, because
from grader.marking.roles import Link, bare, is_loose_name, links_of, lone_name, names_something_else
from grader.marking.side_work import definitions_in, unmarked_values
from grader.marking.values import is_right
from grader.notation.answers import read_answer
from grader.notation.reading import Member, Statement, Unit
from grader.notation.tree import Relation, Symbol, names_in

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
    unmarked: dict[str, float] = {}  # the values that side-work gives to quantities that earn no points

    @property
    def is_plain(self) -> bool:
        """Whether the formulas and the value are all there is to judge."""
        doubts = self.refused, self.value_doubt, self.formula_doubt, self.shaky
        return not (self.implicit or self.mislabelled or any(doubts))

    @property
    def formulas(self) -> list[Link]:
        return [link for chain in self.chains for link in chain if link.role == "formula"]


def read_work(guide: Guide, text: str) -> Work:
    reading = read_answer(without_echoes(text, guide.echo), guide.scope)
    if reason := refusal(text, reading):
        return Work(refused=reason)
    work = Work()
    for chain, statement in _answering(guide, work, reading.statements):
        is_comparison = len(chain) == 1 and bool(statement.signs)
        if work.value and (is_comparison or statement.implied) and _is_remark(guide, chain, work.value):
            continue
        if is_comparison:
            work.shaky = OTHER_SUBJECT
            work.mislabelled |= guide.step.name in map(
                lone_name, statement.members
            )  # a bound, as in 317 W < q
        work.chains.append(chain)
        _note_unworked(guide, work, chain)
        _take_value(guide, work, text, chain, statement.implied)
    if work.chains and work.chains[-1][0].role == "label":
        _weigh_label(guide, work, work.chains[-1])
    if work.value and work.chains[-1][0].loosely_circular and len(work.formulas) == 1:
        work.mislabelled |= all(link.role != "own" for chain in work.chains for link in chain)
    if work.value and not work.value.number and work.chains[-1][0].role == "unreadable":
        work.mislabelled = True  # too many things equal zero
    return work


def _is_remark(guide: Guide, chain: list[Link], value: Measured) -> bool:
    """What is drawn from a value already given: `donc Re < 5e5`, or `donc T = 49 °C` after a ratio."""
    last = chain[-1]
    if len(chain) == 1:
        return last.circular
    if last.member.quantity is None or not value.fits or any(link.role == "own" for link in chain):
        return False
    try:
        return not measure(last.member.quantity, guide.target).fits
    except Undefined:
        return False


def _note_unworked(guide: Guide, work: Work, chain: list[Link]) -> None:
    """`h = −λ T′(R)/(T2 − Tf)` is more than a name, and less than a result."""
    for link in chain[1:]:
        if link.role == "label" and len(names := names_in(bare(link.readings[0]))) > 1:
            functions = guide.exercise.named_in_both(sorted(names & guide.functions.keys()))
            work.formula_doubt = because("formula.unworked", names=functions)


def _answering(guide: Guide, work: Work, statements: tuple[Statement, ...]) -> list[_Chain]:
    """The chains that name the step, else those that name nothing declared, else the last of the others."""
    runs = [equal_run(statement) for statement in statements]
    definitions = definitions_in(guide, runs) if len(runs) > 1 else {}
    if len(runs) > 1:
        work.unmarked = unmarked_values(guide, runs)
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
    if not own and aside and aside[-1][1] is statements[-1] and _concludes(guide, *aside[-1]):
        return aside[-1:]
    if own or unnamed:
        return own or unnamed
    if len(aside) > 1 or (aside and work.implicit):
        work.shaky = OTHER_SUBJECT
    likely = [each for each in aside if not names_something_else(guide, each[0][0])]
    return (likely or aside)[-1:]


def _concludes(guide: Guide, chain: list[Link], statement: Statement) -> bool:
    """`… ⇒ ε = 0,13` where ε_600 is asked for."""
    return statement.implied and is_loose_name(guide, chain[0])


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
    work.mislabelled |= value is None or not work.value or not close(value, work.value, guide.target)


def equal_run(statement: Statement) -> tuple[Member, ...]:
    """The longest stretch of equalities: in `Re = 1.07e5 < 5e5` the rest is a remark."""
    if statement.signs.count("=") == len(statement.signs):
        return statement.members
    cuts = [index + 1 for index, sign in enumerate(statement.signs) if sign != "="]
    bounds = itertools.pairwise([0, *cuts, len(statement.members)])
    return max((statement.members[start:end] for start, end in bounds), key=len)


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
    if value.bare and guide.target.unit.text == "%":
        value = _as_share(guide, value)
    if work.value and not _agree(guide, work.value, value):
        if not implied:
            work.refused = HEDGED
        elif all(link.role != "own" for link in chain):
            work.shaky = OTHER_SUBJECT  # the student may have gone on to something else
    if not (work.value and value.bare and not work.value.bare and _agree(guide, work.value, value)):
        work.value = value


def _as_share(guide: Guide, value: Measured) -> Measured:
    """0,565 is 56.5 %, and lacks no unit."""
    share = Measured(value.number, Unit(), False, True, value.number)
    return share if is_right(guide, share) else value


def _agree(guide: Guide, first: Measured, second: Measured) -> bool:
    rounded = close(first.value, second, guide.target) or close(second.value, first, guide.target)
    return rounded or math.isclose(first.value, second.value)
