"""Problems from outside heat transfer need no change to the code."""

import math
from pathlib import Path

import pytest

from grader.exam.loading import load_exam
from grader.marking.mark import mark_copy
from grader.marking.model import Copy
from tests.key import model_answers

PROBLEMS = Path(__file__).parent / "problems"


def circuit(E, R, C, U1):
    return {"tau": R * C, "i0": E / R, "t1": R * C * math.log(E / (E - U1)), "Q": C * E, "W": C * E**2 / 2}


def beam(L, b, h, w, E, sigma_y):
    return {"M": w * L**2 / 2, "sigma": 3 * w * L**2 / (b * h**2), "delta": 1.5 * w * L**4 / (E * b * h**3)}


def pipe(Q, D, L, e, rho, mu, eta, g):
    speed, f = 4 * Q / (math.pi * D**2), 0.02
    for _ in range(60):
        f = (2 * math.log10(e / (3.7 * D) + 2.51 * mu / (rho * speed * D * math.sqrt(f)))) ** -2
    return {"f": f, "P": rho * Q * f * L * speed**2 / (2 * D * eta)}


@pytest.mark.parametrize(
    ("name", "by_hand"), [("rc-circuit", circuit), ("cantilever", beam), ("pipe-flow", pipe)]
)
def test_it_is_audited_varied_solved_and_marked(run, name, by_hand):
    assert run("check", PROBLEMS / f"{name}.yaml")[:2] == (0, "")
    assert run("variants", PROBLEMS / f"{name}.yaml", "--count", 3, "--out", "out", "--no-print")[0] == 0
    exam = load_exam("out/exam.yaml")
    for number in range(4):
        exercise = exam.paper(number).exercises[name]
        expected = by_hand(**exercise.givens)
        assert {step: exercise.value(step) for step in expected} == pytest.approx(expected, rel=1e-8)
        key = model_answers(exam.paper(number))
        assert mark_copy(exam, Copy("own", key, number)).total == exam.solved.total
        assert mark_copy(exam, Copy("neighbour", key, (number + 1) % 4)).total <= 0.75 * exam.solved.total
