"""Attaching words to the steps that ask for a choice, a ranking or prose."""

import re

from grader.common.language import fold
from grader.copies.working.evidence import known_values
from grader.copies.working.ledger import Entry, Ledger
from grader.copies.working.lines import Passage
from grader.copies.working.pieces import Piece, topics_along
from grader.copies.working.segments import prose_words, says_doubt
from grader.copies.working.shorthand import NAME, tidied
from grader.copies.working.words import both, pointed, step_words, tokens, topics
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.marking.phrases import Prose
from grader.marking.prose import criteria_met
from grader.notation.tree import names_in

_SENTENCE = 4  # words; fewer are a caption
_SUPPOSITION = re.compile(r"(?i:if|si)\b(?!.*\b(?:donc|ici|so|here)\b)")
_LEAD_IN = re.compile(r"(?::|\b(?:is|est|s'écrit|reads|gives|donne|becomes|devient))$")
_ZERO = "nul|nulle|annule|zero|vanishes"
_SAYS_ZERO = re.compile(rf"\b(?:{_ZERO}|centre|center|axe|axis)\b")
_SAYS_EQUAL = re.compile(rf"[a-z]{{4}} = [a-z]{{4}}|\b(?:{_ZERO}|egale?s?|egaux|equals?)\b")
_BY_COMPARISON = re.compile(
    r"\b(?:same|likewise|similarly|idem|pareil|de meme|meme (?:chose|valeur)|identi[cq]\w+|"
    r"double|twice|half|la moitie)\b"
)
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
        self._sketches()
        self._answers_in_words()
        self._answers_by_comparison()

    def _answers_by_comparison(self) -> None:
        """ "So does F31" and "le double pour toute la tige" give a result with no number."""
        used = {entry.place for entries in self.ledger.entries.values() for entry in entries}
        blank = self.exercise.steps.keys() & self.exercise.variables.keys() - self.ledger.entries.keys()
        scope = self.exercise.scope()
        for place, passage in enumerate(self.passages):
            if passage.titled or passage.text.endswith((":", "?")) or not self.counts[place]:
                continue
            words = tidied(passage.text, scope)
            for piece in self.pieces:
                for member in piece.statement.members if piece.place == place else ():
                    words = words if member.fault else words.replace(member.text, " ", 1)
            compares = bool(_BY_COMPARISON.search(fold(words)))
            # Beside a result, a step's name is enough. One letter may be a word or a unit.
            is_beside = place in used & self.with_results and not says_doubt(words)
            names = [each for each in re.findall(NAME, words) if compares or (is_beside and each[1:])]
            named = sorted(blank.intersection(map(scope.resolve, names)))
            for name in named:
                self._add(name, place, sure=False)
            if compares and not (named or place in used or self._restates(place)):
                self.ledger.loose.append(passage)

    def _answers_in_words(self) -> None:
        """ "The gradient vanishes on the axis" may be all that a copy says of a step."""
        for name, step in self.exercise.steps.items():
            if name in self.ledger.entries or step.kind not in ("quantity", "equation"):
                continue
            is_zero = step.kind == "quantity" and self.exercise.value(name) == 0
            said = _SAYS_ZERO if is_zero else _SAYS_EQUAL if step.kind == "equation" else None
            for place in range(len(self.passages)):
                if said and self._says(said, step, place):
                    self._add(name, place, sure=False)

    def _says(self, said: re.Pattern[str], step: Step, place: int) -> bool:
        text = self.passages[place].text
        in_words = [each for each in _SENTENCE_END.split(text) if not re.search(r"=.*\d", each)]
        if self.counts[place] < 2 or not said.search(fold(" ".join(in_words))) or self._restates(place):
            return False
        return bool(step_words(self.exercise)[step.name] & tokens(text)) or self._is_in_slot(step, place)

    def _sketches(self) -> None:
        """Words about a sketch are shown with it."""
        steps = [step for step in self.exercise.problem.steps if step.kind == "sketch"]
        used = {entry.place for entries in self.ledger.entries.values() for entry in entries}
        words = {s.name: both(self.exercise, s.ask, *(each.say for each in s.criteria)) for s in steps}
        for place in range(max(used, default=-1) + 1, len(self.passages)) if steps else ():
            said = tokens(self.passages[place].text)
            name = max(words, key=lambda each: len(words[each] & said))
            if words[name] & said:
                self._add(name, place)

    def _add(self, name: str, place: int, text: str = "", sure: bool = True) -> None:
        passage = self.passages[place]
        self.ledger.add(
            name,
            Entry(place, " ".join((text or passage.text).split()), passage),
            None if sure else "uncertain-step",
        )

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
                and (len(named) > 1 or (compares and self._is_in_slot(step, place)))
            ):
                self._add(step.name, place, sure=False)

    def _choice(self, step: Step) -> None:
        asked = step_words(self.exercise)[step.name]
        plain = both(self.exercise, *(option.say for option in step.options))
        words = step_words(self.exercise)
        own = asked.difference(*(words[name] for name in self.order if name in self.exercise.variables))
        found = []
        for place, passage in enumerate(self.passages):
            for sentence in _SENTENCE_END.split(passage.text) if self.counts[place] else ():
                sentence = sentence.rpartition("?")[2].strip() or sentence
                prose = Prose(sentence)
                if any(prose.mentions(each) for option in step.options for each in option.words):
                    context = tokens(passage.text) | (
                        tokens(self.passages[place - 1].text) if place else frozenset()
                    )
                    is_clear = bool(plain & tokens(sentence)) or (
                        len(asked & context) > 1 and bool(own & context)
                    )
                    found.append((place, sentence, is_clear))
        prose_steps = [each for each in self.exercise.problem.steps if each.kind == "prose"]
        # "Too long to protect" and "it cools faster" answer the steps beside this one.
        found = [
            each for each in found if each[2] or not any(criteria_met(s, each[1]) for s in prose_steps)
        ] or [each for each in found if self._is_in_slot(step, each[0]) and own & tokens(each[1])]
        found = [each for each in found if not _SUPPOSITION.match(each[1])] or found
        clear = [each for each in found if each[2]]
        for place, sentence, is_clear in clear or found:
            self._add(step.name, place, sentence, is_clear)
        for place in () if found else range(len(self.passages)):
            said = tokens(self.passages[place].text)
            is_about_it = own & said and (len(asked & said) > 1 or self._is_in_slot(step, place))
            if is_about_it and self._is_sentence(place):
                self._add(step.name, place, sure=False)

    def _prose(self, steps: list[Step]) -> None:
        if not steps:
            return
        places = range(len(self.passages))
        others = {entry.place for entries in self.ledger.entries.values() for entry in entries}
        slots = {step.name: {place for place in places if self._is_in_slot(step, place)} for step in steps}
        faint: dict[str, list[int]] = {step.name: [] for step in steps}
        current: str | None = None  # the step whose question or answer was on the line above
        unclaimed = []
        for place, passage in enumerate(self.passages):
            allowed = [step for step in steps if self._is_on_topic(step, place)]
            if passage.numbered or passage.titled or place in others or self._is_caption(place):
                current = None
            hits = {step.name: self._hits(step, place, place in slots[step.name]) for step in allowed}
            for name in [name for name, count in hits.items() if count]:
                faint[name].append(place)
                if place not in slots[name] and (place in others or hits[name] < 2) and name != current:
                    hits[name] = 0
            names = [name for name, count in hits.items() if count == max(hits.values()) and count]
            asked = self._asked(allowed, place) if place not in others else None
            if asked and not re.search(r"[:?]\s*\w", passage.text) and (self._is_caption(place) or not names):
                current = asked
                if not passage.titled and not passage.text.endswith(("?", ":")):
                    faint[asked].append(place)
                continue
            if asked and (asked in names or not names):
                names = [asked]
            elif current and (hits.get(current) or not names):
                has_formulas = "=" in self.exercise.steps[current].model.say("en")
                is_words = self.counts[place] and place not in self.with_results
                names = [current] if is_words or hits.get(current) or has_formulas else []
            names = [name for name in names if place in slots[name]][:2] or names[:1]
            # Two sentences on one line may answer two steps.
            also = [
                s.name
                for s in allowed
                if hits[s.name] > 2 and place in slots[s.name] and criteria_met(s, passage.text)
            ]
            for name in names + also:
                self._add(name, place)
            if names:
                current = (
                    names[0]
                    if place not in others and (place in slots[names[0]] or names[0] in (asked, current))
                    else None
                )
            elif place not in others and self.counts[place] and not self._restates(place):
                unclaimed.append(place)
        for step in steps:
            if step.name in self.ledger.entries:
                continue
            # Nothing is plainly its answer, so any sentence that has no other use may be.
            slot = slots[step.name]
            sentences = [p for p in unclaimed if self._is_sentence(p) and self._is_on_topic(step, p)]
            short = [p for p in unclaimed if not self._is_caption(p) and p not in self.with_results]
            in_slot = [p for p in sentences + short if p in slot and self._is_on_topic(step, p)]
            shared = [p for p in slot - others if self._is_sentence(p) and not self._restates(p)]
            shared = [p for p in shared if self._is_on_topic(step, p)]
            asked_words = step_words(self.exercise)[step.name]
            in_slot += [
                p
                for p in slot & others
                if self._is_sentence(p)
                and asked_words & tokens(self.passages[p].text)
                and p not in self.with_results
            ]
            brief = [p for p in short if self.counts[p] > 1 and self.passages[p].text.endswith(".")]
            brief = [p for p in brief if self._is_on_topic(step, p)]
            for place in sorted({*faint[step.name], *in_slot}) or sentences or sorted(shared) or brief:
                self._add(step.name, place)

    def _hits(self, step: Step, place: int, in_slot: bool) -> int:
        """How many of the criteria's phrases the passage has, and one more where the step is expected."""
        passage = self.passages[place]
        is_formula = not self.counts[place]
        if passage.titled or (is_formula and not in_slot):
            return 0
        prose = Prose(passage.text)
        phrases = {
            part for c in step.criteria for words in (*c.words, *c.against) for part in words.split(" + ")
        }
        count = len(
            {
                each.start
                for phrase in phrases
                if phrase[0].isalpha()
                for each in prose.mentions(phrase)
                if not each.negated
            }
        )
        return count + in_slot + len(criteria_met(step, passage.text)) if count else 0

    def _asked(self, steps: list[Step], place: int) -> str | None:
        """The step whose question the passage repeats, or gives a title to."""
        passage = self.passages[place]
        lead = re.split(r"[:?]", passage.text)[0]
        words = tokens(lead) - {self.topics[place]}
        is_title = lead != passage.text or passage.titled or passage.numbered or len(lead.split()) < 4
        if not words or len(lead.split()) > 12 or not is_title or "=" in lead:
            return None
        allowed = [name for name, step in self.exercise.steps.items() if self._is_on_topic(step, place)]
        said = pointed(self.exercise, allowed, words)
        if not set(said) <= {step.name for step in steps}:
            return None
        said = [name for name in said if 3 * len(words & step_words(self.exercise)[name]) >= len(words)]
        return next((name for name in said if name not in self.ledger.entries), said[0] if said else None)

    def _is_on_topic(self, step: Step, place: int) -> bool:
        topic = self.topics[place]
        return not topic or topics(self.exercise).get(step.name, topic) == topic

    def _restates(self, place: int) -> bool:
        """A sentence of the statement, or one that lists its givens."""
        exercise, words = self.exercise, tokens(self.passages[place].text)
        values = [piece.quantity for piece in self.pieces if piece.place == place and piece.quantity]
        if values and all(exercise.givens.keys() & known_values(exercise, each) for each in values):
            return True
        return len(words) > _SENTENCE and len(words & both(exercise, exercise.problem.statement)) > 0.8 * len(
            words
        )

    def _is_caption(self, place: int) -> bool:
        """A title, or a few words that name a question."""
        passage = self.passages[place]
        if passage.titled or passage.text.endswith("?"):
            return True
        if self.counts[place] >= 2 * _SENTENCE or place in self.with_results:
            return False
        words = tokens(passage.text)
        names_one = any(2 * len(words & each) > len(words) for each in step_words(self.exercise).values())
        return names_one or not words or (passage.text.endswith(":") and passage.numbered)

    def _is_sentence(self, place: int) -> bool:
        text = self.passages[place].text
        is_lead_in = self.passages[place].titled or (
            _LEAD_IN.search(text) and self.counts[place] < 2 * _SENTENCE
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
            if self.exercise.steps[name].kind != "prose"
            and name != step.name
            and self.ledger.doubts.get(name) != "uncertain-step"
        ]
        before = max((each for each in firsts if each[0] < place), default=(0, -1))[1]
        after = min((each for each in firsts if each[0] > place), default=(0, len(self.order)))[1]
        return before < rank < after or (after < before < rank and rank - before < 3)
