"""Telling words from maths, and which words may be passed over."""

import difflib
import re
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from grader.common.language import fold
from grader.notation import vocabulary
from grader.notation.faults import NotationError, unreadable
from grader.notation.glyphs import GREEK
from grader.notation.scope import Scope
from grader.notation.unit_table import PREFIX_WORDS, WORDS
from grader.notation.units import known_unit, single_unit
from grader.notation.words import LETTER, WORD, is_maths

WORD_PATTERN = re.compile(WORD)
_ITEM = re.compile(
    rf"\s*(?:(?P<word>{WORD})(?:['-](?={LETTER}{{2}})|'(?={LETTER}))?|(?P<count>\d\d?(?=\s|$))"
    r"|(?<=[ ,])[123]-?D\b|[,.!\"#←])"
)
# Tmoy and Mtanh are maths, though they could be said aloud.
_NAME = re.compile(r"T[^aehioruw]|[QqC][^aehiloruy]|Δ|.{1,2}(?:tanh?|cosh?|sinh?|exp|sqrt)$")
_EXPONENT = re.compile(r" (?:of |de )?-?\d(?![\d.,]| ?\w)")
_BRACKETED = re.compile(r"[(\[][^()\[\]]{1,20}[)\]]")
_SHAPE = re.compile(r"[A-Za-z][a-z]*[aeiouy][a-z]*|[\u0600-\u06ff]+")
_CONDITION = re.compile(r"(?:à|at|pour|for) [-\d][\d.,]* ?(.+)")
_VALUE = re.compile(r"-?\d[\d.,]*(?:e[-+]?\d+)?|.*\d ?(?:°C|K|W|s|m)|.*[.,]\d+ ?\S+")
_GREEK_START = re.compile(f"(?:{'|'.join(name for name in GREEK if len(name) > 2)}|eps)[a-z]{{0,3}}$")
Kind = Literal["maths", "unit", "word"]


def kind_of(word: str, scope: Scope) -> Kind:
    kind: Kind | None = scope.words.get(word)
    if kind is None:
        kind = _kind_of(word, scope)
        scope.words.keep(word, kind)
    return kind


def _kind_of(word: str, scope: Scope) -> Kind:
    folded = fold(word)
    if word in ("à", "où", "À", "Où"):
        return "word"
    if len(word) < 2 or not word.isalpha() or scope.resolve(word):
        return "maths"
    common = (folded in vocabulary.SMALL_WORDS or folded in vocabulary.CHANGERS) and word[1:].islower()
    if not common and single_unit(word):
        return "unit"
    shaped = len(word) > 3 and _SHAPE.fullmatch(folded) and word[1:] == word[1:].lower()
    name = _NAME.match(word) or _GREEK_START.match(word)
    return "word" if (common or (shaped and not name)) and not is_maths(word, scope) else "maths"


def has_words(text: str, scope: Scope) -> bool:
    return any(kind_of(word, scope) == "word" for word in WORD_PATTERN.findall(text))


@lru_cache(maxsize=1024)
def _resembles_unit(folded: str) -> bool:
    if len(folded) < 4 or folded in vocabulary.SMALL_WORDS:
        return False
    prefixed = folded.startswith(tuple(prefix for prefix in PREFIX_WORDS.values() if prefix != "deci"))
    return prefixed or bool(
        difflib.get_close_matches(folded, [w for w in WORDS if w[0] == folded[0]], 1, 0.85)
    )


def changer(text: str, scope: Scope) -> NotationError | None:
    """The first word that may change a value: "moins", "par ailette", or a unit far from its number."""
    words = list(WORD_PATTERN.finditer(text))
    folded = ["", *(fold(word[0]) for word in words), ""]
    for word, before, own, after in zip(words, folded, folded[1:], folded[2:], strict=False):
        kind = kind_of(word[0], scope)
        divides = own in ("par", "sur", "over") and word[0] != "sûr" and after not in vocabulary.NO_DIVISORS
        raises = own in ("puissance", "power") and _EXPONENT.match(text, word.end())
        if kind == "word" and (own in vocabulary.CHANGERS or raises or divides):
            return unreadable("changer", word.start(), word[0])
        in_unit = before in ("en", "in") and (known_unit(word[0]) or _resembles_unit(own))
        if in_unit or (kind == "unit" and own not in vocabulary.NOT_ALWAYS_UNITS):
            return unreadable("changer", word.start(), word[0])
    for unit in _BRACKETED.finditer(text):
        if (units := known_unit(unit[0])) and units[0].text:
            return unreadable("changer", unit.start(), unit[0])
    return None


