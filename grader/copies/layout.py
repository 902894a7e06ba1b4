"""Where a table's header is, and what each of its columns holds."""

from msgspec import Struct

from grader.copies.column_map import FIELDS, ColumnMap
from grader.copies.grids import Row
from grader.copies.headings import BESIDE_RESPONSE, NUMBERED, RESPONSE, Field, field_of, rank_of, squeeze
from grader.copies.step_names import StepNames, Target

_TITLE_ROWS = 30
_FORM_START = ("starttime", "heurededebut")
_LONG_ONLY = ("step", "answer", "problem", "unit", "answers")


class Layout(Struct):
    header: Row
    fields: dict[Field, int]
    targets: dict[int, Target]  # the other columns that have a heading
    mapped: set[int]  # by the column map
    numbered: bool  # its answers are under "Response 1" or the like

    @property
    def long(self) -> bool:
        return "step" in self.fields and "answer" in self.fields

    @property
    def id_column(self) -> int | None:
        kinds: tuple[Field, ...] = ("id", "login", "row")
        return next((self.fields[kind] for kind in kinds if kind in self.fields), None)

    @property
    def says_who(self) -> bool:
        return self.id_column is not None or "name" in self.fields or "first_name" in self.fields

    @property
    def named(self) -> int:
        return sum(1 for target in self.targets.values() if target.step)

    @property
    def is_plain_header(self) -> bool:
        """It says whose the answers are, and heads some beyond doubt."""
        return self.says_who and (self.long or self.named > 0)

    @property
    def holds_answers(self) -> bool:
        if not self.says_who:
            return self.long or self.named * 2 > len(self.targets)
        near = any(target.suspects or target.problem for target in self.targets.values())
        return self.is_plain_header or (near and not self.numbered)


def find_layout(rows: list[Row], names: StepNames, columns: ColumnMap) -> Layout | None:
    """The first row that heads answers and says whose they are; failing that, the one most like a header."""
    best, best_known = None, 0
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        known = sum(1 for cell in row.cells if cell and (columns.get(cell) or names.known(cell)))
        if not known:
            continue
        layout = layout_of(row, rows[index - 1] if index else None, names, columns)
        if layout.long or (layout.is_plain_header and (known >= best_known or layout.id_column is not None)):
            return layout
        if known > best_known:
            best, best_known = layout, known
    return best


def layout_of(row: Row, above: Row | None, names: StepNames, columns: ColumnMap) -> Layout:
    headings = _with_row_above(row, above, names)
    moodle = any(RESPONSE.fullmatch(squeeze(heading)) for heading in headings)
    found: dict[Field, list[tuple[int, int]]] = {}
    asked: dict[int, str] = {}
    mapped = set()
    for column, heading in enumerate(headings):
        if meaning := columns.get(heading):
            mapped.add(column)
        field = FIELDS.get(meaning) if meaning else field_of(heading)
        if field and not meaning and field != "id" and names.is_step_name(heading):
            field = None
        if field:
            found.setdefault(field, []).append((-1 if meaning else rank_of(heading), column))
        elif meaning or (heading and not (moodle and BESIDE_RESPONSE.fullmatch(squeeze(heading)))):
            asked[column] = meaning or heading
    if headings[:1] in (["ID"], ["Id"]) and squeeze("".join(headings[1:2])) in _FORM_START and "id" in found:
        # Microsoft Forms numbers its responses under "ID", so any other column of ids is the student's.
        found["id"] = [(rank, column) for rank, column in found["id"] if column or rank < 0] or found["id"]
    if not ("step" in found and "answer" in found):
        for field in [field for field in found if field in _LONG_ONLY]:
            asked |= {column: headings[column] for _, column in found.pop(field)}
    targets = dict(zip(asked, names.targets(tuple(asked.values())), strict=True))
    numbers = {column for column, heading in asked.items() if NUMBERED.fullmatch(squeeze(heading))}
    if numbers == set(asked) and sum(1 for target in targets.values() if not target.step) > 1:
        # Q1 in the series Q1, Q2, Q3, Q4 is a question's number, even if the exam has a step q1.
        targets = {column: Target(heading) for column, heading in asked.items()}
    fields = {field: min(ranked)[1] for field, ranked in found.items()}
    return Layout(row, fields, targets, mapped, moodle or bool(numbers))


def _with_row_above(row: Row, above: Row | None, names: StepNames) -> list[str]:
    """In a header of two rows, the upper one may hold `id`, and each problem above its first step."""
    if above is None or above.line != row.line - 1:
        return row.cells
    headings = []
    problem = None
    for column, cell in enumerate(row.cells):
        upper = above.cell(column)
        problem = names.problem(upper) if upper else problem
        if not cell:
            cell = upper if field_of(upper) else ""
        elif problem and not field_of(cell) and names.match(f"{problem}.{cell}").steps:
            cell = f"{problem}.{cell}"
        headings.append(cell)
    return headings
