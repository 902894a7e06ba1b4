"""The many characters that stand for one: Greek, raised and lowered, bold and italic, look-alikes."""

import unicodedata
from functools import lru_cache

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
)
GREEK = {
    **dict(zip(_NAMES.split(), "αβγδεζηθκλμνξπρστφχψω", strict=True)),
    **dict(zip("Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega".split(), "ΓΔΘΛΞΣΦΨΩ", strict=True)),
}
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱˣʸᵗᵃᵇᵏᵐʳᐟ˙"
_RAISED = "0123456789+-()nixytabkmr/."
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
_LOWERED = "0123456789aehijklmnoprstuvx"
FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS, _RAISED)
TO_SUPERSCRIPT = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
FROM_SUBSCRIPT = str.maketrans(SUBSCRIPTS, _LOWERED)
TO_SUBSCRIPT = str.maketrans(_LOWERED[:10], SUBSCRIPTS[:10])
FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"

_ALIKE = {
    "-": "−–—‐‑‒﹣",
    "·": "⋅∙•・",
    "×": "✕✖⨯",
    "*": "∗⋆",
    "/": "∕⁄÷",
    "'": "′’‘´ʹʼ",
    '"': "″”“",
    "°": "º˚∘",
    "^": "ˆ",
    "~": "∼",
    "≈": "≃≅≊",
    "≤": "⩽≦",
    "≥": "⩾≧",
    ",": "٫،",
    "{": "〖",
    "}": "〗",
    " ": "\u2061\u2062\u2063«»",
    "\n": "\u2028\u2029\x85",
    "Δ": "∆△",
    "Φ": "∅Ø⌀Ф",
    "φ": "øф",
    "ε": "ɛ∊",
    "l": "ℓ",
}
_SAME = {other: plain for plain, others in _ALIKE.items() for other in others}
_SAME.update(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсх", "ABEZHIKMNOPTYXoABEKMHOPCTXaeopcx", strict=True))
_KEPT = frozenset(SUPERSCRIPTS + SUBSCRIPTS)


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    if character in _KEPT or character.isascii():
        return character
    if character in _SAME:
        return _SAME[character]
    if character.isdecimal():
        return str(unicodedata.decimal(character))
    if unicodedata.decomposition(character).startswith(("<circle>", "<super>", "<sub>")):
        return character  # a circled or raised sign is not the plain one
    folded = unicodedata.normalize("NFKC", character)
    return _SAME.get(folded, folded) if len(folded) == 1 else character


def plain_glyphs(text: str) -> str:
    """One character for one, so that positions hold."""
    return text if text.isascii() else "".join(map(_plain, text))


def raised(exponent: int) -> str:
    return str(exponent).translate(TO_SUPERSCRIPT)
