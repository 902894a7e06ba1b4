"""Whatever a class handed in, as copies. One bad file never stops the rest."""

import re
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from msgspec.structs import replace

from grader.common.decoding import decode_text, too_large
from grader.common.errors import GraderError
from grader.copies import limits
from grader.copies.batch import Batch, Finding
from grader.copies.column_map import ColumnMap, load_column_map
from grader.copies.documents import is_graders_own, parse_json, parse_yaml, read_documents
from grader.copies.grids import Grid, is_workbook, read_grids
from grader.copies.headings import is_score_heading, squeeze
from grader.copies.layout import find_layout
from grader.copies.piles import Found, attach_scans, settle_repeats, with_folder_ids
from grader.copies.sources import SCAN_SUFFIXES, Source, find_sources
from grader.copies.step_names import StepNames
from grader.copies.tables import read_tables
from grader.exam.paper import Exam

_WORKING = (".txt", ".text", ".md", ".markdown", ".tex")
_YAML = (".yaml", ".yml")
_JSON = (".json", ".jsonl", ".ndjson")
_TABLES = (".csv", ".tsv", ".tab")
_DOCUMENTS = (".doc", ".docx", ".odt", ".rtf", ".pages")
_LIKE_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_LIKE_YAML = re.compile(r"^[- ]*answers:\s*\n\s+[\w.-]+:", re.MULTILINE)
_SCORES_JSON = re.compile(r'\{"exam":"[^"]*",\s*"copies":\[(\]|\s*\{"id":.*?"total":\d)')
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around what was pasted from Markdown
_NOTICE = re.compile(  # a file's name, squeezed
    r"(readme|lisezmoi|alire|instructions?|consignes?|notice|licen[cs]e|enonces?|bareme)\D*|notes?|sujet"
)
_SQLITE = b"SQLite format 3\0"
_FORMATS = "Give YAML, JSON, CSV, xlsx, xls or ods, or working as .txt, .md or .tex."


def read_copies(
    exam: Exam,
    paths: Iterable[Path],
    *,
    columns: Path | None = None,
    skip: Iterable[Path] = (),
    progress: Callable[[int, int], None] | None = None,
) -> Batch:
    """Read files, folders and zips. Raises GraderError only for a missing path or a bad column map.

    `skip` holds the caller's own files, such as its output. `progress` is told how many files are read,
    and of how many.
    """
    names = StepNames(exam)
    reader = _Reader(exam, names, load_column_map(columns, names) if columns else ColumnMap())
    own = [*skip, *filter(None, [columns])]
    if Path(exam.origin).is_absolute():
        own.append(Path(exam.origin))
    batch = Batch()
    found: list[Found] = []
    with ExitStack() as zips:
        sources = find_sources(paths, own, batch, zips)
        for done, source in enumerate(sources, 1):
            for sheet, part in enumerate(reader.read(source) if source.suffix not in SCAN_SUFFIXES else ()):
                found += [Found(copy, source, (done, sheet)) for copy in part.copies]
                batch.rejected += part.rejected
                batch.warnings += part.warnings
                batch.skipped += part.skipped
            if progress:
                progress(done, len(sources))
    scans = [source for source in sources if source.suffix in SCAN_SUFFIXES]
    batch.copies = attach_scans(settle_repeats(with_folder_ids(found), batch), scans, batch)
    return batch


def holds_work(exam: Exam, path: Path, inputs: Iterable[Path]) -> bool:
    """Whether a file is a gradebook, or has answers in it; or is one of `inputs`, and not earlier marks."""
    if not path.is_file() or not path.stat().st_size:
        return False
    with path.open("rb") as stream:
        start = stream.read(2000)
    if _is_scores(start.decode("utf-8-sig", "replace")):
        return False
    if start.startswith(_SQLITE) or path.resolve() in {each.resolve() for each in inputs}:
        return True
    return any(copy.answers for copy in read_copies(exam, [path]).copies)


def _is_scores(text: str) -> bool:
    line = text[:2000].partition("\n")[0]
    return bool(_SCORES_JSON.match(text, 0, 2000)) or (
        line.startswith("id") and is_score_heading(re.split(r"[\s,;]+", line.strip()))
    )


