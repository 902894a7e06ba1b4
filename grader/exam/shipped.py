"""The exams and problems that come with grader."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel carries them inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent


def _listing(folder: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted((_ROOT / folder).glob("*.yaml"))}


def shipped_exams() -> dict[str, Path]:
    return _listing("rubrics")


def shipped_problems() -> dict[str, Path]:
    return _listing("problems")
