"""One row a rule: the answers, then the last step's verdict, points and reason."""

from fractions import Fraction

import pytest

from grader import Copy, Decision, mark_copy
from grader.judge import effort
from grader.marking.guide import guides_of

ROD, TANKS, EXCHANGER = "u-rod", "two-tanks", "parallel-exchanger"
CYLINDER, PLATE, CAVITY = "heated-cylinder", "flat-plate", "gebhart-cavity"

# fmt: off
CHAINS = [
    (ROD, {"m": r"m = \sqrt{\frac{hP}{kA}} = \sqrt{\frac{4 \cdot 34}{396 \cdot 0,006}} = 7,57 \text{ m}^{-1}"}, "correct", 1, "correct"),
    (ROD, {"m": "sqrt(4*34/(396*0.006))"}, "partial", 0.5, "formula.missing"),
    (ROD, {"m": "sqrt(hP/(k Ac))"}, "partial", 0.5, "value.missing"),
    (ROD, {"m": "sqrt(h/(k D)) = 7.57 1/m"}, "partial", 0.5, "formula.wrong"),
    (ROD, {"m": "m² = hP/(kA) = 57,2 ⇒ m = 7,56 m-1"}, "correct", 1, "correct"),
    (ROD, {"m": "sqrt(hP/kA) = sqrt(h/(kD)) = 3,78 m-1"}, "review", 0, "formula.conflict"),
    (ROD, {"m": "sqrt(hP/kA) = sqrt(h/(kD)) = 7,57 m-1"}, "correct", 1, "correct"),
    (ROD, {"T_mid": "T(L/2) = 49,2 °C = 322,4 K"}, "partial", 0.75, "formula.missing"),
    (ROD, {"theta_ratio": "θ/θb = 1/sinh(m Lf) = 0,209"}, "wrong", 0, "formula.wrong"),
    (ROD, {"Lf": "L/2"}, "wrong", 0, "value.missing"),
    (TANKS, {"q1": "mh Cph ΔT = 139320 kcal/h avec ΔT = Th1 - Th2"}, "correct", 1, "correct"),
    (TANKS, {"q1": "m cp ΔT = 139320 kcal/h"}, "review", 0.5, "formula.unknown-symbol"),
    (EXCHANGER, {"NTU": "Cmin = 5 W/K ; NUT = UA/Cmin = 2"}, "correct", 1, "correct"),
    (EXCHANGER, {"NTU": "UA/5 = 2"}, "review", 0.5, "formula.with-numbers"),
    (EXCHANGER, {"NTU": "NTU = NTU"}, "wrong", 0, "formula.missing"),
    (EXCHANGER, {"eps": "q/q_max = 0,63"}, "partial", 0.5, "formula.circular"),
    (EXCHANGER, {"Th_out": "q = Ch (Th_in - Th_out) donc Th_out = 368,3 K"}, "review", 0.5, "formula.implicit"),
    (EXCHANGER, {"q": "315 W = 400 W"}, "wrong", 0, "value.wrong"),
    (CYLINDER, {"Tmax": "R^2 P/(4 k S) + T2 = 194.9 °C"}, "partial", 0.5, "formula.wrong"),
    (CYLINDER, {"general_solution": "T = K2 + K1 ln(r/R) - q r^2/(4k)"}, "correct", 0.75, "correct"),
    (CYLINDER, {"general_solution": "-q r^2/(4k) + C1"}, "wrong", 0, "formula.wrong"),
    (CYLINDER, {"gradient": "dT/dr = -q r/(2λ) + A/r"}, "correct", 0.25, "correct"),
    (CYLINDER, {"gradient": "dT/dr = -q r/(2λ) + A/r²"}, "wrong", 0, "formula.wrong"),
    (CYLINDER, {"gradient": "r dT/dr = -q r²/(2λ) + A"}, "review", 0, "answer.other-subject"),
    ("fuse", {"transient": "T - Ta = (Q/G)(1 - exp(-t/τ))"}, "correct", 0.75, "correct"),
    ("fuse", {"transient": "T + Ta = (Q/G)(1 - exp(-t/τ))"}, "wrong", 0, "formula.wrong"),
    ("fuse", {"t_melt": "tf/τ = Ln(1/(1 - (G/Q)(Tf - Ta))) ; tf = 1.26 s"}, "correct", 0.75, "correct"),
    (PLATE, {"phi": "2 h S2 (Ts - Tinf) = 7006 W"}, "review", 0.75, "formula.unknown-symbol"),
    (PLATE, {"Re": "ρVL/μ = 1,07.10^5"}, "correct", 1.5, "correct"),
    (PLATE, {"Re": "V.L/v = 1,07.10^5"}, "review", 1.25, "formula.unknown-symbol"),
    ("fuse", {"G": "3.14 h D L = 3.14e-4 W/K"}, "correct", 0.5, "correct"),
    (ROD, {"m": "1/m = 7,57"}, "wrong", 0, "formula.wrong"),
    (ROD, {"m": "7,57 /m = 0,0757 /cm"}, "partial", 0.5, "formula.missing"),
    (ROD, {"q_rod": "q/2 = 9,12 W"}, "review", 0, "answer.other-subject"),
    (ROD, {"T_mid": "T - Tinf = 49,25 °C"}, "review", 0, "answer.other-subject"),
    (ROD, {"q_rod": "q_rod = 2 q = 9,12 W"}, "review", 0.5, "formula.unknown-symbol"),
    ("sun-radiation", {"phi_sun": "εσST⁴ = 1.618e26 W"}, "wrong", 0, "formula.wrong"),
    ("sun-radiation", {"phi_sun": "εσST⁴ = 2.157e26 W"}, "correct", 1.5, "correct"),
    ("sun-radiation", {"phi_sun": "εσST⁴ = 2.157e25 W"}, "partial", 0.5, "slip.power-of-ten"),
    (EXCHANGER, {"eps": "(1 - e^-(1+Cr)NTU)/(1+Cr) = 0,63"}, "correct", 0.75, "correct"),
    (EXCHANGER, {"eps": "(1 - e^(-1-Cr)NTU)/(1+Cr) = 0,63"}, "partial", 0.5, "formula.wrong"),
    (TANKS, {"q1": "mh cph Th1", "Tf": "40 °C", "A1": "q1/(U1 LMTD1) = 4,118 m2"}, "carried", 0.75, "carried"),
    (TANKS, {"q1": "mh (Th1 - Th2)", "Tf": "40 °C", "A1": "q1/(U1 LMTD1) = 5,654 m2"}, "carried", 0.75, "carried"),
    (ROD, {"M": "M = sqrt(h P k Ac)   theta_b = 4,66 W"}, "correct", 0.75, "correct"),
    (ROD, {"M": "M = sqrt(h P k Ac)\n(Tb - Tinf) = 4,66 W"}, "correct", 0.75, "correct"),
    (ROD, {"M": "M = sqrt(h P k Ac)   theta_b = 2,63 W"}, "review", 0, "answer.two-readings"),
    (ROD, {"M": "M = sqrt(h P k Ac)   Tb = 7,88 W"}, "wrong", 0, "formula.wrong"),
    (ROD, {"M": "M = sqrt(h P k Ac)   Tb = 7,88 W", "q_fin": "M th(m Lf) = 7,71 W"}, "carried", 0.5, "carried"),
    (ROD, {"q_rod": "2 q = 2 q_fin = 9,12 W"}, "correct", 0.75, "correct"),
    (ROD, {"Lf": "demi-longueur : 0,30 m"}, "correct", 0.5, "correct"),
    (ROD, {"q_fin": "q = M   tanh(m Lf) = 4,56 W", "q_rod": "7 W"}, "wrong", 0, "value.wrong"),
    (EXCHANGER, {"NTU": "NUT = UA/Cmin NUT = 2"}, "correct", 1, "correct"),
    (TANKS, {"water_balances": "q1 = mw cpw (Tw_out - Tf) / q2 = mw cpw (Tf - Tw_in)"}, "correct", 0.5, "correct"),
    (TANKS, {"water_balances": "q1 = mw cpw (Tw_out - Tf) / q2 = mw cpw (Tf + Tw_in)"}, "review", 0, "answer.two-readings"),
    (TANKS, {"water_balances": "q1 = mw cpw (Tw_out + Tf) / q2 = mw cpw (Tf + Tw_in)"}, "wrong", 0, "equation.wrong"),
]
VALUES = [
    (EXCHANGER, {"q_max": "505 W"}, "correct", 0.25, "correct"),
    (EXCHANGER, {"q_max": "505.1 W"}, "wrong", 0, "value.wrong"),
    (EXCHANGER, {"q_max": "500"}, "correct", 0.25, "correct"),
    (EXCHANGER, {"q_max": "500 J"}, "wrong", 0, "value.unit"),
    (EXCHANGER, {"q_max": "-500 W"}, "wrong", 0, "slip.sign"),
    (EXCHANGER, {"q_max": "500 kW"}, "wrong", 0, "slip.power-of-ten"),
    (EXCHANGER, {"q_max": "250 W"}, "wrong", 0, "slip.factor-2"),
    (EXCHANGER, {"q_max": "1571 W"}, "wrong", 0, "slip.factor-pi"),
    (EXCHANGER, {"q_max": "1/0"}, "review", 0, "value.undefined"),
    (EXCHANGER, {"Th_out": "95,2 °C"}, "partial", 0.5, "formula.missing"),
    (EXCHANGER, {"Th_out": "369 K"}, "wrong", 0, "value.wrong"),
    (TANKS, {"LMTD1": "341.59 K"}, "wrong", 0, "slip.celsius-kelvin"),
    (TANKS, {"A1": "q1/(U1 LMTD1) = 2 m2"}, "correct", 0.75, "correct"),
    (TANKS, {"q1": "139,320 kcal/h"}, "review", 0, "value.ambiguous"),
    ("fuse", {"Teq": "Ta + Q/G = 3900 °C"}, "correct", 0.75, "correct"),
]
DOUBTS = [
    (EXCHANGER, {"q": "315 W ou 400 W"}, "review", 0, "answer.hedged"),
    (EXCHANGER, {"q": "315 W\n400 W"}, "review", 0, "answer.hedged"),
    (EXCHANGER, {"q": "q > 300 W"}, "review", 0, "answer.other-subject"),
    (CAVITY, {"T1": "T3 = 535 K"}, "review", 0, "answer.other-subject"),
    (CAVITY, {"F13": "F12 = 0.118"}, "correct", 0.25, "correct"),
    (TANKS, {"A1": "A2 = 2.04 m²"}, "review", 0, "answer.other-subject"),
    (TANKS, {"A1": "S = q1/(U1 LMTD1) = 2.04 m²"}, "correct", 0.75, "correct"),
    (ROD, {"q_rod": "P = 2 q_fin = 9,12 W"}, "correct", 0.75, "correct"),
    (ROD, {"Lf": "L = 0,3 m"}, "correct", 0.5, "correct"),
    (CYLINDER, {"r_max": "dT/dr = 0"}, "review", 0, "answer.other-subject"),
    (CYLINDER, {"r_max": "dT/dr = 0 at r = R"}, "review", 0, "answer.other-subject"),
    (CYLINDER, {"r_max": "dT/dr = 0 ⇒ r = 0"}, "correct", 0.25, "correct"),
    (CYLINDER, {"A": "r = 0"}, "review", 0, "answer.other-subject"),
    (CYLINDER, {"gradient": "T(r) = -q r/(2λ)"}, "review", 0, "answer.other-subject"),
    (EXCHANGER, {"q": "voir la feuille suivante"}, "review", 0, "answer.words"),
    (EXCHANGER, {"q": "(315 W"}, "review", 0, "answer.unreadable"),
    (EXCHANGER, {"q": "1+" * 20_000}, "review", 0, "answer.past-limit"),
    (CYLINDER, {"max_condition": ";".join(f"sin({i} T r)+q/rR T=exp(T/{i}.123)/Rq" for i in range(1, 59))}, "review", 0, "answer.past-limit"),
    (PLATE, {"regime": "laminar " * 2500 + "or turbulent"}, "review", 0, "answer.past-limit"),
    (EXCHANGER, {"q": " - "}, "blank", 0, "blank"),
    (EXCHANGER, {"sketch": ""}, "review", 0, "sketch.by-eye"),
]
CARRIED = [
    (ROD, {"Lf": "0,6 m", "T_mid": "39,18 °C"}, "partial", 0.75, "formula.missing"),
    (ROD, {"M": "2.63 W", "q_fin": "3.4 W"}, "wrong", 0, "value.wrong"),
    (ROD, {"m": "3.78 1/m", "T_mid": "Tinf + theta_ratio theta_b = 49.25 °C"}, "correct", 1, "correct"),
    (ROD, {"m": "sqrt(h/(kD))", "theta_ratio": "1/cosh(Lf sqrt(h/(kD))) = 0.583"}, "carried", 1, "carried"),
    (TANKS, {"LMTD1": "20 K", "A1": "7 m²", "A2": "3,1 m²", "A_total": "10,1 m²"}, "carried", 0.5, "carried"),
    (EXCHANGER, {"eps": "1.4", "q": "700 W", "Th_out": "330 K"}, "review", 0, "value.implausible"),
    (EXCHANGER, {"eps": "0,7 ou 0,8", "q": "400 W"}, "review", 0, "carried.unknown"),
    (EXCHANGER, {"eps": "0,7 ou 0,8", "q": "eps q_max = 317 W"}, "correct", 0.75, "correct"),
    (CYLINDER, {"profile": "T2 + q(R²-r²)/(2λ)", "Tmax": "T2 + qR²/(2λ) = 269.8 °C"}, "carried", 0.75, "carried"),
    (CYLINDER, {"profile": "T2 + q(R²-r²)/(2λ)", "Tmax": "T2 + qR²/λ = 419.6 °C"}, "wrong", 0, "known-mistake"),
    (CYLINDER, {"general_solution": "-q r²/(2λ) + A ln r + b", "b": "T2 + qR²/(2λ)"}, "carried", 0.25, "carried"),
    (CYLINDER, {"general_solution": "-q r²/(2λ) + A ln r + b", "b": "T2 + qR²/(2λ)", "profile": "T2 + q(R²-r²)/(2λ)"}, "carried", 0.5, "carried"),
    (CYLINDER, {"profile": "T2 + q(R²-r²)/(2λ)", "gradient": "-q r/λ"}, "carried", 0.25, "carried"),
    (CYLINDER, {"gradient": "-q r/λ", "h": "q R/(T2 - Tf) = 9.03 W/m2K"}, "carried", 1, "carried"),
    ("fuse", {"transient": "Ta + (Q/G)(1 - exp(-2t/τ))", "t_melt": "0.63 s"}, "partial", 0.25, "formula.missing"),
    (CAVITY, {"F21": "0.5", "B12": "0.1015"}, "correct", 0.25, "correct"),
    (CAVITY, {"B12": "0.2", "B13": "0.2"}, "carried", 0.25, "carried"),
]
ONE_FACE = "αs φs = ε σ (T^4 - Te^4)"
SWAPPED = "q2 = mw cpw (Tw_out - Tf) ; q1 = mw cpw (Tf - Tw_in)"
COSTS_ONCE = [
    (CYLINDER, {"flux_equation": "λ dT/dr = h (T2 - Tf)", "h": "q R/(2 (T2 - Tf)) = 5.2 W/m2K"}, "partial", 0.5, "value.wrong"),
    (TANKS, {"water_balances": "???", "Tf": "40 kg"}, "wrong", 0, "value.unit"),
    (TANKS, {"q1": "mh cpw (Th1 - Th2)", "water_balances": "mh cpw (Th1 - Th2) = mw cpw (Tw_out - Tf) ; q2 = mw cpw (Tf - Tw_in)"}, "carried", 0.5, "carried"),
    (TANKS, {"q1": "387000", "water_balances": "387000 = mw cpw (80 - Tf) ; q2 = mw cpw (Tf - Tw_in)"}, "carried", 0.5, "carried"),
    (TANKS, {"q1": "150000 ou 160000", "water_balances": "150000 = mw cpw (80 - Tf) ; q2 = mw cpw (Tf - Tw_in)"}, "review", 0.25, "carried.unknown"),
    (TANKS, {"water_balances": SWAPPED, "Tf": "60 °C"}, "carried", 1, "carried"),
    (TANKS, {"water_balances": SWAPPED, "Tf": "55 °C"}, "wrong", 0, "value.wrong"),
    ("solar-plate", {"balance": ONE_FACE, "T_eq": "673.6 K"}, "carried", 0.75, "carried"),
    ("solar-plate", {"balance": ONE_FACE, "T_eq": "560.8 K"}, "wrong", 0, "known-mistake"),
    ("solar-plate", {"balance": "αs φs = ε σ (T^4 - Tsky^4)", "T_eq": "673.6 K"}, "review", 0, "carried.possible"),
    ("solar-plate", {"balance": ONE_FACE, "eps_600": "0.5"}, "wrong", 0, "value.wrong"),
    ("fuse", {"nodal_equation": "C dT/dt = G (T - Ta) + Q", "transient": "Ta + (Q/G)(exp(t/τ) - 1)"}, "review", 0, "carried.possible"),
    ("fuse", {"nodal_equation": "C dT/dt = G (T - Ta) + Q", "tau": "G/C"}, "wrong", 0, "known-mistake"),
    (CYLINDER, {"flux_equation": "λ dT/dr = h (T2 - Tf)", "h": "-4.51 W/m2K"}, "review", 0, "carried.possible"),
    (ROD, {"Lf": "0,6 m", "theta_ratio": "1/cosh(m L) = 0,0214"}, "carried", 1, "carried"),
    (EXCHANGER, {"NTU": "Cmin = 10 W/K ; NTU = UA/Cmin = 1", "q_max": "1000 W"}, "carried", 0.25, "carried"),
    (EXCHANGER, {"NTU": "Cmin = 10 W/K ; NTU = 2", "q_max": "1000 W"}, "wrong", 0, "known-mistake"),
    (EXCHANGER, {"Cr": "Cmax/Cmin", "eps": "0.3325"}, "review", 0, "value.implausible"),
    (EXCHANGER, {"q_max": "1,000 W", "q": "eps q_max = 633.5 W"}, "carried", 0.75, "carried"),
    (PLATE, {"Re": "1.07e6", "Nu": "0.037 Re^0.8 Pr^(1/3) = 2195"}, "review", 0, "carried.possible"),
    (PLATE, {"Re": "1.07e4", "Nu": "0.037 Re^0.8 Pr^(1/3) = 55"}, "wrong", 0, "known-mistake"),
    (CYLINDER, {"b": "T2 + q z²/(2λ)", "Tmax": "270 °C"}, "review", 0, "carried.unknown"),
]
TURBULENT = "0.037 Re^0.8 Pr^0.33 = 348"
WRONG_FORMULAS = [
    (PLATE, {"regime": "turbulent", "Nu": TURBULENT}, "review", 0, "carried.possible"),
    (PLATE, {"regime": "laminar", "Nu": TURBULENT}, "wrong", 0, "known-mistake"),
    (PLATE, {"Nu": TURBULENT}, "wrong", 0, "known-mistake"),
    (PLATE, {"regime": "turbulent", "Nu": TURBULENT, "h": "Nu λ/L = 23.3 W/m2K"}, "carried", 1, "carried"),
    (PLATE, {"regime": "turbulent", "Nu": TURBULENT, "h": "Nu L/λ = 5194"}, "wrong", 0, "formula.wrong"),
    (ROD, {"M": "√(hPkA) Tb", "q_fin": "M th(m Lf) = 7,71 W"}, "carried", 0.5, "carried"),
    ("fuse", {"transient": "Teq (1 - exp(-t/τ))", "t_melt": "-τ ln(1 - Tf/Teq) = 1,376 s"}, "carried", 0.75, "carried"),
    (TANKS, {"water_balances": "q1 = mw cpw (Tw_out - Tf) ; q2 = mw cpw Tf", "Tf": "26,7 °C"}, "carried", 1, "carried"),
    (CYLINDER, {"profile": "q(R²-r²)/(4λ)", "Tmax": "qR²/4λ = 74,9 °C"}, "carried", 0.75, "carried"),
    (CYLINDER, {"b": "T2 - qR²/4λ", "profile": "T2 - q(R²+r²)/(4λ)"}, "carried", 0.5, "carried"),
    (CYLINDER, {"general_solution": "-qr²/2λ + A r + B", "gradient": "-qr/λ + A"}, "carried", 0.25, "carried"),
    (CYLINDER, {"general_solution": "-qr²/2λ + A ln r + B", "profile": "T2 + q(R²-r²)/2λ"}, "carried", 0.5, "carried"),
    (CYLINDER, {"general_solution": "-qr²/2λ + A ln r + B", "profile": "T2 + q(R²-r²)/3λ"}, "wrong", 0, "formula.wrong"),
    ("fuse", {"tau": "G/C", "transient": "Ta + Q/G (1 - e^-Ct/G)"}, "carried", 0.75, "carried"),
    (PLATE, {"Nu": "0.332 Re^0.5 Pr^0.33 = 96.8", "h": "2 Nu λ/L = 12.97 W/m2K"}, "carried", 1, "carried"),
    (PLATE, {"h": "2 Nu λ/L = 12.97 W/m2K"}, "partial", 0.75, "formula.wrong"),
    ("fuse", {"G": "1,96e-6 W/K", "Teq": "Ta + Q/G = 624000 °C"}, "carried", 0.75, "carried"),
    ("fuse", {"G": "1,96e-6 W/K", "Teq": "Ta + Q/G = 640000 °C"}, "partial", 0.5, "value.wrong"),
    (PLATE, {"h": "0,664 (λ/L) √Re Pr^(1/3) = 12,96 W/m2K"}, "correct", 1, "correct"),
    (CYLINDER, {"profile": "T = -q r²/(4λ) + A ln r + C2"}, "review", 0, "formula.unworked"),
    (CYLINDER, {"b": "T2 + qR²/4λ", "profile": "T = b - q r²/(4λ)"}, "correct", 0.5, "correct"),
    (ROD, {"q_fin": "q = M tanh(mL) = 4,56 W"}, "review", 0.25, "formula.loose-name"),
    (ROD, {"q_fin": "q = M tanh(mL) = 4,66 W"}, "wrong", 0, "formula.wrong"),
    (ROD, {"theta_ratio": "cosh m(L-x)/cosh mL = 0,205"}, "review", 0.5, "formula.loose-name"),
]
TYPING = [
    (ROD, {"theta_ratio": "θ/θb = 1 / ch(m Lf) = 0,205"}, "correct", 1, "correct"),
    (PLATE, {"Nu": "0,664 (Re)1/2 (Pr)1/3 = 193,4"}, "correct", 1, "correct"),
    (TANKS, {"water_balances": "1/ q1 = mw cpw (Tw_out - Tf)\n2/ q2 = mw cpw (Tf - Tw_in)"}, "correct", 0.5, "correct"),
    (TANKS, {"A2": "A2 = q2 / U2 DTLM2 = 3,14 m2"}, "correct", 0.75, "correct"),
    (CAVITY, {"F12": "F12 = S2 F21 / S1 = 0,118"}, "correct", 0.5, "correct"),
    (ROD, {"theta_ratio": "θ(Lf) / θb = 1 / ch mLf = 0,2"}, "correct", 1, "correct"),
    (EXCHANGER, {"NTU": "NTU = 10 / Cmin = 2"}, "review", 0, "answer.hedged"),
    (CYLINDER, {"flux_equation": "-λ S (dT/dr)r=R = h S (T2 - Tf)"}, "correct", 0.25, "correct"),
    (EXCHANGER, {"q": "q = e.qmax = 315 W"}, "review", 0.5, "formula.unknown-symbol"),
    ("solar-plate", {"balance": "α φs = 2 e σ (T^4 - Te^4)"}, "review", 0, "formula.unknown-symbol"),
    (ROD, {"m": "m = (hP/kA)1/2 = 7,57 m-1"}, "correct", 1, "correct"),
    ("sun-radiation", {"phi_sun": "εσST4 = 2,16e26 W"}, "correct", 1.5, "correct"),
    (CYLINDER, {"profile": "T[r] = T2 + q(R²-r²)/4λ"}, "correct", 0.5, "correct"),
    (EXCHANGER, {"q": "3/ q = ε qmax = 317 W"}, "correct", 0.75, "correct"),
    (EXCHANGER, {"Th_out": "4- Th,out = Th,in - q/Ch = 368,3 K"}, "correct", 1, "correct"),
    (EXCHANGER, {"NTU": "1/ NUT = UA/Cmin = 2"}, "review", 0, "answer.hedged"),
    (ROD, {"theta_ratio": "1/ ch(m Lf) = 0,205"}, "correct", 1, "correct"),
    (ROD, {"q_fin": "M th(m Lf) = 4,56 W par ailette"}, "correct", 0.5, "correct"),
    (ROD, {"Lf": "La longueur de chaque ailette est 0,3 m"}, "correct", 0.5, "correct"),
    (ROD, {"q_rod": "9,12 W par ailette"}, "review", 0, "answer.hedged"),
]
SIDE_WORK = [
    (ROD, {"theta_ratio": "1/cosh(m Lf) = 0,205 donc T = 49,3 °C"}, "correct", 1, "correct"),
    (ROD, {"m": "m = sqrt(hP/kA) = 7,57 m-1 ⇒ cosh(2,27) = 4,89"}, "review", 0.5, "answer.other-subject"),
    (PLATE, {"Re": "Re = 1,07e5 donc Re < 5e5"}, "partial", 1.25, "formula.missing"),
    ("solar-plate", {"eps_600": "λT = 1800 ⇒ F = 0,0393 ⇒ ε = 0,1315"}, "correct", 0.5, "correct"),
    (PLATE, {"phi": "h S (Ts - T∞) = 7006 W avec S = 2 L W"}, "correct", 1, "correct"),
    (TANKS, {"LMTD1": "(ΔT1-ΔT2)/ln(ΔT1/ΔT2) = 44,7 K avec ΔT1 = Th1 - Tf et ΔT2 = Th2 - Tw_out"}, "wrong", 0, "known-mistake"),
    (TANKS, {"LMTD1": "(ΔT1-ΔT2)/ln(ΔT1/ΔT2) = 68,4 K avec ΔT1 = 94 K et ΔT2 = 48 K"}, "correct", 0.75, "correct"),
    (CYLINDER, {"h": "h = -λ T'(R)/(T2 - Tf) = 4,51 W/m2K"}, "review", 0.5, "formula.unworked"),
    (ROD, {"theta_ratio": "cosh(m (Lf - x))/cosh(m Lf) = 0,205"}, "review", 0.5, "formula.unworked"),
    (EXCHANGER, {"q": "317 W < q"}, "review", 0, "answer.other-subject"),
    (CYLINDER, {"r_max": "T is max at the surface, where dT/dr = 0"}, "review", 0, "answer.other-subject"),
]
EQUATIONS = [
    ("solar-plate", {"balance": "T = 299 + 273"}, "review", 0, "equation.consequence"),
    (TANKS, {"water_balances": "q1 = 139320 kcal/h = 162 kW"}, "wrong", 0, "equation.none"),
    ("solar-plate", {"balance": "α φs = 1236 W/m2"}, "wrong", 0, "equation.wrong"),
    ("solar-plate", {"balance": "2 T = 1143.8"}, "wrong", 0, "equation.wrong"),
    (TANKS, {"water_balances": "mw mw q2 = 69660 Kcal/h (81 kW)"}, "wrong", 0, "equation.wrong"),
    (TANKS, {"water_balances": "69660 = 81"}, "wrong", 0, "equation.none"),
    ("solar-plate", {"balance": "T - 571.9 = 0"}, "wrong", 0, "equation.wrong"),
    ("solar-plate", {"balance": "0,883 × 1400 = 2 × 0,11 × 5,67e-8 (T^4 - 300^4)"}, "correct", 1, "correct"),
    ("solar-plate", {"balance": "0,883 × 1400 = 0,11 × 5,67e-8 (T^4 - 300^4)"}, "wrong", 0, "equation.wrong"),
    ("fuse", {"nodal_equation": "dT/dt = 173,8 - 0,0444 T"}, "review", 0, "formula.unclear"),
    ("theory", {"laplace_cylindrical": "r T'' + T' = 0"}, "correct", 0.25, "correct"),
    ("theory", {"laplace_cylindrical": "∂²T/∂r² + (1/r) ∂T/∂r + (1/r²) ∂²T/∂φ² + ∂²T/∂z² = 0"}, "correct", 0.25, "correct"),
    ("theory", {"laplace_cartesian": "d²T/du² = 0"}, "review", 0, "formula.unknown-symbol"),
    (TANKS, {"water_balances": "mf·1·(80 - Tf) = 139320 kcal/h ; mf (Tf - 20) = 69660"}, "correct", 0.5, "correct"),
    (TANKS, {"q2": "60000 kcal/h", "water_balances": "mw (Tf - 20) = 60000"}, "partial", 0.25, "equation.missing"),
    (TANKS, {"water_balances": "mw (Tf - 20) = 60000"}, "wrong", 0, "equation.wrong"),
    (TANKS, {"water_balances": "q1 = mw cpw (Tw_out-Tf); 2 q1 = 2 mw cpw (Tw_out-Tf)"}, "partial", 0.25, "equation.missing"),
    (TANKS, {"water_balances": "q1 = mw (Tw_out - Tf)"}, "wrong", 0, "equation.wrong"),
    (TANKS, {"water_balances": "q1 + q2 = mw cpw (Tw_out - Tw_in)"}, "review", 0, "equation.consequence"),
    (CYLINDER, {"max_condition": "dT/dr = 0 ⇒ -q r/(2λ) = 0 ⇒ r = 0"}, "correct", 0.25, "correct"),
    (CYLINDER, {"max_condition": "dT/dr = 0 ; d2T/dr2 = 0"}, "review", 0, "answer.hedged"),
    (CYLINDER, {"max_condition": "dT/dr = dT/dr"}, "wrong", 0, "equation.identity"),
    (CYLINDER, {"max_condition": "dT/dr"}, "review", 0, "equation.none"),
    (CYLINDER, {"flux_equation": "∅ = −λ S dT/dr = h S (T2 − Tf)"}, "correct", 0.25, "correct"),
    ("theory", {"poisson_cartesian": "∇²T + q/λ = ∂²T/∂x² + q/λ = 0"}, "correct", 0.25, "correct"),
    ("theory", {"poisson_cartesian": "d2T/dx2 + g/λ = 0"}, "review", 0, "formula.unknown-symbol"),
    ("theory", {"laplace_cartesian": "d²T/dx² + q/λ = 0 avec q = 0 donc d²T/dx² = 0"}, "correct", 0.25, "correct"),
    ("solar-plate", {"balance": "T = 571.897 K"}, "wrong", 0, "equation.none"),
    ("solar-plate", {"balance": "αs·1400 = 2 ε σ (T⁴ - 300⁴)"}, "correct", 1, "correct"),
    ("fuse", {"nodal_equation": "τ dT/dt = Teq - T"}, "correct", 1, "correct"),
]
CHOICES = [
    (PLATE, {"regime": "Re ne dépasse pas 5e5, donc laminaire"}, "correct", 0.5, "correct"),
    (PLATE, {"regime": "LAMINAIR et non turbulent"}, "correct", 0.5, "correct"),
    (PLATE, {"regime": "l'écoulement n'est pas laminaire"}, "wrong", 0, "choice.wrong"),
    (PLATE, {"regime": "pas turbulent"}, "review", 0, "choice.unclear"),
    (PLATE, {"regime": "laminaire ou turbulent"}, "review", 0, "choice.unclear"),
    (PLATE, {"regime": "laminaire ?"}, "review", 0, "choice.unclear"),
    (PLATE, {"regime": "laminar: no"}, "review", 0, "choice.unclear"),
    (PLATE, {"regime": "Re = 1,07.10^5 < 5.10^5 on a un régime d'écoulement laminaire"}, "correct", 0.5, "correct"),
    (PLATE, {"regime": "The flow is laminar, as Re is not above 5e5"}, "correct", 0.5, "correct"),
    (PLATE, {"regime": "The flow cannot be laminar"}, "wrong", 0, "choice.wrong"),
    (PLATE, {"regime": "Le régime est loin d'être laminaire"}, "review", 0, "choice.unclear"),
    (PLATE, {"regime": "Re is below the turbulent threshold"}, "review", 0, "choice.unclear"),
    (PLATE, {"regime": "It would be laminar if Re were smaller"}, "review", 0, "choice.unclear"),
    ("fuse", {"radiation_time": "Radiation makes the fuse cool faster"}, "review", 0, "choice.unclear"),
    ("fuse", {"radiation_time": "Le fusible fondra un peu plus tard"}, "correct", 0.25, "correct"),
    ("fuse", {"radiation_time": "the time is lower"}, "review", 0, "choice.unclear"),
    (CAVITY, {"ordering": "T3 > T1 et T1 > T2"}, "correct", 0.5, "correct"),
    (CAVITY, {"ordering": "T3 > T1"}, "review", 0, "choice.unclear"),
    (CAVITY, {"T1": "700 K", "ordering": "T1 > T3 > T2"}, "carried", 0.5, "carried"),
]
# fmt: on


