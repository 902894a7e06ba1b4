"""`grader rank`."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.results_shared import (
    ForceOption,
    KeyOption,
    OutOfOption,
    TableFormatOption,
    TableOrJson,
    amount,
    check_outputs,
    suffix_of,
    write_json,
)
from grader.cli.shared import FINDINGS, RESULTS, LanguageOption, language_of, print_json, tell, tell_all
from grader.common.errors import GraderError

commands = typer.Typer()


@commands.command(
    rich_help_panel=RESULTS, epilog="Example: grader rank final.json --key key.csv --seats 3 --out record.pdf"
)
def rank(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="COMPETITION",
            help="A YAML file of papers and rules; or one paper's gradebook, reconciled file or table.",
        ),
    ],
    key: KeyOption = None,
    seats: Annotated[int | None, typer.Option(min=0, metavar="N", help="How many are admitted.")] = None,
    waiting: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="The waiting list's length.")
    ] = None,
    eliminatory: Annotated[
        str | None, typer.Option(metavar="N", help="A mark under this eliminates.")
    ] = None,
    out_of: OutOfOption = None,
    output_format: TableFormatOption = TableOrJson.table,
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH", help="Also write a .pdf record to sign, an .xlsx or a .json. Repeatable."
        ),
    ] = None,
    force: ForceOption = False,
    lang: LanguageOption = None,
) -> None:
    """Rank the candidates. Exits 1 while the ranking is provisional, or a tie is left to the jury."""
    from msgspec.structs import replace

    from grader.common.files import write_atomically
    from grader.reports import ranking_words as words
    from grader.reports.ranking import ranking_json, ranking_pdf, ranking_text, ranking_xlsx
    from grader.results import ranking as merit
    from grader.results.competition import Competition, PaperRules, read_competition

    outputs = {path: suffix_of(path, ".pdf", ".xlsx", ".json") for path in out or ()}
    if source.suffix.lower() not in (".yaml", ".yml"):
        competition = Competition(source, (PaperRules(source, out_of=amount(out_of, "--out-of")),))
    elif out_of:
        raise GraderError("--out-of is for one paper.", 'Give the paper its "out_of".', file=source)
    else:
        competition = read_competition(source)
    lowest = amount(eliminatory, "--eliminatory", positive=False)
    flags = {"key": key, "seats": seats, "waiting": waiting, "eliminatory": lowest}
    competition = replace(competition, **{name: value for name, value in flags.items() if value is not None})
    language = language_of(lang, competition.language)
    ranking = merit.rank(competition, language)
    check_outputs(outputs, ranking.field.files, force)
    for path, suffix in outputs.items():
        if suffix == ".json":
            write_json(path, ranking_json(ranking, language))
        else:
            write_atomically(path, (ranking_pdf if suffix == ".pdf" else ranking_xlsx)(ranking, language))
    if output_format is TableOrJson.json:
        print_json(ranking_json(ranking, language))
    else:
        print(ranking_text(ranking, language))
    tell_all("warning", [*ranking.field.warnings, *words.without_copy(ranking, language)])
    tell_all("rejected", ranking.field.doubts)
    if ranking.provisional:
        tell(words.PROVISIONAL.say(language))
    if ranking.provisional or words.jury_calls(ranking, language):
        raise typer.Exit(FINDINGS)
