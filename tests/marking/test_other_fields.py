"""Rules that the shipped exams give no occasion for."""

import pytest

from grader import Copy, load_exam, mark_copy
from grader.judge.pairs import compare

PROBLEM = """
givens: {N: 1500 tr/min, f: 50 Hz, p: 2, T1: 300 K, T2: 690 K, k: 0.8, n: 1.5}
symbols: {X: {typical: 0.4}, x: {typical: 0.5}, y: {typical: 0.5}}
steps:
  - {id: omega, formula: N, unit: rad/s, points: {formula: 1, value: 1}}
  - {id: Ns, formula: 2 pi f/p, unit: tr/min, points: {formula: 1, value: 1}}
  - {id: eta, formula: 1 - T1/T2, unit: "%", points: {formula: 1, value: 1}}
  - {id: angle, formula: atan(p), unit: arcdeg, points: {value: 1}}
  - {id: balance, equation: X = k (1 - X)^n, unknowns: X, points: 1}
  - {id: line, equation: y = p x/(p + 1) + k/(p + 1), points: 1}
  - {id: gain, formula: 20 log10(p), points: {formula: 1, value: 1}}
"""


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    path = tmp_path_factory.mktemp("exam") / "p.yaml"
    path.write_text(PROBLEM, encoding="utf-8")
    return load_exam(path)


@pytest.mark.parametrize(
    ("step", "text", "verdict", "reason"),
    [
        ("omega", "2πN = 157 rad/s", "review", "formula.turns"),
        ("omega", "πN = 157 rad/s", "partial", "formula.wrong"),
        ("Ns", "f/p = 25 tr/s", "review", "formula.turns"),
        ("eta", "1 - T1/T2 = 0,565", "correct", "correct"),
        ("eta", "1 - T1/T2 = 56,5", "correct", "correct"),
        ("eta", "1 - T1/T2 = 0,565 %", "partial", "slip.power-of-ten"),
        ("angle", "1,107", "review", "value.ambiguous"),
        ("balance", "X = k (1-X)^1.5", "correct", "correct"),
        ("balance", "X = k (1-X)^2", "wrong", "equation.wrong"),
        ("line", "y = 0,667 x + 0,267", "review", "equation.rounded"),
        ("line", "y = 0,267 x + 0,667", "wrong", "equation.wrong"),
        ("line", "y = 0,667 x + 0,31", "wrong", "equation.wrong"),
        ("gain", "20 log(p) = 6,02", "review", "answer.two-readings"),
        ("gain", "20 ln(p) = 6,02", "partial", "formula.wrong"),
        ("gain", "10 log(p) = 3,01", "wrong", "formula.wrong"),
    ],
)
def test_rule(exam, step, text, verdict, reason):
    mark = mark_copy(exam, Copy("c", {f"p.{step}": text})).steps[f"p.{step}"]
    assert (mark.verdict, mark.reason) == (verdict, reason)


def test_each_factor_of_a_long_product_counts_as_work(monkeypatch):
    monkeypatch.setattr("grader.judge.effort.MAX_EFFORT", 2000)
    assert compare("x^3", "x " * 3).verdict == "equal"
    assert compare("x^300", "x " * 300).reason == "too-hard"
