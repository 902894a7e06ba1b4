"""Input at and past the limits of docs/limits.md, and files that come from somebody else."""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from grader import Copy, GraderError, load_exam, mark_copy
from grader.cli.app import with_wildcards_expanded
from grader.cli.shared import tell
from grader.common.files import write_atomically
from grader.copies.grids import read_grids
from grader.exam import source
from grader.exam.paper import Exam
from grader.exam.values import expand
from grader.judge import effort, numeric
from grader.judge.formulas import same_formula
from grader.judge.pairs import compare
from grader.notation.formulas import parse_formula, words_in
from grader.notation.tree import Sum, Symbol
from grader.reports.papers import write_papers
from grader.reports.template import xlsx_sheet
from grader.reports.typesetting import compile_file
from grader.results.sources import read_marker

STEP = {"id": "s", "formula": "a", "points": {"formula": 1, "value": 1}}
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{}</svg>'


@pytest.fixture
def load(tmp_path):
    def load(step=None, **keys):
        path = tmp_path / "exam" / "p.yaml"
        problem = {"givens": {"a": 1}, "steps": [STEP | (step or {})]} | keys
        write_atomically(path, json.dumps(keys if "problems" in keys else problem))
        return load_exam(path)

    return load


def chain(links, formula):
    return {"u0": "a"} | {f"u{n + 1}": formula.replace("U", f"u{n}") for n in range(links)}


def test_a_contrived_formula_is_unclear_and_the_next_is_judged():
    cancelling = "+".join(f"exp({n}00 r)-exp({n}00 r)" for n in range(1, 30))
    result = compare("q r^2", f"q r^2+{cancelling}")
    assert (result.verdict, result.reason) == ("unclear", "too-hard")
    assert compare("q r^2", "r q r").verdict == "equal"


def test_running_out_of_effort_is_never_a_verdict(monkeypatch, load):
    exam = load({"formula": "a (a + 1)"})
    monkeypatch.setattr(effort, "MAX_EFFORT", 1)
    a = Symbol("a")
    assert same_formula(Sum((a, a)), Sum((a, a, a)), [{"a": 1.0}]) == "unclear"
    assert mark_copy(exam, Copy("1", {"p.s": "a^2 + a = 2"})).steps["p.s"].verdict == "review"


def test_nested_integrals_share_one_limit(monkeypatch):
    tree = parse_formula("integral(integral(x y, x, 0, 1), y, 0, 1)", words_in("x + y"))
    assert numeric.evaluate(tree, {}) == pytest.approx(0.25)
    monkeypatch.setattr(numeric, "_MOST_TURNS", 500)
    with pytest.raises(numeric.Undefined, match="too much work"):
        numeric.evaluate(tree, {})


@pytest.mark.parametrize(("links", "formula"), [(198, "U"), (98, "U + 1"), (60, "(U + U)/2")])
def test_a_chain_of_definitions_within_the_limit_is_marked(load, links, formula):
    exam = load({"formula": f"u{links}"}, unmarked=chain(links, formula))
    value = exam.paper().exercises["p"].value("s")
    assert mark_copy(exam, Copy("1", {"p.s": f"s = 2 u{links}/2 = {value}"})).total == 2


def test_a_chain_that_doubles_is_not_written_out():
    formulas = {f"u{n + 1}": Sum((Symbol(f"u{n}"),) * 2) for n in range(60)}
    assert expand(Symbol("u2"), formulas) == Sum((formulas["u1"],) * 2)
    with pytest.raises(GraderError, match="more than 50,000 items"):
        expand(Symbol("u60"), formulas)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"unmarked": chain(110, "U + 1")}, "more than 200 levels"),
        ({"givens": {f"g{n}": n for n in range(501)}}, "more than 500 names"),
        ({"givens": {"a": {"value": 1, "vary": "1 to 1e300 by 1e-300"}}}, "Take a larger step"),
        ({"problems": ["u-rod"], "variants": {n: {} for n in range(1, 1002)}}, "more than 1000 variants"),
        ({"figure": "a" * 5000 + ".png"}, "there is no file"),
        ({"problems": ["a" * 5000]}, "there is no problem"),
        ({"figure": "../secret.svg"}, "outside this file's folder"),
        ({"id": "../p"}, '"id" is not valid'),
    ],
)
def test_an_exam_past_a_limit_is_refused(load, keys, words):
    with pytest.raises(GraderError, match=words):
        load(**keys)


def test_a_file_counts_each_time_that_an_exam_names_it(load, monkeypatch):
    monkeypatch.setattr(source, "MAX_EXAM_BYTES", 20_000)
    with pytest.raises(GraderError, match="in all"):
        load(problems=["u-rod"] * 10)


