# yaml-language-server: $schema=$schema_file
#
# Un exercice pour grader. Modifiez-le pas à pas, en laissant tourner « grader check CE_FICHIER --watch ».
# Entre { } ou [ ], la virgule sépare : écrivez 0.5, ou mettez le texte entre guillemets droits ("0,5").
# Mettez aussi entre guillemets droits une ligne de texte qui contient un deux-points.
format: 1
id: $id
title: Chauffage d'un ballon d'eau      # tout texte peut être en deux langues : {fr: ..., en: ...}
language: fr
points: 4                               # la somme des points des questions

# {m} est remplacé par la valeur de m : chaque variante imprime ainsi la sienne.
statement: >
  Un ballon contient m = {m} d'eau (c = {c}) à T_1 = {T1}. Une résistance de puissance P = {P}
  la porte à T_2 = {T2}, sans pertes.

# Les données.
givens:
  m: {value: 150 kg, vary: 50 to 300 by 10}     # « vary » : ce que tirent les variantes, dans la même unité
  c: {value: 4180 J/(kg·K), aliases: [cp]}      # « aliases » : les autres notations des étudiants
  T1: {value: 15 °C, vary: 8 to 22 by 1}
  T2: {value: 60 °C, vary: 45 to 80 by 5}
  P: {value: 2 kW, vary: 1.2 to 4 by 0.2}

# Les grandeurs qui ne rapportent pas de points, mais que les formules peuvent employer.
unmarked:
  ΔT: {formula: T2 - T1, unit: K, difference: true}

# Toute variante doit remplir ces conditions.
conditions:
  - {require: T1 < T2, say: L'eau s'échauffe}

# Les équations que grader résout. « step » reprend celles d'une question ; « equations » les listerait ici.
physics:
  - {step: bilan, find: t}

# Les questions.
steps:
  - id: Q                               # c'est aussi son symbole dans les formules suivantes
    ask: Chaleur reçue par l'eau
    formula: m c ΔT                     # une espace multiplie
    unit: MJ
    points: {formula: 0.5, value: 1}
    printed: 28.2                       # le résultat de votre propre corrigé, que « grader check » contrôle
    mistakes:                           # des formules, pour être reconnues dans chaque variante
      - {formula: m c T2, say: La température finale au lieu de l'écart}
    tests:                              # des réponses que « grader check » corrige
      - {answer: "Q = m cp (T2 - T1) = 28 215 kJ", points: 1.5, reason: correct}
      - {answer: "28,2 MJ", points: 1, reason: formula.missing}

  - id: bilan
    ask: Bilan d'énergie sur la durée de chauffage t
    equation: P t = Q                   # toute forme équivalente est juste
    points: 0.5

  - id: t                               # pas de formule : « physics » la trouve
    ask: Durée du chauffage
    unit: h
    points: {formula: 0.5, value: 1}
    tests:                              # une erreur sur Q n'est comptée qu'une fois
      - {answer: Q/P = 5 h, after: {Q: 36 MJ}, points: 1.5, reason: carried}

  - id: pertes
    ask: Avec des pertes, le chauffage serait-il plus long ou plus court ?
    points: 0.5
    choice:
      plus_long: {say: plus long, right: true, words: [plus de temps, plus longtemps, plus lent]}
      plus_court: {say: plus court, words: [moins de temps, plus rapide]}
    tests:
      - {answer: Il serait plus long, points: 0.5, reason: correct}
