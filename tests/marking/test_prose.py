import pytest

from grader.marking.phrases import Prose
from tests.marking.test_rules import ROD, last_mark


@pytest.mark.parametrize(
    ("text", "suggested"),
    [
        ("Une bonne conductivite thermique et une grande éfficacité", 1.5),
        ("high conductivty", 0.75),
        ("une faible conductivité, pas besoin d’efficacité", 0),
        ("the colour", 0),
    ],
)
def test_prose_gets_a_suggestion_and_stays_open(heat_transfer, text, suggested):
    mark = last_mark(heat_transfer, "theory", {"fin_criteria": text})
    assert (mark.verdict, mark.points, mark.pending, mark.suggested) == ("review", 0, 1.5, suggested)


def test_prose_is_matched_through_french_agreement(concours):
    assert last_mark(concours, ROD, {"symmetry": "deux extrémités isolées"}).suggested == 0.25


def test_prose_is_matched_through_a_french_plural_verb():
    assert Prose("les parois freinent la bille").says("freine")
    assert not Prose("un parent").says("pare")


def test_prose_tells_with_from_without(heat_transfer):
    text = "Steady state, without heat generation"
    steps = ("poisson_assumptions", "laplace_assumptions")
    assert [last_mark(heat_transfer, "theory", {step: text}).suggested for step in steps] == [0, 0.25]
