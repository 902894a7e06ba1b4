format: 1
title: {fr: Tige en U, en: U-shaped rod}
points: 6
reconstructed: [points]         # the source gives the total only
figure: figures/u-rod.svg
statement:
  fr: >
    Une tige en {material}, de diamètre D = {D} et de longueur développée L = {L}, est cintrée en U.
    Ses deux bouts sont encastrés dans un mur maintenu à T_b = {Tb}, et l'air qui l'entoure est à
    T_∞ = {Tinf}. Sa conductivité vaut k = {k} et le coefficient de convection h = {h}.
    On cherche la température en son milieu et la puissance qu'elle cède à l'air.
  en: >
    A rod made of {material}, of diameter D = {D} and total length L = {L}, is bent into a U.
    Both its ends are set in a wall held at T_b = {Tb}, and the air around it is at T_∞ = {Tinf}.
    Its conductivity is k = {k} and the convection coefficient is h = {h}.
    We want the temperature at its middle and the heat that it gives to the air.
words:
  material: {fr: cuivre, en: copper}

givens:
  D: {value: 0.6 cm, vary: 0.4 to 1.2 by 0.1, aliases: [d]}
  L: {value: 0.6 m, vary: 0.3 to 0.9 by 0.02}
  k: {value: 396 W/(m·K), aliases: [lambda]}
  h: {value: 34 W/(m²·K), vary: 12 to 60 by 2}
  Tb: {value: 93 °C, vary: 70 to 160 by 1, aliases: [Tp, Tw, T0]}
  Tinf: {value: 38 °C, vary: 15 to 40 by 1, aliases: [Ta, Tair, Tamb, Tf, Text]}
tables:
  material:
    - {label: {fr: cuivre, en: copper}, givens: {k: 396}}
    - {label: {fr: aluminium, en: aluminium}, givens: {k: 237}}
    - {label: {fr: duralumin, en: duralumin}, givens: {k: 164}}
    - {label: {fr: laiton, en: brass}, givens: {k: 110}}
symbols:
  x: {unit: m, typical: L/2}
functions:
  theta: {of: x, unit: K, difference: true}
unmarked:
  P: {formula: pi D, aliases: [p]}
  Ac: {formula: pi D^2/4, aliases: [A, S, Sc]}
  R: {formula: D/2, aliases: [r]}
  theta_b: {formula: Tb - Tinf, unit: K, difference: true, aliases: [theta_0]}

