"""A number or a calculation on numbers, with its unit. Declared symbols play no part here."""

import re

from grader.notation.choices import every_reading
from grader.notation.compounds import read_compound
from grader.notation.faults import NotationError, unreadable
from grader.notation.parser import parse
from grader.notation.reading import DIMENSIONLESS, TEMPERATURE, Quantity, Unit
from grader.notation.scope import Scope
from grader.notation.tokens import UNIT_MARKS
from grader.notation.tree import (
    Call,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    names_in,
    number,
    rebuild,
    substitute,
)
from grader.notation.units import known_unit, si_unit
from grader.notation.words import BRACKETED, FUNCTION_NAMES, LETTER

NO_SYMBOLS = Scope({})
_FUNCTION = "|".join(
    name + r"(?= ?[(\[{])" * (name in BRACKETED or name.lower() == "sec")
    for name in sorted(FUNCTION_NAMES, key=len, reverse=True)
    if name.isalpha()
)
_LETTERS = re.compile(rf"{LETTER}+|[°‰]|(?<=\d)%|%(?!(?:pi|e)\b)")
_NUMERIC = re.compile(rf"(?:{_FUNCTION}|pi|Pi|PI|π|inf(?:ini(?:ty)?)?|[exX]|E(?=[-+]?\d))+(?!{LETTER})")
_ANGLE = re.compile(r"(?:sin|cos|tan|tg|cot) ?\(?[\d.,]+ ?$")
_UNIT_START = re.compile(r"(?:(?<=[\s)}])|(?=[(\[{]))[(\[{ ]*(?:1\}? ?/ ?[({]?)?$|/ ?[({]?$")
_NO_UNIT = re.compile(r" ?[(\[] ?- ?[)\]]$")
_LABEL = re.compile(r" +\([1-9]\)$")
_HAS_NUMBER = re.compile(r"[\dπ½-¾⅓-⅞∞¼]|\b(?:pi|e|inf)|Pi|PI")
_INNER_UNIT = re.compile(rf"(?<=[\d)⁰¹²³⁴-⁹]) ?(?={LETTER}|[°%])")
_INNER_END = re.compile(r" ?(?:[-+*/×·.xX] ?[\d(\[{√π]|[)\]}]|$)")
_MAX_UNIT = 30


def _unit_start(text: str) -> int:
    """Where the letters begin that no calculation on numbers holds."""
    for letters in _LETTERS.finditer(text):
        start = letters.start()
        if not _NUMERIC.match(text, start) and not (letters[0] == "°" and _ANGLE.search(text, 0, start)):
            return start
    return len(text)


def _calculation(text: str) -> tuple[Node, ...]:
    trees = every_reading(lambda choices: parse(text, NO_SYMBOLS, choices, "value"))
    return tuple(tree for tree in trees if all(ord(name[0]) in UNIT_MARKS for name in names_in(tree)))


def read_quantity(text: str) -> Quantity | None:
    """None when the text is of another kind. Raises when it starts as a quantity but is unreadable."""
    cut = _unit_start(text)
    if not _HAS_NUMBER.search(text, 0, cut):
        return None
    if cut == len(text):
        trees = _calculation(_NO_UNIT.sub("", text))
        return Quantity(trees[0], None, trees[1:]) if trees else None
    text = _LABEL.sub("", text)
    if compound := read_compound(text):
        return compound
    opening = _UNIT_START.search(text, max(0, cut - 8), cut)
    for start in (opening.start(), cut) if opening else (cut,):
        written = text[start:]
        units = known_unit("1" + written if written[0] == "/" else written)
        if units and (trees := _calculation(text[:start])):
            if units[0].text == "%" and isinstance(trees[0], Sum) and trees[0].terms[0] == Number(1):
                return read_with_inner_units(text)  # 1 - 63 %
            return Quantity(trees[0], units[0] if units[0].text else None, trees[1:], units[1:])
    return None


def unknown_unit(text: str) -> NotationError | None:
    """The fault of a text that is one number and then something that is no unit."""
    cut = _unit_start(text)
    if re.fullmatch(r"[-+]?\d[\d., eE+-]*", text[:cut]) and cut < len(text):
        return unreadable("unit", cut, text[cut:])
    return None


def read_with_inner_units(text: str) -> Quantity | None:
    """A calculation whose numbers carry their units, such as `5 W/K × (400 K - 300 K)`."""
    units: dict[str, Unit] = {}
    position = 0
    while (gap := _INNER_UNIT.search(text, position)) and len(units) < len(UNIT_MARKS):
        start, position = gap.end(), gap.end() + 1
        ends = () if _NUMERIC.match(text, start) else range(min(len(text), start + _MAX_UNIT), start, -1)
        for end in ends:
            if _INNER_END.match(text, end) and (found := known_unit(text[start:end])):
                mark = chr(UNIT_MARKS[len(units)])
                units[mark] = found[0]
                text = text[:start] + mark.ljust(end - start) + text[end:]
                break
    if not units or _unit_start(text) < len(text) or not (trees := _calculation(text)):
        return None
    powers = _dimension(trees[0], units)
    m, kg, s, k, a, mol = powers
    alike = {unit for unit in units.values() if unit.dimension == powers != DIMENSIONLESS}
    if powers == TEMPERATURE and len(alike) > 1:
        raise unreadable("units", 0)  # which of them are differences?
    unit = alike.pop() if len(alike) == 1 else si_unit((m, kg, s, k, a, mol))
    same = set(units.values()) == {unit}
    factors = {mark: number(1.0 if same else inner.factor) for mark, inner in units.items()}
    values = [_without_ones(substitute(tree, factors)) for tree in trees]
    if not same and unit.factor != 1:
        values = [Quotient(tree, Number(unit.factor)) for tree in values]
    return Quantity(values[0], unit if unit.text else None, tuple(values[1:]))


def _without_ones(node: Node) -> Node:
    if isinstance(node, Product) and node.factors[1:] == (Number(1),):
        return _without_ones(node.factors[0])
    return rebuild(node, _without_ones)


def _dimension(node: Node, units: dict[str, Unit]) -> tuple[float, ...]:
    parts = [_dimension(child, units) for child in children(node)]
    match node:
        case Symbol(mark):
            return units[mark].dimension
        case Product():
            return tuple(map(sum, zip(*parts, strict=True)))
        case Quotient():
            return tuple(above - below for above, below in zip(*parts, strict=True))
        case Power(_, Number(exponent)):
            return tuple(power * exponent for power in parts[0])
        case Call("sqrt"):
            return tuple(power / 2 for power in parts[0])
        case Sum() | Negation() | Call("abs" | "min" | "max") if len(set(parts)) == 1:
            return parts[0]
    if any(part != DIMENSIONLESS for part in parts):
        raise unreadable("units", 0)
    return DIMENSIONLESS
