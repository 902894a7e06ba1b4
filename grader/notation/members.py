"""Every reading of what stands between two signs."""

import contextlib
import re

from grader.notation.choices import every_reading
from grader.notation.faults import NotationError, unreadable
from grader.notation.parser import parse
from grader.notation.prose import WORD_PATTERN, stray_word
from grader.notation.quantities import read_quantity, read_with_inner_units, unknown_unit
from grader.notation.reading import Member, Quantity
from grader.notation.scope import Scope
from grader.notation.tree import Constant, Node, Symbol, walk
from grader.notation.units import known_unit
from grader.notation.words import is_maths

_BRACKETED_END = re.compile(r" ([(\[](?:[^()]|\([^()]*\)){1,30}[)\]])$")
_MEASURES = re.compile(r"(?:[-+ ]*[\d.,]+ [A-Za-z]+)+")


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


def unit_after(text: str, scope: Scope) -> re.Match[str] | None:
    """A unit in brackets after a name or a formula, as in `q (kW)`."""
    match = _BRACKETED_END.search(text) if text[-1:] in (")", "]") else None
    if match and known_unit(match[1]) and not match[1][1].isdecimal():
        inside = read_member(match[1], scope).formulas
        if not inside or not _is_declared(inside[0], scope) or match[1][0] == "[":
            return match
    return None


def _symbols(tree: Node) -> set[str]:
    return {node.name for node in walk(tree) if type(node) is Symbol}


def _is_declared(tree: Node, scope: Scope) -> bool:
    return _symbols(tree) <= scope.declared


def _read(text: str, scope: Scope) -> Member:
    errors: list[NotationError] = []
    quantity: Quantity | None = None
    formulas: tuple[Node, ...] = ()
    try:
        quantity = read_quantity(text)
    except NotationError as error:
        errors.append(error)
    if quantity is None or re.search(r"[^\W\d]", text):
        bare = text[: unit.start()] if quantity is None and (unit := unit_after(text, scope)) else text
        try:
            formulas = every_reading(lambda choices: parse(bare, scope, choices, "formula"))
        except NotationError as error:
            errors.append(error)
    for fault in errors:
        if fault.fault.past_limit:
            raise fault
    symbols = [_symbols(tree) for tree in formulas]
    declared = tuple(
        tree for tree, names in zip(formulas, symbols, strict=True) if names and names <= scope.declared
    )
    if quantity is None and not declared:
        with contextlib.suppress(NotationError):
            quantity = read_with_inner_units(text)
    if quantity is not None:
        hidden = declared and any(
            type(node) is Constant and scope.resolve(node.name) for node in walk(quantity.tree)
        )
        return Member(text, declared, None if hidden else quantity)
    if not declared and (stray := stray_word(text, scope)):
        raise stray
    if (
        formulas
        and not declared
        and len(symbols[0]) > 1
        and _MEASURES.fullmatch(text)
        and all(map(known_unit, symbols[0]))
    ):
        raise unreadable("units", 0)  # such as 1 min 30 s, or 4 W + 3 K
    if formulas and not any(symbols):
        return Member(text, (), Quantity(formulas[0], None, formulas[1:]))  # such as log_2(8)
    if not formulas:
        letters = WORD_PATTERN.search(text)
        measured = len(errors) == 1 and not (letters and is_maths(letters[0].rstrip("0123456789"), scope))
        raise (measured and unknown_unit(text)) or errors[0]
    return Member(text, tuple(tree for tree, names in zip(formulas, symbols, strict=True) if names))
