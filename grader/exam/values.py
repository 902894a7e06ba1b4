"""The numbers of a problem, each worked out when it is first asked for."""

from collections.abc import Mapping

from grader.judge.numeric import Undefined, evaluate
from grader.notation.tree import Node, names_in, substitute


class Values(dict[str, float]):
    """What is set outright, and whatever follows from it through the formulas. In SI."""

    __slots__ = ("formulas",)

    def __init__(self, formulas: Mapping[str, Node], fixed: Mapping[str, float]) -> None:
        super().__init__(fixed)
        self.formulas = formulas

    def __missing__(self, name: str) -> float:
        value = self[name] = evaluate(self.formulas[name], self)
        return value

    def known(self, name: str) -> float | None:
        try:
            return self[name]
        except (KeyError, Undefined):
            return None

    def of(self, formula: Node) -> float | None:
        try:
            return evaluate(formula, self)
        except Undefined:
            return None


def ancestors(formulas: Mapping[str, Node], *trees: Node) -> set[str]:
    """Every name that the trees use, directly or through other formulas."""
    found: set[str] = set()
    waiting = names_in(*trees)
    while waiting:
        name = waiting.pop()
        found.add(name)
        if name in formulas:
            waiting |= names_in(formulas[name]) - found
    return found


def expand(tree: Node, formulas: Mapping[str, Node]) -> Node:
    """Put the formulas in, and those that they use in turn. They must hold no cycle."""
    used = names_in(tree) & formulas.keys()
    return substitute(tree, {name: expand(formulas[name], formulas) for name in used}) if used else tree