class _Reader:
    def __init__(self, exam: Exam, names: StepNames, columns: ColumnMap) -> None:
        self.exam = exam
        self.names = names
        self.columns = columns

    def read(self, source: Source) -> list[Batch]:
        try:
            return self._by_content(source, source.read(limits.FILE_BYTES))
        except GraderError as error:
            line = f"line {error.line}: " if error.line else ""
            finding = Finding(source.name, line + error.message)
        except Exception as error:
            cause = f"could not be read, through a fault in grader ({type(error).__name__})."
            finding = Finding(source.name, f"{cause} Save it in another format, and please report this.")
        return [Batch(rejected=[finding])]

    def _by_content(self, source: Source, content: bytes) -> list[Batch]:
        suffix = source.suffix
        if content.startswith(_SQLITE):
            return _not_a_copy(source, "is a gradebook, not an answer file. Open it with --book.")
        if suffix in _DOCUMENTS or content.startswith(b"{\\rtf"):
            raise GraderError(
                "is a formatted document, which grader does not read.", "Save it as plain text."
            )
        if is_workbook(content):
            return self._tables(source, self._grids(source, content))
        known = suffix in (*_WORKING, *_YAML, *_JSON, *_TABLES)
        try:
            text = decode_text(content, source.name)
        except GraderError as error:
            raise error if known else GraderError("is not an answer file.", _FORMATS) from None
        if not text.strip():
            raise GraderError("is empty.", "Ask for it again, or remove it.")
        if _is_scores(text):
            return _not_a_copy(source, "holds marks written by grader, not answers.")
        if suffix in _JSON or (suffix not in _YAML and _LIKE_JSON.match(text)):
            return self._documents(source, parse_json(_FENCE.sub("", text), source.name))
        if suffix in _YAML or _LIKE_YAML.search(text, 0, 2000):
            _check_size(source, content, limits.YAML_BYTES)
            return self._documents(source, parse_yaml(_FENCE.sub("", text), source.name))
        if suffix in _TABLES or self._is_table(source, text):
            return self._tables(source, self._grids(source, content))
        if not known:
            raise GraderError("is not an answer file.", _FORMATS)
        _check_size(source, content, limits.WORKING_BYTES)
        return self._working(source, text)

    def _grids(self, source: Source, content: bytes) -> list[Grid]:
        return read_grids(
            content, source.name, lambda cell: bool(self.columns.get(cell)) or self.names.known(cell)
        )

    def _is_table(self, source: Source, text: str) -> bool:
        """Working may hold a table of results; a table of copies has a header that says whose they are."""
        start = "\n".join(text[:100_000].split("\n")[:40])
        try:
            (grid,) = self._grids(source, start.encode())
        except GraderError:
            return False
        layout = find_layout(grid.rows, self.names, self.columns)
        if layout is None or not layout.fields.keys() & {"id", "login", "name"}:
            return False
        widths = {len(row.cells) for row in grid.rows if row.line > layout.header.line}
        regular = "id" in layout.fields or len(layout.header.cells) in widths
        return regular and (layout.is_plain_header or layout.numbered)

    def _tables(self, source: Source, grids: list[Grid]) -> list[Batch]:
        if any(is_score_heading(grid.rows[0].cells) for grid in grids if grid.rows):
            return _not_a_copy(source, "holds marks written by grader, not answers.")
        return read_tables(self.exam, grids, source, self.names, self.columns)

    def _documents(self, source: Source, documents: list[object]) -> list[Batch]:
        if is_graders_own(documents):
            return _not_a_copy(source, "holds marks or a column map, not answers.")
        return [read_documents(self.exam, documents, source, self.names)]

    def _working(self, source: Source, text: str) -> list[Batch]:
        from grader.copies.working.reader import read_working

        copy = read_working(self.exam, text, source.copy_id, source.name)
        self.exam.paper(copy.variant)
        batch = Batch([replace(copy, name=copy.name or source.student)])
        is_anonymous = copy.id == source.copy_id and not copy.name and not source.own_folder
        if is_anonymous and _NOTICE.fullmatch(squeeze(copy.id)):
            if not any(self.exam.steps[step].kind in ("quantity", "equation") for step in copy.answers):
                return _not_a_copy(
                    source, 'is a notice, with no result in it. If it is a copy, add a line "id: …".'
                )
            batch.warnings.append(
                Finding(source.name, "is named like a notice, but is marked, as it holds results.")
            )
        elif is_anonymous and not copy.answers and not copy.loose:
            cause = "holds no answer, and is marked as a blank copy."
            batch.warnings.append(Finding(source.name, f"{cause} If it is not a copy, remove it."))
        return [batch]


def _check_size(source: Source, content: bytes, limit: int) -> None:
    if len(content) > limit:
        raise too_large(source.name, limit)


def _not_a_copy(source: Source, message: str) -> list[Batch]:
    """Found in a folder, it is passed over; given by name, it is a mistake."""
    findings = [Finding(source.name, message)]
    return [Batch(rejected=findings) if source.named else Batch(skipped=findings)]
