import json
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from msgspec.structs import replace

from grader.exam.paper import Exam
from grader.gradebook.book import Gradebook
from grader.gradebook.records import Change
from grader.marking.model import Copy, Decision
from grader.results.blind import blind_copy
from grader.results.tables import read_table

JSON = "reconcile a.csv b.csv --format json"


def brief(done):
    return {each["id"]: (each["marks"], each["final"], each["status"]) for each in done.json["copies"]}


@pytest.mark.parametrize(
    ("marks", "options", "final", "status"),
    [
        (["10", "12,75"], "", 11.375, "agreed"),
        (["0", "0"], "", 0, "agreed"),
        (["10", "13"], "", None, "third-needed"),
        (["1.1", "4.1"], "", None, "third-needed"),  # 2.9999999999999996 apart in floats
        (["10", "13"], "--gap 3,25", 11.5, "agreed"),
        (["8", "14", "13"], "", 13.5, "arbitrated"),
        (["8", "14", "11"], "", 12.5, "arbitrated"),
        (["8", "11", "20"], "", 9.5, "arbitrated"),
        (["8", "11", "5"], "", 9.5, "arbitrated"),
        (["8", "14", "0"], "", 11, "arbitrated"),
        (["8", "14", "12"], "--rule mean", 11.333333, "arbitrated"),
        (["8", "14", "15"], "--rule median", 14, "arbitrated"),
        (["8", "14", "9"], "--rule third", 9, "arbitrated"),
        (["10", "11", "20"], "", 10.5, "agreed"),
    ],
)
def test_rules(run, write, marks, options, final, status):
    files = " ".join(write(f"{n}.csv", f"id;mark\n007;{mark}\n").name for n, mark in enumerate(marks))
    done = run(f"reconcile {files} {options} --format json", exits=int(final is None))
    assert brief(done) == {"007": ([float(mark.replace(",", ".")) for mark in marks], final, status)}
    assert ("not used" in done.json["copies"][0]["message"]) == (status == "agreed" and len(marks) == 3)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("007;12,5\nB2;9\n", "utf-8"),
        ("id,mark\r\n007,12.5\r\nB2,9\r\n", "utf-8-sig"),
        ('id,mark\n007,"12,5"\nB2,9', "utf-8"),
        ("Épreuve de génie\n\nN° de copie;Note /20\n007; 12,50 \n;\nB2;09\nMoyenne;10,75\n", "cp1252"),
        ("id\tmark\n007\t12,5\nB2\t9\n", "utf-16"),
        ("Note;Nom;Code\n12,5;Candidate 1;007\n9;Candidate 2;B2\n", "utf-8"),
        ("copie;correcteur 1\n007;12,5/20\nB2;9 / 20\n", "utf-8"),
        ("007;Candidate;١٢٫٥\nB2;Candidate;9\n", "utf-8"),
        ("007 12,5\nB2 9\n", "utf-8"),
        ('sep=;\n"=""007""";12.5\nB2;9\n', "utf-8"),
    ],
)
def test_tables_as_people_save_them(write, text, encoding):
    sheet = read_table(write("a.csv", text, encoding))
    assert {copy: each.mark for copy, each in sheet.entries.items()} == {"007": 12.5, "B2": 9}
    assert not sheet.rejected


def test_a_workbook(tmp_path):
    import datetime

    workbook = openpyxl.Workbook()
    for row in (["id", "mark"], [7, 0.1 + 0.2], ["008", datetime.date(2021, 5, 12)]):
        workbook.active.append(row)
    workbook.active["A2"].number_format = "000"
    workbook.save(tmp_path / "a.xlsx")
    entries = read_table(tmp_path / "a.xlsx").entries
    assert entries["007"].mark == Fraction(3, 10)
    assert entries["008"].mark is None and "date" in entries["008"].cause.en


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id;mark\nA;douze", "is not a mark"),
        ("id;mark\nA;nan", "is not a mark"),
        ("id;mark\nA;12 5", "is not a mark"),
        ("id;mark\nA;-2", "negative"),
        ("id;mark\nA;", "has no mark"),
        ("A;\nB;3", "has no mark"),
        ("A;x\nB;3", "is not a mark"),
        ("A;12\nA;12", "repeated on lines 1, 2"),
        ("id;note/20\nA;125", "out of 20"),
        ("id,mark\nA,12,5", "several cells"),
        ("id,mark,name\nA,12,5,Candidate", "several cells"),
        ("A,12,5", "several cells"),
        ("id,total,pending,max\nA,12,2,20", "pending"),
        ("A;ABS", "absent"),
        ("a;12", 'there is "a"'),
        ("id;mark\n", "no such copy"),
    ],
)
def test_a_doubtful_mark_is_never_guessed(run, write, text, cause):
    write("a.csv", text), write("b.csv", "A;12")
    done = run(JSON, exits=1)
    assert brief(done)["A"] == ([None, 12], None, "missing")
    assert cause in next(each for each in done.json["copies"] if each["id"] == "A")["message"]


def test_absent_for_both_is_settled_with_no_mark(run, write):
    write("a.csv", "A;abs\nB;4"), write("b.csv", "A;Absente\nB;5")
    done = run(JSON)
    assert brief(done)["A"] == ([None, None], None, "missing") and done.json["copies"][0]["absent"]


