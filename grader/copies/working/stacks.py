"""Fractions copied out of a PDF, which come as a numerator, an empty line and a denominator."""

import re
import unicodedata

_ENDS_OPEN = re.compile(r"[-−=+(√⇒]\s*$")
_SPLIT = re.compile(r"\s+(?=[-−+=⇒])|(?=[=⇒])|$")


def _is_term(line: str) -> bool:
    plain = unicodedata.normalize("NFKC", line).strip()
    has_words = re.search(r"[a-zé]{4}|[=⇒:;$\\]|pt|[-−+(]$", plain)
    return 0 < len(plain) <= 16 and not has_words and plain[0] not in "-−+).*•"


def _stacks_at(lines: list[str], index: int) -> bool:
    if index + 2 >= len(lines) or lines[index + 1].strip():
        return False
    return _is_term(lines[index]) and _is_term(_SPLIT.split(lines[index + 2].strip(), 1)[0])


def rebuilt_lines(lines: list[str]) -> dict[int, tuple[str, int]]:
    """By the index of its first line, each formula put back on one line, and the index past its last."""
    starts = [index for index in range(1, len(lines)) if _ENDS_OPEN.search(lines[index - 1])]
    if not any(_stacks_at(lines, index) for index in starts):
        return {}
    rebuilt = {}
    index = 0
    while index < len(lines):
        start, text, stacked = index, "", False
        while index < len(lines) and lines[index].strip():
            if _stacks_at(lines, index):
                below, rest = _SPLIT.split(lines[index + 2].strip(), 1)
                text += f" (({lines[index].strip()})/({below})) {rest}"
                index, stacked = index + 3, True
                goes_on = not lines[index - 1].endswith(" ") or bool(_ENDS_OPEN.search(text))
            else:
                text += f" {lines[index]}"
                index += 1
                goes_on = bool(_ENDS_OPEN.search(text)) or not text.endswith(" ")
                goes_on = goes_on and (_stacks_at(lines, index) or _stacks_at(lines, index + 1))
            if not goes_on:
                break
            if index < len(lines) and not lines[index].strip():
                if not _stacks_at(lines, index + 1):
                    break
                index += 1
        if stacked:
            rebuilt[start] = text.strip(), index
        index = max(index, start + 1)
    return rebuilt
