"""A file's lines as passages: without markup, bullets or question numbers, and continued lines joined."""

import contextlib
import re
import unicodedata
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from grader.copies.working.macros import GROUP, expanded
from grader.copies.working.matrices import spelled_out
from grader.copies.working.stacks import rebuilt_lines
from grader.copies.working.tables import WORD, cells_of, row_alone, under_headers
from grader.marking.model import Line
from grader.notation.faults import NotationError
from grader.notation.markup import plain_text

_MAX_JOINED = 12

# Word processors store the Symbol font's letters in a private area, at the place of the Latin ones.
_SYMBOL_FONT = {
    0xF000 + ord(latin): greek
    for latin, greek in zip("abdefjlmnpqrstDF¥¶Ñ´Þ=+-", "αβδεφφλμνπθρστΔΦ∞∂∇×⇒=+-", strict=True)
}
_IS_LATEX = re.compile(r"\\(?:documentclass|begin\{document\}|(?:sub)*section\*?\{)")
_HIDDEN = re.compile(
    r"\A.*?\\begin\{document\}|\\end\{document\}.*|<!--.*?(?:-->|\Z)|"
    r"\\iffalse\b.*?\\fi\b|\\begin\{(tikzpicture|comment)\}.*?(?:\\end\{\1\}|\Z)",
    re.DOTALL,
)
CROSSED = r"(?i:barrée?|rayée?|raturée?|crossed[ -]out|struck[ -]out)"  # as a transcriber notes it
_STRUCK_OUT = re.compile(
    rf"~~[^~]+~~|<(s|del)>[^<]*</\1>|\\(?:sout|[bx]?cancel){GROUP}|\[{CROSSED} ?:[^\]]*\]|"
    rf"^\s*[(\[]{CROSSED}[)\]][^=;]*=[^=;]*(?:=[^=;]*)?$|"
    rf"^[^=;]*=[^=;]*(?:=[^=;]*)?[(\[]{CROSSED}[)\]]\s*$"
)
_SPACED_DIGITS = re.compile(r"(?<![\w.,^])\d(?: [\d.](?![\d.,])){2,}")  # OCR's LaTeX has 5 0 0 for 500
_TITLE = re.compile(
    rf"\\(?:(?:sub)*section|(?:sub)?paragraph|chapter|part)\*?{GROUP}|^\s*#{{1,6}}(?=\s|[A-Z])"
)
_LAYOUT = re.compile(
    r"\x1b\[[\d;]*m|"  # a terminal's colours
    r"\\(?:documentclass|usepackage|includegraphics|vspace|title|author|date|label|pagestyle)\*?"
    rf"(?:\[[^\]]*\])?{GROUP}|\\(?:re)?newcommand.*|!\[[^\]]*\]\([^)]*\)|```\w*|</?(?:p|u|div|span|li|ul|ol)>|"
    r"\\(?:maketitle|noindent|newpage|clearpage|centering|par|(?:small|med|big)skip|(?:top|mid|bottom)rule)\b|"
    r"(?<=\\begin\{enumerate\})\[[^\]]*\]"
)
_ACCENTS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", '"': "\u0308", "c": "\u0327"}
_ACCENT = re.compile(r"""\\(['`^"]|c(?=[ {]) ?)(?:\{(?=\\?\w\}))?\\?([A-Za-z])(?:(?<=\{.)\}|(?<=\{\\.)\})?""")
_ITEM = re.compile(r"\\item\b(?:\[[^\]]*\])?")
_EMPHASIS = re.compile(
    r"(?<![\w)*])(\*{1,3}|__)(?=[^\s*])((?:[^*]|(?<=[\w) ])\*(?=[\w( ])){1,300}?)(?<=\S)\1(?![\w(*])"
)
_POINTS = re.compile(r"[(\[]\s*\d+(?:[.,] ?\d+)?\s*(?:pts?|points?|marks?)\s*[)\]]", re.IGNORECASE)
_NUMBERING = re.compile(
    r"(?:\(?(?!0\.)(?:\d{1,2}(?:\.\d)?\.?[a-h]?|[a-h]|[ivx]{1,4})\s?°?\)(?!\s?[*/^=])[-.]?|"  # 2) (b) 1.a)
    r"\d{1,2}°?[-./](?=\s|[A-ZÉ][a-zé']{2})|\d\.[\da-h]\.(?=\s)|[a-h][./-](?=\s)|"  # 2- 1.2. b/
    r"\d\d? [-.] (?=[A-ZÉ][a-zé']{2})|(?i:question|réponse|answer|step|étape)\s*\d+\s*[-:.)]?|"
    r"[QR]\d{1,2}\s?(?:[.)](?=\s)|[:-](?=\s+[^\d\s])))\s*"
)
_TIGHT_NUMBER = re.compile(r"\d[-./](?=[^\W\d][\w,]* ?=)")  # 3.q = …, where other lines show it is no factor
_BULLET = re.compile(r"(?:[•·●○◦►▪➢➤✓]|[>*](?=\s)|[,;])\s*")
_AFTER_DASH = re.compile(
    r"[-+]\s*(?=[^\W\d][\w,{}∞']*(?:\([^()]*\))?\s*[=≈:<>]|"
    r"[A-ZÀÉ]?[a-zéèàç']{2,}\s+[a-zéèàç']{2}|[A-ZÀÉ][a-zéèà]{3})"
)
_EQUATION_NUMBER = re.compile(
    r"(?:\s{2,}|\t|\s*(?:\.{3,}|…+)\s*|(?<=[^\W\d]|\))\s|(?<== 0)\s)\((?:\d{1,2}|\*+|[IV]+)\)$"
)
_RULE = re.compile(r"[-_=—─*|:+\s]{3,}|\s*[-–—] ?\d\d? ?[-–—]\s*")  # or a page's number
_LABELLED = re.compile(r"[^\W\d][\w,{}∞']*(?:\([^()]*\))?\s*[=≈]")


