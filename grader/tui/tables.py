"""The rows of the desk's two lists: copies, and one copy's steps."""

from collections.abc import Container, Sequence
from functools import cache, lru_cache

from rich.cells import cell_len
from rich.text import Text as Styled

from grader.common.language import Language
from grader.common.points import ZERO
from grader.exam.paper import Exercise
from grader.gradebook.marks import Marks
from grader.gradebook.records import Record
from grader.marking.model import CopyMark
from grader.marking.wording import expected_answer
from grader.tui.look import DIFFERS, FLAGGED, SIGNS, Cells, Look, fit, one_line, spread
from grader.tui.view import StepView, label_of

_ROOMY = 100  # cells, from which the table spells out verdicts and formulas
_POINTS, _NOTES, _VERDICT = 9, 3, 9


def copy_row(look: Look, record: Record, mark: CopyMark, differs: bool, width: int) -> Cells:
    colours, copy = look.colours, record.copy
    signs = FLAGGED * bool(record.flags) + DIFFERS * differs
    total = f"{_aligned(look.points(mark.total)):>5}"
    room = width - len(signs) - len(total) - 3
    id_cells = cell_len(copy.id) + 1 if room > cell_len(copy.id) + 6 else room
    return [
        (fit(copy.id, id_cells), ""),
        (fit(copy.name, room - id_cells) + " ", colours.faint),
        (signs, colours.partial),
        (total, colours.faint if mark.pending else ""),
        (f" {SIGNS['review']}" if mark.pending else "  ", colours.review),
    ]


def _aligned(number: str) -> str:
    """Padded so that decimal marks line up."""
    decimals = number.lstrip("0123456789")
    return number + " " * (3 - len(decimals))


def pending_words(look: Look, mark_pending: str) -> Styled:
    return Styled(f"{mark_pending} {look.say('pending', 'en attente')}", look.colours.review)


@lru_cache(maxsize=1024)
def reference_of(exercise: Exercise, name: str, language: Language) -> str:
    return expected_answer(exercise, exercise.steps[name], language)


@lru_cache(maxsize=1024)
def _short_reference(exercise: Exercise, name: str, language: Language, roomy: bool) -> str:
    """The value first, so that values line up; then its formula, where there is room."""
    whole = reference_of(exercise, name, language).removeprefix(f"{label_of(exercise, name, language)} = ")
    value = exercise.show_value(name, language) if exercise.steps[name].value_points else ""
    if value and roomy:
        return f"{value:<14}  {whole.removesuffix(value).removesuffix(' = ')}"
    return value or whole


