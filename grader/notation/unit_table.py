"""The units that are known. The tests check each against pint, which is too slow to import here."""

import math

from grader.notation.reading import Dimension, Unit


def _of(m: int = 0, kg: int = 0, s: int = 0, k: int = 0, a: int = 0, mol: int = 0) -> Dimension:
    return (m, kg, s, k, a, mol)


_ENERGY, _POWER, _PRESSURE, _FORCE = _of(2, 1, -2), _of(2, 1, -3), _of(-1, 1, -2), _of(1, 1, -2)
_POUND, _FOOT, _GRAVITY = 0.45359237, 0.3048, 9.80665

# Symbol, size in SI, dimension, the prefixes it takes, and its other spellings.
# A spelling of three letters or more is a word: it matches in any case, accented or in the plural.
_ROWS: list[tuple[str, float, Dimension, str, str]] = [
    ("m", 1, _of(m=1), "pnμmcdk", "metre meter"),
    ("g", 1e-3, _of(kg=1), "nμmk", "gram gramme"),
    ("s", 1, _of(s=1), "pnμmkM", "sec second seconde"),
    ("K", 1, _of(k=1), "μm", "k °K °k kelvin"),
    ("A", 1, _of(a=1), "pnμmk", "amp ampere"),
    ("mol", 1, _of(mol=1), "nμmk", "mole"),
    ("°C", 1, _of(k=1), "", "C °c celsius centigrade"),
    ("°F", 5 / 9, _of(k=1), "", "F °f fahrenheit"),
    ("°R", 5 / 9, _of(k=1), "", "rankine"),
    ("W", 1, _POWER, "pnμmkMGTPEZY", "w watt"),
    ("J", 1, _ENERGY, "pnμmkMGTP", "j joule"),
    ("N", 1, _FORCE, "μmkMG", "newton"),
    ("Pa", 1, _PRESSURE, "μmhkMG", "pa pascal"),
    ("Pl", 1, _of(-1, 1, -1), "m", "poiseuille"),
    ("Hz", 1, _of(s=-1), "mkMGT", "hz hertz"),
    ("V", 1, _of(2, 1, -3, a=-1), "nμmkM", "volt"),
    ("Ω", 1, _of(2, 1, -3, a=-2), "nμmkMG", "ohm"),
    ("S", 1, _of(-2, -1, 3, a=2), "μmkM", "siemens"),
    ("H", 1, _of(2, 1, -2, a=-2), "nμm", "henry"),
    ("T", 1, _of(0, 1, -2, a=-1), "nμm", "tesla"),
    ("Wb", 1, _of(2, 1, -2, a=-1), "μm", "weber"),
    ("coulomb", 1, _of(s=1, a=1), "pnμm", ""),
    ("farad", 1, _of(-2, -1, 4, a=2), "pnμm", ""),
    ("Wh", 3600, _ENERGY, "mkMGT", "wh wattheure watthour"),
    ("Ah", 3600, _of(s=1, a=1), "m", ""),
    ("VA", 1, _POWER, "kM", ""),
    ("cal", 4.1868, _ENERGY, "kMG", "calorie"),
    ("eV", 1.602176634e-19, _ENERGY, "mkMG", ""),
    ("Btu", 1055.05585262, _ENERGY, "k", ""),
    ("hp", 550 * _FOOT * _POUND * _GRAVITY, _POWER, "", "horsepower"),
    ("min", 60, _of(s=1), "", "mn minute"),
    ("h", 3600, _of(s=1), "", "hr hrs hour heure"),
    ("day", 86400, _of(s=1), "", "jour"),
    ("year", 31557600, _of(s=1), "", "yr annee"),
    ("t", 1000, _of(kg=1), "kM", "tonne"),
    ("lb", _POUND, _of(kg=1), "", "lbm lbs pound"),
    ("lbf", _POUND * _GRAVITY, _FORCE, "", ""),
    ("kgf", _GRAVITY, _FORCE, "", ""),
    ("daN", 10, _FORCE, "", ""),
    ("L", 1e-3, _of(m=3), "μmcdh", "l litre liter"),
    ("gal", 231 * 0.0254**3, _of(m=3), "", "gallon"),
    ("ha", 1e4, _of(m=2), "", "hectare"),
    ("in", 0.0254, _of(m=1), "", "inch inches pouce"),
    ("ft", _FOOT, _of(m=1), "", "foot feet pied"),
    ("yd", 3 * _FOOT, _of(m=1), "", "yard"),
    ("mile", 5280 * _FOOT, _of(m=1), "", "mi"),
    ("mph", 5280 * _FOOT / 3600, _of(m=1, s=-1), "", ""),
    ("μm", 1e-6, _of(m=1), "", "μ micron"),
    ("Å", 1e-10, _of(m=1), "", "angstrom"),
    ("bar", 1e5, _PRESSURE, "mk", ""),
    ("atm", 101325, _PRESSURE, "", "atmosphere"),
    ("psi", _POUND * _GRAVITY / 0.0254**2, _PRESSURE, "", ""),
    ("mmHg", 133.322387415, _PRESSURE, "", ""),
    ("torr", 101325 / 760, _PRESSURE, "", ""),
    ("cP", 1e-3, _of(-1, 1, -1), "", "centipoise"),
    ("cSt", 1e-6, _of(m=2, s=-1), "", ""),
    ("rad", 1, _of(), "μm", "radian"),
    ("sr", 1, _of(), "", "steradian"),
    ("arcdeg", math.pi / 180, _of(), "", ""),
    ("tr", 2 * math.pi, _of(), "", "tour rev"),
    ("rpm", 2 * math.pi / 60, _of(s=-1), "", ""),
    ("%", 0.01, _of(), "", "percent pourcent"),
    ("‰", 1e-3, _of(), "", ""),
    ("ppm", 1e-6, _of(), "", ""),
]
_PREFIXES = dict(
    zip("pnμmcdhkMGTPEZY", (-12, -9, -6, -3, -2, -1, 2, 3, 6, 9, 12, 15, 18, 21, 24), strict=True)
)
PREFIX_WORDS = dict(
    zip("pnμmcdhkMGT", "pico nano micro milli centi deci hecto kilo mega giga tera".split(), strict=True)
)
_OFFSETS = {"°C": 273.15, "°F": 459.67 * 5 / 9}
_PREFIXED_SYMBOL = {"coulomb": "C", "farad": "F"}  # alone, these letters are temperatures

