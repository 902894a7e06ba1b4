"""The SQLite file: its tables, its format version, and what can go wrong with it."""

import contextlib
import itertools
import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path

from grader.common.errors import GraderError
from grader.gradebook.disks import is_on_own_disk

APPLICATION_ID = 0x47524452  # "GRDR"
FORMAT = 1
# MIGRATIONS[n] takes a book from format n to n + 1. It runs inside a transaction, so it must not commit.
MIGRATIONS: dict[int, Callable[[sqlite3.Connection], None]] = {}
BUSY_SECONDS = 5.0
_JOURNAL_BYTE, _NO_LOG = 18, 1  # in SQLite's file header

_TABLES = (
    # The last rubric is the one in force; earlier ones are kept for appeals.
    "rubrics (number INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL, origin TEXT NOT NULL,"
    " exam TEXT NOT NULL)",
    # `imported` is the copy as its file last gave it, which tells the file's changes from the marker's.
    "copies (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, record TEXT NOT NULL, imported TEXT)",
    "history (number INTEGER PRIMARY KEY, copy TEXT NOT NULL, kind TEXT NOT NULL, step TEXT NOT NULL,"
    " was TEXT, became TEXT, who TEXT NOT NULL, at TEXT NOT NULL, action TEXT NOT NULL)",
    "settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)

_NOT_A_BOOK = ("is not a gradebook.", "Give a file made by grader grade or grader score --book.")
_BUSY = ("is held by another program.", "Nothing was saved. Wait for it, or close it, then try again.")
_FAULTS = {
    sqlite3.SQLITE_FULL: ("cannot be written: the disk is full.", "Free some space, then try again."),
    sqlite3.SQLITE_READONLY: (
        "cannot be written: it is read-only, or was moved.",
        "Allow writing to the file and its folder, or work on a copy.",
    ),
    sqlite3.SQLITE_IOERR: (
        "cannot be read or written: the disk is full, failing or unplugged.",
        "Check the disk, then try again.",
    ),
    sqlite3.SQLITE_CANTOPEN: ("cannot be opened.", "Check that its folder exists and can be written to."),
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_LOCKED: _BUSY,
    sqlite3.SQLITE_PROTOCOL: _BUSY,
    sqlite3.SQLITE_NOTADB: _NOT_A_BOOK,
}


def damaged(path: Path, detail: object) -> GraderError:
    return GraderError(f"is damaged ({detail}).", "Restore a backup.", file=path)


@contextlib.contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn SQLite's errors into ones that say what to do."""
    try:
        yield
    except UnicodeEncodeError as error:
        cause = "cannot hold a name or path that is not valid Unicode."
        raise GraderError(cause, "Rename the file or folder that it came from.", file=path) from error
    except sqlite3.Error as error:
        fault = _FAULTS.get(_code(error))
        raise (GraderError(*fault, file=path) if fault else damaged(path, error)) from error


def _code(error: BaseException | None) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextlib.contextmanager
def transaction(connection: sqlite3.Connection, path: Path, *, write: bool = True) -> Iterator[None]:
    with explained(path):
        connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        try:
            yield
            connection.execute("COMMIT")
        finally:
            if connection.in_transaction:
                connection.execute("ROLLBACK")


def is_gradebook(path: Path) -> bool:
    """By content, whatever the file is called."""
    try:
        with path.open("rb") as stream:
            header = stream.read(72)
    except (OSError, ValueError):
        return False
    return header.startswith(b"SQLite format 3\0") and header[68:] == APPLICATION_ID.to_bytes(4)


def _address(path: Path, options: str) -> str:
    address = f"{path.resolve().as_uri()}?{options}"
    # On a Windows share, SQLite takes no host name.
    return address if address.startswith("file:///") else address.replace("file://", "file:////", 1)


def connect(path: Path, *, create: bool = False) -> sqlite3.Connection:
    # Even a reader asks for "rw": it may have to roll back the journal that a crash left.
    return _connect(path, "mode=rwc" if create else "mode=rw")


def _connect_anywhere(path: Path) -> sqlite3.Connection:
    """A book that was copied while open asks for a log, which a read-only folder cannot be given."""
    try:
        return connect(path)
    except GraderError as error:
        whole = not any(Path(f"{path.resolve()}-{part}").exists() for part in ("wal", "journal"))
        if whole and _code(error.__cause__) in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
            return _connect(path, "mode=ro&immutable=1")
        raise


def _connect(path: Path, options: str) -> sqlite3.Connection:
    address = _address(path, options)
    with explained(path):
        connection = sqlite3.connect(address, uri=True, isolation_level=None, timeout=BUSY_SECONDS)
        try:
            connection.execute("PRAGMA synchronous = EXTRA")
            connection.execute("PRAGMA fullfsync = ON")
            connection.execute("PRAGMA trusted_schema = OFF")
        except sqlite3.Error:
            connection.close()
            raise
    return connection


def start_log(connection: sqlite3.Connection, path: Path) -> bool:
    """Write ahead: a save is as durable, and waits for the disk once rather than five times.

    Only on this machine's own disks: two machines cannot share a log, and a stick may be pulled out.
    Says whether there is a log.
    """
    with contextlib.suppress(sqlite3.Error, OSError):  # read-only or busy: the journal will do
        # The mode is kept in the file, so a book that was copied while open brings it to any disk.
        mode = "WAL" if is_on_own_disk(path) else "DELETE"
        return bool(connection.execute(f"PRAGMA journal_mode = {mode}").fetchone()[0] == "wal")
    return False


def identity(path: Path) -> tuple[int, int] | None:
    """What tells a file from another one put in its place."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino


def fold_log(connection: sqlite3.Connection) -> None:
    """Empty the log into the book's own file, for whoever copies it while open, or after a crash."""
    with contextlib.suppress(sqlite3.Error), _without_waiting(connection):  # else the log still holds it all
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")


@contextlib.contextmanager
def _without_waiting(connection: sqlite3.Connection) -> Iterator[None]:
    connection.execute("PRAGMA busy_timeout = 0")
    try:
        yield
    finally:
        connection.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000:.0f}")


