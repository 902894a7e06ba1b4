"""Blank answer sheets, and the first draft of a column map."""

import io
import json
from pathlib import Path

from msgspec import Struct

from grader.common.errors import GraderError
from grader.common.language import Language, Text
from grader.copies import column_map, documents
from grader.copies.grids import load_grids
from grader.copies.headings import RESPONSE, squeeze
from grader.copies.layout import Layout, find_layout, layout_of
from grader.copies.step_names import StepNames
from grader.exam.paper import Exam
from grader.reports.scores import csv_line
from grader.reports.table import for_cell

_QUESTION = Text("# question", "# question")
_UNIT = Text("# unit", "# unité")
_SHEET = Text("Answers", "Réponses")
_HOW_TO_ANSWER = Text(
    "After each colon, write the formula, then the value with its unit: formula = value unit.",
    "Après chaque deux-points, écrivez la formule, puis la valeur et son unité : formule = valeur unité.",
)
_HOW_TO_MAP = Text(
    "After each column's heading, write the step that it answers, or id, name, variant or ignore.",
    "Après chaque en-tête de colonne, écrivez l'étape correspondante, ou id, name, variant ou ignore.",
)
_IN_ORDER = Text(
    "The responses were paired with the steps in order. Check each one.",
    "Les réponses ont été associées aux étapes dans l'ordre. Vérifiez chacune d'elles.",
)
_STEPS = Text("The steps:", "Les étapes :")


class _Prompt(Struct, frozen=True):
    step: str
    question: str
    unit: str

    def __str__(self) -> str:
        return f"{self.question} [{self.unit}]" if self.unit else self.question


def _prompts(exam: Exam, variant: int, language: Language) -> list[_Prompt]:
    paper = exam.paper(variant)
    prompts = []
    for step in paper.steps.values():
        exercise = paper.exercise_of(step.id)
        unit = exercise.variables[step.name].unit if step.value_points else None
        prompts.append(
            _Prompt(step.id, " ".join(exercise.fill(step.ask, language).split()), unit.text if unit else "")
        )
    return prompts


def _header_rows(exam: Exam, variant: int, language: Language) -> list[list[str]]:
    prompts = _prompts(exam, variant, language)
    return [
        ["id", "name", "variant", *(each.step for each in prompts)],
        [_QUESTION.say(language), "", "", *(each.question for each in prompts)],
        [_UNIT.say(language), "", "", *(each.unit for each in prompts)],
    ]


def csv_sheet(exam: Exam, variant: int, language: Language) -> bytes:
    return b"".join(map(csv_line, _header_rows(exam, variant, language)))


def xlsx_sheet(exam: Exam, variant: int, language: Language) -> bytes:
    import xlsxwriter

    rows = _header_rows(exam, variant, language)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet(_SHEET.say(language))
        # In a text cell, 0012 keeps its zeros, 7.5 does not become a date and =2*q is not run.
        text = {"num_format": "@", "valign": "top"}
        sheet.set_column(0, 2, 14, workbook.add_format(text))
        sheet.set_column(3, len(rows[0]) - 1, 30, workbook.add_format(text | {"text_wrap": True}))
        heading = workbook.add_format(text | {"bold": True, "bg_color": "#DDE5F0"})
        note = workbook.add_format(text | {"italic": True, "text_wrap": True, "bg_color": "#F3F5F8"})
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write_string(number, column, for_cell(cell), note if number else heading)
        sheet.set_row(1, 15 * min(8, max(map(len, rows[1])) // 30 + 1))
        sheet.freeze_panes(len(rows), 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    return content.getvalue()


def yaml_sheet(exam: Exam, variant: int, language: Language) -> bytes:
    lines = [_comment(exam.solved.title.say(language)), _comment(_HOW_TO_ANSWER.say(language))]
    lines += [f"format: {documents.FORMAT}", "id:", "name:", f"variant: {variant}", "answers:"]
    for prompt in _prompts(exam, variant, language):
        lines += [f"  # {prompt}", f"  {prompt.step}:"]
    return "\n".join([*lines, ""]).encode()


def draft_column_map(exam: Exam, export: Path, language: Language) -> bytes:
    """Each heading of an export, with what grader makes of it, for the teacher to complete."""
    names = StepNames(exam)
    layout = _header_of(export, names)
    meanings = {
        column: field
        for field, column in layout.fields.items()
        if field in column_map.FIELDS and field != "ignore"
    }
    steps = {
        column: f"{each.step} ({each.unit})" if each.unit else each.step or ""
        for column, each in layout.targets.items()
    }
    if layout.id_column is not None:
        meanings[layout.id_column] = "id"
    lines = [_comment(_HOW_TO_MAP.say(language))]
    responses = [column for column in steps if RESPONSE.fullmatch(squeeze(layout.header.cell(column)))]
    if len(responses) == len(exam.steps):
        steps |= dict(zip(responses, exam.steps, strict=True))
        lines.append(_comment(_IN_ORDER.say(language)))
    lines += [f"format: {column_map.FORMAT}", "columns:"]
    # Left out of the map, an address still stands in for an id that is empty, as Moodle's often are.
    login = layout.fields.get("login")
    headings = {
        cell: meanings.get(column) or steps.get(column, "ignore")
        for column, cell in enumerate(layout.header.cells)
        if cell and (column in meanings or column != login)
    }
    lines += [
        f"  {json.dumps(heading, ensure_ascii=False)}: {meaning}".rstrip()
        for heading, meaning in headings.items()
    ]
    lines += [
        "",
        _comment(_STEPS.say(language)),
        *(f"#   {each.step}: {each}" for each in _prompts(exam, 0, language)),
    ]
    return "\n".join([*lines, ""]).encode()


def _header_of(export: Path, names: StepNames) -> Layout:
    grids = [grid for grid in load_grids(export) if grid.rows]
    if not grids:
        raise GraderError("is empty.", "Export it again.", file=export)
    no_map = column_map.ColumnMap()
    layouts = (find_layout(grid.rows, names, no_map) for grid in grids)
    widest = max((row for grid in grids for row in grid.rows[:10]), key=lambda row: sum(map(bool, row.cells)))
    return next((each for each in layouts if each and each.says_who), None) or layout_of(
        widest, None, names, no_map
    )


def _comment(text: str) -> str:
    return "# " + " ".join(text.split())
