"""A screen with a panel on one step of one copy, kept in step with the gradebook."""

import time
from collections.abc import Sequence
from dataclasses import replace

from rich.text import Text as Styled
from textual.widget import Widget

from grader.common.errors import GraderError
from grader.gradebook.book import Conflict
from grader.gradebook.marks import Marks
from grader.gradebook.records import Change, Event
from grader.gradebook.session import Session
from grader.tui.detail import Detail
from grader.tui.look import Look
from grader.tui.pages import Page, history_page
from grader.tui.prompt import Outcome, Question, Reply
from grader.tui.scans import find_scan, open_in_viewer, portable
from grader.tui.screen import KeyedScreen, Refusal, brief
from grader.tui.view import StepView
from grader.tui.widgets import Box, Pane

_POLL_SECONDS = 2.0
_PAUSE_SECONDS = 0.5


class StepScreen(KeyedScreen):
    DEFAULT_CSS = "StepScreen #detail { padding: 0 1; }"

    copy_id: str  # empty while the book has no copy
    step_id: str
    grid: Box  # two rows; the second holds `detail`

    def __init__(self, look: Look, session: Session, others: Sequence[Marks]) -> None:
        super().__init__(look)
        self.session, self.book, self.marks, self.others = session, session.book, session.marks, others
        self.detail = Pane(self._draw_detail, "detail").add_class("framed")
        self.zoomed = False
        self._detail_of = ("", "")
        self._detail_rows = 0
        self._shown: Detail | None = None  # until the next redraw

    def body(self) -> Widget:
        return self.grid

    def follow(self, event: Event | None = None) -> None:
        """Catch up with a book that changed under the screen, and go to the event if there is one."""
        raise NotImplementedError

    def nothing_to_show(self, width: int) -> list[Styled]:
        return []

    @property
    def view(self) -> StepView:
        if not self.copy_id:
            key = self.hint("new_copy")
            raise Refusal(
                self.look.say(
                    f"There is no copy yet: {key} starts one.", f"Aucune copie : {key} en crée une."
                )
            )
        return StepView.of(self.marks, self.copy_id, self.step_id)

    @property
    def ticking(self) -> bool:
        return "ticks" in self.places

    def on_mount(self) -> None:
        self.set_interval(_POLL_SECONDS, self.poll)

    def poll(self) -> None:
        if time.monotonic() - self.last_key > _PAUSE_SECONDS:  # it waits for the disk, and a key must not
            self.book.tidy()
        # Not while an answer is typed: it would then replace another process's work that was never shown.
        if self.is_active and not (self.prompt.question and self.prompt.question.about_cursor):
            self._catch_up()

    def failed(self, error: GraderError) -> None:
        look = self.look
        if isinstance(error, Conflict):
            self._catch_up()
            words = look.say(
                "Not saved: another window changed this first. The screen now shows its work.",
                "Non enregistré : une autre fenêtre a modifié ceci avant vous. L’écran montre son travail.",
            )
            self.tell(words, "error")
        else:
            unsaved = look.say("Not saved. ", "Non enregistré. ") if error.file == str(self.book.path) else ""
            self.tell(unsaved + brief(error), "error")

    def redraw(self) -> None:
        self._shown = None
        if self._detail_of != (self.copy_id, self.step_id):
            self._detail_of, self.detail.top = (self.copy_id, self.step_id), 0
        if self.copy_id:
            self.detail.entitle(self.view.title(self.look))
        rows = self._panel_rows()
        if rows != self._detail_rows:
            self._detail_rows, self.grid.styles.grid_rows = rows, f"1fr {rows}"
            self.detail.redraw(rows - 2)
        else:
            self.detail.redraw()
        super().redraw()

    def _panel_rows(self) -> int:
        """The panel keeps one height, and grows only rather than hide what the marker must read."""
        room = self.size.height - 3
        tall = room >= 35
        usual, large = (14, 24) if tall else (max(room // 3 + 1, 8), max(room - 6, 8))
        if self.zoomed or not self.copy_id:
            return max(room - 4, usual) if self.zoomed else usual
        view = self.view
        if view.step.kind == "sketch":
            return large if not tall and (view.mark.pending or self.ticking) else usual
        # The reference alone is not worth hiding the list of steps for.
        if not (view.answer or view.loose or view.record.comments or self.ticking or self.others):
            return usual
        lines = self._draw_detail(self.detail.size.width or self.size.width - 4, usual - 2)
        return min(max(len(lines) + 2, usual), large)

    async def mark_class(self) -> None:
        """Have every copy's mark at hand."""
        async for copy_id in self.patiently(list(self.book.records), len(self.book.records)):
            self.marks.update(copy_id)

    def action_scan(self) -> None:
        copy = self.view.record.copy
        if copy.scan:
            open_in_viewer(find_scan(copy.scan, copy, self.book.path))
            self.tell(f"{self.look.say('Opening', 'Ouverture de')} {copy.scan}")
        else:
            self.action_choose_scan()

    def action_choose_scan(self) -> None:
        copy, look = self.view.record.copy, self.look

        def point(reply: Reply) -> None:
            typed = reply.text.strip("'\"")  # a terminal quotes the path of a file dropped on it
            scan = portable(find_scan(typed, copy, self.book.path), self.book.path) if typed else ""
            self.session.do([Change(copy.id, "scan", scan)], "scan")
            if scan:
                self.tell(look.say(f"{self.hint('scan')} opens {scan}", f"{self.hint('scan')} ouvre {scan}"))

        outcomes = {"enter": Outcome(look.say("keep", "garder"), point)}
        self.ask(Question(look.say("Path of the scan", "Chemin du scan"), outcomes, copy.scan))

    async def action_statement(self) -> None:
        exercise, look = self.view.exercise, self.look

        def paragraphs(width: int) -> list[Styled | str]:
            asks = (
                f"{n}. {exercise.fill(step.ask, look.language)}"
                for n, step in enumerate(exercise.problem.steps, 1)
            )
            return [exercise.fill(exercise.problem.statement, look.language).strip(), "", *asks]

        await self.app.push_screen(
            Page(look, exercise.fill(exercise.problem.title, look.language), paragraphs)
        )

    async def action_history(self) -> None:
        copy_id = self.view.record.copy.id
        await self.app.push_screen(history_page(self.look, copy_id, self.book.history(copy_id)))

    def action_zoom(self) -> None:
        self.zoomed = not self.zoomed

    def action_detail_down(self) -> None:
        self.detail.top += 3

    def action_detail_up(self) -> None:
        self.detail.top -= 3

    def _catch_up(self) -> None:
        try:
            news = self.session.refresh()
        except GraderError as error:
            self.tell(brief(error), "error")
        else:
            if not news:
                return
            self.follow()
            self.tell(
                self.look.say("Updated from another window.", "Mis à jour depuis une autre fenêtre."),
                "warning",
            )
        self.redraw()

    def _draw_detail(self, width: int, height: int) -> list[Styled]:
        if not self.copy_id:
            return self.nothing_to_show(width)
        if self._shown is None:
            self._shown = self._detail()
        return self._shown.lines(width, height)

    def _detail(self) -> Detail:
        view = self.view
        typing = self.prompt.question is not None and self.prompt.question.step == self.step_id
        if typing:
            text = self.prompt.reply.text
            view = replace(view, answer=text, mark=self.session.try_answer(self.copy_id, self.step_id, text))
        return Detail(self.look, self.marks, view, self.others, typing, self.ticking)