def stray_word(text: str, scope: Scope) -> NotationError | None:
    """A word left among maths. `rho*c*Volume` only has an undeclared symbol."""
    for word in WORD_PATTERN.finditer(text):
        if kind_of(word[0], scope) == "word" and word[0] != text:
            before, after = text[: word.start()], text[word.end() :]
            beside = re.search(r"[\w)] +$", before[-20:]) or re.match(r" +[\w(]|'", after)
            if beside or fold(word[0]) in vocabulary.CHANGERS:
                if (warning := changer(text, scope)) and warning.fault.position >= word.start():
                    return warning
                return unreadable("word", word.start(), word[0])
    return None


def _leading_items(text: str) -> list[re.Match[str]]:
    """The words, names and small counts at the start, as far as the first operator or other number."""
    items: list[re.Match[str]] = []
    while item := _ITEM.match(text, items[-1].end() if items else 0):
        items.append(item)
    return items


def _is_word(item: re.Match[str], scope: Scope) -> bool:
    elided = item[0].endswith("'") and item["word"].lower() in ("l", "d", "n", "s", "c", "j", "qu")
    return bool(item["word"]) and (elided or kind_of(item["word"], scope) == "word")


def names_among(text: str, scope: Scope) -> int:
    """How many symbols stand among the words of a sentence."""
    return sum(
        bool(item["word"]) and item["word"] != "a" and not _is_word(item, scope)
        for item in _leading_items(text)
    )


def only_words(text: str, scope: Scope) -> bool:
    """Whether it is a piece of a sentence, such as "la tige est coupée en 2" or "Exercice 3"."""
    if re.search(r"\w\((?!e?s?\))", text):
        return False
    text = re.sub(r"[()]", " ", text).rstrip()
    items = _leading_items(text)
    if not items or items[-1].end() < len(text) or not any(_is_word(item, scope) for item in items):
        return False
    # "500 W" or "2 m" at the end is a value, and "masse.g" a product.
    for count, after in pairwise(items):
        if count["count"] and not _is_word(after, scope) and after["word"]:
            return False
    return not re.search(rf"{LETTER}\.{LETTER}", text) and not (
        len(items) == 2 and items[0]["count"] and _resembles_unit(fold(items[1][0].strip()))
    )


def lead_in_end(text: str, scope: Scope, *, before_sign: bool) -> int:
    """Where the maths starts after words such as "Le nombre de Reynolds"; 0 if they may be part of it."""
    items = _leading_items(text)
    last = next((item for item in reversed(items) if _is_word(item, scope)), None)
    if last is None or any(item["count"] for item in items[: items.index(last)][:1]):
        return 0
    rest = text[last.end() :].lstrip(" \t,.")
    if not rest or (text[last.end()] not in " \t,." and not last[0].endswith("'")) or rest[0] in "*/·×^+":
        return 0
    if text[last.end()] == "." and text[last.end() + 1] != " ":
        return 0
    sure = fold(last["word"]) in vocabulary.LEAD_ENDS or text[last.end()] in ",."
    name = (
        before_sign and kind_of(rest, scope) != "unit" and re.fullmatch(rf"{WORD}(?:,\w+|\([^()]*\))?", rest)
    )
    value = re.match(r"-?\d(?:[\d ]*[.,]\d|[\d ]* ?[^\W\d]|[\d ]* ?°)", rest)
    sentence = sum(_is_word(item, scope) for item in items) > 2 and rest[0] != "-"
    # The names in "la somme de A1 et A2" are part of the formula.
    plain = (sure or sentence) and not names_among(text[: last.end()], scope)
    return len(text) - len(rest) if plain or name or value or (sure and rest.isdecimal()) else 0


def remark_start(text: str, scope: Scope) -> int:
    """Where a remark such as "au milieu de la tige" starts after the maths, or the length of the text."""
    for word in WORD_PATTERN.finditer(text):
        start = word.start()
        head = text[:start].rstrip()
        if not head or len(head) == start or head[-1] in "+-*/^·×(":
            continue
        is_word = kind_of(word[0], scope) == "word" or text[start : start + 2] in ("d'", "l'")
        opens = word[0].lower() in vocabulary.REMARKS or fold(word[0]) in vocabulary.REMARKS - {"a"}
        if is_word and (opens or head[-1] in ",."):
            condition = _CONDITION.fullmatch(text, start)
            remark = text[start:]
            # After a formula, a name in the remark may be part of it: "A1 et A2".
            words = only_words(remark, scope) and (_VALUE.fullmatch(head) or not names_among(remark, scope))
            harmless = (words or (condition and known_unit(condition[1]))) and not re.fullmatch(
                r"\w+ \d+|in", remark
            )
            return len(head.rstrip(",. ")) if harmless else len(text)
    return len(text)


def is_aside(inside: str, scope: Scope) -> bool:
    """Whether what is in brackets after a result is a remark such as "laminaire" or "2 faces"."""
    if known_unit(inside) or not only_words(inside, scope):
        return False
    words = WORD_PATTERN.findall(inside)
    return len(words) > 1 or not _resembles_unit(fold(words[0]))
