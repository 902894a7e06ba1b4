format: 1
title: {en: Gebhart factors in a closed tube, fr: Facteurs de Gebhart dans un tube fermé}
points: 9
reconstructed: [statement, givens, points]
figure: figures/gebhart-cavity.svg
statement:
  en: >
    A closed tube of diameter D = {D} and length L = {L} has a wall (1), insulated outside, and two flat
    ends (2 and 3). All three are grey inside, with ε = {eps}, and F_23 = {F23}. Outside, end 2 has an
    emissivity ε_2e = {eps2e}; end 3 has ε_3e = {eps3e} and absorbs a share α_s = {alpha_s} of the solar
    flux φ_s = {phi_s}. The surroundings are at T_e = {Te}, and only radiation counts (σ = {sigma}).
    Four Gebhart factors are given: B_11 = {B11}, B_21 = {B21}, B_31 = {B31} and B_22 = {B22}.
  fr: >
    Un tube fermé de diamètre D = {D} et de longueur L = {L} comprend une paroi (1), isolée à
    l'extérieur, et deux fonds plats (2 et 3). À l'intérieur, tous trois sont gris, avec ε = {eps}, et
    F_23 = {F23}. À l'extérieur, le fond 2 a une émissivité ε_2e = {eps2e} ; le fond 3 a ε_3e = {eps3e} et
    absorbe une part α_s = {alpha_s} du flux solaire φ_s = {phi_s}. Le milieu est à T_e = {Te} et seul le
    rayonnement compte (σ = {sigma}). On donne quatre facteurs de Gebhart : B_11 = {B11}, B_21 = {B21},
    B_31 = {B31} et B_22 = {B22}.

givens:
  D: 75 mm
  L: 150 mm
  eps: {value: 0.1, vary: 0.05 to 0.6 by 0.01, aliases: [eps1, eps2, eps3, alpha, alpha1, alpha2, alpha3]}
  F23: 0.059
  eps2e: {value: 0.9, vary: 0.6 to 0.95 by 0.01}
  eps3e: {value: 0.11, vary: 0.05 to 0.25 by 0.01, aliases: [eps_IR]}
  alpha_s: {value: 0.896, vary: 0.75 to 0.95 by 0.01}
  phi_s: {value: 1400 W/m², vary: 900 to 1400 by 50, aliases: [Phi_s]}
  Te: {value: 300 K, vary: 270 to 310 by 5}
  sigma: {value: 5.67e-8 W/(m²·K⁴), constant: true}
