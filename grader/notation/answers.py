"""What a student wrote for one step, as statements."""

import re
from collections.abc import Sequence

from msgspec import Struct

from grader.notation.faults import NotationError
from grader.notation.limits import MAX_LENGTH, past_limit
from grader.notation.markup import plain_text
from grader.notation.numerals import as_thousands, literal
from grader.notation.reading import Member, Quantity, Reading, Statement
from grader.notation.scope import Scope
from grader.notation.statements import read_statements
from grader.notation.tree import Negation, Node, Number, rebuild

# A class writes the same words around different numbers, so the words are read once, around this one.
_STAND_IN = "7.0625"
_STAND_IN_NUMBER = literal(_STAND_IN)
_LAST_VALUE = re.compile(
    r"( ?-?)((?:[1-9][0-9]{0,2}(?: [0-9]{3}){1,4}|[0-9]{1,15})(?:[.,][0-9]{1,20}(?![0-9^]))?)"
    r"(?:(?:[eE]|(?: ?[×*·x] ?|\.)10\^)([-+]?[0-9][0-9]?))?"
    r"((?: ?[A-Za-df-wyz°%µμΩ]| 1/| \([A-Za-z°]).{0,30}|)"
)
_MORE_DIGITS = re.compile(r"[0-9][,.]|[-+*/×·. ] ?[0-9]{2}|^[kKMR][0-9]")  # than a unit's powers


class _Pattern(Struct, frozen=True, gc=False):
    """A reading, taken apart at its last number."""

    earlier: tuple[Statement, ...]
    statement: Statement
    members: tuple[Member, ...]
    formulas: tuple[Node, ...]
    quantity: Quantity


def read_answer(text: str, scope: Scope) -> Reading:
    """Never raises: what cannot be read comes back with a fault."""
    if len(text) > MAX_LENGTH:
        return Reading(fault=past_limit("length", MAX_LENGTH).fault)
    cut = text.rfind("=") + 1
    value = _LAST_VALUE.fullmatch(text, cut)
    if value is None:
        reading: Reading | None = scope.answers.get(text)
        if reading is None:
            reading = _read(text, scope)
            scope.answers.keep(text, reading)
        return reading
    sign, digits, exponent, unit = value.groups()
    key = (text[:cut], sign, unit)
    try:
        pattern: _Pattern | None = scope.answers[key]
    except KeyError:
        pattern = _pattern(text[:cut], sign, unit, scope)
        scope.answers.keep(key, pattern)
    if pattern is None:
        return _read(text, scope)
    digits = digits.replace(" ", "")
    number = literal(digits, exponent)
    tree: Node = Negation(number) if "-" in sign else number
    others: tuple[Node, ...] = ()
    if exponent is None and digits[-4:-3] in (",", ".") and (thousands := as_thousands(digits)):
        other = literal(thousands)
        others = (Negation(other) if "-" in sign else other,)
    formulas = pattern.formulas and tuple([_with_number(formula, number) for formula in pattern.formulas])
    quantity = Quantity(tree, pattern.quantity.unit, others, pattern.quantity.other_units)
    member = Member(text[cut:].lstrip(), formulas, quantity)
    old = pattern.statement
    statement = Statement((*pattern.members, member), old.signs, old.implied, (old.span[0], len(text)))
    return Reading((*pattern.earlier, statement))


def _read(text: str, scope: Scope) -> Reading:
    places: Sequence[int] = range(len(text) + 1)
    try:
        plain, places = plain_text(text)
        return read_statements(text, plain, places, scope)
    except NotationError as error:
        return Reading(fault=error.at(places[min(error.fault.position, len(places) - 1)]).fault)


def _pattern(head: str, sign: str, unit: str, scope: Scope) -> _Pattern | None:
    """None unless the end is just a number and its unit, whatever the number."""
    ending = sign + _STAND_IN + unit
    reading = _read(head + ending, scope)
    if reading.hedged or not reading.statements or _MORE_DIGITS.search(unit):
        return None
    *earlier, statement = reading.statements
    *members, last = statement.members
    tree = Negation(_STAND_IN_NUMBER) if "-" in sign else _STAND_IN_NUMBER
    if (
        last.text != ending.lstrip()
        or not last.quantity
        or last.quantity.tree != tree
        or last.quantity.other_trees
    ):
        return None
    return _Pattern(tuple(earlier), statement, tuple(members), last.formulas, last.quantity)


def _with_number(node: Node, number: Number) -> Node:
    if type(node) is Number:
        return number if node == _STAND_IN_NUMBER else node
    return rebuild(node, lambda child: _with_number(child, number))
