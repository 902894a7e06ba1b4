import msgspec
import pytest

from grader.common.errors import GraderError
from grader.copies.working.reader import read_working
from grader.exam.paper import Exam
from grader.marking.mark import mark_copy
from grader.marking.model import Line


def read(exam, text):
    return read_working(exam, text.replace(" ¶ ", "\n"), "file-id", "copy.txt")


def earned(exam, text):
    steps = mark_copy(exam, read(exam, text)).steps
    return {step.partition(".")[2]: float(mark.points) for step, mark in steps.items() if mark.points}


def pending(exam, text):
    steps = mark_copy(exam, read(exam, text)).steps
    return {
        s.partition(".")[2] for s, mark in steps.items() if mark.pending and exam.steps[s].kind != "sketch"
    }


@pytest.mark.parametrize(
    "heading",
    [
        "Exercice 3",
        "Solution d'exercice 03 : (07 points)",
        "## Problem N°3",
        "**Ex. III**",
        r"\section*{Exercise 3}",
        "Troisième exercice",
        "EXERClCE O3",
        "Efficacité d'un échangeur",
        "التمرين الثالث",
    ],
)
def test_a_heading_decides_where_the_content_cannot(concours, heading):
    copy = read(concours, f"{heading} ¶ z = 42 kg")
    assert copy.loose == (Line(2, "z = 42 kg", "parallel-exchanger"),)


def test_content_overrules_a_heading(concours):
    assert earned(concours, "Exercice 2 ¶ NUT = UA/Cmin = 2 ¶ ε = 0,63") == {"NTU": 1, "eps": 0.5}