def test_a_mark_with_no_id_is_reported_and_keeps_the_ranking_provisional(run, write):
    write("a.csv", "A;4\n;12"), write("b.csv", "A;5")
    assert "a.csv:2" in run(f"{JSON} --out final.json", exits=1).err
    assert run("rank final.json --format json", exits=1).json["provisional"]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("a.csv a.csv", "given twice"),
        ("a.csv none.csv", "no such file"),
        ("a.csv none.gradebook", "no such gradebook"),
        ("a.csv b.csv --gap 0", "above zero"),
        ("a.csv b.csv --gap x", "--gap"),
        ("a.csv two.csv", "which column"),
        ("a.csv prose.csv", "no marks"),
        ("a.csv b.csv --pile b.csv --force", "one of the inputs"),
        ("a.csv b.csv --pile two.csv", "--force"),
        ("a.csv b.csv --pile third.gradebook", ".csv"),
        ("a.csv b.csv --out-of 40", "out of 20"),
    ],
)
def test_refusals(run, write, line, said):
    write("a.csv", "A;4/20"), write("b.csv", "A;15"), write("prose.csv", "Dear colleague")
    write("two.csv", "id;note 1;note 2\nA;3;4")
    assert said in run(f"reconcile {line}", exits=2).err
    assert Path("b.csv").read_text(encoding="utf-8") == "A;15"


def test_the_pile_of_tables_is_a_table_to_fill(run, write):
    write("a.csv", "A;4\nB;4\nC;4"), write("b.csv", "A;5\nB;15")
    run(f"{JSON} --pile c.csv", exits=1)
    assert Path("c.csv").read_text(encoding="utf-8-sig") == "id,mark\nB,\n"
    assert brief(run(f"{JSON} c.csv", exits=1))["B"] == ([4, 15], None, "third-needed")


def test_pending_points_are_not_a_mark(run, book, write):
    book("a.gradebook", {"A": None, "B": 11, "C": 3}), write("b.csv", "A;2\nB;12\nC;25")
    done = run("reconcile a.gradebook b.csv --format json", exits=1)
    assert brief(done) == {
        "A": ([None, 2], None, "missing"),
        "B": ([11, 12], 11.5, "agreed"),
        "C": ([3, None], None, "missing"),
    }
    assert "points pending: 18" in done.json["copies"][0]["message"]


def test_the_pile_is_blind_and_keeps_the_third_markers_work(run, book):
    first, _ = book("a.gradebook", {"A": 4, "B": 9}), book("b.gradebook", {"A": 12, "B": 9})
    with Gradebook.open(first) as held:
        held.apply([Change("A", "comment", "weak"), Change("A", "name", "Candidate 1")], "comment")
    line = "reconcile a.gradebook b.gradebook --pile c.gradebook"
    run(line, exits=1)
    assert not any(word in Path("c.gradebook").read_bytes() for word in (b'"weak"', b"Candidate 1"))
    with Gradebook.open(Path("c.gradebook")) as pile:
        assert [(r.copy.id, r.decisions) for r in pile.records.values()] == [("A", {})]
        pile.decide({("A", "u-rod.m"): Decision(Fraction(1))})
    run(line, exits=1)
    with Gradebook.open(Path("c.gradebook")) as pile:
        assert pile.decisions("A")


def test_an_answer_that_the_markers_read_differently_goes_to_the_third_for_review():
    copy = blind_copy([Copy("A", {"p.x": "1", "p.y": "2"}), Copy("A", {"p.x": "1", "p.y": "7"})])
    assert (copy.answers, copy.doubts) == ({"p.x": "1", "p.y": "2\n7"}, {"p.y": "conflict"})


def test_different_rubrics_are_refused_with_the_difference(run, book, concours):
    cases = concours.solved.problems["u-rod"]
    steps = [
        replace(s, policy=replace(s.policy, tolerance=0.05)) if s.name == "m" else s for s in cases[""].steps
    ]
    rod = cases | {"": replace(cases[""], steps=tuple(steps))}
    other = Exam(replace(concours.solved, problems=concours.solved.problems | {"u-rod": rod}))
    book("a.gradebook", {"A": 4}), book("b.gradebook", {"A": 4}, other)
    for line in ("reconcile a.gradebook b.gradebook", "merge a.gradebook b.gradebook --out c.gradebook"):
        assert "u-rod.m: tolerance 0.01 → 0.05" in run(line, exits=2).err


def test_the_reconciled_file_is_exact_and_cannot_go_stale_in_silence(run, write):
    write("a.csv", "A;8"), write("b.csv", "A;14"), write("c.csv", "A;12")
    run("reconcile a.csv b.csv c.csv --rule mean --gap 2.5 --out out/final.json")
    rank = "rank out/final.json --format json"
    ranking = run(rank).json
    assert ranking["candidates"][0]["exact_average"] == "34/3"
    assert (ranking["papers"][0]["gap"], ranking["papers"][0]["rule"]) == (2.5, "mean")
    write("b.csv", "id;mark\nA;14,0")
    run(rank)
    write("b.csv", "A;15")
    assert "out of date" in run(rank, exits=2).err
    Path("b.csv").unlink()
    assert run(rank).json == ranking
    stored = json.loads(Path("out/final.json").read_text(encoding="utf-8"))
    write("out/final.json", json.dumps(stored | {"format": 2}))
    assert "newer" in run(rank, exits=2).err
    stored["copies"][0]["final"] = 15
    write("out/final.json", json.dumps(stored))
    assert "edited at copy A" in run(rank, exits=2).err


def test_one_number_under_two_names_is_pointed_out(run, write):
    write("a.csv", "N°;Nom;Note\n1;Alpha;12\n2;Beta;8\n3;Gamma;5")
    write("b.csv", "N°;Nom;Note\n1;Beta;10\n2;Alpha;10\n3;GAMMA;5")
    assert "different names for 1, 2." in run("reconcile a.csv b.csv").err
