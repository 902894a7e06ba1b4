"""Each copy as it is published: whose it is, its final mark, and the steps that give that mark."""

from collections.abc import Sequence
from fractions import Fraction

from msgspec import Struct

from grader.common.errors import GraderError, did_you_mean
from grader.gradebook.records import Record
from grader.marking.model import CopyMark
from grader.results.marks import Entry
from grader.results.reconciliation import Outcome
from grader.results.roster import Key, Person
from grader.results.sources import Results


class Dossier(Struct, frozen=True):
    entry: Entry
    person: Person | None  # None without a key, or where the key lacks the code
    outcome: Outcome | None
    # The work of the markers who count; until the copy is settled, of all who have it.
    records: list[Record]
    marks: list[CopyMark]

    @property
    def id(self) -> str:
        """The candidate's where the key gives one, else the copy's."""
        return (self.person.id if self.person else "") or self.entry.id

    @property
    def name(self) -> str:
        names = (
            self.person.name if self.person else "",
            self.entry.name,
            *(each.name for each in self.marks),
        )
        return next(filter(None, names), "")

    def points(self, step: str) -> Fraction | None:
        """The mean of the counted markers', so that the steps add up to the final mark."""
        if not self.marks or (self.outcome and not self.outcome.counted):
            return None
        marks = [mark.steps[step] for mark in self.marks]
        if any(mark.pending for mark in marks):
            return None
        return sum((mark.points for mark in marks), Fraction(0)) / len(marks)


def dossiers(results: Results, key: Key | None) -> list[Dossier]:
    """With a key, in its order; copies that it lacks come last."""
    outcomes = {each.id: each for each in results.reconciled.outcomes} if results.reconciled else {}
    books = results.books
    found = []
    for copy, entry in results.sheet.entries.items():
        outcome = outcomes.get(copy)
        counted = outcome.counted if outcome and outcome.counted else range(len(books))
        holding = [book for index, book in enumerate(books) if index in counted and copy in book.records]
        records, marks = [book.records[copy] for book in holding], [book.marks[copy] for book in holding]
        found.append(Dossier(entry, key.people.get(copy) if key else None, outcome, records, marks))
    if key:
        order = {code: index for index, code in enumerate(key.people)}
        found.sort(key=lambda each: order.get(each.entry.id, len(order)))
    return found


def find_dossier(everyone: Sequence[Dossier], label: str) -> Dossier:
    """By the copy's id or the candidate's."""
    found = [each for each in everyone if label in (each.entry.id, each.id)]
    if len(found) > 1:
        remedy = f"Leave out --key, and give the code: {' or '.join(each.entry.id for each in found)}."
        raise GraderError(f'"{label}" is both a code and another candidate\'s id.', remedy)
    if not found:
        known = [text for each in everyone for text in (each.entry.id, each.id)]
        raise GraderError(f'there is no copy "{label}".', did_you_mean(label, known))
    return found[0]
