import pytest

from grader.judge.pairs import compare


@pytest.mark.parametrize(
    ("reference", "answer", "verdict"),
    [
        ("100e-6 F", "470e-6 F", "unclear"),
        ("100e-6 F", "100 µF", "equal"),
        ("100e-6 F", "470 µF", "different"),
        ("194.9 C", "468 K", "equal"),
        ("194.9 C", "194.92 C", "equal"),
        ("30°", "0.5236 rad", "equal"),
        ("2500 N.m", "2.5 kNm", "equal"),
    ],
)
def test_the_answer_picks_the_meaning(reference, answer, verdict):
    assert compare(reference, answer, "value").verdict == verdict
