"""The declared symbols, and the many ways of typing each."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from grader.notation.faults import NotationError
from grader.notation.glyphs import FROM_SUBSCRIPT, GREEK, TO_SUBSCRIPT
from grader.notation.markup import plain_text

DOT, TWO_DOTS = "\u0307", "\u0308"
_SPELLED_OUT = str.maketrans(
    {letter: name for name, letter in GREEK.items()} | {"∞": "inf", '"': "''"} | dict.fromkeys("_{}, \t", "")
)
_VARIANTS = {"varepsilon": "eps", "epsilon": "eps", "varphi": "phi", "lamda": "lambda", "infty": "inf"}
_VARIANT = re.compile("|".join(_VARIANTS))
_GREEK_START = re.compile(f"({'|'.join(GREEK)}|eps)(?![a-z])")
MEMO_SIZE = 2048


def _plain(spelling: str) -> str:
    try:
        return unicodedata.normalize("NFD", plain_text(spelling)[0]).strip()
    except NotationError:
        return spelling


@lru_cache(maxsize=8192)
def _dotted_key(spelling: str) -> str:
    letters = _plain(spelling).translate(FROM_SUBSCRIPT).translate(_SPELLED_OUT)
    letters = re.sub("[\u0300-\u0302]", "", letters)  # French accents
    return _VARIANT.sub(lambda match: _VARIANTS[match[0]], letters)


def spelling_key(spelling: str) -> str:
    """The same for every way of typing one name: `θ_b`, `\\theta_{b}` and `theta_b` give `thetab`."""
    return _dotted_key(spelling).replace(DOT, "")


@lru_cache(maxsize=4096)
def pretty_name(name: str) -> str:
    """`theta_b` as `θ_b`, `T2` as `T₂`."""
    pretty = name
    if (greek := _GREEK_START.match(name)) and name != "pi":
        pretty = GREEK.get(greek[1], "ε") + name[greek.end() :]
    pretty = re.sub(r"(?<=^\w)_?inf$", "∞", pretty)
    return re.sub(r"(?<=[^\W\d_])_?([0-9]+)$", lambda match: match[1].translate(TO_SUBSCRIPT), pretty)


class Memo(dict[Any, Any]):
    """A cache that starts afresh when it is full."""

    def keep(self, key: object, value: object) -> None:
        if len(self) >= MEMO_SIZE:
            self.clear()
        self[key] = value


class Scope:
    """`spellings` maps each spelling to its declared name; `functions` maps an unknown to its variables.

    With `loose`, the names were guessed from a text, so even the strict reader splits words into them.
    """

    def __init__(
        self,
        spellings: Mapping[str, str],
        functions: Mapping[str, tuple[str, ...]] | None = None,
        *,
        loose: bool = False,
    ) -> None:
        self.spellings = dict(spellings)
        self.functions = {name: tuple(variables) for name, variables in (functions or {}).items()}
        self.loose = loose
        self.declared = frozenset(spellings.values())
        self._exact = {_plain(spelling): name for spelling, name in spellings.items()}
        self._folded: dict[str, str | None] = {}
        for spelling, name in spellings.items():
            key = _dotted_key(spelling).replace(DOT, "dot")
            self._folded[key] = name if self._folded.get(key, name) == name else None
        for spelling, name in spellings.items():
            self._folded.setdefault(spelling_key(spelling), name)
        self.has_bracketed_names = any("(" in key for key in self._folded)
        # What the reader has already worked out in this scope.
        self.names, self.words, self.members, self.answers = Memo(), Memo(), Memo(), Memo()

    def declares(self, spelling: str) -> bool:
        """Whether it is declared in just this spelling."""
        return spelling in self._exact

    def resolve(self, spelling: str) -> str | None:
        """The declared name. None also when the spelling fits two names equally."""
        try:
            name: str | None = self.names[spelling]
        except KeyError:
            name = self._look_up(spelling)
            self.names.keep(spelling, name)
        return name

    def _look_up(self, spelling: str) -> str | None:
        if name := self.spellings.get(spelling) or self._exact.get(_plain(spelling)):
            return name
        key = _dotted_key(spelling).replace(DOT, "dot")
        if key in self._folded:
            return self._folded[key]
        return self._folded.get(key.replace("dot", "", 1)) if "dot" in key[1:] else None
