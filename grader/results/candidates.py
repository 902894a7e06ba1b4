"""A competition's candidates, each with their copy of every paper."""

from fractions import Fraction
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError
from grader.common.language import Language
from grader.common.points import show_points
from grader.results.competition import Competition, PaperRules
from grader.results.marks import ABSENT, Entry, some
from grader.results.reconciled import file_digest
from grader.results.reconciliation import Settings
from grader.results.roster import Key, Person, read_key
from grader.results.sources import Results, read_results, require_distinct, require_within

USUAL_SCALE = Fraction(20)


class Paper(Struct, frozen=True):
    name: str
    coefficient: Fraction
    out_of: Fraction
    eliminatory: Fraction | None  # a mark under it eliminates; on the paper's own scale
    settings: Settings | None  # of its double marking
    path: Path
    sha256: str


class Candidate(Struct):
    person: Person
    entries: list[Entry | None]  # one a paper
    known: bool = True  # false for a copy that is not in the key


class Field(Struct, frozen=True):
    papers: list[Paper]
    candidates: list[Candidate]
    out_of: Fraction  # of the average
    files: list[Path]  # everything that was read
    doubts: list[str]  # what keeps the ranking provisional, beside the candidates' own marks
    warnings: list[str]


def gather(competition: Competition, language: Language) -> Field:
    require_distinct([each.marks for each in competition.papers])
    results = [read_results(each.marks, each.out_of) for each in competition.papers]
    maxima = {each.sheet.out_of or USUAL_SCALE for each in results}
    out_of = competition.out_of or (maxima.pop() if len(maxima) == 1 else USUAL_SCALE)
    papers = [
        _paper(rules, each, competition, out_of, language)
        for rules, each in zip(competition.papers, results, strict=True)
    ]
    _check(competition, papers, out_of)
    paths = [each.key or competition.key for each in competition.papers]
    keys = {path: read_key(path) for path in paths if path}
    candidates: dict[tuple[bool, str], Candidate] = {}
    for key in keys.values():
        for person in key.people.values():
            candidates.setdefault((True, person.identity), Candidate(person, [None] * len(papers)))
    doubts = [line for each in results for line in each.sheet.rejected]
    for index, (each, path) in enumerate(zip(results, paths, strict=True)):
        doubts += _enter(candidates, index, len(papers), each, keys[path] if path else None, bool(keys))
    everyone = list(candidates.values())
    for index, (rules, path) in enumerate(zip(competition.papers, paths, strict=True)):
        _declare_absent(
            everyone,
            index,
            (*competition.absent, *rules.absent),
            keys.get(path) if path else None,
            competition.path,
        )
    files = [competition.path, *keys, *(file for each in results for file in each.files)]
    return Field(
        papers, everyone, out_of, files, doubts, [line for each in results for line in each.sheet.warnings]
    )


def _paper(
    rules: PaperRules, results: Results, competition: Competition, scale: Fraction, language: Language
) -> Paper:
    sheet = results.sheet
    out_of = sheet.out_of or competition.out_of or USUAL_SCALE
    if not sheet.entries:
        raise GraderError("holds no copies.", "Give the paper's marks.", file=sheet.path)
    require_within(sheet, out_of)
    eliminatory = rules.eliminatory
    if eliminatory is None and competition.eliminatory is not None:
        eliminatory = competition.eliminatory * out_of / scale
    return Paper(
        rules.name or sheet.title.say(language) or rules.marks.stem,
        rules.coefficient,
        out_of,
        eliminatory,
        results.reconciled.settings if results.reconciled else None,
        rules.marks,
        file_digest(rules.marks),
    )


def _check(competition: Competition, papers: list[Paper], out_of: Fraction) -> None:
    path = competition.path
    if len({paper.name for paper in papers}) < len(papers):
        raise GraderError("two papers have the same name.", 'Give each its own "name".', file=path)
    if competition.waiting and competition.seats is None:
        raise GraderError("there is a waiting list, but no seats.", "Give the number of seats.", file=path)
    limits = [(paper.eliminatory, paper.out_of) for paper in papers] + [(competition.pass_mark, out_of)]
    for limit, most in limits:
        if limit and limit > most:
            cause = f"no mark out of {show_points(most)} can reach {show_points(limit)}."
            raise GraderError(cause, "Lower the eliminatory mark or the pass mark.", file=path)


def _enter(
    candidates: dict[tuple[bool, str], Candidate],
    index: int,
    count: int,
    results: Results,
    key: Key | None,
    keyed: bool,
) -> list[str]:
    """A paper with no key of its own, among papers that have one, is under the candidates' ids."""
    doubts = []
    for entry in results.sheet.entries.values():
        person = key.people.get(entry.id) if key else None
        identity = person.identity if person else entry.id
        known = bool(person) if key else not keyed or (True, identity) in candidates
        if not known:
            doubts.append(
                f"{results.sheet.path}: {key.unknown(entry.id) if key else f'{entry.id} is in no key.'}"
            )
        stranger = Person(entry.id if known else "", entry.name, {}, entry.id)
        candidate = candidates.setdefault((known, identity), Candidate(stranger, [None] * count, known))
        candidate.entries[index] = entry
    return doubts


def _declare_absent(
    candidates: list[Candidate], index: int, labels: tuple[str, ...], key: Key | None, path: Path
) -> None:
    """`labels` are candidates' ids or this paper's codes."""
    by_identity = {each.person.identity: each for each in candidates if each.known}
    for label in labels:
        coded = key.people.get(label) if key else None
        found = {name for name in (label, coded.identity if coded else None) if name in by_identity}
        if len(found) != 1:
            cause = f'"{label}", listed as absent, is {some(sorted(map(str, found))) or "no candidate"}.'
            raise GraderError(cause, "List an id that is one candidate's alone.", file=path)
        candidate = by_identity[str(found.pop())]
        entry = candidate.entries[index]
        if entry and entry.mark is not None:
            cause = f'"{label}" is listed as absent, but copy {entry.id} has a mark.'
            raise GraderError(cause, "List the absence under the paper that was missed.", file=path)
        candidate.entries[index] = Entry(entry.id if entry else "", absent=True, cause=ABSENT)
