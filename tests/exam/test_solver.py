import math
import sys

import pytest

from grader import Exam, GraderError, load_exam
from grader.exam.assembly import _drafts
from grader.exam.solved import Policy
from grader.exam.solver.bridge import Unsolvable
from grader.exam.solver.working import Working
from grader.exam.source import read_source
from grader.exam.values import Values
from grader.notation.display import show

SPRING = """\
givens: {m: 2 kg, k: 50 N/m, x0: 10 cm, t1: 0.3 s}
symbols: {t: s}
functions:
  x: {of: t, unit: m}
physics:
  - equations: [m d2x/dt2 = -k x]
    conditions: [x(0) = x0, x'(0) = 0]
    find: x
steps:
  - {id: position, formula: x(t1), unit: m, points: 1}
  - {id: work, formula: "integral(k t, t, 0, t1)", unit: kg, points: 1}
"""
BEAM = """\
givens: {EI: 10 N.m2, L: 2 m, w: 3 N/m}
symbols: {x: m}
functions:
  y: {of: x, unit: m}
physics:
  - {equations: EI y'' = M, conditions: [y(0) = 0, y'(0) = 0], find: y}
steps:
  - {id: M, formula: w (L - x)^2/2, points: {formula: 1}}
  - {id: tip, formula: y(L), unit: m, points: 1}
  - {id: energy, formula: "integral(M^2/(2 EI), x, 0, L)", unit: J, points: 1}
  - {id: load, formula: d2M/dx2, unit: N/m, points: 1}
"""
ROOT = """\
givens: {a: 3, b: 2}
physics:
  - {equations: [%s], find: y%s}
steps:
  - {id: y, points: 1}
"""


def written(tmp_path, text):
    (tmp_path / "p.yaml").write_text(text, encoding="utf-8")
    return tmp_path / "p.yaml"


def problem_in(tmp_path, text):
    """Without the solver's own process, which takes a second to start."""
    (draft,) = _drafts(read_source(written(tmp_path, text)).problems[0], Policy())
    return Working(draft.problem, lambda name: None).solved()


def solved_here(tmp_path, text):
    problem = problem_in(tmp_path, text)
    return Values(problem.formulas, problem.givens)


def test_an_oscillator_and_an_integral(tmp_path):
    values = solved_here(tmp_path, SPRING)
    assert values["position"] == pytest.approx(0.1 * math.cos(1.5))
    assert values["work"] == pytest.approx(2.25)


@pytest.mark.parametrize(
    ("equation", "guess", "root"),
    [
        ("y^2 + y = a b", "", 2),
        ("y^4 = a", "", 3**0.25),
        ("exp(-y) = b/a", "", math.log(1.5)),
        ("y^2 - a y + b = 0", ", guess: 2.3", 2),
        ("y tan(y) = b", ", guess: 1", 1.0768739863),
    ],
)
def test_roots(tmp_path, equation, guess, root):
    assert solved_here(tmp_path, ROOT % (equation, guess))["y"] == pytest.approx(root)


def test_two_positive_roots_are_not_chosen_between(tmp_path):
    with pytest.raises(Unsolvable, match=r"several positive .*: y may be 1, 2\."):
        solved_here(tmp_path, ROOT % ("y^2 - a y + b = 0", ""))


@pytest.mark.parametrize(
    ("equation", "plausible", "root"),
    [("y^2 - a y + b = 0", "0 to 1.5", 1), ("y^2 + y = a b", "-9 to 0", -3)],
)
def test_a_plausible_range_picks_the_root(tmp_path, equation, plausible, root):
    text = (ROOT % (equation, "")).replace("points: 1", f"points: 1, plausible: {plausible}")
    assert solved_here(tmp_path, text)["y"] == pytest.approx(root)


@pytest.mark.parametrize(
    ("friction", "position"),
    [
        (12, math.exp(-0.9) * (math.cos(1.2) + 0.75 * math.sin(1.2))),
        (20, math.exp(-1.5) * 2.5),
        (52, (25 * math.exp(-0.3) - math.exp(-7.5)) / 24),
    ],
)
def test_a_damped_oscillator_in_each_regime(tmp_path, friction, position):
    text = SPRING.replace("= -k x", "= -k x - c dx/dt").replace("{m:", f"{{c: {friction} kg/s, m:")
    assert solved_here(tmp_path, text)["position"] == pytest.approx(0.1 * position)


def test_a_damped_oscillator_is_written_with_its_rates_and_keeps_its_regime(tmp_path):
    text = SPRING.replace("= -k x", "= -k x - c dx/dt").replace("{m:", "{c: 12 kg/s, m:")
    text = text.replace("steps:", "    using: [a, w]\nunmarked: {a: c/(2 m), w: sqrt(k/m - a^2)}\nsteps:")
    problem = problem_in(tmp_path, text)
    assert show(problem.formulas["x"]) == "x₀·(cos(w·t) + a·sin(w·t)/w)·exp(−a·t)"
    assert [each.text for each in problem.conditions] == ["c² < 4·m·k"]


@pytest.mark.parametrize("far", [", x(inf) = 0]", "]\n    bounded_at: inf"])
def test_an_endless_domain_keeps_the_falling_exponential(tmp_path, far):
    text = SPRING.replace("-k x", "k x").replace(", x'(0) = 0]", far)
    assert solved_here(tmp_path, text)["position"] == pytest.approx(0.1 * math.exp(-1.5))


