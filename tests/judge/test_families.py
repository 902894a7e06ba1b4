import pytest

from grader.judge.formulas import same_family
from grader.judge.sampling import sample_points
from grader.notation.formulas import parse_formula
from grader.notation.scope import Scope
from grader.notation.tree import Symbol, names_in

GIVENS = {"q": 3200, "lambda": 0.85, "R": 0.28, "r": 0.1, "m": 7.5, "L": 0.3, "tau": 22.5, "Ta": 293}
# The exam has values for A and b too, which must not be taken for the constants of the same names.
POINTS = [
    {name: GIVENS[name] * x for name, x in row.items()} | {"A": 0.0, "b": 468.0}
    for row in sample_points([Symbol(name) for name in GIVENS], "positive")[:8]
]
CYLINDER = "-q*r^2/(4*lambda) + A*ln(r) + b"
FIN = "A*cosh(m*r) + b*sinh(m*r)"


@pytest.mark.parametrize(
    ("reference", "answer", "verdict"),
    [
        (CYLINDER, "C2 - q*r^2/(4*lambda) - (C1/lambda)*ln(r/R)", "equal"),
        (CYLINDER, "-q*r^2/(4*lambda) + b*ln(r) + A", "equal"),
        (CYLINDER, "q*(R^2-r^2)/(4*lambda) + C1*log10(r) + C2 + C3", "equal"),
        (CYLINDER, "-0.25*q*r^2/lambda + C1*ln(abs(r)) + C2", "equal"),
        (CYLINDER, "-q*r^2/(4*lambda) + C1*ln(r/C2)", "equal"),
        (CYLINDER, "-q*r^2/(4*lambda) + C2", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + C1*ln(r)", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + C1*ln(r) + C1", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + (C1+C2)*ln(r)", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + C1*C2*ln(r)", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + ln(r) + Ta", "different"),
        (CYLINDER, "-q*r^2/(2*lambda) + C1*ln(r) + C2", "different"),
        (CYLINDER, "q*r^2/(4*lambda) + C1*ln(r) + C2", "different"),
        (CYLINDER, "C1*ln(r) + C2", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + C1*r + C2", "different"),
        (CYLINDER, "-q*r^2/(4*lambda) + C1/r + C2", "different"),
        (CYLINDER, "C3*r^2 + C1*ln(r) + C2", "different"),
        (FIN, "C1*exp(m*r) + C2*exp(-m*r)", "equal"),
        (FIN, "C1*cosh(m*(L-r)) + C2*sinh(m*(L-r))", "equal"),
        (FIN, "C1*cos(m*r) + C2*sin(m*r)", "different"),
        (FIN, "C1*exp(m*r) + C2*exp(-2*m*r)", "different"),
        (FIN, "C1*exp(m*r) + C2*exp(m*r)", "different"),
        ("A*cosh(100*m*r) + b*sinh(100*m*r)", "C1*exp(100*m*r) + C2*exp(-100*m*r)", "equal"),
        ("A*cosh(100*m*r) + b*sinh(100*m*r)", "C1*exp(100*m*r) + C2*exp(-101*m*r)", "different"),
        ("A*cos(m*r) + b*sin(m*r)", "C1*sin(m*r + C2)", "equal"),
        ("A*sin(m*r + b)", "C1*cos(m*r) + C2*sin(m*r)", "equal"),
        ("A*sin(m*r + b)", "C2*sin(m*r - C1)", "equal"),
        ("Ta + A*exp(-r/tau)", "Ta + exp(C1 - r/tau)", "equal"),
        ("Ta + A*exp(-r/tau)", "C1*exp(-r/tau)", "different"),
        ("Ta + A*exp(-r/tau)", "Ta + C1*exp(-r/C2)", "different"),
        ("1/(r + A)", "C1/(C1*r + 1)", "equal"),
        ("1/(r + A)", "1/(2*r + C1)", "unclear"),
        ("q*r^4/24 + A*r^3 + b*r^2 + C1*r + C2", "q*r^4/24 + C1*(r-L)^3 + C2*(r-L)^2 + C3*r + C4", "equal"),
    ],
)
def test_general_solutions(reference, answer, verdict):
    reference, answer = (parse_formula(text, Scope({})) for text in (reference, answer))
    constants, others = (sorted(names_in(tree) - GIVENS.keys()) for tree in (reference, answer))
    assert same_family(reference, constants, answer, others, "r", POINTS) == verdict
