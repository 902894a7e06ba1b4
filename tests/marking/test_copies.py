"""Whole copies: policy, decisions, totals and variants."""

import string
from fractions import Fraction

import pytest

from grader import Copy, Decision, load_exam, mark_copy
from grader.copies.synthetic import synthetic_class
from grader.marking import mark
from grader.marking.groups import answer_key
from grader.marking.model import Line
from grader.marking.reasons import MESSAGES
from grader.marking.wording import how_read
from tests.key import model_answers

EXAMS = ["concours", "heat_transfer", "thermal_modelling"]
WALL = """\
problems:
  - id: wall
    givens: {e: 20 cm, k: 0.8 W/(m·K), T1: 20 °C, T2: 5 °C}
    steps:
      - {id: R, formula: e/k, unit: m²·K/W, points: 1, printed: 0.3, erratum: {say: Misprint, accept: %s}}
      - {id: q, formula: (T1 - T2)/R, unit: W/m², points: {formula: 1, value: 1}}
      - {id: ΔT, formula: q R, unit: K, difference: true, points: 1}
variants:
  1: {wall: {givens: {e: 30 cm, T1: 32}}}
policy: {%s}
"""


def wall(tmp_path, policy="", accept="false"):
    (tmp_path / "exam.yaml").write_text(WALL % (accept, policy), encoding="utf-8")
    return load_exam(tmp_path / "exam.yaml")


def on_wall(exam, variant=0, **answers):
    return mark_copy(exam, Copy("c", {f"wall.{step}": text for step, text in answers.items()}, variant))


@pytest.mark.parametrize("fixture", EXAMS)
def test_the_key_earns_all_that_a_machine_can_settle(request, fixture):
    exam = request.getfixturevalue(fixture)
    marks = mark_copy(exam, Copy("key", model_answers(exam.paper())))
    for step_id, step in exam.steps.items():
        got = marks.steps[step_id]
        assert got.verdict == ("review" if step.kind in ("prose", "sketch") else "correct"), step_id
        assert got.suggested == (step.points if step.kind == "prose" else None), step_id
    assert marks.total + marks.pending == 20


def test_the_counter_flow_relation_costs_that_step_alone(concours):
    answers = model_answers(concours.paper()) | {
        "parallel-exchanger.eps": "(1 - exp(-NUT(1 - Cr)))/(1 - Cr exp(-NUT(1 - Cr))) = 0,775",
        "parallel-exchanger.q": "ε q_max = 387,5 W",
        "parallel-exchanger.Th_out": "Th_in - q/Ch = 361,25 K",
        "parallel-exchanger.Tc_out": "Tc_in + q/Cc = 377,5 K",
    }
    marks = mark_copy(concours, Copy("c", answers))
    assert (marks.total, marks.pending) == (16.75, 2.5)
    assert marks.steps["parallel-exchanger.eps"].message() == "Mistake: The counter-flow relation."
    assert marks.steps["parallel-exchanger.Tc_out"].carried_from == ("parallel-exchanger.eps",)


@pytest.mark.parametrize(
    ("policy", "answers", "total"),
    [
        ("", dict(R="0.256 m2.K/W"), 0),
        ("tolerance: 3 %", dict(R="0.256 m2.K/W"), 1),
        ("figures: 1", dict(R="0.2 m2.K/W"), 1),
        ("missing_unit_cost: 25 %", dict(R="0.25"), 0.75),
        ("wrong_unit_cost: 0.5", dict(R="0.25 W"), 0.5),
        ("wrong_unit_cost: 0.5", dict(R="0.4 W"), 0),
        ("carried_credit: 50 %", dict(R="0.5 m2.K/W", q="(T1 - T2)/R = 30 W/m2"), 1.5),
        ("carried_credit: 0", dict(R="0.2524 m2.K/W", q="(T1 - T2)/R = 59 W/m2"), 3),
        ("value_implies_formula: true", dict(q="60 W/m2"), 2),
        ("value_implies_formula: true", dict(q="T1/R = 60 W/m2"), 1),
        ("missing_unit_cost: 1/3", dict(R="0.25"), Fraction(2, 3)),
        ("missing_unit_cost: 1/3, round_total: 0.25", dict(R="0.25"), 0.75),
        ("missing_unit_cost: 1/3, round_total: {to: 0.5, direction: up}", dict(R="0.25"), 1),
        ("missing_unit_cost: 1/3, round_total: {to: 0.25, direction: down}", dict(R="0.25"), 0.5),
        ("missing_unit_cost: 1/3, round_total: 0.25", dict(R="0.25", q="1 ou 2"), Fraction(2, 3)),
    ],
)
def test_policy(tmp_path, policy, answers, total):
    assert on_wall(wall(tmp_path, policy), **answers).total == total


def test_an_accepted_erratum_holds_for_the_original_only(tmp_path):
    assert on_wall(wall(tmp_path), R="0.3").total == 0
    exam = wall(tmp_path, accept="true")
    assert on_wall(exam, R="0.3").steps["wall.R"].reason == "value.printed"
    assert on_wall(exam, R="0.3", q="50").total == 2
    assert on_wall(exam, 1, R="0.3").total == 0


