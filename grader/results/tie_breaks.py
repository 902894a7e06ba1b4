"""What each tie-break compares: a paper's mark, or a number or a date from the key."""

import re
from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from pathlib import Path

from grader.common.errors import GraderError, did_you_mean
from grader.common.points import parse_points
from grader.copies.headings import squeeze
from grader.results.candidates import Field
from grader.results.competition import TieBreak

_ISO = re.compile(r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ T][0:]+)?")
_DAY_FIRST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")


def merits(rule: TieBreak, field: Field, path: Path) -> list[Fraction | None]:
    """One a candidate; the greater wins. None where the key does not say."""
    papers = [squeeze(paper.name) for paper in field.papers]
    columns = list(dict.fromkeys(heading for each in field.candidates for heading in each.person.fields))
    by_age = rule.prefer in ("youngest", "oldest")
    values: list[Fraction | None]
    if squeeze(rule.subject) in papers and not by_age:
        entries = (each.entries[papers.index(squeeze(rule.subject))] for each in field.candidates)
        values = [entry.mark if entry else None for entry in entries]
    elif squeeze(rule.subject) in map(squeeze, columns):
        texts = [each.person.field(rule.subject) for each in field.candidates]
        day_first = _is_day_first(texts)
        values = []
        for candidate, text in zip(field.candidates, texts, strict=True):
            try:
                values.append((_day(text, day_first) if by_age else parse_points(text)) if text else None)
            except ValueError as error:
                kind = "a date that is certain, such as 1996-03-27" if by_age else "a number"
                cause = f'the key gives {candidate.person.identity} "{text}" for {rule.subject}.'
                raise GraderError(cause, f"A tie-break needs {kind}.", file=path) from error
    else:
        known = columns if by_age else [paper.name for paper in field.papers] + columns
        remedy = did_you_mean(rule.subject, known) or f"There is: {', '.join(known) or 'none'}."
        what = "a column of the key" if by_age else "a paper or a column of the key"
        raise GraderError(f'the tie-break "{rule.subject}" is not {what}.', remedy, file=path)
    sign = 1 if rule.prefer in ("highest", "youngest") else -1
    return [None if value is None else sign * value for value in values]


def _is_day_first(texts: Sequence[str]) -> bool:
    """03/04/1996 is read only in a column where some other date proves that the day comes first."""
    return any(int(match[1]) > 12 for text in texts if (match := _DAY_FIRST.fullmatch(text)))


def _day(text: str, day_first: bool) -> Fraction:
    if match := _ISO.fullmatch(text):
        year, month, day = map(int, match.groups())
    elif day_first and (match := _DAY_FIRST.fullmatch(text)):
        day, month, year = map(int, match.groups())
    else:
        raise ValueError(text)
    return Fraction(date(year, month, day).toordinal())
