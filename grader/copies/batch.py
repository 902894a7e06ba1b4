"""What came of reading a class's files."""

from msgspec import Struct

from grader.marking.model import Copy


class Finding(Struct, frozen=True):
    source: str  # the file, and the row where there is one
    message: str

    def __str__(self) -> str:
        return f"{self.source}: {self.message}"


class Batch(Struct):
    """Each file and row is in `copies`, `rejected`, `scans` or `skipped`."""

    copies: list[Copy] = []
    rejected: list[Finding] = []
    warnings: list[Finding] = []  # about copies that were read all the same
    scans: list[str] = []  # attached to their copies
    skipped: list[Finding] = []  # system litter, grader's own files, rows of totals, sheets of notes
