import pytest

from grader.notation.scope import Scope, pretty_name, spelling_key

SAME = [
    ["T2", "T_2", "T₂", "T_{2}", "𝑻𝟐"],
    ["Th_out", "T_{h,out}", "Th,out", "T_h_out", "Thout"],
    ["lambda", "λ", r"\lambda", "𝝀"],
    ["theta_b", "θb", "θ_b", r"\theta_{b}"],
    ["Tinf", "T∞", r"T_\infty"],
    ["eps", "ε", "ϵ", "epsilon", r"\varepsilon"],
    ["eps_500", "ε₅₀₀"],
    ["phi", "φ", "ϕ"],
    ["Phi", "Φ", "∅", "Ø"],
    ["ΔTlm1", r"\Delta T_{lm1}", "DeltaTlm1", "∆Tlm1"],
    ["mh", "ṁh", r"\dot{m}_h"],
    ["Cmin", r"C_{\min}"],
    ["q_tige", r"q_{\text{tige}}"],
    ["nu", "ν"],
    ["Nu"],
    ["R"],
    ["r"],
]


@pytest.mark.parametrize("declared", [0, -1])
def test_any_form_finds_any_other(declared):
    scope = Scope({forms[declared]: forms[0] for forms in SAME})
    for forms in SAME:
        assert {scope.resolve(form) for form in [*forms, pretty_name(forms[0])]} == {forms[0]}
        assert len(set(map(spelling_key, forms))) == 1
    assert scope.resolve("t2") is None


def test_an_exact_spelling_wins_and_a_tie_finds_nothing():
    scope = Scope({"T_1": "first", "T1": "second", "m": "m", "m_dot": "m_dot"})
    assert list(map(scope.resolve, ["T_1", "T1", "T₁", "m", "ṁ"])) == ["first", "second", None, "m", "m_dot"]


def test_pretty_names():
    assert list(map(pretty_name, ["theta_b", "lambda", "T2", "Tinf", "number"])) == [
        "θ_b",
        "λ",
        "T₂",
        "T∞",
        "number",
    ]
