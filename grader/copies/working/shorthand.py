"""Shorthand and the slips of a scan, written out in full before a passage is cut."""

import re
import unicodedata
from functools import lru_cache

from grader.notation.prose import kind_of
from grader.notation.scope import Scope, spelling_key
from grader.notation.units import known_unit

NAME = r"[^\W\d](?:[\w∞'\u0307]|,(?=\w)|(?<=_)\{(?:[^{}]|\{[^{}]*\})*\}|(?<=Δ) (?=T))*"
_PAIR = re.compile(r"\b([^\W\d]_?\{?\d)(?: ?(?:→|⇒|->) ?|-(?=\w\}? ?= ?0?[.,]\d))(\w\b\}?)")  # F1→2
_UNSIGNED = re.compile(rf"({NAME}(?: ?\([^()]*\))?)(?: ?(?:→|->|:) ?| )(?=-?\d[\d.,]*(?: ?([^\s=]+))?$)")
_SCANNED_ZERO = re.compile(r"(?<![\w^])(?:\d[\d.,]*O|O[.,]\d)[\dO.,]*(?![^\W\d])")
_SCANNED_DELTA = re.compile(r"(?<!\w)A[^\W\d]\w{2,}")
_ORDINAL = re.compile(r"(?<![\w.,])([123])(?:e|er|[èe]?re|[èe]me|st|nde?|rd)(?= [a-zé]{3})")
_SPACED = re.compile(r"[^\W\d](?: [\w,]{1,6}){1,2}(?= ?=)")
_SPELLED = re.compile(r"(?<![\w'])[A-Za-z](?: [A-Za-z](?![A-Za-z'])){1,4}")
_BARRED = re.compile(r"[^\W\d][\u0304\u0305][^\W\d_]*")
_SUBSCRIPT = re.compile(r"_\{[\w, ]+\}")
_NEXT_RESULT = re.compile(
    rf"(?P<sign> ?= ?)(?P<value>-?\d[\d.,]*(?:e[-+]?\d+)?)(?P<unit> ?[^\s\d=+*·×(/-][^\s=]*)?(?P<gap> )"
    rf"(?=(?P<name>{NAME})(?P<next> ?= ?)(?:{NAME} ?= ?)?-?\d)"
)
_IS_WORTH = re.compile(rf"(?<![\w'])({NAME}) (?:vaut|equals|est égale? à|is equal to) (?=-?\d)")
_AND = r"(?:, | ; | et | and )"
_VALUE = r"-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?(?: ?(?!et |and )[^\s\d,;=()][^\s,;=()]*)?"
_IN_TURN = re.compile(
    rf"\(?(?P<names>{NAME}(?:{_AND}{NAME}){{1,5}})\)? (?:=|valent|sont|are)(?: respecti\w+)? "
    rf"\(?(?P<values>{_VALUE}(?:{_AND}{_VALUE}){{1,5}})\)?(?:,? respecti\w+)?\.?"
)


def tidied(text: str, scope: Scope) -> str:
    text = re.sub(r"(?<=[({]0) ?(?:→|⇒|->) ?", "-", text)
    text = _SCANNED_ZERO.sub(lambda number: number[0].replace("O", "0"), text)
    text = re.sub(r"(?<== )[lI](?=\d*[.,]\d)", "1", text)  # a scan's l2.96
    text = _ORDINAL.sub(lambda rank: ("premier", "second", "troisième")[int(rank[1]) - 1], text)
    text = _SCANNED_DELTA.sub(lambda name: _with_delta(name[0], scope), text)
    text = re.sub(r"(?<==)( ?-?0) ?([.,]) (?=\d+(?![\d.,]))", r"\1\2", text)  # a scan's `0 , 63`
    text = _SUBSCRIPT.sub(lambda index: re.sub(r"(?<=\{) | (?=\})", "", index[0]), text)
    text = _BARRED.sub(lambda name: _without_bar(name[0], scope), text)
    if spaced := _SPACED.match(text):
        text = _closed_up(spaced[0], scope) + text[spaced.end() :]
    text = _SPELLED.sub(lambda letters: _closed_up(letters[0], scope), text)
    text = re.sub(r"(?<==)( ?-?)\.(?=\d)", r"\g<1>0.", text)
    text = _IS_WORTH.sub(lambda said: f"{said[1]} = " if scope.resolve(said[1]) else said[0], text)
    text = _side_by_side(_in_turn(text, scope), scope)
    text = re.sub(r"\s*(?:→|⇒|->)\s*\+?(?:∞|inf\b)", " tend vers l'infini ", text)
    if (named := _UNSIGNED.match(text)) and _names_a_value(named[1], named[2], scope):
        text = f"{named[1]} = {text[named.end() :]}"  # `Tf → 40 °C`, or a table's row without its rules
    return _PAIR.sub(lambda pair: pair[1] + pair[2] if scope.resolve(pair[1] + pair[2]) else pair[0], text)


