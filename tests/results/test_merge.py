from fractions import Fraction
from pathlib import Path

import pytest

from grader.gradebook.book import Gradebook
from grader.gradebook.records import Answer, Change
from grader.marking.model import Copy, Decision

MERGE = "merge a.gradebook b.gradebook --out c.gradebook"
M, TF = "u-rod.m", "two-tanks.Tf"


def gave(points, step=M):
    return Change("A", "decision", Decision(Fraction(points)), step)


def typed(text, step=M):
    return Change("A", "answer", Answer(text), step)


@pytest.fixture
def pair(tmp_path, concours):
    def pair(first, second, copies=None):
        copies = copies or [[Copy("A", {M: "7 1/m", TF: "41 °C"})]] * 2
        for name, changes, held in zip("ab", (first, second), copies, strict=True):
            with Gradebook.create(tmp_path / f"{name}.gradebook", concours, marker=name) as book:
                book.import_copies(held)
                book.apply(changes, "decide")

    return pair


def merged():
    with Gradebook.open(Path("c.gradebook")) as book:
        return book.records, book.history("A")


def test_by_copies(run, book):
    book("a.gradebook", {"A": 4}), book("b.gradebook", {"B": 9})
    run(MERGE)
    ranking = run("rank c.gradebook --format json").json
    assert [(each["id"], each["marks"]) for each in ranking["candidates"]] == [("B", [9]), ("A", [4])]
    assert "already exists" in run(MERGE, exits=2).err


def test_by_exercise_keeps_each_markers_work_and_history(run, pair):
    pair([gave(1), Change("A", "comment", "neat")], [typed("40 °C", TF), Change("A", "comment", "slow")])
    run(MERGE)
    records, history = merged()
    assert records["A"].copy.answers == {M: "7 1/m", TF: "40 °C"}
    assert records["A"].decisions == {M: Decision(Fraction(1))} and records["A"].stamps[M].who == "a"
    assert records["A"].comments == {"": "neat\nslow"}
    assert {(e.who, e.kind) for e in history if e.step} == {("a", "decision"), ("b", "answer")}


@pytest.mark.parametrize(
    ("first", "second", "copies"),
    [
        ([gave(1)], [gave(0)], None),
        ([typed("7,57 1/m")], [typed("8 1/m")], None),
        ([gave(1)], [typed("8 1/m")], None),
        ([], [], [[Copy("A", {M: "7 1/m"})], [Copy("A", {M: "8 1/m"})]]),
        ([gave(1)], [], [[Copy("A", on_paper=True)], [Copy("A", {M: "8 1/m"})]]),
    ],
)
def test_a_conflict_is_never_settled_in_silence(run, pair, first, second, copies):
    pair(first, second, copies)
    assert f"conflict: A {M}" in run(MERGE, exits=2).err
    assert not Path("c.gradebook").exists()
    assert f"kept b.gradebook: A {M}" in run(f"{MERGE} --prefer b.gradebook").err
    records, history = merged()
    with Gradebook.open(Path("b.gradebook")) as preferred:
        assert records["A"].copy.answers == preferred.records["A"].copy.answers
        assert records["A"].decisions == preferred.decisions("A")
    assert history[-1].action == "merge"


def test_the_same_decision_twice_is_no_conflict(run, pair):
    pair([gave(1)], [gave(1)])
    run(MERGE)
    assert merged()[0]["A"].decisions[M].points == 1
