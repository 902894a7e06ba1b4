format: 1
title: {en: A fuse wire, fr: Un fil fusible}
points: 7
reconstructed: [statement, givens, points]
statement:
  en: >
    A fuse is a wire of diameter D = {D} and length L = {L}, in air at T_a = {Ta} with h = {h}. Its
    metal has λ = {lambda}, ρ = {rho}, c = {c} and a resistivity ρ_e = {rho_e}, and melts at T_f = {Tf}.
    The wire is at the air's temperature when a current I = {I} starts, at t = 0. Neglect radiation
    until the last two questions.
  fr: >
    Un fusible est un fil de diamètre D = {D} et de longueur L = {L}, dans de l'air à T_a = {Ta} avec
    h = {h}. Son métal a pour propriétés λ = {lambda}, ρ = {rho}, c = {c}, une résistivité ρ_e = {rho_e},
    et fond à T_f = {Tf}. Le fil est à la température de l'air quand un courant I = {I} s'établit, à
    t = 0. On néglige le rayonnement, sauf aux deux dernières questions.

givens:
  D: {value: 0.5 mm, vary: 0.3 to 0.8 by 0.05, aliases: [d]}
  L: {value: 20 mm, vary: 12 to 40 by 2}
  h: {value: 10 W/(m²·K), vary: 6 to 25 by 1}
  lambda: {value: 64 W/(m·K), aliases: [k]}
  rho: 7200 kg/m³
  c: {value: 250 J/(kg·K), aliases: [cp, Cp]}
  rho_e: 1.2e-7 Ω·m
  I: {value: 10 A, vary: 4 to 16 by 0.5, aliases: [i]}
  Ta: {value: 20 °C, vary: 15 to 35 by 5, aliases: [Tinf, T0, Tamb, Tair]}
  Tf: {value: 232 °C, aliases: [Tm, Tfus]}
symbols:
  t: {unit: s, typical: tau}
functions:
  T: {of: t, unit: °C}
unmarked:
  s: {formula: pi D^2/4, aliases: [Ac]}
  S: {formula: pi D L, aliases: [A, As, Slat, Alat]}
  r: D/2
  V: {formula: s L, aliases: [Volume, Vol]}
  m: rho V
  R: {formula: rho_e L/s, unit: Ω, aliases: [Re]}

