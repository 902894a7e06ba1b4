"""A ranking as a table, as JSON, as a workbook and as a record to sign. All show the same rows."""

from fractions import Fraction

from msgspec.structs import replace

from grader.common.language import Language, Text
from grader.common.points import as_number
from grader.reports import ranking_words as words
from grader.reports.table import Cell, Table, as_text, as_xlsx, rounded
from grader.reports.terminal import paragraphs
from grader.results.marks import Entry
from grader.results.ranking import Place, Ranking
from grader.results.reconciled import number_or_none

_RANK, _CODE, _NAME = Text("Rank", "Rang"), Text("Code", "Code"), Text("Name", "Nom")
_ID, _AVERAGE, _RESULT = Text("Id", "Identifiant"), Text("Average", "Moyenne"), Text("Result", "Résultat")
_RANKING, _RULES = Text("Ranking", "Classement"), Text("Rules", "Règles")
_TIE, _TIED = Text("Tie", "Ex æquo"), Text("tied", "ex æquo")
_PAPER = Text("P{}", "É{}")
_RECORD = {
    "kind": Text("Record of the ranking", "Procès-verbal de classement"),
    "rules": _RULES,
    "open": Text("Marks that are not settled", "Notes non arrêtées"),
    "sources": Text("Marks read from", "Notes lues dans"),
    "done": Text("Drawn up at", "Fait à"),
    "on": Text("on", "le"),
    "jury": Text("The jury", "Le jury"),
    "member": Text("Name and role", "Nom et qualité"),
    "signature": Text("Signature", "Signature"),
    "provisional": Text("PROVISIONAL", "PROVISOIRE"),
}
_BLANK_SIGNATURES = 3
_MOST_DECIMALS = 9


def ranking_text(ranking: Ranking, language: Language) -> str:
    papers = ranking.field.papers
    short = [_PAPER.say(language).format(n) for n in range(1, len(papers) + 1)]
    table = _table(ranking, language, short, codes=False)
    if (name := _NAME.say(language)) in table.headings:
        # Last, where a script written from right to left cannot disturb the figures.
        n = table.headings.index(name)
        rows = [[*row[:n], *row[n + 1 :], row[n]] for row in table.rows]
        decimals = {column - 1: each for column, each in table.decimals.items()}
        table = Table([*table.headings[:n], *table.headings[n + 1 :], name], rows, decimals)
    lines = words.rules(ranking, language)
    lines[: len(papers)] = [f"{each} = {line}" for each, line in zip(short, lines, strict=False)]
    parts = (
        paragraphs(filter(None, (ranking.competition.title, _banner(ranking, language)))),
        as_text(table, language),
        paragraphs([*words.jury_calls(ranking, language), *words.open_marks(ranking, language)]),
        paragraphs([*lines, words.counts(ranking, language)]),
    )
    return "\n\n".join(filter(None, parts))


def ranking_json(ranking: Ranking, language: Language) -> dict[str, object]:
    competition, field = ranking.competition, ranking.field
    return {
        "kind": "grader-ranking",
        "format": 1,
        "title": competition.title,
        "provisional": ranking.provisional,
        "max": as_number(field.out_of),
        "pass_mark": number_or_none(competition.pass_mark),
        "seats": competition.seats,
        "waiting": competition.waiting,
        "tie_breaks": [{rule.prefer: rule.subject} for rule in competition.tie_breaks],
        "papers": [
            {
                "name": paper.name,
                "coefficient": as_number(paper.coefficient),
                "max": as_number(paper.out_of),
                "eliminatory": number_or_none(paper.eliminatory),
                "gap": as_number(paper.settings.gap) if paper.settings else None,
                "rule": paper.settings.rule.value if paper.settings else None,
                "sha256": paper.sha256,
            }
            for paper in field.papers
        ],
        "candidates": [
            {
                "id": place.candidate.person.id,
                "name": place.candidate.person.name,
                "copies": [(entry.id or None) if entry else None for entry in place.candidate.entries],
                "marks": [number_or_none(entry.mark) if entry else None for entry in place.candidate.entries],
                "average": number_or_none(place.average),
                "exact_average": None if place.average is None else str(place.average),
                "rank": place.rank,
                "tied": place.tied,
                "tie_break": place.broken_by,
                "status": place.standing,
                "message": place.note.say(language),
            }
            for place in ranking.places
        ],
        "findings": [*field.doubts, *words.jury_calls(ranking, language)],
    }


