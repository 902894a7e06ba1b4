"""Which problem each passage belongs to. Headings say where to look, and the content has the last word."""

import itertools
import re
from collections import Counter
from functools import lru_cache

from msgspec import Struct

from grader.common.language import fold
from grader.copies.working.evidence import known_values
from grader.copies.working.lines import Passage
from grader.copies.working.pieces import Piece, pieces_of
from grader.copies.working.relations import is_asked_for
from grader.copies.working.words import both, step_words, tokens, topics
from grader.exam.paper import Exercise, Paper
from grader.marking.prose import criteria_met
from grader.notation.tree import Derivative, Laplacian, Symbol, names_in, walk

_KIND = r"(?P<kind>exerci[cs]es?|exo|ex|problemes?|problem|prob|pb|partie|part|التمرين|تمرين)"
_LEAD = (
    r"\W*(?:(?:solution|corrige|correction|reponses?|answers?|suite|retour|back|fin|حل)\b[a-z' ]{0,12}?\s*)?"
)
_ORDINALS = {
    word: number
    for number, words in enumerate(
        (
            "i a un one premier premiere first 1er 1ere 1st الاول",
            "ii b deux two deuxieme second seconde 2eme 2e 2nd الثاني",
            "iii c trois three troisieme third 3eme 3e 3rd الثالث",
            "iv d quatre four quatrieme fourth 4eme 4e 4th الرابع",
            "v cinq five cinquieme fifth",
            "vi six sixieme sixth",
        ),
        1,
    )
    for word in words.split()
}
_ORDINAL = "|".join(sorted(_ORDINALS, key=len, reverse=True))
_HEADINGS = (
    re.compile(
        rf"{_LEAD}{_KIND}(?:[\s.:#_-]*(?:n\s?[°o]?\.?\s*)?(?=\d)|[\s.:#-]+(?:n\s?[°o]\s*)?)(?P<number>\d\d?|{_ORDINAL})(?![\w']|[.,]\d)"
    ),
    re.compile(rf"{_LEAD}(?P<number>{_ORDINAL})\s+{_KIND}\b(?=\s*(?:$|[-:(.–—]))"),
)

# What it costs to change problem, in the units of `_evidence`.
_AT_A_TITLE, _WITHOUT_HEADINGS, _UNDER_A_HEADING = 1.0, 2.5, 6.0
_FOR_A_NUMBER, _FOR_A_TITLE, _MOST_FOR_A_LINE = 3.0, 5.0, 4.0


class Heading(Struct, frozen=True):
    kind: str = ""
    number: int | None = None
    title_of: str | None = None


class Placed(Struct, frozen=True):
    passage: Passage
    problem: str
    rival: str | None  # another problem that it may belong to, should it earn nothing in this one


def is_heading(text: str) -> bool:
    return any(pattern.match(fold(text)) for pattern in _HEADINGS)


def place_passages(paper: Paper, passages: list[Passage]) -> list[Placed]:
    names = list(paper.exercises)
    headings = [_take_heading(paper, passage) for passage in passages]
    scores = [_scores(paper, passage) for passage in passages]
    offsets = _offsets(headings, scores)
    for heading, row in zip(headings, scores, strict=True):
        if heading and heading.title_of:
            row[names.index(heading.title_of)] += _FOR_A_TITLE
        if (
            heading
            and heading.number
            and 0 <= (index := heading.number - 1 + offsets[heading.kind]) < len(names)
        ):
            row[index] += _FOR_A_NUMBER / (2 if heading.kind == "pa" else 1)
    path = _best_path(scores, _costs(passages, headings))
    placed = []
    first_heading = next((index for index, heading in enumerate(headings) if heading), len(headings))
    if first_heading < len(headings):
        for passage in itertools.takewhile(lambda each: "=" not in each.text, passages[:first_heading]):
            passage.front = True
    for own, run in itertools.groupby(range(len(path)), key=path.__getitem__):
        indexes = list(run)
        totals = [sum(scores[index][problem] for index in indexes) for problem in range(len(names))]
        for index in indexes:
            rival = _rival(scores[index], own, 0.75 if index < first_heading else 1.5)
            rival = _rival(totals, own, -0.5) if rival is None else rival
            is_in_doubt = (
                rival is not None
                and headings[index] is None
                and ("=" in passages[index].text or (index < first_heading and scores[index][own] <= -1.5))
            )
            placed.append(Placed(passages[index], names[own], names[rival or 0] if is_in_doubt else None))
    return [each for each in placed if each.passage.text]


def _rival(scores: list[float], own: int, lead: float) -> int | None:
    others = [index for index, score in enumerate(scores) if index != own and score >= scores[own] + lead]
    return max(others, key=scores.__getitem__, default=None)


def _take_heading(paper: Paper, passage: Passage) -> Heading | None:
    """The passage keeps what follows its heading."""
    text = passage.text
    folded = "".join(fold(letter)[:1] or " " for letter in text)
    folded = re.sub(
        r"(?<=exerc)[l1](?=[cs]e)|\bo(?=\d\b)", lambda slip: "0" if slip[0] == "o" else "i", folded
    )
    match = next(filter(None, (pattern.match(folded) for pattern in _HEADINGS)), None)
    if match:
        passage.text, passage.numbered = text[match.end() :].lstrip(" \t:.-)"), True
        passage.text = re.sub(r"^\(?(?:\d|[a-h])\)\s*", "", passage.text)
    title_of = _title_of(paper, passage.text, bool(match) or passage.titled)
    if match:
        passage.titled = "=" not in passage.text
        number = _ORDINALS.get(match["number"]) or int(match["number"])
        return Heading(match["kind"][:2].replace("pb", "pr"), number, title_of)
    passage.titled |= bool(title_of)
    return Heading(title_of=title_of) if title_of else None


