"""An answer cut into clauses. Every edit keeps the length, so that positions hold."""

import re
from collections.abc import Iterator

from msgspec import Struct

from grader.notation import vocabulary
from grader.notation.limits import MAX_BREAKS, past_limit
from grader.notation.prose import has_words, is_aside, kind_of
from grader.notation.scope import Scope
from grader.notation.signs import SIGN, bracket_pairs, masked
from grader.notation.tidying import may_be_numbered, with_points_barred, with_units_bracketed, without_noise
from grader.notation.words import LETTER, WORD, is_maths

_ARROW = re.compile(r"<?[=-]{1,2}>|[⇒⟹→⟶⇔⟺∴➔⇨\uf0de\uf0e8\uf0e0]")
_EXCLAMATION = re.compile(" !(?!=)")

_ROLES = {
    **dict.fromkeys(vocabulary.APPROXIMATIONS, " "),
    **dict.fromkeys(vocabulary.EQUALS, "="),
    **dict.fromkeys(vocabulary.ANNOUNCEMENTS, "➔"),
    **dict.fromkeys(vocabulary.CONSEQUENCES, "⇒"),
    **dict.fromkeys(vocabulary.ALTERNATIVES + vocabulary.DENIALS, "?"),
}
_UNACCENTED = str.maketrans(
    "àâéèêëîïôùûçÀÂÉÈÊÎÔÙÛÇABCDEFGHIJKLMNOPQRSTUVWXYZ", "aaeeeeiiouucaaeeeiouucabcdefghijklmnopqrstuvwxyz"
)
_ANY_PHRASE = "|".join(map(re.escape, sorted(_ROLES, key=len, reverse=True)))
_PHRASE = re.compile(rf"_\{{[^{{}}]*\}}|(?<![\w/*·×^])({_ANY_PHRASE})(?![\w/*·×^'])")
_BOUND = r" ?-?\d[\d.,]*[^\[\]();]{0,8}"
_DOUBT = re.compile(
    r"[?±∓]|\+ ?/ ?-|\d ?\+- ?\d|\d ?(?:\.\.+|…) ?\d|"
    r"(?i:\b(?:entre|between) -?\d|\bsoit\b[^=\d]{0,40}\d[^=]{0,40}\bsoit\b)|"
    rf"(?<![\w)])[\[\]]{_BOUND}(?:;|, ){_BOUND}[\[\]]"
)
_RANGE = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)?) ?[^\s\d=]{0,8} (?:à|a|to) (\d+(?:[.,]\d+)?)(?! ?%)")
_ASIDE_END = re.compile(r"[ \t]*(?:[;\n⇒]|[.,](?!\S)|$)")
_BREAK = re.compile(
    r"(?P<hard>[;\n])|(?P<arrow>⇒)|(?P<announced>➔)|(?P<colon>:(?!=))|"
    r"(?P<stop>\.(?=\s+[A-ZÀÉ][a-zé']))|(?P<gap>(?:\t| {3})[\t ]*)|"
    rf"(?P<soft>,(?=\s)|(?<=[\d)]),(?={LETTER})| & |(?<=\d) / (?={LETTER}))|"
    rf"(?<![\w/*·×^,])(?=[^\W\d]+\s)(?P<link>(?i:{'|'.join(sorted(vocabulary.LINKS))}))(?=\s)"
)
_NAME_AND_SIGN = re.compile(rf"\s*{WORD}(?:,\w+|'+)?(?:\([^()]*\)|\{{#*\}})?\s*[=≈<>≤≥]")
_NEXT_WORD = re.compile(rf"\s*({WORD})(')?")
_LINE_END = re.compile(r"[;\n⇒➔]|$")
_LOOK_AHEAD = 400  # characters from a comma or a link to the sign of the next relation
_ENDS_ON_A_NUMBER = re.compile(r"(?<![\w^.,])\d[\d.,]*$")
_VALUE = re.compile(r"(?<![\w^])\d")


class Clause(Struct):
    start: int
    end: int
    implied: bool = False
    same_line: bool = False  # it follows the last one with no line break
    heading: bool = False  # a colon ends it


