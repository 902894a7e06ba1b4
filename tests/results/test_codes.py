from pathlib import Path

import pytest

from grader.gradebook.book import Gradebook
from grader.results.codes import draw_codes, is_code
from grader.results.roster import read_key

ROSTER = "Liste\nMatricule;Nom;Prénom;Salle\n007;Candidat;Un;A\n008;=1+1;;B\n009;المترشح;;+C\n"


def test_no_slip_of_one_digit_or_two_neighbours_gives_a_code():
    for code in draw_codes(150, seed=1):
        changed = {code[:n] + digit + code[n + 1 :] for n in range(6) for digit in "0123456789"}
        swapped = {code[:n] + code[n + 1] + code[n] + code[n + 2 :] for n in range(5)}
        assert {each for each in changed | swapped if is_code(each)} == {code}


def test_codes_are_distinct_unforeseeable_and_safe_in_a_spreadsheet():
    codes = draw_codes(4000)
    assert len(set(codes)) == 4000 and all(str(int(code)) == code and len(code) == 7 for code in codes)
    assert draw_codes(20) != draw_codes(20)


def test_the_key_gives_the_roster_back_and_the_book_holds_no_name(run, write):
    write("roster.csv", ROSTER)
    run("codes roster.csv --key key.csv --book blank.gradebook --exam concours-2021")
    people = read_key(Path("key.csv")).people
    assert [(each.id, each.name, each.fields) for each in people.values()] == [
        ("007", "Candidat Un", {"Salle": "A"}),
        ("008", "=1+1", {"Salle": "B"}),
        ("009", "المترشح", {"Salle": "+C"}),
    ]
    assert ",'=1+1," in Path("key.csv").read_text(encoding="utf-8")
    with Gradebook.open(Path("blank.gradebook")) as book:
        assert book.anonymous and list(book.records) == sorted(people)
    assert "المترشح".encode() not in Path("blank.gradebook").read_bytes()


def test_a_key_is_never_replaced(run, write):
    write("roster.csv", ROSTER), write("marks.csv", "A;1")
    run("codes roster.csv --key key.csv")
    key = Path("key.csv").read_bytes()
    assert "already exists" in run("codes roster.csv --key key.csv", exits=2).err
    assert "never replaced" in run("export marks.csv --out key.csv --force", exits=2).err
    assert "is a key" in run("codes key.csv --key other.csv", exits=2).err
    assert Path("key.csv").read_bytes() == key


@pytest.mark.parametrize(
    ("roster", "said"),
    [
        ("id;name\n1;A\n1;B", 'roster.csv:3: "1" is already on line 2'),
        ("id;name\n1;A\n;B", "roster.csv:3: this line has no id"),
        ("1;A\n2;B", "headings"),
        ("id;name\n", "lists nobody"),
        ("id;variant\n1;4", "has only variant 0"),
    ],
)
def test_a_faulty_roster_writes_nothing(run, write, roster, said):
    write("roster.csv", roster)
    assert said in run("codes roster.csv --key key.csv --book b.gradebook --exam concours-2021", exits=2).err
    assert not Path("key.csv").exists()


def test_a_mistyped_code_is_nobodys(run, write):
    write("roster.csv", ROSTER)
    run("codes roster.csv --key key.csv --seed 3")
    code = next(iter(read_key(Path("key.csv")).people))
    slip = code[:2] + str((int(code[2]) + 1) % 10) + code[3:]
    write("a.csv", f"{slip};12"), write("b.csv", f"{code};12")
    done = run("rank a.csv --key key.csv --format json", exits=1)
    assert f"may be a slip for {code}" in done.err
    assert done.json["provisional"] and not any(each["rank"] for each in done.json["candidates"])
    assert f'there is "{code}"' in run("reconcile a.csv b.csv", exits=1).out


def test_a_rosters_variants_are_read_as_in_answer_files(run, write):
    write("roster.csv", "Matricule;Sujet\n1;V4")
    done = run("codes roster.csv --key key.csv --book b.gradebook --exam concours-2021", exits=2)
    assert 'unknown variant "V4"' in done.err
