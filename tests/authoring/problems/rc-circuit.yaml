title: Charge d'un condensateur
language: fr
points: 6
statement: >
  Un condensateur C = {C}, déchargé, est branché à t = 0 sur une source E = {E} à travers R = {R}.
  Une lampe s'allume quand sa tension u atteint {U1}.
givens:
  E: {value: 12 V, vary: 9 to 24 by 1}
  R: {value: "4,7 kΩ", vary: 1 to 10 by 0.1}
  C: {value: 2.2e-6 F, vary: 1e-6 to 10e-6 by 0.2e-6}
  U1: {value: 8 V, vary: 3 to 15 by 0.5}
symbols:
  t: {unit: s, typical: tau}
functions:
  u: {of: t, unit: V, aliases: [uc, u_C]}
physics:
  - step: maille
    conditions: u(0) = 0
    find: u
    using: tau
  - equations: u(t1) = U1
    find: t1
conditions: [U1 < E]
steps:
  - id: maille
    ask: Équation différentielle de u(t)
    equation: R C du/dt + u = E
    points: 1
    tests:
      - {answer: "duc/dt = (E - uc)/RC", points: 1, reason: correct}
  - id: tau
    ask: Constante de temps
    formula: R C
    unit: ms
    points: {formula: 0.5, value: 0.5}
    printed: "10,3"
    mistakes:
      - {formula: R/C, say: Un quotient au lieu d'un produit}
    tests:
      - {answer: "τ = RC = 0,0103 s", points: 1, reason: correct}
      - {answer: "RC = 10,3 s", points: 0.5, reason: slip.power-of-ten}
  - id: tension
    ask: Tension u(t)
    formula: u(t)
    points: {formula: 1}
    plot: {over: t from 0 to 5 tau, unit: V, curves: [u]}
    tests:
      - {answer: "u(t) = E(1 - e^(-t/RC))", points: 1, reason: correct}
  - id: i0
    ask: Courant initial
    formula: C u'(0)
    unit: mA
    points: {formula: 0.25, value: 0.25}
    tests:
      - {answer: "E/R = 2,55 mA", points: 0.5, reason: correct}
  - id: t1
    ask: Instant où la lampe s'allume
    unit: ms
    points: {formula: 0.5, value: 0.5}
    tests:
      - {answer: "τ ln(E/(E - U1)) = 11,4 ms", points: 1, reason: correct}
  - id: Q
    ask: Charge finale
    formula: limit(C u, t, inf)
    unit: µC
    points: 0.5
    tests:
      - {answer: "2,64e-5 C", points: 0.5, reason: correct}
  - id: W
    ask: Énergie dissipée dans la résistance
    formula: integral(R (C du/dt)^2, t, 0, inf)
    unit: J
    points: {formula: 0.5, value: 0.5}
    tests:
      - {answer: "CE²/2 = 158 µJ", points: 1, reason: correct}
