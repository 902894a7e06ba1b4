"""Drawing a problem's variants: round givens that meet its rules, and that differ from each other."""

import functools
import itertools
import math
import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from grader.authoring.findings import Case
from grader.authoring.likeness import Likeness, Profile, Profiler
from grader.authoring.remembering import RememberingValues
from grader.authoring.rules import Breach, Rules
from grader.common.errors import GraderError
from grader.common.language import Text
from grader.exam.paper import Exercise
from grader.exam.solved import Draw
from grader.exam.source import shown_path
from grader.exam.values import Values

MAX_VARIANTS = 1000
TRIES = 3000  # for one variant
NEIGHBOURS = 3  # the variants just before one, with which it shares as little as it can
_SAMPLES = 24  # drawn first, to see which values can differ
_FEW = 10  # variants: these get the longest search, as most exams have no more
_PATIENCE = 12  # tries for one of those, before it may share one more value with a neighbour
_REROLLS = 4


class _Dice:
    """Only `random()` is promised to give the same numbers in every version of Python."""

    def __init__(self, *seed: object) -> None:
        self._random = random.Random("/".join(map(str, seed)))

    def roll(self, sides: int) -> int:
        return min(int(self._random.random() * sides), sides - 1)


class _Variant(NamedTuple):
    draw: Draw
    values: Values
    profile: Profile
    profiler: Profiler


class _Source:
    """Random givens for one case, and a tally of the rules that turned them down."""

    def __init__(self, case: Case, first: Exercise, valued: Sequence[str]) -> None:
        self.case = case
        self.original = original = case.exercise
        self.rules = Rules(original)
        self.profiler = Profiler(self.rules, first, valued)
        self.spans = {name: v.span for name, v in original.variables.items() if v.span and not v.constant}
        # No draw is asked to do better than the original: its own faults are the audit's to report.
        self.passing = set(self.rules.mistakes(original.values))
        self.near = set(self.rules.mistakes(original.values, with_margin=True))
        self.unsteady = set(self.rules.steadiness(original.values))
        self.failures: Counter[Breach] = Counter()
        self.tries = 0

    def candidate(self, dice: _Dice, neighbours: Sequence[Draw] = ()) -> _Variant | None:
        draw = self._draw(dice, neighbours)
        values = RememberingValues(self.original.formulas, draw.givens, self.rules.memory)
        self.tries += 1
        if breaches := list(self.rules.regime(values)) or list(self._breaches(values)):
            self.failures.update(breaches)
            return None
        return _Variant(draw, values, self.profiler.profile(values), self.profiler)

    def is_steady(self, variant: _Variant) -> bool:
        breaches = [each for each in self.rules.steadiness(variant.values) if each not in self.unsteady]
        self.failures.update(breaches)
        return not breaches

    def _breaches(self, values: Values) -> Iterator[Breach]:
        yield from self.rules.answers(values)
        yield from self.rules.signs(values)
        yield from (each for each in self.rules.mistakes(values, with_margin=True) if each not in self.near)
        if self.near:
            yield from (each for each in self.rules.mistakes(values) if each in self.near - self.passing)

    def _draw(self, dice: _Dice, neighbours: Sequence[Draw]) -> Draw:
        def unlike_neighbours(sides: int, givens_of: Callable[[int], dict[str, float]]) -> int:
            for _ in range(_REROLLS):
                side = dice.roll(sides)
                if not any(givens_of(side).items() <= each.givens.items() for each in neighbours):
                    break
            return side

        givens = dict(self.original.givens)
        words: dict[str, Text] = {}
        for name, span in self.spans.items():
            at = functools.partial(self._given_at, name)
            givens |= at(unlike_neighbours(math.floor((span.high - span.low) / span.step) + 1, at))
        for name, rows in self.original.problem.tables.items():
            row = rows[unlike_neighbours(len(rows), [row.givens for row in rows].__getitem__)]
            givens |= row.givens
            words[name] = row.label
        return Draw(self.original.problem.case, givens, words)

    def _given_at(self, name: str, steps: int) -> dict[str, float]:
        span = self.spans[name]
        return {name: self.original.variables[name].to_si(float(span.low + steps * span.step))}

    def failure(self, cause: str, remedy: str, *, at_rule: bool) -> GraderError:
        problem, line = self.original.problem, self.case.line("", ("givens",))
        for breach, count in self.failures.most_common(1):
            if not at_rule and count < self.tries / 2:
                break  # it is not what holds the draws back
            cause += f" What fails most is {breach.rule}, in {count} of {self.tries} draws."
            line = self.case.line(breach.name, breach.where) if at_rule else line
        subject = f"{problem.id} (case {problem.case})" if problem.case else problem.id
        return GraderError(f"{subject} {cause}", remedy, file=shown_path(self.case.document.file), line=line)

    def impossible(self) -> GraderError:
        remedy = 'Move the ranges under "vary", or relax that rule.'
        return self.failure("has no givens that meet its rules.", remedy, at_rule=True)