@pytest.mark.parametrize(
    "drawing",
    [
        SVG.format('<image width="9" height="9" href="SECRET"/>'),
        '<?xml version="1.0" encoding="unicode_escape"?>' + SVG.format("<text>\\ud800</text>"),
    ],
)
def test_a_drawing_that_reaches_outside_or_is_not_text_is_refused(load, tmp_path, drawing):
    write_atomically(tmp_path / "secret.svg", SVG.format(""))
    write_atomically(tmp_path / "exam/f.svg", drawing.replace("SECRET", str(tmp_path / "secret.svg")))
    with pytest.raises(GraderError, match=r"figure f\.svg"):
        write_papers(load(figure="f.svg"), tmp_path / "out", [0], "en")


@pytest.mark.parametrize(
    ("text", "words"),
    [('#read("../secret.txt")', "cannot be typeset"), ('#import "@local/a:1.0.0"', "uses the package")],
)
def test_an_edited_source_stays_in_its_folder(tmp_path, text, words):
    write_atomically(tmp_path / "secret.txt", "secret")
    write_atomically(tmp_path / "out/paper.typ", text)
    with pytest.raises(GraderError, match=words):
        compile_file(tmp_path / "out/paper.typ")


def test_an_exams_text_steers_neither_a_terminal_nor_a_workbook(load, capsys):
    assert load(title="a\x1b[2Jb").solved.title.en == "a [2Jb"
    tell("a\x1b[2Jb")
    assert capsys.readouterr().err == "a [2Jb\n"
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_sheet(load({"ask": "<r><b></r>"}), 0, "en"))).active
    assert sheet["D2"].value.strip() == "<r><b></r>"


def test_python_files_in_the_current_folder_are_not_run(load, tmp_path):
    load()
    (tmp_path / "multiprocessing.py").write_text("open('ran', 'w')", encoding="utf-8")
    (tmp_path / "class.csv").write_text("id;s\n" + "".join(f"{n};1\n" for n in range(60)), encoding="utf-8")
    # Like the installed command, which has no current folder on its path.
    command = [sys.executable, "-P", "-m", "grader", "score", "exam/p.yaml", "class.csv", "--jobs", "2"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120).returncode == 0
    assert not (tmp_path / "ran").exists()


def test_a_stored_exam_with_an_unknown_case_is_damaged(load):
    stored = json.loads(load().to_json()) | {"variants": [{"p": {"case": "other"}}]}
    with pytest.raises(GraderError, match="damaged"):
        Exam.from_json(json.dumps(stored))


def workbook_with(old, new, text="id"):
    content, changed = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.add_worksheet().write_row(0, 0, [text, 1])
    with zipfile.ZipFile(content) as before, zipfile.ZipFile(changed, "w") as after:
        for name in before.namelist():
            after.writestr(name, before.read(name).decode().replace(old, new))
    return changed.getvalue()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('r="B1"', "r='xfd1048576'"),
        ("</sheetData>", f'<row r="250000">{"<c><v>1</v></c>" * 1900}</row></sheetData>'),
        ("</sheetData>", ("<row>" + '<c t="s"><v>0</v></c>' * 1000 + "</row>") * 4 + "</sheetData>"),
    ],
    ids=["far cell", "cells with no place", "one text in many cells"],
)
def test_a_small_workbook_cannot_fill_the_memory(old, new):
    with pytest.raises(GraderError, match="limit"):
        read_grids(workbook_with(old, new, "x" * 32_000), "class.xlsx")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe.yaml")
    for read in (read_marker, load_exam):
        with pytest.raises(GraderError):
            read(tmp_path / "pipe.yaml")


def test_wildcards_are_expanded_for_files_but_not_in_formulas(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("2021.xlsx", "a[1].csv", "a1.csv"):
        Path(name).touch()
    assert with_wildcards_expanded(["compare", "2*x", "x+x"]) == ["compare", "2*x", "x+x"]
    assert with_wildcards_expanded(["score", "a[1]*", "*.xlsx", "*.ods"]) == [
        "score",
        "a[1].csv",
        "2021.xlsx",
        "*.ods",
    ]


def test_a_file_that_is_held_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    replace = Path.replace

    def held_once(draft, path):
        monkeypatch.setattr(Path, "replace", replace)
        raise PermissionError

    monkeypatch.setattr(Path, "replace", held_once)
    write_atomically(tmp_path / "marks.csv", "new")
    assert (tmp_path / "marks.csv").read_bytes() == b"new"
