"""`grader compare`: are two formulas, values or equations the same?"""

import codecs
import enum
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from grader.cli.shared import (
    FINDINGS,
    MARKING,
    FormatOption,
    LanguageOption,
    TextOrJson,
    language_of,
    print_json,
    tell,
)
from grader.common.errors import GraderError
from grader.common.language import Language

if TYPE_CHECKING:
    from grader.judge.comparison import Comparison

commands = typer.Typer()

_LARGEST_FILE = 200_000_000  # bytes


class KindChoice(enum.StrEnum):
    formula = "formula"
    value = "value"
    equation = "equation"


class DomainChoice(enum.StrEnum):
    positive = "positive"
    real = "real"


@commands.command(
    rich_help_panel=MARKING,
    epilog='Example: grader compare "sqrt(h*P/(k*A))" "√(hP/kA)"',
    # A formula may start with a minus sign, even with -h.
    context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
)
def compare(
    context: typer.Context,
    texts: Annotated[
        list[str] | None,
        typer.Argument(metavar="REFERENCE ANSWER", help="What is expected, and what was written."),
    ] = None,
    kind: Annotated[
        KindChoice | None, typer.Option(help="Guessed from the reference when not given.")
    ] = None,
    domain: Annotated[
        DomainChoice, typer.Option(help="The values that symbols take.")
    ] = DomainChoice.positive,
    pairs: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="JSON lines with kind, reference and answer; - is standard input."),
    ] = None,
    output: FormatOption = TextOrJson.text,
    lang: LanguageOption = None,
) -> None:
    """Say whether an answer is the same formula, value or equation as a reference."""
    from grader.judge import pairs as judge

    language = language_of(lang)
    texts = texts or []
    if texts == ["-h"]:
        typer.echo(context.get_help())
        return
    if stray := next((text for text in texts if text.startswith("--") and len(texts) != 2), None):
        raise GraderError(f"There is no option {stray}.", "See: grader compare --help")
    if len(texts) != (2 if pairs is None else 0):
        raise GraderError(
            "Give a reference and an answer, or else --pairs FILE.",
            'Put each in quotes: grader compare "2*x + 2" "2(x + 1)"',
        )
    if pairs is not None:
        _compare_lines(pairs, {"kind": kind and kind.value, "domain": domain.value}, language)
        return
    comparison = judge.compare(texts[0], texts[1], kind.value if kind else None, domain.value)
    if comparison.reason == "reference":
        raise GraderError(comparison.explanation.say("en"))
    if output is TextOrJson.json:
        print_json(_as_data(comparison, language))
    else:
        print(comparison.verdict)
        print(comparison.describe(language))
    if comparison.verdict != "equal":
        raise typer.Exit(FINDINGS)


def _compare_lines(source: str, defaults: dict[str, Any], language: Language) -> None:
    from grader.judge import pairs as judge

    for number, line in enumerate(_lines(source), start=1):
        try:
            comparison = judge.compare(*_pair(line, defaults))
            if comparison.reason == "reference":
                raise GraderError(comparison.explanation.say("en"))
            data = _as_data(comparison, language)
        except GraderError as error:
            tell(str(GraderError(error.message, file="stdin" if source == "-" else source, line=number)))
            data = {"verdict": "unclear", "kind": None, "read": "", "message": error.message}
        # Flushed, for a program that waits for each verdict before it sends the next pair.
        print(json.dumps(data), flush=True)


def _lines(source: str) -> Iterable[bytes]:
    from grader.common.decoding import decode_text, read_bytes

    if source == "-":
        return sys.stdin.buffer
    content = read_bytes(Path(source), _LARGEST_FILE)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # as PowerShell writes
        content = decode_text(content, source).encode()
    return content.splitlines()


def _pair(line: bytes, defaults: dict[str, Any]) -> tuple[str, str, Any, Any]:
    remedy = 'Write one object a line, such as {"kind": "value", "reference": "2 m", "answer": "200 cm"}.'
    try:
        # A number keeps its digits as they were written.
        fields = json.loads(line.decode("utf-8-sig"), parse_float=str, parse_int=str)
    except UnicodeDecodeError as error:
        raise GraderError("This line is not in UTF-8.", "Save the file as UTF-8.") from error
    except (ValueError, RecursionError) as error:
        raise GraderError("This line is not JSON.", remedy) from error
    if not isinstance(fields, dict):
        raise GraderError("This line is not a JSON object.", remedy)
    for key in ("reference", "answer"):
        if not isinstance(fields.get(key), str):
            raise GraderError(f'"{key}" is missing, or is not text.', remedy)
    for key, choices in (("kind", list(KindChoice)), ("domain", list(DomainChoice))):
        if fields.get(key) is None:
            fields[key] = defaults[key]
        elif fields[key] not in choices:
            raise GraderError(f'"{key}" must be one of: {", ".join(choices)}.')
    return fields["reference"], fields["answer"], fields["kind"], fields["domain"]


def _as_data(comparison: "Comparison", language: Language) -> dict[str, str | None]:
    return {
        "verdict": comparison.verdict,
        "kind": comparison.kind,
        "read": comparison.read.say(language),
        "message": comparison.explanation.say(language),
    }
