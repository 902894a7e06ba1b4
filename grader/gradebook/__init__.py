"""Answers and decisions in one SQLite file, with their history."""
