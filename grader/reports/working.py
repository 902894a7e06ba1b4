"""Where each unmarked quantity and each block of physics belongs: at the first step that needs it."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from grader.exam.paper import PLACEHOLDER, Exercise
from grader.exam.solved import Derivation, Step
from grader.exam.values import ancestors
from grader.notation.tree import Symbol, names_in, sides_of
from grader.reports.calculations import is_readable

# A block of physics, or the name of a quantity to work out.
Item: TypeAlias = Derivation | str


def order_of_working(exercise: Exercise) -> dict[str, list[Item]]:
    """By step. A quantity step is in its own list, after what it needs."""
    order = _Order(exercise)
    working = {step.name: list(order.of_step(step)) for step in exercise.problem.steps}
    last = exercise.problem.steps[-1].name
    for derivation in exercise.problem.derivations:
        working[last] += order.needed(derivation.find)
    return working


class _Order:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.derived = {
            name: each for each in exercise.problem.derivations for name in (*each.find, *each.constants)
        }
        self.shown: set[str] = set()
        self.derivations_shown: list[Derivation] = []
        self.ahead = set(exercise.steps)

    def of_step(self, step: Step) -> Iterator[Item]:
        trees = sides_of(forms[0] for forms in step.equations)
        trees += sides_of(relation for option in step.options for relation in option.when)
        trees += [Symbol(name) for name in (*step.order, step.general) if name]
        if plot := step.plot:
            trees += [curve.formula for curve in plot.curves]
            # The solver has put the functions' formulas into the curves.
            functions = self.exercise.problem.functions
            along = [name for name in functions if plot.variable in functions[name] and name in self.derived]
            trees += [Symbol(name) for name in along if self.is_ready(name)]
        trees += [step.origin] if step.origin else []
        if step.kind == "equation":
            # Its unknowns are solved for afterwards.
            used = {name: ancestors(self.exercise.formulas, Symbol(name)) for name in names_in(*trees)}
            yield from self.needed(name for name in used if not used[name] & self.derived.keys())
        elif step.kind == "quantity":
            if isinstance(step.origin, Symbol) and not step.using:
                self.shown.add(step.origin.name)  # the step's own line gives that function
            yield from self.needed({step.name, *names_in(*trees), *self.inputs(step.name)})
            yield step.name
        self.ahead.discard(step.name)
        if step.kind != "equation":
            yield from self.needed(names_in(*trees))
            yield from self.needed(PLACEHOLDER.findall(step.model.en + step.model.fr))

    def inputs(self, name: str) -> set[str]:
        readable = name in self.exercise.formulas and is_readable(self.exercise, name)
        return names_in(self.exercise.formulas[name]) if readable else set()

    def needed(self, names: Iterable[str]) -> Iterator[Item]:
        wanted = set(names)
        for name in (name for name in self.exercise.formulas if name in wanted):
            if derivation := self.derived.get(name):
                yield from self.physics(derivation)
            elif name not in self.shown and name not in self.exercise.steps and self.is_ready(name):
                self.shown.add(name)
                yield from self.needed(self.inputs(name))
                yield name

    def is_ready(self, name: str) -> bool:
        return not ancestors(self.exercise.formulas, Symbol(name)) & self.ahead

    def physics(self, derivation: Derivation) -> Iterator[Item]:
        if derivation in self.derivations_shown:
            return
        self.derivations_shown.append(derivation)
        used = names_in(*sides_of((*derivation.equations, *derivation.conditions)))
        yield from self.needed(used.union(*map(self.inputs, derivation.find)))
        yield derivation