tables:
  # The view factor between two facing discs follows from their shape.
  shape:
    - {label: L/D = 0.25, givens: {D: 200, L: 50, F23: 0.610}}
    - {label: L/D = 0.3, givens: {D: 150, L: 45, F23: 0.554}}
    - {label: L/D = 0.35, givens: {D: 160, L: 56, F23: 0.503}}
    - {label: L/D = 0.4, givens: {D: 100, L: 40, F23: 0.458}}
    - {label: L/D = 0.45, givens: {D: 80, L: 36, F23: 0.418}}
    - {label: L/D = 0.5, givens: {D: 120, L: 60, F23: 0.382}}
    - {label: L/D = 0.55, givens: {D: 200, L: 110, F23: 0.350}}
    - {label: L/D = 0.6, givens: {D: 150, L: 90, F23: 0.321}}
    - {label: L/D = 0.65, givens: {D: 60, L: 39, F23: 0.295}}
    - {label: L/D = 0.7, givens: {D: 100, L: 70, F23: 0.271}}
    - {label: L/D = 0.75, givens: {D: 160, L: 120, F23: 0.250}}
    - {label: L/D = 0.8, givens: {D: 50, L: 40, F23: 0.231}}
    - {label: L/D = 0.9, givens: {D: 140, L: 126, F23: 0.198}}
    - {label: L/D = 1, givens: {D: 100, L: 100, F23: 0.172}}
    - {label: L/D = 1.1, givens: {D: 60, L: 66, F23: 0.149}}
    - {label: L/D = 1.25, givens: {D: 80, L: 100, F23: 0.123}}
    - {label: L/D = 1.4, givens: {D: 110, L: 154, F23: 0.103}}
    - {label: L/D = 1.5, givens: {D: 60, L: 90, F23: 0.092}}
    - {label: L/D = 1.6, givens: {D: 125, L: 200, F23: 0.082}}
    - {label: L/D = 1.75, givens: {D: 40, L: 70, F23: 0.071}}
    - {label: L/D = 1.9, givens: {D: 90, L: 171, F23: 0.061}}
    - {label: L/D = 2.05, givens: {D: 100, L: 205, F23: 0.053}}
    - {label: L/D = 2.2, givens: {D: 70, L: 154, F23: 0.047}}
    - {label: L/D = 2.5, givens: {D: 50, L: 125, F23: 0.037}}
    - {label: L/D = 2.75, givens: {D: 80, L: 220, F23: 0.031}}
    - {label: L/D = 3, givens: {D: 70, L: 210, F23: 0.026}}
    - {label: L/D = 3.25, givens: {D: 60, L: 195, F23: 0.023}}
    - {label: L/D = 3.5, givens: {D: 40, L: 140, F23: 0.020}}
    - {label: L/D = 4, givens: {D: 45, L: 180, F23: 0.015}}
    - {label: L/D = 4.5, givens: {D: 30, L: 135, F23: 0.012}}
    - {label: L/D = 5, givens: {D: 50, L: 250, F23: 0.010}}
unmarked:
  S1: {formula: pi D L, aliases: [A1]}
  S2: {formula: pi D^2/4, aliases: [A2]}
  S3: {formula: pi D^2/4, aliases: [A3]}
  rho: {formula: 1 - eps, aliases: [rho1, rho2, rho3]}
  F22: 0                              # a flat end does not see itself
  F33: 0
  B11: {printed: 0.803}
  B21: {printed: 0.818}
  B31: {printed: 0.818}
  B22: {printed: 0.092}
  B12_solved: {label: b_12}
  B32_solved: {label: b_32}

physics:
  - say: {en: The first column of Gebhart factors, fr: La première colonne des facteurs de Gebhart}
    step: column_system
    find: [B11, B21, B31]
  - say: {en: The second column, fr: La deuxième colonne}
    equations:
      - B12_solved = eps F12 + rho (F11 B12_solved + F12 B22 + F13 B32_solved)
      - B22 = eps F22 + rho (F21 B12_solved + F22 B22 + F23 B32_solved)
      - B32_solved = eps F32 + rho (F31 B12_solved + F32 B22 + F33 B32_solved)
    find: [B12_solved, B22, B32_solved]
  - say: {en: The three balances are linear in T⁴, fr: Les trois bilans sont linéaires en T⁴}
    step: balances
    find: [T1, T2, T3]
conditions:
  - require: B12 = B12_solved
    say: {en: Reciprocity agrees with the system, fr: La réciprocité concorde avec le système}
  - require: B32 = B32_solved
    say: {en: Conservation agrees with the system, fr: La conservation concorde avec le système}

