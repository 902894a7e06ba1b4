"""A bound on the work that one answer may cost.

Work is counted rather than timed, so that a slow or busy computer gives the same verdicts as a fast one.
"""

import functools
import math
import threading
from collections.abc import Callable
from typing import ParamSpec, TypeVar

MAX_EFFORT = 800_000  # operations on floats, about a second's worth

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class TooHard(Exception):
    """Not an ArithmeticError, which would pass for one more point where a formula is undefined."""


class _Allowance(threading.local):
    left = math.inf


_ALLOWANCE = _Allowance()


def spend(operations: float) -> None:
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
