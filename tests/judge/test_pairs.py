from pathlib import Path

import pytest

from grader.judge.pairs import compare


def table(name):
    lines = (Path(__file__).parent / name).read_text(encoding="utf-8").splitlines()
    rows = [[cell.strip() for cell in line.split("¦")] for line in lines if line and not line.startswith("#")]
    return [pytest.param(*row, *["positive"] * (len(row) == 3), id=" ¦ ".join(row)) for row in rows]


@pytest.mark.parametrize(("reference", "answer", "verdict", "domain"), table("formulas.txt"))
def test_formulas(reference, answer, verdict, domain):
    result = compare(reference, answer, "formula", domain)
    assert (result.verdict, result.reason != "internal") == (verdict, True)


@pytest.mark.parametrize(("reference", "answer", "verdict", "domain"), table("equations.txt"))
def test_equations(reference, answer, verdict, domain):
    result = compare(reference, answer, "equation", domain)
    assert (result.verdict, result.reason != "internal") == (verdict, True)


@pytest.mark.parametrize(
    ("reference", "answer", "verdict", "reason"),
    [
        ("2.0356 m^2", "2 m²", "equal", "value"),
        ("4.56 W", "5 W", "different", "other-value"),
        ("4.56 W", "4.56", "equal", "bare"),
        ("4.56 W", "4.56 J", "different", "dimension"),
        ("4.56 W", "4.56 kW", "different", "power-of-ten"),
        ("4.56 W", "-4.56 W", "different", "sign"),
        ("4.56 W", "9.12 W", "different", "factor-2"),
        ("4.56 W", "14.3 W", "different", "factor-pi"),
        ("4.56 W", "q = 2×2,28 = 4,56 W", "equal", "value"),
        ("4.56 W", "q = 9 W = 4,56 W", "unclear", "mixed"),
        ("4.56 W", "4,56 W ; 9,12 W", "unclear", "mixed"),
        ("4.56 W", "4,56 W ou 9,12 W", "unclear", "hedge"),
        ("4.56 W", "q < 4,56 W", "unclear", "no-number"),
        ("4.56 W", "1/0", "unclear", "no-value"),
        ("139320 kcal/h", "139,320 kcal/h", "unclear", "digits"),
        ("106914", "Re = 1,07.10^5 < 5.10^5", "equal", "value"),
        ("63 %", "0,63", "equal", "value"),
        ("0.63", "63 %", "equal", "value"),
        ("0 m", "1e-30 m", "different", "other-value"),
        ("1e300", "1e-300", "different", "other-value"),
        ("0 °C", "273 K", "equal", "value"),
        ("49.25 °C", "49.25 K", "different", "celsius-kelvin"),
        ("400 K", "400.5 K", "equal", "value"),
        ("400 K", "400.6 K", "different", "other-value"),
        ("T = 300 K", "26,85 °C", "equal", "value"),
        ("14100 s", "3 h 55 min", "equal", "value"),
        ("14100 s", "t = 3h55", "equal", "value"),
        ("14130 s", "3 h 55 min 30 s", "equal", "value"),
        ("185 min", "t = 3 h 5 min", "equal", "value"),
        ("165 s", "3 h 55 min", "different", "other-value"),
        ("150 min", "1 h 90 min", "unclear", "answer"),
        ("1.778 m", "5 ft 10 in", "equal", "value"),
        ("4700 ohm", "R = 4k7", "equal", "value"),
        ("4700 ohm", "4.7 k\\Omega", "equal", "value"),
        ("4560 W", "\\SI{4.56}{\\kilo\\watt}", "equal", "value"),
        ("2 mAh", "7.2 coulomb", "equal", "value"),
        ("6.283", "2*%pi", "equal", "value"),
        ("50 Hz", "50 rad/s", "different", "dimension"),
        ("50 Hz", "3000 rpm", "equal", "value"),
        ("3000 tr/min", "50 Hz", "equal", "value"),
        ("314.16 Hz", "3000 rpm", "different", "other-value"),
        ("314.16 rad/s", "3000 rpm", "equal", "value"),
        ("0.3 m", "La demi-longueur vaut 0,3 m", "equal", "value"),
        ("0.3 m", "La moitié de la longueur vaut 0,3 m", "unclear", "hedge"),
    ],
)
def test_values(reference, answer, verdict, reason):
    result = compare(reference, answer, "value")
    assert (result.verdict, result.reason) == (verdict, reason)
    assert result.explanation.en != result.explanation.fr


@pytest.mark.parametrize(
    ("reference", "answer", "kind"),
    [
        ("2*x", "x+x", "formula"),
        ("2*m", "m+m", "formula"),
        ("2 m", "200 cm", "value"),
        ("1/3", "0.33", "value"),
        ("y = 2*x", "x = y/2", "equation"),
        ("y = 2*x", "x+x", "formula"),
        ("T = 300 K", "T = 26,85 °C", "value"),
        ("T(0) = Ta", "Ta = T(0)", "equation"),
    ],
)
def test_the_kind_is_guessed(reference, answer, kind):
    result = compare(reference, answer)
    assert (result.kind, result.verdict) == (kind, "equal")


def test_the_reading_that_matched_is_the_one_shown():
    assert compare("a/(b*c)", "a/bc").read != compare("a*c/b", "a/bc").read


def test_a_stray_symbol_is_named():
    assert "depends on z" in compare("x+1", "x+z").explanation.en
