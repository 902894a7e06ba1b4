"""The student's own results so far, from which a later step is recomputed."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.exam.values import Values
from grader.marking.parts import Part
from grader.marking.reasons import Reason, because
from grader.notation.tree import Node, Relation, names_in


class Trail:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.written: dict[str, float] = {}  # every value, right ones too, as rounded on the copy
        self.slips: dict[str, float] = {}  # the values where an error starts
        self.formulas: dict[str, Node] = {}  # the wrong formulas
        self.profiles: dict[Node, tuple[str, Node]] = {}  # T or dT/dr: the step that got it wrong, and how
        self.equations: dict[str, list[Relation]] = {}  # of steps that have wrong ones; none if unreadable
        # What a slip may also be carried as: its digits as thousands, its formula in °C, its side-work.
        self.aside: list[tuple[str, dict[str, float]]] = []
        self.blame: dict[str, tuple[str, ...]] = {}  # for a value that is off, the slips that it comes from
        self.implausible: dict[str, tuple[str, ...]] = {}  # likewise, the impossible values
        self.unknown: set[str] = set()  # answered, but with what value nobody can tell
        self.blank: set[str] = set()
        self.strayed: set[str] = set()  # the choices where the student may have taken a wrong option

    def copy(self) -> "Trail":
        twin = Trail(self.exercise)
        vars(twin).update({name: held.copy() for name, held in vars(self).items() if name != "exercise"})
        return twin

    def become(self, other: "Trail") -> None:
        vars(self).update(vars(other))

    def record_slip(self, name: str, value: float) -> None:
        self.written[name] = self.slips[name] = value
        self.blame[name] = (name,)
        self.weigh(name, value)

    def allow_slip(self, name: str, value: float) -> None:
        """A wrong value that the answer gives if it is read another way."""
        if name not in self.written:
            self.record_slip(name, value)
        elif value != self.written[name]:
            self.aside.append((name, {name: value}))

    def weigh(self, name: str, value: float) -> None:
        plausible = self.exercise.steps[name].plausible
        if plausible and not plausible[0] <= value <= plausible[1]:
            self.implausible.setdefault(name, (name,))

    def readings(self) -> list[Values]:
        """A student goes on from the figures as written, or from the unrounded ones in the calculator."""
        formulas, stated = self.exercise.carrying_formulas, self.exercise.stated_values
        kinds = [self.written, self.slips] if self.slips and self.slips != self.written else [self.written]
        return [Values(formulas, stated | own) for own in kinds]

    def reading_aside(self, aside: dict[str, float]) -> Values:
        formulas = self.exercise.carrying_formulas
        given = {n: value for n, value in self.exercise.stated_values.items() if n not in formulas}
        return Values(formulas, given | self.written | aside)

    def formulas_among(self, steps: frozenset[str]) -> dict[str, Node]:
        return {name: formula for name, formula in self.formulas.items() if name in steps}

    def sources(self, trees: Iterable[Node]) -> list[str]:
        """The answered steps that the trees rest on, looking through blank ones."""
        reached = self.reached(trees)
        return [n for n in self.exercise.steps if n in reached and (n in self.written or n in self.unknown)]

    def reached(self, trees: Iterable[Node]) -> set[str]:
        """Every name on the way to those steps."""
        formulas = self.exercise.carrying_formulas
        reached: set[str] = set()
        waiting = names_in(*trees)
        while waiting:
            reached.add(name := waiting.pop())
            if name in formulas and name not in self.written and name not in self.unknown:
                waiting |= names_in(formulas[name]) - reached
        return reached

    def doubt_about(self, trees: Iterable[Node]) -> Reason | None:
        """A result cannot be called wrong while a value that it may follow from is unknown."""
        unknown = [name for name in self.sources(trees) if name in self.unknown] if self.unknown else []
        return because("carried.unknown", steps=self.exercise.named_in_both(unknown)) if unknown else None

    def carried(self, step: Step, worth: Fraction, sources: list[str]) -> Part:
        """The credit for what follows from those steps, which the trail then holds against later ones."""
        slips = traced(sources, self.blame)
        if slips:
            self.blame[step.name] = slips
        if impossible := traced(sources, self.implausible):
            self.implausible[step.name] = impossible
            reason = because("value.implausible", steps=self.exercise.named_in_both(impossible))
            return Part(pending=worth, reason=reason, carried_from=impossible)
        # Going on from a rounded figure is no error, so it costs nothing.
        return carried_part(
            self.exercise, worth, step.policy.carried_credit if slips else 1, slips or sources
        )


def carried_part(exercise: Exercise, worth: Fraction, share: Fraction | int, origins: Sequence[str]) -> Part:
    reason = because("carried" if share == 1 else "carried.reduced", steps=exercise.named_in_both(origins))
    return Part(worth * share, reason=reason, carried_from=tuple(origins))


def traced(names: Iterable[str], origins: dict[str, tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(origin for name in names for origin in origins.get(name, ())))
