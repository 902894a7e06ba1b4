"""Placing a claim whose label names no step: by its formula, else by its value and the words around it."""

import itertools
import re
from collections.abc import Iterable

from grader.copies.working.claims import Claim
from grader.copies.working.evidence import (
    agree,
    formula_fit,
    has_dimension,
    is_lone,
)
from grader.copies.working.guesses import is_scatter
from grader.copies.working.labels import is_stem, other_index
from grader.copies.working.tally import Tally, narrowed
from grader.copies.working.words import both, pointed, step_words
from grader.notation.tree import Number, Symbol, names_in


def by_formula(tally: Tally, claim: Claim, last_chance: bool) -> bool:
    if not claim.formulas or (claim.quantity is None and not last_chance):
        return False
    if claim.label is None and claim.quantity is None and len(claim.formulas) > 1:
        return False  # an equation
    names = candidates(tally, claim)
    right = [name for name in names if tally.formula_fit(claim, name) == "right"]
    right = narrowed(right, lambda name: tally.is_kin(claim, name))
    if claim.quantity is None:
        return share(tally, claim, right)
    if not right:
        if any(tally.value_fit(claim, name) == "right" and tally.is_open(name) for name in names):
            return False
        right = [
            name for name in names if tally.is_open(name) and tally.formula_fit(claim, name) == "mistake"
        ]
    if not right:
        return False
    right = narrowed(right, lambda name: not other_index(tally.exercise, claim.label, name))
    said = pointed(tally.exercise, right, claim.near)
    right = narrowed(right, said.__contains__, lambda name: tally.value_fit(claim, name) == "right")
    right = narrowed(right, pointed(tally.exercise, right, claim.above).__contains__, tally.is_open)
    if len(right) > 1 and not last_chance:
        return False
    return tally.give(claim, right[0], sure=len(right) == 1)


def share(tally: Tally, claim: Claim, names: list[str]) -> bool:
    """A formula written once serves each step that it is right for and that has a value."""
    names = [name for name in names if not other_index(tally.exercise, claim.label, name)]
    for name in [name for name in names if tally.has_value(name)] or names[:1]:
        tally.give(claim, name)
    return bool(names)


def lend(tally: Tally, claim: Claim, names: Iterable[str]) -> bool:
    """A formula in symbols of the student's own, for steps that have a value and no formula."""
    lacking = [
        name
        for name in names
        if tally.guides[name].step.formula_points
        and tally.has_value(name)
        and not any(each.formulas for each in tally.attached[name])
    ]
    for name in lacking:
        tally.give(claim, name)
    return bool(lacking)


def by_value(tally: Tally, claim: Claim, last_chance: bool) -> bool:
    quantity, label, exercise = claim.quantity, claim.label, tally.exercise
    if quantity is None:
        return False
    names = [name for name in candidates(tally, claim) if not other_index(exercise, label, name)]
    if tally.is_side_work(claim):
        held = names_in(*(member.formulas[0] for member in claim.formulas))
        names = [name for name in names if quantity.unit and not held & tally.guides[name].not_yet_known]
        names = [name for name in names if tally.value_fit(claim, name) == "right"]
    if not quantity.unit:
        names = [name for name in names if tally.is_told(claim, name) or tally.is_ratio(name)]
    if label is None and not claim.is_worked and not claim.near:
        # A number alone answers only the question just above it, or a formula that awaits its value.
        awaited = [name for name in names if tally.attached[name] and tally.value_fit(claim, name) == "right"]
        names = awaited or pointed(exercise, names, claim.above) if _is_alone(tally, claim) else []
    right = [name for name in names if tally.value_fit(claim, name) == "right"]
    if any(_repeats(tally, claim, name) for name in right) and not any(map(tally.is_open, right)):
        return tally.give(claim, next(name for name in right if _repeats(tally, claim, name)))
    names, right = [n for n in names if tally.is_open(n)], [n for n in right if tally.is_open(n)]
    if tally.stated(claim) and not any(tally.is_told(claim, name) for name in right):
        # A wrong result may happen to equal a given.
        words = step_words(exercise)
        is_named = any(tally.is_kin(claim, name) for name in tally.stated(claim))
        told = [
            n
            for n in names
            if len(words[n] & claim.near) > 1 or (is_stem(exercise, label, n) and not is_named)
        ]
        tally.suspects += [(name, claim) for name in told if last_chance]
        return False
    said = pointed(exercise, names, claim.near, claim.above)
    if (variable := tally.variable(claim)) and variable.role == "symbol":
        # `r = 0` is a result after ⇒, and a boundary elsewhere.
        piece = claim.parts[0].piece
        is_boundary = piece.is_condition or quantity.tree == Number(0)
        beside = [each for each in tally.claims if each.parts[-1].piece.place == piece.place]
        is_told = pointed(exercise, names, claim.near.union(*(each.near for each in beside)))
        if is_boundary and not (piece.implied or claim.is_worked or is_told):
            # Alone on its line, "at r = 0" is the condition of nothing.
            is_alone = right and beside == [claim]
            if not piece.is_condition or is_alone or pointed(exercise, right, claim.above):
                tally.suspects += [(name, claim) for name in names]
            return True
    right = narrowed(right, said.__contains__, lambda name: tally.is_kin(claim, name))
    if len(right) == 1 and not _words_overrule(tally, claim, said, right[0]):
        is_sure = not _is_about_a_given(tally, claim, right[0])
        return not is_scatter(tally, claim, right[0]) and tally.give(claim, right[0], is_sure)
    return last_chance and _by_words(tally, claim, names, said)


