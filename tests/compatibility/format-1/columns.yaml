format: 1
columns:
  Response 1: capacitor.tau (ms)
