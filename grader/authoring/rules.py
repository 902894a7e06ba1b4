"""What any set of givens must meet. The audit reports a breach, and variants are drawn around them."""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from grader.authoring.bands import band_of, overlap, passes
from grader.authoring.remembering import Memory, RememberingValues
from grader.exam.paper import Exercise
from grader.exam.sampling import satisfied
from grader.exam.solved import Step
from grader.exam.values import Values
from grader.marking.choices import right_options
from grader.marking.guide import guides_of
from grader.notation.tree import Node, Symbol, sides_of

_NUDGE = 1e-10  # relative, on the givens
_STEADY = 1e-4  # relative, on a result


class Breach(NamedTuple):
    code: str
    name: str  # of a step; empty for the problem
    where: tuple[str | int, ...]
    rule: str  # what should be true, such as: the condition "Re < 5e5"
    about: tuple[Node, ...] = ()  # the quantities whose values explain it


class Rules:
    def __init__(self, original: Exercise) -> None:
        self.original = original
        self.problem = original.problem
        self.memory = Memory()
        guides = guides_of(original)
        self.valued = [step for step in self.problem.steps if step.value_points]
        self.targets = {step.name: guides[step.name].target for step in self.valued}

    def regime(self, values: Values) -> Iterator[Breach]:
        for index, condition in enumerate(self.problem.conditions):
            if not satisfied(condition.relations, values):
                meaning = f" ({condition.say.say('en')})" if condition.say else ""
                sides = tuple(sides_of(condition.relations))
                rule = f'the condition "{condition.text}"{meaning}'
                yield Breach("condition", "", ("conditions", index), rule, sides)

    def answers(self, values: Values) -> Iterator[Breach]:
        """Each step has one answer that a student can reach."""
        for step in self.problem.steps:
            name, itself = step.name, (Symbol(step.name),)
            value = values.known(name) if step.value_points or step.plausible else None
            if step.value_points and value is None:
                yield Breach("no-value", name, (), f"the rule that {name} has a value")
            if step.plausible and value is not None and not step.plausible[0] <= value <= step.plausible[1]:
                yield Breach("implausible", name, ("plausible",), f"the plausible range of {name}", itself)
            if step.options and not right_options(step, values):
                yield Breach("no-choice", name, ("choice",), f"the rule that {name} has a right option")
            if step.order and self._is_tied(step, values):
                rule = f"the rule that {name} ranks values that can be told apart"
                yield Breach("tie", name, ("order",), rule, tuple(map(Symbol, step.order)))

    def _is_tied(self, step: Step, values: Values) -> bool:
        for pair in itertools.combinations(step.order, 2):
            first, second = map(values.known, pair)
            if first is None or second is None or math.isclose(first, second):
                return True
            if any(passes(first, second, self.targets[name]) for name in pair if name in self.targets):
                return True
        return False

    def steadiness(self, values: Values) -> Iterator[Breach]:
        """Rounding errors can turn 0/0, or a difference of equals, into a number that looks fine."""
        givens = enumerate(self.problem.givens, 1)
        fixed = {name: values[name] * (1 + _NUDGE * math.sqrt(index)) for index, name in givens}
        nudged = RememberingValues(values.formulas, fixed, self.memory)
        for step in self.valued:
            value, moved = values.known(step.name), nudged.known(step.name)
            if value and moved is not None and not math.isclose(value, moved, rel_tol=_STEADY):
                rule = f"the rule that {step.name} is more than a rounding error, as in 0/0 or 0.3 − 3 × 0.1"
                yield Breach("unsteady", step.name, ("formula",), rule, (Symbol(step.name),))
                return  # the later steps only inherit it
        yield from self._profiles(values, nudged)

    def _profiles(self, values: Values, nudged: Values) -> Iterator[Breach]:
        """A solution for two different rates is 0/0 where they are equal, and no marked value shows it."""
        for step in self.problem.steps:
            curves = [curve.formula for curve in step.plot.curves] if step.plot else []
            for tree in curves + [Symbol(step.name)] * (step.kind == "quantity" and not step.value_points):
                if not any(self._is_steady(tree, step, point, values, nudged) for point in self._places):
                    rule = (
                        f"the rule that the formula or curve of {step.name} has a value (if it is 0/0, "
                        'define one of the equal quantities from the other; or give its variable a "typical")'
                    )
                    yield Breach("no-value", step.name, (), rule)
                    return

    @cached_property
    def _places(self) -> list[dict[str, float]]:
        """Values for the variables, and for whatever else has none."""
        free = self.problem.variables.keys() - self.original.formulas.keys() - self.original.givens.keys()
        return [{name: point[name] for name in free} for point in self.original.points]

    def _is_steady(self, tree: Node, step: Step, place: dict[str, float], *draws: Values) -> bool:
        results = []
        for draw in draws:
            fixed = place | {name: draw[name] for name in self.problem.givens}
            if (plot := step.plot) and None not in (ends := (draw.of(plot.low), draw.of(plot.high))):
                fixed[plot.variable] = 0.6 * (ends[0] or 0) + 0.4 * (ends[1] or 0)
            results.append(RememberingValues(draw.formulas, fixed, self.memory).of(tree))
        value, moved = results
        return value is not None and moved is not None and math.isclose(value, moved, rel_tol=_STEADY)

    def mistakes(self, values: Values, *, with_margin: bool = False) -> Iterator[Breach]:
        """Those that earn the value points; with a margin, those that come within a tolerance of it."""
        for step in self.valued:
            target = self.targets[step.name]
            for index, mistake in enumerate(step.mistakes):
                if mistake.formula is None or (wrong := values.of(mistake.formula)) is None:
                    continue
                rights = [values.known(step.name), *map(values.of, step.accepted)]
                if any(
                    overlap(band_of(wrong, target), band_of(right, target))
                    if with_margin
                    else passes(wrong, right, target)
                    for right in rights
                    if right is not None
                ):
                    rule = f'the rule that "{mistake.say.say("en")}" gives a wrong {step.name}'
                    yield Breach("mistake-passes", step.name, ("mistakes", index), rule, (Symbol(step.name),))

    def signs(self, values: Values) -> Iterator[Breach]:
        """A negative area or flow is seldom meant. A plausible range says when one is."""
        for step in self.valued:
            original, value = self.original.values[step.name], values.known(step.name)
            if original and value is not None and not step.plausible and value / original <= 0:
                yield Breach("sign", step.name, (), f"the rule that {step.name} keeps its sign")
