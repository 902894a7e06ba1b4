"""Joining gradebooks that share out one pile, by copies or by exercise."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from grader.common.points import show_points
from grader.gradebook.book import Gradebook
from grader.gradebook.records import Answer, Event, Flag, Kind, Record, Stamp, Value, answer_of
from grader.marking.model import Copy, Decision, Line
from grader.results.rubrics import require_one_rubric


class Clash(Struct, frozen=True):
    copy: str
    step: str  # empty for the variant
    claims: dict[Path, str]
    settled: bool  # by the preferred book

    def __str__(self) -> str:
        claims = "; ".join(f"{path} has {claim}" for path, claim in self.claims.items())
        return f"{self.copy} {self.step or 'variant'}: {claims}"


class Merger(Struct, frozen=True):
    records: list[Record]
    history: list[Event]
    clashes: list[Clash]


class _Share(Struct, frozen=True):
    """One book's part in one copy."""

    path: Path
    record: Record
    typed: set[str]  # the steps whose answer its marker wrote or changed
    dropped: set[Line]  # the loose lines that its marker attached or dismissed

    def answer(self, step: str) -> Answer | None:
        return answer_of(self.record.copy, step)

    def text(self, step: str) -> str:
        return self.record.copy.answers.get(step, "").strip()


def merge_books(books: Sequence[Gradebook], prefer: Path | None = None) -> Merger:
    """Nothing is saved. Where a clash is not settled, the records are not fit to keep."""
    require_one_rubric([(book.path, book.exam) for book in books])
    books = sorted(books, key=lambda book: book.path != prefer)
    shares: dict[str, list[_Share]] = {}
    history: list[Event] = []
    for book in books:
        events = book.history()
        known = set(map(repr, history))  # books that began as copies of one file share their first events
        history += [event for event in events if repr(event) not in known]
        for copy, share in _shares(book, events).items():
            shares.setdefault(copy, []).append(share)
    history.sort(key=lambda event: datetime.fromisoformat(event.when))
    merging = _Merging(prefer, books[0].marker)
    records = [merging.record(each) for each in shares.values()]
    return Merger(records, history + merging.events, merging.clashes)


def _shares(book: Gradebook, events: Sequence[Event]) -> dict[str, _Share]:
    shares = {copy: _Share(book.path, record, set(), set()) for copy, record in book.records.items()}
    for event in events:
        if event.copy not in shares or event.action == "import":
            continue
        if event.kind == "answer":
            shares[event.copy].typed.add(event.step)
        elif event.kind == "loose" and isinstance(event.before, tuple):
            shares[event.copy].dropped.update(set(event.before) - set(shares[event.copy].record.copy.loose))
    return shares


class _Merging:
    def __init__(self, prefer: Path | None, marker: str) -> None:
        self.prefer = prefer
        self.stamp = Stamp(marker, datetime.now().astimezone().isoformat(timespec="seconds"))
        self.clashes: list[Clash] = []
        self.events: list[Event] = []

    def record(self, shares: list[_Share]) -> Record:
        """The preferred book's share, if there is one, comes first."""
        records = [share.record for share in shares]
        if len(records) == 1:
            return records[0]
        copies = [record.copy for record in records]
        if len({copy.variant for copy in copies}) > 1:
            self._clash("", {share.path: str(share.record.copy.variant) for share in shares}, copies[0].id)
            self._log(copies[0].id, "variant", "", copies[-1].variant, copies[0].variant)
        steps = dict.fromkeys(s for r in records for s in (*r.copy.answers, *r.copy.doubts, *r.decisions))
        owners = {step: self._owner(shares, step) for step in steps}
        answers = {step: answer for step, share in owners.items() if (answer := share.answer(step))}
        dropped = {line for share in shares for line in share.dropped}
        copy = replace(
            copies[0],
            answers={step: answer.text for step, answer in answers.items()},
            origins={step: answer.origins for step, answer in answers.items() if answer.origins},
            doubts={step: answer.doubt for step, answer in answers.items() if answer.doubt},
            loose=tuple(dict.fromkeys(line for each in copies for line in each.loose if line not in dropped)),
            on_paper=any(each.on_paper for each in copies),
            name=_first(copies, "name"),
            scan=_first(copies, "scan"),
        )
        decided = {step: share.record for step, share in owners.items() if step in share.record.decisions}
        flags: dict[str, Flag] = {step: flag for record in records for step, flag in record.flags.items()}
        return Record(
            copy,
            {step: record.decisions[step] for step, record in decided.items()},
            {step: record.stamps[step] for step, record in decided.items() if step in record.stamps},
            _comments(records),
            flags,
        )

    def _owner(self, shares: list[_Share], step: str) -> _Share:
        """The book whose answer and decision are kept. A decision is about its own book's answer."""
        worked = [share for share in shares if step in share.typed or step in share.record.decisions]
        # Where no marker touched the step, only the answer files can disagree.
        claims = worked or [share for share in shares if share.answer(step)]
        texts = {share.text(step) for share in claims}
        deciders = [share for share in claims if step in share.record.decisions]
        points = {share.record.decisions[step].points for share in deciders}
        unseen = [s for s in shares if s not in claims and s.text(step) and s.text(step) not in texts]
        if not any(step in share.typed for share in claims):
            claims = [share for share in shares if share in claims or share in unseen]
            texts |= {share.text(step) for share in unseen}
        agreed_by_hand = len(deciders) == len(claims) and len(points) == 1
        if agreed_by_hand or (len(texts) == 1 and len(points) <= 1):
            return max(deciders or claims, key=lambda share: bool(share.text(step)))
        copy, winner = shares[0].record.copy.id, claims[0]
        self._clash(step, {share.path: _claim(share, step) for share in claims}, copy)
        for loser in claims[1:]:
            self._log(copy, "answer", step, loser.answer(step), winner.answer(step))
            self._log(copy, "decision", step, *(each.record.decisions.get(step) for each in (loser, winner)))
        return winner

    def _clash(self, step: str, claims: dict[Path, str], copy: str) -> None:
        self.clashes.append(Clash(copy, step, claims, self.prefer in claims))

    def _log(self, copy: str, kind: Kind, step: str, before: Value, after: Value) -> None:
        if before != after:
            self.events.append(
                Event(copy, kind, step, before, after, self.stamp.who, self.stamp.when, "merge")
            )


def _claim(share: _Share, step: str) -> str:
    decision: Decision | None = share.record.decisions.get(step)
    answer = f'"{" ".join(share.text(step).split())[:40]}"' if share.text(step) else "no answer"
    return f"{show_points(decision.points)} for {answer}" if decision else answer


def _first(copies: Sequence[Copy], field: str) -> str:
    return next(filter(None, (str(getattr(copy, field)) for copy in copies)), "")


def _comments(records: Sequence[Record]) -> dict[str, str]:
    found: dict[str, dict[str, None]] = {}
    for record in records:
        for step, comment in record.comments.items():
            found.setdefault(step, {})[comment] = None
    return {step: "\n".join(comments) for step, comments in found.items()}
