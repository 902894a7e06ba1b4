"""Which step a column's heading or a file's key names."""

import re
from collections import Counter
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from grader.copies.headings import field_of, squeeze
from grader.exam.paper import Exam
from grader.exam.solved import problem_of

_BRACKETS = re.compile(r"(.+?)\s*(?:[(（](.*)[)）]|\[(.*)\])", re.DOTALL)
_UNIT_AFTER = re.compile(r"(.+?)(?:\s+(?:en|in|/)\s+|,\s*|[\s_]+)([^\s_]+)")
_QUESTION_AFTER = re.compile(r"\s*:\s|\s[-–—]\s|\n")
_NO_UNIT = re.compile(r"([\d.,/ ]*(pts?|points?)|/[\d., ]+|[-–—1]|sans (unit|dim)\w+|dimensionless|)", re.I)
_NEAR = 0.65
_ORDERED = 3  # fewer headings than this are in order by chance


class Target(Struct, frozen=True):
    """Where the text under one heading goes."""

    heading: str
    step: str | None = None
    unit: str = ""  # for bare numbers
    problem: str | None = None
    # When `step` is None:
    complaint: str = ""
    suspects: tuple[str, ...] = ()  # steps that it may mean and that no other heading names
    loose: bool = False  # none is near, but some step has no heading


class Match(Struct, frozen=True):
    steps: tuple[str, ...] = ()  # several when it is ambiguous
    problem: str | None = None
    name: str = ""  # as written, without its problem or its unit
    unit: str = ""


def header_unit(text: str) -> str:
    """The unit that a header's brackets hold. One that is not understood later sends its step to review."""
    text = re.sub(r"^(en|in) ", "", text.strip())
    return "" if _NO_UNIT.fullmatch(text) else text


def is_unit(text: str) -> bool:
    from grader.notation.units import known_unit

    return bool(known_unit(text))