def test_a_step_that_holds_the_variable_is_no_constant(tmp_path):
    values = solved_here(tmp_path, BEAM)
    assert [values[name] for name in ("tip", "energy", "load")] == pytest.approx([3 / 5, 18 / 25, 3])


def test_a_given_that_may_be_drawn_negative_is_not_taken_as_positive(tmp_path):
    text = "givens: {v: {value: 2, vary: -5 to 5 by 1}}\nsymbols: {t: 1}\n"
    text += 'steps: [{id: y, formula: "integral(abs(v), t, 0, 1)", points: 1}]'
    assert Values(solved_here(tmp_path, text).formulas, {"v": -3})["y"] == pytest.approx(3)


def test_a_missing_condition_names_the_function(tmp_path):
    with pytest.raises(GraderError, match=r"p\.yaml:4: function x is not settled by its 1 condition"):
        load_exam(written(tmp_path, SPRING.replace(", x'(0) = 0", "")))


def test_a_solve_past_its_time_limit_names_the_step(tmp_path, monkeypatch):
    monkeypatch.setenv("GRADER_SOLVE_SECONDS", "0.2")
    with pytest.raises(GraderError, match=r"p\.yaml:5: step y was not solved within 0\.2 s"):
        load_exam(written(tmp_path, ROOT % ("y = (a + b)^(9^(9^9))", "")))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_solve_past_its_memory_names_the_step(tmp_path, monkeypatch):
    monkeypatch.setenv("GRADER_SOLVE_MB", "90")
    with pytest.raises(GraderError, match=r"p\.yaml:5: step y was not solved within 90 MB of memory"):
        load_exam(written(tmp_path, ROOT % ("y = a 2^(2^33)", "")))


def test_the_cache_is_rebuilt_when_damaged_and_skipped_when_unwritable(tmp_path, monkeypatch):
    path = written(tmp_path, "givens: {a: 3}\nsteps: [{id: y, formula: 2 a, points: 1}]\n")
    monkeypatch.setenv("GRADER_CACHE", str(tmp_path / "cache"))
    first = load_exam(path)
    (entry,) = (tmp_path / "cache").iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole.replace(b'"value":3.0', b'"value":4.0'))
    assert entry.read_bytes() != whole
    assert load_exam(path).solved == first.solved
    assert entry.read_bytes() == whole
    monkeypatch.setenv("GRADER_CACHE", str(path / "not-a-folder"))
    assert load_exam(path).solved == first.solved


def test_an_edited_file_is_solved_again(tmp_path):
    text = "givens: {a: %d}\nsteps: [{id: y, formula: 2 a, points: 1}]\n"
    values = [load_exam(written(tmp_path, text % a)).paper().exercises["p"].value("y") for a in (3, 4)]
    assert values == [6, 8]


def test_a_stored_exam_comes_back_whole_and_a_newer_one_is_refused(thermal_modelling):
    stored = thermal_modelling.to_json()
    assert Exam.from_json(stored).fingerprint == thermal_modelling.fingerprint
    with pytest.raises(GraderError, match="newer"):
        Exam.from_json(stored.replace(b'"format":1', b'"format":2', 1))


INTEGRAL = """\
givens: {a: 2, n: 1.3}
symbols: {x: {}}
steps: [{id: y, formula: "integral(%s)", points: 1}]
"""


@pytest.mark.parametrize(
    "integral", ["1/x^2, x, -a, a", "1/(x - a), x, 0, 3 a", "1/cos(x)^2, x, 0, a", "1/x^n, x, 0, a"]
)
def test_a_divergent_integral_is_refused(tmp_path, integral):
    with pytest.raises(Unsolvable, match="diverges"):
        problem_in(tmp_path, INTEGRAL % integral)


@pytest.mark.parametrize(
    ("integral", "value", "closed"),
    [
        ("(a/x)^n, x, a, 2 a", 2 * (1 - 2**-0.3) / 0.3, True),
        ("1/sqrt(a - x), x, 0, a", 2 * math.sqrt(2), True),
        ("1/x^(a - 1), x, 1, n", math.log(1.3), False),
    ],
)
def test_the_integral_of_a_power(tmp_path, integral, value, closed):
    values = solved_here(tmp_path, INTEGRAL % integral)
    assert values["y"] == pytest.approx(value)
    assert ("integral" not in show(values.formulas["y"])) == closed


@pytest.mark.parametrize("rate", ["Cc", "Ch/Cr"])
def test_rates_that_are_equal_by_their_definitions(tmp_path, rate):
    text = f"""\
givens: {{m: 2, c: 3, cw: 4, UA: 12}}
unmarked: {{Ch: m c, mw: m c/cw, Cc: mw cw, Cr: Ch/Cc}}
symbols: {{x: {{}}}}
functions: {{u: {{of: x}}, v: {{of: x}}}}
physics:
  - equations: [Ch du/dx = -UA (u - v), ({rate}) dv/dx = -UA (u - v)]
    conditions: [u(0) = 1, v(1) = 0]
    find: [u, v]
steps: [{{id: eps, formula: v(0), points: 1}}]
"""
    assert solved_here(tmp_path, text)["eps"] == pytest.approx(2 / 3)
