"""From two or three markers' totals to a final mark."""

import enum
import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.errors import GraderError
from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.results.codes import near_codes
from grader.results.marks import ABSENT, Entry, MarkSheet, filled, joined

Status: TypeAlias = Literal["agreed", "third-needed", "arbitrated", "missing"]


class Rule(enum.StrEnum):
    """What a third mark does."""

    closest = "closest"
    mean = "mean"
    median = "median"
    third = "third"


MARKERS = (Text("first", "1er"), Text("second", "2e"), Text("third", "3e"))
_RULES = {
    Rule.closest: Text(
        "the mean of the two closest marks, the higher pair on a tie",
        "la moyenne des deux notes les plus proches, la paire la plus haute en cas d’égalité",
    ),
    Rule.mean: Text("the mean of the three marks", "la moyenne des trois notes"),
    Rule.median: Text("the middle one of the three marks", "la médiane des trois notes"),
    Rule.third: Text("the third mark alone", "la troisième note seule"),
}
_SETTINGS = Text(
    "Two marks less than {gap} apart give their mean. Otherwise a third marker marks the copy,"
    " which gets {rule}.",
    "Deux notes dont l’écart est inférieur à {gap} donnent leur moyenne. Sinon, une troisième correction a"
    " lieu, et l’on retient {rule}.",
)
_SAYS = Text("{marker} marker: {cause}", "{marker} correcteur : {cause}")
_LACKS = Text("no such copy", "copie introuvable")
_LOOKALIKE = Text('no such copy, but there is "{id}"', "copie introuvable, mais il y a « {id} »")
_UNUSED = Text(
    "the third mark is not used, as the first two agree",
    "la troisième note n’est pas retenue, car les deux premières concordent",
)


class Settings(Struct, frozen=True):
    gap: Fraction = Fraction(3)
    rule: Rule = Rule.closest

    def say(self, language: Language) -> str:
        rule = _RULES[self.rule].say(language)
        return _SETTINGS.say(language).format(gap=show_points(self.gap, language), rule=rule)


class Outcome(Struct, frozen=True):
    id: str
    marks: tuple[Fraction | None, ...]  # the first two always; the third where there is one
    status: Status
    counted: tuple[int, ...] = ()  # the markers whose mean is the final mark, from 0
    absent: bool = False  # according to both markers, which settles the copy with no mark
    note: Text = Text()

    @property
    def final(self) -> Fraction | None:
        marks = [mark for index, mark in enumerate(self.marks) if index in self.counted and mark is not None]
        return sum(marks, Fraction(0)) / len(marks) if marks else None

    @property
    def settled(self) -> bool:
        return bool(self.counted) or self.absent


def reconcile(sheets: Sequence[MarkSheet], settings: Settings) -> list[Outcome]:
    """In the first marker's order, then the copies that only the others have."""
    everyone = dict.fromkeys(copy for sheet in sheets for copy in sheet.entries)
    shared = sheets[0].entries.keys() & sheets[1].entries.keys()
    lone = [{loosely(copy): copy for copy in sheet.entries if copy not in shared} for sheet in sheets[:2]]
    outcomes = []
    for copy in everyone:
        pair = [
            sheet.entries.get(copy) or _lacking(copy, near) for sheet, near in zip(sheets, lone, strict=False)
        ]
        outcomes.append(_outcome(pair, sheets[2].entries.get(copy) if len(sheets) > 2 else None, settings))
    return outcomes


def common_maximum(sheets: Sequence[MarkSheet]) -> Fraction | None:
    stated = [(sheet.out_of, sheet.path) for sheet in sheets if sheet.out_of]
    for most, path in stated[1:]:
        if most != stated[0][0]:
            cause = (
                f"is out of {show_points(most)}, and {stated[0][1]} is out of {show_points(stated[0][0])}."
            )
            raise GraderError(cause, "Give marks of one paper, on one scale.", file=path)
    return stated[0][0] if stated else None


def counted_markers(marks: Sequence[Fraction], rule: Rule) -> tuple[int, ...]:
    """Of three marks, those whose mean is kept."""
    if rule is Rule.closest:
        pairs = itertools.combinations(range(3), 2)
        return min(pairs, key=lambda p: (abs(marks[p[0]] - marks[p[1]]), -marks[p[0]] - marks[p[1]]))
    if rule is Rule.median:
        return (sorted(range(3), key=lambda index: marks[index])[1],)
    return (0, 1, 2) if rule is Rule.mean else (2,)


def loosely(copy: str) -> str:
    """An id as a spreadsheet or a hurried hand may leave it. Only ever used to give a hint."""
    return "".join(filter(str.isalnum, copy.casefold())).lstrip("0")


def _lacking(copy: str, lone: dict[str, str]) -> Entry:
    slips = near_codes(copy) if lone and copy.isdigit() else []
    lookalike = next(filter(None, map(lone.get, (loosely(copy), *slips))), None)
    return Entry(copy, cause=filled(_LOOKALIKE, id=lookalike) if lookalike else _LACKS)


def _outcome(pair: list[Entry], third: Entry | None, settings: Settings) -> Outcome:
    copy, first, second = pair[0].id, pair[0].mark, pair[1].mark
    last = third.mark if third else None
    marks = (first, second) if last is None else (first, second, last)
    if all(each.absent for each in pair) and last is None:
        return Outcome(copy, marks, "missing", absent=True, note=ABSENT)
    if first is None or second is None:
        causes = [_cause(index, each) for index, each in enumerate(pair) if each.mark is None]
        return Outcome(copy, marks, "missing", note=joined(causes))
    if abs(first - second) < settings.gap:
        return Outcome(copy, marks, "agreed", (0, 1), note=Text() if last is None else _UNUSED)
    if last is None:
        return Outcome(copy, marks, "third-needed", note=_cause(2, third) if third else Text())
    return Outcome(copy, marks, "arbitrated", counted_markers((first, second, last), settings.rule))


def _cause(index: int, entry: Entry) -> Text:
    return filled(_SAYS, marker=MARKERS[index], cause=entry.cause)
