"""A problem's passages cut into statements, each with the words around it."""

import re
from collections.abc import Iterator
from itertools import islice

from msgspec import Struct

from grader.common.language import fold
from grader.copies.working.lines import CROSSED, Passage
from grader.copies.working.segments import DOUBTS, SIGN, WORD, prose_words, says_doubt, segments
from grader.copies.working.words import step_words, tokens, topics
from grader.exam.paper import Exercise
from grader.marking.work import equal_run
from grader.notation import vocabulary
from grader.notation.answers import read_answer
from grader.notation.prose import kind_of
from grader.notation.reading import Member, Quantity, Statement
from grader.notation.scope import Scope

_CONDITION = re.compile(r"\b(?:a|en|at|pour|for|when|quand|lorsque|avec|with)\W*$")
_BOUND = re.compile(
    r"±|\b(?:entre|between|plus de|moins de|more than|less than|(?:inf|sup)erieure? a|above|below|"
    r"au moins|au plus|at least|at most) -?\d"
)
_REMARK = re.compile(r"(?<=\s)\(([^()=<>]*)\)(?=\s*(?:$|[.,;\t=⇒]|\s[^\W\d]))")
_AT = re.compile(r"(?<=\d )\(((?:(?:T ?= ?)|(?:à|at) )?\d{3,4} ?K)\)$")  # ε = 0,11 (500 K)
_REFERENCES = re.compile(r"\(\d\)(?: ?[-+/] ?\(\d\))+")  # to numbered equations
_SUPPOSING = "si|if|supposons|supposant|suppose|supposing|essayons|try|guess"
_DOUBT_BEFORE = re.compile(rf"(?<![\w'])(?:{DOUBTS}|{_SUPPOSING})(?: (?:que|that))?[\s,:]*$")
_RETRACTION = re.compile(r"\W*(?:(?:c'est|this is|that is) )?(?:faux|fausse|wrong|false|erreur|\?+)\W*")
_GAP = re.compile(r"[ ,.)]*(?: |$)")
NUMERAL = r"-?\d+(?: \d{3}(?!\d))*(?:[.,]\d+)?(?:[eE][-+]?\d+| ?[×x*·.] ?10(?:\^\S+|[⁻⁰¹²³⁴-⁹]+))?"
_NUMBER = re.compile(rf"(?:(?<![\w.,^({{/*×·+-])|(?<=[a-zé]{{3}} \()){NUMERAL}")


class Piece(Struct):
    """One statement."""

    text: str
    statement: Statement
    members: tuple[Member, ...]  # the longest run of equal ones
    passage: Passage
    place: int  # of the passage, among those of the problem
    implied: bool = False
    hedged: bool = False
    near: frozenset[str] = frozenset()  # the words beside it
    above: frozenset[str] = frozenset()  # the words of the last lines that held no result
    topic: str = ""
    is_condition: bool = False  # it follows "at" or "pour"

    @property
    def quantity(self) -> Quantity | None:
        return self.members[-1].quantity

    @property
    def is_chain(self) -> bool:
        return len(self.members) > 1


def read_pieces(exercise: Exercise, passages: list[Passage]) -> list[Piece]:
    pieces: list[Piece] = []
    above: frozenset[str] = frozenset()
    fresh = False
    asked = {
        word for words in step_words(exercise).values() for word in words if word.isdecimal() and word[2:]
    }
    condition: frozenset[str] = frozenset()  # such as 600, where a step asks for a value at 600 K
    for place, (passage, topic) in enumerate(zip(passages, topics_along(exercise, passages), strict=True)):
        found = pieces_of(passage, exercise.scope(), place)
        if passage.numbered:
            above = frozenset()
        if pieces and pieces[-1].place == place - 1 and _RETRACTION.fullmatch(fold(passage.text)):
            pieces[-1].hedged |= not passage.numbered
        for piece in found:
            condition = (tokens(piece.text) | piece.near) & asked or condition
            piece.above, piece.topic = (above - asked) | condition, topic
        pieces += found
        condition = condition if found else tokens(passage.text) & asked or condition
        lead = passage.text.partition(":")[0] if ":" in passage.text else ""
        if not found:
            above, fresh = tokens(passage.text) | (above if fresh else frozenset()), True
        else:
            above, fresh = tokens(lead) if "=" not in lead and tokens(lead) else above, False
    return pieces


def topics_along(exercise: Exercise, passages: list[Passage]) -> list[str]:
    known, current, found = set(topics(exercise).values()), "", []
    for passage in passages:
        if named := known & tokens(passage.text):
            current = min(named) if len(named) == 1 else ""
        found.append(current)
    return found


