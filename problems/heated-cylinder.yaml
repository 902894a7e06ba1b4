format: 1
title: {en: Cylinder heated by a current, fr: Cylindre chauffé par un courant}
points: 5
reconstructed: [statement]
statement:
  en: >
    An electric current releases P = {P} evenly in a solid cylinder of section S = {S}, length L = {L}
    and conductivity λ = {lambda}. Its ends are insulated. Its side is at T_2 = {T2}, in a fluid at
    T_f = {Tf}. Call R its radius and q the heat generated in each unit of volume.
  fr: >
    Un courant électrique dégage P = {P}, uniformément, dans un cylindre plein de section S = {S}, de
    longueur L = {L} et de conductivité λ = {lambda}. Ses bases sont isolées. Sa face latérale est à
    T_2 = {T2}, dans un fluide à T_f = {Tf}. On note R son rayon et q la puissance par unité de volume.

givens:
  P: {value: 800 W, vary: 500 to 1500 by 50, aliases: [p]}
  S: {value: 0.25 m², vary: 0.1 to 0.4 by 0.05, aliases: [s]}
  L: {value: 1 m, vary: 0.8 to 2 by 0.2}
  lambda: {value: 0.85 W/(m·K), vary: 0.6 to 1.5 by 0.05, aliases: [k]}
  T2: {value: 120 °C, vary: 80 to 160 by 5, aliases: [Ts, Tp, Tw]}
  Tf: {value: 20 °C, vary: 10 to 35 by 5, aliases: [Tinf]}
symbols:
  r: {unit: m, typical: R}
  phi_cond: {unit: W, aliases: [Phi_cond, Phi_Cond, phi_Cond, Q_cond, q_cond, phi_cd, Phi_cd, q_conduction, phi_conduction]}
  phi_conv: {unit: W, aliases: [Phi_conv, Phi_Conv, phi_Conv, Q_conv, q_conv, phi_cv, Phi_cv, q_convection, phi_convection]}
functions:
  T: {of: r, unit: °C}
unmarked:
  V: S L
  q: {formula: P/V, unit: W/m³, aliases: [qv]}
  R: {formula: sqrt(S/pi), aliases: [r0, R0]}

