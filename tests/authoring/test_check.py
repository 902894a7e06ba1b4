import json
import os
from pathlib import Path

import pytest
from msgspec.structs import replace

from grader.authoring.audit import audit_files
from grader.authoring.cases import cases_in
from grader.authoring.findings import Case
from grader.authoring.solutions import audit_solutions
from grader.authoring.watching import audits_on_save
from grader.common.errors import GraderError
from grader.exam.loading import solve_source
from grader.exam.paper import Exercise
from grader.exam.solved import Draw
from grader.exam.source import read_source
from grader.notation.formulas import parse_formula


@pytest.mark.parametrize(
    ("exam", "expected"),
    [
        ("concours-2021", {"two-tanks.A_total": "printed-carried"}),
        ("heat-transfer-exam", {"theory.fin_purpose": "erratum"}),
        (
            "thermal-modelling",
            {
                "fuse.radiation_time": "printed-wrong",
                "solar-plate.F_sun": "printed-wrong",
                "solar-plate.alpha_s": "printed-carried",
                **{f"gebhart-cavity.B{pair}": "printed-carried" for pair in (12, 13, 23, 32)},
            },
        ),
    ],
)
def test_shipped_exams_have_only_their_errata(run, exam, expected):
    code, out, _ = run("check", exam, "--format", "json")
    findings = json.loads(out)["findings"]
    assert code == 1
    assert {each["step"]: each["code"] for each in findings} == expected
    for each in findings:
        assert each["severity"] == "warning"
        line = Path(each["file"]).read_text(encoding="utf-8").splitlines()[each["line"] - 1]
        assert line.split()[0] in ("printed:", "erratum:")


def test_exit_codes(run, wall):
    assert run("check", wall()) == (0, "", "No findings.\n")
    assert json.loads(run("check", wall(), "--format", "json")[1]) == {"findings": []}
    code, out, _ = run("check", wall(("(T1 - T2)/R", "(T1 - T2)/Rr")))
    assert code == 1
    assert out.startswith('wall.yaml:17: error: wall.q: step q uses "Rr"')
    assert run("check", "absent.yaml")[:2] == (2, "")


@pytest.mark.parametrize(
    ("change", "step"),
    [
        (("title:", "points: 5\ntitle:"), "wall"),
        (("e/(k A)", "(T1 - T2)/q"), "wall.R"),
        (("0.8 W/(m·K)", "0.8 wats"), "wall.k"),
        (("title: A wall", "title: A: wall"), ""),
    ],
)
def test_a_fault_that_stops_loading_is_a_finding(found, change, step):
    assert [each[:3] for each in found(change)] == [("error", "load", step)]


@pytest.mark.parametrize("printed", ["720", "725", "0.72 kW", "7e2"])
def test_printed_figures_that_agree_are_quiet(found, printed):
    assert found(R="printed: 0.02", q=f"printed: {printed}") == []


def test_printed_figures_that_do_not(found):
    erratum = "\nerratum: {say: Known}"
    assert found(q="printed: 700.0") == [("error", "printed-wrong", "wall.q", "printed: 700.0")]
    assert found(q="printed: 790" + erratum)[0][:2] == ("warning", "printed-wrong")
    assert found(q="printed: 720" + erratum)[0][:2] == ("warning", "erratum-needless")
    assert [each[:3] for each in found(R="printed: 0.025", q="printed: 600")] == [
        ("error", "printed-wrong", "wall.R"),
        ("warning", "printed-carried", "wall.q"),
    ]
    # The rounding is fair, so the fault starts where it is carried on.
    assert found(R="printed: 0.02", q="printed: 750") == [
        ("error", "printed-carried", "wall.q", "printed: 750")
    ]


def test_a_printed_figure_of_an_unmarked_quantity(found):
    assert found(more="unmarked:\n  G: {formula: k A/e, unit: W/K, printed: 55}\n")[0][:3] == (
        "error",
        "printed-wrong",
        "wall.G",
    )


@pytest.mark.parametrize(
    ("changes", "additions", "step", "line"),
    [
        ([("unit: W\n", "unit: W/m²\n")], {}, "wall.q", "formula: (T1 - T2)/R"),
        ([("(T1 - T2)/R", "(T1 - T2)/R + e")], {}, "wall.q", "formula: (T1 - T2)/R + e"),
        ([("e/(k A)", "exp(e) e/(k A)")], {}, "wall.R", "formula: exp(e) e/(k A)"),
        ([("T1 > T2", "T1 > e")], {}, "wall", "- T1 > e"),
        ([], {"q": "accept: (T1 - T2) R"}, "wall.q", "accept: (T1 - T2) R"),
        (
            [],
            {"more": "  - {id: law, equation: q = R T1, points: 1}\n"},
            "wall.law",
            "- {id: law, equation: q = R T1, points: 1}",
        ),
    ],
)
def test_dimensions(found, changes, additions, step, line):
    assert [each for each in found(*changes, **additions) if each[1] == "dimension"] == [
        ("error", "dimension", step, line)
    ]


