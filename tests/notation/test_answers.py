import pytest

from grader.notation import limits
from grader.notation.answers import read_answer
from grader.notation.tree import Number
from tests.notation.scopes import EXCHANGER, FIN, FUSE, NOTHING, WALL, as_read


@pytest.mark.parametrize(
    ("text", "value", "digits"),
    [
        ("4,56", 4.56, 3),
        ("0.0300", 0.03, 3),
        (".5", 0.5, 1),
        ("500", 500, 0),
        ("139 320", 139320, 0),
        ("1\u202f392\u00a0000,5", 1392000.5, 8),
        ("1,392,000", 1392000, 0),
        ("0,000 314", 0.000314, 3),
        ("5.10^5", 5e5, 1),
        ("5,67.10-8", 5.67e-8, 3),
        ("𝟏𝟗𝟒,𝟗", 194.9, 4),
        ("٤٫٥٦", 4.56, 3),
        *[
            (text, 1.07e5, 3)
            for text in (
                *("1,07.10^5", "1.07.10^5", "1.07×10⁵", "1,07 x 10^5", "1,07 10^5", "1.07E+05", "1,07 E5"),
                *("1.07*10**5", "1,07·10^(5)", r"1{,}07 \cdot 10^{5}", "1,07.10<sup>5</sup>"),
            )
        ],
    ],
)
def test_a_literal_is_one_number(text, value, digits):
    (statement,) = read_answer(text, FIN).statements
    assert statement.members[0].quantity.tree == Number(value, digits)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("139,320 kcal/h", "#139.320~139 320 kcal/h"),
        ("4.561 W", "#4.561 W"),
        ("7,009.2", "#7009.2~7.009·2"),
        ("4500.0,36(174-88)", "#4500·0.36·(174 − 88)"),
        ("2x4,56 W", "#2·4.56 W"),
        ("sqrt(4.34/(396.0,006))", "#√(4.34/(396·0.006))~√(4·34/(396·0.006))"),
        ("3200/2(120-20)", "#(3200/2)·(120 − 20)~3200/(2·(120 − 20))"),
        ("15/1,4×10^-4", "#15/0.00014~(15/1.4)·10⁻⁴"),
        ("2^2.10^3", "#2²·10³"),
        ("-5^2", "#−5²"),
        ("5,67.10^-8.5000^4", "#5.67×10⁻⁸·5000⁴"),
        ("2*10^0.5", "#2·(10^0.5)"),
        ("3π", "#3·π"),
        ("min(10,5) W/K", "#min(10, 5) W/K"),
        ("sin(30°)", "#sin(30·π/180)"),
        ("63 %", "#63 %"),
        ("1 - 37 %", "#1 − 37·0.01"),
        ("7.57 1/m", "#7.57 1/m"),
        ("7,57 /m", "#7.57 1/m"),
        ("12.98 (w/m2K)", "#12.98 W/(m²·K)"),
        (r"194{,}9^\circ\text{C}", "#194.9 °C"),
        ("194,9 C", "#194.9 °C~coulomb"),
        ("2 (sans unité)", "#2"),
        ("2 (-)", "#2"),
        ("4,56 en kW", "#4.56 kW"),
        ("60 min", "#60 min"),
        ("5 W/K × (400 K - 300 K)", "#5·(400 − 300) W"),
        ("2 kW + 3 kW", "#2 + 3 kW"),
        ("368,5 K (95,35 °C)", "#368.5 K = #95.35 °C"),
        ("q (kW) = 4,56", "q = #4.56 kW"),
    ],
)
def test_values(text, read):
    assert as_read(text, NOTHING) == read


