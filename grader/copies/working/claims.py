"""Statements gathered into claims: a formula, its numbers and its value, however many lines apart."""

from msgspec import Struct

from grader.copies.working.evidence import agree, formula_fit, is_lone, is_number
from grader.copies.working.labels import Label, is_stem, read_label
from grader.copies.working.pieces import Piece
from grader.exam.paper import Exercise
from grader.judge.dimensions import same_dimension
from grader.marking.guide import guides_of
from grader.notation.reading import Member, Quantity
from grader.notation.tree import names_in


class Part(Struct):
    piece: Piece
    label: Member | None
    body: tuple[Member, ...]

    @property
    def quantity(self) -> Quantity | None:
        return next((member.quantity for member in reversed(self.body) if member.quantity), None)

    @property
    def formulas(self) -> list[Member]:
        return [member for member in self.body if member.formulas and not member.quantity]


class Claim(Struct, eq=False):
    label: Label | None
    parts: list[Part]
    is_second_name: bool = False  # B32 in `B23 = B32 = 0.097`

    @property
    def quantity(self) -> Quantity | None:
        found = [part.quantity for part in self.parts if part.quantity]
        return next(
            (each for each in reversed(found) if each.unit and is_number(each)), found[-1] if found else None
        )

    @property
    def formulas(self) -> list[Member]:
        return [member for part in self.parts for member in part.formulas]

    @property
    def is_worked(self) -> bool:
        return bool(self.formulas) or any(len(part.body) > 1 for part in self.parts)

    @property
    def near(self) -> frozenset[str]:
        words = self.label.words if self.label else frozenset()
        return words.union(*(part.piece.near for part in self.parts))

    @property
    def above(self) -> frozenset[str]:
        valued = [part for part in self.parts if part.quantity] or self.parts
        return valued[0].piece.above


def gather(exercise: Exercise, pieces: list[Piece]) -> list[Claim]:
    claims: list[Claim] = []
    latest: dict[str, Claim] = {}
    last: Claim | None = None
    for piece in pieces:
        labels = _labels(exercise, piece)
        if not labels:
            part = Part(piece, None, piece.members)
            if last and _completes(last, part):
                last.parts.append(part)
            elif last and _is_alternative(last, part):
                last.parts[-1].piece.hedged = piece.hedged = True
                last.parts.append(part)
            else:
                claims.append(last := Claim(None, [part]))
            continue
        for rank, (member, label) in enumerate(labels):
            names = [
                other for other, each in labels if other is member or not _is_formula(exercise, label, other)
            ]
            part = Part(
                piece,
                member,
                tuple(each for each in piece.members if all(each is not name for name in names)),
            )
            earlier = latest.get(label.key)
            if earlier and not rank and _goes_on(exercise, earlier, part):
                earlier.parts.append(part)
                claim = earlier
            else:
                claims.append(claim := Claim(label, [part], bool(rank)))
            if not rank:
                latest[label.key] = claim
                # In `G = h S avec S = π D L`, a value that comes next is still G's.
                is_aside = last and last.parts[-1].piece.place == piece.place and not last.quantity
                last = last if is_aside and not label.steps and not piece.implied else claim
    return claims


def _is_formula(exercise: Exercise, label: Label, member: Member) -> bool:
    """In `Tmax = b = 195 °C`, b is a formula for Tmax as well as a name."""
    return any(formula_fit(guides_of(exercise)[name], member, {})[0] == "right" for name in label.steps)


def _labels(exercise: Exercise, piece: Piece) -> list[tuple[Member, Label]]:
    if not piece.is_chain:
        return []
    found = [
        (member, label)
        for index, member in enumerate(piece.members)
        if (not index or is_lone(member) or len(piece.members) > 2)
        and (label := read_label(exercise, member))
        and (not index or label.steps)
    ]
    named = [each for each in found if each[1].steps]
    has_value = any(member.quantity for member in piece.members)
    if found and found[0][0] is piece.members[0] and not has_value and len(piece.members) == 2:
        return found[:1]
    return (named if len(named) < len(piece.members) else named[:1]) or found


def _completes(claim: Claim, part: Part) -> bool:
    """Numbers alone, right after the formula that they are put into, or a value said again."""
    before, piece = claim.parts[-1].piece, part.piece
    if (
        part.formulas
        or not part.quantity
        or piece.place - before.place > 2
        or (piece.passage.numbered and piece.place != before.place)
    ):
        return False
    if claim.quantity and is_number(claim.quantity):
        return agree(claim.quantity, part.quantity) and bool(claim.label or claim.formulas)
    follows = (
        piece.implied
        or not piece.near
        or piece.place == before.place
        or piece.near <= claim.near | claim.above
    )
    return follows and bool(
        (claim.label and claim.is_worked) or (claim.formulas and len(before.members) == 1)
    )


def _is_alternative(claim: Claim, part: Part) -> bool:
    """`q = 315 W ; 400 W`, or "ou 400 W" on the next line."""
    piece, gap = part.piece, part.piece.place - claim.parts[-1].piece.place
    first, second = claim.quantity, part.quantity
    if (
        not (claim.label and first and second)
        or piece.is_chain
        or piece.near - {"bien"}
        or gap > piece.hedged
    ):
        return False
    if first.unit and second.unit:
        return same_dimension(first.unit.dimension, second.unit.dimension)
    return not second.unit and not (piece.text.isdecimal() and len(piece.text) == 1 and not piece.hedged)


def _goes_on(exercise: Exercise, claim: Claim, part: Part) -> bool:
    """Whether a name used again still stands for the same quantity."""
    assert claim.label
    variable = exercise.variables.get(claim.label.symbol or "")
    if variable and variable.role == "symbol" and (claim.quantity or all(map(is_lone, claim.formulas))):
        return False
    guide = guides_of(exercise)[claim.label.steps[0]] if claim.label.steps else None
    if is_number(claim.quantity):
        assert claim.quantity
        return part.quantity is not None and not part.formulas and agree(claim.quantity, part.quantity, guide)
    if not part.formulas:
        return True
    label = claim.label
    if len(label.steps) > 1 or _free(exercise, claim.formulas) != _free(exercise, part.formulas):
        return False
    guides = [
        guide
        for name, guide in guides_of(exercise).items()
        if guide.step.kind == "quantity" and (name in label.steps or is_stem(exercise, label, name))
    ]
    before, now = (
        {
            guide.step.name
            for guide in guides
            for each in members
            if formula_fit(guide, each, {})[0] == "right"
        }
        for members in (claim.formulas, part.formulas)
    )
    return (
        not before or bool(before & now) or (not now and part.piece.place - claim.parts[-1].piece.place < 2)
    )


def _free(exercise: Exercise, members: list[Member]) -> bool:
    """Whether a formula depends on a coordinate, as a profile does."""
    free = {name for name, variable in exercise.variables.items() if variable.role == "symbol"}
    return any(all(names_in(tree) & free for tree in member.formulas) for member in members)


def is_profile(exercise: Exercise, claim: Claim) -> bool:
    return _free(exercise, claim.formulas)
