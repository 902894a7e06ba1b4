"""A fault in an author's file is reported with its line, its cause and a remedy."""

import pytest

from grader import Copy, GraderError, load_exam, mark_copy

WALL = """\
points: 2
givens:
  e: 20 cm
  k: 0.8 W/(m·K)
  T1: 20 °C
  T2: 5 °C
steps:
  - id: R
    formula: e/k
    unit: m²·K/W
    points: {formula: 0.5, value: 0.5}
  - id: q_wall
    formula: (T1 - T2)/R
    unit: W/m²
    points: 1
"""


def fault_in(tmp_path, text, name="wall.yaml"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(GraderError) as caught:
        load_exam(tmp_path / name)
    return caught.value


def test_a_lone_problem_is_an_exam(tmp_path):
    (tmp_path / "wall.yaml").write_text(WALL, encoding="utf-16")
    exam = load_exam(tmp_path / "wall.yaml")
    assert list(exam.steps) == ["wall.R", "wall.q_wall"]
    assert exam.paper().exercises["wall"].value("q_wall") == pytest.approx(60)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("formula: e/k", "formla: e/k", 9, 'unknown key "formla". Did you mean "formula"?'),
        ("formula: e/k", "formula: (e + 5 cm)/k", 9, 'If "5 cm" is a number with its unit, make it a given'),
        ("steps:", "unmarked:\nx: 2 e\nsteps:", 8, 'If it belongs under "unmarked", indent it further.'),
        ("steps:", "unmarked:\n  x:2 e\nsteps:", 7, "Put a space after each colon."),
        ("points: 2", "points\u00a0: 2", 1, "Remove the no-break space"),
        ("e: 20 cm", "e: {value: 0,2 m}", 3, "a comma ends a value"),
        (
            "(T1 - T2)/R",
            "(T1 - Tt2)/R",
            13,
            'step q_wall uses "Tt2", which is not defined. Did you mean "T2"?',
        ),
        ("e/k", "e/(k", 9, "cannot be read"),
        ("e/k", "du/dt", 9, 'Declare it under "functions", as in "u: {of: t}"'),
        ("e/k", "dT1/dx", 9, 'has a derivative along "x", which is not defined'),
        ("e/k", "(T1 - T2)/q_wall", 8, "depends on itself: R → q_wall → R"),
        ("points: 2", "points: 3", 1, "has 3 points, but its steps add up to 2 (1 + 1)"),
        ("points: 1\n", "points: one\n", 15, "not a number"),
        ("    points: 1\n", "", 12, '"points" is missing'),
        ("    formula: e/k\n", "", 8, "step R has no formula"),
        ("    unit: W/m²\n", "", 12, "has no unit, but its formula gives W/m²"),
        ("20 cm", "20 furlongs", 3, "furlongs"),
        ("  T2: 5 °C", "  T2: 5 °C\n  T2: 6 °C", 7, '"T2" is already on line 6'),
        ("  T2: 5 °C", "  T2: 5 °C\n  T_2: 6 °C", 7, "like given T2 on line 6"),
        ("k: 0.8", "k: 0", 8, "gives no number"),
        ("points: 2", "format: 2", 1, "Upgrade grader"),
        ("points: 2", "statement: A wall of {thickness}", 1, "{thickness}, which is not defined"),
        ("points: 2", "figure: ../secret.png", 1, "outside this file's folder"),
        ("points: 2", "figure: /etc/logo.svg", 1, "outside this file's folder"),
        ("e: 20 cm", "e: {value: 20 cm, vary: 30 to 10 by 5}", 3, "empty"),
        ("    points: 1\n", "    points: 1\n    tolerance: 2\n", 16, "Add % or a unit"),
        ("    points: 1\n", "    points: 1\n    equation: R = e/k\n", 12, "of two kinds"),
        ("e/k", '__import__("os").getcwd()', 9, "cannot be read"),
        ("T2: 5 °C", "T2: 5 C", 6, 'Write "°C" or "coulomb"'),
        ("{formula: 0.5, value: 0.5}", "{formula: 0,5, value: 0,5}", 11, "a comma ends a value"),
        ("e: 20 cm", "e: {value: 20, unit: cm}", 3, "Write the unit in the value"),
        ("formula: e/k", "formula: R = e/k", 9, "Write only what follows"),
        ("formula: e/k", "formula: ek", 9, 'Did you mean "e·k"?'),
        ("points: 2", "conditions: [T1 < 500 K]", 1, "Make it a given"),
        ("    points: 1\n", "    points: 1 pt\n", 15, '"points" is not valid'),
        ("  - id: R", "\t- id: R", 8, "not valid YAML"),
    ],
)
def test_faults_in_a_problem(tmp_path, old, new, line, words):
    error = fault_in(tmp_path, WALL.replace(old, new))
    assert (error.line, error.file.endswith("wall.yaml")) == (line, True)
    assert words in str(error)


