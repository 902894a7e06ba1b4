"""The answers that many copies got wrong in the same way, and those that cast doubt on the key."""

import bisect
import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence

from msgspec import Struct

from grader.exam.paper import Exam
from grader.exam.solved import Step
from grader.marking.groups import answer_key
from grader.marking.guide import Guide, guides_of
from grader.marking.mark import is_blank
from grader.marking.model import Copy, CopyMark, Decision, StepMark
from grader.marking.reasons import Amount
from grader.marking.values import is_right
from grader.marking.work import read_work

# A value casts doubt on the key when this many copies, and this share of those that answered, give it.
SUSPECT_COPIES = 3
SUSPECT_SHARE = 0.25


class WrongAnswer(Struct, frozen=True):
    step: str
    text: str  # its commonest spelling
    copies: tuple[str, ...]
    answered: int  # how many copies have a settled answer to the step
    value: Amount | None = None  # where the copies share a value, whatever their formulas
    expected: Amount | None = None  # the key's value, in the same variant as `value`
    suspect: bool = False  # so common that the key may be at fault


class _Answer(Struct, frozen=True):
    copy: Copy
    text: str
    mark: StepMark
    guide: Guide


def wrong_answers(exam: Exam, step: Step, marked: Sequence[tuple[Copy, CopyMark]]) -> list[WrongAnswer]:
    """Those that two copies or more share, commonest first."""
    answers = [
        _Answer(copy, text, mark.steps[step.id], _guide(exam, copy, step))
        for copy, mark in marked
        if not is_blank(text := copy.answers.get(step.id, "").strip()) and not mark.steps[step.id].pending
    ]
    lost = [each for each in answers if each.mark.verdict in ("wrong", "partial")]
    values = {each.copy.id: value for each in lost if (value := _wrong_value(each)) is not None}
    right = sum(each.copy.id not in values and each.mark.points >= step.value_points for each in answers)
    found = []
    for group in _by_value([each for each in lost if each.copy.id in values], values):
        typical = _typical(group)
        guide = typical.guide
        # A slip that the author foresaw says little of the key, until it outnumbers the right answer.
        foreseen = any(reason.code == "known-mistake" for reason in typical.mark.reasons)
        suspect = (
            len(group) >= max(SUSPECT_COPIES, SUSPECT_SHARE * len(answers))
            and (not foreseen or len(group) > right)
            and not all(each.mark.decided for each in group)
        )
        shown, expected = guide.amount(values[typical.copy.id]), guide.amount(guide.reference or 0.0)
        found.append(WrongAnswer(step.id, typical.text, _ids(group), len(answers), shown, expected, suspect))
    others = [each for each in lost if each.copy.id not in values and _is_faulty(each)]
    found += [
        WrongAnswer(step.id, _typical(group).text, _ids(group), len(answers)) for group in _by_key(others)
    ]
    return sorted((each for each in found if len(each.copies) > 1), key=lambda each: -len(each.copies))


def acceptance(
    exam: Exam, answer: WrongAnswer, marks: Mapping[str, CopyMark]
) -> dict[tuple[str, str], Decision]:
    """What `Gradebook.decide` takes to accept the answer for all its copies.

    Accepting a value gives the value's points: a missing or wrong formula still costs its own.
    A step that a marker has already decided is left as it is.
    """
    step = exam.steps[answer.step]
    gain = step.value_points if answer.value else step.points
    held = {copy: marks[copy].steps[step.id] for copy in answer.copies}
    return {
        (copy, step.id): Decision(min(mark.points, step.points - gain) + gain)
        for copy, mark in held.items()
        if not mark.decided
    }


def _guide(exam: Exam, copy: Copy, step: Step) -> Guide:
    return guides_of(exam.paper(copy.variant).exercise_of(step.id))[step.name]


def _ids(group: Sequence[_Answer]) -> tuple[str, ...]:
    return tuple(sorted(each.copy.id for each in group))


def _typical(group: Sequence[_Answer]) -> _Answer:
    spellings = Counter(each.text for each in group)
    return max(group, key=lambda each: spellings[each.text])


def _is_faulty(answer: _Answer) -> bool:
    """Not a right value with no formula, nor maths that a marker may have docked for something else."""
    mark, step = answer.mark, answer.guide.step
    if mark.decided and step.kind != "prose" and len(mark.reasons) == 1:
        return False
    return not (mark.reason == "formula.missing" and mark.points >= step.value_points > 0)


def _wrong_value(answer: _Answer) -> float | None:
    """In SI. Not a value that earned its points, as carried or as an accepted misprint."""
    guide, mark = answer.guide, answer.mark
    if guide.step.kind != "quantity" or not guide.step.value_points or mark.carried_from:
        return None
    if any(reason.code == "value.printed" for reason in mark.reasons):
        return None
    work = read_work(guide, answer.text)
    if work.refused or work.value_doubt or not work.value or not work.value.fits:
        return None
    return None if is_right(guide, work.value) else work.value.value


def _by_value(answers: Sequence[_Answer], values: Mapping[str, float]) -> Iterator[list[_Answer]]:
    """Values are placed against their own variant's key, so that one slip is one group in all variants."""
    sides: dict[int, list[tuple[float, _Answer]]] = {}
    for answer in answers:
        side, place = _place(answer.guide, values[answer.copy.id])
        sides.setdefault(side, []).append((place, answer))
    for placed in sides.values():
        placed.sort(key=lambda each: each[0])
        places = [place for place, _ in placed]
        ends = [bisect.bisect_right(places, place + 1) for place in places]
        taken: set[int] = set()
        for start in sorted(range(len(placed)), key=lambda index: index - ends[index]):
            if start not in taken:
                members = [index for index in range(start, ends[start]) if index not in taken]
                taken.update(members)
                yield [placed[index][1] for index in members]


def _place(guide: Guide, value: float) -> tuple[int, float]:
    """A side of zero, and a distance from the key in tolerances."""
    tolerance, reference = guide.target.tolerance, guide.reference or 0.0
    if tolerance.absolute:
        return 2, (value - reference) / tolerance.absolute
    ratio = value / (reference or 1.0)
    if not ratio:
        return 0, 0.0
    return (1 if ratio > 0 else -1), math.log(abs(ratio)) / max(tolerance.relative, 1e-6)


def _by_key(answers: Sequence[_Answer]) -> list[list[_Answer]]:
    keys: dict[tuple[int, str], Hashable] = {}
    groups: dict[Hashable, list[_Answer]] = {}
    for answer in answers:
        written = answer.copy.variant, answer.text
        if written not in keys:
            keys[written] = answer_key(answer.guide.exercise, answer.guide.step, answer.text)
        groups.setdefault((answer.copy.variant, keys[written]), []).append(answer)
    return list(groups.values())
