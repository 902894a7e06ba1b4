"""People's names, as different lists write them."""

import re

from grader.common.language import fold


def sorted_words(name: str) -> str:
    """The same whichever of the names comes first."""
    return " ".join(sorted(re.findall(r"\w+", fold(name))))


def are_strangers(one: str, other: str) -> bool:
    """Names in different scripts cannot be compared."""
    first, second = sorted_words(one), sorted_words(other)
    comparable = bool(first and second) and first.isascii() == second.isascii()
    return comparable and set(first.split()).isdisjoint(second.split())
