"""`grader new`, `check`, `variants`, `list` and `schema`."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.progress import spinner
from grader.cli.shared import (
    AUTHORING,
    FINDINGS,
    ExamArgument,
    FormatOption,
    LanguageOption,
    TextOrJson,
    language_of,
    open_exam,
    print_json,
    tell,
)
from grader.common.errors import GraderError, did_you_mean

if TYPE_CHECKING:
    from grader.authoring.audit import Audit
    from grader.authoring.findings import Finding

commands = typer.Typer()


@commands.command(rich_help_panel=AUTHORING, epilog="Example: grader new problem composite-wall")
def new(
    kind: Annotated[str, typer.Argument(metavar="[problem|exam]", help="A problem, unless NAME says exam.")],
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The file to write.")] = None,
    lang: LanguageOption = None,
) -> None:
    """Start a problem or an exam from a commented example, in French or English."""
    from grader.authoring.scaffold import KINDS, kind_named_by, scaffold

    if name is not None and kind not in KINDS:
        remedy = did_you_mean(kind, ("problem", "exam")) or 'Write "grader new problem NAME" or "exam NAME".'
        raise GraderError(f'"{kind}" is neither "problem" nor "exam".', remedy)
    paths = scaffold(kind_named_by(kind), kind if name is None else name, language_of(lang))
    print(*paths, sep="\n")
    tell(f'Edit it, then run: grader check "{paths[0]}"')


@commands.command(rich_help_panel=AUTHORING, epilog="Example: grader check concours-2021")
def check(
    exam: ExamArgument,
    output_format: FormatOption = TextOrJson.text,
    watch: Annotated[bool, typer.Option("--watch", help="Check again on each save, until Ctrl-C.")] = False,
) -> None:
    """Audit an exam: points, units, solutions, conditions, self-tests and printed figures."""
    from grader.authoring.audit import audit_files
    from grader.authoring.watching import audits_on_save

    def audit() -> Audit:
        with spinner("Checking") as show:
            return audit_files(exam, lambda step: show(f"Solving {step}"))

    if not watch:
        result = audit()
        _report(result, output_format)
        raise typer.Exit(FINDINGS if result.findings else 0)
    with contextlib.suppress(KeyboardInterrupt):
        for outcome in audits_on_save(audit):
            if isinstance(outcome, GraderError):
                tell(str(outcome))
            else:
                _report(outcome, output_format)
            tell(f"{time.strftime('%H:%M:%S')} Waiting for a save. Ctrl-C stops.\n")


def _report(audit: Audit, output_format: TextOrJson) -> None:
    import msgspec

    if output_format is TextOrJson.json:
        print_json({"findings": msgspec.to_builtins(audit.findings)})
    else:
        for finding in audit.findings:
            print(finding)
    sys.stdout.flush()
    errors = sum(finding.severity == "error" for finding in audit.findings)
    counts = f"{_counted(errors, 'error')}, {_counted(len(audit.findings) - errors, 'warning')}."
    tell(counts if audit.findings else "No findings.")


@commands.command(
    rich_help_panel=AUTHORING, epilog="Example: grader variants concours-2021 --count 3 --seed 1 --out papers"
)
def variants(
    exam: ExamArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for exam.yaml and the papers.")],
    count: Annotated[int, typer.Option(min=0, metavar="N", help="Variants to add to the original.")] = 3,
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same variants.")] = 0,
    printing: Annotated[
        bool, typer.Option("--print/--no-print", help="Print each variant's paper, correction and grid.")
    ] = True,
    force: Annotated[bool, typer.Option("--force", help="Replace a different exam.yaml.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Draw fair variants of an exam, freeze them in one file, and print them."""
    from grader.authoring.audit import audit_exam
    from grader.authoring.bundle import bundle_text, write_bundle
    from grader.authoring.cases import cases_in
    from grader.authoring.drawing import MAX_VARIANTS, can_vary
    from grader.exam.loading import solve_source
    from grader.exam.source import read_source

    if count > MAX_VARIANTS:
        raise GraderError(f"{count} variants are too many.", f"Ask for at most {MAX_VARIANTS}.")
    with spinner("Reading the exam") as show:
        source = read_source(exam)
        original = solve_source(source, lambda step: show(f"Solving {step}"))
        show("Checking")
        findings = audit_exam(source, original)
    tell_doubts(findings)
    with spinner("Drawing variants"):
        path = write_bundle(bundle_text(source, original, count, seed), out, source, force=force)
    print(path)
    for name, cases in cases_in(source, original).items():
        if not can_vary(cases):
            tell(f"{name} has nothing to vary, so it is the same in every variant.")
    if printing:
        from grader.reports.papers import write_papers

        varied = open_exam(str(path))
        with spinner("Printing"):
            papers = write_papers(varied, out, range(count + 1), language_of(lang, varied.solved.language))
        print(*papers, sep="\n")
    elif force and any(out.rglob("*.pdf")):
        tell(f"The PDFs in {out} were not printed again, and may show other givens.")
    tell(f"Variants 0 to {count} are frozen in {path}. Mark the copies against that file.")
    stop_on_errors(findings)


def tell_doubts(findings: Sequence[Finding]) -> None:
    """The errors, and the warnings that may mean a wrong key."""
    from grader.authoring.slips import SLIP_CODES

    for finding in findings:
        if finding.severity == "error" or finding.code in SLIP_CODES:
            tell(str(finding))


def stop_on_errors(findings: Sequence[Finding]) -> None:
    if errors := sum(finding.severity == "error" for finding in findings):
        tell(f"Mend the {_counted(errors, 'error')} above before handing out any paper.")
        raise typer.Exit(FINDINGS)


@commands.command("list", rich_help_panel=AUTHORING, epilog="Example: grader list --lang fr")
def list_shipped(output_format: FormatOption = TextOrJson.text, lang: LanguageOption = None) -> None:
    """Show the exams and problems that come with grader."""
    import msgspec

    from grader.authoring.catalogue import catalogue
    from grader.reports.terminal import aligned

    exams, problems = catalogue(language_of(lang))
    if output_format is TextOrJson.json:
        print_json(msgspec.to_builtins({"exams": exams, "problems": problems}))
        return
    rows = []
    for heading, entries in (("exam", exams), ("problem", problems)):
        rows.append([heading, "points", "title"])
        for entry in entries:
            parts = f" ({', '.join(entry.problems)})" if entry.problems else ""
            rows.append([entry.name, str(entry.points), entry.title + parts])
    lines = aligned(rows, right={1})
    lines.insert(len(exams) + 1, "")
    print(*lines, sep="\n")


@commands.command(rich_help_panel=AUTHORING, epilog="Example: grader schema --out grader.schema.json")
def schema(
    out: Annotated[Path | None, typer.Option(metavar="PATH", help="Write to this .json file.")] = None,
) -> None:
    """Write the JSON Schema that gives editors completion in problem and exam files."""
    from grader.authoring.json_schema import schema_text
    from grader.common.files import write_atomically

    if out is None:
        print(schema_text(), end="")
    elif out.suffix.lower() != ".json":
        raise GraderError("the schema is JSON.", "Give a name that ends in .json.", file=out)
    else:
        write_atomically(out, schema_text())


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
