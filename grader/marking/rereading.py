"""Where the reader has to guess, as at a gap or a slash, its guess alone never costs a point."""

import itertools
import re
from collections.abc import Callable

from msgspec.structs import replace

from grader.marking.guide import Guide
from grader.marking.model import StepMark
from grader.marking.parts import for_review
from grader.marking.reasons import Reason, because
from grader.marking.trail import Trail
from grader.notation.limits import MAX_LENGTH

_MAX_PLACES = 4  # tried one by one, after all of them at once
_NAME = r"[^\W\d][\w,{}]{0,20}"
_MEMBER_END = r"(?<=[^\s=+*/·×^;,-])"
# A wide gap, or a line break before anything but a sign or a new relation, may lie inside one formula.
_GAP = re.compile(rf"(?<=[^\s;])(?:\r?\n(?!\s*(?:{_NAME}\s*)?[=≈])|\t|[^\S\r\n]{{3}})[^\S\r\n]*+(?=\S)")
# A slash or a mere space may part two equations, or two chains that start with the same name.
_NEXT_EQUATION = re.compile(rf"{_MEMBER_END}(?: / | (?={_NAME} ?=))")
_SAME_NAME = re.compile(rf"\s*({_NAME}) ?[=≈][^;\n]*?{_MEMBER_END}( / | )(?=\1 ?[=≈])")
_GAP_OR_SAME_NAME = re.compile(rf"\A{_SAME_NAME.pattern}|[\n\t]|\s\s\s")  # one quick look for most answers
_LOG = re.compile(r"(?i)(?<![a-z])log(?![a-z_₀-₉]|10|2)")

Marker = Callable[[Guide, str, Trail], StepMark]


def mark_every_way(mark_text: Marker, guide: Guide, text: str, trail: Trail) -> StepMark:
    """Another reading that is wholly right is taken. One that only earns more is the marker's call."""
    may_differ = guide.step.equations or guide.has_decimal_log or _GAP_OR_SAME_NAME.search(text)
    if not (may_differ and (others := _other_texts(guide, text))):
        return mark_text(guide, text, trail)
    step, before = guide.step, trail.copy()
    mark = mark_text(guide, text, trail)
    doubt: Reason | None = None
    for other, is_sure in others.items() if mark.points < step.points else ():
        second = mark_text(guide, other, own := before.copy())
        if is_sure and second.points == step.points:
            trail.become(own)
            return replace(second, reasons=(*second.reasons, because("formula.read-as", formula=other)))
        if second.points > mark.points + mark.pending:
            doubt = doubt or because("answer.two-readings", other=other)
        elif step.name in own.slips and step.name not in trail.unknown:
            trail.allow_slip(step.name, own.slips[step.name])
    if doubt is None:
        return mark
    if step.kind == "equation":
        before.equations[step.name] = []
    else:
        before.unknown.add(step.name)
    trail.become(before)
    return for_review(step, doubt, expected=mark.expected)


def _other_texts(guide: Guide, text: str) -> dict[str, bool]:
    """Each with whether being right is proof enough that it was meant."""
    others: dict[str, bool] = {}
    if len(text) > MAX_LENGTH:
        return others
    if _GAP.search(text):
        others |= _edited(text, [gap.span() for gap in _GAP.finditer(text)], " ")
    if len(guide.step.equations) > 1:
        first_sign = text.find("=") + 1
        others |= _edited(text, [cut.span() for cut in _NEXT_EQUATION.finditer(text, first_sign)], " ; ")
    elif again := _SAME_NAME.match(text):
        others |= _edited(text, [again.span(2)], " ; ")
    if guide.has_decimal_log and _LOG.search(text):
        others[_LOG.sub("log10", text)] = False
    return others


def _edited(text: str, places: list[tuple[int, int]], mark: str) -> dict[str, bool]:
    texts = {}
    for chosen in [places, *([place] for place in places[:_MAX_PLACES])] if places else ():
        bounds = [0, *itertools.chain(*chosen), len(text)]
        texts[mark.join(text[start:end] for start, end in zip(bounds[::2], bounds[1::2], strict=True))] = True
    return texts
