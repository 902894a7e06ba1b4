"""What an answer claims, apart from its labels, and one verdict for all its claims."""

from collections.abc import Sequence

from msgspec.structs import replace

from grader.judge.comparison import Comparison
from grader.notation.reading import Member, Statement
from grader.notation.scope import Scope
from grader.notation.tree import At, Derivative, Product, Symbol


def one_verdict(results: Sequence[Comparison]) -> Comparison:
    """Every part of an answer must agree; where they contradict each other, a person decides."""
    verdicts = {result.verdict for result in results}
    if "equal" in verdicts and "different" in verdicts:
        return replace(results[-1], verdict="unclear", reason="mixed", details=())
    return next((result for result in results if result.verdict == "unclear"), results[-1])


def is_label(member: Member, scope: Scope) -> bool:
    """A name such as `m`, `f(x)` or `dT/dr`."""
    match member.formulas[:1]:
        case (Symbol() | Derivative(Symbol()) | At(Symbol()),):
            return True
        case (Product((Symbol(name), _)),) if member.text.endswith(")") and name not in scope.declared:
            return True
    return member.quantity is None and (
        member.fault is not None or (member.text.isalnum() and member.text[0].isalpha())
    )


def claimed(statement: Statement) -> tuple[Member, ...]:
    """What is said to be equal: `Re = 1e5 < 5e5` ends at the `<`."""
    end = next((index for index, sign in enumerate(statement.signs) if sign != "="), len(statement.signs))
    return statement.members[: end + 1] if end or not statement.signs else ()
