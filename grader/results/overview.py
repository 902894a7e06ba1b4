"""The statistics of a paper's marks, whichever kind of file holds them."""

import math
from fractions import Fraction

from grader.results.candidates import USUAL_SCALE
from grader.results.sources import Results
from grader.results.statistics import (
    Agreement,
    Statistics,
    class_statistics,
    distribution,
    marker_agreement,
    total_agreement,
)


def paper_statistics(results: Results) -> Statistics:
    """For reconciled marks, the totals are the final ones and the steps are the first marker's."""
    sheet, steps = results.sheet, []
    for book in results.books[:1]:
        found = class_statistics(
            book.exam, (each.copy for each in book.records.values()), book.marks.values()
        )
        if not results.reconciled:
            return found
        steps = found.steps
    totals = [entry.mark for entry in sheet.entries.values() if entry.mark is not None]
    out_of = sheet.out_of or max(USUAL_SCALE, Fraction(math.ceil(max(totals, default=0))))
    unsettled = [None for entry in sheet.entries.values() if not entry.settled]
    return Statistics(distribution(totals, out_of, unsettled), steps)


def paper_agreement(results: Results, gap: Fraction) -> Agreement | None:
    """Between the first two markers; None where there is only one."""
    books = [sheet.work for sheet in results.markers[:2] if sheet.work]
    if len(books) == 2:
        return marker_agreement(books[0].marks, books[1].marks, gap)
    if results.reconciled:
        pairs = [(each.marks[0], each.marks[1]) for each in results.reconciled.outcomes]
    elif results.markers:
        first, second = (sheet.entries for sheet in results.markers)
        pairs = [(entry.mark, second[copy].mark) for copy, entry in first.items() if copy in second]
    else:
        return None
    return total_agreement(
        [(one, other) for one, other in pairs if one is not None and other is not None], gap
    )
