"""The steps on which the markers of one copy differ."""

from collections.abc import Sequence

from grader.gradebook.marks import Marks


def differing_steps(books: Sequence[Marks], copy_id: str) -> list[str]:
    """Where two of the books settled on different points. A step still pending has no opinion."""
    marks = [book[copy_id].steps for book in books if copy_id in book.book.records]
    if len(marks) < 2:
        return []
    return [
        step
        for step in marks[0]
        if len({each[step].points for each in marks if step in each and not each[step].pending}) > 1
    ]
