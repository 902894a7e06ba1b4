"""Units as people type them: `W/m2.K`, `W/mK`, `kcal/h.m².°C`, `mètres par seconde`."""

import re
from functools import lru_cache

from grader.common.language import fold
from grader.notation.faults import NotationError, unreadable
from grader.notation.glyphs import FROM_SUPERSCRIPT, raised
from grader.notation.reading import DIMENSIONLESS, Dimension, Unit
from grader.notation.unit_table import SYMBOLS, WORDS

NO_UNIT = Unit()
_Powers = list[tuple[Unit, float]]

_MAX_LENGTH = 80
_MAX_POWER = 12
_NEVER = re.compile(r"√|\d{4}|\w ?\+")  # most formulas are spared the full attempt
_NONE = re.compile(
    r"[(\[]? ?(?:-|1|u?\.?s\.?i\.?|(?:unites? )?si(?: units?)?|sans (?:unites?|dimensions?)|no units?|"
    r"adimensionn?el(?:le)?|dimensionless|unitless|)? ?[)\]]?"
)
_REWRITES = [
    (r"[⁺⁻]?[⁰¹²³⁴-⁹]+", lambda match: "^" + match[0].translate(FROM_SUPERSCRIPT)),
    (r"\*\*", "^"),
    (r"(?i)(?<![a-z])deg(?:r[eé]e?s?)?\.?(?![abd-eg-jl-z])|\^ ?\{?[o°]\}?|(?<![a-z])o(?=[CF]\b)|ᵒ", "°"),
    (r"(?i)° ?(?=celsius|centigrade|kelvin|fahrenheit)", ""),
    (r"\b([CF]) ?°(?! ?[CFK])", r"°\1"),
    (r"([°μ]) +(?=[A-Za-zΩ])", r"\1"),
    (r"(?<!\S)([kMG]|m(?= Ω)) (?=(?:Ω|W|J|Pa|Hz|N|V)\b(?! ?[-^]))", r"\1"),  # a prefix, set apart
    (r"(?i)\bpour ?cents?\b|\bper cent\b", "%"),
    (r"(?i)\b(?:par|per)\b", "/"),
    (r"(?i) (?:carr[eé]e?s?|squared)\b", "^2"),
    (r"(?i) (?:cubes?|cubed)\b", "^3"),
    (r"(?i)\b(?:square|sq) (\w+)", r"\1^2"),
    (r"(?i)\bcubic (\w+)", r"\1^3"),
]
_TOKEN = re.compile(
    r" *(?:(?P<letters>°?[^\W\d_]+|[°%‰])|(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<over>/)|"
    r"(?P<times>[.·*×]|-(?=[^\W\d]|°))|(?P<one>1(?= ?\}? ?/)))"
)
_POWER = re.compile(
    r" ?\^ ?[({] ?([-+]? ?\d+(?:[.,/]\d+)?) ?[)}]| ?\^ ?([-+]?\d+(?:[.,]5)?)|(-?[1-9])(?!\d)| (-[1-4])\b"
)
# What is run together without a dot, as in Wm-2K-1.
_JOINABLE = (
    "kcal",
    "kmol",
    "mol",
    "min",
    "Btu",
    "kg",
    "Kg",
    "kJ",
    "kW",
    "kN",
    "Pa",
    "cm",
    "mm",
    "μm",
    "ft",
    "hr",
    "lb",
)
_JOINED = re.compile("|".join([*_JOINABLE, "sr", "[WwJNKkCcFmshgAVΩ]"]))
_JOINED_IN_COMPOUNDS = ("mK", "mk", "mC", "mc", "ms", "Km")
_SECOND_MEANINGS = {"C": "coulomb", "F": "farad", "°": "arcdeg"}


def unit_readings(plain: str) -> tuple[Unit, ...]:
    """Each honest reading of a text that has no markup, the likeliest first."""
    readings = known_unit(plain)
    if not readings:
        raise unreadable("unit", 0, plain.strip())
    return readings


@lru_cache(maxsize=4096)
def known_unit(plain: str) -> tuple[Unit, ...]:
    """The readings, or none when it is not a unit."""
    text = " ".join(plain.split())
    if len(text) > _MAX_LENGTH or _NEVER.search(text):
        return ()
    if _NONE.fullmatch(fold(text)):
        return (NO_UNIT,)
    if text not in SYMBOLS:
        for pattern, replacement in _REWRITES:
            text = re.sub(pattern, replacement, text)  # type: ignore[call-overload]
    try:
        likely, other = (_UnitReader(text, second).unit() for second in (False, True))
    except (NotationError, ArithmeticError):
        return ()
    return (likely,) if other == likely else (likely, other)


def single_unit(letters: str) -> Unit | None:
    if letters in SYMBOLS:
        return SYMBOLS[letters]
    word = fold(letters)
    return WORDS.get(word) or WORDS.get(word.removesuffix("s"))


