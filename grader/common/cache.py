"""Results kept between runs. A damaged entry is a miss, and an unwritable cache is skipped."""

import contextlib
import hashlib
import os
from pathlib import Path

import platformdirs

from grader.common.errors import GraderError
from grader.common.files import write_atomically


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def cache_folder() -> Path:
    return Path(os.environ.get("GRADER_CACHE") or platformdirs.user_cache_dir("concours-grader"))


def recall(key: str) -> bytes | None:
    try:
        checksum, _, content = (cache_folder() / key).read_bytes().partition(b"\n")
    except OSError:
        return None
    return content if checksum == digest(key.encode(), content).encode() else None


def remember(key: str, content: bytes) -> None:
    with contextlib.suppress(GraderError):
        write_atomically(cache_folder() / key, digest(key.encode(), content).encode() + b"\n" + content)
