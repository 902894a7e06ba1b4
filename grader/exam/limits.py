"""How long a chain of definitions may be."""

import graphlib

from grader.exam.fields import Field
from grader.exam.solved import Problem
from grader.notation.tree import Node, Symbol, children, names_in

MAX_DEPTH = 200  # Python's own stack gives out at about 300


def check_depth(problem: Problem, fields: dict[str, Field]) -> None:
    formulas = problem.formulas
    depths: dict[str, int] = {}

    def depth(node: Node) -> int:
        if isinstance(node, Symbol):
            return 1 + depths.get(node.name, 0)
        return 1 + max(map(depth, children(node)), default=0)

    order = graphlib.TopologicalSorter({name: names_in(tree) for name, tree in formulas.items()})
    for name in filter(formulas.__contains__, order.static_order()):
        depths[name] = depth(formulas[name])
        if depths[name] > MAX_DEPTH:
            remedy = "Shorten the chain of definitions that leads to it, or split the problem."
            raise fields[name].error(f"rests on more than {MAX_DEPTH} levels of formulas.", remedy)
