"""A problem's passages cut into statements, each with the words around it."""

import itertools
import re
from collections.abc import Iterator

from msgspec import Struct

from grader.common.language import fold
from grader.copies.working.lines import Passage
from grader.copies.working.words import step_words, tokens, topics
from grader.exam.paper import Exercise
from grader.notation import vocabulary
from grader.notation.answers import read_answer
from grader.notation.prose import kind_of
from grader.notation.reading import Member, Quantity, Statement
from grader.notation.scope import Scope

NAME = r"[^\W\d](?:[\w∞'\u0307]|,(?=\w)|(?<=_)\{(?:[^{}]|\{[^{}]*\})*\}|(?<=Δ) (?=T))*"
_ARGUMENT = r"(?: ?\((?:[^()]|\([^()]*\)){1,40}\))?"
_LABEL = re.compile(rf"(?<=[\s'])(?:{NAME}{_ARGUMENT}(?:/{NAME})?|\{{\{{[^\s=]{{1,40}}\}}\}})\s*[=≈](?!>)")
_WORD = re.compile(r"(?<![\w{])[^\W\d_]+(?![\w{])")
_FUNCTION = r"(?:sqrt|exp|[lL]n|log|cosh?|sinh?|tanh?|[cst]h) ?\("
_ENDS_ON_A_VALUE = re.compile(r"[=≈] ?-?\d[\d., ]*(?:[^\s\d+*-]\S*)?$")
_CONDITION = re.compile(r"\b(?:a|en|at|pour|for|when|quand|lorsque|avec|with)\W*$")
_PAIR = re.compile(r"\b([^\W\d]_?\{?\d)(?: ?(?:→|⇒|->) ?|-(?=\w\}? ?= ?0?[.,]\d))(\w\b\}?)")  # F1→2
_BOUND = re.compile(
    r"±|\b(?:entre|between|plus de|moins de|more than|less than|(?:inf|sup)erieure? a|above|below|"
    r"au moins|au plus|at least|at most) -?\d"
)
_UNSIGNED = re.compile(rf"({NAME}(?: ?\([^()]*\))?)(?: ?(?:→|->|:) ?| )(?=-?\d[\d.,]*(?: ?[^\s=]+)?$)")
_SIGN = re.compile(r"[=≈<>≤≥≪≫]")
_THEREFORE = (
    r"donc|d'o[uù]|alors|ainsi|soit|c'est-à-dire|ce qui donne|par conséquent|hence|thus|therefore|then|so|"
    r"which gives|giving|A\.\s?N\.?|N\.A\.?|AN(?=\s?:)"
)
_CUT = re.compile(
    rf"(?P<implies><?[=-]{{1,2}}>|[⇒⟹→⟶⇔⟺∴➔⇨]|(?<![\w.*/·])(?i:{_THEREFORE})(?=[\s:,]))|"
    r"(?P<stop>;|(?<=[^\s.])\.(?=\s+[A-ZÀÉ])|\s\.\s+(?=[A-ZÀÉ][a-zé']{2}|[LI][ant'] ?)|\.$|"
    r"\b(?:car|because|since|puisque|parce que)\b)|(?P<colon>:(?!=))|(?P<gap>\s+/\s+|\t| {2,}|,\s)"
)
_REMARK = re.compile(r"(?<=\s)\(([^()=<>]*)\)(?=\s*(?:$|[.,;\t=⇒]|\s[^\W\d]))")
_DOUBTS = "|".join(map(re.escape, vocabulary.ALTERNATIVES + vocabulary.DENIALS))
_DOUBT = re.compile(rf"(?<![\w'])(?:{_DOUBTS})(?![\w'])|\?")
_DOUBT_BEFORE = re.compile(rf"(?<![\w'])(?:{_DOUBTS}|si|if)(?: (?:que|that))?[\s,:]*$")
_RETRACTION = re.compile(r"\W*(?:(?:c'est|this is|that is) )?(?:faux|fausse|wrong|false|erreur|\?+)\W*")
_NUMBER = re.compile(
    r"(?<![\w.,^({/*×·+-])-?\d+(?: \d{3})*(?:[.,]\d+)?(?:[eE][-+]?\d+| ?[×x*·.] ?10(?:\^\S+|[⁻⁰¹²³⁴-⁹]+))?"
)


