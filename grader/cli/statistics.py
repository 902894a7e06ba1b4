"""`grader stats`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.results_shared import MarksArgument, OutOfOption, amount
from grader.cli.shared import (
    FINDINGS,
    RESULTS,
    FormatOption,
    LanguageOption,
    TextOrJson,
    language_of,
    print_json,
    tell_all,
)

if TYPE_CHECKING:
    from grader.results.statistics import Agreement, Statistics

commands = typer.Typer()


@commands.command(
    rich_help_panel=RESULTS, epilog="Example: grader stats first.gradebook --against second.gradebook"
)
def stats(
    marks: MarksArgument,
    against: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Another marker's marks, to measure agreement.")
    ] = None,
    gap: Annotated[
        str | None,
        typer.Option(metavar="N", help="Marks closer than this agree. By default 3, or as reconciled."),
    ] = None,
    out_of: OutOfOption = None,
    output_format: FormatOption = TextOrJson.text,
    lang: LanguageOption = None,
) -> None:
    """Show the histogram, how each step went, common wrong answers and the markers' agreement.

    Exits 1 when so many copies share a wrong value that the key may be at fault.
    """
    from rich.console import Console
    from rich.text import Text

    from grader.reports.statistics import agreement_lines, statistics_lines
    from grader.results.overview import paper_agreement, paper_statistics
    from grader.results.reconciliation import Settings
    from grader.results.sources import Results, read_markers, read_results

    language, most = language_of(lang), amount(out_of, "--out-of")
    if against:
        markers = read_markers([marks, against], most)
        results = Results(markers[0], markers=markers)
    else:
        results = read_results(marks, most, with_markers=True)
    settings = results.reconciled.settings if results.reconciled else Settings()
    statistics = paper_statistics(results)
    agreement = paper_agreement(results, amount(gap, "--gap") or settings.gap)
    if output_format is TextOrJson.json:
        print_json(_as_json(statistics, agreement))
    else:
        console = Console()
        width = min(console.width, 110)
        lines = statistics_lines(statistics, language, width)
        if agreement:
            lines += [Text(), *agreement_lines(agreement, language, width)]
        for line in lines:
            console.print(line, soft_wrap=True)
    tell_all("warning", results.sheet.warnings)
    tell_all("rejected", results.sheet.rejected)
    if statistics.suspects or results.sheet.rejected:
        raise typer.Exit(FINDINGS)


def _as_json(statistics: Statistics, agreement: Agreement | None) -> object:
    import msgspec

    from grader.common.points import as_number

    data = msgspec.to_builtins({"totals": statistics.totals, "agreement": agreement}, enc_hook=as_number)
    data["steps"] = [
        msgspec.to_builtins(msgspec.structs.replace(step, wrong=[]), enc_hook=as_number)
        | {
            "wrong": [
                {
                    "text": each.text,
                    "value": each.value.number if each.value else None,
                    "copies": each.copies,
                    "suspect": each.suspect,
                }
                for each in step.wrong
            ]
        }
        for step in statistics.steps
    ]
    return data
