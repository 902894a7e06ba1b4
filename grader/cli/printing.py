"""`grader print`: papers, corrections and marking grids."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.authoring import stop_on_errors, tell_doubts
from grader.cli.shared import AUTHORING, ExamArgument, LanguageOption, language_of, open_exam, tell

commands = typer.Typer()


@commands.command(
    "print", rich_help_panel=AUTHORING, epilog="Example: grader print concours-2021 --out papers"
)
def print_papers(
    exam_name: ExamArgument,
    variants: Annotated[
        list[int] | None,
        typer.Option(
            "--variant",
            metavar="N",
            help="0 is the original exam. Repeat it for several. By default, all.",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder to write to. By default, EXAM-papers.")
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Write each variant's paper, worked correction and marking grid as PDFs, with their editable sources."""
    from grader.authoring.audit import audit_exam
    from grader.exam.source import read_source
    from grader.reports.papers import write_papers

    exam = open_exam(exam_name)
    folder = out or Path(f"{exam.solved.id}-papers")
    language = language_of(lang, exam.solved.language)
    for path in write_papers(exam, folder, variants or range(exam.variant_count), language, tell):
        print(path)
    # An old correction's figures are on none of these pages.
    findings = [f for f in audit_exam(read_source(exam_name), exam) if not f.code.startswith("printed-")]
    tell_doubts(findings)
    stop_on_errors(findings)
