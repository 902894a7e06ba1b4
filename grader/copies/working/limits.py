"""How much working one file may hold: several times a long copy, and little enough to read quickly."""

import re
from itertools import accumulate

from grader.common.errors import GraderError
from grader.copies.working.lines import Passage
from grader.copies.working.pieces import pieces_of
from grader.notation.scope import Scope

MAX_CHARACTERS = 100_000
MAX_LINES = 1_000  # that are not empty
MAX_LINE_LENGTH = 3_000
MAX_SIGNS = 1_000
MAX_NUMBERS = 4_000
MAX_WORKING = 25_000  # characters, once the markup is gone
MAX_WORDS = 3_000  # of four letters or more
MAX_STATEMENTS = 400  # formulas and values; a chain is one
MAX_IN_A_PROBLEM = 200  # statements
MAX_EQUATIONS = 50  # in one problem


def check_count(count: int, limit: int, things: str, source: str) -> None:
    if count > limit:
        remedy = "Hand in one copy a file, with its working only."
        raise GraderError(f"has more than the limit of {limit} {things}.", remedy, file=source)


def check_size(text: str, source: str) -> None:
    check_count(len(text), MAX_CHARACTERS, "characters", source)
    lines = text.splitlines()
    check_count(sum(bool(line.strip()) for line in lines), MAX_LINES, "lines", source)
    check_count(text.count("="), MAX_SIGNS, "equals signs", source)
    check_count(len(re.findall(r"\d+(?:[.,]\d+)?", text)), MAX_NUMBERS, "numbers", source)
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE_LENGTH:
            cause = f"has a line longer than the limit of {MAX_LINE_LENGTH} characters."
            raise GraderError(cause, "Break it into several.", file=source, line=number)


def check_content(passages: list[Passage], scope: Scope, source: str) -> None:
    check_count(sum(len(each.text) for each in passages), MAX_WORKING, "characters of working", source)
    words = sum(len(re.findall(r"[^\W\d_]{4,}", passage.text)) for passage in passages)
    check_count(words, MAX_WORDS, "words", source)
    for count in accumulate(len(pieces_of(passage, scope)) for passage in passages):
        check_count(count, MAX_STATEMENTS, "formulas and values", source)