def ranking_xlsx(ranking: Ranking, language: Language) -> bytes:
    competition = ranking.competition
    table = _table(ranking, language, [paper.name for paper in ranking.field.papers])
    # A rank stays a number, so that the sheet sorts; the tie has a column of its own.
    rows: list[list[Cell]] = [
        [place.rank, _TIED.say(language) if place.tied else "", *row[1:]]
        for place, row in zip(ranking.places, table.rows, strict=True)
    ]
    table = replace(
        table,
        headings=[table.headings[0], _TIE.say(language), *table.headings[1:]],
        rows=rows,
        decimals={column + 1: each for column, each in table.decimals.items()},
    )
    calls = words.jury_calls(ranking, language)
    notes = [*competition.header, competition.title, *words.rules(ranking, language)]
    notes += [
        words.counts(ranking, language),
        *calls,
        *words.open_marks(ranking, language),
        *ranking.field.doubts,
    ]
    banner = " ".join([_banner(ranking, language), *calls]).strip()
    return as_xlsx(table, _RANKING.say(language), _RULES.say(language), list(filter(None, notes)), banner)


def ranking_pdf(ranking: Ranking, language: Language) -> bytes:
    from grader.reports.typesetting import compile_pdf

    competition, papers = ranking.competition, ranking.field.papers
    table = _table(ranking, language, [paper.name for paper in papers])
    name = _NAME.say(language)
    numeric = range(len(table.headings) - len(papers) - 2, len(table.headings) - 1)
    data = {
        "language": language,
        "words": {key: text.say(language) for key, text in _RECORD.items()},
        "header": competition.header,
        "title": competition.title,
        "provisional": _banner(ranking, language),
        "calls": words.jury_calls(ranking, language),
        "rules": words.rules(ranking, language),
        "counts": words.counts(ranking, language),
        "open": [*words.open_marks(ranking, language), *ranking.field.doubts],
        "columns": [
            {"heading": each, "kind": "number" if n in numeric else "name" if each == name else "text"}
            for n, each in enumerate(table.headings)
        ],
        "rows": [
            {"cells": cells, "standing": place.standing}
            for place, cells in zip(ranking.places, table.shown(language), strict=True)
        ],
        "sources": [f"{paper.path.name} (SHA-256 {paper.sha256[:16]})" for paper in papers],
        "jury": competition.jury or [""] * _BLANK_SIGNATURES,
    }
    return compile_pdf("record", data)


def _banner(ranking: Ranking, language: Language) -> str:
    return words.PROVISIONAL.say(language) if ranking.provisional else ""


def _table(ranking: Ranking, language: Language, papers: list[str], codes: bool = True) -> Table:
    places = ranking.places
    ids = [place.candidate.person.id if place.candidate.known else words.label(place) for place in places]
    copies = [_codes(place) for place in places]
    labels: list[tuple[Text, list[str]]] = [
        (_RANK, [f"{place.rank or ''}{'=' * place.tied}" for place in places]),
        (
            _CODE,
            copies
            if codes and any(each not in ("", own) for each, own in zip(copies, ids, strict=True))
            else [],
        ),
        (_ID, ids),
        (_NAME, [place.candidate.person.name for place in places]),
    ]
    labels = [(heading, cells) for heading, cells in labels if any(cells) or heading is _RANK]
    rows: list[list[Cell]] = [
        [
            *(cells[index] for _, cells in labels),
            *map(_mark, place.candidate.entries),
            place.average,
            words.result(place, language),
        ]
        for index, place in enumerate(places)
    ]
    headings = [*(heading.say(language) for heading, _ in labels), *papers]
    decimals = {len(headings): _decimals(ranking)}
    return Table([*headings, _AVERAGE.say(language), _RESULT.say(language)], rows, decimals)


def _codes(place: Place) -> str:
    return " ".join(dict.fromkeys(entry.id for entry in place.candidate.entries if entry and entry.id))


def _mark(entry: Entry | None) -> Cell:
    if entry is None:
        return "—"
    return "ABS" if entry.absent else "?" if entry.mark is None else entry.mark


def _decimals(ranking: Ranking) -> int:
    """Two, or as many as keep different averages, and the pass mark, from looking equal."""
    values = {place.average for place in ranking.places if place.average is not None}
    values.add(ranking.competition.pass_mark or Fraction(0))
    enough = (
        n for n in range(2, _MOST_DECIMALS) if len({rounded(each, n) for each in values}) == len(values)
    )
    return next(enough, _MOST_DECIMALS)