def test_an_authors_farads_and_degrees_are_not_temperatures(tmp_path):
    text = "givens: {C: 2e-6 F, a: 30°}\nsteps: [{id: y, formula: C sin(a), unit: F, points: 1}]\n"
    (tmp_path / "p.yaml").write_text(text, encoding="utf-8")
    exam = load_exam(tmp_path / "p.yaml")
    assert exam.paper().exercises["p"].value("y") == pytest.approx(1e-6)
    assert [mark_copy(exam, Copy("c", {"p.y": text})).total for text in ("1 µF", "1e-6 F", "2e-6 F")] == [
        1,
        1,
        0,
    ]


def test_a_tolerance_that_lost_its_percent_sign_is_refused(tmp_path):
    text = "givens: {a: 0.024}\nsteps: [{id: y, formula: a, tolerance: 3, points: 1}]\n"
    assert "3 %" in str(fault_in(tmp_path, text))


def test_a_step_cannot_use_a_later_one(tmp_path):
    text = WALL.replace("formula: e/k", "formula: (T1 - T2)/q_wall").replace("(T1 - T2)/R", "k (T1 - T2)/e")
    assert "step R uses q_wall, which is a later step" in str(fault_in(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("problems: [wall]\ntotal: 20\n", 2, "has 20 points, but its problems add up to 2"),
        ("problems:\n  - wall\n  - u-rdo\n", 3, 'Did you mean "u-rod"?'),
        ("problems: [wall, wall]\n", 1, "two problems named"),
        ("problems: [../other/wall.yaml]\n", 1, "outside this file's folder"),
        ("problems: [wall]\npolicy:\n  tolerance: 1\n", 3, '"1 %"'),
        ("problems: [wall]\nvariants:\n  2: {}\n", 3, "with no gap"),
        ("problems: [wall]\nvariants:\n  1:\n    wall:\n      givens: {e: 3 kg}\n", 5, "does not fit"),
        ("problems: [wall]\nvariants:\n  1:\n    wall: {givens: {k: 0}}\n", 4, "with no value"),
        ("title: nothing\n", 1, "neither an exam nor a problem"),
    ],
)
def test_faults_in_an_exam(tmp_path, text, line, words):
    (tmp_path / "wall.yaml").write_text(WALL, encoding="utf-8")
    error = fault_in(tmp_path, text, "exam.yaml")
    assert error.line == line
    assert words in str(error)


def test_a_link_does_not_lead_out_of_the_folder(tmp_path):
    (tmp_path / "secret.svg").write_text("<svg/>", encoding="utf-8")
    folder = tmp_path / "exam"
    folder.mkdir()
    try:
        (folder / "figure.svg").symlink_to(tmp_path / "secret.svg")
    except OSError:
        pytest.skip("links need a privilege here")
    assert "outside" in str(fault_in(folder, f"figure: figure.svg\n{WALL}"))


def test_a_pile_of_aliases_is_refused(tmp_path):
    levels = "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
    assert "aliases stand for more than" in str(fault_in(tmp_path, f"a0: &a0 x\n{levels}"))


def test_deep_nesting_is_refused(tmp_path):
    assert "nested" in str(fault_in(tmp_path, "steps: " + "[" * 60 + "]" * 60))


def test_an_unknown_exam_names_the_nearest():
    with pytest.raises(GraderError, match='Did you mean "concours-2021"'):
        load_exam("concours-2012")