physics:
  - say: {en: The radial heat equation, fr: L'équation de la chaleur radiale}
    equations: [d2T/dr2 + (1/r) dT/dr + q/lambda = 0]
    bounded_at: 0
    conditions: [T(R) = T2]
    constants: [A, b]
    find: T
  - say: {en: The profile is flat at its peak, fr: Le profil est plat en son sommet}
    equations: [T'(r_max) = 0]
    find: r_max
  - say: {en: Conduction feeds convection at the surface, fr: À la surface la conduction alimente la convection}
    equations: [-lambda T'(R) = h (T2 - Tf)]
    find: h
conditions:
  - T2 > Tf
  - {require: h > 3, say: {en: No less than in still air, fr: Pas moins que dans l'air calme}}

steps:
  - id: assumptions
    label: {fr: hypothèses}
    ask: {en: State the assumptions., fr: Poser les hypothèses.}
    points: 0.25
    model:
      en: Steady state, conduction along the radius only, with heat generation.
      fr: Régime permanent, conduction selon le rayon seulement, avec source de chaleur.
    prose:
      - say: {en: "Steady, radial, with generation", fr: "Permanent, radial, avec source"}
        points: 0.25
        words: [steady + generation, steady + generated, steady + source, permanent + source, stationnaire + source,
                permanent + génération, stationnaire + génération, permanent + production]
        against: [transient, unsteady, transitoire]

  - id: general_solution
    ask:
      en: General solution T(r), with A the constant of the logarithm and b the other
      fr: Solution générale T(r), où A est la constante du logarithme et b l'autre
    general: T
    points: {formula: 0.75}
    tests:
      - {answer: "T(r) = C2 + C1 ln r − q r²/4k", points: 0.75, reason: correct}
      - {answer: "T = -q r^2/(2 lambda) + A ln(r) + B", points: 0, reason: formula.wrong}

  - id: A
    ask: {en: Constant A, fr: Constante A}
    unit: K
    difference: true
    aliases: [C1, a]
    points: {value: 0.25}
    printed: 0

  - id: b
    ask: {en: Constant b, fr: Constante b}
    unit: °C
    aliases: [C2, B]
    points: {formula: 0.25}
    mistakes:
      - {formula: T2 - q R^2/(4 lambda), say: {en: A wrong sign, fr: Une erreur de signe}}

  - id: profile
    ask: {en: Temperature profile T(r), fr: Profil de température T(r)}
    formula: T(r)
    accept: b - q r^2/(4 lambda)      # so that a wrong b costs once
    unit: °C
    points: {formula: 0.5}
    plot:
      over: r from 0 to R
      unit: °C
      curves: [{label: T(r), formula: T}]
    mistakes:
      - {formula: T2 + q (R^2 - r^2)/(2 lambda), say: {en: The profile of a plane wall, fr: Le profil d'un mur plan}}
    tests:
      - {answer: "T(r) = T2 + (qR²/4λ)(1 − r²/R²)", points: 0.5, reason: correct}
      - {answer: "T2 - q (R² + r²)/(4λ)", after: {b: "T2 - qR²/(4λ)"}, points: 0.5, reason: carried}

  - id: max_condition
    label: {fr: maximum}
    ask: {en: Condition for the highest temperature, fr: Condition du maximum de température}
    equation: dT/dr = 0
    accept: [T'(r_max) = 0, T'(0) = 0, -q r/(2 lambda) = 0]
    points: 0.25

  - id: r_max
    ask: {en: Radius at which it is reached, fr: Rayon où il est atteint}
    unit: m
    points: {value: 0.25}
    printed: 0

  - id: Tmax
    ask: {en: Highest temperature, fr: Température maximale}
    formula: T(0)
    accept: b
    unit: °C
    aliases: [T1, T0]
    points: {formula: 0.25, value: 0.5}
    printed: 194.92
    mistakes:
      - {formula: T2 + q R^2/lambda, say: {en: The diameter taken for the radius, fr: Le diamètre pris pour le rayon}}
      - {formula: T2 + q R^2/(2 lambda), say: {en: The result for a plane wall, fr: Le résultat d'un mur plan}}
    tests:
      - {answer: "T2 + P/(4 π λ L) = 468 K", points: 0.75, reason: correct}

  - id: balance
    label: {fr: bilan}
    ask:
      en: Balance of φ_cond and φ_conv at the surface
      fr: Bilan entre φ_cond et φ_conv à la surface
    equation: phi_cond = phi_conv
    accept: [P = phi_conv, P = 2 pi R L h (T2 - Tf), -lambda dT/dr = h (T2 - Tf)]
    points: 0.25

  - id: flux_equation
    label: {fr: égalité des flux}
    ask: {en: Write that balance with the laws of Fourier and Newton., fr: Écrire ce bilan avec les lois de Fourier et de Newton.}
    where: {A: 2 pi R L}              # here students call the area A
    equation: -lambda dT/dr = h (T2 - Tf)
    accept:
      - -lambda T'(R) = h (T2 - Tf)
      - -lambda T'(R) = h (T(R) - Tf)
      - -lambda dT/dr = h (T - Tf)
      - -lambda r dT/dr = h R (T2 - Tf)
    points: 0.25
    mistakes:
      - {equation: lambda dT/dr = h (T2 - Tf), say: {en: Fourier's law has lost its sign, fr: La loi de Fourier a perdu son signe}}
    tests:
      - {answer: "-λ A dT/dr = h A (T2 - Tf)", points: 0.25, reason: correct}

  - id: gradient
    ask: {en: Temperature gradient dT/dr, fr: Gradient de température dT/dr}
    formula: dT/dr
    accept: [-q r/(2 lambda) + A/r, -q R/(2 lambda)]
    unknowns: A
    unit: K/m
    points: {formula: 0.25}

  - id: h
    ask: {en: Convection coefficient, fr: Coefficient de convection}
    where: {ΔT: T2 - Tf}
    unit: W/(m²·K)
    points: {formula: 0.5, value: 0.5}
    printed: 4.5
    mistakes:
      - {formula: q R/(T2 - Tf), say: {en: The diameter taken for the radius, fr: Le diamètre pris pour le rayon}}
      - {formula: P/(S (T2 - Tf)), say: {en: The section taken for the side, fr: La section prise pour la face latérale}}
    tests:
      - {answer: "P/(2πRL(T2 − Tf)) = 4,51 W/m²K", points: 1, reason: correct}
