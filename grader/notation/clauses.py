"""An answer cut into clauses, and each clause at its signs. Every edit keeps the length, so positions hold."""

import re
from collections.abc import Iterator

from msgspec import Struct

from grader.notation import vocabulary
from grader.notation.limits import MAX_BREAKS, MAX_NESTING, past_limit
from grader.notation.prose import has_words, is_aside, kind_of
from grader.notation.scope import Scope
from grader.notation.tree import Sign
from grader.notation.words import LETTER, WORD, is_maths

_SIGNS: dict[str, Sign] = {
    **dict.fromkeys(("==", ":=", "~=", "=~", "=", "≈", "~", "≡", "≔"), "="),
    **dict.fromkeys(("<=", "≤"), "<="),
    **dict.fromkeys((">=", "≥"), ">="),
    **dict.fromkeys(("!=", "=/=", "<>", "≠"), "!="),
    **dict.fromkeys(("<<", "<", "≪"), "<"),
    **dict.fromkeys((">>", ">", "≫"), ">"),
}
SIGN = re.compile("|".join(sorted(_SIGNS, key=len, reverse=True)))
_ARROW = re.compile(r"<?[=-]{1,2}>|[⇒⟹→⟶⇔⟺∴➔⇨\uf0de\uf0e8\uf0e0]")
_BRACKET = re.compile(r"[()\[\]{}]")
_BAR = re.compile(r"\| ?_?\w+ ?=")