SYMBOLS: dict[str, Unit] = {}
WORDS: dict[str, Unit] = {}


def _enter(unit: Unit, prefix: str, spellings: list[str]) -> None:
    # People type u for μ and K for k.
    typed = {"μ": ("μ", "u"), "k": ("k", "K")}.get(prefix, (prefix,))
    for spelling in spellings:
        if len(spelling) < 4 and spelling[0] != "°" * bool(prefix):
            for start in typed:
                SYMBOLS.setdefault(start + spelling, unit)
        if len(spelling) > 2:
            WORDS.setdefault(PREFIX_WORDS.get(prefix, prefix) + spelling.lower(), unit)
            if prefix == "k":
                WORDS.setdefault(prefix + spelling.lower(), unit)


for _symbol, _factor, _dimension, _, _others in _ROWS:
    _enter(Unit(_symbol, _factor, _dimension, _OFFSETS.get(_symbol, 0.0)), "", [_symbol, *_others.split()])
for _symbol, _factor, _dimension, _prefixes, _others in _ROWS:
    _short = _PREFIXED_SYMBOL.get(_symbol, _symbol)
    for _prefix in _prefixes:
        _size = (
            float(f"{_factor}e{_PREFIXES[_prefix]}")
            if _factor > 1e-4
            else _factor * 10.0 ** _PREFIXES[_prefix]
        )
        _enter(Unit(_prefix + _short, _size, _dimension), _prefix, [_short, _symbol, *_others.split()])
SYMBOLS.update({"KG": SYMBOLS["kg"], "KWH": SYMBOLS["kWh"], "kWH": SYMBOLS["kWh"]})
