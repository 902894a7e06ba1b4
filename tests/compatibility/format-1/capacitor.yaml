format: 1
title: {en: Charging a capacitor, fr: Charge d'un condensateur}
points: 6
statement: A source E = {E} charges C = {C} through R = {R}. A lamp lights at U_1 = {U1}.
givens:
  E: {value: 12 V, vary: 9 to 24 by 1}
  R: {value: 2 kΩ, vary: 1 to 9 by 1}
  C: 5 µF
  U1: {value: 6 V, vary: 3 to 8 by 1}
  t_eye: {value: 100 ms, constant: true}
symbols:
  t: {unit: s, typical: tau}
functions:
  u: {of: t, unit: V}
physics:
  - {equations: [R C du/dt + u = E], conditions: [u(0) = 0], find: u, using: tau}
  - {equations: [u(t1) = U1], find: t1, guess: tau}
conditions: [U1 < E]
steps:
  - {id: law, equation: R C du/dt + u = E, points: 1}
  - id: tau
    formula: R C
    unit: ms
    points: {formula: 0.5, value: 0.5}
    mistakes:
      - {formula: 2 R C, points: 0.25, say: Twice the resistance}
  - {id: t1, unit: ms, points: 1}
  - id: delay
    ask: Is the delay longer than {t_eye}?
    points: 1
    choice:
      visible: {when: t1 > t_eye}
      unnoticed: {when: t1 <= t_eye}
  - id: energy
    points: 1
    prose:
      - {say: Half is lost in the resistor, points: 1, words: [half]}
  - id: curve
    points: 1
    sketch:
      - {say: It rises towards E, points: 1}
    plot: {over: t from 0 to 5 tau, unit: V, curves: [u]}
