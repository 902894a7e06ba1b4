"""`grader feedback`, `grader history` and `grader export`."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.progress import progress_bar
from grader.cli.results_shared import (
    BooksArgument,
    ForceOption,
    KeyOption,
    MarksArgument,
    OutOfOption,
    amount,
    check_outputs,
    suffix_of,
)
from grader.cli.shared import FINDINGS, RESULTS, LanguageOption, language_of, tell, tell_all
from grader.common.errors import GraderError
from grader.common.language import Language, Text

if TYPE_CHECKING:
    from grader.results.dossiers import Dossier
    from grader.results.roster import Key
    from grader.results.sources import Results

commands = typer.Typer()

_WRITING = Text("Writing", "Écriture")
_WRITTEN = Text("Copies written to {path}: {count}.", "Copies écrites dans {path} : {count}.")
_PROVISIONAL = Text("Provisional, with no final mark: {}.", "Provisoires, sans note arrêtée : {}.")
_UNMARKED = Text("Left out, as nothing is marked: {}.", "Omises, car rien n’y est corrigé : {}.")
_LEFT_EMPTY = Text("Left empty, with no final mark: {}.", "Laissées vides, sans note arrêtée : {}.")
_SHOWN = 50


class PageFormat(enum.StrEnum):
    pdf = "pdf"
    md = "md"


class Separator(enum.StrEnum):
    tab = "tab"
    semicolon = "semicolon"
    comma = "comma"


@commands.command(
    rich_help_panel=RESULTS, epilog="Example: grader feedback final.json --key key.csv --out feedback/"
)
def feedback(
    marks: BooksArgument,
    out: Annotated[
        Path, typer.Option(metavar="PATH", help="A folder for a file a student, or one .pdf to print.")
    ],
    key: KeyOption = None,
    output_format: Annotated[
        PageFormat | None, typer.Option("--format", help="In a folder, both by default.")
    ] = None,
    copy: Annotated[list[str] | None, typer.Option(metavar="ID", help="Only this copy. Repeatable.")] = None,
    force: ForceOption = False,
    lang: LanguageOption = None,
) -> None:
    """Write a page for each student: answers, expected answers, points, reasons and comments."""
    from grader.common.files import write_atomically
    from grader.reports.feedback import Feedback, file_stems
    from grader.results.dossiers import dossiers, find_dossier
    from grader.results.marks import some
    from grader.results.roster import read_key
    from grader.results.sources import read_results, require_books

    single = out.suffix.lower() == ".pdf"
    if (single and output_format is PageFormat.md) or (not single and (out.is_file() or out.suffix == ".md")):
        raise GraderError("is not a folder.", "Give --out a folder, or one .pdf for all the pages.", file=out)
    results, names = read_results(marks, with_markers=True), read_key(key) if key else None
    exam = require_books(results)[0].exam
    everyone = dossiers(results, names)
    stems = dict(
        zip((each.entry.id for each in everyone), file_stems([each.id for each in everyone]), strict=True)
    )
    asked = [find_dossier(everyone, label) for label in dict.fromkeys(copy)] if copy else everyone
    chosen = [each for each in asked if any(mark.pending < mark.max for mark in each.marks)]
    if not chosen:
        raise GraderError("has nothing marked to report on.", "Mark the copies first.", file=marks)
    settings = results.reconciled.settings if results.reconciled else None
    writer = Feedback(exam, settings, language_of(lang, exam.solved.language))
    if single:
        check_outputs([out], [*results.files, key], force)
        write_atomically(out, writer.pdf([writer.page(each) for each in chosen]))
    else:
        forms = [output_format] if output_format else list(PageFormat)
        files = [{form: out / f"{stems[each.entry.id]}.{form}" for form in forms} for each in chosen]
        check_outputs((path for each in files for path in each.values()), [*results.files, key], force)
        with progress_bar(_WRITING.say(language_of(lang))) as progress:
            for done, (each, paths) in enumerate(zip(chosen, files, strict=True), 1):
                page = writer.page(each)
                for form, path in paths.items():
                    write_atomically(
                        path, writer.pdf([page]) if form is PageFormat.pdf else writer.markdown(page)
                    )
                if progress:
                    progress(done, len(chosen))
    language, written = language_of(lang), {each.entry.id for each in chosen}
    unsettled = [each.id for each in chosen if each.entry.mark is None]
    unmarked = [each.id for each in asked if each.entry.id not in written]
    for ids, words in ((unsettled, _PROVISIONAL), (unmarked, _UNMARKED)):
        tell_all("warning", [words.say(language).format(some(ids, _SHOWN))] if ids else [])
    doubts = _tell_doubts(results, asked, names)
    tell(_WRITTEN.say(language).format(path=out, count=len(chosen)))
    if unsettled or unmarked or doubts:
        raise typer.Exit(FINDINGS)


@commands.command(
    rich_help_panel=RESULTS, epilog="Example: grader history final.json 482913 --out appeal.pdf"
)
def history(
    marks: BooksArgument,
    copy: Annotated[
        str, typer.Argument(metavar="COPY", help="The copy's id or, with --key, the candidate's.")
    ],
    key: KeyOption = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="Write a .pdf or a .txt instead.")] = None,
    force: ForceOption = False,
    lang: LanguageOption = None,
) -> None:
    """Show who changed what in one copy, and when, in every marker's gradebook: for an appeal."""
    from grader.common.files import write_atomically
    from grader.reports.history import copy_history, history_pdf, history_text
    from grader.results.dossiers import dossiers, find_dossier
    from grader.results.roster import read_key
    from grader.results.sources import read_results, require_books

    results = read_results(marks, with_markers=True)
    exam = require_books(results)[0].exam
    language = language_of(lang, exam.solved.language if out else None)
    found = copy_history(
        results, find_dossier(dossiers(results, read_key(key) if key else None), copy), language
    )
    if out is None:
        print(history_text(found, language))
        return
    as_pdf = suffix_of(out, ".pdf", ".txt") == ".pdf"
    check_outputs([out], [*results.files, key], force)
    write_atomically(out, history_pdf(found, language) if as_pdf else history_text(found, language) + "\n")


