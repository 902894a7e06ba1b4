"""What the commands have in common."""

from __future__ import annotations

import enum
import json
import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.progress import spinner
from grader.common.language import Language, user_language

if TYPE_CHECKING:
    from grader.exam.paper import Exam

MARKING = "Mark"
AUTHORING = "Write an exam"
RESULTS = "Publish results"

FINDINGS = 1  # exit codes
COULD_NOT_RUN = 2

# Messages quote files, which must not steer the terminal.
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class LanguageChoice(enum.StrEnum):
    en = "en"
    fr = "fr"


class TextOrJson(enum.StrEnum):
    text = "text"
    json = "json"


def _shipped_names(prefix: str) -> list[str]:
    from grader.exam.shipped import shipped_exams

    return [name for name in shipped_exams() if name.startswith(prefix)]


ExamArgument = Annotated[
    str,
    typer.Argument(
        metavar="EXAM",
        help="A shipped exam's name, or the path of an exam or problem file.",
        autocompletion=_shipped_names,
    ),
]
LanguageOption = Annotated[LanguageChoice | None, typer.Option("--lang", help="The language of the output.")]
FormatOption = Annotated[TextOrJson, typer.Option("--format", help="For people, or for programs.")]


def language_of(choice: LanguageChoice | None, default: Language | None = None) -> Language:
    if choice is None:
        return default or user_language()
    return "fr" if choice is LanguageChoice.fr else "en"


def tell(message: str) -> None:
    """Messages go to stderr, so that stdout holds only data."""
    print(_CONTROLS.sub(" ", message), file=sys.stderr)


def tell_all(kind: str, lines: Iterable[object]) -> None:
    from grader.reports.terminal import printable

    for line in lines:
        tell(printable(f"{kind}: {line}"))


def print_json(data: object) -> None:
    # ASCII, so that it survives any console's code page.
    print(json.dumps(data, indent=2))


def open_exam(name: str) -> Exam:
    """Load an exam, showing the progress of a first solve on a terminal."""
    from grader.exam.loading import load_exam

    with spinner("Reading the exam") as show:
        return load_exam(name, lambda step: show(f"Solving {step}"))
