"""Marking a step that asks for one or several equations."""

from grader.common.language import Text
from grader.common.points import ZERO
from grader.marking.guide import Guide
from grader.marking.model import StepMark
from grader.marking.parts import HEDGED, Part, combine, for_review, refusal
from grader.marking.reasons import because, listed
from grader.marking.trail import Trail, carried_part
from grader.marking.written_equations import Written, judge_statement
from grader.notation.answers import read_answer
from grader.notation.display import show_relation
from grader.notation.tree import Relation


def mark_equations(guide: Guide, text: str, trail: Trail) -> StepMark:
    step = guide.step
    reading = read_answer(text, guide.scope)
    if reason := refusal(text, reading):
        trail.equations[step.name] = []
        return for_review(step, reason)
    statements = reading.statements
    written = [judge_statement(guide, text, statement, trail) for statement in statements]
    found = frozenset().union(*(each.matches for each in written))
    missing = [forms[0] for index, forms in enumerate(step.equations) if index not in found]
    # What leads to an equation, or follows from it, is working and not a second try.
    linked = [
        s.implied or any(after.implied for after in statements[i + 1 :]) for i, s in enumerate(statements)
    ]
    others = [
        w for w, working in zip(written, linked, strict=True) if not (w.matches or (working and not missing))
    ]
    doubts = [each.doubt for each in others if each.doubt]
    wrong = [each for each in others if not (each.doubt or each.empty)]
    if missing and (doubts or wrong):
        trail.equations[step.name] = [] if doubts else _own_system(guide, found, wrong)
    if found and len(wrong) > len(missing):
        return for_review(step, HEDGED)
    share = step.points / len(step.equations)
    outright = frozenset().union(*(each.matches for each in written if not each.carried_from))
    parts = [Part(share * len(outright), notes=tuple(each.note for each in written if each.note))]
    if carried := found - outright:
        origins = list(dict.fromkeys(name for each in written for name in each.carried_from))
        parts.append(carried_part(guide.exercise, share * len(carried), step.policy.carried_credit, origins))
    if open_count := min(len(doubts), len(missing)):
        parts.append(Part(pending=share * open_count, reason=doubts[0]))
    if len(missing) > open_count:
        parts.append(_shortfall(guide, missing, wrong, others if not found else [], parts[0]))
    return combine(step, parts)


def _own_system(guide: Guide, found: frozenset[int], wrong: list[Written]) -> list[Relation]:
    """What the student goes on to solve. Nothing, if its numbers could be in any units."""
    if any(each.numeric for each in wrong):
        return []
    right = [guide.step.equations[index][0] for index in sorted(found)]
    return right + [each.claim for each in wrong if each.claim]


def _shortfall(
    guide: Guide, missing: list[Relation], wrong: list[Written], unused: list[Written], earned: Part
) -> Part:
    if mistake := next((each.mistake for each in wrong if each.mistake), None):
        extra = max(mistake.points - earned.points, ZERO)
        return Part(
            min(extra, guide.step.points / len(guide.step.equations)),
            reason=because("known-mistake", say=mistake.say),
        )
    en, fr = guide.exercise.labels_in("en"), guide.exercise.labels_in("fr")
    expected = listed([Text(show_relation(r, en, "en"), show_relation(r, fr, "fr")) for r in missing])
    if not wrong and (empty := next((each.empty for each in unused if each.empty), None)):
        return Part(reason=empty, notes=(because("equation.missing", expected=expected),))
    return Part(reason=because("equation.wrong" if wrong else "equation.missing", expected=expected))
