"""Writing out the claims attached to a step, so that marking reads them as that step's answer."""

import itertools
import re

from grader.copies.working.claims import Claim, Part
from grader.copies.working.evidence import (
    agree,
    dimensions,
    formula_fit,
    is_lone,
    is_number,
    is_on_sheet,
    known_values,
    value_fit,
)
from grader.copies.working.ledger import Entry, Ledger
from grader.copies.working.shorthand import NAME
from grader.copies.working.tally import Tally
from grader.copies.working.words import tokens
from grader.marking.guide import Guide
from grader.marking.model import Doubt
from grader.notation.answers import read_answer
from grader.notation.reading import Member, Quantity
from grader.notation.scope import spelling_key
from grader.notation.tree import Node, Number, Symbol, names_in, substitute, walk


def write_quantities(tally: Tally, ledger: Ledger) -> None:
    for name in tally.guides:
        _write_step(tally, name, ledger)
    for claim in tally.loose:
        ledger.loose += [part.piece.passage for part in claim.parts]
    # A loose line keeps blank steps pending by itself, but not a step that has a formula and lacks its value.
    unplaced = [
        (name, claim)
        for claim in tally.loose
        for name in tally.guides
        if name in ledger.entries and (tally.may_be_value(claim, name) or _is_unreadable(claim))
    ]
    for name, claim in [*tally.suspects, *unplaced]:
        step = tally.guides[name].step
        lacks_value = not tally.has_value(name) and bool(step.value_points or not tally.attached[name])
        lacks_formula = step.formula_points and not any(each.formulas for each in tally.attached[name])
        is_better = (
            step.value_points
            and tally.value_fit(claim, name) == "right"
            and not any(tally.value_fit(each, name) == "right" for each in tally.attached[name])
            and claim in tally.loose
        )
        if (lacks_value if claim.quantity or _is_unreadable(claim) else lacks_formula) or is_better:
            for part in claim.parts:
                _suspect(ledger, name, part)
    _note_values_used(tally, ledger)


def _suspect(ledger: Ledger, name: str, part: Part) -> None:
    ledger.add(name, Entry(part.piece.place, part.piece.text, part.piece.passage), "uncertain-step")


def _note_values_used(tally: Tally, ledger: Ledger) -> None:
    """`A = 2,04 + 3,14` shows two results that the copy states nowhere else."""
    exercise = tally.exercise
    blank = [n for n, guide in tally.guides.items() if guide.step.value_points and n not in ledger.entries]
    for name, later in itertools.product(blank, tally.guides):
        if name not in names_in(*tally.guides[later].right_formulas[:1]):
            continue
        for part in (part for claim in tally.attached[later] for part in claim.parts):
            sums = [
                each.quantity.tree for each in part.body if each.quantity and not is_number(each.quantity)
            ]
            numbers = [Quantity(node) for tree in sums for node in walk(tree) if isinstance(node, Number)]
            if any(
                value_fit(tally.guides[name], each, {}) == "right"
                and set(known_values(exercise, each)) <= set(blank)
                for each in numbers
                if isinstance(each.tree, Number) and each.tree.digits > 2
            ):
                _suspect(ledger, name, part)


def _is_unreadable(claim: Claim) -> bool:
    return claim.parts[-1].body[-1].fault is not None


def _write_step(tally: Tally, name: str, ledger: Ledger) -> None:
    guide, claims = tally.guides[name], tally.attached[name]
    if any(claim.quantity and not claim.is_second_name for claim in claims):
        # `F12 = F21 = …` says again what F21 is, and that matters only if it says something else.
        claims = [c for c in claims if not c.is_second_name or tally.value_fit(c, name) != "right"] or claims
    if not tally.has_value(name) and _copies_the_sheet(tally, name):
        return
    values = [claim.quantity for claim in claims if claim.quantity and is_number(claim.quantity)]
    doubt: Doubt | None = "uncertain-step" if name in tally.guessed else None
    all_right = all(tally.value_fit(claim, name) == "right" for claim in claims if claim.quantity)
    if not all_right and not all(
        agree(first, second, guide) for first, second in itertools.pairwise([*values, *values[:1]])
    ):
        doubt = "conflict"
        for claim, other in itertools.product(claims, tally.guides):
            if other != name and tally.value_fit(claim, other) == "right":
                tally.suspects.append((other, claim))
    for claim, other in itertools.product(claims, tally.guides):
        if other != name and _may_be_two_results(tally, claim, other):
            doubt = "uncertain-step"
            tally.suspects.append((other, claim))
    parts = [(claim, part) for claim in claims for part in claim.parts]
    if all_right and any(part.quantity and not part.piece.hedged for _, part in parts):
        # A comment that quotes the result again, with an "or" in it about something else.
        parts = [(claim, part) for claim, part in parts if not (part.piece.hedged and _is_comment(part))]
    if any(part.piece.hedged for _, part in parts):
        doubt = "conflict"
    if claims and guide.step.value_points and not tally.has_value(name):
        # `F13 = F12`: whether the value is understood is the marker's call.
        doubt = doubt or (
            "uncertain-step" if any(is_lone(each) for c in claims for each in c.formulas) else None
        )
    if any(_may_mean_another(tally, claim, name) for claim in claims):
        doubt = doubt or "uncertain-step"
    parts.sort(key=lambda each: each[1].piece.place)
    has_number = False
    for claim, part in parts:
        text = _text(guide, claim, part, tally.meanings_of(claim))
        # What agrees, or finishes a calculation, follows from it and is no second try.
        follows = has_number and part.quantity is not None and doubt is None
        ledger.add(name, Entry(part.piece.place, f"⇒ {text}" if follows else text, part.piece.passage), doubt)
        has_number = has_number or part.quantity is not None
    if guide.step.formula_points and claims and not tally.has_right_formula(name):
        _borrow_formula(tally, name, ledger)


