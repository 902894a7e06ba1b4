format: 1
title: {en: Radiation from the sun, fr: Rayonnement du soleil}
points: 4
reconstructed: [statement]
statement:
  en: >
    Model the sun as a black sphere of diameter D = {D} at T_1 = {T1}. For the last question, it faces
    a grey surface of emissivity ε = {eps} at T_2 = {T2}. Take σ = {sigma}.
  fr: >
    On assimile le soleil à une sphère noire de diamètre D = {D}, à T_1 = {T1}. Pour la dernière
    question, il fait face à une surface grise d'émissivité ε = {eps}, à T_2 = {T2}. On prend σ = {sigma}.

givens:
  D: {value: 1392000 km, vary: 1200000 to 1600000 by 10000}
  T1: {value: 5000 K, vary: 4500 to 6500 by 100, aliases: [T, Ts, Tsun, Tsoleil]}
  sigma: {value: 5.67e-8 W/(m²·K⁴), constant: true}
  eps: {value: 0.75, vary: 0.5 to 0.9 by 0.05, aliases: [eps2, alpha]}
  T2: {value: 2773.15 K, vary: 2200 to 3400 by 100}
unmarked:
  R: {formula: D/2, aliases: [r]}
conditions: [T1 > T2]

steps:
  - id: S
    ask: {en: Surface area of the sun, fr: Surface du soleil}
    formula: pi D^2
    unit: m²
    aliases: [A, s]
    points: {value: 1}
    printed: 6.084e18
    mistakes:
      - {formula: 4 pi D^2, say: {en: The diameter taken for the radius, fr: Le diamètre pris pour le rayon}}
      - {formula: pi D^2/4, say: {en: The area of the disc, fr: L'aire du disque}}
    tests:
      - {answer: "6,09.10^12 km²", points: 1, reason: correct}
      - {answer: 6.09e12 m², points: 0, reason: slip.power-of-ten}

  - id: phi_sun
    label: {fr: φ_soleil}
    ask: {en: Power that the sun radiates, fr: Puissance rayonnée par le soleil}
    where: {eps: 1}                   # a black body
    formula: sigma S T1^4
    unit: W
    aliases: [Phi, Phi_sun, Phi_s, phi_s, P]
    points: {formula: 0.5, value: 1}
    printed: 2.156e26
    mistakes:
      - {formula: sigma S (T1 - 273.15)^4, say: &celsius {en: °C in the fourth power, fr: Des °C à la puissance quatre}}
    tests:
      - {answer: "5,67e-8 S T1^4 = 2,16e26 W", points: 1.5, reason: correct}

  - id: phi_net
    ask: {en: Net flux density that the grey surface receives, fr: Densité de flux nette reçue par la surface grise}
    formula: eps sigma (T1^4 - T2^4)
    unit: W/m²
    aliases: [phi, q]
    points: {formula: 0.5, value: 1}
    printed: 2.406e7
    mistakes:
      - {formula: eps sigma ((T1 - 273.15)^4 - (T2 - 273.15)^4), say: *celsius}
      - {formula: eps sigma (T1 - T2)^4, say: {en: The difference is raised to the power, fr: La différence est élevée à la puissance}}
      - {formula: sigma (T1^4 - T2^4), say: {en: The emissivity is left out, fr: L'émissivité est oubliée}}
    tests:
      - {answer: "εσ(T1⁴ − T2⁴) = 24,06 MW/m²", points: 1.5, reason: correct}
