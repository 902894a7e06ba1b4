"""A saved file that says which step each column of an export answers."""

from pathlib import Path

from msgspec import Struct

from grader.common.decoding import MEGABYTE, read_text
from grader.common.errors import GraderError, did_you_mean
from grader.copies.headings import Field, squeeze
from grader.copies.step_names import StepNames

FORMAT = 1
FIELDS: dict[str, Field] = {
    "id": "id",
    "name": "name",
    "first_name": "first_name",
    "variant": "variant",
    "scan": "scan",
    "ignore": "ignore",
}


class ColumnMap(Struct, frozen=True):
    """From a heading to one of FIELDS, or to a step's id with an optional unit."""

    exact: dict[str, str] = {}
    squeezed: dict[str, str] = {}

    def get(self, heading: str) -> str | None:
        return self.exact.get(heading) or (self.squeezed.get(squeeze(heading)) if self.squeezed else None)


def load_column_map(path: Path, names: StepNames) -> ColumnMap:
    from grader.common.yamlfile import LineMap, load_yaml

    document = load_yaml(read_text(path, MEGABYTE), path)
    columns = document.get("columns") if isinstance(document, dict) else None
    if not isinstance(document, dict) or not isinstance(columns, LineMap):
        remedy = 'Start one with "grader template EXAM --columns-of EXPORT".'
        raise GraderError('is not a column map: it has no "columns".', remedy, file=path)
    if document.get("format", str(FORMAT)) != str(FORMAT):
        raise GraderError("is in a format that this grader does not know.", "Upgrade grader.", file=path)
    for heading, meaning in columns.items():
        if not isinstance(meaning, str) or not (
            meaning in ("", *FIELDS) or len(names.match(meaning).steps) == 1
        ):
            remedy = did_you_mean(str(meaning), [*names.steps, *FIELDS])
            remedy = remedy or f"Write a step's full id, or one of: {', '.join(FIELDS)}."
            raise GraderError(f'"{meaning}" is not one step.', remedy, file=path, line=columns.lines[heading])
    meanings: dict[str, set[str]] = {}
    for heading, meaning in columns.items():
        meanings.setdefault(squeeze(heading), set()).add(meaning)
    return ColumnMap(
        dict(columns), {word: min(each) for word, each in meanings.items() if word and len(each) == 1}
    )
