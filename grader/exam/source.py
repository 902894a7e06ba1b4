"""An exam's files, read but not yet checked, with the line of everything in them."""

import base64
import contextlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from grader.common.decoding import read_bytes, read_text
from grader.common.errors import GraderError, did_you_mean
from grader.common.yamlfile import LineList, LineMap, line_of, load_yaml
from grader.exam.shipped import shipped_exams, shipped_problems

FORMAT = 1
MAX_FILE_BYTES = 20_000_000
MAX_FIGURE_BYTES = 5_000_000
MAX_EXAM_BYTES = 50_000_000  # all its files, each counted as often as it is named
MAX_PROBLEMS = 100
FIGURE_SUFFIXES = (".svg", ".png", ".jpg", ".jpeg")

Where: TypeAlias = Sequence[str | int]


@dataclass(frozen=True)
class Document:
    """An exam or a problem, as it stands in a file."""

    file: Path
    data: LineMap

    def line(self, where: Where = ()) -> int | None:
        return line_of(self.data, where)

    def error(self, where: Where, cause: str, remedy: str = "") -> GraderError:
        return GraderError(cause, remedy, file=shown_path(self.file), line=self.line(where))


@dataclass(frozen=True)
class ExamSource:
    origin: str  # a shipped name, or an absolute path
    exam: Document
    problems: tuple[Document, ...]
    files: tuple[Path, ...]  # all that were read, figures too

    def bundle(self) -> dict[str, Any]:
        """The exam with its problems and figures inside it, needing no other file."""
        return {**self.exam.data, "problems": [problem.data for problem in self.problems]}


