"""A square matrix of numbers after its name, spelled out as F11 = …; F12 = …"""

import re

_MARKUP = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?|\\left|\\right|\\hline|[$&|()\[\]]|,(?=\s)")
_ROW_END = re.compile(r"\\\\|;|\]\s*,?\s*\[")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_NAME = re.compile(
    r"(?<![\w\\'])([A-Z])(?:_?\{?ij\}?)?(?![\w'])[^\w=]*(?:=[^\w]*(?:\\\w+(?:\{[\w |]+\})*\W*)*)?$"
)
_SIZES = range(2, 7)


def _rows(text: str) -> list[list[str]]:
    """None unless the text holds rows of numbers and nothing else."""
    rows = [_MARKUP.sub(" ", row).replace("{,}", ",").strip(" .").split() for row in _ROW_END.split(text)]
    rows = [row for row in rows if row]
    return rows if all(_NUMBER.fullmatch(cell) for row in rows for cell in row) else []


def spelled_out(lines: list[str]) -> list[str]:
    """The same number of lines, so that each value keeps its own."""
    lines = list(lines)
    for start, line in enumerate(lines):
        head, sign, rest = line.rpartition("=") if "=" in line else (line, "", "")
        name = _NAME.search(head[-40:] + sign)
        if name is None or (re.search(r"\d", rest) and not _rows(rest)):
            continue
        found = [(start, row) for row in _rows(rest)]
        for index in range(start + 1, min(start + 12, len(lines))):
            rows = _rows(lines[index])
            if (found and len(found) >= len(found[0][1])) or (
                not rows and _MARKUP.sub("", lines[index]).strip()
            ):
                break
            found += [(index, row) for row in rows]
        if len(found) in _SIZES and all(len(row) == len(found) for _, row in found):
            for index, _ in found:
                lines[index] = ""
            lines[start] = head[: max(len(head) - 40, 0) + name.start()].rstrip("$[ ")
            for i, (index, row) in enumerate(found, 1):
                lines[index] += "".join(f" ; {name[1]}{i}{j} = {cell}" for j, cell in enumerate(row, 1))
    return lines
