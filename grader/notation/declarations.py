"""The symbols that a text declares by using them, when no problem declares any."""

import re
import unicodedata
from collections.abc import Iterator

from grader.notation.derivatives import find_derivatives
from grader.notation.glyphs import GREEK
from grader.notation.scope import DOT, TWO_DOTS, Scope, spelling_key
from grader.notation.tree import OPERATORS
from grader.notation.words import BRACKETED, CONSTANTS, FUNCTION_NAMES, MODULE, UNKNOWN_FUNCTIONS, WORD

_ITEM = re.compile(
    rf"(?<=[\d.])[eE][-+]?\d+|(?<=\d) ?[xX] ?(?=10\W)|\\[A-Za-z]+|{MODULE}|(?P<word>{WORD})(?P<primes>['\"]*)"
)
_LAPLACIAN = re.compile(rf"(?:∇ ?(?:\^ ?[({{]?2[)}}]?|[²2])|div ?\(? ?grad|laplaci[ae]n) ?\(?({WORD})")
_APPLIED = re.compile(rf"^ *({WORD})\((?:[a-z]|\d+)\) *=")
_GREEK = "".join(GREEK.values())
# εσT and ωt are products; ΔT, θb and ε1 are names.
_AT_GREEK = re.compile(
    rf"(?<=[^Δδ_{{,])(?=[{_GREEK}])|(?<=π)(?![_\d])|(?<=[{_GREEK}])(?<![Δδ])(?=[A-Z]|[cghrtvxyz](?![a-z]))"
)
# Without any *, people also run hP and kAc together.
_AT_CAPITAL = re.compile(r"(?<![Dd]elta)(?<=[a-z0-9₀-₉])(?=[A-Z])(?![^{]*\})|(?<=\})(?=\w)")
_FUNCTION_START = re.compile(r"((?:arc)?(?:sinh|cosh|tanh|sin|cos|tan)|ln)(?=[xyzrtθ]$)")
_USUAL_VARIABLES = ("x", "t", "r", "z")


def declared_by(plain: str) -> Scope:
    words: list[str] = []
    functions: dict[str, list[str]] = {}
    derivatives = list(find_derivatives(plain, None))
    text = plain
    for found in derivatives:
        for start, end in ((found.start, found.operand), (found.slash, found.end)):
            text = text[:start] + " " * (end - start) + text[end:]
        words += filter(None, (found.variable, found.divisor))
        if found.name:
            functions.setdefault(found.name, []).append(found.variable)
    unknowns = _LAPLACIAN.findall(text) + _APPLIED.findall(text)
    if "=" in plain:
        text = _without_rates(text, functions, words)
    text = _LAPLACIAN.sub(r" \1", text)
    for item in _ITEM.finditer(text):
        if item["word"]:
            names = list(_names(item["word"], text[item.end() :].lstrip(), "*" not in plain))
            # Beside dT/dx, q'' is a flux.
            if names and item["primes"] and "=" in plain and (names[-1] in functions or not derivatives):
                unknowns.append(names[-1])
            elif names:
                names[-1] += item["primes"].replace('"', "''")
            words += names
    # In d/dx(k y), with no other sign of the unknown, any of the symbols may vary.
    for found in derivatives:
        if not found.name and not functions:
            inside = re.search(r"[({]([^()]*)", text[found.operand :])
            for name in re.findall(WORD, inside[1] if inside else "")[-1:]:
                functions.setdefault(name, []).append(found.variable)
    for name in unknowns:
        if name not in functions or name in _LAPLACIAN.findall(plain):
            stated = re.search(rf"{re.escape(name)}['\"]*\(([a-z])\)", text)
            usual = (
                v for v in _USUAL_VARIABLES if v in words and v != name and v not in functions.get(name, ())
            )
            variable = stated[1] if stated else next(usual, "t" if name == "x" else "x")
            functions.setdefault(name, []).append(variable)
            words.append(variable)
    if "*" not in plain:
        words = [name for word in words for name in _letters_of(word, words, text)]
    names_by_key: dict[str, str] = {}
    spellings = {word: names_by_key.setdefault(spelling_key(word), _name(word)) for word in words}
    variables = {
        spellings[name]: tuple(dict.fromkeys(spellings[variable] for variable in found))
        for name, found in functions.items()
        if name in spellings and name not in found
    }
    return Scope(spellings, variables, loose=True)


def _without_rates(text: str, functions: dict[str, list[str]], words: list[str]) -> str:
    """A dotted letter is a rate when the equation also holds it bare, or with two dots."""
    text = unicodedata.normalize("NFD", text)
    for letter in dict.fromkeys(re.findall(f"(.)[{DOT}{TWO_DOTS}]", text)):
        if letter.isalpha() and re.search(rf"{letter}(?![\w{DOT}])", text):
            functions.setdefault(letter, []).append("t")
            words.append("t")
            text = re.sub(f"{letter}[{DOT}{TWO_DOTS}]", f" {letter} ", text)
    return unicodedata.normalize("NFC", text)


def _letters_of(word: str, words: list[str], text: str) -> list[str]:
    """Without any *, the xy of `2xy` or of `x² + xy + y²` is a product."""
    if not re.fullmatch("[a-z]{2,3}", word) or word in GREEK or word in ("eps", "cp", "cv") or word[0] == "d":
        return [word]
    product = set(word) <= set(words) or re.search(rf"(?<!\w)[\d.]+{word}\b", text)
    return [letter for letter in word if letter != "e"] if product else [word]


def _name(word: str) -> str:
    return word if re.fullmatch(r"\w+", word, re.ASCII) else "_".join(map(spelling_key, word.split("_")))


def _names(word: str, after: str, loose: bool) -> Iterator[str]:
    if len(word) == 1 and word not in CONSTANTS:
        yield word
        return
    pieces = _AT_GREEK.split(word) if "{" not in word else [word]
    if loose and not word.islower():
        pieces = [name for piece in pieces for name in _AT_CAPITAL.split(piece)]
    for piece in filter(None, pieces):
        if function := _FUNCTION_START.match(piece):
            piece = piece[function.end() :]
        bracket = after[:1] in ("(", "[", "{")
        operand = bracket or bool(re.match(r"[\w^√|]", after))
        called = piece in FUNCTION_NAMES and (bracket if piece in BRACKETED else operand)
        if piece in ("Th", "Ch", "Sh"):
            called = False
        logarithm = re.match(r"[lL]og[_₀-₉]", piece) and operand
        if not (
            called
            or logarithm
            or (bracket and (piece in OPERATORS or piece.lower() in UNKNOWN_FUNCTIONS))
            or piece in CONSTANTS.keys() - {"Pi", "PI"}
        ):
            yield piece
