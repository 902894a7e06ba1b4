"""The statements of an answer: its clauses, less the words that may be passed over."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from grader.notation.clauses import Clause, Layout
from grader.notation.faults import NotationError, unreadable
from grader.notation.limits import MAX_MEMBERS, MAX_STATEMENTS, past_limit
from grader.notation.markup import written_span
from grader.notation.members import bracketed_unit, read_member
from grader.notation.prose import (
    WORD_PATTERN,
    changer,
    has_words,
    lead_in_end,
    names_among,
    only_words,
    remark_start,
)
from grader.notation.reading import Member, Reading, Statement, Unit
from grader.notation.scope import Scope
from grader.notation.signs import split_at_signs
from grader.notation.tree import Negation, Number, Sign, Sum, Symbol

_RESTATED = re.compile(r"(.*[^-+*/·×^ ]) +\((-?\d[^()]*(?:\([^()]*\))?)\)")
_EXCLAIMED = re.compile(r"(?:\d [^\W\d]|[.,]\d|[a-z]{4})\S*!$")  # 5! and n! are not exclamations
_HALF_OF_A_NOUN = re.compile(r"\b(?:[Dd]emi|[Hh]alf)(?=-[^\W\d]{3})")  # "la demi-longueur" names a quantity

_Span = tuple[int, int]


class _Placed(NamedTuple):
    """A member, which still has its plain text, and where that starts."""

    member: Member
    start: int


def read_statements(text: str, plain: str, places: Sequence[int], scope: Scope) -> Reading:
    """`places` maps the plain text back to the text as written. Raises past a limit."""
    return _Reader(text, Layout(plain, scope), places, scope).reading()


class _Reader:
    def __init__(self, written: str, layout: Layout, places: Sequence[int], scope: Scope) -> None:
        self.written = written
        self.layout = layout
        self.places = places
        self.scope = scope
        self.statements: list[Statement] = []
        self.hedged = False
        self.count = 0

    def reading(self) -> Reading:
        heading: Clause | None = None  # a name and a colon
        warned = False  # words such as "la moitié" came before; they are harmless only before a relation
        for clause in self.layout.clauses():
            text = self.text_of(clause)
            spans, signs = split_at_signs(self.layout.mask, clause.start, clause.end)
            labels = clause.heading and not signs and not text[0].isdecimal()
            words = not signs and only_words(text, self.scope) and not self.is_value(text, clause)
            if words and not (labels and bracketed_unit(text)[1]):
                if changer(_HALF_OF_A_NOUN.sub("    ", text) if labels else text, self.scope):
                    warned = True
                    self.hedged |= clause.same_line and bool(self.statements) and not clause.heading
                continue
            if labels and heading is None:
                heading = clause
                continue
            if heading is not None and (not signs or bracketed_unit(self.text_of(heading))[1]):
                spans, signs = [(heading.start, heading.end), *spans], ["=", *signs]
            elif heading is not None and not WORD_PATTERN.fullmatch(self.text_of(heading)):
                self.add(heading, [(heading.start, heading.end)], [])
            self.add(clause, spans, signs)
            if warned and self.statements:
                self.hedged |= not self.statements[-1].signs
            heading, warned = None, False
        if heading is not None:
            self.add(heading, [(heading.start, heading.end)], [])
        self.hedged |= self.layout.hedged
        hedged = self.hedged or (warned and bool(self.statements)) or self.ends_in_range()
        return Reading(tuple(self.statements), hedged)

    def text_of(self, clause: Clause) -> str:
        return self.layout.text[clause.start : clause.end].strip()

    def is_value(self, text: str, clause: Clause) -> bool:
        """ "2 pour la tige" and "un NUT de 2" hold a value; "Exercice 2" and "(2 faces)" do not."""
        if clause.heading or not re.search(r"(?<!\w)\d(?!-?D\b)", text):
            return False
        if text[0].isdecimal():
            return not self.statements
        return text[lead_in_end(text, self.scope, before_sign=False) :][:1].isdecimal()

    def ends_in_range(self) -> bool:
        """A result such as 315-400 W is no subtraction."""
        quantity = self.statements[-1].members[-1].quantity if self.statements else None
        match quantity.tree if quantity else None:
            case Sum((Number(low), Negation(Number(high)))):
                return low < high
        return False

    def add(self, clause: Clause, spans: list[_Span], signs: list[Sign]) -> None:
        self.count += len(spans)
        if self.count > MAX_MEMBERS or len(self.statements) == MAX_STATEMENTS:
            raise past_limit("members" if self.count > MAX_MEMBERS else "statements", clause.start)
        spans, units = self.without_heading_unit(spans)
        chain: list[_Placed] = []
        kept: list[Sign] = []
        waiting: Sign = "="
        for index, (start, end) in enumerate(spans):
            if index and (waiting == "=" or signs[index - 1] != "="):
                waiting = signs[index - 1]
            final = index == len(signs)
            found = self.members(start, end, final)
            if not found and final:
                # "q =" lacks something; "4,56 W = flux d'une ailette" does not.
                lacking = bool(chain) and (waiting != "=" or not self.layout.text[start:end].strip())
            else:
                lacking = not found and not chain and signs[index] != "="  # "< 5", but not "≈ 4,56"
            for placed in (
                [_Placed(Member("", fault=unreadable("empty", 0).fault), start)] if lacking else found
            ):
                kept += [waiting] if chain else []
                waiting = "="
                chain.append(placed)
        if not chain:
            return
        written = [self.as_written(placed) for placed in chain]
        members = [member for member, _ in written]
        if units and units[0].text and (value := members[-1].quantity) and not value.unit:
            members[-1] = replace(members[-1], quantity=replace(value, unit=units[0], other_units=units[1:]))
        span = (written[0][1][0], written[-1][1][1])
        self.statements.append(Statement(tuple(members), tuple(kept), clause.implied, span))

    def without_heading_unit(self, spans: list[_Span]) -> tuple[list[_Span], tuple[Unit, ...]]:
        """In `q (kW) = 4,56` the unit is the value's."""
        if len(spans) > 1:
            (start, end), (value_start, value_end) = spans[0], spans[-1]
            label, units = bracketed_unit(self.layout.text[start:end].rstrip())
            if units and (WORD_PATTERN.fullmatch(label.strip()) or only_words(label, self.scope)):
                last = self.members(value_start, value_end, final=True)
                if last and last[-1].member.quantity:
                    return [(start, start + len(label)), *spans[1:]], units
        return spans, ()

    def as_written(self, placed: _Placed) -> tuple[Member, _Span]:
        member, start = placed
        span = written_span(self.written, self.places, start, start + len(member.text))
        fault = member.fault
        if fault:
            position = min(start + fault.position, len(self.places) - 1)
            if fault.past_limit:
                raise NotationError(position, fault.why, past_limit=True)
            fault = replace(fault, position=self.places[position])
        return Member(self.written[span[0] : span[1]], member.formulas, member.quantity, fault), span

    def members(self, start: int, end: int, final: bool) -> list[_Placed]:
        """Mostly one; none for words alone; two for `4,56 W (0,00456 kW)`."""
        text = self.layout.text[start:end].lstrip()
        start = end - len(text)
        text = text.replace("\t", " ").replace("\n", " ").rstrip().rstrip(" .," if final else " ")
        if text.endswith("!") and not self.scope.loose and _EXCLAIMED.search(text[-40:]):
            text = text.rstrip("! ")
        if not text:
            return []
        member = read_member(text, self.scope)
        if not member.quantity and has_words(text, self.scope):
            named = not final and WORD_PATTERN.fullmatch(text)
            lead, stop = (0, len(text)) if named else self.without_words(text, final)
            subject = text[:lead] if final else _HALF_OF_A_NOUN.sub("    ", text[:lead])
            if warning := changer(subject.ljust(stop) + text[stop:], self.scope):
                self.hedged = True
                return [_Placed(Member(text, fault=warning.fault), start)]
            if lead == stop:
                # A later sentence keeps its subject, so that its value is not taken for the answer.
                return (
                    [_Placed(Member(text, (Symbol(text),)), start)] if self.statements and not final else []
                )
            start, text = start + lead, text[lead:stop]
            member = read_member(text, self.scope)
        return (text[-1] == ")" and self.restated(text, start)) or [_Placed(member, start)]

    def without_words(self, text: str, final: bool) -> _Span:
        lead = 0 if text[0].isdecimal() else lead_in_end(text, self.scope, before_sign=not final)
        if final:
            describes = " " in text and not re.search(r"\d", text) and not names_among(text, self.scope)
        else:
            describes = not lead and not text[0].isdecimal()
        if describes and only_words(text, self.scope):
            # "A1 et A2" is a formula, which cannot be read.
            return (len(text), len(text)) if names_among(text, self.scope) < 2 else (0, len(text))
        return lead, lead + remark_start(text[lead:], self.scope)

    def restated(self, text: str, start: int) -> list[_Placed]:
        match = _RESTATED.fullmatch(text)
        if match is None:
            return []
        pair = [_Placed(read_member(match[part], self.scope), start + match.start(part)) for part in (1, 2)]
        first, second = (placed.member.quantity for placed in pair)
        if not (first and second and second.unit):
            return []
        same = first.unit.dimension == second.unit.dimension if first.unit else second.unit.text == "%"
        return pair if same else []
