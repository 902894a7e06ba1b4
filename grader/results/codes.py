"""Random copy codes.

They are digits only, to be read aloud in any language and typed on a keypad, and never start with
a zero, which spreadsheets drop. The last digit is a check digit: changing any one digit, or swapping
two neighbours, never gives another code.
"""

import random
import secrets

SHORTEST = 6
_SPARSENESS = 30  # possible codes for each one drawn


def draw_codes(count: int, seed: int | None = None) -> list[str]:
    """Distinct codes, in no order. Whoever knows a seed can draw its codes again."""
    dice = secrets.SystemRandom() if seed is None else random.Random(seed)
    lowest = 10 ** (SHORTEST - 2)
    while 9 * lowest < count * _SPARSENESS:
        lowest *= 10
    return [_completed(str(number)) for number in dice.sample(range(lowest, 10 * lowest), count)]


def is_code(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) >= SHORTEST and text == _completed(text[:-1])


def near_codes(text: str) -> list[str]:
    """The codes that one slip would turn into `text`."""
    if len(text) > 12:
        return []
    changed = (text[:n] + digit + text[n + 1 :] for n in range(len(text)) for digit in "0123456789")
    swapped = (text[:n] + text[n + 1] + text[n] + text[n + 2 :] for n in range(len(text) - 1))
    added = (text[:n] + digit + text[n:] for n in range(len(text) + 1) for digit in "0123456789")
    dropped = (text[:n] + text[n + 1 :] for n in range(len(text)))
    return [each for each in dict.fromkeys((*changed, *swapped, *added, *dropped)) if is_code(each)]


def _completed(digits: str) -> str:
    """Verhoeff's scheme, worked out in the symmetries of a pentagon."""
    product = 0
    for position, digit in enumerate(map(int, reversed(digits)), start=1):
        for _ in range(position % 8):
            digit = (1, 5, 7, 6, 2, 8, 3, 0, 9, 4)[digit]
        product = _composed(product, digit)
    return digits + str(next(check for check in range(10) if _composed(product, check) == 0))


def _composed(first: int, second: int) -> int:
    """0 to 4 are the turns, 5 to 9 the reflections."""
    turn = (first + second if first < 5 else first - second) % 5
    return turn + 5 * ((first < 5) != (second < 5))
