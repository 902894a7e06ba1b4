"""Writing out the claims attached to a step, so that marking reads them as that step's answer."""

import itertools

from grader.copies.working.claims import Claim, Part
from grader.copies.working.evidence import agree, formula_fit, is_lone, is_number, is_on_sheet
from grader.copies.working.ledger import Entry, Ledger
from grader.copies.working.quantities import Quantities
from grader.marking.guide import Guide
from grader.marking.model import Doubt
from grader.notation.answers import read_answer
from grader.notation.tree import Node, Symbol


def write_quantities(found: Quantities, ledger: Ledger) -> None:
    for name in found.guides:
        _write_step(found, name, ledger)
    for claim in found.loose:
        ledger.loose += [part.piece.passage for part in claim.parts]
    # A loose line keeps blank steps pending by itself, but not a step that has a formula and lacks its value.
    unplaced = [
        (name, claim)
        for claim in found.loose
        for name in found.guides
        if name in ledger.entries and (found.value_fit(claim, name) or _is_unreadable(claim))
    ]
    for name, claim in [*found.suspects, *unplaced]:
        step = found.guides[name].step
        lacks_value = not found.has_value(name) and bool(step.value_points or not found.attached[name])
        lacks_formula = step.formula_points and not any(each.formulas for each in found.attached[name])
        is_better = (
            found.value_fit(claim, name) == "right" and not _is_named(found, name) and claim in found.loose
        )
        if (lacks_value if claim.quantity or _is_unreadable(claim) else lacks_formula) or is_better:
            for part in claim.parts:
                ledger.add(
                    name, Entry(part.piece.place, part.piece.text, part.piece.passage), "uncertain-step"
                )


def _is_unreadable(claim: Claim) -> bool:
    return claim.parts[-1].body[-1].fault is not None


def _is_named(found: Quantities, name: str) -> bool:
    return any(claim.label and name in claim.label.steps and claim.quantity for claim in found.attached[name])


def _write_step(found: Quantities, name: str, ledger: Ledger) -> None:
    guide, claims = found.guides[name], found.attached[name]
    if any(claim.quantity and not claim.is_second_name for claim in claims):
        # `F12 = F21 = …` says again what F21 is, and that matters only if it says something else.
        claims = [c for c in claims if not c.is_second_name or found.value_fit(c, name) != "right"] or claims
    if not found.has_value(name) and _copies_the_sheet(found, name):
        return
    values = [claim.quantity for claim in claims if claim.quantity and is_number(claim.quantity)]
    doubt: Doubt | None = "uncertain-step" if name in found.guessed else None
    all_right = all(found.value_fit(claim, name) == "right" for claim in claims if claim.quantity)
    if not all_right and not all(agree(*pair) for pair in itertools.combinations(values[:30], 2)):
        doubt = "conflict"
        for claim, other in itertools.product(claims, found.guides):
            if other != name and found.value_fit(claim, other) == "right":
                found.suspects.append((other, claim))
    parts = [(claim, part) for claim in claims for part in claim.parts]
    if any(part.piece.hedged for _, part in parts):
        doubt = "conflict"
    if claims and guide.step.value_points and not found.has_value(name):
        # `F13 = F12`: whether the value is understood is the marker's call.
        doubt = doubt or (
            "uncertain-step" if any(is_lone(each) for c in claims for each in c.formulas) else None
        )
    parts.sort(key=lambda each: each[1].piece.place)
    has_number = False
    for claim, part in parts:
        text = _text(guide, claim, part, found.meanings_at[claim])
        # What agrees, or finishes a calculation, follows from it and is no second try.
        follows = has_number and part.quantity is not None and doubt is None
        ledger.add(name, Entry(part.piece.place, f"⇒ {text}" if follows else text, part.piece.passage), doubt)
        has_number = has_number or part.quantity is not None
    if guide.step.formula_points and claims and not found.has_right_formula(name):
        _borrow_formula(found, name, ledger)


def _copies_the_sheet(found: Quantities, name: str) -> bool:
    """Several formulas of the sheet for one quantity, and nothing done with any."""
    parts = [
        part for claim in found.claims if claim.label and name in claim.label.steps for part in claim.parts
    ]
    return len(parts) > 1 and all(is_on_sheet(found.exercise, part.piece.members) for part in parts)


def _borrow_formula(found: Quantities, name: str, ledger: Ledger) -> None:
    """`ΔTlm = (ΔT1 − ΔT2)/ln(ΔT1/ΔT2)`, written before the first tank, holds for the second too."""
    guide = found.guides[name]
    keys = {claim.label.key for claim in found.attached[name] if claim.label}
    for claim in found.claims:
        if claim.label and claim.label.key in keys and claim not in found.attached[name]:
            for part in claim.parts:
                right = [each for each in part.formulas if formula_fit(guide, each, {})[0] == "right"]
                if right and not is_lone(right[0]):
                    text = f"{guide.variable.label} = {right[0].text}"
                    ledger.add(name, Entry(part.piece.place, text, part.piece.passage))
                    return


def _text(guide: Guide, claim: Claim, part: Part, meanings: dict[str, Node]) -> str:
    """As written, unless marking would not know the student's own names."""
    piece = part.piece
    if piece.hedged:
        return piece.passage.text
    sides, changed = [], False
    for member in part.body:
        tree = formula_fit(guide, member, meanings)[1] if meanings and member in part.formulas else None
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
