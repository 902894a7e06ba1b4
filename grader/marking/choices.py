"""Marking a choice among options, or a ranking of quantities."""

import itertools
from functools import lru_cache

from grader.common.language import Text, fold
from grader.exam.paper import Exercise
from grader.exam.sampling import satisfied
from grader.exam.solved import Option, Step
from grader.exam.values import Values
from grader.marking.guide import Guide
from grader.marking.model import StepMark
from grader.marking.parts import Part, combine, for_review, refusal, unreadable
from grader.marking.phrases import Mention, Prose, topic_of
from grader.marking.reasons import Reason, because, listed
from grader.marking.trail import Trail
from grader.notation.answers import read_answer
from grader.notation.limits import MAX_LENGTH, past_limit
from grader.notation.tree import Relation, Symbol

UNCLEAR = Reason("choice.unclear")


def right_options(step: Step, values: Values) -> list[Option]:
    return [each for each in step.options if each.right or (each.when and satisfied(each.when, values))]


def right_choice(exercise: Exercise, step: Step) -> Text:
    if step.order:
        ranked = sorted(step.order, key=lambda name: exercise.value(name) or 0, reverse=True)
        en, fr = exercise.labels_in("en"), exercise.labels_in("fr")
        return Text(" > ".join(en[name] for name in ranked), " > ".join(fr[name] for name in ranked))
    return listed([option.say for option in right_options(step, exercise.values)])


@lru_cache(maxsize=256)
def _topic(guide: Guide) -> frozenset[str]:
    """The problem's own words and symbols, which a student may repeat around a choice."""
    problem, step = guide.exercise.problem, guide.step
    texts = [
        each.say(language)
        for each in (problem.title, problem.statement, step.ask, step.model)
        for language in ("en", "fr")
    ]
    return topic_of(*texts, *guide.scope.spellings)


def chosen_options(guide: Guide, text: str) -> tuple[frozenset[str], frozenset[str]] | None:
    """The ids of the options taken and of those denied; None when the wording leaves a doubt."""
    step = guide.step
    whole = fold(text).strip(" .()")
    if exact := [option.id for option in step.options if whole in map(fold, option.words)]:
        return frozenset(exact), frozenset()
    prose = Prose(text)
    found = [(o.id, mention) for o in step.options for words in o.words for mention in prose.mentions(words)]
    # "under damped" is not also "damped".
    found = [(name, each) for name, each in found if not any(_is_within(each, other) for _, other in found)]
    if not found or not prose.says_only([mention for _, mention in found], _topic(guide)):
        return None
    return frozenset(n for n, m in found if not m.negated), frozenset(n for n, m in found if m.negated)


def _is_within(inner: Mention, outer: Mention) -> bool:
    return (
        outer.start <= inner.start
        and inner.end <= outer.end
        and inner.end - inner.start < outer.end - outer.start
    )


def stated_order(guide: Guide, text: str) -> frozenset[tuple[str, str]] | None:
    """Each (larger, smaller) pair that the answer implies; None when it is not a plain ranking."""
    reading = read_answer(text, guide.scope)
    pairs = set()
    for statement in () if refusal(text, reading) else reading.statements:
        trees = [member.formulas[0] if member.formulas else None for member in statement.members]
        names = [tree.name for tree in trees if isinstance(tree, Symbol) and tree.name in guide.step.order]
        if len(names) != len(trees) or "!=" in statement.signs:
            return None
        for (left, right), sign in zip(itertools.pairwise(names), statement.signs, strict=True):
            pairs |= (
                {(left, right)} if sign[0] == ">" else {(right, left)} if sign[0] == "<" else {(left, left)}
            )
    for middle in guide.step.order:
        pairs |= {(a, d) for a, b in pairs for c, d in pairs if b == middle == c}
    return frozenset(pairs) or None


def mark_choice(guide: Guide, text: str, trail: Trail) -> StepMark:
    if len(text) > MAX_LENGTH:
        return for_review(guide.step, unreadable(text, past_limit("length", MAX_LENGTH).fault))
    return _mark_order(guide, text, trail) if guide.step.order else _mark_option(guide, text, trail)


def _mark_option(guide: Guide, text: str, trail: Trail) -> StepMark:
    step = guide.step
    taken, denied = chosen_options(guide, text) or (frozenset(), frozenset())
    if len(taken) > 1 or taken & denied or not (taken or denied):
        return for_review(step, UNCLEAR)
    right = {option.id for option in right_options(step, guide.exercise.values)}
    own = {option.id for option in right_options(step, trail.readings()[0])}
    if not taken and not right | own <= denied:
        return for_review(step, UNCLEAR)
    accepted_erratum = step.erratum and step.erratum.accept and guide.exercise.is_original
    if accepted_erratum and step.printed_option in taken - right:
        return combine(step, [Part(step.points, reason=Reason("value.printed"))])
    return _settle(guide, bool(taken & right), bool(taken & own), trail)


def _mark_order(guide: Guide, text: str, trail: Trail) -> StepMark:
    step = guide.step
    pairs = stated_order(guide, text)
    if pairs is None:
        return for_review(step, UNCLEAR)
    relations = [Relation(Symbol(larger), ">", Symbol(smaller)) for larger, smaller in pairs]
    right, own = satisfied(relations, guide.exercise.values), satisfied(relations, trail.readings()[0])
    if (right or own) and len(pairs) < len(list(itertools.combinations(step.order, 2))):
        return for_review(step, UNCLEAR)
    return _settle(guide, right, own, trail)


def _settle(guide: Guide, right: bool, follows: bool, trail: Trail) -> StepMark:
    step = guide.step
    if right:
        return combine(step, [Part(step.points)])
    if follows:
        part = trail.carried(guide.step, step.points, trail.sources(guide.grounds))
    elif doubt := trail.doubt_about(guide.grounds):
        part = Part(pending=step.points, reason=doubt)
    else:
        part = Part(reason=because("choice.wrong", expected=right_choice(guide.exercise, step)))
    return combine(step, [part])
