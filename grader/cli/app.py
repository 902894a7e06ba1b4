"""The entry point. Commands import their work lazily, so that each starts fast."""

import glob
import io
import os
import sys

import typer

from grader.cli import authoring, compare, desk, printing, results, score, solve, template
from grader.cli.shared import COULD_NOT_RUN, tell
from grader.common.errors import GraderError

app = typer.Typer(
    name="grader",
    help="Mark worked engineering exams step by step. With no command, open the start screen.",
    epilog="Try it: grader demo",
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (desk, score, template, compare, solve, authoring, printing, results):
    app.add_typer(module.commands)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"grader {version('concours-grader')}")
        raise typer.Exit


@app.callback(invoke_without_command=True)
def _start(
    context: typer.Context,
    version: bool = typer.Option(False, "--version", callback=_print_version, help="Show the version."),
) -> None:
    if context.invoked_subcommand is None:
        desk.start(context)


def with_wildcards_expanded(arguments: list[str]) -> list[str]:
    """Windows shells leave *.csv to the program. Typer would also take the formula 2*x for 2021.xlsx."""
    expanded = []
    for argument in arguments:
        is_pattern = (
            arguments[0] != "compare" and argument[:1] != "-" and ("*" in argument or "?" in argument)
        )
        path = os.path.expanduser(argument) if argument[:2] in ("~/", "~\\") else argument  # noqa: PTH111
        # Brackets are part of a name, as in copy[1].yaml.
        found = glob.glob(path.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207
        expanded += sorted(found) or [path]
    return expanded


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows has a code page that lacks Greek and Arabic.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        arguments = with_wildcards_expanded(sys.argv[1:]) if os.name == "nt" else None
        app(arguments, prog_name="grader")
    except GraderError as error:
        tell(str(error))
        sys.exit(COULD_NOT_RUN)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(COULD_NOT_RUN)
    except MemoryError:
        tell("There is not enough memory for this. Close other programs, or give fewer files at a time.")
        sys.exit(COULD_NOT_RUN)
    except OSError as error:
        tell(str(GraderError(f"{error.strerror or error}.", file=error.filename or "")))
        sys.exit(COULD_NOT_RUN)
