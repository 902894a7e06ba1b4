"""Which reading of a formula the student meant, and so goes on from."""

import math
from collections.abc import Mapping

from msgspec.structs import replace

from grader.judge.dimensions import Inconsistent, dimension_of
from grader.judge.values import Measured, close
from grader.marking.guide import Guide
from grader.marking.roles import Link
from grader.marking.trail import Trail
from grader.notation.reading import Dimension
from grader.notation.tree import Node, Sum, names_in, substitute

_NONSENSE = 100.0  # further from the step's dimension than any term that has one


def strangeness(guide: Guide, tree: Node) -> tuple[float, float]:
    """Lowest for the likeliest: `qR²/4λ` divides by λ, as a temperature must, and `Re^1/2` is a root."""
    known = {name: each.unit.dimension for name, each in guide.exercise.variables.items() if each.unit}
    terms = tree.terms if isinstance(tree, Sum) else (tree,)
    misfit = sum(_misfit(term, known, known.get(guide.function or guide.step.name)) for term in terms)
    value, reference = (guide.points[0].of(each) for each in (tree, guide.right_formulas[0]))
    return misfit, abs(math.log(abs(value)) - math.log(abs(reference))) if value and reference else math.inf


def as_worked(guide: Guide, link: Link, value: Measured, trail: Trail) -> Link:
    """A step may let ε stand for 1, but not once the value shows that the problem's own ε was put in."""
    local = {name: tree for name, tree in guide.step.local.items() if name not in guide.shadowed}
    for written in link.member.formulas if link.role == "formula" else ():
        tree = substitute(written, local)
        results = (own.of(tree) for own in trail.readings() if guide.shadowed & names_in(written))
        if any(result is not None and close(result, value, guide.target) for result in results):
            return replace(link, readings=(tree,))
    return link


def _misfit(term: Node, known: Mapping[str, Dimension], wanted: Dimension | None) -> float:
    try:
        found = dimension_of(term, known, lenient_logs=True)
    except Inconsistent:
        return _NONSENSE
    return math.dist(found, wanted) if found and wanted else 0.0
