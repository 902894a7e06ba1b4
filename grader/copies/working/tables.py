"""Tables of results, in Markdown, in LaTeX or set out with spaces, spelled out as `name = value`."""

import re

WORD = re.compile(
    r"(?<![\w\\])(?!sqrt|cosh|sinh|tanh|theta|lambda|alpha|sigma|delta)[^\W\d_A-Z]{4,}|\b[A-ZÉ][a-zé]{4,}"
)
_VALUE = re.compile(r"[-−]?\d(?!/[^\W\d])")
_RULE = re.compile(r"[-|:+\s]*|\s*\\(?:hline|(?:top|mid|bottom)rule)\s*")
_GAP = re.compile(r"\s*\t\s*| {2,}")
_ROW_MARKS = re.compile(r"\\\\|\\(?:hline|(?:top|mid|bottom)rule)|\\begin\{tabular\}\{[^{}]*\}")
_UNIT = re.compile(r"(.+?)(?:[\s$]+|(?=\((?:K|°C)\)))[(\[]((?![^()]*[=;])(?:[^()]|\([^()]*\))+)[)\]]")
_CASE = re.compile(r"(?:([^\W\d_]{3,}) ?(?:n° ?)?)?(\d)")  # "Cuve 2", or "2" under the title "Cuve"
_NO_NAME = re.compile(r"(?i)valeurs?|values?|r[eé]sult\w*|r[eé]ponses?|answers?|unit[eé]?s?")


def cells_of(line: str) -> list[str]:
    """None unless the line is a row of a table."""
    if line.lstrip().startswith("|") and line.count("|") > 2:
        cells = line.strip().removeprefix("|").removesuffix("|").split("|")
    elif "&" in line and line.rstrip().endswith(("\\\\", "\\hline")) and "=" not in line:
        cells = _ROW_MARKS.sub("", line).split("&")
    else:
        return []
    return [cell.strip(" \t$") for cell in cells]


def row_alone(row: list[str]) -> str:
    """`| Re | 1.07e5 |` says what `Re = 1.07e5` does."""
    cells = [cell for cell in row if cell.strip("-–")]
    if cells[1:] and cells[0].isdecimal() and (len(cells[0]) == 1 or cells[2:]):  # its number
        del cells[0]
    numeric = [index for index, cell in enumerate(cells) if _VALUE.match(cell)]
    if any("=" in cell for cell in cells) or not numeric or not numeric[0] or len(numeric) > 2:
        return " ; ".join(cells)
    names, value = cells[: numeric[-1]], " ".join(cells[numeric[-1] :])
    words = [cell for cell in names if WORD.search(cell) and "\\" not in cell]
    chain = " = ".join([*(cell for cell in names if cell not in words), value])
    return " : ".join([*words, chain])


def under_headers(lines: list[str]) -> list[str]:
    """The same number of lines, with each row that only its table's header explains spelled out."""
    lines = list(lines)
    header: list[str] = []
    start, is_ruled = 0, False
    for index, line in enumerate(lines):
        if line.strip() and _RULE.fullmatch(line):
            continue
        ruled = cells_of(line.replace("**", ""))
        row = ruled or _GAP.split(line.strip())
        titles = header if len(header) == len(row) else ["", *header]  # the corner may be left empty
        if len(titles) == len(row) > 1 and header and (results := _results(titles, row)):
            lines[start], lines[index] = "", " ; ".join(results)
        elif not ruled or not header or not is_ruled:
            header, start, is_ruled = row if len(row) > 1 and "=" not in line else [], index, bool(ruled)
    return lines


def _results(header: list[str], row: list[str]) -> list[str]:
    if any("=" in cell or len(cell.split()) > 5 for cell in header + row):
        return []
    title, *columns = header
    first, *values = row
    if not all(_VALUE.match(cell) or not cell.strip("-–") for cell in values):
        return []
    filled = [(column, value) for column, value in zip(columns, values, strict=True) if value.strip("-–")]
    if len(columns) > 1 and all(map(_CASE.fullmatch, columns)) and not _VALUE.match(first):
        return [_result(first, value, column) for column, value in filled]
    if any(not column or _VALUE.match(column) or _NO_NAME.match(column) for column in columns):
        return []
    if _CASE.fullmatch(first) and (not first.isdecimal() or not title or WORD.search(f" {title.lower()}")):
        return [_result(column, value, first) for column, value in filled]
    if title and _VALUE.match(first) and not _VALUE.match(title) and not first.endswith((")", ".")):
        return [_result(column, value) for column, value in [(title, first), *filled]]
    return []


def _result(name: str, value: str, case: str = "") -> str:
    """A case's number becomes the index of the name, as the student would write it in a line."""
    if named := _UNIT.fullmatch(name):
        name, value = named[1].strip("$ "), f"{value} {named[2].strip('$ ')}"
    if WORD.search(name) and "\\" not in name:
        return f"{name} {case[-1:]} : {value}"
    if case and name.endswith("}") and "_{" in name:
        return f"{name[:-1]}{case[-1]}}} = {value}"
    return f"{name}{case[-1:]} = {value}"
