"""Finding a rubric's phrases in French or English prose, through accents, endings, typos and negation."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from msgspec import Struct

from grader.common.language import fold

MAX_WORDS = 2000
_GAP = 2  # other words that may stand between two words of a phrase
_NEGATION_REACH = 2
_TOKEN = re.compile(r"\d+(?:[.,]\d+)*|[^\W\d_]\w*|[<>=≪≫?.,;:!\n⇒→]")
_NEGATORS = frozenset(
    "no not non never without neither nor zero ne n pas sans aucun aucune jamais ni".split()
)
_DOUBTS = frozenset("? faux false wrong maybe perhaps if would unless si serait sauf".split())
_CONDITIONALS = frozenset({"would", "serait"})
_NEUTRAL = frozenset(
    """
    we have has get find found can ca will must does do occurs occur happens stays remains becomes being
    still fully entirely clearly slightly much very bit little as then this that here at on in with over
    along all whole everywhere answer conclusion conclude choose case type time take takes than before on
    nous avons ai je trouve obtient conclut deduit choisit que qu c ce cette cas s se agit reste devient
    sera lieu produit bien tres peu legerement nettement entierement totalement toujours partout ici dans
    sur avec pour tout toute reponse temps prend met faut
    """.split()
)
_BREAKS = {
    *".,;:!\n⇒→",
    *"and but so hence thus therefore because since et mais donc alors car puisque".split(),
}
# They neither widen a gap nor shield a word from a negation.
_FILLERS = frozenset(
    "a an the of is are be it to its le la les l un une de d du des est sont en au y il".split()
)


class Mention(Struct, frozen=True):
    start: int
    end: int
    negated: bool


class Prose:
    def __init__(self, text: str) -> None:
        self.words = _words(text)[:MAX_WORDS]

    def mentions(self, phrase: str) -> list[Mention]:
        """Where the phrase's words come in order. "no flux" is met by any negation of "flux"."""
        wanted = _phrase_words(phrase)
        denial = len(wanted) > 1 and wanted[0] in _NEGATORS
        found = [
            Mention(start, end, self._is_negated(start, end)) for start, end in self._spans(wanted[denial:])
        ]
        return [Mention(each.start, each.end, not each.negated) for each in found] if denial else found

    def says(self, phrase: str) -> bool:
        """`a + b` needs both, anywhere."""
        return all(any(not each.negated for each in self.mentions(part)) for part in phrase.split(" + "))

    def says_only(self, mentions: list[Mention], topic: frozenset[str]) -> bool:
        """Whether the mentions stand plainly: any other word beside them could turn their sense."""
        # A question in the conditional is answered in it.
        if not (_DOUBTS - (_CONDITIONALS & topic)).isdisjoint(self.words):
            return False
        accounted = {index for each in mentions for index in range(each.start, each.end)}
        beside: set[int] = set()
        for each in mentions:
            start = self._clause_start(each.start)
            end = next(
                (i for i in range(each.end, len(self.words)) if self.words[i] in _BREAKS), len(self.words)
            )
            beside.update(range(start, end))
            if self._is_negated(each.start, each.end):
                accounted.update(
                    i for i in range(start, min(each.end + 1, end)) if self.words[i] in _NEGATORS
                )
        # "laminar: no" is denied by a later clause; "laminar, as Re is not large" is not.
        verdicts = (i for i in range(max(beside) + 1, len(self.words)) if self.words[i - 1] in _BREAKS)
        if any(self.words[i] in _NEGATORS and set(self.words[i + 1 : i + 2]) <= _BREAKS for i in verdicts):
            return False
        return all(_is_neutral(self.words[index], topic) for index in beside - accounted)

    def _spans(self, wanted: tuple[str, ...]) -> Iterator[tuple[int, int]]:
        for start, word in enumerate(self.words if wanted else ()):
            if _alike(word, wanted[0]) and (end := self._end(start + 1, wanted[1:])):
                yield start, end

    def _end(self, position: int, wanted: tuple[str, ...]) -> int | None:
        for word in wanted:
            for index in range(position, min(position + _GAP + 1, len(self.words))):
                if self.words[index] in _BREAKS:
                    return None
                if _alike(self.words[index], word):
                    position = index + 1
                    break
            else:
                return None
        return position

    def _clause_start(self, position: int) -> int:
        return next((index + 1 for index in range(position - 1, -1, -1) if self.words[index] in _BREAKS), 0)

    def _is_negated(self, start: int, end: int) -> bool:
        reach = max(start - _NEGATION_REACH, self._clause_start(start))
        before = self.words[reach:end]
        # A number ends what the negation is about.
        last_stop = max((i for i, word in enumerate(before) if word[0].isdigit()), default=-1)
        return not _NEGATORS.isdisjoint(before[last_stop + 1 :])


def topic_of(*texts: str) -> frozenset[str]:
    return frozenset(word for text in texts for word in _words(text)) - _NEGATORS - {"or", "ou"}


@lru_cache(maxsize=20_000)
def _is_neutral(word: str, topic: frozenset[str]) -> bool:
    if word in _NEGATORS:
        return False
    is_maths = len(word) < 2 or not word.isalpha()
    on_topic = (_alike(word, each) or (len(each) > 3 and word.startswith(each)) for each in topic)
    return is_maths or word in _NEUTRAL or any(on_topic)


def _words(text: str) -> tuple[str, ...]:
    plain = re.sub(r"n['’]t\b|(?<=can)not", " not", fold(text)).replace("œ", "oe")
    return tuple(word for word in _TOKEN.findall(plain) if word not in _FILLERS)


_phrase_words = lru_cache(maxsize=4096)(_words)


@cache
def _stemmers() -> tuple[Any, ...]:
    import snowballstemmer

    return snowballstemmer.stemmer("french"), snowballstemmer.stemmer("english")


@lru_cache(maxsize=20_000)
def _stems(word: str) -> tuple[str, ...]:
    return tuple(stemmer.stemWord(word) for stemmer in _stemmers())


def _unconjugated(word: str) -> str:
    """The French stemmer misses isolé and isolée without their accents, and freine and freinent."""
    return (word.removesuffix("ent") if len(word) > 7 else word).rstrip("es")


@lru_cache(maxsize=100_000)
def _alike(word: str, wanted: str) -> bool:
    if word == wanted:
        return True
    # Short words and first letters tell too much apart: lower and slower, stable and instable.
    shorter = min(len(word), len(wanted))
    if shorter < 4 or word[0] != wanted[0] or not (word.isalpha() and wanted.isalpha()):
        return False
    if _unconjugated(word) == _unconjugated(wanted):
        return True
    if any(
        ours == theirs and len(ours) > 3 for ours, theirs in zip(_stems(word), _stems(wanted), strict=True)
    ):
        return True
    from rapidfuzz.distance import OSA

    return shorter > 5 and OSA.distance(word, wanted) <= (2 if shorter > 9 and word[:3] == wanted[:3] else 1)
