"""An answer against a reference formula, with no exam around them."""

import functools

from msgspec.structs import replace

from grader.judge.claims import claimed, is_label, one_verdict
from grader.judge.comparison import Comparison, unreadable
from grader.judge.derivatives import ZERO
from grader.judge.expansion import expand
from grader.judge.formulas import same_formula
from grader.judge.numeric import Undefined
from grader.judge.odd_roots import with_odd_roots
from grader.judge.outcome import Outcome
from grader.judge.sampling import Domain, sample_points
from grader.judge.systems import readings_of
from grader.notation.answers import read_answer
from grader.notation.display import show
from grader.notation.faults import NotationError
from grader.notation.formulas import parse_formula
from grader.notation.reading import Member, Quantity, Reading, Statement
from grader.notation.scope import Scope
from grader.notation.tree import Node, Symbol, names_in


@functools.lru_cache(maxsize=64)
def _reference_formulas(text: str, scope: Scope) -> tuple[Node, ...]:
    """Several when the reference is itself ambiguous, as `a/bc` is."""
    try:
        return (parse_formula(text, scope),)
    except NotationError:
        reading = read_answer(text, scope)
        if len(reading.statements) == 1 and not reading.hedged:
            *labels, last = members = reading.statements[0].members
            named = members == claimed(reading.statements[0]) and all(is_label(x, scope) for x in labels)
            if named and (trees := readings_of(last)):
                return trees
        raise


def compare_formulas(text: str, reading: Reading, scope: Scope, domain: Domain) -> Comparison:
    """Raises NotationError when the reference cannot be read."""
    references = _reference_formulas(text, scope)
    members = [
        member for statement in reading.statements for member in _unlabelled(statement, references[0], scope)
    ]
    if fault := next((member.fault for member in members if member.fault), None):
        return unreadable("formula", "answer", fault)
    if names_in(*references) and not isinstance(references[0], Symbol):
        # The numbers that follow a formula are its working, but `x + 1 = 0` is an equation.
        members = [x for x in members if not x.quantity or x.quantity == Quantity(ZERO)] or members[:1]
    if not members:
        return Comparison("unclear", "formula", "no-formula")
    results = [
        one_verdict([_compare_member(reference, member, scope, domain) for member in dict.fromkeys(members)])
        for reference in references
    ]
    if len({result.verdict for result in results}) > 1:
        return replace(results[0], verdict="unclear", reason="two-references", details=())
    return results[0]


def _unlabelled(statement: Statement, reference: Node, scope: Scope) -> tuple[Member, ...]:
    members = claimed(statement)
    if len(members) > 1 and is_label(members[0], scope) and reference not in members[0].formulas:
        return members[1:]
    return members[:-1] if len(members) > 1 and _is_foreign_name(members[-1], scope) else members


def _is_foreign_name(member: Member, scope: Scope) -> bool:
    return any(isinstance(tree, Symbol) and tree.name not in scope.declared for tree in member.formulas[:1])


def _compare_member(reference: Node, member: Member, scope: Scope, domain: Domain) -> Comparison:
    trees = readings_of(member)
    if not trees:  # a number with a unit, or `2g`, which looks like one
        return Comparison("different", "formula", "no-formula")
    outcomes: list[Outcome] = []
    for tree in trees:
        outcomes.append(_same_formula(reference, tree, scope, domain))
        if outcomes[-1] == "equal":
            return Comparison("equal", "formula", "formula", writer=functools.partial(show, tree, None))
    if "unclear" in outcomes:
        writer = functools.partial(show, trees[outcomes.index("unclear")], None)
        return Comparison("unclear", "formula", "undecided", writer=writer)
    strangers = ", ".join(sorted(names_in(trees[0]) - scope.declared))
    reason = "stranger" if strangers else "other-formula"
    return Comparison("different", "formula", reason, (strangers,), functools.partial(show, trees[0], None))


def _same_formula(reference: Node, answer: Node, scope: Scope, domain: Domain) -> Outcome:
    try:
        trees, _ = expand((reference, answer), scope.functions)
    except Undefined:
        return "unclear"
    outcome = same_formula(trees[0], trees[1], sample_points(trees, domain))
    # The points left out the negative bases, where an odd root may still tell.
    if outcome == "unclear" or (outcome == "equal" and domain == "real"):
        rooted = list(map(with_odd_roots, trees))
        if rooted != trees:
            return same_formula(rooted[0], rooted[1], sample_points(rooted, domain))
    return outcome
