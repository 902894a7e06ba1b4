"""Zip files, which are read in memory and never unpacked on disk."""

import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from grader.common.decoding import MEGABYTE, too_large
from grader.common.errors import GraderError
from grader.copies import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ENCRYPTED = 0x1


def open_archive(content: Path | IO[bytes], file: object) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(content)
    except _DAMAGE as error:
        raise _damaged(file) from error
    if len(archive.infolist()) > limits.ZIP_ENTRIES:
        archive.close()
        raise GraderError(
            f"holds more files than the limit of {limits.ZIP_ENTRIES:,}.", "Split it.", file=file
        )
    return archive


def unpacked_size(entries: Iterable[zipfile.ZipInfo], file: object, room: int = limits.UNPACKED_BYTES) -> int:
    size = sum(entry.file_size for entry in entries)
    if size > room:
        cause = f"unpacks to more than the limit of {limits.UNPACKED_BYTES // MEGABYTE} MB."
        raise GraderError(cause, "Split it.", file=file)
    return size


def unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, file: object, limit: int) -> bytes:
    if entry.file_size > limit:
        raise too_large(file, limit)
    if entry.flag_bits & _ENCRYPTED:
        raise GraderError("is protected by a password.", "Unpack the zip, then give the folder.", file=file)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Only these two can be unpacked with a bound on memory.
        raise GraderError(
            "is packed by an unusual method.", "Unpack the zip, then give the folder.", file=file
        )
    try:
        with archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)
    except _DAMAGE as error:
        raise _damaged(file) from error


def is_class_archive(archive: zipfile.ZipFile) -> bool:
    """Whether it is a plain zip of files, rather than a workbook or another office document."""
    return not {"[Content_Types].xml", "mimetype", "xl/workbook.xml"} & set(archive.namelist())


def _damaged(file: object) -> GraderError:
    return GraderError("is damaged or cut short.", "Save or download it again.", file=file)
