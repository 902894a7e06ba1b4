"""Large synthetic classes in which no two answers are the same."""

import csv
import random

from grader.exam.values import Values
from grader.notation.display import show
from grader.notation.tree import Product, Sum, rebuild

SLIP_RATE = 0.1


def shuffled(tree, dice):
    tree = rebuild(tree, lambda child: shuffled(child, dice))
    if isinstance(tree, Product | Sum):
        parts = list(tree.factors if isinstance(tree, Product) else tree.terms)
        dice.shuffle(parts)
        return type(tree)(tuple(parts))
    return tree


def spelled(exercise, tree, dice):
    """The formula in this student's own order, symbols and signs."""
    labels = {name: dice.choice((name, each.label)) for name, each in exercise.variables.items()}
    text = show(shuffled(tree, dice), labels).replace("·", dice.choice(("·", "*", " ", " * ", " × ")))
    return text.replace("−", dice.choice("−-")).replace("√", dice.choice(("√", "sqrt")))


def answers(exam, dice, formulas):
    """`formulas` is "none", "spelled", or "unique": each then has a factor n/n that no other copy has."""
    written = {}
    for exercise in exam.paper().exercises.values():
        own = {}
        for step in exercise.problem.steps:
            if not step.value_points:
                continue
            variable = exercise.variables[step.name]
            number = variable.from_si(
                Values(exercise.formulas, exercise.givens | own).known(step.name) or 1.0
            )
            number *= dice.uniform(0.8, 0.95) if dice.random() < SLIP_RATE else dice.uniform(0.9998, 1.0002)
            own[step.name] = variable.to_si(number)
            text = f"{number:.10g} {variable.unit.text}".replace(".", ",").strip()
            if formulas != "none":
                formula = spelled(exercise, variable.formula, dice)
                n = dice.randrange(2, 10**6)
                text = f"{n}*({formula})/{n} = {text}" if formulas == "unique" else f"{formula} = {text}"
            written[step.id] = text
    return written


def write_class(path, exam, count, formulas="none"):
    dice = random.Random(count)
    with path.open("w", encoding="utf-8", newline="") as stream:
        table = csv.DictWriter(stream, ["id", *exam.steps])
        table.writeheader()
        table.writerows({"id": f"S{n:05}", **answers(exam, dice, formulas)} for n in range(count))
    return path
