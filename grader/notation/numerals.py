"""Digits, with the commas, points and spaces between them, and a power of ten after them."""

import re
from collections.abc import Iterator

from msgspec import Struct

from grader.notation.faults import unreadable
from grader.notation.glyphs import FROM_SUPERSCRIPT
from grader.notation.limits import MAX_EXPONENT, past_limit
from grader.notation.tree import Number

_E = r" ?[eE](?P<e>[-+]?\d+)(?![.,]\d)"
_TEN = (
    r"10(?: ?(?:\^|\*\*) ?(?:[({] ?(?P<held>[-+]? ?\d+) ?[)}]|(?P<bare>[-+]? ?\d+)(?!\d|,\d))"
    r"|(?P<raised>[⁺⁻]?[⁰¹²³⁴-⁹]+))"
)
_SCALE = re.compile(rf"{_E}|(?P<times>\s*[.·*×xX]\s*| +){_TEN}(?! ?\^| ?\*\*|[⁰¹²³⁴-⁹˙]|[.,][⁰¹²³⁴-⁹])")
_DECIMAL_COMMA = re.compile(r"\d,\d")
_SCALE_AHEAD = r"(?!\.10(?: ?\^| ?\*\*|[⁺⁻⁰¹²³⁴-⁹]))"
_GROUPED = r"[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)|0[.,]\d{3}(?: \d{3})+(?!\d)"
_DIGITS = re.compile(rf"(?:{_GROUPED}|\d+|(?=\.\d))(?:{_SCALE_AHEAD}[.,]\d+)*(?:\.(?=[eE][-+]?\d))?")
_LISTED_DIGITS = re.compile(r"\d*(?:\.\d+)?")
_EXPONENT_DIGITS = re.compile(rf"\d*(?:(?!\.\d+,\d){_SCALE_AHEAD}[.,]\d+)?")
_ONLY_E = re.compile(_E)
# Pasting flattens 5,67×10⁻⁸ into 5,67×10-8, and 1,07×10⁵ into 1,07×105.
_FLATTENED = re.compile(r"(\d+(?:[.,]\d+)?)( ?[.·*×xX] ?| )10(-[1-9]\d?|\+?[1-9]\d?)(?![\d^⁰¹²³⁴-⁹]|[.,]\d)")
_BROKEN_DECIMAL = re.compile(r"\. (\d+)(?![\d.,^⁻⁰¹²³⁴-⁹])")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_DOTTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?")
_MAX_PIECES = 12


class Numeral(Struct, frozen=True):
    """One reading of a run of digits: a number, or several with a point for times."""

    factors: tuple[Number, ...]
    end: int
    unlikely: bool = False  # worth a doubt about a value, never credit for a formula
    unscaled: bool = False  # the power of ten after it is left as a factor


def literal(mantissa: str, exponent: str | None = None, position: int = 0) -> Number:
    """The mantissa has at most one mark, and it is the decimal one."""
    mantissa = mantissa.replace(",", ".")
    figures = mantissa.replace(".", "").lstrip("0")
    if exponent is None:
        value = float(mantissa)
        digits = len(figures) if "." in mantissa else 0
    else:
        value = float(f"{mantissa}e{exponent.replace(' ', '')}")
        digits = len(figures)
    if figures and not 10.0**-MAX_EXPONENT <= value <= 10.0**MAX_EXPONENT:
        raise past_limit("exponent", position)
    return Number(value, digits)


def as_thousands(digits: str) -> str | None:
    """`139,320` without its mark. `4.561` is only a decimal, but few write the zero of `139.320`."""
    if _THOUSANDS.fullmatch(digits):
        return digits.replace(",", "")
    if _DOTTED_THOUSANDS.fullmatch(digits) and (len(digits) > 7 or "," in digits or digits[-1] == "0"):
        return digits.replace(".", "")
    return None


def exponent_numerals(text: str, start: int) -> list[Numeral]:
    """After ^, a number is only its digits. Where decimals have commas, `0,28^2.3200` may be a product."""
    numeral = _simple(_EXPONENT_DIGITS, text, start)
    whole, *others = text[start : numeral.end].split(".")
    if others and all(map(_is_factor, (whole, *others))) and _DECIMAL_COMMA.search(text):
        return [Numeral((literal(whole, None, start),), start + len(whole)), numeral]
    return [numeral]


