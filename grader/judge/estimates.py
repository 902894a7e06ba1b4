"""A tree's value together with what can be known from it, in floats or in high precision.

An estimate holds the value, a bound on its error, and its *faintest* part: the smallest change that any one
part of the tree makes to the value. In x^100 + 1 at x = 2 that is 1, far under the error, so the point is
blind to the constant and cannot show that two formulas are equal.
"""

import functools
import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from grader.judge.effort import spend
from grader.judge.numeric import CONSTANTS, REAL_FUNCTIONS, Undefined, evaluate
from grader.notation.tree import Call, Constant, Negation, Number, Power, Product, Quotient, Sum, Symbol

Real: TypeAlias = Any  # a float, or one of mpmath's
Estimate: TypeAlias = tuple[Real, Real, Real]  # value, error, faintest part
Estimates: TypeAlias = Mapping[str, Estimate]

_LINEAR = 1e-3  # errors are carried to first order, which holds while they are this small
_LARGEST_EXPONENT = 1e7


class Imprecise(ArithmeticError):
    """More digits might give a value."""


class Arithmetic(NamedTuple):
    functions: Mapping[str, Callable[..., Real]]
    constants: Mapping[str, Real]
    convert: Callable[[Any], Real]
    epsilon: Real  # the relative error of one operation
    underflow: float  # its absolute error
    input_error: float  # the relative error of a point's values
    clearance: Real  # the error must be this far under the faintest part
    trusts_zero: bool  # terms that cancel to within their error are taken to cancel exactly
    cost: int = 5  # of one operation, in operations on plain floats

    def given(self, value: Real) -> Estimate:
        value = self.convert(value)
        return value, abs(value) * self.input_error, abs(value) or math.inf


FLOATS = Arithmetic(REAL_FUNCTIONS, CONSTANTS, float, 2.3e-16, 1e-305, 2e-15, 1e-9, trusts_zero=False)


@functools.cache
def high_precision(digits: int, *, trusts_zero: bool) -> Arithmetic:
    import mpmath

    context = mpmath.mp.clone()
    context.dps = digits
    functions = {name: getattr(context, name, None) for name in REAL_FUNCTIONS} | {
        "cbrt": lambda x: context.sign(x) * context.cbrt(abs(x)),
        "log2": lambda x: context.log(x, 2),
        "abs": abs,
        "min": min,
        "max": max,
    }
    constants = {"pi": +context.pi, "e": +context.e, "inf": context.inf}
    epsilon = context.mpf(10) ** -digits
    cost = 100 + digits // 4
    return Arithmetic(functions, constants, context.mpf, epsilon, 0, 0, epsilon**0.6, trusts_zero, cost)  # type: ignore[arg-type]


def estimate(node: Any, point: Estimates, arithmetic: Arithmetic) -> Estimate:
    """Raises Undefined outside the tree's domain, and another ArithmeticError when digits run out."""
    kind = type(node)
    if kind is Symbol:
        return point[node.name]
    if kind is Number:
        return _literal(node.value, arithmetic)
    operands = node.factors if kind is Product else node.terms if kind is Sum else ()
    spend(arithmetic.cost * (len(operands) - 1 if operands else 1))
    if kind is Product:
        result = estimate(node.factors[0], point, arithmetic)
        for factor in node.factors[1:]:
            result = _times(result, estimate(factor, point, arithmetic), arithmetic)
        return result
    if kind is Sum:
        return _sum(node, point, arithmetic)
    if kind is Negation:
        value, error, faintest = estimate(node.operand, point, arithmetic)
        return -value, error, faintest
    if kind is Quotient:
        value, error, faintest = estimate(node.denominator, point, arithmetic)
        size = abs(value)
        if not error < _LINEAR * size < math.inf:
            raise Imprecise
        inverse = 1 / value, error / size / size + arithmetic.underflow, faintest / size / size
        return _times(estimate(node.numerator, point, arithmetic), inverse, arithmetic)
    if kind is Power:
        base = estimate(node.base, point, arithmetic)
        return _power(base, estimate(node.exponent, point, arithmetic), arithmetic)
    if kind is Constant and node.name != "inf":
        value = arithmetic.constants[node.name]
        return value, value * arithmetic.epsilon, value
    if kind is Call and node.function in REAL_FUNCTIONS:
        return _call(
            node.function, [estimate(part, point, arithmetic) for part in node.arguments], arithmetic
        )
    # An integral or a root is only ever known in floats.
    value = arithmetic.convert(evaluate(node, {name: float(known[0]) for name, known in point.items()}))
    return value, abs(value) * 1e-12, abs(value)


