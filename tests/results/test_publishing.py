import csv
import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pypdf
import pytest

from grader.gradebook.book import Gradebook
from grader.gradebook.records import Answer, Change
from grader.marking.model import Decision
from grader.reports.feedback import file_stems

HOSTILE = '=1+1 #import "x" <b>*a*|'


def test_file_names_are_safe_on_windows_and_distinct():
    ids = [
        "A17",
        "b1",
        "B1",
        "CON",
        "nul.txt",
        "../x",
        "a/b",
        "a\\b",
        "a:b ",
        "المترشح",
        "é",
        "e",
        "x" * 300,
        "..",
    ]
    stems = file_stems(ids)
    assert stems[0] == "A17" and len({stem.lower() for stem in stems}) == len(ids)
    assert all(re.fullmatch(r"[\w-]{1,80}", stem, re.ASCII) and stem.lower() != "con" for stem in stems)


def test_feedback_shows_each_step_and_keeps_text_as_text(run, book):
    with Gradebook.open(book("a.gradebook", {"A": 12, "B": None})) as held:
        changes = [
            Change("A", "answer", Answer(HOSTILE), "u-rod.m"),
            Change("A", "comment", "Unités !", "u-rod.m"),
        ]
        held.apply(changes, "answer")
    assert "Provisional, with no final mark: B" in run("feedback a.gradebook --out pages", exits=1).err
    printed = " ".join(pypdf.PdfReader("pages/A.pdf").pages[0].extract_text().split())
    assert all(
        text in printed for text in (HOSTILE, "12 / 20", "7,566", "Unités !", "Fixé par le correcteur")
    )
    assert r'=1+1 \#import "x" \<b\>\*a\*\|' in Path("pages/A.md").read_text(encoding="utf-8")
    open_copy = Path("pages/B.md").read_text(encoding="utf-8")
    assert "Note non arrêtée" in open_copy and "/ 20" not in open_copy


def test_history_has_every_markers_changes(run, book, write):
    book("b.gradebook", {"A": 12})
    with Gradebook.open(book("a.gradebook", {"A": 12}), marker="chair") as held:
        held.decide({("A", "u-rod.m"): Decision(Fraction(1, 4))})
    write("key.csv", "code;id;name\nA;007;Candidate 7")
    run("reconcile a.gradebook b.gradebook --out final.json")
    text = run("history final.json 007 --key key.csv").out
    assert "Mark: 11.625 / 20 (agreed)" in text and "== b.gradebook" in text
    assert re.search(r"chair\n +u-rod.m, marker's mark: 1 → 0.25", text)
    run("history final.json A --out appeal.pdf")
    assert "11,625 / 20" in pypdf.PdfReader("appeal.pdf").pages[0].extract_text()
    assert "no copy" in run("history final.json Z", exits=2).err
    Path("b.gradebook").unlink()
    assert "not there" in run("history final.json A", exits=2).err


def test_the_workbook_keeps_text_as_text_and_pending_cells_empty(run, book, write):
    book("a.gradebook", {"A": "12.25", "B": None})
    write("key.csv", "code,id,name\nA,007,=1+1\nB,008,<r>&</r>")
    assert "008" in run("export a.gradebook --key key.csv --out m.xlsx", exits=1).err
    sheet = openpyxl.load_workbook("m.xlsx").active
    first, second = (dict(zip(next(sheet.values), row, strict=True)) for row in list(sheet.values)[1:])
    assert (first["id"], first["name"], first["total"], first["u-rod.m"]) == ("007", "=1+1", 12.25, 1)
    assert (second["total"], second["u-rod.m"], second["u-rod.M"]) == (None, 0, None)
    assert not any(cell.data_type == "f" for row in sheet.rows for cell in row)


@pytest.mark.parametrize(
    ("options", "encoding", "delimiter", "total"),
    [
        ("--lang fr", "utf-16", "\t", "12,25"),
        ("", "utf-16", "\t", "12.25"),
        ("--lang fr --separator semicolon", "utf-8-sig", ";", "12,25"),
        ("--lang fr --separator comma", "utf-8-sig", ",", "12.25"),
    ],
)
def test_csv_and_reading_it_back(run, book, options, encoding, delimiter, total):
    book("a.gradebook", {"=1+1": "12.25"})
    run(f"export a.gradebook --out m.csv {options}")
    (row,) = csv.DictReader(Path("m.csv").read_text(encoding=encoding).splitlines(), delimiter=delimiter)
    assert (row["id"], row["total"]) == ("'=1+1", total)
    (ranked,) = run("rank m.csv --format json").json["candidates"]
    assert (ranked["id"], ranked["marks"]) == ("=1+1", [12.25])


def test_an_output_never_replaces_an_input(run, write):
    write("a.csv", "A;8"), write("b.csv", "A;9"), write("mine.xlsx", "work")
    run("reconcile a.csv b.csv --out final.json")
    for line in (
        "export a.csv --out ./a.csv",
        "export final.json --out b.csv",
        "rank final.json --out final.json",
    ):
        assert "one of the inputs" in run(f"{line} --force", exits=2).err
    assert "--force" in run("export a.csv --out mine.xlsx", exits=2).err
    write("signed.pdf", "%PDF-1.4 a scan\n%%EOF")
    assert "--force" in run("rank a.csv --out signed.pdf", exits=2).err
    for _ in range(2):
        run("rank a.csv --out record.pdf --out ranking.json")


@pytest.mark.parametrize("out", ["marks.csv --lang fr", "marks.xlsx"])
def test_exported_points_are_never_scored_as_answers(run, book, out):
    book("a.gradebook", {"A": 12})
    run(f"export a.gradebook --out {out}")
    assert "holds marks written by grader" in run("score concours-2021", out.split()[0], exits=1).err


def test_feedback_keeps_apart_the_reasons_of_markers_who_differ(run, book):
    book("a.gradebook", {"A": 1}), book("b.gradebook", {"A": "3/4"})
    run("reconcile a.gradebook b.gradebook --out final.json")
    run("feedback final.json --out pages --format md --lang en")
    assert re.search(r"\| \(0\.5\) [^|]+<br>\(0\.25\) ", Path("pages/A.md").read_text("utf-8"))
