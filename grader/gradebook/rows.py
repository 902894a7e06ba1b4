"""Records and history, to and from the rows of the gradebook's tables."""

import sqlite3
from collections.abc import Iterable
from typing import Any

from msgspec import DecodeError

from grader.common.codec import decode, encode
from grader.exam.paper import Exam
from grader.gradebook.records import VALUE_TYPES, Change, Event, Kind, Record, Stamp, Value, changed, fact
from grader.marking.model import Copy

_EVENT = "copy, kind, step, was, became, who, at, action"


class Draft:
    """The changes of one transaction, made on the records as they are stored."""

    def __init__(self, connection: sqlite3.Connection, stamp: Stamp, action: str) -> None:
        self.connection, self.stamp, self.action = connection, stamp, action
        self.records: dict[str, Record | None] = {}
        self.imported: dict[str, Copy] = {}
        self.events: list[Event] = []

    def record(self, copy_id: str) -> Record | None:
        if copy_id not in self.records:
            self.records[copy_id] = read_record(self.connection, copy_id)
        return self.records[copy_id]

    def apply(self, change: Change) -> None:
        record = self.record(change.copy)
        before = fact(record, change.kind, change.step)
        if before != change.value:
            self.records[change.copy] = changed(record, change, self.stamp)
            self.log(change, before)

    def log(self, change: Change, before: Value) -> None:
        who, when = self.stamp.who, self.stamp.when
        self.events.append(
            Event(change.copy, change.kind, change.step, before, change.value, who, when, self.action)
        )

    def write(self) -> None:
        for copy_id in dict.fromkeys(event.copy for event in self.events if event.copy):
            if record := self.records[copy_id]:
                write_record(self.connection, record)
            else:
                self.connection.execute("DELETE FROM copies WHERE id = ?", (copy_id,))
        for copy in self.imported.values():
            write_imported(self.connection, copy)
        write_history(self.connection, self.events)


def read_history(connection: sqlite3.Connection, copy_id: str | None) -> list[Event]:
    which, arguments = ("", ()) if copy_id is None else ("WHERE copy IN (?, '')", (copy_id,))
    found = connection.execute(f"SELECT {_EVENT} FROM history {which} ORDER BY number", arguments)
    return [
        Event(copy, kind, step, _value(kind, was), _value(kind, became), who, at, action)
        for copy, kind, step, was, became, who, at, action in found
    ]


def read_record(connection: sqlite3.Connection, copy_id: str) -> Record | None:
    row = connection.execute("SELECT record FROM copies WHERE id = ?", (copy_id,)).fetchone()
    return decode(row[0], Record) if row else None


def read_imported(connection: sqlite3.Connection, copy_id: str) -> Copy | None:
    row = connection.execute("SELECT imported FROM copies WHERE id = ?", (copy_id,)).fetchone()
    return decode(row[0], Copy) if row and row[0] else None


def write_exam(connection: sqlite3.Connection, exam: Exam) -> None:
    row = (exam.fingerprint, exam.origin, exam.to_json().decode())
    connection.execute("INSERT INTO rubrics (fingerprint, origin, exam) VALUES (?, ?, ?)", row)


def write_record(connection: sqlite3.Connection, record: Record) -> None:
    connection.execute(
        "INSERT INTO copies (id, record) VALUES (?, ?)"
        " ON CONFLICT (id) DO UPDATE SET record = excluded.record",
        (record.copy.id, _text(record)),
    )


def write_imported(connection: sqlite3.Connection, copy: Copy) -> None:
    connection.execute("UPDATE copies SET imported = ? WHERE id = ?", (_text(copy), copy.id))


def write_history(connection: sqlite3.Connection, events: Iterable[Event]) -> None:
    rows = (
        (e.copy, e.kind, e.step, _text(e.before), _text(e.after), e.who, e.when, e.action) for e in events
    )
    connection.executemany(f"INSERT INTO history ({_EVENT}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)


def _text(value: object) -> str | None:
    return None if value is None else encode(value).decode()


def _value(kind: Kind, content: str | None) -> Any:
    if kind not in VALUE_TYPES:
        raise DecodeError("a line of its history is of an unknown kind")
    return None if content is None else decode(content, VALUE_TYPES[kind])