class Piece(Struct):
    """One statement."""

    text: str
    statement: Statement
    members: tuple[Member, ...]  # the longest run of equal ones
    passage: Passage
    place: int  # of the passage, among those of the problem
    implied: bool = False
    hedged: bool = False
    near: frozenset[str] = frozenset()  # the words beside it
    above: frozenset[str] = frozenset()  # the words of the last lines that held no result
    topic: str = ""
    is_condition: bool = False  # it follows "at" or "pour"

    @property
    def quantity(self) -> Quantity | None:
        return self.members[-1].quantity

    @property
    def is_chain(self) -> bool:
        return len(self.members) > 1


def prose_words(text: str, scope: Scope) -> list[str]:
    return [word for word in _WORD.findall(text) if kind_of(word, scope) == "word"]


def says_doubt(text: str) -> bool:
    return bool(_DOUBT.search(fold(text.replace("où", ""))))


def read_pieces(exercise: Exercise, passages: list[Passage]) -> list[Piece]:
    pieces: list[Piece] = []
    above: frozenset[str] = frozenset()
    fresh = False
    asked = {
        word for words in step_words(exercise).values() for word in words if word.isdecimal() and word[2:]
    }
    condition: frozenset[str] = frozenset()  # such as 600, where a step asks for a value at 600 K
    for place, (passage, topic) in enumerate(zip(passages, topics_along(exercise, passages), strict=True)):
        found = pieces_of(passage, exercise.scope(), place)
        if passage.numbered:
            above = frozenset()
        if pieces and pieces[-1].place == place - 1 and _RETRACTION.fullmatch(fold(passage.text)):
            pieces[-1].hedged |= not passage.numbered
        for piece in found:
            condition = (tokens(piece.text) | piece.near) & asked or condition
            piece.above, piece.topic = (above - asked) | condition, topic
        pieces += found
        condition = condition if found else tokens(passage.text) & asked or condition
        lead = passage.text.partition(":")[0] if ":" in passage.text else ""
        if not found:
            above, fresh = tokens(passage.text) | (above if fresh else frozenset()), True
        else:
            above, fresh = tokens(lead) if "=" not in lead and tokens(lead) else above, False
    return pieces


def topics_along(exercise: Exercise, passages: list[Passage]) -> list[str]:
    known, current, found = set(topics(exercise).values()), "", []
    for passage in passages:
        if named := known & tokens(passage.text):
            current = min(named) if len(named) == 1 else ""
        found.append(current)
    return found


def pieces_of(passage: Passage, scope: Scope, place: int = 0) -> list[Piece]:
    pieces: list[Piece] = []
    words, implied = "", False
    for segment, follows in _segments(passage.text, scope):
        implied = implied or follows
        remarks = [each for each in _REMARK.finditer(segment) if _is_remark(each[1], scope)]
        for remark in reversed(remarks):
            segment = f"{segment[: remark.start()].rstrip()} {segment[remark.end() :]}".strip()
        found = list(_statements(segment, scope))
        if found and found[0][1].signs and found[0][1].members[0].fault:
            found = _after_words(segment, scope) or found
        around = segment
        for text, _, _ in found:
            around = around.replace(text, " ", 1)
        doubted = bool(_DOUBT_BEFORE.search(fold(words.replace("où", ""))))
        near = tokens(" ".join([words, around, *(remark[1] for remark in remarks)]))
        for text, statement, hedged in found:
            implied = implied or statement.implied
            run = _equal_run(statement)
            pieces.append(Piece(text, statement, run, passage, place, implied, hedged or doubted, near))
            pieces[-1].is_condition = bool(_CONDITION.search(fold(words)))
            implied = False
        if pieces and not found and _RETRACTION.fullmatch(fold(segment)):
            pieces[-1].hedged = True
        words = "" if found else f"{words} {segment}"
    if pieces and words:
        pieces[-1].near |= tokens(words) if not pieces[-1].near else frozenset()
    return pieces


def _is_remark(text: str, scope: Scope) -> bool:
    has_value = re.search(r"\d[.,]\d|[-+*/^]", text)
    return (
        bool(prose_words(text, scope)) and not has_value and not (says_doubt(text) and len(text.split()) < 4)
    )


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


