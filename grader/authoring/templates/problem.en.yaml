# yaml-language-server: $schema=$schema_file
#
# A problem for grader. Change it step by step, with "grader check THIS_FILE --watch" running beside it.
# Inside { } or [ ], put text that holds a comma in quotes.
format: 1
id: $id
title: Heating a tank of water          # any text may be in two languages: {en: ..., fr: ...}
language: en
points: 4                               # the steps must add up to this

# {m} stands for the value of m, so that each variant prints its own.
statement: >
  A tank holds m = {m} of water (c = {c}) at T_1 = {T1}. A heater of power P = {P} brings it
  to T_2 = {T2}, with no losses.

givens:
  m: {value: 150 kg, vary: 50 to 300 by 10}     # "vary" is what variants may draw, in the same unit
  c: {value: 4180 J/(kg·K), aliases: [cp]}      # "aliases" are other spellings that students write
  T1: {value: 15 °C, vary: 8 to 22 by 1}
  T2: {value: 60 °C, vary: 45 to 80 by 5}
  P: {value: 2 kW, vary: 1.2 to 4 by 0.2}

# Quantities that earn no points, but that formulas may use.
unmarked:
  ΔT: {formula: T2 - T1, unit: K, difference: true}

# Every variant must meet these.
conditions:
  - {require: T1 < T2, say: The water warms}

# Equations for grader to solve. "step" borrows those of a step; "equations" would list them here.
physics:
  - {step: balance, find: t}

steps:
  - id: Q                               # also its symbol in later formulas
    ask: Heat that the water receives
    formula: m c ΔT                     # a space multiplies
    unit: MJ
    points: {formula: 0.5, value: 1}
    printed: 28.2                       # the figure in your own correction, which "grader check" audits
    mistakes:                           # formulas, so that they are recognised in every variant
      - {formula: m c T2, say: The final temperature in place of the rise}
    tests:                              # answers that "grader check" marks
      - {answer: "Q = m cp (T2 - T1) = 28 215 kJ", points: 1.5, reason: correct}
      - {answer: 28.2 MJ, points: 1, reason: formula.missing}

  - id: balance
    ask: Energy balance over the heating time t
    equation: P t = Q                   # any rearrangement of it is right
    points: 0.5

  - id: t                               # no formula: the physics finds it
    ask: Heating time
    unit: h
    points: {formula: 0.5, value: 1}
    tests:                              # an error in Q costs once
      - {answer: Q/P = 5 h, after: {Q: 36 MJ}, points: 1.5, reason: carried}

  - id: losses
    ask: With losses, would the heating take a longer or a shorter time?
    points: 0.5
    choice:
      longer: {right: true, words: [more time, slower]}
      shorter: {words: [less time, faster]}
