format: 1
id: mixed
title: A synthetic exam
problems: [capacitor.yaml, sun-radiation]
total: 10
policy: {missing_unit_cost: 50 %}
