format: 1
id: "007"
variant: 0
answers:
  capacitor.law: du/dt = (E - u)/(R C)
  capacitor.tau: 2 R C = 20 ms
  capacitor.t1: 13,9 ms
  capacitor.delay: unnoticed
  capacitor.energy: Half of it heats the resistor
  sun-radiation.S: 6.09e18
