"""Gradebooks that hold copies and nothing of any marker's: the start of a second or third marking."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from msgspec.structs import replace

from grader.common.errors import GraderError
from grader.exam.paper import Exam
from grader.gradebook.book import Gradebook
from grader.marking.model import Copy
from grader.results.marks import Work
from grader.results.rubrics import require_one_rubric


def blind_copy(versions: Sequence[Copy]) -> Copy:
    """`versions` are one copy, as each earlier marker's book has it."""
    first = versions[0]
    if any(each.on_paper for each in versions):
        # What a marker typed from the paper is already that marker's reading of it.
        return Copy(first.id, variant=first.variant, name=first.name, scan=first.scan, on_paper=True)
    answers, doubts = {}, dict(first.doubts)
    for step in dict.fromkeys(step for each in versions for step in each.answers):
        readings = list(dict.fromkeys(each.answers.get(step, "").strip() for each in versions))
        answers[step] = "\n".join(filter(None, readings))
        if len(readings) > 1:
            doubts[step] = "conflict"
    return replace(first, answers=answers, doubts=doubts)


def blind_copies(books: Sequence[Work], ids: Iterable[str]) -> list[Copy]:
    return [blind_copy([book.records[copy].copy for book in books if copy in book.records]) for copy in ids]


def start_book(path: Path, exam: Exam, copies: Sequence[Copy], marker: str | None = None) -> None:
    """An anonymous book. It never replaces a file."""
    for copy in copies:
        exam.paper(copy.variant)  # refused before a file is made
    with Gradebook.create(path, exam, marker=marker, anonymous=True) as book:
        book.import_copies(copies)


def extend_pile(path: Path, source: Path, exam: Exam, copies: Sequence[Copy]) -> int:
    """Start the third marker's book, or add what it lacks. Gives the number of copies added."""
    if not path.exists():
        start_book(path, exam, copies)
        return len(copies)
    with Gradebook.open(path) as book:
        require_one_rubric([(source, exam), (path, book.exam)])
        if not book.anonymous:
            raise GraderError("is not a blind gradebook.", "Give the pile a new name.", file=path)
        return len(book.import_copies([copy for copy in copies if copy.id not in book.records]).new)