physics:
  - say: {en: The nodal equation from the air's temperature, fr: L'équation nodale à partir de la température de l'air}
    equations: [C dT/dt = G (Ta - T) + Q]
    conditions: [T(0) = Ta]
    find: T
    using: tau
  - say: {en: The steady state, fr: Le régime permanent}
    equations: [0 = G (Ta - Teq) + Q]
    find: Teq
  - say: {en: The wire reaches its melting point, fr: Le fil atteint son point de fusion}
    equations: [T(t_melt) = Tf]
    find: t_melt
conditions:
  - {require: Bi < 0.1, say: {en: One node is enough, fr: Un seul nœud suffit}}
  - {require: Teq > Tf, say: {en: The fuse does melt, fr: Le fusible fond bien}}
  - require: 3 < (Teq - Ta)/(Tf - Ta) < 25
    say: {en: Its tolerance suits the steady temperature, fr: Sa tolérance convient à la température d'équilibre}
  - {require: t_melt > 0.8, say: {en: The fuse is too slow to protect, fr: Le fusible est trop lent pour protéger}}

steps:
  - id: Bi
    ask: {en: Biot number based on the diameter, fr: Nombre de Biot construit sur le diamètre}
    formula: h D/lambda
    points: {formula: 0.25, value: 0.25}
    printed: 7.81e-5
    mistakes:
      - {formula: h L/lambda, say: {en: The length taken for the diameter, fr: La longueur prise pour le diamètre}}
    tests:
      - {answer: "hD/λ = 7,8.10^-5", points: 0.5, reason: correct}

  - id: isothermal
    label: {fr: isotherme}
    ask: {en: "What follows from it?", fr: "Qu'en conclure ?"}
    points: 0.5
    model:
      en: Bi is far below 1, so the wire has one temperature and one node describes it.
      fr: Bi est très petit devant 1, donc le fil est isotherme et un seul nœud le décrit.
    prose:
      - say: {en: Bi is small, fr: Bi est petit}
        points: 0.25
        words: [small, below, less than, low, petit, faible, inférieur, Bi <, Bi ≪]
      - say: {en: The wire is isothermal, fr: Le fil est isotherme}
        points: 0.25
        words: [isothermal, uniform, one node, single node, lumped, isotherme, uniforme, seul nœud, thermiquement mince]

  - id: C
    ask: {en: Heat capacity of the node, fr: Capacité thermique du nœud}
    where: &section {S: s, A: s}      # here students mean the section
    formula: rho c V
    unit: J/K
    aliases: [Cth]
    points: {formula: 0.25, value: 0.25}
    printed: 7.07e-3
    mistakes:
      - {formula: rho c pi D^2 L, say: &diameter {en: The diameter taken for the radius, fr: Le diamètre pris pour le rayon}}

  - id: G
    ask: {en: Conductance to the air, fr: Conductance vers l'air}
    formula: h S
    unit: W/K
    points: {formula: 0.25, value: 0.25}
    printed: 3.14e-4
    mistakes:
      - {formula: h s, say: {en: The section taken for the side, fr: La section prise pour la face latérale}}
      - {formula: 2 h S, say: *diameter}

  - id: Q
    ask: {en: Heat released by the current, fr: Puissance dégagée par le courant}
    where: *section
    formula: R I^2
    unit: W
    aliases: [P, Phi]
    points: {formula: 0.25, value: 0.25}
    printed: 1.22
    mistakes:
      - {formula: R I^2/4, say: *diameter}

  - id: nodal_equation
    label: {fr: bilan nodal}
    ask: {en: Nodal equation for T(t), fr: Équation nodale de T(t)}
    equation: C dT/dt = G (Ta - T) + Q
    points: 1
    mistakes:
      - {equation: C dT/dt = G (T - Ta) + Q, say: {en: Convection has the wrong sign, fr: La convection a le mauvais signe}}
    tests:
      - {answer: "ρ c V dT/dt = R I² − h S (T − Ta)", points: 1, reason: correct}
      - {answer: C dT/dt = G (T - Ta) + Q, points: 0, reason: known-mistake}

  - id: Teq
    ask: {en: Temperature that the wire would reach if it did not melt, fr: Température qu'atteindrait le fil s'il ne fondait pas}
    unit: °C
    tolerance: 20 K
    points: {formula: 0.5, value: 0.25}
    printed: 3910

  - id: tau
    ask: {en: Time constant, fr: Constante de temps}
    formula: C/G
    unit: s
    points: {formula: 0.25, value: 0.25}
    printed: 22.5
    mistakes:
      - {formula: G/C, say: {en: The ratio is upside down, fr: Le rapport est inversé}}

  - id: transient
    ask: {en: Temperature T(t), fr: Température T(t)}
    formula: T(t)
    accept: Teq + (Ta - Teq) exp(-t/tau)
    unit: °C
    points: {formula: 0.75}
    plot:
      over: t from 0 to 4 tau
      unit: °C
      curves: [{label: T(t), formula: T}, {label: {en: melting point, fr: fusion}, formula: Tf}]
    mistakes:
      - {formula: Ta + (Q/G) exp(-t/tau), say: {en: A wire that cools, fr: Un fil qui refroidit}}
    tests:
      - {answer: "T(t) = Teq − (Q/G) e^(−Gt/C)", points: 0.75, reason: correct}

  - id: t_melt
    label: {fr: t_fusion}
    ask: {en: Time to melt, fr: Temps de fusion}
    accept: tau ln((Teq - Ta)/(Teq - Tf))
    unit: s
    aliases: [tf, tm, t_fus, t_fusion]
    points: {formula: 0.5, value: 0.25}
    printed: 1.26
    tests:
      - {answer: "−τ ln(1 − G(Tf − Ta)/Q) = 2,52 s", after: {tau: 45 s}, points: 0.75, reason: carried}

  - id: protection
    ask: {en: "Does this fuse protect a circuit well?", fr: "Ce fusible protège-t-il bien un circuit ?"}
    points: 0.25
    model: {en: "No: it melts too slowly.", fr: "Non : il fond trop lentement."}
    prose:
      - say: {en: Too slow to protect, fr: Trop lent pour protéger}
        points: 0.25
        words: [too slow, too slowly, too long, too late, trop lent, trop lentement, trop long, trop tard]

  - id: radiation_effect
    label: {fr: rayonnement}
    ask: {en: "What does radiation change in the balance?", fr: "Que change le rayonnement au bilan ?"}
    points: 0.25
    model: {en: It adds to the cooling of the wire., fr: Il s'ajoute au refroidissement du fil.}
    prose:
      - say: {en: More cooling, fr: Plus de refroidissement}
        points: 0.25
        words: [cooling, more loss, increase loss, add loss, increase transfer, refroidissement, refroidit,
                augmente pertes, plus de pertes, augmente échange]
        against: [less cooling, reduce cooling, moins de refroidissement]

  - id: radiation_time
    label: {fr: délai de fusion}
    ask:
      en: With radiation, does the wire melt sooner or later?
      fr: Avec le rayonnement, le fil fond-il plus tôt ou plus tard ?
    points: 0.25
    model:
      en: The melting time is longer.
      fr: Le temps de fusion est plus long.
    choice:
      later:
        say: {en: later, fr: plus tard}
        right: true
        words: [longer, delayed, slower, more slowly, more time, time increases, plus long, plus longtemps, retardé,
                retarde, plus lent, plus lentement, plus de temps, temps augmente]
      sooner:
        say: {en: sooner, fr: plus tôt}
        words: [shorter, earlier, faster, quicker, less time, time decreases, time reduced, plus court, plus vite, plus rapide,
                plus rapidement, moins de temps, temps diminue]
      unchanged:
        say: {en: at the same time, fr: au même instant}
        words: [same, no change, inchangé, identique, même temps]
    printed: sooner
    erratum:
      say:
        en: The source says sooner. More cooling shortens the time constant, but it delays melting.
        fr: Le corrigé d'origine dit plus tôt. Refroidir davantage réduit la constante de temps, mais retarde la fusion.
    tests:
      - {answer: It melts later, points: 0.25, reason: correct}
      - {answer: slightly shorter, points: 0, reason: choice.wrong}
