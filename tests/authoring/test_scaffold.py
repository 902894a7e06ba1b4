import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from grader.authoring.bundle import bundle_text
from grader.authoring.json_schema import schema_text
from grader.exam.loading import solve_source
from grader.exam.shipped import shipped_exams, shipped_problems
from grader.exam.source import read_source


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(schema_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def as_an_editor_reads(path):
    return yaml.safe_load(Path(path).read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("words", "written", "key"),
    [
        (["problem", "tank"], "tank.yaml", "steps"),
        (["exam", "term/final"], "term/final.yaml", "problems"),
        (["Mon problème (1).yaml"], "Mon problème (1).yaml", "steps"),
        (["exercice", "ballon", "--lang", "fr"], "ballon.yaml", "steps"),
        (["examen", "partiel", "--lang", "fr"], "partiel.yaml", "problems"),
        (["final-exam.yaml"], "final-exam.yaml", "problems"),
    ],
)
def test_a_scaffold_passes_the_audit_varies_and_has_its_schema_beside_it(run, validator, words, written, key):
    assert run("new", *words)[0] == 0
    assert key in as_an_editor_reads(written)
    validator.validate(as_an_editor_reads(written))
    schema = Path(written).read_text(encoding="utf-8").splitlines()[0].partition("$schema=")[2]
    assert Path(written).with_name(schema).read_text(encoding="utf-8") == schema_text()
    assert run("check", written)[:2] == (0, "")
    assert run("variants", written, "--count", 30, "--out", "out", "--no-print")[0] == 0


def test_new_follows_the_users_language(run, monkeypatch):
    monkeypatch.setenv("GRADER_LANG", "fr")
    assert run("new", "exam", "partiel")[0] == run("new", "exam", "resit", "--lang", "en")[0] == 0
    names = ["partiel.yaml", "partiel-exercice-1.yaml", "resit.yaml", "resit-problem-1.yaml"]
    assert [as_an_editor_reads(name)["language"] for name in names] == ["fr", "fr", "en", "en"]


@pytest.mark.parametrize("taken", ["final.yaml", "final-problem-1.yaml"])
def test_new_replaces_nothing(run, tmp_path, taken):
    Path(taken).write_text("mine", encoding="utf-8")
    assert run("new", "exam", "final")[0] == 2
    assert {path.name: path.read_text(encoding="utf-8") for path in tmp_path.iterdir()} == {taken: "mine"}


def test_new_refuses_what_it_cannot_name(run):
    assert 'Did you mean "problem"' in run("new", "problme", "wall")[2]
    assert run("new", "problem", "...")[0] == 2


def test_every_shipped_file_and_a_variants_file_fit_the_schema(validator):
    for path in (shipped_exams() | shipped_problems()).values():
        validator.validate(as_an_editor_reads(path))
    source = read_source("u-rod")
    validator.validate(yaml.safe_load(bundle_text(source, solve_source(source), 2, 0)))


def test_the_schema_refuses_a_misspelt_key(validator):
    step = {"id": "ΔT", "formula": 1, "points": 1}
    assert validator.is_valid({"steps": [step], "cases": {"other": {"steps": [{"id": "ΔT"}]}}})
    assert not validator.is_valid({"steps": [step | {"units": "m"}]})
    assert not validator.is_valid({"steps": [step], "cases": {"other": {"given": {}}}})
    assert not validator.is_valid({"problems": [{"steps": [step], "givens": {"L": {"valu": 1}}}]})


def test_schema_command(run):
    assert run("schema")[1] == schema_text()
    assert run("schema", "--out", "s.json")[0] == 0
    assert Path("s.json").read_text(encoding="utf-8") == schema_text()
    assert run("schema", "--out", "exam.yaml")[0] == 2


def test_list(run):
    listing = json.loads(run("list", "--format", "json")[1])
    assert {each["name"]: each["points"] for each in listing["exams"]} == dict.fromkeys(shipped_exams(), 20)
    assert [each["name"] for each in listing["problems"]] == list(shipped_problems())
    assert "Tige en U" in run("list", "--lang", "fr")[1]
