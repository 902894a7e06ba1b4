import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.copies.documents import parse_json, read_documents
from grader.copies.sources import Source
from grader.copies.step_names import StepNames


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.yaml",
            "format: 1\nid: 0012\nvariant: 0\nanswers:\n  u-rod.Lf: 0.30\n  u-rod.m:\n  u-rod.M: null\n",
        ),
        ("a.yml", "---\nMatricule: 0012\nRéponses:\n\tu-rod:\n\t\tLf:\xa00.30\n\ttwo-tanks:\n"),
        ("0012.yaml", "answers:\n  - u-rod.Lf: 0.30\nremarks: checked\n"),
        ("a.yaml", "- id: 0012\n  u-rod.Lf: 0.30\n"),
        ("a.yaml.txt", "id: 0012\nanswers:\n  u-rod.Lf: 0.30\n"),
        ("a.json", '{"id": "0012", "variant": null, "answers": {"u-rod.Lf": 0.30, "u-rod.m": null}}'),
        (
            "a.json",
            '{"format": 1, "copies": [{"id": "0012", "answers": {"u-rod": {"Lf": {"value": 0.30}}}}]}',
        ),
        ("a.dat", '{"id": "0012", "answers": [{"step": "Lf", "answer": "0.30"}]}\n'),
    ],
)
def test_each_form_gives_the_same_copy(read_files, name, text):
    batch = read_files({name: text})
    assert [(copy.id, copy.answers) for copy in batch.copies] == [("0012", {"u-rod.Lf": "0.30"})]
    assert (batch.rejected, batch.warnings) == ([], [])


def test_a_list_is_several_equations(read_files):
    (copy,) = read_files({"a.yaml": "id: A\nanswers:\n  water_balances:\n  - q1 = a\n  - q2 = b\n"}).copies
    assert copy.answers == {"two-tanks.water_balances": "q1 = a\nq2 = b"}


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ('{"id": "X", "answers": {"Lf": 1, "Lf": 2}}', '"Lf" is there twice'),
        ('{"id": "X", "id": "Y", "answers": {}}', '"id" is there twice'),
        ('{"id": "X", "format": 2, "answers": {}}', "Upgrade"),
        ('{"id": "X", "variant": -1, "answers": {}}', "unknown variant"),
        ('{"id": "X", "anwsers": {"Lf": 1}}', 'Did you mean "answers"'),
        ('{"id": "X", "answers": "0.3"}', "does not pair"),
        ('{"answers": {"Lf": 1}}', "has no id"),
        ("3", "not a copy"),
    ],
)
def test_a_bad_copy_in_a_list_is_rejected_alone(read_files, bad, cause):
    batch = read_files({"a.json": f'[{{"id": "A", "answers": {{}}}}, {bad}, {{"id": 2, "answers": null}}]'})
    assert [copy.id for copy in batch.copies] == ["A", "2"]
    (rejected,) = batch.rejected
    assert rejected.source.endswith("a.json[2]")
    assert cause in rejected.message


def test_an_unknown_step_is_reported_with_its_line(read_files):
    batch = read_files({"a.yaml": "id: A\nvarient: 1\nanswers:\n  u-rod.Lf: 0.3\n  u-rod.q_rd: 9.12\n"})
    assert batch.copies[0].doubts == {"u-rod.q_rod": "uncertain-step"}
    key, step = batch.warnings
    assert 'Did you mean "variant"?' in key.message
    assert str(step).endswith('a.yaml:5: "u-rod.q_rd" is not a step. Did you mean "u-rod.q_rod"?')


def test_a_decimal_comma_between_braces_is_not_misread(read_files):
    (copy,) = read_files({"a.yaml": "id: A\nanswers: {u-rod.T_mid: 49,3 °C}\n"}).copies
    assert (copy.answers, copy.doubts) == ({"u-rod.T_mid": "49,3 °C"}, {"u-rod.T_mid": "uncertain-step"})


def test_a_scan_must_be_a_picture(read_files):
    batch = read_files({"a.yaml": "id: A\nscan: run.bat\nanswers:\n"})
    assert (batch.copies[0].scan, len(batch.warnings)) == ("", 1)


KEYS = st.sampled_from(
    ["id", "answers", "variant", "name", "scan", "u-rod", "Lf", "u-rod.m", "value", "3", ""]
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=5) | st.just("\ud800"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=10,
)


@given(st.lists(VALUES, min_size=1, max_size=4))
def test_every_entry_is_a_copy_or_a_rejection(concours, entries):
    documents = parse_json(json.dumps(entries), "a")
    batch = read_documents(concours, documents, Source("a", bytes, copy_id="a"), StepNames(concours))
    assert len(batch.copies) + len(batch.rejected) == len(entries)


@pytest.mark.parametrize(
    ("written", "answer"),
    [
        ("m = sqrt(4h/(kD))\n    m = 7,56", "m = sqrt(4h/(kD))\nm = 7,56"),
        ('"m = a\n    m = b\n    m = b"', "m = a\nm = b\nm = b"),
        ("m = sqrt(4h/\n    (kD)) = 7,56", "m = sqrt(4h/ (kD)) = 7,56"),
        ("m = sqrt(4h/(kD))\n    = 7,56", "m = sqrt(4h/(kD)) = 7,56"),
    ],
)
def test_equations_on_their_own_lines_stay_apart(read_files, written, answer):
    (copy,) = read_files({"a.yaml": f"answers:\n  u-rod.m: {written}\n"}).copies
    assert copy.answers == {"u-rod.m": answer}


@pytest.mark.parametrize(
    ("text", "remedy"), [("answers: {Lf: a {b} c}", "Inside { }"), ("answers:\n  Lf: %", "starts with %")]
)
def test_invalid_yaml_has_a_remedy_of_its_own(read_files, text, remedy):
    (finding,) = read_files({"a.yaml": text}).rejected
    assert remedy in finding.message
