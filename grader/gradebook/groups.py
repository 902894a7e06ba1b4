"""One step across all copies, in groups that one decision can fairly mark."""

from collections.abc import Container, Hashable

from grader.gradebook.marks import Marks
from grader.marking.groups import answer_key
from grader.marking.mark import is_blank


def group_copies(marks: Marks, step_id: str, apart: Container[str] = ()) -> list[list[str]]:
    """Copy ids, largest group first. The copies in `apart` each stand alone."""
    groups: dict[Hashable, list[str]] = {}
    keys: dict[tuple[int, str], Hashable] = {}
    for copy_id, record in marks.book.records.items():
        copy, exercise = record.copy, marks.exercise(copy_id, step_id)
        step = exercise.steps[step_id.rpartition(".")[2]]
        text = copy.answers.get(step_id, "").strip()
        mark = marks.machine(copy_id, step_id)
        # What is still on paper, drawn, or in doubt must be looked at copy by copy.
        unseen = (mark.pending and (is_blank(text) or step.kind == "sketch")) or step_id in copy.doubts
        if unseen or copy_id in apart:
            groups[copy_id] = [copy_id]
            continue
        if (copy.variant, text) not in keys:
            keys[copy.variant, text] = answer_key(exercise, step, text)
        # The same number can be right in one copy, carried from its own error, and wrong in another.
        judged = (mark.verdict, mark.reason, mark.points, mark.suggested, record.decisions.get(step_id))
        groups.setdefault((copy.variant, keys[copy.variant, text], judged), []).append(copy_id)
    return sorted(groups.values(), key=len, reverse=True)
