import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter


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


def ods(rows, styles=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calcext">'
            f"<office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet>"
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


@pytest.mark.parametrize(
    ("code", "answer"),
    [('0.00 "kW";[Red]-0.00 "kW"', "0.3 kW"), (r"0.0\ [$kW]", "0.3 kW"), ('0.0," kW"', "0.3")],
)
def test_a_unit_in_a_format(read_files, code, answer):
    (copy,) = read_files({"a.xlsx": xlsx({"S": [["id", "q"], ["A", 0.3]]}, {"B2": code})}).copies
    assert copy.answers == {"parallel-exchanger.q": answer}


@pytest.mark.parametrize("inline", [False, True])
def test_xlsx_fonts_give_exponents_and_doubts(read_files, inline):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": inline}) as workbook:
        sheet = workbook.add_worksheet()
        raised, struck = workbook.add_format({"font_script": 1}), workbook.add_format({"font_strikeout": 1})
        sheet.write_row(0, 0, ["id", "q1", "Lf", "Cr"])
        sheet.write(1, 0, "A")
        sheet.write_rich_string(1, 1, "1,39.10", raised, "5", " kcal/h")
        sheet.write(1, 2, 0.3, struck)
        sheet.write_rich_string(1, 3, struck, "0,5", " ")
    batch = read_files({"a.xlsx": content.getvalue()})
    assert batch.copies[0].answers["two-tanks.q1"] == "1,39.10⁵ kcal/h"
    assert batch.copies[0].doubts == {"u-rod.Lf": "conflict", "parallel-exchanger.Cr": "conflict"}
    assert len(batch.warnings) == 2


def test_ods_keeps_units_exponents_and_what_is_struck_out(read_files):
    styles = "".join(
        f'<style:style style:name="{name}"><style:text-properties style:{font}/></style:style>'
        for name, font in (("up", 'text-position="33% 58%"'), ("out", 'text-line-through-type="single"'))
    )
    row = [
        ods_cell("A"),
        ods_cell("0,32 kW", 'office:value-type="float" office:value="0.3167"'),
        ods_cell('7,56 m<text:span text:style-name="up">-1</text:span>'),
        ods_cell("0,3", 'office:value-type="string" table:style-name="out"'),
    ]
    (copy,) = read_files({"a.ods": ods([map(ods_cell, ["id", "q", "u-rod.m", "Lf"]), row], styles)}).copies
    assert list(copy.answers.values()) == ["0.3167 kW", "7,56 m⁻¹", "0,3"]
    assert copy.doubts == {"u-rod.Lf": "conflict"}


def test_the_zero_stored_for_an_uncalculated_formula_is_no_answer(read_files):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["id", "T_mid", "Lf", "NTU"])
        sheet.write_row(1, 0, ["A", "=38+11", None, 0])
        sheet.write_formula(1, 2, "=0.6/2", None, 0.3)
    (copy,) = read_files({"a.xlsx": content.getvalue()}).copies
    assert (list(copy.answers.values()), copy.doubts) == (
        ["=38+11", "0.3", "0"],
        {"u-rod.T_mid": "error-cell"},
    )
