"""What has been attached to the steps of one problem, and what has not."""

from bisect import insort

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
        self._seen: set[tuple[str, str, int]] = set()

    def add(self, name: str, entry: Entry, doubt: Doubt | None = None) -> None:
        if (name, entry.text, entry.place) not in self._seen:
            self._seen.add((name, entry.text, entry.place))
            insort(self.entries.setdefault(name, []), entry, key=lambda each: each.place)
        if doubt:
            self.doubts.setdefault(name, doubt)

    def answer(self, name: str) -> str:
        return "\n".join(dict.fromkeys(entry.text for entry in self.entries.get(name, ())))
