"""Working out references with sympy, in a process that can be stopped."""
