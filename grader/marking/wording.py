"""A step's reference, and a student's answer as it was read, in readable maths."""

from grader.common.language import Language
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.judge.effort import bounded
from grader.marking.choices import chosen_options, right_choice
from grader.marking.echoes import without_echoes
from grader.marking.formulas import judge_formula
from grader.marking.guide import Guide, guides_of
from grader.marking.parts import refusal, unreadable
from grader.marking.reasons import listed
from grader.marking.work import read_work
from grader.notation.answers import read_answer
from grader.notation.display import show_relation
from grader.notation.reading import Member
from grader.notation.tree import Symbol

# A longer formula, such as the solution of a linear system, tells a reader nothing.
LONGEST_SHOWN = 90
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}


def subject_of(exercise: Exercise, step: Step, language: Language) -> str:
    """The left side of a quantity step: its symbol, or `T(r)` for a profile."""
    labels = exercise.labels_in(language)
    if function := guides_of(exercise)[step.name].function:
        return f"{labels[function]}({exercise.named(exercise.variables[function].arguments, language)})"
    if step.origin and exercise.value(step.name) is None:
        return exercise.show_formula(step.origin, language)
    return labels[step.name]


def expected_answer(exercise: Exercise, step: Step, language: Language) -> str:
    if step.kind == "quantity":
        formula = exercise.show_formula(exercise.formulas[step.name], language)
        value = exercise.show_value(step.name, language) if step.value_points else ""
        worth_showing = step.formula_points or (
            len(formula) <= LONGEST_SHOWN and not value.startswith(formula)
        )
        return " = ".join(
            filter(None, (subject_of(exercise, step, language), formula if worth_showing else "", value))
        )
    if step.kind == "equation":
        labels = exercise.labels_in(language)
        return "\n".join(show_relation(forms[0], labels, language) for forms in step.equations)
    if step.kind == "choice":
        return right_choice(exercise, step).say(language)
    ideas = listed([criterion.say for criterion in step.criteria])
    return exercise.fill(step.model if step.kind == "prose" and step.model else ideas, language)


def how_read(exercise: Exercise, step: Step, text: str, language: Language) -> str:
    """The answer as marking understood it, or where it stops making sense."""
    guide = guides_of(exercise)[step.name]
    try:
        return _as_read(guide, text, language)
    except Exception:  # marking reports it, as an internal error on that step
        return _as_written(guide, text, language)


def _as_written(guide: Guide, text: str, language: Language) -> str:
    return " ".join(text.split())


@bounded(_as_written)
def _as_read(guide: Guide, text: str, language: Language) -> str:
    exercise, step = guide.exercise, guide.step
    if step.options:
        taken, denied = chosen_options(guide, text) or ((), ())
        names = [(o.say.say(language), o.id in denied) for o in step.options if o.id in (*taken, *denied)]
        return ", ".join(f"≠ {name}" if negated else name for name, negated in names)
    if step.kind in ("prose", "sketch") or not text.strip():
        return _as_written(guide, text, language)
    reading = read_answer(without_echoes(text, guide.echo), guide.scope)
    if not reading.statements and (reason := refusal(text, reading)):
        return reason.say(language)
    taken_as = _members_as_taken(guide, text, language) if step.kind == "quantity" else {}
    lines = []
    for statement in reading.statements:
        shown = [
            taken_as.get(member.text) or _member(exercise, text, member, language)
            for member in statement.members
        ]
        signs = [f" {_SIGNS.get(sign, sign)} " for sign in statement.signs]
        lines.append("".join(part + sign for part, sign in zip(shown, [*signs, ""], strict=True)))
    return " ; ".join(lines)


def _members_as_taken(guide: Guide, text: str, language: Language) -> dict[str, str]:
    taken = {}
    for link in (link for chain in read_work(guide, text).chains for link in chain):
        member = link.member
        if link.role == "formula":
            index = link.readings.index(judge_formula(guide, link.readings).tree)
            tree = member.formulas[index % len(member.formulas)]
            taken[member.text] = guide.exercise.show_formula(tree, language)
        elif link.role in ("own", "label") and not any(isinstance(tree, Symbol) for tree in member.formulas):
            taken[member.text] = member.text.strip()
    return taken


def _member(exercise: Exercise, text: str, member: Member, language: Language) -> str:
    if quantity := member.quantity:
        unit = quantity.unit.text if quantity.unit else ""
        return f"{exercise.show_formula(quantity.tree, language)} {unit}".strip()
    if member.formulas:
        return exercise.show_formula(member.formulas[0], language)
    return f"[{unreadable(text, member.fault).say(language)}]" if member.fault else member.text
