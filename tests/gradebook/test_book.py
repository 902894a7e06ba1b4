import contextlib
import shutil
import sqlite3
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from msgspec.structs import replace

from grader.common.errors import GraderError
from grader.gradebook import storage
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.disks import file_system_of
from grader.gradebook.history import describe
from grader.gradebook.records import Answer, Change
from grader.marking.model import Copy, Decision, Line

M, LF = "u-rod.m", "u-rod.Lf"
HALF, FULL = Decision(Fraction(1, 2)), Decision(Fraction(1))


def sql(path, statement):
    with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def test_the_one_file_holds_everything(book, concours, tmp_path):
    book.decide({("A1", M): Decision(Fraction(1, 3), ticks=(1,))})
    assert [each.name for each in tmp_path.iterdir()] == [book.path.name]
    with Gradebook.open(shutil.copy(book.path, tmp_path / "stick.gradebook"), read_only=True) as moved:
        assert moved.records == book.records
        assert moved.decisions("A1")[M].points == Fraction(1, 3)
        assert (moved.exam.fingerprint, moved.exam.origin) == (concours.fingerprint, "concours-2021")
        assert moved.marker == "M1"


def test_at_the_desk_the_file_catches_up_and_is_left_plain(book, path, tmp_path, monkeypatch):
    monkeypatch.setattr(storage, "is_on_own_disk", lambda path: True)
    book.expect_many_saves()
    book.decide({("A1", M): HALF})
    book.tidy()
    assert Path(f"{path}-wal").stat().st_size == 0
    stick = tmp_path / "stick"
    stick.mkdir()
    with Gradebook.open(Path(shutil.copy(path, stick)), read_only=True) as copied:
        assert copied.decisions("A1") == {M: HALF}
    with Gradebook.open(path, read_only=True):
        book.close()
    assert set(tmp_path.iterdir()) == {path, stick}
    assert sql(path, "PRAGMA journal_mode") == [("delete",)]


def test_two_machines_never_share_a_log(book, path, monkeypatch):
    monkeypatch.setattr(storage, "is_on_own_disk", lambda path: False)
    book.expect_many_saves()
    assert sql(path, "PRAGMA journal_mode") == [("delete",)]
    sql(path, "PRAGMA journal_mode = WAL")
    book.decide({("A1", M): HALF})
    with pytest.raises(GraderError, match="another machine"):
        Gradebook.open(path)


def test_a_book_copied_while_open_keeps_no_log_on_a_stick(book, path, tmp_path, monkeypatch):
    sql(path, "PRAGMA journal_mode = WAL")
    monkeypatch.setattr(storage, "is_on_own_disk", lambda path: False)
    with Gradebook.open(Path(shutil.copy(path, tmp_path / "stick.gradebook"))) as copied:
        copied.expect_many_saves()
        copied.decide({("A1", M): HALF})
        assert list(tmp_path.glob("stick*")) == [copied.path]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open book be moved")
@pytest.mark.parametrize("replaced", [False, True])
def test_nothing_is_saved_to_a_file_that_has_gone(book, path, tmp_path, monkeypatch, replaced):
    monkeypatch.setattr(storage, "is_on_own_disk", lambda path: True)
    book.expect_many_saves()
    away = path.rename(tmp_path / "away")
    if replaced:  # as a synchronised folder does
        path.touch()
    with pytest.raises(GraderError, match="moved, deleted or replaced"):
        book.decide({("A1", M): HALF})
    away.replace(path)
    assert book.decide({("A1", M): HALF})


def test_the_deepest_mount_says_what_disk_a_file_is_on():
    mounts = "/dev/a / ext4 rw 0 0\n//host/s /mnt/my\\040share cifs rw 0 0\n"
    assert file_system_of(Path("/mnt/my share/a.gradebook"), mounts) == "cifs"
    assert file_system_of(Path("/mnt/my/a.gradebook"), mounts) == "ext4"


