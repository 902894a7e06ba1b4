"""`grader score`."""

from __future__ import annotations

import contextlib
import enum
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.output import OutOption, format_of, write_output
from grader.cli.progress import progress_bar
from grader.cli.shared import (
    FINDINGS,
    MARKING,
    ExamArgument,
    LanguageOption,
    language_of,
    open_exam,
    tell,
    tell_all,
)
from grader.common.errors import GraderError
from grader.common.language import Text

if TYPE_CHECKING:
    from grader.copies.batch import Batch
    from grader.copies.parallel import Script
    from grader.exam.paper import Exam
    from grader.gradebook.book import Gradebook
    from grader.reports.scores import Form

commands = typer.Typer()

_READING = Text("Reading", "Lecture")
_MARKING = Text("Marking", "Correction")
_SKIPPED_SHOWN = 10


class ScoreFormat(enum.StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


@commands.command(
    rich_help_panel=MARKING, epilog="Example: grader score concours-2021 copies.zip --out marks.csv"
)
def score(
    exam: ExamArgument,
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="FILE_OR_DIR...", help="Answer files, tables, working, folders or zips.", readable=False
        ),
    ] = None,
    book: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="Add the copies to this gradebook, and report it with its decisions."
        ),
    ] = None,
    output_format: Annotated[
        ScoreFormat | None,
        typer.Option("--format", help="By default, as the suffix of --out says, or a table."),
    ] = None,
    out: OutOption = None,
    columns: Annotated[
        Path | None, typer.Option(metavar="MAP", help="A column map, for a Moodle or form export.")
    ] = None,
    steps: Annotated[
        bool, typer.Option("--steps", help="Under the table, explain each step of each copy.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes to mark with. By default, one a core.")
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Mark answer files, and account for every file and row."""
    from grader.copies.files import read_copies
    from grader.reports.scores import score_class, summary

    paths = files or []
    if not paths and book is None:
        raise GraderError("there is nothing to score.", "Give answer files, a folder, a zip or --book.")
    if out and out.suffix.lower() in (".xlsx", ".xls", ".ods", ".pdf"):
        raise GraderError(
            "score writes a table, CSV or JSON.", "End the name with .txt, .csv or .json.", file=out
        )
    chosen = output_format or format_of(out, ScoreFormat) or ScoreFormat.table
    language = language_of(lang)
    given = open_exam(exam)
    if out:
        _refuse_to_overwrite(out, given, [*filter(None, (book, columns))], paths)
    with contextlib.ExitStack() as stack:
        held = (
            stack.enter_context(_open_book(book, given, paths))
            if book and (book.exists() or not paths)
            else None
        )
        marked_with = held.exam if held else given
        with progress_bar(_READING.say(language)) as progress:
            own = [*filter(None, (out, book)), *_redirections()]
            batch = read_copies(marked_with, paths, columns=columns, skip=own, progress=progress)
        if book and batch.copies and not held:
            held = stack.enter_context(_open_book(book, given, paths))
        scripts = _through_book(held, given, batch) if held else [(copy, {}) for copy in batch.copies]
    forms: dict[ScoreFormat, Form] = {
        ScoreFormat.table: "steps" if steps or len(scripts) == 1 else "table",
        ScoreFormat.csv: "csv",
        ScoreFormat.json: "json",
    }
    with progress_bar(_MARKING.say(language)) as progress:
        scores = score_class(marked_with, scripts, batch, forms[chosen], language, jobs, progress)
    # A program asks for --format csv, and would take a byte-order mark for a part of "id".
    write_output(scores.content, out, for_excel=chosen is ScoreFormat.csv and output_format is None)
    tell_all("skipped", batch.skipped[:_SKIPPED_SHOWN])
    tell_all("warning", batch.warnings)
    tell_all("rejected", batch.rejected)
    tell(summary(scores, batch, language))
    if batch.rejected or batch.warnings:
        raise typer.Exit(FINDINGS)


def _refuse_to_overwrite(out: Path, exam: Exam, others: list[Path], inputs: list[Path]) -> None:
    """A slip in --out must not cost a class's answers or a marker's work."""
    from grader.copies.files import holds_work

    if out.is_dir():
        raise GraderError("is a folder.", "Give --out the name of a file.", file=out)
    if out.resolve() in {path.resolve() for path in (*others, Path(exam.origin))} or holds_work(
        exam, out, inputs
    ):
        raise GraderError(
            "holds answers or marking, which the scores would replace.", "Give --out another name.", file=out
        )


def _open_book(path: Path, exam: Exam, imports: list[Path]) -> Gradebook:
    from grader.gradebook.book import Gradebook

    if imports:
        return Gradebook.open_or_create(path, exam)
    book = Gradebook.open(path, read_only=True)
    if book.exam.solved.id != exam.solved.id:
        book.close()
        cause = f'is the gradebook of "{book.exam.solved.id}", not of "{exam.solved.id}".'
        raise GraderError(cause, "Give that exam, or another book.", file=path)
    return book


def _through_book(book: Gradebook, given: Exam, batch: Batch) -> list[Script]:
    """Import the batch, and give every copy of the book as the marker's desk shows it."""
    from grader.copies.batch import Finding

    if book.exam.fingerprint != given.fingerprint:
        cause = "the exam given differs from the one stored in this book, which these marks follow."
        remedy = 'Open the book with "grader grade" to see what the change does, and to apply it.'
        batch.warnings.append(Finding(str(book.path), f"{cause} {remedy}"))
    changed = book.import_copies(batch.copies).changed if batch.copies else {}
    for copy_id, steps in changed.items():
        if stale := [step for step in steps if step in book.decisions(copy_id)]:
            cause = (
                f"{copy_id} has a new answer to {', '.join(stale)}, where the marker's points still stand."
            )
            batch.warnings.append(Finding(str(book.path), f'{cause} Check them with "grader grade".'))
    if changed:
        shown = ", ".join(list(changed)[:10]) + (", …" if len(changed) > 10 else "")
        tell(f"{book.path}: answers that changed since the last import are replaced and flagged ({shown}).")
    return [(copy, book.decisions(copy.id)) for copy in book.copies()]


def _redirections() -> list[Path]:
    """The shell creates the file of `> marks.txt` before its folder is read."""
    return [Path("/dev/stdout"), Path("/dev/stderr")] if sys.platform != "win32" else []
