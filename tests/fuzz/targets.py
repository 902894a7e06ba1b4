"""What each fuzzer runs. Bad input may be refused; any other exception, even a caught one, is a finding."""

import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from grader.common.errors import GraderError
from grader.copies import workbooks  # noqa: F401 (imported here to be instrumented)
from grader.copies.files import read_copies
from grader.copies.working.reader import read_working
from grader.exam import assembly
from grader.exam.loading import load_exam
from grader.exam.paper import Exam
from grader.exam.shipped import shipped_exams
from grader.exam.solver.order import needs_sympy
from grader.exam.source import read_source
from grader.judge.pairs import compare
from grader.marking.groups import answer_key
from grader.marking.mark import mark_copy, mark_exercise
from grader.marking.model import Copy
from grader.marking.wording import how_read
from grader.notation.answers import read_answer
from grader.notation.display import show
from grader.notation.faults import NotationError
from grader.notation.formulas import parse_quantity, parse_relations
from grader.results.roster import read_key, read_roster
from grader.results.sources import read_marker, read_results
from grader.results.worksheets import read_worksheet
from tests.fuzz import seeds
from tests.key import model_answers
from tests.notation.scopes import parse_unit

EXAMS = [load_exam(name) for name in shipped_exams()]
CONCOURS = load_exam("concours-2021")
STEPS = [(exam.paper(), step) for exam in EXAMS for step in exam.steps.values()]
MODELS = {id: text for exam in EXAMS for id, text in model_answers(exam.paper()).items()}


@cache
def _folder():
    return Path(tempfile.mkdtemp(prefix="scratch-"))


def _saved(name, content):
    (_folder() / name).write_bytes(content)
    return _folder() / name


def _step_and_text(data):
    paper, step = STEPS[data[0] % len(STEPS) if data else 0]
    return paper.exercise_of(step.id), step, data[1:].decode(errors="ignore")


def _check_marks(marks):
    for id, mark in marks.items():
        assert all(reason.code != "internal-error" for reason in mark.reasons), f"{id} {mark.message()[-40:]}"
        assert 0 <= mark.points <= mark.points + mark.pending <= mark.max, "points out of range"
        assert mark.message("fr"), "no message"


def notation(data):
    exercise, step, text = _step_and_text(data)
    scope = exercise.scope(step)
    for statement in read_answer(text, scope).statements:
        for member in statement.members:
            for tree in member.formulas:
                show(tree, None, "fr")
    for read in (parse_unit, parse_quantity, lambda text: parse_relations(text, scope)):
        with suppress(NotationError):
            read(text)


def pair(data):
    reference, _, answer = data.decode(errors="ignore").partition("\t")
    result = compare(reference, answer, domain="real" if len(data) % 2 else "positive")
    assert result.reason != "internal", f"{result.kind} {result.details}"
    result.describe("fr")


def marking(data):
    exercise, step, text = _step_and_text(data)
    _check_marks(mark_exercise(exercise, Copy("1", MODELS | {step.id: text}), None))
    how_read(exercise, step, text, "fr")
    hash(answer_key(exercise, step, text))


def _without_sympy(drafts, progress):
    if any(needs_sympy(draft.problem) for draft in drafts):
        raise GraderError("needs the solver's process.")
    return [draft.problem for draft in drafts]


def exam_file(data):
    assembly.solve_drafts = _without_sympy
    with suppress(GraderError):
        solved = assembly.assemble(read_source(_saved("exam.yaml", data)), print)
        exam = Exam.from_json(Exam(solved).to_json())
        for variant in range(min(exam.variant_count, 3)):
            _check_marks(mark_copy(exam, Copy("1", model_answers(exam.paper(variant)), variant)).steps)


def _read_file(name, content):
    for finding in read_copies(CONCOURS, [_saved(name, content)]).rejected:
        assert "a fault in grader" not in finding.message, f"{name} {finding.message[45:70]}"


def answer_file(data):
    _read_file("class." + ("csv", "yaml", "json", "zip")[data[0] % 4 if data else 0], data[1:])


def workbook(data):
    parts = data.split(b"\0")
    names = (name.decode(errors="ignore")[:200] or "part" for name in parts[::2])
    _read_file("class.xlsx", seeds.zipped(dict(zip(names, parts[1::2], strict=False))))


def old_workbook(data):
    _read_file("class.xls", data)


def working(data):
    exam = EXAMS[data[0] % len(EXAMS) if data else 0]
    with suppress(GraderError):
        copy = read_working(exam, data[1:].decode(errors="ignore"), "1", "1.txt")
        _check_marks(mark_copy(exam, copy).steps)


def mark_table(data):
    path = _saved("marks.json" if data.startswith(b"{") else "marks.csv", data)
    for read in (read_marker, read_results, read_roster, read_key, read_worksheet):
        with suppress(GraderError):
            read(path)


TARGETS = {
    "notation": (notation, lambda: seeds.answers(EXAMS)),
    "compare": (pair, seeds.pairs),
    "marking": (marking, lambda: seeds.answers(EXAMS)),
    "exam": (exam_file, seeds.problems),
    "answer-file": (answer_file, lambda: seeds.answer_files(CONCOURS)),
    "workbook": (workbook, lambda: seeds.workbook_parts(CONCOURS)),
    "xls": (old_workbook, seeds.old_workbooks),
    "working": (working, lambda: seeds.working(EXAMS)),
    "mark-table": (mark_table, seeds.mark_tables),
}
