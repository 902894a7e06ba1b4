"""One table of results, written as aligned text, as CSV or as a workbook. Text stays text in each."""

import codecs
import csv
import datetime
import io
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from msgspec import Struct

from grader.common.language import Language
from grader.common.points import as_number, show_points
from grader.copies.guards import guarded
from grader.reports.terminal import aligned, printable

Cell: TypeAlias = str | int | Fraction | None
_LONGEST_CELL = 32_000  # Excel's limit, nearly


class Table(Struct, frozen=True):
    headings: list[str]
    rows: list[list[Cell]]
    decimals: dict[int, int] = {}  # by column, where figures are shown to a fixed number of them

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | Fraction) for row in self.rows)

    def shown(self, language: Language) -> list[list[str]]:
        return [
            [show(cell, language, self.decimals.get(n)) for n, cell in enumerate(row)] for row in self.rows
        ]


def show(cell: Cell, language: Language, decimals: int | None = None) -> str:
    if not isinstance(cell, Fraction):
        return "" if cell is None else str(cell)
    if decimals is None:
        return show_points(cell, language)
    whole, rest = divmod(rounded(cell, decimals), 10**decimals)
    return f"{whole}{',' if language == 'fr' else '.'}{rest:0{decimals}d}"


def out_of(points: Fraction | None, most: Fraction, language: Language) -> str:
    return f"{'?' if points is None else show_points(points, language)} / {show_points(most, language)}"


def rounded(number: Fraction, decimals: int) -> int:
    """In units of the last decimal. A half goes up, as in a spreadsheet."""
    return int(number * 10**decimals + Fraction(1, 2))


def as_text(table: Table, language: Language) -> str:
    rows = [[printable(cell) for cell in row] for row in (table.headings, *table.shown(language))]
    return "\n".join(aligned(rows, right={n for n in range(len(table.headings)) if table.is_numeric(n)}))


def as_csv(table: Table, language: Language, separator: str = "\t") -> bytes:
    """With tabs it is UTF-16, the one form that Excel puts in columns whatever its language."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    numbers: Language = "en" if separator == "," else language
    writer.writerow(map(guarded, table.headings))
    for row in table.rows:
        writer.writerow(guarded(cell) if isinstance(cell, str) else show(cell, numbers) for cell in row)
    if separator == "\t":
        return codecs.BOM_UTF16_LE + text.getvalue().encode("utf-16-le")
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(table: Table, title: str, notes_title: str, notes: Sequence[str], banner: str = "") -> bytes:
    """The table on a first sheet, under `banner` if there is one, and the notes on a second."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same marks give the same file
        sheet = book.add_worksheet(title)
        top = 2 if banner else 0
        if banner:
            sheet.write_string(0, 0, banner, book.add_format({"bold": True, "font_color": "#B3281F"}))
        heading = book.add_format({"bold": True, "bg_color": "#EEEEEE", "text_wrap": True, "valign": "top"})
        text = book.add_format({"num_format": "@"})
        fixed = {n: book.add_format({"num_format": f"0.{'0' * each}"}) for n, each in table.decimals.items()}
        for n, name in enumerate(table.headings):
            sheet.write_string(top, n, for_cell(name), heading)
            longest = max((len(show(row[n], "en", table.decimals.get(n))) for row in table.rows), default=0)
            sheet.set_column(n, n, min(max(longest, *map(len, name.split() or [""]), 6), 45) + 3)
        for line, row in enumerate(table.rows, start=top + 1):
            for n, cell in enumerate(row):
                if isinstance(cell, int | Fraction):
                    number = float(cell) if n in fixed else as_number(Fraction(cell))
                    sheet.write_number(line, n, number, fixed.get(n))
                elif cell:
                    sheet.write_string(line, n, for_cell(cell), text)
        # Or Excel offers to make a number of each id, which drops its zeros.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.freeze_panes(top + 1, 1)
        sheet.autofilter(top, 0, top + len(table.rows), len(table.headings) - 1)
        sheet.set_landscape()
        sheet.repeat_rows(top)
        about = book.add_worksheet(notes_title)
        about.set_column(0, 0, 110, book.add_format({"text_wrap": True, "valign": "top"}))
        for line, note in enumerate(notes):
            about.write_string(line, 0, for_cell(note))
    return content.getvalue()


def for_cell(text: str) -> str:
    # xlsxwriter takes text between these tags for its own XML.
    return text[:_LONGEST_CELL] + " " * (text.startswith("<r>") and text.endswith("</r>"))
