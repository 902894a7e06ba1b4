"""Trees, amounts and sentences as Typst source that a person can edit. No user's text becomes code."""

import copy
import re
import unicodedata

from grader.common.language import Language
from grader.notation.display import show, show_number
from grader.notation.glyphs import FROM_SUPERSCRIPT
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
    Sum,
    Symbol,
)
from grader.reports.calculations import Amount, Chain, Member, Numbers, applied_function, is_partial
from grader.reports.symbols import NO_BREAK, Glyph, Prose, Symbols

# How tightly a piece of maths holds together.
_SUM, _NEGATION, _PRODUCT, _FRACTION, _POWER, _ATOM = range(6)
_CONSTANTS = {"pi": "pi", "e": "upright(e)", "inf": "infinity"}
_OPERATORS = set("exp ln sin cos tan cot sec csc sinh cosh tanh coth sech csch min max".split())
_SPELLED = {"log10": "log_10", "log2": "log_2", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_LETTERS = re.compile(r"Δ?[A-Za-zΑ-Ρα-ωΣ-Ω]|∞|[0-9]+")
_MARKUP = re.compile(r"[\\#$*_`<>@\[\]~]|/(?=/)|-(?=[-?])")
_LINE_START = re.compile(r"^(\s*)(?:([-+=/])|(\d+)\.(?!\d))")


def string(text: str) -> str:
    """A Typst string literal."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", lambda m: f"\\u{{{ord(m[0]):x}}}", escaped) + '"'


def markup(text: str) -> str:
    """Text for a content block, with its line and paragraph breaks."""
    lines = []
    for line in (text + ".").splitlines():  # the full stop keeps a last empty line
        line = "".join(" " if unicodedata.category(each) == "Cc" else each for each in line)
        lines.append(_MARKUP.sub(r"\\\g<0>", line).replace(NO_BREAK, "~"))
    lines[-1] = lines[-1][:-1]
    lines = [
        _LINE_START.sub(lambda m: m[1] + (f"\\{m[2]}" if m[2] else f"{m[3]}\\."), line) for line in lines
    ]
    return "\n\n".join(" \\\n".join(part.split("\n")) for part in re.split(r"\n{2,}", "\n".join(lines)))


def content(prose: Prose | str) -> str:
    """A content block, in its brackets."""
    spans: list[str | Glyph] = []
    for span in (prose,) if isinstance(prose, str) else prose:
        if isinstance(span, str) and spans and isinstance(spans[-1], str):
            spans[-1] += span  # so that two halves cannot make up a comment sign
        else:
            spans.append(span)
    return "[" + "".join(markup(s) if isinstance(s, str) else f"${glyph(s)}$" for s in spans) + "]"


def glyph(symbol: Glyph) -> str:
    if _LETTERS.fullmatch(symbol.base):
        base = " ".join(symbol.base) if symbol.base.startswith("Δ") else symbol.base
    else:
        base = f"italic({string(symbol.base)})"
    if not symbol.index:
        return base
    return f"{base}_{symbol.index if re.fullmatch('[0-9]+|∞', symbol.index) else string(symbol.index)}"


def _numeral(text: str) -> tuple[str, int]:
    """From `show_number`'s spelling."""
    digits, _, power = text.removeprefix("−").partition("×10")
    written = digits if re.fullmatch(r"\d+(\.\d+)?", digits) else string(digits.replace(" ", "\u202f"))
    if power:
        written += f" times 10^({power.translate(FROM_SUPERSCRIPT)})"
    return "-" * text.startswith("−") + written, _PRODUCT if power else _ATOM


def unit(text: str) -> str:
    return f"unit({string(text)})"


class Maths:
    """What goes between dollar signs. With `flat`, fractions take a slash, to fit one line of a table."""

    def __init__(self, symbols: Symbols, language: Language, flat: bool = False) -> None:
        self.symbols = symbols
        self.language: Language = language
        self.flat = flat
        self._numbers = False
        self._partial = False

    def line(self, chain: Chain) -> str:
        return f" {chain.sign} ".join(self.members(chain))

    def members(self, chain: Chain) -> list[str]:
        self._partial = is_partial(chain)
        return [self.member(member) for member in chain.members]

    def member(self, member: Member) -> str:
        if isinstance(member, Amount):
            number = _numeral(show_number(member.value, self.language, member.figures))[0]
            return f"{number} {unit(member.unit)}" if member.unit else number
        self._numbers = isinstance(member, Numbers)
        return self.bare(member.tree if isinstance(member, Numbers) else member)

    def flattened(self) -> "Maths":
        flat = copy.copy(self)
        flat.flat = True
        return flat

    def bare(self, node: Node) -> str:
        return self.write(node)[0]

    def held(self, node: Node, least: int) -> str:
        text, strength = self.write(node)
        return text if strength >= least else f"({text})"

    def name(self, name: str) -> str:
        return glyph(self.symbols.glyph(name))

    def write(self, node: Node) -> tuple[str, int]:
        match node:
            case Number():
                return _numeral(show(node, language=self.language))
            case Constant(name):
                return _CONSTANTS[name], _ATOM
            case Symbol(name):
                return self.name(name), _ATOM
            case Negation(operand):
                return "-" + self.after_sign(operand), _NEGATION
            case Sum((first, *others)):
                return self.held(first, _NEGATION) + "".join(map(self.term, others)), _SUM
            case Product(factors):
                return self.product(factors), _PRODUCT
            case Quotient(numerator, denominator):
                if self.flat:
                    return f"{self.held(numerator, _PRODUCT)}\\/{self.held(denominator, _POWER)}", _NEGATION
                inner = self.flattened()  # a fraction in a fraction would be set too small
                return f"frac({inner.bare(numerator)}, {inner.bare(denominator)})", _FRACTION
            case Power(base, exponent):
                return f"{self.held(base, _ATOM)}^({self.flattened().bare(exponent)})", _POWER
            case Call(function, arguments):
                return self.call(function, arguments)
            case Derivative():
                return self.derivative(node)
            case Laplacian(operand):
                return f"nabla^2 {self.held(operand, _ATOM)}", _FRACTION
            case At(operand, variable, point):
                if applied := applied_function(self.symbols.exercise, node):
                    function = self.name(applied[0]) + "'" * applied[1]
                    return f"{function} lr(({self.bare(point)}))", _ATOM
                return f"({self.bare(operand)})_({self.name(variable)} = {self.bare(point)})", _POWER
        raise ValueError(f"an empty {type(node).__name__}")

    def term(self, node: Node) -> str:
        sign, size = ("-", node.operand) if isinstance(node, Negation) else ("+", node)
        return f" {sign} {self.after_sign(size)}"

    def after_sign(self, node: Node) -> str:
        return self.bare(node) if isinstance(node, Quotient) else self.held(node, _PRODUCT)

    def product(self, factors: tuple[Node, ...]) -> str:
        text = self.held(factors[0], _PRODUCT)
        for factor in factors[1:]:
            written = self.held(factor, _PRODUCT)
            # Side by side, 2 and 3 would read as 23, and 2 and a fraction as a mixed number.
            numeric = re.match(r'(frac\()?"?\d', written)
            text += f" times {written}" if self._numbers or numeric else f" by {written}"
        return text

    def call(self, function: str, arguments: tuple[Node, ...]) -> tuple[str, int]:
        written = [self.bare(each) for each in arguments]
        if function in ("sqrt", "abs"):
            return f"{function}({written[0]})", _FRACTION if function == "sqrt" else _ATOM
        if function == "cbrt":
            return f"root(3, {written[0]})", _FRACTION
        if function == "integral":
            variable, low, high = map(self.flattened().bare, arguments[1:])
            return f"integral_({low})^({high}) {self.held(arguments[0], _PRODUCT)} dif {variable}", _PRODUCT
        if function == "limit":
            return f"lim_({written[1]} -> {written[2]}) {self.held(arguments[0], _PRODUCT)}", _NEGATION
        name = function if function in _OPERATORS else _SPELLED.get(function, f"op({string(function)})")
        separator = " \\; " if self.language == "fr" else " \\, "
        return f"{name} lr(({separator.join(written)}))", _POWER

    def derivative(self, node: Derivative) -> tuple[str, int]:
        sign = "partial" if self._partial else "upright(d)"
        power = f"^{node.order}" if node.order > 1 else ""
        above = f"{sign}{power} {self.held(node.operand, _ATOM)}"
        below = f"{sign} {self.name(node.variable)}{power}"
        return (f"{above}\\/{below}" if self.flat else f"frac({above}, {below})"), _FRACTION
