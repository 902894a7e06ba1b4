from fractions import Fraction

import pytest
from msgspec.structs import replace

from grader.common.errors import GraderError
from grader.common.language import Text
from grader.exam.paper import Exam
from grader.exam.solved import Draw
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.rubric import Touched, adopt, preview
from grader.marking.model import Copy, Decision

M, LF, SYMMETRY = "u-rod.m", "u-rod.Lf", "u-rod.symmetry"
QUARTER, HALF = Fraction(1, 4), Fraction(1, 2)


def edited(exam, step_id, edit):
    """The exam with one step of the rod changed, or removed where `edit` gives None."""
    problem = exam.solved.problems["u-rod"][""]
    steps = tuple(filter(None, (edit(step) if step.id == step_id else step for step in problem.steps)))
    points = sum(step.points for step in steps)
    problems = exam.solved.problems | {"u-rod": {"": replace(problem, steps=steps, points=points)}}
    return Exam(replace(exam.solved, problems=problems, total=exam.solved.total + points - problem.points))


def lenient(exam):
    return edited(exam, M, lambda step: replace(step, policy=replace(step.policy, tolerance=0.1)))


def test_the_preview_says_whose_marks_move_and_saves_nothing(book, path):
    before = path.read_bytes()
    change = preview(book, lenient(book.exam))
    assert [(move.after.id, move.by, move.steps) for move in change.moves] == [("A1", HALF, (M,))]
    assert path.read_bytes() == before


def test_decisions_stay_and_those_touched_are_flagged(book, session, path):
    session.decide([("A1", M, Decision(QUARTER)), ("A1", LF, Decision(QUARTER))])
    total = session.marks["A1"].total
    change = preview(book, lenient(book.exam))
    assert change.moves == []
    adopt(book, change)
    assert session.marks["A1"].total == total
    assert session.undo() == []
    with Gradebook.open(path) as again:
        assert again.exam.fingerprint == change.exam.fingerprint
        assert again.records["A1"].flags == {M: "rubric-changed"}
        assert [event.kind for event in again.history("A2")] == ["copy", "rubric"]


def test_cached_marks_follow_the_new_rubric(book, session):
    before = session.marks["A1"].total
    adopt(book, preview(book, lenient(book.exam)))
    assert session.marks["A1"].total == before + HALF


def test_a_decision_above_the_new_maximum_is_named_and_cannot_overpay(book, session):
    session.decide([("A1", LF, Decision(HALF))])
    change = preview(
        book, edited(book.exam, LF, lambda step: replace(step, points=QUARTER, value_points=QUARTER))
    )
    assert [(each.copy, each.above_max) for each in change.touched] == [("A1", True)]
    adopt(book, change)
    assert book.decisions("A1")[LF].points == HALF
    assert session.marks["A1"].steps[LF].points <= QUARTER


def test_a_decision_on_a_step_that_vanishes_is_kept_but_not_counted(book, session):
    session.decide([("A2", SYMMETRY, Decision(HALF))])
    change = preview(book, edited(book.exam, SYMMETRY, lambda step: None))
    assert (change.removed, change.touched) == ([SYMMETRY], [Touched("A2", SYMMETRY, HALF, None)])
    assert [(move.after.id, move.by) for move in change.moves] == [("A2", -HALF)]
    adopt(book, change)
    assert (book.records["A2"].flags, list(book.decisions("A2"))) == ({"": "rubric-changed"}, [SYMMETRY])


def test_on_paper_a_new_given_touches_the_steps_that_use_it_and_rewording_none(book, session):
    session.start_copy("P")
    session.decide([("P", M, Decision(HALF)), ("P", LF, Decision(HALF))])
    session.decide([("P", "u-rod.M", Decision(Fraction(0), blank=True))])
    other_h = Exam(replace(book.exam.solved, variants=({"u-rod": Draw(givens={"h": 43.0})},)))
    assert [each.step for each in preview(book, other_h).touched] == [M]
    assert preview(book, edited(book.exam, M, lambda step: replace(step, ask=Text("m?")))).touched == []


def test_a_rubric_that_lacks_a_copys_variant_is_refused(concours, tmp_path):
    with Gradebook.create(
        tmp_path / "v.gradebook", Exam(replace(concours.solved, variants=({}, {})))
    ) as book:
        book.import_copies([Copy("V", variant=1)])
        with pytest.raises(GraderError, match="copy V is of variant 1"):
            preview(book, concours)


def test_another_window_stops_a_stale_preview_and_stale_marking(book, path):
    with Gradebook.open(path) as other:
        change = preview(book, lenient(book.exam))
        other.decide({("A1", M): Decision(HALF)})
        with pytest.raises(Conflict):
            adopt(book, change)
        adopt(book, preview(book, change.exam))
        with pytest.raises(Conflict):
            other.decide({("A2", M): Decision(HALF)})


def test_a_new_tolerance_leaves_marks_on_prose_unflagged(book, session):
    session.decide([("A1", SYMMETRY, Decision(QUARTER))])
    exam = edited(book.exam, SYMMETRY, lambda step: replace(step, policy=replace(step.policy, tolerance=0.1)))
    assert preview(book, exam).touched == []
