import pytest

from grader.judge.dimensions import Inconsistent, dimension_of
from grader.notation.formulas import parse_formula
from grader.notation.reading import DIMENSIONLESS
from grader.notation.scope import Scope
from tests.notation.scopes import parse_unit

UNITS = {"r": "m", "R": "m", "T": "K", "t": "s", "h": "W/(m^2*K)", "k": "W/(m*K)", "n": "m/m"}
DIMENSIONS = {name: parse_unit(unit).dimension for name, unit in UNITS.items()} | {"A": None}
SCOPE = Scope({name: name for name in DIMENSIONS}, {"T": ("r",)})


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("sqrt(4*h/(k*R))", "1/m"),
        ("(r*R*R)^(1/3) + cbrt(r^3)", "m"),
        ("(r/R)^n * abs(t)", "s"),
        ("0 + r + A", "m"),
        ("max(r, 0, R)", "m"),
        ("-k*dT/dr", "W/m^2"),
        ("d2T/dr2 + ∇²T", "K/m^2"),
        ("T(R) - T(0)", "K"),
        ("integral(T*u, u, 0, R)", "K*m^2"),
        ("t*integral(r^3/(exp(r)-1), r, n, inf)", "s"),
        ("root(u^2 - r*R, u, R)", "m"),
        ("root(T*k - T*h*R, T, 500)", "K"),
        ("limit(T*exp(-r/R), r, inf)", "K"),
        ("A*r", None),
        ("r^n", None),
        ("0", None),
    ],
)
def test_dimensions(text, unit):
    assert dimension_of(parse_formula(text, SCOPE), DIMENSIONS) == (unit and parse_unit(unit).dimension)


@pytest.mark.parametrize(
    ("text", "culprit"),
    [
        ("k*(r + t)", "r + t"),
        ("A*exp(-t)", "exp(-t)"),
        ("2^r", "2^r"),
        ("T(t)", "T(t)"),
        ("1 + ln(r)", "ln(r)"),
    ],
)
def test_the_inconsistent_part_is_named(text, culprit):
    with pytest.raises(Inconsistent) as caught:
        dimension_of(parse_formula(text, SCOPE), DIMENSIONS)
    assert caught.value.node == parse_formula(culprit, SCOPE)
    assert caught.value.first != caught.value.second


def test_lenient_logarithms_allow_only_a_lone_variable():
    assert dimension_of(parse_formula("ln(r)", SCOPE), DIMENSIONS, lenient_logs=True) == DIMENSIONLESS
    with pytest.raises(Inconsistent):
        dimension_of(parse_formula("ln(r*R)", SCOPE), DIMENSIONS, lenient_logs=True)
