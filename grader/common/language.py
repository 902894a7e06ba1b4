"""Text in several languages, and the language that the user reads."""

import locale
import os
import unicodedata
from typing import Literal

from msgspec import Struct

Language = Literal["en", "fr"]


class Text(Struct, frozen=True, omit_defaults=True):
    """The same words in English and French. Arabic is for printed headers."""

    en: str = ""
    fr: str = ""
    ar: str = ""

    def say(self, language: Language) -> str:
        """The text in that language, or else in the one that exists."""
        return (self.fr if language == "fr" else self.en) or self.en or self.fr or self.ar

    def __bool__(self) -> bool:
        return bool(self.en or self.fr or self.ar)


def user_language() -> Language:
    """GRADER_LANG if it is set, else the system's language."""
    settings = (os.environ.get(name) for name in ("GRADER_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, settings), None) or _system_language()
    return "fr" if name.lower().startswith("fr") else "en"


def _system_language() -> str:
    """Not `getlocale`, which raises on Windows names such as fr-DZ."""
    return locale.setlocale(locale.LC_CTYPE)


def fold(text: str) -> str:
    """Lower case without accents, for matching words as people type them."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
