"""The last check before a step is settled: each number on the copy must be accounted for.

Placing a result takes signs that a copy may lack, so its text is read again for the numbers alone.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from grader.copies.working.claims import Claim, Part
from grader.copies.working.evidence import agree, is_lone, is_number, known_values, value_fit
from grader.copies.working.lines import Passage
from grader.copies.working.pieces import NUMERAL, Piece, value_at
from grader.copies.working.segments import says_doubt
from grader.copies.working.shorthand import tidied
from grader.copies.working.tally import Tally
from grader.copies.working.words import both, in_figures, tokens
from grader.exam.paper import Exercise
from grader.notation.answers import read_answer
from grader.notation.reading import Member, Quantity
from grader.notation.tree import Number, names_in

_MOST_NUMBERS = 100  # outside the results of one problem
_NUMBER = re.compile(rf"(?<![\w^{{])(?<!\d[.,])(?<![^\W\d][-(])(?<![A-Z]\.)(?<!\^[-(])(?<!\^\(-){NUMERAL}")
_NO_VALUE = re.compile(  # a date, a time, a page's number, a question's
    r"\b\d\d?/\d\d?/\d{2,4}|\b\d\d?[h:]\d\d\b|\b(?i:page|question|feuille|sheet) \d\d? ?(?:[./]|sur|of) ?\d\b"
)
_PLACES = tokens(
    "question exercice exercise problème partie part page feuille sheet figure fig schéma équation relation"
    " formule formula tableau table étape step cas case annexe node nœud noeud surface face dimension"
)
_BEFORE_A_RANK = re.compile(r"([^\W\d_]+)\.? ?(?:n ?° ?)?(?:\(?\d\d?\)?(?:,| et| and| ?[-–/]) ?)*\(?$")
_COUNTED = re.compile(r"-?(?:D|[èe]me|[èe]re|er|e|st|nd|rd|th)\b|[ -]([^\W\d_]{3,})(?: [^\W\d_]+)?")
_PLURAL = re.compile(r"\b(?!dans|sans|alors|moins|degr)\w{2,}(?:es|ns|ts|rs|ux)\b")


def stray_claims(tally: Tally, passages: list[Passage], pieces: list[Piece], placed: set[int]) -> list[Claim]:
    """The numbers that may be results. `placed` holds the pieces that need no second look, by identity."""
    said: list[Quantity] = []
    seen: dict[int, set[str]] = {piece.place: set() for piece in pieces}
    for piece in pieces:
        is_working = id(piece) in placed or _is_working(tally, piece, pieces)
        for member in piece.statement.members:
            if id(piece) in placed or (is_working and not member.fault) or _is_formula(tally, member):
                seen[piece.place].update(_NUMBER.findall(member.text))
                said += filter(None, [member.quantity])
    numbers = (
        piece
        for place, passage in enumerate(passages)
        for piece in _numbers(tally.exercise, passage, place, seen.get(place, set()))
    )
    strays = [
        piece
        for piece in islice(numbers, _MOST_NUMBERS)
        if _may_be_a_result(tally, piece, said, beside_others=piece.place in seen)
    ]
    strays += islice(numbers, 1)  # where we stop reading, the marker goes on
    return [Claim(None, [Part(piece, None, piece.members)]) for piece in strays]


def doubt_what_is_corrected(pieces: list[Piece], strays: list[Claim]) -> None:
    """ "Non, ça fait 350" takes back the result on the line above."""
    for stray in (claim.parts[0].piece for claim in strays):
        above = [piece for piece in pieces if piece.place == stray.place - 1]
        if above and not stray.passage.numbered and says_doubt(stray.passage.text.split()[0]):
            above[-1].hedged = True


def second_homes(tally: Tally) -> Iterator[tuple[str, Claim]]:
    """A value that went to one step without naming it may be that of another, which has none."""
    for name, claims in tally.attached.items():
        for label, part in [(claim.label, part) for claim in claims for part in claim.parts]:
            is_named = part.label and label and name in label.steps
            if (
                part.quantity
                and not is_named
                and value_fit(tally.guides[name], part.quantity, {}) != "mistake"
            ):
                yield from ((other, Claim(None, [part])) for other in _awaiting(tally, part.quantity))


def _is_formula(tally: Tally, member: Member) -> bool:
    known = tally.exercise.variables.keys() | tally.meanings.keys()
    return not member.quantity and any(names_in(tree) <= known for tree in member.formulas)


def _is_working(tally: Tally, piece: Piece, pieces: list[Piece]) -> bool:
    """`mL = 2,27` says what its number is, in symbols that the exam or the rest of the copy has."""
    quantity = piece.quantity
    if not piece.is_chain or quantity is None:
        return False
    if quantity.tree == Number(0):  # an equation, or a boundary
        return True
    sides = [names_in(tree) for member in piece.members if not member.quantity for tree in member.formulas]
    if any({name} in sides for name in known_values(tally.exercise, quantity) if name not in tally.guides):
        return True
    used = names_in(
        *(tree for each in pieces if each is not piece for m in each.members for tree in m.formulas)
    )
    known = tally.exercise.variables.keys() | used
    if _awaiting(tally, quantity):
        return False
    claims = [claim for claim in tally.claims if claim.parts[-1].piece is piece]
    if any(tally.is_local(claim) or tally.stated(claim) for claim in claims):
        return True
    # A question's number may have run into a step's name, and made an expression of it.
    is_like_an_answer = (
        quantity.unit
        and not is_lone(piece.members[0])
        and any(
            not tally.has_value(name) and value_fit(tally.guides[name], quantity, {})
            for name in names_in(*piece.members[0].formulas) & tally.guides.keys()
        )
    )
    return any(side <= known for side in sides) and not is_like_an_answer


def _awaiting(tally: Tally, quantity: Quantity) -> list[str]:
    """The steps that have no value, and for which this one is right."""
    return [
        name
        for name, guide in tally.guides.items()
        if guide.step.value_points
        and not tally.has_value(name)
        and value_fit(guide, quantity, tally.written) == "right"
    ]


def _may_be_a_result(tally: Tally, piece: Piece, said: list[Quantity], beside_others: bool) -> bool:
    """Right for a step that has no value, or else neither a given nor a value said again."""
    exercise, quantity = tally.exercise, piece.quantity
    assert quantity
    is_digit = len(piece.text) == 1
    if _awaiting(tally, quantity):
        return not (is_digit and piece.passage.front)
    if piece.passage.front or (is_digit and beside_others):
        return False
    is_given = any(name not in tally.guides for name in known_values(exercise, quantity))
    return not is_given and not any(agree(each, quantity) for each in (*said, *_quoted(exercise)))


@lru_cache(maxsize=256)
def _quoted(exercise: Exercise) -> list[Quantity]:
    """Such as the 0.1 of `Bi < 0.1`, and the 600 K of a question."""
    problem = exercise.problem
    tests = [each for step in problem.steps for option in step.options for each in option.when]
    tests += [each for condition in problem.conditions for each in condition.relations]
    quoted = [Quantity(each.right) for each in tests if isinstance(each.right, Number)]
    for text in (problem.statement, *(step.ask for step in problem.steps)):
        numbers = _numbers(exercise, Passage(exercise.fill(text, "en"), ()), 0, set())
        quoted += [piece.quantity for piece in numbers if piece.quantity]
    return quoted


def _numbers(exercise: Exercise, passage: Passage, place: int, seen: set[str]) -> Iterator[Piece]:
    scope = exercise.scope()
    text = in_figures(_NO_VALUE.sub(" ", tidied(passage.text, scope)))
    position = 0
    for number in _NUMBER.finditer(text):
        if number.start() < position or number[0] in seen:
            continue
        found = value_at(text, number, scope)
        # `535 / 353 / 621` may be a calculation, or three results.
        found = found if found and is_number(found[1].members[0].quantity) else None
        for statement in (found[1],) if found else read_answer(number[0], scope).statements[:1]:
            value = statement.members[0]
            position = number.start() + len(value.text)
            if value.quantity and (value.quantity.unit or not _is_rank_or_count(exercise, number)):
                yield Piece(value.text, statement, (value,), passage, place)


def _is_rank_or_count(exercise: Exercise, number: re.Match[str]) -> bool:
    """As in "la cuve 2", "l'équation (3)" and "2 ailettes"."""
    if not re.fullmatch(r"-?0?\d", number[0]):
        return False
    before, after = number.string[: number.start()], number.string[number.end() :]
    things = _PLACES | both(exercise, exercise.problem.title, exercise.problem.statement)
    if (named := _BEFORE_A_RANK.search(before[-40:])) and tokens(named[1]) & things:
        return True
    if counted := _COUNTED.match(after):
        return bool(not counted[1] or tokens(counted[0]) & things or _PLURAL.search(counted[0]))
    return before.endswith("(") and after.startswith(")")
