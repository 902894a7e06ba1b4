"""Every file under the given files, folders and zips, in a fixed order."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path, PurePosixPath

from msgspec import Struct

from grader.common.decoding import read_bytes
from grader.common.errors import GraderError
from grader.copies import limits
from grader.copies.archives import is_class_archive, open_archive, unpack, unpacked_size
from grader.copies.batch import Batch, Finding

SCAN_SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".gif", ".bmp", ".webp", ".heic")

_LITTER = re.compile(
    r"\..*|~\$.*|.*~|__macosx|thumbs\.db|desktop\.ini|icon\r|.*\.gradebook-journal", re.I | re.S
)
_MOODLE = re.compile(r"((.+)_\d+)_assignsubmission_")
_ANYBODYS = re.compile(
    r"((my|mes|mon|ma)[-_ ]?)?(answers?|r[eé]ponses?|cop(y|ie)|working|travail|devoir|solution)|main|"
    r"exam(en)?|(exo?|exerci[cs]e|probl[eè]me?|partie|part|question|page)[-_ ]?\d\d?",
    re.I,
)
_UNSEEN = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)
_UTF8_NAMES = 0x800


class Source(Struct):
    name: str  # its path; in a zip, the zip's path and then its own
    read: Callable[[int], bytes]  # takes a limit
    named: bool = False  # given by the user, rather than found
    copy_id: str = ""  # of a copy that states none
    student: str = ""  # the name that a Moodle folder gives
    own_folder: bool = False  # it is in one student's folder, which gave `copy_id`

    @property
    def suffix(self) -> str:
        return "." + self.name.rpartition(".")[2].lower()


def plain(text: str) -> str:
    """An id or a name on one line, without the characters that cannot be seen."""
    return unicodedata.normalize("NFC", _UNSEEN.sub("", " ".join(text.split()))).strip()


def natural_order(name: str) -> tuple[list[str], str]:
    """A2 comes before A10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.casefold())], name


def find_sources(paths: Iterable[Path], skip: Iterable[Path], batch: Batch, zips: ExitStack) -> list[Source]:
    """What cannot be listed goes to `batch`. The sources can be read until `zips` is closed."""
    paths = list(paths)
    for path in paths:
        if not path.exists():
            raise GraderError("there is no such file or folder.", "Check the path.", file=path)
    walk = _Walk(batch, zips, {_identity(path) for path in skip if path.exists()})
    sources: list[Source] = []
    for path in paths:
        before = len(sources) + len(batch.rejected) + walk.repeats
        sources += walk.visit(path, named=True)
        if len(sources) + len(batch.rejected) + walk.repeats == before and not walk.is_own(path):
            batch.rejected.append(Finding(_printable(path), "holds no answer files."))
    _give_ids(sources)
    return sources


def _identity(path: Path) -> object:
    status = path.stat()
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def _printable(path: object) -> str:
    """A name that the system could not decode holds surrogates, which no output accepts."""
    return (
        str(path)
        .encode("utf-8", "surrogateescape" if os.name == "posix" else "replace")
        .decode("utf-8", "replace")
    )