def _literal(value: float, arithmetic: Arithmetic) -> Estimate:
    if arithmetic.convert is float:
        return value, value * arithmetic.epsilon, value or math.inf
    # 0.1 means a tenth, but 0.3333333333333333 is what a float kept of something else.
    was_rounded = float(f"{value:.13g}") != value and not (value < 2**53 and value == int(value))
    exact = arithmetic.convert(repr(value))
    return exact, exact * (1e-15 if was_rounded else arithmetic.epsilon), exact or math.inf


def _sum(node: Sum, point: Estimates, arithmetic: Arithmetic) -> Estimate:
    total = total_error = size = 0
    least = math.inf
    for term in node.terms:
        value, error, faintest = estimate(term, point, arithmetic)
        total += value
        total_error += error
        size += abs(value)
        if faintest < least:
            least = faintest
    total_error += size * arithmetic.epsilon
    if abs(total) < least and not (arithmetic.trusts_zero and abs(total) <= total_error):
        least = abs(total)
    return total, total_error, least


def _times(first: Estimate, second: Estimate, arithmetic: Arithmetic) -> Estimate:
    a, a_error, a_faintest = first
    b, b_error, b_faintest = second
    a_size, b_size = abs(a), abs(b)
    error = a_error * (b_size + b_error) + a_size * (b_error + b_size * arithmetic.epsilon)
    # What is multiplied by zero has no part in the value, so nothing in it is hidden.
    through_a = a_faintest * b_size if b_size > b_error else math.inf
    through_b = b_faintest * a_size if a_size > a_error else math.inf
    if a_size <= a_error and b_size <= b_error:
        through_a = a_faintest * b_faintest if a_faintest and b_faintest else 0
    return a * b, error + arithmetic.underflow, through_a if through_a < through_b else through_b


def _power(base: Estimate, exponent: Estimate, arithmetic: Arithmetic) -> Estimate:
    x, x_error, x_faintest = base
    power, power_error, power_faintest = exponent
    size = abs(x)
    if abs(power) > _LARGEST_EXPONENT**2:
        raise Imprecise
    if size <= x_error and power > 0:
        if not arithmetic.trusts_zero and x_error:
            raise Imprecise
        return arithmetic.convert(0), (2 * x_error) ** power + arithmetic.underflow, x_faintest**power
    if not x_error * (1 + abs(power)) < _LINEAR * size:
        raise Imprecise
    logarithm = abs(arithmetic.functions["ln"](size))
    if logarithm * abs(power) > _LARGEST_EXPONENT or logarithm * power_error > _LINEAR:
        raise Imprecise
    value = size**power
    error = value * (abs(power) * x_error / size + logarithm * power_error + 2 * arithmetic.epsilon)
    through_base = abs(power) * x_faintest / size if abs(power) > power_error else 1
    through_power = logarithm * power_faintest if logarithm * size > x_error else 1
    faintest = value * min(through_base, through_power, 1)
    if x < 0:
        whole = round(power)
        if abs(power - whole) > power_error:
            raise Undefined("a fractional power of a negative number")
        value = -value if whole % 2 else value
    return value, error + arithmetic.underflow, faintest


def _digamma(x: Real, functions: Mapping[str, Callable[..., Real]]) -> Real:
    """Roughly, which is enough for a bound on an error."""
    if x > 0:
        return functions["ln"](x + 0.5) - 1 / x
    return _digamma(1 - x, functions) - math.pi * functions["cot"](math.pi * (x - round(x)))


