"""A wrong formula may give one result in kelvins and another in °C, and the student may go on from either."""

from grader.exam.paper import Exercise
from grader.notation.tree import Negation, Node, Sum, Symbol, names_in, number, substitute


def on_stated_scale(exercise: Exercise, tree: Node, result: str = "") -> Node:
    """In SI, what the tree gives when temperatures are put in, and `result` read off, in the problem's °C."""
    shifted = {
        name: Sum((Symbol(name), Negation(number(offset))))
        for name in names_in(tree)
        if (offset := _offset(exercise, name))
    }
    tree = substitute(tree, shifted)
    return Sum((tree, number(offset))) if (offset := _offset(exercise, result)) else tree


def _offset(exercise: Exercise, name: str) -> float:
    variable = exercise.variables.get(name)
    return variable.to_si(0.0) if variable else 0.0
