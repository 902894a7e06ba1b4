"""The claims of one problem, what is known of each, and the steps that they have been given to."""

from collections.abc import Callable

from msgspec.structs import replace

from grader.copies.working.claims import Claim
from grader.copies.working.evidence import (
    Fit,
    constants_named,
    formula_fit,
    is_lone,
    known_values,
    measured,
    value_fit,
)
from grader.copies.working.labels import is_own_name, is_stem, shares_root
from grader.copies.working.words import step_words
from grader.exam.paper import Exercise
from grader.exam.solved import Variable
from grader.judge.dimensions import same_dimension
from grader.marking.guide import guides_of
from grader.notation.reading import DIMENSIONLESS, Unit
from grader.notation.tree import Node, Symbol, names_in, substitute

_MOST_TRIES = 6  # at one step, past which later steps are not recomputed from each


def narrowed(names: list[str], *tests: Callable[[str], object]) -> list[str]:
    """Each test in turn keeps the names that pass it, unless none does."""
    for test in tests:
        names = [name for name in names if test(name)] or names
    return names


class Tally:
    def __init__(self, exercise: Exercise, claims: list[Claim]) -> None:
        self.exercise = exercise
        self.claims = claims
        self.guides = {n: guide for n, guide in guides_of(exercise).items() if guide.step.kind == "quantity"}
        self.attached: dict[str, list[Claim]] = {name: [] for name in self.guides}
        self.guessed: set[str] = set()
        self.suspects: list[tuple[str, Claim]] = []  # they matter only if the step gets nothing better
        self.loose: list[Claim] = []
        self.written: dict[str, float] = {}
        self.meanings: dict[str, Node] = {}  # of the student's own symbols, so far
        self.meanings_at: dict[Claim, dict[str, Node]] = {}
        self.used = {name for claim in claims for each in claim.formulas for name in names_in(*each.formulas)}
        self._fits: dict[tuple[Claim, str], Fit] = {}
        self._values: dict[tuple[Claim, str], Fit | None] = {}
        self.known = {
            claim: known_values(exercise, claim.quantity) if claim.quantity else [] for claim in claims
        }
        self.reserved = {  # the steps that a result names beyond doubt
            claim.label.steps[0]
            for claim in claims
            if claim.label
            and claim.quantity
            and claim.label.steps
            and not self.siblings(claim, is_stem)
            and (not self.stated(claim) or is_own_name(exercise, claim.label, claim.label.steps[0]))
        }

    def meanings_of(self, claim: Claim) -> dict[str, Node]:
        """A name of the exam's changes meaning only from where the student reuses it."""
        own = {name: tree for name, tree in self.meanings.items() if name not in self.exercise.variables}
        return own | self.meanings_at[claim]

    def look_again(self, claim: Claim) -> None:
        """With the symbols that were defined only after it."""
        self.meanings_at[claim] = self.meanings_of(claim)
        for name in self.guides:
            self._fits.pop((claim, name), None)

    def formula_fit(self, claim: Claim, name: str) -> Fit:
        if (claim, name) not in self._fits:
            meanings = self.meanings_at.get(claim, {})
            members = [each for each in claim.formulas if not is_lone(each)]
            fits = {formula_fit(self.guides[name], member, meanings)[0] for member in members}
            self._fits[claim, name] = (
                "right" if "right" in fits else "mistake" if "mistake" in fits else "other"
            )
        return self._fits[claim, name]

    def value_fit(self, claim: Claim, name: str) -> Fit | None:
        if (claim, name) not in self._values:
            self._values[claim, name] = value_fit(self.guides[name], claim.quantity, self.written)
        return self._values[claim, name]

    def may_be_value(self, claim: Claim, name: str) -> bool:
        has_unit = claim.quantity is not None and claim.quantity.unit is not None
        is_bare = claim.label is None and not claim.formulas
        return bool(self.value_fit(claim, name)) and (
            has_unit or is_bare or self.is_ratio(name) or self.is_told(claim, name)
        )

    def has_value(self, name: str) -> bool:
        return any(claim.quantity for claim in self.attached[name])

    def has_formula(self, name: str) -> bool:
        """One that is solved for the step's quantity."""
        members = (member for claim in self.attached[name] for member in claim.formulas)
        return any(not names_in(member.formulas[0]) & self.guides[name].not_yet_known for member in members)

    def has_right_formula(self, name: str) -> bool:
        return any(self.formula_fit(claim, name) == "right" for claim in self.attached[name])

    def is_open(self, name: str) -> bool:
        return name not in self.reserved and not self.has_value(name)

    def give(self, claim: Claim, name: str, sure: bool = True) -> bool:
        self.attached[name].append(claim)
        if not sure:
            self.guessed.add(name)
        value = measured(self.guides[name], claim.quantity)
        if value and len(self.attached[name]) <= _MOST_TRIES:
            self.written[name] = value.value
            self._values.clear()
        if self.guides[name].step.general:
            self._name_constants(claim, name)
        symbol = claim.label.symbol if claim.label else None
        if symbol and symbol not in self.exercise.problem.functions and claim.quantity:
            self.meanings = self.meanings | {symbol: Symbol(name)}
        return True

    def _name_constants(self, claim: Claim, name: str) -> None:
        """Once the general solution calls its constants K1 and K2, those names stand for their steps."""
        names = constants_named(self.guides[name], claim.formulas)
        for other in self.claims:
            if other.label and (step := names.get(other.label.symbol or "")) and step in self.guides:
                other.label = replace(other.label, steps=(step,))

    def define(self, claim: Claim) -> None:
        """`ΔT = Ts − T∞`, or `T_s = 93 °C` for a given that the exam calls otherwise."""
        symbol = claim.label.symbol if claim.label else None
        if not symbol or (symbol in self.exercise.variables and not self.is_local(claim)):
            return
        declared = self.exercise.variables.keys()
        own = {name: tree for name, tree in self.meanings.items() if name not in declared}
        trees = [substitute(tree, own) for each in claim.formulas for tree in each.formulas]
        trees = [tree for tree in trees if names_in(tree) <= declared]
        same = self.stated(claim)
        if meaning := trees[0] if trees else Symbol(same[0]) if len(same) == 1 else None:
            self.meanings = self.meanings | {symbol: meaning}

    def stated(self, claim: Claim) -> list[str]:
        """The givens and unmarked quantities that have the claim's value."""
        names = [name for name in self.known[claim] if name not in self.guides]
        kin = [name for name in names if self.is_kin(claim, name)]
        return kin or (names if claim.quantity and claim.quantity.unit else [])

    def siblings(self, claim: Claim, related: Callable[..., bool]) -> list[str]:
        assert claim.label
        return [
            n for n in self.guides if n not in claim.label.steps and related(self.exercise, claim.label, n)
        ]

    def is_told(self, claim: Claim, name: str) -> bool:
        words = {word for word in step_words(self.exercise)[name] if not word.isdecimal()}
        return self.is_kin(claim, name) or bool(words & claim.near)

    def is_ratio(self, name: str) -> bool:
        return same_dimension((self.guides[name].variable.unit or Unit()).dimension, DIMENSIONLESS)

    def right_for(self, claim: Claim) -> list[str]:
        return [name for name in self.guides if self.value_fit(claim, name) == "right"]

    def is_kin(self, claim: Claim, name: str) -> bool:
        return shares_root(self.exercise, claim.label, name)

    def variable(self, claim: Claim) -> Variable | None:
        """The quantity of the problem that the claim's label names."""
        return self.exercise.variables.get(claim.label.symbol or "") if claim.label else None

    def is_side_work(self, claim: Claim) -> bool:
        """`m L = 2,27`: the value of an expression that no step asks for."""
        body = claim.parts[0].body
        first = body[-1] if body[0].quantity and len(body) == 2 else body[0]
        if claim.label:
            return claim.label.is_expression and not (claim.quantity and claim.quantity.unit)
        declared = self.exercise.variables.keys() | self.meanings.keys()
        return not first.quantity and any(names_in(tree) <= declared for tree in first.formulas)

    def is_local(self, claim: Claim) -> bool:
        label, steps = claim.label, self.exercise.steps.values()
        return label is not None and any(
            not isinstance(tree, Symbol) or tree.name not in self.guides
            for step in steps
            if (tree := step.local.get(self.exercise.scope(step).resolve(label.key) or ""))
        )

    def is_intermediate(self, claim: Claim) -> bool:
        """The student goes on to use it, and it has no name like a step's."""
        label = claim.label
        if label is None or self.is_local(claim):
            return label is not None
        return label.symbol in self.used and not any(
            self.is_kin(claim, n) and self.value_fit(claim, n) for n in self.guides
        )
