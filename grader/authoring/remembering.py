"""Values for many draws of one problem, which share their slow integrals and roots."""

from collections.abc import Mapping

from grader.exam.values import Values
from grader.judge.numeric import Undefined
from grader.notation.tree import Node, bound_name, names_in, walk


class Memory:
    def __init__(self) -> None:
        # By a tree's identity, as hashing one is slow. The tree is kept so that its id stays its own.
        self.inputs: dict[int, tuple[Node, list[str] | None]] = {}
        self.results: dict[tuple[object, ...], float | None] = {}

    def inputs_if_slow(self, tree: Node) -> list[str] | None:
        if id(tree) not in self.inputs:
            self.inputs[id(tree)] = tree, sorted(names_in(tree)) if any(map(bound_name, walk(tree))) else None
        return self.inputs[id(tree)][1]


class RememberingValues(Values):
    __slots__ = ("memory",)

    def __init__(self, formulas: Mapping[str, Node], fixed: Mapping[str, float], memory: Memory) -> None:
        super().__init__(formulas, fixed)
        self.memory = memory

    def __missing__(self, name: str) -> float:
        if (value := self.of(self.formulas[name])) is None:
            raise Undefined(name)
        self[name] = value
        return value

    def of(self, formula: Node) -> float | None:
        if (inputs := self.memory.inputs_if_slow(formula)) is None:
            return super().of(formula)
        key = id(formula), *map(self.known, inputs)
        if key not in self.memory.results:
            self.memory.results[key] = super().of(formula)
        return self.memory.results[key]