def _may_be_two_results(tally: Tally, claim: Claim, other: str) -> bool:
    """`NUT = 2 Cr = 0,5` reads as a product, but its value is that of Cr alone."""
    pairs = (re.fullmatch(r"[\d.,]+ (\S+)", member.text.strip()) for member in claim.formulas)
    is_named = any(pair and tally.exercise.scope().resolve(pair[1]) == other for pair in pairs)
    return is_named and not tally.has_value(other) and tally.value_fit(claim, other) == "right"


def _may_mean_another(tally: Tally, claim: Claim, name: str) -> bool:
    """The value is right, and so is the formula if one of its symbols is not the exam's."""
    guide = tally.guides[name]
    if not guide.step.formula_points or tally.has_right_formula(name) or not claim.formulas:
        return False
    if not any(tally.value_fit(each, name) == "right" for each in tally.attached[name]):
        return False
    return any(
        formula_fit(guide, member, {**tally.meanings_of(claim), symbol: Symbol(other)})[0] == "right"
        for member in claim.formulas[:3]
        for symbol in sorted(names_in(*member.formulas) & tally.exercise.variables.keys())
        for other in _other_meanings(tally, symbol, guide)
    )


def _other_meanings(tally: Tally, symbol: str, guide: Guide) -> list[str]:
    """L for a length worked out from L alone, or Cc for "chaud" in a copy that has Cf for the exam's Cc."""
    exercise, scope = tally.exercise, tally.exercise.scope()
    written = {
        spelling_key(word)
        for claim in tally.claims
        for part in claim.parts
        for word in re.findall(NAME, part.piece.text)
        if scope.resolve(word) == symbol
    }
    sizes = dimensions(exercise)
    return [
        other
        for other in sorted(names_in(*guide.right_formulas) - {symbol})
        if sizes.get(other) == sizes[symbol]
        and (
            len(written) > 1
            or (other in tally.guides and names_in(*tally.guides[other].right_formulas[:1]) == {symbol})
        )
    ]


def _is_comment(part: Part) -> bool:
    return len(tokens(part.piece.passage.text)) > 12


def _copies_the_sheet(tally: Tally, name: str) -> bool:
    """Several formulas of the sheet for one quantity, and nothing done with any."""
    parts = [
        part for claim in tally.claims if claim.label and name in claim.label.steps for part in claim.parts
    ]
    return len(parts) > 1 and all(is_on_sheet(tally.exercise, part.piece.members) for part in parts)


def _borrow_formula(tally: Tally, name: str, ledger: Ledger) -> None:
    """`ΔTlm = (ΔT1 − ΔT2)/ln(ΔT1/ΔT2)`, written before the first tank, holds for the second too."""
    guide = tally.guides[name]
    keys = {claim.label.key for claim in tally.attached[name] if claim.label}
    for claim in tally.claims:
        if claim.label and claim.label.key in keys and claim not in tally.attached[name]:
            for part in claim.parts:
                right = [each for each in part.formulas if formula_fit(guide, each, {})[0] == "right"]
                if right and not is_lone(right[0]):
                    text = f"{guide.variable.label} = {right[0].text}"
                    ledger.add(name, Entry(part.piece.place, text, part.piece.passage))
                    return


def _translated(guide: Guide, member: Member, meanings: dict[str, Node]) -> Node | None:
    """In the exam's symbols, where that makes it right or a known mistake."""
    fit, tree = formula_fit(guide, member, meanings)
    if fit == "mistake" and formula_fit(guide, member, {})[0] != "mistake":
        declared = guide.exercise.variables.keys()
        trees = (substitute(each, meanings) for each in member.formulas)
        return next((each for each in trees if names_in(each) <= declared), None)
    return tree


def _text(guide: Guide, claim: Claim, part: Part, meanings: dict[str, Node]) -> str:
    """As written, unless marking would not know the student's own names."""
    piece = part.piece
    if piece.hedged:
        return piece.passage.text
    sides, changed = [], False
    for member in part.body:
        tree = _translated(guide, member, meanings) if meanings and member in part.formulas else None
        sides.append(guide.exercise.show_formula(tree, "en") if tree else member.text)
        changed = changed or tree is not None
    label = part.label
    is_known = (
        label is not None
        and label is piece.members[0]
        and (
            Symbol(guide.step.name) in label.formulas
            or (
                claim.label
                and claim.label.steps == (guide.step.name,)
                and not claim.label.symbol
                and guide.step.origin in label.formulas
            )
        )
    )
    if is_known and not changed:
        return piece.text
    quantity = part.body[-1].quantity
    if quantity and quantity.unit:
        alone = read_answer(sides[-1], guide.scope).statements
        if alone and (bare := alone[0].members[0].quantity) and not bare.unit:
            sides[-1] += f" {quantity.unit.text}"  # it stood after the name, as in `q (kW)`
    function = guide.step.general or (guide.step.origin.name if isinstance(guide.step.origin, Symbol) else "")
    keeps_name = label is not None and (is_known or (function and Symbol(function) in label.formulas))
    return " = ".join([label.text if label and keeps_name else guide.variable.label, *sides])
