"""The keys that mark a step, for the desk's one copy and for a group of copies alike."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from rich.text import Text as Styled
from textual.containers import Container
from textual.widget import Widget

from grader.common.errors import GraderError
from grader.common.language import fold
from grader.common.points import QUARTER, ZERO, parse_points
from grader.gradebook.book import Conflict
from grader.gradebook.history import describe
from grader.gradebook.marks import Marks
from grader.gradebook.records import WHOLE_COPY, Change, Event
from grader.gradebook.session import Session
from grader.marking.model import Decision
from grader.tui.detail import Detail
from grader.tui.keys import Place
from grader.tui.look import Look
from grader.tui.pages import Page, history_page
from grader.tui.prompt import MAX_TYPED, Choice, Outcome, Question, Reply
from grader.tui.scans import find_scan, open_in_viewer, portable
from grader.tui.screen import KeyedScreen, Refusal, brief
from grader.tui.view import StepView
from grader.tui.widgets import Pane

_TICKING: tuple[Place, ...] = ("ticks", "book", "everywhere")
_POLL_SECONDS = 2.0


class MarkingScreen(KeyedScreen):
    DEFAULT_CSS = "MarkingScreen #detail { padding: 0 1; }"

    copy_id: str  # empty while the book has no copy
    step_id: str
    grid: Container  # two rows; the second holds `detail`

    def __init__(self, look: Look, session: Session, others: Sequence[Marks]) -> None:
        super().__init__(look)
        self.session, self.book, self.marks, self.others = session, session.book, session.marks, others
        self.detail = Pane(self._draw_detail, "detail").add_class("framed")
        self.zoomed = False
        self._detail_of = ("", "")
        self._detail_rows = 0

    def body(self) -> Widget:
        return self.grid

    def targets(self) -> list[str]:
        """The copies that a key marks."""
        return [self.copy_id]

    def advance(self) -> None:
        raise NotImplementedError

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
        return self.places is _TICKING

    def on_mount(self) -> None:
        self.set_interval(_POLL_SECONDS, self.poll)

    def poll(self) -> None:
        # Not while an answer is typed: it would then replace another process's work that was never shown.
        if self.is_active and not self.prompt.question:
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
        if self._detail_of != (self.copy_id, self.step_id):
            self._detail_of, self.detail.top = (self.copy_id, self.step_id), 0
        if self.copy_id:
            view = self.view
            self.detail.entitle(f"{view.label} · {view.exercise.fill(view.step.ask, self.look.language)}")
        self._size_detail()
        self.detail.redraw()
        super().redraw()

    def _size_detail(self) -> None:
        """The panel has two heights, and takes the larger rather than hide a part of the step."""
        room = self.size.height - 3
        usual, large = (8, room - 6) if room < 35 else (14, min(24, room - 6))
        rows = usual
        if self.zoomed:
            rows = room - 4
        elif self.copy_id and ((self.view.step.kind == "sketch" and room < 35) or self._overflows(usual - 2)):
            rows = large
        if rows != self._detail_rows:
            self._detail_rows, self.grid.styles.grid_rows = rows, f"1fr {max(rows, 3)}"

    def _overflows(self, lines: int) -> bool:
        view = self.view
        # The reference alone is not worth hiding the list of steps for.
        if not (view.answer or view.loose or view.record.comments or self.ticking or self.others):
            return False
        width = self.detail.size.width or self.size.width - 4
        return len(self._draw_detail(width, lines)) > lines

    def step_actions(self) -> list[str]:
        """For the footer: the keys that suit the step under the cursor."""
        if self.ticking:
            return ["tick_numbered", "ticks_done", "ticks_leave"]
        view = self.view
        split = bool(view.step.formula_points and view.step.value_points)
        return [
            *["confirm"] * (view.mark.suggested is not None and not view.decision),
            *("full", "zero"),
            *["formula_only", "value_only"] * split,
            *["ticks"] * bool(view.step.criteria),
        ]

    async def mark_class(self) -> None:
        """Have every copy's mark at hand, showing progress where that takes a moment."""
        shown = time.monotonic()
        for copy_id in list(self.book.records):
            if copy_id not in self.marks:
                self.marks.update(copy_id)
            if time.monotonic() - shown > 0.1:
                self.tell(
                    f"{self.look.say('Marking', 'Correction')} {len(self.marks)} / {len(self.book.records)}…"
                )
                self.redraw()
                await asyncio.sleep(0.02)
                shown = time.monotonic()
        self.tell("")

    def decide(self, decision: Decision | None, *, then_on: bool = True) -> None:
        view, targets, look = self.view, self.targets(), self.look
        self.session.decide((copy_id, view.step.id, decision) for copy_id in targets)
        view = self.view
        who = self.copy_id if len(targets) == 1 else look.copies(len(targets))
        points = "" if view.mark.pending else look.out_of(view.mark.points, view.mark.max)
        self.tell(f"{who} · {view.label}  {view.verdict(look)}  {points}")
        if then_on:
            self.advance()

    def action_full(self) -> None:
        step = self.view.step
        self.decide(Decision(step.points, ticks=tuple(range(len(step.criteria)))))

    def action_zero(self) -> None:
        self.decide(Decision(ZERO))

    def action_blank(self) -> None:
        self.decide(Decision(ZERO, blank=True))

    def action_formula_only(self) -> None:
        if not self.view.step.formula_points:
            raise Refusal(self.look.say("This step has no formula points.", "Pas de points de formule ici."))
        self.decide(Decision(self.view.step.formula_points))

    def action_value_only(self) -> None:
        if not self.view.step.value_points:
            raise Refusal(self.look.say("This step has no value points.", "Pas de points de valeur ici."))
        self.decide(Decision(self.view.step.value_points))

    def action_raise(self) -> None:
        self._nudge(QUARTER)

    def action_lower(self) -> None:
        self._nudge(-QUARTER)

    def _nudge(self, by: Fraction) -> None:
        mark = self.view.mark
        # With no mark yet, + counts up from nothing and - counts down from everything.
        start = mark.points + (mark.pending if by < 0 else ZERO)
        if mark.pending and mark.suggested is not None:
            start = mark.suggested
        self.decide(Decision(max(ZERO, min(start + by, mark.max))), then_on=False)

    def action_points(self) -> None:
        look, most = self.look, self.view.mark.max

        def give(reply: Reply) -> None:
            try:
                points = parse_points(reply.text)
            except ValueError:
                points = None
            if points is None or not 0 <= points <= most:
                top = look.points(most)
                raise Refusal(
                    look.say(f"Type a number from 0 to {top}.", f"Saisissez un nombre de 0 à {top}.")
                )
            self.decide(Decision(points))

        label = f"{look.say('Points out of', 'Points sur')} {look.points(most)}"
        self.ask(Question(label, {"enter": Outcome(look.say("give", "attribuer"), give)}, digits=True))

    def action_confirm(self) -> None:
        view = self.view
        if not view.mark.pending:
            self.session.look_again(self.targets(), self.step_id)
            self.advance()
        elif view.mark.suggested is not None:
            self.decide(Decision(view.mark.suggested))
        else:
            raise Refusal(
                self.look.say(
                    "No mark is suggested: give one.", "Aucune note n’est proposée : donnez-en une."
                )
            )

    def action_withdraw(self) -> None:
        if not self.view.decision:
            raise Refusal(self.look.say("You gave no mark here.", "Vous n’avez pas donné de note ici."))
        self.decide(None, then_on=False)

    def action_ticks(self) -> None:
        if not self.view.step.criteria:
            raise Refusal(self.look.say("This step has no checklist.", "Cette question n’a pas de critères."))
        self.places = _TICKING

    def action_tick_numbered(self) -> None:
        view, index = self.view, int(self.pressed) - 1
        criteria = view.step.criteria
        if index >= len(criteria):
            raise Refusal(self.look.say("There is no such line.", "Cette ligne n’existe pas."))
        ticks = {each for each in (view.decision.ticks if view.decision else ()) if each < len(criteria)} ^ {
            index
        }
        points = min(sum((criteria[each].points for each in ticks), ZERO), view.step.points)
        self.decide(Decision(points, ticks=tuple(sorted(ticks))), then_on=False)

    def action_ticks_done(self) -> None:
        self.decide(self.view.decision or Decision(ZERO))
        self.action_ticks_leave()

    def action_ticks_leave(self) -> None:
        self.places = type(self).places

    def action_comment(self) -> None:
        self.ask_comment(self.view.step.id)

    def ask_comment(self, step: str) -> None:
        look, earlier = self.look, self.session.earlier_comments(step)
        held = self.view.record.comments.get(step, "")

        def offered(text: str) -> list[Choice]:
            words = [] if text == held else fold(text).split()
            return [Choice(each, each) for each in earlier if all(word in fold(each) for word in words)]

        def keep(reply: Reply) -> None:
            self.session.comment(self.targets(), step, reply.choice or reply.text)

        outcomes = {"enter": Outcome(look.say("keep", "garder"), keep)}
        self.ask(Question(look.say("Comment", "Commentaire"), outcomes, held, offered, lambda text: False))

    def action_flag(self) -> None:
        flags = self.view.record.flags
        whole = WHOLE_COPY in flags and self.step_id not in flags and len(self.targets()) == 1
        self.session.toggle_flag(self.targets(), WHOLE_COPY if whole else self.step_id)

    def action_undo(self) -> None:
        self._reverted(self.session.undo(), self.look.say("Nothing to undo.", "Rien à annuler."))

    def action_redo(self) -> None:
        self._reverted(self.session.redo(), self.look.say("Nothing to redo.", "Rien à rétablir."))

    def _reverted(self, events: list[Event], otherwise: str) -> None:
        if not events:
            raise Refusal(otherwise)
        self.action_ticks_leave()
        first = events[-1] if events[0].action == "undo" else events[0]
        self.follow(first)
        more = f" (+{len(events) - 1})" if len(events) > 1 else ""
        self.tell(f"{first.copy} · {describe(first, self.look.language)}{more}")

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
        view = self.view
        typing = self.prompt.question is not None and self.prompt.question.step == self.step_id
        if typing:
            text = self.prompt.reply.text[:MAX_TYPED]
            view = replace(view, answer=text, mark=self.session.try_answer(self.copy_id, self.step_id, text))
        return Detail(self.look, self.marks, view, self.others, typing, self.ticking).lines(width, height)
