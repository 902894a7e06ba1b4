"""The role that each member of a chain plays: a label, a formula or a value."""

import re
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.judge.dimensions import same_dimension
from grader.judge.formulas import same_formula
from grader.marking.guide import Guide
from grader.notation.reading import Member
from grader.notation.scope import spelling_key
from grader.notation.tree import At, Node, Number, Symbol, names_in, rebuild, substitute

# "own" is the label that names the step itself.
Role: TypeAlias = Literal["own", "label", "formula", "value", "unreadable"]
_ONE = Number(1.0)
_CALL = re.compile(r"([^\W\d][\w,{}]*)\s*\([^()]*\)")
_WORDS = re.compile(r"[^\W\d_]{3,}(?:[\s'’-]+[^\W\d]\w*)*\s*:?")


class Link(Struct, frozen=True, gc=False):
    """A member of the chain, in the role that it plays."""

    member: Member
    role: Role
    readings: tuple[Node, ...] = ()  # with the step's and the student's own symbols put in
    circular: bool = False  # a formula that holds the step's own quantity
    # It opens the chain, and may hold that quantity under an undeclared name, as `q/2` does.
    loosely_circular: bool = False


def links_of(guide: Guide, run: tuple[Member, ...], definitions: dict[str, Node]) -> list[Link]:
    links = []
    last = len(run) - 1
    for index, member in enumerate(run):
        leads = index == 0 < last
        if member.quantity and (not member.formulas or _is_value(guide, member, index == last)):
            links.append(Link(member, "value"))
        elif not member.formulas:
            links.append(
                Link(member, "label" if leads and _looks_like_a_label(guide, member) else "unreadable")
            )
        else:
            # Markup around the text may change its formulas. The link keeps them alive, and hashing is slow.
            key = member.text, id(member.formulas), leads, last > 0, *definitions.items()
            links.append(guide.links.of(key, _symbolic_link, guide, member, leads, last > 0, definitions))
    return links


def lone_name(member: Member) -> str | None:
    return next((tree.name for tree in member.formulas if isinstance(tree, Symbol)), None)


def bare(tree: Node) -> Node:
    """θ(Lf)/θb and θ/θb name the same thing."""
    return bare(tree.operand) if isinstance(tree, At) else rebuild(tree, bare)


def _symbolic_link(
    guide: Guide, member: Member, leads: bool, in_chain: bool, definitions: dict[str, Node]
) -> Link:
    step = guide.step
    itself = Symbol(step.name)
    # Where the step asks for T(t), the function's name is the step's.
    renamed = {guide.function: itself} if guide.function else {}
    # A quantity of the problem that the student redefines is read both ways: a slip there costs the value.
    own_symbols = {
        n: tree for n, tree in definitions.items() if n in step.local or guide.undefined(Symbol(n))
    }
    meanings = [own_symbols] if own_symbols == definitions else [own_symbols, definitions]
    readings = tuple(
        substitute(substitute(tree, meaning), step.local | renamed)
        for meaning in meanings
        for tree in member.formulas
    )
    if in_chain and (itself in readings or (step.origin and bare(step.origin) in map(bare, member.formulas))):
        return Link(member, "own", (itself,))
    if leads and (lone_name(member) or _looks_like_a_label(guide, member)):
        # σST4 is an undeclared name, or the formula with its power flattened.
        if any(_is_reference(guide, tree) for tree in readings if not isinstance(tree, Symbol)):
            return Link(member, "formula", readings)
        return Link(member, "label", readings)
    if in_chain and all(names_in(tree) & guide.functions.keys() for tree in readings):
        return Link(member, "label", readings)
    loosely = leads and all(
        any(_starts_own_name(guide, name) for name in guide.undefined(tree)) for tree in readings
    )
    return Link(member, "formula", readings, step.name in names_in(readings[0]), loosely)


def _looks_like_a_label(guide: Guide, member: Member) -> bool:
    """`T(L/2)` where T is not declared, or words."""
    text = member.text.strip()
    if call := _CALL.fullmatch(text):
        undeclared = (any(name[0] == text[0] for name in guide.undefined(tree)) for tree in member.formulas)
        return guide.scope.resolve(call[1]) == guide.step.name or all(undeclared)
    return bool(member.fault and _WORDS.fullmatch(text))


def _is_value(guide: Guide, member: Member, last: bool) -> bool:
    """`0,3 m` is a length where a length is asked for, even though m is a symbol too."""
    assert member.quantity
    if member.quantity.unit is None:
        return True
    if not last and member.quantity.tree == _ONE and guide.step.name in names_in(*member.formulas):
        return False  # `1/m = …` where m is asked for
    wanted = guide.target.unit.dimension
    if any(
        same_dimension(unit.dimension, wanted)
        for unit in (member.quantity.unit, *member.quantity.other_units)
    ):
        return True
    if not last or not guide.step.value_points:
        return False
    return not any(_is_reference(guide, tree) for tree in member.formulas)


def _is_reference(guide: Guide, tree: Node) -> bool:
    return same_formula(guide.right_formulas[0], tree, guide.points) == "equal"


def is_loose_name(guide: Guide, label: Link) -> bool:
    """The start of the step's own name: `q` for q_max."""
    return _starts_own_name(guide, label.member.text.partition("(")[0])


def _starts_own_name(guide: Guide, name: str) -> bool:
    written, own = spelling_key(name), guide.variable
    return any(spelling_key(each).startswith(written) for each in (own.name, own.label, *own.aliases))


def names_something_else(guide: Guide, label: Link) -> bool:
    """`T3 = …` for T1, or `dT/dr = …` for a radius. `q` for q_max, or P for a power, is only a loose name."""
    if label.role != "label" or not label.readings:
        return False
    tree = bare(label.readings[0])
    if not isinstance(tree, Symbol):
        return bool(names_in(tree) & guide.functions.keys())
    other, own = guide.exercise.variables.get(tree.name), guide.variable
    if other is None or is_loose_name(guide, label):
        return False
    if other.role in ("symbol", "function") or other.unit is None or own.unit is None:
        return True
    return same_dimension(other.unit.dimension, own.unit.dimension)
