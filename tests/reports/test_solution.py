import json
import re

import pytest
from typer.testing import CliRunner

from grader import Copy, mark_copy
from grader.cli.app import app
from grader.common.errors import GraderError
from grader.exam.loading import load_exam
from grader.judge.numeric import evaluate
from grader.notation.display import show_number
from grader.notation.tree import Symbol
from grader.reports.calculations import Amount, Chain, Numbers
from grader.reports.solution import Physics, solution_json, work_out
from grader.reports.solution_text import solution_text
from grader.reports.symbols import Glyph, Symbols, plain

EXAMS = ["concours", "heat_transfer", "thermal_modelling"]


def text_of(exam, language="en"):
    return " ".join(solution_text(work_out(exam, 0, language)).split())


def chains_of(exam):
    for section in work_out(exam, 0, "en").sections:
        for question in section.questions:
            for part in question.working:
                yield from part.results if isinstance(part, Physics) else [part]


def test_json_gives_each_value_in_the_steps_own_unit():
    result = CliRunner().invoke(app, ["solve", "concours-2021", "--format", "json"])
    solved = json.loads(result.stdout)
    steps = solved["steps"]
    assert solved["max"] == sum(step["max"] for step in steps.values()) == 20
    assert (steps["two-tanks.q1"]["value"], steps["two-tanks.q1"]["unit"]) == (
        pytest.approx(139320),
        "kcal/h",
    )
    assert (steps["u-rod.T_mid"]["value"], steps["u-rod.T_mid"]["unit"]) == (
        pytest.approx(49.2477, abs=1e-4),
        "°C",
    )
    assert steps["u-rod.Lf"]["formula"] == "L/2"
    assert [steps["u-rod.symmetry"][key] for key in ("formula", "value", "unit")] == [None] * 3


def test_json_lists_every_step_and_gives_a_profile_no_value(heat_transfer):
    steps = solution_json(heat_transfer, 0)["steps"]
    assert list(steps) == list(heat_transfer.steps)
    assert steps["heated-cylinder.profile"]["value"] is None
    assert steps["heated-cylinder.A"]["value"] == 0


def test_an_unknown_variant_is_refused(concours):
    with pytest.raises(GraderError, match="no variant 3"):
        work_out(concours, 3, "en")


@pytest.mark.parametrize("name", EXAMS)
def test_the_numbers_put_in_give_the_printed_result(name, request):
    checked = 0
    for chain in chains_of(request.getfixturevalue(name)):
        for member, following in zip(chain.members, chain.members[1:], strict=False):
            if isinstance(member, Numbers):
                assert show_number(evaluate(member.tree, {})) == show_number(following.value), chain
                checked += 1
    assert checked >= 12


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", EXAMS)
def test_the_text_fits_80_columns_and_names_every_step(name, language, request):
    exam = request.getfixturevalue(name)
    text = solution_text(work_out(exam, 0, language))
    assert max(map(len, text.splitlines())) <= 80
    assert all(f"[{step.name}]" in text for step in exam.steps.values())
    assert not re.search(r"\{\w+\}", text)


def test_the_statements_units_are_kept_where_they_hold(concours):
    text = text_of(concours, "fr")
    assert "4500 × 0,36 × (174 − 88) = 139 320 kcal/h" in text
    assert "38 + 0,2045 × 55 = 49,25 °C" in text
    assert "π × 0,006 = 0,01885 m" in text  # D is stated in cm


def test_celsius_and_other_units_give_way_to_si_where_they_must(tmp_path):
    (tmp_path / "oven.yaml").write_text(
        """
statement: An oven.
givens: {T: 127 °C, S: 200 cm², sigma: 5.67e-8 W/(m²·K⁴)}
steps:
  - {id: q, ask: Power, formula: sigma S T^4, unit: kW, points: {value: 1}}
""",
        encoding="utf-8",
    )
    assert "5.67×10⁻⁸ × 0.02 × 400.15⁴ = 29.07 W = 0.02907 kW" in text_of(
        load_exam(str(tmp_path / "oven.yaml"))
    )


def test_working_stands_where_it_is_first_needed(concours):
    rod, tanks, exchanger = work_out(concours, 0, "en").sections
    assert [chain.members[0] for chain in rod.questions[2].working] == [
        Symbol("P"),
        Symbol("Ac"),
        Symbol("m"),
    ]
    for section, step in ((rod, "theta_ratio"), (tanks, "Tf"), (exchanger, "sketch")):
        assert [
            q.step.name for q in section.questions for part in q.working if isinstance(part, Physics)
        ] == [step]


def test_the_text_holds_what_a_marker_needs(concours, thermal_modelling):
    text = text_of(concours)
    for expected in (
        "with θ(0) = θ_b; θ′(Lf) = 0",
        "q_fin = −k·Ac·θ′(0) = M·tanh(m·Lf)",
        "Known mistake (0.25 points): Only one half of the rod",
        "[ ] They never cross (0.25)",
        "Figure in the source: 5.1 m².",
        "Reconstructed, not in the source: the split of the points.",
    ):
        assert expected in text
    assert "Tolerance: ± 2 K" in text_of(thermal_modelling)


