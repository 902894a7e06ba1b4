"""What an audit reports, and where in the author's files."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.language import Language
from grader.exam.paper import Exercise
from grader.exam.source import Document, Where, shown_path

Severity: TypeAlias = Literal["error", "warning"]

LANGUAGES: dict[Language, str] = {"en": "English", "fr": "French"}
BLOCKS = {"given": "givens", "unmarked": "unmarked", "symbol": "symbols", "function": "functions"}


class Finding(Struct, frozen=True):
    step: str  # problem.name, or the problem's id; empty when it is about the whole exam
    severity: Severity
    message: str
    code: str
    file: str
    line: int | None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return ": ".join(filter(None, (place, self.severity, self.step, f"{self.message} [{self.code}]")))


@dataclass(frozen=True)
class Case:
    """One case of a problem with its own givens, and the text that it was read from."""

    exercise: Exercise
    document: Document
    language: Language  # the exam's

    def step_id(self, name: str) -> str:
        return f"{self.exercise.problem.id}.{name}".rstrip(".")

    def line(self, name: str, where: Where = ()) -> int | None:
        """`where` starts from the declaration of `name`, or from the problem when there is no name."""
        if name in self.exercise.steps:
            where = ("steps", list(self.exercise.steps).index(name), *where)
        elif name:
            where = (BLOCKS[self.exercise.variables[name].role], name, *where)
        return self.document.line(where)

    def error(self, code: str, name: str, where: Where, message: str) -> Finding:
        return self.finding("error", code, name, where, message)

    def warning(self, code: str, name: str, where: Where, message: str) -> Finding:
        return self.finding("warning", code, name, where, message)

    def finding(self, severity: Severity, code: str, name: str, where: Where, message: str) -> Finding:
        file = str(shown_path(self.document.file))
        return Finding(self.step_id(name), severity, message, code, file, self.line(name, where))
