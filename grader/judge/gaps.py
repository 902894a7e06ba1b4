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
    for digits in (60, 500):
        arithmetic = high_precision(digits, trusts_zero=digits > 60)
        point = {name: arithmetic.given(x) for name, x in values.items()}
        try:
            gap, error, faintest = gauge(point, arithmetic)
            if abs(gap) > _MARGIN * error:
                # The values of a point agree with one another only so far: P is not exactly πD.
                # A gap that is due to that alone changes wholly when they drift.
                drifted = (point | {name: arithmetic.given(x * (1 + _DRIFT))} for name, x in values.items())
                if abs(gap) > 4 * sum(abs(gauge(other, arithmetic)[0] - gap) for other in drifted):
                    return "gap"
                return "none" if abs(gap) * 1e4 < faintest else "blind"
        except (Undefined, KeyError):
            return "undefined"
        except (ArithmeticError, ValueError):
            continue
        # A literal or an integral known only as a float keeps its error, whatever the digits.
        limited_by_floats = digits > 60 and error > faintest * 1e-40
        if max(abs(gap), error) < faintest * (1e-5 if limited_by_floats else arithmetic.clearance):
            return "none"
    return "blind"
