"""Keys that have the right dimension and the wrong value."""

import pytest

from grader.authoring.audit import audit_files


@pytest.mark.parametrize(
    ("givens", "formula", "unit", "code"),
    [
        ("L: 2 m", "1000 L", "mm", "conversion"),
        ("a: 2 W, b: 5 W", "100 a/b", "%", "conversion"),
        ("P: 2 kW, t: 3 h", "P t/3600", "kWh", "conversion"),
        ("a: 1 m, b: 2 m", "atan(a/b) 180/pi", "°", "conversion"),
        ("b: 4 mm, h: 8 mm", "b h^3/12", "cm^4", None),
        ("N: 1500 tr/min", "2 pi N", "rad/s", "turns"),
        ("N: 1500 rpm", "2 pi N/60", "rad/s", "turns"),
        ("N: 1500 rpm", "N/60", "rad/s", "turns"),
        ("N: 1500 rpm, W: 400 J", "W N/2", "kW", "turns"),
        ("N: 1500 rpm, p: 2", "p N", "Hz", "turns"),
        ("f: 50 Hz, p: 2", "f/p", "rpm", "turns"),
        ("N: 1500 rpm", "N", "rad/s", None),
        ("N: 1500 rpm, W: 400 J", "W N/(4 pi)", "kW", None),
        ("N: 1500 rpm, n: 500 rpm", "N/n", "1", None),
        ("N: 1500 rpm, r: 3", "N/r", "rpm", None),
        ("f: 50 Hz, p: 2", "2 pi f/p", "rpm", None),
        ("N: 1500 rpm, D: 20 cm", "pi D N", "m/s", "turns"),
        ("N: 200 rpm, D: 30 cm, nu: 1 cSt", "N D^2/nu", "1", "turns"),
        ("N: 1500 rpm, C: 3 N·m", "2 pi N C", "kW", "turns"),
        ("N: 1500 rpm, P: 3 kW", "P/N", "N·m", None),
        ("N: 1500 rpm, J: 3 kg·m²", "J N^2/2", "kJ", None),
        ("N: 1500 rpm, R: 3 cm", "R N", "m/s", None),
        ("N: 1500 rpm, D: 3 cm", "N D/2", "m/s", None),
        ("T: 20 °C, cp: 1005 J/(kg·K), a: 8, k: 1.4", "cp T (a^((k - 1)/k) - 1)", "kJ/kg", None),
        ("T0: 20 °C, T: 80 °C, cp: 2 kJ/(kg·K)", "cp (T - T0) - T0 cp ln(T/T0)", "kJ/kg", None),
        ("T: 20 °C, dS: 2 J/K, dH: 4 kJ", "dH - T dS", "kJ", None),
        ("k: 2 W/(m·K), drop: 20 °C, a: 2", "2 pi k drop/ln(a)", "W/m", "celsius"),
        ("N: 200 rpm, D: 30 cm, nu: 1 cSt", "(N/(2 pi)) D^2/nu", "1", None),
        ("C: 2 J/K, rise: 20 °C, x: 2", "C rise (1 - e^(-x))", "J", "celsius"),
        ("m: '1,500 kg'", "2 m", "kg", "thousands"),
        ("m: 2 kg", "1,500 m", "kg", "thousands"),
        ("m: '1,500 kg', n: '2,5 kg'", "m + n", "kg", None),
        ("m: '0,125 kg', n: '1,500,000 kg'", "m + n", "kg", None),
        ("m: 2 kg, c: 4180 J/(kg·K), rise: 20 °C", "m c rise", "kJ", "celsius"),
        ("R0: 100 Ω, a: 0.004 1/°C, T: 50 °C", "R0 (1 + a T)", "Ω", "celsius"),
        ("T: 50 °C, pinch: 5 °C", "T + pinch", "°C", "celsius"),
        ("T: 20 °C, p: 1 bar, r: 287 J/(kg·K)", "p/(r T)", "kg/m³", None),
        ("T: 20 °C, s: 5.67e-8 W/(m²·K⁴)", "s T^4", "W/m²", None),
        ("C: 2 J/K, D: 3 J/K, T1: 50 °C, T2: 5 °C", "(C T1 + D T2)/(C + D)", "°C", None),
        ("T: 25 °C, ratio: 2", "T ratio", "°C", None),
        ("F: 10 N", "F sin(30)", "N", "degrees"),
        ("F: 10 N, a: 30", "F sin(a)", "N", "degrees"),
        ("F: 10 N", "F sin(30°)", "N", None),
        ("e: 0.2, x: 1", "e^(-x)", "1", "euler"),
        ("k: 2", "e/k", "1", "euler"),
        ("x: 2", "e^(-x)", "1", None),
        ("e: 0.2", "e^2", "1", None),
        ("c: 0.001", "-log(c)", "1", "log"),
        ("c: 0.001", "-log10(c)", "1", None),
    ],
)
def test_slips(tmp_path, givens, formula, unit, code):
    step = f'{{id: y, formula: "{formula}", unit: "{unit}", points: 1}}'
    (tmp_path / "p.yaml").write_text(f"givens: {{{givens}}}\nsteps: [{step}]\n", encoding="utf-8")
    assert [each.code for each in audit_files(tmp_path / "p.yaml").findings] == [code] * bool(code)


def test_a_boundary_at_zero_is_in_kelvins(found):
    physics = """\
symbols: {x: m}
functions: {T: {of: x, unit: °C}}
physics:
  - equations: T'' = 0
    find: T
    conditions:
      - T(0) = T1
      - T(e) = 0
"""
    assert found(more=physics) == [("warning", "celsius", "wall", "- T(e) = 0")]


@pytest.mark.parametrize(
    ("change", "status", "code"),
    [(("e/(k A)", "e/k"), 1, "[dimension]"), (("e/(k A)", "e/(100 k A)"), 0, "[conversion]")],
)
def test_printing_tells_of_a_doubtful_key(run, wall, change, status, code):
    exit_code, out, err = run("print", wall(change))
    assert (exit_code, code in err, "variant-0-paper.pdf" in out) == (status, True, True)


def test_a_french_exam_has_decimal_commas(found):
    assert found(("0.8 W", "1,125 W"), more="language: fr\n") == []
