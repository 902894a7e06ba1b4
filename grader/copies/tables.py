"""Tables of answers: wide, with a row a copy, or long, with a row an answer."""

import re
from collections import Counter
from collections.abc import Iterator

from msgspec.structs import replace

from grader.copies.batch import Batch, Finding
from grader.copies.column_map import ColumnMap
from grader.copies.draft import Draft
from grader.copies.grids import Grid, Row
from grader.copies.guards import unguarded
from grader.copies.headings import Field, is_summary, squeeze
from grader.copies.layout import Layout, find_layout, layout_of
from grader.copies.sources import Source
from grader.copies.step_names import StepNames, Target, header_unit, is_unit
from grader.exam.paper import Exam
from grader.marking.model import Doubt

_MONTH = r"(?:jan|f[eé][bv]|mar|a[pv]r|ma[iy]|jun|juin|jul|juil|aug|ao[uû]|sep|oct|nov|d[eé]c)[a-zéû]{0,6}\.?"
_DAY = r"(?:0?[1-9]|[12]\d|3[01])"
# What is left of a date or an error once a workbook is saved as CSV.
_DAMAGED = re.compile(
    rf"(?P<date>(?:{_DAY}([/.-]){_DAY}\2(?:19|20)\d\d|\d\d/\d\d/\d\d|\d{{4}}([/-])\d\d\3\d\d)(?:[ T][\d:]+)?"
    rf"|{_DAY}[-/. ]+{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d{{2,4}}|\d\d?:\d\d:\d\d)"
    r"|#(?:[a-z/0]+[!?]|N/A|#+)|Err\s?:\s?\d{3}",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"# \D")
_RULE = re.compile(r"(:?---+:?|```\w*)?")  # left by Markdown
_DIGIT = re.compile(r"\d")
_FIGURE = re.compile(r"[-+\d.,\s%eE]*|[#=].*")
_SPLIT_DECIMAL = re.compile(r"\d\0\d")
_DASHES = ("-", "'-")  # Moodle's mark for a question left unanswered
_LAYOUTS = 'Head the columns "id" and the step ids, or "id", "step" and "answer".'
_USE_A_MAP = 'Write a column map with "grader template EXAM --columns-of FILE", then give it with --columns.'


def read_tables(
    exam: Exam, grids: list[Grid], source: Source, names: StepNames, columns: ColumnMap
) -> list[Batch]:
    """One batch a sheet."""
    layouts = [find_layout(grid.rows, names, columns) for grid in grids]
    some_answers = any(layout and layout.holds_answers for layout in layouts)
    batches = []
    for grid, layout in zip(grids, layouts, strict=True):
        place = f"{grid.file}[{grid.sheet}]" if len(grids) > 1 else grid.file
        batch = Batch()
        if layout and layout.holds_answers:
            _Table(exam, grid, place, source, names, columns, batch).read(layout)
        elif some_answers and not _may_hold_answers(grid, layout):
            batch.skipped += [Finding(place, "is a sheet without answers.")] if grid.rows else []
        elif grid.rows:
            batch.rejected.append(Finding(place, _why_no_answers(layout)))
        batches.append(batch)
    if not any(batch.copies or batch.rejected for batch in batches):
        batches.append(Batch(rejected=[Finding(source.name, "holds no copies.")]))
    return batches


def _may_hold_answers(grid: Grid, layout: Layout | None) -> bool:
    if layout and layout.says_who:
        return bool(layout.targets)
    return any(sum(map(bool, row.cells)) > 2 for row in grid.rows)


def _why_no_answers(layout: Layout | None) -> str:
    if layout is None:
        return f"has no header that names a step of this exam. {_LAYOUTS}"
    if layout.numbered:
        return f"its columns are numbered, which does not say what step each one answers. {_USE_A_MAP}"
    return f"has no column that names a step of this exam. {_LAYOUTS} For a form's export: {_USE_A_MAP}"


