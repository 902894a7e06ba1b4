"""The signs of a chain, such as = and <, apart from those inside brackets, as in T(r=0)."""

import re

from grader.notation.limits import MAX_NESTING, past_limit
from grader.notation.tree import Sign

_SIGNS: dict[str, Sign] = {
    **dict.fromkeys(("==", ":=", "~=", "=~", "=", "≈", "~", "≡", "≔"), "="),
    **dict.fromkeys(("<=", "≤"), "<="),
    **dict.fromkeys((">=", "≥"), ">="),
    **dict.fromkeys(("!=", "=/=", "<>", "≠"), "!="),
    **dict.fromkeys(("<<", "<", "≪"), "<"),
    **dict.fromkeys((">>", ">", "≫"), ">"),
}
SIGN = re.compile("|".join(sorted(_SIGNS, key=len, reverse=True)))
_BRACKET = re.compile(r"[()\[\]{}]")
_BAR = re.compile(r"\| ?_?\w+ ?=")


def bracket_pairs(text: str) -> list[tuple[int, int]]:
    """The outermost brackets that match. One left open hides nothing, so the next member stays readable."""
    opened: list[int] = []
    pairs: list[tuple[int, int]] = []
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "([{":
            opened.append(bracket.start())
            if len(opened) > MAX_NESTING:
                raise past_limit("nesting", bracket.start())
        elif opened:
            opener = opened.pop()
            while pairs and pairs[-1][0] > opener:
                pairs.pop()
            pairs.append((opener, bracket.start()))
    return pairs


def masked(text: str) -> str:
    """The text with # in place of what its brackets hold."""
    for opener, closer in bracket_pairs(text):
        text = text[: opener + 1] + "#" * (closer - opener - 1) + text[closer:]
    return _BAR.sub(lambda bar: "#" * len(bar[0]), text) if "|" in text else text


def split_at_signs(mask: str, start: int, end: int) -> tuple[list[tuple[int, int]], list[Sign]]:
    spans, signs = [], []
    for sign in SIGN.finditer(mask, start, end):
        spans.append((start, sign.start()))
        signs.append(_SIGNS[sign[0]])
        start = sign.end()
    return [*spans, (start, end)], signs
