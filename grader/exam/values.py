"""The numbers of a problem, each worked out when it is first asked for."""

from collections.abc import Mapping

from grader.common.errors import GraderError
from grader.judge.numeric import Undefined, evaluate
from grader.notation.tree import At, Call, Derivative, Node, Symbol, names_in, substitute, walk

MAX_WRITTEN_OUT = 50_000  # numbers, names and operators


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


def moving_with(formulas: Mapping[str, Node], variable: str) -> dict[str, Node]:
    """The formulas to write out before differentiating or integrating along a variable."""
    return {name: tree for name, tree in formulas.items() if variable in ancestors(formulas, tree)}


def expand(tree: Node, formulas: Mapping[str, Node]) -> Node:
    """Put the formulas in, and those that they use in turn. They must hold no cycle."""
    opened: dict[str, Node] = {}
    sizes: dict[str, int] = {}

    def size_of(node: Node) -> int:
        return sum(sizes.get(part.name, 1) if type(part) is Symbol else 1 for part in walk(node))

    def written_out(node: Node) -> Node:
        used = names_in(node) & formulas.keys()
        for name in sorted(used):
            if name not in opened:
                opened[name], sizes[name] = written_out(formulas[name]), size_of(formulas[name])
                # A chain whose links each use the last one twice doubles at every link.
                if sizes[name] > MAX_WRITTEN_OUT:
                    cause = f"{name} has more than {MAX_WRITTEN_OUT:,} items when it is written out."
                    raise GraderError(cause, "Shorten the chain of definitions that leads to it.")
        return substitute(node, {name: opened[name] for name in used})

    return written_out(tree)


def written_along(node: Node, formulas: Mapping[str, Node]) -> Node:
    """A derivative, an integral or a value at a point, with all that moves with its variable in sight."""
    match node:
        case Derivative(operand, variable, order):
            return Derivative(expand(operand, moving_with(formulas, variable)), variable, order)
        case At(operand, variable, point):
            return At(expand(operand, moving_with(formulas, variable)), variable, point)
        case Call("integral", (body, Symbol(variable) as along, *bounds)):
            return Call("integral", (expand(body, moving_with(formulas, variable)), along, *bounds))
    return node
