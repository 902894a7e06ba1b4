"""What the marker sees when saving fails, another window writes, or the rubric is edited."""

import os
import select
import shutil
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from textual import events

from grader.common.errors import GraderError
from grader.exam.loading import load_exam
from grader.exam.paper import Exam
from grader.gradebook.book import Gradebook
from grader.marking.model import Copy, Decision
from grader.tui import desk
from grader.tui.rubric import RubricWatch
from grader.tui.scans import find_scan

LF, SYMMETRY = "u-rod.Lf", "u-rod.symmetry"
PROBLEM = """\
id: ohm
title: Ohm's law
statement: A resistor of {R} carries {I}.
points: 1
givens: {R: 4 ohm, I: 3 A}
steps:
  - {id: U, ask: Voltage, formula: R I, unit: V, points: {value: 1}}
"""


async def test_a_book_that_cannot_be_written_keeps_the_typed_text(sit, book):
    book.import_copies([Copy("A")])
    with Gradebook.open(book.path, read_only=True) as locked:
        async with sit(locked) as marker:
            await marker.press("1")
            assert (marker.place, marker.mark.total) == (("A", SYMMETRY), 0)
            await marker.press("down", "enter", *"0,3 m", "enter")
            assert "Not saved" in marker.screen
            assert "read-only" in marker.screen
            assert "› 0,3 m" in marker.screen


async def test_the_typed_text_is_saved_once_the_disk_has_room(sit, book):
    book.import_copies([Copy("A")])
    async with sit(book) as marker:
        book._connection.execute("PRAGMA max_page_count = 1")  # which SQLite raises to the present size
        await marker.press("c")
        marker.desk.prompt.write("long" * 1100)
        await marker.press("enter")
        assert "the disk is full" in marker.screen
        book._connection.execute("PRAGMA max_page_count = 100000")
        await marker.press("enter")
        assert book.records["A"].comments[SYMMETRY].count("long") == 1100


async def test_another_windows_mark_is_shown_and_not_overwritten(sit, book):
    book.import_copies([Copy("A")])
    async with sit(book) as marker:
        with Gradebook.open(book.path, marker="M2") as other:
            other.decide({("A", SYMMETRY): Decision(Fraction(1, 4))})
            await marker.press("1")
            assert "another window changed this first" in marker.screen
            assert "* M2" in marker.screen
            assert marker.mark.total == Fraction(1, 4)
            other.import_copies([Copy("LATE")])
        marker.desk.poll()
        await marker.press()
        assert "LATE" in marker.screen


@pytest.fixture
def ohm(tmp_path):
    file = tmp_path / "exam" / "ohm.yaml"
    file.parent.mkdir()
    file.write_text(PROBLEM, encoding="utf-8")
    with Gradebook.create(tmp_path / "ohm.gradebook", load_exam(file)) as book:
        book.import_copies(
            [Copy("A", {"ohm.U": "12 V"}), Copy("B", {"ohm.U": "15 V"}), Copy("C", {"ohm.U": "1 V"})]
        )
        book.decide({("C", "ohm.U"): Decision(Fraction(1, 4))})
        yield file, book


async def until(marker, words):
    for _ in range(1500):
        if words in marker.screen:
            return
        await marker.pilot.pause(0.02)
    pytest.fail(f"{words!r} never came:\n{marker.screen}")


async def test_an_edited_rubric_is_previewed_then_applied(sit, ohm, monkeypatch):
    monkeypatch.setattr(desk, "_WATCH_SECONDS", 0.02)
    file, book = ohm
    async with sit(book) as marker:
        file.write_text(PROBLEM.replace("R I", "R J"), encoding="utf-8")
        await until(marker, "The edited rubric is not used. ohm.yaml:7")
        await marker.press(".", *"0.25", "enter")  # which leaves words on the message line
        file.write_text(PROBLEM.replace("4 ohm", "5 ohm"), encoding="utf-8")
        await until(marker, "F5 shows what would change")
        assert "F5 rubric edited" in marker.screen
        await marker.press("f5")
        assert "Copies whose marks move: 2 of 3" in marker.screen
        await marker.press("escape")
        assert [marker.desk.marks[each].total for each in "ABC"] == [1, 0, 0.25]
        await marker.press("f5", "a", "j")
        assert [marker.desk.marks[each].total for each in "ABC"] == [0, 1, 0.25]
        assert marker.place == ("C", "ohm.U")
        assert "the rubric changed after this mark" in marker.screen


