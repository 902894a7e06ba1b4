import pytest

from grader.notation.display import show, show_relation
from grader.notation.formulas import NotationError, parse_formula, parse_quantity, parse_relations, words_in
from grader.notation.tree import Call, Number, Symbol
from tests.notation.scopes import FIN, FUSE, as_read


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Ta + (Q/G) (1 - exp(-t/tau))", "Ta + (Q/G)·(1 − exp(−t/τ))"),
        ("Q/G*t", "(Q/G)·t"),
        ("rho c V/G", "ρ·c·V/G"),
        ("-t^2^3", "−t^(2³)"),
        ("C dT/dt", "C·dT/dt"),
        ("T(0)", "T(t=0)"),
        ("T (1 + c)", "T·(1 + c)"),
        ("integral(t^2, t, 0, inf)", "integral(t², t, 0, ∞)"),
        ("root(t^2-2,t,1.5)", "root(t² − 2, t, 1.5)"),
    ],
)
def test_the_conventional_reading(text, shown):
    assert show(parse_formula(text, FUSE)) == shown


@pytest.mark.parametrize(
    "text", ["Q/G (1 - t)", "Q/G t", "Q/2t", "e^-t/tau", "t^1/3", "tanh G t", "Q/2*10^3"]
)
def test_what_has_two_readings_is_refused(text):
    with pytest.raises(NotationError, match="add brackets"):
        parse_formula(text, FUSE)


@pytest.mark.parametrize("word", ["qfin2", "hP", "θ_c"])
def test_words_are_whole_names(word):
    assert parse_formula(word, FIN) == Symbol(word)


def test_operators_are_for_authors_only():
    assert parse_formula("limit(t, t, 0)", FUSE) == Call("limit", (Symbol("t"), Symbol("t"), Number(0)))
    assert as_read("limit(t, t, 0)", FUSE) == "FAULT"
    with pytest.raises(NotationError, match="arguments"):
        parse_formula("limit(t, 2, 0)", FUSE)


def test_relations():
    assert [show_relation(each) for each in parse_relations("0 < T(t=0) <= Ta", FUSE)] == [
        "0 < T(t=0)",
        "T(t=0) ≤ Ta",
    ]
    with pytest.raises(NotationError, match="sign"):
        parse_relations("Ta", FUSE)
    with pytest.raises(NotationError) as error:
        parse_relations(r"\tau = C/(G", FUSE)
    assert error.value.fault.position == 9


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [("0.6 cm", 0.6, "cm"), ("140.3e-6 m²/s", 140.3e-6, "m²/s"), ("1 392 000 km", 1392e3, "km")],
)
def test_quantities(text, value, unit):
    quantity = parse_quantity(text)
    assert (quantity.tree.value, quantity.unit.text) == (value, unit)


@pytest.mark.parametrize(("text", "why"), [("3 furlongs", "not a known unit"), ("L/2", "number is expected")])
def test_what_is_no_quantity(text, why):
    with pytest.raises(NotationError, match=why):
        parse_quantity(text)


@pytest.mark.parametrize(
    ("text", "names", "functions"),
    [
        ("C*dT/dt = G*(Ta-T)+Q", "C T t G Ta Q", {"T": ("t",)}),
        ("E*I^2*S/N*lambda*pi*e", "E I S N lambda", {}),
        ("2.5e-3*sqrt(x)*Th", "x Th", {}),
        ("qR²/(4λ) + T₂", "q R lambda T2", {}),
        (r"\frac{hP}{kA_c} \theta_b", "h P k A_c theta_b", {}),
        ("ln(de/di)", "de di", {}),
        (r"x^2 + xy + y^2 - 4ac", "x y a c", {}),
        ("y'' + w^2*y = 0", "y w x", {"y": ("x",)}),
        (r"m \ddot{x} + k x = 0", "m x k t", {"x": ("t",)}),
        ("q'' = -k*dT/dx", "q'' k T x", {"T": ("x",)}),
        ("T(r) = T2 + r", "T r T2", {"T": ("r",)}),
    ],
)
def test_a_reference_declares_its_words(text, names, functions):
    scope = words_in(text)
    assert (scope.declared, scope.functions) == (set(names.split()), functions)


def test_a_loose_reference_is_read_in_its_own_scope():
    assert show(parse_formula("εσT⁴", words_in("εσT⁴"))) == "ε·σ·T⁴"
