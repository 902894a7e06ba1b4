import math

import pytest

from grader.judge.derivatives import differentiate
from grader.judge.estimates import FLOATS, estimate, high_precision
from grader.judge.numeric import Undefined, evaluate, holds
from grader.notation.formulas import parse_formula, parse_relations
from grader.notation.scope import Scope
from grader.notation.tree import FUNCTIONS, Call, Derivative, Number, Symbol

SCOPE = Scope({name: name for name in ("x", "y", "u", "T")}, {"T": ("x", "y")})


def tree(text):
    return parse_formula(text, SCOPE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("integral(u^3/(exp(u)-1), u, 0, inf)", math.pi**4 / 15),
        ("integral(u^3/(exp(u)-1), u, 0, 0.83) + integral(u^3/(exp(u)-1), u, 0.83, inf)", math.pi**4 / 15),
        ("integral(1e-24/(u^5*(exp(1e-6/u)-1)), u, 0, inf)", math.pi**4 / 15),
        ("integral(exp(-u^2), u, -inf, inf)", math.sqrt(math.pi)),
        ("integral(1/sqrt(u), u, 0, x)", 2 * math.sqrt(2)),
        ("integral(abs(u-1), u, 0, 3)", 2.5),
        ("integral(x, x, x, 0)", -2),
        ("root(u^4 - 1e10, u, 500)", 1e10**0.25),
        ("root(u + x, u, 1)", -2),
        ("root(ln(u) + 9, u, 1)", math.exp(-9)),
        ("root(integral(y, y, 0, u) - x, u, 1)", 2),
    ],
)
def test_integrals_and_roots(text, expected):
    assert evaluate(tree(text), {"x": 2.0}) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    "text",
    [
        *("9^9^9^9", "1/(x-2)", "sqrt(-x)", "(-x)^0.5", "ln(0)", "asin(x)", "y", "inf", "1/(1e300*1e300)"),
        *("exp(709)/exp(710)", "dT/dx", "limit(u, u, 0)", "root(u^2+1, u, 1)", "root(1/(u-3), u, 1)"),
        *("integral(1/u, u, 0, 1)", "integral(1/u, u, 1, inf)", "integral(exp(u), u, 0, inf)"),
    ],
)
def test_what_has_no_value(text):
    with pytest.raises(Undefined):
        evaluate(tree(text), {"x": 2.0, "T": 1.0})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2 - 0.3 = 0", True),
        ("x*(0.1 + 0.2 - 0.3)/5 = 0", True),
        ("1e-20 = 2e-20", False),
        ("0.1 + 0.2 > 0.3", False),
        ("0.1 + 0.2 <= 0.3", True),
        ("x < 3", True),
        ("x >= 3", False),
        ("x != 3", True),
    ],
)
def test_holds(text, expected):
    assert holds(parse_relations(text, SCOPE)[0], {"x": 2.0}) is expected


@pytest.mark.parametrize("function", FUNCTIONS)
def test_each_function_has_one_value_and_the_right_derivative(function):
    x = 1.4 if function == "acosh" else 0.4
    node = Call(function, (Symbol("x"),) if FUNCTIONS[function] else (Symbol("x"), Number(0.9), Number(0.5)))
    for arithmetic in (FLOATS, high_precision(60, trusts_zero=False)):
        value, _, _ = estimate(node, {"x": arithmetic.given(x)}, arithmetic)
        assert float(value) == pytest.approx(evaluate(node, {"x": x}), rel=1e-14)
    slope = (evaluate(node, {"x": x + 1e-6}) - evaluate(node, {"x": x - 1e-6})) / 2e-6
    assert evaluate(differentiate(node, "x", {}), {"x": x}) == pytest.approx(slope, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("text", ["x^x", "sin(x)/x^3", "2^x*x*ln(x)", "integral(u*x, u, x, x^2)", "e^(-x)"])
def test_product_and_chain_rules(text):
    slope = (evaluate(tree(text), {"x": 1.3 + 1e-5}) - evaluate(tree(text), {"x": 1.3 - 1e-5})) / 2e-5
    assert evaluate(differentiate(tree(text), "x", {}), {"x": 1.3}) == pytest.approx(slope, rel=1e-6)


def test_a_mixed_derivative_has_one_form():
    by_x, by_y = (Derivative(Symbol("T"), variable) for variable in "xy")
    assert differentiate(by_x, "y", SCOPE.functions) == differentiate(by_y, "x", SCOPE.functions)
