"""All that is known of how one copy got its mark, for an appeal."""

from collections.abc import Sequence

from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.gradebook.book import Gradebook
from grader.gradebook.history import describe
from grader.marking.model import Copy
from grader.reports.reconciliation import status_name
from grader.reports.table import out_of
from grader.reports.terminal import paragraphs, printable
from grader.results.dossiers import Dossier
from grader.results.marks import MarkSheet
from grader.results.sources import Results

_TITLE = Text("History of copy {}", "Historique de la copie {}")
_MARK = Text("Mark: {}", "Note : {}")
_BOOK = Text("{file}, rubric {rubric}: {mark}", "{file}, barème {rubric} : {mark}")
_WORDS = {
    "events": Text("Changes, oldest first", "Modifications, de la plus ancienne à la plus récente"),
    "steps": Text("Points as they stand", "Points à ce jour"),
}


class Happening(Struct, frozen=True):
    when: str
    who: str
    what: str


class StepNow(Struct, frozen=True):
    step: str
    points: str
    answer: str
    why: str


class BookHistory(Struct, frozen=True):
    heading: str
    events: list[Happening]
    steps: list[StepNow]


class History(Struct, frozen=True):
    title: str
    summary: list[str]
    books: list[BookHistory]


def copy_history(results: Results, copy: Dossier, language: Language) -> History:
    """With every marker's work, whether or not it counts in the final mark."""
    sheet = results.sheet
    mark = _MARK.say(language).format(_standing(sheet, copy.entry.id, language))
    who = " · ".join(filter(None, (copy.name, copy.id if copy.id != copy.entry.id else "")))
    summary = [sheet.title.say(language), who, mark]
    if copy.outcome and results.reconciled:
        summary[-1] += f" ({status_name(copy.outcome, language)})"
        summary.append(results.reconciled.settings.say(language))
    sheets: Sequence[MarkSheet] = results.markers or [sheet]
    books = [book for each in sheets if (book := _book_history(each, copy.entry.id, language))]
    return History(_TITLE.say(language).format(copy.entry.id), list(filter(None, summary)), books)


def history_text(history: History, language: Language) -> str:
    blocks = [paragraphs([history.title, *history.summary])]
    for book in history.books:
        lines = [f"== {book.heading}", _WORDS["events"].say(language)]
        for index, event in enumerate(book.events):
            if not index or (event.when, event.who) != (
                book.events[index - 1].when,
                book.events[index - 1].who,
            ):
                lines.append(f"  {event.when}  {event.who}")
            lines.append(f"    {event.what}")
        lines.append(_WORDS["steps"].say(language))
        width = max((len(each.step) for each in book.steps), default=0)
        lines += [f"  {each.step:<{width}}  {each.points:>11}  {each.why}" for each in book.steps]
        blocks.append("\n".join(map(printable, lines)))
    return "\n\n".join(blocks)


def history_pdf(history: History, language: Language) -> bytes:
    from grader.reports.typesetting import compile_pdf

    words = {key: text.say(language) for key, text in _WORDS.items()}
    return compile_pdf("history", {"language": language, "words": words, "history": history})


def _standing(sheet: MarkSheet, copy: str, language: Language) -> str:
    entry = sheet.entries[copy]
    if entry.mark is None:
        return entry.cause.say(language)
    return " / ".join(show_points(each, language) for each in (entry.mark, sheet.out_of) if each is not None)


def _book_history(sheet: MarkSheet, copy: str, language: Language) -> BookHistory | None:
    work = sheet.work
    if work is None or copy not in work.records:
        return None
    with Gradebook.open(sheet.path, read_only=True) as book:
        history = book.history(copy)
    events = []
    for event in history:
        when = event.when.replace("T", " ")
        events.append(Happening(when, event.who, describe(event, language)))
        arrived = event.after.answers if isinstance(event.after, Copy) else {}
        events += [Happening(when, event.who, f"{step} ← {text}") for step, text in arrived.items()]
    answers = work.records[copy].copy.answers
    steps = [
        StepNow(
            step,
            out_of(None if mark.pending else mark.points, mark.max, language),
            answers.get(step, ""),
            mark.message(language),
        )
        for step, mark in work.marks[copy].steps.items()
    ]
    heading = _BOOK.say(language).format(
        file=sheet.path.name, rubric=work.exam.fingerprint[:8], mark=_standing(sheet, copy, language)
    )
    return BookHistory(heading, events, steps)
