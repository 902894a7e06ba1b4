"""The keys of problem and exam files. Descriptions reach editors through the JSON Schema."""

from collections.abc import Callable
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, WithJsonSchema

from grader.common.points import parse_points

MAX_STEPS = 200
MAX_NAMES = 500  # givens, symbols, functions and unmarked quantities, in all
MAX_VARIANTS = 1000  # beside the original


def _points(value: object) -> Fraction:
    if not isinstance(value, str):
        raise ValueError("it should be a number such as 0.25")
    if (points := parse_points(value)) < 0:
        raise ValueError("it cannot be negative")
    return points


def _share(value: object) -> Fraction:
    text = str(value).strip()
    share = _points(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    if share > 1:
        raise ValueError('it should be a share from 0 to 1, or a percentage such as "50 %"')
    return share


def _short_for(key: str) -> Callable[[object], object]:
    return lambda value: {key: value} if isinstance(value, str) else value


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


_SCALAR = WithJsonSchema({"type": ["string", "number"]})
Scalar = Annotated[str, _SCALAR]
Points = Annotated[Fraction, PlainValidator(_points), _SCALAR]
Share = Annotated[Fraction, PlainValidator(_share), _SCALAR]
Name = Annotated[str, Field(pattern=r"^[^\W\d_]\w*$", max_length=40)]
Slug = Annotated[str, Field(pattern=r"^\w[\w-]*$", max_length=80)]
Scalars = Annotated[list[Scalar], BeforeValidator(_listed, json_schema_input_type=Scalar | list[Scalar])]


def _or_short(model: type[BaseModel], key: str) -> BeforeValidator:
    return BeforeValidator(_short_for(key), json_schema_input_type=Scalar | model)


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, defer_build=True)


class Translations(Keys):
    en: str = ""
    fr: str = ""
    ar: str = ""


Words = Annotated[Translations, _or_short(Translations, "en")]
_NO_WORDS = Translations()


class Named(Keys):
    say: Words = _NO_WORDS
    """What it is, in words."""
    aliases: Scalars = []
    """Other spellings that students write."""
    label: Words = _NO_WORDS
    """The spelling to display, or one for each language: {en: NTU, fr: NUT}."""
    difference: bool = False
    """A temperature difference: 10 °C is then 10 K."""


class Given(Named):
    value: Scalar
    """A number with its unit: 0.6 cm."""
    vary: str = ""
    """What variants may draw, in the value's unit: 0.4 to 1 by 0.1."""
    constant: bool = False
    """A constant of nature. Students may write its number in a formula."""


class Unmarked(Named):
    formula: Scalar = ""
    """Leave it out when a block of physics finds this quantity."""
    unit: Scalar | None = None
    printed: Scalar = ""
    """The figure in the source's correction, for grader check."""


class FreeSymbol(Named):
    unit: Scalar | None = None
    typical: Scalar = ""
    """A formula for its usual size, near which answers are compared."""


class Function(FreeSymbol):
    of: Scalars
    """Its variables, which are declared under symbols."""
    formula: Scalar = ""
    """Leave it out when a block of physics finds this function."""


class Physics(Keys):
    say: Words = _NO_WORDS
    equations: Scalars = []
    step: str = ""
    """An equation step whose equations are the ones to solve."""
    find: Scalars
    """The functions, steps or unmarked quantities to solve for."""
    conditions: Scalars = []
    """Boundary and initial conditions: theta(0) = theta_b."""
    bounded_at: Scalar = ""
    """A point where the solution stays finite."""
    constants: Scalars = []
    """Steps that ask for the integration constants; the one that stands alone comes last."""
    guess: Scalar = ""
    """Find one unknown numerically, starting from this formula or SI value."""
    using: Scalars = []
    """Earlier steps to write the result with."""


class Requirement(Keys):
    require: str
    say: Words = _NO_WORDS


class Mistake(Keys):
    formula: Scalar = ""
    equation: str = ""
    say: Words
    points: Points = Fraction(0)
    """The least that the step earns with this mistake."""


class Erratum(Keys):
    say: Words
    accept: bool = False
    """Give the value points to students who write the printed figure."""


class Equation(Keys):
    equation: str
    accept: Scalars = []
    """Other right forms that are no rearrangement of it."""


class Option(Keys):
    say: Words = _NO_WORDS
    words: Scalars = []
    """What students write to choose it."""
    when: Scalars = []
    """It is right when all of these hold."""
    right: bool = False


class Criterion(Keys):
    say: Words
    points: Points
    words: Scalars = []
    """Phrases that show the idea is there."""
    against: Scalars = []
    """Phrases that say the opposite."""


class Curve(Keys):
    label: Words = _NO_WORDS
    formula: Scalar
    start: Scalar = ""
    """The value at the left end, where the curve jumps there."""
    end: Scalar = ""


_Curves = list[Annotated[Curve, _or_short(Curve, "formula")]]


class Plot(Keys):
    over: str
    """The variable and its range: x from 0 to L."""
    unit: Scalar = ""
    curves: Annotated[_Curves, BeforeValidator(_listed, json_schema_input_type=Scalar | _Curves)] = Field(
        min_length=1
    )


class SelfTest(Keys):
    answer: Scalar
    points: Points
    reason: str
    after: dict[str, Scalar] = {}
    """The same copy's answers to other steps."""


class StepPolicy(Keys):
    tolerance: Share | None = None
    """A value passes within this share of the reference: 1 %."""
    figures: int | None = Field(default=None, ge=1, le=15)
    """The reference rounded to this many significant figures, or more, passes too."""
    temperature_tolerance: Scalar | None = None
    """For absolute temperatures: 0.5 K."""
    missing_unit_cost: Share | None = None
    """The share of the value points that a bare number loses."""
    wrong_unit_cost: Share | None = None
    """The share that the right number loses with a unit of another dimension."""
    carried_credit: Share | None = None
    """The share that work from an earlier error earns."""
    value_implies_formula: bool | None = None
    """A right value with no formula earns the formula points too."""


