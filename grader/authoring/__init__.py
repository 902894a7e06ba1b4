"""Auditing an exam and drawing its variants."""
