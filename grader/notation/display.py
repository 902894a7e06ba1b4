"""Trees and numbers as one line of readable maths, which the reader takes back."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal

from grader.notation.glyphs import raised
from grader.notation.reading import Unit
from grader.notation.scope import pretty_name
from grader.notation.tree import (
    At,
    Call,
    Constant,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Relation,
    Sum,
    Symbol,
)

# How tightly a piece of text holds together.
_SUM, _NEGATION, _PRODUCT, _SCALED, _POWER, _ATOM = range(6)
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_CONSTANTS = {"pi": "π", "e": "e", "inf": "∞"}
_ROOTS = {"sqrt": "√", "cbrt": "∛"}
_GROUPED_NUMBER = re.compile(r"\d{1,3}(?: \d{3})+(?:[.,]\d+)?")


def show(node: Node, labels: Mapping[str, str] | None = None, language: str = "en") -> str:
    """A label stands for its symbol as it is given, in brackets where it needs them."""
    return _Writer(labels or {}, language).write(node)[0]


def show_relation(relation: Relation, labels: Mapping[str, str] | None = None, language: str = "en") -> str:
    sign = _SIGNS.get(relation.sign, relation.sign)
    return f"{show(relation.left, labels, language)} {sign} {show(relation.right, labels, language)}"


def show_number(value: float, language: str = "en", digits: int = 4) -> str:
    """`digits` significant figures with no trailing zeros. A whole part of up to six digits is kept whole."""
    if not math.isfinite(value):
        return "?" if math.isnan(value) else "∞" if value > 0 else "−∞"
    size = abs(value)
    whole = len(str(round(size)))
    figures = max(digits, whole if whole <= 6 else 1)
    rounded = Decimal(f"{size:.{figures - 1}e}").normalize()
    return "−" * (value < 0) + _written(rounded, language, not -3 <= rounded.adjusted() < 6)


def show_quantity(value: float, unit: Unit | None, language: str = "en", digits: int = 4) -> str:
    """The value is already in that unit."""
    number = show_number(value, language, digits)
    return f"{number} {unit.text}" if unit and unit.text else number


def _written(number: Decimal, language: str, scientific: bool) -> str:
    if scientific:
        text = f"{number.scaleb(-number.adjusted()):f}×10{raised(number.adjusted())}"
    else:
        text = f"{number:,f}".replace(",", " ") if number >= 10_000 else f"{number:f}"
    return text.replace(".", ",") if language == "fr" else text


def _literal(number: Number, language: str) -> str:
    """With the figures that were written, trailing zeros too."""
    exact = Decimal(repr(float(number.value))).normalize()
    if not number.digits and exact == exact.to_integral() and exact < 10**15:
        return _written(exact, language, False)
    figures = min(max(number.digits, len(exact.as_tuple().digits)), 17) if number.digits else 12
    rounded = Decimal(f"{number.value:.{figures - 1}e}")
    if not number.digits or not exact:
        rounded = rounded.normalize()
    return _written(
        rounded,
        language,
        not -4 <= rounded.adjusted() < (figures - 1 if number.digits else 6) and bool(exact),
    )


def _label_strength(label: str) -> int:
    if label.startswith(("-", "−")):
        return _SUM
    if "×10" in label and " " not in label:
        return _SCALED
    return _SUM if re.search(r"[ +−·×*/^]", label) and not _GROUPED_NUMBER.fullmatch(label) else _ATOM


class _Writer:
    def __init__(self, labels: Mapping[str, str], language: str) -> None:
        self.labels = labels
        self.language = language

    def held(self, node: Node, least: int) -> str:
        text, strength = self.write(node)
        return text if strength >= least else f"({text})"

    def name(self, name: str) -> str:
        return self.labels.get(name) or pretty_name(name)

    def variable(self, name: str) -> str:
        label = self.name(name)
        return label if label[0].isalpha() else pretty_name(name)

    def write(self, node: Node) -> tuple[str, int]:
        match node:
            case Number():
                text = _literal(node, self.language)
                return text, _SCALED if "×" in text else _ATOM
            case Constant(name):
                return _CONSTANTS[name], _ATOM
            case Symbol(name):
                return self.name(name), _label_strength(self.name(name))
            case Negation(operand):
                return "−" + self.held(operand, _PRODUCT), _NEGATION
            case Sum(terms):
                return self.sum(terms), _SUM
            case Product(factors):
                return self.product(factors), _PRODUCT
            case Quotient(numerator, denominator):
                least = _ATOM if isinstance(numerator, Derivative | Quotient) else _PRODUCT
                return f"{self.held(numerator, least)}/{self.held(denominator, _POWER)}", _PRODUCT
            case Power(base, exponent):
                return self.held(base, _ATOM) + self.exponent(exponent), _POWER
            case Call("factorial", (operand,)):
                return f"{self.held(operand, _ATOM)}!", _POWER
            case Call(function, arguments):
                inside = ("; " if self.language == "fr" else ", ").join(self.write(a)[0] for a in arguments)
                if function == "abs" and "|" not in inside:
                    return f"|{inside}|", _ATOM
                return f"{_ROOTS.get(function, function)}({inside})", _POWER if function in _ROOTS else _ATOM
            case Derivative(operand, variable, order):
                power = raised(order) if order > 1 else ""
                return f"d{power}{self.operand(operand)}/d{self.variable(variable)}{power}", _SCALED
            case Laplacian(operand):
                return f"∇²{self.operand(operand)}", _SCALED
            case At(operand, variable, point):
                place = f"{self.variable(variable)}={self.write(point)[0]}"
                if isinstance(operand, Symbol):
                    return f"{self.held(operand, _ATOM)}({place})", _ATOM
                return f"({self.write(operand)[0]})_({place})", _POWER

    def operand(self, node: Node) -> str:
        text = self.write(node)[0]
        return text if isinstance(node, Symbol) and text[0].isalpha() else f"({text})"

    def sum(self, terms: tuple[Node, ...]) -> str:
        first, *others = terms
        text = self.write(first)[0] if isinstance(first, Symbol) else self.held(first, _NEGATION)
        for term in others:
            minus = isinstance(term, Negation)
            text += " − " if minus else " + "
            text += self.held(term.operand if isinstance(term, Negation) else term, _PRODUCT)
        return text

    def product(self, factors: tuple[Node, ...]) -> str:
        first, *others = factors
        texts = [self.held(first, _SCALED)]  # (Q/G)·x, since Q/G·x looks like Q/(G·x)
        for factor in others:
            text = self.held(factor, _SCALED)
            # 2·10⁵ would read back as one number. That does no harm where 10 is only a symbol's value.
            scales = texts[-1][-1].isdecimal() and re.match(r"10(?![\d ,.])\W?.", text)
            labelled = isinstance(factor, Power) and isinstance(factor.base, Symbol)
            texts.append(f"({text})" if scales and not labelled else text)
        return "·".join(texts)

    def exponent(self, node: Node) -> str:
        size = node.operand if isinstance(node, Negation) else node
        if (
            isinstance(size, Number)
            and not size.digits
            and size.value == int(size.value)
            and size.value < 1000
        ):
            return "⁻" * (size is not node) + raised(int(size.value))
        text, strength = self.write(node)
        decimal = isinstance(node, Number) and strength == _ATOM and " " not in text
        return f"^{text}" if decimal else f"^({text})"
