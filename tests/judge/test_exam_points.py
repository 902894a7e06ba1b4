"""Comparisons at points like an exam's, whose derived quantities are computed on demand."""

import random

import pytest

from grader.judge.equations import is_identity, same_equation
from grader.judge.formulas import same_formula
from grader.judge.numeric import evaluate
from grader.notation.formulas import parse_formula, parse_relations
from grader.notation.scope import Scope

GIVENS = {
    "h": 34,
    "k": 396,
    "D": 0.006,
    "L": 0.3,
    "R": 0.28,
    "Te": 300,
    "T": 570,
    "T2": 353,
    "g": 4e-4,
    "Q": 5.5,
}
GIVENS |= {"sigma": 5.67e-8, "mw": 0.97, "cp": 4187, "Tf": 313, "q": 1.6e5, "u": 0.83}
DERIVED = {
    "P": "pi*D",
    "Ac": "pi*D^2/4",
    "m": "sqrt(h*P/(k*Ac))",
    "F": "15/pi^4*integral(x^3/(exp(x)-1), x, u, inf)",
    "noisy": "L*(1 + 1e-10)",  # as far off as an integral or a root may be
}
FUNCTIONS = {"T": ("r", "t")}
SCOPE = Scope({name: name for name in (*GIVENS, *DERIVED, "r", "t")}, FUNCTIONS)


class Point(dict):
    def __missing__(self, name):
        return evaluate(parse_formula(DERIVED[name], SCOPE), self)

    def __iter__(self):
        raise AssertionError("a point is only to be read by name")

    keys = items = copy = get = __iter__


GENERATOR = random.Random(0)
POINTS = [
    Point({name: x * (0.8 + 0.4 * GENERATOR.random()) for name, x in GIVENS.items()}) for _ in range(12)
]


@pytest.mark.parametrize(
    ("reference", "answer", "verdict"),
    [
        ("m", "sqrt(4*h/(k*D))", "equal"),
        ("m", "sqrt(2*h/(k*D))", "different"),
        ("P - pi*D + L", "L", "equal"),
        ("P - pi*D", "0", "equal"),
        ("tanh(20*m*L)", "tanh(20*L*sqrt(4*h/(k*D)))", "equal"),
        ("tanh(20*m*L)", "1", "different"),
        ("Te + 1e-13*P", "Te + 1e-13*pi*D", "equal"),
        ("Te + 1e-13*P", "Te + 1e-13*D", "different"),
        ("F", "1 - 15/pi^4*integral(x^3/(exp(x)-1), x, 0, u)", "equal"),
        ("F", "15/pi^4*integral(x^3/(exp(x)-1), x, 0, u)", "different"),
        ("L", "noisy", "equal"),
        ("L", "1.000001*noisy", "different"),
        ("L", "L*z/z", "equal"),
        ("L", "L*z", "different"),
        ("L", "sqrt(-L)", "unclear"),
        ("L", "dT/dr", "unclear"),
    ],
)
def test_formulas(reference, answer, verdict):
    assert same_formula(parse_formula(reference, SCOPE), parse_formula(answer, SCOPE), POINTS) == verdict


NODE = "Q + g*sigma*(T2^4 - T^4) + 1e-9*g*(Te - T) = 0"


@pytest.mark.parametrize(
    ("reference", "answer", "verdict"),
    [
        ("q = mw*cp*(T2 - Tf)", "q/(mw*cp) = T2 - Tf", "equal"),
        ("q = mw*cp*(T2 - Tf)", "Tf = T2 + q/(mw*cp)", "different"),
        ("q = mw*cp*(T2 - Tf)", "q*(Tf - Te) = mw*cp*(T2 - Tf)*(Tf - Te)", "different"),
        (NODE, "T = (T2^4 + (Q + 1e-9*g*(Te - T))/(g*sigma))^(1/4)", "equal"),
        (NODE, "T = (T2^4 + Q/(g*sigma))^(1/4)", "different"),
        (NODE, "Q = g*sigma*(T^4 - T2^4)", "different"),
        ("d2T/dr2 = m^2*(T - Te)", "k*D*d2T/dr2 = 4*h*(T - Te)", "equal"),
        ("d2T/dr2 = m^2*(T - Te)", "P*d2T/dr2 = 3.14*D*m^2*(T - Te)", "equal"),
        ("dT/dt = ∇²T + Q/k", "k*dT/dt = ∇²(k*T) + Q", "equal"),
        ("dT/dt = ∇²T + Q/k", "dT/dt = d2T/dr2 + Q/k", "different"),
        ("(dT/dr)|_{r=R/2} = Q/k", "(k*dT/dr)|_{r=0.5*R} = Q", "equal"),
        ("(dT/dr)|_{r=R} = 0", "(dT/dr)|_{r=0} = 0", "different"),
        ("(dT/dr)|_{r=R} = 0", "dT/dr = 0", "different"),
        ("T = Te", "P = pi*D", "different"),
        ("T = Te", "L = D", "different"),
        ("L = D", "L = R", "different"),
    ],
)
def test_equations(reference, answer, verdict):
    (reference,), (answer,) = parse_relations(reference, SCOPE), parse_relations(answer, SCOPE)
    assert same_equation(reference, answer, POINTS, ["mw", "Tf", "T2"], FUNCTIONS) == verdict


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("P*T = pi*D*T", True),
        ("d/dr(r*T) = T + r*dT/dr", True),
        ("0 = 0", True),
        ("dT/dr = 0", False),
        ("T < T", False),
    ],
)
def test_identities(text, expected):
    assert is_identity(parse_relations(text, SCOPE)[0], POINTS, [], FUNCTIONS) is expected