async def test_a_rubric_edited_between_sessions_is_shown_first_and_can_wait(sit, ohm):
    file, book = ohm
    file.write_text(PROBLEM.replace("4 ohm", "5 ohm"), encoding="utf-8")
    async with sit(book, exam=load_exam(file)) as marker:
        await until(marker, "Nothing is applied yet")
        await marker.press("enter")
        assert (marker.desk.marks["A"].total, marker.app.screen) == (1, marker.desk)
        assert "F5 shows what would change" in marker.screen


async def test_a_book_opens_without_its_yaml(sit, ohm):
    file, book = ohm
    shutil.rmtree(file.parent)
    async with sit(book) as marker:
        marker.desk.rubric_watch.reload()
        await marker.press("right")
        assert "12 V" in marker.screen
        assert "rubric" not in marker.screen


async def test_another_windows_work_is_shown_while_an_id_is_asked_for(sit, book):
    async with sit(book) as marker:
        await marker.press("B")
        with Gradebook.open(book.path) as other:
            other.import_copies([Copy("LATE")])
        marker.desk.poll()
        await marker.press("2")
        assert "LATE" in marker.screen
        assert "› B2" in marker.screen


async def test_a_desk_that_was_killed_resumes_at_its_last_mark(sit, book):
    book.import_copies([Copy("A"), Copy("B"), Copy("C")])
    async with sit(book) as marker:
        await marker.press("right", "down", "1")
    async with sit(book) as marker:
        assert marker.place == ("B", LF)
        await marker.press("right")
        marker.desk.remember()
    async with sit(book) as marker:
        assert marker.place == ("C", LF)


async def test_input_that_was_meant_for_something_else_marks_nothing(sit, book):
    book.import_copies([Copy("A")])
    async with sit(book) as marker:
        marker.app.post_message(events.Key("alt+1", "1"))
        marker.app.post_message(events.Paste("101"))
        await marker.press()
        assert "nowhere to paste" in marker.screen
        await marker.press("c", "x")
        for text in ("y\r\nz", "1" * 10_000):
            marker.app.post_message(events.Paste(text))
        await marker.press()
        assert "Not pasted" in marker.screen
        await marker.press("enter")
        assert (book.decisions("A"), book.records["A"].comments) == ({}, {SYMMETRY: "xy; z"})


@pytest.mark.skipif(sys.platform == "win32", reason="two slashes name a local file only elsewhere")
def test_a_share_that_the_books_author_chose_is_not_looked_at(tmp_path, concours):
    exam = Exam(concours.solved, f"/{tmp_path.as_posix()}/exam.yaml")  # with two slashes, as a share has
    with Gradebook.create(tmp_path / "theirs.gradebook", exam) as book:
        assert not RubricWatch(book).is_stale()
        assert RubricWatch(book, exam).is_stale()
    (tmp_path / "a.pdf").touch()
    with pytest.raises(GraderError, match="network share"):
        find_scan(f"/{tmp_path.as_posix()}/a.pdf", Copy("A"), book.path)


async def test_f5_does_not_call_an_unread_rubric_unchanged(sit, ohm, monkeypatch):
    monkeypatch.setattr(desk, "_WATCH_SECONDS", 3600)
    file, book = ohm
    async with sit(book) as marker:
        file.write_text(PROBLEM.replace("R I", "R J"), encoding="utf-8")
        await marker.press("f5")
        assert "being read" in marker.screen
        marker.desk.rubric_watch.reload()
        await marker.press("f5")
        assert "is not used" in marker.screen


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_closing_the_window_leaves_one_plain_file(book, tmp_path):
    book.import_copies([Copy("A")])
    book.close()
    terminal, line = os.openpty()
    command = [sys.executable, "-m", "grader", "grade", book.path, "--lang", "en"]
    with subprocess.Popen(command, stdin=line, stdout=line, stderr=line) as process:
        os.close(line)
        try:
            for words, key in ((b"symmetry", b"1"), (b"Length of each fin", b"")):
                shown = b""
                while words not in shown:
                    assert select.select([terminal], [], [], 60)[0], shown
                    shown += os.read(terminal, 1 << 16)
                os.write(terminal, key)
            process.send_signal(signal.SIGHUP)
            assert process.wait(60) == -signal.SIGHUP
        finally:
            process.kill()
            os.close(terminal)
    assert list(tmp_path.iterdir()) == [book.path]
    with Gradebook.open(book.path) as again:
        assert (list(again.decisions("A")), again.setting("desk.step")) == ([SYMMETRY], LF)
