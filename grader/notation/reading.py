"""What the reader makes of an answer."""

from typing import TypeAlias

from msgspec import Struct

from grader.common.language import Text
from grader.notation.tree import Node, Sign

# Powers of length, mass, time, temperature, current and amount of substance.
Dimension: TypeAlias = tuple[float, float, float, float, float, float]
DIMENSIONLESS: Dimension = (0, 0, 0, 0, 0, 0)
TEMPERATURE: Dimension = (0, 0, 0, 1, 0, 0)


class Unit(Struct, frozen=True, gc=False):
    """A value in SI is `number * factor`, plus `offset` for an absolute temperature."""

    text: str = ""  # tidied for display, such as W/(m²·K); it reads back as the same unit
    factor: float = 1.0
    dimension: Dimension = DIMENSIONLESS
    offset: float = 0.0  # only a lone °C or °F has one


class Quantity(Struct, frozen=True, gc=False):
    """A number, or a calculation on numbers alone, with the unit written after it."""

    tree: Node  # `-1,07.10^5` is one Number under a Negation; `0,6/2` is a Quotient
    unit: Unit | None = None  # None for a bare number; % is a unit
    other_trees: tuple[Node, ...] = ()  # less likely readings of the digits: `139,320` as thousands
    other_units: tuple[Unit, ...] = ()  # other honest readings of the unit: `mK` as m·K, `C` as coulombs


class Fault(Struct, frozen=True, gc=False):
    """Where an answer stops making sense."""

    position: int  # an index into the text as it was written
    why: Text
    past_limit: bool = False


class Member(Struct, frozen=True, gc=False):
    """What stands between two signs. `0,3 m` is both a quantity and a formula where `m` is declared."""

    text: str
    formulas: tuple[Node, ...] = ()  # readings that hold a symbol, the strict one first: `hP/kA` has two
    quantity: Quantity | None = None
    fault: Fault | None = None  # set when there is no reading at all


class Statement(Struct, frozen=True, gc=False):
    """A chain such as `Re = V·L/ν = 1,07.10^5 < 5e5`."""

    members: tuple[Member, ...]
    signs: tuple[Sign, ...] = ()  # one fewer than the members; ≈ is read as =
    implied: bool = False  # it follows ⇒, "donc" or the like
    span: tuple[int, int] = (0, 0)  # in the text as it was written


class Reading(Struct, frozen=True, gc=False):
    statements: tuple[Statement, ...] = ()  # none, and no fault, for text that holds only words
    hedged: bool = False  # it offers alternatives, or doubts or denies its own result
    fault: Fault | None = None  # the whole answer is refused, as past a limit
