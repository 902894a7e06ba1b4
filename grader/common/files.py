"""Writing a file whole or not at all."""

import contextlib
import os
import secrets
import time
from pathlib import Path

from grader.common.errors import GraderError


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace `path` in one move, so that an interruption leaves the old file or the new one."""
    draft = path.parent / f".{secrets.token_hex(6)}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        _replace(draft, path)
    except OSError as error:
        remedy = "Close it in any other program, free some space, or choose another path."
        raise GraderError(f"cannot be written ({error.strerror}).", remedy, file=path) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)


def _replace(draft: Path, path: Path) -> None:
    # On Windows, a virus scanner or an indexer holds each new file for a moment.
    for pause in (0.02, 0.1, 0.4):
        with contextlib.suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)
