"""An exam's own key, as a copy."""

from grader.exam.paper import Paper
from grader.marking.wording import expected_answer


def model_answers(paper: Paper) -> dict[str, str]:
    """A right answer to each step but the sketches, by full id."""
    return {
        step.id: expected_answer(exercise, step, "en")
        for exercise in paper.exercises.values()
        for step in exercise.problem.steps
        if step.kind != "sketch"
    }
