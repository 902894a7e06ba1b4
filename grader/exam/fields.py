"""Reading the formulas, units and ranges in an author's file, with errors that name their line."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeVar

from msgspec.structs import replace as changed

from grader.common.errors import GraderError, did_you_mean
from grader.exam.solved import Span, Variable
from grader.exam.source import Document
from grader.judge.expansion import differentiated
from grader.judge.numeric import Undefined, evaluate
from grader.notation.answers import read_answer
from grader.notation.display import show
from grader.notation.formulas import NotationError, parse_formula, parse_quantity, parse_relations
from grader.notation.markup import plain_text
from grader.notation.reading import Unit
from grader.notation.scope import Scope
from grader.notation.tree import Derivative, Node, Relation, names_in, substitute, walk
from grader.notation.units import single_unit, unit_readings

_RANGE = re.compile(r"(?:from |de )?(.+?) (?:to|à) (.+?)(?: (?:by|par pas de|par|pas|step) (.+))?")
_AMOUNT = re.compile(r"(?<![\w.,^])\d[\d.,]* ?(°?[^\W\d_]+(?:/[^\W\d_]+)?(?:\^?[23²³])?)(?![\w(])")
_COMMA_IN_DIGITS = re.compile(r"(?<![\w.])(\d+),(\d+)")
_MOST_VALUES = 10**9
_SHORT_NAMES = {"farad": "F", "arcdeg": "°"}
_Parsed = TypeVar("_Parsed")


@dataclass(frozen=True)
class Field:
    """A place in a file, with the symbols that may be used there."""

    document: Document
    where: tuple[str | int, ...] = ()
    subject: str = ""  # "step q_rod"
    scope: Scope = field(default_factory=lambda: Scope({}))
    names: frozenset[str] = frozenset()
    local: Mapping[str, Node] = field(default_factory=dict)

    def at(self, *keys: str | int, subject: str = "") -> "Field":
        return replace(self, where=(*self.where, *keys), subject=subject or self.subject)

    def error(self, cause: str, remedy: str = "") -> GraderError:
        return self.document.error(self.where, f"{self.subject} {cause}".strip(), remedy)

    @contextmanager
    def _reading(self, text: str) -> Iterator[None]:
        try:
            yield
        except NotationError as error:
            rest = text[error.fault.position :].strip()
            place = f' at "{rest[:20]}"' if rest and rest != text else ""
            raise self.error(
                f'has "{text[:200]}", which cannot be read{place}.', error.fault.why.en
            ) from None

    def name(self, spelling: str) -> str:
        name = self.scope.resolve(spelling)
        if name is None:
            raise self._undefined(spelling)
        return name

    def _undefined(self, name: str) -> GraderError:
        product = read_answer(name, self.scope).statements[:1]
        splits = [
            tree for each in product for tree in each.members[0].formulas if names_in(tree) <= self.names
        ]
        if splits:
            remedy = f'Did you mean "{show(splits[0], {each: each for each in self.names})}"?'
        else:
            remedy = (
                did_you_mean(name, self.names) or "Declare it under givens, unmarked, symbols or functions."
            )
        return self.error(f'uses "{name}", which is not defined.', remedy)

    def _checked(self, tree: Node) -> Node:
        known = self.names | self.local.keys()
        variables = {node.variable for node in walk(tree) if isinstance(node, Derivative)}
        for name in sorted(differentiated([tree]) - known):
            example = f"{name}: {{of: {min(variables, default='x')}}}"
            cause = f'uses "{name}" as a function, which is not defined.'
            raise self.error(cause, f'Declare it under "functions", as in "{example}".')
        for name in sorted(variables - known):
            cause = f'has a derivative along "{name}", which is not defined.'
            raise self.error(cause, 'Declare it under "symbols".')
        if undefined := sorted(names_in(tree) - known):
            raise self._undefined(undefined[0])
        return substitute(tree, self.local)

    def formula(self, text: str) -> Node:
        if "=" in text:
            raise self.error(f'has the formula "{text[:200]}".', "Write only what follows the = sign.")
        try:
            with self._reading(text):
                return self._checked(self._one_reading(text, parse_formula))
        except GraderError as error:
            if amount := self._amount_in(text):
                hint = f'If "{amount}" is a number with its unit, make it a given: a formula holds no unit.'
                raise self.document.error(self.where, error.cause, f"{error.remedy} {hint}") from None
            raise

    def _amount_in(self, formula: str) -> str:
        for amount in _AMOUNT.finditer(formula):
            words = re.findall(r"[^\W\d_]+", amount[1])
            with suppress(NotationError):
                if not all(map(self.scope.resolve, words)) and parse_quantity(amount[0]).unit:
                    return amount[0]
        return ""

    def optional_formula(self, text: str) -> Node | None:
        return self.formula(text) if text else None

    def loose_relations(self, text: str) -> tuple[Relation, ...]:
        """For a formula sheet, whose symbols need no declaring."""
        with self._reading(text):
            return self._one_reading(text, parse_relations)

    def _one_reading(self, text: str, parse: Callable[[str, Scope], _Parsed]) -> _Parsed:
        """In max(x, 1,5) a comma may part two arguments, or be a decimal mark."""
        parsed = parse(text, self.scope)
        for pair in _COMMA_IN_DIGITS.finditer(text) if re.search("min|max", text) else ():
            with suppress(NotationError):
                before, after = text[: pair.start()], text[pair.end() :]
                if parse(f"{before}{pair[1]}.{pair[2]}{after}", self.scope) != parsed:
                    remedy = f'Write "{pair[1]}.{pair[2]}" for one number, or "{pair[1]}; {pair[2]}" for two.'
                    raise self.error(f'has "{pair[0]}" among the arguments of min or max.', remedy)
        return parsed

    def relations(self, *texts: str) -> tuple[Relation, ...]:
        written = [relation for text in texts for relation in self.loose_relations(text)]
        for text in texts:
            members = (m for each in read_answer(text, self.scope).statements for m in each.members)
            if bound := next((m for m in members if m.quantity and m.quantity.unit and not m.formulas), None):
                raise self.error(
                    f'has "{bound.text}" in a relation.', "Make it a given, and use its name here."
                )
        return tuple(Relation(self._checked(r.left), r.sign, self._checked(r.right)) for r in written)

    def equation(self, text: str) -> Relation:
        relations = self.relations(text)
        if len(relations) != 1 or relations[0].sign != "=":
            raise self.error(f'has "{text}", which is not one equation.', "Write it with a single =.")
        return relations[0]

    def unit(self, text: str | None) -> Unit | None:
        if text is None:
            return None
        with self._reading(text):
            if text.strip() in ("", "1", "-"):
                return Unit()
            return _in_own_words(self._meant(unit_readings(plain_text(text)[0])), text)

    def _meant(self, readings: tuple[Unit, ...]) -> Unit:
        """A student's lone F, C or ° is a temperature, but an author's could be anything."""
        if len(readings) == 1 or not readings[0].offset:
            return readings[0]
        if readings[1].text not in _SHORT_NAMES:
            raise self.error('has the unit "C", which has two meanings.', 'Write "°C" or "coulomb".')
        return changed(readings[1], text=_SHORT_NAMES[readings[1].text])

    def quantity(self, text: str) -> tuple[float, Unit | None]:
        with self._reading(text):
            quantity = parse_quantity(text)
        unit = self._meant((quantity.unit, *quantity.other_units)) if quantity.unit else None
        try:
            return evaluate(quantity.tree, {}), unit and _in_own_words(unit, text)
        except Undefined:
            raise self.error(f'has "{text}", which is not a finite number.') from None

    def value_for(self, variable: Variable, text: str) -> float:
        """In SI. A bare number is in the variable's own unit."""
        number, unit = self.quantity(text)
        own = variable.unit or Unit()
        if unit and unit.dimension != own.dimension:
            wanted = f"Give it in {own.text}." if own.text else "Give a plain number."
            raise self.error(f'has "{text}", whose unit does not fit {variable.name}.', wanted)
        return variable.to_si(number, unit)

    def range(self, text: str, example: str, parts: int = 2) -> list[str]:
        match = _RANGE.fullmatch(" ".join(text.split())[:400])
        bounds = [part for part in match.groups() if part] if match else []
        if len(bounds) != parts:
            raise self.error(f'has "{text}", which is not a range.', f'Write it like "{example}".')
        return bounds

    def span(self, text: str, own: Unit | None) -> Span:
        numbers = [self.quantity(part) for part in self.range(text, "0.4 to 1 by 0.1", parts=3)]
        if any(unit and (own is None or changed(unit, text=own.text) != own) for _, unit in numbers):
            raise self.error(
                f'varies over "{text}".', "Leave the units out: the range is in the value's unit."
            )
        low, high, step = (Fraction(f"{number:.12g}") for number, _ in numbers)
        if step <= 0 or high < low:
            raise self.error(
                f'varies over "{text}", which is empty.', "Go from low to high by a positive step."
            )
        if (high - low) / step > _MOST_VALUES:
            raise self.error(
                f'varies over "{text}", which is over {_MOST_VALUES:,} values.', "Take a larger step."
            )
        return Span(low, high, step)


def _in_own_words(unit: Unit, text: str) -> Unit:
    """Days and years have no symbol, so a paper prints the author's word: "jours" and not "day"."""
    for word in re.findall(r"[^\W\d_]+", text) if "day" in unit.text or "year" in unit.text else ():
        if (named := single_unit(word)) and named.text in ("day", "year"):
            unit = changed(unit, text=re.sub(rf"\b{named.text}\b", word, unit.text))
    return unit
