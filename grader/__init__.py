"""Mark worked engineering exams step by step."""
