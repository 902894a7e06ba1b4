"""Are two values, formulas or equations the same?"""
