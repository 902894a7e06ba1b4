"""Attaching words to the steps that ask for a choice, a ranking or prose."""

import re

from grader.copies.working.ledger import Entry, Ledger
from grader.copies.working.lines import Passage
from grader.copies.working.pieces import Piece, prose_words, topics_along
from grader.copies.working.words import both, pointed, step_words, tokens, topics
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.marking.phrases import Prose
from grader.notation.tree import names_in

_SENTENCE = 4  # words; fewer are a caption
_SENTENCE_END = re.compile(r"(?<=[a-zé]{2}[.!?])\s+(?=[A-ZÀÉ])")


class Sentences:
    def __init__(
        self, exercise: Exercise, passages: list[Passage], pieces: list[Piece], ledger: Ledger
    ) -> None:
        self.exercise = exercise
        self.passages = passages
        self.pieces = pieces
        self.ledger = ledger
        self.order = list(exercise.steps)
        self.topics = topics_along(exercise, passages)
        self.counts = [len(prose_words(each.text, exercise.scope())) for each in passages]
        self.with_results = {piece.place for piece in pieces if piece.is_chain}

    def attach(self) -> None:
        for step in self.exercise.problem.steps:
            if step.order:
                self._ranking(step)
            elif step.options:
                self._choice(step)
        self._prose([step for step in self.exercise.problem.steps if step.kind == "prose"])

    def _add(self, name: str, place: int, text: str = "", sure: bool = True) -> None:
        passage = self.passages[place]
        self.ledger.add(name, Entry(place, text or passage.text, passage), None if sure else "uncertain-step")

    def _ranking(self, step: Step) -> None:
        scope = self.exercise.scope()
        for piece in self.pieces:
            members = piece.statement.members
            ranked = names_in(*(tree for each in members for tree in each.formulas)) & set(step.order)
            if len(ranked) > 1 and set(piece.statement.signs) - {"="}:
                self._add(step.name, piece.place, piece.text, not piece.hedged)
        if step.name in self.ledger.entries:
            return
        for place, passage in enumerate(self.passages):
            named = {scope.resolve(word) for word in re.findall(r"[^\W\d][\w{}]*", passage.text)} & set(
                step.order
            )
            compares = re.search(r"\b(?:plus|moins|\w{2,}est|\w+er than|between|entre)\b", passage.text)
            if (
                place not in self.with_results
                and self.counts[place]
                and (len(named) > 1 or compares and self._is_in_slot(step, place))
            ):
                self._add(step.name, place, sure=False)

    def _choice(self, step: Step) -> None:
        asked = step_words(self.exercise)[step.name]
        plain = both(self.exercise, *(option.say for option in step.options))
        found = []
        for place, passage in enumerate(self.passages):
            for sentence in _SENTENCE_END.split(passage.text) if self.counts[place] else ():
                sentence = sentence.rpartition("?")[2].strip() or sentence
                prose = Prose(sentence)
                if any(prose.mentions(words) for option in step.options for words in option.words):
                    context = tokens(passage.text) | (
                        tokens(self.passages[place - 1].text) if place else frozenset()
                    )
                    is_clear = bool(plain & tokens(sentence)) or len(asked & context) > 1
                    found.append((place, sentence, is_clear))
        clear = [each for each in found if each[2]]
        for place, sentence, is_clear in clear or found:
            self._add(step.name, place, sentence, is_clear)
        if not found:
            for place in range(len(self.passages)):
                words = tokens(self.passages[place].text)
                if self._is_sentence(place) and (
                    len(asked & words) > 1 or (asked & words and self._is_in_slot(step, place))
                ):
                    self._add(step.name, place, sure=False)

    def _prose(self, steps: list[Step]) -> None:
        if not steps:
            return
        others = {entry.place for entries in self.ledger.entries.values() for entry in entries}
        slots = {
            step.name: {p for p in range(len(self.passages)) if self._is_in_slot(step, p)} for step in steps
        }
        current: str | None = None  # the step whose question or answer was on the line above
        unclaimed = []
        for place, passage in enumerate(self.passages):
            allowed = [step for step in steps if self._is_on_topic(step, place)]
            if passage.numbered or passage.titled or place in others:
                current = None
            hits = {
                step.name: self._hits(step, place, place in slots[step.name], place in others)
                for step in allowed
            }
            asked = self._asked(allowed, place) if place not in others else None
            best = max(hits.values(), default=0)
            names = [name for name, count in hits.items() if count == best and best]
            current = asked or current
            if current and (current in names or not names or place not in slots[names[0]] or not asked):
                is_question = asked and not names and (self._is_caption(place) or passage.text.endswith("?"))
                if not is_question and (self.counts[place] or names or place in self.with_results):
                    self._add(current, place)
                names = [name for name in names if name != current and not hits.get(current) and not asked]
            elif not names and place not in others and self.counts[place]:
                unclaimed.append(place)
            for name in [name for name in names if place in slots[name]][:2] or names[:1]:
                self._add(name, place)
        for step in steps:
            if step.name in self.ledger.entries:
                continue
            # Nothing has its words, so any sentence that has no other use may be the answer.
            sentences = [
                place for place in unclaimed if self._is_sentence(place) and self._is_on_topic(step, place)
            ]
            short = [
                place for place in unclaimed if self.passages[place].numbered and not self._is_caption(place)
            ]
            shared = [p for p in slots[step.name] - others if self._is_sentence(p)]
            in_slot = sorted({place for place in sentences + short if place in slots[step.name]})
            for place in in_slot or sentences or sorted(shared):
                self._add(step.name, place)

    def _hits(self, step: Step, place: int, in_slot: bool, has_other_use: bool) -> int:
        """How many of the criteria's phrases the passage has. One alone may be chance, away from the step's place."""
        if self.passages[place].titled or not (self.counts[place] or (in_slot and not has_other_use)):
            return 0
        prose = Prose(self.passages[place].text)
        phrases = {
            part for c in step.criteria for words in (*c.words, *c.against) for part in words.split(" + ")
        }
        phrases = {each for each in phrases if in_slot or each[0].isalpha()}
        mentions = [mention for phrase in phrases for mention in prose.mentions(phrase)[:1]]
        count = len({each.start for each in mentions}) + any(
            not each.negated and each.end - each.start for each in mentions
        )
        if has_other_use and not in_slot and self.counts[place] < _SENTENCE:
            return 0
        return count + in_slot if count else 0

    def _asked(self, steps: list[Step], place: int) -> str | None:
        """The step whose question the passage repeats, or gives a title to."""
        passage = self.passages[place]
        lead = re.split(r"[:?]", passage.text)[0]
        words = tokens(lead) - {self.topics[place]}
        if (
            not words
            or len(lead.split()) > 12
            or (lead == passage.text and not passage.titled and not passage.numbered)
        ):
            return None
        allowed = [name for name, step in self.exercise.steps.items() if self._is_on_topic(step, place)]
        said = [
            name for name in pointed(self.exercise, allowed, words) if name in (step.name for step in steps)
        ]
        said = [name for name in said if 3 * len(words & step_words(self.exercise)[name]) >= len(words)]
        return next((name for name in said if name not in self.ledger.entries), said[0] if said else None)

    def _is_on_topic(self, step: Step, place: int) -> bool:
        topic = self.topics[place]
        return not topic or topics(self.exercise).get(step.name, topic) == topic

    def _is_caption(self, place: int) -> bool:
        passage = self.passages[place]
        return (
            passage.titled
            or passage.text.endswith(":")
            or (
                passage.numbered
                and 1 < self.counts[place] < 8
                and bool(self._asked(list(self.exercise.problem.steps), place))
            )
        )

    def _is_sentence(self, place: int) -> bool:
        text = self.passages[place].text
        is_lead_in = self.passages[place].titled or (
            text.endswith(":") and self.counts[place] < 2 * _SENTENCE
        )
        return (
            self.counts[place] >= _SENTENCE
            and not is_lead_in
            and not (place in self.with_results and self.counts[place] < 2 * _SENTENCE)
        )

    def _is_in_slot(self, step: Step, place: int) -> bool:
        """Whether it stands after the answers to the steps before, and before those to the steps after."""
        rank = self.order.index(step.name)
        firsts = [
            (entries[0].place, self.order.index(name))
            for name, entries in self.ledger.entries.items()
            if self.exercise.steps[name].kind != "prose" and name != step.name
        ]
        before = max((each for each in firsts if each[0] < place), default=(0, -1))[1]
        after = min((each for each in firsts if each[0] > place), default=(0, len(self.order)))[1]
        return before < rank < after or (after < before < rank and rank - before < 3)
