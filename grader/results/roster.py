"""The list of candidates, and the key that ties each to a copy's code."""

import re
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError
from grader.copies.grids import Row
from grader.copies.guards import unguarded
from grader.copies.headings import Field, field_of, rank_of, squeeze
from grader.results.codes import near_codes
from grader.results.reconciliation import loosely
from grader.results.tables import HEADING_ROWS, only_grid

KEY_FORMAT = 1
KEY_TITLE = "grader key format"  # with the number, the first line of a key that grader wrote

_TITLE = re.compile(rf"{KEY_TITLE} (\d{{1,6}})")
_CODE_HEADING = re.compile(r"code|copy|copyid|copie|(?:n|no|numero|code)?(?:de|d)?(?:anonymat|copie)|الرمز")
_FULL_NAME = re.compile(r"fullname|studentname|nomcomplet|.*prenoms?.*|.*(?:الاسم).*")


class Person(Struct, frozen=True):
    id: str  # empty where the roster has names only
    name: str
    fields: dict[str, str]  # the other columns, by heading
    code: str = ""  # the id of the person's copy

    @property
    def identity(self) -> str:
        return self.id or self.name

    def field(self, heading: str) -> str:
        return next((text for name, text in self.fields.items() if squeeze(name) == squeeze(heading)), "")


class Key(Struct, frozen=True):
    path: Path
    people: dict[str, Person]  # by code

    def unknown(self, code: str) -> str:
        """A sentence about a copy that is nobody's."""
        near = [each for each in near_codes(code) if each in self.people]
        near = near or [each for each in self.people if loosely(each) == loosely(code)]
        hint = f" It may be a slip for {' or '.join(near[:3])}." if near else ""
        return f"copy {code} is not in {self.path}.{hint}"


def read_roster(path: Path) -> list[Person]:
    return _read(path, coded=False)


def read_key(path: Path) -> Key:
    """A key of grader's, any table with a column `code`, or a roster whose ids are on the copies."""
    return Key(path, {person.code: person for person in _read(path, coded=True)})


def is_key(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return KEY_TITLE.encode() in stream.read(100).replace(b"\0", b"")


def _read(path: Path, coded: bool) -> list[Person]:
    rows = only_grid(path, "candidates").rows
    if title := _TITLE.match(rows[0].cell(0)):
        if not coded:
            raise GraderError("is a key, so it has its codes.", "Print them with grader labels.", file=path)
        if int(title[1]) > KEY_FORMAT:
            raise GraderError("was written by a newer grader.", "Upgrade grader to read it.", file=path)
    start = max(
        range(min(len(rows), HEADING_ROWS)), key=lambda n: len(_columns(rows[n], "id", "login", "name"))
    )
    heading = rows[start]
    ids, names = _columns(heading, "id") + _columns(heading, "login"), _name_columns(heading)
    if not ids and not names:
        remedy = 'Start it with a line of headings, such as "id;name" or "Matricule;Nom;Prénom".'
        raise GraderError("has no column of ids or of names.", remedy, file=path)
    code = next((n for n in sorted(ids) if _CODE_HEADING.fullmatch(squeeze(heading.cells[n]))), None)
    if coded and code is not None:
        ids.remove(code)
    elif coded and not ids:
        raise GraderError(
            "has no column of codes.", 'Head the copies\' ids "code".', file=path, line=heading.line
        )
    else:
        code = ids[0] if coded else None
    others = [n for n, cell in enumerate(heading.cells) if cell and n not in (*ids[:1], *names, code)]
    people = []
    for row in rows[start + 1 :]:
        cells = [unguarded(row.cell(n)) for n in range(len(heading.cells))]
        person = Person(
            cells[ids[0]] if ids else "",
            " ".join(" ".join(cells[n] for n in names).split()),
            {unguarded(heading.cells[n]): cells[n] for n in others},
            "" if code is None else cells[code],
        )
        lacks_id = (
            bool(ids) and not person.id and any(each.cell(ids[0]) for each in rows[start + 1 : start + 50])
        )
        if row.fault or not person.identity or lacks_id or (coded and not person.code):
            cause = row.fault or f"has no {'code' if coded and not person.code else 'id' if ids else 'name'}."
            raise GraderError(f"this line {cause}", "Mend it, or delete it.", file=path, line=row.line)
        people.append((row.line, person))
    _require_distinct(people, path)
    if not people:
        raise GraderError("lists nobody.", "Put a candidate on each line under the headings.", file=path)
    return [person for _, person in people]


def _columns(heading: Row, *fields: Field) -> list[int]:
    found = [n for n, cell in enumerate(heading.cells) if field_of(cell[:80]) in fields]
    return sorted(found, key=lambda n: rank_of(heading.cells[n]))


def _name_columns(heading: Row) -> list[int]:
    names = _columns(heading, "name")[:1]
    whole = any(_FULL_NAME.fullmatch(squeeze(heading.cells[n])) for n in names)
    return names if whole else names + _columns(heading, "first_name")[:1]


def _require_distinct(people: list[tuple[int, Person]], path: Path) -> None:
    seen: dict[tuple[bool, str], int] = {}
    for line, person in people:
        for is_code, label in ((True, person.code), (False, person.identity)):
            if label and seen.setdefault((is_code, label), line) != line:
                remedy = "Give each candidate one line, and an id of their own."
                cause = f'"{label}" is already on line {seen[is_code, label]}.'
                raise GraderError(cause, remedy, file=path, line=line)