class StepTable:
    """One copy's steps under their problems, laid out for a width."""

    def __init__(
        self, look: Look, marks: Marks, copy_id: str, others: Sequence[Marks], differing: Container[str]
    ) -> None:
        self.look, self.marks, self.copy_id, self.differing = look, marks, copy_id, differing
        self.others = [other for other in others if copy_id in other.book.records]
        self.mark = marks[copy_id]
        self.paper = marks.book.exam.paper(self.mark.variant)
        self.rows: list[Exercise | str] = []  # a problem's heading, or a step's id
        labels = []
        for exercise in self.paper.exercises.values():
            self.rows += [exercise, *(step.id for step in exercise.problem.steps)]
            labels += [label_of(exercise, name, look.language) for name in exercise.steps]
        self._longest_label = max(map(cell_len, labels))
        self._carries = any(step.expected is not None for step in self.mark.steps.values())
        self._on_paper = marks.book.records[copy_id].copy.on_paper
        self._made_from = self._sources(copy_id)
        self.widths, self.row = cache(self._widths), cache(self._row)

    def still_shows(self, copy_id: str) -> bool:
        """Most keys change no row, and then the table is kept."""
        return self._sources(copy_id) == self._made_from

    def _sources(self, copy_id: str) -> tuple[object, ...]:
        book = self.marks.book
        return book.records[copy_id], book.exam.fingerprint, self.look.language, self.look.dark

    def _widths(self, width: int) -> dict[str, int]:
        """Of each column that is shown, without the space that follows it."""
        roomy = width >= _ROOMY
        fixed = {
            "label": min(self._longest_label, 22 if roomy else 11),
            # On paper it is what the marker reads. A typed copy needs the room for its answers.
            "own": 14 if roomy else 9 * (self._carries and self._on_paper),
            "verdict": _VERDICT * roomy,
            "others": 6 * len(self.others),
        }
        spare = width - 2 - _POINTS - _NOTES - 2 - sum(cells + 1 for cells in fixed.values() if cells)
        reference = spare // 2 if roomy else min(14, max(spare // 2, spare - 6))
        columns = fixed | {"answer": spare - reference, "reference": reference}
        return {name: cells for name, cells in columns.items() if cells > 0}

    def header(self, width: int) -> Styled:
        say, roomy = self.look.say, width > _ROOMY
        words = {
            "label": "",
            "answer": say("Student", "Candidat"),
            "own": say("↳ Own numbers", "↳ Ses valeurs") if roomy else say("↳ Own", "↳ Report"),
            "reference": say("Reference", "Corrigé"),
            "verdict": "",
            "others": "".join(fit(other.book.marker, 5, "right") + " " for other in self.others),
        }
        widths = self.widths(width - 1)
        cells = "".join(fit(text, widths[name]) + " " for name, text in words.items() if name in widths)
        return Styled(f"   {cells} Points", self.look.colours.faint)

    def _row(self, index: int, width: int) -> Styled | Cells:
        row = self.rows[index]
        return self._problem_row(row, width) if isinstance(row, Exercise) else self._step_row(row, width)

    def _problem_row(self, exercise: Exercise, width: int) -> Styled:
        look = self.look
        marks = [self.mark.steps[step.id] for step in exercise.problem.steps]
        pending = sum((mark.pending for mark in marks), ZERO)
        points = look.points(sum((mark.points for mark in marks), ZERO))
        right = Styled.assemble(
            pending_words(look, look.points(pending)) if pending else "",
            look.heading(f" {points:>4}/{look.points(exercise.problem.points):<4}{'':{_NOTES}}"),
        )
        title = exercise.fill(exercise.problem.title, look.language) or exercise.problem.id
        return spread(Styled.assemble(look.heading(one_line(title))), right, width)

    def _step_row(self, step_id: str, width: int) -> Cells:
        look, colours = self.look, self.look.colours
        view = StepView.of(self.marks, self.copy_id, step_id)
        widths = self.widths(width)
        sign, colour = view.sign(look)
        reference = _short_reference(view.exercise, view.step.name, look.language, width >= _ROOMY)
        own = view.own_value(look)
        if cell_len(own) > widths.get("own", 0):
            own = own.split(" ")[0]  # the unit is in the next column
        theirs = (other[self.copy_id].steps.get(step_id) for other in self.others)
        differs = step_id in self.differing
        cells = {
            "label": (view.label(look), ""),
            "answer": (view.short_answer(widths.get("answer", 0)), ""),
            "own": (own, f"bold {colours.carried}"),
            "reference": (reference, "" if view.unmarked and not own else colours.faint),
            "verdict": ("" if view.unmarked else view.verdict(look)[2:], colour),
            "others": (
                "".join(
                    f"{look.points(each.points) if each and not each.pending else '?':>5} " for each in theirs
                ),
                f"bold {colours.partial}" if differs else colours.faint,
            ),
        }
        return [
            (f"{sign} ", f"bold {colour}"),
            *(
                (fit(text, widths[name]) + " ", style)
                for name, (text, style) in cells.items()
                if name in widths
            ),
            (view.points(look), colour),
            ((DIFFERS * differs + view.notes)[:_NOTES], colours.partial),
        ]
