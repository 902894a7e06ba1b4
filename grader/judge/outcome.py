"""What a comparison concludes."""

from typing import Literal, TypeAlias

Outcome: TypeAlias = Literal["equal", "different", "unclear"]


def worst_of(*outcomes: Outcome) -> Outcome:
    """For the several parts of one answer, all of which must match."""
    return "different" if "different" in outcomes else "unclear" if "unclear" in outcomes else "equal"


def unclear(*_: object, **__: object) -> Outcome:
    """What a comparison gives when it is too much work."""
    return "unclear"
