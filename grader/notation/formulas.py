"""The strict reader, for what authors write: one reading, or a NotationError."""

from collections.abc import Callable
from typing import TypeVar

from grader.notation.choices import Choices
from grader.notation.declarations import declared_by
from grader.notation.faults import NotationError, unreadable
from grader.notation.limits import MAX_LENGTH, past_limit
from grader.notation.markup import plain_text
from grader.notation.parser import parse
from grader.notation.quantities import read_quantity, unknown_unit
from grader.notation.reading import Quantity
from grader.notation.scope import Scope
from grader.notation.signs import masked, split_at_signs
from grader.notation.tree import Node, Relation

__all__ = ["NotationError", "parse_formula", "parse_quantity", "parse_relations", "words_in"]
_Result = TypeVar("_Result")


def _reading(text: str, read: Callable[[str], _Result]) -> _Result:
    """Read the text without its markup, and place a fault in the text as it was written."""
    if len(text) > MAX_LENGTH:
        raise past_limit("length", MAX_LENGTH)
    plain, places = plain_text(text)
    try:
        return read(plain)
    except NotationError as error:
        raise error.at(places[min(error.fault.position, len(plain))]) from None


def parse_formula(text: str, scope: Scope) -> Node:
    """Words are whole names; an undeclared one is a Symbol spelled as it was written."""
    return _reading(text, lambda plain: parse(plain, scope, Choices(), "strict"))


def parse_relations(text: str, scope: Scope) -> tuple[Relation, ...]:
    """`a < b < c` gives two."""

    def read(plain: str) -> tuple[Relation, ...]:
        spans, signs = split_at_signs(masked(plain), 0, len(plain))
        sides = []
        for start, end in spans:
            try:
                sides.append(parse(plain[start:end], scope, Choices(), "strict"))
            except NotationError as error:
                raise error.at(start + error.fault.position) from None
        if not signs:
            raise unreadable("relation", len(plain))
        return tuple(map(Relation, sides, signs, sides[1:]))

    return _reading(text, read)


def parse_quantity(text: str) -> Quantity:
    """A number or a calculation on numbers, with an optional unit: `140.3e-6 m²/s`."""

    def read(plain: str) -> Quantity:
        quantity = read_quantity(plain.rstrip())
        if quantity is None:
            raise unknown_unit(plain) or unreadable("quantity", 0)
        return quantity

    return _reading(text, read)


def words_in(text: str) -> Scope:
    """The scope that a reference's own words declare. Never raises: the reader reports what is wrong."""
    try:
        return _reading(text, declared_by)
    except NotationError:
        return Scope({})
