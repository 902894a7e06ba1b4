format: 1
title: {en: Flow along a flat plate, fr: Écoulement le long d'une plaque}
points: 6
reconstructed: [statement, points]    # the splits inside Re, regime and Nu
statement:
  en: >
    A gas at T_∞ = {Tinf} flows at V = {V} over both faces of a plate held at T_s = {Ts}. The plate
    measures L = {L} along the flow and W = {W} across it. At the film temperature the gas has
    λ = {lambda}, ν = {nu} and Pr = {Pr}.
  fr: >
    Un gaz à T_∞ = {Tinf} s'écoule à V = {V} sur les deux faces d'une plaque maintenue à T_s = {Ts}.
    Elle mesure L = {L} dans le sens de l'écoulement et W = {W} en travers. À la température de film,
    le gaz a pour propriétés λ = {lambda}, ν = {nu} et Pr = {Pr}.

givens:
  V: {value: 5 m/s, vary: 1 to 8 by 0.2, aliases: [U, u, Uinf, uinf, Vinf]}
  L: {value: 3 m, vary: 0.5 to 3 by 0.1}
  W: {value: 1 m, vary: 0.4 to 2 by 0.1, aliases: [l, w, b]}
  Ts: {value: 120 °C, aliases: [Tp, Tw, Ti]}
  Tinf: {value: 30 °C, aliases: [Ta]}
  lambda: {value: 0.201 W/(m·K), aliases: [k, kf, lambda_f]}
  nu: {value: 140.3e-6 m²/s, aliases: [υ]}     # a typed v could be V or ν, so it is left to the marker
  Pr: 0.707
tables:
  # Properties hold at one film temperature, so they are drawn with it. Air is at 1 atm, in round figures.
  fluid:
    - {label: {en: gas at 75 °C, fr: gaz à 75 °C}, givens: {Ts: 130, Tinf: 20, lambda: 0.201, nu: 140.3e-6, Pr: 0.707}}
    - {label: {en: air at 30 °C, fr: air à 30 °C}, givens: {Ts: 50, Tinf: 10, lambda: 0.0265, nu: 16.1e-6, Pr: 0.707}}
    - {label: {en: air at 40 °C, fr: air à 40 °C}, givens: {Ts: 65, Tinf: 15, lambda: 0.0273, nu: 17.0e-6, Pr: 0.705}}
    - {label: {en: air at 50 °C, fr: air à 50 °C}, givens: {Ts: 80, Tinf: 20, lambda: 0.0280, nu: 18.0e-6, Pr: 0.704}}
    - {label: {en: air at 60 °C, fr: air à 60 °C}, givens: {Ts: 95, Tinf: 25, lambda: 0.0288, nu: 19.0e-6, Pr: 0.703}}
    - {label: {en: air at 70 °C, fr: air à 70 °C}, givens: {Ts: 125, Tinf: 15, lambda: 0.0295, nu: 20.0e-6, Pr: 0.702}}
    - {label: {en: air at 80 °C, fr: air à 80 °C}, givens: {Ts: 140, Tinf: 20, lambda: 0.0302, nu: 21.0e-6, Pr: 0.702}}
    - {label: {en: air at 90 °C, fr: air à 90 °C}, givens: {Ts: 155, Tinf: 25, lambda: 0.0309, nu: 22.1e-6, Pr: 0.701}}
    - {label: {en: air at 100 °C, fr: air à 100 °C}, givens: {Ts: 170, Tinf: 30, lambda: 0.0316, nu: 23.1e-6, Pr: 0.700}}
symbols:
  rho: kg/m³
unmarked:
  mu: {formula: rho nu, unit: Pa·s}
  S: {formula: L W, aliases: [A]}
  ΔT: {formula: Ts - Tinf, unit: K, difference: true}

conditions:
  - require: Re < 5e5
    say: {en: The boundary layer stays laminar, fr: La couche limite reste laminaire}
  - require: 0.6 < Pr < 50
    say: {en: The correlation holds, fr: La corrélation s'applique}

steps:
  - id: Tref
    ask: {en: Film temperature, fr: Température de film}
    formula: (Ts + Tinf)/2
    unit: °C
    aliases: [Tf, Tfilm, Tm, Tmoy]
    points: {value: 1}
    printed: 75
    tests:
      - {answer: 348.15 K, points: 1, reason: correct}
      - {answer: 75 K, points: 0, reason: slip.celsius-kelvin}

  - id: Re
    ask: {en: Reynolds number at the trailing edge, fr: Nombre de Reynolds au bord de fuite}
    formula: V L/nu
    aliases: [ReL, RE]
    points: {formula: 0.25, value: 1.25}
    printed: 1.07e5
    mistakes:
      - {formula: V W/nu, say: {en: The width taken for the length, fr: La largeur prise pour la longueur}}
    tests:
      - {answer: "Re = V·L/ν = 5×3/140,3e-6 = 1,07.10^5 < 5.10^5", points: 1.5, reason: correct}
      - {answer: V L/nu = 1.07e6, points: 0.25, reason: slip.power-of-ten}

  - id: regime
    label: {fr: régime}
    ask: {en: Flow regime, fr: Régime d'écoulement}
    points: 0.5
    model:
      en: The boundary layer stays laminar up to a Reynolds number of 500 000.
      fr: La couche limite reste laminaire jusqu'à un nombre de Reynolds de 500 000.
    choice:
      laminar: {say: {en: laminar, fr: laminaire}, when: Re < 5e5}
      turbulent: {say: {en: turbulent, fr: turbulent}, when: Re >= 5e5, words: [mixed, mixte]}
    printed: laminar
    tests:
      - {answer: Re < 5e5 donc l'écoulement est laminaire, points: 0.5, reason: correct}
      - {answer: turbulent, after: {Re: 1.07e6}, points: 0.5, reason: carried}
      - {answer: turbulent, points: 0, reason: choice.wrong}

  - id: Nu
    ask: {en: Mean Nusselt number, fr: Nombre de Nusselt moyen}
    formula: 0.664 Re^0.5 Pr^0.33
    accept: 0.664 Re^0.5 Pr^(1/3)
    aliases: [NuL, NU, NUL]
    points: {formula: 0.5, value: 0.5}
    printed: 193.74
    mistakes:
      - {formula: 0.332 Re^0.5 Pr^0.33, say: {en: The local Nusselt number, fr: Le nombre de Nusselt local}}
      - {formula: 0.037 Re^0.8 Pr^0.33, say: {en: The turbulent correlation, fr: La corrélation turbulente}}
    tests:
      - {answer: "Nu = hL/λ = 0,664 √Re Pr^(1/3) = 193,4", points: 1, reason: correct}

  - id: h
    ask: {en: Mean convection coefficient, fr: Coefficient de convection moyen}
    formula: Nu lambda/L
    unit: W/(m²·K)
    aliases: [hm, hmoy]
    points: {formula: 0.25, value: 0.75}
    printed: 12.98

  - id: phi
    ask: {en: Heat rate from the plate, fr: Flux cédé par la plaque}
    formula: 2 h S (Ts - Tinf)
    unit: W
    aliases: [Phi, Q, q]
    points: {formula: 0.25, value: 0.75}
    printed: 7009.2
    mistakes:
      - {formula: h S (Ts - Tinf), say: {en: One face instead of two, fr: Une seule face au lieu de deux}}
    tests:
      - {answer: "2 h L W ΔT = 7,01 kW", points: 1, reason: correct}
      - {answer: h S (Ts - Tinf) = 3503 W, points: 0, reason: known-mistake}
