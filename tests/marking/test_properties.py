import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from grader import Copy, mark_copy
from grader.exam.values import Values
from grader.marking.groups import _meaning
from grader.marking.guide import guides_of
from grader.marking.wording import _as_read, how_read

PIECES = [
    *"0123456789+-*/^()=;,.<>?' \n",
    " W",
    " °C",
    "sqrt",
    "ln",
    "dT/dr",
    "T",
    "h",
    "q",
    "λ",
    "ou",
    "donc",
    "e9",
]


@pytest.fixture(scope="module")
def exercises(concours, heat_transfer, thermal_modelling):
    exams = (concours, heat_transfer, thermal_modelling)
    return [(exam, exercise) for exam in exams for exercise in exam.paper().exercises.values()]


@given(data=st.data(), factor=st.sampled_from([0.7, 0.85, 0.9, 1.1, 1.2]))
def test_a_single_slip_carried_consistently_costs_one_step(exercises, data, factor):
    exam, exercise = exercises[data.draw(st.sampled_from(range(len(exercises))))]
    steps = [step for step in exercise.problem.steps if step.value_points and exercise.value(step.name)]
    assume(steps)
    slipped = data.draw(st.sampled_from(steps))
    own = {slipped.name: exercise.value(slipped.name) * factor}
    values = Values(exercise.carrying_formulas, exercise.stated_values | own)
    assume(all(values.known(step.name) is not None for step in steps))
    assume(
        all(step.plausible[0] <= values[step.name] <= step.plausible[1] for step in steps if step.plausible)
    )
    answers = {step.id: exercise.show_value(step.name, "fr", values[step.name], digits=7) for step in steps}
    marks = mark_copy(exam, Copy("c", answers)).steps
    assert [step for step in steps if marks[step.id].points < step.value_points] == [slipped]


@given(error=st.floats(-0.03, 0.03))
def test_a_unit_conversion_keeps_the_verdict(concours, error):
    assume(abs(abs(error) - 0.01) > 1e-6)
    kcal_per_hour = 69660 * (1 + error)
    texts = [
        f"{kcal_per_hour:.9f} kcal/h",
        f"{kcal_per_hour * 1.163:.9f} W",
        f"{kcal_per_hour * 4.1868:.9f} kJ/h",
    ]
    points = {mark_copy(concours, Copy("c", {"two-tanks.q2": text})).total for text in texts}
    assert points == {0.5 if abs(error) < 0.01 else 0}


@given(text=st.one_of(st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=14).map("".join)))
def test_no_text_breaks_marking(heat_transfer, text):
    marks = mark_copy(heat_transfer, Copy("c", dict.fromkeys(heat_transfer.steps, text)))
    for step_id, mark in marks.steps.items():
        exercise, step = heat_transfer.paper().exercise_of(step_id), heat_transfer.steps[step_id]
        assert mark.reason != "internal-error"
        assert 0 <= mark.points <= mark.points + mark.pending <= mark.max
        assert mark.message("fr")
        guide = guides_of(exercise)[step.name]
        assert how_read(exercise, step, text, "fr") == _as_read(guide, text, "fr")
        assert _meaning(guide, text) == _meaning(guide, f"{text} ")
