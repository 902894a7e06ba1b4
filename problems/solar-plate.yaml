format: 1
title: {en: A selective plate in the sun, fr: Une plaque sélective au soleil}
points: 4
reconstructed: [statement, givens, points]
statement:
  en: >
    A thin plate has an emissivity ε_1 = {eps1} below the wavelength λ_c = {lambda_c}, and ε_2 = {eps2}
    above it. One face receives φ_s = {phi_s} from the sun, a black body at T_s = {Ts}. Both faces
    radiate to surroundings at T_e = {Te}, and there is no convection. Take σ = {sigma}. Tables of
    black-body fractions are allowed.
  fr: >
    Une plaque mince a une émissivité ε_1 = {eps1} en deçà de la longueur d'onde λ_c = {lambda_c}, et
    ε_2 = {eps2} au-delà. Une face reçoit φ_s = {phi_s} du soleil, corps noir à T_s = {Ts}. Les deux
    faces rayonnent vers un milieu à T_e = {Te}, sans convection. On prend σ = {sigma}. Les tables
    des fractions du corps noir sont autorisées.

givens:
  eps1: {value: 0.9, vary: 0.6 to 0.96 by 0.01, aliases: [alpha1]}
  eps2: {value: 0.1, vary: 0.04 to 0.25 by 0.01, aliases: [alpha2]}
  lambda_c: {value: 3 µm, vary: 1 to 4 by 0.1, aliases: [lambda1, lambda]}
  Ts: 5800 K
  phi_s: {value: 1400 W/m², vary: 700 to 1400 by 50, aliases: [Phi_s, phi, G, Gs, E]}
  Te: {value: 300 K, vary: 270 to 310 by 5, aliases: [Ta, Tinf, Tamb, Tenv]}
  sigma: {value: 5.67e-8 W/(m²·K⁴), constant: true}
  c2: {value: 0.01438777 m·K, constant: true, say: {en: Second radiation constant, fr: Seconde constante du rayonnement}}
  T_500: {value: 500 K, constant: true}
  T_600: {value: 600 K, constant: true}
symbols:
  Tb: K
  u: 1
functions:
  F:
    say: {en: "Planck's law, integrated below λ_c", fr: "La loi de Planck, intégrée en deçà de λ_c"}
    of: Tb
    unit: 1
    formula: (15/pi^4) integral(u^3/(exp(u) - 1), u, c2/(lambda_c Tb), inf)
unmarked:
  F_500: F(T_500)
  F_600: F(T_600)
  T_iter: {unit: K, say: {en: With ε taken at T itself, fr: Avec ε pris à la température T elle-même}}

physics:
  - say: {en: The radiative balance, fr: Le bilan radiatif}
    step: balance
    find: T_eq
  - say: {en: The same balance with the emissivity at T, fr: Le même bilan avec l'émissivité à T}
    equations:
      - alpha_s phi_s = 2 (eps1 F(T_iter) + eps2 (1 - F(T_iter))) sigma (T_iter^4 - Te^4)
    find: T_iter
    guess: T_eq
conditions:
  - require: 450 < T_eq < 650
    say: {en: The emissivity at 500 K is a fair estimate, fr: L'émissivité à 500 K est une bonne estimation}

steps:
  - id: F_sun
    label: {fr: F_soleil}
    ask: {en: Fraction of sunlight below λ_c, fr: Fraction du rayonnement solaire en deçà de λ_c}
    formula: F(Ts)
    aliases: [Fs, F1]
    points: {value: 0.5}
    plausible: 0 to 1
    printed: 0.995
    erratum:
      say:
        en: The source misreads the table. Its absorptivity and its temperature follow from that figure.
        fr: Le corrigé d'origine lit mal la table. Son absorptivité et sa température en découlent.
    mistakes:
      - {formula: 1 - F(Ts), say: {en: The fraction above the cut, fr: La fraction au-delà de la coupure}}
    tests:
      - {answer: "97,9 %", points: 0.5, reason: correct}
      - {answer: 0.995, points: 0, reason: value.wrong}

  - id: alpha_s
    ask: {en: Solar absorptivity, fr: Absorptivité solaire}
    formula: eps1 F_sun + eps2 (1 - F_sun)
    aliases: [alpha]
    points: {value: 0.75}
    plausible: 0 to 1
    printed: 0.896
    tests:
      - {answer: 0.896, after: {F_sun: 0.995}, points: 0.75, reason: carried}

  - id: eps_500
    ask: {en: "Emissivity at {T_500}", fr: "Émissivité à {T_500}"}
    formula: eps1 F_500 + eps2 (1 - F_500)
    aliases: [eps, eps_IR]
    points: {value: 0.5}
    plausible: 0 to 1
    printed: 0.11

  - id: eps_600
    ask: {en: "Emissivity at {T_600}", fr: "Émissivité à {T_600}"}
    formula: eps1 F_600 + eps2 (1 - F_600)
    points: {value: 0.5}
    plausible: 0 to 1
    printed: 0.13

  - id: balance
    label: {fr: bilan}
    ask: {en: Radiative balance of the plate, fr: Bilan radiatif de la plaque}
    equation: alpha_s phi_s = 2 eps_500 sigma (T_eq^4 - Te^4)
    accept: alpha_s phi_s = 2 eps_600 sigma (T_eq^4 - Te^4)
    points: 1
    mistakes:
      - equation: alpha_s phi_s = eps_500 sigma (T_eq^4 - Te^4)
        say: &one_face {en: One face instead of two, fr: Une seule face au lieu de deux}
    tests:
      - {answer: "S αs φs = 2 ε S σ (T⁴ − Te⁴)", points: 1, reason: correct}

  - id: T_eq
    ask: {en: "Equilibrium temperature, with the emissivity at {T_500}", fr: "Température d'équilibre, avec l'émissivité à {T_500}"}
    unit: K
    aliases: [T, Tp]
    tolerance: 3 K
    points: {value: 0.75}
    printed: 573.8
    model:
      en: "With the emissivity taken at the plate's own temperature, the root is {T_iter}."
      fr: "Avec l'émissivité prise à la température de la plaque, la racine vaut {T_iter}."
    mistakes:
      - {formula: (Te^4 + alpha_s phi_s/(eps_500 sigma))^(1/4), say: *one_face}
      - formula: (alpha_s phi_s/(2 eps_500 sigma))^(1/4)
        say: {en: The surroundings are left out, fr: Le milieu ambiant est oublié}
