import csv
import io
import json

import pytest
from msgspec.structs import replace

from grader.copies.batch import Batch
from grader.exam.paper import Exam
from grader.exam.solved import Draw
from grader.marking.mark import mark_copy
from grader.marking.model import Copy
from grader.reports.scores import score_class, score_table
from tests.key import model_answers

ANSWERS = {"u-rod.Lf": "0,3 m", "u-rod.symmetry": "par symétrie"}


def written(exam, copy, form):
    return score_class(exam, [(copy, {})], Batch(), form, "en").content


def test_csv_has_a_column_a_step_and_leaves_unmarked_work_empty(concours):
    (row,) = csv.DictReader(io.StringIO(written(concours, Copy("A", ANSWERS), "csv").decode()))
    assert list(row)[6:-2] == list(concours.steps)
    assert (row["u-rod.Lf"], row["u-rod.m"], row["u-rod.symmetry"]) == ("0.5", "0", "")
    assert (row["total"], row["pending"], row["review"].split()[0]) == ("0.5", "2.5", "u-rod.symmetry")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "a;=1+1"])
def test_csv_never_starts_a_cell_with_a_formula(concours, text):
    content = written(concours, Copy(text, name=text), "csv").decode()
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(content), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_json_is_ascii_and_reads_back(concours):
    name = 'محمد 😀 é \\xe9 "'
    content = written(concours, Copy("A", name=name), "json")
    assert content.isascii()
    assert json.loads(content)["copies"][0]["name"] == name


def test_the_table_is_plain_text(concours):
    marks = [mark_copy(concours, Copy("A", ANSWERS, name="[red]\x1b[2J"))]
    header, row = score_table(concours, marks, "fr").splitlines()
    assert header.split()[:5] == ["id", "u-rod", "two-tanks", "parallel-exchanger", "total"]
    assert row.split() == ["A", "0,5", "0", "0", "0,5", "2,5", "20", "[red]", "[2J"]


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_a_note_on_the_copy_is_in_every_format(concours, form):
    other = {"u-rod": Draw(givens={"L": 0.9, "h": 60.0, "Tb": 420.0})}
    exam = Exam(replace(concours.solved, variants=({}, other)))
    key = model_answers(exam.paper(1))
    copy = Copy("A", {step: key[step] for step in key if step.startswith("u-rod.")}, variant=0)
    (note,) = mark_copy(exam, copy).notes
    assert note.say("en") in written(exam, copy, form).decode()
