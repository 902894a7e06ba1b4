"""Whether a file is on one of this machine's own disks. When in doubt, it is not."""

import sys
from pathlib import Path

_WINDOWS_FIXED_DRIVE = 3
_LINUX_LOCAL = {"ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "overlay", "tmpfs"}


def is_on_own_disk(path: Path) -> bool:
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
