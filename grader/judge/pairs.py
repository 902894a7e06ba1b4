"""One answer against one reference, with no exam around them."""

import functools
from collections.abc import Sequence

from msgspec.structs import replace

from grader.judge.comparison import Comparison, Kind, unreadable
from grader.judge.derivatives import ZERO
from grader.judge.effort import bounded
from grader.judge.expansion import expand
from grader.judge.formulas import same_formula
from grader.judge.numeric import Undefined
from grader.judge.odd_roots import with_odd_roots
from grader.judge.outcome import Outcome
from grader.judge.sampling import Domain, sample_points
from grader.judge.systems import compare_equations, readings_of
from grader.judge.values import Target, Tolerance, compare_value, measure, slip
from grader.notation.answers import read_answer
from grader.notation.display import show, show_quantity
from grader.notation.faults import NotationError
from grader.notation.formulas import parse_formula, parse_quantity, words_in
from grader.notation.reading import DIMENSIONLESS, TEMPERATURE, Member, Quantity, Reading, Statement, Unit
from grader.notation.scope import Scope
from grader.notation.tree import At, Derivative, Negation, Node, Number, Product, Symbol, names_in

_HALF_A_KELVIN = Tolerance(absolute=0.5)
_NO_SYMBOLS = Scope({})
_scope_of = functools.lru_cache(maxsize=64)(words_in)


def compare(reference: str, answer: str, kind: Kind | None = None, domain: Domain = "positive") -> Comparison:
    """The reference's words are the declared symbols. Never raises: any doubt is "unclear"."""
    try:
        kind = kind or _guess_kind(reference, answer)
        scope = _NO_SYMBOLS if kind == "value" else _scope_of(reference)
        reading = read_answer(answer, scope)
        result = _compare(kind, reference, reading, scope, domain)
    except NotationError as error:
        return unreadable(kind or "formula", "reference", error.fault)
    except Exception as error:  # a fault of ours must not pass for a verdict, nor stop the other pairs
        return Comparison("unclear", kind or "formula", "internal", (type(error).__name__,))
    if reading.fault:
        return unreadable(kind, "answer", reading.fault)
    return Comparison("unclear", kind, "hedge") if reading.hedged else result


@bounded(lambda kind, *_, **__: Comparison("unclear", kind, "too-hard"))
def _compare(kind: Kind, reference: str, reading: Reading, scope: Scope, domain: Domain) -> Comparison:
    if kind == "value":
        return _compare_values(_reference_value(reference), reading)
    if kind == "formula":
        return _compare_formulas(_reference_formulas(reference), reading, scope, domain)
    return compare_equations(reference, reading, scope, domain)


def _guess_kind(reference: str, answer: str) -> Kind:
    scope = _scope_of(reference)
    statements = read_answer(reference, scope).statements
    if not any(statement.signs for statement in statements):
        try:
            parse_quantity(reference)
        except NotationError:
            return "formula"
        return "value"
    first = statements[0]
    if len(statements) == 1 and first.signs == ("=",) and _is_label(first.members[0], scope):
        quantity = first.members[1].quantity
        unsigned = not any(statement.signs for statement in read_answer(answer, scope).statements)
        if quantity and (quantity.unit or unsigned):
            return "value"
        if unsigned:
            return "formula"
    return "equation"


def _one_verdict(results: Sequence[Comparison]) -> Comparison:
    """Every part of an answer must agree; where they contradict each other, a person decides."""
    verdicts = {result.verdict for result in results}
    if "equal" in verdicts and "different" in verdicts:
        return replace(results[-1], verdict="unclear", reason="mixed", details=())
    return next((result for result in results if result.verdict == "unclear"), results[-1])


def _is_label(member: Member, scope: Scope) -> bool:
    """A name such as `m`, `f(x)` or `dT/dr`."""
    match member.formulas[:1]:
        case (Symbol() | Derivative(Symbol()) | At(Symbol()),):
            return True
        case (Product((Symbol(name), _)),) if member.text.endswith(")") and name not in scope.declared:
            return True
    return member.quantity is None and (
        member.fault is not None or (member.text.isalnum() and member.text[0].isalpha())
    )


def _claimed(statement: Statement) -> tuple[Member, ...]:
    """What is said to be equal: `Re = 1e5 < 5e5` ends at the `<`."""
    end = next((index for index, sign in enumerate(statement.signs) if sign != "="), len(statement.signs))
    return statement.members[: end + 1] if end or not statement.signs else ()


