format: 1
title: {en: Course questions, fr: Questions de cours}
points: 5
reconstructed: [statement]
statement:
  en: >
    A solid has a constant conductivity λ and a diffusivity α. T is its temperature and q the heat
    generated in each unit of its volume.
  fr: >
    Un solide a une conductivité λ constante et une diffusivité α. On note T sa température et q la
    puissance produite par unité de volume.

symbols:
  x: m
  y: m
  z: m
  r: m
  theta: {unit: 1, aliases: [phi]}    # the angle around the axis
  t: s
  q: {unit: W/m³, aliases: [Q, qv, qg, q_gen, q0, P, p, "q'''"]}
  lambda: {unit: W/(m·K), aliases: [k]}
  rho: kg/m³
  c: {unit: J/(kg·K), aliases: [cp, Cp, C]}
functions:
  T: {of: [x, y, z, r, theta, t], unit: K}
unmarked:
  alpha: {formula: lambda/(rho c), unit: m²/s, aliases: [a]}

steps:
  - id: poisson_general
    label: {fr: Poisson général}
    ask:
      en: "Poisson's equation: write the general heat equation that it comes from."
      fr: "Équation de Poisson : écrire l'équation générale de la chaleur dont elle découle."
    equation: &general (1/alpha) ∂T/∂t = ∇²T + q/lambda
    accept: &written_out (1/alpha) ∂T/∂t = ∂²T/∂x² + ∂²T/∂y² + ∂²T/∂z² + q/lambda
    points: 0.25
    mistakes:
      - {equation: alpha ∂T/∂t = ∇²T + q/lambda, say: {en: α in place of 1/α, fr: α au lieu de 1/α}}
    tests:
      - {answer: "ρ c ∂T/∂t = λ ∇²T + q", points: 0.25, reason: correct}

  - id: poisson_assumptions
    label: {fr: Poisson hypothèses}
    ask: {en: State the assumptions that lead to it., fr: Donner les hypothèses qui y mènent.}
    points: 0.25
    model:
      en: Steady state, one dimension, with heat generation.
      fr: Régime permanent, une seule dimension, avec source de chaleur.
    prose:
      - say: {en: "Steady, one-dimensional, with generation", fr: "Permanent, unidimensionnel, avec source"}
        points: 0.25
        words: [steady + generation, steady + generated, steady + source, permanent + source, stationnaire + source,
                permanent + génération, stationnaire + génération, permanent + production]
        against: [transient, unsteady, transitoire]

  - id: poisson_cartesian
    label: {fr: Poisson cartésien}
    ask: {en: Write it in Cartesian coordinates., fr: L'écrire en coordonnées cartésiennes.}
    equation: d2T/dx2 + q/lambda = 0
    accept: [∂²T/∂x² + ∂²T/∂y² + q/lambda = 0, ∂²T/∂x² + ∂²T/∂y² + ∂²T/∂z² + q/lambda = 0]
    points: 0.25
    mistakes:
      - {equation: d2T/dx2 = q/lambda, say: {en: The source has the wrong sign, fr: La source a le mauvais signe}}
    tests:
      - {answer: "k T''(x) = -q", points: 0.25, reason: correct}
      - {answer: d²T/dx² = q/λ, points: 0, reason: known-mistake}

  - id: poisson_cylindrical
    label: {fr: Poisson cylindrique}
    ask: {en: Write it in cylindrical coordinates., fr: L'écrire en coordonnées cylindriques.}
    equation: d2T/dr2 + (1/r) dT/dr + q/lambda = 0
    accept:
      - ∂²T/∂r² + (1/r) ∂T/∂r + ∂²T/∂z² + q/lambda = 0
      - ∂²T/∂r² + (1/r) ∂T/∂r + (1/r²) ∂²T/∂θ² + ∂²T/∂z² + q/lambda = 0
    points: 0.25
    mistakes:
      - {equation: d2T/dr2 + q/lambda = 0, say: &no_curvature {en: The term in 1/r is missing, fr: Il manque le terme en 1/r}}
      - equation: d2T/dr2 + (2/r) dT/dr + q/lambda = 0
        say: &spherical {en: The spherical form, fr: La forme sphérique}
    tests:
      - {answer: "(1/r) d/dr(r dT/dr) = -q/λ", points: 0.25, reason: correct}

  - id: laplace_general
    label: {fr: Laplace général}
    ask:
      en: "Laplace's equation: write the general heat equation that it comes from."
      fr: "Équation de Laplace : écrire l'équation générale de la chaleur dont elle découle."
    equation: *general
    accept: *written_out
    points: 0.25

  - id: laplace_assumptions
    label: {fr: Laplace hypothèses}
    ask: {en: State the assumptions that lead to it., fr: Donner les hypothèses qui y mènent.}
    points: 0.25
    model:
      en: Steady state, one dimension, without heat generation.
      fr: Régime permanent, une seule dimension, sans source de chaleur.
    prose:
      - say: {en: "Steady, one-dimensional, without generation", fr: "Permanent, unidimensionnel, sans source"}
        points: 0.25
        words: [steady + no generation, steady + no generated, steady + no source, permanent + sans source,
                stationnaire + sans source, permanent + sans génération, stationnaire + sans génération,
                permanent + sans production]
        against: [transient, unsteady, transitoire]

  - id: laplace_cartesian
    label: {fr: Laplace cartésien}
    ask: {en: Write it in Cartesian coordinates., fr: L'écrire en coordonnées cartésiennes.}
    equation: d2T/dx2 = 0
    accept: [∂²T/∂x² + ∂²T/∂y² = 0, ∂²T/∂x² + ∂²T/∂y² + ∂²T/∂z² = 0]
    points: 0.25

  - id: laplace_cylindrical
    label: {fr: Laplace cylindrique}
    ask: {en: Write it in cylindrical coordinates., fr: L'écrire en coordonnées cylindriques.}
    equation: d2T/dr2 + (1/r) dT/dr = 0
    accept:
      - ∂²T/∂r² + (1/r) ∂T/∂r + ∂²T/∂z² = 0
      - ∂²T/∂r² + (1/r) ∂T/∂r + (1/r²) ∂²T/∂θ² + ∂²T/∂z² = 0
    points: 0.25
    mistakes:
      - {equation: d2T/dr2 = 0, say: *no_curvature}
      - {equation: d2T/dr2 + (2/r) dT/dr = 0, say: *spherical}
    tests:
      - {answer: d/dr(r dT/dr) = 0, points: 0.25, reason: correct}

  - id: fin_purpose
    label: {fr: rôle des ailettes}
    ask: {en: "Why does industry use fins?", fr: "Pourquoi l'industrie emploie-t-elle des ailettes ?"}
    points: 1.5
    model:
      en: They enlarge the exchange surface at little cost, and so increase the heat transferred.
      fr: Elles agrandissent la surface d'échange à peu de frais, et augmentent ainsi le flux transféré.
    erratum:
      say:
        en: The source says that fins reduce heat loss. They increase the heat transferred.
        fr: Le corrigé d'origine dit que les ailettes réduisent les pertes. Elles augmentent le flux transféré.
    prose:
      - say: {en: They enlarge the exchange surface, fr: Elles agrandissent la surface d'échange}
        points: 1
        words: [increase surface, increase area, enlarge surface, enlarge area, larger surface, larger area,
                more surface, more area, extend surface, augmenter surface, augmentation surface, agrandir surface,
                accroître surface, grande surface]
        against: [reduce surface, réduire surface, diminuer surface]
      - say: {en: At little cost, fr: À peu de frais}
        points: 0.5
        words: [cheap, economical, low cost, little cost, inexpensive, less expensive, économique, faible coût,
                moindre coût, peu coûteux, moins coûteuse, moins cher, peu de frais]

  - id: fin_criteria
    label: {fr: choix des ailettes}
    ask: {en: "On what criteria is a fin chosen?", fr: "Sur quels critères choisit-on une ailette ?"}
    points: 1.5
    model: {en: A high conductivity and a high efficiency., fr: Une bonne conductivité et une grande efficacité.}
    prose:
      - say: {en: High conductivity, fr: Bonne conductivité}
        points: 0.75
        words: [conductivity, conductive, good conductor, conductivité, bon conducteur]
        against: [low conductivity, poor conductivity, faible conductivité, mauvaise conductivité]
      - say: {en: High efficiency, fr: Grande efficacité}
        points: 0.75
        words: [efficiency, effectiveness, efficacité, rendement]
        against: [low efficiency, faible efficacité, faible rendement]
    tests:
      - {answer: High conductivity and good efficiency, points: 0, reason: prose.suggested}
