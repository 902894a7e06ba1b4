title: Head loss in a pipe
statement: >
  Water (ρ = {rho}, μ = {mu}) flows at Q = {Q} through {L} of pipe of bore {D} and roughness {e}.
  The pump has an efficiency of {eta}. Take g = {g}.
givens:
  Q: {value: 36 m3/h, vary: 20 to 80 by 2}
  D: {value: 80 mm, vary: 60 to 150 by 10}
  L: {value: 120 m, vary: 50 to 400 by 10}
  e: {value: 0.15 mm, vary: 0.05 to 0.5 by 0.05}
  rho: 998 kg/m3
  mu: 1.0e-3 Pa.s
  eta: {value: 70 %, vary: 55 to 85 by 5}
  g: {value: 9.81 m/s2, constant: true}
physics:
  - equations: 1/sqrt(f) = -2 log10(e/(3.7 D) + 2.51/(Re sqrt(f)))
    find: f
    guess: 0.02
conditions: [Re > 4000, 0.5 < V < 4]
steps:
  - {id: V, ask: Mean velocity, formula: 4 Q/(pi D^2), unit: m/s, points: {formula: 0.5, value: 0.5}}
  - {id: Re, ask: Reynolds number, formula: rho V D/mu, points: {formula: 0.5, value: 0.5}}
  - id: f
    ask: Darcy friction factor
    points: 1
    tolerance: 3 %
    mistakes:
      - {formula: 64/Re, say: The laminar law}
      - {formula: f/4, say: Fanning's factor}
    tests:
      - {answer: 0.0243, points: 1, reason: correct}
      - {answer: 0.0061, points: 0, reason: known-mistake}
  - {id: hf, ask: Head loss, formula: f (L/D) V^2/(2 g), unit: m, points: {formula: 0.5, value: 0.5}}
  - {id: P, ask: Shaft power, formula: rho g Q hf/eta, unit: kW, points: {formula: 0.5, value: 0.5}}
