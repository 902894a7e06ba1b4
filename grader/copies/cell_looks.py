"""What a spreadsheet shows and calamine drops: errors, per cents, leading zeros, units and fonts.

An error cell would otherwise be an empty one, and so a blank answer.
"""

import io
import posixpath
import re
import struct
from collections import defaultdict
from collections.abc import Callable
from typing import TypeAlias
from xml.etree import ElementTree

from msgspec import Struct
from msgspec.structs import replace

from grader.common.decoding import MEGABYTE
from grader.common.errors import GraderError
from grader.copies import limits
from grader.copies.archives import open_archive, unpack, unpacked_size
from grader.copies.cell_fonts import (
    Run,
    attributes,
    is_struck,
    ods_font,
    ods_runs,
    with_exponents,
    xlsx_runs,
    xlsx_shared_runs,
    xlsx_strikes,
)
from grader.copies.grids import check_extent


class Look(Struct, frozen=True):
    error: str = ""  # what stands in the place of a value
    percent: bool = False
    digits: int = 0  # the format 00000 shows 17 as 00017
    unit: str = ""  # the format 0.0 "kW"
    text: str = ""  # with its exponents, where the font raises some
    struck: bool = False


Looks: TypeAlias = dict[int, dict[int, Look]]  # by row, then by column, from 0

_PLAIN = Look()
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_FILLED_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>/]*>""")
_CELL_WITHOUT_PLACE = re.compile(rb"<(?:\w+:)?c(?:>|\s(?!r=))")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b")
_SHARED_CELL = re.compile(rb"""["']s["'][^<>]*>\s*<(?:\w+:)?v>\s*(\d+)""")
_ERROR_FORMULA_OR_FONT = re.compile(rb't="e"|[<:](?:f|rPr)[ >]')
_FORMAT_WITH_UNIT = re.compile(
    r'(?:General|[#0,.]+(?<!,)(?:E\+0+)?)((?:"[^"]*"|\\.|\[\$[^\]-]+\]| )+)(?:;.*)?'
)
_SHOWN_WITH_UNIT = re.compile(r"-?\d[\d.,\s]*+(?:E[-+]\d+)?+\s*+([^\d/].*)")
# BIFF8's BOOLERR and FORMULA records, when they hold an error: row, column, style, then the value.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..[\x00\x07\x0f\x17\x1d\x24\x2a]\x01"
    rb"|\x06\x00..(...\x00)..\x02.[\x00\x07\x0f\x17\x1d\x24\x2a]...\xff\xff",
    re.DOTALL,
)


def cell_looks(content: bytes, file: object) -> dict[str, Looks]:
    """By sheet name, or under "" for any sheet. Refuses a workbook that is too large to load."""
    if not content.startswith(b"PK"):
        return {"": _xls_looks(content)}
    with open_archive(io.BytesIO(content), file) as archive:
        unpacked_size(archive.infolist(), file)
        entries = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}

        def part(name: str) -> bytes:
            entry = entries.get(name.lower())
            return unpack(archive, entry, file, limits.UNPACKED_BYTES) if entry else b"<none/>"

        return _ods_looks(part("content.xml"), file) if "content.xml" in entries else _xlsx_looks(part, file)


def _xls_looks(content: bytes) -> Looks:
    looks: Looks = defaultdict(dict)
    for match in _XLS_ERROR.finditer(content):
        row, column = struct.unpack("<HH", match[1] or match[2])
        looks[row][column] = Look(error="#ERROR")
    return looks