@pytest.fixture(scope="module")
def exam_of(concours, heat_transfer, thermal_modelling):
    return {
        name: exam for exam in (concours, heat_transfer, thermal_modelling) for name in exam.solved.problems
    }


def last_mark(exam, problem, answers):
    copy = Copy("c", {f"{problem}.{step}": text for step, text in answers.items()})
    return mark_copy(exam, copy).steps[list(copy.answers)[-1]]


@pytest.mark.parametrize(
    ("problem", "answers", "verdict", "points", "reason"),
    CHAINS
    + VALUES
    + DOUBTS
    + CARRIED
    + COSTS_ONCE
    + WRONG_FORMULAS
    + TYPING
    + SIDE_WORK
    + EQUATIONS
    + CHOICES,
)
def test_rule(exam_of, problem, answers, verdict, points, reason):
    mark = last_mark(exam_of[problem], problem, answers)
    assert (mark.verdict, mark.points, mark.reason) == (verdict, Fraction(points), reason)
    assert (mark.pending > 0) == (verdict == "review")
    assert mark.message("fr") != mark.message("en")


@pytest.mark.parametrize(("points", "verdict"), [("0", "review"), ("1/2", "review"), ("1", "wrong")])
def test_half_marks_on_paper_may_hide_a_wrong_value(concours, points, verdict):
    copy = Copy("c", {f"{EXCHANGER}.eps": "0.518"}, on_paper=True)
    marks = mark_copy(concours, copy, {f"{EXCHANGER}.NTU": Decision(Fraction(points))})
    assert marks.steps[f"{EXCHANGER}.eps"].verdict == verdict


