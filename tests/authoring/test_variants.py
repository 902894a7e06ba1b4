import itertools
import json
import random
import shutil
from collections import Counter
from pathlib import Path

import pytest
import yaml

from grader.authoring.bundle import bundle_text
from grader.authoring.cases import cases_in
from grader.authoring.drawing import draw_variants
from grader.common.errors import GraderError
from grader.exam.loading import load_exam, solve_source
from grader.exam.paper import Exercise
from grader.exam.sampling import satisfied
from grader.exam.shipped import shipped_problems
from grader.exam.source import read_source
from grader.marking.mark import mark_copy, mark_exercise
from grader.marking.model import Copy
from tests.key import model_answers


def cases_of(name):
    source = read_source(name)
    (cases,) = cases_in(source, solve_source(source)).values()
    return cases


def drawn(name, count, seed=1):
    cases = cases_of(name)
    return [Exercise(cases[each.case].exercise.problem, each) for each in draw_variants(cases, count, seed)]


def share_earned(own, other):
    """Of the value points, by a copy that holds the other variant's values."""
    steps = [step for step in own.problem.steps if step.value_points]
    marks = mark_exercise(
        own, Copy("x", {step.id: other.show_value(step.name, "en") for step in steps}), None
    )
    return sum(marks[step.id].points for step in steps) / sum(step.value_points for step in steps)


@pytest.mark.parametrize("name", sorted(shipped_problems().keys() - {"theory"}))
def test_two_hundred_variants_of_each_numerical_problem(name):
    variants = drawn(name, 200)
    assert variants[0].is_original
    assert len({(each.problem.case, *each.givens.values()) for each in variants}) == 201
    for each in variants[1:]:
        assert all(satisfied(condition.relations, each.values) for condition in each.problem.conditions)
        for given, value in each.givens.items() - variants[0].givens.items():
            number = each.variables[given].from_si(value)
            assert float(f"{number:.4g}") == pytest.approx(number, rel=1e-9), f"{given} is not round"
    dice = random.Random(0)
    for own, other in [variants[:2], *(dice.sample(variants, 2) for _ in range(15))]:
        assert share_earned(own, other) <= 0.7
    for each in dice.sample(variants, 5):
        assert share_earned(each, each) == 1
        for step in (step for step in each.problem.steps if step.value_points):
            for mistake in (m for m in step.mistakes if each.values.of(m.formula) is not None):
                answer = each.show_value(step.name, "en", each.values.of(mistake.formula))
                assert (
                    mark_exercise(each, Copy("x", {step.id: answer}), None)[step.id].points == mistake.points
                )


def test_cases_are_dealt_evenly_and_the_statement_follows():
    variants = drawn("parallel-exchanger", 39)
    assert len({each.problem.case for each in variants[:4]}) == 4
    assert set(Counter(each.problem.case for each in variants).values()) == {10}
    assert {each.value("Ch") < each.value("Cc") for each in variants if not each.problem.case} == {
        True,
        False,
    }
    assert any(each.value("Cr") == 1 for each in variants[:4])
    for each in variants:
        assert ("counter-flow" in each.fill(each.problem.statement, "en")) == bool(each.problem.case)


def test_linked_values_are_drawn_together():
    metals = {(each.words["material"].en, each.value("k")) for each in drawn("u-rod", 20)}
    assert metals == {("copper", 396), ("aluminium", 237), ("duralumin", 164), ("brass", 110)}


def test_one_command_gives_papers_whose_keys_fit_only_their_own_variant(run, concours):
    code, out, _ = run("variants", "concours-2021", "--count", 3, "--seed", 7, "--out", "papers")
    assert code == 0
    assert len([line for line in out.splitlines() if line.endswith(".pdf") and Path(line).is_file()]) == 12
    Path("elsewhere").mkdir()
    exam = load_exam(shutil.copy("papers/exam.yaml", "elsewhere"))
    assert exam.solved.problems == concours.solved.problems
    assert all(each.is_original for each in exam.paper(0).exercises.values())
    for own, other in itertools.product(range(4), repeat=2):
        mark = mark_copy(exam, Copy("x", model_answers(exam.paper(other)), own))
        if own == other:
            assert (mark.total, mark.pending) == (17.5, 2.5)  # prose and sketches wait for a marker
        else:
            assert mark.total <= 11  # its formulas are still right


def test_the_file_holds_what_was_drawn(wall, run):
    path = wall(("title: A wall", "title: {en: 'null', fr: \"Un mur : « 1,5 » # é\"}\nfigure: wall.png"))
    Path("wall.png").write_bytes(picture := bytes(range(256)) * 9)
    assert run("variants", path, "--count", 8, "--seed", 1, "--out", "out", "--no-print")[0] == 0
    expected, original = drawn(path, 8), load_exam(path)
    Path("wall.png").unlink()
    exam = load_exam("out/exam.yaml")
    assert exam.solved.problems == original.solved.problems
    assert exam.solved.problems["wall"][""].figure.content == picture
    for number, each in enumerate(expected):
        assert exam.paper(number).exercises["wall"].givens == pytest.approx(each.givens, rel=1e-12)
    assert run("check", "out/exam.yaml")[0] == 0