def test_a_copy_filed_under_the_wrong_variant_is_noticed(tmp_path):
    exam = wall(tmp_path)
    answers = dict(R="0.375", q="72", ΔT="27")
    assert on_wall(exam, 1, **answers).notes == ()
    (note,) = on_wall(exam, 0, **answers).notes
    assert note.say("en") == "The values fit variant 1 better: 3 of 3 are right there, against 0 here."
    assert on_wall(exam, 0, R="9", q="9", ΔT="9").notes == ()


def test_later_steps_show_what_the_copys_own_numbers_give(concours):
    marks = mark_copy(concours, Copy("c", {"parallel-exchanger.eps": "0.8"}, on_paper=True)).steps
    assert marks["parallel-exchanger.Th_out"].expected == pytest.approx(360)
    assert marks["parallel-exchanger.q_max"].expected is None
    assert marks["parallel-exchanger.q_max"].reason == "unmarked"


def test_a_decision_wins(concours):
    copy = Copy("c", {"u-rod.Lf": "0,3 m", "u-rod.m": "3"})
    decisions = {"u-rod.Lf": Decision(Fraction(0)), "u-rod.m": Decision(Fraction(3, 4))}
    marks = mark_copy(concours, copy, decisions)
    assert [marks.steps[step].verdict for step in decisions] == ["wrong", "partial"]
    assert marks.total == 0.75


def test_a_decision_above_the_maximum_is_not_counted_in_silence(concours):
    marks = mark_copy(concours, Copy("c"), {"u-rod.Lf": Decision(Fraction(2))})
    assert (marks.total, marks.steps["u-rod.Lf"].reason) == (0, "marker.out-of-range")


def test_a_zero_given_without_the_value_leaves_later_values_open(concours):
    copy = Copy("c", {"parallel-exchanger.q": "400 W"}, on_paper=True)
    marks = mark_copy(concours, copy, {"parallel-exchanger.eps": Decision(Fraction(0))})
    assert marks.steps["parallel-exchanger.q"].reason == "carried.unknown"


def test_loose_lines_keep_only_their_own_problem_open(concours):
    marks = mark_copy(concours, Copy("c", loose=(Line(3, "z = 4", "u-rod"),))).steps
    assert (marks["u-rod.m"].verdict, marks["two-tanks.q1"].verdict) == ("review", "blank")


def test_an_internal_error_costs_one_review(concours, monkeypatch):
    monkeypatch.setattr(mark, "mark_equations", lambda *_: 1 / 0)
    marks = mark_copy(concours, Copy("c", model_answers(concours.paper())))
    assert marks.steps["two-tanks.water_balances"].reason == "internal-error"
    assert (marks.total, marks.pending) == (17, 3)


def test_equivalent_answers_share_a_key(concours):
    exercise = concours.paper().exercises["u-rod"]
    groups = [
        ["2 q_fin = 9,12 W", "q_fin·2 = 9120 mW", "2 M th(m Lf) = 9.1 W"],
        ["9,12 W", "q = 9.121 W"],
        ["9,12"],
        ["q_fin = 4,56 W", "4.56 W"],
        ["3 q_fin = 13,7 W", "q_fin + 2 q_fin = 13.68 W"],
    ]
    keys = [{answer_key(exercise, exercise.steps["q_rod"], text) for text in group} for group in groups]
    assert [len(each) for each in keys] == [1] * len(groups)
    assert len(set().union(*keys)) == len(groups)


def test_how_an_answer_was_read(concours):
    exercise = concours.paper().exercises["u-rod"]
    step = exercise.steps["m"]
    assert how_read(exercise, step, "m=sqrt(hP/kA)=7.57m-1", "fr") == "m = √(h·P/(k·Ac)) = 7,57 m⁻¹"
    assert "Cannot be read" in how_read(exercise, step, "sqrt(h P/(k", "en")


def test_both_languages_of_a_message_have_the_same_blanks():
    def blanks(message):
        return {name for _, name, _, _ in string.Formatter().parse(message) if name}

    for code, text in MESSAGES.items():
        assert text.en and text.fr and blanks(text.en) == blanks(text.fr), code


@pytest.mark.parametrize("fixture", EXAMS)
def test_a_synthetic_class_shows_every_verdict(request, fixture):
    exam = request.getfixturevalue(fixture)
    copies = synthetic_class(exam)
    marks = [step for copy in copies for step in mark_copy(exam, copy).steps.values()]
    assert {step.verdict for step in marks} == {"correct", "carried", "partial", "wrong", "blank", "review"}
    assert not {step.reason for step in marks} & {"internal-error", "answer.unreadable"}
    assert copies == synthetic_class(exam)


def test_the_manual_lists_every_reason(request):
    manual = (request.config.rootpath / "docs" / "marking.md").read_text(encoding="utf-8")
    assert [code for code in MESSAGES if f"`{code}`" not in manual] == []
