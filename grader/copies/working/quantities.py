"""Attaching claims to the steps that ask for a formula or a value."""

from collections.abc import Callable, Iterable

from grader.copies.working.claims import Claim, is_profile
from grader.copies.working.evidence import (
    Fit,
    agree,
    formula_fit,
    has_dimension,
    is_lone,
    is_number,
    is_on_sheet,
    is_true,
    known_values,
    measured,
    value_fit,
)
from grader.copies.working.labels import is_own_name, is_stem, other_index, shares_root
from grader.copies.working.words import pointed, step_words
from grader.exam.paper import Exercise
from grader.judge.dimensions import same_dimension
from grader.marking.guide import guides_of
from grader.notation.reading import DIMENSIONLESS, Unit
from grader.notation.tree import Node, Symbol, names_in


def narrowed(names: list[str], *tests: Callable[[str], object]) -> list[str]:
    """Each test in turn keeps the names that pass it, unless none does."""
    for test in tests:
        names = [name for name in names if test(name)] or names
    return names


class Quantities:
    """By symbol first, then by formula, then by value and words."""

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
        self.reserved = {
            claim.label.steps[0]
            for claim in claims
            if claim.label and claim.quantity and claim.label.steps and not self._siblings(claim, is_stem)
        }
        self._fits: dict[tuple[Claim, str], Fit] = {}

    def attach(self) -> None:
        waiting = []
        for claim in self.claims:
            self.meanings_at[claim] = self.meanings
            if not self._place(claim, last_chance=False):
                waiting.append(claim)
                self._define(claim)
        for claim in sorted(waiting, key=lambda each: each.quantity is None):
            self.meanings_at[claim] = self.meanings | self.meanings_at[claim]
            self._fits = {key: fit for key, fit in self._fits.items() if key[0] is not claim}
            if not self._place(claim, last_chance=True):
                self._give_up(claim)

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
        return value_fit(self.guides[name], claim.quantity, self.written)

    def has_value(self, name: str) -> bool:
        return any(claim.quantity for claim in self.attached[name])

    def has_right_formula(self, name: str) -> bool:
        return any(self.formula_fit(claim, name) == "right" for claim in self.attached[name])

    def _is_open(self, name: str) -> bool:
        return name not in self.reserved and not self.has_value(name)

    def _give(self, claim: Claim, name: str, sure: bool = True) -> bool:
        self.attached[name].append(claim)
        if not sure:
            self.guessed.add(name)
        if value := measured(self.guides[name], claim.quantity):
            self.written[name] = value.value
        symbol = claim.label.symbol if claim.label else None
        if symbol and symbol not in self.exercise.problem.functions and claim.quantity:
            self.meanings = self.meanings | {symbol: Symbol(name)}
        return True

    def _define(self, claim: Claim) -> None:
        """`ΔT = Ts − T∞`, or `T_s = 93 °C` for a given that the exam calls otherwise."""
        symbol = claim.label.symbol if claim.label else None
        if not symbol or symbol in self.exercise.variables:
            return
        declared = self.exercise.variables.keys()
        trees = [tree for each in claim.formulas for tree in each.formulas if names_in(tree) <= declared]
        same = self._stated(claim)
        if meaning := trees[0] if trees else Symbol(same[0]) if len(same) == 1 else None:
            self.meanings = self.meanings | {symbol: meaning}

    def _stated(self, claim: Claim) -> list[str]:
        """The givens and unmarked quantities that have the claim's value."""
        names = known_values(self.exercise, claim.quantity) if claim.quantity else []
        names = [name for name in names if name not in self.guides]
        kin = [name for name in names if shares_root(self.exercise, claim.label, name)]
        return kin or (names if claim.quantity and claim.quantity.unit else [])

    def _place(self, claim: Claim, last_chance: bool) -> bool:
        label = claim.label
        if label and label.steps:
            return self._by_symbol(claim, last_chance)
        if self._is_restated(claim):
            return True
        return self._by_formula(claim, last_chance) or self._by_value(claim, last_chance)

    # By symbol

    def _siblings(self, claim: Claim, related: Callable[..., bool]) -> list[str]:
        assert claim.label
        return [
            n for n in self.guides if n not in claim.label.steps and related(self.exercise, claim.label, n)
        ]

    def _by_symbol(self, claim: Claim, last_chance: bool) -> bool:
        assert claim.label
        if not claim.label.symbol or claim.label.symbol in self.exercise.problem.functions:
            if (placed := self._by_function(claim, last_chance)) is not None:
                return placed
        label, home = claim.label, claim.label.steps[0]
        if claim.quantity is None:
            return self._formula_by_symbol(claim, home, last_chance)
        fit = self.value_fit(claim, home)
        if fit == "right":
            return self._give(claim, home)
        own_name = is_own_name(self.exercise, label, home)
        reused = any(
            other.label
            and other.label.steps == label.steps
            and other.quantity
            and not agree(other.quantity, claim.quantity)
            for other in self.claims
        )
        stated = self._stated(claim)
        is_given = any(self.exercise.variables[name].role == "given" for name in stated)
        if (stated and reused) or (is_given and not own_name and not claim.is_worked):
            self.suspects.append((home, claim))
            return True
        if reused and self.has_value(home) and (fit is None or self._is_about_a_sketch(claim)):
            return self._by_formula(claim, True) or fit is not None or self._by_value(claim, last_chance)
        if other := self._other_step(claim, home, own_name, reused):
            return self._give(claim, other)
        if fit is None and not own_name and (reused or claim.quantity.unit):
            if self._by_formula(claim, True) or self._by_value(claim, False):
                return True
        if fit is None and reused and not last_chance:
            return False
        if not own_name:
            stems = self._siblings(claim, is_stem)
            self.suspects += [(name, claim) for name in stems if self.value_fit(claim, name) == "right"]
        return self._give(claim, home)

    def _other_step(self, claim: Claim, home: str, own_name: bool, reused: bool) -> str | None:
        """The step meant by a symbol that serves for several, such as A for A1, A2 and their sum."""
        stems = self._siblings(claim, is_stem)
        kin = self._siblings(claim, shares_root) if reused else stems
        kin = [name for name in kin if self._is_open(name) and self.value_fit(claim, name)]
        if not kin or (self.formula_fit(claim, home) == "right" and not reused):
            return None
        rivals = [home, *kin] if self.value_fit(claim, home) else kin
        said = pointed(self.exercise, rivals, claim.near, claim.above)
        by_words = said[0] if len(said) == 1 and said != [home] else None
        by_formula = [name for name in kin if self.formula_fit(claim, name) == "right"]
        by_value = [name for name in kin if self.value_fit(claim, name) == "right"]
        if self.formula_fit(claim, home) != "right" and by_formula and (reused or not own_name or by_words):
            return narrowed(by_formula, by_value.__contains__, said.__contains__)[0]
        if by_words and (by_words in by_value or (not own_name and not by_value)):
            return by_words
        by_value = [name for name in by_value if name in stems]
        if (
            len(by_value) == 1
            and not own_name
            and (reused or home not in rivals)
            and not self._is_scatter(claim, by_value[0])
        ):
            return by_value[0]
        return None

    def _is_about_a_sketch(self, claim: Claim) -> bool:
        """Values worked out for a sketch, such as those of a limit, do not contradict the earlier ones."""
        words = step_words(self.exercise)
        elsewhere = frozenset().union(*(words[name] for name in self.guides))
        sketches = [name for name, step in self.exercise.steps.items() if step.kind == "sketch"]
        return any((words[name] - elsewhere) & (claim.near | claim.above) for name in sketches)

    def _by_function(self, claim: Claim, last_chance: bool) -> bool | None:
        """`T(r) = …` may be a general solution, a profile or a line between them. None for a plain name."""
        assert claim.label
        names = list(claim.label.steps)
        if self.guides[names[0]].reference is not None:
            if claim.label.symbol is None and claim.quantity is None and is_profile(self.exercise, claim):
                return True
            return None
        if right := [name for name in names if self.formula_fit(claim, name) == "right"]:
            return self._give(claim, right[-1])
        if not is_profile(self.exercise, claim):
            if self._stated(claim) or all(map(is_lone, claim.formulas)) and not claim.quantity:
                return True  # a boundary condition
            if claim.quantity:
                return self._by_formula(claim, last_chance) or self._by_value(claim, last_chance)
        if not last_chance:
            return False
        exercise = self.exercise
        written = names_in(*(member.formulas[0] for member in claim.formulas))
        constants = {name for guide in self.guides.values() for name in guide.step.constants}
        is_general = len((written - exercise.variables.keys()) | (written & constants)) > 1
        name = narrowed(names, lambda each: bool(self.guides[each].step.general) == is_general)[0]
        if not self.has_right_formula(name):
            self._give(claim, name, sure=is_profile(exercise, claim))
        return True

    def _formula_by_symbol(self, claim: Claim, home: str, last_chance: bool) -> bool:
        assert claim.label
        if self.formula_fit(claim, home) == "right" or any(
            each.fault for p in claim.parts for each in p.body
        ):
            return self._give(claim, home)
        if not last_chance:
            return False
        if not is_own_name(self.exercise, claim.label, home):
            stems = self._siblings(claim, is_stem)
            if self._share(claim, [name for name in stems if self.formula_fit(claim, name) == "right"]):
                return True
            if self._lend(claim, stems) and not self.guides[home].step.formula_points:
                return True
        early = self.guides[home].not_yet_known
        is_relation = all(names_in(member.formulas[0]) & early for member in claim.formulas)
        local = [tree for step in self.exercise.steps.values() for n, tree in step.local.items() if n == home]
        is_local = bool(local) and not self.guides[home].step.formula_points
        from_sheet = all(is_on_sheet(self.exercise, part.piece.members) for part in claim.parts)
        if is_local or (claim.formulas and is_relation) or (from_sheet and not self.has_value(home)):
            return True
        return self._give(claim, home)

    # By formula

    def _is_restated(self, claim: Claim) -> bool:
        name = claim.label.symbol if claim.label else None
        if name is None or name not in self.exercise.variables:
            return False
        if claim.quantity:
            return name in known_values(self.exercise, claim.quantity)
        return all(is_true(self.exercise, part.piece.members) for part in claim.parts)

    def _candidates(self, claim: Claim) -> list[str]:
        label = claim.label
        names = [name for name in self.guides if not claim.quantity or self.value_fit(claim, name)]
        if label and label.root == "delta":
            names = [name for name in names if not self.guides[name].variable.absolute_temperature]
        symbol = label.symbol if label else None
        if (
            symbol in self.exercise.variables
            and symbol
            and claim.quantity
            and has_dimension(self.exercise, symbol, claim.quantity)
        ):
            names = [name for name in names if shares_root(self.exercise, label, name)]
        return names

    def _by_formula(self, claim: Claim, last_chance: bool) -> bool:
        if not claim.formulas or (claim.quantity is None and not last_chance):
            return False
        if claim.label is None and claim.quantity is None and len(claim.formulas) > 1:
            return False  # an equation
        names = self._candidates(claim)
        right = [name for name in names if self.formula_fit(claim, name) == "right"]
        right = narrowed(right, lambda name: shares_root(self.exercise, claim.label, name))
        if claim.quantity is None:
            return self._share(claim, right)
        if not right:
            if any(self.value_fit(claim, name) == "right" and self._is_open(name) for name in names):
                return False
            right = [
                name for name in names if self._is_open(name) and self.formula_fit(claim, name) == "mistake"
            ]
        if not right:
            return False
        right = narrowed(right, lambda name: not other_index(self.exercise, claim.label, name))
        said = pointed(self.exercise, right, claim.near)
        right = narrowed(right, said.__contains__, lambda name: self.value_fit(claim, name) == "right")
        right = narrowed(right, pointed(self.exercise, right, claim.above).__contains__, self._is_open)
        if len(right) > 1 and not last_chance:
            return False
        return self._give(claim, right[0], sure=len(right) == 1)

    def _share(self, claim: Claim, names: list[str]) -> bool:
        """A formula written once serves each step that it is right for and that has a value."""
        names = [name for name in names if not other_index(self.exercise, claim.label, name)]
        for name in [name for name in names if self.has_value(name)] or names[:1]:
            self._give(claim, name)
        return bool(names)

    def _lend(self, claim: Claim, names: Iterable[str]) -> bool:
        """A formula in symbols of the student's own, for steps that have a value and no formula."""
        lacking = [
            name
            for name in names
            if self.guides[name].step.formula_points
            and self.has_value(name)
            and not any(each.formulas for each in self.attached[name])
        ]
        for name in lacking:
            self._give(claim, name)
        return bool(lacking)

    # By value

    def _support(self, claim: Claim, name: str) -> int:
        """How much ties a value to a step, apart from being its value."""
        label = claim.label
        words = {word for word in step_words(self.exercise)[name] if not word.isdecimal()}
        if is_stem(self.exercise, label, name) or words & claim.near or claim.is_worked:
            return 2
        return int(shares_root(self.exercise, label, name) or bool(words & claim.above))

    def _by_value(self, claim: Claim, last_chance: bool) -> bool:
        quantity, label, exercise = claim.quantity, claim.label, self.exercise
        if quantity is None or self._is_side_work(claim):
            return False
        names = [name for name in self._candidates(claim) if not other_index(exercise, label, name)]
        if not quantity.unit:
            names = [name for name in names if self._is_told(claim, name) or self._is_ratio(name)]
        if label is None and not claim.is_worked and not claim.near:
            # A number alone answers only the question that is written just above it.
            names = pointed(exercise, names, claim.above) if self._is_alone(claim) else []
        right = [name for name in names if self.value_fit(claim, name) == "right"]
        if any(self._repeats(claim, name) for name in right) and not any(map(self._is_open, right)):
            return self._give(claim, next(name for name in right if self._repeats(claim, name)))
        if self._stated(claim) and not any(self._is_told(claim, name) for name in right):
            return False
        names, right = [n for n in names if self._is_open(n)], [n for n in right if self._is_open(n)]
        said = pointed(exercise, names, claim.near, claim.above)
        if (
            label
            and label.symbol in exercise.variables
            and exercise.variables[label.symbol or ""].role == "symbol"
        ):
            # `r = 0` is a result after ⇒, and a boundary elsewhere.
            if not (claim.parts[0].piece.implied or pointed(exercise, right, claim.near)):
                self.suspects += [(name, claim) for name in right]
                return True
        right = narrowed(right, said.__contains__, lambda name: shares_root(exercise, label, name))
        if len(right) == 1 and (
            not said or right[0] in said or not self._words_overrule(claim, said, right[0])
        ):
            return not self._is_scatter(claim, right[0]) and self._give(claim, right[0])
        return last_chance and self._by_words(claim, names, said)

    def _words_overrule(self, claim: Claim, said: list[str], name: str) -> bool:
        """ "Flux total : 4,56 W" is a wrong total, not a right half."""
        if any(self.value_fit(other, each) == "right" for each in said for other in self.claims):
            return False
        if shares_root(self.exercise, claim.label, name) and not any(
            shares_root(self.exercise, claim.label, n) for n in said
        ):
            return False
        return True

    def _by_words(self, claim: Claim, names: list[str], said: list[str]) -> bool:
        """A value that is right for no step, or for several."""
        exercise, label = self.exercise, claim.label
        if label and (label.symbol in exercise.variables or self._is_intermediate(claim)):
            self.suspects += [
                (n, claim) for n in names if is_stem(exercise, label, n) and not self._is_local(claim)
            ]
            if not any(self.value_fit(claim, name) == "mistake" for name in names) or self._is_local(claim):
                return False
        kin = [name for name in names if shares_root(exercise, label, name)]
        told = [name for name in (kin or names) if self._is_told(claim, name) or name in said]
        told = narrowed(told, said.__contains__, lambda name: self.value_fit(claim, name) != "other")
        if not told or self._is_scatter(claim, told[0]):
            return False
        name = told[0]
        signs = (
            is_stem(exercise, label, name)
            + bool(kin)
            + (said == [name])
            + (self.value_fit(claim, name) == "mistake")
            + bool(pointed(exercise, [name], claim.near))
        )
        if len(told) > 1:
            self.suspects += [(each, claim) for each in told[1:]]
        return self._give(claim, name, sure=len(told) == 1 and signs > 1)

    def _is_told(self, claim: Claim, name: str) -> bool:
        words = {word for word in step_words(self.exercise)[name] if not word.isdecimal()}
        return shares_root(self.exercise, claim.label, name) or bool(words & claim.near)

    def _is_ratio(self, name: str) -> bool:
        return same_dimension((self.guides[name].variable.unit or Unit()).dimension, DIMENSIONLESS)

    def _is_alone(self, claim: Claim) -> bool:
        piece = claim.parts[0].piece
        return not any(
            other is not claim and other.label is None and other.parts[0].piece.above == piece.above
            for other in self.claims
        )

    def _repeats(self, claim: Claim, name: str) -> bool:
        quantity = claim.quantity
        return any(
            each.quantity and quantity and agree(each.quantity, quantity) for each in self.attached[name]
        ) and self._is_told(claim, name)

    def _is_scatter(self, claim: Claim, name: str) -> bool:
        """Among enough guesses one is bound to be right."""
        support = self._support(claim, name)
        tries = [
            other
            for other in self.claims
            if other.quantity
            and not (
                other.label and other.label.steps and (not claim.label or other.label.key != claim.label.key)
            )
            and (
                other is claim
                or not (self._stated(other) or self._is_side_work(other) or self._is_local(other))
            )
            and not (
                other is not claim
                and other.label
                and other.label.symbol in self.exercise.variables
                and not other.label.steps
            )
        ]
        misses = [each for each in tries if not any(self.value_fit(each, n) == "right" for n in self.guides)]
        misses = [each for each in misses if not self._is_intermediate(each) or each is claim]
        if not support and sum(not each.is_worked for each in misses) > 2:
            return True

        def competes(other: Claim) -> bool:
            fits = (
                other.quantity
                and self.value_fit(other, name)
                and (other.quantity.unit or self._is_ratio(name) or self._is_told(other, name))
            )
            return bool(fits) and self._support(other, name) >= support

        rivals = [each for each in misses if each is not claim and competes(each)]
        if not rivals or support < 2:
            return bool(rivals)
        rivals = [each for each in rivals if self._is_told(each, name) or not self._is_told(claim, name)]
        room = [n for n in self.guides if n not in self.reserved and self.value_fit(claim, n)]
        room = narrowed(room, lambda each: self._is_told(claim, each))
        hits = [
            each
            for each in tries
            if each not in misses and any(self.value_fit(each, n) == "right" for n in room)
        ]
        return bool(rivals) and len({*rivals, *hits, claim}) > len(room)

    # What is left

    def _is_side_work(self, claim: Claim) -> bool:
        """`m L = 2,27`: the value of an expression that no step asks for."""
        first = claim.parts[0].body[0]
        if claim.label:
            return claim.label.is_expression and not (claim.quantity and claim.quantity.unit)
        declared = self.exercise.variables.keys() | self.meanings.keys()
        return not first.quantity and any(names_in(tree) <= declared for tree in first.formulas)

    def _is_local(self, claim: Claim) -> bool:
        label, steps = claim.label, self.exercise.steps.values()
        return label is not None and any(
            not isinstance(tree, Symbol) or tree.name not in self.guides
            for step in steps
            if (tree := step.local.get(self.exercise.scope(step).resolve(label.key) or ""))
        )

    def _is_intermediate(self, claim: Claim) -> bool:
        """The student goes on to use it, and it has no name like a step's."""
        label = claim.label
        if label is None or self._is_local(claim):
            return label is not None
        return label.symbol in self.used and not any(
            shares_root(self.exercise, label, n) and self.value_fit(claim, n) for n in self.guides
        )

    def _give_up(self, claim: Claim) -> None:
        exercise, label, quantity = self.exercise, claim.label, claim.quantity
        variable = exercise.variables.get(label.symbol or "") if label else None
        if any(member.fault for part in claim.parts for member in part.body) and not variable:
            self.loose.append(claim)
        elif quantity is None:
            if all(is_on_sheet(exercise, part.piece.members) for part in claim.parts) or self._is_local(
                claim
            ):
                return
            stems = [name for name in self.guides if is_stem(exercise, label, name)]
            if label and not variable and not self._lend(claim, stems) and label.symbol not in self.used:
                kin = [name for name in self.guides if shares_root(exercise, label, name)]
                self.suspects += [(name, claim) for name in stems or kin]
                if not kin and not is_profile(exercise, claim) and not label.is_expression:
                    self.loose.append(claim)
        elif self._stated(claim) or self._is_side_work(claim) or self._is_intermediate(claim):
            return
        elif variable and variable.role != "given" and has_dimension(exercise, variable.name, quantity):
            self.suspects += [(name, claim) for name in self._candidates(claim)]
        elif label or claim.is_worked or quantity.unit or (is_number(quantity) and not _is_count(claim)):
            self.loose.append(claim)


def _is_count(claim: Claim) -> bool:
    """The number of a page or of an equation."""
    text = claim.parts[0].piece.text
    return text.isdecimal() and len(text) < 3 and not claim.near