def _segments(text: str, scope: Scope) -> Iterator[tuple[str, bool]]:
    """Clauses, each with whether it follows from the last. Words that lead up to a name stand alone."""
    text = re.sub(r"(?<=[({]0) ?(?:→|⇒|->) ?", "-", text)
    text = re.sub(r"\s*(?:→|⇒|->)\s*\+?(?:∞|inf\b)", " tend vers l'infini ", text)
    if (named := _UNSIGNED.match(text)) and scope.resolve(named[1].partition("(")[0].strip()):
        text = f"{named[1]} = {text[named.end() :]}"  # `Tf → 40 °C`, or a table's row without its rules
    text = _PAIR.sub(lambda pair: pair[1] + pair[2] if scope.resolve(pair[1] + pair[2]) else pair[0], text)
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
            if _SIGN.search(ahead) and (_SIGN.search(left) or prose_words(left, scope)):
                return not says_doubt(left[-12:])
            return bool(
                _SIGN.search(left) and prose_words(right.split()[0], scope) and not says_doubt(right[:14])
            )
        is_name = re.match(rf"(?!{_FUNCTION}){NAME}{_ARGUMENT}\s*[=≈]", right)
        if ("/" in cut[0] or len(cut[0]) < 3) and not _ENDS_ON_A_VALUE.search(left):
            is_name = None
        starts = is_name or (right[0].isalpha() and len(prose_words(right[:30], scope)) > 1)
        return bool(starts and re.search(r"[=≈<]", left) and not says_doubt(right[:14]))
    if cut[0] == "." and right:  # "h. S" is a product
        word = _WORD.match(text[cut.end() :].lstrip())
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


def _statements(segment: str, scope: Scope) -> Iterator[tuple[str, Statement, bool]]:
    has_sign = bool(_SIGN.search(segment))
    if not has_sign and not re.search(r"\d|[/*^]", segment):
        return
    words = prose_words(segment, scope)
    reading = read_answer(segment, scope)
    statements = reading.statements
    if reading.fault:
        yield segment, Statement((Member(segment, fault=reading.fault),)), False
    elif (
        words
        and not has_sign
        and not any(len(each.members) > 1 and each.members[-1].quantity for each in statements)
    ):
        yield from _values_among_words(segment, scope)
    else:
        for statement in statements:
            start, end = statement.span
            if segment.count("(", start, end) > segment.count(")", start, end):
                end = segment.find(")", end) + 1 or end
            yield segment[start:end], statement, reading.hedged and not _only_names(segment, scope)


def _only_names(segment: str, scope: Scope) -> bool:
    """In "heat in the second tank = 70 kW", words that could change a value only say which is meant."""
    left, _, right = segment.partition("=")
    is_words = len(prose_words(left, scope)) > 1 and not says_doubt(left)
    return bool(is_words and right) and not read_answer(right, scope).hedged


def _after_words(segment: str, scope: Scope) -> list[tuple[str, Statement, bool]]:
    """The relation in "en divisant (80 − Tf)/(Tf − 20) = 2", unless the words may be part of it."""
    left = _SIGN.split(segment)[0]
    words = [word for word in _WORD.finditer(left) if kind_of(word[0], scope) == "word"]
    rest = segment[words[-1].end() :].lstrip(" ',") if words else ""
    if not rest or rest[0] in "=≈<>+*/·×^" or fold(words[-1][0]) in vocabulary.CHANGERS or says_doubt(left):
        return []
    return [each for each in _statements(rest, scope) if not each[1].members[0].fault]


def _values_among_words(segment: str, scope: Scope) -> Iterator[tuple[str, Statement, bool]]:
    """ "La tige cède 9,12 W à l'air" holds a value; "la cuve 2" does not."""
    position = 0
    for number in _NUMBER.finditer(segment):
        if number.start() < position:
            continue
        ends = [number.end() + gap.start() for gap in re.finditer(r"[ ,.]*(?: |$)", segment[number.end() :])]
        for end in reversed(ends[:4]):
            text = segment[number.start() : end]
            statements = (
                ()
                if prose_words(text.partition(" ")[2].rpartition(" ")[2], scope)
                else read_answer(text, scope).statements
            )
            if len(statements) == 1 and (quantity := statements[0].members[0].quantity):
                is_stated = re.search(r"\b(?:vaut|est|de|is|of|to|à|equals)\s+$", segment[: number.start()])
                if (
                    quantity.unit
                    or not text.isdecimal()
                    or len(text) > 4
                    or (is_stated and end == len(segment))
                ):
                    position = end
                    yield text, statements[0], says_doubt(segment) or bool(_BOUND.search(fold(segment)))
                break


def _equal_run(statement: Statement) -> tuple[Member, ...]:
    cuts = [index + 1 for index, sign in enumerate(statement.signs) if sign != "="]
    bounds = itertools.pairwise([0, *cuts, len(statement.members)])
    return max((statement.members[start:end] for start, end in bounds), key=len)
