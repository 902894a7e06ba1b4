"""Reading free-form working: which statements answer which step."""
