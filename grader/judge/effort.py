"""A bound on the work that one answer may cost.

Work is counted rather than timed, so that a slow or busy computer gives the same verdicts as a fast one.
"""

import functools
import math
import threading
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

MAX_EFFORT = 800_000  # operations on floats, about a second's worth

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class TooHard(Exception):
    """Not an ArithmeticError, which would pass for one more point where a formula is undefined."""


class _Allowance(threading.local):
    left = math.inf


_ALLOWANCE = _Allowance()


def spend(operations: float) -> None:
    """In whole eighths, which floats add exactly in any order."""
    _ALLOWANCE.left = left = _ALLOWANCE.left - operations
    if left < 0:
        raise TooHard


def bounded(
    give_up: Callable[..., _Result],
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Past the limit, `give_up` answers for the function. Bounded calls within it share its allowance."""

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        @functools.wraps(function)
        def within_bounds(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
            if _ALLOWANCE.left < math.inf:
                return function(*arguments, **options)
            try:
                _ALLOWANCE.left = MAX_EFFORT
                return function(*arguments, **options)
            except TooHard:
                pass
            finally:
                _ALLOWANCE.left = math.inf
            return give_up(*arguments, **options)

        return within_bounds

    return decorate


class Recall:
    """A cache whose hits cost what the work did, so that no verdict depends on what was judged before."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.kept: dict[Hashable, tuple[Any, float]] = {}

    def of(self, key: Hashable, work: Callable[..., _Result], *arguments: object) -> _Result:
        before = _ALLOWANCE.left
        # Outside any bound, each bounded call within the work gives up by itself, so results may differ.
        counted = before < math.inf
        result: _Result
        if kept := self.kept.get((counted, key)):
            result, cost = kept
            spend(cost)
            return result
        result = work(*arguments)
        if len(self.kept) >= self.size:
            self.kept.clear()
        self.kept[counted, key] = result, before - _ALLOWANCE.left if counted else 0
        return result


def recalled(size: int) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """In place of `lru_cache`, for a function that spends. Its arguments are given by position."""

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        recall = Recall(size)

        @functools.wraps(function)
        def from_memory(*arguments: _Arguments.args, **_: _Arguments.kwargs) -> _Result:
            return recall.of(arguments, function, *arguments)

        return from_memory

    return decorate
