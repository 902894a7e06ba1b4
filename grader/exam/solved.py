"""The solved exam: plain data, with every formula as a tree over earlier quantities.

Gradebooks store it without its defaults, so a new field needs one, and a default never changes.
Values are in SI units.
"""

from fractions import Fraction
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import ZERO
from grader.notation.reading import TEMPERATURE, Unit
from grader.notation.tree import Node, Relation

SOLVED_FORMAT = 1

# A "quantity" step has points for its formula, its value or both.
StepKind: TypeAlias = Literal["quantity", "equation", "choice", "prose", "sketch"]
Role: TypeAlias = Literal["given", "unmarked", "step", "symbol", "function"]
Reconstructed: TypeAlias = Literal["statement", "givens", "points"]


class _Data(Struct, frozen=True, omit_defaults=True):
    pass


class Policy(_Data, frozen=True):
    tolerance: float = 0.01  # relative
    figures: int = 2  # the reference rounded to this many significant figures, or more, passes
    temperature_tolerance: float = 0.5  # kelvins, for absolute temperatures
    absolute_tolerance: float | None = None  # a step's own, in SI; it replaces the three above
    missing_unit_cost: Fraction = ZERO  # shares of the value points
    wrong_unit_cost: Fraction = Fraction(1)
    carried_credit: Fraction = Fraction(1)
    value_implies_formula: bool = False


class Rounding(_Data, frozen=True):
    to: Fraction
    direction: Literal["nearest", "up", "down"] = "nearest"


class Span(_Data, frozen=True):
    """The values that a variant may draw, in the given's own unit."""

    low: Fraction
    high: Fraction
    step: Fraction


class Variable(_Data, frozen=True):
    """Anything that has a name in a problem's formulas."""

    name: str
    role: Role
    label: str  # the spelling to display, such as θ_b; it reads back as this name
    unit: Unit | None = None  # None where the author gave none
    difference: bool = False  # a temperature difference, which converts without the offset
    aliases: tuple[str, ...] = ()
    meaning: Text = Text()
    formula: Node | None = None  # None for a given, a symbol and an unsolved function
    arguments: tuple[str, ...] = ()  # the variables of a function
    typical: Node | None = None  # the usual size of a symbol
    value: float | None = None  # of a given, in variant 0
    constant: bool = False  # a given that never varies, such as σ
    stated: bool = False  # the statement gives its value, so no error is carried through it
    span: Span | None = None
    printed: str = ""  # the source's figure for variant 0, as written, in `unit`
    french_label: str = ""  # where it is not `label`; it is among the aliases too

    def label_in(self, language: Language) -> str:
        return self.french_label if language == "fr" and self.french_label else self.label

    @property
    def absolute_temperature(self) -> bool:
        return self.unit is not None and self.unit.dimension == TEMPERATURE and not self.difference

    def to_si(self, number: float, unit: Unit | None = None) -> float:
        unit = unit or self.unit or Unit()
        return number * unit.factor + (unit.offset if self.absolute_temperature else 0.0)

    def from_si(self, value: float, unit: Unit | None = None) -> float:
        unit = unit or self.unit or Unit()
        return (value - (unit.offset if self.absolute_temperature else 0.0)) / unit.factor


class Mistake(_Data, frozen=True):
    say: Text
    formula: Node | None = None
    equation: Relation | None = None
    points: Fraction = ZERO  # the least that the step earns with this mistake


class Erratum(_Data, frozen=True):
    """The author knows that the printed figure, or the source's answer, is wrong."""

    say: Text
    accept: bool = False  # students who give the printed figure get the value points


class Option(_Data, frozen=True):
    id: str
    say: Text
    words: tuple[str, ...] = ()
    when: tuple[Relation, ...] = ()  # it is the right option when all of these hold
    right: bool = False  # it is the right option whatever the values


class Criterion(_Data, frozen=True):
    """An idea that prose should hold, or a line of a sketch's checklist."""

    say: Text
    points: Fraction
    words: tuple[str, ...] = ()
    against: tuple[str, ...] = ()  # phrases that say the opposite


class Curve(_Data, frozen=True):
    label: Text
    formula: Node
    start: Node | None = None  # the value at an end, where the curve jumps there
    end: Node | None = None


class Plot(_Data, frozen=True):
    variable: str
    low: Node
    high: Node
    curves: tuple[Curve, ...]
    unit: Unit = Unit()  # of the curves


class SelfTest(_Data, frozen=True):
    answer: str
    points: Fraction
    reason: str
    after: dict[str, str] = {}  # answers to other steps of the problem, by short id


