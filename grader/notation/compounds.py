"""Values whose unit stands amid their digits: `3 h 55 min`, `3h55`, `5 ft 10 in`, `4k7`."""

import re

from grader.notation.numerals import literal
from grader.notation.reading import Quantity
from grader.notation.tree import Number
from grader.notation.unit_table import SYMBOLS
from grader.notation.units import single_unit

# Each unit's next smaller one, and how many of these make it.
_PARTS = {"day": ("h", 24), "h": ("min", 60), "min": ("s", 60), "ft": ("in", 12)}
_COMPOUND = re.compile(r"(?:\d{1,4} ?[a-z]+ ?(?:et |and )?){1,3}\d\d?(?:[.,]\d{1,6})? ?[a-z]*")
_PART = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z]*)")
_RESISTANCE = re.compile(r"(\d{1,3})([kK]|[MR](?=.*[Ωo]))(\d\d?)(?: ?(?:Ω|ohms?))?")
_OHMS = {"R": "Ω", "k": "kΩ", "K": "kΩ", "M": "MΩ"}


def read_compound(text: str) -> Quantity | None:
    """In its smallest unit. None when the text is of another kind."""
    if code := _RESISTANCE.fullmatch(text):
        return Quantity(literal(f"{code[1]}.{code[3]}"), SYMBOLS[_OHMS[code[2]]])
    if not _COMPOUND.fullmatch(text):
        return None
    (whole, letters), *others = _PART.findall(text)
    total, unit = float(whole), single_unit(letters)
    for digits, letters in others:
        if unit is None or unit.text not in _PARTS:
            return None
        smaller, count = _PARTS[unit.text]
        unit, amount = SYMBOLS[smaller], literal(digits).value
        # With no unit it takes two digits, since 2h3 may be 2·h³.
        named = single_unit(letters) == unit if letters else len(digits) == 2
        if not named or amount >= count:
            return None
        total = total * count + amount
    return Quantity(Number(total), unit)
