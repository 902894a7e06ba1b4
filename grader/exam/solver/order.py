"""What the solver has to do, and in which order. Needs no sympy."""

from grader.exam.solved import Derivation, Problem
from grader.notation.tree import At, Call, Derivative, Laplacian, Node, Symbol, names_in, sides_of, walk


def needs_working_out(tree: Node, problem: Problem) -> bool:
    return any(
        isinstance(node, At | Derivative | Laplacian)
        or (isinstance(node, Call) and node.function in ("integral", "limit"))
        or (isinstance(node, Symbol) and node.name in problem.functions)
        for node in walk(tree)
    )


def needs_sympy(problem: Problem) -> bool:
    trees = [*problem.formulas.values()]
    trees += sides_of(relation for condition in problem.conditions for relation in condition.relations)
    for step in problem.steps:
        trees += [*step.accepted, *(mistake.formula for mistake in step.mistakes if mistake.formula)]
        trees += [curve.formula for curve in step.plot.curves] if step.plot else []
    rewritten = any(step.using for step in problem.steps)
    return bool(problem.derivations) or rewritten or any(needs_working_out(tree, problem) for tree in trees)


def inputs_of(derivation: Derivation) -> set[str]:
    relations = (*derivation.equations, *derivation.conditions)
    trees = sides_of(relations)
    trees += filter(None, (derivation.bounded_at, derivation.guess))
    return names_in(*trees).union(derivation.using).difference(derivation.find)


def dependencies(problem: Problem) -> dict[str, list[str]]:
    """For each variable of a draft, those that must be worked out before it."""
    needs = {name: names_in(v.formula) if v.formula else set() for name, v in problem.variables.items()}
    for derivation in problem.derivations:
        for name in (*derivation.find, *derivation.constants):
            needs[name] = inputs_of(derivation)
    for step in problem.steps:
        if step.kind == "quantity":
            needs[step.name] |= {*step.using, *filter(None, [step.general])}
    return {name: sorted(names) for name, names in needs.items()}