@pytest.mark.parametrize(
    ("text", "points"),
    [
        (
            "Exercice 3 ¶ q = ε qmax = ¶ 316,7 W ¶ Th,out = Th,in - ¶ q/Ch ¶ = 368,3 K",
            {"q": 0.75, "Th_out": 1},
        ),
        ("Exercice 3 ¶ NUT : 2 ¶ q (W) : 316,7 ¶ Th,out → 368,3 K", {"NTU": 0.5, "q": 0.5, "Th_out": 0.5}),
        ("Exercice 3 ¶ NUT = \nUA\n\nCmin\n= 2", {"NTU": 1}),
        ("Exercice 3 ¶ | Efficacité | 0,63 | ¶ | q | 316,7 | W |", {"eps": 0.5, "q": 0.5}),
        ("Exercice 3 ¶ NUT=2 Cr=0,5 q=315W", {"NTU": 0.5, "Cr": 0.25, "q": 0.5}),
        ("Exercice 3 ¶ C r = 0,5 ¶ q max = 5OO W", {"Cr": 0.25, "q_max": 0.25}),
        ("Exercice 3 ¶ η = 0,70 ¶ q = η qmax = 350 W", {"q": 0.75}),
        ("Exercice 1 ¶ q_f = 4,56 W q_tot = 2 q_f = 9,12 W", {"q_fin": 0.25, "q_rod": 0.75}),
        ("Exercice 2 ¶ A_I = 2,04 m² ¶ A_II = 3,5 m²", {"A1": 0.5}),
        ("Exercice 1 ¶ q_tot=2 q_f=9,12 W", {"q_rod": 0.75}),
        ("Exercice 3 ¶ 1.NUT = 2 ¶ 2.ε = 0,63 ¶ 3.q = 315 W", {"NTU": 0.5, "eps": 0.5, "q": 0.5}),
        ("Exercice 3 ¶ ~~q = 400 W~~ q = 316,7 W", {"q": 0.5}),
        ("Exercice 1 ¶ m = sqrt(hP/kA) ¶ P = 0,0188 m ¶ résultat ¶ 7,57 m-1", {"m": 1}),
        ("Exercice 1 ¶ L = 0,3 m ¶ q = M tanh(mL) = 4,56 W", {"Lf": 0.5, "q_fin": 0.5}),
        ("Exercice 1 ¶ q = 4,56 W ¶ q = 9,12 W", {"q_fin": 0.25, "q_rod": 0.5}),
        ("ex3 ¶ ntu=2 cr=.5", {"NTU": 0.5, "Cr": 0.25}),
        ("ex2 ¶ dtlm1=68.4 dtlm2=35.3 ¶ tot 5.17 m2", {"LMTD1": 0.5, "LMTD2": 0.5, "A_total": 0.5}),
        (r"Exercice 1 ¶ $q_{\text {total }}=2 q_{f}=9.12 \mathrm{~W}$", {"q_rod": 0.75}),
        ("Exercice 1 ¶ Φ=2 qf=9,12 W", {"q_rod": 0.75}),
        (r"Exercice 3 ¶ $q_{\max }=5 0 0 \mathrm{~W}$", {"q_max": 0.25}),
        (r"Exercice 3 ¶ $\varepsilon=\frac{1-e^{-N U T(1+C_{r})}}{1+C_{r}}$", {"eps": 0.25}),
        ("Exercice 2 ¶ De même Φ2 = 69660 Kcal/h (81 kW)", {"q2": 0.5}),
        ("Exercice 3 ¶ Cr vaut 0,5, l'efficacité est donc de 63 %.", {"Cr": 0.25, "eps": 0.5}),
        ("Exercice 3 ¶ Tc,out, Th,out = 363,3 K, 368,3 K", {"Th_out": 0.5, "Tc_out": 0.5}),
        ("Exercice 3 ¶ [barré] q = 400 W ¶ q = 300 W (crossed out) ¶ q = 316,7 W", {"q": 0.5}),
        ("Exercice 3 ¶ \x1b[32mNUT = 2\x1b[0m", {"NTU": 0.5}),
        ("Exercice 3 ¶ | NUT | ε | ¶ |---|---| ¶ | 2 | 0,63 |", {"NTU": 0.5, "eps": 0.5}),
        ("Exercice 2 ¶ | cuve | A (m²) | ¶ | 1 | 2,04 | ¶ | 2 | 3,14 |", {"A1": 0.5, "A2": 0.5}),
        ("Exercice 2 ¶     cuve 1   cuve 2 ¶ Surface (m²)   2,04   3,14", {"A1": 0.5, "A2": 0.5}),
        (r"Exercice 2 ¶ cuve & $A$ (m$^2$) \\ ¶ \hline ¶ 1 & 2,04 \\", {"A1": 0.5}),
        ("Exercice 3 ¶ e = (1-e^(-NUT(1+Cr)))/(1+Cr) = 0,63 ¶ q = e.qmax = 315 W", {"eps": 0.75, "q": 0.75}),
        ("Exercice 3 ¶ ε = 0 , 63", {"eps": 0.5}),
        ("Exercice 2 ¶ ATLM2 = 35,3 °C ¶ A2 = q2/(U2 ATLM2) = 3,14 m2", {"LMTD2": 0.5, "A2": 0.75}),
        ("Exercice 2 ¶ q2 = 69660 kcal/h ¶ (1) / (2) ⇒ Tf = 40 °C", {"q2": 0.5, "Tf": 1}),
        (r"\newcommand{\N}{NUT}\newcommand\sur[2]{\frac{#1}{#2}} ¶ $\N = \sur{UA}{C_{min}} = 2$", {"NTU": 1}),
        (r"\def\a{\a\a\a\a\a\a\a\a\a\a} ¶ Exercice 3 ¶ $\a$ ¶ NUT = 2", {"NTU": 0.5}),
        ("Exercice 1 ¶ Chaque moitié (30 cm) est une ailette.", {"Lf": 0.5}),
        ("Exercice 2 ¶ Écarts moyens : 68,4 K (cuve 1) et 35,3 K (cuve 2).", {"LMTD1": 0.5, "LMTD2": 0.5}),
        ("Exercice 2 ¶ Avant la 1re cuve, l'eau est à Tf = 40 °C.", {"Tf": 1}),
        (
            r"Exercice 3 ¶ \iffalse q = 400 W \fi Efficacit\'e : 0,63 ¶ Flux \'{e}chang\'e : 315 W",
            {"eps": 0.5, "q": 0.5},
        ),
        ("Exercice 2 ¶ q1 = l39,3 Mcal/h ¶ A1 = q1/(U1 LMTD1) = 2,04 m² ¶ - 2 -", {"q1": 0.5, "A1": 0.75}),
        ("Exercice 1 ¶ M = 4,66 × 2 ¶ M = 4,66 W", {"M": 0.5}),
        (
            "Exercice 2 ¶ q1 = mh cph (Th1 - Th2) = mw cpw (Tw_out - Tf) = 139320 kcal/h",
            {"q1": 1, "water_balances": 0.25},
        ),
    ],
)
def test_ways_of_writing(concours, text, points):
    assert earned(concours, text) == points


