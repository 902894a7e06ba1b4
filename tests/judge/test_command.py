import json

import pytest
from typer.testing import CliRunner

from grader.cli.compare import commands
from grader.common.errors import GraderError


def run(*arguments, **options):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False, **options)


def verdicts(result):
    return [json.loads(line)["verdict"] for line in result.stdout.splitlines()]


@pytest.mark.parametrize(
    ("arguments", "verdict", "code"),
    [
        (["2*x", "x+x"], "equal", 0),
        (["2*x", "x"], "different", 1),
        (["2*x", "x+"], "unclear", 1),
        (["-h*x", "-x h"], "equal", 0),
        (["-h", "-h"], "equal", 0),
        (["-5", "-5,01", "--kind", "value"], "equal", 0),
        (["--kind", "formula", "-5", "-5,01"], "different", 1),
        (["x", "--x"], "equal", 0),
        (["sqrt(x^2)", "x", "--domain", "real"], "different", 1),
    ],
)
def test_one_pair(arguments, verdict, code):
    result = run(*arguments)
    assert (result.stdout.splitlines()[0], result.exit_code) == (verdict, code)


def test_json_in_french():
    assert json.loads(run("4.56 W", "9.12 W", "--format", "json", "--lang", "fr").stdout) == {
        "verdict": "different",
        "kind": "value",
        "read": "9,12 W",
        "message": "La valeur est fausse d’un facteur 2.",
    }


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["x"], "a reference and an answer"),
        (["x", "x", "--pairs", "-"], "a reference and an answer"),
        (["x", "x", "--knid", "value"], "no option --knid"),
        (["(x", "x"], "reference cannot be read"),
        (["--pairs", "no-such-file"], "no such file"),
    ],
)
def test_what_cannot_run(arguments, words):
    with pytest.raises(GraderError, match=words):
        run(*arguments)


def test_a_bad_line_never_stops_the_rest():
    good = b'{"kind": "value", "reference": 2, "answer": "2,0"}'
    bad = [
        b"",
        b"{",
        b"[1]",
        b"\xff",
        b"[" * 100_000,
        b'{"reference": "x"}',
        b'{"reference": "(", "answer": "x"}',
    ]
    bad += [
        b'{"kind": [], "reference": "x", "answer": "x"}',
        b'{"domain": "complex", "reference": "x", "answer": "x"}',
    ]
    result = run("--pairs", "-", input=b"\n".join([good, *bad, good]))
    assert (verdicts(result), result.exit_code) == (["equal", *["unclear"] * len(bad), "equal"], 0)
    assert "stdin:3: This line is not JSON." in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_from_windows(tmp_path, encoding):
    lines = [
        '{"reference": "x", "answer": "√(x²)"}',
        '{"reference": "x", "answer": "√(x²)", "domain": "real"}',
    ]
    path = tmp_path / "pairs.jsonl"
    path.write_bytes(("\r\n".join(lines) + "\r\n").encode(encoding))
    assert verdicts(run("--pairs", path)) == ["equal", "different"]


def test_a_lone_h_asks_for_help():
    assert "Usage" in run("-h").stdout