_ROLES = {
    **dict.fromkeys(vocabulary.APPROXIMATIONS, " "),
    **dict.fromkeys(vocabulary.EQUALS, "="),
    **dict.fromkeys(vocabulary.ANNOUNCEMENTS, "➔"),
    **dict.fromkeys(vocabulary.CONSEQUENCES, "⇒"),
    **dict.fromkeys(vocabulary.ALTERNATIVES + vocabulary.DENIALS, "?"),
}
_FIRST_WORDS = frozenset(re.split(r"\W", phrase)[0] for phrase in _ROLES)
_UNACCENTED = str.maketrans(
    "àâéèêëîïôùûçÀÂÉÈÊÎÔÙÛÇABCDEFGHIJKLMNOPQRSTUVWXYZ", "aaeeeeiiouucaaeeeiouucabcdefghijklmnopqrstuvwxyz"
)
_PHRASE = re.compile(
    rf"_\{{[^{{}}]*\}}|(?<![\w/*·×^])({'|'.join(map(re.escape, sorted(_ROLES, key=len, reverse=True)))})(?![\w/*·×^'])"
)
_NUMBER = r"-?\d[\d.,]*"
_DOUBT = re.compile(
    rf"[?±∓]|\+ ?/ ?-|\d ?\+- ?\d|(?i:\b(?:entre|between) -?\d|\bsoit\b[^=]*\d[^=]*\bsoit\b)|\d ?(?:\.\.+|…) ?\d|"
    rf"(?<![\w)])[\[\]] ?{_NUMBER}[^\[\]();]{{0,8}}(?:;|, ) ?{_NUMBER}[^\[\]();]{{0,8}}[\[\]]"
)
_RANGE = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)?) ?[^\s\d=]{0,8} (?:à|a|to) (\d+(?:[.,]\d+)?)(?! ?%)")
_NOISE = re.compile(
    r"(?m)^[ \t]*(?:#+ |[•·*►▪>] |[a-h]\)-?|\d\d?[°.]?\)-?|\(\d\)(?= +\S.*=)|\d[-.] (?=[A-ZÉ][a-zé']{2})|[,:])|"
    r"\(\d(?:[.,]\d+)? ?(?:pts?|points?|marks?)\)|[✓✔☑∎□■]|(?<=[\d ])(?:\.\.\.+|…+)(?! ?\d)|(?<= )!(?!=)|"
    r"(?:(?<=\d )|(?<=\d \())(?:en|in) (?=[^\s=]+\)?\.?$)(?=°|[kmMc]?[WJKm]\b|kcal|%)"
)
_BULLET = re.compile(rf"(?m)^[ \t]*(?:-|\d[-.]) (?=\s*{WORD} ?[=:])")
_ZERO = re.compile(
    rf"^(\s*{WORD} ?)((?:=|est|vaut|is|doit être|must be) (?:nul|nulle|z[eé]ro))\b(?=\s*(?:$|[.,;(]|car |because ))"
)
_BREAK = re.compile(
    rf"(?P<hard>[;\n])|(?P<arrow>⇒)|(?P<announced>➔)|(?P<colon>(?<!\d):(?!=)|:(?![\d=]))|"
    rf"(?P<stop>\.(?=\s+[A-ZÀÉ][a-zé']))|(?P<soft>,(?=\s)|(?<=[\d)]),(?={LETTER})|\t[\t ]*| {{3}}[\t ]*| & |(?<=\d) / (?={LETTER}))|"
    rf"(?<![\w/*·×^,])(?P<link>(?i:{'|'.join(sorted(vocabulary.LINKS))}))(?=\s)"
)
_NAME_AND_SIGN = re.compile(rf"\s*{WORD}(?:,\w+|'+)?(?:\([^()]*\)|\{{#*\}})?\s*(?:[=≈<>≤≥]|$^)")
_LINE_END = re.compile(r"[;\n⇒➔]|$")
_LOOK_AHEAD = 400  # characters from a comma or a link to the sign of the next relation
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
        text = _NOISE.sub(_blank, _without_bullets(plain.replace("\r", "\n"))).replace("?", " ")
        text = _ZERO.sub(lambda zero: zero[1] + "= 0".ljust(len(zero[2])), text)
        self.text = _ARROW.sub(lambda arrow: "⇒".ljust(len(arrow[0])), text)
        self.mark_phrases()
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
            word = re.match(WORD, after)
            if (
                after
                and after[0] not in ";\n.,"
                and not (word and (kind_of(word[0], self.scope) == "word" or after[1:2] == "'"))
            ):
                self.put(start, len(self.text) - len(after), "=")

    def is_phrase(self, written: str, after: str) -> bool:
        if written.lower() == "où" or (written == "no" and after.startswith(" unit")):
            return False
        if written.lower() in ("sinon", "otherwise") and not re.search(r"\d|=", after):
            return False  # "A = 0 sinon T diverge" offers nothing else
        if written.isalpha():
            return (
                (written[1:].islower()
                and not is_maths(written, self.scope))
                or (len(written) > 3 and written.isupper())
            )
        return written[1] != "." or len(written) > 3 or after.lstrip().startswith(":")

    def open_asides(self) -> None:
        """Brackets around a whole remark or relation, as in `… (car Re < 5e5)`, become line breaks."""
        for opener, closer in _pairs(self.text):
            text = self.text
            if (opener and text[opener - 1] not in " \t\n;") or not re.match(
                r"[ \t]*(?:[;\n⇒]|[.,](?!\S)|$)", text[closer + 1 :]
            ):
                continue
            inside = masked(text[opener + 1 : closer])
            before = text[:opener].rstrip(" \t")[-1:]
            if before and before in "+-*/^·×=":
                continue
            if (
                SIGN.search(inside)
                or re.search("[⇒➔]|^ *;", inside)
                or is_aside(inside.replace("#", " "), self.scope)
            ):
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
        if kind == "stop":
            word = re.compile(rf"\s+({WORD})").match(mask, cut.end())
            return bool(word and (kind_of(word[1], self.scope) == "word" or mask[word.end() :][:1] == "'"))
        if kind not in ("soft", "link"):
            return True
        if (
            not left
            or left[-1] in "=≈<>+-*/^·×"
            or (kind == "link" and kind_of(cut[0], self.scope) != "word")
        ):
            return False
        line_end = _LINE_END.search(mask, cut.end(), cut.end() + _LOOK_AHEAD)
        assert line_end
        right = mask[cut.end() : line_end.start()]
        sign = SIGN.search(right)
        if not sign or not right[: sign.start()].strip():
            return False
        if cut[0][0] in "\t " and cut[0] != " & ":
            remark = has_words(right[: sign.start()], self.scope)
            return bool(SIGN.search(left) and (_NAME_AND_SIGN.match(right) or remark))
        return bool(
            SIGN.search(left) or _VALUE.search(left) or (cut[0] == "," and has_words(left, self.scope))
        )


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _without_bullets(text: str) -> str:
    """`- q = …` and `2. q = …` are items of a list only when the other lines are too."""
    marks = [mark.strip() for mark in _BULLET.findall(text)]
    counted = [mark[:-1] for mark in marks] == [str(count + 1) for count in range(len(marks))]
    listed = (len(marks) > 1 and set(marks) == {"-"}) or marks == ["1."] or (len(marks) > 1 and counted)
    return _BULLET.sub(_blank, text) if listed else text


def _is_range(match: re.Match[str]) -> bool:
    """ "315 à 400 W" is a range; "0,11 à 500 K" is a value at a temperature."""
    low, high = (float(number.replace(",", ".")) for number in match.groups())
    return low < 10 * high and (high < 10 * low or not low)


def _pairs(text: str) -> list[tuple[int, int]]:
    """The outermost brackets that match. One left open hides nothing, so the next member stays readable."""
    opened: list[int] = []
    pairs: list[tuple[int, int]] = []
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "([{":
            opened.append(bracket.start())
            if len(opened) > MAX_NESTING:
                raise past_limit("nesting", bracket.start())
        elif opened:
            opener = opened.pop()
            while pairs and pairs[-1][0] > opener:
                pairs.pop()
            pairs.append((opener, bracket.start()))
    return pairs


def masked(text: str) -> str:
    for opener, closer in _pairs(text):
        text = text[: opener + 1] + "#" * (closer - opener - 1) + text[closer:]
    return _BAR.sub(lambda bar: "#" * len(bar[0]), text) if "|" in text else text


def split_at_signs(mask: str, start: int, end: int) -> tuple[list[tuple[int, int]], list[Sign]]:
    spans, signs = [], []
    for sign in SIGN.finditer(mask, start, end):
        spans.append((start, sign.start()))
        signs.append(_SIGNS[sign[0]])
        start = sign.end()
    return [*spans, (start, end)], signs