@pytest.mark.parametrize(
    "text",
    [
        "Exercice 1 ¶ M = 4,56 W ¶ qf = 4,2 W",
        "Exercice 3 ¶ q = 500 W",
        "Exercice 3 ¶ Tc,out = 368,3 K ¶ Th,out = 363,3 K",
        "Exercice 2 ¶ Cuve 1 ¶ A = 3,14 m² ¶ Cuve 2 ¶ A = 2,04 m²",
        "Exercice 2 ¶ Cuve 1 ¶ q = 69660 kcal/h ¶ Cuve 2 ¶ q = 139320 kcal/h",
        "Exercice 2 ¶ | cuve | A (m²) | ¶ | 1 | 3,14 | ¶ | 2 | 2,04 |",
        "Exercice 2 ¶ A1 et A2 valent respectivement 3,14 et 2,04 m²",
        "Exercice 3 ¶ cr=2 ntu=0.5",
        "Exercice 3 ¶ q = 316,7 W [barré]",
        "Exercice 3 ¶ NUT = 3 ; q = 316,7 W [barré]",
        "Exercice 2 ¶ L'acide sort de la cuve 2 à 45 °C.",
        "Exercice 2 ¶ ΔT = 80 - 40 = 40 °C",
    ],
)
def test_another_steps_value_earns_nothing(concours, text):
    assert earned(concours, text) == {}


@pytest.mark.parametrize(
    "text",
    [
        "Exercice 3 ¶ 2 ; 0,5 ; 0,63 ¶ 500 W ¶ 316,7 W",
        "Exercice 3 ¶ x1 = 300 W ¶ x2 = 316,7 W ¶ x3 = 350 W",
        "Exercice 1 ¶ q = 4 W ¶ q = 4,56 W ¶ q = 9,12 W ¶ q = 10 W",
        "Exercice 3 ¶ a=316W b=500W c=368K d=363K e=200W f=340K g=100W",
        "Exercice 3 ¶ | essai | q (W) | ¶ | 1 | 300 | ¶ | 2 | 316,7 | ¶ | 3 | 350 |",
        "Exercice 3 ¶ 2    0,63",
        "Exercice 1 ¶ Tx = 45 °C ; Tz = 49,2 °C ; Ty = 55,5 °C",
    ],
)
def test_guesses_are_left_to_the_marker(concours, text):
    assert earned(concours, text) == {}
    assert read(concours, text).loose


@pytest.mark.parametrize(
    "line",
    [
        "q = 316,7 W ¶ q = 400 W",
        "q = 316,7 W ou q = 400 W",
        "q = 316,7 W ; 400 W",
        "q = 316,7 W ¶ ou 400 W",
        "peut-être q = 316,7 W",
        "q = 316,7 W (faux)",
        "Supposons q = 316,7 W",
        "le flux échangé est entre 300 et 316,7 W",
    ],
)
def test_a_hedge_or_a_conflict_goes_to_review(concours, line):
    assert read(concours, f"Exercice 3 ¶ {line}").doubts == {"parallel-exchanger.q": "conflict"}


