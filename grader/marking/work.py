"""Sorting an answer to a quantity step into its label, its formulas, its value and its side-work."""

import itertools
import math
import re
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.judge.dimensions import same_dimension
from grader.judge.formulas import same_formula
from grader.judge.numeric import Undefined
from grader.judge.values import Measured, close, measure
from grader.marking.guide import Guide
from grader.marking.parts import HEDGED, refusal, unreadable
from grader.marking.reasons import Reason
from grader.notation.answers import read_answer
from grader.notation.reading import Member, Statement
from grader.notation.tree import At, Node, Relation, Symbol, names_in, rebuild, substitute

Role: TypeAlias = Literal["label", "formula", "value", "unreadable"]
OTHER_SUBJECT = Reason("answer.other-subject")
_CALL = re.compile(r"([^\W\d][\w,{}]*)\s*\([^()]*\)")
_WORDS = re.compile(r"[^\W\d_]{3,}(?:[\s'’-]+[^\W\d]\w*)*\s*:?")


class Link(Struct, frozen=True):
    """A member of the chain, in the role that it plays."""

    member: Member
    role: Role
    readings: tuple[Node, ...] = ()  # of a formula, with local symbols put in


class Work(Struct):
    chains: list[list[Link]] = []  # those that answer the step
    implicit: list[Relation] = []  # relations that hold the step's quantity without being solved for it
    value: Measured | None = None
    refused: Reason | None = None  # nothing can be judged
    value_doubt: Reason | None = None
    formula_doubt: Reason | None = None  # a member that may have been the formula cannot be read
    shaky: Reason | None = None  # a match still counts, but a mismatch proves nothing

    @property
    def formulas(self) -> list[Link]:
        return [link for chain in self.chains for link in chain if link.role == "formula"]


def read_work(guide: Guide, text: str) -> Work:
    reading = read_answer(text, guide.scope)
    if reason := refusal(text, reading):
        return Work(refused=reason)
    work = Work()
    runs = [(_equal_run(statement), statement) for statement in reading.statements]
    definitions = _definitions(guide, [run for run, _ in runs]) if len(runs) > 1 else {}
    own: list[tuple[list[Link], Statement]] = []
    unnamed: list[tuple[list[Link], Statement]] = []
    aside: list[tuple[list[Link], Statement]] = []
    for run, statement in runs:
        subject = _lone_name(run[0]) if len(run) > 1 else None
        if subject in definitions:
            continue
        chain = [_link(guide, run, index, definitions) for index in range(len(run))]
        if any(link.readings == (Symbol(guide.step.name),) for link in chain) and len(chain) > 1:
            own.append((chain, statement))
        elif relations := _implicit(guide, chain):
            work.implicit += relations
        else:
            is_other = (
                subject in guide.exercise.variables and guide.exercise.variables[subject].role != "symbol"
            )
            is_aside = (is_other and subject not in guide.functions) or subject in guide.step.local
            (aside if is_aside else unnamed).append((chain, statement))
    # Beside a chain that names the step, only a bare continuation is part of the answer too.
    answering = [each for each in unnamed if not own or each[0][0].role != "label"] + own or aside[-1:]
    answering.sort(key=lambda each: each[1].span)
    if not own and not unnamed and (len(aside) > 1 or work.implicit):
        work.shaky = OTHER_SUBJECT
    for chain, statement in answering:
        if (statement.signs and len(chain) == 1) or _has_odd_label(guide, chain):
            work.shaky = OTHER_SUBJECT
        work.chains.append(chain)
        _take_value(guide, work, text, chain, statement.implied)
    return work


def _equal_run(statement: Statement) -> tuple[Member, ...]:
    """The longest stretch of equalities: in `Re = 1.07e5 < 5e5` the rest is a remark."""
    cuts = [index + 1 for index, sign in enumerate(statement.signs) if sign != "="]
    if not cuts:
        return statement.members
    bounds = itertools.pairwise([0, *cuts, len(statement.members)])
    return max((statement.members[start:end] for start, end in bounds), key=len)


def _lone_name(member: Member) -> str | None:
    symbols = [tree.name for tree in member.formulas if isinstance(tree, Symbol)]
    return symbols[0] if symbols else None


