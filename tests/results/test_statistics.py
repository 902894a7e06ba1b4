from fractions import Fraction

import pytest

from grader.copies.synthetic import synthetic_class
from grader.marking.mark import mark_copy
from grader.marking.model import Copy, Decision
from grader.reports.statistics import agreement_lines, statistics_lines
from grader.results.differences import step_differences
from grader.results.statistics import class_statistics, marker_agreement
from grader.results.wrong_answers import acceptance

M = "u-rod.m"


def statistics_of(exam, answers):
    copies = [Copy(f"C{n:02d}", each) for n, each in enumerate(answers)]
    marks = {copy.id: mark_copy(exam, copy) for copy in copies}
    found = class_statistics(exam, copies, marks.values())
    return found, {step.step: step for step in found.steps}, marks


def test_figures_leave_unfinished_copies_out(run, book):
    book("a.gradebook", {"A": 4, "B": 10, "C": 19, "D": 20, "E": None})
    totals = run("stats a.gradebook --format json").json["totals"]
    assert [totals[key] for key in ("finished", "unfinished", "mean", "median", "lowest")] == [
        4,
        1,
        13.25,
        14.5,
        4,
    ]
    assert [each["count"] for each in totals["histogram"]] == [0, 0, 1, 0, 0, 1, 0, 0, 0, 2]
    assert not any(each["projected"] for each in totals["histogram"])


def test_success_and_discrimination(concours):
    strong = {M: "sqrt(4h/(k D)) = 7,57 1/m", "two-tanks.Tf": "40 °C", "two-tanks.q1": "139320 kcal/h"}
    weak = {"u-rod.Lf": "0,3 m", "u-rod.symmetry": "par symétrie"}
    _, steps, _ = statistics_of(concours, [strong] * 3 + [weak] * 3 + [{M: "7 ou 8"}])
    assert (steps[M].success, steps[M].pending, steps[M].blank) == (0.5, 1, 3)
    assert steps[M].discrimination > 0.99 and steps["u-rod.Lf"].discrimination < 0
    # Only its blanks are settled, which says nothing of the class.
    assert steps["u-rod.symmetry"].success is None and steps["parallel-exchanger.sketch"].success is None


def test_a_shared_wrong_value_casts_doubt_on_the_key_and_can_be_accepted(concours):
    shared = ["8,4 1/m", "8,4 1/m", "m = sqrt(4h/(k D)) = 8.42 1/m", "0,0839 1/cm"]
    found, steps, marks = statistics_of(concours, [{M: t} for t in [*shared, "11 1/m", *["7,57 1/m"] * 5]])
    (suspect,) = found.suspects
    assert steps[M].wrong == [suspect] and suspect.copies == ("C00", "C01", "C02", "C03")
    accepted = acceptance(concours, suspect, marks)
    assert [each.points for each in accepted.values()] == [0.5, 0.5, 1, 0.5]


@pytest.mark.parametrize(
    "answers",
    [
        [{M: "8,4 1/m"}] * 3 + [{M: "7,57 1/m"}] * 12,
        [{"u-rod.q_rod": "4,56 W"}] * 4
        + [{"u-rod.q_rod": "9,12 W"}] * 6,  # a mistake that the rubric foresees
    ],
)
def test_a_rare_or_foreseen_slip_casts_no_doubt(concours, answers):
    found, _, _ = statistics_of(concours, answers)
    assert found.wrong and not found.suspects


def test_a_carried_value_is_not_a_wrong_answer(concours):
    _, steps, _ = statistics_of(concours, [{"u-rod.q_fin": "6 W", "u-rod.q_rod": "12 W"}] * 4)
    assert steps["u-rod.q_fin"].wrong and not steps["u-rod.q_rod"].wrong


def test_agreement(run, book):
    (
        book("a.gradebook", {"A": 10, "B": 12, "C": 5, "D": None}),
        book("b.gradebook", {"A": 10, "B": 9, "C": 6, "D": 2}),
    )
    found = run("stats a.gradebook --against b.gradebook --format json").json["agreement"]
    assert [found[key] for key in ("copies", "within_gap", "bias", "distance")] == [3, 2, 0.666667, 1.333333]


def test_a_pending_step_differs_from_nothing(concours):
    copy = Copy("A", on_paper=True)
    first = mark_copy(concours, copy, {M: Decision(Fraction(1)), "u-rod.Lf": Decision(Fraction(0))})
    second = mark_copy(concours, copy, {M: Decision(Fraction(0))})
    assert [(each.step, each.points) for each in step_differences([first, None, second])] == [
        (M, (1, None, 0))
    ]


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("count", [0, 12])
def test_pictures_fit_their_width(concours, language, count):
    copies = synthetic_class(concours, count)
    marks = {copy.id: mark_copy(concours, copy) for copy in copies}
    found = class_statistics(concours, copies, marks.values())
    for width in (50, 80, 120):
        lines = statistics_lines(found, language, width)
        lines += agreement_lines(marker_agreement(marks, marks), language, width)
        assert max(line.cell_len for line in lines) <= width