@pytest.mark.parametrize(
    ("scope", "text", "read"),
    [
        (FIN, "0,3 m", "0.3·m ¦ #0.3 m"),
        (FIN, "4,56 W", "#4.56 W"),
        (FIN, "√(hP/kA)", "√((h·P/k)·Ac) ¦ √(h·P/(k·Ac))"),
        (FIN, "h.P/k.A", "(h·P/k)·Ac ¦ h·P/(k·Ac)"),
        (FIN, "h*P/k*A", "(h·P/k)·Ac"),
        (FIN, "M tanh mL", "M·tanh(m·L) ¦ M·tanh(m)·L"),
        (FIN, "Mtanh(mLf)", "M·tanh(m·Lf)"),
        (FIN, "1/ch(m·L_f )", "1/cosh(m·Lf)"),
        (FIN, "cosh m(L-x)", "cosh(m·(L − x)) ¦ cosh(m)·(L − x)"),
        (FIN, r"\sqrt{hPkA_c} \theta_b", "√(h·P·k·Ac)·θ_b"),
        (FIN, "Tb - T inf", "Tb − T∞"),
        (FIN, "2 x q_f", "2·x·q_fin ¦ 2·q_fin"),
        (FIN, r"\theta_{(L_f)}", "θ(x=Lf)"),
        (FIN, "θ'(Lf)", "(dθ/dx)_(x=Lf)"),
        (FIN, "sin²x + sin^-1 x + |x|", "sin(x)² + asin(x) + |x|"),
        (FIN, r"\sqrt[4]{h} + ∛k + ½L", "h^(1/4) + ∛(k) + (1/2)·L"),
        (EXCHANGER, r"\varepsilon X q_{\max}", "ε·q_max"),
        (EXCHANGER, "Th,in - q/Ch", "Th_in − q/Ch"),
        (EXCHANGER, "min(Ch,Cc)", "min(Ch, Cc)"),
        (EXCHANGER, "U.A/Cmin", "UA/Cmin"),
        (EXCHANGER, "Th(out)", "Th_out"),
        (FIN, "0.6 m / 2", "0.6·m/2 ¦ #0.6/2 m"),
        (FIN, "h [L]", "h·L"),
        (WALL, "log(r,3) + arccot(r)", "ln(r)/ln(3) + atan(1/r)"),
        (EXCHANGER, "[1-exp{-NUT(1+Cr)}]", "1 − exp(−NTU·(1 + Cr))"),
        (WALL, "𝒒𝑹²/(𝟒𝝀) + 𝑻𝟐", "q·R²/(4·λ) + T₂"),
        (WALL, "Alnr + C1lnr + C2", "A·ln(r) + C₁·ln(r) + C₂"),
        (WALL, "q/(4k) r²", "(q/(4·λ))·r²"),
        (WALL, "qR^2/4", "q·R²/4"),
        (WALL, "Pr^1/3", "Pr¹/3 ¦ Pr^(1/3)"),
        (WALL, "0.664.Re^0.5.Pr^0.33", "0.664·Re^0.5·Pr^0.33"),
        (WALL, "0,664Re⁰·⁵", "0.664·Re^0.5"),
        (WALL, "εσ(T1⁴ − T2⁴) (w/m2)", "ε·σ·(T₁⁴ − T₂⁴)"),
        (WALL, "h(T2-Tf)", "h·(T₂ − Tf)"),
        (WALL, "T(r)", "T"),
        (WALL, "T(R)", "T(r=R)"),
        (WALL, "T(1+A)", "T(r=1 + A) ¦ T·(1 + A)"),
        (WALL, "1/r dT/dr", "(1/r)·dT/dr"),
        (WALL, "-kdT/dr|r=R", "−λ·(dT/dr)_(r=R)"),
        (WALL, "div(k grad T)", "λ·∇²T"),
        (WALL, "ΔT", "∇²T ¦ ΔT"),
        (FUSE, "e^-t/tau", "e^(−t)/τ ¦ e^(−t/τ)"),
        (FUSE, r"C \dot{T}", "C·dT/dt"),
        (FUSE, "ρcVdT/dt", "ρ·c·V·dT/dt"),
        (FUSE, "rho*c*Volume", "ρ·c·Volume"),
    ],
)
def test_formulas(scope, text, read):
    assert as_read(text, scope) == read


