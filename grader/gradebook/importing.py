"""What importing a copy changes, when the book may already hold it."""

import re
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from grader.common.language import fold
from grader.gradebook.records import WHOLE_COPY, Answer, Change, Kind, Record, answer_of
from grader.marking.model import Copy, Line


class ImportReport(Struct):
    new: list[str] = []  # copy ids
    unchanged: list[str] = []
    changed: dict[str, list[str]] = {}  # the steps now flagged; WHOLE_COPY for the variant or loose lines


def without_name(copy: Copy) -> Copy:
    """The copy for an anonymous book. Files are often named after the student, so the source goes too."""
    words = {word for word in re.findall(r"\w{3,}", fold(copy.name)) if word != fold(copy.id)}

    def hidden(text: str) -> str:
        return re.sub(r"\w+", lambda word: "…" if fold(word[0]) in words else word[0], text)

    loose = tuple(replace(line, text=hidden(line.text)) for line in copy.loose)
    scan = "" if any(word in fold(copy.scan) for word in words) else copy.scan
    return replace(copy, name="", source="", scan=scan, loose=loose)


def changes_since(record: Record, earlier: Copy | None, copy: Copy) -> Iterator[Change]:
    """Apply only what the file changed since `earlier`, so that the marker's own corrections stay."""
    held = record.copy
    earlier = earlier or Copy(copy.id)
    for step in {**earlier.answers, **earlier.doubts, **copy.answers, **copy.doubts}:
        answer, before, now = answer_of(copy, step), answer_of(earlier, step), answer_of(held, step)
        if _sense(answer) not in (_sense(before), _sense(now)):
            yield Change(copy.id, "answer", answer, step)
            yield Change(copy.id, "flag", "answer-changed", step)
        elif answer and before and now == before and answer.origins != before.origins:
            yield Change(copy.id, "answer", answer, step)  # the same answer, on another line
    if copy.variant not in (earlier.variant, held.variant):
        yield Change(copy.id, "variant", copy.variant)
        yield Change(copy.id, "flag", "answer-changed", WHOLE_COPY)
    if _senses(copy.loose) != _senses(earlier.loose):
        settled = _senses(earlier.loose) - _senses(held.loose)
        loose = tuple(line for line in copy.loose if (line.text, line.problem) not in settled)
        yield Change(copy.id, "loose", loose)
        yield Change(copy.id, "flag", "answer-changed", WHOLE_COPY)
    labels: tuple[Kind, ...] = ("name", "scan")
    for kind in labels:
        if getattr(copy, kind) not in ("", getattr(earlier, kind)):
            yield Change(copy.id, kind, getattr(copy, kind))


def _sense(answer: Answer | None) -> tuple[str, str | None]:
    return (answer.text.strip(), answer.doubt) if answer else ("", None)


def _senses(lines: tuple[Line, ...]) -> set[tuple[str, str | None]]:
    return {(line.text, line.problem) for line in lines}
