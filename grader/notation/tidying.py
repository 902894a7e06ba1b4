"""What is blanked or reworded before an answer is cut up. Every edit keeps the length."""

import re

from grader.notation.signs import SIGN
from grader.notation.units import known_unit
from grader.notation.words import WORD

_NOISE = re.compile(
    # The mark or number of a list item,
    r"(?m)^[ \t]*(?:#+ |[•·*►▪] |[a-h]\)-?|\d\d?[°.]?\)-?|\(\d\)(?= +\S.*=)|"
    r"\d[-.] (?=[A-ZÉ][a-zé']{2})|[,:])|"
    # then points, ticks and trailing dots.
    r"\(\d(?:[.,]\d+)? ?(?:pts?|points?|marks?)\)|[✓✔☑∎□■]|(?<=[\d ])(?:\.{3,}|…+)(?![.…]| ?\d)"
)
_IN_UNIT = re.compile(r"(?m)(?<=[\w)][ (])(?:en|in) ([^\s=:][^=:;\n]{0,25}?)(?=[ .]*(?:[=:;]|$))")
_BRACKETED_IN_UNIT = re.compile(r"(?<= \()(?:en|in) ([^\s=:][^=:;\n)]{0,25})(?=\))")
_BULLET = re.compile(rf"(?m)^[ \t]*(?:-|\d[-./]) (?= *{WORD} ?[=:])")
# "2/ q = …" numbers a question. "1/ m = …" and "1- ε = …" are as likely to be maths.
_QUESTION = rf"[-/] (?= *{WORD}(?:,\w+|\([a-z]\))? ?[=≈])"
_LATER_QUESTION = re.compile(rf"(?m)^[ \t]*(?:[2-9]|\d°){_QUESTION}")
_FIRST_QUESTION = re.compile(rf"(?m)^[ \t]*1{_QUESTION}")
_ZERO = re.compile(
    rf"^(\s*{WORD} ?)((?:=|est|vaut|is|doit être|must be) (?:nul|nulle|z[eé]ro))"
    r"(?=\s*(?:$|[.,;(]| car | because ))"
)
_NAME = r"[A-Za-z](?:_?\d|_\{\d\}|[₀-₉])?"
_CONSTANTS = re.compile(
    rf"(?m)(?:,|\(|\b(?:avec|où|with|where)\b)\s{{0,3}}(?:(?:avec|où|with|where)\s{{1,3}})?{_NAME}"
    rf"(?:\s{{0,3}}(?:,|et|and)\s{{0,3}}{_NAME}){{0,3}}\s{{1,3}}"
    r"(?:∈ ?R|(?:[a-zé]{1,12} ){0,3}constante?s?(?: d'int[eé]gration| of integration| arbitraires?)?)"
    r"\)?(?=[ \t.]*$)"
)
_REASON = re.compile(
    r"(?<=[ (])(?:car|because|since|puisque|parce qu[e']) ?(?<![a-z])(?:[^;\n⇒()]|\([^()\n]{0,30}\)){1,200}"
)
_REASON_END = re.compile(r", |\. |\b(?:donc|d'où|so|hence|soit|alors)\b")
_PLACE = re.compile(rf"\b(?:en|at|à|pour|for|quand|when|lorsque) {WORD} ?=")
# "sinon T tend vers l'infini en r = 0" is a reason, where "sinon 400 W" is an alternative.
_PLAIN_WORDS = rf"(?:\b(?:en|at|à|pour|for|quand|when|as) {_NAME} ?[=⇒] {{0,2}}0|\(0\)|[^=<>\d,;\n]){{0,60}}"
_DIVERGES = rf"{_PLAIN_WORDS}(?:infini|∞|diverg|unbounded|blows? up)"
_OR_ELSE = re.compile(rf"\b(?:sinon|otherwise)\b(?={_DIVERGES}){_PLAIN_WORDS}(?=[,;\n]|$)")
_UNSURE = re.compile(r"\b(?:ou|or|peut|maybe|perhaps|pense|crois|think|guess|mais|but)\b")
# (dT/dr)r=R, a subscript that typing or a PDF has flattened.
_FLAT_POINT = re.compile(r"\(([d∂]\w{1,9}/[d∂](\w))\)(?= ?\2=\w{1,9}(?![\w/^·*×²(]))")
_EMPTY_BRACKETS = re.compile(r"(?<= )\( +\)")


def without_noise(text: str) -> str:
    """Less list marks, points, ticks, "where A and B are constants", and reasons given in words."""
    text = _CONSTANTS.sub(_blank, _NOISE.sub(_blank, _without_bullets(text)))
    text = _LATER_QUESTION.sub(_blank, text)
    text = _ZERO.sub(lambda zero: zero[1] + "= 0".ljust(len(zero[2])), text)
    text = _OR_ELSE.sub(lambda reason: reason[0] if _UNSURE.search(reason[0]) else _blank(reason), text)
    return _REASON.sub(_without_reason, text)


def may_be_numbered(tidied: str) -> bool:
    return bool(_FIRST_QUESTION.search(tidied))


def with_points_barred(text: str) -> str:
    """`(dT/dr)r=R` as `dT/dr|r=R`, unless that sign is the only one."""
    return _FLAT_POINT.sub(r" \1|", text) if text.count("=") > 1 else text


def with_units_bracketed(text: str) -> str:
    """`4,56 en kW` as `4,56 (kW)`."""
    return _BRACKETED_IN_UNIT.sub(
        _bracket_unit, _IN_UNIT.sub(_bracket_unit, _EMPTY_BRACKETS.sub(_blank, text))
    )


def _without_reason(match: re.Match[str]) -> str:
    """In "A = 0 car ln(0) n'est pas défini", what is denied is not the result."""
    reason = _REASON_END.split(match[0])[0]
    reason = reason[: place.start()] if (place := _PLACE.search(reason)) else reason
    result = match.string[: match.start()].rpartition("\n")[2]
    if SIGN.search(reason) or _UNSURE.search(reason) or not re.search(r"[\d=]", result):
        return match[0]
    return " " * len(reason) + match[0][len(reason) :]


def _bracket_unit(match: re.Match[str]) -> str:
    return f" ({match[1]})" if known_unit(match[1]) else match[0]


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _without_bullets(text: str) -> str:
    """`- q = …` and `2. q = …` are items of a list only when the other lines are too."""
    marks = [mark.strip() for mark in _BULLET.findall(text)]
    counted = [mark[:-1] for mark in marks] == [str(count + 1) for count in range(len(marks))]
    listed = (len(marks) > 1 and set(marks) == {"-"}) or marks == ["1."] or (len(marks) > 1 and counted)
    return _BULLET.sub(_blank, text) if listed else text