@functools.lru_cache(maxsize=64)
def _reference_formulas(text: str) -> tuple[Node, ...]:
    """Several when the reference is itself ambiguous, as `a/bc` is."""
    scope = _scope_of(text)
    try:
        return (parse_formula(text, scope),)
    except NotationError:
        reading = read_answer(text, scope)
        if len(reading.statements) == 1 and not reading.hedged:
            *labels, last = members = reading.statements[0].members
            named = members == _claimed(reading.statements[0]) and all(_is_label(x, scope) for x in labels)
            if named and (trees := readings_of(last)):
                return trees
        raise


def _compare_formulas(
    references: Sequence[Node], reading: Reading, scope: Scope, domain: Domain
) -> Comparison:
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
        _one_verdict([_compare_member(reference, member, scope, domain) for member in dict.fromkeys(members)])
        for reference in references
    ]
    if len({result.verdict for result in results}) > 1:
        return replace(results[0], verdict="unclear", reason="two-references", details=())
    return results[0]


def _unlabelled(statement: Statement, reference: Node, scope: Scope) -> tuple[Member, ...]:
    members = _claimed(statement)
    if len(members) > 1 and _is_label(members[0], scope) and reference not in members[0].formulas:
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


@functools.lru_cache(maxsize=64)
def _reference_value(text: str) -> Quantity:
    try:
        return parse_quantity(text)
    except NotationError:
        reading = read_answer(text, _NO_SYMBOLS)
        claimed = _claimed(reading.statements[0]) if len(reading.statements) == 1 else ()
        if claimed and claimed[-1].quantity and not reading.hedged:
            return claimed[-1].quantity
        raise


def _compare_values(reference: Quantity, reading: Reading) -> Comparison:
    """A reference in a lone F, C or ° has two meanings. The answer's unit picks one, or both must agree."""
    if not (reference.unit and reference.unit.offset and reference.other_units):
        return _compare_in_unit(reference, reading)
    meanings = (
        replace(reference, unit=unit, other_units=()) for unit in (reference.unit, *reference.other_units)
    )
    results = [_compare_in_unit(meaning, reading) for meaning in meanings]
    fitting = [result for result in results if result.reason != "dimension"] or results
    return (
        fitting[0] if len({each.verdict for each in fitting}) == 1 else Comparison("unclear", "value", "unit")
    )


def _compare_in_unit(reference: Quantity, reading: Reading) -> Comparison:
    unit = reference.unit or Unit()
    temperature = unit.dimension == TEMPERATURE
    target = Target(unit, temperature, _HALF_A_KELVIN if temperature else Tolerance())
    try:
        expected = measure(reference, target).value
    except Undefined:
        return Comparison("unclear", "value", "no-value")
    results = []
    for statement in reading.statements:
        members = _claimed(statement)
        # Earlier members are the working, unless they state a result of their own.
        for member in (*filter(_is_result, members[:-1]), *members[-1:]):
            if member.quantity:
                results.append(_compare_quantity(expected, member.quantity, target))
            elif member.fault:
                return unreadable("value", "answer", member.fault)
    return _one_verdict(results) if results else Comparison("unclear", "value", "no-number")


def _is_result(member: Member) -> bool:
    match member.quantity:
        case Quantity(Number() | Negation(Number()), Unit()):
            return True
    return False


def _compare_quantity(expected: float, quantity: Quantity, target: Target) -> Comparison:
    try:
        measured = measure(quantity, target)
    except Undefined:
        return Comparison("unclear", "value", "no-value")
    verdict = compare_value(expected, quantity, target)
    if (
        verdict != "equal"
        and measured.bare
        and target.unit.dimension == DIMENSIONLESS
        and target.unit.factor != 1
    ):
        # 0.63 is 63 %.
        plain = _compare_quantity(expected, quantity, replace(target, unit=Unit()))
        if plain.verdict == "equal":
            return plain
    reason: str
    if verdict == "equal":
        reason = "bare" if measured.bare and target.unit.text else "value"
    elif verdict == "unclear":
        reason = "digits"
    else:
        reason = (slip(expected, measured, target) or "other-value") if measured.fits else "dimension"
    writer = functools.partial(show_quantity, measured.number, measured.unit, digits=8)
    return Comparison(verdict, "value", reason, writer=writer)
