"""xlsx, xls and ods workbooks as grids."""

import datetime
import io
import re
import unicodedata
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from grader.common.errors import GraderError
from grader.copies.cell_looks import Look, Looks, cell_looks
from grader.copies.grids import Grid, Row, check_extent
from grader.marking.model import Doubt

_ESCAPED_SPACE = re.compile(r"_x000D_\n?|\r\n?")


def read_workbook(content: bytes, file: object) -> list[Grid]:
    try:
        looks = cell_looks(content, file)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
            grids = []
            for about in workbook.sheets_metadata:
                if about.typ != SheetTypeEnum.WorkSheet:
                    continue
                sheet = workbook.get_sheet_by_name(about.name)
                if sheet.end:
                    check_extent(sheet.end[0] + 1, sheet.end[1] + 1, file)
                values: list[list[object]] = [list(row) for row in sheet.to_python(skip_empty_area=False)]
                for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                    # A cell merged downwards, such as an id beside its steps, belongs to each of its rows.
                    for row in values[top + 1 : bottom + 1]:
                        row[left : left + 1] = values[top][left : left + 1]
                rows = _rows(values, looks.get(about.name) or looks.get("", {}))
                grids.append(Grid(str(file), rows, about.name, about.visible != SheetVisibleEnum.Visible))
            return grids
    except PasswordError as error:
        raise GraderError("is protected by a password.", "Save it without one.", file=file) from error
    except BaseException as error:
        # On some damaged files calamine panics, which is not an Exception.
        damage = isinstance(error, CalamineError | ParseError | ValueError | LookupError | OSError)
        if not damage and type(error).__name__ != "PanicException":
            raise
        cause = "is not a workbook, or is damaged."
        raise GraderError(
            cause, "Save a table as xlsx or CSV, and working as plain text.", file=file
        ) from error


def _rows(values: list[list[object]], looks: Looks) -> list[Row]:
    rows = []
    for index in range(max(len(values), max(looks, default=-1) + 1)):
        row = values[index] if index < len(values) else []
        cells = [_text(value) for value in row]
        doubts: dict[int, Doubt] = {
            column: "date-cell"
            for column, value in enumerate(row)
            if isinstance(value, datetime.date | datetime.time | datetime.timedelta)
        }
        percents = set()
        struck = frozenset(column for column, look in looks.get(index, {}).items() if look.struck)
        for column, look in looks.get(index, {}).items():
            cells += [""] * (column + 1 - len(cells))
            if look.error.startswith("=") or (look.error and not cells[column]):
                cells[column], doubts[column] = look.error, "error-cell"
            elif look.text:
                cells[column] = _text(look.text)
            elif column < len(row) and type(row[column]) in (int, float):
                cells[column] = _as_displayed(cells[column], look)
                if look.percent:
                    percents.add(column)
        if any(cells):
            rows.append(Row(index + 1, cells, doubts, frozenset(percents), struck=struck))
    return rows


def _text(value: object) -> str:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", _ESCAPED_SPACE.sub("\n", value)).strip()
    # Spreadsheets keep 15 digits; the rest is binary noise.
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _as_displayed(number: str, look: Look) -> str:
    return f"{number.zfill(look.digits) if number.isdigit() else number} {look.unit}".strip()