class _Table:
    def __init__(
        self,
        exam: Exam,
        grid: Grid,
        place: str,
        source: Source,
        names: StepNames,
        columns: ColumnMap,
        batch: Batch,
    ) -> None:
        self.exam, self.grid, self.place, self.source = exam, grid, place, source
        self.names, self.columns, self.batch = names, columns, batch
        self.usual_width = Counter(len(row.cells) for row in grid.rows).most_common(1)[0][0]

    def read(self, first: Layout) -> None:
        for layout, rows in self._parts(first):
            rows = [row for row in self._without_notes(layout, rows) if self._is_whole(layout, row)]
            if not layout.says_who and not layout.long and len(rows) > 1:
                self._reject(
                    layout.header, f'there is no "id" column, so {len(rows)} rows are not marked. Add one.'
                )
                continue
            if not layout.long:
                self._report_columns(layout, rows)
            for draft in self._long(layout, rows) if layout.long else self._wide(layout, rows):
                draft.file(self.exam, self.source, self.batch)

    def _at(self, row: Row) -> str:
        return f"{self.place}:{row.line}"

    def _reject(self, row: Row, message: str) -> None:
        self.batch.rejected.append(Finding(self._at(row), message))

    def _parts(self, layout: Layout) -> Iterator[tuple[Layout, list[Row]]]:
        """Tables that were pasted one under another each keep their own header."""
        marks = {layout.header.cell(column) for column in layout.fields.values()} - {""}
        rows: list[Row] = []
        for row in self.grid.rows:
            if row.line <= layout.header.line:
                self._check_title(layout, row)
                continue
            if not marks.isdisjoint(row.cells):
                again = layout_of(row, None, self.names, self.columns)
                if again.is_plain_header:
                    yield layout, rows
                    layout, rows = again, []
                    continue
            rows.append(row)
        yield layout, rows

    def _check_title(self, layout: Layout, row: Row) -> None:
        """Sorting a whole sheet moves the header down among the copies."""
        answers = [row.cell(column) for column in layout.targets]
        if row is layout.header or not _DIGIT.search(row.cell(layout.id_column or 0)):
            return
        if sum(1 for answer in answers if _DIGIT.search(answer)) >= max(1, min(2, len(answers))):
            self._reject(row, "this row is above the header. If it is a copy, move it below.")

    def _without_notes(self, layout: Layout, rows: list[Row]) -> Iterator[Row]:
        """Leave out comments and totals, and take up a row of units under the header."""
        who = layout.id_column if layout.id_column is not None else layout.fields.get("name", 0)
        for index, row in enumerate(rows):
            label = row.cell(who) or (row.cell(0) if 0 not in layout.targets else "")
            comment = next(filter(_COMMENT.match, (row.cell(0), label)), "")
            variant = row.cell(layout.fields["variant"]) if "variant" in layout.fields else ""
            is_total = index >= len(rows) - 5 and is_summary(label)
            if variant.isdecimal() and not comment and not (is_total and _sums_up(layout, row)):
                yield row  # a copy, even if its id is "unit" or "mean"
            elif index < 3 and not layout.long and self._is_units(layout, row, comment or label):
                for column, target in layout.targets.items():
                    if not target.unit and target.step and self.exam.steps[target.step].kind == "quantity":
                        layout.targets[column] = replace(
                            target, unit=header_unit(row.cell(column).strip("[]"))
                        )
            elif is_total:
                self.batch.skipped.append(Finding(self._at(row), "is a row of totals."))
            elif comment and squeeze(comment) != "question":
                self.batch.skipped.append(Finding(self._at(row), "is a comment."))
            elif not comment and not all(_RULE.fullmatch(cell) for cell in row.cells):
                yield row

    def _is_units(self, layout: Layout, row: Row, label: str) -> bool:
        if squeeze(label) in ("unit", "units", "unite", "unites"):
            return True
        nobody = layout.says_who and not any(row.cell(column).strip("-") for column in layout.fields.values())
        units = (header_unit(row.cell(column).strip("[]")) for column in layout.targets)
        return nobody and not row.fault and all(is_unit(unit) for unit in units if unit)

    def _is_whole(self, layout: Layout, row: Row) -> bool:
        """A separator inside an answer moves every later answer to the wrong step."""
        if row.fault:
            self._reject(row, f'the row "{row.cell(0)[:20]}…" {row.fault}')
            return False
        width = len(layout.header.cells)
        if self.grid.dialect is None or len(row.cells) <= width:
            return True
        delimiter = self.grid.dialect.delimiter
        if any(row.cells[width:]) or (delimiter == "," and _SPLIT_DECIMAL.search("\0".join(row.cells))):
            whose = row.cell(layout.id_column or 0)[:40]
            cause = f'the row of "{whose}" has {len(row.cells)} cells, and the header has {width}.'
            self._reject(row, f"{cause} Put an answer that holds {delimiter!r} in quotation marks.")
            return False
        return True

    def _report_columns(self, layout: Layout, rows: list[Row]) -> None:
        first = min([*layout.fields.values(), *layout.targets])
        for column in range(first, max((len(row.cells) for row in rows), default=0)):
            headless = not layout.header.cell(column) and column not in layout.fields.values()
            if headless and column not in layout.targets and any(row.cell(column) for row in rows):
                named = {target.step for target in layout.targets.values()}
                heading = f"column {column + 1}"
                complaint = f"{heading} has no heading. Write its step's id above it."
                layout.targets[column] = Target(
                    heading, complaint=complaint, loose=not named >= {*self.exam.steps}
                )
        for column, target in sorted(layout.targets.items()):
            if target.complaint:
                cause = f"the column {target.complaint}" if layout.header.cell(column) else target.complaint
                self.batch.warnings.append(Finding(self._at(layout.header), cause))

    def _draft(self, layout: Layout, row: Row) -> Draft:
        def cell(field: Field) -> str:
            return unguarded(row.cell(layout.fields[field])) if field in layout.fields else ""

        name = f"{cell('name')} {cell('first_name')}".strip()
        if layout.id_column is None:
            copy_id = name if layout.says_who else self.source.copy_id
        elif layout.id_column in row.doubts:
            copy_id = ""  # a date or an error is nobody's id
        else:
            copy_id = unguarded(row.cell(layout.id_column)) or cell("login")
        return Draft(self._at(row), copy_id, name, cell("variant"), cell("scan"))

    def _wide(self, layout: Layout, rows: list[Row]) -> Iterator[Draft]:
        for row in rows:
            draft = self._draft(layout, row)
            if self.source.own_folder and len(rows) == 1:  # a student's own sheet
                draft.id, draft.name = draft.id or self.source.copy_id, draft.name or self.source.student
            for column, target in layout.targets.items():
                mapped = column in layout.mapped
                if (text := row.cell(column)) and not (mapped and text in _DASHES):
                    _add(draft, target, row, column, join=mapped)
            if len(row.cells) < self.usual_width <= len(layout.header.cells):
                self._doubt_short_row(layout, row, draft)
            yield draft

    def _doubt_short_row(self, layout: Layout, row: Row, draft: Draft) -> None:
        missing = [
            each.step for column, each in layout.targets.items() if column >= len(row.cells) and each.step
        ]
        if missing and self.grid.dialect:
            draft.doubts |= dict.fromkeys(missing, "uncertain-step")
            cause = f"the row has {len(row.cells)} cells, and the header has {len(layout.header.cells)}."
            draft.warn(f"{cause} Check that none is missing, and end it with empty cells.")

    def _long(self, layout: Layout, rows: list[Row]) -> Iterator[Draft]:
        grouped: dict[str, list[tuple[Draft, Row]]] = {}
        for row in rows:
            draft = self._draft(layout, row)
            if draft.id:
                grouped.setdefault(draft.id, []).append((draft, row))
            else:
                yield draft
        reported: set[str] = set()
        for group in grouped.values():
            draft = group[0][0]
            if clash := self._gather(draft, [each for each, _ in group]):
                self._reject(group[0][1], clash)
                continue
            keys = [self._key(layout, row) for _, row in group]
            distinct = tuple(dict.fromkeys(keys))
            targets = dict(zip(distinct, self.names.targets(distinct), strict=True))
            for key, (_, row) in zip(keys, group, strict=True):
                target = targets[key]
                if target.complaint and key not in reported:
                    reported.add(key)
                    self.batch.warnings.append(Finding(self._at(row), target.complaint))
                kind = self.exam.steps[target.step].kind if target.step else None
                if kind == "quantity" and "unit" in layout.fields and row.cell(layout.fields["unit"]):
                    target = replace(target, unit=header_unit(row.cell(layout.fields["unit"])))
                _add(draft, target, row, layout.fields["answer"], join=kind == "equation")
            yield draft

    def _key(self, layout: Layout, row: Row) -> str:
        key = row.cell(layout.fields["step"])
        key = self.columns.get(key) or key
        problem = (
            self.names.problem(row.cell(layout.fields["problem"])) if "problem" in layout.fields else None
        )
        return f"{problem}.{key}" if problem and not self.names.match(key).problem else key

    def _gather(self, draft: Draft, rows: list[Draft]) -> str:
        """Take the name, variant and scan from whichever row has them. Says so if rows disagree."""
        for field in ("name", "variant", "scan"):
            values = list(dict.fromkeys(filter(None, (getattr(row, field) for row in rows))))
            if len({squeeze(value) for value in values}) > 1:
                return f'the rows of {draft.id} give two {field}s, "{values[0]}" and "{values[1]}". Keep one.'
            setattr(draft, field, values[0] if values else "")
        return ""


def _sums_up(layout: Layout, row: Row) -> bool:
    """A sum dragged along a row adds up the variants too, and leaves nothing but figures and errors."""
    return all(_FIGURE.fullmatch(row.cell(column)) for column in layout.targets)


def _add(draft: Draft, target: Target, row: Row, column: int, join: bool) -> None:
    text = unguarded(row.cell(column))
    doubt: Doubt | None = row.doubts.get(column)
    if not doubt and len(text) < 25 and (damaged := _DAMAGED.fullmatch(text)):
        doubt = "date-cell" if damaged["date"] else "error-cell"
    if text and target.step and column in row.struck and not doubt:
        doubt = "conflict"
        draft.warn(f"{target.step} has text that is struck out. Delete it, or remove the line through it.")
    if column in row.percents and target.unit == "%":
        target = replace(target, unit="")
    draft.add(target, text, row.line, doubt, join)