class StepNames:
    def __init__(self, exam: Exam) -> None:
        self.steps = exam.steps
        paper = exam.paper()
        self._prefixes = {
            problem: re.compile(
                r"[\W_]*".join(map(re.escape, re.split(r"[\W_]+", problem))) + r"[\W_]+", re.I
            )
            for problem in sorted(paper.exercises, key=len, reverse=True)
        }
        self._problems = {squeeze(problem): problem for problem in paper.exercises}
        self._exact: dict[str, list[str]] = {}
        self._squeezed: dict[str, list[str]] = {}
        self._aliases: dict[str, list[str]] = {}
        self._questions: dict[str, list[str]] = {}
        for step in self.steps.values():
            exercise = paper.exercise_of(step.id)
            variable = exercise.variables.get(step.name)
            self._exact.setdefault(step.name, []).append(step.id)
            self._squeezed.setdefault(squeeze(step.name), []).append(step.id)
            for alias in {variable.label, *variable.aliases} if variable else ():
                self._aliases.setdefault(alias, []).append(step.id)
            for question in {squeeze(exercise.fill(step.ask, each)) for each in ("en", "fr")} - {""}:
                self._questions.setdefault(question, []).append(step.id)
        # The files of a class repeat the same few headings.
        self.match = lru_cache(maxsize=4096)(self._match)
        self.targets = lru_cache(maxsize=1024)(self._targets)

    def problem(self, text: str) -> str | None:
        return self._problems.get(squeeze(text))

    def is_step_name(self, text: str) -> bool:
        return text in self._exact

    def known(self, heading: str) -> bool:
        return bool(field_of(heading) or self.match(heading).steps)

    def _match(self, heading: str) -> Match:
        text = heading.strip()[:400]
        problem = None
        for each, prefix in self._prefixes.items():
            if found := prefix.match(text):
                problem, text = each, text[found.end() :]
                break
        first = _QUESTION_AFTER.split(text)[0]
        readings = [(text, "")]
        if bracketed := _BRACKETS.fullmatch(text):
            readings.append((bracketed[1], header_unit(bracketed[2] or bracketed[3] or "")))
        if first != text:
            readings.append((first, readings[-1][1]))
            if bracketed := _BRACKETS.fullmatch(first):
                readings.append((bracketed[1], header_unit(bracketed[2] or bracketed[3] or "")))
        # The reading with a unit goes first: squeezed, "q (1/s)" could pass for a step q1s.
        for name, unit in reversed(readings):
            if steps := self._named(name, problem):
                return Match(steps, problem, name, unit)
        after = _UNIT_AFTER.fullmatch(text)
        if after and (steps := self._named(after[1], problem)) and is_unit(after[2]):
            return Match(steps, problem, after[1], header_unit(after[2]))
        return Match((), problem, readings[-1][0])

    def _named(self, name: str, problem: str | None) -> tuple[str, ...]:
        word = squeeze(name)
        for found in (
            self._exact.get(name),
            self._squeezed.get(word),
            self._aliases.get(name),
            self._questions.get(word),
        ):
            if steps := tuple(step for step in found or () if problem in (None, problem_of(step))):
                return steps
        return ()

    def _targets(self, headings: tuple[str, ...]) -> tuple[Target, ...]:
        """Headings are read together: what one may mean depends on what the others name."""
        matches = self._without_trust_in_case([self.match(heading) for heading in headings])
        matches = self._settled_by_order(matches)
        named = {match.steps[0] for match in matches if len(match.steps) == 1}
        free = [step for step in self.steps if step not in named]
        return tuple(self._target(*pair, free) for pair in zip(headings, matches, strict=True))

    def _without_trust_in_case(self, matches: list[Match]) -> list[Match]:
        """Where headings were put in capitals or in lower case, `M` may have been `m`."""
        single = [match for match in matches if len(match.steps) == 1]
        counts = Counter(match.steps[0] for match in single)
        recased = any(
            match.name != (name := self.steps[match.steps[0]].name)
            and re.sub(r"[\W_]", "", match.name) != re.sub(r"[\W_]", "", name)
            and squeeze(match.name) == squeeze(name)
            for match in single
        )

        def checked(match: Match) -> Match:
            if len(match.steps) != 1 or not (recased or counts[match.steps[0]] > 1):
                return match
            alike = self._squeezed.get(squeeze(match.name), [])
            twins = tuple(each for each in alike if problem_of(each) == problem_of(match.steps[0]))
            if all(twin in counts for twin in twins):
                return match
            return Match(twins, match.problem, match.name, match.unit)

        return [checked(match) for match in matches]

    def _settled_by_order(self, matches: list[Match]) -> list[Match]:
        """Where headings follow the exam's order, their neighbours tell two that look alike apart."""
        if all(len(match.steps) < 2 for match in matches):
            return matches
        place = {step: number for number, step in enumerate(self.steps)}
        sure = [(at, place[match.steps[0]]) for at, match in enumerate(matches) if len(match.steps) == 1]
        if len(sure) < _ORDERED or sure != sorted(sure, key=lambda pair: pair[1]):
            return matches
        settled = list(matches)
        for steps in {match.steps for match in matches if len(match.steps) > 1}:
            columns = [at for at, match in enumerate(matches) if match.steps == steps]
            fits = [
                [step for step in steps if all((other < at) == (rank < place[step]) for other, rank in sure)]
                for at in columns
            ]
            if fits == [[step] for step in steps]:
                for at, step in zip(columns, steps, strict=True):
                    settled[at] = replace(matches[at], steps=(step,))
        return settled

    def _target(self, heading: str, match: Match, free: list[str]) -> Target:
        quoted = f'"{heading[:60]}"'
        if len(match.steps) == 1:
            step = self.steps[match.steps[0]]
            return Target(heading, step.id, match.unit if step.kind == "quantity" else "")
        if match.steps:
            complaint = f"{quoted} could be {' or '.join(match.steps)}. Write the full id, in its own case."
            suspects = tuple(step for step in match.steps if step in free)
            return Target(heading, None, match.unit, match.problem, complaint, suspects)
        nearest = self._nearest(match, free)
        named = nearest or self._nearest(match, list(self.steps))
        remedy = f'Did you mean "{named[0]}"?' if named else '"grader template" lists the steps.'
        loose = not nearest and any(match.problem in (None, problem_of(step)) for step in free)
        return Target(heading, None, "", match.problem, f"{quoted} is not a step. {remedy}", nearest, loose)

    def _nearest(self, match: Match, among: list[str]) -> tuple[str, ...]:
        """The nearest step, and those that are about as near."""
        from rapidfuzz.distance import Indel

        word = squeeze(match.name)[:80]

        def likeness(step: str) -> float:
            name = self.steps[step].name
            forms = [name] if match.problem else [name, step]
            ratio = max(Indel.normalized_similarity(word, squeeze(form)) for form in forms)
            # A right name under the wrong problem counts; a vague likeness in another problem does not.
            if match.problem not in (None, problem_of(step)) and ratio < 1:
                return 0
            return ratio + (0.01 if name in match.name else 0)

        likenesses = {step: likeness(step) for step in among}
        floor = max(_NEAR, max(likenesses.values(), default=0) - 0.06)
        return tuple(
            sorted((step for step in among if likenesses[step] >= floor), key=lambda s: -likenesses[s])
        )
