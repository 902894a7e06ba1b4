"""The most that one answer may hold. Each is far above what a student writes in one step."""

from grader.common.language import Text
from grader.notation.faults import NotationError

MAX_LENGTH = 6000  # characters in an answer
MAX_STATEMENTS = 60
MAX_MEMBERS = 200  # sides of a sign, in the whole answer
MAX_BREAKS = 600  # lines, commas, wide gaps and linking words
MAX_TOKENS = 600  # numbers, names and operators between two signs
MAX_NESTING = 40  # brackets, powers, functions and fraction bars within one another
MAX_EXPONENT = 300  # of a power of ten, or of any other number
MAX_POWER = 10_000  # of anything else
MAX_READINGS = 8  # kept of one member; this one refuses nothing

_NAMES = {
    "length": (MAX_LENGTH, "more than {} characters", "plus de {} caractères"),
    "statements": (MAX_STATEMENTS, "more than {} statements", "plus de {} relations"),
    "members": (MAX_MEMBERS, "more than {} expressions", "plus de {} expressions"),
    "breaks": (MAX_BREAKS, "more than {} lines and separators", "plus de {} lignes et séparateurs"),
    "tokens": (MAX_TOKENS, "more than {} items in one expression", "plus de {} éléments dans une expression"),
    "nesting": (MAX_NESTING, "more than {} levels of nesting", "plus de {} niveaux d’imbrication"),
    "power": (MAX_POWER, "an exponent beyond ±{}", "un exposant au-delà de ±{}"),
    "exponent": (MAX_EXPONENT, "an exponent beyond ±{}", "un exposant au-delà de ±{}"),
}


def past_limit(name: str, position: int) -> NotationError:
    limit, english, french = _NAMES[name]
    why = Text(f"It holds {english.format(limit)}.", f"On y trouve {french.format(limit)}.")
    return NotationError(position, why, past_limit=True)
