import sys

import pytest

from grader.authoring.audit import audit_files
from grader.cli.app import main

# Needs no sympy, so that each edit of it loads at once.
WALL = """\
title: A wall
statement: A wall of thickness {e}, conductivity {k} and area {A} has its faces at {T1} and {T2}.
givens:
  e: {value: 20 cm, vary: 10 to 40 by 1}
  k: 0.8 W/(m·K)
  A: {value: 12 m², vary: 5 to 30 by 1}
  T1: {value: 20 °C, vary: 18 to 25 by 1}
  T2: {value: 5 °C, vary: -10 to 10 by 1}
conditions:
  - T1 > T2
steps:
  - id: R
    formula: e/(k A)
    unit: K/W
    points: {formula: 1, value: 1}
  - id: q
    formula: (T1 - T2)/R
    unit: W
    points: {formula: 1, value: 1}
"""


@pytest.fixture
def wall(tmp_path, monkeypatch):
    """Write wall.yaml with some of its text replaced. `R`, `q` and `more` add lines to a step or the file."""
    monkeypatch.chdir(tmp_path)

    def write(*changes, R="", q="", more=""):
        text = WALL.replace(
            "  - id: q\n", "".join(f"    {line}\n" for line in R.splitlines()) + "  - id: q\n"
        )
        text += "".join(f"    {line}\n" for line in q.splitlines()) + more
        for old, new in changes:
            assert old in text
            text = text.replace(old, new, 1)
        (path := tmp_path / "wall.yaml").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def found(wall):
    """Audit the wall, giving each finding's severity, code, step and the text of its line."""

    def audit(*changes, **additions):
        path = wall(*changes, **additions)
        lines = path.read_text(encoding="utf-8").splitlines()
        return [(f.severity, f.code, f.step, lines[f.line - 1].strip()) for f in audit_files(path).findings]

    return audit


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """Run a command in this process, giving its exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def command(*words):
        monkeypatch.setattr(sys, "argv", ["grader", *map(str, words)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code or 0, *capfd.readouterr()

    return command
