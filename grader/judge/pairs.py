"""One answer against one reference, with no exam around them."""

import functools

from grader.judge.claims import is_label
from grader.judge.comparison import Comparison, Kind, unreadable
from grader.judge.effort import bounded
from grader.judge.formula_pairs import compare_formulas
from grader.judge.sampling import Domain
from grader.judge.systems import compare_equations
from grader.judge.value_pairs import compare_values
from grader.notation.answers import read_answer
from grader.notation.faults import NotationError
from grader.notation.formulas import parse_quantity, words_in
from grader.notation.quantities import NO_SYMBOLS
from grader.notation.reading import Reading
from grader.notation.scope import Scope

_scope_of = functools.lru_cache(maxsize=64)(words_in)


def compare(reference: str, answer: str, kind: Kind | None = None, domain: Domain = "positive") -> Comparison:
    """The reference's words are the declared symbols. Never raises: any doubt is "unclear"."""
    try:
        kind = kind or _guess_kind(reference, answer)
        scope = NO_SYMBOLS if kind == "value" else _scope_of(reference)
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
        return compare_values(reference, reading)
    if kind == "formula":
        return compare_formulas(reference, reading, scope, domain)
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
    if len(statements) == 1 and first.signs == ("=",) and is_label(first.members[0], scope):
        quantity = first.members[1].quantity
        unsigned = not any(statement.signs for statement in read_answer(answer, scope).statements)
        if quantity and (quantity.unit or unsigned):
            return "value"
        if unsigned:
            return "formula"
    return "equation"
