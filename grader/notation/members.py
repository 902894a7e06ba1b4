"""Every reading of what stands between two signs."""

import contextlib
import re

from grader.notation.choices import every_reading
from grader.notation.faults import NotationError, unreadable
from grader.notation.parser import parse
from grader.notation.prose import WORD_PATTERN, stray_word
from grader.notation.quantities import read_quantity, read_with_inner_units, unknown_unit
from grader.notation.reading import Member, Quantity, Unit
from grader.notation.scope import Scope
from grader.notation.tree import Constant, Node, names_in, walk
from grader.notation.units import known_unit
from grader.notation.words import is_maths

_BRACKETED_END = re.compile(r" ([(\[](?:[^()]|\([^()]*\)){1,30}[)\]])$")
_SPACED_UNIT = re.compile(r"\(?[\d.,]+ [A-Za-z]{1,2} ?[-+/×*]")  # 0,6 m / 2, even where m is declared
_MEASURES = re.compile(r"(?:[-+ ]*[\d.,]+ [A-Za-z]+){2,}")


def read_member(text: str, scope: Scope) -> Member:
    """The text has no markup; the position of a fault is an index into it."""
    member: Member | None = scope.members.get(text)
    if member is None:
        try:
            member = _read(text, scope)
        except NotationError as error:
            member = Member(text, fault=error.fault)
        scope.members.keep(text, member)
    return member


def bracketed_unit(text: str) -> tuple[str, tuple[Unit, ...]]:
    """What stands before a last unit in brackets, as in `q (kW)`, and the unit's readings if there is one."""
    match = _BRACKETED_END.search(text) if text[-1:] in (")", "]") else None
    units = known_unit(match[1]) if match and not match[1][1:-1].isdecimal() else ()
    return (text[: match.start()].rstrip(), units) if match and units else (text, ())


def _without_unit(text: str, scope: Scope) -> str:
    """A formula needs no unit; but declared symbols in brackets are a factor."""
    bare, units = bracketed_unit(text)
    inside = read_member(text[len(bare) :].strip(), scope).formulas if units else ()
    return text if any(names_in(tree) <= scope.declared for tree in inside) else bare


def _read(text: str, scope: Scope) -> Member:
    errors: list[NotationError] = []
    quantity: Quantity | None = None
    formulas: tuple[Node, ...] = ()
    try:
        quantity = read_quantity(text)
    except NotationError as error:
        errors.append(error)
    if quantity is None or re.search(r"[^\W\d]", text):
        bare = text if quantity else _without_unit(text, scope)
        try:
            formulas = every_reading(lambda choices: parse(bare, scope, choices, "formula"))
        except NotationError as error:
            errors.append(error)
    for failure in errors:
        if failure.fault.past_limit:
            raise failure
    symbols = {tree: names for tree in formulas if (names := names_in(tree))}
    declared = tuple(tree for tree, names in symbols.items() if names <= scope.declared)
    if quantity is None and (not declared or _SPACED_UNIT.match(text)):
        with contextlib.suppress(NotationError):
            quantity = read_with_inner_units(text)
    if quantity is not None:
        return Member(text, declared, None if declared and _hides_symbol(quantity, scope) else quantity)
    if not declared and (stray := stray_word(text, scope)):
        raise stray
    if not formulas:
        letters = WORD_PATTERN.search(text)
        measured = len(errors) == 1 and not (letters and is_maths(letters[0].rstrip("0123456789"), scope))
        raise (measured and unknown_unit(text)) or errors[0]
    if not symbols:
        return Member(text, (), Quantity(formulas[0], None, formulas[1:]))  # such as log_3(9)
    if not declared and _MEASURES.fullmatch(text) and all(map(known_unit, names_in(formulas[0]))):
        raise unreadable("units", 0)  # such as 1 m 30 s, or 4 W + 3 K
    return Member(text, tuple(symbols))


def _hides_symbol(quantity: Quantity, scope: Scope) -> bool:
    """Where a thickness is declared as e, `2e` is no number."""
    return any(type(node) is Constant and scope.declares(node.name) for node in walk(quantity.tree))
