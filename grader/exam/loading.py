"""Loading an exam: solved once, then read from the cache."""

from collections.abc import Callable
from pathlib import Path

from grader.common.cache import digest, recall, remember
from grader.common.codec import encode
from grader.exam.paper import Exam
from grader.exam.source import ExamSource, read_source
from grader.exam.stamp import code_stamp


def load_exam(name: str | Path, progress: Callable[[str], None] | None = None) -> Exam:
    """Load a shipped exam by name, or an exam or problem file by path.

    `progress` is told each step that is being solved. Raises GraderError on a fault in the files.
    """
    return solve_source(read_source(name), progress)


def solve_source(source: ExamSource, progress: Callable[[str], None] | None = None) -> Exam:
    key = digest(code_stamp("notation", "judge", "exam", "exam/solver"), encode(source.bundle()))
    if known := recall(key):
        return Exam.from_json(known, source.origin)
    from grader.exam.assembly import assemble  # pydantic is slow to import

    # Through JSON and back, so that it has the same fingerprint as when it comes from a cache or a gradebook.
    exam = Exam.from_json(encode(assemble(source, progress or (lambda step: None))), source.origin)
    remember(key, exam.to_json())
    return exam
