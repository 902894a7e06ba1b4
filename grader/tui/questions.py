"""Marking by question: one step across the class, with equivalent answers in groups."""

from collections.abc import Callable, Sequence

from rich.text import Text as Styled

from grader.common.language import fold
from grader.gradebook.groups import group_copies
from grader.gradebook.marks import Marks
from grader.gradebook.records import Event
from grader.gradebook.session import Session
from grader.marking.model import Decision
from grader.tui.keys import Place
from grader.tui.look import Look, fit, one_line, spread
from grader.tui.marking import MarkingScreen
from grader.tui.prompt import Choice, Outcome, Question, Reply
from grader.tui.screen import Refusal
from grader.tui.view import StepView, variant_name
from grader.tui.widgets import Box, Rows


class QuestionScreen(MarkingScreen):
    DEFAULT_CSS = """
    QuestionScreen #body { layout: grid; grid-size: 2; grid-columns: 2fr 1fr; }
    QuestionScreen #detail { column-span: 2; }
    QuestionScreen #body .-active { border: round $primary; }
    """

    places: tuple[Place, ...] = ("mark", "question", "book", "everywhere")

    def __init__(
        self,
        look: Look,
        session: Session,
        others: Sequence[Marks],
        step_id: str,
        opening: Callable[[str, str], None],
    ) -> None:
        super().__init__(look, session, others)
        self.step_id, self.opening = step_id, opening
        self.groups: list[list[str]] = []  # kept while the step is, so that rows do not move under the keys
        self.group = self.member = 0
        self.on_members = False
        self.apart: dict[str, set[str]] = {}  # by step, the copies taken out of their group
        self.group_rows = Rows(self._group_row, "groups", clicked=self._group_clicked).add_class("framed")
        self.member_rows = Rows(self._member_row, "members", clicked=self._member_clicked).add_class("framed")
        self.grid = Box(self.group_rows, self.member_rows, self.detail, id="body")
        self._regroup()

    def targets(self) -> list[str]:
        return [self.copy_id] if self.on_members else self.groups[self.group]

    def decide(self, decision: Decision | None, *, then_on: bool = True) -> None:
        place = self.group, self.member
        among_others = self.on_members and bool(self.copy_id) and len(self.groups[self.group]) > 1
        if self.on_members:
            self._take_out()  # it would no longer have its group's mark
        super().decide(decision, then_on=then_on and not among_others)
        if then_on and among_others:  # back to its neighbours: the next key must not mark a whole group
            self._select(*place)
            self.on_members = True

    def advance(self) -> None:
        if self.on_members:
            self._move(1)
        elif self.group + 1 < len(self.groups):
            self._select(self.group + 1)

    def follow(self, event: Event | None = None) -> None:
        steps = self.book.exam.steps
        if event and event.step in steps:
            self.step_id = event.step
        if self.step_id not in steps:
            self.step_id = next(iter(steps))
        alone = self.on_members and not event  # another window's work must not widen what a key marks
        self._regroup(event.copy if event else self.copy_id)
        self.on_members = alone

    def _regroup(self, near: str = "") -> None:
        self.groups = group_copies(self.marks, self.step_id, self.apart.get(self.step_id, ()))
        self.on_members = False
        places = ((index, group.index(near)) for index, group in enumerate(self.groups) if near in group)
        self._select(*next(places, (0, 0)))

    def _select(self, group: int, member: int = 0) -> None:
        self.copy_id = ""
        if self.groups:
            self.group = max(0, min(group, len(self.groups) - 1))
            self.member = max(0, min(member, len(self.groups[self.group]) - 1))
            self.copy_id = self.groups[self.group][self.member]

    def _move(self, by: int) -> None:
        self._select(*((self.group, self.member + by) if self.on_members else (self.group + by, 0)))

    def action_down(self) -> None:
        self._move(1)

    def action_up(self) -> None:
        self._move(-1)

    def action_switch(self) -> None:
        self.on_members = not self.on_members

    def action_take_out(self) -> None:
        look = self.look
        if not self.groups or len(self.groups[self.group]) == 1:
            raise Refusal(look.say("This copy is already alone.", "Cette copie est déjà seule."))
        copy_id, group, member = self.copy_id, self.group, self.member
        self._take_out()
        self._select(group, member)
        self.tell(
            look.say(f"{copy_id} is now on its own, just below.", f"{copy_id} est à part, juste en dessous.")
        )

    def _take_out(self) -> None:
        """And put the cursor on it."""
        if self.copy_id and len(self.groups[self.group]) > 1:
            self.groups[self.group].remove(self.copy_id)
            self.groups.insert(self.group + 1, [self.copy_id])
            self.apart.setdefault(self.step_id, set()).add(self.copy_id)
            self._select(self.group + 1)
        self.on_members = False

    def _move_step(self, by: int) -> None:
        steps = list(self.book.exam.steps)
        self.step_id = steps[(steps.index(self.step_id) + by) % len(steps)]
        self._regroup()

    def action_next_step(self) -> None:
        self._move_step(1)

    def action_previous_step(self) -> None:
        self._move_step(-1)

    def action_choose_step(self) -> None:
        look = self.look
        paper = self.book.exam.paper()
        choices = [
            Choice(
                f"{step.id}  {paper.exercise_of(step.id).fill(step.ask, look.language)}",
                step.id,
                self._to_review(self._pending_count(step.id)),
            )
            for step in paper.steps.values()
        ]

        def go(reply: Reply) -> None:
            if reply.choice is None:
                raise Refusal(look.say("No step matches.", "Aucune question ne correspond."))
            self.step_id = reply.choice
            self._regroup()

        def offered(text: str) -> list[Choice]:
            return [each for each in choices if fold(text) in fold(each.label)]

        self.ask(
            Question(
                look.say("Step", "Question"), {"enter": Outcome(look.say("go", "y aller"), go)}, "", offered
            )
        )

    def action_next_review(self) -> None:
        def pending(index: int) -> bool:
            return bool(self.marks[self.groups[index][0]].steps[self.step_id].pending)

        self.on_members = False
        found = next(filter(pending, range(self.group + 1, len(self.groups))), None)
        if found is None:
            steps = list(self.book.exam.steps)
            here = steps.index(self.step_id) + 1
            step = next(filter(self._pending_count, steps[here:] + steps[:here]), None)
            if step is None:
                self.tell(self.look.say("Nothing is left to review.", "Il ne reste rien à revoir."), "good")
                return
            self.step_id = step
            self._regroup()
            found = next(filter(pending, range(len(self.groups))))
        self._select(found)

    def action_open_copy(self) -> None:
        self.opening(self.copy_id, self.step_id)
        self.action_close()

    def _pending_count(self, step_id: str) -> int:
        return sum(1 for copy_id in self.book.records if self.marks[copy_id].steps[step_id].pending)

    def _to_review(self, count: int) -> str:
        return f"{count} {self.look.say('to review', 'à revoir')}" if count else ""

    def redraw(self) -> None:
        look = self.look
        members = self.groups[self.group] if self.groups else []
        for rows, count, cursor, active in (
            (self.group_rows, len(self.groups), self.group, not self.on_members),
            (self.member_rows, len(members), self.member, self.on_members),
        ):
            rows.set_class(active, "-active")
            rows.show(count, cursor, look.highlight if active else f"on {look.colours.band}")
        self.group_rows.entitle(look.count(len(self.groups), "group|groups", "groupe|groupes"))
        self.member_rows.entitle(look.copies(len(members)))
        super().redraw()

    def heading(self, width: int) -> tuple[Styled, Styled]:
        look, steps = self.look, list(self.book.exam.steps)
        left = Styled.assemble(
            look.heading(look.say("By question", "Par question")),
            (f"  {self.step_id}", "bold"),
            (f"  {steps.index(self.step_id) + 1} / {len(steps)}", look.colours.faint),
        )
        count = sum(len(group) for group in self.groups if self.marks[group[0]].steps[self.step_id].pending)
        return left, Styled(self._to_review(count), look.colours.review)

    def footer_actions(self) -> list[str]:
        if self.ticking or not self.copy_id:
            return self.step_actions() if self.copy_id else ["close"]
        return [
            *self.step_actions(),
            *["take_out"] * self.on_members,
            *("next_review", "switch", "close", "next_step", "take_out", "open_copy", "raise", "lower"),
            *("undo", "comment", "flag"),
        ]

    def _group_row(self, index: int, width: int) -> Styled:
        look, group = self.look, self.groups[index]
        view = StepView.of(self.marks, group[0], self.step_id)
        sign, colour = view.sign(look)
        left = Styled.assemble((f"{len(group):>4}× ", "bold"), (f"{sign} ", f"bold {colour}"))
        if self.book.exam.variant_count > 1:
            left.append(f"{variant_name(view.record.copy.variant, look)}  ", look.colours.faint)
        if view.answer:
            left.append(view.short_answer(width - left.cell_len - (22 if width > 80 else 12)))
        else:
            left.append(
                one_line(group[0]) if len(group) == 1 else look.say("no answer", "sans réponse"),
                look.colours.faint,
            )
        verdict = fit(view.verdict(look)[2:], 10) if width > 80 else ""
        right = Styled.assemble(
            (verdict + view.points(look), colour), (fit(view.notes, 2), look.colours.partial)
        )
        return spread(left, right, width)

    def _member_row(self, index: int, width: int) -> Styled:
        copy_id = self.groups[self.group][index]
        answer = StepView.of(self.marks, copy_id, self.step_id).short_answer(width - len(copy_id) - 2)
        return Styled.assemble(one_line(copy_id), (f"  {answer}", self.look.colours.faint))

    def _group_clicked(self, index: int) -> None:
        self._clicked(index, None)

    def _member_clicked(self, index: int) -> None:
        self._clicked(self.group, index)

    def _clicked(self, group: int, member: int | None) -> None:
        if not self.prompt.question:
            self.on_members = member is not None
            self.action_ticks_leave()
            self._select(group, member or 0)
            self.redraw()
