import openpyxl
import pypdf
import pytest

TWO = "format: 1\npapers:\n  - {name: Heat, marks: a.csv, coefficient: 3}\n  - {name: Maths, marks: b.csv}\n"
RANK = "rank c.yaml --format json"


def brief(done):
    return [(each["id"], each["rank"], each["status"]) for each in done.json["candidates"]]


def test_coefficients_scales_elimination_and_absence(run, write):
    write("a.csv", "A;10\nB;20\nC;5\nD;ABS\nE;0\nF;6\nG;20")
    write("b.csv", "id;note/40\nA;40\nB;9,5\nC;38\nD;40\nE;40\nF;10")
    write(
        "c.yaml",
        TWO.replace("b.csv", "b.csv, absent: [G]") + "eliminatory: 5\npass_mark: 8,5\nseats: 1\nwaiting: 1",
    )
    done = run(RANK)
    assert brief(done) == [
        ("A", 1, "admitted"),
        ("C", 2, "waiting"),
        ("F", None, "under-pass-mark"),
        ("B", None, "eliminated"),
        ("E", None, "eliminated"),
        ("D", None, "absent"),
        ("G", None, "absent"),
    ]
    assert [each["average"] for each in done.json["candidates"]] == [12.5, 8.5, 5.75, 16.1875, 5, None, None]


def test_a_tie_is_shown_as_one_and_left_to_the_jury_across_the_last_seat(run, write):
    write("a.csv", "A;15\nB;12\nC;12\nD;9\nE;9\nF;1")
    done = run("rank a.csv --seats 2 --waiting 2 --format json", exits=1)
    assert [each[1:] for each in brief(done)] == [
        (1, "admitted"),
        *[(2, "tie-for-seat")] * 2,
        *[(4, "tie-for-waiting")] * 2,
        (6, "not-admitted"),
    ]
    text = run("rank a.csv --seats 2", exits=1).out
    assert text.count("\n2=") == 2 and "B, C are tied at rank 2. Seats left for them: 1." in text
    assert [each[2] for each in brief(run("rank a.csv --seats 3 --format json"))[:3]] == ["admitted"] * 3


def test_the_jury_is_told_of_the_waiting_list_when_one_tie_runs_across_it_too(run, write):
    write("a.csv", "A;15\nB;12\nC;12\nD;12\nE;12\nF;1")

    def call(options):
        return " ".join(run(f"rank a.csv {options}", exits=1).out.split())

    assert "rank 2. Seats left for them: 1. Places left on the waiting list: 2." in call(
        "--seats 2 --waiting 2"
    )
    assert "rank 2. Seats left for them: 1. Places left on the waiting list: 3." in call(
        "--seats 2 --waiting 9"
    )
    assert "rank 2. Places left on the waiting list: 2." in call("--seats 1 --waiting 2")
    assert "Places left" not in call("--seats 2")


def test_tie_breaks_apply_in_order_and_stop_where_the_key_is_silent(run, write):
    write("a.csv", "A;10\nB;11\nC;10\nD;5\nE;5"), write("b.csv", "A;13\nB;10\nC;13\nD;5\nE;5")
    write("key.csv", "id;Né le;lot\nA;25/01/1995;1\nB;01/01/1990;2\nC;03/04/1995;3\nD;;4\nE;1999-01-01;5")
    write("c.yaml", TWO + "key: key.csv\ntie_breaks:\n - highest: heat\n - youngest: ne le\n - lowest: lot")
    assert [(each["id"], each["rank"], each["tie_break"]) for each in run(RANK).json["candidates"]] == [
        *[("B", 1, 1), ("C", 2, 2), ("A", 3, 2)],
        *[("D", 4, None), ("E", 4, None)],
    ]
    write("key.csv", "id;Né le;lot\nA;05/01/1995;1\nB;01/01/1990;2")
    assert "a date that is certain" in run(RANK, exits=2).err


