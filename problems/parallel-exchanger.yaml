format: 1
title: {fr: Efficacité d'un échangeur, en: Effectiveness of an exchanger}
points: 7
reconstructed: [points]         # the source gives the total only
statement:
  fr: >
    Dans un échangeur {flow} de conductance UA = {UA}, le fluide chaud a un débit de capacité
    thermique C_h = {Ch} et arrive à T_h,in = {Th_in}. Pour le fluide froid, C_c = {Cc} et T_c,in = {Tc_in}.
  en: >
    In a {flow} exchanger of conductance UA = {UA}, the hot stream has a heat capacity rate
    C_h = {Ch} and arrives at T_h,in = {Th_in}. For the cold stream, C_c = {Cc} and T_c,in = {Tc_in}.
words:
  flow: {fr: à co-courant, en: parallel-flow}

givens:
  UA: {value: 10 W/K, vary: 6 to 24 by 1, aliases: [US, KS, AU]}
  Th_in: {value: 400 K, vary: 370 to 480 by 10, aliases: [Th, Thi, The, Th1, Tce]}
  Ch: {value: 10 W/K, vary: 4 to 16 by 1}
  Tc_in: {value: 300 K, vary: 280 to 320 by 5, aliases: [Tc, Tci, Tc1, Tfe, Tf_in]}
  Cc: {value: 5 W/K, vary: 4 to 16 by 1, aliases: [Cf]}
symbols:
  x: {unit: 1, typical: 1, say: {fr: Fraction de la surface, en: Fraction of the area}}
functions:
  T_hot: {of: x, unit: K, label: {fr: T_chaud}}
  T_cold: {of: x, unit: K, label: {fr: T_froid}}
unmarked:
  Cmin: min(Ch, Cc)
  Cmax: max(Ch, Cc)
  ΔTmax: {formula: Th_in - Tc_in, unit: K, difference: true}
  T_limit: {formula: "limit(T_hot(1), UA, inf)", unit: K, label: {fr: T_limite}}

physics:
  - say: &balances
      fr: Bilans des deux fluides, x étant la fraction de la surface parcourue par le fluide chaud
      en: Balances of the two streams, where x is the fraction of the area that the hot stream has passed
    equations:
      - Ch dT_hot/dx = -UA (T_hot - T_cold)
      - Cc dT_cold/dx = UA (T_hot - T_cold)
    conditions: [T_hot(0) = Th_in, T_cold(0) = Tc_in]
    find: [T_hot, T_cold]
conditions:
  - Th_in > Tc_in
  - &same_outlet
    require: T_hot(1) = Th_out
    say: {fr: Les profils et la méthode ε–NUT concordent, en: The profiles and the ε–NTU method agree}

steps:
  - id: NTU
    label: {fr: NUT}
    ask: {fr: Nombre d'unités de transfert, en: Number of transfer units}
    formula: UA/Cmin
    aliases: [NUT, Nut, Ntu, N]
    points: {formula: 0.5, value: 0.5}
    printed: 2
    mistakes:
      - {formula: UA/Cmax, say: {fr: Cmax au lieu de Cmin, en: Cmax in place of Cmin}}
    tests:
      - {answer: NUT = UA/Cc = 10/5 = 2, points: 1, reason: correct}
      - {answer: Ch/Cc = 2, points: 0.5, reason: formula.wrong}
      - {answer: UA/Cmax = 1, points: 0, reason: known-mistake}

  - id: Cr
    ask: {fr: Rapport des débits de capacité thermique, en: Ratio of the heat capacity rates}
    formula: Cmin/Cmax
    aliases: [R, Z, Cstar]
    points: {value: 0.25}
    plausible: 0 to 1
    printed: 0.5
    mistakes:
      - {formula: Cmax/Cmin, say: {fr: Le rapport est inversé, en: The ratio is upside down}}

  - id: eps
    ask: {fr: Efficacité de l'échangeur, en: Effectiveness of the exchanger}
    where: {C: Cr}
    formula: &parallel (1 - exp(-NTU (1 + Cr)))/(1 + Cr)
    aliases: [E, eff]
    points: {formula: 0.25, value: 0.5}
    plausible: 0 to 1
    printed: 0.63
    mistakes:
      - formula: &counter (1 - exp(-NTU (1 - Cr)))/(1 - Cr exp(-NTU (1 - Cr)))
        say: {fr: La relation du contre-courant, en: The counter-flow relation}
    tests:
      - {answer: "(1 − e^(−NUT(1+Cr)))/(1+Cr) = 63 %", points: 0.75, reason: correct}
      - {answer: "0,775", points: 0, reason: known-mistake}

  - id: q_max
    ask: {fr: Flux maximal échangeable, en: Largest possible heat rate}
    formula: Cmin (Th_in - Tc_in)
    unit: W
    aliases: [Qmax, Phi_max, phi_max]
    points: {value: 0.25}
    printed: 500
    mistakes:
      - {formula: Cmax (Th_in - Tc_in), say: {fr: Cmax au lieu de Cmin, en: Cmax in place of Cmin}}

  - id: q
    ask: {fr: Flux échangé, en: Heat rate exchanged}
    formula: eps q_max
    unit: W
    aliases: [Q, Phi, phi]
    points: {formula: 0.25, value: 0.5}
    printed: 315
    tests:
      - {answer: "ε q_max = 387,5 W", after: {eps: "0,775"}, points: 0.75, reason: carried}
      - {answer: 700 W, after: {eps: 1.4}, points: 0, reason: value.implausible}

  - id: Th_out
    ask: {fr: Température de sortie du fluide chaud, en: Outlet temperature of the hot stream}
    formula: Th_in - q/Ch
    unit: K
    aliases: [Tho, Ths, Th2, Tcs]
    points: {formula: 0.5, value: 0.5}
    printed: 368.5
    mistakes:
      - {formula: Th_in - q/Cc, say: {fr: La capacité de l'autre fluide, en: The other stream's capacity rate}}

  - id: Tc_out
    ask: {fr: Température de sortie du fluide froid, en: Outlet temperature of the cold stream}
    formula: Tc_in + q/Cc
    unit: K
    aliases: [Tco, Tc2, Tfs, Tf_out]
    points: {formula: 0.5, value: 0.5}
    printed: 363
    mistakes:
      - {formula: Tc_in + q/Ch, say: {fr: La capacité de l'autre fluide, en: The other stream's capacity rate}}

  - id: sketch
    label: {fr: allure}
    ask:
      fr: Tracer l'allure des deux températures le long de l'échangeur.
      en: Sketch both temperatures along the exchanger.
    points: 1
    sketch:
      - {points: 0.5, say: {fr: Les deux courbes se rapprochent, en: The two curves converge}}
      - &never_cross {points: 0.25, say: {fr: Elles ne se croisent pas, en: They never cross}}
      - &labelled {points: 0.25, say: {fr: Les entrées et les sorties sont cotées, en: Inlets and outlets are labelled}}
    plot:
      over: x from 0 to 1
      unit: K
      curves:
        - {label: &hot {fr: chaud, en: hot}, formula: T_hot}
        - {label: &cold {fr: froid, en: cold}, formula: T_cold}

  - id: sketch_limit
    label: {fr: allure limite}
    ask:
      fr: Refaire ce tracé lorsque UA tend vers l'infini.
      en: Sketch them again as UA tends to infinity.
    points: 1
    model: {fr: "Les deux fluides se rejoignent à {T_limit}.", en: "The two streams meet at {T_limit}."}
    sketch:
      - {points: 0.5, say: {fr: Les courbes se rejoignent dès l'entrée, en: The curves meet right after the inlet}}
      - {points: 0.5, say: {fr: Elles restent à la température de mélange, en: They stay at the mixing temperature}}
    plot:
      over: x from 0 to 1
      unit: K
      curves:
        - {label: *hot, formula: &hot_limit "limit(T_hot, UA, inf)", start: Th_in}
        - {label: *cold, formula: &cold_limit "limit(T_cold, UA, inf)", start: Tc_in}

sheet:
  - say: {fr: Co-courant, en: Parallel flow}
    formulas: [eps = (1 - exp(-NTU (1 + Cr)))/(1 + Cr), NTU = -ln(1 - eps (1 + Cr))/(1 + Cr)]
  - say: {fr: Contre-courant avec Cr < 1, en: Counter flow with Cr < 1}
    formulas:
      - eps = (1 - exp(-NTU (1 - Cr)))/(1 - Cr exp(-NTU (1 - Cr)))
      - NTU = ln((eps - 1)/(eps Cr - 1))/(Cr - 1)
  - say: {fr: Contre-courant avec Cr = 1, en: Counter flow with Cr = 1}
    formulas: [eps = NTU/(1 + NTU), NTU = eps/(1 - eps)]

# Other structures that a variant may take. Each gives only what changes.
cases:
  counter-cold-min:
    words: &counter_words
      flow: {fr: à contre-courant, en: counter-flow}
    physics: &counter_physics
      - say: *balances
        equations:
          - Ch dT_hot/dx = -UA (T_hot - T_cold)
          - Cc dT_cold/dx = -UA (T_hot - T_cold)
        conditions: [T_hot(0) = Th_in, T_cold(1) = Tc_in]
        find: [T_hot, T_cold]
    conditions: [Th_in > Tc_in, Cc < Ch, *same_outlet]
    steps:
      - &counter_eps
        id: eps
        formula: *counter
        mistakes: &took_parallel
          - {formula: *parallel, say: {fr: La relation du co-courant, en: The parallel-flow relation}}
      - &counter_sketch
        id: sketch
        sketch:
          - {points: 0.5, say: {fr: Les courbes varient dans le même sens, en: Both curves slope the same way}}
          - *never_cross
          - *labelled
      - id: sketch_limit
        model:
          fr: "Le fluide froid sort à {Th_in}, et le fluide chaud à {T_limit}."
          en: "The cold stream leaves at {Th_in}, and the hot one at {T_limit}."
        sketch:
          - {points: 0.5, say: {fr: Le froid sort à l'entrée du chaud, en: The cold stream leaves at the hot inlet's temperature}}
          - {points: 0.5, say: {fr: Tout l'échange se fait à l'entrée du froid, en: All the exchange is at the cold inlet}}
        plot:
          over: x from 0 to 1
          unit: K
          curves:
            - {label: *hot, formula: *hot_limit, end: T_limit}
            - {label: *cold, formula: *cold_limit, end: Tc_in}

  counter-hot-min:
    words: *counter_words
    givens:
      Ch: {value: 5 W/K, vary: 4 to 16 by 1}
      Cc: {value: 10 W/K, vary: 4 to 16 by 1, aliases: [Cf]}
    unmarked:
      T_limit: {formula: "limit(T_cold(0), UA, inf)", unit: K, label: {fr: T_limite}}
    physics: *counter_physics
    conditions: [Th_in > Tc_in, Ch < Cc, *same_outlet]
    steps:
      - *counter_eps
      - *counter_sketch
      - id: sketch_limit
        model:
          fr: "Le fluide chaud sort à {Tc_in}, et le fluide froid à {T_limit}."
          en: "The hot stream leaves at {Tc_in}, and the cold one at {T_limit}."
        sketch:
          - {points: 0.5, say: {fr: Le chaud sort à l'entrée du froid, en: The hot stream leaves at the cold inlet's temperature}}
          - {points: 0.5, say: {fr: Tout l'échange se fait à l'entrée du chaud, en: All the exchange is at the hot inlet}}
        plot:
          over: x from 0 to 1
          unit: K
          curves:
            - {label: *hot, formula: *hot_limit, start: Th_in}
            - {label: *cold, formula: *cold_limit, start: T_limit}

  counter-balanced:
    words: *counter_words
    unmarked:
      Cc: {formula: Ch, unit: W/K, aliases: [Cf]}
    physics: *counter_physics
    steps:
      - {id: NTU, mistakes: []}
      - {id: Cr, mistakes: []}
      - {id: eps, formula: NTU/(1 + NTU), mistakes: *took_parallel}
      - {id: q_max, mistakes: []}
      - {id: Th_out, mistakes: []}
      - {id: Tc_out, mistakes: []}
      - id: sketch
        sketch:
          - {points: 0.5, say: {fr: Deux droites parallèles, en: Two parallel straight lines}}
          - *never_cross
          - *labelled
      - id: sketch_limit
        model:
          fr: "Le fluide chaud sort à {T_limit}, et le fluide froid à {Th_in}."
          en: "The hot stream leaves at {T_limit}, and the cold one at {Th_in}."
        sketch:
          - {points: 0.5, say: {fr: Les deux droites se confondent, en: The two lines merge}}
          - {points: 0.5, say: {fr: Chaque fluide sort à l'entrée de l'autre, en: Each stream leaves at the other's inlet temperature}}
        plot:
          over: x from 0 to 1
          unit: K
          curves:
            - {label: *hot, formula: *hot_limit}
            - {label: *cold, formula: *cold_limit}
