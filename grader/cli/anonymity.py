"""`grader codes`, `grader labels` and `grader blind`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.results_shared import ForceOption, check_outputs, suffix_of
from grader.cli.shared import RESULTS, LanguageOption, language_of, open_exam, tell
from grader.common.errors import GraderError
from grader.common.language import Text

if TYPE_CHECKING:
    from grader.exam.paper import Exam
    from grader.marking.model import Copy
    from grader.results.roster import Person

commands = typer.Typer()

_DRAWN = Text(
    "Codes drawn: {count}. Keep {key} away from the markers, and keep a copy: it cannot be made again.",
    "Codes tirés : {count}. Gardez {key} hors de portée des correcteurs, et sauvegardez-la : elle ne peut"
    " pas être refaite.",
)
_STARTED = Text(
    "{path} holds {count} copies, with no names or marks.", "{path} : {count} copies, sans nom ni note."
)


@commands.command(
    rich_help_panel=RESULTS, epilog="Example: grader codes roster.xlsx --key key.csv --labels labels.pdf"
)
def codes(
    roster: Annotated[Path, typer.Argument(metavar="ROSTER", help="A table of candidates, with headings.")],
    key: Annotated[Path, typer.Option(metavar="PATH", help="The key to write, as CSV. It must not exist.")],
    labels: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Also write the labels, as PDF.")
    ] = None,
    book: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Also start a gradebook with a blank copy a code.")
    ] = None,
    exam: Annotated[str | None, typer.Option("--exam", metavar="EXAM", help="The exam of --book.")] = None,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", help="For a rehearsal: the seed and the roster give the key away."),
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Draw a random code for each candidate, and write the key that ties codes to names."""
    from msgspec.structs import replace

    from grader.common.files import write_atomically
    from grader.reports.labels import key_csv, labels_pdf
    from grader.results.blind import start_book
    from grader.results.codes import draw_codes
    from grader.results.roster import read_roster

    if (book is None) != (exam is None):
        raise GraderError("--book and --exam go together.", "Give both, or neither.")
    suffix_of(key, ".csv")
    if labels:
        suffix_of(labels, ".pdf")
    for path in filter(None, (key, labels, book)):
        if path.exists():
            remedy = "Codes may already be on copies. Choose another name, or move it away first."
            raise GraderError("already exists.", remedy, file=path)
    check_outputs([key, labels, book], [roster])
    language = language_of(lang)
    listed = read_roster(roster)
    people = [
        replace(each, code=code) for each, code in zip(listed, draw_codes(len(listed), seed), strict=True)
    ]
    loaded = open_exam(exam) if exam else None
    # By code: the roster's order would tell a marker who is who.
    blanks = (
        sorted((_blank(each, loaded, roster) for each in people), key=lambda copy: copy.id) if loaded else []
    )
    printed = labels_pdf(people, language) if labels else b""
    write_atomically(key, key_csv(people, language))
    if labels:
        write_atomically(labels, printed)
    if book and loaded:
        start_book(book, loaded, blanks)
    tell(_DRAWN.say(language).format(count=len(people), key=key))


@commands.command(rich_help_panel=RESULTS, epilog="Example: grader labels key.csv --out labels.pdf")
def labels(
    key: Annotated[Path, typer.Argument(metavar="KEY", help="The key that grader codes wrote.")],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The PDF to write.")],
    force: ForceOption = False,
    lang: LanguageOption = None,
) -> None:
    """Print a key's labels again, for A4 sheets of 24 (70 × 37 mm)."""
    from grader.common.files import write_atomically
    from grader.reports.labels import labels_pdf
    from grader.results.roster import read_key

    suffix_of(out, ".pdf")
    check_outputs([out], [key], force)
    write_atomically(out, labels_pdf(list(read_key(key).people.values()), language_of(lang)))


@commands.command(
    rich_help_panel=RESULTS, epilog="Example: grader blind first.gradebook --out second.gradebook --marker M2"
)
def blind(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="A gradebook, marked or not.")],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The new gradebook.")],
    marker: Annotated[str | None, typer.Option(metavar="NAME", help="Who will mark it.")] = None,
    lang: LanguageOption = None,
) -> None:
    """Start another marker's gradebook: the same rubric and copies, with no names, marks or comments."""
    from grader.gradebook.book import Gradebook
    from grader.results.blind import blind_copy, start_book

    with Gradebook.open(book, read_only=True) as source:
        exam, copies = source.exam, [blind_copy([copy]) for copy in source.copies()]
    start_book(out, exam, sorted(copies, key=lambda copy: copy.id), marker)
    tell(_STARTED.say(language_of(lang)).format(path=out, count=len(copies)))


def _blank(person: Person, exam: Exam, roster: Path) -> Copy:
    from grader.copies.draft import read_variant
    from grader.copies.headings import field_of
    from grader.marking.model import Copy

    stated = next((text for heading, text in person.fields.items() if field_of(heading) == "variant"), "")
    try:
        return Copy(person.code, variant=read_variant(stated, person.identity, exam), on_paper=True)
    except GraderError as error:
        raise GraderError(error.cause, error.remedy, file=roster) from error
