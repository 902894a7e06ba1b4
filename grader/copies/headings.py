"""The words that head a column, or key an answer file, when they do not name a step."""

import re
from functools import lru_cache
from typing import Literal, TypeAlias

from grader.common.language import fold

Field: TypeAlias = Literal[
    "id", "login", "row", "name", "first_name", "variant", "scan",
    "step", "answer", "problem", "unit", "answers", "ignore",
]  # fmt: skip

# Where a table has several columns of one field, the one whose word comes first here is used.
_WORDS: dict[Field, str] = {
    "id": "id, copy id, code, anonymat, code anonymat, code d'anonymat, n° anonymat, n° d'anonymat,"
    " numéro d'anonymat, copy, copie, n° copie, n° de copie, numéro de copie, matricule, student id,"
    " id number, student number, candidate number, candidate id, identifier, identifiant,"
    " numéro d'identification, numéro étudiant, numéro d'étudiant, n° étudiant, code étudiant, code candidat,"
    " matricule étudiant,"
    " n° inscription, n° d'inscription, numéro d'inscription, رقم التسجيل, الرمز",
    "login": "username, nom d'utilisateur, login, email, email address, mail, courriel, adresse de courriel,"
    " adresse e-mail, adresse mail, adresse de messagerie",
    "row": "numéro, number, num, n°, no, الرقم",
    "name": "name, full name, student name, nom complet, nom et prénom, nom et prénoms, nom prénom,"
    " prénom nom, last name, surname, family name, nom de famille, nom, student, étudiant, candidate,"
    " candidat, élève, الاسم واللقب, اللقب والاسم, اللقب",
    "first_name": "first name, given name, prénom, prénoms, الاسم",
    "variant": "variant, variante, sujet, version",
    "scan": "scan",
    "step": "step, step id, étape, question",
    "answer": "answer, réponse, response, value, valeur, result, résultat",
    "problem": "problem, problème, exercise, exercice",
    "unit": "unit, unité",
    "answers": "answers, réponses, responses",
    "ignore": "group, groups, groupe, groupes, section, class, classe, department, département, institution,"
    " filière, spécialité, salle, room, date, date de naissance, timestamp, horodateur, horodatage,"
    " start time, completion time, last modified time, heure de début, heure de fin,"
    " heure de la dernière modification, state, status, état, statut, started, started on, commencé,"
    " commencé le, completed, terminé, time taken, duration, durée, temps utilisé, feedback, grade, note,"
    " notes, mark, score, total, total points, remark, remarks, remarque, remarques, comment, comments,"
    " commentaire, commentaires, observation, observations",
}
_GRADE = re.compile(r"(grade|note|mark)\d+")  # Moodle's Grade/20.00
# The columns that a form's quiz puts beside each question.
_BESIDE_QUESTION = re.compile(
    r"\[(?:Score|Feedback|Commentaires?)\]$|^(?:Points|Feedback|Commentaires?) [-–] "
)
_SUMMARY = re.compile(
    r"totale?s?|totaux|totalgeneral|sum|somme|mean"
    r"|moyennes?(generale|globale|(dela)?classe)?|(overall|group|class)?average"
)
RESPONSE = re.compile(r"(?:response|reponse)(\d+)")  # these three match squeezed text
BESIDE_RESPONSE = re.compile(r"(question|rightanswer|reponsecorrecte|bonnereponse)\d+")
NUMBERED = re.compile(r"(?:response|reponse|question|q)(\d+)")


@lru_cache(maxsize=4096)
def squeeze(text: str) -> str:
    """Letters and digits only, in lower case: `Prénom ` and `prenom` are one heading."""
    return re.sub(r"[\W_]+", "", fold(text))


_FIELDS = {
    squeeze(word): (field, rank)
    for field, words in _WORDS.items()
    for rank, word in enumerate(words.split(","))
}


@lru_cache(maxsize=4096)
def field_of(heading: str) -> Field | None:
    word = _word(heading)
    if word in _FIELDS:
        return _FIELDS[word][0]
    return "ignore" if _GRADE.fullmatch(word) or _BESIDE_QUESTION.search(heading) else None


def _word(heading: str) -> str:
    """A form asks for "Votre matricule"."""
    return squeeze(re.sub(r"(?i)^(?:your|votre) ", "", heading))


def rank_of(heading: str) -> int:
    return _FIELDS.get(_word(heading), ("", 0))[1]


def is_summary(label: str) -> bool:
    """Whether a row with this in the place of an id is about the whole class."""
    return bool(_SUMMARY.fullmatch(squeeze(label)))


def is_score_heading(cells: list[str]) -> bool:
    """Whether this heads the marks of `score` or `export`, whose points must never be read as answers."""
    if cells[:1] != ["id"] or "total" not in cells or "max" not in cells:
        return False
    return "pending" in cells or "attente" in cells or cells[-1] in ("remark", "remarque")
