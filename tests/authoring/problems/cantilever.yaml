title: Cantilever under a uniform load
statement: >
  A beam of length {L} and of section {b} wide by {h} high is built in at x = 0, and carries w = {w}.
  Its modulus is E = {E}, and it yields at {sigma_y}.
givens:
  L: {value: 2 m, vary: 1.2 to 3 by 0.1}
  b: {value: 50 mm, vary: 30 to 80 by 5}
  h: {value: 100 mm, vary: 80 to 160 by 10}
  w: {value: 5 kN/m, vary: 2 to 12 by 0.5}
  E: 210 GPa
  sigma_y: 235 MPa
symbols:
  x: m
functions:
  y: {of: x, unit: m}
physics:
  - equations: E I y''''(x) = w
    conditions: [y(0) = 0, y'(0) = 0, y''(L) = 0, y'''(L) = 0]
    find: y
conditions:
  - delta < L/50
steps:
  - {id: I, ask: Second moment of area, formula: b h^3/12, unit: cm^4, points: {formula: 0.5, value: 0.5}}
  - {id: M, ask: Moment at the wall, formula: E I y''(0), unit: kN.m, points: {formula: 0.5, value: 0.5}}
  - {id: sigma, ask: Largest stress, formula: M h/(2 I), unit: MPa, points: 1, printed: 120}
  - id: delta
    ask: Deflection at the tip
    formula: y(L)
    unit: mm
    points: {formula: 1, value: 1}
    mistakes:
      - {formula: w L^4/(3 E I), say: The coefficient of a point load}
    tests:
      - {answer: wL^4/8EI = 11.4 mm, points: 2, reason: correct}
  - {id: slope, ask: Slope at the tip, formula: y'(L), unit: °, points: 0.5}
  - id: safe
    ask: Does it stay elastic?
    points: 0.5
    choice:
      elastic: {when: sigma < sigma_y, words: ["yes"]}
      plastic: {when: sigma >= sigma_y, words: ["no", yields]}
    tests:
      - {answer: "Yes, it stays elastic", points: 0.5, reason: correct}
