"""What has been attached to the steps of one problem, and what has not."""

from msgspec import Struct

from grader.copies.working.lines import Passage
from grader.marking.model import Doubt


class Entry(Struct):
    place: int
    text: str
    passage: Passage


class Ledger:
    def __init__(self) -> None:
        self.entries: dict[str, list[Entry]] = {}  # by short step id
        self.doubts: dict[str, Doubt] = {}
        self.loose: list[Passage] = []

    def add(self, name: str, entry: Entry, doubt: Doubt | None = None) -> None:
        entries = self.entries.setdefault(name, [])
        if all((each.text, each.place) != (entry.text, entry.place) for each in entries):
            entries.append(entry)
            entries.sort(key=lambda each: each.place)
        if doubt:
            self.doubts.setdefault(name, doubt)

    def answer(self, name: str) -> str:
        return "\n".join(dict.fromkeys(entry.text for entry in self.entries.get(name, ())))
