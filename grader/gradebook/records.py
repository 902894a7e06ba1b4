"""What a gradebook knows of one copy, and the changes that can be made to it."""

from typing import Any, Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

from grader.marking.model import Copy, Decision, Doubt, Line

WHOLE_COPY = ""  # in place of a step id, for a comment or a flag on the copy itself

Flag: TypeAlias = Literal["marker", "answer-changed", "rubric-changed"]
Kind: TypeAlias = Literal[
    "copy", "answer", "decision", "comment", "flag", "variant", "name", "scan", "loose", "on_paper", "rubric"
]


class Answer(Struct, frozen=True, omit_defaults=True):
    text: str
    origins: tuple[Line, ...] = ()
    doubt: Doubt | None = None


Value: TypeAlias = Copy | Answer | Decision | str | int | tuple[Line, ...] | None
VALUE_TYPES: dict[Kind, Any] = {
    "copy": Copy,
    "answer": Answer,
    "decision": Decision,
    "comment": str,
    "flag": str,
    "variant": int,
    "name": str,
    "scan": str,
    "loose": tuple[Line, ...],
    "on_paper": bool,
    "rubric": str,  # a fingerprint
}


class Stamp(Struct, frozen=True):
    who: str
    when: str  # ISO 8601, with the offset from UTC


class Record(Struct, frozen=True, omit_defaults=True):
    """A copy with a marker's work on it. Each dict is keyed by full step id."""

    copy: Copy
    decisions: dict[str, Decision] = {}
    stamps: dict[str, Stamp] = {}  # who made each decision, and when
    comments: dict[str, str] = {}
    flags: dict[str, Flag] = {}


class Change(Struct, frozen=True):
    """Set one fact about a copy. A value of None removes it."""

    copy: str
    kind: Kind
    value: Value
    step: str = WHOLE_COPY


class Event(Struct, frozen=True):
    """A line of history. `before` and `after` are None, or of the type that VALUE_TYPES gives for `kind`."""

    copy: str  # empty for a change of rubric, which is part of every copy's history
    kind: Kind
    step: str
    before: Value
    after: Value
    who: str
    when: str
    action: str  # what the marker was doing, such as "import", "decide" or "undo"


def answer_of(copy: Copy, step: str) -> Answer | None:
    if step not in copy.answers and step not in copy.doubts:
        return None
    return Answer(copy.answers.get(step, ""), copy.origins.get(step, ()), copy.doubts.get(step))


def fact(record: Record | None, kind: Kind, step: str = WHOLE_COPY) -> Value:
    """The value that a change of this kind would replace."""
    if record is None:
        return None
    match kind:
        case "copy":
            return record.copy
        case "answer":
            return answer_of(record.copy, step)
        case "decision":
            return record.decisions.get(step)
        case "comment":
            return record.comments.get(step)
        case "flag":
            return record.flags.get(step)
    value: Value = getattr(record.copy, kind)
    return value


def changed(record: Record | None, change: Change, stamp: Stamp) -> Record | None:
    value, step = change.value, change.step
    if change.kind == "copy":
        if not isinstance(value, Copy):
            return None
        return replace(record, copy=value) if record else Record(value)
    if record is None:
        raise KeyError(change.copy)
    copy = record.copy
    match change.kind:
        case "answer":
            answer = value if isinstance(value, Answer) else None
            copy = replace(
                copy,
                answers=_with(copy.answers, step, answer.text if answer else None),
                origins=_with(copy.origins, step, (answer.origins or None) if answer else None),
                doubts=_with(copy.doubts, step, answer.doubt if answer else None),
            )
            return replace(record, copy=copy)
        case "decision":
            stamps = _with(record.stamps, step, None if value is None else stamp)
            return replace(record, decisions=_with(record.decisions, step, value), stamps=stamps)
        case "comment":
            return replace(record, comments=_with(record.comments, step, value))
        case "flag":
            return replace(record, flags=_with(record.flags, step, value))
    return replace(record, copy=replace(copy, **{change.kind: value}))


def _with(facts: dict[str, Any], step: str, value: object) -> dict[str, Any]:
    if value is None:
        return {key: each for key, each in facts.items() if key != step}
    return facts | {step: value}