def _is_about_a_given(tally: Tally, claim: Claim, name: str) -> bool:
    """ "Le diamètre vaut 0,3 m" has a word of the statement, and none of the step whose value it has."""
    exercise = tally.exercise
    if claim.label or claim.is_worked or step_words(exercise)[name] & (claim.near | claim.above):
        return False
    return bool(claim.near & both(exercise, exercise.problem.statement))


def _words_overrule(tally: Tally, claim: Claim, said: list[str], name: str) -> bool:
    """A line such as "Flux total : 4,56 W" is a wrong total, not a right half."""
    if not said or name in said:
        return False
    for other, each in itertools.product(tally.claims, said):
        if tally.value_fit(other, each) == "right":
            theirs = pointed(tally.exercise, [name, each], other.near, other.above)
            if each in theirs or not theirs or other.formulas or (other.label and each in other.label.steps):
                return False
    return not tally.is_kin(claim, name) or any(tally.is_kin(claim, each) for each in said)


def _by_words(tally: Tally, claim: Claim, names: list[str], said: list[str]) -> bool:
    """A value that is right for no step, or for several."""
    exercise, label = tally.exercise, claim.label
    variable = tally.variable(claim)
    if len(used_as := [name for name in names if _is_used_as(tally, claim, name)]) == 1:
        return tally.give(claim, used_as[0])
    if variable.role != "symbol" if variable else tally.is_intermediate(claim):
        tally.suspects += [
            (n, claim) for n in names if is_stem(exercise, label, n) and not tally.is_local(claim)
        ]
        if not any(tally.value_fit(claim, name) == "mistake" for name in names) or tally.is_local(claim):
            return False
    kin = [name for name in names if tally.is_kin(claim, name)]
    told = [name for name in (kin or names) if tally.is_told(claim, name) or name in said]
    told = narrowed(told, said.__contains__, lambda name: tally.value_fit(claim, name) != "other")
    if not told or is_scatter(tally, claim, told[0]):
        return False
    name = told[0]
    signs = (
        is_stem(exercise, label, name)
        + bool(kin)
        + (said == [name])
        + (tally.value_fit(claim, name) == "mistake")
        + bool(pointed(exercise, [name], claim.near))
    )
    # A value that is right for another step, with a word that only that step has.
    words = step_words(exercise)
    told += [
        each
        for each in names
        if tally.value_fit(claim, each) == "right" and (words[each] - words[name]) & claim.near
    ]
    tally.suspects += [(each, claim) for each in told[1:]]
    may_be_a_rank = (
        not label and not claim.is_worked and re.match(r"\d(?:$| \w+ \w)", claim.parts[0].piece.text)
    )
    return tally.give(claim, name, sure=len(told) == 1 and signs > 1 and not may_be_a_rank)


def candidates(tally: Tally, claim: Claim) -> list[str]:
    label = claim.label
    names = [name for name in tally.guides if not claim.quantity or tally.value_fit(claim, name)]
    if label is None and claim.parts[0].piece.is_chain and claim.parts[0].formulas:
        # `m² = 57` holds m without being it.
        held = names_in(claim.parts[0].formulas[0].formulas[0])
        names = [name for name in names if name not in held]
    if label and label.root == "delta":
        names = [name for name in names if not tally.guides[name].variable.absolute_temperature]
    symbol = label.symbol if label else None
    if (
        symbol in tally.exercise.variables
        and symbol
        and claim.quantity
        and has_dimension(tally.exercise, symbol, claim.quantity)
    ):
        names = [name for name in names if tally.is_kin(claim, name)]
    return names


def _is_used_as(tally: Tally, claim: Claim, name: str) -> bool:
    """In `q = η q_max`, η can only be the effectiveness."""
    symbol = claim.label.symbol if claim.label else None
    if symbol is None or symbol not in tally.used or symbol in tally.exercise.variables:
        return False
    members = [
        each for other in tally.claims for each in other.formulas if symbol in names_in(*each.formulas)
    ]
    return any(
        formula_fit(guide, member, {**tally.meanings, symbol: Symbol(name)})[1]
        for member in members[:3]
        if not is_lone(member)
        for guide in tally.guides.values()
        if name in guide.feeding_steps
    )


def _is_alone(tally: Tally, claim: Claim) -> bool:
    piece = claim.parts[0].piece
    return not any(
        other is not claim and other.label is None and other.parts[0].piece.above == piece.above
        for other in tally.claims
    )


def _repeats(tally: Tally, claim: Claim, name: str) -> bool:
    quantity = claim.quantity
    return any(
        each.quantity and quantity and agree(each.quantity, quantity) for each in tally.attached[name]
    ) and tally.is_told(claim, name)
