"""A competition's papers and rules, as a jury's secretary writes them in a small YAML file."""

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.decoding import MEGABYTE, read_text
from grader.common.errors import GraderError, did_you_mean
from grader.common.language import Language
from grader.common.points import parse_points
from grader.common.yamlfile import LineMap, load_yaml

FORMAT = 1

Preference: TypeAlias = Literal["highest", "lowest", "youngest", "oldest"]
_PREFERENCES: tuple[Preference, ...] = ("highest", "lowest", "youngest", "oldest")
_KEYS = (
    *("format", "title", "header", "language", "key", "papers", "out_of", "eliminatory", "pass_mark"),
    *("seats", "waiting", "tie_breaks", "absent", "jury"),
)
_PAPER_KEYS = ("name", "marks", "coefficient", "out_of", "eliminatory", "key", "absent")


class PaperRules(Struct, frozen=True):
    marks: Path
    name: str = ""
    coefficient: Fraction = Fraction(1)
    out_of: Fraction | None = None  # for a table that does not say
    eliminatory: Fraction | None = None  # on the paper's own scale
    key: Path | None = None
    absent: tuple[str, ...] = ()


class TieBreak(Struct, frozen=True):
    prefer: Preference
    subject: str  # a paper's name, or a column of the key


class Competition(Struct, frozen=True):
    path: Path
    papers: tuple[PaperRules, ...]
    title: str = ""
    header: tuple[str, ...] = ()
    language: Language | None = None
    key: Path | None = None
    out_of: Fraction | None = None  # of the average; by default the papers' own if they share one, else 20
    eliminatory: Fraction | None = None  # on the average's scale, for each paper
    pass_mark: Fraction | None = None
    seats: int | None = None
    waiting: int = 0
    tie_breaks: tuple[TieBreak, ...] = ()
    absent: tuple[str, ...] = ()
    jury: tuple[str, ...] = ()


def read_competition(path: Path) -> Competition:
    top = _Fields(load_yaml(read_text(path, MEGABYTE), path), path, _KEYS, 1)
    version = top.whole("format")
    if version != FORMAT:
        if version and version > FORMAT:
            raise top.error("format", "is for a newer grader.", "Upgrade grader to read it.")
        raise top.error("format", "is missing.", f'Start the file with "format: {FORMAT}".')
    papers = tuple(_paper(each) for each in top.parts("papers", _PAPER_KEYS))
    if not papers:
        raise top.error("papers", "is missing.", 'List each paper, as in "- marks: final.json".')
    language = top.text("language")
    if language not in ("", "en", "fr"):
        raise top.error("language", f'is "{language}".', "Write en or fr.")
    return Competition(
        path,
        papers,
        title=top.text("title"),
        header=top.texts("header"),
        language="fr" if language == "fr" else "en" if language else None,
        key=top.file("key"),
        out_of=top.number("out_of", positive=True),
        eliminatory=top.number("eliminatory"),
        pass_mark=top.number("pass_mark"),
        seats=top.whole("seats"),
        waiting=top.whole("waiting") or 0,
        tie_breaks=tuple(_tie_break(each) for each in top.parts("tie_breaks", _PREFERENCES)),
        absent=top.texts("absent"),
        jury=top.texts("jury"),
    )


class _Fields:
    """A YAML mapping whose faults are told with their line."""

    def __init__(self, data: object, path: Path, known: Sequence[str], line: int) -> None:
        if not isinstance(data, LineMap):
            raise GraderError(f'this should be lines such as "{known[0]}: …".', file=path, line=line)
        self.data, self.path = data, path
        for key in data:
            if key not in known:
                remedy = did_you_mean(key, known) or f"The keys are {', '.join(known)}."
                raise self.error(key, "is not known here.", remedy)

    def error(self, key: str, cause: str, remedy: str) -> GraderError:
        return GraderError(
            f'"{key}" {cause}', remedy, file=self.path, line=self.data.lines.get(key, self.data.line)
        )

    def text(self, key: str) -> str:
        value = self.data.get(key, "")
        if not isinstance(value, str):
            raise self.error(
                key, "should be one value.", "Put it in quotes if it holds a colon or a bracket."
            )
        return value.strip()

    def texts(self, key: str) -> tuple[str, ...]:
        values = self._list(key)
        if not all(isinstance(value, str) for value in values):
            raise self.error(key, "should be a list of lines.", "Put a line that holds a colon in quotes.")
        return tuple(str(value).strip() for value in values)

    def parts(self, key: str, known: Sequence[str]) -> list["_Fields"]:
        return [_Fields(each, self.path, known, self.data.lines[key]) for each in self._list(key)]

    def file(self, key: str) -> Path | None:
        return self.path.parent / name.replace("\\", "/") if (name := self.text(key)) else None

    def number(self, key: str, positive: bool = False) -> Fraction | None:
        if not (text := self.text(key)):
            return None
        try:
            return parse_amount(text, positive)
        except ValueError as error:
            raise self.error(key, f'is "{text}".', str(error)) from error

    def whole(self, key: str) -> int | None:
        text = self.text(key)
        if text and not re.fullmatch("[0-9]{1,9}", text):
            raise self.error(key, f'is "{text}".', "Write a whole number.")
        return int(text) if text else None

    def _list(self, key: str) -> list[object]:
        value = self.data.get(key) or []
        return list(value) if isinstance(value, list) else [value]


def parse_amount(text: str, positive: bool = False) -> Fraction:
    """A mark, a gap or a coefficient. Raises ValueError, with a remedy."""
    remedy = f"Write a number {'above zero' if positive else 'from zero up'}, such as 5 or 2.5."
    try:
        number = parse_points(text)
    except ValueError as error:
        raise ValueError(remedy) from error
    # 5/20 would be read as a quarter.
    if number < 0 or (positive and not number) or re.search(r"/\d\d", text):
        raise ValueError(remedy)
    return number


def _paper(fields: _Fields) -> PaperRules:
    marks = fields.file("marks")
    if marks is None:
        raise fields.error("marks", "is missing.", "Name the paper's gradebook, table or reconciled file.")
    return PaperRules(
        marks,
        name=fields.text("name"),
        coefficient=fields.number("coefficient", positive=True) or Fraction(1),
        out_of=fields.number("out_of", positive=True),
        eliminatory=fields.number("eliminatory"),
        key=fields.file("key"),
        absent=fields.texts("absent"),
    )


def _tie_break(fields: _Fields) -> TieBreak:
    given = [TieBreak(each, fields.text(each)) for each in _PREFERENCES if fields.text(each)]
    if len(given) != 1:
        raise fields.error(
            "tie_breaks", "takes one rule a line.", 'Write "- highest: PAPER" or "- youngest: COLUMN".'
        )
    return given[0]
