from pathlib import Path

import pytest

MOODLE = (
    '\ufeffIdentifier,"Full name","ID number","Email address",Status,Grade,"Maximum Grade",'
    '"Grade can be changed","Last modified (grade)","Feedback comments"\n'
    '"Participant 31","Candidate One",007,one@example.org,"No submission",{},100.00,Yes,-," a ""b"",\nc "\n'
    '"Participant 32","Candidate Two",008,two@example.org,,,100.00,Yes,-,=1+1\n'
    '"Participant 33","Candidate Three",009,three@example.org,,40.00,100.00,No,-,\n'
    '"Participant 34","Candidate Four",010,four@example.org,,,100.00,Yes,-,'
)
FRENCH = (
    'Identifiant,"Nom complet","Adresse de courriel",Note,"Note maximale","La note peut être modifiée"\r\n'
    'Participant31,"Élève Un",un@example.org,{},"20,00",Oui\r\n'
)
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (11),Exam (12),Current Score\r\n"
    ",,,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,10.00,{},(read only)\r\n"
    '"One, Candidate",2,1,one,A,7.00,{},70.00\r\n'
    '"Two, Candidate",1,2,two,A,8.00,{},80.00\r\n'
    '"Three, Candidate",9,3,three,A,8.00,EX,80.00\r\n'
)
FILL = "--into sheet.csv --out filled.csv"


def filled(encoding="utf-8"):
    return Path("filled.csv").read_bytes().decode(encoding)


def test_moodle_is_scaled_to_its_maximum_and_nothing_else_changes(run, write, book):
    book("a.gradebook", {"007": "12.25", "008": None, "009": 3, "999": 5})
    write("sheet.csv", MOODLE.format(""))
    said = run(f"export a.gradebook {FILL}", exits=1).err
    assert filled() == MOODLE.format("61.25")
    for words in (
        "No copy for: Candidate Four",
        "sheet: 999",
        "mark: Candidate Two",
        "excused: Candidate Three",
    ):
        assert words in said
    assert "Scaled from 20 to 100" in said and "ID number" in said


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("key", ["code;id;email\nA;1;UN@example.org", "code;nom;prénom\nA;UN;eleve"])
def test_french_moodle_by_address_or_by_name(run, write, encoding, key):
    (
        write("a.csv", "id;note/20\nA;12,5"),
        write("key.csv", key),
        write("sheet.csv", FRENCH.format(""), encoding),
    )
    run(f"export a.csv --key key.csv {FILL}")
    assert Path("filled.csv").read_bytes() == FRENCH.format('"12,5"').encode(encoding)


@pytest.mark.parametrize(
    ("most", "options", "first", "second"),
    [
        ("20.00", "", "15", "0"),
        ("", "", "15", "0"),
        ("", "--scale-to 10", "7.5", "0"),
        ('"1,000.00"', "", "750", "0"),
    ],
)
def test_canvas(run, write, most, options, first, second):
    write("a.csv", "1;15\n2;0\n3;9"), write("sheet.csv", CANVAS.format(most, "", "4.00"))
    said = run(f"export a.csv {FILL} --column exam --out-of 20 {options}", exits=1).err
    assert filled() == CANVAS.format(most, first, second)
    assert "Two, Candidate (4.00 → 0)" in said


def test_an_id_under_another_name_is_not_filled(run, write):
    write("a.csv", "id;name;mark\n007;Somebody Else;10"), write("sheet.csv", MOODLE.format(""))
    assert "in doubt: Candidate One" in run(f"export a.csv {FILL} --out-of 20", exits=1).err
    assert filled() == MOODLE.format("")


@pytest.mark.parametrize(
    ("sheet", "options", "said"),
    [
        (CANVAS.format("20", "", ""), "--out-of 20", "Quiz (11); Exam (12)"),
        (CANVAS.format("20", "", ""), "--column Exam", "--out-of"),
        (CANVAS.format("20", "", ""), "--column Exam --out-of 20 --scale-to 100", "up to 20"),
        (MOODLE.format(""), "--out-of 20", "none of its students"),
        (MOODLE.format('"'), "--out-of 20", "quotation mark"),
        ("id,mark\n1,2\n", "", "is not a Moodle"),
        ("", "", "is not a Moodle"),
    ],
)
def test_refusals(run, write, sheet, options, said):
    write("a.csv", "1;15"), write("sheet.csv", sheet)
    assert said in run(f"export a.csv {FILL} {options}", exits=2).err
    assert not Path("filled.csv").exists()
