"""Names that a student gives to a result, though marking would take them for something else."""

import re

from grader.copies.working.claims import Claim
from grader.copies.working.evidence import has_dimension
from grader.copies.working.lines import Passage
from grader.copies.working.shorthand import NAME
from grader.copies.working.tally import Tally
from grader.notation.prose import kind_of
from grader.notation.scope import Scope, spelling_key

_LONE_E = re.compile(r"(?<![\w'-])(?<!\d )(?<!\bi\.)e(?![\w'^⁻⁰¹²³⁴-⁹]| ?\^| ?\*\*|\.g\.)")


def free_the_letter_e(passages: list[Passage], scope: Scope) -> None:
    """In a copy that says `e = 0,63`, an e with no exponent is that quantity rather than 2.718."""
    after = (passage.text[e.end() :] for passage in passages for e in _LONE_E.finditer(passage.text))
    if not scope.resolve("e") and any(re.match(r" ?= ?(?!2[.,]7)", text) for text in after):
        for passage in passages:
            passage.text = _LONE_E.sub("e_e", passage.text)


def part_namesakes(tally: Tally, passages: list[Passage]) -> bool:
    """T∞ may be an alias of Ta, but not in a copy that works T∞ out and writes it beside Ta.

    Renames it in the passages, and says whether there was any to rename.
    """
    scope, changed = tally.exercise.scope(), False
    steps = {claim: step for step, claims in tally.attached.items() for claim in claims}
    for claim in tally.claims:
        given = tally.variable(claim)
        if not (claim.label and claim.quantity and given and given.role == "given"):
            continue
        key = claim.label.key
        spellings = [
            {spelling_key(word) for word in re.findall(NAME, each.text) if scope.resolve(word) == given.name}
            for each in passages
        ]
        beside = {place for place, keys in enumerate(spellings) if key in keys and len(keys) > 1}
        if claim in steps:
            name = steps[claim] if beside else None
        else:
            name = _other_quantity(tally, claim, given.name)
        if name:
            for place in beside | set(range(claim.parts[0].piece.place, len(passages))):
                passages[place].text = _renamed(passages[place].text, key, name, scope)
            changed = True
    return changed


def _other_quantity(tally: Tally, claim: Claim, given: str) -> str | None:
    """`p = 3200 W/m³` is not the power P, whatever the exam's aliases say."""
    assert claim.quantity and claim.label
    others = [name for name in tally.known[claim] if name not in tally.guides]
    written = (word for member in claim.formulas for word in re.findall(NAME, member.text))
    if has_dimension(tally.exercise, given, claim.quantity) or claim.label.key in map(spelling_key, written):
        return None
    return others[0] if len(others) == 1 else None


def _renamed(text: str, key: str, name: str, scope: Scope) -> str:
    def rename(found: re.Match[str]) -> str:
        word = found[0]
        is_product = key in word and kind_of(word, scope) == "maths" and not scope.resolve(word)
        is_product = is_product and all(map(scope.resolve, re.sub("[²³⁴]", "", word)))
        factors = re.findall(".[²³⁴]?", word) if is_product else [word]
        pairs = ((each, each.rstrip("²³⁴")) for each in factors)
        return " ".join(
            each.replace(bare, name) if spelling_key(bare) == key else each for each, bare in pairs
        )

    return re.sub(NAME, rename, text)
