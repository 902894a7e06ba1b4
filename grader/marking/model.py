"""What marking takes and what it gives."""

from fractions import Fraction
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.language import Language
from grader.marking.reasons import Reason

Verdict: TypeAlias = Literal["correct", "carried", "partial", "wrong", "blank", "review"]
# Why a file's reader cannot vouch for an answer. Each sends the step to review.
Doubt: TypeAlias = Literal["date-cell", "error-cell", "conflict", "uncertain-step"]


class Line(Struct, frozen=True):
    """A line of free-form working."""

    number: int
    text: str
    problem: str | None = None  # None when no heading says which


class Copy(Struct, frozen=True, omit_defaults=True):
    """One student's answers, as written, by full step id."""

    id: str
    answers: dict[str, str] = {}
    variant: int = 0
    name: str = ""
    source: str = ""  # the file, and the row where there is one
    scan: str = ""
    on_paper: bool = False  # a step with no answer is then not marked yet, rather than blank
    origins: dict[str, tuple[Line, ...]] = {}  # the lines that each answer came from
    loose: tuple[Line, ...] = ()  # lines that fit no step; they keep their problem's blank steps pending
    doubts: dict[str, Doubt] = {}


class Decision(Struct, frozen=True, omit_defaults=True):
    """A marker's word on one step. It always wins over the machine's."""

    points: Fraction
    blank: bool = False
    ticks: tuple[int, ...] = ()  # the criteria met, by index


class StepMark(Struct, frozen=True):
    points: Fraction  # settled
    pending: Fraction  # still open; more than zero exactly when the verdict is "review"
    max: Fraction
    verdict: Verdict
    reasons: tuple[Reason, ...]  # never empty; the first is the one that decided
    suggested: Fraction | None = None  # for prose, until a person confirms
    carried_from: tuple[str, ...] = ()  # full step ids
    expected: float | None = None  # in SI, from the student's own numbers, where they change the result
    decided: bool = False  # by a marker

    @property
    def reason(self) -> str:
        return self.reasons[0].code

    def message(self, language: Language = "en") -> str:
        return " ".join([reason.say(language) for reason in self.reasons])


class CopyMark(Struct, frozen=True):
    id: str
    variant: int
    total: Fraction  # settled points, rounded as the rubric says once nothing is pending
    pending: Fraction
    max: Fraction
    steps: dict[str, StepMark]  # every step, in the paper's order
    name: str = ""
    notes: tuple[Reason, ...] = ()  # about the whole copy, such as a variant that fits better