class Split(Keys):
    formula: Points = Fraction(0)
    value: Points = Fraction(0)


class Step(Named):
    id: Name
    ask: Words = _NO_WORDS
    points: Annotated[Split, _or_short(Split, "value")]
    """A number, or {formula: 0.25, value: 0.5}."""
    formula: Scalar = ""
    """Leave it out when a block of physics finds this step."""
    general: str = ""
    """Ask for the general solution of this function's differential equation."""
    using: Scalars = []
    """Earlier steps to write the solver's result with, so that errors carry through them."""
    unit: Scalar | None = None
    accept: Scalars = []
    """Other right formulas, or other right forms of the equation."""
    where: dict[str, Scalar] = {}
    """Symbols that have a meaning in this step alone."""
    unknowns: Scalars = []
    """Quantities to leave free when the answer is compared."""
    equation: str = ""
    equations: list[Annotated[Equation, _or_short(Equation, "equation")]] = []
    """Several equations, which share the points equally."""
    choice: dict[str, Option] = {}
    order: Scalars = []
    """Quantities to rank."""
    prose: list[Criterion] = []
    """The ideas expected, each with its points."""
    sketch: list[Criterion] = []
    """The marker's checklist, each line with its points."""
    plot: Plot | None = None
    model: Words = _NO_WORDS
    """The expected answer in words, or a remark for the correction."""
    plausible: str = ""
    """0 to 1. What a student carries from a value outside it goes to review."""
    tolerance: Scalar = ""
    """2 %, or an amount such as 3 K."""
    policy: StepPolicy = StepPolicy()
    printed: Scalar = ""
    """The figure or the choice in the source's correction, for grader check."""
    erratum: Erratum | None = None
    mistakes: list[Mistake] = []
    tests: list[SelfTest] = []


class Row(Keys):
    label: Words
    givens: dict[str, Scalar]


class SheetEntry(Keys):
    say: Words = _NO_WORDS
    formulas: Scalars


class Figure(Keys):
    name: str = Field(pattern=r"^[^/\\:]+\.(?i:svg|png|jpe?g)$")
    svg: str = ""
    base64: str = ""


class ProblemFile(Keys):
    format: int = Field(default=1, ge=1)
    id: Slug = "problem"
    """The file's name, by default."""
    title: Words = _NO_WORDS
    language: Literal["en", "fr"] = "en"
    """Used when the problem is an exam by itself."""
    points: Points | None = None
    """The total, which the steps must add up to."""
    reconstructed: list[Literal["statement", "givens", "points"]] = []
    """What the source exam does not give."""
    statement: Words = _NO_WORDS
    """{D} stands for the value of D, and {name} for one of the words."""
    words: dict[Name, Words] = {}
    figure: Annotated[Figure, _or_short(Figure, "name")] | None = None
    """An SVG, PNG or JPEG file in this file's folder."""
    givens: dict[Name, Annotated[Given, _or_short(Given, "value")]] = {}
    tables: dict[Name, Annotated[list[Row], Field(min_length=1)]] = {}
    """Rows of linked givens for variants to draw. The row's label becomes the word of the same name."""
    symbols: dict[Name, Annotated[FreeSymbol, _or_short(FreeSymbol, "unit")]] = {}
    """Variables, and anything else that has no value."""
    functions: dict[Name, Function] = {}
    unmarked: dict[Name, Annotated[Unmarked, _or_short(Unmarked, "formula")]] = {}
    physics: list[Physics] = []
    conditions: list[Annotated[Requirement, _or_short(Requirement, "require")]] = []
    """The regime: Re < 5e5. An equality is a cross-check of two results."""
    steps: list[Step] = Field(min_length=1, max_length=MAX_STEPS)
    sheet: list[SheetEntry] = []
    """The formula sheet printed with the paper."""
    cases: dict[Slug, dict[str, Any]] = Field(default={}, max_length=20)
    """Other structures that a variant may take. Each holds only the keys that change."""


class Rounding(Keys):
    to: Points
    direction: Literal["nearest", "up", "down"] = "nearest"


class ExamPolicy(StepPolicy):
    round_total: Annotated[Rounding, _or_short(Rounding, "to")] | None = None


class Header(Keys):
    institution: Words = _NO_WORDS
    faculty: Words = _NO_WORDS
    department: Words = _NO_WORDS
    session: Words = _NO_WORDS
    """The competition or the term."""
    speciality: Words = _NO_WORDS
    date: Scalar = ""
    time: Scalar = ""
    duration: Scalar = ""
    coefficient: Scalar = ""
    instructions: Words = _NO_WORDS


class Draw(Keys):
    case: str = ""
    givens: dict[str, Scalar] = {}
    words: dict[str, Words] = {}


class ExamFile(Keys):
    format: int = Field(default=1, ge=1)
    id: Slug = "exam"
    """The file's name, by default."""
    title: Words = _NO_WORDS
    language: Literal["en", "fr"] = "en"
    header: Header = Header()
    total: Points | None = None
    """The problems must add up to it."""
    problems: list[Annotated[Any, WithJsonSchema({"type": ["string", "object"]})]]
    """In order: a shipped problem's name, a file in this folder, or a problem written out."""
    policy: ExamPolicy = ExamPolicy()
    variants: dict[Scalar, dict[str, Draw]] = {}
    """By number, then by problem. Written by grader variants."""