def _xlsx_looks(part: Callable[[str], bytes], file: object) -> dict[str, Looks]:
    styles = _xlsx_styles(part("xl/styles.xml"))
    links = ElementTree.fromstring(part("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    looks = {}
    cells = text = 0
    shared = part("xl/sharedStrings.xml")
    lengths = [len(each) for each in _SHARED_TEXT.split(shared)[1:]]
    runs = xlsx_shared_runs(shared)
    book = ElementTree.fromstring(part("xl/workbook.xml"))
    # A program that cannot calculate stores 0 for each formula, and asks whoever opens the file to do it.
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    uncalculated = ("", "0") if is_stale else ("",)
    for sheet in book.iterfind(".//{*}sheet"):
        xml = part(posixpath.join("/xl", targets[attributes(sheet)["id"]]).lstrip("/"))
        # calamine allocates the whole rectangle, so one stray cell far away would exhaust the memory.
        filled = _FILLED_CELL.findall(xml)
        height = max((int(row) for _, row in filled), default=0)
        width = max((_column(letters.decode()) + 1 for letters in {each for each, _ in filled}), default=0)
        check_extent(height, width, file)
        cells += height * width
        check_extent(cells // limits.COLUMNS, limits.COLUMNS, file)
        text += sum(lengths[index] for index in map(int, _SHARED_CELL.findall(xml)) if index < len(lengths))
        _check_text(text, file)
        if styles or runs or _ERROR_FORMULA_OR_FONT.search(xml) or _CELL_WITHOUT_PLACE.search(xml):
            looks[sheet.get("name", "")] = _xlsx_sheet(xml, styles, runs, uncalculated, file)
    return looks


def _check_text(size: int, file: object) -> None:
    if size > limits.TEXT_BYTES:
        cause = f"its cells hold more text than the limit of {limits.TEXT_BYTES // MEGABYTE} MB."
        raise GraderError(cause, "Split it.", file=file)


def _xlsx_styles(xml: bytes) -> dict[str, Look]:
    root = ElementTree.fromstring(xml)
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/*")}
    codes = _BUILT_IN_FORMATS | own
    struck = {str(index) for index, font in enumerate(root.iterfind("{*}fonts/*")) if xlsx_strikes(font)}
    looks = (
        replace(_look_of(codes.get(style.get("numFmtId", ""), "")), struck=style.get("fontId") in struck)
        for style in root.iterfind("{*}cellXfs/*")
    )
    return {str(index): look for index, look in enumerate(looks) if look != _PLAIN}


def _look_of(code: str) -> Look:
    if re.fullmatch("0{2,30}", code):
        return Look(digits=len(code))
    if with_unit := _FORMAT_WITH_UNIT.fullmatch(code):
        return Look(unit=re.sub(r'["\\\]]|\[\$', "", with_unit[1]).strip())
    return Look(percent="%" in code)


def _xlsx_sheet(
    xml: bytes,
    styles: dict[str, Look],
    shared: dict[str, list[Run]],
    uncalculated: tuple[str, ...],
    file: object,
) -> Looks:
    looks: Looks = defaultdict(dict)
    row, width = -1, 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if _tag(element) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            column = _column(cell.get("r", "").rstrip("0123456789")) if cell.get("r") else column + 1
            inside = {_tag(child): child.text or "" for child in cell}
            if inside:
                width = max(width, column + 1)
                check_extent(row + 1, width, file)
            runs = shared.get(inside.get("v", ""), []) if cell.get("t") == "s" else []
            runs = xlsx_runs(cell[-1]) if "is" in inside else runs
            style = styles.get(cell.get("s", "0"), _PLAIN)
            if cell.get("t") == "e":
                look = Look(error=inside.get("v") or "#ERROR")
            elif "f" in inside and inside.get("v", "") in uncalculated and cell.get("t") != "str":
                look = Look(error=f"={inside['f']}")
            elif runs:
                look = Look(text=with_exponents(runs), struck=style.struck or is_struck(runs))
            elif inside and style != _PLAIN:
                look = style
            else:
                continue
            check_extent(row + 1, column + 1, file)
            looks[row][column] = look
        element.clear()
    return looks


def _ods_looks(xml: bytes, file: object) -> dict[str, Looks]:
    sheets: dict[str, Looks] = {}
    looks: Looks = defaultdict(dict)
    fonts: dict[str, Run] = {}
    is_scaled = b"display-factor" in xml  # 316.7 may then show as 0.3 kW
    row = width = text = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if _tag(element) == "style" and ((font := ods_font(element)) != Run() or fonts):
            fonts[attributes(element).get("name", "")] = font
        elif _tag(element) == "table":
            sheets[attributes(element).get("name", "")] = looks
            looks, row, width = defaultdict(dict), 0, 0
        elif _tag(element) == "table-row":
            rows = range(row, row + int(attributes(element).get("number-rows-repeated", 1)))
            column = 0
            for cell in element:
                columns = range(column, column + int(attributes(cell).get("number-columns-repeated", 1)))
                if len(cell) or "value-type" in attributes(cell):
                    width = max(width, columns.stop)
                    check_extent(rows.stop, width, file)
                    text += _ods_length(cell) * len(rows) * len(columns)
                    _check_text(text, file)
                    if (look := _ods_look(cell, fonts, is_scaled)) != _PLAIN:
                        for each in rows:
                            looks[each].update(dict.fromkeys(columns, look))
                column = columns.stop
            row = rows.stop
            element.clear()
    return sheets


def _ods_length(cell: ElementTree.Element) -> int:
    """A run of spaces is stored as their count."""
    spaces = sum(abs(int(attributes(each).get("c", 1))) for each in cell.iterfind(".//{*}s"))
    return spaces + sum(map(len, cell.itertext())) + len(attributes(cell).get("string-value", ""))


def _ods_look(cell: ElementTree.Element, fonts: dict[str, Run], is_scaled: bool) -> Look:
    kinds = {value for name, value in cell.attrib.items() if name.endswith("}value-type")}
    shown = "".join(text for paragraph in cell.iterfind("{*}p") for text in paragraph.itertext())
    if "error" in kinds:
        return Look(error=shown or "#ERROR")
    runs = ods_runs(cell, fonts) if fonts else []
    unit = _SHOWN_WITH_UNIT.fullmatch(shown) if kinds & {"float", "currency"} and not is_scaled else None
    return Look(
        percent="percentage" in kinds,
        digits=len(shown) if re.fullmatch(r"0\d+", shown) else 0,
        unit=unit[1].strip() if unit else "",
        text=with_exponents(runs),
        struck=is_struck(runs),
    )


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _column(letters: str) -> int:
    return (
        sum(
            (ord(letter) - ord("A") + 1) * 26**place
            for place, letter in enumerate(reversed(letters.upper()[-7:]))
        )
        - 1
    )
