"""Synthetic files as format 1 stored them. Never regenerate or edit them: add a folder for a new format."""

import json
import runpy
import shutil
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from grader.cli.app import app
from grader.gradebook.book import Gradebook

HERE = Path(__file__).parent
ANSWERS = {
    "capacitor.law": (1, "correct"),
    "capacitor.tau": (0.25, "partial"),
    "capacitor.t1": (1, "carried"),
    "capacitor.delay": (1, "correct"),
    "capacitor.energy": (0, "review"),
    "capacitor.curve": (0, "review"),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(HERE / "format-1", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def report(*arguments):
    return json.loads(
        CliRunner().invoke(app, [*arguments, "--format", "json"], catch_exceptions=False).stdout
    )


@pytest.mark.parametrize(
    ("exam", "total"), [("capacitor.yaml", 3.25), ("exam.yaml", 3.75), ("variants.yaml", 3.75)]
)
def test_a_problem_an_exam_and_a_variants_file_mark_an_answer_file(exam, total):
    (copy,) = report("score", exam, "answers.yaml")["copies"]
    assert (copy["id"], copy["total"]) == ("007", total)
    assert {
        step: (copy["steps"][step]["points"], copy["steps"][step]["verdict"]) for step in ANSWERS
    } == ANSWERS


def test_a_variant_keeps_its_givens():
    assert report("solve", "variants.yaml", "--variant", "1")["steps"]["capacitor.t1"][
        "value"
    ] == pytest.approx(7.659845)


def test_a_column_map():
    (copy,) = report("score", "exam.yaml", "form.csv", "--columns", "columns.yaml")["copies"]
    assert (copy["id"], copy["total"]) == ("008", 0.5)


def test_a_gradebook_opens_whole():
    copies = report("score", "variants.yaml", "--book", "class.gradebook")["copies"]
    assert [(copy["id"], copy["total"], copy["pending"]) for copy in copies] == [
        ("007", 5.5, 0),
        ("008", 2, 7),
        ("009", 1, 7.5),
    ]
    with Gradebook.open(Path("class.gradebook")) as book:
        assert book.records["007"].comments == {"capacitor.energy": "Trop bref."}
        assert book.records["008"].flags == {"capacitor.t1": "marker"}
        assert book.decisions("007")["capacitor.curve"].ticks == (0,)
        changes = [
            each for each in book.history("007") if (each.kind, each.step) == ("decision", "capacitor.energy")
        ]
        assert [(each.who, each.after.points) for each in changes] == [("M1", 1), ("M1", 0.75)]


def test_a_key_reconciled_marks_and_a_competition():
    candidates = report("rank", "competition.yaml")["candidates"]
    assert [(each["name"], each["average"], each["status"]) for each in candidates] == [
        ("Candidate 1", 13.25, "admitted"),
        ("Candidate 2", 8.75, "not-admitted"),
    ]


def test_a_program_on_the_public_api(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["public_api.py", "variants.yaml"])
    runpy.run_path(HERE / "public_api.py")
    assert capsys.readouterr().out.splitlines() == [
        "True True True",
        "2 capacitor.law",
        "A 1 5/4 0 10",
        "1/2 0 1 partial formula.missing True",
        "no-such-file.yaml None True True",
    ]