@pytest.mark.parametrize(
    ("read", "texts"),
    [
        (
            "d²T/dr²",
            [
                *(
                    "d2T/dr2",
                    "d^2T/dr^2",
                    "∂²T/∂r²",
                    "𝛿2𝑇/𝛿𝑟2",
                    "(∂^2 T)/(∂r^2 )",
                    "T''(r)",
                    "T″",
                    "d²/dr² T",
                ),
                *(r"\frac{\partial^{2} T}{\partial r^{2}}", r"\frac{\mathrm{d}^2T}{\mathrm{d}r^2}"),
            ],
        ),
        (
            "d(r·dT/dr)/dr",
            ["d/dr(r dT/dr)", "d(r dT/dr)/dr", "(d/dr)(r.T')", r"\frac{d}{dr}\left(r\frac{dT}{dr}\right)"],
        ),
        ("(dT/dr)_(r=R)", ["dT/dr|_{r=R}", "(dT/dr)_{r=R}", "T'(R)", "dT/dr (r=R)", "dT(R)/dr"]),
        ("∇²T", ["∇²T", r"\nabla^2 T", "𝛁𝟐T", "div(grad T)"]),
    ],
)
def test_derivatives(read, texts):
    assert {text: as_read(f"{text} = 0", WALL) for text in texts} == dict.fromkeys(texts, f"{read} = #0")


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("q = ε q_max\n  = 387,5 W", "q = ε·q_max = #387.5 W"),
        (
            r"\begin{aligned} q &= 2 q_1 \\ &\approx \boxed{315\ \mathrm{W}} \end{aligned}",
            "q = 2·q₁ = #315 W",
        ),
        (r"$$Cr = 0,5 \quad NUT = 2.$$", "Cr = #0.5 ; NTU = #2"),
        ("Cr = 0,5 donc q = 315 W et Tf = 40, mw = 3", "Cr = #0.5 ; ⇒ q = #315 W ; Tf = #40 ; mw = #3"),
        ("q = ε q_max (avec ε = 0,63)", "q = ε·q_max ; ε = #0.63"),
        ("- q1 = mw Tf\n- q2 = mw", "q₁ = mw·Tf ; q₂ = mw"),
        ("1. q1 = mw Tf\n2. q2 = mw", "q₁ = mw·Tf ; q₂ = mw"),
        ("- q1 = mw Tf", "−q₁ = mw·Tf"),
        ("{q1 = mw Tf ; q2 = mw}", "q₁ = mw·Tf ; q₂ = mw"),
        ("Echangeur 1 : q1 = 3 kW", "q₁ = #3 kW"),
        ("Cr = 0,5 < 1 donc laminaire", "Cr = #0.5 < #1"),
        ("Cr = 0,5 (régime permanent, 1D)", "Cr = #0.5"),
        ("q ≠ 315 W", "q != #315 W"),
        ("Cr : 0,5", "Cr = #0.5"),
        ("Cr est nul", "Cr = #0"),
        ("Cr = 1 : 2", "Cr = #1/2"),
        ("q = 0 car ln(0) n'est pas défini", "q = #0"),
        ("q = 0 (because it does not diverge at Cr = 1)", "q = #0 ; Cr = #1"),
        ("q = C1 Cr + C2, where C1 and C2 are constants", "q = C₁·Cr + C₂"),
        ("UA/Cmin avec Cmin = Cc", "UA/Cmin ; Cmin = Cc"),
        ("Flux (kW) : 0,3", "Flux = #0.3 kW"),
        ("Le flux en kW vaut 0,3", "#0.3 kW"),
        ("Th_out en K = 368 (approx.)", "Th_out = #368 K"),
        ("Le flux q vaut environ 315 W.", "q = #315 W"),
        ("q = 315 W and the efficiency is 0.63", "q = #315 W ; the efficiency = #0.63"),
        ("laminaire", ""),
        *[
            (text, "#315 W")
            for text in (
                *(
                    "≈ 315 watts",
                    "on trouve 315 W",
                    "A.N. : 315 W",
                    "Réponse : **315 W**",
                    "a) 315 W",
                    "315 W !",
                ),
                *("The answer is about 315 W.", "Le flux de l'échangeur est de 315 W", "315 W (2 faces)"),
                *("315 W pour les deux faces", "315 W environ", "315 W (0,5 pt)"),
            )
        ],
    ],
)
def test_statements(text, read):
    assert as_read(text, EXCHANGER) == read
    assert not read_answer(text, EXCHANGER).hedged


