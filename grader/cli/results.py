"""The commands that go from marks to results, in the order of a competition."""

import typer

from grader.cli import anonymity, double_marking, publishing, ranking, statistics

commands = typer.Typer()
for module in (anonymity, double_marking, statistics, ranking, publishing):
    commands.add_typer(module.commands)
