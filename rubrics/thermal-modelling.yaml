format: 1
title: {en: Thermal modelling, fr: Modélisation thermique}
language: en
header:
  instructions:
    en: For each result, give the formula, then the value with its unit.
    fr: Pour chaque résultat, donner l'expression littérale, puis la valeur avec son unité.

problems: [fuse, solar-plate, gebhart-cavity]
total: 20

policy:
  tolerance: 1 %
  temperature_tolerance: 0.5 K
  carried_credit: 100 %
