format: 1
title: A synthetic competition
key: key.csv
papers:
  - {name: Physics, marks: reconciled.json, coefficient: 2}
seats: 1
