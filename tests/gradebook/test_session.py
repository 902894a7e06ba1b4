import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from grader.copies.synthetic import synthetic_class
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.groups import group_copies
from grader.gradebook.records import Change
from grader.gradebook.search import search
from grader.gradebook.session import Session
from grader.marking.mark import mark_copy
from grader.marking.model import Copy, Decision, Line

M, LF, Q_FIN, Q_ROD = "u-rod.m", "u-rod.Lf", "u-rod.q_fin", "u-rod.q_rod"
HALF, FULL = Decision(Fraction(1, 2)), Decision(Fraction(1))


def facts(book):
    return {key: (r.copy, r.decisions, r.comments, r.flags) for key, r in book.records.items()}


ACTIONS = [
    lambda s, c: s.decide([(c, M, HALF), (c, LF, None)]),
    lambda s, c: s.decide([(c, LF, Decision(Fraction(0), blank=True))]),
    lambda s, c: s.write_answer(c, M, "m = 7,57 1/m"),
    lambda s, c: s.write_answer(c, LF, ""),
    lambda s, c: s.comment([c], M, "'; DROP TABLE copies; --"),
    lambda s, c: s.toggle_flag([c], M),
    lambda s, c: s.rename_copy(c, f"{c}-{len(s.book.history())}"),
    lambda s, c: s.remove_copy(c) if len(s.book.records) > 1 else [],
    lambda s, c: s.start_copy("P"),
]


@settings(max_examples=15)
@given(st.lists(st.tuples(st.sampled_from(ACTIONS), st.integers(0, 3)), min_size=3, max_size=10))
def test_any_work_can_be_undone_and_redone_and_the_marks_follow(concours, tmp_path_factory, work):
    with Gradebook.create(tmp_path_factory.mktemp("undo") / "a.gradebook", concours) as book:
        book.import_copies([Copy("A", {LF: "0,3 m"}), Copy("B", {M: "8"})])
        session, states = Session(book), [facts(book)]
        for act, index in work:
            if act(session, list(book.records)[index % len(book.records)]):
                states.append(facts(book))
        for state in reversed(states[:-1]):
            assert session.undo()
            assert facts(book) == state
        assert session.undo() == []
        for state in states[1:]:
            assert session.redo()
            assert facts(book) == state
        with Gradebook.open(book.path, read_only=True) as stored:
            marks = {c.id: mark_copy(stored.exam, c, stored.decisions(c.id)) for c in stored.copies()}
        assert {each: session.marks[each] for each in book.records} == marks
        assert session.marks.finished == {each for each, mark in marks.items() if not mark.pending}


def test_a_new_answer_withdraws_the_decision_on_the_old_one(session):
    session.decide([("A1", M, Decision(Fraction(0)))])
    assert session.write_answer("A1", M, "8 1/m") == []
    session.write_answer("A1", M, "sqrt(4h/(kD)) = 7,57 1/m")
    assert session.marks["A1"].steps[M].points == 1


def test_a_second_look_clears_the_machines_flag_but_not_the_markers(session, book):
    book.import_copies([Copy("A2", {LF: "30 cm", M: "9"})])
    session.toggle_flag(["A2"], LF)
    session.decide([("A2", M, HALF), ("A2", LF, HALF)])
    assert book.records["A2"].flags == {LF: "marker"}


@pytest.mark.parametrize("copy_id", ["A1", "P"])
def test_undo_leaves_another_windows_later_work(session, path, copy_id):
    session.start_copy("P") if copy_id == "P" else session.decide([("A1", M, HALF)])
    with Gradebook.open(path) as other:
        other.decide({(copy_id, M): FULL})
    assert session.refresh()
    with pytest.raises(Conflict):
        session.undo()
    assert session.book.decisions(copy_id) == {M: FULL}


def test_comments_of_this_step_are_offered_first(session):
    session.comment(["A1", "A2"], LF, "Units")
    session.comment(["A1"], M, "Root")
    assert session.earlier_comments(M) == ["Root", "Units"]
    assert session.earlier_comments(Q_ROD) == ["Units", "Root"]


def test_equivalent_answers_are_grouped_largest_first(session, book):
    book.import_copies([Copy("B", {LF: "0.6 m"}), Copy("C", {LF: "0.30 m"})])
    assert group_copies(session.marks, LF) == [["A1", "A2", "C"], ["B"]]
    assert group_copies(session.marks, LF, apart={"A2"}) == [["A1", "C"], ["A2"], ["B"]]


def test_a_group_never_mixes_marks_or_hides_what_is_on_paper(session, book):
    same = {Q_ROD: "2 q_fin = 6 W"}
    book.import_copies([Copy("carried", same | {Q_FIN: "3 W"}), *(Copy(each, same) for each in "xyz")])
    session.decide([("z", Q_ROD, HALF)])
    session.start_copy("P1")
    session.start_copy("P2")
    assert group_copies(session.marks, Q_ROD) == [
        ["A1", "A2"],
        ["x", "y"],
        ["carried"],
        ["z"],
        ["P1"],
        ["P2"],
    ]


def test_search_ignores_case_and_accents_and_puts_an_exact_id_first(session, book):
    book.import_copies([Copy("A", {M: "à déterminer"})])
    session.comment(["A2"], LF, "Déjà vu")
    find = search(book)
    assert [hit.copy for hit in find("a")][:3] == ["A", "A1", "A2"]
    assert [(hit.copy, hit.step) for hit in find("DEJA")] == [("A2", LF)]
    assert [(hit.copy, hit.step) for hit in find("déterm")] == [("A", M)]
    assert [hit.copy for hit in find("candidate 1")] == ["A1"]


def test_marks_kept_between_actions_equal_those_worked_out_afresh(session, book, concours):
    loose = Line(1, "0,3 m")
    book.import_copies([replace(synthetic_class(concours, 1)[0], id="S", loose=(loose,))])
    dice, steps = random.Random(0), list(concours.steps)
    actions = [
        lambda step: session.write_answer("S", step, dice.choice(["", "2", "45 °C"])),
        lambda step: session.decide([("S", step, dice.choice([None, Decision(Fraction(0))]))]),
        lambda step: session.do([Change("S", "on_paper", dice.random() < 0.5)], "edit"),
        lambda step: session.do([Change("S", "loose", dice.choice([(), (loose,)]))], "edit"),
        lambda step: session.undo(),
    ]
    for _ in range(60):
        dice.choice(actions)(dice.choice(steps))
        assert session.marks["S"] == mark_copy(concours, book.records["S"].copy, book.decisions("S"))