def can_vary(cases: dict[str, Case]) -> bool:
    problem = cases[""].exercise.problem
    return len(cases) > 1 or bool(problem.tables) or any(each.span for each in problem.variables.values())


def draw_variants(cases: dict[str, Case], count: int, seed: int) -> list[Draw]:
    """Variants 0 to `count`, each with all its givens. A larger count only adds to the list."""
    first = cases[""].exercise
    original = Draw("", first.givens)
    if not can_vary(cases):
        return [original] * (count + 1)
    dice = _Dice(seed, first.problem.id)
    # A case may split a step's points in another way, so only what all cases mark is compared.
    valued = [n for n in first.steps if all(case.exercise.steps[n].value_points for case in cases.values())]
    base, *others = (_Source(case, first, valued) for case in cases.values())
    sources = [base, *(others.pop(dice.roll(len(others))) for _ in range(len(others)))]
    variants = [_Variant(original, first.values, base.profiler.profile(first.values), base.profiler)]
    samples = [profile for source in sources for profile in _samples(source, _SAMPLES // len(sources) + 1)]
    likeness = Likeness(
        [float(first.steps[name].value_points) for name in valued], [variants[0].profile, *samples]
    )
    if valued and not likeness.moving:
        remedy = 'Widen the ranges under "vary", or vary another given.'
        raise base.failure(
            "has no marked value that moves by more than its tolerance.", remedy, at_rule=False
        )
    for number in range(1, count + 1):
        variants.append(_next_variant(sources[number % len(sources)], dice, likeness, variants))
    return [variant.draw for variant in variants]


def _samples(source: _Source, count: int) -> list[Profile]:
    dice = _Dice("samples")
    candidates = filter(None, (source.candidate(dice) for _ in range(TRIES)))
    if samples := [each.profile for each in itertools.islice(candidates, count)]:
        return samples
    raise source.impossible()


def _next_variant(source: _Source, dice: _Dice, likeness: Likeness, earlier: list[_Variant]) -> _Variant:
    neighbours = earlier[-NEIGHBOURS:]
    sound = 0
    for attempt in range(TRIES):
        # Shunning the neighbours' givens must not hide the last few draws of a narrow range.
        shunned = [each.draw for each in neighbours] if attempt < TRIES // 10 else []
        if (variant := source.candidate(dice, shunned)) is None:
            continue
        # The longer the search, the more it may share with a neighbour.
        allowed, sound = sound // (_PATIENCE if len(earlier) <= _FEW else 1), sound + 1
        if (
            all(likeness.shared(variant.profile, each.profile) <= allowed for each in neighbours)
            and not any(likeness.too_alike(variant.profile, each.profile) for each in earlier)
            and all(len(_copyable(variant, each) & likeness.fresh_steps) <= allowed for each in neighbours)
            and source.is_steady(variant)
        ):
            return variant
    if not sound:
        raise source.impossible()
    cause = f"has room for only {len(earlier) - 1} variant(s) whose values differ enough."
    raise source.failure(cause, 'Widen the ranges under "vary", or vary more givens.', at_rule=False)


def _copyable(first: _Variant, second: _Variant) -> set[int]:
    return first.profiler.earned(first.values, second.values) | second.profiler.earned(
        second.values, first.values
    )
