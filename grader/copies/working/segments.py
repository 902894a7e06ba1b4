"""A passage cut into clauses, so that a remark or a doubt in one does not spread to the next."""

import re
from collections.abc import Iterator

from grader.common.language import fold
from grader.copies.working.shorthand import NAME, tidied
from grader.notation import vocabulary
from grader.notation.prose import kind_of
from grader.notation.scope import Scope

_ARGUMENT = r"(?: ?\((?:[^()]|\([^()]*\)){1,40}\))?"
_LABEL = re.compile(rf"(?<=[\s'])(?:{NAME}{_ARGUMENT}(?:/{NAME})?|\{{\{{[^\s=]{{1,40}}\}}\}})\s*[=≈](?!>)")
WORD = re.compile(r"(?<![\w{])[^\W\d_]+(?![\w{])")
_FUNCTION = r"(?:sqrt|exp|[lL]n|log|cosh?|sinh?|tanh?|[cst]h) ?\("
_ENDS_ON_A_VALUE = re.compile(r"[=≈] ?-?\d[\d., ]*(?:[^\s\d+*-]\S*)?$")
SIGN = re.compile(r"[=≈<>≤≥≪≫]")
_THEREFORE = (
    r"donc|d'o[uù]|alors|ainsi|soit|c'est-à-dire|ce qui donne|par conséquent|hence|thus|therefore|then|so|"
    r"which gives|giving|A\.\s?N\.?|N\.A\.?|AN(?=\s?:)"
)
_CUT = re.compile(
    rf"(?P<implies><?[=-]{{1,2}}>|[⇒⟹→⟶⇔⟺∴➔⇨]|(?<![\w.*/·])(?i:{_THEREFORE})(?=[\s:,]))|"
    r"(?P<stop>;|(?<=[^\s.])\.(?=\s+[A-ZÀÉ])|\s\.\s+(?=[A-ZÀÉ][a-zé']{2}|[LI][ant'] ?|[A-Z]\w? [a-z]{3})|"
    r"\.$|(?<=\)) (?:et|and) (?=\d)|\b(?:car|because|since|puisque|parce que|[Dd]e m[êe]me)\b)|"
    r"(?P<colon>:(?!=))|(?P<gap>\s+/\s+|\t| {2,}|,\s)"
)
DOUBTS = "|".join(map(re.escape, vocabulary.ALTERNATIVES + vocabulary.DENIALS))
_DOUBT = re.compile(rf"(?<![\w'])(?:{DOUBTS})(?![\w'])|\?")


def prose_words(text: str, scope: Scope) -> list[str]:
    return [word for word in WORD.findall(text) if kind_of(word, scope) == "word"]


def says_doubt(text: str) -> bool:
    return bool(_DOUBT.search(fold(text.replace("où", ""))))


def _masked(text: str) -> str:
    """With what is inside brackets hidden, so that nothing is cut there."""
    hidden, opened = list(text), []
    for index, character in enumerate(text):
        if character in "([{":
            opened.append(index)
        elif character in ")]}" and opened:
            start = opened.pop()
            hidden[start + 1 : index] = "#" * (index - start - 1)
    return "".join(hidden)


def segments(text: str, scope: Scope) -> Iterator[tuple[str, bool]]:
    """Clauses, each with whether it follows from the last. Words that lead up to a name stand alone."""
    text = tidied(text, scope)
    mask = _masked(text)
    start, follows = 0, False
    for cut in [*_CUT.finditer(mask), None]:
        end = cut.start() if cut else len(text)
        if cut and not _is_cut(cut, text, mask, start, scope):
            continue
        for part in _before_names(text[start:end], mask[start:end], scope):
            if part := re.sub(r"\s+", " ", part).strip(" ,"):
                yield part, follows
                follows = False
        if cut:
            start, follows = cut.end(), follows or cut.lastgroup == "implies"


def _is_cut(cut: re.Match[str], text: str, mask: str, start: int, scope: Scope) -> bool:
    left, right = mask[start : cut.start()].strip(), mask[cut.end() :].lstrip()
    if cut.lastgroup == "colon":
        names_a_value = re.fullmatch(NAME, left) and not prose_words(left, scope) and "=" not in right
        return not names_a_value and not (left[-1:].isdecimal() and right[:1].isdecimal() and "=" in left)
    if cut.lastgroup == "gap":
        if not left or left[-1] in "=≈<>+-*/^·×" or not right or right[0] in "=≈<>+*/^·×":
            return False
        if cut[0][0] == "," or cut[0] == "\t":
            ahead = re.split(r"[\t;⇒]", right)[0]
            if SIGN.search(ahead) and (SIGN.search(left) or prose_words(left, scope)):
                return not says_doubt(left[-12:])
            return bool(
                SIGN.search(left) and prose_words(right.split()[0], scope) and not says_doubt(right[:14])
            )
        is_name = re.match(rf"(?!{_FUNCTION}){NAME}{_ARGUMENT}\s*[=≈]", right)
        if ("/" in cut[0] or len(cut[0]) < 3) and not _ENDS_ON_A_VALUE.search(left):
            is_name = None
        starts = is_name or (right[0].isalpha() and len(prose_words(right[:30], scope)) > 1)
        return bool(starts and re.search(r"[=≈<]", left) and not says_doubt(right[:14]))
    if cut[0] == "." and right:  # "h. S" is a product
        word = WORD.match(text[cut.end() :].lstrip())
        is_word = word and (kind_of(word[0], scope) == "word" or right[1:2] == "'")
        ends_a_value = re.search(r"[=≈] ?[-\d][^=]*$", left) and re.match(rf"{NAME}\s*=", right)
        return bool(is_word or ends_a_value or prose_words(left[-15:], scope))
    return True


def _before_names(text: str, mask: str, scope: Scope) -> Iterator[str]:
    start = 0
    for label in _LABEL.finditer(mask):
        before = text[start : label.start()]
        last = re.search(r"([^\W\d_]+)'?\s*$", before)
        is_named = not prose_words(text[label.start() : label.end()].partition("(")[0], scope)
        if last and is_named and kind_of(last[1], scope) == "word":
            yield before
            start = label.start()
    yield text[start:]
