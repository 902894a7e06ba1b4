"""The name that a student gives a result, and the steps that it may stand for."""

import re
from functools import lru_cache

from msgspec import Struct

from grader.copies.working.segments import prose_words
from grader.copies.working.shorthand import NAME
from grader.copies.working.words import tokens
from grader.exam.paper import Exercise
from grader.exam.solved import Step
from grader.marking.roles import bare
from grader.notation.glyphs import GREEK
from grader.notation.reading import Member
from grader.notation.scope import spelling_key
from grader.notation.tree import Node, Quotient, Symbol, names_in

_SHAPE = re.compile(rf"(?P<head>{NAME}?)_?(?: ?\{{?[(\[](?P<argument>(?:[^()]|\([^()]*\))*)[)\]]\}}?)?")
_ROOT = re.compile("|".join([*sorted((name.lower() for name in GREEK), key=len, reverse=True), "eps", "."]))
_FUNCTIONS = frozenset("sqrt exp ln log cosh sinh tanh ch sh th cos sin tan min max".split())


class Label(Struct, frozen=True):
    key: str  # the same however it is typed
    head: str  # in lower case, without its argument
    symbol: str | None = None  # as formulas hold it, declared or not
    steps: tuple[str, ...] = ()  # that it names; `T(r)` may name several
    words: frozenset[str] = frozenset()
    is_expression: bool = False  # it may be a product of known symbols, such as mL

    @property
    def root(self) -> str:
        return _root(self.head)


def _root(key: str) -> str:
    match = _ROOT.match(key)
    return match[0] if match else ""


@lru_cache(maxsize=256)
def spellings(exercise: Exercise) -> dict[str, frozenset[str]]:
    return {
        name: frozenset(spelling_key(each).lower() for each in (name, variable.label, *variable.aliases))
        for name, variable in exercise.variables.items()
    }


def shares_root(exercise: Exercise, label: Label | None, name: str) -> bool:
    """`q_r` and q_fin."""
    return label is not None and any(_root(each) == label.root for each in spellings(exercise)[name])


def is_stem(exercise: Exercise, label: Label | None, name: str) -> bool:
    """`q` and q_fin, `ΔTlm` and ΔTlm1."""
    return label is not None and any(
        each.startswith(label.head) and _root(each) == label.root for each in spellings(exercise)[name]
    )


def is_own_name(exercise: Exercise, label: Label, name: str) -> bool:
    return label.key in (spelling_key(name), spelling_key(exercise.labels[name]))


def other_index(exercise: Exercise, label: Label | None, name: str) -> bool:
    """`q_e1` is not q2."""
    theirs, ours = re.findall(r"\d+", label.head if label else ""), re.findall(r"\d+", name)
    return bool(theirs and ours) and len(theirs[-1]) == len(ours[-1]) and theirs[-1] != ours[-1]


def read_label(exercise: Exercise, member: Member) -> Label | None:
    """None for a member that is a formula or a number rather than a name."""
    if member.quantity or re.search("[²³⁴]$", member.text.strip()):
        return None
    text = member.text.strip()
    key = spelling_key(text)
    symbol = next((tree.name for tree in member.formulas if isinstance(tree, Symbol)), None)
    shape = _SHAPE.fullmatch(text)
    head = spelling_key(shape["head"] if shape else text).lower()
    if roman := re.search(r"_\{?(I{1,3})\}?$", text):
        head = head[: -len(roman[1])] + str(len(roman[1]))
    argument = shape["argument"] or "" if shape else ""
    words = tokens(f"{re.sub(r'[_{}]', ' ', text[1:])}") | tokens(text if len(text) > 5 else "")
    if steps := _steps_by_origin(exercise, member):
        return Label(key, head, symbol, steps, words)
    if symbol in exercise.variables:
        return Label(key, head, symbol, _quantity_steps(exercise, [symbol]), words)
    if not shape:
        is_words = symbol or (member.fault and prose_words(text, exercise.scope()))
        return Label(key, "", symbol, (), tokens(text)) if is_words else None
    declared = any(names_in(tree) <= exercise.variables.keys() for tree in member.formulas)
    name = exercise.scope().resolve(shape["head"])
    is_factor = name is not None and name not in exercise.problem.functions
    if argument and (shape["head"] in _FUNCTIONS or (declared and is_factor and re.search("[-+]", argument))):
        return None
    indexed = head + "".join(re.findall(r"\w+", argument)[:1]).lower().rstrip("k") if argument else head
    alike = [each for each, known in spellings(exercise).items() if indexed in known and len(indexed) > 1]
    if len(alike) != 1:
        alike = [name] if name and argument else []
    if alike and not (declared and not argument and "_" not in text):
        steps = _quantity_steps(exercise, alike)
        return Label(key, head, symbol if steps else alike[0], steps, words)
    if prose_words(text, exercise.scope()):
        return Label(key, "", symbol, (), tokens(text))
    return Label(key, head, symbol, (), words, declared and not argument and "_" not in text)


def _quantity_steps(exercise: Exercise, names: list[str]) -> tuple[str, ...]:
    return tuple(name for name in names if name in exercise.steps and exercise.steps[name].kind == "quantity")


def _origin(step: Step) -> Node | None:
    return Symbol(step.general) if step.general else step.origin


def _steps_by_origin(exercise: Exercise, member: Member) -> tuple[str, ...]:
    """Those that ask for `T(r)`, `dT/dr` or `θ(Lf)/θb` itself."""
    origins = {
        name: origin
        for name, step in exercise.steps.items()
        if step.kind == "quantity"
        and (origin := _origin(step))
        and names_in(origin) & exercise.problem.functions.keys()
    }
    if exact := tuple(name for name, origin in origins.items() if origin in member.formulas):
        return exact
    ratios = [bare(tree) for tree in member.formulas if isinstance(tree, Quotient)]
    return tuple(name for name, origin in origins.items() if bare(origin) in ratios)
