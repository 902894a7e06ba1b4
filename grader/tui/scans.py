"""Opening a copy's scan in the system's viewer."""

import os
import subprocess
import sys
from pathlib import Path

from grader.common.errors import GraderError
from grader.gradebook.disks import is_on_another_share
from grader.marking.model import Copy

# The system runs some files when asked to open them, and a scan's path can come from a student's file.
SCAN_SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".heic", ".bmp", ".gif")


def find_scan(scan: str, copy: Copy, book: Path) -> Path:
    """A relative path is looked for beside the gradebook, beside the copy's file, then here."""
    if not scan.lower().endswith(SCAN_SUFFIXES):
        raise GraderError("is not a PDF or an image.", f"Use {', '.join(SCAN_SUFFIXES[:4])}…", file=scan)
    if is_on_another_share(scan, book.resolve()):
        remedy = "Give that share a drive letter, or keep the scans with the gradebook."
        raise GraderError("is on a network share that does not hold the gradebook.", remedy, file=scan)
    source = "" if is_on_another_share(copy.source, book.resolve()) else copy.source
    for folder in (book.parent, Path(source).parent, Path()):
        path = folder / os.path.expanduser(scan)  # noqa: PTH111 (Path.expanduser raises on an unknown user)
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            return path.absolute()
    raise GraderError("there is no such scan.", "Check the path.", file=scan)


def portable(scan: Path, book: Path) -> str:
    """Relative to the gradebook where it can be, so that the two can move together."""
    folder = book.absolute().parent
    return scan.relative_to(folder).as_posix() if scan.is_relative_to(folder) else str(scan)


def open_in_viewer(path: Path) -> None:
    try:
        if sys.platform == "win32":
            os.startfile(path)
        else:
            silent = subprocess.DEVNULL
            command = ["open" if sys.platform == "darwin" else "xdg-open", str(path)]
            subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent, start_new_session=True)
    except OSError as error:
        cause = f"cannot be shown: no viewer could be started ({error.strerror})."
        raise GraderError(cause, "Open it yourself.", file=path) from error
