"""Why a text cannot be read, in English and French."""

from grader.common.errors import GraderError
from grader.common.language import Text
from grader.notation.reading import Fault


class NotationError(GraderError):
    """Text that cannot be read. `fault` says where and why."""

    def __init__(self, position: int, why: Text, *, past_limit: bool = False) -> None:
        super().__init__(why.en)
        self.fault = Fault(position, why, past_limit)

    def at(self, position: int) -> "NotationError":
        return NotationError(position, self.fault.why, past_limit=self.fault.past_limit)


_WHY = {
    "empty": ("something is missing here", "il manque quelque chose ici"),
    "operand": ('something is missing after "{}"', "il manque quelque chose après « {} »"),
    "unexpected": ('"{}" is not expected here', "« {} » n’est pas attendu ici"),
    "unclosed": ('"{}" is never closed', "« {} » n’est jamais refermé"),
    "unopened": ('"{}" closes nothing', "« {} » ne ferme rien"),
    "number": ('"{}" is not a readable number', "« {} » n’est pas un nombre lisible"),
    "numbers": ("two numbers have no operator between them", "deux nombres se suivent sans opérateur"),
    "word": ('the word "{}" is not understood', "le mot « {} » n’est pas compris"),
    "changer": ('"{}" may change the value', "« {} » peut changer la valeur"),
    "function": ('the function "{}" is not known', "la fonction « {} » n’est pas connue"),
    "mixed": (
        "a whole number before a fraction may be added or multiplied",
        "un entier devant une fraction peut s’ajouter ou multiplier",
    ),
    "unit": ('"{}" is not a known unit', "« {} » n’est pas une unité connue"),
    "units": ("the units of this calculation do not agree", "les unités de ce calcul ne s’accordent pas"),
    "arguments": ('"{}" has the wrong number of arguments', "« {} » n’a pas le bon nombre d’arguments"),
    "variable": ('the variable of "{}" is not clear', "la variable de « {} » n’est pas claire"),
    "order": (
        "the derivative has different orders above and below",
        "la dérivée n’a pas le même ordre en haut et en bas",
    ),
    "ambiguous": (
        'what follows "{}" can be read in two ways: add brackets',
        "ce qui suit « {} » se lit de deux façons : ajoutez des parenthèses",
    ),
    "relation": ("a sign such as = or < is missing", "il manque un signe tel que = ou <"),
    "quantity": ("a number is expected, with or without a unit", "un nombre est attendu, avec ou sans unité"),
}


def _sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def unreadable(code: str, position: int, culprit: str = "") -> NotationError:
    english, french = _WHY[code]
    shown = culprit if len(culprit) <= 30 else culprit[:29] + "…"
    return NotationError(position, Text(_sentence(english).format(shown), _sentence(french).format(shown)))
