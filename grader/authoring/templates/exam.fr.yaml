# yaml-language-server: $schema=$schema_file
#
# Un examen pour grader. Vérifiez-le avec « grader check CE_FICHIER », puis tirez et imprimez ses variantes
# avec « grader variants CE_FICHIER --count 3 --seed 1 --out sujets ».
format: 1
id: $id
title: Transfert thermique              # tout texte peut être en plusieurs langues : {fr: ..., en: ..., ar: ...}
language: fr                            # celle des sujets imprimés : fr ou en

header:                                 # l'en-tête de chaque sujet ; chaque ligne est facultative
  institution: Nom de l'établissement
  department: Nom du département
  session: Premier semestre
  duration: 1 h
  instructions: Pour chaque résultat, donner l'expression littérale, puis la valeur avec son unité.

# Dans l'ordre : des fichiers de ce dossier, ou les noms d'exercices fournis (« grader list » les affiche).
problems:
  - $first.yaml

total: 4                                # la somme des points des exercices

# Voici les valeurs par défaut. Une question peut avoir sa propre « policy ».
policy:
  tolerance: 1 %
  figures: 2                            # la valeur exacte arrondie à deux chiffres, ou plus, est aussi acceptée
  temperature_tolerance: 0.5 K
  missing_unit_cost: 0 %                # des points de la valeur, si l'unité manque
  wrong_unit_cost: 100 %                # si elle est fausse
  carried_credit: 100 %                 # une erreur n'est comptée qu'une fois
  value_implies_formula: false          # une valeur seule ne rapporte pas les points de la formule
