"""The commands in the docs run, and print what the docs show.

Each page starts in a fresh folder that holds a copy of docs/samples. A block marked `file=NAME` is
written there. In a `console` block each `$ grader` line must exit 0, or N when it ends with
`# exits N`, and the lines under it, except `...`, must be in its output. A `python` block is run.
"""

import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from grader.cli.app import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.M | re.S)


def folded(text):
    return " ".join(text.split())


def run_command(line, monkeypatch, capfd):
    words = shlex.split(line, comments=True)
    redirected = words[words.index(">") + 1] if ">" in words else None
    monkeypatch.setattr(sys, "argv", words[: words.index(">")] if redirected else words)
    capfd.readouterr()
    with pytest.raises(SystemExit) as stopped:
        main()
    out, err = capfd.readouterr()
    if redirected:
        Path(redirected).write_text(out, encoding="utf-8")
    return stopped.value.code or 0, out + err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands(page, tmp_path, monkeypatch, capfd):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    shutil.copytree(ROOT / "docs" / "samples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for info, body in blocks:
        if named := re.search(r"file=(\S+)", info):
            Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(named[1]).write_text(body, encoding="utf-8")
        elif info == "python":
            Path("example.py").write_text(body, encoding="utf-8")
            runpy.run_path("example.py")
        elif info == "console":
            for session in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.M)[1:]:
                line, *shown = session.splitlines()
                assert line.startswith("grader"), f"put `{line}` in an sh block"
                code, output = run_command(line, monkeypatch, capfd)
                wanted = re.search(r"# exits (\d)", line)
                assert code == (int(wanted[1]) if wanted else 0), f"{line}\n{output}"
                for each in shown:
                    assert each.strip() == "..." or folded(each) in folded(output), f"{line}\n{output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\(([^)#\s]+\.\w+)(?:#[^)]*)?\)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
