"""One paper's totals, wherever they come from."""

from fractions import Fraction
from pathlib import Path

from msgspec import Struct

from grader.common.language import Text
from grader.exam.paper import Exam
from grader.gradebook.records import Record
from grader.marking.model import CopyMark


class Entry(Struct, frozen=True):
    id: str
    mark: Fraction | None = None
    absent: bool = False
    cause: Text = Text()  # why there is no mark
    name: str = ""

    @property
    def settled(self) -> bool:
        return self.mark is not None or self.absent


class Work(Struct, frozen=True):
    """What a gradebook has beyond totals, by copy id."""

    exam: Exam
    records: dict[str, Record]
    marks: dict[str, CopyMark]


class MarkSheet(Struct, frozen=True):
    path: Path
    entries: dict[str, Entry]
    out_of: Fraction | None = None  # None where a table does not say
    title: Text = Text()
    marker: str = ""
    work: Work | None = None
    rejected: list[str] = []  # rows that belong to no copy, so that a mark may have been lost
    warnings: list[str] = []


ABSENT = Text("absent", "absent")


def filled(text: Text, /, **details: object) -> Text:
    """The text with its details put in; a detail may itself be a Text."""
    en = {key: each.say("en") if isinstance(each, Text) else each for key, each in details.items()}
    fr = {key: each.say("fr") if isinstance(each, Text) else each for key, each in details.items()}
    return Text(text.en.format_map(en), text.fr.format_map(fr))


def joined(texts: list[Text]) -> Text:
    return Text("; ".join(each.say("en") for each in texts), " ; ".join(each.say("fr") for each in texts))


def some(words: list[str], most: int = 10) -> str:
    return ", ".join(words[:most]) + (f", … ({len(words)})" if len(words) > most else "")
