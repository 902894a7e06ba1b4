"""A paper's marks with a column a step, for a spreadsheet."""

from collections.abc import Sequence

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.reports.reconciliation import STATUS, status_name
from grader.reports.table import Cell, Table
from grader.results.dossiers import Dossier
from grader.results.reconciliation import MARKERS
from grader.results.sources import Results

MARKS, NOTES = Text("Marks", "Notes"), Text("About", "À propos")
_NAME, _VARIANT, _REMARK = Text("name", "nom"), Text("variant", "variante"), Text("remark", "remarque")
_MARKER = Text("{} marker", "{} correcteur")
_EMPTY = Text(
    "An empty cell is a mark that is not settled. It is not a zero.",
    "Une case vide est une note qui n’est pas arrêtée. Ce n’est pas un zéro.",
)
_MEANS = Text(
    "A step's points are the mean of those of the markers who count.",
    "Les points d’une question sont la moyenne de ceux des correcteurs retenus.",
)
ROUNDED = Text("Each marker's total is rounded to {}.", "Le total de chaque correcteur est arrondi à {}.")


def marks_table(results: Results, copies: Sequence[Dossier], language: Language) -> Table:
    books, reconciled = results.books, results.reconciled
    columns: list[tuple[str, list[Cell]]] = [("id", [each.id for each in copies])]
    if any(each.id != each.entry.id for each in copies):
        columns.append(("code", [each.entry.id for each in copies]))
    if any(each.name for each in copies):
        columns.append((_NAME.say(language), [each.name for each in copies]))
    if books and books[0].exam.variant_count > 1:
        columns.append(
            (_VARIANT.say(language), [each.marks[0].variant if each.marks else None for each in copies])
        )
    columns.append(("total", ["ABS" if each.entry.absent else each.entry.mark for each in copies]))
    if results.sheet.out_of:
        columns.append(("max", [results.sheet.out_of] * len(copies)))
    if reconciled:
        outcomes = [each.outcome for each in copies if each.outcome]
        for index, marker in enumerate(MARKERS[: len(reconciled.sources)]):
            heading = _MARKER.say(language).format(marker.say(language))
            columns.append((heading, [(*each.marks, None)[index] for each in outcomes]))
        columns.append((STATUS.say(language), [status_name(each, language) for each in outcomes]))
    for step in books[0].exam.steps if books else ():
        columns.append((step, [each.points(step) for each in copies]))
    columns.append((_REMARK.say(language), [each.entry.cause.say(language) for each in copies]))
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    return Table([heading for heading, _ in columns], rows)


def marks_notes(results: Results, language: Language) -> list[str]:
    notes = [results.sheet.title.say(language), _EMPTY.say(language)]
    if results.reconciled:
        notes += [results.reconciled.settings.say(language), _MEANS.say(language) * bool(results.books)]
    for book in results.books[:1]:
        if rounding := book.exam.solved.rounding:
            notes.append(ROUNDED.say(language).format(show_points(rounding.to, language)))
        notes += [f"{step.id} / {show_points(step.points, language)}" for step in book.exam.steps.values()]
    return list(filter(None, notes))
