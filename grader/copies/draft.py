"""One copy as it is gathered from the cells of a table or the keys of a file."""

import os
import re
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError
from grader.copies.batch import Batch, Finding
from grader.copies.sources import SCAN_SUFFIXES, Source, plain
from grader.copies.step_names import Target
from grader.exam.paper import Exam
from grader.marking.model import Copy, Doubt, Line

_BARE_NUMBER = re.compile(
    r"(?:[^\n;]*[=≈])?\s*[-+−]?[.,]?\d[\d.,\s]*(?:[eE][-+−]?\d+|[x×*·]?\s*(?<=[x×*·.]|\s)10\^\(?[-+−]?\d+\)?"
    r"|(?:[x×*·]\s*10)?[⁻⁺]?[⁰¹²³⁴-⁹]+|\^\(?[-+−]?\d+\)?)?"
)
_VARIANT = re.compile(r"(?:v|variante?|sujet|version)?\s*(?:n°\s*)?(\d{1,9})(?:[.,]0+)?", re.IGNORECASE)
_ROUNDED_ID = re.compile(r"\d(?:[.,]\d+)?[eE]\+\d+")
_ID_LENGTH = 200
_DAMAGE: dict[Doubt, str] = {
    "date-cell": "which a spreadsheet has probably made of a number",
    "error-cell": "a spreadsheet's error",
}


class Draft(Struct):
    place: str
    id: str = ""
    name: str = ""
    variant: str = ""
    scan: str = ""
    answers: dict[str, str] = {}
    doubts: dict[str, Doubt] = {}
    strays: list[tuple[Target, Line]] = []  # text under a heading that names no one step
    warnings: list[Finding] = []

    def add(
        self, target: Target, text: str, line: int, doubt: Doubt | None = None, join: bool = False
    ) -> None:
        """With `join`, a second answer to a step completes the first; without, it contradicts it."""
        if not text:
            return
        if target.unit and not doubt and len(text) < 1000 and _BARE_NUMBER.fullmatch(text):
            text = f"{text} {target.unit}"
        step = target.step
        if step is None:
            self.strays.append((target, Line(line, text, target.problem)))
            return
        if doubt:
            self.doubts[step] = doubt
        if doubt in _DAMAGE:
            self.warn(
                f'{step} holds "{text[:40]}", {_DAMAGE[doubt]}. Type it again, in a cell formatted as text.'
            )
        earlier = self.answers.setdefault(step, text)
        if earlier != text:
            self.answers[step] = f"{earlier}\n{text}"[:100_000]
            if not join and self.doubts.get(step) != "conflict":
                self.doubts[step] = "conflict"
                self.warn(f"{step} has two different answers. Keep one.")

    def warn(self, message: str) -> None:
        self.warnings.append(Finding(self.place, message))

    def file(self, exam: Exam, source: Source, batch: Batch) -> None:
        """Put it among the batch's copies, or among what is rejected."""
        try:
            batch.copies.append(self._copy(exam, source))
        except GraderError as error:
            batch.rejected.append(Finding(self.place, error.message))
        else:
            batch.warnings += self.warnings

    def _copy(self, exam: Exam, source: Source) -> Copy:
        copy_id = plain(self.id)
        if not copy_id:
            whose = f'the copy of "{plain(self.name)[:60]}"' if self.name else "this copy"
            raise GraderError(f"{whose} has no id.", "Give it one.")
        if len(copy_id) > _ID_LENGTH:
            raise GraderError(f"the id is longer than the limit of {_ID_LENGTH} characters.", "Shorten it.")
        if _ROUNDED_ID.fullmatch(copy_id):
            raise GraderError(f'a spreadsheet has rounded the id to "{copy_id}".', "Type it again, as text.")
        variant = read_variant(self.variant, copy_id, exam)
        loose = []
        for target, line in self.strays:
            for step in target.suspects:
                if step not in self.answers or self.doubts.get(step) == "uncertain-step":
                    self.answers[step] = f"{self.answers.get(step, '')}\n{line.text}".strip()[:100_000]
                    self.doubts[step] = "uncertain-step"
            if target.loose:
                loose.append(Line(line.number, f"{target.heading}: {line.text}", line.problem))
        name, scan = plain(self.name), self._scan(source)
        return Copy(
            copy_id, self.answers, variant, name, self.place, scan, loose=tuple(loose), doubts=self.doubts
        )

    def _scan(self, source: Source) -> str:
        if not self.scan:
            return ""
        # The marker's desk opens it, and the file may come from a student.
        if not self.scan.lower().endswith(SCAN_SUFFIXES) or self.scan.replace("\\", "/").startswith("//"):
            self.warn(
                f'the scan "{self.scan[:60]}" is not a PDF or an image on this computer, and is left out.'
            )
            return ""
        return os.path.normpath(Path(source.name).absolute().parent / self.scan)


def read_variant(text: str, copy_id: str, exam: Exam) -> int:
    if not text:
        return 0
    number = _VARIANT.fullmatch(text)
    if number and int(number[1]) < exam.variant_count:
        return int(number[1])
    held = "only variant 0" if exam.variant_count == 1 else f"variants 0 to {exam.variant_count - 1}"
    raise GraderError(f'{copy_id} has the unknown variant "{text[:20]}".', f"{exam.solved.id} has {held}.")
