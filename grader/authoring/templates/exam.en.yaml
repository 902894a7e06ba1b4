# yaml-language-server: $schema=$schema_file
#
# An exam for grader. Audit it with "grader check THIS_FILE", then draw and print its variants with
# "grader variants THIS_FILE --count 3 --seed 1 --out papers".
format: 1
id: $id
title: Heat transfer                    # any text may be in several languages: {en: ..., fr: ..., ar: ...}
language: en                            # of the printed papers: en or fr

header:                                 # printed at the top of each paper; every line is optional
  institution: Name of the institution
  department: Name of the department
  session: First term
  duration: 1 h
  instructions: For each result, give the formula, then the value with its unit.

# In order: files in this folder, and the names of shipped problems ("grader list" shows them).
problems:
  - $first.yaml

total: 4                                # the problems must add up to this

# These are the defaults. A step may have a "policy" of its own.
policy:
  tolerance: 1 %
  figures: 2                            # the exact value rounded to two figures, or more, passes too
  temperature_tolerance: 0.5 K
  missing_unit_cost: 0 %                # of the value points
  wrong_unit_cost: 100 %
  carried_credit: 100 %                 # an error costs once
  value_implies_formula: false          # a bare value earns no formula points
