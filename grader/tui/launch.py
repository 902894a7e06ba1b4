"""Setting up the desk on a gradebook, and running it."""

import contextlib
import sys
from collections.abc import Sequence

from grader.common.language import Language, Text, user_language
from grader.copies.batch import Batch, Finding
from grader.exam.paper import Exam
from grader.gradebook.book import Gradebook
from grader.gradebook.importing import ImportReport
from grader.gradebook.marks import Marks
from grader.gradebook.session import Session
from grader.tui.app import GraderApp
from grader.tui.desk import DeskScreen
from grader.tui.look import Look
from grader.tui.start import StartScreen

_IMPORTED = Text(
    "Imported: {} new, {} unchanged, {} changed and flagged, {} rejected.",
    "Copies nouvelles : {} ; inchangées : {} ; modifiées et signalées : {} ; rejets : {}.",
)


def look_of(book: Gradebook, language: Language | None = None) -> Look:
    """As the marker last left this book, unless a language is asked for."""
    kept: dict[str, Language] = {"en": "en", "fr": "fr"}
    language = language or kept.get(book.setting("desk.language")) or user_language()
    return Look(language, dark=book.setting("desk.theme") != "light")


def desk_app(
    book: Gradebook,
    look: Look,
    *,
    exam: Exam | None = None,
    batch: Batch | None = None,
    others: Sequence[Gradebook] = (),
    greeting: str = "",
) -> GraderApp:
    """`exam` is the rubric as its files now give it, and `batch` is imported first."""
    findings: list[str] = []
    arrived: list[str] = []
    if batch is not None:
        report = _import(book, batch)
        arrived = [*report.changed, *report.new]
        counts = len(report.new), len(report.unchanged), len(report.changed), len(batch.rejected)
        greeting = f"{greeting} {_IMPORTED.say(look.language).format(*counts)}".strip()
        kinds = (
            (look.say("Rejected", "Rejeté"), batch.rejected),
            (look.say("Warning", "Attention"), batch.warnings),
        )
        findings = [f"{kind} · {finding}" for kind, found in kinds for finding in found]
    book.expect_many_saves()
    desk = DeskScreen(look, Session(book), [Marks(each) for each in others], exam, greeting, findings)
    if arrived:
        desk.go_to(arrived[0])
    return GraderApp(desk)


def _import(book: Gradebook, batch: Batch) -> ImportReport:
    known = range(book.exam.variant_count)
    for copy in batch.copies:
        if copy.variant not in known:
            cause = f"{copy.id} is of variant {copy.variant}, which the book's rubric lacks."
            batch.rejected.append(
                Finding(copy.source, f"{cause} Apply the new rubric, then import it again.")
            )
    return book.import_copies(copy for copy in batch.copies if copy.variant in known)


def run_desk(app: GraderApp) -> int:
    """Until the marker quits. Gives the exit code."""
    _drop_early_keys()
    app.run()
    if isinstance(app.first, DeskScreen):
        app.first.remember()
    return app.return_code or 0


def _drop_early_keys() -> None:
    """What was typed while the exam was being solved would mark a step that nobody has seen."""
    if sys.platform == "win32":
        import msvcrt

        while msvcrt.kbhit():
            msvcrt.getwch()
    else:
        import termios

        with contextlib.suppress(termios.error, OSError):
            termios.tcflush(sys.stdin, termios.TCIFLUSH)


def run_start_screen(look: Look) -> str | None:
    """What the marker chose: an exam, a gradebook or DEMO; None if they quit."""
    screen = StartScreen(look)
    GraderApp(screen).run()
    return screen.chosen
