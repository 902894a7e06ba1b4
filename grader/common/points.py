"""Points are exact fractions. These are their only ways in and out."""

import re
from fractions import Fraction

from grader.common.language import Language

ZERO = Fraction(0)
QUARTER = Fraction(1, 4)

_POINTS = re.compile(r"-?(\d{1,9}(\.\d{0,20})?|\.\d{1,20}|\d{1,9}/[1-9]\d{0,8})", re.ASCII)


def parse_points(text: str) -> Fraction:
    """Read `0.25`, `0,25` or `1/4`. Raises ValueError on anything else."""
    plain = text.strip().replace(",", ".")
    if not _POINTS.fullmatch(plain):
        raise ValueError(f'"{text}" is not a number such as 0.25')
    return Fraction(plain)


def show_points(points: Fraction, language: Language = "en") -> str:
    """`0.25` or `0,25`, to at most six decimals."""
    text = f"{float(points):.6f}".rstrip("0").rstrip(".")
    return text.replace(".", ",") if language == "fr" else text


def as_number(points: Fraction) -> int | float:
    """For JSON and spreadsheet cells; the same figure as `show_points`."""
    numerator, denominator = points.as_integer_ratio()
    if denominator <= 2 or denominator == 4:  # exact as they are, and rounding is slow
        return numerator if denominator == 1 else numerator / denominator
    return round(numerator / denominator, 6)