def test_history_says_who_when_and_what_it_was_before(book, path):
    book.decide({("A1", M): HALF})
    with Gradebook.open(path, marker="M2") as second:
        second.decide({("A1", M): FULL})
        assert second.records["A1"].stamps[M].who == "M2"
    arrival, first, last = book.history("A1")
    assert (arrival.action, arrival.after.answers[M]) == ("import", "8 1/m")
    assert (first.who, first.before, first.after) == ("M1", None, HALF)
    assert (last.who, last.before, last.after) == ("M2", HALF, FULL)
    assert first.when <= last.when == second.records["A1"].stamps[M].when
    assert describe(last, "en") == "u-rod.m, marker's mark: 0.5 → 1"
    assert describe(last, "fr") == "u-rod.m, note du correcteur : 0,5 → 1"


@pytest.mark.parametrize(
    ("key", "decision", "words"),
    [
        (("A2", M), Decision(Fraction(2)), "out of 1"),
        (("A2", M), Decision(Fraction(-1)), "out of 1"),
        (("A2", "u-rod.zz"), HALF, "no step"),
        (("A9", M), HALF, "no copy"),
    ],
)
def test_an_action_is_saved_whole_or_not_at_all(book, path, key, decision, words):
    with pytest.raises(GraderError, match=words):
        book.decide({("A1", M): HALF, key: decision})
    with Gradebook.open(path) as again:
        assert again.decisions("A1") == book.decisions("A1") == {}


def test_importing_again_changes_nothing(book):
    book.decide({("A1", M): HALF})
    before = (dict(book.records), book.history())
    report = book.import_copies(book.copies())
    assert (report.new, report.unchanged, report.changed) == ([], ["A1", "A2"], {})
    assert (book.records, book.history()) == before


def test_a_changed_answer_is_flagged_and_its_decision_kept(book):
    book.decide({("A1", M): HALF})
    report = book.import_copies([Copy("A1", {M: "7,57 1/m"}), Copy("A3")])
    assert (report.new, report.changed) == (["A3"], {"A1": [LF, M]})
    record = book.records["A1"]
    assert (record.copy.answers, record.decisions) == ({M: "7,57 1/m"}, {M: HALF})
    assert record.flags == {LF: "answer-changed", M: "answer-changed"}


def test_importing_again_keeps_what_the_marker_corrected(book, session):
    lines = (Line(3, "x = 4"), Line(9, "7,57"))
    copy = Copy("B", {LF: "O,3 m"}, loose=lines)
    book.import_copies([copy])
    session.write_answer("B", LF, "0,3 m")
    session.attach_line("B", M, lines[1])
    assert book.import_copies([copy]).unchanged == ["B"]
    assert book.import_copies([replace(copy, loose=(*lines, Line(12, "y")))]).changed == {"B": [""]}
    held = book.records["B"].copy
    assert (held.answers, [line.number for line in held.loose]) == ({LF: "0,3 m", M: "7,57"}, [3, 12])


def test_a_new_book_can_start_from_part_of_another(book, session, tmp_path):
    book.decide({("A1", M): HALF})
    session.comment(["A1"], M, "Unité ?")
    records, history = [book.records["A1"]], book.history("A1")
    with Gradebook.create(tmp_path / "pile.gradebook", book.exam, records=records, history=history) as pile:
        assert (list(pile.records.values()), pile.history()) == (records, history)
    with pytest.raises(GraderError, match="already exists"):
        Gradebook.create(book.path, book.exam)


def test_an_anonymous_book_has_no_name_in_its_bytes(book, tmp_path):
    named = Copy("C7", name="Zzyzx Qwop", source="Zzyzx.txt", scan="qwop.pdf", loose=(Line(1, "Nom ZZYZX"),))
    book.import_copies([named])
    path = tmp_path / "blind.gradebook"
    with Gradebook.create(
        path, book.exam, anonymous=True, records=[book.records["C7"]], history=book.history("C7")
    ) as blind:
        blind.import_copies([named, replace(named, id="C8")])
        with pytest.raises(GraderError, match="anonymous"):
            blind.apply([Change("C7", "name", "Zzyzx")], "name")
        assert list(blind.records) == ["C7", "C8"]
    content = path.read_bytes().lower()
    assert b"zzyzx" not in content
    assert b"qwop" not in content


