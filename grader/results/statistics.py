"""What a class's marks say of the class, the paper and the markers. A pending point is never a zero."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from msgspec import Struct

from grader.exam.paper import Exam
from grader.marking.model import Copy, CopyMark
from grader.results.differences import step_differences
from grader.results.wrong_answers import WrongAnswer, wrong_answers

FEWEST_TO_CORRELATE = 5
_MOST_BINS = 12


class Bin(Struct, frozen=True):
    low: Fraction
    high: Fraction  # left out, except in the last bin
    count: int  # finished copies
    projected: int = 0  # unfinished copies, placed as if the rest went like their settled points


class Distribution(Struct, frozen=True):
    """The figures are of finished copies only, and None where there are too few."""

    max: Fraction
    finished: int
    unfinished: int
    histogram: list[Bin]
    mean: Fraction | None = None
    median: Fraction | None = None
    lowest: Fraction | None = None
    highest: Fraction | None = None
    deviation: float | None = None


class StepStatistics(Struct, frozen=True):
    step: str
    max: Fraction
    settled: int  # copies, blank ones included
    pending: int
    blank: int
    success: float | None  # the share of its points that the settled copies earned
    discrimination: float | None  # its correlation with the rest of the copy, from -1 to 1
    wrong: list[WrongAnswer]  # commonest first


class Statistics(Struct, frozen=True):
    totals: Distribution
    steps: list[StepStatistics]

    @property
    def wrong(self) -> list[WrongAnswer]:
        """Of every step: the suspect ones, then the commonest."""
        answers = (answer for step in self.steps for answer in step.wrong)
        return sorted(answers, key=lambda answer: (not answer.suspect, -len(answer.copies)))

    @property
    def suspects(self) -> list[WrongAnswer]:
        return [answer for answer in self.wrong if answer.suspect]


class StepAgreement(Struct, frozen=True):
    step: str
    compared: int  # copies on which both markers settled it
    differing: tuple[str, ...]  # copy ids


class Agreement(Struct, frozen=True):
    """Between two markers, over the copies that both have finished."""

    copies: int
    gap: Fraction
    within_gap: int  # copies whose marks are less than `gap` apart
    histogram: list[Bin]  # of the distances between the two marks
    bias: Fraction | None = None  # the mean of first minus second
    distance: Fraction | None = None  # the mean distance
    correlation: float | None = None
    steps: list[StepAgreement] = []  # those with a difference, most disputed first


def class_statistics(exam: Exam, copies: Iterable[Copy], marks: Iterable[CopyMark]) -> Statistics:
    """`copies` and `marks` are in the same order."""
    marked = list(zip(copies, marks, strict=True))
    settled = [
        {step: (float(each.points), float(each.max)) for step, each in mark.steps.items() if not each.pending}
        for _, mark in marked
    ]
    sums = [
        (sum(got for got, _ in each.values()), sum(most for _, most in each.values())) for each in settled
    ]
    steps = []
    for step in exam.steps.values():
        rows = [(each[step.id], whole) for each, whole in zip(settled, sums, strict=True) if step.id in each]
        shares = [got / most for (got, most), _ in rows if most]
        against_rest = [
            (got, (all_got - got) / (all_most - most))
            for (got, most), (all_got, all_most) in rows
            if all_most - most > 1e-9
        ]
        blank = sum(mark.steps[step.id].verdict == "blank" for _, mark in marked)
        waiting = sum(step.id in copy.answers for copy, mark in marked if mark.steps[step.id].pending)
        if waiting > len(rows) - blank:
            # Blanks settle at once, so until most answers are marked they would stand for the class.
            shares, against_rest = [], []
        success = statistics.fmean(shares) if shares else None
        steps.append(
            StepStatistics(
                *(step.id, step.points, len(rows), len(marked) - len(rows), blank),
                *(success, _correlation(against_rest), wrong_answers(exam, step, marked)),
            )
        )
    finished = [mark.total for _, mark in marked if not mark.pending]
    unfinished = [_projected(mark) for _, mark in marked if mark.pending]
    return Statistics(distribution(finished, exam.solved.total, unfinished), steps)


def distribution(
    totals: Sequence[Fraction], out_of: Fraction, unfinished: Sequence[Fraction | None] = ()
) -> Distribution:
    """`unfinished` has each such copy's projected total, or None where too little of it is marked."""
    histogram = _histogram(totals, out_of, [each for each in unfinished if each is not None])
    if not totals:
        return Distribution(out_of, 0, len(unfinished), histogram)
    return Distribution(
        *(out_of, len(totals), len(unfinished), histogram),
        *(statistics.mean(totals), statistics.median(totals), min(totals), max(totals)),
        deviation=statistics.pstdev(map(float, totals)) if len(totals) > 1 else None,
    )


def marker_agreement(
    first: Mapping[str, CopyMark], second: Mapping[str, CopyMark], gap: Fraction = Fraction(3)
) -> Agreement:
    """From two books' marks by copy id, with the steps that they differ on."""
    shared = [(mark, second[copy]) for copy, mark in first.items() if copy in second]
    compared = Counter(
        step
        for one, other in shared
        for step, each in one.steps.items()
        if step in other.steps and not each.pending and not other.steps[step].pending
    )
    differing: dict[str, list[str]] = {}
    for pair in shared:
        for difference in step_differences(pair):
            differing.setdefault(difference.step, []).append(pair[0].id)
    steps = [StepAgreement(step, compared[step], tuple(ids)) for step, ids in differing.items()]
    steps.sort(key=lambda each: -len(each.differing) / each.compared)
    pairs = [(one.total, other.total) for one, other in shared if not one.pending and not other.pending]
    return total_agreement(pairs, gap, steps)


def total_agreement(
    pairs: Sequence[tuple[Fraction, Fraction]], gap: Fraction, steps: Iterable[StepAgreement] = ()
) -> Agreement:
    """From each copy's two totals."""
    if not pairs:
        return Agreement(0, gap, 0, [], steps=list(steps))
    distances = [abs(one - other) for one, other in pairs]
    # Just past the largest, so that a distance equal to the gap is never drawn among those under it.
    histogram = _histogram(distances, Fraction(math.floor(max(distances)) + 1), [])
    return Agreement(
        *(len(pairs), gap, sum(each < gap for each in distances), histogram),
        bias=statistics.mean(one - other for one, other in pairs),
        distance=statistics.mean(distances),
        correlation=_correlation([(float(one), float(other)) for one, other in pairs]),
        steps=list(steps),
    )


def _projected(mark: CopyMark) -> Fraction | None:
    settled = sum((each.max - each.pending for each in mark.steps.values()), Fraction(0))
    return min(mark.total / settled, Fraction(1)) * mark.max if settled * 2 >= mark.max > 0 else None


def _histogram(totals: Sequence[Fraction], out_of: Fraction, projected: Sequence[Fraction]) -> list[Bin]:
    widths = (Fraction(10) ** power * each for power in range(-1, 12) for each in (5, 10, 20))
    width = next(each for each in widths if out_of <= each * _MOST_BINS)
    bins = max(math.ceil(out_of / width), 1)
    counts, more = (Counter(min(total // width, bins - 1) for total in each) for each in (totals, projected))
    return [Bin(n * width, min((n + 1) * width, out_of), counts[n], more[n]) for n in range(bins)]


def _correlation(pairs: Sequence[tuple[float, float]]) -> float | None:
    sides = list(zip(*pairs, strict=True))
    if len(pairs) < FEWEST_TO_CORRELATE or any(max(side) - min(side) < 1e-9 for side in sides):
        return None
    return statistics.correlation(*sides)
