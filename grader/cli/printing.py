"""`grader print`: papers, corrections and marking grids."""

from pathlib import Path
from typing import Annotated

import typer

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
    from grader.reports.papers import write_papers

    exam = open_exam(exam_name)
    folder = out or Path(f"{exam.solved.id}-papers")
    language = language_of(lang, exam.solved.language)
    for path in write_papers(exam, folder, variants or range(exam.variant_count), language, tell):
        print(path)