class Passage(Struct):
    text: str
    sources: tuple[Line, ...]
    titled: bool = False  # the markup makes it a heading
    numbered: bool = False  # it starts a question
    rebuilt: bool = False  # we guessed at a stacked fraction, or that a dash is no minus sign
    front: bool = False  # it stands above the first heading and the first result


def read_passages(text: str, skipped: set[int], is_latex: bool) -> list[Passage]:
    """`skipped` are the numbers of lines that hold no working."""
    passages = list(_plain_passages(text, skipped, is_latex or bool(_IS_LATEX.search(text))))
    is_tight = len({number[0] for each in passages if (number := _TIGHT_NUMBER.match(each.text))}) > 2
    dashed = [each.text.startswith("- ") for each in passages]
    for index, passage in enumerate(passages):
        in_list = dashed[index] and sum(dashed[max(index - 1, 0) : index + 2]) > 1
        if is_tight and (number := _TIGHT_NUMBER.match(passage.text)):
            passage.text, passage.numbered = passage.text[number.end() :], True
        _strip_numbering(passage, in_list)
    return _joined([each for each in passages if each.text])


def _plain_passages(text: str, skipped: set[int], is_latex: bool) -> Iterator[Passage]:
    written = text.splitlines()
    shown = _HIDDEN.sub(lambda hidden: "\n" * hidden[0].count("\n"), "\n".join(written)).split("\n")
    shown = under_headers(spelled_out(expanded(shown, text)))
    held: list[tuple[str, Line]] = []
    rebuilt, done = rebuilt_lines(shown), 0
    for number, line in enumerate(shown, 1):
        if number - 1 in rebuilt:
            line, done = rebuilt[number - 1]
            sources = [Line(index + 1, written[index].strip()) for index in range(number - 1, done)]
            for passage in _without_markup(line, tuple(each for each in sources if each.text), False):
                yield replace(passage, rebuilt=True)
        if number <= done:
            continue
        if is_latex:
            line = re.sub(r"(?<!\\)%.*", "", line)
        if number not in skipped and line.strip():
            held.append((line, Line(number, written[number - 1].strip())))
        whole = " ".join(part for part, _ in held)
        is_open = len(re.findall(r"(?<!\\)\{", whole)) > len(re.findall(r"(?<!\\)\}", whole))
        if held and not (
            is_open and "\\" in whole and line.strip() and len(held) < 4 and number < len(shown)
        ):
            yield from _without_markup(whole, tuple(source for _, source in held), is_latex)
            held = []


