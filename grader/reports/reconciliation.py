"""Reconciled marks for the terminal."""

from collections import Counter

from grader.common.language import Language, Text
from grader.reports.table import Cell, Table, as_text
from grader.reports.terminal import paragraphs
from grader.results.marks import ABSENT
from grader.results.reconciled import Reconciled
from grader.results.reconciliation import MARKERS, Outcome

STATUS_NAMES = {
    "agreed": Text("agreed", "accord"),
    "third-needed": Text("third-needed", "3e correction attendue"),
    "arbitrated": Text("arbitrated", "arbitrée"),
    "missing": Text("missing", "note manquante"),
}
FINAL, STATUS = Text("final", "note finale"), Text("status", "état")
_SUMMARY = Text(
    "{agreed} agreed, {arbitrated} arbitrated, {third} third-needed, {missing} missing, {absent} absent.",
    "Accord : {agreed} ; arbitrées : {arbitrated} ; 3e correction attendue : {third} ; notes manquantes :"
    " {missing} ; absents : {absent}.",
)


def status_name(outcome: Outcome, language: Language) -> str:
    return (ABSENT if outcome.absent else STATUS_NAMES[outcome.status]).say(language)


def reconciliation_text(reconciled: Reconciled, language: Language) -> str:
    count = len(reconciled.sources)
    rows: list[list[Cell]] = [
        [each.id, *(*each.marks, None)[:count], each.final, status_name(each, language)]
        for each in reconciled.outcomes
    ]
    table = Table(["id", *(each.say(language) for each in (*MARKERS[:count], FINAL, STATUS))], rows)
    notes = [
        f"{each.id} — {each.note.say(language)}."
        for each in reconciled.outcomes
        if each.note and not each.absent
    ]
    parts = (as_text(table, language), paragraphs(notes), paragraphs([reconciled.settings.say(language)]))
    return "\n\n".join(filter(None, parts))


def reconciliation_summary(reconciled: Reconciled, language: Language) -> str:
    counts = Counter(
        "absent" if each.absent else each.status.partition("-")[0] for each in reconciled.outcomes
    )
    return _SUMMARY.say(language).format_map(counts)
