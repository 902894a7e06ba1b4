"""YAML with every scalar kept as text, and the line of every key.

The usual loaders turn the id 0012345 into 5349 and `no` into False, and drop duplicate keys.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import yaml

from grader.common.errors import GraderError

MAX_DEPTH = 40
MAX_ALIASED_VALUES = 100_000  # values that aliases may stand for, in all

COMMA_HINT = "Inside { }, a comma ends a value: write 0.5, or put text that holds a comma in quotes."

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_OPERATORS = "=≈+-−*×·/^"
_LONG_TEXT = 10_000  # characters, far more than an answer may have
_NULLS = ("~", "null")


class LineMap(dict[str, Any]):
    def __init__(self, line: int = 1) -> None:
        super().__init__()
        self.line = line
        self.lines: dict[str, int] = {}


class LineList(list[Any]):
    def __init__(self, line: int = 1) -> None:
        super().__init__()
        self.line = line
        self.lines: list[int] = []


def line_of(data: object, path: Iterable[str | int]) -> int | None:
    """The line of the deepest part of `path` that exists."""
    line = data.line if isinstance(data, LineMap | LineList) else None
    for key in path:
        if isinstance(data, LineMap) and isinstance(key, str) and key in data:
            line, data = data.lines.get(key, line), data[key]
        elif isinstance(data, LineList) and isinstance(key, int) and key < len(data):
            line, data = data.lines[key], data[key]
    return line


class _Builder:
    def __init__(self, events: Iterator[Any], file: object, lines: list[str]) -> None:
        self.lines = lines  # of the file, where its plain text is to keep its line breaks
        self.events = events
        self.file = file
        self.anchors: dict[str, tuple[object, int]] = {}
        self.values = 0
        self.aliased = 0

    def error(self, event: Any, cause: str, remedy: str) -> GraderError:
        return GraderError(cause, remedy, file=self.file, line=event.start_mark.line + 1)

    def value(self, event: Any, depth: int = 0) -> object:
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event)
        if depth > MAX_DEPTH:
            raise self.error(event, f"this is nested more than {MAX_DEPTH} levels deep.", "Flatten it.")
        before = self.values
        self.values += 1
        built: object
        if isinstance(event, yaml.ScalarEvent):
            built = "" if not event.style and event.value in _NULLS else self.text(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            built = self.sequence(event, depth)
        else:
            built = self.mapping(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = built, self.values - before
        return built

    def text(self, event: Any) -> str:
        """YAML would run two equations into one line. Other lines stay joined, as in a wrapped formula."""
        text: str = event.value
        if (
            event.style in ("|", ">")
            or event.start_mark.line == event.end_mark.line
            or len(text) > _LONG_TEXT
        ):
            return text
        start = 0
        for line in self.lines[event.start_mark.line + 1 : event.end_mark.line + 1]:
            words = line.partition(" #")[0].strip().rstrip("\"'")
            end = text.find(f" {words}", start)
            if end > 0 and _starts_afresh(text[start:end], words):
                text, start = f"{text[:end]}\n{text[end + 1 :]}", end + 1
        return text

    def alias(self, event: Any) -> object:
        if event.anchor not in self.anchors:
            remedy = "Put text that starts with * in quotes."
            raise self.error(event, f'"*{event.anchor}" refers to nothing above it.', remedy)
        built, size = self.anchors[event.anchor]
        size += len(built) // 100 if isinstance(built, str) else 0
        self.values += size
        self.aliased += size
        if self.aliased > MAX_ALIASED_VALUES:
            cause = f"aliases stand for more than {MAX_ALIASED_VALUES:,} values."
            raise self.error(event, cause, "Write the values out.")
        return built

    def sequence(self, start: Any, depth: int) -> LineList:
        items = LineList(start.start_mark.line + 1)
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.lines.append(event.start_mark.line + 1)
            items.append(self.value(event, depth + 1))
        return items

    def mapping(self, start: Any, depth: int) -> LineMap:
        entries = LineMap(start.start_mark.line + 1)
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.value(event, depth + 1)
            if not isinstance(key, str):
                remedy = "Put text that starts with { or [ in quotes."
                raise self.error(event, "a key must be plain text.", remedy)
            if key in entries:
                cause = f'"{key}" is already on line {entries.lines[key]}.'
                cut_by_a_comma = start.flow_style and key.isdecimal()
                raise self.error(event, cause, COMMA_HINT if cut_by_a_comma else "Keep one of the two.")
            entries.lines[key] = event.start_mark.line + 1
            entries[key] = self.value(next(self.events), depth + 1)
        return entries


def _starts_afresh(before: str, line: str) -> bool:
    return "=" in before and "=" in line and before[-1] not in _OPERATORS + "(" and line[0] not in _OPERATORS


def load_yaml_documents(text: str, file: object, *, keep_lines: bool = False) -> list[object]:
    try:
        events = yaml.parse(text, _LOADER)
        builder = _Builder(events, file, text.split("\n") if keep_lines else [])
        return [builder.value(next(events)) for event in events if isinstance(event, yaml.DocumentStartEvent)]
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        remedy = (
            'Indent with spaces, and put text that holds ": " or starts with a sign or bracket in quotes.'
        )
        if "',' or '}'" in str(error.problem):
            remedy = "Inside { }, put text that holds a brace, a comma or a colon in quotes."
        elif "cannot start any token" in str(error.problem):
            remedy = "Indent with spaces, and put text that starts with %, @ or ` in quotes."
        cause = f"this is not valid YAML ({error.problem})."
        raise GraderError(cause, remedy, file=file, line=mark.line + 1 if mark else None) from error
    except (yaml.YAMLError, UnicodeError) as error:
        cause = "this holds characters that YAML does not allow."
        raise GraderError(cause, "Save it as plain text in UTF-8.", file=file) from error


def load_yaml(text: str, file: object) -> object:
    documents = [document for document in load_yaml_documents(text, file) if document != ""]
    if len(documents) > 1:
        raise GraderError("this holds several YAML documents.", 'Remove the "---" between them.', file=file)
    return documents[0] if documents else ""
