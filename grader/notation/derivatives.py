"""Where a text holds a derivative written as a fraction: `d²T/dr²`, `d/dr`, `d(r dT/dr)/dr`."""

import re
from collections.abc import Iterator

from msgspec import Struct

from grader.notation.faults import unreadable
from grader.notation.glyphs import FROM_SUPERSCRIPT, GREEK
from grader.notation.scope import Scope
from grader.notation.words import LETTER, WORD

_ORDER = r"(?P<order> ?\^ ?[({][1-4][)}]| ?\^ ?[1-4]|[1-4¹²³⁴])?"
_NAME = f"{'|'.join(GREEK)}|{LETTER}"
_DIVISOR = rf"(?P<divisor>(?![dδ])(?:{_NAME}))(?P<squared>²|\^2|\^\{{2\}})? {{0,2}}[*·.]? ?"
_BELOW = re.compile(rf"/ ?(?:(?P<open>[({{] ?)(?:{_DIVISOR})??)?(?P<d>[d∂δ]) ?(?P<variable>{_NAME})")
_BELOW_ORDER = re.compile(_ORDER)
_ABOVE = re.compile(rf"(?P<d>[d∂δ]){_ORDER} ?(?P<name>{WORD})? ?$")
_WORD = re.compile(WORD)
_REACH = 30  # the longest numerator without brackets
_PAIRS = {")": "(", "}": "{", "]": "["}


class Leibniz(Struct, frozen=True):
    start: int  # of the upper d
    operand: int  # just past the upper d and its order
    slash: int
    end: int
    order: int
    name: str  # what is derived, when it is one name
    variable: str
    brackets: tuple[int, ...]  # those that only draw the fraction, as in (∂T)/(∂x)
    divisor: str  # the r of dT/(r dr)
    squared: bool  # whether the divisor is


def find_derivatives(text: str, scope: Scope | None) -> Iterator[Leibniz]:
    """With no scope, whatever looks like a derivative is one."""
    for below in _BELOW.finditer(text):
        if found := _derivative(text, below, scope):
            yield found


def _opener(text: str, closer: int) -> int:
    depth = 0
    for index in range(closer, -1, -1):
        depth += (text[index] in ")}]") - (text[index] in "({[")
        if not depth:
            return index
    return -1


def _derivative(text: str, below: re.Match[str], scope: Scope | None) -> Leibniz | None:
    variable, end = below["variable"], below.end()
    word = _WORD.match(text, below.start("variable"))
    if word and (scope.resolve(word[0]) if scope else "_" in word[0] and word[0][len(variable)] == "_"):
        variable, end = word[0], word.end()
    order = _BELOW_ORDER.match(text, end)
    assert order
    end, stop = order.end(), len(text[: below.start()].rstrip())
    brackets: list[int] = []
    if below["open"]:
        closer = re.compile(r" ?[)}]").match(text, end)
        if not closer:
            return None
        brackets, end = [below.start("open")], closer.end()
    above = _numerator(text, stop, scope)
    if above is None and stop and text[stop - 1] in _PAIRS:
        opener = _opener(text, stop - 1)
        above = _numerator(text, len(text[: stop - 1].rstrip()), scope)
        if above is None or opener < 0 or text[opener + 1 : above.start()].strip(" -"):
            return None
        brackets += [opener, stop - 1]
    if above is None or not _is_derivative(above, below["d"], variable, scope):
        return None
    orders = {
        int((part["order"] or "1").strip(" ^(){}").translate(FROM_SUPERSCRIPT)) for part in (order, above)
    }
    if len(orders) > 1:
        raise unreadable("order", above.start())
    operand = max(above.end("d"), above.end("order"))
    name = above["name"] or ""
    places = above.start(), operand, below.start(), end
    divisor = below["divisor"] or "", bool(below["squared"])
    return Leibniz(*places, orders.pop(), name, variable, tuple(brackets), *divisor)


def _numerator(text: str, stop: int, scope: Scope | None) -> re.Match[str] | None:
    """The upper d, which may end a longer word, as in `kdT/dr`."""
    stops = [stop]
    if stop and text[stop - 1] in _PAIRS and (opener := _opener(text, stop - 1)) > 0:
        stops.append(opener)
    for end in stops:
        start = max(0, end - _REACH)
        while above := _ABOVE.search(text, start, end):
            name = above["name"]
            known = name and (scope.resolve(name) if scope else "d" not in name)
            if not name or known or name in GREEK or re.fullmatch(r".(?:\d|_.+)?", name):
                return above
            start = above.start() + 1
    return None


def _is_derivative(above: re.Match[str], lower_d: str, variable: str, scope: Scope | None) -> bool:
    name = above["name"] or ""
    if "∂" in (above["d"], lower_d):
        return True
    if scope is None:
        return variable not in ("i", "e", "o")  # de/di is a ratio of diameters
    if scope.resolve(variable) in scope.functions.get(scope.resolve(name) or "", ()):
        return True
    if not name and any(scope.resolve(variable) in variables for variables in scope.functions.values()):
        return True
    return not any(map(scope.resolve, (above["d"], above["d"] + name, lower_d + variable)))
