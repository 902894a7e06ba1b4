"""Finding the link of a chain whose two sides differ."""

import itertools

from grader.judge.numeric import Undefined
from grader.judge.values import measure
from grader.marking.formulas import judge_formula
from grader.marking.guide import Guide
from grader.marking.reasons import Reason, because
from grader.marking.roles import Link
from grader.marking.scales import on_other_scales
from grader.marking.trail import Trail
from grader.marking.work import Work

# Wider than the marking tolerance: both sides of a link may be rounded.
_SLACK = 0.03
_SLACK_KELVINS = 1.0


def broken_link(guide: Guide, work: Work, trail: Trail) -> Reason | None:
    for chain in work.chains:
        sides = [(link, values) for link in chain if (values := _values(guide, link, trail))]
        for (left, these), (right, those) in itertools.pairwise(sides):
            if not any(_near(guide, a, b) for a in these for b in those):
                return because("chain.broken", left=left.member.text.strip(), right=right.member.text.strip())
    return None


def _values(guide: Guide, link: Link, trail: Trail) -> list[float]:
    """All that a member may fairly be worth, in SI."""
    if link.role == "value" and link.member.quantity:
        try:
            value = measure(link.member.quantity, guide.target)
        except Undefined:
            return []
        return [value.value, *value.others, *([value.number] if value.bare else [])]
    if link.role == "formula" and (judged := judge_formula(guide, link.readings)).status in (
        "right",
        "wrong",
    ):
        trees = [judged.tree]
        if judged.status == "wrong":
            trees += on_other_scales(guide.exercise, judged.tree, guide.step.name)
        values = (own.of(tree) for own in (guide.exercise.values, *trail.readings()) for tree in trees)
        return [value for value in values if value is not None]
    return []


def _near(guide: Guide, first: float, second: float) -> bool:
    slack = _SLACK_KELVINS if guide.target.absolute_temperature else _SLACK * max(abs(first), abs(second))
    return abs(first - second) <= max(slack, guide.target.tolerance.absolute or 0)
