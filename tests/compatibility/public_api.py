"""A program written against the first release. It must run unchanged on every later one."""

import sys
from fractions import Fraction

from grader import Copy, CopyMark, Decision, Exam, GraderError, StepMark, load_exam, mark_copy

exam = load_exam(sys.argv[1])
copy = Copy(id="A", name="Candidate 1", variant=1, answers={"capacitor.tau": "20 ms"})
marks = mark_copy(exam, copy, {"capacitor.curve": Decision(points=Fraction(3, 4))})
step = marks.steps["capacitor.tau"]

print(isinstance(exam, Exam), isinstance(marks, CopyMark), isinstance(step, StepMark))
print(exam.variant_count, next(iter(exam.steps)))
print(marks.id, marks.variant, marks.total, marks.pending, marks.max)
print(
    step.points, step.pending, step.max, step.verdict, step.reason, step.message("fr") != step.message("en")
)
try:
    load_exam("no-such-file.yaml")
except GraderError as error:
    print(error.file, error.line, bool(error.cause), bool(error.remedy))
