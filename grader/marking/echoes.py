"""Words that an answer takes from its question: "par ailette" changes nothing where one fin is asked for."""

import re

from grader.common.language import Text
from grader.notation.units import known_unit

# Only at the end: "total rate, when each fin is 3 cm long" does not ask about one fin.
_ONE_OF = re.compile(r"(?i)\b(?:of|from|for|by|de|d|par|pour)[ '’](?:each|chaque|one|une?) (\w{3,})\W*$")
# Each is no longer than the word that it replaces, so that positions in the answer hold.
_PLAIN = {"each": "the", "chaque": "la", "per": "of", "par": "de"}


def without_echoes(text: str, echo: re.Pattern[str] | None) -> str:
    return echo.sub(lambda word: _PLAIN[word[0].casefold()].rjust(len(word[0])), text) if echo else text


def echo_of(question: Text) -> re.Pattern[str] | None:
    found = _ONE_OF.findall(question.say("en")) + _ONE_OF.findall(question.say("fr"))
    nouns = [noun for noun in found if not known_unit(noun)]  # "W per metre" is a unit
    return re.compile(rf"(?i)\b(?:{'|'.join(_PLAIN)})(?= (?:{'|'.join(nouns)})\b)") if nouns else None
