"""What the solver's process writes back, one JSON line each."""

from msgspec import Struct

from grader.exam.solved import Problem


class Report(Struct, omit_defaults=True):
    working_on: str | None = None  # a variable or a step; "" for the problem as a whole
    solved: Problem | None = None
    failed: str = ""
