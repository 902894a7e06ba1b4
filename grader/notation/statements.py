"""The statements of an answer: its clauses, less the words that may be passed over."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from grader.notation.clauses import Clause, Layout, split_at_signs
from grader.notation.faults import NotationError, unreadable
from grader.notation.limits import MAX_MEMBERS, MAX_STATEMENTS, past_limit
from grader.notation.members import read_member, unit_after
from grader.notation.prose import (
    WORD_PATTERN,
    changer,
    has_words,
    lead_in_end,
    names_among,
    only_words,
    remark_start,
)
from grader.notation.reading import Member, Reading, Statement
from grader.notation.scope import Scope
from grader.notation.tree import Negation, Number, Sign, Sum, Symbol
from grader.notation.units import known_unit

_RESTATED = re.compile(r"(.*[^-+*/·×^ ]) +\((-?\d[^()]*(?:\([^()]*\))?)\)")
_EXCLAIMED = re.compile(r"(?:\d [^\W\d]|[.,]\d|[a-z]{4})\S*!$")  # 5! and n! are not exclamations
_EDGES = " \t\n\x0b\x0c"


def read_statements(plain: str, places: Sequence[int], scope: Scope) -> Reading:
    """`places` maps the plain text back to what was written. Raises past a limit."""
    return _Reader(Layout(plain, scope), places, scope).reading()


class _Reader:
    def __init__(self, layout: Layout, places: Sequence[int], scope: Scope) -> None:
        self.layout = layout
        self.places = places
        self.scope = scope
        self.statements: list[Statement] = []
        self.hedged = layout.hedged
        self.count = 0

    def reading(self) -> Reading:
        heading: Clause | None = None
        warned = False  # words such as "la moitié" came before; they are harmless only before a relation
        for clause in self.layout.clauses():
            text = self.layout.text[clause.start : clause.end].strip()
            spans, signs = split_at_signs(self.layout.mask, clause.start, clause.end)
            if not signs and only_words(text, self.scope) and not self.is_value(text, clause):
                if changer(text, self.scope):
                    warned = True
                    self.hedged |= clause.same_line and bool(self.statements) and not clause.heading
                continue
            if heading is None and clause.heading and not signs and not text[0].isdecimal():
                heading = clause
                continue
            if heading is not None and not signs:
                spans, signs = [(heading.start, heading.end), *spans], ["="]
            elif heading is not None and not WORD_PATTERN.fullmatch(
                self.layout.text[heading.start : heading.end].strip()
            ):
                self.add(heading, [(heading.start, heading.end)], [])
            self.add(clause, spans, signs)
            if warned and self.statements:
                self.hedged |= not self.statements[-1].signs
            heading, warned = None, False
        if heading is not None:
            self.add(heading, [(heading.start, heading.end)], [])
        return Reading(
            tuple(self.statements), self.hedged or (warned and bool(self.statements)) or self.ends_in_range()
        )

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

    def add(self, clause: Clause, spans: list[tuple[int, int]], signs: list[Sign]) -> None:
        self.count += len(spans)
        if self.count > MAX_MEMBERS or len(self.statements) == MAX_STATEMENTS:
            raise past_limit("members" if self.count > MAX_MEMBERS else "statements", clause.start)
        members: list[Member] = []
        kept: list[Sign] = []
        first = last = clause.start
        waiting: Sign = "="
        for index, (start, end) in enumerate(spans):
            if index and (waiting == "=" or signs[index - 1] != "="):
                waiting = signs[index - 1]
            final = index == len(signs)
            found, start, end = self.members(start, end, final)
            if not found and final and members and end > start and waiting == "=":
                break  # "4,56 W = flux d'une ailette"
            if not found and (final or (not members and signs[index] != "=")):
                # "< 5" and "q =" lack something that matters; "≈ 4,56" does not.
                if not members and final:
                    return
                found = [self.faulty("", start, unreadable("empty", 0))]
            for member in found:
                kept += [waiting] if members else []
                first, last, waiting = first if members else start, end, "="
                members.append(member)
        self.carry_unit(members)
        span = (self.places[first], self.places[last - 1] + 1 if last > first else self.places[last])
        self.statements.append(Statement(tuple(members), tuple(kept), clause.implied, span))

    def carry_unit(self, members: list[Member]) -> None:
        """In `q (kW) = 4,56` the unit is the value's."""
        value = members[-1].quantity
        if len(members) > 1 and value and not value.unit and not members[0].quantity:
            match = unit_after(members[0].text, self.scope)
            if match and (units := known_unit(match[1]))[0].text:
                members[-1] = replace(
                    members[-1], quantity=replace(value, unit=units[0], other_units=units[1:])
                )

    def members(self, start: int, end: int, final: bool) -> tuple[list[Member], int, int]:
        """Mostly one; none for words alone; two for `4,56 W (0,00456 kW)`."""
        written = self.layout.text[start:end]
        text = written.lstrip(_EDGES)
        start += len(written) - len(text)
        text = text.rstrip(_EDGES + ".," if final else _EDGES).replace("\t", " ").replace("\n", " ")
        if text.endswith("!") and _EXCLAIMED.search(text[-40:]):
            text = text.rstrip("! ")
        if not text:
            return [], start, start
        member = read_member(text, self.scope)
        if not member.quantity and has_words(text, self.scope):
            named = not final and WORD_PATTERN.fullmatch(text)
            lead, stop = (0, len(text)) if named else self.without_words(text, final)
            if warning := changer(text[:lead].ljust(stop) + text[stop:], self.scope):
                self.hedged = True
                return [self.faulty(text, start, warning)], start, start + len(text)
            if lead == stop:
                # A later sentence keeps its subject, so that its value is not taken for the answer.
                label = [Member(text, (Symbol(text),))] if self.statements and not final else []
                return label, start, start + len(text)
            start, text = start + lead, text[lead:stop]
            member = read_member(text, self.scope)
        if text[-1] == ")" and (pair := self.restated(text)):
            return pair, start, start + len(text)
        if member.fault:
            error = NotationError(member.fault.position, member.fault.why, past_limit=member.fault.past_limit)
            member = self.faulty(text, start, error)
        return [member], start, start + len(text)

    def without_words(self, text: str, final: bool) -> tuple[int, int]:
        lead = 0 if text[0].isdecimal() else lead_in_end(text, self.scope, before_sign=not final)
        described = not final or (
            " " in text and not re.search(r"\d", text) and not names_among(text, self.scope)
        )
        if (final or not lead) and described and not text[0].isdecimal() and only_words(text, self.scope):
            # "Cmin sur Cmax" is a formula, which cannot be read.
            return (len(text), len(text)) if names_among(text, self.scope) < 2 else (0, len(text))
        return lead, lead + remark_start(text[lead:], self.scope)

    def restated(self, text: str) -> list[Member]:
        match = _RESTATED.fullmatch(text)
        pair = [read_member(part, self.scope) for part in match.groups()] if match else []
        if pair and (first := pair[0].quantity) and (second := pair[1].quantity) and second.unit:
            same = first.unit.dimension == second.unit.dimension if first.unit else second.unit.text == "%"
            return pair if same else []
        return []

    def faulty(self, text: str, start: int, error: NotationError) -> Member:
        if error.fault.past_limit:
            raise error.at(start + error.fault.position)
        place = self.places[min(start + error.fault.position, len(self.places) - 1)]
        return Member(text, fault=replace(error.fault, position=place))
