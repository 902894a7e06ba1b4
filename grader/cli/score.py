"""`grader score` and `grader template`."""

from __future__ import annotations

import codecs
import contextlib
import enum
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from grader.cli.shared import FINDINGS, MARKING, ExamArgument, LanguageOption, language_of, open_exam, tell
from grader.common.errors import GraderError
from grader.common.language import Text

if TYPE_CHECKING:
    from grader.copies.batch import Batch, Finding
    from grader.copies.parallel import Script
    from grader.exam.paper import Exam
    from grader.gradebook.book import Gradebook
    from grader.reports.scores import Form

commands = typer.Typer()

_READING = Text("Reading", "Lecture")
_MARKING = Text("Marking", "Correction")
_PATIENCE = 0.5  # seconds before a progress bar appears
_SKIPPED_SHOWN = 10


class ScoreFormat(enum.StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


class SheetFormat(enum.StrEnum):
    xlsx = "xlsx"
    csv = "csv"
    yaml = "yaml"


Format = TypeVar("Format", ScoreFormat, SheetFormat)
OutOption = Annotated[Path | None, typer.Option("--out", metavar="PATH", help="Write to this file.")]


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
    chosen = output_format or _format_of(out, ScoreFormat) or ScoreFormat.table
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
        with _progress(_READING.say(language)) as progress:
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
    with _progress(_MARKING.say(language)) as progress:
        scores = score_class(marked_with, scripts, batch, forms[chosen], language, jobs, progress)
    _write(scores.content, out, spreadsheet=chosen is ScoreFormat.csv)
    _tell_findings(batch)
    tell(summary(scores, batch, language))
    if batch.rejected or batch.warnings:
        raise typer.Exit(FINDINGS)


@commands.command(rich_help_panel=MARKING, epilog="Example: grader template concours-2021 --out answers.xlsx")
def template(
    exam: ExamArgument,
    output_format: Annotated[
        SheetFormat | None, typer.Option("--format", help="By default, as the suffix of --out says, or YAML.")
    ] = None,
    out: OutOption = None,
    variant: Annotated[int, typer.Option(metavar="N", help="The variant whose questions are shown.")] = 0,
    columns_of: Annotated[
        Path | None,
        typer.Option(metavar="EXPORT", help="Write a column map for this Moodle or form export instead."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace --out if it exists.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Write a blank answer sheet, with each step's question and unit."""
    from grader.reports import template as sheets

    chosen = output_format or _format_of(out, SheetFormat)
    if chosen is None and out and out.suffix.lower() != ".yml":
        raise GraderError("the format is not clear.", "End the name with .xlsx, .csv or .yaml.", file=out)
    if columns_of and chosen not in (None, SheetFormat.yaml):
        raise GraderError("a column map is written in YAML.", "Give --out a name that ends with .yaml.")
    if chosen is SheetFormat.xlsx and out is None:
        raise GraderError("a workbook needs a file.", "Add --out answers.xlsx.")
    loaded = open_exam(exam)
    language = language_of(lang, loaded.solved.language)
    if columns_of:
        content = sheets.draft_column_map(loaded, columns_of, language)
    else:
        writers = {SheetFormat.xlsx: sheets.xlsx_sheet, SheetFormat.csv: sheets.csv_sheet}
        content = writers.get(chosen or SheetFormat.yaml, sheets.yaml_sheet)(loaded, variant, language)
    if out and out.is_file() and out.stat().st_size and not force:
        raise GraderError(
            "already exists, and may be filled in.", "Choose another name, or add --force.", file=out
        )
    _write(content, out, spreadsheet=chosen is SheetFormat.csv)


def _format_of(out: Path | None, formats: type[Format]) -> Format | None:
    return formats.__members__.get(out.suffix.lower().lstrip(".")) if out else None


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


def _write(content: bytes, out: Path | None, spreadsheet: bool) -> None:
    from grader.common.files import write_atomically
    from grader.results.roster import is_key

    if out and out.is_file() and is_key(out):
        raise GraderError(
            "is a key of copy codes, which cannot be made again.", "Give --out another name.", file=out
        )
    if out is None:
        sys.stdout.write(content.decode())
        sys.stdout.flush()
    elif out.exists() and not out.is_file() and not out.is_dir():
        out.write_bytes(content)  # a device or a pipe, which must not be replaced
    else:
        # Without the mark, Excel reads accents in the system's code page.
        write_atomically(out, codecs.BOM_UTF8 + content if spreadsheet and not content.isascii() else content)


def _tell_findings(batch: Batch) -> None:
    from grader.reports.scores import printable

    kinds: dict[str, list[Finding]] = {
        "skipped": batch.skipped[:_SKIPPED_SHOWN],
        "warning": batch.warnings,
        "rejected": batch.rejected,
    }
    for kind, findings in kinds.items():
        for finding in findings:
            tell(printable(f"{kind}: {finding}"))


@contextlib.contextmanager
def _progress(label: str) -> Iterator[Callable[[int, int], None] | None]:
    """A bar on the terminal, once the work has taken long enough to need one."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    bar = None
    with contextlib.ExitStack() as stack:

        def report(done: int, total: int) -> None:
            nonlocal bar
            if bar is None and done < total and time.monotonic() - started > _PATIENCE:
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bar.add_task(label, total=total)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        yield report
