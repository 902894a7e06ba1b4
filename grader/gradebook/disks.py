"""Where a file is: on one of this machine's own disks, or on the network."""

import re
import sys
from pathlib import Path, PurePath, PureWindowsPath

_WINDOWS_FIXED_DRIVE = 3
_LINUX_LOCAL = {"ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "overlay", "tmpfs"}
_NETWORK_PATH = re.compile(r"[\\/](\?\?)?[\\/]")  # //host/share, //?/UNC/host or /??/UNC/host


def is_on_another_share(path: str, book: PurePath) -> bool:
    """On Windows, even a look at such a path signs in to its host, and the book's author chose it."""
    if not _NETWORK_PATH.match(path):
        return False
    share = PureWindowsPath(path).drive.casefold()
    return not share or share != PureWindowsPath(book).drive.casefold() or ".." in PureWindowsPath(path).parts


def is_on_own_disk(path: Path) -> bool:
    """When in doubt, it is not."""
    path = path.resolve()
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(path.anchor) == _WINDOWS_FIXED_DRIVE)
    if sys.platform == "darwin":
        return path.stat().st_dev == Path("/Applications").stat().st_dev
    try:
        mounts = Path("/proc/self/mounts").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return False
    return file_system_of(path, mounts) in _LINUX_LOCAL


def file_system_of(path: Path, mounts: str) -> str:
    """From Linux's table of mounts, where the deepest and then the latest one counts."""
    rows = (line.split() for line in mounts.splitlines())
    kinds = {Path(row[1].replace(r"\040", " ")): row[2] for row in rows if len(row) > 2}
    return next((kinds[folder] for folder in (path, *path.parents) if folder in kinds), "")
