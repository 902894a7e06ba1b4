"""A wrong formula may give one result in SI, another in °C and a third in kcal/h. Any may be carried on."""

from functools import lru_cache

from grader.exam.paper import Exercise
from grader.notation.tree import Negation, Node, Product, Quotient, Sum, Symbol, names_in, number, substitute


def on_stated_scale(exercise: Exercise, tree: Node, result: str = "", *, units: bool = False) -> Node:
    """In SI, what the tree gives when temperatures are put in, and `result` read off, in the problem's °C.

    With `units`, every other quantity is in the problem's own unit too.
    """
    stated: dict[str, Node] = {}
    for name in names_in(tree):
        factor, offset = _scale(exercise, name, units)
        shifted = Sum((Symbol(name), Negation(number(offset)))) if offset else Symbol(name)
        stated[name] = shifted if factor == 1 else Quotient(shifted, number(factor))
    tree = substitute(tree, stated)
    factor, offset = _scale(exercise, result, units)
    tree = tree if factor == 1 else Product((tree, number(factor)))
    return Sum((tree, number(offset))) if offset else tree


@lru_cache(maxsize=1024)
def on_other_scales(exercise: Exercise, tree: Node, result: str) -> tuple[Node, ...]:
    """Only those that differ from the tree, and from each other."""
    trees = (on_stated_scale(exercise, tree, result, units=units) for units in (False, True))
    return tuple(each for each in dict.fromkeys(trees) if each != tree)


def _scale(exercise: Exercise, name: str, units: bool) -> tuple[float, float]:
    variable = exercise.variables.get(name)
    if variable is None or variable.unit is None:
        return 1.0, 0.0
    return variable.unit.factor if units else 1.0, variable.to_si(0.0)