def test_rounding_never_decides_or_hides_a_rank(run, write):
    write("a.csv", "A;12,001\nB;12,002\nC;9,9996")
    write("c.yaml", "format: 1\npapers: [{marks: a.csv}]\npass_mark: 10")
    rows = [line.split() for line in run("rank c.yaml").out.splitlines()[1:4]]
    assert [row[:4] for row in rows[:2]] == [["1", "B", "12.002", "12.0020"], ["2", "A", "12.001", "12.0010"]]
    assert rows[2][:4] == ["C", "9.9996", "9.9996", "under"]


def test_each_paper_may_have_its_own_codes(run, write):
    write("a.csv", "1;10\n2;14"), write("b.csv", "1;6\n2;18")
    write("ka.csv", "code;id\n1;A\n2;B"), write("kb.csv", "code;id\n2;A\n1;B")
    write("c.yaml", TWO.replace("a.csv", "a.csv, key: ka.csv").replace("b.csv", "b.csv, key: kb.csv"))
    assert {each["id"]: each["marks"] for each in run(RANK).json["candidates"]} == {
        "A": [10, 18],
        "B": [14, 6],
    }


def test_a_lost_copy_is_not_an_absence(run, write):
    write("a.csv", "A;10\nB;20"), write("b.csv", "A;10"), write("c.yaml", TWO)
    done = run(RANK, exits=1)
    assert brief(done) == [("A", 1, "ranked"), ("B", None, "pending")] and done.json["provisional"]


@pytest.mark.parametrize(("language", "word"), [("en", "PROVISIONAL"), ("fr", "PROVISOIRE")])
def test_pending_points_give_no_rank_and_every_output_says_provisional(run, write, book, language, word):
    book("a.gradebook", {"A": None, "B": 11})
    write("key.csv", 'code;id;name\nA;1;المترشح\nB;2;"=1+1 #import"')
    done = run(f"rank a.gradebook --key key.csv --out r.pdf --out r.xlsx --lang {language}", exits=1)
    assert word in done.out
    record = pypdf.PdfReader("r.pdf").pages[0]
    assert word in record.extract_text() and "=1+1 #import" in record.extract_text()
    assert any("Amiri" in font["/BaseFont"] for font in record["/Resources"]["/Font"].values())
    sheet = openpyxl.load_workbook("r.xlsx").active
    assert word in sheet["A1"].value and (sheet["A4"].value, sheet["A5"].value) == (1, None)
    assert (sheet["E4"].value, sheet["E4"].data_type) == ("=1+1 #import", "s")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TWO + "seat: 3", 'c.yaml:5: "seat" is not known here. Did you mean "seats"?'),
        (TWO + "seats: many", "whole number"),
        (TWO + "eliminatory: 5/20", "such as 5"),
        (TWO + "eliminatory: 50", "can reach"),
        (TWO + "waiting: 2", "no seats"),
        (TWO + "out_of: 10", "above 10: A"),
        (TWO + "absent: [Z]", "no candidate"),
        (TWO + "absent: [A]", "has a mark"),
        (TWO + "tie_breaks: [highest: Math]", 'Did you mean "Maths"?'),
        (TWO + "tie_breaks: [Heat]", "highest"),
        (TWO.replace("3}", "0}"), "above zero"),
        (TWO.replace("b.csv", "a.csv"), "twice"),
        (TWO.replace("format: 1", "format: 2"), "newer"),
        ("format: 1", '"papers" is missing'),
        ("", "format"),
        (TWO.replace("b.csv", "empty.csv"), "holds no copies"),
    ],
)
def test_a_faulty_competition_is_refused_with_its_cause(run, write, text, said):
    write("a.csv", "A;12"), write("b.csv", "A;8"), write("empty.csv", "id;mark"), write("c.yaml", text)
    assert said in run(RANK, exits=2).err


@pytest.mark.parametrize("label", ["Moyenne générale", "Moyenne de la classe", "Overall average", "Totaux"])
def test_a_row_about_the_class_takes_no_seat(run, write, label):
    write("marks.csv", f"id;note\nA;15\nB;9\n{label};12")
    done = run("rank marks.csv --seats 2 --format json")
    assert [(each["id"], each["status"]) for each in done.json["candidates"]] == [
        ("A", "admitted"),
        ("B", "admitted"),
    ]
    assert label in done.err
