import re

import openpyxl
import pytest

from grader.copies.files import read_copies
from grader.marking.mark import mark_copy
from grader.marking.model import Copy
from grader.reports.scores import csv_line
from grader.reports.template import csv_sheet, draft_column_map, xlsx_sheet, yaml_sheet
from tests.key import model_answers


def read_one(exam, path, **options):
    batch = read_copies(exam, [path], **options)
    assert (batch.rejected, batch.warnings) == ([], [])
    (copy,) = batch.copies
    return copy


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", ["concours", "heat_transfer", "thermal_modelling"])
def test_the_key_typed_in_a_csv_sheet_earns_what_the_key_earns(request, tmp_path, name, language):
    exam = request.getfixturevalue(name)
    key = model_answers(exam.paper())
    row = csv_line(["007", "", "", *(key.get(step, "") for step in exam.steps)])
    (tmp_path / "a.csv").write_bytes(csv_sheet(exam, 0, language) + row)
    assert (
        mark_copy(exam, read_one(exam, tmp_path / "a.csv")).total
        == mark_copy(exam, Copy("key", key)).total
        > 0
    )


@pytest.mark.parametrize("name", ["concours", "heat_transfer", "thermal_modelling"])
def test_a_bare_value_takes_the_unit_that_the_sheet_shows(request, tmp_path, name):
    exam = request.getfixturevalue(name)
    values = {}
    for step in (step for step in exam.steps.values() if step.value_points):
        exercise = exam.paper().exercise_of(step.id)
        values[step.id] = f"{exercise.variables[step.name].from_si(exercise.value(step.name)):.6g}"
    row = csv_line(["007", "", "", *(values.get(step, "") for step in exam.steps)])
    (tmp_path / "a.csv").write_bytes(csv_sheet(exam, 0, "en") + row)
    mark = mark_copy(exam, read_one(exam, tmp_path / "a.csv"))
    assert [step for step in values if mark.steps[step].points < exam.steps[step].value_points] == []


def test_the_workbook_has_text_cells_questions_and_units(concours, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(xlsx_sheet(concours, 0, "fr"))
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    sheet = workbook.active
    assert {each.number_format for each in sheet.column_dimensions.values()} == {"@"}
    assert [cell.value for cell in sheet["E"]] == ["u-rod.Lf", concours.steps["u-rod.Lf"].ask.fr, "m"]
    sheet.append(["007", None, None, None, "0,3"])
    workbook.save(tmp_path / "a.xlsx")
    assert read_one(concours, tmp_path / "a.xlsx").answers == {"u-rod.Lf": "0,3 m"}


def test_the_yaml_sheet_reads_back_once_filled(concours, tmp_path):
    text = yaml_sheet(concours, 0, "fr").decode()
    (tmp_path / "a.yaml").write_text(text, "utf-8")
    assert "Fill it in" in read_copies(concours, [tmp_path]).rejected[0].message
    (tmp_path / "a.yaml").write_text(
        text.replace("\nid:", "\nid: 007").replace(".Lf:", ".Lf: 0,3 m"), "utf-8"
    )
    copy = read_one(concours, tmp_path / "a.yaml")
    assert (copy.id, copy.answers) == ("007", {"u-rod.Lf": "0,3 m"})


def test_a_draft_map_pairs_a_response_for_each_step(concours, tmp_path):
    numbers = range(1, len(concours.steps) + 1)
    header = csv_line(
        ["Last name", "First name", "Email address", "Grade/20.00", *(f"Response {n}" for n in numbers)]
    )
    (tmp_path / "a.csv").write_bytes(header + csv_line(["Candidate", "12", "a@example.org", "-", *numbers]))
    (tmp_path / "map.yaml").write_bytes(draft := draft_column_map(concours, tmp_path / "a.csv", "en"))
    assert re.search(rb"in order. Check", draft)
    copy = read_one(concours, tmp_path / "a.csv", columns=tmp_path / "map.yaml")
    assert (copy.id, copy.name) == ("a@example.org", "Candidate 12")
    assert copy.answers == dict(zip(concours.steps, map(str, numbers), strict=True))


def test_with_a_drafted_map_an_address_still_stands_in_for_an_empty_id(concours, tmp_path):
    export, saved = tmp_path / "quiz.csv", tmp_path / "columns.yaml"
    export.write_text(
        "ID number,Email address,Response 1\n41,a@example.org,0.3\n,b@example.org,0.3\n", "utf-8"
    )
    draft = draft_column_map(concours, export, "en").decode()
    saved.write_text(draft.replace('"Response 1":', '"Response 1": u-rod.Lf'), "utf-8")
    assert [copy.id for copy in read_copies(concours, [export], columns=saved).copies] == [
        "41",
        "b@example.org",
    ]
