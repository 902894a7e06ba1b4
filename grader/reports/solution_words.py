"""The fixed words of papers, corrections and marking grids."""

from collections.abc import Sequence
from fractions import Fraction

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.exam.solved import Policy, Reconstructed
from grader.notation.display import show_number

PAPER = Text("Exam paper", "Sujet")
CORRECTION = Text("Worked correction", "Corrigé détaillé")
GRID = Text("Marking grid", "Grille de correction")
EXERCISE = Text("Problem", "Exercice")
VARIANT = Text("Variant", "Variante")
GIVENS = Text("Data", "Données")
SHEET = Text("Formula sheet", "Formulaire")
FORMULA = Text("formula", "formule")
VALUE = Text("value", "valeur")
EACH = Text("each", "chacune")
EQUATION = Text("Equation", "Équation")
EQUATIONS = Text("Equations", "Équations")
FROM_QUESTION = Text("question {}", "question {}")
WITH = Text("with", "avec")
AND = Text(" and ", " et ")
BOUNDED = Text("bounded at", "bornée en")
HENCE = Text("hence", "d'où")
THAT_IS = Text("in SI units", "en unités SI")
ACCEPTED = Text("Also accepted", "Également accepté")
MISTAKE = Text("Known mistake", "Erreur fréquente")
ERRATUM = Text("Erratum", "Erratum")
TOLERANCE = Text("Tolerance", "Tolérance")
SOURCE_PRINTS = Text("Figure in the source: {}.", "Valeur du corrigé d'origine\u00a0: {}.")
SOURCE_PASSES = Text(
    "The source's answer earns the points.", "La réponse du corrigé d'origine obtient les points."
)
TOTAL = Text("Total", "Total")
GRID_COLUMNS = (
    Text("No.", "N°"),
    Text("Step", "Étape"),
    Text("Expected answer", "Réponse attendue"),
    Text("Formula", "Formule"),
    Text("Value", "Valeur"),
    Text("Out of", "Barème"),
    Text("Mark", "Note"),
)
GRID_FIELDS = (Text("Copy no.", "Copie n°"), Text("Marker", "Correcteur"), Text("Signature", "Signature"))

_RECONSTRUCTED = Text("Reconstructed, not in the source", "Reconstitué, absent du sujet d'origine")
_PARTS = {
    "statement": Text("the statement", "l'énoncé"),
    "givens": Text("the data", "les données"),
    "points": Text("the split of the points", "le détail du barème"),
}
_POLICY = Text(
    "Unless stated otherwise, a value passes within {share}\u00a0% or rounded to {figures} or more "
    "significant figures, and an absolute temperature within {kelvins}\u00a0K.",
    "Sauf mention contraire, une valeur est acceptée à {share}\u00a0% près ou arrondie à {figures} chiffres "
    "significatifs au moins, et une température absolue à {kelvins}\u00a0K près.",
)
_COSTS_ONCE = Text("An error costs once.", "Une erreur n'est pénalisée qu'une fois.")


def colon(language: Language) -> str:
    return "\u00a0: " if language == "fr" else ": "


def points(amount: Fraction, language: Language) -> str:
    singular = amount < 2 if language == "fr" else amount == 1
    return f"{show_points(amount, language)}\u00a0point{'' if singular else 's'}"


def reconstructed(parts: Sequence[Reconstructed], language: Language) -> str:
    if not parts:
        return ""
    listed = ", ".join(_PARTS[part].say(language) for part in parts)
    return f"{_RECONSTRUCTED.say(language)}{colon(language)}{listed}."


def policy(rules: Policy, language: Language) -> str:
    sentence = _POLICY.say(language).format(
        share=show_number(100 * rules.tolerance, language),
        figures=rules.figures,
        kelvins=show_number(rules.temperature_tolerance, language),
    )
    return f"{sentence} {_COSTS_ONCE.say(language)}" if rules.carried_credit == 1 else sentence