physics:
  - say:
      fr: Équation de l'ailette pour θ = T − T_∞, avec la base à la température du mur et le bout isolé
      en: The fin equation for θ = T − T_∞, with the base at the wall's temperature and an insulated tip
    equations: [d2theta/dx2 = m^2 theta]
    conditions: [theta(0) = theta_b, theta'(Lf) = 0]
    find: theta
conditions:
  - require: h D/k < 0.1
    say: {fr: La section est isotherme, en: Each cross-section is isothermal}
  - require: 0.8 < m Lf < 3
    say: {fr: L'ailette n'est ni isotherme ni infinie, en: The fin is neither isothermal nor infinite}

steps:
  - id: symmetry
    label: {fr: symétrie}
    ask:
      fr: Ramener la tige à un cas du formulaire, en le justifiant.
      en: Reduce the rod to a case of the formula sheet, and say why.
    points: 0.5
    model:
      fr: Les deux moitiés sont identiques, donc aucun flux ne traverse le milieu. Chacune est une ailette à bout isolé.
      en: The two halves are alike, so no heat crosses the middle. Each is a fin with an insulated tip.
    prose:
      - say: {fr: Flux nul au milieu par symétrie, en: No flux at the middle by symmetry}
        points: 0.25
        words: [symétrie, symmetry, flux nul, gradient nul, conduction nulle, pas de flux, aucun flux, no flux,
                zero flux, no heat, zero gradient]
      - say: {fr: Deux ailettes à bout isolé, en: Two fins with insulated tips}
        points: 0.25
        words: [isolé, adiabatique, insulated, adiabatic]
        against: [ailette infinie, infinite fin]
    tests:
      - {answer: Par symétrie on a deux ailettes à bout adiabatique, points: 0, reason: prose.suggested}

  - id: Lf
    ask: {fr: Longueur de chaque ailette, en: Length of each fin}
    formula: L/2
    unit: m
    aliases: [Lc, La, l]
    points: {value: 0.5}
    printed: 0.3
    mistakes:
      - {formula: L, say: {fr: La longueur de toute la tige, en: The length of the whole rod}}
    tests:
      - {answer: 30 cm, points: 0.5, reason: correct}
      - {answer: "0,6 m", points: 0, reason: known-mistake}

  - id: m
    ask: {fr: Paramètre de l'ailette, en: Fin parameter}
    formula: sqrt(h P/(k Ac))
    unit: 1/m
    points: {formula: 0.5, value: 0.5}
    printed: 7.56
    mistakes:
      - {formula: sqrt(2 h/(k D)), say: {fr: Le diamètre pris pour le rayon, en: The diameter taken for the radius}}
      - {formula: h P/(k Ac), say: {fr: La racine carrée est oubliée, en: The square root is left out}}
    tests:
      - {answer: "m = √(4h/kD) = 7,57 m-1", points: 1, reason: correct}
      - {answer: 7.57 1/m, points: 0.5, reason: formula.missing}
      - {answer: 5.35 1/m, points: 0, reason: known-mistake}

  - id: theta_ratio
    ask: {fr: Rapport θ/θ_b au milieu de la tige, en: Ratio θ/θ_b at the middle of the rod}
    formula: theta(Lf)/theta_b
    points: {formula: 0.5, value: 0.5}
    plausible: 0 to 1
    printed: 0.205
    mistakes:
      - {formula: 1/cosh(m L), say: {fr: La longueur de toute la tige, en: The length of the whole rod}}
      - {formula: exp(-m Lf), say: {fr: Le profil d'une ailette infinie, en: The profile of an infinite fin}}
    tests:
      - {answer: "θ(Lf)/θb = 1/ch(m Lf) = 0,205", points: 1, reason: correct}
      - {answer: 1/cosh(m Lf) = 0.0214, after: {Lf: 0.6 m}, points: 1, reason: carried}

  - id: T_mid
    label: {fr: T_milieu}
    ask: {fr: Température au milieu de la tige, en: Temperature at the middle of the rod}
    formula: Tinf + theta_ratio theta_b
    unit: °C
    aliases: [Tm, Tmilieu, Tcentre, TL]
    points: {formula: 0.25, value: 0.75}
    printed: 49.27
    plot:
      over: x from 0 to Lf
      unit: °C
      curves: [{label: T(x), formula: Tinf + theta}]
    mistakes:
      - {formula: Tinf + (1 - theta_ratio) theta_b, say: {fr: L'écart compté depuis le mur, en: The excess counted from the wall}}
    tests:
      - {answer: "T∞ + (Tb − T∞)/ch(m L/2) = 322,4 K", points: 1, reason: correct}

  - id: M
    ask: {fr: Coefficient M du formulaire, en: Coefficient M of the formula sheet}
    formula: sqrt(h P k Ac) theta_b
    unit: W
    points: {formula: 0.25, value: 0.5}
    printed: 4.653
    mistakes:
      - {formula: sqrt(h D k Ac) theta_b, say: {fr: Un facteur π manque sous la racine, en: A factor π is missing under the root}}
      - {formula: sqrt(4 h P k Ac) theta_b, say: {fr: La section prise égale à πD², en: The section taken as πD²}}
    tests:
      - {answer: sqrt(h P k Ac) theta_b = 2.63 W, points: 0.25, reason: known-mistake}

  - id: q_fin
    label: {fr: q_ailette}
    ask: {fr: Flux cédé par une ailette, en: Heat rate from one fin}
    formula: -k Ac theta'(0)      # Fourier's law at the base
    using: M
    unit: W
    aliases: [qf, Qf, q_ailette, phi_f, Phi_f]
    points: {formula: 0.25, value: 0.25}
    printed: 4.56
    tests:
      - {answer: M th(m Lf) = 2.574 W, after: {M: 2.63 W}, points: 0.5, reason: carried}

  - id: q_rod
    label: {fr: q_tige}
    ask: {fr: Flux total cédé par la tige, en: Total heat rate from the rod}
    formula: 2 q_fin
    unit: W
    aliases: [q_tige, q_tot, q_total, Q_tige, Q_tot, Q_total, Phi_tot, phi_tot]
    points: {formula: 0.25, value: 0.5}
    printed: 9.12
    mistakes:
      - {formula: q_fin, points: 0.25, say: {fr: Une seule moitié de la tige, en: Only one half of the rod}}
    tests:
      - {answer: "2 x q_f = 9,12 W", points: 0.75, reason: correct}
      - {answer: "4,56 W", points: 0.25, reason: known-mistake}

sheet:
  - say: {fr: Ailette de section constante et de longueur L_f, en: Fin of uniform section and length L_f}
    formulas: [theta = T - Tinf, m^2 = h P/(k Ac), M = sqrt(h P k Ac) theta_b]
  - say: {fr: Bout isolé, en: Insulated tip}
    formulas: [theta/theta_b = cosh(m (Lf - x))/cosh(m Lf), q_fin = M tanh(m Lf)]
  - say: {fr: Bout à température imposée, en: Tip at a set temperature}
    formulas:
      - theta/theta_b = ((theta_L/theta_b) sinh(m x) + sinh(m (Lf - x)))/sinh(m Lf)
      - q_fin = M (cosh(m Lf) - theta_L/theta_b)/sinh(m Lf)
  - say: {fr: Bout refroidi par convection, en: Tip cooled by convection}
    formulas:
      - theta/theta_b = (cosh(m (Lf - x)) + (h/(m k)) sinh(m (Lf - x)))/(cosh(m Lf) + (h/(m k)) sinh(m Lf))
      - q_fin = M (sinh(m Lf) + (h/(m k)) cosh(m Lf))/(cosh(m Lf) + (h/(m k)) sinh(m Lf))
