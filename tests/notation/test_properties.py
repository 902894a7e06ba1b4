import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation import tree
from grader.notation.answers import read_answer
from grader.notation.display import show, show_number
from grader.notation.formulas import NotationError, parse_formula, parse_quantity, parse_relations, words_in
from grader.notation.numerals import literal
from tests.notation.scopes import FIN, WALL, as_read

LITERALS = st.one_of(
    st.sampled_from(["1", "2", "3", "10", "100", "0.5", "1.0", "0.664", "12.50", "139320"]).map(literal),
    st.builds(literal, st.sampled_from(["1.07", "5", "2.50"]), st.sampled_from(["-8", "-2", "1", "5", "26"])),
)
LEAVES = st.one_of(
    LITERALS,
    st.sampled_from(sorted(WALL.declared)).map(tree.Symbol),
    st.sampled_from(["pi", "e"]).map(tree.Constant),
)
UNARY = sorted(name for name, count in tree.FUNCTIONS.items() if count == 1)


def branches(nodes):
    several = st.lists(nodes, min_size=2, max_size=3).map(tuple)
    small = nodes.filter(lambda node: all(getattr(part, "value", 0) < 300 for part in tree.walk(node)))
    return st.one_of(
        st.builds(tree.Negation, nodes),
        st.builds(tree.Sum, several),
        st.builds(tree.Product, several),
        st.builds(tree.Quotient, nodes, nodes),
        st.builds(tree.Power, nodes, small),
        st.builds(tree.Call, st.sampled_from(UNARY), st.tuples(nodes)),
        st.builds(tree.Call, st.just("max"), several),
        st.builds(
            tree.Derivative,
            nodes.filter(lambda node: not isinstance(node, tree.At)),
            st.just("r"),
            st.integers(1, 2),
        ),
        st.builds(tree.Laplacian, nodes),
        st.builds(tree.At, st.just(tree.Symbol("T")) | nodes, st.just("r"), nodes),
    )


@settings(max_examples=200)
@given(st.recursive(LEAVES, branches, max_leaves=8), st.sampled_from(["en", "fr"]))
def test_what_is_shown_reads_back(node, language):
    text = show(node, language=language)
    assert parse_formula(text, WALL) == node, text
    if tree.names_in(node):
        assert node in read_answer(text, WALL).statements[0].members[0].formulas, text


@given(st.floats(1e-30, 1e30), st.sampled_from(["en", "fr"]))
def test_a_shown_number_reads_back(value, language):
    assert abs(parse_quantity(show_number(value, language)).tree.value / value - 1) < 6e-4


@settings(max_examples=200)
@given(
    st.sampled_from(["", "m = ", "q = 2 q_fin =", "= ", "Lf = 2 ; L = ", "donc M = -"]),
    st.from_regex(r"[0-9]{1,4}( [0-9]{3})?([.,][0-9]{1,4})?(e-?[1-9]|[.x×]10\^-?[1-9])?", fullmatch=True),
    st.sampled_from(
        ["", " W", " m", "m^-1", " m-1", " °C", " 1/m", " (w/m2K)", " %", " h", " x", " in", " L/2"]
    ),
)
def test_the_quick_way_to_read_a_last_value_changes_nothing(head, number, unit):
    text = head + number + unit
    assert read_answer(text, FIN) == read_answer(text + "\n", FIN)


PIECES = st.sampled_from(
    [
        *"()[]{}|_^/*+-=<.,;:'\"$&°%√∂∇Δ²⁻½πθxdeTrLm0125 \n\t\\!",
        *(
            r"\frac",
            r"\sqrt",
            r"\text",
            r"\dot",
            r"\left",
            "10^",
            "dT/dr",
            "d/dr",
            "ln",
            "min(",
            "log_",
            "T(",
            "|_",
        ),
        *(
            " et ",
            " donc ",
            " est ",
            " par ",
            " W",
            " K",
            " tige ",
            "r=R",
            "**",
            "div(",
            "grad ",
            "\u0307",
            "\ue000",
        ),
    ]
)


@settings(max_examples=400)
@given(st.lists(PIECES, max_size=12).map("".join) | st.text(max_size=12))
def test_no_text_crashes_the_reader(text):
    for scope in (WALL, words_in(text)):
        as_read(text, scope)
        for statement in read_answer(text, scope).statements:
            for member in statement.members:
                assert bool(member.formulas or member.quantity) != bool(member.fault)
                assert not member.fault or 0 <= member.fault.position <= len(text)
        for parse in (parse_formula, parse_relations, lambda text, _: parse_quantity(text)):
            with contextlib.suppress(NotationError):
                parse(text, scope)