def test_what_only_looks_dimensionally_wrong(found):
    assert found(R="mistakes: [{formula: k/e, say: Upside down}]") == []
    assert found(more="  - {id: s, formula: ln(T1) - ln(T2), points: 1}\n") == []


def test_temperature_differences(found):
    step = "  - {id: drop, formula: T1 - T2, unit: °C, points: 1%s}\n"
    assert [each[:3] for each in found(more=step % "")] == [("error", "temperature-difference", "wall.drop")]
    assert found(more=step % ", difference: true") == []
    assert found(more="  - {id: Tm, formula: (T1 + T2)/2, unit: °C, points: 1}\n") == []
    given = found(("conditions:", "  ΔT: 15 °C\nconditions:"), ("(T1 - T2)/R", "ΔT/R"))
    assert [each[:3] for each in given] == [("error", "temperature-difference", "wall.ΔT")]


@pytest.mark.parametrize(
    ("changes", "additions", "expected"),
    [
        ([("T1 > T2", "T1 < T2")], {}, "error condition wall"),
        ([("T1 > T2", "e < 50")], {}, "warning bare-bound wall"),
        ([], {"q": "plausible: 0 to 500"}, "error implausible wall.q"),
        ([], {"q": "tolerance: 60 %"}, "warning tolerance-wide wall.q"),
        ([], {"q": "accept: 2 (T1 - T2)/R"}, "warning accept-differs wall.q"),
        ([], {"q": "mistakes: [{formula: 48 (T1 - T2), say: Near}]"}, "warning mistake-passes wall.q"),
        ([], {"q": "mistakes: [{formula: k A (T1 - T2)/e, say: Same}]"}, "error mistake-right wall.q"),
        ([], {"q": "tests: [{answer: 720 W, points: 2, reason: correct}]"}, "error test wall.q"),
        ([], {"q": "tests: [{answer: 720 W, points: 1, reason: correct}]"}, "error test wall.q"),
        (
            [],
            {"q": "tests: [{answer: 720 W, points: 1, reason: formula.mising}]"},
            "error test-reason wall.q",
        ),
        ([("conditions:", "  h: 10 W/(m²·K)\nconditions:")], {}, "warning given-unused wall.h"),
        ([("{e}", "20 cm")], {}, "error given-unstated wall.e"),
        ([(" {e}", "")], {}, "warning given-unstated wall.e"),
        ([("20 cm", "0.2 m")], {}, "warning range-far wall.e"),
        ([], {"more": "tables:\n  size: [{label: thin, givens: {e: 12}}]\n"}, "error given-set-twice wall.e"),
        (
            [],
            {"more": "  - {id: law, equation: q R = T2 - T1, points: 1}\n"},
            "warning equation-untrue wall.law",
        ),
        (
            [],
            {
                "more": "  - {id: law, equation: q R = T1 - T2, points: 1, mistakes: [{equation: q = (T1 - T2)/R, say: Same}]}\n"
            },
            "error mistake-right wall.law",
        ),
        (
            [],
            {"more": "  - {id: way, points: 1, choice: {inwards: {when: q < 0}, none: {when: q = 0}}}\n"},
            "error no-choice wall.way",
        ),
        (
            [],
            {"more": "  - {id: way, points: 1, choice: {A: {say: out, right: true}, B: {say: out}}}\n"},
            "error key wall.way",
        ),
        (
            [],
            {
                "more": "  - {id: why, points: 1, model: It is thick, prose: [{say: Thin, points: 1, words: thin}]}\n"
            },
            "warning key-prose wall.why",
        ),
        (
            [("conditions:", "  a: 0.1 m\n  b: 0.3 m\nconditions:")],
            {"more": "  - {id: rest, formula: e + a - b, unit: m, points: 1}\n"},
            "error unsteady wall.rest",
        ),
    ],
)
def test_each_fault_gives_its_finding_and_no_other(found, changes, additions, expected):
    assert [" ".join(each[:3]) for each in found(*changes, **additions)] == [expected]


def test_a_tied_ranking(found):
    more = "  - {id: q2, formula: 1.005 q, unit: W, points: 1}\n  - {id: rank, order: [q, q2], points: 1}\n"
    assert [each[:3] for each in found(more=more)] == [("error", "tie", "wall.rank")]


def test_a_given_missing_from_one_language(found, wall):
    change = ("statement: A wall", "statement:\n  fr: Un mur de {A}, entre {T1} et {T2}.\n  en: A wall")
    (finding,) = audit_files(wall(change)).findings
    assert (finding.step, finding.code) == ("wall.e", "given-unstated")
    assert "French" in finding.message


