"""A page for each student: every step's answer, the expected one, its points and why."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.exam.paper import Exam, Exercise
from grader.exam.solved import Step
from grader.gradebook.records import WHOLE_COPY
from grader.marking.model import StepMark
from grader.marking.wording import expected_answer
from grader.reports.exports import ROUNDED
from grader.reports.table import out_of
from grader.reports.terminal import printable
from grader.results.dossiers import Dossier
from grader.results.reconciliation import Settings

LONGEST_ANSWER = 2000  # characters shown

_HEADINGS = (
    Text("Question", "Question"),
    Text("Your answer", "Votre réponse"),
    Text("Expected", "Réponse attendue"),
    Text("Points", "Points"),
    Text("Why", "Motif"),
)
_COPY, _VARIANT = Text("copy {}", "copie {}"), Text("variant {}", "variante {}")
_NO_TOTAL = Text("No final mark yet", "Note non arrêtée")
_PROVISIONAL = Text("Provisional — {}.", "Provisoire — {}.")
_MARKS = Text("Markers' totals: {}.", "Totaux des correcteurs : {}.")
_ON_PAPER = Text("(see the copy)", "(voir la copie)")
_COMMENT = Text("Comment: {}", "Commentaire : {}")
_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_MARKDOWN = re.compile(r"[\\`*_\[\]<>|#&~$]")


class StepLine(Struct, frozen=True):
    ask: str
    answer: str
    expected: str
    points: str
    apart: str  # each counted marker's points, where they differ
    why: str
    comments: list[str]
    full: bool


class Section(Struct, frozen=True):
    title: str
    points: str
    steps: list[StepLine]


class Page(Struct, frozen=True):
    title: str
    name: str
    labels: str
    total: str
    provisional: str
    notes: list[str]
    sections: list[Section]


class Feedback:
    def __init__(self, exam: Exam, settings: Settings | None, language: Language) -> None:
        self.exam, self.settings, self.language = exam, settings, language
        self._headings = [each.say(language) for each in _HEADINGS]
        self._wording: dict[tuple[int, str], tuple[str, str]] = {}

    def page(self, copy: Dossier) -> Page:
        language, solved, variant = self.language, self.exam.solved, copy.marks[0].variant
        labels = [copy.id, _COPY.say(language).format(copy.entry.id) * (copy.id != copy.entry.id)]
        labels.append(_VARIANT.say(language).format(variant) * (self.exam.variant_count > 1))
        notes = self._comments(copy, WHOLE_COPY)
        if copy.outcome and copy.outcome.counted and self.settings:
            totals = self._listed(copy.outcome.marks)
            notes.append(f"{_MARKS.say(language).format(totals)} {self.settings.say(language)}")
        if solved.rounding:
            notes.append(ROUNDED.say(language).format(show_points(solved.rounding.to, language)))
        mark = copy.entry.mark
        return Page(
            solved.title.say(language) or solved.id,
            _plain(copy.name),
            _plain(" · ".join(filter(None, labels))),
            _NO_TOTAL.say(language) if mark is None else out_of(mark, solved.total, self.language),
            _PROVISIONAL.say(language).format(copy.entry.cause.say(language)) if mark is None else "",
            notes,
            [self._section(copy, each, variant) for each in self.exam.paper(variant).exercises.values()],
        )

    def pdf(self, pages: Sequence[Page]) -> bytes:
        from grader.reports.typesetting import compile_pdf

        return compile_pdf(
            "feedback", {"language": self.language, "headings": self._headings, "pages": pages}
        )

    def markdown(self, page: Page) -> str:
        who = " · ".join(filter(None, (page.name, page.labels)))
        blocks = [f"# {_escaped(page.title)}", f"**{_escaped(who)}**", f"**{page.total}**"]
        blocks += map(_escaped, filter(None, (page.provisional, *page.notes)))
        for section in page.sections:
            rows = [self._headings, ["---", "---", "---", "--:", "---"]]
            for line in section.steps:
                points, why = f"{line.points}\n{line.apart}", "\n".join([line.why, *line.comments])
                rows.append([_escaped(cell) for cell in (line.ask, line.answer, line.expected, points, why)])
            blocks.append(f"## {_escaped(section.title)} ({section.points})")
            blocks.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
        return "\n\n".join(blocks) + "\n"

    def _section(self, copy: Dossier, exercise: Exercise, variant: int) -> Section:
        problem = exercise.problem
        points = [copy.points(step.id) for step in problem.steps]
        earned = None if None in points else sum(filter(None, points), Fraction(0))
        steps = [self._line(copy, exercise, step, variant) for step in problem.steps]
        title = exercise.fill(problem.title, self.language) or problem.id
        return Section(title, out_of(earned, problem.points, self.language), steps)

    def _line(self, copy: Dossier, exercise: Exercise, step: Step, variant: int) -> StepLine:
        language = self.language
        if (variant, step.id) not in self._wording:
            ask = exercise.fill(step.ask, language) or step.name
            self._wording[variant, step.id] = ask, expected_answer(exercise, step, language)
        ask, expected = self._wording[variant, step.id]
        marks = [mark.steps[step.id] for mark in copy.marks]
        answer = "\n".join(_distinct(_plain(each.copy.answers.get(step.id, "")) for each in copy.records))
        unseen = step.kind == "sketch" or any(each.copy.on_paper for each in copy.records)
        if not answer and unseen and any(mark.verdict != "blank" for mark in marks):
            answer = _ON_PAPER.say(language)
        points = copy.points(step.id)
        differ = points is not None and len({mark.points for mark in marks}) > 1
        ticks = {n for each in copy.records if (done := each.decisions.get(step.id)) for n in done.ticks}
        met = [f"✓ {exercise.fill(each.say, language)}" for n, each in enumerate(step.criteria) if n in ticks]
        if differ:  # run together, "Correct." and "The formula is missing." would contradict each other
            why = _distinct(
                f"({show_points(mark.points, language)}) {_reasons([mark], language)}" for mark in marks
            )
        else:
            why = [_reasons(marks, language)]
        return StepLine(
            ask,
            answer,
            expected,
            out_of(points, step.points, self.language),
            f"({self._listed(mark.points for mark in marks)})" if differ else "",
            _plain("\n".join([*why, *met])),
            self._comments(copy, step.id),
            points == step.points,
        )

    def _comments(self, copy: Dossier, step: str) -> list[str]:
        comments = _distinct(_plain(record.comments.get(step, "")) for record in copy.records)
        return [_COMMENT.say(self.language).format(each) for each in comments]

    def _listed(self, numbers: Iterable[Fraction | None]) -> str:
        between = " ; " if self.language == "fr" else ", "
        return between.join(show_points(each, self.language) for each in numbers if each is not None)


def file_stems(ids: Sequence[str]) -> list[str]:
    """Names that Windows accepts, and that stay distinct where case does not count."""
    plain = [unicodedata.normalize("NFKD", each).encode("ascii", "ignore").decode() for each in ids]
    stems = [re.sub(r"[^A-Za-z0-9_-]+", "_", each).strip("_-")[:60] for each in plain]
    uses = Counter(stem.lower() for stem in stems)
    names: dict[str, str] = {}
    for each, stem in zip(ids, stems, strict=True):
        if stem != each or uses[stem.lower()] > 1 or _RESERVED.fullmatch(stem) or not stem:
            stem = f"{stem or 'copy'}-{hashlib.sha256(each.encode()).hexdigest()[:8]}"
        while stem.lower() in names:
            stem += "_"
        names[stem.lower()] = stem
    return list(names.values())


def _reasons(marks: Sequence[StepMark], language: Language) -> str:
    return " ".join(_distinct(reason.say(language) for mark in marks for reason in mark.reasons))


def _distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def _plain(text: str) -> str:
    cut = text[:LONGEST_ANSWER] + " […]" * (len(text) > LONGEST_ANSWER)
    return "\n".join(filter(None, (printable(line).strip() for line in cut.splitlines())))


def _escaped(text: str) -> str:
    return "<br>".join(_MARKDOWN.sub(r"\\\g<0>", text.strip()).splitlines())
