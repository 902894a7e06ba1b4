"""Symbols as a textbook sets them, and where they stand in an author's sentences."""

import re
from typing import TypeAlias

from msgspec import Struct

from grader.common.language import Language, Text
from grader.exam.paper import PLACEHOLDER, Exercise
from grader.notation.glyphs import FROM_SUBSCRIPT
from grader.notation.scope import pretty_name
from grader.reports.calculations import without_leading_one

NO_BREAK = "\u00a0"

_LETTER = "A-Za-zΑ-Ωα-ω"
# T_b, T_h,in, ΔT_lm1, T_∞; or else a word, which may be the label of a quantity.
# In dT/dr, the words are T and r.
_CANDIDATE = re.compile(
    rf"(?:(?<![\w'’°])|(?<=/d)|(?<=\bd)(?=\w/d))(?!d\w/d|(?<=/)d\w\b)"
    rf"(?:(?P<base>Δ?[{_LETTER}][a-z]?)_(?P<index>[^\W_]+(?:,[^\W_]+)*|∞)(?!\w)|\w+∞?(?!['’\w]))"
)
_INDEXED = re.compile(
    r"(Δ?[A-ZΑ-Ωα-ω])([a-z]{1,2}\d*|min|max|ref|out|tot|eff|ext|int|moy|∞)|(Δ?[a-z])([a-z]\d*|∞)"
)
_NUMBERED = re.compile(r"(\D+)(\d\w*)")
_NAMED_NUMBERS = set("Re Pr Nu Bi Ra Gr Pe St Fo Sc Sh Le Ma Fr We Kn Ec Gz Ri".split())
_ALSO_WORDS = set("aIy")
_MID_SENTENCE = re.compile(r"[\w,] $")
_SIGN_FOLLOWS = re.compile(r"\s[=<>≤≥≈]")
_NUMBER_BEFORE = re.compile(r"\d\s$")
_LOOSE_SPACE = re.compile(r" (?=[:;?!»%])|(?<=«) |(?<= [=<>≤≥≈]) | (?=[=<>≤≥≈] )")


class Glyph(Struct, frozen=True):
    written: str
    base: str
    index: str = ""


Prose: TypeAlias = tuple[str | Glyph, ...]


def plain(prose: Prose) -> str:
    return "".join(span if isinstance(span, str) else span.written for span in prose)


class Symbols:
    """Those of one exercise. The statement's spelling wins: `c_ph` there tells how to set `cph`."""

    def __init__(self, exercise: Exercise, language: Language) -> None:
        self.exercise = exercise
        self.language: Language = language
        self._labels = exercise.labels_in(language)
        self._names = {label: name for name, label in self._labels.items()}
        statement = exercise.problem.statement
        self._stated = {
            match["base"] + match["index"].replace(",", ""): (match["base"], match["index"])
            for match in _CANDIDATE.finditer(PLACEHOLDER.sub("", f"{statement.en} {statement.fr}"))
            if match["base"]
        }

    def glyph(self, name: str) -> Glyph:
        variable = self.exercise.variables.get(name)
        label = self._labels.get(name) or pretty_name(name)
        flat = label.translate(FROM_SUBSCRIPT)
        if stated := self._stated.get(flat.replace("_", "")):
            return Glyph(label, *stated)
        base, *indices = [part for part in flat.split("_") if part] or [flat]
        named_number = base in _NAMED_NUMBERS and not (variable and variable.unit and variable.unit.text)
        if not named_number and (match := _INDEXED.fullmatch(base) or _NUMBERED.fullmatch(base)):
            base, index = filter(None, match.groups())
            indices.insert(0, index)
        return Glyph(label, base, ",".join(indices))

    def prose(self, text: Text | str) -> Prose:
        """With the variant's values put in. These are never searched for symbols: `m` there is a metre."""
        template = (text if isinstance(text, str) else text.say(self.language)).strip()
        spans: list[str | Glyph] = []
        for position, piece in enumerate(PLACEHOLDER.split(_LOOSE_SPACE.sub(NO_BREAK, template))):
            if position % 2 == 0:
                spans += self._spans(piece)
                continue
            filled = self.exercise.fill(f"{{{piece}}}", self.language)
            if piece not in self.exercise.words:
                filled = without_leading_one(filled).replace(" ", NO_BREAK)
            spans.append(filled)
        return tuple(span for span in spans if span != "")

    def _spans(self, text: str) -> list[str | Glyph]:
        spans: list[str | Glyph] = []
        done = 0
        for match in _CANDIDATE.finditer(text):
            if glyph := self._glyph_at(match):
                spans += [text[done : match.start()], glyph]
                done = match.end()
        return [*spans, text[done:]]

    def _glyph_at(self, match: re.Match[str]) -> Glyph | None:
        word = match[0]
        if match["base"]:
            if word in self._names:
                return self.glyph(self._names[word])
            return Glyph(word, match["base"], match["index"])
        name = self._names.get(word) or self._names.get(pretty_name(word))
        if name is None or _NUMBER_BEFORE.search(match.string, max(0, match.start() - 2), match.start()):
            return None
        glyph = self.glyph(name)
        before, after = match.string[: match.start()], match.string[match.end() :]
        if len(word) > 1:  # "Ta" is a word too, and "profile" is a word that names a step
            is_symbol = word.isupper() or (len(word) > 2 and bool(glyph.index))
        elif word == "A":
            is_symbol = bool(_MID_SENTENCE.search(before[-2:]))
        else:  # not the t of "a-t-il"
            is_word = word in _ALSO_WORDS and not after.startswith("(") and match.string != word
            is_symbol = not is_word and not (before.endswith("-") and after.startswith("-"))
        return Glyph(word, glyph.base, glyph.index) if is_symbol or _SIGN_FOLLOWS.match(after) else None
