import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest


def xlsx(sheets, formats=None, merge=None):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cell, code in (formats or {}).items():
        sheet[cell].number_format = code
    if merge:
        sheet.merge_cells(merge)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body><office:spreadsheet>'
            f'<table:table table:name="S">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def ods_cell(shown, attributes='office:value-type="string"'):
    return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"


def test_numeric_cells_keep_their_value(read_files):
    rows = [
        [],
        [None, "id", "variant", "eps (%)", "Cr", "q", "Lf"],
        [None, 17, 0, 0.633, 0.5, 0.3167, 0.1 + 0.2],
    ]
    formats = {"B3": "00000", "D3": "0.0%", "E3": "0%", "F3": '0.00" kW"'}
    batch = read_files({"named-as.csv": xlsx({"Notes": [["Read me"]], "S": rows}, formats)})
    (copy,) = batch.copies
    assert (copy.id, list(copy.answers.values())) == ("00017", ["0.633", "0.5", "0.3167 kW", "0.3"])
    assert copy.source.endswith("[S]:3")
    assert (batch.rejected, batch.warnings, len(batch.skipped)) == ([], [], 1)


def test_dates_errors_and_uncalculated_formulas_are_doubts(read_files):
    rows = [["id", "m", "Lf", "T_mid"], ["A", datetime.date(2021, 5, 7), "#DIV/0!", "=38+11"]]
    batch = read_files({"a.xlsx": xlsx({"S": rows})})
    assert batch.copies[0].doubts == {
        "u-rod.m": "date-cell",
        "u-rod.Lf": "error-cell",
        "u-rod.T_mid": "error-cell",
    }
    assert len(batch.warnings) == 3


def test_an_id_merged_down_a_long_table(read_files):
    rows = [["id", "step", "answer"], ["A", "Lf", 0.3], [None, "T_mid", 49]]
    (copy,) = read_files({"a.xlsx": xlsx({"S": rows}, merge="A2:A3")}).copies
    assert copy.answers == {"u-rod.Lf": "0.3", "u-rod.T_mid": "49"}


def test_a_sheet_for_each_problem_or_group(read_files):
    sheets = {"1": [["id", "Lf"], ["A", 0.3]], "2": [["id", "NTU"], ["A", 2], ["B", 3]], "3": [["C", 1, 2]]}
    batch = read_files({"a.xlsx": xlsx(sheets)})
    assert [len(copy.answers) for copy in batch.copies] == [2, 1]
    assert batch.rejected[0].source.endswith("a.xlsx[3]")


def test_ods(read_files):
    row = [
        ods_cell("007", 'office:value-type="float" office:value="7"'),
        ods_cell("63 %", 'office:value-type="percentage" office:value="0.63"'),
        '<table:table-cell table:number-columns-repeated="2"/>',
        ods_cell("#DIV/0!", 'office:value-type="string" office:string-value="" calcext:value-type="error"'),
    ]
    (copy,) = read_files({"a.ods": ods([map(ods_cell, ["id", "eps (%)", "Cr", "q", "Lf"]), row])}).copies
    assert (copy.id, copy.answers["parallel-exchanger.eps"]) == ("007", "0.63")
    assert copy.doubts == {"u-rod.Lf": "error-cell"}


def test_xls(read_files):
    (copy,) = read_files({"a.xls": Path(__file__).with_name("date-and-error.xls").read_bytes()}).copies
    assert (copy.id, copy.answers["u-rod.Lf"]) == ("17", "0.3")
    assert copy.doubts == {"u-rod.T_mid": "error-cell", "u-rod.m": "date-cell"}


def test_a_stray_cell_far_away_is_refused_before_loading(read_files):
    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["XFD200000"] = "id", "x"
    workbook.save(content := io.BytesIO())
    assert "stray cells" in read_files({"a.xlsx": content.getvalue()}).rejected[0].message


@pytest.mark.parametrize(
    "content", [xlsx({"S": [["id"]]})[:900], b"\xd0\xcf\x11\xe0" + bytes(600)], ids=["xlsx", "xls"]
)
def test_a_damaged_workbook_is_rejected(read_files, content):
    assert "damaged" in read_files({"a.xlsx": content}).rejected[0].message