@pytest.mark.parametrize(
    "text",
    [
        "Exercice 1 ¶ D = 0,006 m ; L = 60 cm ; T∞ = 38 °C ¶ P = πD = 0,01885 m ¶ mL = 2,27",
        "Exercice 1 ¶ θ/θb = cosh m(L-x)/cosh mL ¶ qf = M tanh mL ¶ m² = hP/kAc ¶ θ = T - T∞",
        "Exercice 1 ¶ Les deux extrémités sont à 93 °C et l'air à 38 °C.",
        "Exercice 3 ¶ ε = (1-exp(-NUT(1+Cr)))/(1+Cr) ¶ ε = (1-exp(-NUT(1-Cr)))/(1-Cr exp(-NUT(1-Cr)))",
        "Exercice 3 ¶ Je ne sais pas faire la question 2. ¶ Page 2",
        "",
    ],
)
def test_givens_the_sheet_and_prose_are_passed_over(concours, text):
    assert (earned(concours, text), pending(concours, text)) == ({}, set())


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("Exercice 1 ¶ Les deux côtés se comportent pareillement selon moi.", "symmetry"),
        ("Exercice 1 ¶ Température au point médian : 55 °C", "T_mid"),  # θb is 55 K too
        ("Exercice 1 ¶ q = 7,3 W", "q_rod"),
        ("Exercice 1 ¶ Lf = 0,3 m ¶ NUT = 3", "NTU"),
        ("Exercice 2 ¶ A = 2,04 m²", "A1"),
        ("Exercice 3 ¶ 4.q = 315 W", "q"),
        ("Exercice 1 ¶ Le diamètre vaut 0,3 m", "Lf"),
        ("Exercice 2 ¶ La température intermédiaire est de quarante degrés", "Tf"),
        ("Exercice 1 ¶ q_f = M tanh(mL) = 4,56 W", "q_fin"),
        ("Exercice 3 ¶ Tcs = Tce - q/Cc = 368,3 K ¶ Tfs = Tfe + q/Cf = 363,3 K", "Th_out"),
        ("Exercice 3 ¶ NUT = 2 Cr = 0,5", "Cr"),
        ("Exercice 3 ¶ q = ε qmax ¶ Cr = 0,5 ¶ zz = 340 W", "q"),
    ],
)
def test_what_may_answer_a_step_keeps_it_pending(concours, text, step):
    assert step in pending(concours, text)


def test_an_equation_under_the_other_name_is_not_credited(heat_transfer):
    text = "Equation de Laplace ¶ d²T/dx² + q/λ = 0"
    assert earned(heat_transfer, text) == {}
    assert pending(heat_transfer, text) == {"poisson_cartesian", "laplace_cartesian"}


def test_a_temperature_beside_a_value_says_which_step(thermal_modelling):
    text = "Exercise 2 ¶ εIR = 0.13 (600 K) ¶ εIR = 0.11 (500 K)"
    assert earned(thermal_modelling, text) == {"eps_500": 0.5, "eps_600": 0.5}


def test_a_table_gives_each_value_its_temperature(thermal_modelling):
    text = "Exercise 2 ¶ T(K)   eps ¶ 600    0.131 ¶ 500    0.110"
    assert earned(thermal_modelling, text) == {"eps_500": 0.5, "eps_600": 0.5}


def test_a_bar_for_a_mean_is_no_other_symbol(heat_transfer):
    text = r"Flat plate ¶ $\bar h = \frac{\overline{Nu}\,k}{L} = 12.97$"
    assert earned(heat_transfer, text) == {"h": 1}


def test_a_wrong_formula_in_the_exams_symbols_is_settled(concours):
    text = "Exercice 3 ¶ Th,out = Th,in - q/Cc = 368,3 K"
    assert (earned(concours, text), pending(concours, text)) == ({"Th_out": 0.5}, set())


def test_a_dash_taken_for_a_bullet_costs_nothing(heat_transfer):
    text = "Cylinder heated by a current ¶ - λ dT/dr = h (T2 - Tf) ¶ - h = 4.5"
    assert "flux_equation" in pending(heat_transfer, text)


def test_an_alias_of_a_given_may_name_a_result(thermal_modelling):
    text = "Fuse ¶ T∞ = Ta + Q/G = 3910 °C ¶ T(t) = T∞ + (Ta - T∞) exp(-t/τ)"
    assert earned(thermal_modelling, text) == {"Teq": 0.75, "transient": 0.75}


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("Flux conduit = flux convecté", {"balance"}),
        ("La température est maximale au centre, où le gradient s'annule.", {"max_condition", "r_max"}),
        ("En r = 0, dT/dr = 0 donc A = 0", {"max_condition"}),
    ],
)
def test_an_equation_in_words_or_for_another_step_is_the_markers_call(heat_transfer, text, steps):
    assert steps <= pending(heat_transfer, f"Cylinder heated by a current ¶ {text} ¶ h = 4,5 W/m²K")


def test_an_alias_of_a_given_may_name_an_unmarked_quantity(heat_transfer):
    text = "Cylinder heated by a current ¶ p = P/(S L) = 3200 W/m³ ¶ Tmax = T2 + pR²/(4λ) = 195 °C"
    assert earned(heat_transfer, text) == {"Tmax": 0.75}


def test_an_accepted_form_of_an_equation_finds_its_step(heat_transfer):
    assert earned(heat_transfer, "Cylinder heated by a current ¶ h 2πRL (T2 - Tf) = P") == {"balance": 0.25}


