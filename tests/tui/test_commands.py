"""grader grade, grader demo and the start screen, run up to the point where they would take the terminal."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from msgspec.structs import replace
from typer.testing import CliRunner

from grader.cli import desk as commands
from grader.cli.app import app
from grader.common.errors import GraderError
from grader.exam.paper import Exam
from grader.exam.solved import Draw
from grader.gradebook.book import Gradebook
from grader.marking.model import Copy, Decision
from grader.tui import launch, start
from grader.tui.app import GraderApp
from grader.tui.look import Look

LF = "u-rod.Lf"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(start, "_RECENT", f"recent-{tmp_path.parent.name}-{tmp_path.name}")


@pytest.fixture
def opened(monkeypatch):
    """Pretend that there is a terminal, and keep each desk that would have been shown."""
    desks = []
    monkeypatch.setattr(commands, "_has_terminal", lambda: True)
    monkeypatch.setattr(launch, "run_desk", lambda app: desks.append(app.first))
    return desks


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_with_no_terminal_the_demo_prints_and_grade_refuses():
    result = run("demo")
    assert (result.exit_code, result.stdout.count("\nS0")) == (0, 30)
    assert "Usage" in run().stdout
    with pytest.raises(GraderError, match="needs a terminal"):
        run("grade", "concours-2021")
    assert list(Path().iterdir()) == []


def test_the_demo_never_joins_real_copies(book):
    book.import_copies([Copy("A")])
    with pytest.raises(GraderError, match="real copies"):
        run("demo", "--book", str(book.path))
    assert run("demo", "--book", "kept.gradebook").stdout == run("demo", "--book", "kept.gradebook").stdout


def test_grade_imports_into_a_book_named_after_the_exam_and_resumes_from_it(opened):
    Path("a.csv").write_text(f"id,{LF}\nA,0.3 m\n", encoding="utf-8")
    Path("b.yaml").write_text("answers: [", encoding="utf-8")
    result = run("grade", "concours-2021", "a.csv", "b.yaml", "--marker", "M7")
    assert result.exit_code == 1
    assert "concours-2021.gradebook" in result.stderr
    assert "rejected: b.yaml" in result.stderr
    assert run("grade", "concours-2021.gradebook").exit_code == 0
    assert [(desk.ids, desk.book.marker, len(desk.findings)) for desk in opened] == [
        (["A"], "M7", 1),
        (["A"], "M7", 0),
    ]


def test_grade_refuses_what_does_not_go_together(opened, book, concours):
    other_rubric = Exam(replace(concours.solved, variants=({"u-rod": Draw(givens={"h": 43.0})},)))
    Gradebook.create(Path("other.gradebook"), other_rubric).close()
    for arguments, words in (
        (["heat-transfer-exam", "--book", "test.gradebook"], 'not of "heat-transfer-exam"'),
        (["missing.gradebook"], "no such gradebook"),
        (["test.gradebook", "--book", "other.gradebook"], "names another"),
        (["test.gradebook", "--against", "test.gradebook"], "the book being marked"),
        (["concours-2021", "--against", "other.gradebook"], "rubric"),
    ):
        with pytest.raises(GraderError, match=words):
            run("grade", *arguments)
    assert (opened, sorted(path.name for path in Path().iterdir())) == (
        [],
        ["other.gradebook", "test.gradebook"],
    )


async def test_the_desk_and_score_give_the_same_totals(sit, book):
    book.import_copies([Copy("F", {LF: "0,3 m", "u-rod.m": "8"})])
    book.decide({("F", "u-rod.M"): Decision(Fraction(1, 3))})
    async with sit(book) as marker:
        await marker.press("n", "P", "enter", "1", "enter", *"0,6", "enter", "p", "b", "+")
        shown = {each: marker.desk.marks[each] for each in book.records}
    scored = json.loads(run("score", "concours-2021", "--book", "test.gradebook", "--format", "json").stdout)
    assert [(copy["id"], copy["total"], copy["pending"]) for copy in scored["copies"]] == [
        (mark.id, pytest.approx(float(mark.total)), mark.pending) for mark in shown.values()
    ]


async def test_the_start_screen_offers_books_then_exams(sit, book):
    Path("broken.gradebook").write_text("not a book, but long enough to tell " * 9, encoding="utf-8")
    book.import_copies([Copy("A")])
    start.remember(start._RECENT, b"x" * 5000)  # a recent book that the system refuses to look for
    screen = start.StartScreen(Look("fr"))
    async with sit(app=GraderApp(screen)) as marker:
        for words in ("1 copie", "is not a gradebook", "Transfert thermique", "thermal-modelling"):
            assert words in marker.screen
        await marker.press("o", *"nowhere", "enter")
        assert "no such exam" in marker.screen
        await marker.pilot.press("escape", "down", "down", "enter")
    assert screen.chosen == "concours-2021"


def test_grader_alone_opens_what_was_chosen(opened, monkeypatch):
    for chosen in ("heat-transfer-exam", start.DEMO, None):
        monkeypatch.setattr(launch, "run_start_screen", lambda look, chosen=chosen: chosen)
        assert run().exit_code == 0
    assert [(desk.book.path.name, len(desk.ids)) for desk in opened] == [
        ("heat-transfer-exam.gradebook", 0),
        ("demo.gradebook", 30),
    ]
    assert start.recent_books()[0] == Path("heat-transfer-exam.gradebook").resolve()
