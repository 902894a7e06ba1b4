"""`grader reconcile` and `grader merge`."""

from __future__ import annotations

import contextlib
import enum
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.results_shared import (
    ForceOption,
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
from grader.common.language import Language, Text

if TYPE_CHECKING:
    from grader.results.marks import MarkSheet

commands = typer.Typer()

_PILE = Text(
    "Copies for the third marker, in {path}: {count}.", "Copies pour la 3e correction, dans {path} : {count}."
)
_NO_PILE = Text("No copy needs a third mark.", "Aucune copie ne demande de 3e correction.")
_MERGED = Text("Copies in {path}: {count}.", "Copies dans {path} : {count}.")
_CLASHES_SHOWN = 30


class RuleChoice(enum.StrEnum):
    closest = "closest"
    mean = "mean"
    median = "median"
    third = "third"


@commands.command(
    rich_help_panel=RESULTS,
    epilog="Example: grader reconcile first.gradebook second.gradebook --out final.json",
)
def reconcile(
    first: Annotated[Path, typer.Argument(metavar="FIRST", help="A gradebook, or a table of id;mark.")],
    second: Annotated[Path, typer.Argument(metavar="SECOND", help="The second marker's.")],
    third: Annotated[Path | None, typer.Argument(metavar="THIRD", help="The third marker's.")] = None,
    gap: Annotated[str, typer.Option(metavar="N", help="Marks this far apart, or more, need a third.")] = "3",
    rule: Annotated[
        RuleChoice,
        typer.Option(help="With three marks: the closest pair's mean, the mean, the median or the third."),
    ] = RuleChoice.closest,
    output_format: TableFormatOption = TableOrJson.table,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Also write the JSON file that rank and export read.")
    ] = None,
    pile: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="The third marker's copies: a blind .gradebook, or a .csv of ids."),
    ] = None,
    out_of: OutOfOption = None,
    force: ForceOption = False,
    lang: LanguageOption = None,
) -> None:
    """Compare two markers, and settle each copy. Exits 1 while a copy is unsettled."""
    from grader.reports.reconciliation import reconciliation_summary, reconciliation_text
    from grader.results.reconciled import as_json, reconciled_from
    from grader.results.reconciliation import Rule, Settings
    from grader.results.sources import name_warnings, read_markers, variant_warnings

    language, paths = language_of(lang), [first, second, *filter(None, [third])]
    settings = Settings(amount(gap, "--gap") or Settings().gap, Rule(rule.value))
    if out:
        suffix_of(out, ".json")
    listed = pile is not None and suffix_of(pile, ".gradebook", ".csv") == ".csv"
    check_outputs([out, pile if listed else None], paths, force)
    if pile and pile.exists() and any(each.exists() and pile.samefile(each) for each in paths[:2]):
        raise GraderError("is one of the first two markers'.", "Give the pile another name.", file=pile)
    sheets = read_markers(paths, amount(out_of, "--out-of"))
    reconciled = reconciled_from(sheets, settings, out.parent if out else Path())
    if pile:
        waiting = [each.id for each in reconciled.outcomes if each.status == "third-needed"]
        _write_pile(pile, listed, sheets[:2], sorted(waiting), language)
    if out:
        write_json(out, as_json(reconciled, language))
    if output_format is TableOrJson.json:
        print_json(as_json(reconciled, language))
    else:
        print(reconciliation_text(reconciled, language))
    tell_all("warning", (line for sheet in sheets for line in sheet.warnings))
    tell_all("warning", [*variant_warnings(sheets), *name_warnings(sheets)])
    tell_all("rejected", reconciled.rejected)
    tell(reconciliation_summary(reconciled, language))
    if reconciled.rejected or not all(each.settled for each in reconciled.outcomes):
        raise typer.Exit(FINDINGS)


@commands.command(
    rich_help_panel=RESULTS,
    epilog="Example: grader merge rod.gradebook tanks.gradebook --out first.gradebook",
)
def merge(
    books: Annotated[list[Path], typer.Argument(metavar="BOOK...", help="Gradebooks on one rubric.")],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The new gradebook.")],
    prefer: Annotated[
        Path | None, typer.Option(metavar="BOOK", help="Where the books conflict, keep this one's work.")
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Join gradebooks that share out one pile, by copies or by exercise."""
    from grader.gradebook.book import Gradebook
    from grader.results.merging import merge_books
    from grader.results.sources import require_distinct

    if len(books) < 2:
        raise GraderError("there is nothing to merge.", "Give two gradebooks or more.")
    require_distinct(books)
    preferred = next((each for each in books if prefer and each.resolve() == prefer.resolve()), None)
    if prefer and not preferred:
        raise GraderError("is not one of the books to merge.", "Give --prefer one of them.", file=prefer)
    with contextlib.ExitStack() as stack:
        opened = [stack.enter_context(Gradebook.open(each, read_only=True)) for each in books]
        merger = merge_books(opened, preferred)
    if unsettled := [str(clash) for clash in merger.clashes if not clash.settled]:
        tell_all("conflict", unsettled[:_CLASHES_SHOWN])
        remedy = "Settle them in the books, or add --prefer BOOK. For double marking, use grader reconcile."
        raise GraderError(f"nothing was merged. Conflicts: {len(unsettled)}.", remedy)
    anonymous = any(book.anonymous for book in opened)
    Gradebook.create(
        out, opened[0].exam, anonymous=anonymous, records=merger.records, history=merger.history
    ).close()
    tell_all(f"kept {preferred}", map(str, merger.clashes))
    tell(_MERGED.say(language_of(lang)).format(path=out, count=len(merger.records)))


def _write_pile(
    path: Path, listed: bool, sheets: Sequence[MarkSheet], ids: list[str], language: Language
) -> None:
    from grader.common.files import write_atomically
    from grader.reports.table import Table, as_csv
    from grader.results.blind import blind_copies, extend_pile

    books = [sheet for sheet in sheets if sheet.work]
    works = [sheet.work for sheet in books if sheet.work]
    if not listed and not works:
        raise GraderError(
            "tables hold no copies to put in a gradebook.", "End its name with .csv.", file=path
        )
    if not ids:
        tell(_NO_PILE.say(language))
        return
    if listed:
        table = Table(["id", Text("mark", "note").say(language)], [[copy, None] for copy in ids])
        write_atomically(path, as_csv(table, language, ";" if language == "fr" else ","))
    else:
        extend_pile(path, books[0].path, works[0].exam, blind_copies(works, ids))
    tell(_PILE.say(language).format(path=path, count=len(ids)))
