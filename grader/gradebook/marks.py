"""The marks of a gradebook's copies, each computed when first asked for and kept until its copy changes."""

from msgspec.structs import replace

from grader.exam.paper import Exam, Exercise
from grader.gradebook.book import Gradebook
from grader.gradebook.records import Answer, Record, answer_of
from grader.marking.mark import mark_copy, mark_exercise
from grader.marking.model import Copy, CopyMark, Decision, StepMark


class Marks:
    def __init__(self, book: Gradebook) -> None:
        self.book = book
        self.finished: set[str] = set()  # of the copies marked so far, those with nothing pending
        self._exam: Exam = book.exam
        self._known: dict[str, tuple[Record, CopyMark]] = {}

    def __getitem__(self, copy_id: str) -> CopyMark:
        if self._exam is not self.book.exam:
            self._exam, self._known, self.finished = self.book.exam, {}, set()
        record = self.book.records[copy_id]
        known = self._known.get(copy_id)
        # Records are replaced, never changed, so a mark cannot outlive the facts that it came from.
        if known is None or known[0] is not record:
            kept = self._unchanged_problems(record, *known) if known else None
            mark = mark_copy(self._exam, record.copy, record.decisions, kept=kept)
            known = self._known[copy_id] = record, mark
            (self.finished.discard if known[1].pending else self.finished.add)(copy_id)
        return known[1]

    def _unchanged_problems(self, now: Record, was: Record, mark: CopyMark) -> dict[str, dict[str, StepMark]]:
        """Their step marks. A key changes one problem, and marking them all again was most of its time."""
        if (
            replace(was.copy, answers=now.copy.answers, origins=now.copy.origins, doubts=now.copy.doubts)
            != now.copy
        ):
            return {}
        return {
            name: {step.id: mark.steps[step.id] for step in exercise.problem.steps}
            for name, exercise in self._exam.paper(now.copy.variant).exercises.items()
            if all(_facts(was, step.id) == _facts(now, step.id) for step in exercise.problem.steps)
        }

    def __len__(self) -> int:
        """How many copies have been marked so far."""
        return len(self._known) if self._exam is self.book.exam else 0

    def __contains__(self, copy_id: str) -> bool:
        return self._exam is self.book.exam and copy_id in self._known

    def update(self, copy_id: str) -> None:
        """Keep `finished` true after a copy was changed, added or removed."""
        if copy_id in self.book.records:
            self[copy_id]
        else:
            self._known.pop(copy_id, None)
            self.finished.discard(copy_id)

    def exercise(self, copy_id: str, step_id: str) -> Exercise:
        return self.book.exam.paper(self.book.records[copy_id].copy.variant).exercise_of(step_id)

    def machine(self, copy_id: str, step_id: str) -> StepMark:
        """What the step would get without a marker's decision on it."""
        record = self.book.records[copy_id]
        if step_id not in record.decisions:
            return self[copy_id].steps[step_id]
        return self.trial(record.copy, step_id)

    def trial(self, copy: Copy, step_id: str) -> StepMark:
        """The machine's mark for one step of a copy as it might become."""
        held = self.book.decisions(copy.id)
        others: dict[str, Decision] = {step: each for step, each in held.items() if step != step_id}
        return mark_exercise(self.exercise(copy.id, step_id), copy, others)[step_id]


def _facts(record: Record, step_id: str) -> tuple[Answer | None, Decision | None]:
    return answer_of(record.copy, step_id), record.decisions.get(step_id)