def pieces_of(passage: Passage, scope: Scope, place: int = 0) -> list[Piece]:
    pieces: list[Piece] = []
    words, implied = "", False
    for segment, follows in segments(passage.text, scope):
        implied = implied or follows
        remarks = [each for each in _REMARK.finditer(segment) if _is_remark(each[1], scope)]
        remarks = remarks or list(_AT.finditer(segment) if re.search(r"= ?0[.,]\d+ \(", segment) else ())
        for remark in reversed(remarks):
            segment = f"{segment[: remark.start()].rstrip()} {segment[remark.end() :]}".strip()
        found = list(_statements(segment, scope))
        if found and found[0][1].signs and found[0][1].members[0].fault:
            found = _after_words(segment, scope) or found
        around = segment
        for text, _, _ in found:
            around = around.replace(text, " ", 1)
        doubted = bool(_DOUBT_BEFORE.search(fold(words.replace("où", ""))))
        near = tokens(" ".join([words, around, *(remark[1] for remark in remarks)]))
        for text, statement, hedged in found:
            implied = implied or statement.implied
            run = equal_run(statement)
            pieces.append(Piece(text, statement, run, passage, place, implied, hedged or doubted, near))
            pieces[-1].is_condition = bool(_CONDITION.search(fold(words)))
            implied = False
        if pieces and not found and _RETRACTION.fullmatch(fold(segment)):
            pieces[-1].hedged = True
        words = "" if found else f"{words} {segment}"
    if pieces and words:
        pieces[-1].near |= tokens(words) if not pieces[-1].near else frozenset()
    if re.search(rf"[(\[]{CROSSED}[)\]]", passage.text):  # one of several results, and we cannot tell which
        for piece in pieces:
            piece.hedged = True
    return pieces


def _is_remark(text: str, scope: Scope) -> bool:
    has_value = re.search(r"\d[.,]\d|[-+*/^]", text)
    return (
        bool(prose_words(text, scope)) and not has_value and not (says_doubt(text) and len(text.split()) < 4)
    )


def _statements(segment: str, scope: Scope) -> Iterator[tuple[str, Statement, bool]]:
    has_sign = bool(SIGN.search(segment))
    if not has_sign and (not re.search(r"\d|[/*^]", segment) or _REFERENCES.fullmatch(segment)):
        return
    words = prose_words(segment, scope)
    reading = read_answer(segment, scope)
    statements = reading.statements
    if reading.fault:
        yield segment, Statement((Member(segment, fault=reading.fault),)), False
    elif (
        words
        and not has_sign
        and not any(len(each.members) > 1 and each.members[-1].quantity for each in statements)
    ):
        yield from _values_among_words(segment, scope)
    else:
        for statement in statements:
            start, end = statement.span
            if segment.count("(", start, end) > segment.count(")", start, end):
                end = segment.find(")", end) + 1 or end
            yield segment[start:end], statement, reading.hedged and not _only_names(segment, scope)


def _only_names(segment: str, scope: Scope) -> bool:
    """In "heat in the second tank = 70 kW", words that could change a value only say which is meant."""
    left, _, right = segment.partition("=")
    is_words = len(prose_words(left, scope)) > 1 and not says_doubt(left)
    return bool(is_words and right) and not read_answer(right, scope).hedged


def _after_words(segment: str, scope: Scope) -> list[tuple[str, Statement, bool]]:
    """The relation in "en divisant (80 − Tf)/(Tf − 20) = 2", unless the words may be part of it."""
    left = SIGN.split(segment)[0]
    words = [word for word in WORD.finditer(left) if kind_of(word[0], scope) == "word"]
    rest = segment[words[-1].end() :].lstrip(" ',") if words else ""
    if not rest or rest[0] in "=≈<>+*/·×^" or fold(words[-1][0]) in vocabulary.CHANGERS or says_doubt(left):
        return []
    return [each for each in _statements(rest, scope) if not each[1].members[0].fault]


def _values_among_words(segment: str, scope: Scope) -> Iterator[tuple[str, Statement, bool]]:
    """ "La tige cède 9,12 W à l'air" holds a value; "la cuve 2" does not."""
    position = 0
    for number in _NUMBER.finditer(segment):
        if number.start() < position or not (found := value_at(segment, number, scope)):
            continue
        text, statement = found
        end, quantity = number.start() + len(text), statement.members[0].quantity
        is_stated = re.search(r"\b(?:vaut|est|de|is|of|to|à|equals)\s+$", segment[: number.start()][-20:])
        is_measure = (quantity and quantity.unit) or not text.isdecimal() or len(text) > 4
        if is_measure or (is_stated and end == len(segment)):
            position = end
            yield text, statement, says_doubt(segment) or bool(_BOUND.search(fold(segment)))


def value_at(segment: str, number: re.Match[str], scope: Scope) -> tuple[str, Statement] | None:
    """The longest text from a number on that reads as one value."""
    gaps = islice(_GAP.finditer(segment, number.end()), 4)
    for end in reversed([gap.start() for gap in gaps]):
        text = segment[number.start() : end]
        text += ")" * (text.count("(") > text.count(")"))  # of a unit, as in W/(m·K)
        if prose_words(text.partition(" ")[2].rpartition(" ")[2], scope):
            continue
        statements = read_answer(text, scope).statements
        if len(statements) != 1 or not statements[0].members[0].quantity:
            continue
        # In "la cuve 2 à 40 °C", 40 °C is no remark on a value of 2.
        if statements[0].members[0].text.strip() != number[0] or not _NUMBER.search(text, len(number[0])):
            return text, statements[0]
    return None
