"""The file that `grader variants` writes: an exam with its problems, figures and variants inside it."""

import math
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

import yaml

from grader.authoring.cases import cases_in
from grader.authoring.drawing import can_vary, draw_variants
from grader.authoring.findings import Case
from grader.common.errors import GraderError
from grader.common.files import write_atomically
from grader.exam.loading import load_exam
from grader.exam.paper import Exam
from grader.exam.solved import Draw
from grader.exam.source import FORMAT, ExamSource, shown_path

FILE_NAME = "exam.yaml"
_WIDTH = 110
_LONGEST_ONE_LINER = 80
_HEAD = """\
# Written by grader variants, with --count {count} --seed {seed}.
# This file needs no other. Keep it: copies are marked against the givens under "variants".
"""


def bundle_text(source: ExamSource, exam: Exam, count: int, seed: int) -> str:
    problems = cases_in(source, exam)
    if not any(map(can_vary, problems.values())):
        remedy = "Give some givens a range, as in {value: 0.6 cm, vary: 0.4 to 1 by 0.1}."
        raise GraderError("nothing in this exam varies.", remedy, file=shown_path(source.exam.file))
    draws = {name: draw_variants(cases, count, seed) for name, cases in problems.items()}
    variants = {
        str(number): {name: _frozen(problems[name], draws[name][number]) for name in problems}
        for number in range(count + 1)
    }
    data = source.bundle()
    data.pop("variants", None)
    # The bulky parts come last, so that the header and the policy stay in sight.
    inline = [_named_first(problem) for problem in data.pop("problems")]
    data = _named_first(data) | {"problems": inline, "variants": variants}
    body = yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=_WIDTH)
    text = _HEAD.format(count=count, seed=seed) + body
    _read_back(text, draws)
    return text


def write_bundle(text: str, folder: Path, source: ExamSource, *, force: bool) -> Path:
    path = folder / FILE_NAME
    if path.is_file():
        # Git or an editor on Windows may have changed the line ends.
        if path.read_bytes().replace(b"\r\n", b"\n") == text.encode():
            return path
        if path.resolve() in source.files and "variants" not in source.exam.data:
            raise GraderError("this is the exam's own source.", "Choose another folder for --out.", file=path)
        if not force:
            remedy = "Copies may be marked against it. Choose another folder, or replace it with --force."
            raise GraderError("a different exam is already there.", remedy, file=path)
    write_atomically(path, text)
    return path


def _read_back(text: str, draws: dict[str, list[Draw]]) -> None:
    """Marks will rest on the file, so it must say what was drawn."""
    with tempfile.TemporaryDirectory() as folder:
        (trial := Path(folder) / FILE_NAME).write_bytes(text.encode())
        try:
            variants = load_exam(trial).solved.variants
        except GraderError as error:
            raise GraderError(f"the variants would not load: {error.cause}", error.remedy) from None
    for problem, drawn in draws.items():
        for draw, variant in zip(drawn, variants, strict=True):
            for name, value in draw.givens.items():
                if not math.isclose(value, variant[problem].givens[name], rel_tol=1e-9):
                    cause = f"the values drawn for {problem}.{name} do not read back in its unit."
                    raise GraderError(cause, "Write that given in another unit.")


def _named_first(data: Mapping[str, Any]) -> dict[str, Any]:
    return {"format": str(FORMAT)} | {key: data[key] for key in ("id", "title") if key in data} | dict(data)


def _frozen(cases: dict[str, Case], draw: Draw) -> dict[str, Any]:
    case = cases[draw.case]
    givens = {}
    for name, value in draw.givens.items():
        variable, written = case.exercise.variables[name], case.document.data["givens"][name]
        if value == variable.value:  # as the author wrote it, so that it reads back to the last bit
            givens[name] = written if isinstance(written, str) else written["value"]
        else:
            givens[name] = (
                f"{variable.from_si(value):.12g} {variable.unit.text if variable.unit else ''}".strip()
            )
    words = {
        name: {language: text for language in ("en", "fr", "ar") if (text := getattr(label, language))}
        for name, label in draw.words.items()
    }
    return {key: part for key, part in {"case": draw.case, "givens": givens, "words": words}.items() if part}


class _Dumper(yaml.SafeDumper):
    """Every scalar is text to grader, so none is quoted for looking like a number."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def ignore_aliases(self, data: object) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)

    def text(self, text: str) -> yaml.Node:
        style = None
        if text in ("", "~", "null") or any(odd in text for odd in "\x85\u2028\u2029"):
            style = '"'
        elif "\n" in text:
            style = "|" if "\n" in text.rstrip("\n") or text.startswith("<") else ">"
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)

    def block(self, data: dict[str, Any]) -> yaml.Node:
        return self.represent_mapping("tag:yaml.org,2002:map", data, _is_short([*data, *data.values()]))

    def items(self, data: list[Any]) -> yaml.Node:
        return self.represent_sequence("tag:yaml.org,2002:seq", data, _is_short(data))


def _is_short(parts: Sequence[object]) -> bool:
    texts = [part for part in parts if isinstance(part, str) and "\n" not in part]
    return len(texts) == len(parts) and sum(len(text) + 2 for text in texts) <= _LONGEST_ONE_LINER


_Dumper.add_representer(str, _Dumper.text)
_Dumper.add_representer(dict, _Dumper.block)
_Dumper.add_multi_representer(dict, _Dumper.block)
_Dumper.add_representer(list, _Dumper.items)
_Dumper.add_multi_representer(list, _Dumper.items)