def _title_of(paper: Paper, text: str, is_marked: bool) -> str | None:
    words = tokens(text)
    if "=" in text or not words or len(text) > 70:
        return None
    shares = {}
    for name, exercise in paper.exercises.items():
        title = exercise.problem.title
        forms = [tokens(form) for form in (title.en, title.fr, name) if tokens(form)]
        shares[name] = max(
            (len(words & form) / len(form if is_marked else form | words) for form in forms), default=0
        )
    best = max(shares.values())
    leaders = [name for name, share in shares.items() if share == best]
    return leaders[0] if len(leaders) == 1 and best >= (0.5 if is_marked else 0.65) else None


def _offsets(headings: list[Heading | None], scores: list[list[float]]) -> Counter[str]:
    """A paper may number its problems from the second on. The sections that leave no doubt show it."""
    votes: dict[str, Counter[int]] = {}
    starts = [index for index, heading in enumerate(headings) if heading]
    for start, end in zip(starts, [*starts[1:], len(scores)], strict=False):
        heading = headings[start]
        totals = [sum(column) for column in zip(*scores[start:end], strict=True)]
        ranked = sorted(totals, reverse=True)
        if heading and heading.number and ranked[1:] and ranked[0] > ranked[1] + _FOR_A_NUMBER:
            votes.setdefault(heading.kind, Counter({0: 0}))[totals.index(ranked[0]) - heading.number + 1] += 1
    return Counter({kind: counted.most_common(1)[0][0] for kind, counted in votes.items()})


def _costs(passages: list[Passage], headings: list[Heading | None]) -> list[float]:
    costs, usual = [], _WITHOUT_HEADINGS
    for passage, heading in zip(passages, headings, strict=True):
        if heading:
            usual = _UNDER_A_HEADING
        costs.append(0.01 if heading else _AT_A_TITLE if passage.titled else usual - 0.2 * passage.numbered)
    # Words that lead up to a result go with it.
    return [
        cost + 0.1 * (index > 0 and passages[index - 1].text.endswith(":"))
        for index, cost in enumerate(costs)
    ]


def _best_path(scores: list[list[float]], costs: list[float]) -> list[int]:
    """The problems that gather the most evidence, less the cost of each change (Viterbi)."""
    if not scores:
        return []
    totals, trail = [0.0] * len(scores[0]), []
    for row, cost in zip(scores, costs, strict=True):
        leader = totals.index(max(totals))
        came_from = [
            index if total >= totals[leader] - cost else leader for index, total in enumerate(totals)
        ]
        totals = [max(total, totals[leader] - cost) + score for total, score in zip(totals, row, strict=True)]
        trail.append(came_from)
    path = [totals.index(max(totals))]
    for came_from in reversed(trail[1:]):
        path.append(came_from[path[-1]])
    return path[::-1]


@lru_cache(maxsize=256)
def _vocabulary(exercise: Exercise) -> frozenset[str]:
    problem = exercise.problem
    phrases = [words for step in problem.steps for each in step.criteria for words in each.words]
    phrases += [words for step in problem.steps for each in step.options for words in each.words]
    words = both(exercise, problem.title, problem.statement).union(
        tokens(" ".join(phrases)), *step_words(exercise).values()
    )
    return frozenset(word for word in words if not word.isdecimal())


def _scores(paper: Paper, passage: Passage) -> list[float]:
    exercises = list(paper.exercises.values())
    if len(exercises) == 1:
        return [0.0]
    said = [tokens(passage.text) & _vocabulary(exercise) for exercise in exercises]
    shared = Counter(word for words in said for word in words)
    scores = [
        min(sum(0.7 / shared[word] ** 2 for word in words), 2.5)
        + (_wording(exercise, passage.text) if words else 0)
        + sum(_evidence(exercise, piece) for piece in pieces_of(passage, exercise.scope()))
        for exercise, words in zip(exercises, said, strict=True)
    ]
    best = max(scores)
    return [max(score - best, -_MOST_FOR_A_LINE) for score in scores]


def _wording(exercise: Exercise, text: str) -> float:
    """For naming one of the problem's topics, or saying what one of its prose steps expects."""
    if tokens(text) & set(topics(exercise).values()):
        return 2.0
    steps = (step for step in exercise.problem.steps if step.kind == "prose")
    return 1.5 * ("=" not in text and any(criteria_met(step, text) for step in steps))


def _evidence(exercise: Exercise, piece: Piece) -> float:
    score = 0.0
    for member in piece.statement.members:
        if member.quantity or not member.formulas:
            continue
        tree = min(member.formulas, key=lambda each: len(names_in(each) - exercise.variables.keys()))
        names = names_in(tree)
        known = names & exercise.variables.keys()
        if isinstance(tree, Symbol):
            score += len(known) * (
                1.0 + (tree.name in exercise.steps) * (0.8 if len(member.text) > 1 else 0.2)
            )
        else:
            score += 0.4 * min(len(known), 4) - 0.5 * min(len(names - known), 3)
            is_differential = any(isinstance(node, Derivative | Laplacian) for node in walk(tree))
            score += 0.5 * (is_differential and bool(names & exercise.problem.functions.keys()))
    quantity = piece.quantity
    digits = len(re.sub(r"\D", "", piece.members[-1].text).strip("0"))
    if quantity and (quantity.unit or digits > 1) and (known := set(known_values(exercise, quantity))):
        worth = 2.0 + 1.5 * (digits > 1 and not known.isdisjoint(exercise.steps))
        names = {tree.name for tree in piece.members[0].formulas if isinstance(tree, Symbol)}
        score += worth / 2 if names and piece.is_chain and names.isdisjoint(known) else worth
    score += is_asked_for(exercise, piece)
    return score
