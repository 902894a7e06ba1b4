"""Placing a claim whose label names a step. Context tells apart the uses of one symbol."""

from grader.copies.working.claims import Claim, is_profile
from grader.copies.working.contents import by_formula, by_value, lend, share
from grader.copies.working.evidence import (
    agree,
    is_lone,
    is_on_sheet,
)
from grader.copies.working.guesses import is_scatter
from grader.copies.working.labels import is_own_name, is_stem, shares_root
from grader.copies.working.tally import Tally, narrowed
from grader.copies.working.words import pointed, step_words
from grader.notation.tree import names_in


def by_symbol(tally: Tally, claim: Claim, last_chance: bool) -> bool:
    assert claim.label
    is_function = not claim.label.symbol or claim.label.symbol in tally.exercise.problem.functions
    if is_function and (placed := _by_function(tally, claim, last_chance)) is not None:
        return placed
    label, home = claim.label, claim.label.steps[0]
    if claim.quantity is None:
        return _formula_by_symbol(tally, claim, home, last_chance)
    fit = tally.value_fit(claim, home)
    if fit == "right":
        return tally.give(claim, home)
    if fit is None and tally.is_local(claim):
        tally.define(claim)  # `A = 2πRL` is an area, where A is also a constant
        return True
    own_name = is_own_name(tally.exercise, label, home)
    reused = any(
        other.label
        and other.label.steps == label.steps
        and other.quantity
        and not agree(other.quantity, claim.quantity, tally.guides[home])
        for other in tally.claims
    )
    stated = tally.stated(claim)
    is_given = any(tally.exercise.variables[name].role == "given" for name in stated)
    if (stated and reused) or (is_given and not own_name and not claim.is_worked):
        tally.suspects.append((home, claim))
        return True
    if reused and tally.has_value(home) and (fit is None or _is_about_a_sketch(tally, claim)):
        return by_formula(tally, claim, True) or fit is not None or by_value(tally, claim, last_chance)
    for name in tally.right_for(claim) if reused else ():
        if any(each.label and each.label.key == label.key for each in tally.attached[name]):
            return tally.give(claim, name)  # said again
    if other := _other_step(tally, claim, home, own_name, reused):
        return tally.give(claim, other)
    is_another = fit is None and not own_name  # `l = 9,12 W` is no length, whatever l stands for
    if is_another and (by_formula(tally, claim, True) or by_value(tally, claim, False)):
        return True
    if fit is None and reused and not last_chance:
        return False
    if not own_name:
        stems = tally.siblings(claim, is_stem)
        tally.suspects += [(name, claim) for name in stems if tally.value_fit(claim, name) == "right"]
    return tally.give(claim, home)


def _other_step(tally: Tally, claim: Claim, home: str, own_name: bool, reused: bool) -> str | None:
    """The step meant by a symbol that serves for several, such as A for A1, A2 and their sum."""
    stems = tally.siblings(claim, is_stem)
    kin = tally.siblings(claim, shares_root) if reused else stems
    kin = [name for name in kin if tally.is_open(name) and tally.value_fit(claim, name)]
    if not kin or (tally.formula_fit(claim, home) == "right" and not reused):
        return None
    rivals = [home, *kin] if tally.value_fit(claim, home) else kin
    said = pointed(tally.exercise, rivals, claim.near, claim.above)
    by_words = said[0] if len(said) == 1 and said != [home] else None
    by_formula = [name for name in kin if tally.formula_fit(claim, name) == "right"]
    by_value = [name for name in kin if tally.value_fit(claim, name) == "right"]
    if tally.formula_fit(claim, home) != "right" and by_formula and (reused or not own_name or by_words):
        return narrowed(by_formula, by_value.__contains__, said.__contains__)[0]
    if by_words and (by_words in by_value or not own_name):
        return by_words
    by_value = [name for name in by_value if name in stems]
    if (
        len(by_value) == 1
        and not own_name
        and (reused or home not in rivals)
        and not is_scatter(tally, claim, by_value[0])
    ):
        return by_value[0]
    return None


def _is_about_a_sketch(tally: Tally, claim: Claim) -> bool:
    """Values worked out for a sketch, such as those of a limit, do not contradict the earlier ones."""
    words = step_words(tally.exercise)
    elsewhere = frozenset().union(*(words[name] for name in tally.guides))
    sketches = [name for name, step in tally.exercise.steps.items() if step.kind == "sketch"]
    return any((words[name] - elsewhere) & (claim.near | claim.above) for name in sketches)


def _by_function(tally: Tally, claim: Claim, last_chance: bool) -> bool | None:
    """`T(r) = …` may be a general solution, a profile or a line between them. None for a plain name."""
    assert claim.label
    names = list(claim.label.steps)
    if tally.guides[names[0]].reference is not None:
        if claim.label.symbol is None and claim.quantity is None and is_profile(tally.exercise, claim):
            return True
        return None
    if right := [name for name in names if tally.formula_fit(claim, name) == "right"]:
        return tally.give(claim, narrowed(right, lambda name: tally.guides[name].step.general)[0])
    if not is_profile(tally.exercise, claim):
        if tally.stated(claim) or (all(map(is_lone, claim.formulas)) and not claim.quantity):
            return True  # a boundary condition
        if claim.quantity:
            return by_formula(tally, claim, last_chance) or by_value(tally, claim, last_chance)
    if not last_chance:
        return False
    exercise = tally.exercise
    written = names_in(*(member.formulas[0] for member in claim.formulas))
    constants = {name for guide in tally.guides.values() for name in guide.step.constants}
    is_general = len((written - exercise.variables.keys()) | (written & constants)) > 1
    name = narrowed(names, lambda each: bool(tally.guides[each].step.general) == is_general)[0]
    if not tally.has_right_formula(name):
        tally.give(claim, name, sure=is_profile(exercise, claim))
    return True


def _formula_by_symbol(tally: Tally, claim: Claim, home: str, last_chance: bool) -> bool:
    assert claim.label
    if tally.formula_fit(claim, home) == "right" or any(each.fault for p in claim.parts for each in p.body):
        return tally.give(claim, home)
    if not last_chance:
        return False
    if not is_own_name(tally.exercise, claim.label, home):
        stems = tally.siblings(claim, is_stem)
        if share(tally, claim, [name for name in stems if tally.formula_fit(claim, name) == "right"]):
            return True
        if lend(tally, claim, stems) and not tally.guides[home].step.formula_points:
            return True
    early = tally.guides[home].not_yet_known
    is_relation = all(names_in(member.formulas[0]) & early for member in claim.formulas)
    local = [tree for step in tally.exercise.steps.values() for n, tree in step.local.items() if n == home]
    is_local = bool(local) and not tally.guides[home].step.formula_points
    from_sheet = all(is_on_sheet(tally.exercise, part.piece.members) for part in claim.parts)
    if is_local or (claim.formulas and is_relation) or (from_sheet and not tally.has_value(home)):
        return True
    return tally.give(claim, home)