def _without_markup(line: str, sources: tuple[Line, ...], is_latex: bool) -> Iterator[Passage]:
    line = _ACCENT.sub(lambda letter: letter[2] + _ACCENTS[letter[1][0]], line)
    line = _LAYOUT.sub(" ", _STRUCK_OUT.sub(" ", unicodedata.normalize("NFC", line.translate(_SYMBOL_FONT))))
    titled, numbered = bool(_TITLE.search(line)), bool(_ITEM.search(line))
    line = _ITEM.sub(" ", _TITLE.sub(lambda title: f"{title[1] or ''} ", line))
    line = re.sub(r"^\s*[-+*]\s+(?=[$*`]|\\\()", "", line).replace("\\emph{", "\\text{")
    line = _EMPHASIS.sub(r"\2", line)
    if _RULE.fullmatch(line):
        return
    if cells := cells_of(line):
        is_header = not re.search(r"[\d=]", line) and max(len(cell.split()) for cell in cells) < 4
        titled = titled or (is_header and "|" in line)
        line = row_alone(cells)
    if "\\" in line or "$" in line:
        line = _SPACED_DIGITS.sub(lambda number: number[0].replace(" ", ""), line)
    if is_latex:
        line = line.replace("~", " ")
    line = re.sub(r"(?<!\\)&", "\t", line)
    with contextlib.suppress(NotationError):  # too deeply nested: the line is then left to the marker
        # A gap of several spaces parts two results, except in LaTeX, where it means nothing.
        line = re.sub(" +", " ", plain_text(line)[0]) if "\\" in line else plain_text(line)[0]
    for part in line.split("\n"):
        part = re.sub(r"\s*\t\s*", "\t", _POINTS.sub(" ", part))
        part = re.sub(r"\t(?=[=≈<>+×·*/°])|(?<=[=≈<+×·*/])\t", " ", part)
        yield Passage(_EQUATION_NUMBER.sub("", part.strip()), sources, titled, numbered)


def _strip_numbering(passage: Passage, in_list: bool) -> None:
    text = passage.text[2:].lstrip() if in_list else passage.text
    passage.rebuilt |= in_list and "=" in text and not _AFTER_DASH.match(passage.text)
    for _ in range(3):
        if mark := _NUMBERING.match(text):
            passage.numbered = True
        elif not (mark := _BULLET.match(text) or _AFTER_DASH.match(text)):
            break
        text = text[mark.end() :]
    passage.text = text.strip()


def _joined(passages: list[Passage]) -> list[Passage]:
    joined: list[Passage] = []
    for passage in passages:
        last = joined[-1] if joined else None
        if last is None or len(last.sources) >= _MAX_JOINED or not _continues(last, passage):
            joined.append(passage)
            continue
        repeats_the_sign = last.text[-1] in "=≈" and passage.text[0] in "=≈"
        last.text = f"{last.text} {passage.text[repeats_the_sign:].lstrip()}".strip()
        last.sources = tuple(dict.fromkeys(last.sources + passage.sources))
        last.rebuilt |= passage.rebuilt
    return joined


def _continues(last: Passage, passage: Passage) -> bool:
    before, text = last.text, passage.text
    if passage.numbered or passage.titled or last.titled:
        return False
    if text[0] in "=≈" and text[:2] not in ("=>", "=="):
        return True
    if _LABELLED.match(text) and before[-1] in "=≈/-*":
        return False
    if before[-1] in "=≈+×·*/(" or (before[-1] == "-" and "=" in before):
        return not WORD.match(text)
    if text[0] in "+×" or (text[0] == "-" and "=" not in text and not WORD.search(text)):
        return not WORD.search(before[-12:]) and not re.search(r"= ?[\d.,]+ ?\S*$", before)
    # A sentence that the page's width has cut.
    return bool(
        re.search(r"[a-zéè]{2} [a-zéèà']+,?$", before)
        and re.match(r"[a-zéèà']{2,} ", text)
        and "=" not in before + text
        and len(before) > 55
    )
