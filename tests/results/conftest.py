import json
import sys
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

from grader.cli.app import main
from grader.gradebook.book import Gradebook
from grader.marking.model import Copy, Decision


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command, in this process and in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more, exits=0):
        monkeypatch.setattr(sys, "argv", ["grader", *line.split(), *more])
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsys.readouterr()
        assert (stopped.value.code or 0) == exits, out + err
        return SimpleNamespace(out=out, err=err, json=json.loads(out) if out.startswith("{") else None)

    return run


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.fixture
def book(tmp_path, concours):
    """A gradebook of copies on paper, each given its total from the first step on; None leaves one open."""

    def book(name, totals, exam=concours, **options):
        decisions = {}
        for copy, total in totals.items():
            left = Fraction(total or 0)
            for step in list(exam.steps.values())[: 3 if total is None else None]:
                decisions[copy, step.id] = Decision(min(left, step.points))
                left -= min(left, step.points)
        path = Path(tmp_path / name)
        with Gradebook.create(path, exam, marker=path.stem, **options) as made:
            made.import_copies(Copy(copy, on_paper=True) for copy in totals)
            made.decide(decisions)
        return path

    return book
