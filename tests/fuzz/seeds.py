"""Where the fuzzers start: the project's own samples, and words that tend to break readers."""

import csv
import io
import json
import zipfile
from pathlib import Path

import xlsxwriter

from grader.exam.shipped import shipped_problems
from tests.key import model_answers

TESTS = Path(__file__).parent.parent
WORDS = [
    *r"""0 -1 1e308 1e-320 1e999 10^300 10^-300 0,0 1/0 0^0 nan inf ∞ ² ⁻¹ ½ ① ٣ ٫ ß İ ﬁ % ° °C K W/m².K e pi
    ( ) [ ] { } | ^ _ ' ! = < >= ≈ ± ; , . / * × − √ ∂ ∇² ∫ Δ d/dx d2T/dr2 T(0) sqrt( exp( ln( max( tan( integral(
    root( limit( \frac{ \sqrt[ \left( \right) \text{ \begin{cases} \\ $ & # " : ~ &a *a !!set {} [] null""".split(),
    *(
        "\n",
        "\t",
        " ",
        "\0",
        "\u202f",
        "\u2028",
        "\u0301",
        " ou ",
        " avec ",
        " => ",
        "\n---\n",
        "9" * 400,
        "9" * 4400,
    ),
]


def pairs():
    lines = [
        line
        for name in ("formulas.txt", "equations.txt")
        for line in (TESTS / "judge" / name).read_text(encoding="utf-8").splitlines()
    ]
    found = ["\t".join(line.split(" ¦ ")[:2]) for line in lines if "¦" in line and line[0] != "#"]
    return [*found[::2], "49.3 °C\tT = 322,4 K", "12.97 W/(m² K)\t11,15 kcal/h.m².°C", "63 %\t0,63"]


def answers(exams):
    """The first byte picks the step."""
    models = {id: text for exam in exams for id, text in model_answers(exam.paper()).items()}
    steps = [step for exam in exams for step in exam.steps.values()]
    return [
        bytes([index]) + text.encode()
        for index, step in enumerate(steps)
        for text in (models.get(step.id, ""), *(test.answer for test in step.tests))
    ]


def working(exams):
    """The first byte picks the exam. A whole copy would take seconds once instrumented, so these are excerpts."""
    copies = [path.read_bytes().splitlines() for path in sorted((TESTS / "copies/working_samples").iterdir())]
    excerpts = [b"\n".join(lines[start : start + 4]) for lines in copies for start in range(0, len(lines), 8)]
    return [bytes([index % len(exams)]) + excerpt for index, excerpt in enumerate(excerpts)]


def problems():
    paths = [*shipped_problems().values(), *(TESTS / "authoring/problems").glob("*.yaml")]
    texts = [path.read_text(encoding="utf-8").replace("figure:", "# figure:") for path in paths]
    exam = (
        "title: {fr: Mur}\ntotal: 1\npolicy: {tolerance: 2 %, round_total: 0.25}\nproblems:\n  - id: wall\n"
        "    givens: {e: {value: 2 m, vary: 1 to 3 by 1}}\n    steps: [{id: d, formula: 2 e, unit: m, points: 1}]\n"
        "    cases: {thin: {givens: {e: 1 m}, steps: [{id: d, formula: e}]}}\n"
        "variants: {1: {wall: {case: thin, givens: {e: 3 m}}}}\n"
    )
    return [*texts, exam]


def _table(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def _rows(exam):
    model = dict(list(model_answers(exam.paper()).items())[:4])
    return [["id", "Nom", "variant", *model], ["A1", "Élève 1", 0, *model.values()], [17, "B", "", 75, 0.5]]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def answer_files(exam):
    """The first byte picks the suffix."""
    rows = _rows(exam)
    model = dict(zip(rows[0][3:], rows[1][3:], strict=True))
    copy = {"id": "A1", "variant": 0, "scan": "a.pdf", "answers": model}
    page = "id: A1\nvariant: 0\nanswers:\n" + "".join(f"  {id}: {text}\n" for id, text in model.items())
    long = [["id", "step", "answer"], *(["A1", id, text] for id, text in model.items())]
    return [
        *(b"\0" + _table(each, mark).encode(code) for each in (rows, long) for mark in ";\t" for code in ("utf-8", "utf-16")),
        b"\0" + _table(rows, ",").encode("cp1252", "replace"),
        b"\1" + page.encode(),
        b"\1" + b"- id: 1\n  answers: &a\n    flat-plate: {Re: 1e5, h: [1, 2]}\n- {id: 2, answers: *a}\n",
        b"\2" + json.dumps([copy, {"id": 2.0, "answers": {"Re": 1e5}}]).encode(),
        b"\3" + zipped({"a/A1.yaml": page, "A1.pdf": "%PDF", "in.zip": zipped({"b.csv": _table(long, ";")})}),
    ]  # fmt: skip


def workbook_parts(exam):
    """Each workbook is its parts' names and texts between NULs, so that changes get past the checksums."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(_rows(exam)):
            sheet.write_row(index, 0, row, book.add_format({"num_format": ("@", "0%", '0.0 "kW"')[index]}))
        sheet.write_formula(2, 5, "=1/0", None, "#DIV/0!")
        sheet.write(2, 6, 45000, book.add_format({"num_format": "dd/mm/yy"}))
        sheet.merge_range(3, 0, 4, 0, "A3")
    with zipfile.ZipFile(content) as archive:
        names = [name for name in archive.namelist() if "theme" not in name and "docProps" not in name]
        xlsx = b"\0".join(name.encode() + b"\0" + archive.read(name) for name in names)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    cell = '<table:table-cell office:value-type="string" table:number-columns-repeated="1"><text:p>{}<text:s text:c="1"/></text:p></table:table-cell>'
    body = "".join(
        f'<table:table-row table:number-rows-repeated="1">{"".join(map(cell.format, row[:4]))}</table:table-row>'
        for row in _rows(exam)
    )
    ods = (
        "mimetype\0application/vnd.oasis.opendocument.spreadsheet\0META-INF/manifest.xml\0<manifest/>\0content.xml\0"
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="S">{body}</table:table></office:spreadsheet></office:body></office:document-content>'
    )
    return [xlsx, ods]


def old_workbooks():
    return [(TESTS / "copies/date-and-error.xls").read_bytes()]


def mark_tables():
    return [
        "id;note /20\nA1;12,5\nA2;abs\nA3;7/20\n",
        "id,variant,total,pending,max\n1,0,12.25,0,20\n2,1,3,1,20\n",
        "A1 12\nA2 13,5\n",
        "Matricule;Nom;Prénom;Date de naissance\n001;A;B;01/02/2000\n002;C;D;2001-03-04\n",
        "code,id,name\n276110,1,A\n846069,2,B\n",
        '{"exam":"e","copies":[{"id":"A1","variant":0,"total":1.5,"pending":0,"max":20,"steps":{}}]}',
        '{"copies":[{"id":"A1","marks":[1,2],"final":1.5,"status":"agreed"}]}',
        'Identifier,Full name,Email address,Status,Grade,Maximum Grade\n"Participant 1",A B,a@b.c,,,"20,00"\n',
        "Student,ID,SIS User ID,SIS Login ID,Section,Exam (12)\nPoints Possible,,,,,20\nA,1,2,3,S,\n",
    ]