def test_an_equation_marked_wrong_on_paper_leaves_its_solution_open(concours):
    copy = Copy("c", {f"{TANKS}.Tf": "60 °C"}, on_paper=True)
    marks = mark_copy(concours, copy, {f"{TANKS}.water_balances": Decision(Fraction(0))})
    assert marks.steps[f"{TANKS}.Tf"].reason == "carried.possible"


def test_a_mark_does_not_depend_on_the_copies_marked_before(exam_of):
    rows = [
        (problem, answers) for problem, answers, *_ in CHAINS + CARRIED + COSTS_ONCE + SIDE_WORK + EQUATIONS
    ]

    def marks(rows):
        guides_of.cache_clear()
        return [last_mark(exam_of[problem], problem, answers) for problem, answers in rows]

    assert marks(rows) == marks(rows[::-1])[::-1]


@pytest.mark.parametrize("limit", [30, 100, 300, 1000, 3000, 10_000])
def test_the_limit_on_work_falls_alike_on_what_was_judged_before(exam_of, monkeypatch, limit):
    rows = [(problem, answers) for problem, answers, *_ in CHAINS + WRONG_FORMULAS[:10] + EQUATIONS[:10]]

    def marks():
        return [last_mark(exam_of[problem], problem, answers) for problem, answers in rows]

    marks()
    monkeypatch.setattr(effort, "MAX_EFFORT", limit)
    warm = marks()
    guides_of.cache_clear()
    assert warm == marks()


