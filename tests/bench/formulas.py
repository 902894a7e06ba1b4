"""One comparison of two exam formulas: by sympy, by math-verify and by grader."""

import statistics
import time

import math_verify
import sympy
from sympy.core.cache import clear_cache

from grader.exam.solver.bridge import to_sympy
from grader.judge.formulas import same_formula
from grader.judge.pairs import compare
from grader.judge.sampling import sample_points
from grader.notation.formulas import parse_formula, words_in

# Each round puts another number for #, so that no cache has seen either side.
PAIRS = [
    ("sqrt(#*h*P/(k*A))", "sqrt(#*h*P*k*A)/(k*A)"),
    ("#*M*tanh(m*L)", "#*M*(1-exp(-2*m*L))/(1+exp(-2*m*L))"),
    ("T+#*q*(R^2-r^2)/(4*k)", "(4*k*T+#*q*(R-r)*(R+r))/(4*k)"),
    ("#*(a-b)/ln(a/b)", "#*(b-a)/(ln(b)-ln(a))"),
    ("#*(1-exp(-N*(1+C)))/(1+C)", "#*(1-exp(-N*(1-C)))/(1-C*exp(-N*(1-C)))"),
    ("T+#*(Q/G)*(1-exp(-t/u))", "T+#*Q/G-#*Q*exp(-t/u)/G"),
    ("#*p*s*(T^4-U^4)", "#*p*s*(T-U)^4"),
    ("T+#*(B-T)/cosh(m*L)", "(#*B+T*(cosh(m*L)-#))/cosh(m*L)"),
]
ROUNDS = 12


def timed(function, *arguments):
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def by_math_verify(reference, answer):
    return math_verify.verify(math_verify.parse(reference), math_verify.parse(answer))


def one_round(number):
    pairs = [[side.replace("#", str(number)) for side in pair] for pair in PAIRS]
    ours = [timed(compare, *pair, "formula") for pair in pairs]
    times = []
    for pair, (from_text, comparison) in zip(pairs, ours, strict=True):
        trees = [parse_formula(side, words_in(pair[0])) for side in pair]
        parsed, verdict = timed(same_formula, *trees, sample_points(trees, "positive"))
        a, b = (to_sympy(tree, lambda name: sympy.Symbol(name, positive=True), sympy.limit) for tree in trees)
        clear_cache()
        simplify, difference = timed(sympy.simplify, a - b)
        assert verdict == comparison.verdict != "unclear" and (difference != 0 or verdict == "equal")
        verify, _ = timed(by_math_verify, f"${sympy.latex(a)}$", f"${sympy.latex(b)}$")
        times.append((simplify, verify, from_text, parsed))
    return times


def seconds_a_comparison():
    """For simplify, math-verify, grader from text and grader from trees.

    Medians, because one pair that is hard for simplify would flatter every ratio.
    """
    one_round(2)  # imports and first calls
    times = [each for number in range(3, 3 + ROUNDS) for each in one_round(number)]
    return [statistics.median(column) for column in zip(*times, strict=True)]
