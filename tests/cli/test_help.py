import os
import re

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from grader.cli.app import app
from grader.cli.shared import AUTHORING, MARKING, RESULTS

COMMANDS = get_command(app).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_in_a_group_and_shows_an_example_and_no_python_type(name):
    shown = re.sub(r"\x1b\[[0-9;]*m", "", CliRunner().invoke(app, [name, "--help"]).output)
    assert COMMANDS[name].rich_help_panel in (MARKING, AUTHORING, RESULTS)
    assert re.search(rf"Examples?:\s+grader {name}\b", shown)
    assert not re.search(r"<(bool|str|list)", shown)


@pytest.mark.parametrize(
    ("typed", "offered"), [("grader recon", "reconcile"), ("grader score con", "concours-2021")]
)
def test_the_shell_completes_commands_and_shipped_exams(grader, typed, offered):
    asked = {"_GRADER_COMPLETE": "complete_bash", "COMP_WORDS": typed, "COMP_CWORD": str(typed.count(" "))}
    assert grader(env=os.environ | asked).stdout.split() == [offered]
