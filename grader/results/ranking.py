"""The order of merit. Ranks come from exact averages, never from rounded ones."""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.language import Language, Text
from grader.results.candidates import Candidate, Field, gather
from grader.results.competition import Competition, TieBreak
from grader.results.marks import filled, joined
from grader.results.tie_breaks import merits

Standing: TypeAlias = Literal[
    "admitted", "tie-for-seat", "waiting", "tie-for-waiting", "ranked", "not-admitted",
    "under-pass-mark", "eliminated", "pending", "absent",
]  # fmt: skip
_UNRANKED: tuple[Standing, ...] = ("under-pass-mark", "eliminated", "pending", "absent")

_IN_PAPER = Text("{paper}: {cause}", "{paper} : {cause}")
_NO_COPY = Text("no copy", "pas de copie")
_NOT_DECLARED = Text("no copy, and not listed as absent", "ni copie ni absence déclarée")
_NOT_IN_KEY = Text("this code is not in the key", "ce code ne figure pas dans la clé")


class Place(Struct):
    candidate: Candidate
    standing: Standing
    average: Fraction | None = None
    rank: int | None = None  # tied candidates share one, and the next is skipped
    tied: bool = False
    broken_by: int | None = None  # the tie-break that last parted it from an equal average, from 1
    note: Text = Text()


class Ranking(Struct, frozen=True):
    competition: Competition
    field: Field
    places: list[Place]  # by rank, then those who have none

    @property
    def provisional(self) -> bool:
        """Whether a mark that is still open could move any rank."""
        return bool(self.field.doubts) or any(place.standing == "pending" for place in self.places)

    def standing(self, standing: Standing) -> list[Place]:
        return [place for place in self.places if place.standing == standing]


def rank(competition: Competition, language: Language = "en") -> Ranking:
    field = gather(competition, language)
    places = [_place(candidate, field, competition) for candidate in field.candidates]
    rules = [merits(rule, field, competition.path) for rule in competition.tie_breaks]
    running = [index for index, place in enumerate(places) if place.standing == "ranked"]
    ordered: list[Place] = []
    for equals in _by_merit(running, [place.average for place in places]):
        for group in _parted(equals, rules, places):
            standing = _standing(len(ordered) + 1, len(ordered) + len(group), competition)
            for index in group:
                place = places[index]
                place.rank, place.tied, place.standing = len(ordered) + 1, len(group) > 1, standing
            ordered += sorted((places[index] for index in group), key=_label)
    rest = [place for place in places if place.rank is None]
    rest.sort(key=lambda place: (_UNRANKED.index(place.standing), -(place.average or 0), _label(place)))
    return Ranking(competition, field, ordered + rest)


def describe_tie_break(rule: TieBreak, language: Language) -> str:
    words = {
        "highest": Text("the highest in “{}”", "la valeur la plus haute en « {} »"),
        "lowest": Text("the lowest in “{}”", "la valeur la plus basse en « {} »"),
        "youngest": Text("the youngest (“{}”)", "le plus jeune (« {} »)"),
        "oldest": Text("the oldest (“{}”)", "le plus âgé (« {} »)"),
    }
    return words[rule.prefer].say(language).format(rule.subject)


def _label(place: Place) -> tuple[str, str]:
    return place.candidate.person.identity, place.candidate.person.code


def _place(candidate: Candidate, field: Field, competition: Competition) -> Place:
    papers, entries = field.papers, candidate.entries
    if not candidate.known:
        return Place(candidate, "pending", note=_NOT_IN_KEY)
    if not any(entries):
        return Place(candidate, "absent", note=_NO_COPY)
    if any(entry and entry.absent for entry in entries):
        return Place(candidate, "absent")
    marks = [entry.mark for entry in entries if entry and entry.mark is not None]
    if len(marks) < len(papers):
        causes = [
            filled(_IN_PAPER, paper=paper.name, cause=entry.cause if entry else _NOT_DECLARED)
            for paper, entry in zip(papers, entries, strict=True)
            if entry is None or entry.mark is None
        ]
        return Place(candidate, "pending", note=joined(causes))
    sat = list(zip(papers, marks, strict=True))
    weighted = sum((paper.coefficient * mark / paper.out_of for paper, mark in sat), Fraction(0))
    average = field.out_of * weighted / sum(paper.coefficient for paper in papers)
    if any(paper.eliminatory and mark < paper.eliminatory for paper, mark in sat):
        return Place(candidate, "eliminated", average)
    if competition.pass_mark and average < competition.pass_mark:
        return Place(candidate, "under-pass-mark", average)
    return Place(candidate, "ranked", average)


def _by_merit(indices: Sequence[int], merit: Sequence[Fraction | None]) -> list[list[int]]:
    best_first = sorted(indices, key=lambda index: -(merit[index] or 0))
    return [list(group) for _, group in itertools.groupby(best_first, key=merit.__getitem__)]


def _parted(
    equals: list[int], rules: Sequence[Sequence[Fraction | None]], places: Sequence[Place], done: int = 0
) -> Iterator[list[int]]:
    # Where the key lacks what a rule needs, a later rule must not decide in its place.
    if len(equals) == 1 or done == len(rules) or any(rules[done][index] is None for index in equals):
        yield equals
        return
    groups = _by_merit(equals, rules[done])
    for group in groups:
        for index in group if len(groups) > 1 else ():
            places[index].broken_by = done + 1
        yield from _parted(group, rules, places, done + 1)


def _standing(first: int, last: int, competition: Competition) -> Standing:
    """Of tied candidates who take up the places from `first` to `last`."""
    seats = competition.seats
    if seats is None:
        return "ranked"
    if first <= seats:
        return "admitted" if last <= seats else "tie-for-seat"
    if first <= seats + competition.waiting:
        return "waiting" if last <= seats + competition.waiting else "tie-for-waiting"
    return "not-admitted"
