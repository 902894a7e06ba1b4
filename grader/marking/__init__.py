"""A solved exam, answers and a marker's decisions give marks with reasons. No input or output."""