# The size of each function's slope, from its argument, its value and the other functions.
_SLOPES: dict[str, Callable[[Real, Real, Mapping[str, Callable[..., Real]]], Real]] = {
    "exp": lambda x, y, f: y,
    **dict.fromkeys(("ln", "log10", "log2"), lambda x, y, f: 1 / x),
    **dict.fromkeys(("erf", "erfc"), lambda x, y, f: 1.2 * f["exp"](-x * x)),
    "sin": lambda x, y, f: f["cos"](x),
    "cos": lambda x, y, f: f["sin"](x),
    **dict.fromkeys(("tan", "cot"), lambda x, y, f: 1 + y * y),
    "sec": lambda x, y, f: y * f["tan"](x),
    "csc": lambda x, y, f: y * f["cot"](x),
    **dict.fromkeys(("asin", "acos", "acosh"), lambda x, y, f: abs(1 - x * x) ** -0.5),
    "atan": lambda x, y, f: 1 / (1 + x * x),
    "sinh": lambda x, y, f: f["cosh"](x),
    "cosh": lambda x, y, f: f["sinh"](x),
    "tanh": lambda x, y, f: f["sech"](x) ** 2,
    "coth": lambda x, y, f: f["csch"](x) ** 2,
    "sech": lambda x, y, f: y * f["tanh"](x),
    "csch": lambda x, y, f: y * f["coth"](x),
    "asinh": lambda x, y, f: (1 + x * x) ** -0.5,
    "atanh": lambda x, y, f: 1 / (1 - x * x),
    "factorial": lambda x, y, f: y * _digamma(x + 1, f),
}
_LOGARITHMS = ("ln", "log10", "log2")
_ODD = ("sin", "tan", "cot", "csc", "asin", "atan", "sinh", "tanh", "coth", "csch", "asinh", "atanh", "erf")
_PEAKING_AT_ONE = ("sin", "cos", "sec", "csc", "cosh", "sech")
_DOMAINS = {
    **dict.fromkeys(_LOGARITHMS, (0, math.inf)),
    **dict.fromkeys(("asin", "acos", "atanh"), (-1, 1)),
    "acosh": (1, math.inf),
}


def _call(name: str, arguments: list[Estimate], arithmetic: Arithmetic) -> Estimate:
    function = arithmetic.functions[name]
    if name in ("min", "max"):
        value, _, faintest = function(arguments)
        return value, max(error for other, error, _ in arguments if abs(other - value) <= error), faintest
    x, error, faintest = arguments[0]
    if name == "abs":
        return abs(x), error, faintest
    if name == "sqrt":
        return _power(arguments[0], (arithmetic.convert(0.5), 0, math.inf), arithmetic)
    if name == "cbrt":
        value, error, faintest = _power(
            (abs(x), error, faintest), (1 / arithmetic.convert(3), 0, 1), arithmetic
        )
        return -value if x < 0 else value, error, faintest
    if name == "sign":
        if abs(x) <= error and x:
            raise Imprecise
        return function(x), 0, 1 if x or not error or arithmetic.trusts_zero else 0
    return _smooth(name, arguments[0], arithmetic)


def _smooth(name: str, argument: Estimate, arithmetic: Arithmetic) -> Estimate:
    x, x_error, x_faintest = argument
    size = abs(x)
    functions = arithmetic.functions
    if name in _DOMAINS:
        low, high = _DOMAINS[name]
        if x + x_error < low or x - x_error > high:
            raise Undefined(f"outside the domain of {name}")
        if x - x_error <= low or x + x_error >= high:
            if name in (*_LOGARITHMS, "atanh") or not (arithmetic.trusts_zero and x_error < _LINEAR):
                raise Imprecise
            return functions[name](round(x)), 2 * x_error**0.5, min(x_faintest, 1)
    if name in _LOGARITHMS or name in ("atan", "asinh", "acosh"):
        if x_error > _LINEAR * max(size, name not in _LOGARITHMS):
            raise Imprecise
    elif x_error > _LINEAR or size > _LARGEST_EXPONENT**2:
        raise Imprecise
    value = functions[name](x)
    slope = abs(_SLOPES[name](x, value, functions))
    # The second-order term is all there is where the slope is zero.
    bend = x_error * x_error if size < _LARGEST_EXPONENT and name not in _LOGARITHMS else 0
    error = slope * x_error + abs(value) * (2 * arithmetic.epsilon + bend)
    if error > _LINEAR * max(abs(value), 1):
        raise Imprecise
    if name in _PEAKING_AT_ONE and slope <= x_error and abs(abs(value) - 1) <= error:
        faintest = min(x_faintest, 1) ** 2  # at a peak, as in cos(π)
    else:
        faintest = slope * x_faintest
    # What tells a function from its approximations is a part too: sin x from x, cosh x from sinh x.
    if x_error < size < 1 and name not in _LOGARITHMS:
        faintest = min(faintest, abs(value) * size ** (2 if name in _ODD else 3))
    elif name in ("sinh", "cosh", "sech", "csch") and size >= 1:
        faintest = min(faintest, abs(value) * functions["exp"](-2 * size))
    elif name in ("asinh", "acosh") and size > 1:
        faintest = min(faintest, 1 / (size * size))
    return value, error + arithmetic.underflow, faintest
