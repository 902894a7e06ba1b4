"""Mark worked engineering exams step by step.

The names in `__all__` are the public API; see docs/python-api.md. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.common.errors import GraderError
    from grader.exam.loading import load_exam
    from grader.exam.paper import Exam
    from grader.marking.mark import mark_copy
    from grader.marking.model import Copy, CopyMark, Decision, StepMark

__all__ = ["Copy", "CopyMark", "Decision", "Exam", "GraderError", "StepMark", "load_exam", "mark_copy"]

_MODULES = ("common.errors", "marking.model", "exam.loading", "marking.mark")


def __getattr__(name: str) -> object:
    # On demand, so that `grader --help` does not wait for the parser.
    for module in _MODULES if name in __all__ else ():
        if found := getattr(import_module(f"grader.{module}"), name, None):
            return found
    raise AttributeError(f"module 'grader' has no attribute '{name}'")
