format: 1
title: {fr: Deux cuves à contre-courant, en: Two tanks in counter flow}
points: 7
reconstructed: [points]         # the source gives the total only
figure: figures/two-tanks.svg
statement:
  fr: >
    De l'acide sulfurique (débit m_h = {mh}, chaleur massique c_ph = {cph}) traverse deux cuves l'une
    après l'autre. Il entre dans la première à T_h1 = {Th1}, passe dans la seconde à T_h2 = {Th2} et
    en sort à T_h3 = {Th3}. De l'eau (c_pw = {cpw}, débit m_w inconnu) fait le chemin inverse : elle arrive à
    T_w,in = {Tw_in}, change de cuve à la température T_f et repart à T_w,out = {Tw_out}. Les
    coefficients d'échange globaux sont U_1 = {U1} et U_2 = {U2}. On cherche la surface d'échange totale.
  en: >
    Sulphuric acid (flow m_h = {mh}, specific heat c_ph = {cph}) runs through two tanks in turn. It
    enters the first at T_h1 = {Th1}, passes to the second at T_h2 = {Th2} and leaves at T_h3 = {Th3}.
    Water (c_pw = {cpw}, unknown flow m_w) runs the other way: it arrives at T_w,in = {Tw_in}, changes
    tank at a temperature T_f and leaves at T_w,out = {Tw_out}. The overall coefficients are
    U_1 = {U1} and U_2 = {U2}. We want the total exchange area.

givens:
  mh: {value: 4500 kg/h, vary: 3000 to 7000 by 250, aliases: [mc, ma, m_acide, m_acid, qmh, qmc]}
  cph: {value: 0.36 kcal/(kg·°C), aliases: [Cph, ch, Ch, cpc, Cpc, cpa, Cpa, cp_acide, Cp_acide, cp_acid]}
  cpw: {value: 1 kcal/(kg·°C), aliases: [Cpw, cw, Cw, cpf, Cpf, cp_eau, Cp_eau, cp_water]}
  U1: {value: 1000 kcal/(h·m²·°C), vary: 800 to 1300 by 50, aliases: [K1]}
  U2: {value: 630 kcal/(h·m²·°C), vary: 450 to 720 by 10, aliases: [K2]}
  Th1: {value: 174 °C, vary: 150 to 190 by 2, aliases: [Tc1]}
  Th2: {value: 88 °C, vary: 76 to 104 by 2, aliases: [Tc2]}
  Th3: {value: 45 °C, vary: 36 to 54 by 1, aliases: [Tc3]}
  Tw_in: {value: 20 °C, vary: 12 to 26 by 1, aliases: [Tf3, Twe, Twi, Tfe, Tf_in]}
  Tw_out: {value: 80 °C, vary: 62 to 88 by 2, aliases: [Tf1, Tws, Two, Tfs, Tf_out]}
unmarked:
  mw: {unit: kg/h, aliases: [mf, me, qmw, qmf, qme, m_eau, m_water]}