def test_a_wrong_choice_on_paper_leaves_its_law_open(heat_transfer):
    copy = Copy("c", {f"{PLATE}.Nu": "348"}, on_paper=True)
    assert mark_copy(heat_transfer, copy).steps[f"{PLATE}.Nu"].verdict == "wrong"
    marks = mark_copy(heat_transfer, copy, {f"{PLATE}.regime": Decision(Fraction(0))})
    assert marks.steps[f"{PLATE}.Nu"].reason == "carried.possible"


def test_a_wrong_formula_worked_in_celsius_is_no_broken_link(concours):
    assert "does not equal" not in last_mark(concours, ROD, {"M": "√(hPkA) Tb = 7,88 W"}).message()


def test_kept_marks_stand_for_their_problem_alone(concours):
    before = mark_copy(concours, Copy("c", {f"{ROD}.Lf": "0,3 m"}))
    kept = {ROD: {step: mark for step, mark in before.steps.items() if step.startswith(ROD)}}
    after = mark_copy(concours, Copy("c", {f"{TANKS}.Tf": "40 °C"}), kept=kept)
    assert (after.total, list(after.steps)) == (1.5, list(before.steps))


def test_the_broken_link_is_named(concours):
    mark = last_mark(concours, EXCHANGER, {"q": "eps q_max = 0,63 × 400 = 315 W"})
    assert mark.verdict == "correct"
    assert '"eps q_max" does not equal "0,63 × 400"' in mark.message()


def test_the_reading_taken_is_shown(concours):
    assert "Read as √(h·P/(k·Ac))" in last_mark(concours, ROD, {"m": "√(hP/kA) = 7,57 m-1"}).message()
