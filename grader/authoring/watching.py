"""Auditing an exam again each time one of its files is saved."""

import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from grader.authoring.audit import Audit
from grader.common.errors import GraderError
from grader.exam.source import FIGURE_SUFFIXES

_PAUSE = 0.3  # seconds


def audits_on_save(
    audit: Callable[[], Audit], wait: Callable[[], object] = lambda: time.sleep(_PAUSE)
) -> Iterator[Audit | GraderError]:
    """Never ends. Only the first audit raises: later, an editor may be replacing the file."""
    started = time.time_ns()
    result: Audit | GraderError = audit()
    watched: set[Path] = set()
    before: dict[Path, tuple[int, int]] = {}
    while True:
        watched.update(result.files if isinstance(result, Audit) else ())
        # A file first met in this audit may have been saved while the audit ran.
        ended = time.time_ns()
        before = {p: each for p, each in _stamps(watched).items() if not started < each[0] <= ended} | before
        yield result
        while (now := _stamps(watched)) == before:
            wait()
        before, started = now, time.time_ns()
        try:
            result = audit()
        except GraderError as error:
            result = error


def _stamps(files: Iterable[Path]) -> dict[Path, tuple[int, int]]:
    """Of the files, and of the YAML files and images beside them: a missing one may be added."""
    stamps = {}
    for path in {each for file in files for each in (file, *_neighbours(file))}:
        try:
            status = path.stat()
        except OSError:
            continue
        stamps[path] = status.st_mtime_ns, status.st_size
    return stamps


def _neighbours(file: Path) -> Iterator[Path]:
    return (
        path for path in file.parent.glob("*") if path.suffix.lower() in (".yaml", ".yml", *FIGURE_SUFFIXES)
    )