class _Walk:
    def __init__(self, batch: Batch, zips: ExitStack, own: set[object]) -> None:
        self.batch = batch
        self.zips = zips
        self.own = own
        self.seen: dict[object, Path] = {}
        self.resolved: set[Path] = set()
        self.repeats = 0
        self.room = limits.UNPACKED_BYTES

    def is_own(self, path: Path) -> bool:
        return _identity(path) in self.own

    def visit(self, path: Path, named: bool = False) -> Iterator[Source]:
        name = _printable(path)
        try:
            identity = _identity(path)
            if identity in self.own:
                self.batch.skipped.append(Finding(name, "is a file of this run."))
            elif self._is_repeat(identity, path):
                self.repeats += 1
            else:
                yield from self._new(path, name, named)
        except OSError as error:
            self.batch.rejected.append(Finding(name, f"cannot be read ({error.strerror})."))
        except GraderError as error:
            self.batch.rejected.append(Finding(name, error.message))

    def _is_repeat(self, identity: object, path: Path) -> bool:
        """Given twice, or reached again through a link. Some network drives number all their files alike."""
        if identity not in self.seen:
            self.seen[identity] = path
            return False
        self.resolved.add(self.seen[identity].resolve())
        is_repeat = path.resolve() in self.resolved
        self.resolved.add(path.resolve())
        return is_repeat

    def _new(self, path: Path, name: str, named: bool) -> Iterator[Source]:
        if path.is_dir():
            children = sorted(path.iterdir(), key=lambda each: natural_order(each.name))
            if not named and all(_LITTER.fullmatch(child.name) for child in children):
                self.batch.skipped.append(Finding(name, "is an empty folder."))
            for child in children:
                if not self._is_litter([child.name], _printable(child)):
                    yield from self.visit(child)
        elif not (named or path.is_file()):
            raise GraderError("is not an ordinary file.")
        elif named and path.name.startswith("~$") and self._is_litter([path.name], name):
            self.repeats += 1  # a shell's *.xlsx takes in Excel's lock files
        elif name.lower().endswith(".zip") and is_class_archive(archive := self._open(path, name)):
            self.room = limits.UNPACKED_BYTES
            yield from self._entries(archive, name, 1)
        else:
            yield Source(name, partial(read_bytes, path), named)

    def _open(self, content: Path | io.BytesIO, name: str) -> zipfile.ZipFile:
        return self.zips.enter_context(open_archive(content, name))

    def _is_litter(self, parts: Iterable[str], name: str) -> bool:
        litter = any(_LITTER.fullmatch(part) for part in parts if part != "..")
        if litter:
            self.batch.skipped.append(Finding(name, "is a hidden or temporary file."))
        return litter

    def _entries(self, archive: zipfile.ZipFile, zip_name: str, depth: int) -> Iterator[Source]:
        named = ((_entry_name(entry), entry) for entry in archive.infolist())
        # Not `is_dir`: it fails on an empty name, and misses the folder\ that PowerShell writes.
        entries = [(inner, entry) for inner, entry in named if not inner.endswith("/")]
        held = {folder for inner, _ in entries for folder in PurePosixPath(inner).parents}
        for inner in (name for name in map(_entry_name, archive.infolist()) if name.endswith("/")):
            if PurePosixPath(inner) not in held:
                self.batch.skipped.append(Finding(f"{zip_name}/{inner[:-1]}", "is an empty folder."))
        read = (entry for inner, entry in entries if not inner.lower().endswith(SCAN_SUFFIXES))
        self.room -= unpacked_size(read, zip_name, self.room)
        for inner, entry in sorted(entries, key=lambda pair: natural_order(pair[0])):
            name = f"{zip_name}/{inner}"
            if self._is_litter(PurePosixPath(inner).parts, name):
                continue
            if not inner.lower().endswith(".zip"):
                yield Source(name, partial(unpack, archive, entry, name))
                continue
            try:
                if depth >= limits.ZIP_DEPTH:
                    raise GraderError("is a zip inside a zip inside a zip.", "Unpack it.")
                content = io.BytesIO(unpack(archive, entry, name, limits.FILE_BYTES))
                if not (inside := list(self._entries(self._open(content, name), name, depth + 1))):
                    raise GraderError("holds no answer files.")
                yield from inside
            except GraderError as error:
                self.batch.rejected.append(Finding(name, error.message))


def _entry_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAMES:
        # macOS writes UTF-8 without saying so, and Windows its console's code page.
        with suppress(UnicodeError):
            raw = name.encode("cp437")
            name = raw.decode("cp850")
            name = raw.decode("utf-8")
    return name.replace("\\", "/")


def _give_ids(sources: list[Source]) -> None:
    """A file is named after its student, unless each student has a folder."""
    parts = [re.split(r"[/\\]", source.name) for source in sources]
    stems = [each[-1].rpartition(".")[0] or each[-1] for each in parts]
    folders_of_stem: dict[str, set[tuple[str, ...]]] = {}
    stems_in_folder: dict[tuple[str, ...], set[str]] = {}
    for source, path, stem in zip(sources, parts, stems, strict=True):
        if source.suffix not in SCAN_SUFFIXES:
            folders_of_stem.setdefault(stem.casefold(), set()).add(tuple(path[:-1]))
            stems_in_folder.setdefault(tuple(path[:-1]), set()).add(stem)
    nameless = {folder for folder, held in stems_in_folder.items() if any(map(_ANYBODYS.fullmatch, held))}
    for source, path, stem in zip(sources, parts, stems, strict=True):
        shared = len(folders_of_stem.get(stem.casefold(), ())) > 1
        alone = len(stems_in_folder.get(tuple(path[:-1]), ())) == 1
        source.copy_id = plain(stem)
        if moodle := next(filter(None, map(_MOODLE.match, reversed(path))), None):
            source.copy_id, source.student, source.own_folder = plain(moodle[1]), plain(moodle[2]), True
        elif len(path) > 1 and (
            len(nameless) > 1
            if _ANYBODYS.fullmatch(stem)
            else shared and alone and not re.search(r"\d", stem)
        ):
            source.copy_id, source.own_folder = plain(path[-2].removesuffix(".zip")), True
