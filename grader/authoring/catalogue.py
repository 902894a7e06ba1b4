"""What is shipped, read without solving anything."""

from pathlib import Path

from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import ZERO, as_number, parse_points
from grader.exam.shipped import shipped_exams, shipped_problems
from grader.exam.source import read_source


class Entry(Struct, frozen=True, omit_defaults=True):
    name: str
    title: str
    points: float
    file: str
    problems: tuple[str, ...] = ()  # of an exam


def catalogue(language: Language) -> tuple[list[Entry], list[Entry]]:
    """The exams, and the problems."""
    return (
        [_entry(name, path, language) for name, path in shipped_exams().items()],
        [_entry(name, path, language) for name, path in shipped_problems().items()],
    )


def _entry(name: str, path: Path, language: Language) -> Entry:
    source = read_source(path)
    title = source.exam.data.get("title", name)
    return Entry(
        name,
        title if isinstance(title, str) else Text(**title).say(language),
        as_number(sum((parse_points(problem.data["points"]) for problem in source.problems), ZERO)),
        str(path),
        tuple(problem.data["id"] for problem in source.problems if problem.file != source.exam.file),
    )
