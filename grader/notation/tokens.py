"""Plain text as tokens. Where the letters or digits have two readings, `Choices` picks one."""

import re
import unicodedata
from typing import Any, Literal, TypeAlias

from msgspec import Struct

from grader.notation.calls import COUNTING
from grader.notation.choices import Choices
from grader.notation.derivatives import find_derivatives
from grader.notation.faults import unreadable
from grader.notation.glyphs import FRACTIONS, FROM_SUPERSCRIPT, SUPERSCRIPTS
from grader.notation.limits import MAX_TOKENS, past_limit
from grader.notation.numerals import exponent_numerals, listed_numeral, numerals
from grader.notation.scope import Scope, spelling_key
from grader.notation.tree import OPERATORS, Constant, Node, Number, Power, Quotient, Symbol
from grader.notation.words import (
    CONSTANTS,
    MODULE,
    UNKNOWN_FUNCTIONS,
    WORD,
    Next,
    Split,
    is_maths,
    splits,
    whole_word,
)

# "strict" is for authors; "value" also offers the unlikely readings of digits.
Mode: TypeAlias = Literal["strict", "formula", "value"]
UNIT_MARKS = range(0xE000, 0xE040)  # stand for the units inside a calculation


class Token(Struct, gc=False):
    kind: str  # an operator or bracket itself, or a word such as "number", "atom", "function"
    position: int
    value: Any = None
    spaced: bool = False


_TOKEN = re.compile(
    r"\s*(?:(?P<operator>\*\*|[-+*/^·×,;='°])|(?P<number>[0-9])"
    r"|(?P<laplacian>∇ ?(?:\^ ?[({]?2[)}]?|[²2]|[·.]? ?∇)|div ?grad|laplaci[ae]n)"
    r"|(?P<divergence>(?:div|∇ ?[·.]?)(?= ?\([^()+/]{0,20}(?:grad|∇)))|(?P<gradient>grad(?![a-z])|∇)"
    rf"|(?P<word>{WORD})"
    r"|(?P<bar>\| ?(?:_(?![({])|(?=\w+ ?=))(?:(?P<variable>\w+) ?= ?)?)|(?P<at>\|? ?_ ?(?=[({]))"
    rf"|(?P<sign>[.()\[\]{{}}|\"√∛∜])|(?P<raised>[{SUPERSCRIPTS}]+(?:[.,·/][⁰¹²³⁴-⁹]+)?)"
    r"|(?P<other>\\[A-Za-z]+|(?<!\d)%(?:pi|e)\b|\S))"
)
_KINDS = {"**": "^", "·": "*", "×": "*", ".": "*", "[": "(", "{": "(", "]": ")", "}": ")", ";": ","}
_ROOTS = {"√": "sqrt", "∛": "cbrt", "∜": "root4"}
_OPERAND_ENDS = frozenset(("number", "atom", ")", "'", "variable", "unit"))
_FOLLOWS = re.compile(
    rf"\s*(?:(?P<bracket>[(\[{{])|(?P<power>\^|\*\*|[{SUPERSCRIPTS}])|(?P<operand>[\w√∛∂|]|(?<=exp) ?-))"
)
_NAME_TAIL = re.compile(
    rf"(?:,{WORD}|,\d){{1,3}}|['\"]+(?:_?\w+|_\{{[^{{}}]+\}})?| {WORD}| [0-9](?![\d.,])|\([^()]+\)"
)
_POINT = re.compile(r"_(?=\(|\{\()")  # T_{(L)} is T at L
# The usual number: no decimal mark, thousands or power of ten can follow it.
_PLAINLY_WHOLE = re.compile(r"[0-9]{1,15}(?= ?(?:[-+/^)]|[*·×] ?[^\d\s*]|$))")
_BEFORE_COMMA = re.compile(r"[\d.]+,\d")
_MIXED = re.compile(r" ?\{\{(\d)\}/\{(\d)\}\}(?! ?[\w({])")  # 1\frac{1}{2}
_SECOND_PART = re.compile(r" ?[.·*×] ?([A-Z])\b(?! ?[\^²³])|\(([a-z]{2,})\)")
_LABEL = re.compile(r" \([1-9]\)$")
_LISTS = frozenset(("min", "max", "pow", "hypot", "binomial", *OPERATORS))
_MODULE = re.compile(MODULE)


def tokenize(text: str, scope: Scope, choices: Choices, mode: Mode) -> list[Token]:
    return _Tokenizer(text, scope, choices, mode).run()


