"""Where the desk's cursor is, and the keys that move it."""

from collections.abc import Callable, Iterable, Sequence

from grader.exam.solved import problem_of
from grader.gradebook.marks import Marks
from grader.gradebook.records import WHOLE_COPY, Event
from grader.gradebook.search import search
from grader.gradebook.session import Session
from grader.results.differences import step_differences
from grader.tui.look import Look
from grader.tui.marking import MarkingScreen
from grader.tui.prompt import Choice, Outcome, Question, Reply
from grader.tui.screen import Refusal


class MovingScreen(MarkingScreen):
    def __init__(self, look: Look, session: Session, others: Sequence[Marks]) -> None:
        super().__init__(look, session, others)
        self.ids: list[str] = []
        self.positions: dict[str, int] = {}
        self.longest_id = 0
        self.copy_id, self.step_id = self.book.setting("desk.copy"), self.book.setting("desk.step")
        when, *place = self.latest_mark()
        if when != self.book.setting("desk.latest"):  # the desk was killed before it could note its place
            self.copy_id, self.step_id = place
        self.follow()

    def latest_mark(self) -> tuple[str, str, str]:
        """When this marker last gave a mark, and its copy and step."""
        latest = ("", "", "")
        for copy_id, record in self.book.records.items():
            for step, stamp in record.stamps.items():
                if stamp.who == self.book.marker and stamp.when >= latest[0]:
                    latest = stamp.when, copy_id, step
        return latest

    def page_of_copies(self) -> int:
        raise NotImplementedError

    def follow(self, event: Event | None = None) -> None:
        position = self.positions.get(self.copy_id, 0)
        self.ids = list(self.book.records)
        self.positions = {copy_id: index for index, copy_id in enumerate(self.ids)}
        if event and event.copy in self.positions:
            self.copy_id, self.step_id = event.copy, event.step or self.step_id
        if self.copy_id not in self.positions:
            self.copy_id = self.ids[min(position, len(self.ids) - 1)] if self.ids else ""
        if self.step_id not in self.book.exam.steps:
            self.step_id = next(iter(self.book.exam.steps))
        self.longest_id = max(map(len, self.ids), default=0)

    def go_to(self, copy_id: str, step_id: str | None = None) -> None:
        """With no step, to the first that is pending."""
        steps = self.marks[copy_id].steps
        self.copy_id = copy_id
        self.step_id = step_id or next((step for step in steps if steps[step].pending), next(iter(steps)))
        self.action_ticks_leave()

    def advance(self) -> None:
        before = self.step_id
        self._move_step(1)
        mark = self.marks[self.copy_id]
        if self.step_id == before and mark.pending:
            self.go_to(self.copy_id)  # round to what was skipped
        elif self.step_id == before:
            onwards = self.look.say(
                "{} starts a copy, {} goes to the next.", "{} crée une copie, {} passe à la suivante."
            ).format(self.hint("new_copy"), self.hint("next_copy"))
            self.tell_too(f"{self.finished_words()}  {onwards}", "good")

    def finished_words(self) -> str:
        mark, look = self.marks[self.copy_id], self.look
        total = look.out_of(mark.total, mark.max)
        return look.say(f"{mark.id} is done: {total}.", f"{mark.id} est terminée : {total}.")

    def _move_step(self, by: int) -> None:
        steps = list(self.book.exam.steps)
        self.step_id = steps[max(0, min(steps.index(self.step_id) + by, len(steps) - 1))]

    def _move_problem(self, by: int) -> None:
        exercises = self.book.exam.paper().exercises
        names = list(exercises)
        name = names[(names.index(problem_of(self.step_id)) + by) % len(names)]
        self.step_id = exercises[name].problem.steps[0].id

    def _move_copy(self, by: int) -> None:
        if self.ids:
            finished = (
                self.step_id == next(reversed(self.book.exam.steps)) and not self.marks[self.copy_id].pending
            )
            copy_id = self.ids[max(0, min(self.positions[self.copy_id] + by, len(self.ids) - 1))]
            self.go_to(copy_id, None if finished and copy_id != self.copy_id else self.step_id)

    def action_next_step(self) -> None:
        self._move_step(1)

    def action_previous_step(self) -> None:
        self._move_step(-1)

    def action_next_problem(self) -> None:
        self._move_problem(1)

    def action_previous_problem(self) -> None:
        self._move_problem(-1)

    def action_next_copy(self) -> None:
        self._move_copy(1)

    def action_previous_copy(self) -> None:
        self._move_copy(-1)

    def action_copies_down(self) -> None:
        self._move_copy(self.page_of_copies())

    def action_copies_up(self) -> None:
        self._move_copy(-self.page_of_copies())

    def action_first_copy(self) -> None:
        self._move_copy(-len(self.ids))

    def action_last_copy(self) -> None:
        self._move_copy(len(self.ids))

    async def action_next_review(self) -> None:
        def pending(copy_id: str) -> list[str]:
            return [step for step, mark in self.marks[copy_id].steps.items() if mark.pending]

        await self._jump(pending, self.look.say("Nothing is left to review.", "Il ne reste rien à revoir."))

    async def action_next_flag(self) -> None:
        steps = self.book.exam.steps

        def flagged(copy_id: str) -> list[str]:
            flags = self.book.records[copy_id].flags
            return [next(iter(steps))] * (WHOLE_COPY in flags) + [step for step in steps if step in flags]

        await self._jump(flagged, self.look.say("Nothing is flagged.", "Rien n’est signalé."))

    async def action_next_difference(self) -> None:
        if not self.others:
            en = "Marking is blind. To compare, start grader grade with --against."
            raise Refusal(
                self.look.say(en, "Correction à l’aveugle. Pour comparer : grader grade avec --against.")
            )
        await self._jump(
            self.differing, self.look.say("The markers agree everywhere.", "Aucun écart entre correcteurs.")
        )

    def differing(self, copy_id: str) -> list[str]:
        theirs = [other[copy_id] for other in self.others if copy_id in other.book.records]
        return [each.step for each in step_differences([self.marks[copy_id], *theirs])] if theirs else []

    async def _jump(self, wanted: Callable[[str], Iterable[str]], otherwise: str) -> None:
        """To the next step that is wanted, going round the class."""
        order = {step: index for index, step in enumerate(self.book.exam.steps)}
        here = self.positions.get(self.copy_id, 0)
        # This copy comes first for its later steps, and last for the others.
        copies = self.ids[here:] + self.ids[: here + 1]
        async for turn, copy_id in self.patiently(enumerate(copies), len(copies)):
            for step in wanted(copy_id) if copy_id in self.book.records else ():
                if turn or order[step] > order[self.step_id]:
                    self.go_to(copy_id, step)
                    return
        self.tell(otherwise, "good")

    def action_search(self) -> None:
        look = self.look

        def offered(text: str) -> list[Choice]:
            return [Choice(f"{hit.copy}  {hit.text}", hit, hit.step) for hit in finder(text)]

        def go(reply: Reply) -> None:
            if reply.choice is None:
                raise Refusal(look.say("Nothing matches.", "Aucun résultat."))
            self.go_to(reply.choice.copy, reply.choice.step or None)

        finder = search(self.book)
        self.ask(
            Question(
                look.say("Search", "Chercher"), {"enter": Outcome(look.say("go", "y aller"), go)}, "", offered
            )
        )