@lru_cache(maxsize=256)
def _in_any_case(scope: Scope) -> dict[str, str]:
    return {spelling_key(spelling).lower(): name for spelling, name in scope.spellings.items()}


def _declared(name: str, scope: Scope) -> str | None:
    """Also `ntu`, from someone who types no capitals. The case of a single letter matters."""
    return scope.resolve(name) or (_in_any_case(scope).get(spelling_key(name).lower()) if name[1:] else None)


def _names_a_value(name: str, unit: str | None, scope: Scope) -> bool:
    head = name.partition("(")[0].strip()
    is_own = len(head) > 2 and kind_of(head, scope) == "maths" and unit and known_unit(unit)
    return bool(scope.resolve(head) or (head == name and (is_own or _declared(head, scope))))


def _with_delta(name: str, scope: Scope) -> str:
    """A scan reads ΔTlm as ATlm."""
    meant = None if scope.resolve(name) else _declared(f"Δ{name[1:]}", scope)
    return meant or name


def _without_bar(name: str, scope: Scope) -> str:
    """A bar says that a quantity is a mean, which an exam with no barred symbol leaves unsaid."""
    has_bars = any(
        re.search(r"[\u0304\u0305]|bar", unicodedata.normalize("NFD", each)) for each in scope.spellings
    )
    return name if has_bars else name[0] + name[2:]


def _closed_up(spaced: str, scope: Scope) -> str:
    """A scan reads q_max as `q max`, and NUT as `N U T`."""
    is_product = all(scope.resolve(part) for part in spaced.split())
    closed = spaced.replace(" ", "")
    return closed if not is_product and scope.resolve(closed) else spaced


def _in_turn(text: str, scope: Scope) -> str:
    """`A1 et A2 valent 2,04 et 3,14 m²` gives each name the value in its place."""
    if not (lists := _IN_TURN.fullmatch(text)):
        return text
    names, values = re.split(_AND, lists["names"]), re.split(_AND, lists["values"])
    if len(names) != len(values) or not all(map(scope.resolve, names)):
        return text
    unit = re.sub(r"^[-\d.,]+(?:e[-+]?\d+)?", "", values[-1])
    values = [value + unit if re.fullmatch(r"[-+\d.,e]+", value) else value for value in values]
    return " ; ".join(f"{name} = {value}" for name, value in zip(names, values, strict=True))


def _side_by_side(text: str, scope: Scope) -> str:
    """Part `NUT=2 Cr=0,5`, but not `q = 2 qf = 9,12 W`, nor `L = 0,3 m = 30 cm`."""
    found = [each for each in _NEXT_RESULT.finditer(text) if each["unit"] or not known_unit(each["name"])]
    found = [each for each in found if _declared(each["name"], scope) or _is_new_name(each, scope)]
    bare = sum(not each["unit"] for each in found)
    for each in reversed(found):
        unit = (each["unit"] or "").strip()
        has_unit = bool(unit and known_unit(unit)) and (
            not scope.resolve(unit) or unit in ("m", "W", "K", "s")
        )
        is_list = each["sign"] == each["next"] == "=" or bare > 1
        if has_unit or (not unit and is_list and not _is_multiple(each, scope)):
            text = f"{text[: each.start('gap')]} ; {text[each.end() :]}"
    return text


def _is_new_name(found: re.Match[str], scope: Scope) -> bool:
    """One that the exam lacks starts a result after a unit. In `5 W s = 5 J`, s is more of the unit."""
    is_unit = known_unit(found["name"]) and found["next"] != "="
    return bool(found["unit"]) and not is_unit and kind_of(found["name"], scope) != "word"


def _is_multiple(found: re.Match[str], scope: Scope) -> bool:
    """Whether the number is a factor of the name after it."""
    before, name = found.string[: found.start()].rpartition(" ")[2], found["name"]
    if len(found["value"]) == 1 and not _declared(before, scope):
        return True
    if len(found["value"]) > 1 and found["value"] not in ("0.5", "0,5"):
        return False
    first, second = _declared(before, scope) or before, _declared(name, scope) or name
    return first[:1] == second[0] and re.sub(r"\d", "", first) != re.sub(r"\d", "", second)