class _UnitReader:
    """With `second`, letters that have two meanings take the less likely one."""

    def __init__(self, text: str, second: bool) -> None:
        self.text = text.strip()
        self.second = second
        self.position = 0
        self.alone = bool(re.fullmatch(r"[(\[{ ]*(?:°?[^\W\d_]+|°)[)\]} ]*", text))

    def unit(self) -> Unit:
        powers = self.group(below=False, inner=False)
        return powers[0][0] if len(powers) == 1 and powers[0][1] == 1 else combine(powers, "/" in self.text)

    def group(self, below: bool, inner: bool) -> _Powers:
        powers: _Powers = []
        sign, wanting, closed = 1, True, False
        while not closed and (token := _TOKEN.match(self.text, self.position)):
            self.position = token.end()
            kind = token.lastgroup
            if kind in ("letters", "open"):
                lower = below or sign < 0
                found = (
                    self.letters(token["letters"], lower) if kind == "letters" else self.group(lower, True)
                )
                exponent = self.exponent()
                first = len(found) - 1 if kind == "letters" else 0  # in Wm-2 the power is the metre's
                powers += [(u, n * sign * (exponent if i >= first else 1)) for i, (u, n) in enumerate(found)]
            sign = -1 if kind == "over" else sign
            closed = kind == "close"
            wanting = wanting if closed else kind in ("over", "times")
        ended = closed if inner else not closed and self.position == len(self.text) and powers
        if wanting or not ended:
            raise unreadable("unit", 0, self.text)
        return powers

    def exponent(self) -> float:
        match = _POWER.match(self.text, self.position)
        if match is None:
            return 1
        self.position = match.end()
        above, _, below = match[match.lastindex or 0].replace(",", ".").replace(" ", "").partition("/")
        exponent = float(above) / float(below or 1)
        if not 0 < abs(exponent) <= _MAX_POWER:
            raise unreadable("unit", 0, self.text)
        return exponent

    def letters(self, letters: str, below: bool) -> _Powers:
        if letters in _SECOND_MEANINGS and self.second and (self.alone or not below):
            return [(WORDS[_SECOND_MEANINGS[letters]], 1)]
        if letters == "°" or (letters == "c" and below):
            return [(SYMBOLS["°C"], 1)]
        if letters in ("H", "S") and below and not self.second:
            return [(SYMBOLS[letters.lower()], 1)]
        whole = single_unit(letters)
        if whole and letters in _JOINED_IN_COMPOUNDS:
            apart = not self.alone and (below or letters != "Km")
            # A thermal unit such as W/mK never means millikelvins.
            doubtful = self.alone or letters in ("ms", "Km")
            whole = None if apart != (self.second and doubtful) else whole
        if whole:
            return [(whole, 1)]
        pieces = _JOINED.findall(letters)
        if "".join(pieces) != letters or not 1 < len(set(pieces)) == len(pieces) <= 3:
            raise unreadable("unit", 0, letters)
        if (
            not below
            and ({"c", "k", "C", "F"} & set(pieces[: 1 if self.second or not self.alone else 3]))
            and letters not in SYMBOLS
        ):
            raise unreadable("unit", 0, letters)
        return [(SYMBOLS["C" if piece == "c" else piece], 1) for piece in pieces]


def combine(powers: _Powers, slash: bool = True) -> Unit:
    """The product of units, each to its power. A temperature in it is a difference."""
    factor = 1.0
    dimension = [0.0] * len(DIMENSIONLESS)
    for unit, exponent in powers:
        factor *= unit.factor**exponent
        dimension = [total + own * exponent for total, own in zip(dimension, unit.dimension, strict=True)]
    if not 1e-200 < factor < 1e200:
        raise OverflowError
    above = [_power_text(unit.text, exponent) for unit, exponent in powers if exponent > 0]
    below = [_power_text(unit.text, -exponent) for unit, exponent in powers if exponent < 0]
    if below and (above or slash):
        text = f"{'·'.join(above) or 1}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")
    else:
        text = "·".join(_power_text(unit.text, exponent) for unit, exponent in powers)
    m, kg, s, k, a, mol = (int(power) if power.is_integer() else power for power in dimension)
    return Unit(text, factor, (m, kg, s, k, a, mol))


def _power_text(symbol: str, exponent: float) -> str:
    if exponent == 1:
        return symbol
    return symbol + (raised(int(exponent)) if exponent == int(exponent) else f"^({exponent!r})")


@lru_cache(maxsize=256)
def si_unit(dimension: Dimension) -> Unit:
    """The SI unit of a dimension, under the name an engineer gives it."""

    def with_lead(lead: _Powers) -> _Powers:
        taken = combine(lead).dimension
        bases = zip(("m", "kg", "s", "K", "A", "mol"), dimension, taken, strict=True)
        return lead + [(SYMBOLS[base], power - used) for base, power, used in bases if power != used]

    leads: list[_Powers] = [[]]
    leads += [[(SYMBOLS[name], sign)] for sign in (1, -1) for name in ("W", "J", "Pa", "N", "V", "Ω")]
    return combine(min(map(with_lead, leads), key=_complexity))


def _complexity(powers: _Powers) -> tuple[int, float]:
    """Few units, then low powers; those of the metre count least, so W/m² wins over kg/s³."""
    return len(powers), sum(abs(exponent) * (0.1 if unit.text == "m" else 1) for unit, exponent in powers)
