"""Noticing that the rubric's files were edited, and the screen that asks before applying them."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from rich.text import Text as Styled

from grader.common.errors import GraderError
from grader.exam.loading import solve_source
from grader.exam.paper import Exam
from grader.exam.source import read_source
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.disks import is_on_another_share
from grader.gradebook.rubric import RubricChange, Touched, adopt, preview
from grader.marking.model import CopyMark
from grader.tui.keys import Place
from grader.tui.look import FLAGGED, Look, fit
from grader.tui.pages import Page


class RubricWatch:
    """Reloads an exam when one of its files changes. On a machine without the files it finds nothing."""

    def __init__(self, book: Gradebook, exam: Exam | None = None) -> None:
        """`exam` is the one that the marker named. Without it, the book says where its files are."""
        self.book = book
        origin = (exam or book.exam).origin
        self.origin = "" if not exam and is_on_another_share(origin, book.path.resolve()) else origin
        self.exam = exam  # as the files last gave it
        self.fault: GraderError | None = None
        self.is_loading = False
        self._seen: dict[Path, int | None] = {Path(origin): -1}  # each file's time; -1 before the first look

    def is_stale(self) -> bool:
        return bool(self.origin) and any(_modified(file) != seen for file, seen in self._seen.items())

    def reload(self) -> None:
        """It may have to solve the exam, so call it from a thread."""
        self.is_loading = True
        # Times are taken before loading, so that a save during the solve is seen next time.
        self._seen = {file: _modified(file) for file in self._seen}
        try:
            source = read_source(self.origin)
            self._seen = {file: self._seen.get(file) or _modified(file) for file in source.files}
            self.exam, self.fault = solve_source(source), None
        except GraderError as error:
            self.fault = error if any(self._seen.values()) else None
        finally:
            self.is_loading = False

    def waiting(self) -> Exam | None:
        """The edited exam, while it is not the one in force."""
        exam, book = self.exam, self.book
        same_exam = exam is not None and exam.solved.id == book.exam.solved.id
        return exam if exam and same_exam and exam.fingerprint != book.exam.fingerprint else None


def _modified(file: Path) -> int | None:
    try:
        return file.stat().st_mtime_ns
    except (OSError, ValueError):
        return None


class RubricPage(Page):
    places: tuple[Place, ...] = ("rubric", "page", "everywhere")

    def __init__(
        self, look: Look, book: Gradebook, change: RubricChange, applied: Callable[[str], None]
    ) -> None:
        title = look.say(
            "The rubric has changed. Nothing is applied yet", "Le barème a changé. Rien n’est encore appliqué"
        )
        super().__init__(look, title, self._paragraphs)
        self.book, self.applied = book, applied
        self.change = change

    def action_apply(self) -> None:
        try:
            adopt(self.book, self.change)
        except Conflict:
            self.change, self.drawn = preview(self.book, self.change.exam), None
            raise
        self.applied(f"{self.look.say('New rubric applied.', 'Nouveau barème appliqué.')} {self._summary()}")
        self.action_close()

    def _summary(self) -> str:
        moves, touched = len(self.change.moves), len(self.change.touched)
        return self.look.say(
            f"Copies whose marks move: {moves} of {len(self.book.records)}."
            f" Your marks kept and flagged: {touched}.",
            f"Copies dont la note change : {moves} sur {len(self.book.records)}."
            f" Vos notes gardées et signalées : {touched}.",
        )

    def _paragraphs(self, width: int) -> Iterator[Styled | str]:
        look, change = self.look, self.change
        yield Styled(self._summary(), "bold")
        old, new = (look.points(exam.solved.total) for exam in (self.book.exam, change.exam))
        if old != new:
            yield look.say(f"The exam's total: {old} → {new}", f"Total du sujet : {old} → {new}")
        if change.added:
            yield look.say("New steps: ", "Nouvelles questions : ") + ", ".join(change.added)
        if change.removed:
            yield look.say("Steps removed: ", "Questions retirées : ") + ", ".join(change.removed)
        if change.moves:
            yield from ("", look.heading(look.say("Marks that move", "Notes qui changent")))
            steps = Counter(step for move in change.moves for step in move.steps)
            yield Styled(
                ", ".join(f"{step} ×{count}" for step, count in steps.most_common()), look.colours.faint
            )
        for move in change.moves:
            by = f"{'+' if move.by > 0 else ''}{look.points(move.by)}"
            yield Styled.assemble(
                f"{fit(move.after.id, 14)} {self._total(move.before):>14} → {self._total(move.after):<14}",
                (f"{by:>6}  ", f"bold {look.colours.bad if move.by < 0 else look.colours.good}"),
                (fit(", ".join(move.steps), width - 55).rstrip(), look.colours.faint),
            )
        if change.touched:
            yield from ("", look.heading(look.say("Your marks that it touches", "Vos notes concernées")))
        for each in sorted(change.touched, key=lambda each: not each.above_max):
            yield Styled.assemble(
                f"{FLAGGED} {fit(each.copy, 12)} {fit(each.step, 28)} {look.points(each.points):>5}  ",
                (self._fate(each), look.colours.partial),
            )

    def _total(self, mark: CopyMark) -> str:
        return self.look.points(mark.total) + (
            f" (?{self.look.points(mark.pending)})" if mark.pending else ""
        )

    def _fate(self, touched: Touched) -> str:
        look = self.look
        if touched.max is None:
            return look.say("no longer counted", "ne compte plus")
        if touched.above_max:
            most = look.points(touched.max)
            return look.say(f"above the new maximum, {most}", f"dépasse le maximum, {most}")
        return ""
