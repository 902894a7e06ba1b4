"""Books and logs that came from somewhere else."""

import contextlib
import shutil
import sqlite3
from pathlib import Path, PureWindowsPath

import pytest

from grader.common.errors import GraderError
from grader.gradebook.book import Gradebook
from grader.gradebook.disks import is_on_another_share, is_on_own_disk
from grader.gradebook.records import Change


def tamper(path, script):
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


@pytest.mark.parametrize(
    "script",
    [
        "CREATE TRIGGER t AFTER INSERT ON history BEGIN DELETE FROM copies; END",
        "ALTER TABLE copies RENAME TO kept; CREATE VIEW copies AS SELECT * FROM kept",
    ],
)
@pytest.mark.parametrize("read_only", [False, True])
def test_a_book_that_holds_code_is_refused(book, path, script, read_only):
    tamper(path, script)
    with pytest.raises(GraderError, match="a trigger, a view"):
        Gradebook.open(path, read_only=read_only)


def test_history_of_an_unknown_kind_is_damage(book, path):
    tamper(path, "UPDATE history SET kind = 'other'")
    with pytest.raises(GraderError, match="is damaged"):
        book.history()


def test_a_crashs_log_is_kept_for_its_own_book_and_not_poured_into_a_backup(book, path, tmp_path):
    if not is_on_own_disk(path):
        pytest.skip("no log is kept on this disk")
    backup, crashed = path.read_bytes(), tmp_path / "crashed.gradebook"
    book.expect_many_saves()
    book.apply([Change("A1", "comment", "last words")], "comment")
    left, log = path.read_bytes(), Path(shutil.copy(f"{path}-wal", f"{crashed}-wal"))
    saves = log.read_bytes()

    crashed.write_bytes(backup)
    with pytest.raises(GraderError, match="has replaced a book"):
        Gradebook.open(crashed)
    assert (crashed.read_bytes(), log.read_bytes()) == (backup, saves)

    crashed.write_bytes(left)
    with Gradebook.open(crashed) as recovered:
        assert recovered.records["A1"].comments == {"": "last words"}


@pytest.mark.parametrize(
    ("named", "book", "elsewhere"),
    [
        ("//host/share/a.pdf", "C:/marks/b.gradebook", True),
        (r"\\host\share\a.pdf", "//other/share/b.gradebook", True),
        (r"\\?\UNC\host\share\a.pdf", "C:/b.gradebook", True),
        (r"\??\UNC\host\share\a.pdf", "/home/b.gradebook", True),
        (r"\\HOST\share\scans\a.pdf", "//host/share/b.gradebook", False),
        ("Z:/scans/a.pdf", "C:/b.gradebook", False),
        ("/scans/a.pdf", "/home/b.gradebook", False),
    ],
)
def test_which_paths_lead_to_another_share(named, book, elsewhere):
    assert is_on_another_share(named, PureWindowsPath(book)) is elsewhere
