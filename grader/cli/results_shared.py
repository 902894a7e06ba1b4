"""What the commands about results have in common."""

from __future__ import annotations

import enum
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.common.errors import GraderError

if TYPE_CHECKING:
    from fractions import Fraction


class TableOrJson(enum.StrEnum):
    table = "table"
    text = "text"
    json = "json"


TableFormatOption = Annotated[TableOrJson, typer.Option("--format", help="For people, or for programs.")]
MarksArgument = Annotated[
    Path, typer.Argument(metavar="MARKS", help="A gradebook, a reconciled file or a table of id;mark.")
]
BooksArgument = Annotated[
    Path, typer.Argument(metavar="MARKS", help="A gradebook, or a file reconciled from gradebooks.")
]
KeyOption = Annotated[
    Path | None, typer.Option(metavar="PATH", help="The key or roster that gives the names.")
]
OutOfOption = Annotated[
    str | None, typer.Option(metavar="N", help="What the marks of a table are out of, if it does not say.")
]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace an output file that exists.")]


def amount(text: str | None, option: str, positive: bool = True) -> Fraction | None:
    from grader.results.competition import parse_amount

    try:
        return None if text is None else parse_amount(text, positive)
    except ValueError as error:
        raise GraderError(f'{option} cannot be "{text}".', str(error)) from error


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None], force: bool = False) -> None:
    """Inputs, gradebooks and keys are never replaced. What may be somebody's work needs `force`."""
    from grader.gradebook.storage import is_gradebook
    from grader.results.roster import is_key

    read = [path for path in inputs if path and path.exists()]
    written: set[str] = set()
    for out in filter(None, outputs):
        other = "Give the output another name."
        if (name := str(out.resolve()).casefold()) in written:
            raise GraderError("is named for two outputs.", other, file=out)
        written.add(name)
        if not out.exists():
            continue
        if not out.is_file():
            raise GraderError("is not a file.", other, file=out)
        if any(out.samefile(path) for path in read):
            raise GraderError("is one of the inputs, which are never replaced.", other, file=out)
        if is_gradebook(out) or is_key(out):
            raise GraderError("is a gradebook or a key, which is never replaced.", other, file=out)
        if not force and not _is_ours(out):
            raise GraderError("already exists.", "Choose another name, or add --force.", file=out)


def suffix_of(out: Path, *known: str) -> str:
    suffix = out.suffix.lower()
    if suffix not in known:
        raise GraderError("the format is not clear.", f"End the name with {' or '.join(known)}.", file=out)
    return suffix


def write_json(out: Path, data: object) -> None:
    import json

    from grader.common.files import write_atomically

    write_atomically(out, json.dumps(data, indent=2, ensure_ascii=False) + "\n")


def _is_ours(path: Path) -> bool:
    """Empty, or an earlier output that nobody edits: our JSON, or a PDF of ours that no program resaved."""
    with path.open("rb") as stream:
        start = stream.read(60)
        if start.startswith(b"%PDF"):
            content = stream.read(20_000_000)
            return b"(Typst " in content and content.count(b"%%EOF") == 1
    return not start or b'"kind": "grader-' in start
