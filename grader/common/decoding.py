"""Bytes to text, in whichever encoding a teacher's programs saved them."""

import codecs
import contextlib
import re
import unicodedata
from pathlib import Path

from grader.common.errors import GraderError

MEGABYTE = 1_000_000

# UTF-32 comes first: its little-endian mark starts like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AGAIN = 'Save it as UTF-8 (in a spreadsheet: "CSV UTF-8", or xlsx).'

# Each code page with its handicap: the less our users meet it, the more evidence it needs.
_CODE_PAGES = {"cp1252": 0, "cp1256": 2, "mac_roman": 2, "cp850": 2}
# These are never chosen. They are tried so that their files are refused, not read as one of the above.
_RIVALS = {"cp1250": 2, "cp1254": 2, "cp1251": 3}
_CLEAR_LEAD = 2
_NONSENSE = -6
_SIGNS = dict.fromkeys("µ×·’«»–\xa0", 3) | dict.fromkeys("÷±‘“”—…•€½¼¾§º¹π√≈∞∆∂≤≥Ω∫∑،؛؟", 1)
_LETTERS = (
    dict.fromkeys("éèàçê", 4) | dict.fromkeys("îïôâëùûœüöäñáíóúßã", 3) | dict.fromkeys("şğıřčłżęąćń", 2)
)
_WORD = re.compile(rb"[A-Za-z0-9)\]]{0,2}[\x80-\xff]+(?:[A-Za-z]{1,2}[\x80-\xff]+)*[A-Za-z0-9]{0,2}")
_UTF8_LETTER = re.compile(rb"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content, unless it has more than `limit` bytes."""
    try:
        with path.open("rb") as stream:
            # Asking for `limit` bytes at once would allocate that many for every small file.
            content = stream.read(min(limit + 1, 65536))
            if len(content) == 65536:
                content += stream.read(limit + 1 - len(content))
    except FileNotFoundError as error:
        raise GraderError("there is no such file.", "Check the path.", file=path) from error
    except OSError as error:
        remedy = "Check the path, and close the file in any other program."
        raise GraderError(f"cannot be read ({error.strerror}).", remedy, file=path) from error
    if len(content) > limit:
        raise too_large(path, limit)
    return content


def too_large(file: object, limit: int) -> GraderError:
    return GraderError(f"is larger than the limit of {limit / MEGABYTE:g} MB.", "Split it.", file=file)


def read_text(path: Path, limit: int) -> str:
    return decode_text(read_bytes(path, limit), path)


def decode_text(content: bytes, file: object) -> str:
    """The text, with composed accents and `\\n` for every line end."""
    return decode_with_encoding(content, file)[0]


def decode_with_encoding(content: bytes, file: object) -> tuple[str, str]:
    """The same as `decode_text`, with the name of the codec that writes such a file."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content)
    if encoding is None and b"\0" in content.rstrip(b"\0"):
        raise _not_text(file)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or len(_UTF8_LETTER.findall(content)) * 4 > len(_WORD.findall(content)):
            line = content.count(b"\n", 0, error.start) + 1
            cause = "is cut short, or mixes two encodings."
            raise GraderError(cause, _SAVE_AGAIN, file=file, line=line) from error
        encoding = _code_page(content, file)
        text = content.decode(encoding)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise _not_text(file)
    if not text.isascii():
        # A mark in the middle comes from files that were joined.
        text = unicodedata.normalize("NFC", _undo_double_encoding(text).replace("\ufeff", ""))
    return re.sub(r"\r(?:\r?\n)?", "\n", text), encoding or "utf-8"


def _not_text(file: object) -> GraderError:
    return GraderError("is not a text file.", "Save it as plain text, in UTF-8.", file=file)


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 8 > len(start) and min(even, odd) * 20 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _undo_double_encoding(text: str) -> str:
    """`Â°C` is UTF-8 that a spreadsheet opened as Windows-1252 and saved again."""
    if any(letter in text for letter in "ÂÃÎÏØÙâ"):
        as_latin1 = {ord(bytes([n]).decode("cp1252", "ignore") or chr(n)): n for n in range(128, 160)}
        with contextlib.suppress(UnicodeError):
            return text.translate(as_latin1).encode("latin-1").decode("utf-8")
    return text


def _code_page(content: bytes, file: object) -> str:
    """The one code page in which the file makes sense.

    General detectors need running prose; an answer file may hold nothing but one `°` or one name.
    """
    words = list(dict.fromkeys(word[:60] for word in _WORD.findall(content)))[:2000]
    scores: dict[str, int] = {}
    readings: dict[str, list[str]] = {}
    for page, handicap in (_CODE_PAGES | _RIVALS).items():
        with contextlib.suppress(UnicodeDecodeError):
            content.decode(page)
            reading = [word.decode(page) for word in words]
            if reading not in readings.values():
                readings[page] = reading
                scores[page] = sum(map(_sense, reading)) - handicap
    best, *others = sorted(scores, key=lambda page: -scores[page])
    odd = [n for n, word in enumerate(readings[best]) if _sense(word) < 0]
    if len(odd) * 10 > len(words):
        index, doubt = odd[0], f'"{readings[best][odd[0]]}" makes no sense'
    elif others and (best in _RIVALS or scores[best] - scores[others[0]] < _CLEAR_LEAD):
        pairs = list(zip(readings[best], readings[others[0]], strict=True))
        index = next(n for n, (one, other) in enumerate(pairs) if one != other)
        doubt = '"{}" could also be "{}"'.format(*pairs[index])
    else:
        return best
    line = content.count(b"\n", 0, content.find(words[index])) + 1
    raise GraderError(f"its encoding is not certain: {doubt}.", _SAVE_AGAIN, file=file, line=line)


def _sense(word: str) -> int:
    padded = f" {word} "
    return sum(_sense_of(*padded[n : n + 3]) for n, letter in enumerate(word) if not letter.isascii())


def _sense_of(before: str, letter: str, after: str) -> int:
    """How likely a character is between its neighbours."""
    if letter == "°":
        return 5 if after in "CKFck" or before in "0123456789nN" else _NONSENSE if after.isalpha() else 1
    if letter in "²³":
        return _NONSENSE if not (before.isalnum() or before in ")]") else 0 if after.islower() else 5
    if letter in _SIGNS:
        return 0 if before.isalpha() and after.islower() and letter not in "’·×\xa0" else _SIGNS[letter]
    script = _script(letter)
    neighbours = {_script(before), _script(after)} - {""}
    if not script or neighbours - {script}:
        return _NONSENSE
    if script == "ARABIC":
        return 4 if neighbours and "\u0621" <= letter <= "\u0652" else 0
    inner_capital = letter.isupper() and (before.islower() or (before.isupper() and after.islower()))
    if inner_capital or (letter.islower() and after.isupper()):
        return _NONSENSE
    if script == "CYRILLIC":
        return 3 if neighbours else _NONSENSE
    if not neighbours:
        return 4 if letter in "àÀ" else 1 if letter in "ÉØø" else -1  # a word; an initial or a diameter
    if _script(before) and not before.isascii() and before not in "éÉç":
        return -3
    return _LETTERS.get(letter.lower(), 1)


def _script(letter: str) -> str:
    is_letter = letter not in _SIGNS and unicodedata.category(letter) in ("Lu", "Ll", "Lo", "Mn")
    return unicodedata.name(letter, "").partition(" ")[0] if is_letter else ""
