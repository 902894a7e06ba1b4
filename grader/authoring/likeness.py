"""How much of one variant a student could earn with another's numbers."""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader.authoring.bands import Band, band_of, overlap
from grader.authoring.rules import Rules
from grader.exam.paper import Exercise
from grader.exam.values import Values, ancestors
from grader.notation.tree import Symbol

# Two variants differ in at least these shares of the points that can differ at all.
VALUE_SHARE = 0.4
FRESH_SHARE = 0.5
_OFTEN = 0.25  # a value "can differ" when it does in this share of random pairs of variants


class Profile(NamedTuple):
    """A variant's marked values, in the order of the steps."""

    values: tuple[Band, ...]
    # An error costs once, so a step that only follows from earlier ones stops no copying. A step's fresh
    # value is what this variant's givens make of variant 0's earlier results.
    fresh: tuple[Band, ...]


class Profiler:
    """For one case of a problem."""

    def __init__(self, rules: Rules, first: Exercise, steps: Iterable[str]) -> None:
        self.targets = {name: rules.targets[name] for name in steps}
        self.formulas = formulas = rules.original.carrying_formulas
        self.held = {name: first.value(name) or rules.original.values[name] for name in self.targets}
        self.following = {n for n, tree in formulas.items() if ancestors(formulas, tree) & self.held.keys()}
        inputs = ancestors(formulas, *map(Symbol, self.following & self.held.keys()))
        self.inputs = inputs - self.following - self.held.keys()

    def profile(self, values: Values) -> Profile:
        point = self._going_on_from(self.held, values)
        bands, fresh = [], []
        for name, target in self.targets.items():
            bands.append(band_of(values[name], target))
            own = point.of(self.formulas[name]) if name in self.following else None
            fresh.append(bands[-1] if own is None else band_of(own, target))
        return Profile(tuple(bands), tuple(fresh))

    def earned(self, values: Values, other: Values) -> set[int]:
        """The steps where the other variant's value is right here, or follows from its earlier ones."""
        copied = {name: other[name] for name in self.targets}
        point = self._going_on_from(copied, values)
        earned = set()
        for step, (name, target) in enumerate(self.targets.items()):
            rights = values[name], point.of(self.formulas[name]) if name in self.following else None
            band = band_of(copied[name], target)
            if any(right is not None and overlap(band, band_of(right, target)) for right in rights):
                earned.add(step)
        return earned

    def _going_on_from(self, results: dict[str, float], values: Values) -> Values:
        known = {name: value for name in self.inputs if (value := values.known(name)) is not None}
        return Values(self.formulas, known | results)


class Likeness:
    def __init__(self, points: Sequence[float], samples: Sequence[Profile]) -> None:
        """`points` are each step's value points, and `samples` show which values can differ."""
        pairs = list(itertools.combinations(samples, 2))

        def often(step: int, *, fresh: bool) -> bool:
            apart = sum(
                not overlap(a.values[step], b.values[step])
                and not (fresh and overlap(a.fresh[step], b.fresh[step]))
                for a, b in pairs
            )
            return apart > _OFTEN * len(pairs)

        self.moving = [
            (step, worth, worth if often(step, fresh=True) else 0.0)
            for step, worth in enumerate(points)
            if often(step, fresh=False)
        ]
        self.fresh_steps = {step for step, _, fresh in self.moving if fresh}
        self.values_needed = VALUE_SHARE * sum(worth for _, worth, _ in self.moving)
        self.fresh_needed = FRESH_SHARE * sum(fresh for _, _, fresh in self.moving)

    def too_alike(self, first: Profile, second: Profile) -> bool:
        values, fresh = self.values_needed, self.fresh_needed
        for step, worth, fresh_worth in self.moving:
            if not overlap(first.values[step], second.values[step]):
                values -= worth
                if fresh_worth and not overlap(first.fresh[step], second.fresh[step]):
                    fresh -= fresh_worth
                if values <= 0 and fresh <= 0:
                    return False
        return bool(self.moving)

    def shared(self, first: Profile, second: Profile) -> int:
        """How many values could differ and do not."""
        return sum(overlap(first.values[step], second.values[step]) for step, _, _ in self.moving)