def _definitions(guide: Guide, runs: list[tuple[Member, ...]]) -> dict[str, Node]:
    """The student's own symbols, as in `… = h S ΔT avec ΔT = Ts − T∞`."""
    definitions: dict[str, Node] = {}
    for run in runs:
        name = _lone_name(run[0]) if len(run) > 1 else None
        if name is None or name in guide.exercise.variables or name in guide.step.local:
            continue
        users = (
            member for other in runs if other is not run for member in other if _lone_name(member) != name
        )
        if any(name in names_in(*member.formulas) for member in users):
            meaning = run[1].quantity.tree if run[1].quantity else next(iter(run[1].formulas), None)
            if meaning:
                definitions[name] = substitute(meaning, definitions)
    return definitions


def _link(guide: Guide, run: tuple[Member, ...], index: int, definitions: dict[str, Node]) -> Link:
    member = run[index]
    if member.quantity and (not member.formulas or _is_value(guide, member, index == len(run) - 1)):
        return Link(member, "value")
    leads = index == 0 and len(run) > 1
    if not member.formulas:
        return Link(member, "label" if leads and _looks_like_a_label(guide, member) else "unreadable")
    key = member.formulas, leads, len(run) > 1, tuple(definitions.items())
    if (shape := guide.shapes.get(key)) is None:
        shape = _shape(guide, member, leads, len(run) > 1, definitions)
        guide.shapes.keep(key, shape)
    return Link(member, *shape)


def _shape(
    guide: Guide, member: Member, leads: bool, in_chain: bool, definitions: dict[str, Node]
) -> tuple[Role, tuple[Node, ...]]:
    step = guide.step
    itself = Symbol(step.name)
    # Where the step asks for T(t), the function's name is the step's.
    function = step.general or (step.origin.name if isinstance(step.origin, Symbol) else "")
    renamed = {function: itself} if function in guide.functions else {}
    readings = tuple(
        substitute(substitute(tree, definitions), step.local | renamed) for tree in member.formulas
    )
    if in_chain and (
        itself in readings or (step.origin and _bare(step.origin) in map(_bare, member.formulas))
    ):
        return "label", (itself,)
    if leads and (_lone_name(member) or _looks_like_a_label(guide, member)):
        return "label", readings
    if in_chain and all(names_in(tree) & guide.functions.keys() for tree in readings):
        return "label", readings
    return "formula", readings


def _bare(tree: Node) -> Node:
    """θ(Lf)/θb and θ/θb name the same thing."""
    return _bare(tree.operand) if isinstance(tree, At) else rebuild(tree, _bare)


def _looks_like_a_label(guide: Guide, member: Member) -> bool:
    """`T(L/2)` where T is not declared, or words."""
    text = member.text.strip()
    if call := _CALL.fullmatch(text):
        names = [names_in(tree) for tree in member.formulas]
        return guide.scope.resolve(call[1]) == guide.step.name or all(
            any(name.startswith(call[1][0]) for name in each - guide.exercise.variables.keys())
            for each in names
        )
    return bool(member.fault and _WORDS.fullmatch(text))


def _has_odd_label(guide: Guide, chain: list[Link]) -> bool:
    """A left side such as `r dT/dr`, which the rest may well equal without being the answer."""
    first = chain[0]
    return first.role == "label" and any(
        not isinstance(_bare(tree), Symbol) and names_in(tree) & guide.functions.keys()
        for tree in first.readings[:1]
    )


def _is_value(guide: Guide, member: Member, last: bool) -> bool:
    """`0,3 m` is a length where a length is asked for, even though m is a symbol too."""
    assert member.quantity
    units = [unit for unit in (member.quantity.unit, *member.quantity.other_units) if unit]
    if not units or any(same_dimension(unit.dimension, guide.target.unit.dimension) for unit in units):
        return True
    if not last or not guide.step.value_points:
        return False
    return all(
        same_formula(guide.right_formulas[0], tree, guide.points) != "equal" for tree in member.formulas
    )


def _implicit(guide: Guide, chain: list[Link]) -> list[Relation]:
    name = guide.step.name
    holding = [link for link in chain if link.role == "formula" and name in names_in(link.readings[0])]
    if not holding or len(chain) < 2:
        return []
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