class _Tokenizer:
    def __init__(self, text: str, scope: Scope, choices: Choices, mode: Mode) -> None:
        self.text = text
        self.scope = scope
        self.choices = choices
        self.mode = mode
        self.tokens = [Token("start", 0)]
        self.lists = [False]  # for each open bracket, whether its commas part arguments
        self.spaced = False
        self.diverging = False

    def run(self) -> list[Token]:
        end = len(self.text)
        if self.mode == "formula" and (label := _LABEL.search(self.text)) and not self.choices.pick(2):
            end = label.start()  # the number of an equation, or else a factor
        position = 0
        if "/" in self.text:
            for start, stop, token in self.derivative_marks():
                if position <= start and stop <= end:
                    self.scan(position, start)
                    self.tokens.append(token)
                    position = stop
        self.scan(position, end)
        return [*self.tokens[1:], Token("end", end)]

    def derivative_marks(self) -> list[tuple[int, int, Token]]:
        marks = []
        for found in find_derivatives(self.text, self.scope):
            variable = self.name(found.variable)
            if found.divisor:
                divisor: Node = Symbol(self.name(found.divisor))
                inverse = Quotient(Number(1.0), Power(divisor, Number(2.0)) if found.squared else divisor)
                marks.append((found.start, found.start, Token("atom", found.start, inverse, True)))
            marks.append((found.start, found.operand, Token("d", found.start, found.order, True)))
            marks.append((found.slash, found.end, Token("variable", found.slash, variable)))
            for index in found.brackets:
                self.text = f"{self.text[:index]} {self.text[index + 1 :]}"
        return sorted(marks, key=lambda mark: mark[0])

    def name(self, spelling: str) -> str:
        return self.scope.resolve(spelling) or spelling_key(spelling)

    def add(self, kind: str, position: int, value: object = None) -> None:
        self.tokens.append(Token(kind, position, value, self.spaced))
        self.spaced = False

    def scan(self, position: int, end: int) -> None:
        text = self.text[:end]
        while match := _TOKEN.match(text, position):
            kind = match.lastgroup or ""
            start = match.start(kind)
            self.spaced = start > position
            if len(self.tokens) > MAX_TOKENS:
                raise past_limit("tokens", start)
            position = match.end()
            if kind == "operator":
                self.tokens.append(
                    Token(_KINDS.get(match[kind], match[kind]), start, match[kind], self.spaced)
                )
            elif kind == "word":
                position = self.word(text, match[kind], start)
            elif kind == "number":
                position = self.number(text, start)
            elif kind == "sign":
                position = self.sign(text, match[kind], start)
            else:
                self.rare(match, kind, start)

    def sign(self, text: str, sign: str, start: int) -> int:
        last = self.tokens[-1]
        if sign == "." and last.kind not in _OPERAND_ENDS and text[start + 1 : start + 2].isdecimal():
            return self.number(text, start)
        if sign == "." and text.startswith(("*", "/", "^"), start + 1):  # MATLAB's x.^2
            return start + 1
        kind = _KINDS.get(sign, sign)
        if kind == "(":
            self.lists.append(last.kind == "function" and last.value in _LISTS)
        elif kind == ")" and len(self.lists) > 1:
            self.lists.pop()
        if sign == '"':
            self.add("'", start, sign)
            kind = "'"
        self.add("function" if sign in _ROOTS else kind, start, _ROOTS.get(sign, sign))
        return start + len(sign)

    def rare(self, match: re.Match[str], kind: str, start: int) -> None:
        source = match[kind]
        if kind == "raised":
            lowered = source.translate(FROM_SUPERSCRIPT).replace("·", ".")
            self.add("^", start, source)
            if lowered.isdecimal() and len(lowered) < 3:
                self.add("atom", start, Number(float(lowered)))
                return
            self.add("(", start, "(")
            for token in tokenize(lowered, self.scope, self.choices, self.mode)[:-1]:
                self.add(token.kind, start, token.value)
            self.add(")", start, ")")
        elif kind == "divergence":
            self.diverging = True  # div(k grad T) is k times the Laplacian
        elif kind in ("laplacian", "at") or (kind == "gradient" and self.diverging):
            self.add("at" if kind == "at" else "laplacian", start, source)
            self.diverging = False
        elif kind == "bar":
            variable = match["variable"]
            self.add("at", start, source)
            if variable:
                self.add("atom", start, Symbol(self.name(variable)))
                self.add("=", start, "=")
        elif source == "∞":
            self.add("atom", start, Constant("inf"))
        elif source in ("%pi", "%e"):  # as Maxima writes them
            self.add("atom", start, CONSTANTS[source[1:]])
        elif source == "!" and self.scope.loose and not self.spaced:
            self.add("!", start, source)
        elif source in FRACTIONS and self.tokens[-1].kind != "number":
            above, below = unicodedata.normalize("NFKC", source).split("⁄")
            self.add("atom", start, Quotient(Number(float(above)), Number(float(below))))
        elif self.mode == "value" and ord(source[0]) in UNIT_MARKS:
            self.add("unit", start, Symbol(source))
        else:
            raise unreadable("unexpected", start, source)

    def number(self, text: str, start: int) -> int:
        if whole := _PLAINLY_WHOLE.match(text, start):
            self.add("number", start, Number(float(whole[0])))
            return whole.end()
        last = self.tokens[-1].kind
        if last == "^" or (last in "-+" and self.tokens[-2].kind == "^"):
            found = exponent_numerals(text, start)
            numeral = found[-1] if self.mode == "strict" else found[self.choices.pick(len(found))]
        elif self.lists[-1] and self.is_listed(text, start):
            numeral = listed_numeral(text, start)
        else:
            found = numerals(text, start, dividing=last == "/")
            if len(found) > 1 and self.mode != "value":
                found = [numeral for numeral in found if not numeral.unlikely] or found
                if len(found) > 1 and self.mode == "strict":
                    raise unreadable("ambiguous", start, text[start : min(numeral.end for numeral in found)])
            numeral = found[self.choices.pick(len(found))]
        if last not in ("^", "/") and not numeral.factors[-1].digits and _MIXED.match(text, numeral.end):
            raise unreadable("mixed", start)
        for factor in numeral.factors:
            self.add("number", start, factor)
            self.add("*", start, ".")
        if not (numeral.unscaled and text[numeral.end :].lstrip().startswith("10")):
            self.tokens.pop()
        return numeral.end

    def is_listed(self, text: str, start: int) -> bool:
        """Whether the comma after these digits parts two arguments, as no other separator does."""
        if ";" in text or (", " in text and self.mode != "strict"):
            return False
        return bool(_BEFORE_COMMA.match(text, start))

    def word(self, text: str, word: str, start: int) -> int:
        scope = self.scope
        end = start + len(word)
        if text[end : end + 1] in " ,'\"(" and (longer := self.longer_name(text, word, end)):
            word, end = longer, start + len(longer)
        elif self.mode == "formula" and not scope.resolve(word) and (part := _SECOND_PART.match(text, end)):
            # U.A is the declared UA, and Th(out) is Th_out, when neither part means anything alone.
            second = part[1] or part[2]
            if scope.resolve(word + second) and not scope.resolve(second) and (part[2] or word.isupper()):
                word, end = word + second, part.end()
        if scope.declares(word) and word not in ("x", "X"):
            self.add("atom", start, Symbol(scope.spellings.get(word) or scope.resolve(word) or word))
            return end
        if _MODULE.match(text, start) and not is_maths(word, scope):
            return end + 1
        if word[-1] in ")}" and (point := _POINT.search(word)) and not scope.resolve(word):
            name = scope.resolve(word[: point.start()])
            if name in scope.functions:
                self.add("atom", start, Symbol(name or word))
                return start + point.start()
        if word[0] in "xX" and self.is_times(text, start):
            self.add("*", start, word[0])
            return start + 1
        after = _FOLLOWS.match(text, end)
        follows: Next = after.lastgroup if after else "other"  # type: ignore[assignment]
        if follows == "other" and end == len(text) < len(self.text) and self.text[end] != "/":
            follows = "operand"  # a derivative
        if follows == "bracket" and word.lower() in UNKNOWN_FUNCTIONS and not scope.resolve(word):
            if not (scope.loose and word in COUNTING):
                raise unreadable("function", start, word)
            self.add("function", start, word)
            return end
        for kind, value in self.split(word, follows):
            if isinstance(value, int):
                return start + value
            self.add(kind, start, value)
        return end

    def is_times(self, text: str, start: int) -> bool:
        """Even a declared x may be times between two numbers, or where it is only a position."""
        scope, last = self.scope, self.tokens[-1].kind
        if self.mode == "strict" or last not in _OPERAND_ENDS:
            return False
        name = scope.resolve(text[start])
        if not scope.loose and any(name in variables for variables in scope.functions.values()):
            spaced = self.spaced and re.match(r" [\w(√]", text[start + 1 : start + 3])
            rest = re.compile(WORD).match(text, start + 1)
            if spaced or (last == "number" and rest and len(rest[0]) > 1 and scope.resolve(rest[0])):
                return bool(self.choices.pick(2, habitual=True))
        if last != "number":
            return False
        digits = re.match(r" ?\d+([.,]\d)?", text[start + 1 : start + 20])
        if not digits or (digits[0].isdecimal() and scope.resolve(text[start] + digits[0])):
            return False
        return not name or bool(digits[1]) or bool(self.choices.pick(2))

    def split(self, word: str, follows: Next) -> Split:
        if self.mode == "strict":
            if word in OPERATORS and follows == "bracket" and not self.scope.resolve(word):
                return (("function", word),)
            if not self.scope.loose:
                return next(iter(whole_word(word, self.scope, follows)), (("atom", Symbol(word)),))
        found = splits(word, self.scope, follows, self.tokens[-1].kind in _OPERAND_ENDS)
        return found[self.choices.pick(len(found))]

    def longer_name(self, text: str, word: str, end: int) -> str | None:
        """A declared name that runs past the word: `Th,out`, `q''`, `C min`, `Δ T`, `T(L/2)`."""
        tail = _NAME_TAIL.match(text, end)
        if tail is None:
            return None
        scope, rest = self.scope, tail[0]
        if rest[0] == " ":
            if word == "Δ" and not scope.resolve(word):
                return word + rest
            if self.mode == "strict" or not scope.resolve(word + rest):
                return None
            if rest[1].isdecimal() or is_maths(rest[1:], scope) or rest[1:] in ("x", "X"):
                return None if scope.resolve(word) else word + rest
        if (rest[0] == "(" and not scope.has_bracketed_names) or (rest[0] == "," and self.lists[-1]):
            return None
        primes = rest[: len(rest) - len(rest.lstrip("'\""))]
        return next((word + more for more in (rest, primes) if more and scope.resolve(word + more)), None)
