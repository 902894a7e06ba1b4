"""The words around a result, and the steps that they point to."""

import re
from collections.abc import Iterable
from functools import lru_cache

from grader.common.language import Text, fold
from grader.exam.paper import Exercise

_STEM = 5  # letters kept: enough for "efficacité" to meet "efficace", and "cylindrique" "cylindrical"
_TOKEN = re.compile(r"[^\W\d_]{3,}|(?<![\d.,])\d+(?![.,]?\d)")
_EMPTY = frozenset(
    """
    les des une aux ses son sur par pour que qui est sont dans avec donc alors cette elle entre vers
    lorsque quand the and are its for that with from this which what does then they has was into
    calcul calculer calcule calculons calculate calculation compute determiner find trouve obtient
    write ecrire state give donner valeur value numerique application
    """.split()
)
_SYNONYMS = """
    1 premier premiere first
    2 deuxieme second seconde
    3 troisieme third
    total totale tot whole entiere entire overall
    max maximal maximale maximum highest largest
    milieu middle mid midpoint median centre center
    ailette ailettes fin fins
    chaque each chacune
    chaud chaude hot
    sortie sort outlet exit leaves
    flux puissance power
    surface aire area
    efficacite effectiveness efficiency rendement
    soleil sun solaire solar sunlight
    fusion melt melts melting fond fondre
    hypotheses hypothese assumptions assume assuming
    infini infinity infinite
    radiation rayonnement radiative radiatif
"""
_SAME = {word: line.split()[0] for line in _SYNONYMS.splitlines() for word in line.split()}
_SPELLED = """
    2 deux two; 3 trois three; 4 quatre four; 5 cinq five; 6 six; 7 sept seven; 8 huit eight; 9 neuf nine;
    10 dix ten; 11 onze eleven; 12 douze twelve; 13 treize thirteen; 14 quatorze fourteen; 15 quinze fifteen;
    16 seize sixteen; 17 seventeen; 18 eighteen; 19 nineteen; 20 vingt vingts twenty; 30 trente thirty;
    40 quarante forty; 50 cinquante fifty; 60 soixante sixty; 70 septante seventy; 80 huitante eighty;
    90 nonante ninety; 100 cent cents hundred; 1000 mille thousand
"""
_FIGURES = {word: line.split()[0] for line in _SPELLED.split(";") for word in line.split()[1:]}
_IN_LETTERS = re.compile(
    rf"(?i)\b((?:les|[cds]es|aux|en|the|these|its|in|pour|per) )?({'|'.join(_FIGURES)})\b"
)


def in_figures(text: str) -> str:
    """With "quarante" as 40, but not "les deux" nor "pour cent". It notices a number, and is not exact."""

    def figure(found: re.Match[str]) -> str:
        return found[0] if found[1] else _FIGURES.get(found[2].lower(), found[0])

    return _IN_LETTERS.sub(figure, text)


@lru_cache(maxsize=4096)
def tokens(text: str) -> frozenset[str]:
    found = _TOKEN.findall(fold(re.sub(r"(?:→|⇒|->)\s*\+?(?:∞|inf\b)", " infini ", text)))
    return frozenset(_SAME.get(word, word.lstrip("0"))[:_STEM] for word in found if word not in _EMPTY) - {""}


def both(exercise: Exercise, *texts: Text) -> frozenset[str]:
    return tokens(" ".join(exercise.fill(text, language) for text in texts for language in ("en", "fr")))


@lru_cache(maxsize=256)
def step_words(exercise: Exercise) -> dict[str, frozenset[str]]:
    """Those of each step's question, and those in its names, such as "total" in A_total."""
    words = {}
    for name, step in exercise.steps.items():
        aliases = exercise.variables[name].aliases if name in exercise.variables else ()
        names = " ".join([name, *(alias.partition("_")[2] for alias in aliases)])
        words[name] = both(exercise, step.ask) | tokens(names)
    return words


def pointed(exercise: Exercise, names: Iterable[str], *contexts: frozenset[str]) -> list[str]:
    """The steps that the words suit best, the nearest context first. None when no word suits any."""
    words = step_words(exercise)
    scores = {name: tuple(len(words[name] & context) for context in contexts) for name in names}
    best = max(scores.values(), default=())
    return [name for name, score in scores.items() if score == best and any(score)]


@lru_cache(maxsize=256)
def topics(exercise: Exercise) -> dict[str, str]:
    """For steps asked twice over, such as a_general and b_general, the word that says which is meant."""
    parts = {name: name.partition("_") for name in exercise.steps}
    return {
        name: word
        for name, (head, _, tail) in parts.items()
        for word in tokens(head)
        if tail
        and len(head) >= _STEM
        and any(other[2] == tail and other[0] != head for other in parts.values())
    }
