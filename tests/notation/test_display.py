import pytest

from grader.notation.display import show, show_number, show_quantity
from grader.notation.formulas import parse_formula
from grader.notation.tree import Number, Power, Product, Symbol
from tests.notation.scopes import WALL, parse_unit


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (139320.4, "139 320"),
        (7005.87, "7006"),
        (4.5, "4.5"),
        (100, "100"),
        (0, "0"),
        (-0.0123456, "−0.01235"),
        (999999.7, "1×10⁶"),
        (2.15721e26, "2.157×10²⁶"),
        (7.8125e-5, "7.813×10⁻⁵"),
        (float("inf"), "∞"),
    ],
)
def test_numbers(value, shown):
    assert show_number(value) == shown


def test_french_has_a_decimal_comma():
    assert show_quantity(4.5135, parse_unit("W/m2K"), "fr", 3) == "4,51 W/(m²·K)"
    assert show(parse_formula("max(0.5, Pr^0.33)", WALL), language="fr") == "max(0,5; Pr^0,33)"


def test_numbers_put_in_are_bracketed_where_needed():
    labels = {"T2": "−20", "q": "139 320", "R": "2×10⁻³", "lambda": "1.5×10⁵", "L": "3 m"}
    tree = parse_formula("T2 + q R^2 T2 L/lambda", WALL)
    assert show(tree, labels) == "−20 + 139 320·(2×10⁻³)²·(−20)·(3 m)/(1.5×10⁵)"


def test_a_value_of_ten_needs_no_brackets():
    tree = Product((Symbol("R"), Power(Symbol("I"), Number(2))))
    assert show(tree, {"R": "0.01222", "I": "10"}) == "0.01222·10²"
