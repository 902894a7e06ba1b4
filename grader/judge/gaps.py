"""Is a difference really there, at one point? Floats answer when they can, and high precision otherwise."""

import math
from collections.abc import Callable, Mapping
from typing import Literal, TypeAlias

from grader.judge.estimates import FLOATS, Arithmetic, Estimate, Estimates, estimate, high_precision
from grader.judge.numeric import Undefined
from grader.notation.tree import Node

# blind: no difference shows, but one could be hidden. suspect: one shows, but it could be noise.
Finding: TypeAlias = Literal["none", "gap", "blind", "suspect", "undefined"]
Gauge: TypeAlias = Callable[[Estimates, Arithmetic], Estimate]

_MARGIN = 1e6  # from the noise of floats to that of a value that came from an integral or a root
_DRIFT = 1e-10  # how far such a value may be from agreeing with the others of its point
_DIGITS = (60, 500)


def between(first: Node, second: Node) -> Gauge:
    def gauge(point: Estimates, arithmetic: Arithmetic) -> Estimate:
        a, a_error, a_faintest = estimate(first, point, arithmetic)
        b, b_error, b_faintest = estimate(second, point, arithmetic)
        return a - b, a_error + b_error, min(a_faintest, b_faintest)

    return gauge


def look(gauge: Gauge, values: Mapping[str, float], arithmetic: Arithmetic = FLOATS) -> Finding:
    try:
        gap, error, faintest = gauge({name: arithmetic.given(x) for name, x in values.items()}, arithmetic)
    except (Undefined, KeyError):
        return "undefined"
    except (ArithmeticError, ValueError):
        return "blind"
    if not math.isfinite(gap + error):
        return "blind"
    if abs(gap) > _MARGIN * error:
        return "gap"
    if abs(gap) > 2 * error:
        return "suspect"
    return "none" if error < arithmetic.clearance * faintest else "blind"


def look_closely(gauge: Gauge, values: Mapping[str, float]) -> Finding:
    """The slow path, for a point that `look` left blind or suspect."""
    for digits in _DIGITS:
        arithmetic = high_precision(digits, trusts_zero=digits == _DIGITS[-1])
        point = {name: arithmetic.given(x) for name, x in values.items()}
        try:
            gap, error, faintest = gauge(point, arithmetic)
            if abs(gap) > _MARGIN * error:
                # The values of a point agree with one another only so far: P is not exactly πD.
                # A gap that is due to that alone changes wholly when they drift.
                moves = ({name: arithmetic.given(x * (1 + _DRIFT))} for name, x in values.items())
                drifted = [gauge(point | move, arithmetic) for move in moves]
                if abs(gap) > 4 * sum(abs(other - gap) for other, _, _ in drifted):
                    return "gap"
                return "none" if any(abs(gap) * 1e4 < least for _, _, least in drifted) else "blind"
        except (Undefined, KeyError):
            return "undefined"
        except (ArithmeticError, ValueError):
            continue
        # An integral, or a literal known only as a float, keeps its error whatever the digits.
        if max(abs(gap), error) < faintest * (1e-5 if digits == _DIGITS[-1] else arithmetic.clearance):
            return "none"
    return "blind"