class Layout:
    """`text` has the connecting words turned into marks; `mask` also hides what is inside brackets."""

    def __init__(self, plain: str, scope: Scope) -> None:
        self.scope = scope
        self.hedged = bool(_DOUBT.search(plain)) or any(map(_is_range, _RANGE.finditer(plain)))
        text = _ARROW.sub(lambda arrow: "⇒".ljust(len(arrow[0])), plain.replace("\r", "\n"))
        if not scope.loose:  # there, it may be a factorial
            text = _EXCLAMATION.sub("  ", text)
        self.text = without_noise(with_points_barred(text)).replace("?", " ")
        self.hedged |= may_be_numbered(self.text)
        self.mark_phrases()
        self.text = with_units_bracketed(self.text)
        self.open_asides()
        self.mask = masked(self.text)

    def put(self, start: int, end: int, mark: str) -> None:
        self.text = self.text[:start] + mark.ljust(end - start) + self.text[end:]

    def mark_phrases(self) -> None:
        plain = self.text
        copulas = []
        for phrase in _PHRASE.finditer(plain.translate(_UNACCENTED)):
            start, end = phrase.span()
            written, role = plain[start:end], _ROLES.get(phrase[1] or "")
            if role is None or not self.is_phrase(written, plain[end:]):
                continue
            if role == "=":
                copulas.append((start, end))
            else:
                self.hedged |= role == "?"
                self.put(start, end, ";" if role == "?" else role)
        for start, end in copulas:
            after = self.text[end:].lstrip(" \t:⇒")
            if after and after[0] not in ";\n.," and not self.starts_with_word(len(self.text) - len(after)):
                self.put(start, len(self.text) - len(after), "=")

    def starts_with_word(self, position: int) -> bool:
        word = _NEXT_WORD.match(self.text, position)
        return bool(word and (kind_of(word[1], self.scope) == "word" or (word[2] and word[1] in "lLdDcC")))

    def is_phrase(self, written: str, after: str) -> bool:
        if written.lower() == "où" or (written == "no" and after.startswith(" unit")):
            return False
        if written.lower() in ("sinon", "otherwise") and not re.search(r"\d|=", after):
            return False  # "A = 0 sinon T diverge" offers nothing else
        if not written.isalpha():
            return written[1] != "." or len(written) > 3 or after.lstrip().startswith(":")
        if written.isupper():
            return len(written) > 3 or written in ("OU", "OR", "PAS", "NOT", "NON")
        return written[1:].islower() and not is_maths(written, self.scope)

    def open_asides(self) -> None:
        """Brackets around a whole remark or relation, as in `… (car Re < 5e5)`, become line breaks."""
        for opener, closer in bracket_pairs(self.text):
            before = self.text[:opener]
            if before[-1:] not in " \t\n;" or not _ASIDE_END.match(self.text, closer + 1):
                continue
            if before.rstrip(" \t").endswith(tuple("+-*/^·×=")):
                continue
            inside = masked(self.text[opener + 1 : closer])
            relation = SIGN.search(inside) or re.search("[⇒➔]|^ *;", inside)
            if relation or is_aside(inside.replace("#", " "), self.scope):
                self.put(opener, opener + 1, ";")
                self.put(closer, closer + 1, " ")

    def clauses(self) -> Iterator[Clause]:
        clause = Clause(0, 0)
        seen = False
        for count, cut in enumerate(_BREAK.finditer(self.mask)):
            kind = cut.lastgroup
            if count > MAX_BREAKS:
                raise past_limit("breaks", cut.start())
            if not self.breaks(cut, clause.start):
                continue
            clause.end, clause.heading = cut.start(), kind == "colon"
            blank = not self.text[clause.start : clause.end].strip()
            if not blank:
                seen = seen or bool(SIGN.search(self.mask, clause.start, clause.end))
                yield clause
            implied = kind == "arrow" or (kind == "announced" and seen) or (blank and clause.implied)
            clause = Clause(cut.end(), 0, implied, cut[0] != "\n" and (not blank or clause.same_line))
        clause.end = len(self.text)
        if self.text[clause.start :].strip():
            yield clause

    def breaks(self, cut: re.Match[str], start: int) -> bool:
        kind, mask = cut.lastgroup, self.mask
        left = mask[start : cut.start()].rstrip()
        if cut[0] in ";\n":
            right = mask[cut.end() :].lstrip()
            if left and SIGN.match(right) and (cut[0] == "\n" or self.text[cut.end()] in "=≈<>"):
                self.put(cut.start(), cut.end(), " ")
                return False
            return cut[0] == ";" or not (left and (left[-1] in "=≈+×·*/" or right[:1] in ("+", "×")))
        if kind == "colon" and left[-1:].isdecimal() and re.match(r" *\d", mask[cut.end() : cut.end() + 4]):
            if SIGN.search(left):
                self.put(cut.start(), cut.end(), "/")  # Lf = 0,6 : 2
            return not SIGN.search(left) and has_words(left, self.scope)
        if kind == "stop":
            return self.starts_with_word(cut.end())
        if kind not in ("gap", "soft", "link"):
            return True
        if not left or left[-1] in "=≈<>+-*/^·×":
            return False
        return (kind != "link" or kind_of(cut[0], self.scope) == "word") and self.parts_relations(cut, left)

    def parts_relations(self, cut: re.Match[str], left: str) -> bool:
        """A comma, a gap or a link ends a statement only when another relation follows."""
        line_end = _LINE_END.search(self.mask, cut.end(), cut.end() + _LOOK_AHEAD)
        assert line_end
        right = self.mask[cut.end() : line_end.start()]
        sign = SIGN.search(right)
        if not sign or not right[: sign.start()].strip():
            return False
        named = bool(_NAME_AND_SIGN.match(right))
        if cut[0] == " / ":
            # "Cr = 0,5 / NUT = 2" may be two results or a division; "q2 / U2 ΔT = 3" can only divide.
            lone = named and "(" not in right[: sign.start()]
            parts = lone and bool(SIGN.search(left) and _ENDS_ON_A_NUMBER.search(left[-40:]))
            self.hedged |= parts
            return parts
        if cut.lastgroup == "gap":
            return bool(SIGN.search(left)) and (named or has_words(right[: sign.start()], self.scope))
        if SIGN.search(left) or _VALUE.search(left):
            return True
        # "T en surface = 120" is one statement, but a formula may end at any link.
        ended = named and (
            cut[0].lower() in ("avec", "with", "où", "where") or not left.replace(" ", "").isalnum()
        )
        return ended or (cut[0] == "," and has_words(left, self.scope))


def _is_range(match: re.Match[str]) -> bool:
    """ "315 à 400 W" is a range; "0,11 à 500 K" is a value at a temperature."""
    low, high = (float(number.replace(",", ".")) for number in match.groups())
    return low < 10 * high and (high < 10 * low or not low)
