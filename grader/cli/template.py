"""`grader template`."""

import enum
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.output import OutOption, format_of, write_output
from grader.cli.shared import MARKING, ExamArgument, LanguageOption, language_of, open_exam
from grader.common.errors import GraderError

commands = typer.Typer()


class SheetFormat(enum.StrEnum):
    xlsx = "xlsx"
    csv = "csv"
    yaml = "yaml"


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

    chosen = output_format or format_of(out, SheetFormat)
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
    write_output(content, out, for_excel=chosen is SheetFormat.csv)
