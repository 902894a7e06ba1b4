"""The key file and the printed labels of a draw of codes."""

from collections.abc import Sequence

from grader.common.language import Language, Text
from grader.reports.table import Cell, Table, as_csv
from grader.results.roster import KEY_FORMAT, KEY_TITLE, Person

_WORDS = {
    "stub": Text("Keep with the key", "À garder avec la clé"),
    "code": Text("Copy code", "Code d’anonymat"),
    "title": Text("Labels", "Étiquettes"),
}


def key_csv(people: Sequence[Person], language: Language) -> bytes:
    fields = list(people[0].fields)
    rows: list[list[Cell]] = [["code", "id", "name", *fields]]
    rows += [[each.code, each.id, each.name, *(each.fields[name] for name in fields)] for each in people]
    title = [f"{KEY_TITLE} {KEY_FORMAT}", *[""] * (len(fields) + 2)]
    return as_csv(Table(title, rows), language, ";" if language == "fr" else ",")


def labels_pdf(people: Sequence[Person], language: Language) -> bytes:
    """A row of three labels a candidate: a stub with the name, and two with the code alone."""
    from grader.reports.typesetting import compile_pdf

    data = {
        "language": language,
        "words": {key: text.say(language) for key, text in _WORDS.items()},
        "people": [{"code": each.code, "id": each.id[:40], "name": each.name[:70]} for each in people],
    }
    return compile_pdf("labels", data)
