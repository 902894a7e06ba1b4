import csv
import io
import json
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
from msgspec.structs import replace
from typer.testing import CliRunner

from grader.cli.app import app
from grader.common.errors import GraderError
from grader.exam.paper import Exam
from grader.gradebook.book import Gradebook
from grader.marking.model import Decision

TABLE = "id;Nom;u-rod.Lf;u-rod.symmetry\n007;Zoé;0,3 m;par symétrie\nB2;;0,9 m;\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text(TABLE, "utf-8")


def run(*arguments, command="score"):
    return CliRunner().invoke(app, [command, "concours-2021", *arguments], catch_exceptions=False)


def totals(result):
    return {copy["id"]: (copy["total"], copy["pending"]) for copy in json.loads(result.stdout)["copies"]}


def test_clean_input_exits_0_even_with_steps_in_review():
    result = run("class.csv", "--format", "json")
    assert (result.exit_code, totals(result)) == (0, {"007": (0.5, 2.5), "B2": (0, 2)})
    assert result.stderr == "2 marked, 2 needing review, 0 rejected.\n"
    report = json.loads(result.stdout)
    assert (report["rejected"], report["copies"][0]["max"], report["copies"][0]["name"]) == ([], 20, "Zoé")
    assert report["copies"][0]["steps"]["u-rod.Lf"].keys() >= {
        "points",
        "max",
        "verdict",
        "reason",
        "message",
    }


def test_a_rejection_exits_1_and_the_rest_is_marked():
    Path("bad.json").write_text("{", "utf-8")
    result = run(".", "--format", "json")
    assert (result.exit_code, len(totals(result))) == (1, 2)
    assert json.loads(result.stdout)["rejected"][0]["source"] == "bad.json"


@pytest.mark.parametrize("cells", ["u-rod.T_mdi\nA;49,2", "u-rod.T_mid\nA;7-mai", "Lf;Milieu\nA;;49,2"])
def test_a_doubt_exits_1_and_goes_to_review(cells):
    Path("class.csv").write_text(f"id;{cells}\n", "utf-8")
    result = run("class.csv", "--format", "json")
    step = json.loads(result.stdout)["copies"][0]["steps"]["u-rod.T_mid"]
    assert (result.exit_code, step["verdict"], step["points"]) == (1, "review", 0)


def test_a_missing_path_exits_2_and_makes_no_book(grader):
    result = grader("score", "concours-2021", "class.csv", "absent", "--book", "a.gradebook")
    assert (result.returncode, result.stdout, Path("a.gradebook").exists()) == (2, "", False)


def test_the_language_changes_messages_only():
    english, french = (
        json.loads(run("class.csv", "--format", "json", "--lang", each).stdout) for each in ("en", "fr")
    )
    one, other = (report["copies"][1]["steps"]["u-rod.Lf"] for report in (english, french))
    assert [key for key in one if one[key] != other[key]] == ["message"]


def test_earlier_output_in_the_folder_is_never_read_as_answers():
    for name in ("marks.csv", "marks.json", "marks.txt", "marks.csv"):
        result = run(".", "--out", name, "--book", "a.gradebook", "--lang", "fr")
        assert (result.exit_code, result.stdout) == (0, "")
    assert "éléments ignorés : 4" in result.stderr
    rows = list(csv.DictReader(io.StringIO(Path("marks.csv").read_text("utf-8-sig"))))
    assert [(row["id"], row["total"]) for row in rows] == [("007", "0.5"), ("B2", "0")]
    assert run("marks.csv").exit_code == 1


@pytest.mark.parametrize("arguments", [("class.csv",), (".",), ("--book", "class.csv")])
def test_out_never_replaces_answers(arguments):
    with pytest.raises(GraderError, match="would replace"):
        run(*arguments, "--out", "class.csv")
    assert Path("class.csv").read_text("utf-8") == TABLE


def test_out_never_replaces_a_key_of_codes():
    Path("roster.csv").write_text("id,name\n1,Candidate 1\n", "utf-8")
    CliRunner().invoke(app, ["codes", "roster.csv", "--key", "key.csv"], catch_exceptions=False)
    key = Path("key.csv").read_bytes()
    with pytest.raises(GraderError, match="cannot be made again"):
        run("class.csv", "--out", "key.csv")
    assert Path("key.csv").read_bytes() == key


def test_a_book_reports_its_decisions():
    run("class.csv", "--book", "a.gradebook")
    with Gradebook.open(Path("a.gradebook")) as book:
        book.decide({("007", "u-rod.symmetry"): Decision(Fraction(1, 4))})
    for files in ([], ["class.csv"]):
        result = run(*files, "--book", "a.gradebook", "--format", "json")
        assert (result.exit_code, totals(result)["007"]) == (0, (0.75, 2))
    Path("class.csv").write_text(TABLE.replace("par symétrie", "autre chose"), "utf-8")
    result = run("class.csv", "--book", "a.gradebook")
    assert result.exit_code == 1
    assert "007 has a new answer to u-rod.symmetry" in result.stderr


def test_a_changed_exam_is_not_applied_to_a_book(concours):
    earlier = Exam(replace(concours.solved, header=replace(concours.solved.header, date="another day")))
    Gradebook.create(Path("a.gradebook"), earlier).close()
    result = run("class.csv", "--book", "a.gradebook")
    assert result.exit_code == 1
    assert "differs from the one stored" in result.stderr
    with Gradebook.open(Path("a.gradebook")) as book:
        assert book.exam.fingerprint == earlier.fingerprint


def test_several_processes_write_the_same_bytes_as_one(grader):
    rows = (f"A{n};{n / 400} m;{40 + n / 10}" for n in range(130))
    Path("class.csv").write_text("\n".join(["id;Lf;T_mid", *rows]), "utf-8")
    shared = grader("score", "concours-2021", "class.csv", "--format", "json", "--jobs", "2")
    alone = run("class.csv", "--format", "json", "--jobs", "1")
    assert (shared.stdout, shared.stderr) == (alone.stdout, alone.stderr)


def test_a_template_never_replaces_a_file_unasked():
    with pytest.raises(GraderError, match="already exists"):
        run("--out", "class.csv", command="template")
    assert run("--out", "class.csv", "--force", command="template").exit_code == 0
    assert Path("class.csv").read_text("utf-8-sig").startswith("id,name,variant,u-rod.symmetry,")


def test_a_program_reads_the_csv_as_plain_utf8_and_finds_every_id():
    ids = ["units", "é1", "mean", "007"]
    rows = "".join(f"{each},0,0.3 m\n" for each in ids)
    Path("class.csv").write_text(f"id,variant,u-rod.Lf\n{rows}", "utf-8")
    printed = run("class.csv", "--format", "csv")
    run("class.csv", "--format", "csv", "--out", "plain.csv"), run("class.csv", "--out", "excel.csv")
    assert printed.exit_code == 0
    assert Path("plain.csv").read_text("utf-8") == printed.stdout
    assert Path("excel.csv").read_text("utf-8") == f"\ufeff{printed.stdout}"
    found = [(row["id"], row["total"]) for row in csv.DictReader(io.StringIO(printed.stdout))]
    assert found == [(each, "0.5") for each in ids]


def test_a_zips_folders_are_not_files_with_either_slash():
    with zipfile.ZipFile("class.zip", "w") as archive:
        archive.writestr("group\\", "")
        archive.writestr("group\\class.csv", TABLE)
    result = run("class.zip", "--format", "json")
    assert (result.exit_code, list(totals(result))) == (0, ["007", "B2"])
