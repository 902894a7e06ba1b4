format: 1
title:
  fr: Transfert thermique et échangeurs de chaleur
  en: Heat transfer and heat exchangers
  ar: انتقال الحرارة والمبادلات الحرارية
language: fr
header:
  faculty: {fr: Faculté de technologie, en: Faculty of Technology, ar: كلية التكنولوجيا}
  department:
    fr: Département de génie des procédés et industrie pétrochimique
    en: Department of Process Engineering and Petrochemical Industry
    ar: قسم هندسة الطرائق والصناعات البتروكيميائية
  session:
    fr: Concours d'accès au doctorat, 2020/2021
    en: Doctoral entrance examination, 2020/2021
    ar: مسابقة الالتحاق بالدكتوراه 2020/2021
  speciality: {fr: Génie chimique, en: Chemical engineering, ar: هندسة كيميائية}
  date: 27/03/2021
  time: 15:00–17:00
  duration: 2 h
  coefficient: 3
  instructions:
    fr: Pour chaque résultat, donner l'expression littérale, puis la valeur avec son unité.
    en: For each result, give the formula, then the value with its unit.

problems: [u-rod, two-tanks, parallel-exchanger]
total: 20

policy:
  tolerance: 1 %
  figures: 2                    # the exact value rounded to two figures, or more, passes too
  temperature_tolerance: 0.5 K
  missing_unit_cost: 0 %        # of the value points
  wrong_unit_cost: 100 %
  carried_credit: 100 %         # an error costs once
  value_implies_formula: false
