"""An exam's solved problems, each beside its text."""

from grader.authoring.findings import Case
from grader.exam.cases import cases_of
from grader.exam.paper import Exam, Exercise
from grader.exam.solved import Draw
from grader.exam.source import ExamSource


def cases_in(source: ExamSource, exam: Exam) -> dict[str, dict[str, Case]]:
    """By problem id, then by case, starting with "" for the problem as first written."""
    return {
        problem: {
            name: Case(Exercise(solved[name], Draw(name)), text, exam.solved.language)
            for name, text in cases_of(document).items()
        }
        for (problem, solved), document in zip(exam.solved.problems.items(), source.problems, strict=True)
    }
