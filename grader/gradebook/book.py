"""A gradebook: one exam, its copies, and a marker's work on them, with its history.

Reading is from memory. Each method that writes is one transaction, on disk when it returns; when it
raises GraderError, nothing was saved.
"""

from __future__ import annotations

import contextlib
import getpass
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from pathlib import Path

import msgspec

from grader.common.codec import decode
from grader.common.errors import GraderError
from grader.common.points import show_points
from grader.exam.paper import Exam
from grader.gradebook import rows, storage
from grader.gradebook.importing import ImportReport, changes_since, without_name
from grader.gradebook.records import Change, Event, Kind, Record, Stamp, Value, fact
from grader.marking.model import Copy, Decision

SUFFIX = ".gradebook"

# Actions that put back what the book once held, which today's rubric may no longer allow.
_RESTORING = ("undo", "redo", "rename")


class Conflict(GraderError):
    """Another process changed the same thing first. Call `refresh` to see its work."""


class Gradebook:
    """Get one from `create`, `open` or `open_or_create`; use it in a `with`, or call `close`."""

    exam: Exam  # as it was marked

    def __init__(self, connection: sqlite3.Connection, path: Path, marker: str | None) -> None:
        self.path = path
        self.records: dict[str, Record] = {}  # by copy id, in order of arrival. Only the book changes it
        self._connection = connection
        self._news: set[str] = set()  # copies whose changes by others were read while saving
        self._rubric = self._seen = 0  # the last rows of `rubrics` and `history` that were read
        self._file: tuple[int, int] | None = None  # its identity, while saves go to a log
        try:
            with self._transaction(write=False):
                self._read_exam()
                for (content,) in connection.execute("SELECT record FROM copies ORDER BY position"):
                    record = decode(content, Record)
                    self.records[record.copy.id] = record
                self._seen = self._last("history")
            self.marker = marker or self.setting("marker") or _user_name()  # signs what this object writes
            self.anonymous = self.setting("anonymous") == "yes"
        except BaseException:
            connection.close()
            raise

    @classmethod
    def create(
        cls,
        path: Path,
        exam: Exam,
        *,
        marker: str | None = None,
        anonymous: bool = False,
        records: Iterable[Record] = (),
        history: Iterable[Event] = (),
    ) -> Gradebook:
        """A new book, which may start with records and history from others. It never replaces a file."""
        taken = GraderError("already exists.", "Choose another name, or delete it first.", file=path)
        if not _is_free(path):
            raise taken
        with contextlib.suppress(OSError):  # connecting then says what is wrong
            path.parent.mkdir(parents=True, exist_ok=True)
        with (
            contextlib.closing(storage.connect(path, create=True)) as connection,
            storage.transaction(connection, path),
        ):
            if not storage.is_empty(connection):
                raise taken
            storage.create_tables(connection)
            rows.write_exam(connection, exam)
            settings = {"anonymous": "yes" if anonymous else "no", "marker": marker or ""}
            connection.executemany("INSERT INTO settings VALUES (?, ?)", settings.items())
            for record in records:
                copy = without_name(record.copy) if anonymous else record.copy
                rows.write_record(connection, msgspec.structs.replace(record, copy=copy))
                if not copy.on_paper:
                    rows.write_imported(connection, copy)
            rows.write_history(connection, _nameless(history) if anonymous else history)
        return cls.open(path, marker=marker)

    @classmethod
    def open(cls, path: Path, *, marker: str | None = None, read_only: bool = False) -> Gradebook:
        return cls(storage.open_current(path, read_only=read_only), path, marker)

    @classmethod
    def open_or_create(
        cls, path: Path, exam: Exam, *, marker: str | None = None, anonymous: bool = False
    ) -> Gradebook:
        """Refuses a book of another exam. `book.exam` may be an earlier rubric: compare fingerprints."""
        if _is_free(path):
            return cls.create(path, exam, marker=marker, anonymous=anonymous)
        book = cls.open(path, marker=marker)
        try:
            book.check_same_exam(exam)
            if anonymous and not book.anonymous:
                raise GraderError("is not anonymous.", "Start a new book to mark without names.", file=path)
        except GraderError:
            book.close()
            raise
        return book

    def check_same_exam(self, exam: Exam) -> None:
        if self.exam.solved.id != exam.solved.id:
            cause = f'is the gradebook of "{self.exam.solved.id}", not of "{exam.solved.id}".'
            raise GraderError(cause, "Give another path with --book.", file=self.path)

    def close(self) -> None:
        storage.close(self._connection)

    def expect_many_saves(self) -> None:
        """For a person at the keyboard. Saves get quicker; call `tidy` now and again after this."""
        if storage.start_log(self._connection, self.path):
            self._file = storage.identity(self.path)

    def tidy(self) -> None:
        """Bring the file itself up to date with the log beside it."""
        storage.fold_log(self._connection)

    def __enter__(self) -> Gradebook:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def copies(self) -> list[Copy]:
        return [record.copy for record in self.records.values()]

    def decisions(self, copy_id: str) -> dict[str, Decision]:
        """What `mark_copy` takes. Who and when are in `records[copy_id].stamps`."""
        return self.records[copy_id].decisions

    def history(self, copy_id: str | None = None) -> list[Event]:
        """Oldest first: of one copy, with the changes of rubric, or of the whole book."""
        with self._transaction(write=False):
            return rows.read_history(self._connection, copy_id)

    def setting(self, name: str, default: str = "") -> str:
        with storage.explained(self.path):
            row = self._connection.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
        return str(row[0]) if row else default

    def set_setting(self, name: str, value: str) -> None:
        with self._transaction():
            self._connection.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def import_copies(self, copies: Iterable[Copy]) -> ImportReport:
        """Add what is new. Decisions stay, and an answer that its file changed is replaced and flagged."""
        report = ImportReport()
        draft = rows.Draft(self._connection, self._stamp(), "import")
        with self._transaction():
            self._check_rubric()
            for copy in copies:
                copy = without_name(copy) if self.anonymous else copy
                self._check(Change(copy.id, "copy", copy))
                record = draft.record(copy.id)
                earlier = rows.read_imported(self._connection, copy.id)
                changes = (
                    list(changes_since(record, earlier, copy)) if record else [Change(copy.id, "copy", copy)]
                )
                for change in changes:
                    draft.apply(change)
                if record is None:
                    report.new.append(copy.id)
                elif flagged := [change.step for change in changes if change.kind == "flag"]:
                    report.changed[copy.id] = list(dict.fromkeys(flagged))
                else:
                    report.unchanged.append(copy.id)
                if copy != earlier:
                    draft.imported[copy.id] = copy
            draft.write()
        self._hold(draft.records)
        return report

    def decide(
        self, decisions: Mapping[tuple[str, str], Decision | None], action: str = "decide"
    ) -> list[Event]:
        """Decide any number of (copy id, step id) at once. None gives a step back to the machine."""
        return self.apply(
            (Change(copy, "decision", each, step) for (copy, step), each in decisions.items()), action
        )

    def apply(self, changes: Iterable[Change], action: str, *, exam: Exam | None = None) -> list[Event]:
        """Make all the changes, or none; with `exam`, put that rubric in force too. Gives what did change."""
        changes = [self._checked(change, action) for change in changes]
        draft = rows.Draft(self._connection, self._stamp(), action)
        with self._transaction():
            self._check_rubric()
            for change in changes:
                self._check_unchanged(change, draft.record(change.copy))
            if exam:
                rows.write_exam(self._connection, exam)
                draft.log(Change("", "rubric", exam.fingerprint), self.exam.fingerprint)
            for change in changes:
                if change.kind != "copy" and draft.record(change.copy) is None:
                    raise GraderError(f'there is no copy "{change.copy}".', file=self.path)
                draft.apply(change)
            draft.write()
            rubric = self._last("rubrics")
        self.exam, self._rubric = exam or self.exam, rubric
        self._hold(draft.records)
        return draft.events

    def refresh(self) -> set[str]:
        """Read what other processes saved. Gives the ids of the changed copies; `exam` may change too."""
        with self._transaction(write=False):
            self._read_exam()
            touched = self._connection.execute("SELECT copy FROM history WHERE number > ?", (self._seen,))
            stored = {
                copy: rows.read_record(self._connection, copy)
                for copy in dict.fromkeys(row[0] for row in touched)
            }
            self._seen = self._last("history")
        news = {copy: record for copy, record in stored.items() if record != self.records.get(copy)}
        self._hold(news)
        announced, self._news = {*news, *self._news}, set()
        return announced

    @contextlib.contextmanager
    def _transaction(self, *, write: bool = True) -> Iterator[None]:
        # With a log, SQLite does not look, and would go on saving to a file that no longer has a name.
        if write and self._file and storage.identity(self.path) != self._file:
            cause = "was moved, deleted or replaced while open."
            raise GraderError(cause, "Put it back, or quit and open it where it is now.", file=self.path)
        try:
            with storage.transaction(self._connection, self.path, write=write):
                yield
        except msgspec.DecodeError as error:
            raise storage.damaged(self.path, error) from error

    def _last(self, table: str) -> int:
        return self._connection.execute(f"SELECT max(number) FROM {table}").fetchone()[0] or 0

    def _read_exam(self) -> None:
        rubric = self._last("rubrics")
        if not rubric:
            raise storage.damaged(self.path, "it holds no exam")
        if rubric != self._rubric:
            row = self._connection.execute("SELECT exam, origin FROM rubrics WHERE number = ?", (rubric,))
            try:
                self.exam, self._rubric = Exam.from_json(*row.fetchone()), rubric
            except GraderError as error:
                raise GraderError(error.cause, error.remedy, file=self.path) from error

    def _stamp(self) -> Stamp:
        return Stamp(self.marker, datetime.now().astimezone().isoformat(timespec="seconds"))

    def _hold(self, records: Mapping[str, Record | None]) -> None:
        for copy_id, record in records.items():
            if record is None:
                self.records.pop(copy_id, None)
            else:
                self.records[copy_id] = record

    def _checked(self, change: Change, action: str) -> Change:
        if self.anonymous and change.kind == "name":
            raise GraderError("is anonymous, and holds no names.", file=self.path)
        if self.anonymous and isinstance(change.value, Copy):
            change = Change(change.copy, "copy", without_name(change.value))
        if action not in _RESTORING:
            self._check(change)
        return change

    def _check(self, change: Change) -> None:
        value = change.value
        if not change.copy:
            raise GraderError("a copy needs an id.", file=self.path)
        if isinstance(value, Copy):
            self.exam.paper(value.variant)
        elif change.kind == "variant" and isinstance(value, int):
            self.exam.paper(value)
        elif isinstance(value, Decision):
            step = self.exam.steps.get(change.step)
            if step is None:
                raise GraderError(f'the exam has no step "{change.step}".', file=self.path)
            if not 0 <= value.points <= step.points:
                cause = f"{step.id} is out of {show_points(step.points)}, so it cannot have"
                raise GraderError(f"{cause} {show_points(value.points)}.", file=self.path)

    def _check_rubric(self) -> None:
        if self._last("rubrics") != self._rubric:
            raise Conflict(
                "had its rubric changed in another window.", "Look again, then redo it.", file=self.path
            )

    def _check_unchanged(self, change: Change, stored: Record | None) -> None:
        """Refuse to overwrite, or to judge, what this process has not seen."""
        known = self.records.get(change.copy)
        if known == stored:
            return
        self._news.add(change.copy)
        # An answer and its decision are about each other, so a change to either must have seen both.
        paired = change.kind in ("answer", "decision")
        kinds: tuple[Kind, ...] = ("answer", "decision", "variant") if paired else (change.kind,)
        if change.kind == "copy" or any(
            fact(known, k, change.step) != fact(stored, k, change.step) for k in kinds
        ):
            cause = f"{change.copy} {change.step}".strip() + " was changed in another window."
            raise Conflict(cause, "Look again, then redo it.", file=self.path)


def _is_free(path: Path) -> bool:
    """A file that a crash left empty does not count."""
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def _user_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "marker"


def _nameless(history: Iterable[Event]) -> Iterator[Event]:
    def hidden(value: Value) -> Value:
        return without_name(value) if isinstance(value, Copy) else value

    for event in history:
        if event.kind != "name":
            yield msgspec.structs.replace(event, before=hidden(event.before), after=hidden(event.after))
