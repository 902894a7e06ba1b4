"""A stamp of the code that a cached result came from, so that an upgrade never reuses it."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def code_stamp(*folders: str) -> bytes:
    files = [_PACKAGE / "exam" / "solved.py"]
    files += (path for folder in folders for path in sorted((_PACKAGE / folder).glob("*.*")))
    return b"".join(path.read_bytes() for path in files)
