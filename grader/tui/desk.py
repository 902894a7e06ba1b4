"""The desk: the list of copies, one copy's steps, and the panel on one step."""

import asyncio
import contextlib
import gc
import threading
import time
from collections.abc import Sequence

from rich.text import Text as Styled

from grader.common.errors import GraderError
from grader.common.points import ZERO
from grader.exam.paper import Exam
from grader.gradebook.marks import Marks
from grader.gradebook.rubric import previewing
from grader.gradebook.session import Session
from grader.marking.model import Decision
from grader.tui.entry import EntryScreen
from grader.tui.keys import Place
from grader.tui.look import Cells, Look, one_line, spread, wrap
from grader.tui.pages import Page
from grader.tui.questions import QuestionScreen
from grader.tui.rubric import RubricPage, RubricWatch
from grader.tui.screen import Refusal, Tone, brief
from grader.tui.statistics import StatisticsPage
from grader.tui.tables import StepTable, copy_row, pending_words
from grader.tui.view import variant_name
from grader.tui.widgets import Box, Pane, Rows

_WATCH_SECONDS = 1.0
_QUIET_SECONDS = 0.2  # after a key, before the rest of the class is marked in the background


class DeskScreen(EntryScreen):
    # In a narrow terminal the two lists share the top, and the step's panel has the whole width.
    DEFAULT_CSS = """
    DeskScreen #body { layout: grid; grid-size: 2; }
    DeskScreen #detail { column-span: 2; }
    DeskScreen #copy { layout: vertical; }
    DeskScreen #totals { height: 1; }
    DeskScreen #steps { height: 1fr; }
    DeskScreen.-wide #copies { row-span: 2; }
    DeskScreen.-wide #detail { column-span: 1; }
    """

    places: tuple[Place, ...] = ("mark", "desk", "book", "everywhere")

    def __init__(
        self,
        look: Look,
        session: Session,
        others: Sequence[Marks] = (),
        exam: Exam | None = None,
        greeting: str = "",
        findings: Sequence[str] = (),
    ) -> None:
        super().__init__(look, session, others)
        self.rubric_watch = RubricWatch(self.book, exam)
        self.findings = findings
        self.table: StepTable | None = None
        self.totals = Pane(self._draw_totals, "totals")
        self.copies = Rows(self._copy_row, "copies", clicked=self._copy_clicked).add_class("framed")
        self.steps = Rows(self._step_row, "steps", clicked=self._step_clicked, header=self._header)
        self.frame = Box(self.totals, self.steps, id="copy", classes="framed")
        self.grid = Box(self.copies, self.frame, self.detail, id="body")
        self._list_cells = 0
        self._first_language = look.language
        self.tell(greeting)

    def page_of_copies(self) -> int:
        return max(self.copies.size.height, 1)

    def on_mount(self) -> None:
        self.run_worker(self._mark_quietly())
        self.run_worker(self._watch_rubric())
        self.call_after_refresh(self.app.call_later, self._greet)  # in the queue of keys, which then wait

    def remember(self) -> None:
        """Where the marker stopped, and how they like the screen. It is no loss if this cannot be saved."""
        look = self.look
        settings = {
            "copy": self.copy_id,
            "step": self.step_id,
            "latest": self.latest_mark()[0],
            "theme": "dark" if look.dark else "light",
        }
        if look.language != self._first_language:  # only a choice made here outranks the system's language
            settings["language"] = look.language
        with contextlib.suppress(GraderError):
            for name, value in settings.items():
                if self.book.setting(f"desk.{name}") != value:
                    self.book.set_setting(f"desk.{name}", value)

    def put_away(self) -> None:
        self.remember()
        self.book.close()  # which leaves one plain file, fit to be copied

    # Whole problems, and the other screens

    def action_problem_right(self) -> None:
        steps = self.view.exercise.problem.steps
        self._fill({each.id: Decision(each.points, ticks=tuple(range(len(each.criteria)))) for each in steps})

    def action_problem_blank(self) -> None:
        self._fill({each.id: Decision(ZERO, blank=True) for each in self.view.exercise.problem.steps})

    def _fill(self, decisions: dict[str, Decision]) -> None:
        """What has a mark or a typed answer keeps it, so a slip can be marked before or after."""
        look, exercise = self.look, self.view.exercise
        steps = self.session.open_steps(self.copy_id, exercise.problem.id)
        if not steps:
            en = "Each step of this problem already has an answer or a mark."
            raise Refusal(look.say(en, "Chaque question de cet exercice a déjà une réponse ou une note."))
        self.session.decide((self.copy_id, step, decisions[step]) for step in steps)
        marks = self.marks[self.copy_id].steps
        points = look.out_of(sum((marks[step].points for step in decisions), ZERO), exercise.problem.points)
        self.tell(f"{self.copy_id} · {exercise.fill(exercise.problem.title, look.language)}  {points}")
        onwards = list(marks)[list(marks).index(next(iter(decisions))) :]
        self.step_id = next((step for step in onwards if marks[step].pending), onwards[-1])
        if not marks[self.step_id].pending:
            self.advance()

    async def action_by_question(self) -> None:
        step_id = self.view.step.id
        await self.mark_class()
        await self.app.push_screen(
            QuestionScreen(self.look, self.session, self.others, step_id, self._open_copy)
        )

    async def action_statistics(self) -> None:
        await self.mark_class()
        await self.show_busy()
        await self.app.push_screen(StatisticsPage(self.look, self.session, self.others))

    async def action_rubric(self) -> None:
        def applied(words: str) -> None:
            self.follow()
            self.tell(words, "good")

        exam = self.rubric_watch.waiting()
        if exam is None and (self.rubric_watch.is_stale() or self.rubric_watch.is_loading):
            en = "The rubric is being read. The top bar will say if it has changed."
            raise Refusal(self.look.say(en, "Lecture du barème. La barre du haut dira s’il a changé."))
        if exam is None:
            unchanged = self.look.say("The rubric has not changed.", "Le barème n’a pas changé.")
            raise Refusal(self.standing_message()[0] or unchanged)
        stages = self.patiently(previewing(self.book, exam), len(self.ids))
        *_, change = [each async for each in stages]
        await self.app.push_screen(RubricPage(self.look, self.book, change, applied))

    def _open_copy(self, copy_id: str, step_id: str) -> None:
        self.copy_id, self.step_id = copy_id, step_id
        self.follow()

    async def _greet(self) -> None:
        if self._waits_for_a_paper() and not self.prompt.question:
            self.action_new_copy()
            self.redraw()
        if self.rubric_watch.waiting():
            await self.attempt(self.action_rubric)
        if self.findings:
            title = self.look.say(
                "What the import could not take, or doubts", "Ce que l’import a rejeté ou signale"
            )
            await self.app.push_screen(Page(self.look, title, lambda width: self.findings))

    def _waits_for_a_paper(self) -> bool:
        """A marker who stopped between two papers starts with an id, whose digits must not be marks."""
        if not self.ids:
            return True
        return self.view.record.copy.on_paper and not (self.marks[self.copy_id].pending or self.others)

    async def _mark_quietly(self) -> None:
        """Progress through the class needs every mark. They are computed between keys, a few at a time."""
        while True:
            unmarked = (
                [each for each in self.ids if each not in self.marks]
                if len(self.marks) < len(self.ids)
                else []
            )
            for count, copy_id in enumerate(unmarked, 1):
                await asyncio.sleep(0)
                while time.monotonic() - self.last_key < _QUIET_SECONDS:
                    await asyncio.sleep(_QUIET_SECONDS / 2)
                self.marks.update(copy_id)
                if count % 100 == 0 or count == len(unmarked):
                    gc.freeze()  # or each full collection would pause a key to look through the class
                    self.bar.redraw()
            await asyncio.sleep(_WATCH_SECONDS)

    async def _watch_rubric(self) -> None:
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            if self.rubric_watch.is_stale():
                # Not the loop's own executor, which would hold up quitting until the exam is solved.
                loading = threading.Thread(target=self.rubric_watch.reload, daemon=True)
                loading.start()
                while loading.is_alive():
                    await asyncio.sleep(0.05)
                self._announce_rubric()

    def _announce_rubric(self) -> None:
        if self.standing_message()[0] and self.said[1] != "error":
            self.tell("")  # the last key's words would hide it
        self.redraw()

    # Drawing

    def on_screen_resume(self) -> None:
        self.follow()

    def redraw(self) -> None:
        if not self.copy_id:
            self.table = None
        elif not (self.table and self.table.still_shows(self.copy_id)):
            self.table = StepTable(
                self.look, self.marks, self.copy_id, self.others, self.differing(self.copy_id)
            )
        rows = self.table.rows if self.table else []
        self.steps.show(len(rows), rows.index(self.step_id) if rows else -1, self.look.highlight)
        position = self.positions.get(self.copy_id, -1)
        named = self.size.width >= 120 and any(self.book.records[each].copy.name for each in self.ids[:20])
        cells = min(max(self.longest_id + 13, 17), 27) + 14 * named
        if cells != self._list_cells:
            self._list_cells, self.grid.styles.grid_columns = cells, f"{cells} 1fr"
        self.copies.entitle("Copies")
        self.copies.show(len(self.ids), position, self.look.highlight)
        self.totals.redraw()
        super().redraw()

    def heading(self, width: int) -> tuple[Styled, Styled]:
        look, count = self.look, len(self.ids)
        done = len(self.marks.finished)
        cells = 20 if width > 110 else 8
        filled = cells * done // max(count, 1)
        words = f"{done}{'…' * (len(self.marks) < count)} / {count} {look.say('done', 'terminées')} "
        progress = Styled.assemble(
            words, ("━" * filled, look.colours.good), ("─" * (cells - filled), look.colours.rule)
        )
        solved = self.book.exam.solved
        left = Styled.assemble(look.heading(one_line(solved.title.say(look.language) or solved.id)))
        if self.rubric_watch.waiting():  # each key's words take the message line, so it is said here too
            edited = f"! {self.hint('rubric')} {look.say('rubric edited', 'barème modifié')}  "
            progress = Styled.assemble((edited, f"bold {look.colours.partial}"), progress)
        signed = one_line(f"  {self.book.path.name} · {self.book.marker}")
        if left.cell_len + len(signed) + progress.cell_len < width:
            left.append(signed, look.colours.faint)
        return left, progress

    def footer_actions(self) -> list[str]:
        if not self.copy_id:
            return ["new_copy", "palette", "language"]
        if self.ticking:
            return self.step_actions()
        view, mark = self.view, self.marks[self.copy_id]
        paper = view.record.copy.on_paper
        return [
            *["next_difference"] * bool(self.others),
            *["loose_lines"] * bool(view.loose),
            *["variant"] * bool(mark.notes),
            *["new_copy"] * (paper and not mark.pending),
            *self.step_actions(),
            *["answer"] * (view.step.kind != "sketch"),
            *(["problem_right", "new_copy", "problem_blank"] if paper else ["next_review", "by_question"]),
            *("raise", "lower", "undo", "comment", "new_copy", "next_review", "by_question", "search"),
            *("statistics", "palette"),
        ]

    def standing_message(self) -> tuple[str, Tone]:
        look = self.look
        if self.rubric_watch.fault:
            lead = look.say("The edited rubric is not used.", "Le barème modifié est ignoré.")
            return f"{lead} {brief(self.rubric_watch.fault)}", "warning"
        if self.rubric_watch.waiting():
            key = self.hint("rubric")
            en = f"The rubric has changed. {key} shows what would change."
            return look.say(en, f"Le barème a changé. {key} montre ce qui changerait."), "warning"
        return "", "plain"

    def nothing_to_show(self, width: int) -> list[Styled]:
        key = self.hint("new_copy")
        en, fr = ("", "") if self.prompt.question else (f"press {key} and ", f"appuyez sur {key} et ")
        words = self.look.say(
            f"To mark a paper copy, {en}type its id.\nTo import answer files: grader grade EXAM FILE…",
            f"Pour corriger une copie papier, {fr}saisissez son code.\n"
            "Pour importer des fichiers : grader grade SUJET FICHIER…",
        )
        return wrap(words, width)

    def _draw_totals(self, width: int, height: int) -> list[Styled]:
        if not self.copy_id:
            return []
        look, copy, mark = self.look, self.book.records[self.copy_id].copy, self.marks[self.copy_id]
        about = [
            f"{self.positions[self.copy_id] + 1}/{len(self.ids)}",
            copy.name,
            variant_name(copy.variant, look) * (self.book.exam.variant_count > 1),
        ]
        about.append(look.say("on paper", "sur papier") * copy.on_paper)
        left = Styled.assemble(
            " ",
            (one_line(copy.id), "bold"),
            (one_line("  " + " · ".join(filter(None, about))), look.colours.faint),
        )
        right = Styled.assemble(
            pending_words(look, look.points(mark.pending)) if mark.pending else "",
            (f"  {look.out_of(mark.total, mark.max)} ", "bold"),
        )
        notes = [
            Styled.assemble(" ", line)
            for note in mark.notes
            for line in wrap(f"! {note.say(look.language)}", width - 2, look.colours.partial)
        ]
        self.totals.styles.height = 1 + len(notes)
        return [spread(left, right, width), *notes]

    def _header(self, width: int) -> Styled | None:
        return self.table.header(width) if self.table else None

    def _step_row(self, index: int, width: int) -> Styled | Cells:
        return self.table.row(index, width) if self.table else Styled()

    def _copy_row(self, index: int, width: int) -> Cells:
        copy_id = self.ids[index]
        differs = bool(self.differing(copy_id))
        return copy_row(self.look, self.book.records[copy_id], self.marks[copy_id], differs, width)

    def _copy_clicked(self, index: int) -> None:
        if not self.prompt.question:
            self.go_to(self.ids[index], self.step_id)
            self.redraw()

    def _step_clicked(self, index: int) -> None:
        if self.table and not self.prompt.question and isinstance(step := self.table.rows[index], str):
            self.go_to(self.copy_id, step)
            self.redraw()