class Step(_Data, frozen=True):
    id: str  # in full: u-rod.m
    name: str  # short: m. A quantity step is also a Variable of this name, which holds its formula
    kind: StepKind
    ask: Text
    points: Fraction
    formula_points: Fraction = ZERO
    value_points: Fraction = ZERO
    policy: Policy = Policy()
    model: Text = Text()  # the expected answer in words, or a remark for the correction
    origin: Node | None = None  # the formula as the author wrote it, where the solver worked it out
    using: tuple[str, ...] = ()  # earlier steps that the solver's result is written with
    general: str = ""  # the function whose general solution is asked for
    accepted: tuple[Node, ...] = ()  # other right formulas
    equations: tuple[tuple[Relation, ...], ...] = ()  # each with its other right forms; equal shares
    unknowns: tuple[str, ...] = ()  # left free, not recomputed, when this step's answer is compared
    constants: tuple[str, ...] = ()  # of integration: the answer may rename them
    local: dict[str, Node] = {}  # spellings that have a meaning in this step alone
    plausible: tuple[float, float] | None = None
    mistakes: tuple[Mistake, ...] = ()
    erratum: Erratum | None = None
    options: tuple[Option, ...] = ()
    printed_option: str = ""  # the one that the source's correction chose
    order: tuple[str, ...] = ()  # a choice that asks to rank these quantities
    criteria: tuple[Criterion, ...] = ()
    plot: Plot | None = None  # any step may have one, for the correction
    tests: tuple[SelfTest, ...] = ()
    label: Text = Text()  # the name to display, for a step that is not a Variable


def problem_of(step_id: str) -> str:
    return step_id.rpartition(".")[0]


class Derivation(_Data, frozen=True):
    """A block of physics. Its results are the formulas of the Variables named in `find`."""

    say: Text
    equations: tuple[Relation, ...]
    find: tuple[str, ...]
    conditions: tuple[Relation, ...] = ()  # boundary and initial conditions
    bounded_at: Node | None = None
    constants: tuple[str, ...] = ()  # the steps that ask for the integration constants
    using: tuple[str, ...] = ()  # earlier steps that the result is written with
    guess: Node | None = None  # where the search for a numeric root starts


class Condition(_Data, frozen=True):
    """Holds for the givens of every variant, and wherever formulas are compared."""

    text: str
    relations: tuple[Relation, ...]
    say: Text = Text()


class Row(_Data, frozen=True):
    """Linked values that are drawn together, such as a material and its conductivity."""

    label: Text
    givens: dict[str, float]


class SheetEntry(_Data, frozen=True):
    say: Text
    formulas: tuple[Relation, ...]


class Figure(_Data, frozen=True):
    name: str  # its suffix gives the format. In an SVG, {D} stands for the value of D
    content: bytes


class Problem(_Data, frozen=True):
    """One case of a problem. All cases have the same step ids and points."""

    id: str
    case: str  # "" for the problem as first written
    title: Text
    statement: Text  # {D} stands for a value and {flow} for one of `words`
    points: Fraction
    variables: dict[str, Variable]
    steps: tuple[Step, ...]
    derivations: tuple[Derivation, ...] = ()
    conditions: tuple[Condition, ...] = ()
    words: dict[str, Text] = {}
    tables: dict[str, tuple[Row, ...]] = {}  # the drawn row's label becomes the word of the table's name
    sheet: tuple[SheetEntry, ...] = ()
    figure: Figure | None = None
    reconstructed: tuple[Reconstructed, ...] = ()

    @property
    def givens(self) -> dict[str, float]:
        return {name: each.value for name, each in self.variables.items() if each.value is not None}

    @property
    def formulas(self) -> dict[str, Node]:
        return {name: each.formula for name, each in self.variables.items() if each.formula is not None}

    @property
    def functions(self) -> dict[str, tuple[str, ...]]:
        return {name: each.arguments for name, each in self.variables.items() if each.arguments}


class Draw(_Data, frozen=True):
    """How one variant sets one problem. What it leaves out stays as first written."""

    case: str = ""
    givens: dict[str, float] = {}
    words: dict[str, Text] = {}


class Header(_Data, frozen=True):
    institution: Text = Text()
    faculty: Text = Text()
    department: Text = Text()
    session: Text = Text()  # the competition or term
    speciality: Text = Text()
    date: str = ""
    time: str = ""
    duration: str = ""
    coefficient: str = ""
    instructions: Text = Text()


class SolvedExam(_Data, frozen=True):
    format: int
    id: str
    title: Text
    language: Language
    total: Fraction
    problems: dict[str, dict[str, Problem]]  # by id in the paper's order, then by case
    variants: tuple[dict[str, Draw], ...] = ({},)  # by number, then by problem id
    header: Header = Header()
    rounding: Rounding | None = None
