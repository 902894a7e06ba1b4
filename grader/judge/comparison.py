"""What `grader compare` concludes about one pair, and the words for it."""

from collections.abc import Callable
from typing import Literal, TypeAlias

from msgspec import Struct

from grader.common.language import Language, Text
from grader.judge.outcome import Outcome
from grader.notation.reading import Fault

Kind: TypeAlias = Literal["formula", "value", "equation"]

_WORDS = {
    "formula": Text("It is the same formula.", "C’est la même formule."),
    "other-formula": Text(
        "The two formulas have different values.", "Les deux formules ont des valeurs différentes."
    ),
    "stranger": Text(
        "The answer depends on {}, which the reference does not have.",
        "La réponse dépend de {}, qui ne figure pas dans la référence.",
    ),
    "undecided": Text(
        "Too few points give both sides a value that is precise enough to decide.",
        "Trop peu de points donnent aux deux expressions une valeur assez précise pour conclure.",
    ),
    "value": Text("The value is within the tolerance.", "La valeur est dans la tolérance."),
    "bare": Text(
        "The value is within the tolerance, taken in the reference's unit.",
        "La valeur, prise dans l’unité de la référence, est dans la tolérance.",
    ),
    "other-value": Text("The value is outside the tolerance.", "La valeur est hors tolérance."),
    "dimension": Text("The unit is of another dimension.", "L’unité n’a pas la bonne dimension."),
    "unit": Text(
        "The reference's unit has two meanings. Write °C, °F, farad or coulomb.",
        "L’unité de la référence a deux sens. Écrivez °C, °F, farad ou coulomb.",
    ),
    "digits": Text(
        "The value is right only if its digits are read in another way, such as with a thousands separator.",
        "La valeur n’est juste qu’avec une autre lecture, par exemple avec un séparateur de milliers.",
    ),
    "no-value": Text(
        "The calculation has no finite real value.", "Le calcul n’a pas de valeur réelle finie."
    ),
    "power-of-ten": Text(
        "The value is off by a power of ten.", "La valeur est fausse d’une puissance de dix."
    ),
    "sign": Text("The value has the wrong sign.", "La valeur n’a pas le bon signe."),
    "factor-2": Text("The value is off by a factor of 2.", "La valeur est fausse d’un facteur 2."),
    "factor-pi": Text("The value is off by a factor of π.", "La valeur est fausse d’un facteur π."),
    "celsius-kelvin": Text("°C and K have been confused.", "Il y a confusion entre °C et K."),
    "equation": Text("Both have the same solutions.", "Les solutions sont les mêmes."),
    "other-equation": Text("The solutions are not the same.", "Les solutions ne sont pas les mêmes."),
    "region": Text(
        "The inequalities do not match one by one, but together they may bound the same region.",
        "Les inégalités ne se correspondent pas une à une, mais elles délimitent peut-être le même domaine.",
    ),
    "extra": Text(
        "The answer also states something that the reference does not.",
        "La réponse affirme en plus une relation qui ne figure pas dans la référence.",
    ),
    "mixed": Text(
        "One part of the answer matches, and another does not.",
        "Une partie de la réponse convient, une autre non.",
    ),
    "hedge": Text("The answer does not settle on one result.", "La réponse ne donne pas un résultat unique."),
    "no-formula": Text("The answer holds no formula.", "La réponse ne contient pas de formule."),
    "no-number": Text("The answer holds no number.", "La réponse ne contient pas de valeur numérique."),
    "no-equation": Text("The answer holds no equation.", "La réponse ne contient pas d’équation."),
    "answer": Text(
        "The answer cannot be read at character {}. {}", "La réponse est illisible au caractère {}. {}"
    ),
    "reference": Text(
        "The reference cannot be read at character {}. {}",
        "La référence est illisible au caractère {}. {}",
    ),
    "two-references": Text(
        "The reference can be read in two ways, and the verdict depends on which: add brackets.",
        "La référence se lit de deux façons, et le verdict en dépend : ajoutez des parenthèses.",
    ),
    "too-hard": Text(
        "The answer takes too much work to compare.", "La réponse demande trop de calculs pour être comparée."
    ),
    "internal": Text("The comparison failed ({}).", "La comparaison a échoué ({})."),
}
_READ_AS = Text("Read as: ", "Lecture : ")


class Comparison(Struct, frozen=True):
    verdict: Outcome
    kind: Kind
    reason: str  # a key of the words above
    details: tuple[str | Text, ...] = ()
    # Writing a tree out costs as much as comparing it, so it waits until somebody asks.
    writer: Callable[[Language], str] | None = None

    @property
    def read(self) -> Text:
        """How the answer was read; empty when it could not be."""
        return Text(self.writer("en"), self.writer("fr")) if self.writer else Text()

    @property
    def explanation(self) -> Text:
        return Text(self._say("en"), self._say("fr"))

    def describe(self, language: Language) -> str:
        reading = f"{_READ_AS.say(language)}{self.writer(language)}\n" if self.writer else ""
        return reading + self._say(language)

    def _say(self, language: Language) -> str:
        details = (detail if isinstance(detail, str) else detail.say(language) for detail in self.details)
        return _WORDS[self.reason].say(language).format(*details)


def unreadable(kind: Kind, which: Literal["answer", "reference"], fault: Fault) -> Comparison:
    return Comparison("unclear", kind, which, (str(fault.position + 1), fault.why))
