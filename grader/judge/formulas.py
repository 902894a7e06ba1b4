"""Are two formulas the same function?"""

from collections.abc import Sequence

from grader.judge.agreement import agreement
from grader.judge.columns import Table, tabulate
from grader.judge.effort import bounded
from grader.judge.families import same_family
from grader.judge.literals import rounded_literals, unrounded, with_pi
from grader.judge.numeric import Point
from grader.judge.outcome import Outcome, unclear
from grader.notation.tree import Node, names_in

__all__ = ["same_family", "same_formula"]


@bounded(unclear)
def same_formula(reference: Node, answer: Node, points: Sequence[Point]) -> Outcome:
    """Names that the points lack get seeded values, so they are harmless only if they cancel."""
    if reference == answer:
        return "equal"
    table = tabulate(names_in(reference, answer), points)
    outcome = agreement(reference, answer, table)
    if outcome != "different":
        return outcome
    literals = rounded_literals(answer, reference)
    if not literals:
        # An author may write 3.14 too.
        exact = with_pi(reference, theirs) if (theirs := rounded_literals(reference, answer)) else reference
        return "equal" if exact != reference and agreement(exact, answer, table) == "equal" else "different"
    exact = with_pi(answer, literals)
    if exact != answer and agreement(reference, exact, table) == "equal":
        return "equal"
    if (found := unrounded(exact, literals, reference, table.rows())) is None:
        return "different"
    loose, values = found
    columns = {**table.columns, **{name: [x] * table.count for name, x in values.items()}}
    return "equal" if agreement(reference, loose, Table(columns, table.count)) == "equal" else "different"
