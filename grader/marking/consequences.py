"""What a step loses only because of an earlier error that is no value: an equation, a regime."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from grader.exam.solved import Derivation
from grader.exam.values import Values
from grader.judge.fitting import fit
from grader.judge.numeric import Undefined, evaluate, size_of
from grader.judge.values import Measured, close
from grader.marking.choices import right_options
from grader.marking.formulas import Judged
from grader.marking.guide import Guide, guides_of
from grader.marking.parts import Part, lost_parts
from grader.marking.reasons import Reason, because
from grader.marking.scales import on_stated_scale
from grader.marking.trail import Trail, carried_part
from grader.marking.values import after_unit
from grader.notation.tree import Relation, names_in, sides_of

_REACH = 1e3  # times the reference: how far the search for the student's solution may stray
_SOLVED = 1e-6  # of the size of an equation's terms


def after_own_equations(
    guide: Guide, value: Measured | None, judged: list[Judged], parts: list[Part], trail: Trail
) -> None:
    """Credit the solution of the student's own wrong equations; where they cannot be solved, ask."""
    lost = _unexplained(guide, parts)
    for source, derivation in _resting_on(guide, trail) if lost else ():
        systems = _on_both_scales(guide, trail.equations[source])
        solutions = [_solution(guide, derivation, system, trail) for system in systems]
        for index, kind, worth in lost:
            written = value if kind == "value" else _value_of(guide, judged, trail)
            if any(_gives(guide, solution, written) for solution in solutions):
                part = carried_part(guide.exercise, worth, guide.step.policy.carried_credit, [source])
                parts[index] = after_unit(guide, value, part) if value and kind == "value" else part
            elif None in solutions:
                parts[index] = Part(pending=worth, reason=_may_follow(guide, source))
        if any(parts[index].points for index, _, _ in lost):
            return


def after_own_regime(guide: Guide, parts: list[Part], trail: Trail) -> None:
    """Where the student takes another option, or has values that call for one, another law may apply."""
    lost = _unexplained(guide, parts)
    for name, choice in guides_of(guide.exercise).items() if lost else ():
        if name == guide.step.name:
            return
        if choice.step.options and _is_in_another_regime(guide, choice, trail):
            for index, _, worth in lost:
                parts[index] = Part(pending=worth, reason=_may_follow(guide, name))


def _is_in_another_regime(guide: Guide, choice: Guide, trail: Trail) -> bool:
    """The law of a step depends on a choice when both rest on the same step, as Nu and the regime on Re."""
    if choice.step.name in trail.strayed and choice.feeding_steps & trail.reached(guide.right_formulas):
        return True
    if (choice.feeding_steps & trail.blame.keys()).isdisjoint(trail.sources(guide.right_formulas)):
        return False
    own, right = (right_options(choice.step, each) for each in (trail.readings()[0], guide.exercise.values))
    return own != right


def _unexplained(guide: Guide, parts: list[Part]) -> list[tuple[int, str, Fraction]]:
    """A formula that earns its points shows where the value comes from."""
    return [] if guide.step.formula_points and parts[0].points else lost_parts(guide.step, parts)


def _may_follow(guide: Guide, source: str) -> Reason:
    return because("carried.possible", steps=guide.exercise.named_in_both([source]))


def _resting_on(guide: Guide, trail: Trail) -> Iterator[tuple[str, Derivation]]:
    """The wrong equation steps that hold all that this step is solved from."""
    step = guide.step
    solved_for = {step.name, *(names_in(step.origin) & guide.functions.keys() if step.origin else ())}
    for derivation in guide.exercise.problem.derivations:
        if solved_for.isdisjoint(derivation.find):
            continue
        needed = names_in(*sides_of(derivation.equations)) - set(derivation.find)
        for source in trail.equations:
            forms = (form for forms in guide.exercise.steps[source].equations for form in forms)
            if needed <= names_in(*sides_of(forms)):
                yield source, derivation


def _on_both_scales(guide: Guide, equations: list[Relation]) -> list[list[Relation]]:
    shift = partial(on_stated_scale, guide.exercise)
    in_celsius = [Relation(shift(each.left), each.sign, shift(each.right)) for each in equations]
    return [equations] if in_celsius == equations else [equations, in_celsius]


def _solution(guide: Guide, derivation: Derivation, equations: list[Relation], trail: Trail) -> float | None:
    """This step's value from the student's equations, with the student's earlier values."""
    unknowns = derivation.find
    sizes = [guide.exercise.value(name) or 1.0 for name in unknowns]
    names = names_in(*sides_of(equations))
    if len(equations) != len(unknowns) or not names >= set(unknowns) or names & guide.functions.keys():
        return None
    earlier = trail.readings()[0]
    known = {name: value for name in names if (value := earlier.known(name)) is not None}

    def at(shares: list[float]) -> Values:
        return Values({}, known | {n: x * size for n, x, size in zip(unknowns, shares, sizes, strict=True)})

    def residuals(shares: list[float]) -> list[float]:
        point = at(shares)
        gaps = (evaluate(each.left, point) - evaluate(each.right, point) for each in equations)
        return [gap / scale for gap, scale in zip(gaps, scales, strict=True)]

    start = [1.0] * len(unknowns)
    try:
        scales = [max(size_of(side, at(start)) for side in sides_of([each])) or 1.0 for each in equations]
        shares = fit(residuals, start, _REACH)
        if shares is None or max(map(abs, residuals(shares))) > _SOLVED:
            return None
    except (Undefined, OverflowError):
        return None
    return at(shares)[guide.step.name]


def _value_of(guide: Guide, judged: list[Judged], trail: Trail) -> Measured | None:
    value = trail.readings()[0].of(judged[-1].tree) if judged and judged[-1].status == "wrong" else None
    return None if value is None else guide.measured(value)


def _gives(guide: Guide, solution: float | None, value: Measured | None) -> bool:
    return solution is not None and value is not None and value.fits and close(solution, value, guide.target)