@pytest.mark.parametrize(
    ("exam", "text", "step"),
    [
        ("concours", "Exercice 2 ¶ A_total = 2,04 + 3,14 = 5,18 m²", "A2"),
        ("concours", "Exercice 1 ¶ θ(L/2) = θb/cosh(m L/2) = 11,25 K", "theta_ratio"),
        ("concours", "Exercice 2 ¶ L'eau sort de la 2e cuve à 40 °C.", "Tf"),
        ("concours", "Exercice 2 ¶ L'eau sort de la cuve 2 à 40 °C.", "Tf"),
        ("concours", "Exercice 2 ¶ q1/q2 = (80 - θ)/(θ - 20) = 2 ¶ θ = 40 °C", "water_balances"),
        ("thermal_modelling", "Fuse ¶ C dtheta/dt + G theta = Q", "nodal_equation"),
        ("thermal_modelling", "Exercise 3 ¶ F21 = 0.941, same for F31", "F31"),
        ("thermal_modelling", "B21 = 0.1 F21 + 0.9 (F21 B11 + F23 B31) ¶ B31 = B21", "column_system"),
    ],
)
def test_a_step_answered_in_passing_is_not_blank(request, exam, text, step):
    assert step in pending(request.getfixturevalue(exam), text)


def test_a_page_number_is_no_part_of_the_id(concours):
    assert read(concours, "Code : 0457      Page 1/2 ¶ NUT = 2").id == "0457"


def test_a_boundary_is_not_a_result(heat_transfer):
    assert earned(heat_transfer, "Cylinder heated by a current ¶ at r = 0, C1 = 0") == {"A": 0.25}


def test_a_symbol_of_two_problems_with_no_heading_is_not_settled(heat_transfer):
    marks = mark_copy(heat_transfer, read(heat_transfer, "h = 25 W/m²K")).steps
    assert {marks["heated-cylinder.h"].verdict, marks["flat-plate.h"].verdict} == {"review"}


def test_an_answer_is_the_students_text_with_its_lines(concours):
    copy = read(concours, "Exercice 3 ¶ b) q = ε q_max ¶   = 316,7 W")
    assert copy.answers == {"parallel-exchanger.q": "q = ε q_max = 316,7 W"}
    assert [(line.number, line.text) for line in copy.origins["parallel-exchanger.q"]] == [
        (2, "b) q = ε q_max"),
        (3, "= 316,7 W"),
    ]


@pytest.mark.parametrize(
    ("top", "copy_id", "name"),
    [
        ("id: A017", "A017", ""),
        ("Matricule : 0012 ¶ Nom : Candidat ¶ Prénom : Douze", "0012", "Candidat Douze"),
        ("**Name:** Candidate 3 | **Variant:** 2", "file-id", "Candidate 3"),
        ("Date : 27/03/2021 ¶ Copie n° 14", "14", ""),
    ],
)
def test_the_top_lines_say_whose_copy_it_is(concours, top, copy_id, name):
    copy = read(concours, f"{top} ¶ Exercice 3 ¶ NUT = 2")
    assert (copy.id, copy.name, copy.variant, copy.loose) == (copy_id, name, 0, ())


def test_the_variant(concours):
    exam = Exam(msgspec.structs.replace(concours.solved, variants=({}, {}, {})))
    assert read(exam, "Variante 2 ¶ NUT = 2").variant == 2
    with pytest.raises(GraderError, match='unknown variant "3"'):
        read(exam, "Variante : 3 ¶ NUT = 2")


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("mot " * 30_000, "characters"),
        ("a\n" * 1_001, "lines"),
        ("a" * 3_001, "line longer"),
        ("a=b=c\n" * 501, "equals signs"),
        ("1 2 3 4 5\n" * 801, "numbers"),
        ("voici quatre mots lisibles\n" * 751, "words"),
        (("a b " * 700 + "\n") * 10, "characters of working"),
        ("z = 2 W\n" * 401, "400 formulas and values"),
        ("Exercice 3\n" + "NUT = 2\n" * 201, "values for parallel-exchanger"),
        ("Exercice 2\n" + "q1 = mw cpw Tf\n" * 51, "equations"),
    ],
    ids=lambda value: value[:12].strip(),
)
def test_limits(concours, text, limit):
    with pytest.raises(GraderError, match=limit):
        read(concours, text)
