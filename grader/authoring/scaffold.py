"""Commented files to start a problem or an exam from."""

import re
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Literal, TypeAlias

from grader.authoring import json_schema
from grader.common.errors import GraderError
from grader.common.files import write_atomically
from grader.common.language import Language

Kind: TypeAlias = Literal["problem", "exam"]
KINDS: dict[str, Kind] = {
    "problem": "problem",
    "problème": "problem",
    "exercice": "problem",
    "exam": "exam",
    "examen": "exam",
}


def kind_named_by(name: str) -> Kind:
    """final-exam.yaml is an exam, and anything that does not say so is a problem."""
    words = re.split(r"[\W\d_]+", Path(name).stem.lower())
    return "exam" if "exam" in map(KINDS.get, words) else "problem"


def scaffold(kind: Kind, name: str, language: Language = "en") -> list[Path]:
    """Write the file, an exam's first problem, and the schema that they point to. Replaces nothing."""
    path = Path(name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml")
    slug = "-".join(re.findall(r"\w+", path.name.rpartition(".")[0]))[:60]
    if not slug:
        raise GraderError(f'"{name}" cannot name a file.', "Use letters and digits, as in composite-wall.")
    first = f"{slug}-{'exercice' if language == 'fr' else 'problem'}-1"
    contents = {path: _filled(kind, language, id=slug, first=first)}
    if kind == "exam":
        contents[path.with_name(f"{first}.yaml")] = _filled("problem", language, id=first)
    for each in contents:
        if each.exists() or each.is_symlink():
            raise GraderError("this file already exists.", "Choose another name.", file=each)
    if not (schema := path.with_name(json_schema.FILE_NAME)).exists():
        contents[schema] = json_schema.schema_text()
    for each, content in contents.items():
        write_atomically(each, content)
    return list(contents)


def _filled(kind: Kind, language: Language, **names: str) -> str:
    template = files(__package__).joinpath("templates", f"{kind}.{language}.yaml").read_text(encoding="utf-8")
    return Template(template).safe_substitute(names, schema_file=json_schema.FILE_NAME)
