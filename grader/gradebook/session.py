"""A marker at work on a gradebook: each thing that they can do, with undo and redo.

An action is saved when its method returns. It gives the events that it made, which may be none.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from msgspec.structs import replace

from grader.exam.solved import problem_of
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.marks import Marks
from grader.gradebook.records import Answer, Change, Event, Record, Stamp, changed, fact
from grader.marking.mark import is_blank
from grader.marking.model import Copy, Decision, Line, StepMark


class Session:
    def __init__(self, book: Gradebook) -> None:
        self.book = book
        self.marks = Marks(book)
        self._done: list[list[Event]] = []
        self._undone: list[list[Event]] = []
        self._rubric = book.exam.fingerprint  # the one that those actions were made under

    def start_copy(self, copy_id: str, variant: int = 0) -> list[Event]:
        if copy_id in self.book.records:
            return []
        return self.do([Change(copy_id, "copy", Copy(copy_id, variant=variant, on_paper=True))], "start")

    def remove_copy(self, copy_id: str) -> list[Event]:
        return self.do(_removal(self.book.records[copy_id]), "remove")

    def rename_copy(self, copy_id: str, new_id: str) -> list[Event]:
        if new_id in self.book.records:
            raise Conflict(f'there is already a copy "{new_id}".', "Choose another id.")
        record = self.book.records[copy_id]
        start = Change(new_id, "copy", replace(record.copy, id=new_id))
        work = (replace(change, copy=new_id) for change in _work_on(record))
        return self.do([*_removal(record), start, *work], "rename")

    def write_answer(self, copy_id: str, step: str, text: str) -> list[Event]:
        """A decision was about the earlier answer, so it goes with it."""
        record = self.book.records[copy_id]
        if text.strip() == record.copy.answers.get(step, "").strip() and step not in record.copy.doubts:
            return []
        return self.do(self._answering(record, step, _typed(record, step, text)), "answer")

    def try_answer(self, copy_id: str, step: str, text: str) -> StepMark:
        """The mark that `write_answer` would give. Nothing is saved."""
        record = self.book.records[copy_id]
        trial = changed(record, Change(copy_id, "answer", _typed(record, step, text), step), Stamp("", ""))
        return self.marks.trial((trial or record).copy, step)

    def attach_line(self, copy_id: str, step: str, line: Line) -> list[Event]:
        record = self.book.records[copy_id]
        text = f"{record.copy.answers.get(step, '')}\n{line.text}".strip()
        answer = Answer(text, (*record.copy.origins.get(step, ()), line))
        return self.do([*self._answering(record, step, answer), _without_line(record, line)], "attach")

    def dismiss_line(self, copy_id: str, line: Line) -> list[Event]:
        return self.do([_without_line(self.book.records[copy_id], line)], "dismiss")

    def decide(self, decisions: Iterable[tuple[str, str, Decision | None]]) -> list[Event]:
        """Each is a copy id, a step id and its decision; None gives the step back to the machine."""
        changes = []
        for copy_id, step, decision in decisions:
            changes.append(Change(copy_id, "decision", decision, step))
            changes.extend(_seen(self.book.records[copy_id], step))
        return self.do(changes, "decide")

    def look_again(self, copy_ids: Sequence[str], step: str) -> list[Event]:
        """The marker has seen the step as it stands, and leaves its mark."""
        return self.do(
            [change for each in copy_ids for change in _seen(self.book.records[each], step)], "flag"
        )

    def comment(self, copy_ids: Sequence[str], step: str, text: str) -> list[Event]:
        return self.do([Change(each, "comment", text.strip() or None, step) for each in copy_ids], "comment")

    def toggle_flag(self, copy_ids: Sequence[str], step: str) -> list[Event]:
        flagged = any(step in self.book.records[each].flags for each in copy_ids)
        return self.do(
            [Change(each, "flag", None if flagged else "marker", step) for each in copy_ids], "flag"
        )

    def earlier_comments(self, step: str) -> list[str]:
        """Those made on this step first, then the commonest."""
        uses = Counter(pair for record in self.book.records.values() for pair in record.comments.items())
        ranked = sorted(uses, key=lambda pair: (pair[0] != step, -uses[pair]))
        return list(dict.fromkeys(text for _, text in ranked))

    def open_steps(self, copy_id: str, problem: str) -> list[str]:
        """The steps of a problem that have neither an answer nor a mark yet."""
        copy = self.book.records[copy_id].copy
        return [
            step
            for step, mark in self.marks[copy_id].steps.items()
            if problem_of(step) == problem and mark.pending and is_blank(copy.answers.get(step, ""))
        ]

    def do(self, changes: Sequence[Change], action: str) -> list[Event]:
        events = self._apply(changes, action) if changes else []
        if events:
            self._done.append(events)
            self._undone.clear()
        return events

    def undo(self) -> list[Event]:
        return self._revert(self._done, self._undone, "undo")

    def redo(self) -> list[Event]:
        return self._revert(self._undone, self._done, "redo")

    def refresh(self) -> bool:
        """Take in what other processes saved, and say whether there was any."""
        exam = self.book.exam
        news = self.book.refresh()
        for copy_id in news:
            if copy_id in self.marks:
                self.marks.update(copy_id)
        return bool(news) or exam is not self.book.exam

    def _revert(
        self, source: list[list[Event]], target: list[list[Event]], action: Literal["undo", "redo"]
    ) -> list[Event]:
        self._follow_rubric()
        if not source:
            return []
        latest = {(event.copy, event.kind, event.step): event.after for event in source[-1]}
        for (copy_id, kind, step), value in latest.items():
            record = self.book.records.get(copy_id)
            arrived = kind == "copy" and value and record and any(
                (copy_id, change.kind, change.step) not in latest for change in _work_on(record)
            )  # fmt: skip
            if arrived or fact(record, kind, step) != value:
                source.pop()
                raise Conflict(f"{copy_id} was changed in another window since.", "It was left as it is.")
        events = self._apply([Change(e.copy, e.kind, e.before, e.step) for e in reversed(source[-1])], action)
        source.pop()
        target.append(events)
        return events

    def _apply(self, changes: Iterable[Change], action: str) -> list[Event]:
        self._follow_rubric()
        events = self.book.apply(changes, action)
        for copy_id in dict.fromkeys(event.copy for event in events):
            self.marks.update(copy_id)
        return events

    def _follow_rubric(self) -> None:
        """Undoing across a change of rubric would bring back decisions that nothing had flagged."""
        if self._rubric != self.book.exam.fingerprint:
            self._rubric = self.book.exam.fingerprint
            self._done.clear()
            self._undone.clear()

    def _answering(self, record: Record, step: str, answer: Answer | None) -> list[Change]:
        copy_id = record.copy.id
        return [
            Change(copy_id, "answer", answer, step),
            Change(copy_id, "decision", None, step),
            *_seen(record, step),
        ]


def _typed(record: Record, step: str, text: str) -> Answer | None:
    return Answer(text.strip(), record.copy.origins.get(step, ())) if text.strip() else None


def _seen(record: Record, step: str) -> Iterator[Change]:
    """The machine's flags ask for a second look, which the step has now had. A marker's own flag stays."""
    if record.flags.get(step, "marker") != "marker":
        yield Change(record.copy.id, "flag", None, step)


def _without_line(record: Record, line: Line) -> Change:
    return Change(record.copy.id, "loose", tuple(each for each in record.copy.loose if each != line))


def _work_on(record: Record) -> list[Change]:
    copy_id = record.copy.id
    return [
        *(Change(copy_id, "decision", value, step) for step, value in record.decisions.items()),
        *(Change(copy_id, "comment", value, step) for step, value in record.comments.items()),
        *(Change(copy_id, "flag", value, step) for step, value in record.flags.items()),
    ]


def _removal(record: Record) -> list[Change]:
    """Fact by fact, so that the history keeps each one and undo brings it back."""
    return [
        *(replace(change, value=None) for change in _work_on(record)),
        Change(record.copy.id, "copy", None),
    ]