@commands.command(
    rich_help_panel=RESULTS,
    epilog="Example: grader export class.gradebook --into Grades.csv --out filled.csv",
)
def export(
    marks: MarksArgument,
    out: Annotated[Path, typer.Option(metavar="PATH", help="The .xlsx or .csv to write.")],
    key: KeyOption = None,
    separator: Annotated[
        Separator | None, typer.Option(help="Of a CSV. By default tabs, which Excel opens in any language.")
    ] = None,
    into: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Fill this Moodle worksheet or Canvas gradebook.")
    ] = None,
    column: Annotated[str | None, typer.Option(metavar="NAME", help="The Canvas assignment to fill.")] = None,
    match: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column of --into that identifies the students.")
    ] = None,
    scale_to: Annotated[
        str | None, typer.Option(metavar="N", help="Scale the marks of --into. By default, to its maximum.")
    ] = None,
    out_of: OutOfOption = None,
    force: ForceOption = False,
    lang: LanguageOption = None,
) -> None:
    """Write the marks with a column a step, or fill them into a course's own worksheet."""
    from grader.common.files import write_atomically
    from grader.results.dossiers import dossiers
    from grader.results.roster import read_key
    from grader.results.sources import read_results

    if not into and (column or match or scale_to):
        raise GraderError("--column, --match and --scale-to are about a worksheet.", "Name it with --into.")
    suffix = suffix_of(out, ".csv") if into else suffix_of(out, ".xlsx", ".csv")
    if separator and (into or suffix != ".csv"):
        raise GraderError("--separator is for a new CSV file.", "Leave it out.")
    language = language_of(lang)
    results = read_results(marks, amount(out_of, "--out-of"), with_markers=not into)
    check_outputs([out], [*results.files, key, into], force)
    names = read_key(key) if key else None
    copies = dossiers(results, names)
    if into:
        from grader.reports.filling import filling_findings, filling_summary
        from grader.results.filling import fill
        from grader.results.worksheets import read_worksheet

        sheet = read_worksheet(into, column)
        filling = fill(sheet, copies, results.sheet.out_of, amount(scale_to, "--scale-to"), match, into)
        write_atomically(out, sheet.filled(filling.grades))
        findings = filling_findings(filling, language)
        summary = filling_summary(filling, sheet, results.sheet.out_of, language)
    else:
        findings = _write_marks(results, copies, out, separator or Separator.tab, language)
        summary = _WRITTEN.say(language).format(path=out, count=len(copies))
    tell_all("warning", findings)
    doubts = _tell_doubts(results, copies, names)
    tell(summary)
    if findings or doubts:
        raise typer.Exit(FINDINGS)


def _write_marks(
    results: Results, copies: Sequence[Dossier], out: Path, separator: Separator, language: Language
) -> list[str]:
    from grader.common.files import write_atomically
    from grader.reports.exports import MARKS, NOTES, marks_notes, marks_table
    from grader.reports.table import as_csv, as_xlsx
    from grader.results.marks import some

    table = marks_table(results, copies, language)
    if out.suffix.lower() == ".xlsx":
        content = as_xlsx(table, MARKS.say(language), NOTES.say(language), marks_notes(results, language))
    else:
        content = as_csv(table, language, {"tab": "\t", "semicolon": ";", "comma": ","}[separator.value])
    write_atomically(out, content)
    unsettled = [each.id for each in copies if not each.entry.settled]
    return [_LEFT_EMPTY.say(language).format(some(unsettled, _SHOWN))] if unsettled else []


def _tell_doubts(results: Results, copies: Sequence[Dossier], key: Key | None) -> bool:
    doubts = [
        *results.sheet.rejected,
        *(key.unknown(each.entry.id) for each in copies if key and not each.person),
    ]
    lost = [
        f"{file} is not there, so the steps are left out." for file in results.files if not file.is_file()
    ]
    tell_all("warning", [*results.sheet.warnings, *lost, *doubts])
    return bool(doubts)