def test_a_seed_gives_the_same_variants_in_every_version(wall):
    source = read_source(wall())
    variants = yaml.safe_load(bundle_text(source, solve_source(source), 2, seed=5))["variants"]
    assert [" ".join(each["wall"]["givens"].values()) for each in variants.values()] == [
        "20 cm 0.8 W/(m·K) 12 m² 20 °C 5 °C",
        "16 cm 0.8 W/(m·K) 26 m² 21 °C -10 °C",
        "10 cm 0.8 W/(m·K) 18 m² 23 °C 2 °C",
    ]


def test_the_same_bytes_from_another_process(grader, tmp_path, monkeypatch):
    source = read_source("parallel-exchanger")
    text = bundle_text(source, solve_source(source), 5, seed=3)
    monkeypatch.setenv("PYTHONHASHSEED", "12")
    assert (
        grader(
            "variants", "parallel-exchanger", "--count", 5, "--seed", 3, "--out", "out", "--no-print"
        ).returncode
        == 0
    )
    assert (tmp_path / "out" / "exam.yaml").read_bytes() == text.encode()


def test_a_larger_count_keeps_the_first_variants_and_another_seed_does_not(wall):
    def givens(count, seed):
        return [each.givens for each in drawn(wall(), count, seed)]

    assert givens(20, 1)[:4] == givens(3, 1) != givens(3, 2)


def test_frozen_variants_are_not_replaced_by_accident(wall, run):
    command = ("variants", wall(), "--out", "out", "--no-print")
    assert run(*command, "--seed", 1)[0] == run(*command, "--seed", 1)[0] == 0
    before = Path("out/exam.yaml").read_bytes()
    code, _, err = run(*command, "--seed", 2)
    assert (code, Path("out/exam.yaml").read_bytes()) == (2, before)
    assert "--force" in err
    assert run(*command, "--seed", 2, "--force")[0] == 0
    assert Path("out/exam.yaml").read_bytes() != before


def test_the_authors_own_exam_is_never_replaced(wall, run):
    wall()
    Path("exam.yaml").write_text("problems: [wall]\n", encoding="utf-8")
    assert run("variants", "exam.yaml", "--out", ".", "--force", "--no-print")[0] == 2
    assert Path("exam.yaml").read_text(encoding="utf-8") == "problems: [wall]\n"


def test_impossible_conditions_name_the_one_that_fails_most(wall):
    with pytest.raises(GraderError, match='fails most is the condition "q > 1e6"') as raised:
        drawn(wall(("  - T1 > T2\n", "  - q > 600\n  - q > 1e6\n")), 3)
    assert raised.value.line == 11


def only_varying(given):
    spans = {"e": "10 to 40 by 1", "A": "5 to 30 by 1", "T1": "18 to 25 by 1", "T2": "-10 to 10 by 1"}
    return [(f", vary: {span}", "") for name, span in spans.items() if name != given]


def test_ranges_that_leave_no_room(wall):
    narrow = wall(*only_varying("e"), ("10 to 40 by 1", "10 to 40 by 10"))
    assert sorted(round(each.value("e"), 2) for each in drawn(narrow, 3)) == [0.1, 0.2, 0.3, 0.4]
    with pytest.raises(GraderError, match="room for only 3 variant"):
        drawn(narrow, 4)
    with pytest.raises(GraderError, match="no marked value that moves"):
        drawn(wall(*only_varying("e"), ("10 to 40 by 1", "20 to 20.1 by 0.01")), 1)


def test_draws_keep_clear_of_mistakes_sign_changes_and_zero_over_zero(wall):
    mean = "  - {id: gap, formula: (T1 - T2 - d)/ln((T1 - T2)/d), unit: K, difference: true, points: 1}\n"
    path = wall(
        ("conditions:\n  - T1 > T2\n", "  d: {value: 7.1 K, difference: true}\n"),
        ("-10 to 10 by 1", "4.9 to 29.9 by 1"),
        q="mistakes: [{formula: 40 (T1 - T2), say: A set conductance}]",
        more=mean,
    )
    for each in drawn(path, 16):
        assert each.value("q") > 0
        assert abs(each.value("R") * 40 - 1) > 0.019
        assert each.value("T1") - each.value("T2") != pytest.approx(7.1)


def test_what_cannot_vary_is_said(wall, run):
    wall()
    Path("mixed.yaml").write_text("problems: [theory, wall]\n", encoding="utf-8")
    code, _, err = run("variants", "mixed.yaml", "--out", "mixed", "--no-print")
    assert (code, "theory has nothing to vary" in err) == (0, True)
    assert json.loads(run("solve", "mixed/exam.yaml", "--variant", 3, "--format", "json")[1])["max"] == 9
    assert run("variants", "theory", "--out", "none")[0] == 2
    assert run("variants", "mixed.yaml", "--count", 1001, "--out", "none")[0] == 2
    assert not Path("none").exists()


def test_an_error_in_the_exam_is_told_before_papers_are_handed_out(wall, run):
    code, _, err = run("variants", wall(("{e}", "20 cm")), "--out", "out", "--no-print")
    assert (code, "given-unstated" in err) == (1, True)


def test_a_case_may_ask_for_a_formula_in_place_of_a_value(wall):
    path = wall(more="cases:\n  literal:\n    steps: [{id: R, points: {formula: 2}}]\n")
    assert [each.problem.case for each in drawn(path, 3)] == ["", "literal", "", "literal"]
