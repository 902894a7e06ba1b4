"""Attaching claims to the steps that ask for a formula or a value."""

import re

from grader.copies.working.claims import Claim, is_profile
from grader.copies.working.contents import by_formula, by_value, candidates, lend
from grader.copies.working.evidence import (
    has_dimension,
    is_on_sheet,
    is_true,
)
from grader.copies.working.labels import is_stem
from grader.copies.working.symbols import by_symbol
from grader.copies.working.tally import Tally
from grader.notation.tree import Derivative, Quotient, names_in, walk


def attach_claims(tally: Tally) -> None:
    waiting = []
    for claim in tally.claims:
        tally.meanings_at[claim] = tally.meanings
        if not _place(tally, claim, last_chance=False):
            waiting.append(claim)
            tally.define(claim)
    for claim in sorted(waiting, key=lambda each: each.quantity is None):
        tally.look_again(claim)
        if not _place(tally, claim, last_chance=True):
            _give_up(tally, claim)


def _place(tally: Tally, claim: Claim, last_chance: bool) -> bool:
    label = claim.label
    if label and label.steps:
        return by_symbol(tally, claim, last_chance)
    if label and claim.quantity and claim.formulas and label.symbol in tally.exercise.problem.functions:
        # `θ(L/2) = θb/cosh(mL/2) = 11 K` is a step that asks for θ(Lf)/θb, in another form.
        origins = {name: guide.step.origin for name, guide in tally.guides.items() if guide.step.origin}
        tally.suspects += [
            (name, claim)
            for name, origin in origins.items()
            if isinstance(origin, Quotient) and label.symbol in names_in(origin)
        ]
    if _is_restated(tally, claim):
        return True
    return by_formula(tally, claim, last_chance) or by_value(tally, claim, last_chance)


def _is_restated(tally: Tally, claim: Claim) -> bool:
    name = claim.label.symbol if claim.label else None
    if name is None or name not in tally.exercise.variables:
        return False
    if claim.quantity:
        return name in tally.known[claim]
    return all(is_true(tally.exercise, part.piece.members) for part in claim.parts)


def _give_up(tally: Tally, claim: Claim) -> None:
    exercise, label, quantity = tally.exercise, claim.label, claim.quantity
    variable = tally.variable(claim)
    if _is_unreadable(claim) and not variable:
        tally.loose.append(claim)
    elif quantity is None:
        if all(is_on_sheet(exercise, part.piece.members) for part in claim.parts) or tally.is_local(claim):
            return
        if is_profile(exercise, claim):
            tally.suspects += [(name, claim) for name in tally.guides if _may_be_profile(tally, claim, name)]
        if label is None and _has_strange_symbols(tally, claim):
            tally.loose.append(claim)
        stems = [name for name in tally.guides if is_stem(exercise, label, name)]
        if label and not variable and not lend(tally, claim, stems) and label.symbol not in tally.used:
            kin = [name for name in tally.guides if tally.is_kin(claim, name)]
            tally.suspects += [(name, claim) for name in stems or kin]
            if not kin and label.head and not is_profile(exercise, claim) and not label.is_expression:
                tally.loose.append(claim)
    elif tally.stated(claim) or tally.is_local(claim) or tally.is_side_work(claim):
        return
    elif tally.is_intermediate(claim) and not variable:
        tally.suspects += [
            (name, claim) for name in candidates(tally, claim) if tally.may_be_value(claim, name)
        ]
    elif variable and variable.role != "given" and has_dimension(exercise, variable.name, quantity):
        tally.suspects += [(name, claim) for name in candidates(tally, claim)]
    elif label or claim.is_worked or quantity.unit:
        tally.loose.append(claim)


def _is_unreadable(claim: Claim) -> bool:
    """Words may name a result, but with an operator among them they are a side of an equation."""
    sides = [part.label for part in claim.parts if part.label and re.search(r" [-+] |/d", part.label.text)]
    return any(member.fault for member in (*sides, *(each for part in claim.parts for each in part.body)))


def _may_be_profile(tally: Tally, claim: Claim, name: str) -> bool:
    """`T(t) − Ta = …` is not solved for T, and the marker may accept it."""
    guide = tally.guides[name]
    trees = [member.formulas[0] for member in claim.formulas]
    has_derivative = any(isinstance(node, Derivative) for tree in trees for node in walk(tree))
    return guide.reference is None and has_derivative == isinstance(guide.step.origin, Derivative)


def _has_strange_symbols(tally: Tally, claim: Claim) -> bool:
    """A relation that nothing can be said of, or a name run into its value."""
    piece = claim.parts[0].piece
    if not piece.is_chain:
        return bool(re.search(r"\s\d+[.,]\d", piece.text))
    known = tally.exercise.variables.keys() | tally.meanings.keys()
    return any(all(names_in(tree) - known for tree in member.formulas) for member in claim.formulas)