steps:
  - id: F21
    ask: {en: View factor from end 2 to the wall, fr: Facteur de forme du fond 2 vers la paroi}
    formula: 1 - F22 - F23
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.941
    tests:
      - {answer: "1 − 0,059 = 0,941", points: 0.25, reason: correct}

  - id: F31
    ask: {en: View factor from end 3 to the wall, fr: Facteur de forme du fond 3 vers la paroi}
    formula: F21
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.941

  - id: F12
    ask: {en: View factor from the wall to end 2, fr: Facteur de forme de la paroi vers le fond 2}
    formula: S2 F21/S1
    points: {value: 0.5}
    plausible: 0 to 1
    printed: 0.118
    mistakes:
      - {formula: F21, say: {en: Reciprocity without the areas, fr: La réciprocité sans les surfaces}}
      - {formula: 2 S2 F21/S1, say: &diameter {en: The diameter taken for the radius, fr: Le diamètre pris pour le rayon}}
    tests:
      - {answer: 0.941, points: 0, reason: known-mistake}

  - id: F13
    ask: {en: View factor from the wall to end 3, fr: Facteur de forme de la paroi vers le fond 3}
    formula: F12
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.118

  - id: F11
    ask: {en: View factor from the wall to itself, fr: Facteur de forme de la paroi vers elle-même}
    formula: 1 - F12 - F13
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.765
    mistakes:
      - {formula: 0, say: {en: A concave wall does see itself, fr: Une paroi concave se voit elle-même}}

  - id: F32
    ask: {en: View factor from end 3 to end 2, fr: Facteur de forme du fond 3 vers le fond 2}
    formula: F23
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.059

  - id: gebhart_meaning
    label: {fr: sens des Bij}
    ask:
      en: Define the Gebhart factor B_ij, and give its general relation and its two properties.
      fr: Définir le facteur de Gebhart B_ij, puis donner sa relation générale et ses deux propriétés.
    points: 1
    model:
      en: >
        B_ij is the share of what i emits that ends up absorbed by j, by any path.
        B_ij = α_j F_ij + Σ_k ρ_k F_ik B_kj. Each row adds up to 1, and ε_i S_i B_ij = ε_j S_j B_ji.
      fr: >
        B_ij est la part de l'émission de i qui finit absorbée par j, par tous les trajets.
        B_ij = α_j F_ij + Σ_k ρ_k F_ik B_kj. Chaque ligne a pour somme 1, et ε_i S_i B_ij = ε_j S_j B_ji.
    prose:
      - say: {en: The share emitted by i and absorbed by j, fr: La part émise par i et absorbée par j}
        points: 0.25
        words: [emitted + absorbed, emits + absorbed, émis + absorbé, émission + absorbée]
      - say: {en: The general relation, fr: La relation générale}
        points: 0.25
        words: [reflection, reflected, réflexion, réfléchi, B_kj, Bkj]
      - say: {en: Conservation, fr: Conservation}
        points: 0.25
        words: [conservation, sum 1, adds up 1, somme 1, "= 1"]
      - say: {en: Reciprocity, fr: Réciprocité}
        points: 0.25
        words: [reciprocity, réciprocité, B_ji, Bji]

  - id: column_system
    label: {fr: système}
    ask: {en: "The system that gives B_11, B_21 and B_31", fr: "Le système qui donne B_11, B_21 et B_31"}
    equations:
      - B11 = eps F11 + rho (F11 B11 + F12 B21 + F13 B31)
      - B21 = eps F21 + rho (F21 B11 + F22 B21 + F23 B31)
      - B31 = eps F31 + rho (F31 B11 + F32 B21 + F33 B31)
    points: 0.75
    tests:
      - answer: B21 = α1 F21 + ρ1 F21 B11 + ρ3 F23 B31
        points: 0.25
        reason: equation.missing

  - id: B12
    ask: {en: B_12 by reciprocity, fr: B_12 par réciprocité}
    formula: S2 B21/S1
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.103
    erratum:
      say:
        en: The source rounds up a result of its own B21, which is already a little high.
        fr: Le corrigé d'origine arrondit par excès un résultat tiré de son B21, déjà un peu trop grand.

  - id: B13
    ask: {en: B_13 by conservation, fr: B_13 par conservation}
    formula: 1 - B11 - B12
    accept: B12
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.094
    erratum:
      say:
        en: The source's figure breaks the tube's symmetry, and contradicts its own g13.
        fr: La valeur du corrigé d'origine rompt la symétrie du tube et contredit son propre g13.
    tests:
      - {answer: 0.094, points: 0, reason: value.wrong}

  - id: B23
    ask: {en: B_23 by conservation, fr: B_23 par conservation}
    formula: 1 - B21 - B22
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.09
    erratum:
      say:
        en: The source's figure contradicts its own g23.
        fr: La valeur du corrigé d'origine contredit son propre g23.

  - id: B32
    ask: {en: B_32 by symmetry, fr: B_32 par symétrie}
    formula: B23
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.09

  - id: B33
    ask: {en: B_33 by conservation, fr: B_33 par conservation}
    formula: 1 - B31 - B32
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.092

  - id: g12
    ask: {en: Radiative coupling of 1 and 2, fr: Couplage radiatif de 1 et 2}
    formula: eps S1 B12
    unit: m²
    aliases: [g21, G12]
    points: {formula: 0.25, value: 0.25}
    printed: 3.62e-4
    mistakes:
      - {formula: eps S1 F12, say: &view_factor {en: The view factor in place of Gebhart's, fr: Le facteur de forme au lieu de celui de Gebhart}}
    tests:
      - {answer: "ε2 S2 B21 = 3,59e-4 m²", points: 0.5, reason: correct}

  - id: g13
    ask: {en: Radiative coupling of 1 and 3, fr: Couplage radiatif de 1 et 3}
    formula: eps S1 B13
    unit: m²
    aliases: [g31, G13]
    points: {formula: 0.25, value: 0.25}
    printed: 3.62e-4

  - id: g23
    ask: {en: Radiative coupling of 2 and 3, fr: Couplage radiatif de 2 et 3}
    formula: eps S2 B23
    unit: m²
    aliases: [g32, G23]
    points: {formula: 0.25, value: 0.25}
    printed: 4.31e-5
    mistakes:
      - {formula: eps S2 F23, say: *view_factor}

  - id: g2e
    ask: {en: Coupling of end 2 with the surroundings, fr: Couplage du fond 2 avec le milieu}
    formula: eps2e S2
    unit: m²
    aliases: [G2e]
    points: {value: 0.25}
    printed: 3.97e-3
    mistakes:
      - {formula: 4 eps2e S2, say: *diameter}

  - id: g3e
    ask: {en: Coupling of end 3 with the surroundings, fr: Couplage du fond 3 avec le milieu}
    formula: eps3e S3
    unit: m²
    aliases: [G3e]
    points: {value: 0.25}
    printed: 4.87e-4

  - id: Q3
    ask: {en: Solar power that end 3 absorbs, fr: Puissance solaire absorbée par le fond 3}
    formula: alpha_s phi_s S3
    unit: W
    points: {value: 0.25}
    printed: 5.54

  - id: balances
    label: {fr: bilans}
    ask: {en: Steady balance of each node, fr: Bilan de chaque nœud en régime permanent}
    equations:
      - g12 sigma (T2^4 - T1^4) + g13 sigma (T3^4 - T1^4) = 0
      - g12 sigma (T1^4 - T2^4) + g23 sigma (T3^4 - T2^4) + g2e sigma (Te^4 - T2^4) = 0
      - g13 sigma (T1^4 - T3^4) + g23 sigma (T2^4 - T3^4) + g3e sigma (Te^4 - T3^4) + Q3 = 0
    points: 0.75

  - id: ordering
    label: {fr: classement}
    ask: {en: "Rank T_1, T_2 and T_3.", fr: "Classer T_1, T_2 et T_3."}
    order: [T1, T2, T3]
    points: 0.5
    tests:
      - {answer: T2 < T1 < T3, points: 0.5, reason: correct}
      - {answer: T3 > T2 > T1, points: 0, reason: choice.wrong}

  - id: T1
    ask: {en: Temperature of the wall, fr: Température de la paroi}
    unit: K
    tolerance: 2 K
    points: {value: 0.25}
    printed: 534

  - id: T2
    ask: {en: Temperature of end 2, fr: Température du fond 2}
    unit: K
    tolerance: 2 K
    points: {value: 0.25}
    printed: 353

  - id: T3
    ask: {en: Temperature of end 3, fr: Température du fond 3}
    unit: K
    tolerance: 2 K
    points: {value: 0.25}
    printed: 620
