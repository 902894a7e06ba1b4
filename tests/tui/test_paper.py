"""Marking from the paper, with the keys counted."""

from fractions import Fraction

from msgspec.structs import replace

from grader.exam.paper import Exam
from grader.exam.solved import Draw
from grader.gradebook.book import Gradebook
from grader.marking.mark import mark_copy
from grader.marking.model import Copy
from tests.key import model_answers

M, LF, SYMMETRY = "u-rod.m", "u-rod.Lf", "u-rod.symmetry"


def with_variants(exam):
    other = {
        "u-rod": Draw(givens={"h": 50.0, "L": 0.4, "Tb": 400.0}),
        "two-tanks": Draw(givens={"mh": 2.0}),
    }
    return Exam(replace(exam.solved, variants=({}, other)))


async def test_a_right_copy_takes_four_keys_and_is_there_after_a_restart(sit, book):
    async with sit(book) as marker:
        await marker.press(*"A017")
        marker.keys = 0
        await marker.press("enter")
        assert (marker.mark.total, marker.mark.pending) == (0, 20)
        await marker.pilot.press("p", "p", "p")
        assert marker.keys + 3 <= 6
        assert "A017 is done: 20 / 20" in marker.screen
        assert "1 / 1 done" in marker.screen
        await marker.enter("A010")
        assert marker.place == ("A010", SYMMETRY)
    with Gradebook.open(book.path) as again:
        assert mark_copy(again.exam, again.copies()[0], again.decisions("A017")).total == 20


async def test_a_slip_in_each_exercise_takes_at_most_60_keys(sit, book):
    async with sit(book) as marker:
        await marker.press(*"B2")
        marker.keys = 0
        # A right formula with a wrong number; the later steps are then checked against the student's own.
        await marker.press("enter", "1", "1", "enter", *"8,2", "enter", "2")
        assert marker.place == ("B2", "u-rod.theta_ratio")
        assert "from their own numbers: 0.1696" in marker.screen  # 1/cosh(8.2 × 0.3)
        assert "0.2045" in marker.screen
        await marker.press("p", "1", "1", "1", "enter", *"45", "enter", "down")
        assert "from their own numbers: 65.21" in marker.screen  # the log mean of 94 and 43
        await marker.press("p", "1", "1", "enter", *"0,77", "enter", "down", "1")
        assert "from their own numbers: 385 W" in marker.screen
        await marker.press("p")
        assert (marker.mark.total, marker.mark.pending) == (20 - Fraction(1, 2) - 1 - Fraction(3, 4), 0)
        assert marker.keys == 30


async def test_each_marking_key_on_qwerty_and_azerty(sit, book):
    async with sit(book) as marker:
        await marker.press("escape")
        for copy_id, keys in (("Q", "1023+-+4"), ("Z", "&àé\"=-='"), ("CAPS", "&ÀÉ\"=-='")):
            await marker.press("N", *copy_id, "enter", *keys[:7], "down", keys[7])
            steps = list(marker.mark.steps.values())
            assert [float(step.points) for step in steps[:6]] == [0.5, 0, 0.5, 0.5, 0.25, 0]
            assert (steps[5].verdict, steps[6].verdict) == ("blank", "review")
        await marker.press("-", "down", ";", "à", ";", "é", "(", "enter", "b", "b")
        assert [float(step.points) for step in marker.mark.steps.values()][6:8] == [0.25, 0.25]
        assert (marker.mark.total, marker.mark.pending) == (Fraction(9, 4), 0)


async def test_an_answer_is_judged_as_it_is_typed_and_saved_only_on_enter(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "down", "down", "enter", *"sqrt(4h/(kD)) = 7,57 1/m")
        assert "✓ correct" in marker.screen.lower()
        assert "read as" in marker.screen
        await marker.press("escape")
        assert book.copies()[0].answers == {}
        await marker.press("enter", *"100", "left", "backspace", "tab", *"0,1", "enter")
        assert book.copies()[0].answers == {M: "10", "u-rod.theta_ratio": "0,1"}
        assert book.decisions("A") == {}


async def test_a_new_answer_withdraws_the_mark_aloud_and_undo_brings_it_back(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "1", "0", "up", "enter", *"0,3 m", "enter")
        assert "withdrawn" in marker.screen
        assert marker.mark.steps[LF].points == Fraction(1, 2)
        await marker.press("tab", "u")
        assert (marker.place, marker.mark.steps[LF].points) == (("A", LF), 0)
        await marker.press("y")
        assert marker.mark.steps[LF].points == Fraction(1, 2)


async def test_a_key_that_does_not_apply_says_so_and_changes_nothing(sit, book):
    async with sit(book) as marker:
        await marker.press(
            "escape", *"1p4gcfhoeuvldsaq", "enter", "space", "tab", "down", "right", "r", "j", "1"
        )
        assert "no copy yet" in marker.screen
        await marker.press("n", "A", "enter", "2")
        assert "no formula points" in marker.screen
        await marker.press(".", "9", "enter")
        assert "from 0 to 0.5" in marker.screen
        await marker.press("escape", "n", "a", "enter")
        assert "A is already in the book" in marker.screen
        assert (list(book.records), book.decisions("A")) == (["A"], {})


async def test_a_sketch_is_ticked_beside_its_curves(sit, book, concours):
    sketch = concours.steps["parallel-exchanger.sketch"]
    async with sit(book) as marker:
        await marker.press("A", "enter", "shift+tab", *["down"] * 7, "t", "é")
        assert "400 → 368.3" in marker.screen
        assert "2 [✓]" in marker.screen
        await marker.press("enter")
        assert book.decisions("A")[sketch.id].points == sketch.criteria[1].points
        assert marker.place == ("A", "parallel-exchanger.sketch_limit")


async def test_the_variant_is_asked_for_and_can_be_changed(sit, concours, tmp_path):
    exam = with_variants(concours)
    with Gradebook.create(tmp_path / "v.gradebook", exam) as book:
        book.import_copies([Copy("F", model_answers(exam.paper(1)))])
        async with sit(book) as marker:
            assert "fit variant 1 better" in marker.screen
            before = marker.mark.total
            await marker.press("v", "enter")
            assert "Type a variant from 0 to 1" in marker.screen
            await marker.press("1", "enter")
            assert (marker.mark.variant, marker.mark.notes) == (1, ())
            assert marker.mark.total > before
            await marker.press("n", "P")
            marker.keys = 0
            await marker.press("enter", "&", "enter", "p", "p", "p")
            assert (marker.mark.variant, marker.mark.total, marker.keys) == (1, 20, 6)


async def test_a_mistyped_id_can_be_changed_or_removed(sit, book):
    async with sit(book) as marker:
        await marker.press(*"A71", "enter", "1")
        await marker.command("change id")
        await marker.enter("A17")
        assert {key: list(record.decisions) for key, record in book.records.items()} == {"A17": [SYMMETRY]}
        await marker.command("remove")
        await marker.enter("A17")
        assert book.records == {}
        await marker.press("u")
        assert (marker.place[0], list(book.decisions("A17"))) == ("A17", [SYMMETRY])


async def test_the_next_id_never_marks_an_earlier_paper(sit, book):
    book.import_copies([Copy("10", on_paper=True)])  # begun on another day
    async with sit(book) as marker:
        await marker.press("p", "p", "p", *"10", "enter")
        assert "Enter opens it" in marker.screen
        await marker.press("0")
        assert marker.mark.total == 20
        await marker.press("backspace", "enter", "0")
        assert marker.mark.total == 19.5