def test_a_systems_long_solution_is_left_out(thermal_modelling):
    question = next(
        q for q in work_out(thermal_modelling, 0, "en").sections[2].questions if q.step.name == "T1"
    )
    assert question.working == [Chain((Symbol("T1"), Amount(pytest.approx(535.11, abs=0.01), "K")))]


@pytest.mark.parametrize(
    ("problem", "name", "base", "index"),
    [
        ("two-tanks", "cph", "c", "ph"),
        ("two-tanks", "Tw_out", "T", "w,out"),
        ("two-tanks", "LMTD1", "ΔT", "lm1"),
        ("parallel-exchanger", "Th_out", "T", "h,out"),
        ("parallel-exchanger", "Cmin", "C", "min"),
        ("parallel-exchanger", "NTU", "NTU", ""),
        ("u-rod", "Tinf", "T", "∞"),
    ],
)
def test_symbols_take_their_subscripts(concours, problem, name, base, index):
    glyph = Symbols(concours.paper().exercises[problem], "en").glyph(name)
    assert (glyph.base, glyph.index) == (base, index)


@pytest.mark.parametrize(
    ("sentence", "symbols"),
    [
        ("ε_2e et T_h,in, puis T_∞.", ["ε_2e", "T_h,in", "T_∞"]),
        ("A wall, with A the constant", ["A"]),
        ("Gradient dT/dr", ["T", "r"]),
        ("Y a-t-il 3 h de profile ? h = {h}, my_long_name", ["h"]),
    ],
)
def test_symbols_are_told_from_words(heat_transfer, sentence, symbols):
    exercise = heat_transfer.paper().exercises["heated-cylinder"]
    prose = Symbols(exercise, "en").prose(sentence)
    assert [span.written for span in prose if isinstance(span, Glyph)] == symbols
    assert plain(prose).split() == exercise.fill(sentence, "en").split()


def test_each_language_prints_its_own_labels_and_both_are_read(tmp_path):
    (tmp_path / "p.yaml").write_text(
        "givens: {UA: 10 W/K, C: {value: 5 W/K, label: {en: C_cold, fr: C_froid}}}\n"
        "steps: [{id: NTU, label: {fr: NUT}, formula: UA/C, points: {formula: 1, value: 1}}]\n",
        encoding="utf-8",
    )
    exam = load_exam(tmp_path / "p.yaml")
    for language, line in (("en", "NTU = UA/C_cold = 10/5 = 2"), ("fr", "NUT = UA/C_froid = 10/5 = 2")):
        assert line in text_of(exam, language)
        assert mark_copy(exam, Copy("1", {"p.NTU": line})).total == 2


def test_a_new_field_reads_as_a_teacher_would_write_it(tmp_path):
    (tmp_path / "p.yaml").write_text(
        "statement: The rate is {k}.\n"
        "givens: {E: 210 GPa, k: 10 1/min, h: 2 mm}\n"
        "symbols: {x: m}\n"
        "functions: {y: {of: x, unit: m, formula: h + x}}\n"
        "steps:\n"
        "  - {id: shape, ask: Deflection y(x), formula: y(x), points: {formula: 1}}\n"
        "  - {id: P, formula: E k h^3, unit: W, points: 1}\n",
        encoding="utf-8",
    )
    exam = load_exam(tmp_path / "p.yaml")
    text = text_of(exam)
    assert "The rate is 10 min⁻¹." in text
    assert text.count("y(x) = h + x") == 1
    assert "= 2.1×10¹¹ × 0.16667 × 0.002³ = 280 W" in text
    assert work_out(exam, 0, "en").sections[0].questions[0].to_find is None


@pytest.mark.parametrize("name", EXAMS)
@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_printed_symbol_reads_back_as_itself(request, name, language):
    for exercise in request.getfixturevalue(name).paper().exercises.values():
        symbols = Symbols(exercise, language)
        for variable in exercise.variables:
            glyph = symbols.glyph(variable)
            assert exercise.scope().resolve(f"{glyph.base}_{glyph.index}".rstrip("_")) == variable


def test_results_read_as_a_teacher_writes_them(tmp_path):
    (tmp_path / "p.yaml").write_text(
        """\
givens: {T0: 55 °C, phi: 12 W/m², t1: 60 jours, F: 2000 N, d: 30 cm}
symbols: {x: m}
steps:
  - {id: T, formula: T0, unit: K, points: 1}
  - {id: Q, formula: phi t1, unit: kWh/m², points: 1}
  - id: C
    formula: F d
    unit: kN·m
    points: 1
    plot: {over: x from 0 to d, curves: cos(pi x/(2 d))}
""",
        encoding="utf-8",
    )
    text = text_of(load_exam(tmp_path / "p.yaml"))
    for shown in ("328.15 K", "60 jours", "J/m² = 17.28 kWh/m²", "600 N·m = 0.6 kN·m", "… 0 (x = 0.3 m)"):
        assert shown in text


def test_a_step_with_no_symbol_may_have_a_label(concours):
    rod = concours.paper().exercises["u-rod"]
    assert [rod.labels_in(language)["symmetry"] for language in ("en", "fr")] == ["symmetry", "symétrie"]
