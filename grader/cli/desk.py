"""The commands that open the marker's desk."""

from __future__ import annotations

import contextlib
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.shared import (
    COULD_NOT_RUN,
    FINDINGS,
    MARKING,
    ExamArgument,
    LanguageChoice,
    LanguageOption,
    language_of,
    open_exam,
    tell,
)
from grader.common.errors import GraderError

if TYPE_CHECKING:
    from grader.exam.paper import Exam
    from grader.gradebook.book import Gradebook

commands = typer.Typer()

_DEMO_MARKER = "demo"


@commands.command(
    rich_help_panel=MARKING,
    epilog="Example: grader grade concours-2021 copies/ --book first.gradebook --marker M1",
)
def grade(
    exam: ExamArgument,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Answer files, folders or zips to import first."),
    ] = None,
    book: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="The gradebook. By default, <exam id>.gradebook in this folder."),
    ] = None,
    marker: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who signs the decisions. The book remembers it.")
    ] = None,
    against: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Show where another marker's gradebook differs. Repeatable."),
    ] = None,
    anonymous: Annotated[bool, typer.Option("--anonymous", help="Start a book that holds no names.")] = False,
    columns: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A column map for the files, as for grader score.")
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Mark copies at the desk, from paper or from files. Each action is saved as it is made.

    EXAM may also be a gradebook, which holds its exam.
    """
    from grader.copies.files import read_copies
    from grader.gradebook.book import SUFFIX, Gradebook
    from grader.gradebook.rubric import adopt, preview
    from grader.gradebook.storage import is_gradebook

    if not _has_terminal():
        raise GraderError("grader grade needs a terminal.", "To mark files without one, use grader score.")
    with contextlib.ExitStack() as books:
        given = None
        if exam.endswith(SUFFIX) or is_gradebook(Path(exam)):
            if book and book.resolve() != Path(exam).resolve():
                raise GraderError("is a gradebook, and --book names another.", "Give only one.", file=exam)
            book = Path(exam)
            with Gradebook.open(book, read_only=True) as stored:
                rubric = stored.exam
        else:
            rubric = given = open_exam(exam)
        path = book or Path(f"{rubric.solved.id}{SUFFIX}")
        # Whatever can be refused is read before a book is made.
        batch = read_copies(rubric, files, columns=columns, skip=[path]) if files else None
        others = [books.enter_context(Gradebook.open(each, read_only=True)) for each in against or ()]
        if not path.exists():
            _check_comparable(rubric, path, others)
        mine = books.enter_context(Gradebook.open_or_create(path, rubric, marker=marker, anonymous=anonymous))
        if not mine.records and mine.exam.fingerprint != rubric.fingerprint:
            adopt(mine, preview(mine, rubric))  # no mark can move
        _check_comparable(mine.exam, path, others)
        if marker and marker != mine.setting("marker"):
            mine.set_setting("marker", marker)

        from grader.tui.launch import desk_app, look_of, run_desk
        from grader.tui.start import remember_book

        look = look_of(mine, language_of(lang) if lang else None)
        saving = look.say(f"Saving to {path}.", f"Enregistrement dans {path}.")
        app = desk_app(mine, look, exam=given, batch=batch, others=others, greeting="" if book else saving)
        remember_book(path)
        failed = run_desk(app)
    tell(look.say(f"Your work is in {path}.", f"Votre travail est dans {path}."))
    if batch and batch.rejected:
        from grader.reports.terminal import printable

        for finding in batch.rejected:
            tell(printable(f"rejected: {finding}"))
    if failed or (batch and batch.rejected):
        raise typer.Exit(COULD_NOT_RUN if failed else FINDINGS)


@commands.command(rich_help_panel=MARKING, epilog="Example: grader demo heat-transfer-exam --lang fr")
def demo(
    exam: Annotated[
        str | None,
        typer.Argument(metavar="[EXAM]", help="By default, the first shipped exam."),
    ] = None,
    book: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Keep the work here, not in a temporary gradebook.")
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Try the desk on a synthetic class. With no terminal, print the class's marks."""
    import tempfile

    from grader.copies.synthetic import synthetic_class
    from grader.exam.shipped import shipped_exams
    from grader.gradebook.book import SUFFIX, Gradebook
    from grader.gradebook.marks import Marks

    rubric = open_exam(exam or next(iter(shipped_exams())))
    with tempfile.TemporaryDirectory(prefix="grader-") as folder:
        path = book or Path(folder) / f"demo{SUFFIX}"
        with Gradebook.open_or_create(path, rubric, marker=_DEMO_MARKER) as opened:
            if not opened.records:
                opened.import_copies(synthetic_class(opened.exam))
                opened.set_setting("demo", "yes")
            elif opened.setting("demo") != "yes":
                raise GraderError("holds real copies.", "Give the demo a new gradebook.", file=path)
            if not _has_terminal():
                from grader.reports.scores import score_table

                marks = Marks(opened)
                table = score_table(opened.exam, [marks[each] for each in opened.records], language_of(lang))
                print(table.rstrip("\n"))
                return

            from grader.tui.launch import desk_app, look_of, run_desk

            look = look_of(opened, language_of(lang) if lang else None)
            greeting = look.say("A synthetic class. ", "Classe synthétique. ")
            greeting += "" if book else look.say("Nothing is kept. ", "Rien n’est conservé. ")
            greeting += look.say("Try r, g, n and s.", "Essayez r, g, n et s.")
            if run_desk(desk_app(opened, look, exam=rubric, greeting=greeting)):
                raise typer.Exit(COULD_NOT_RUN)


def start(context: typer.Context) -> None:
    """`grader` alone: the start screen, or the help where there is no terminal."""
    if not _has_terminal():
        print(context.get_help())
        return
    from grader.common.language import user_language
    from grader.tui.launch import run_start_screen
    from grader.tui.look import Look
    from grader.tui.start import DEMO

    look = Look(user_language())
    chosen = run_start_screen(look)
    lang = LanguageChoice(look.language) if look.language != user_language() else None
    if chosen == DEMO:
        demo(lang=lang)
    elif chosen is not None:
        grade(chosen, lang=lang)


def _has_terminal() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stdout))


def _check_comparable(exam: Exam, path: Path, others: list[Gradebook]) -> None:
    for other in others:
        if other.path.resolve() == path.resolve():
            raise GraderError(
                "is the book being marked.", "Give --against another marker's.", file=other.path
            )
        if other.exam.fingerprint != exam.fingerprint:
            remedy = "Open each with grader grade EXAM --book, and apply the same rubric to both."
            raise GraderError(f"was not marked on the same rubric as {path}.", remedy, file=other.path)
