"""Why a step got its mark. A code is stable, and keys the message in both languages."""

from typing import TypeAlias

from msgspec import Struct

from grader.common.language import Language, Text
from grader.notation.display import show_quantity
from grader.notation.reading import Unit

VERDICT_NAMES: dict[str, Text] = {
    "correct": Text("correct", "juste"),
    "carried": Text("carried", "reporté"),
    "partial": Text("partial", "partiel"),
    "wrong": Text("wrong", "faux"),
    "blank": Text("blank", "vide"),
    "review": Text("review", "à revoir"),
}

MESSAGES: dict[str, Text] = {
    "correct": Text("Correct.", "Juste."),
    "carried": Text("Follows from the copy's own {steps}.", "Cohérent avec {steps} de la copie."),
    "carried.reduced": Text(
        "Follows from the copy's own {steps}, which earns a share of the points.",
        "Cohérent avec {steps} de la copie, ce qui vaut une part des points.",
    ),
    "carried.unknown": Text(
        "Not the reference, but it may follow from {steps}, whose value is not known.",
        "Ce n'est pas la référence, mais cela peut découler de {steps}, dont la valeur n'est pas connue.",
    ),
    "carried.possible": Text(
        "Not the reference, but it may follow from the copy's own {steps}.",
        "Ce n'est pas la référence, mais cela peut découler de {steps} de la copie.",
    ),
    "blank": Text("No answer.", "Pas de réponse."),
    "unmarked": Text("Not marked yet.", "Pas encore corrigé."),
    "known-mistake": Text("Mistake: {say}.", "Erreur : {say}."),
    "marker.decided": Text("Set by the marker.", "Fixé par le correcteur."),
    "marker.out-of-range": Text(
        "The marker gave {points}, which this step no longer allows.",
        "Le correcteur a mis {points}, ce que cette question ne permet plus.",
    ),
    "internal-error": Text(
        "grader failed on this answer ({error}). Mark it by hand.",
        "grader a échoué sur cette réponse ({error}). À corriger à la main.",
    ),
    "answer.unreadable": Text(
        'Cannot be read from "{rest}". {why}', "Illisible à partir de « {rest} ». {why}"
    ),
    "answer.past-limit": Text("{why}", "{why}"),
    "answer.hedged": Text(
        "The answer hesitates, offers several results, or has words that may change its result.",
        "La réponse hésite, propose plusieurs résultats ou a des mots qui peuvent changer le résultat.",
    ),
    "answer.words": Text("No formula or value was found in it.", "On n'y trouve ni formule ni valeur."),
    "answer.two-readings": Text(
        'It earns more if it is read as "{other}".',
        "Elle rapporte plus de points si on la lit « {other} ».",
    ),
    "answer.other-subject": Text(
        "It may be about something other than what is asked.",
        "Elle porte peut-être sur autre chose que ce qui est demandé.",
    ),
    "chain.broken": Text('"{left}" does not equal "{right}".', "« {left} » n'est pas égal à « {right} »."),
    "value.wrong": Text("Wrong value: expected {expected}.", "Valeur fausse : on attend {expected}."),
    "value.missing": Text("No value is given.", "La valeur manque."),
    "value.undefined": Text("The calculation has no value.", "Le calcul n'a pas de valeur."),
    "value.unit": Text("Wrong unit: {written} for {expected}.", "Unité fausse : {written} pour {expected}."),
    "value.bare": Text("No unit: read in {unit}.", "Sans unité : lu en {unit}."),
    "value.ambiguous": Text(
        "Read as {read}, but it would be right as {other}.",
        "Lu comme {read}, mais ce serait juste pour {other}.",
    ),
    "value.printed": Text(
        "The figure of the source's correction, which is accepted.",
        "La valeur du corrigé d'origine, qui est acceptée.",
    ),
    "value.implausible": Text(
        "Follows from the copy's own {steps}, which is not physically possible.",
        "Découle de {steps} de la copie, qui est physiquement impossible.",
    ),
    "value.own": Text("The copy's own numbers give {value}.", "Les nombres de la copie donnent {value}."),
    "slip.power-of-ten": Text(
        "Off by a power of ten: expected {expected}.", "Erreur d'une puissance de dix : on attend {expected}."
    ),
    "slip.sign": Text("Wrong sign: expected {expected}.", "Erreur de signe : on attend {expected}."),
    "slip.factor-2": Text(
        "Off by a factor of 2: expected {expected}.", "Erreur d'un facteur 2 : on attend {expected}."
    ),
    "slip.factor-pi": Text(
        "Off by a factor of π: expected {expected}.", "Erreur d'un facteur π : on attend {expected}."
    ),
    "slip.celsius-kelvin": Text(
        "°C and K are mixed up: expected {expected}.", "Confusion entre °C et K : on attend {expected}."
    ),
    "formula.wrong": Text("Wrong formula: expected {expected}.", "Formule fausse : on attend {expected}."),
    "formula.missing": Text("No formula is given.", "La formule manque."),
    "formula.implied": Text("The value stands for its formula.", "La valeur vaut pour sa formule."),
    "formula.read-as": Text("Read as {formula}.", "Lu comme {formula}."),
    "formula.circular": Text(
        "The formula uses {names}, which is not known yet at this step.",
        "La formule utilise {names}, que l'on ne connaît pas encore à cette question.",
    ),
    "formula.unknown-symbol": Text(
        "The problem does not define {names}.", "L'énoncé ne définit pas {names}."
    ),
    "formula.with-numbers": Text(
        "The formula gives the right value, but with numbers in place of some symbols.",
        "La formule donne la bonne valeur, mais avec des nombres à la place de certains symboles.",
    ),
    "formula.implicit": Text(
        "The relation is right, but it is not solved for {name}.",
        "La relation est juste, mais elle n'est pas résolue en {name}.",
    ),
    "formula.unworked": Text(
        "The formula still holds {names}, which is not worked out.",
        "La formule contient encore {names}, qui reste à expliciter.",
    ),
    "formula.loose-name": Text(
        "The value suggests that {written} stands for {meant} in the formula.",
        "La valeur laisse penser que {written} désigne {meant} dans la formule.",
    ),
    "formula.turns": Text(
        "The formula is right if speeds of rotation are in turns per second.",
        "La formule est juste si les vitesses de rotation sont en tours par seconde.",
    ),
    "formula.conflict": Text(
        "A right formula stands beside a wrong one.", "Une formule juste côtoie une formule fausse."
    ),
    "formula.unclear": Text(
        "It could not be compared with the reference.", "La comparaison avec la référence n'a pas abouti."
    ),
    "equation.wrong": Text("Wrong equation: expected {expected}.", "Équation fausse : on attend {expected}."),
    "equation.missing": Text("Missing: {expected}.", "Il manque : {expected}."),
    "equation.identity": Text("This is true of anything.", "Cette égalité est toujours vraie."),
    "equation.none": Text("This is not an equation.", "Ce n'est pas une équation."),
    "equation.with-numbers": Text("Written with the numbers put in.", "Écrite avec les valeurs numériques."),
    "equation.rounded": Text(
        "Close to the expected equation, with its coefficients worked out and rounded.",
        "Proche de l'équation attendue, avec des coefficients calculés et arrondis.",
    ),
    "equation.consequence": Text(
        "True of the solution, but not an equation that the rubric lists.",
        "Vraie pour la solution, mais ce n'est pas une équation du barème.",
    ),
    "choice.wrong": Text("Wrong choice: expected {expected}.", "Choix faux : on attend {expected}."),
    "choice.unclear": Text("No single choice can be made out.", "Aucun choix net ne se dégage."),
    "prose.suggested": Text("Suggested: {points}, to confirm.", "Proposition : {points}, à confirmer."),
    "prose.found": Text("Found: {ideas}.", "Trouvé : {ideas}."),
    "prose.not-found": Text("Not found: {ideas}.", "Non trouvé : {ideas}."),
    "sketch.by-eye": Text("A sketch is checked by eye.", "Un tracé se vérifie à l'œil."),
    "file.date-cell": Text(
        "A spreadsheet turned this answer into a date.", "Un tableur a changé cette réponse en date."
    ),
    "file.error-cell": Text(
        "A spreadsheet turned this answer into an error.", "Un tableur a changé cette réponse en erreur."
    ),
    "file.conflict": Text(
        "The copy gives results that disagree.", "La copie donne des résultats qui se contredisent."
    ),
    "file.uncertain-step": Text(
        "It is not certain which answer belongs to this step.",
        "On ne sait pas avec certitude quelle réponse va à cette question.",
    ),
    "file.loose-lines": Text(
        "No answer was found, but some lines fit no step.",
        "Aucune réponse trouvée, mais des lignes ne sont rattachées à aucune question.",
    ),
    "copy.other-variant": Text(
        "The values fit variant {variant} better: {better} of {count} are right there, against {here} here.",
        "La variante {variant} convient mieux : {better} valeurs justes sur {count}, contre {here} ici.",
    ),
}


class Amount(Struct, frozen=True):
    """A number in a message, written out only when the message is."""

    number: float
    unit: Unit | None = None
    digits: int = 4

    def say(self, language: Language) -> str:
        return show_quantity(self.number, self.unit, language, self.digits)


Detail: TypeAlias = str | Text | Amount


class Reason(Struct, frozen=True):
    code: str
    details: dict[str, Detail] = {}

    def say(self, language: Language = "en") -> str:
        message = MESSAGES[self.code].say(language)
        if not self.details:
            return message
        words = {
            key: each if isinstance(each, str) else each.say(language) for key, each in self.details.items()
        }
        return message.format_map(words)


def because(code: str, **details: Detail) -> Reason:
    return Reason(code, details)


def listed(texts: list[Text]) -> Text:
    return Text("; ".join(text.say("en") for text in texts), " ; ".join(text.say("fr") for text in texts))