def listed_numeral(text: str, start: int) -> Numeral:
    """In `min(10,5)` the comma parts the arguments."""
    return _simple(_LISTED_DIGITS, text, start)


def _simple(pattern: re.Pattern[str], text: str, start: int) -> Numeral:
    digits = pattern.match(text, start)
    if not (digits and digits[0]):
        raise unreadable("number", start, text[start:].split()[0])
    scale = _ONLY_E.match(text, digits.end())
    return Numeral((literal(digits[0], scale["e"] if scale else None, start),), (scale or digits).end())


def numerals(text: str, start: int, *, dividing: bool = False) -> list[Numeral]:
    """Each reading of the digits at `start`, the likeliest first. `dividing` is for just after a slash."""
    match = _DIGITS.match(text, start)
    assert match
    digits, end = match[0].replace(" ", "").replace("'", ""), match.end()
    scale = _SCALE.match(text, end)
    decimal_power = scale and scale["bare"] and re.match(r"\.\d", text[scale.end() : scale.end() + 2])
    if scale and decimal_power and "." not in scale["times"] and not _DECIMAL_COMMA.search(text):
        scale = None  # 2*10^0.5
    exponent = scale[scale.lastindex or 0].translate(FROM_SUPERSCRIPT) if scale else None
    readings = [
        Numeral(
            (*(literal(piece, None, start) for piece in pieces[:-1]), literal(pieces[-1], exponent, start)),
            scale.end() if scale else end,
            unlikely,
        )
        for pieces, unlikely in _groupings(digits, text)
        if not (scale and unlikely)
    ]
    if scale:
        if readings and dividing and scale["times"] and len(re.findall("[.,]", digits)) < 2:
            readings.append(Numeral((literal(digits, None, start),), end, unscaled=True))
    elif flat := _FLATTENED.match(text, start):
        # 5,67.10-8 is surely a power of ten; 2*10-3 and 1,07.105 only may be.
        sure = flat[3][0] in "-+" and (not flat[1].isdecimal() or flat[2] in (".", " "))
        power = Numeral((literal(flat[1], flat[3], start),), flat.end(), not sure)
        if sure:
            readings = [power, *(Numeral(other.factors, other.end, True) for other in readings)]
        elif flat[2] != " " and (flat[3][0] == "-" or not flat[1].isdecimal()):
            readings.append(power)
    elif digits.isdecimal() and (broken := _BROKEN_DECIMAL.match(text, end)):
        readings.append(Numeral((literal(f"{digits}.{broken[1]}", None, start),), broken.end(), True))
    if not readings:
        raise unreadable("number", start, match[0])
    return readings


def _groupings(digits: str, text: str) -> list[tuple[tuple[str, ...], bool]]:
    """The ways to part digits into factors, each with whether it is unlikely."""
    if digits.isdecimal():
        return [((digits,), False)]
    marks = digits.count(".") + digits.count(",")
    thousands = as_thousands(digits)
    pieces = digits.split(".")
    if marks == 1:
        ways: list[tuple[tuple[str, ...], bool]] = [((digits,), False)]
        if thousands:
            ways.append(((thousands,), True))
        if len(pieces) == 2 and all(map(_is_factor, pieces)) and _DECIMAL_COMMA.search(text):
            ways.append((tuple(pieces), True))  # 4.34/(396.0,006): the decimal mark here is the comma
        return ways
    products: list[tuple[str, ...]] = []
    if "," in digits:
        products = [tuple(pieces)] if all(map(_is_factor, pieces)) else []
    elif len(pieces) <= _MAX_PIECES:
        products = sorted(_pairings(pieces), key=len)
        products = [way for way in products if len(way) == len(products[0])]
    ways = [((thousands,), False)] if thousands else []
    return ways + [(way, bool(thousands)) for way in products]


def _is_factor(piece: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d*(?:[.,]\d+)?|0[.,]\d+", piece))


def _pairings(pieces: list[str]) -> Iterator[tuple[str, ...]]:
    if not pieces:
        yield ()
    for size in (2, 1):
        if len(pieces) >= size and _is_factor(factor := ".".join(pieces[:size])):
            yield from ((factor, *rest) for rest in _pairings(pieces[size:]))
