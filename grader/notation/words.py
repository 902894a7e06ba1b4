"""A run of letters as the symbols, constants and functions that it holds."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import Literal, TypeAlias

from grader.notation.glyphs import FRACTIONS, FROM_SUBSCRIPT, GREEK, SUPERSCRIPTS
from grader.notation.scope import DOT, TWO_DOTS, Scope, spelling_key
from grader.notation.tree import FUNCTIONS, Constant, Derivative, Node, Symbol

LETTER = rf"[^\W\d_{SUPERSCRIPTS}{FRACTIONS}]"
_SUBSCRIPT = r"_ ?\{(?:[^{}=\n]|\{[^{}=\n]{0,40}\}){0,60}\}|_\([^()=\n]{1,30}\)|_(?=[\w∞])"
WORD = rf"{LETTER}(?:[^\W_{SUPERSCRIPTS}{FRACTIONS}]|[∞\u0300-\u036f]|{_SUBSCRIPT})*"

_HYPERBOLIC = {"sh": "sinh", "ch": "cosh", "th": "tanh"}
_ALIASES = {
    **{name: name for name in FUNCTIONS},
    **_HYPERBOLIC,
    **{f"{start}{name}": f"a{name}" for start in ("arc", "ar") for name in ("sinh", "cosh", "tanh")},
    **{f"arg{short}": f"a{name}" for long, name in _HYPERBOLIC.items() for short in (long, name)},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")},
    **{"log": "ln", "loge": "ln", "lg": "log10", "tg": "tan", "tgh": "tanh", "arctg": "atan", "cotg": "cot"},
    **{f"{start}{name}": f"a{name}" for start in ("a", "arc") for name in ("cot", "sec", "csc", "coth")},
    **{"cotan": "cot", "cosec": "csc", "racine": "sqrt", "rac": "sqrt", "sgn": "sign", "pow": "pow"},
    **{"signum": "sign", "hypot": "hypot", "fabs": "abs", "argcoth": "acoth"},
}
FUNCTION_NAMES = {
    spelling: function
    for name, function in _ALIASES.items()
    for spelling in (name, name.capitalize(), name.upper())
    if spelling not in ("CH", "SH", "TH", "Tg", "TG", "Lg", "LG")
}
# These are functions only before a bracket: `min` and `sec` are also units, `Th` and `Ch` are often symbols.
BRACKETED = frozenset(
    name
    for name in FUNCTION_NAMES
    if name.lower() in ("min", "max", "pow", "sign", "rac", "hypot") or name in ("Ch", "Sh", "Th")
)
# Read as a product, floor(x + y) would equal floor(x) + floor(y).
UNKNOWN_FUNCTIONS = frozenset(
    "floor ceil ceiling round trunc mod factorial fact binomial diff int integrate sum prod conj lim det "
    "heaviside dirac besselj besseli besselk bessely lambertw sinc erfi erfinv lgamma".split()
)
MODULE = r"(?:[Mm]ath|numpy|np|sympy)\.(?=[a-z]{2}|e\b)"  # as in np.sqrt(x)
CONSTANTS = {
    **dict.fromkeys(("pi", "π", "Pi", "PI"), Constant("pi")),
    **dict.fromkeys(("inf", "∞", "infinity", "infini", "oo"), Constant("inf")),
    "e": Constant("e"),
}
_PEELED = re.compile(r"(.{1,4}?)((?:arc)?(?:sinh|cosh|tanh|sin|cos|tan)|sqrt|exp|log|[lL]n)(.*)")
_LOG_BASE = re.compile(r"[lL]og_?[{(]?(?<![gG])(\w+)[})]?")
_MAX_WORD = 60
_MAX_SPLITS = 4

# A kind of token with its value. "rest" hands the word back to the tokenizer from that index.
Piece: TypeAlias = tuple[str, Node | str | int]
Split: TypeAlias = tuple[Piece, ...]
Next: TypeAlias = Literal["bracket", "power", "operand", "other"]


def whole_word(word: str, scope: Scope, follows: Next) -> list[Split]:
    """The word as one name. A declared symbol wins, unless only folding makes `pi` of `p_i`."""
    name = scope.resolve(word)
    found: list[Split] = [(("atom", Symbol(name)),)] if name else []
    if rate := _rate(word, scope):
        return [(("atom", rate),)]
    if name and (
        scope.declares(word) or (word in CONSTANTS and (scope.declares("pi") or scope.declares("π")))
    ):
        return found
    if word in CONSTANTS:
        return [(("atom", CONSTANTS[word]),)]
    bare = word.translate(FROM_SUBSCRIPT)
    function = FUNCTION_NAMES.get(spelling_key(word) if bare[:3].lower() == "log" else word)
    if function and follows != "other" and (follows == "bracket" or word not in BRACKETED):
        return [(("function", function),), *found]
    return found


def _rate(word: str, scope: Scope) -> Node | None:
    """A dot over a function of time is its derivative; over any other symbol it is part of the name."""
    if word.isascii() or not scope.functions:
        return None
    letters = unicodedata.normalize("NFD", word)
    order = letters.count(DOT) + 2 * letters.count(TWO_DOTS)
    name = scope.resolve(letters.replace(DOT, "").replace(TWO_DOTS, "")) if order else None
    time = scope.resolve("t")
    if name and time and time in scope.functions.get(name, ()) and scope.resolve(word) in (name, None):
        return Derivative(Symbol(name), time, order)
    return None


def undeclared(word: str) -> Piece:
    return "atom", Symbol(spelling_key(word))


def splits(word: str, scope: Scope, follows: Next, after_operand: bool) -> list[Split]:
    """Each honest reading of a word in an answer, the likeliest first. There is always one."""
    key = (word, follows, after_operand)
    found: list[Split] | None = scope.words.get(key)
    if found is None:
        found = _splits(word, scope, follows, after_operand)
        scope.words.keep(key, found)
    return found


def is_maths(word: str, scope: Scope) -> bool:
    """Whether the word is made wholly of declared symbols, constants and functions."""
    if len(word) > _MAX_WORD:
        return bool(scope.resolve(word))
    return bool(whole_word(word, scope, "operand")) or any(_Splitter(word, scope, "other", False).of(0))


def _splits(word: str, scope: Scope, follows: Next, after_operand: bool) -> list[Split]:
    found = whole_word(word, scope, follows)
    if found and not (word in _HYPERBOLIC and found[0][0][0] == "function"):
        return found
    if word in GREEK or len(word) > _MAX_WORD:
        return [(undeclared(word),)]
    splitter = _Splitter(word, scope, follows, after_operand)
    found += [split for split in islice(splitter.of(0), _MAX_SPLITS) if split not in found]
    if not found and word in FUNCTION_NAMES and word not in BRACKETED:
        return [(("function", FUNCTION_NAMES[word]),)]  # the parser says that its argument is missing
    return found or splitter.with_unknown()


class _Splitter:
    def __init__(self, word: str, scope: Scope, follows: Next, after_operand: bool) -> None:
        self.word = word
        self.scope = scope
        self.follows = follows
        self.after_operand = after_operand
        self.dead_ends: set[int] = set()
        # A name ends neither inside a subscript, nor beside its underscore, nor amid digits.
        hidden = re.sub(r"[{(].*?[})]+", lambda match: "_" * (len(match[0]) - 1) + "}", word)
        self.ends = [
            end
            for end in range(len(word), 0, -1)
            if end == len(word)
            or not re.fullmatch(r"_.|.[_∞₀-₉\u0300-\u036f]|\d\d|Δ.", hidden[end - 1 : end + 1])
        ]

    def of(self, start: int) -> Iterator[Split]:
        """The splits of the word from there on, longest names first."""
        if start == len(self.word):
            yield ()
        if start in self.dead_ends:
            return
        dead = True
        for end in self.ends:
            if end > start and (piece := self.piece(start, end)):
                rests: Iterator[Split] = self.of(end)
                if piece[0] != "atom" and self.word[end : end + 1].isdecimal():
                    rests = iter([(("rest", end),)])
                for rest in rests:
                    dead = False
                    yield (piece, *rest)
        if dead and start < len(self.word):
            self.dead_ends.add(start)

    def piece(self, start: int, end: int) -> Piece | None:
        text, last = self.word[start:end], end == len(self.word)
        if text in ("pi", "π") and not (self.scope.declares("pi") or self.scope.declares("π")):
            return "atom", CONSTANTS[text]
        if rate := _rate(text, self.scope):
            return "atom", rate
        if not text[0].isdecimal() and (name := self.scope.resolve(text)):
            return "atom", Symbol(name)
        if text == "e" and last and self.follows == "power":
            return "atom", CONSTANTS[text]
        operand_follows = not last or self.follows in ("bracket", "operand")
        if text in ("x", "X") and (start or self.after_operand) and operand_follows:
            return None if self.word[start - 1 : start] in ("x", "X") else ("*", "")
        if text + self.word[end : end + 1] in ("sinh", "cosh", "tanh", "coth") and not last:
            return None
        if text in FUNCTION_NAMES and text not in BRACKETED and (operand_follows or self.follows == "power"):
            return "function", FUNCTION_NAMES[text]
        return None

    def with_unknown(self) -> list[Split]:
        """A word that does not split wholly keeps one undeclared name, such as an integration constant."""
        word, scope = self.word, self.scope
        if base := _LOG_BASE.fullmatch(re.sub("(?<=g)(?=[₀-₉])", "_", word).translate(FROM_SUBSCRIPT)):
            return [(("log", base[1]),)]
        if (peeled := _PEELED.fullmatch(word)) and peeled.start(2) in self.ends:
            rest = next(self.of(peeled.start(2)), None)
            if rest and (word[0].isupper() or len(peeled[1]) == 1):
                return [(undeclared(peeled[1]), *rest)]
        if word[0] in "xX" and self.after_operand and not scope.resolve(word[0]) and word[1:2].isalpha():
            return [(("*", ""), ("rest", 1))] if word != "xi" else [(undeclared(word),)]
        if word[0] == "π" and len(word) > 1 and 1 in self.ends:
            return [(("atom", CONSTANTS["π"]), ("rest", 1))]
        found: list[Split] = [(undeclared(word),)]
        if constant := re.match(r"[A-Za-z]_?(?:[0-9₀-₉]|\{\d\})(?=\D)|[A-Z](?=[erxt]$)", word):
            rest = next(self.of(constant.end()), None)
            if rest:
                found.insert(len(constant[0]) == 1, (undeclared(constant[0]), *rest))
        elif re.search(r"[^\W\d_][2-9]$", word):
            found += self.with_last_digit()
        if (
            word[0] == "Δ"
            and (name := scope.resolve(word[1:]))
            and set(scope.functions.get(name, "t")) - {"t"}
        ):
            found.insert(0, (("laplacian", ""), ("atom", Symbol(name))))
        return found

    def with_last_digit(self) -> list[Split]:
        """Pasting flattens `r²` into `r2`; and `h4` is written for 4h."""
        digit = len(self.word) - 1
        head = next(_Splitter(self.word[:digit], self.scope, "other", self.after_operand).of(0), None)
        # C2 beside C1 is another constant, and T2 another temperature.
        if head is None or (digit == 1 and self.word[0] in "ABCKTc"):
            return []
        power: list[Split] = [(*head, ("^", ""), ("rest", digit))] * (self.word[digit] in "234")
        return power + [(*head, ("rest", digit))] * (self.word[digit] not in "23")
