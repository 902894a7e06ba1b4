import pint
import pytest

from grader.notation.faults import NotationError
from grader.notation.unit_table import SYMBOLS, WORDS
from grader.notation.units import known_unit, si_unit
from tests.notation.scopes import parse_unit

BASES = ("[length]", "[mass]", "[time]", "[temperature]", "[current]", "[substance]")
IN_PINT = {
    "°C": "delta_degC",
    "°F": "delta_degF",
    "°R": "degR",
    "tr": "turn",
    "‰": "permille",
    "Å": "angstrom",
    "Pl": "Pa*s",
    "mPl": "mPa*s",
}
KNOWN = {unit.text: unit for unit in (*SYMBOLS.values(), *WORDS.values())}


def test_the_table_agrees_with_pint():
    registry = pint.UnitRegistry()
    for text, unit in KNOWN.items():
        name = IN_PINT.get(text) or text.replace("cal", "cal_it").replace("Btu", "Btu_it").replace("μ", "u")
        theirs = registry.Quantity(1, {"kt": "kilotonne"}.get(name, name)).to_base_units()
        assert unit.factor == pytest.approx(theirs.magnitude, rel=1e-9, abs=0), text
        assert unit.dimension == tuple(theirs.dimensionality[base] for base in BASES), text
    for text, name in (("°C", "degC"), ("°F", "degF")):
        assert parse_unit(text).offset == pytest.approx(registry.Quantity(0, name).to("K").magnitude)


def test_every_unit_reads_back():
    assert {text: parse_unit(text) for text in KNOWN} == KNOWN


@pytest.mark.parametrize(
    ("tidy", "texts"),
    [
        ("W/(m²·K)", ["W/m2.K", "w/m2k", "W/m²/K", "W.m-2.K-1", "Wm⁻²K⁻¹", "W/m^2-K", r"\frac{W}{m^2 K}"]),
        ("W/(m·K)", ["W/mK", "W/m.°K", "watts par mètre kelvin"]),
        ("kcal/(h·m²·°C)", ["kcal/h.m².°C", "Kcal/hm2°C", "Kcal/H.m2.C"]),
        ("°C", ["C", "degC", "℃", "ºC", r"^\circ\text{C}", "degrés Celsius", "° C", "oC", "°"]),
        ("kW", ["KW", "kw", "kilowatts"]),
        ("kJ", ["kj"]),
        ("μm", ["µm", "um", r"\mu m", "microns"]),
        ("m²", ["m2", "m**2", "mètres carrés", "square meters"]),
        ("m/s", ["ms-1", "metres per second"]),
        ("Ω·m", ["ohm.m", "Ωm"]),
        ("", ["SI", "(-)", "sans unité", ""]),
    ],
)
def test_units_as_people_type_them(tidy, texts):
    assert {text: parse_unit(text) for text in texts} == dict.fromkeys(texts, parse_unit(tidy))
    assert parse_unit(tidy).text == tidy


def test_sizes():
    assert parse_unit("kcal/h").factor == pytest.approx(1.163)
    assert parse_unit("t/h").factor == pytest.approx(1 / 3.6)
    assert parse_unit("Btu/h.ft2.°F").factor == pytest.approx(5.678263)
    assert parse_unit("°C/W").offset == 0


@pytest.mark.parametrize(
    ("text", "readings"), [("C", "°C coulomb"), ("F", "°F farad"), ("mK", "mK m·K"), ("°", "°C arcdeg")]
)
def test_lone_letters_with_two_meanings(text, readings):
    assert [unit.text for unit in known_unit(text)] == readings.split()


@pytest.mark.parametrize("text", ["wats", "W/", "W/(m", "kD", "Ac", "m^99", "W 5", "m^(1/0)"])
def test_what_is_no_unit(text):
    with pytest.raises(NotationError, match="not a known unit"):
        parse_unit(text)


@pytest.mark.parametrize(
    "text", ["W/(m²·K)", "J/(kg·K)", "W", "K", "Pa", "m²/s", "kg/s", "K/W", "1/m", "W/m²"]
)
def test_si_units_have_their_usual_names(text):
    assert si_unit(parse_unit(text).dimension).text == text
