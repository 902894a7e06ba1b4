"""Each variant's paper, correction and marking grid, written as PDFs with their sources."""

import itertools
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from grader.common.cache import digest
from grader.common.errors import GraderError
from grader.common.files import write_atomically
from grader.common.language import Language
from grader.exam.paper import Exam
from grader.reports.figures import image_source
from grader.reports.typesetting import compile_file, compile_source
from grader.reports.typst_sources import Source, Sources

# A source's first line holds the digest of the rest as it was written, which tells an edit from a reprint.
_STAMP = "// grader source, format 1, {}. Keep this line."
_STAMPED = re.compile(r"// grader source, format 1, (\w+)\.[^\n]*\n(.*)", re.DOTALL)


def _to_stderr(message: str) -> None:
    print(message, file=sys.stderr)


def write_papers(
    exam: Exam,
    folder: Path,
    variants: Iterable[int],
    language: Language,
    tell: Callable[[str], None] = _to_stderr,
) -> list[Path]:
    """Returns the PDFs, sources and images. `tell` hears what became of each source that was edited."""
    numbers = list(dict.fromkeys(variants))
    for variant in numbers:
        exam.paper(variant)  # refuses an unknown one before anything is written
    written: list[Path] = []
    for variant in numbers:
        sources = Sources(exam, variant, language)
        documents = {"paper": sources.paper(), "correction": sources.correction(), "grid": sources.grid()}
        try:
            pdfs = {kind: compile_source(source.text, source.files) for kind, source in documents.items()}
        except GraderError:
            _check_figures(exam, variant, language)
            raise
        for kind, source in documents.items():
            path = folder / f"variant-{variant}-{kind}.typ"
            written += _write(path, source, pdfs[kind], tell)
    return list(dict.fromkeys(written))


def _check_figures(exam: Exam, variant: int, language: Language) -> None:
    """Name the figure that Typst cannot read, if one is to blame."""
    for exercise in exam.paper(variant).exercises.values():
        if figure := exercise.problem.figure:
            drawing, files = image_source(exercise, figure, language)
            try:
                compile_source(f"#{drawing}", files)
            except GraderError as error:
                cause = f"problem {exercise.problem.id}, figure {figure.name}: {error.cause}"
                raise GraderError(cause, error.remedy) from error


def _write(path: Path, source: Source, pdf: bytes, tell: Callable[[str], None]) -> list[Path]:
    images = [path.with_name(name) for name in source.files]
    for image in images:
        write_atomically(image, source.files[image.name])
    stamp = _digest(source.text)
    edited_from = _edited_from(path)
    if edited_from == stamp:
        pdf = compile_file(path)
        tell(f"{path}: you have edited it, so it is kept, and its PDF is made from your text.")
    else:
        if edited_from is not None:
            kept = _set_aside(path)
            tell(f"{path}: the exam has changed, so it is written afresh. Your text is kept as {kept.name}.")
        write_atomically(path, f"{_STAMP.format(stamp)}\n{source.text}")
    write_atomically(path.with_suffix(".pdf"), pdf)
    return [path.with_suffix(".pdf"), path, *images]


def _digest(text: str) -> str:
    return digest(text.encode())[:16]


def _edited_from(path: Path) -> str | None:
    """The digest of the text that was edited, or "" if it is unknown. None if there is no edit to lose."""
    if not path.is_file():
        return None
    stamped = _STAMPED.fullmatch(path.read_text(encoding="utf-8-sig", errors="replace"))
    if not stamped:
        return ""
    return None if _digest(stamped[2]) == stamped[1] else stamped[1]


def _set_aside(path: Path) -> Path:
    names = (path.with_suffix(f".edited-{n}.typ") for n in itertools.count(1))
    kept = next(name for name in names if not name.exists())
    write_atomically(kept, path.read_bytes())
    return kept
