"""A tired marker's slips, and a terminal's: none may give a mark unnoticed."""

import math
from fractions import Fraction

from textual import events

from grader.marking.model import Copy, Decision, Line
from grader.tui import marking, screen

M, LF, SYMMETRY = "u-rod.m", "u-rod.Lf", "u-rod.symmetry"
SKETCH = "parallel-exchanger.sketch"


async def test_a_prompt_never_shows_the_list_or_the_message_of_an_earlier_one(sit, book):
    loose = (Line(1, "y = 12", "u-rod"), Line(2, "z = 34", "two-tanks"))
    book.import_copies([Copy("A", loose=loose)])
    async with sit(book) as marker:
        for keys in (["l"], ["escape", "tab"], ["l"]):
            await marker.press(*keys)
        assert "▌  2 │ z = 34" in marker.screen
        for keys in (["escape"], ["n", "enter"], ["escape"], [".", "9", "enter"]):
            await marker.press(*keys)
        assert "Type a number from 0 to 1" in marker.screen


async def test_a_choice_that_could_not_be_saved_stays_chosen(sit, book):
    book.import_copies([Copy("A", loose=(Line(1, "y = 12"), Line(2, "z = 34")))])
    async with sit(book) as marker:
        book._connection.execute("PRAGMA query_only = ON")
        await marker.press("down", "l", "down", "enter")
        book._connection.execute("PRAGMA query_only = OFF")
        await marker.press("enter")
        assert book.copies()[0].answers == {LF: "z = 34"}


async def test_a_number_typed_with_no_prompt_says_what_its_digits_marked(sit, book, monkeypatch):
    monkeypatch.setattr(marking, "_NUMBER_SECONDS", math.inf)
    async with sit(book) as marker:
        await marker.press("A", "enter", *"0,25")
        assert "Typing a number?" in marker.screen
        assert "Lf, points out of 0.5 › 25" in marker.screen
        await marker.press("escape", *"17")
        assert "Typing a number?" in marker.screen


async def test_a_value_left_with_tab_says_that_its_formula_is_not_counted(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "down", "down", "enter", *"7,57", "tab", *"0,2")
        assert "Go back and press 1" in marker.screen


async def test_a_mark_over_another_is_said_even_when_it_ends_the_copy(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "p", "p", *"11111111", "-", *"017")
        assert "0 / 1, in place of 0.75" in marker.screen


async def test_a_desk_left_between_two_papers_asks_for_the_next_id(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "p", "p", "p", "escape")
        marker.desk.remember()
    async with sit(book) as marker:
        await marker.enter("010")
        assert (marker.place, marker.desk.marks["A"].total) == (("010", SYMMETRY), 20)


async def test_an_id_typed_without_shift_needs_a_second_enter(sit, book):
    async with sit(book) as marker:
        await marker.enter("Aàéè")
        assert (book.records, "need Shift" in marker.screen) == ({}, True)
        await marker.press("enter", "n", *"Hélène", "enter", "n", *"1-2", "enter")
        assert list(book.records) == ["Aàéè", "Hélène", "1-2"]


async def test_enter_twice_on_a_sketch_gives_no_mark(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "shift+tab", *["down"] * 7, "enter", "enter")
        assert (marker.place, book.decisions("A")) == (("A", SKETCH), {})
        await marker.press("0")
        assert book.decisions("A") == {SKETCH: Decision(Fraction(0))}


async def test_a_suggestion_is_confirmed_or_amended_with_its_ticks(sit, book):
    book.import_copies(Copy(each, {SYMMETRY: "Flux nul au milieu par symétrie"}) for each in "ABC")
    async with sit(book) as marker:
        assert "[?] No flux" in marker.screen
        await marker.press("space", "up", "right", "t", "enter", "up", "right", "t", "2")
        first, both = Decision(Fraction(1, 4), ticks=(0,)), Decision(Fraction(1, 2), ticks=(0, 1))
        assert [book.decisions(each)[SYMMETRY] for each in "ABC"] == [first, first, both]


async def test_a_look_at_the_groups_leaves_the_desk_on_its_paper(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "1", "n", "B", "enter", "g", "right", "escape")
        assert marker.place == ("B", SYMMETRY)


async def test_keypad_keys_that_come_by_name_are_not_dropped(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "add", "down", "enter", "8", "decimal", "2", "enter", "multiply")
        assert book.copies()[0].answers == {LF: "8.2"}
        assert marker.mark.total == Fraction(21, 4)


async def test_a_mouse_report_that_comes_as_keys_marks_nothing(sit, book):
    async with sit(book) as marker:
        await marker.press("A", "enter", "down", "down", *"[<35;10;12M", "2")
        assert book.decisions("A") == {M: Decision(Fraction(1, 2))}


async def test_a_key_pressed_during_a_long_wait_marks_nothing(sit, book, monkeypatch):
    book.import_copies(Copy(each, {SYMMETRY: "Par symétrie"}) for each in "AB")
    async with sit(book) as marker:
        show_busy = marker.desk.show_busy

        async def lose_patience(progress=""):
            await show_busy(progress)
            marker.app.post_message(events.Key("1", "1"))

        monkeypatch.setattr(screen, "_PROGRESS_SECONDS", -1)
        monkeypatch.setattr(marker.desk, "show_busy", lose_patience)
        await marker.press("g")
        assert book.decisions("A") == {}
        await marker.press("0")
        assert book.decisions("B") == {SYMMETRY: Decision(Fraction(0))}