@pytest.mark.parametrize(
    "text",
    [
        *(
            "315 ou 400",
            "315 W or 400 W",
            "315 ± 5 W",
            "315 +/- 5",
            "entre 300 et 400 W",
            "300 à 400 W",
            "300-400 W",
        ),
        *(
            "[300 ; 400]",
            "315 W ?",
            "peut-être 315 W",
            "soit 315 soit 400",
            "315 W (ou 400)",
            "ce n'est pas 315 W",
        ),
        *(
            "not 315 W",
            "315 W faux",
            "315 W par ailette",
            "315 W\nle double",
            "la moitié :\n315 W",
            "en kW : 315",
        ),
        *(
            "le double de 315 W",
            "moins 315 W",
            "315 W for each fin",
            "q = Ch à la puissance 4",
            "Cmin sur Cmax = 0,5",
        ),
    ],
)
def test_doubt_and_words_that_change_a_value_are_hedges(text):
    assert read_answer(text, EXCHANGER).hedged


@pytest.mark.parametrize(
    ("text", "position", "why"),
    [
        ("q/(4*Ch+Cc", 2, "never closed"),
        (r"q = \frac{q_1}{Ch} + \foo", 21, "not expected"),
        ("q = Ch)", 6, "closes nothing"),
        ("q = Ch +", 7, "missing after"),
        ("q =", 3, "missing"),
        ("1.07 105", 5, "no operator"),
        ("315, 400", 3, "not expected"),
        ("4,56 mille W", 5, "may change"),
        ("4,56 wats", 5, "not understood"),
        ("1 m 30 s", 0, "do not agree"),
        ("d2q/dx = 0", 0, "different orders"),
        ("min(Ch)", 0, "arguments"),
        ("5!", 1, "not expected"),
        ("factorial(q)", 0, "not known"),
        ("floor(q + Cr)", 0, "not known"),
        (r"1\frac{1}{2}", 0, "before a fraction"),
        ("5:10", 1, "not expected"),
        ("2^.6,1", 2, "not a readable number"),
        ("q = A1 et U1", 7, "not understood"),
    ],
)
def test_a_fault_says_where_and_why(text, position, why):
    (statement,) = read_answer(text, EXCHANGER).statements
    (fault,) = [member.fault for member in statement.members if member.fault]
    assert (fault.position, why in fault.why.en, bool(fault.why.fr)) == (position, True, True)


def test_an_unreadable_member_leaves_the_others():
    assert as_read("m = sqrt(4h/(kD) = 4,56 W", FIN) == "m = FAULT = #4.56 W"


def test_spans_are_in_the_text_as_written():
    text = r"donc $\varepsilon = 0,63$ ; q = 315 W"
    spans = [statement.span for statement in read_answer(text, EXCHANGER).statements]
    assert [text[start:end] for start, end in spans] == [r"\varepsilon = 0,63", "q = 315 W"]


def test_many_doubts_keep_the_habitual_reading():
    (member,) = read_answer("h/kD + h/kL + h/kP + h/km + h/kM", FIN).statements[0].members
    bracketed = read_answer("h/(kD) + h/(kL) + h/(kP) + h/(km) + h/(kM)", FIN).statements[0].members[0]
    assert len(member.formulas) == limits.MAX_READINGS
    assert bracketed.formulas[0] in member.formulas


@pytest.mark.parametrize(
    "text",
    [
        "1" * (limits.MAX_LENGTH + 1),
        "(" * 50 + "h" + ")" * 50,
        r"\sqrt" * 500 + "2",
        "√" * 500 + "2",
        "2^" * 200 + "2",
        "h" + "/2" * 200,
        "h+" * 1000 + "h",
        "h=1;" * (limits.MAX_STATEMENTS + 1),
        "h=" * limits.MAX_MEMBERS + "h",
        "1e999",
        "0.111*10^-960000000",
        "h^100000",
        "9" * 400,
    ],
    ids=lambda text: text[:12],
)
def test_past_a_limit_the_whole_answer_is_refused(text):
    reading = read_answer(text, FIN)
    assert reading.fault.past_limit
    assert not reading.statements


def test_a_full_step_of_working_fits():
    line = (
        r"m = \sqrt{\frac{h P}{k A_c}} = \sqrt{\frac{4 \cdot 34}{396 \cdot 0,006}} = 7,56 \text{ m}^{-1} \\"
    )
    assert len(read_answer(line * 30, FIN).statements) == 30


def test_members_keep_their_text_as_written():
    members = [r"\dot{q}_{\max}", r"\left(\frac{Ch}{2}\right) \varepsilon", r"315\,\text{W}"]
    (statement,) = read_answer(rf"$\boxed{{{' = '.join(members)}}}$", EXCHANGER).statements
    assert [member.text for member in statement.members] == members
