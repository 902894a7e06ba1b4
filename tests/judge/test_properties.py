import itertools

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.judge.pairs import compare
from grader.judge.sampling import sample_points
from grader.notation.tree import Symbol

# Positive wherever the symbols are, so that every rewriting below is defined.
formulas = st.recursive(
    st.sampled_from(["x", "y", "z", "2", "7"]),
    lambda inner: st.one_of(
        st.builds("({}{}{})".format, inner, st.sampled_from("+*/"), inner),
        st.builds("{}({})".format, st.sampled_from(["sqrt", "tanh", "atan", "asinh"]), inner),
        st.builds("({})^{}".format, inner, st.sampled_from([2, 3, 9])).map("({})".format),
    ),
    max_leaves=5,
)
IDENTITIES = [
    ("({a}+{b})^2", "{a}^2+2*{a}*{b}+{b}^2"),
    ("1/{a}+1/{b}", "({a}+{b})/({a}*{b})"),
    ("ln({a}*{b})", "ln({a})+ln({b})"),
    ("sqrt(({a}-{b})^2)", "abs({b}-{a})"),
    ("sin({a}+{b})", "sin({a})*cos({b})+cos({a})*sin({b})"),
    ("max({a}, {b})", "{a}+{b}-min({b}, {a})"),
]
REARRANGEMENTS = [
    "w/{a} = {k}*{b}",
    "w^2 = ({k}*{a}*{b})^2",
    "ln(w) - ln({a}) = ln({k}*{b})",
    "0 = {k}*{b}*{a} - w",
]


@given(formulas, formulas, st.sampled_from(IDENTITIES))
def test_a_valid_rewriting_stays_equal(a, b, identity):
    reference, answer = (side.format(a=a, b=b) for side in identity)
    assert compare(reference, answer, "formula").verdict == "equal"


@given(formulas, formulas, st.integers(101, 998), st.sampled_from([1, -1]))
def test_a_changed_coefficient_is_different(a, b, digits, change):
    reference, answer = f"{a}^12+0.{digits}*{b}", f"{b}*0.{digits + change}+{a}^12"
    assert compare(reference, answer, "formula").verdict == "different"


@settings(max_examples=25)
@given(formulas, formulas, st.sampled_from(REARRANGEMENTS), st.sampled_from(["3", "3.01"]))
def test_a_rearranged_equation_is_equal_only_with_the_same_coefficient(a, b, form, k):
    verdict = compare(f"w = 3*{a}*{b}", form.format(a=a, b=b, k=k), "equation").verdict
    assert verdict == ("equal" if k == "3" else "different")


@given(
    st.floats(1e-3, 1e6),
    st.sampled_from([0.5, 0.93, 0.99, 1, 1.01, 1.07, 10]),
    st.sampled_from([("W", "kcal/h", 1.163), ("m", "mm", 1e-3), ("s", "min", 60), ("Pa", "bar", 1e5)]),
)
def test_a_unit_conversion_keeps_the_verdict(value, ratio, units):
    unit, other, factor = units
    answers = f"{value * ratio:.15e} {unit}", f"{value * ratio / factor:.15e} {other}"
    verdicts = {compare(f"{value:.15e} {unit}", answer, "value").verdict for answer in answers}
    assert verdicts == {"equal" if 0.99 <= ratio <= 1.01 else "different"}


@given(st.text("xy12 +-*/^()=<|'.,;√πe", max_size=14), st.sampled_from(["x+1", "2 m", "dy/dx = y", "x < 2"]))
def test_no_text_breaks_a_comparison(text, other):
    for result in (compare(other, text), compare(text, other)):
        assert result.reason != "internal"
        assert result.describe("fr")


def test_points_cover_both_orders_and_every_pattern_of_signs():
    symbols = [Symbol(name) for name in "abcdef"]
    positive, real = sample_points(symbols, "positive"), sample_points(symbols, "real")
    for a, b in itertools.permutations("abcdef", 2):
        assert any(point[a] < point[b] for point in positive)
    assert len({tuple(x > 0 for x in point.values()) for point in real}) == 2**6
