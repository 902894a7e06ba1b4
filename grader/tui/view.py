"""One step of one copy, with all that is needed to draw it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.common.language import Language
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.gradebook.marks import Marks
from grader.gradebook.records import Record
from grader.marking.model import Decision, Line, StepMark
from grader.marking.prose import criteria_met
from grader.tui.look import COMMENTED, DECIDED, FLAGGED, SIGNS, UNMARKED, Look, one_line


@dataclass(frozen=True)
class StepView:
    record: Record
    exercise: Exercise
    step: Step
    mark: StepMark
    answer: str

    @classmethod
    def of(cls, marks: Marks, copy_id: str, step_id: str) -> "StepView":
        record, exercise = marks.book.records[copy_id], marks.exercise(copy_id, step_id)
        step = exercise.steps[step_id.rpartition(".")[2]]
        return cls(
            record, exercise, step, marks[copy_id].steps[step_id], record.copy.answers.get(step_id, "")
        )

    @property
    def decision(self) -> Decision | None:
        return self.record.decisions.get(self.step.id)

    @property
    def unmarked(self) -> bool:
        """Still on the paper: nothing typed, and nothing decided."""
        return self.record.copy.on_paper and bool(self.mark.pending) and not self.answer

    @property
    def loose(self) -> Sequence[Line]:
        return [line for line in self.record.copy.loose if line.problem in (None, self.exercise.problem.id)]

    @property
    def suggestion(self) -> Decision | None:
        """For prose that nobody has marked yet."""
        if self.mark.suggested is None or not self.mark.pending:
            return None
        return Decision(self.mark.suggested, ticks=_found(self.exercise, self.step.name, self.answer))

    @property
    def ticks(self) -> tuple[int, ...]:
        """The marker's, or else those that are suggested."""
        shown = self.suggestion or self.decision
        return shown.ticks if shown else ()

    @property
    def notes(self) -> str:
        """A sign for each thing that a marker left here."""
        held = (self.record.decisions.keys(), self.record.flags.keys(), self.record.comments.keys())
        signs = (DECIDED, FLAGGED, COMMENTED)
        return "".join(sign for sign, facts in zip(signs, held, strict=True) if self.step.id in facts)

    def label(self, look: Look) -> str:
        return label_of(self.exercise, self.step.name, look.language)

    def title(self, look: Look) -> str:
        return one_line(f"{self.label(look)} · {self.exercise.fill(self.step.ask, look.language)}")

    def sign(self, look: Look) -> tuple[str, str]:
        """With its colour."""
        if self.unmarked:
            return UNMARKED, look.colours.faint
        return SIGNS[self.mark.verdict], look.colour_of(self.mark.verdict)

    def verdict(self, look: Look) -> str:
        if self.unmarked:
            return f"{UNMARKED} {look.say('to mark', 'à noter')}"
        return look.verdict(self.mark.verdict)

    def summary(self, look: Look) -> str:
        points = "" if self.mark.pending else look.out_of(self.mark.points, self.mark.max)
        return f"{self.label(look)}  {self.verdict(look)}  {points}"

    def points(self, look: Look) -> str:
        """Nine cells or so, lined up on the stroke."""
        got = self.sign(look)[0] if self.mark.pending else look.points(self.mark.points)
        return f"{got:>4}/{look.points(self.mark.max):<4}"

    def own_value(self, look: Look) -> str:
        """What the student's own earlier numbers give, where they change the result."""
        if self.mark.expected is None or self.step.name not in self.exercise.variables:
            return ""
        own = self.exercise.show_value(self.step.name, look.language, self.mark.expected)
        return own if own != self.exercise.show_value(self.step.name, look.language) else ""

    def short_answer(self, width: int) -> str:
        """For a list. A chain that is too long loses its first members, and keeps its result."""
        text = one_line(self.answer[:1000])
        members = [member.strip() for member in text.split("=")]
        if self.step.kind != "quantity" or len(members) == 1 or ";" in text:
            return text
        name, exercise = self.step.name, self.exercise
        if members[0] in (name, label_of(exercise, name, "en"), label_of(exercise, name, "fr")):
            del members[0]
        cut = (" = ".join(["…"] * bool(start) + members[start:]) for start in range(len(members)))
        return next((each for each in cut if len(each) <= width), members[-1])


@lru_cache(maxsize=64)
def _found(exercise: Exercise, name: str, answer: str) -> tuple[int, ...]:
    step = exercise.steps[name]
    met = criteria_met(step, answer)
    return tuple(index for index, criterion in enumerate(step.criteria) if criterion in met)


def label_of(exercise: Exercise, name: str, language: Language) -> str:
    return exercise.labels_in(language).get(name, name)


def variant_name(variant: int, look: Look) -> str:
    return f"{look.say('variant', 'variante')} {variant}"
