"""A step is settled as blank only when nothing on the copy could be its answer."""

import random

import pytest

from grader.copies.working.reader import read_working
from grader.marking.mark import mark_copy
from tests.copies.test_working import earned, pending, read

WORDINGS = (
    "on trouve {value}",
    "{value}",
    "⇒ {value} {unit}",
    "zz = {value} {unit}",
    "X' = {value}",
    "it comes to {value} in the end",
    "résultat ({value} {unit})",
    "{ask} : {value}",
    "I get {value} for {name}",
    "{name} est proche de {value} {unit}, ce qui est plausible",
    "{name} <= {value} {unit}",
    "{value} {unit} = {name}",
    "avec {given} on a {value}",
    "{given} is reached after {value} {unit}",
)


def stated(exercise, name):
    variable, value = exercise.variables[name], exercise.value(name)
    if unit := variable.unit:
        value = (value - unit.offset * variable.absolute_temperature) / unit.factor
    return {"name": variable.label, "value": f"{value:.4g}", "unit": unit.text if unit else ""}


@pytest.mark.parametrize("fixture", ["concours", "heat_transfer", "thermal_modelling"])
def test_rewording_a_result_never_settles_it_lower(request, fixture):
    exam, draw = request.getfixturevalue(fixture), random.Random(5)
    valued = {
        exercise: names
        for exercise in exam.paper().exercises.values()
        if (names := [name for name, step in exercise.steps.items() if step.value_points])
    }

    def marks(exercise, lines):
        text = "\n".join([exercise.problem.title.en, *lines])
        return mark_copy(exam, read_working(exam, text, "x", "x.txt")).steps

    for wording in WORDINGS * 2:
        exercise = draw.choice(list(valued))
        target = draw.choice(valued[exercise])
        names = [name for name in valued[exercise] if name == target or draw.random() < 0.6]
        lines = {name: "{name} = {value} {unit}".format(**stated(exercise, name)) for name in names}
        reworded = wording.format(
            **stated(exercise, target),
            ask=exercise.fill(exercise.steps[target].ask, draw.choice(["en", "fr"])),
            given="{name} = {value} {unit}".format(**stated(exercise, draw.choice(list(exercise.givens)))),
        )
        before, after = (
            marks(exercise, lines.values()),
            marks(exercise, (lines | {target: reworded}).values()),
        )
        lower = [step for step, mark in after.items() if mark.points + mark.pending < before[step].points]
        assert not lower, reworded


@pytest.mark.parametrize(
    "line",
    [
        "on trouve 350",
        "le chaud sort à 374 et le froid à 352",
        "on trouve 7",
        "cela fait à peu près quarante",
        "et le double pour l'autre fluide",
        "Ch = 10 W/K (350 W)",
        "ma calculatrice donne 350 / 374 / 352",
        "3. 3 q = 310 W",
    ],
)
def test_a_value_that_nothing_explains_is_listed(concours, line):
    text = f"Exercice 3 ¶ NUT = UA/Cmin = 2 ¶ Cr = 0,5 ¶ {line}"
    assert [each.text.strip() for each in read(concours, text).loose] == [line]
    assert {"q", "Th_out"} <= pending(concours, text)
    assert earned(concours, text) == {"NTU": 1, "Cr": 0.25}


@pytest.mark.parametrize(
    "text",
    [
        "Concours 2021, groupe 12 ¶ Salle 47 ¶ Exercice 2 ¶ Tf = 50 °C",
        "Exercice 2 ¶ L'acide passe de 174 à 88 dans la cuve 1 ¶ Tf = 50 °C ¶ on garde 50 pour la suite",
        "Exercice 2 ¶ Tf = 50 °C ¶ Il y a 2 cuves, et les deux sont à contre-courant (voir figure 3).",
        "Exercice 2 ¶ Tf = 50 °C ¶ Cuves 1 et 2 : équation (4), page 2/3 ¶ De même pour la cuve 2 :",
    ],
)
def test_numbers_that_are_no_results_leave_blank_and_wrong_steps_settled(concours, text):
    assert (pending(concours, text), read(concours, text).loose) == (set(), ())


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("Exercice 3 ¶ q = 400 W ¶ Cr = 0,5 ¶ finalement on trouve 317", "q"),
        ("Exercice 3 ¶ q = ε qmax ¶ Cr = 0,5 ¶ on trouve 317", "q"),
        ("Exercice 2 ¶ A1 = 2,04 m², et A2 aussi", "A2"),
        ("Exercice 1 ¶ m = 0,757 ¶ non, ça fait dix fois plus", "m"),
        ("Exercice 2 ¶ q1 = 139320 kcal/h, q2 c'est la moitié", "q2"),
    ],
)
def test_a_later_line_may_mend_or_finish_a_step(concours, text, step):
    assert step in pending(concours, text)


@pytest.mark.parametrize(
    "lines", ["The maximum is where dT/dr = 0, ¶ i.e. at r = 0.", "dT/dr = 0 ¶ en r = 0"]
)
def test_a_place_with_nothing_said_of_it_may_be_a_result(heat_transfer, lines):
    assert "r_max" in pending(heat_transfer, f"Heated cylinder ¶ {lines} ¶ Tmax = 194.9 °C")
    assert "r_max" not in pending(heat_transfer, "Heated cylinder ¶ At r = 0, T is finite so A = 0")


def test_a_line_taken_for_prose_still_has_its_numbers_listed(concours):
    assert "T_mid" in pending(
        concours, "Exercice 1 ¶ Lf = 0,3 m ¶ en résolvant avec ma calculatrice : 51 / 4,2"
    )


def test_a_guess_at_a_step_accounts_for_no_number(thermal_modelling):
    text = "Part 3 ¶ F21 = 0.941 ¶ F31 has this value too ¶ g2e = 3.98e-3 ¶ solving: 535 / 353 / 621"
    assert {"T1", "T2", "T3"} <= pending(thermal_modelling, text)


def test_a_rank_is_not_settled_as_a_wrong_value(thermal_modelling):
    given = "Part 3 ¶ F21 = F31 = 0.941 ¶ F12 = F13 = 0.118 ¶ F11 = 0.765"
    assert "F32" in pending(thermal_modelling, f"{given} ¶ View factor from end 3 to end 2 : 0.059")


def test_past_a_hundred_numbers_the_rest_is_the_markers(concours):
    assert "q" in pending(concours, "Exercice 3 ¶ NUT = 2 ¶ " + "400 puis " * 120)


def test_a_brief_sentence_may_be_a_prose_answer(heat_transfer):
    text = "Exercise 1 ¶ Fins enlarge the exchange area. ¶ Choose copper. ¶ Poisson: d2T/dx2 + q/lambda = 0"
    assert "fin_criteria" in pending(heat_transfer, text)
