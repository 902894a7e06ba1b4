import pytest

from grader.judge.values import Target, Tolerance, close, compare_value, measure
from grader.notation.formulas import parse_quantity
from tests.notation.scopes import parse_unit


@pytest.mark.parametrize(
    ("reference", "unit", "tolerance", "answer", "verdict"),
    [
        (0.3, "m", Tolerance(), "0.303", "equal"),
        (0.3, "m", Tolerance(), "29.7 cm", "equal"),
        (0.3, "m", Tolerance(), "0.30301", "different"),
        (0.0, "m", Tolerance(), "0", "equal"),
        (1e-30, "m", Tolerance(), "0", "different"),
        (104.9, "W", Tolerance(), "100", "equal"),
        (105.1, "W", Tolerance(), "100", "different"),
        (105.0, "W", Tolerance(), "110", "equal"),
        (104.9, "W", Tolerance(figures=3), "100", "different"),
        (4.56, "W", Tolerance(figures=1), "5", "equal"),
        (9.96, "W", Tolerance(relative=0), "10", "equal"),
        (4.5606, "W", Tolerance(relative=0), "4.561", "equal"),
        (4.5606, "W", Tolerance(relative=0), "4.562", "different"),
        (162029.0, "W", Tolerance(relative=0), "140000 kcal/h", "equal"),
        (162029.0, "kcal/h", Tolerance(relative=0), "160 kW", "equal"),
        (104.9, "W", Tolerance(absolute=1), "100", "different"),
        (1000.0, "W", Tolerance(absolute=1), "1001", "equal"),
        (1000.0, "W", Tolerance(absolute=1), "1002", "different"),
        (68.44, "K", Tolerance(), "68,44 °C", "equal"),
        (68.44, "°C", Tolerance(), "123.2 °F", "equal"),
        (68.44, "°C", Tolerance(), "341.6 K", "different"),
        (0.2, "m*K", Tolerance(), "0.2 mK", "equal"),
    ],
)
def test_tolerances(reference, unit, tolerance, answer, verdict):
    assert (
        compare_value(reference, parse_quantity(answer), Target(parse_unit(unit), False, tolerance))
        == verdict
    )


def test_a_number_can_be_right_in_a_wrong_unit():
    target = Target(parse_unit("kW"))
    measured = measure(parse_quantity("4.56 m"), target)
    assert (measured.fits, measured.bare, measured.number, measured.unit.text) == (False, False, 4.56, "m")
    assert close(4560, measured, target)