def test_a_book_of_another_exam_is_refused(book, heat_transfer):
    with pytest.raises(GraderError, match='of "concours-2021", not of "heat-transfer-exam"'):
        Gradebook.open_or_create(book.path, heat_transfer)


@pytest.mark.parametrize("content", [b"id,mark\n" * 100, b"SQLite format 3\0" + b"\xff" * 4000])
def test_another_kind_of_file_is_refused_and_left_alone(path, concours, content):
    path.write_bytes(content)
    with pytest.raises(GraderError, match="not a gradebook"):
        Gradebook.open_or_create(path, concours)
    assert path.read_bytes() == content


def test_a_file_name_that_is_not_unicode_is_refused_in_words(book):
    with pytest.raises(GraderError, match="not valid Unicode"):
        book.import_copies([Copy("B"), Copy("C", source="caf\udce9.txt")])
    assert list(book.records) == ["A1", "A2"]


def test_damage_is_reported(book, path):
    sql(path, "UPDATE copies SET record = '{\"copy\": 3}'")
    with pytest.raises(GraderError, match="damaged"):
        Gradebook.open(path)
    path.write_bytes(path.read_bytes()[:9000])
    with pytest.raises(GraderError, match="damaged"):
        Gradebook.open(path)


def test_a_newer_format_is_refused(book, path):
    sql(path, f"PRAGMA user_version = {storage.FORMAT + 1}")
    with pytest.raises(GraderError, match=r"newer grader.*Upgrade"):
        Gradebook.open(path)


class TestMigration:
    @pytest.fixture
    def migrate_with(self, book, monkeypatch):
        def install(*statements):
            def step(connection):
                for statement in statements:
                    connection.execute(statement)

            monkeypatch.setitem(storage.MIGRATIONS, storage.FORMAT, step)
            monkeypatch.setattr(storage, "FORMAT", storage.FORMAT + 1)

        return install

    def test_a_backup_comes_first(self, book, path, migrate_with):
        migrate_with("INSERT INTO settings VALUES ('new', 'yes')")
        with Gradebook.open(path) as migrated:
            assert (migrated.setting("new"), migrated.records) == ("yes", book.records)
        Gradebook.open(path).close()
        (backup,) = path.parent.glob("*.backup")
        assert sql(backup, "PRAGMA user_version") == [(storage.FORMAT - 1,)]
        assert sql(backup, "SELECT count(*) FROM copies") == [(2,)]
        assert sql(backup, "SELECT * FROM settings WHERE name = 'new'") == []

    def test_a_failure_leaves_the_book_as_it_was(self, path, migrate_with):
        before = path.read_bytes()
        migrate_with("DELETE FROM copies", "SELECT * FROM missing")
        with pytest.raises(GraderError):
            Gradebook.open(path)
        assert path.read_bytes() == before

    def test_a_reader_changes_nothing(self, path, migrate_with):
        before = path.read_bytes()
        migrate_with("INSERT INTO settings VALUES ('new', 'yes')")
        with Gradebook.open(path, read_only=True) as reader:
            assert reader.setting("new") == "yes"
        assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


class TestTwoWindows:
    @pytest.fixture
    def other(self, book, path):
        with Gradebook.open(path, marker="M2") as other:
            yield other

    def test_different_steps_of_one_copy_both_stay(self, book, other):
        book.decide({("A1", M): FULL})
        other.decide({("A1", LF): HALF})
        assert book.refresh() == {"A1"}
        assert book.decisions("A1") == other.decisions("A1") == {M: FULL, LF: HALF}

    def test_the_same_step_is_refused_until_it_has_been_seen(self, book, other):
        book.decide({("A1", M): FULL})
        with pytest.raises(Conflict):
            other.decide({("A1", M): HALF})
        other.refresh()
        assert other.decide({("A1", M): HALF})[0].before == FULL

    def test_an_unseen_answer_is_not_judged(self, book, other):
        book.apply([Change("A1", "answer", Answer("9"), M)], "answer")
        with pytest.raises(Conflict):
            other.decide({("A1", M): HALF})

    def test_work_taken_in_by_saving_is_still_announced(self, book, other):
        book.decide({("A1", M): FULL})
        other.decide({("A1", LF): HALF})
        assert other.refresh() == {"A1"}