def shown_path(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def read_source(name: str | Path) -> ExamSource:
    """`name` is a shipped exam or problem, or the path of an exam or problem file."""
    shipped = shipped_problems() | shipped_exams()
    path = Path(name)
    if _is_file(path / "exam.yaml"):
        path /= "exam.yaml"
    if _is_file(path):
        origin = str(path := path.resolve())
    elif str(name) in shipped:
        origin, path = str(name), shipped[str(name)]
    else:
        remedy = (
            did_you_mean(str(name), shipped) or f"Give a YAML file, or one of: {', '.join(shipped_exams())}."
        )
        raise GraderError("no such exam or file.", remedy, file=name)
    reader = _Reader()
    top = reader.document(path)
    if "problems" not in top.data and "steps" in top.data:
        problem = reader.with_figures(top)
        return ExamSource(origin, _exam_around(problem), (problem,), tuple(reader.files))
    entries = top.data.get("problems")
    if not isinstance(entries, LineList) or not 0 < len(entries) <= MAX_PROBLEMS:
        remedy = f'An exam lists 1 to {MAX_PROBLEMS} "problems", and a problem lists its "steps".'
        raise top.error(["problems"], "this is neither an exam nor a problem.", remedy)
    problems = tuple(reader.with_figures(reader.problem(top, index)) for index in range(len(entries)))
    return ExamSource(origin, top, problems, tuple(reader.files))


def _exam_around(problem: Document) -> Document:
    """A lone problem is an exam of one problem."""
    data = LineMap()
    data.update(format=str(FORMAT), id=problem.data["id"], problems=[])
    data.update({key: problem.data[key] for key in ("title", "language") if key in problem.data})
    return Document(problem.file, data)


class _Reader:
    def __init__(self) -> None:
        self.files: list[Path] = []
        self.size = 0

    def count(self, path: Path, size: int) -> None:
        self.files.append(path)
        self.size += size
        if self.size > MAX_EXAM_BYTES:
            cause = f"takes the exam's files past {MAX_EXAM_BYTES // 10**6} MB in all."
            raise GraderError(cause, "Use smaller figures, or split the exam.", file=shown_path(path))

    def document(self, path: Path) -> Document:
        text = read_text(path, MAX_FILE_BYTES)
        self.count(path, len(text))
        data = load_yaml(text, shown_path(path))
        if not isinstance(data, LineMap):
            remedy = 'Start from "grader new".'
            raise GraderError("this is neither an exam nor a problem.", remedy, file=shown_path(path), line=1)
        data.setdefault("id", "-".join(path.stem.replace(".", " ").split()))
        return _checked_format(Document(path, data))

    def problem(self, exam: Document, index: int) -> Document:
        entry = exam.data["problems"][index]
        where = ("problems", index)
        if isinstance(entry, LineMap):
            return _checked_format(Document(exam.file, entry))
        if not isinstance(entry, str):
            raise exam.error(where, "a problem is a name, a file or a block of keys.")
        if entry.endswith((".yaml", ".yml")):
            return self.document(_inside(exam, where, entry))
        for folder in (".", "problems", "../problems") if Path(entry).name == entry else ():
            path = exam.file.parent / folder / f"{entry}.yaml"
            if _is_within_reach(exam, path) and _is_file(path) and path.resolve() != exam.file.resolve():
                return self.document(path.resolve())
        shipped = shipped_problems()
        if entry not in shipped:
            remedy = (
                did_you_mean(entry, shipped) or f'Put {entry}.yaml beside this file, or see "grader list".'
            )
            raise exam.error(where, f'there is no problem "{entry}".', remedy)
        return self.document(shipped[entry])

    def with_figures(self, problem: Document) -> Document:
        cases = problem.data.get("cases")
        holders = {(): problem.data} | {
            ("cases", name): case for name, case in (cases.items() if isinstance(cases, dict) else ())
        }
        for where, holder in holders.items():
            if isinstance(holder, dict) and isinstance(holder.get("figure"), str):
                holder["figure"] = self.figure(problem, [*where, "figure"], holder["figure"])
        return problem

    def figure(self, problem: Document, where: Where, name: str) -> dict[str, str]:
        if not name.lower().endswith(FIGURE_SUFFIXES):
            raise problem.error(where, f'"{name}" is not an image.', f"Use {', '.join(FIGURE_SUFFIXES)}.")
        path = _inside(problem, where, name)
        if path.stat().st_size > MAX_FIGURE_BYTES:
            cause = f'"{name}" is larger than {MAX_FIGURE_BYTES // 10**6} MB.'
            raise problem.error(where, cause, "Save it at a lower resolution.")
        self.count(path, path.stat().st_size)
        if name.lower().endswith(".svg"):
            return {"name": Path(name).name, "svg": read_text(path, MAX_FIGURE_BYTES).replace("\r\n", "\n")}
        return {
            "name": Path(name).name,
            "base64": base64.b64encode(read_bytes(path, MAX_FIGURE_BYTES)).decode(),
        }


def _checked_format(document: Document) -> Document:
    version = document.data.get("format", "")
    if isinstance(version, str) and version.isdecimal() and float(version) > FORMAT:
        cause = f"this file has format {version}, and this grader reads up to format {FORMAT}."
        raise document.error(["format"], cause, "Upgrade grader.")
    return document


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on a name that is too long)


def _is_within_reach(document: Document, path: Path) -> bool:
    """A colleague's file may read its own folder, and the problems/ beside a rubrics/ folder."""
    folder = document.file.resolve().parent
    roots = [folder, folder.parent / "problems"] if folder.name == "rubrics" else [folder]
    try:
        return any(path.resolve().is_relative_to(root) for root in roots)
    except (OSError, ValueError, RuntimeError):
        return False


def _inside(document: Document, where: Where, name: str) -> Path:
    relative = Path(name.replace("\\", "/"))
    path = document.file.parent / relative
    # The anchor is checked first: on Windows, resolving //host/share would contact that host.
    if relative.anchor or not _is_within_reach(document, path):
        raise document.error(where, f'"{name}" is outside this file\'s folder.', "Copy it into the folder.")
    if not _is_file(path):
        near: list[str] = []
        with contextlib.suppress(OSError):
            near = [sibling.name for sibling in path.parent.glob(f"*{path.suffix}")]
        raise document.error(where, f'there is no file "{name}".', did_you_mean(path.name, near))
    return path.resolve()
