"""Where `score` and `template` write: to stdout, or to the file of --out."""

import codecs
import enum
import sys
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from grader.common.errors import GraderError

Format = TypeVar("Format", bound=enum.StrEnum)
OutOption = Annotated[Path | None, typer.Option("--out", metavar="PATH", help="Write to this file.")]


def format_of(out: Path | None, formats: type[Format]) -> Format | None:
    return formats.__members__.get(out.suffix.lower().lstrip(".")) if out else None


def write_output(content: bytes, out: Path | None, for_excel: bool) -> None:
    if out is None:
        sys.stdout.write(content.decode())
        sys.stdout.flush()
        return
    from grader.common.files import write_atomically
    from grader.results.roster import is_key

    if is_key(out):
        raise GraderError(
            "is a key of copy codes, which cannot be made again.", "Give --out another name.", file=out
        )
    if out.exists() and not out.is_file() and not out.is_dir():
        out.write_bytes(content)  # a device or a pipe, which must not be replaced
    else:
        # Without the mark, Excel reads accents in the system's code page.
        write_atomically(out, codecs.BOM_UTF8 + content if for_excel and not content.isascii() else content)
