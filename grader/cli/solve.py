"""`grader solve`: an exam's worked solution."""

from typing import Annotated

import typer

from grader.cli.shared import (
    AUTHORING,
    ExamArgument,
    FormatOption,
    LanguageOption,
    TextOrJson,
    language_of,
    open_exam,
    print_json,
)

commands = typer.Typer()


@commands.command(rich_help_panel=AUTHORING, epilog="Example: grader solve concours-2021 --lang en")
def solve(
    exam_name: ExamArgument,
    variant: Annotated[
        int, typer.Option(metavar="N", help="The variant to solve; 0 is the original exam.")
    ] = 0,
    output: FormatOption = TextOrJson.text,
    lang: LanguageOption = None,
) -> None:
    """Show the worked solution: formulas, numbers, results and points."""
    from grader.reports.solution import solution_json, work_out
    from grader.reports.solution_text import solution_text

    exam = open_exam(exam_name)
    if output is TextOrJson.json:
        print_json(solution_json(exam, variant))
    else:
        print(solution_text(work_out(exam, variant, language_of(lang, exam.solved.language))))