def close(connection: sqlite3.Connection) -> None:
    """The last to close a book leaves one plain file, which any disk can hold."""
    with contextlib.suppress(sqlite3.Error), _without_waiting(connection):
        if connection.execute("PRAGMA journal_mode").fetchone()[0] == "wal":
            connection.execute("PRAGMA query_only = OFF")
            connection.execute("PRAGMA journal_mode = DELETE")
    connection.close()


def is_empty(connection: sqlite3.Connection) -> bool:
    return connection.execute("SELECT 1 FROM sqlite_master").fetchone() is None


def create_tables(connection: sqlite3.Connection) -> None:
    for table in _TABLES:
        connection.execute(f"CREATE TABLE {table}")
    connection.execute("CREATE INDEX history_of_copy ON history (copy)")
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT}")


def open_current(path: Path, *, read_only: bool) -> sqlite3.Connection:
    """A connection to the book in today's format. For a reader, an older book is migrated in memory."""
    if not path.is_file():
        raise GraderError("there is no such gradebook.", "Check the path.", file=path)
    _check_log(path)
    connection = _connect_anywhere(path)
    try:
        with explained(path):
            if _format_of(connection, path) < FORMAT:
                if read_only:
                    with contextlib.closing(connection) as file:
                        connection = sqlite3.connect(":memory:", isolation_level=None)
                        file.backup(connection)
                _migrate(connection, path, backup=not read_only)
            if read_only:
                connection.execute("PRAGMA query_only = ON")
    except BaseException:
        connection.close()
        raise
    return connection


def _check_log(path: Path) -> None:
    """SQLite pours any log that it finds into the file beside it, whichever book the log came from."""
    log = Path(f"{path.resolve()}-wal")
    if log.exists() and not is_on_own_disk(path):
        remedy = (
            "Close it there. After a crash, copy it with its -wal file to this machine's disk, and open that."
        )
        raise GraderError("is open on another machine, or was when it stopped.", remedy, file=path)
    # The log is looked at twice: a desk that closes meanwhile removes it before it marks the file closed.
    if _holds_saves(log) and _was_closed(path) and _holds_saves(log):
        cause = f"has replaced a book that was still open, and {log.name} holds that book's last saves."
        remedy = "Close any desk that has it open, move the -wal and -shm files elsewhere, then try again."
        raise GraderError(cause, remedy, file=path)


def _holds_saves(log: Path) -> bool:
    try:
        return log.stat().st_size > 0
    except OSError:
        return False


def _was_closed(path: Path) -> bool:
    """Whether the file's own header says that it has no log."""
    # Read through SQLite: closing a plain handle on the file would drop this process's locks on it.
    with (
        contextlib.suppress(sqlite3.Error, AttributeError),  # an old SQLite cannot serialize
        contextlib.closing(sqlite3.connect(_address(path, "immutable=1"), uri=True)) as file,
    ):
        return file.serialize()[_JOURNAL_BYTE] == _NO_LOG
    return False


def _format_of(connection: sqlite3.Connection, path: Path) -> int:
    if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise GraderError(*_NOT_A_BOOK, file=path)
    found: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if found > FORMAT:
        cause = f"was written by a newer grader (format {found}; this one reads up to {FORMAT})."
        raise GraderError(cause, "Upgrade grader to open it.", file=path)
    if any(number not in MIGRATIONS for number in range(found, FORMAT)):
        raise damaged(path, f"there is no format {found}")
    # They would run their author's SQL at each read or save. A virtual table has no page of its own.
    code = "type NOT IN ('table', 'index') OR NOT coalesce(rootpage, 0)"
    if connection.execute(f"SELECT 1 FROM sqlite_master WHERE {code}").fetchone():
        raise damaged(path, "it holds a trigger, a view or a virtual table")
    return found


def _migrate(connection: sqlite3.Connection, path: Path, *, backup: bool) -> None:
    with transaction(connection, path):
        found = _format_of(connection, path)  # again, under the lock: another process may have migrated it
        if backup and found < FORMAT:
            _back_up(path, found)
        for number in range(found, FORMAT):
            MIGRATIONS[number](connection)
        connection.execute(f"PRAGMA user_version = {FORMAT}")


def _back_up(path: Path, found: int) -> None:
    names = (f"{path.name}.format-{found}{f'-{n}' if n > 1 else ''}.backup" for n in itertools.count(1))
    target = next(free for free in map(path.with_name, names) if not free.exists())
    try:
        with (
            explained(target),
            contextlib.closing(connect(path)) as source,
            contextlib.closing(connect(target, create=True)) as backup,
        ):
            source.backup(backup)
    except BaseException:
        target.unlink(missing_ok=True)
        raise
