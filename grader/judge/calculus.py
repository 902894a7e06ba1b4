"""Integrals and roots of plain functions. A function raises ArithmeticError where it is undefined."""

import math
from collections.abc import Callable
from typing import TypeAlias

Function: TypeAlias = Callable[[float], float]

_REACH = 4  # of the double-exponential variable: past it, weights are under 1e-17
_HALVINGS = 7
_SPLITS = 40


def integrate(function: Function, start: float, end: float) -> float:
    """Double-exponential quadrature, which allows infinite bounds and singular ends."""
    if start == end:
        return 0.0
    if start > end:
        return -integrate(function, end, start)
    if start == -math.inf:
        middle = min(end, 0.0)
        return integrate(lambda x: function(-x), -middle, math.inf) + integrate(function, middle, end)
    if end == math.inf:
        return _to_infinity(function, start)
    total = size = 0.0
    pieces = [(start, end)]
    for _ in range(_SPLITS):
        low, high = pieces.pop()
        area, piece_size, error = _between(function, low, high)
        size = max(size, piece_size)
        if error <= 1e-11 * size:
            total += area
        else:  # a kink or a narrow peak
            pieces += [(low, (low + high) / 2), ((low + high) / 2, high)]
        if not pieces:
            return total
    raise ArithmeticError("the integral does not converge")


def _between(function: Function, low: float, high: float) -> tuple[float, float, float]:
    def term(t: float) -> float:
        share = 1 / (1 + math.exp(math.pi * math.sinh(abs(t))))
        x = low + (high - low) * share if t < 0 else high - (high - low) * share
        weight = (high - low) * math.pi * math.cosh(t) * share * (1 - share)
        return weight * (_or_zero(function, x) if share < 1e-11 else function(x))

    return _trapezoids(term)


def _to_infinity(function: Function, start: float) -> float:
    # The bulk may lie at any scale: Planck's law peaks near 1e-6 m.
    scale = max(
        (10.0**power for power in range(-12, 13)), key=lambda x: x * abs(_or_zero(function, start + x))
    )

    def term(t: float) -> float:
        stretch = math.exp(math.pi / 2 * math.sinh(t))
        x = start + scale * stretch
        height = function(x) if 1e-9 < stretch < 1e9 else _or_zero(function, x)
        return height * scale * stretch * math.pi / 2 * math.cosh(t)

    area, size, error = _trapezoids(term)
    if error > 1e-11 * size:
        raise ArithmeticError("the integral does not converge")
    return area


def _trapezoids(term: Function) -> tuple[float, float, float]:
    """The area under `term`, the area under its absolute value, and the likely error."""
    heights = [term(index / 2) for index in range(-2 * _REACH, 2 * _REACH + 1)]
    tails = abs(heights[0]) + abs(heights[-1])
    area = sum(heights) / 2
    for level in range(2, _HALVINGS + 1):
        count = 2**level
        heights += [term(index / count) for index in range(1 - _REACH * count, _REACH * count, 2)]
        previous, area, size = area, sum(heights) / count, sum(map(abs, heights)) / count
        if level > 2 and abs(area - previous) <= 1e-11 * size:
            break
    if tails > 1e-8 * size:
        raise ArithmeticError("the integral does not converge")
    return area, size, abs(area - previous)


def _or_zero(function: Function, x: float) -> float:
    try:
        return function(x)
    except ArithmeticError:
        return 0.0


def find_root(function: Function, guess: float) -> float:
    """A zero near `guess`, found by widening a search on both sides of it."""
    first = function(guess)
    if first == 0:
        return guess
    size = abs(guess) or 1.0
    reached = {1: (guess, first), -1: (guess, first)}
    for widening in range(70):
        for side, (last, last_height) in reached.items():
            distance = size * 0.02 * 1.6**widening
            x = guess + side * distance
            if side * guess < 0 and distance > size / 2 and widening < 20:
                x = last / 3  # a physical root keeps its sign, so come slowly to zero
            try:
                height = function(x)
                if height == 0:
                    return x
                reached[side] = (x, height)
                if (height > 0) != (last_height > 0):
                    return narrow(function, last, last_height, x, height)
            except ArithmeticError:
                continue
    raise ArithmeticError("no root was found")


def narrow(function: Function, a: float, height_a: float, b: float, height_b: float) -> float:
    """The zero between two points of opposite signs, by the Illinois method. A pole or a jump is refused."""
    outer = max(abs(height_a), abs(height_b))
    inner = min(abs(height_a), abs(height_b))
    for turn in range(300):
        x = b - (b - a) * (height_b / (height_b - height_a))
        if turn % 4 == 3 or not min(a, b) <= x <= max(a, b):
            x = (a + b) / 2
        height = function(x)
        if height == 0:
            return x
        if (height > 0) == (height_b > 0):
            height_a /= 2
        else:
            a, height_a = b, height_b
        b, height_b = x, height
        if abs(b - a) <= 4e-16 * abs(b):
            break
    if abs(height_b) > min(1e-4 * outer, max(inner, 1e-12 * outer)):
        raise ArithmeticError("the sign changes without a root")
    return b
