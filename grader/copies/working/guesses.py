"""Telling a result from one of many guesses."""

from grader.copies.working.claims import Claim
from grader.copies.working.labels import is_stem
from grader.copies.working.tally import Tally, narrowed
from grader.copies.working.words import step_words


def is_scatter(tally: Tally, claim: Claim, name: str) -> bool:
    """Among enough guesses one is bound to be right."""
    support = _support(tally, claim, name)
    tries = [other for other in tally.claims if other is not claim and _is_a_try(tally, other, claim)]
    misses = [each for each in tries if not tally.right_for(each) and not tally.is_intermediate(each)]
    if not support and sum(not each.is_worked for each in misses) > 2:
        return True
    rivals = [
        each for each in misses if tally.may_be_value(each, name) and _support(tally, each, name) >= support
    ]
    if support < 2:
        return bool(rivals)
    # With a name or a calculation behind each, there may be as many values as there are steps for them.
    rivals = [each for each in rivals if tally.is_told(each, name) or not tally.is_told(claim, name)]
    room = [each for each in tally.guides if each not in tally.reserved and tally.value_fit(claim, each)]
    room = narrowed(room, lambda each: tally.is_told(claim, each))
    hits = [each for each in tries if set(tally.right_for(each)) & set(room)]
    return bool(rivals) and len(rivals) + len(hits) >= len(room)


def _is_a_try(tally: Tally, other: Claim, claim: Claim) -> bool:
    """A value that has no clearer place than the claim's."""
    label, variable = other.label, tally.variable(other)
    if other.quantity is None or any(
        label is None or tally.is_kin(other, name) for name in tally.stated(other)
    ):
        return False
    if label and (label.steps or (variable and variable.role != "given")):
        return claim.label is not None and claim.label.key == label.key
    return not (tally.is_side_work(other) or tally.is_local(other))


def _support(tally: Tally, claim: Claim, name: str) -> int:
    """How much ties a value to a step, apart from being its value."""
    label = claim.label
    words = {word for word in step_words(tally.exercise)[name] if not word.isdecimal()}
    if is_stem(tally.exercise, label, name) or words & claim.near or claim.is_worked:
        return 2
    return int(tally.is_kin(claim, name) or bool(words & claim.above))