def test_every_case_is_audited_and_a_shared_fault_is_told_once(wall):
    cases = "cases:\n  summer:\n    givens: {T2: 35 °C}\n  twin: {}\n"
    findings = audit_files(wall(("unit: K/W", "unit: W/K"), more=cases)).findings
    assert [(each.code, each.step) for each in findings if each.step != "wall.q"] == [
        ("condition", "wall"),
        ("dimension", "wall.R"),
    ]
    assert findings[0].message.startswith("in the case summer")


def test_every_variant_is_audited(wall):
    wall()
    Path("exam.yaml").write_text(
        "problems: [wall]\nvariants:\n  1:\n    wall: {givens: {e: 30}}\n  2:\n    wall: {givens: {T2: 30}}\n",
        encoding="utf-8",
    )
    (finding,) = audit_files("exam.yaml").findings
    assert (finding.code, finding.file, finding.line) == ("condition", "exam.yaml", 6)
    assert "in variant 2" in finding.message
    assert "T2 = 30 °C" in finding.message


def test_an_exams_policy_does_not_fail_the_tests_of_a_problem_that_it_borrows(wall):
    tests = "tests:\n  - {answer: 720 W, points: 1, reason: formula.missing}\n  - {answer: 9 W, points: 2, reason: correct}"
    wall(q=tests)
    Path("exam.yaml").write_text(
        "problems: [wall]\npolicy: {value_implies_formula: true}\n", encoding="utf-8"
    )
    assert [each.message[:5] for each in audit_files("exam.yaml").findings] == ['"9 W"']


@pytest.mark.parametrize(
    ("problem", "name", "formula", "faulty"),
    [
        ("u-rod", "theta", "theta_b exp(-m x)", "conditions: [theta(0)"),
        ("u-rod", "theta", "theta_b (1 + x (x - 2 Lf)/Lf^2)", "equations: [d2theta"),
        ("u-rod", "q_fin", "M tanh(m L)", "formula: -k Ac"),
        ("heated-cylinder", "T", "T2 + q (R^2 - r^2)/(4 lambda) + T2 ln(r/R)", "bounded_at"),
        ("heated-cylinder", "general_solution", "-q r^2/(4 lambda) + A r + b", "general: T"),
        ("two-tanks", "Tf", "(Tw_in + Tw_out)/2", "- say:"),
    ],
)
def test_a_wrong_result_of_the_solver_is_caught(problem, name, formula, faulty):
    source = read_source(problem)
    case = cases_in(source, solve_source(source))[problem][""]
    variables = dict(case.exercise.variables)
    variables[name] = replace(variables[name], formula=parse_formula(formula, case.exercise.scope()))
    tampered = Case(
        Exercise(replace(case.exercise.problem, variables=variables), Draw()), case.document, "en"
    )
    lines = case.document.file.read_text(encoding="utf-8").splitlines()
    caught = [lines[each.line - 1].strip() for each in audit_solutions(tampered) if each.code == "solution"]
    assert any(line.startswith(faulty) for line in caught), caught


def test_watching_follows_saves_and_outlives_a_missing_file(wall):
    path = wall()
    os.utime(path, (1, 1))
    saves = iter([lambda: None, lambda: wall(("/R", "/Rr")), path.unlink, wall])

    def save():
        next(saves)()
        if path.exists() and "Rr" in path.read_text(encoding="utf-8"):
            os.utime(path, (2, 2))

    audits = audits_on_save(lambda: audit_files(path), wait=save)
    assert next(audits).findings == []
    assert [each.code for each in next(audits).findings] == ["load"]
    assert isinstance(next(audits), GraderError)
    assert next(audits).findings == []


@pytest.mark.parametrize(
    "step",
    [
        '{id: u, formula: "(exp(-x/e) - exp(-x/f))/(e - f)", points: {formula: 1}}',
        "{id: u, points: 1, sketch: [{say: A, points: 1}], plot: {over: x from 0 to e, curves: x/(e - f)}}",
    ],
)
def test_a_profile_that_the_givens_leave_without_a_value(found, step):
    changes = ("  k: ", "  f: 20 cm\n  k: "), ("steps:\n", f"symbols: {{x: m}}\nsteps:\n  - {step}\n")
    assert ("error", "no-value", "wall.u") in [finding[:3] for finding in found(*changes)]


def test_formula_points_for_a_numeric_root(found):
    physics = "physics: [{equations: u exp(u) = T1/T2, find: u, guess: 1}]\n"
    findings = found(more=f"  - {{id: u, points: {{formula: 1, value: 1}}}}\n{physics}")
    assert [finding[:3] for finding in findings] == [("warning", "key-numeric", "wall.u")]


@pytest.mark.parametrize(
    ("factor", "codes"), [("max(T1/T2, 1,5)", ["load"]), ("max(T1/T2; 1,5)", []), ("max(0,2 - T1/T2)", [])]
)
def test_a_comma_that_may_part_two_arguments(found, factor, codes):
    assert [finding[1] for finding in found(("e/(k A)", f"{factor} e/(k A)"))] == codes