physics:
  - say: {fr: Les deux bilans sur l'eau, en: The two balances on the water}
    step: water_balances
    find: [Tf, mw]
conditions:
  - require: Th1 > Th2 > Th3 > Tw_in
    say: {fr: L'acide se refroidit, en: The acid cools}
  - require: Th2 > Tf > Tw_in
    say: {fr: Les températures ne se croisent pas, en: The temperatures do not cross}
  - require: Th1 > Tw_out > Tf
    say: {fr: Les températures ne se croisent pas, en: The temperatures do not cross}

steps:
  - id: q1
    ask: {fr: Flux cédé par l'acide dans la cuve 1, en: Heat rate from the acid in tank 1}
    formula: mh cph (Th1 - Th2)
    unit: kcal/h
    aliases: [Q1, Phi1, phi1, qc1]
    points: {formula: 0.5, value: 0.5}
    printed: 139320
    mistakes:
      - {formula: mh cpw (Th1 - Th2), say: {fr: La chaleur massique de l'eau, en: The specific heat of the water}}
      - {formula: mh cph (Th1 - Th3), say: {fr: Le flux des deux cuves, en: The heat rate of both tanks}}
    tests:
      - {answer: "mh·cph·(Th1 − Th2) = 162 kW", points: 1, reason: correct}
      - {answer: 139320 W, points: 0, reason: value.wrong}

  - id: q2
    ask: {fr: Flux cédé par l'acide dans la cuve 2, en: Heat rate from the acid in tank 2}
    formula: mh cph (Th2 - Th3)
    unit: kcal/h
    aliases: [Q2, Phi2, phi2, qc2]
    points: {formula: 0.5, value: 0.5}
    printed: 69660
    mistakes:
      - {formula: mh cpw (Th2 - Th3), say: {fr: La chaleur massique de l'eau, en: The specific heat of the water}}

  - id: water_balances
    label: {fr: bilans eau}
    ask: {fr: Bilan sur l'eau dans chaque cuve, en: Balance on the water in each tank}
    equations:
      - q1 = mw cpw (Tw_out - Tf)
      - q2 = mw cpw (Tf - Tw_in)
    points: 0.5
    tests:
      - {answer: "q2/mw = cpw (Tf − Tw_in) ; mh cph (Th1 − Th2) = mw cpw (Tw_out − Tf)", points: 0.5, reason: correct}
      - {answer: q1 = mw cpw (Tw_out - Tf), points: 0.25, reason: equation.missing}

  - id: Tf
    ask: {fr: Température de l'eau entre les deux cuves, en: Water temperature between the two tanks}
    unit: °C
    aliases: [Tf2, Tw, Tx]
    points: {value: 1}
    printed: 40
    mistakes:
      - {formula: (Tw_in + Tw_out)/2, say: {fr: La moyenne de l'entrée et de la sortie, en: The mean of inlet and outlet}}
    tests:
      - {answer: 313.15 K, points: 1, reason: correct}
      - {answer: 50 °C, points: 0, reason: known-mistake}

  - id: LMTD1
    ask: {fr: Écart logarithmique moyen dans la cuve 1, en: Log mean temperature difference in tank 1}
    where: {ΔT1: Th1 - Tw_out, ΔT2: Th2 - Tf, ΔTa: ΔT1, ΔTb: ΔT2, ΔTe: ΔT1, ΔTs: ΔT2, ΔTmax: ΔT1, ΔTmin: ΔT2}
    formula: (ΔT1 - ΔT2)/ln(ΔT1/ΔT2)
    unit: K
    difference: true
    label: {en: ΔT_lm1, fr: ΔT_ml1}
    aliases: [DTLM1, DTML1, ΔTml1, ΔTLM1, ΔTm1]
    points: {formula: 0.25, value: 0.5}
    printed: 68.44
    mistakes:
      - {formula: (ΔT1 + ΔT2)/2, say: {fr: La moyenne arithmétique, en: The arithmetic mean}}
      - formula: ((Th1 - Tf) - (Th2 - Tw_out))/ln((Th1 - Tf)/(Th2 - Tw_out))
        say: {fr: Les écarts d'un co-courant, en: The differences of parallel flow}
    tests:
      - {answer: "(ΔT2 − ΔT1)/ln(ΔT2/ΔT1) = 68,44 °C", points: 0.75, reason: correct}
      - {answer: 71 K, points: 0, reason: known-mistake}

  - id: LMTD2
    ask: {fr: Écart logarithmique moyen dans la cuve 2, en: Log mean temperature difference in tank 2}
    where: {ΔT1: Th2 - Tf, ΔT2: Th3 - Tw_in, ΔTa: ΔT1, ΔTb: ΔT2, ΔTe: ΔT1, ΔTs: ΔT2, ΔTmax: ΔT1, ΔTmin: ΔT2}
    formula: (ΔT1 - ΔT2)/ln(ΔT1/ΔT2)
    unit: K
    difference: true
    label: {en: ΔT_lm2, fr: ΔT_ml2}
    aliases: [DTLM2, DTML2, ΔTml2, ΔTLM2, ΔTm2]
    points: {formula: 0.25, value: 0.5}
    printed: 35.4
    mistakes:
      - {formula: (ΔT1 + ΔT2)/2, say: {fr: La moyenne arithmétique, en: The arithmetic mean}}

  - id: A1
    ask: {fr: Surface d'échange de la cuve 1, en: Exchange area of tank 1}
    where: {ΔTlm: LMTD1, ΔTml: ΔTlm, ΔTLM: ΔTlm, ΔTm: ΔTlm, DTLM: ΔTlm, DTML: ΔTlm, LMTD: ΔTlm, q: q1, Q: q1, U: U1}
    formula: q1/(U1 LMTD1)
    unit: m²
    aliases: [S1]
    points: {formula: 0.25, value: 0.5}
    printed: 2
    tests:
      - {answer: q1/(U1 DTLM1) = 1.962 m2, after: {LMTD1: 71 K}, points: 0.75, reason: carried}

  - id: A2
    ask: {fr: Surface d'échange de la cuve 2, en: Exchange area of tank 2}
    where: {ΔTlm: LMTD2, ΔTml: ΔTlm, ΔTLM: ΔTlm, ΔTm: ΔTlm, DTLM: ΔTlm, DTML: ΔTlm, LMTD: ΔTlm, q: q2, Q: q2, U: U2}
    formula: q2/(U2 LMTD2)
    unit: m²
    aliases: [S2]
    points: {formula: 0.25, value: 0.5}
    printed: 3.1
    mistakes:
      - {formula: q2/(U1 LMTD2), say: {fr: Le coefficient de la cuve 1, en: The coefficient of tank 1}}

  - id: A_total
    label: {fr: A_totale}
    ask: {fr: Surface d'échange totale, en: Total exchange area}
    formula: A1 + A2
    unit: m²
    aliases: [A, S, At, St, Atot, Stot, S_total, A_totale, S_totale]
    points: {value: 0.5}
    printed: 5.1
    erratum:
      say:
        fr: Le corrigé d'origine additionne deux surfaces déjà arrondies.
        en: The source's correction adds two areas that it had already rounded.
    tests:
      - {answer: "5,1 m²", after: {A1: 2 m², A2: "3,1 m²"}, points: 0.5, reason: carried}
