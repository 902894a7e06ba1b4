"""The panel on one step: its verdict, the student beside the reference, and what the marker left."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from rich.text import Text as Styled

from grader.common.language import Language
from grader.exam.paper import Exercise
from grader.gradebook.history import FLAG_NAMES
from grader.gradebook.marks import Marks
from grader.gradebook.records import WHOLE_COPY, Stamp
from grader.marking.model import StepMark
from grader.marking.wording import how_read
from grader.results.differences import step_differences
from grader.tui.keys import shown_key
from grader.tui.look import COMMENTED, DECIDED, DIFFERS, FLAGGED, SIGNS, Look, beside, one_line, plain, wrap
from grader.tui.plots import draw_plot
from grader.tui.tables import reference_of
from grader.tui.view import StepView, label_of

_SHOWN_LETTERS = 5000
_PLOT_LINES = 8


@dataclass
class Detail:
    look: Look
    marks: Marks
    view: StepView
    others: Sequence[Marks] = ()
    typing: bool = False  # the view is of an answer that is not saved yet
    ticking: bool = False
    _drawn: dict[tuple[int, int], list[Styled]] = field(default_factory=dict)

    def lines(self, width: int, height: int) -> list[Styled]:
        """Asked for once to choose the panel's height, and again to fill it."""
        if (width, height) not in self._drawn:
            self._drawn[width, height] = self._lay_out(width, height)
        return self._drawn[width, height]

    def _lay_out(self, width: int, height: int) -> list[Styled]:
        head = [line for part in self._verdict() for line in wrap(part, width)]
        foot = [line for part in self._remarks() for line in wrap(part, width)]
        roomy = height >= 12
        gap = [Styled()] * roomy
        left_width = (width - 3) // 2
        right_width = width - 3 - left_width
        left = [line for part in self._student() for line in wrap(part, left_width)]
        right = [line for part in self._reference() for line in wrap(part, right_width)]
        if self.view.step.kind == "sketch" and self.view.step.plot and height >= _PLOT_LINES:
            # The plot takes the whole right side, and the words go beside it.
            parts = [*self._verdict(), *self._checklist(), *self._written(), *self._remarks()]
            left = [line for part in parts for line in wrap(part, left_width)]
            step, look = self.view.step, self.look
            right = draw_plot(self.view.exercise, step.name, right_width, height, look.language, look.colours)
            return beside(left, right, left_width, Styled("   "))
        columns = beside(left, right, left_width, Styled(" │ ", self.look.colours.rule))
        # What asks for attention comes first where the panel is too short for everything.
        if len(head) + len(columns) + len(foot) + 2 * roomy > height:
            return head + foot + columns
        lines = head + gap + columns + gap * bool(foot) + foot
        # Spare lines hold the question, where the border cut it short, and then the givens.
        view, language = self.view, self.look.language
        title = view.title(self.look)
        extras = wrap(title, width, self.look.colours.faint) if len(title) > width - 2 else []
        if roomy:
            extras += [self._faint(line) for line in _givens(view.exercise, language, width)]
        spare = height - len(lines) - len(extras)
        return lines + [Styled()] * spare + extras if spare >= 0 else lines

    def _verdict(self) -> Iterator[Styled]:
        look, view, mark = self.look, self.view, self.view.mark
        colour = view.sign(look)[1]
        line = Styled.assemble((view.verdict(look), f"bold {colour}"), "  ")
        line.append(
            look.out_of(mark.points, mark.max) if not mark.pending else self._open_points(mark), "bold"
        )
        if mark.decided and not self.typing:
            line.append(f"  {DECIDED} {_signed(view.record.stamps.get(view.step.id))}", look.colours.faint)
            yield line
            if view.answer:
                machine = self.marks.machine(view.record.copy.id, view.step.id)
                got = "?" if machine.pending else look.points(machine.points)
                words = look.say("The machine gave", "La machine donnait")
                yield self._faint(f"{words} {SIGNS[machine.verdict]} {got}. {machine.message(look.language)}")
        else:
            said = view.unmarked or (
                mark.reason == mark.verdict and len(mark.reasons) == 1 and not mark.carried_from
            )
            why = (each.say(look.language) for each in mark.reasons if each.code != "prose.suggested")
            yield line.append("" if said else f"  {plain(' '.join(why))}")

    def _open_points(self, mark: StepMark) -> str:
        look = self.look
        if mark.suggested is not None:
            return f"{look.say('suggested', 'proposé')} {look.out_of(mark.suggested, mark.max)}"
        if mark.points:
            pending = f"{look.points(mark.pending)} {look.say('pending', 'en attente')}"
            return f"{look.out_of(mark.points, mark.max)}, {pending}"
        return f"{look.say('out of', 'sur')} {look.points(mark.max)}"

    def _student(self) -> Iterator[Styled]:
        look, view = self.look, self.view
        yield self._faint(look.say("Student", "Candidat"))
        yield from self._written()
        if view.answer and view.step.kind not in ("prose", "sketch"):
            read = how_read(view.exercise, view.step, view.answer, look.language)
            if read and (self.typing or _bare(read) != _bare(view.answer)):
                label = look.say("read as ", "lu : ")
                yield Styled.assemble((label, look.colours.faint), (plain(read), look.colours.accent))
        if view.record.copy.on_paper and not view.answer:
            yield self._faint(look.say("(on the paper)", "(sur la copie)"))
        elif not view.answer:
            yield self._faint("—")
        if not self.typing:
            for line in view.record.copy.origins.get(view.step.id, ()):
                yield self._faint(f"{look.say('line', 'ligne')} {line.number} │ {line.text}")

    def _written(self) -> Iterator[Styled]:
        if answer := self.view.answer:
            yield Styled(plain(answer[:_SHOWN_LETTERS] + "…" * (len(answer) > _SHOWN_LETTERS)), "bold")

    def _reference(self) -> Iterator[Styled]:
        look, view, step = self.look, self.view, self.view.step
        split = [
            f"{words} {look.points(points)}"
            for words, points in (
                (look.say("formula", "formule"), step.formula_points),
                (look.say("value", "valeur"), step.value_points),
            )
            if points
        ]
        yield self._faint(" · ".join([look.say("Reference", "Corrigé"), *split]))
        if not self.ticking and step.kind != "sketch":  # whose reference is its checklist
            yield Styled(plain(reference_of(view.exercise, step.name, look.language)), "bold")
        if own := view.own_value(look):
            words = look.say("from their own numbers: ", "avec ses propres valeurs : ")
            yield Styled.assemble(f"{SIGNS['carried']} {words}", (own, "bold"), style=look.colours.carried)
        if view.mark.carried_from and view.mark.reason != "carried":  # which says it already
            steps = (each.rpartition(".")[2] for each in view.mark.carried_from)
            names = view.exercise.named(steps, look.language)
            words = look.say("error carried from", "erreur reportée de")
            yield Styled(f"  {words} {names}", look.colours.carried)
        yield from self._checklist()

    def _checklist(self) -> Iterator[Styled]:
        look, view = self.look, self.view
        ticks = view.ticks
        tick = (
            ("[?] ", f"bold {look.colours.review}")
            if view.suggestion
            else ("[✓] ", f"bold {look.colours.good}")
        )
        for index, criterion in enumerate(view.step.criteria):
            yield Styled.assemble(
                look.heading(f"{index + 1} ") if self.ticking else "",
                tick if index in ticks else ("[ ] ", look.colours.faint),
                plain(view.exercise.fill(criterion.say, look.language)),
                (f" ({look.points(criterion.points)})", look.colours.faint),
            )

    def _remarks(self) -> Iterator[Styled]:
        look, record, step = self.look, self.view.record, self.view.step
        if self.typing:
            return
        whole = look.say("whole copy: ", "copie entière : ")
        for where, prefix in ((step.id, ""), (WHOLE_COPY, whole)):
            if flag := record.flags.get(where):
                yield Styled(f"{FLAGGED} {prefix}{FLAG_NAMES[flag].say(look.language)}", look.colours.partial)
            if comment := record.comments.get(where):
                yield Styled.assemble((f"{COMMENTED} {prefix}", look.colours.partial), plain(comment))
        for other in self.others:
            if record.copy.id in other.book.records and step.id in other.book.exam.steps:
                yield self._other_marker(other)
        if self.view.loose:
            key = shown_key("loose_lines", look.language)
            words = look.say(
                f"Lines that fit no step ({key} to attach):", f"Lignes isolées ({key} pour rattacher) :"
            )
            yield Styled(words, look.colours.review)
            for line in self.view.loose[:5]:
                yield Styled.assemble((f"{line.number:>4} │ ", look.colours.faint), one_line(line.text[:300]))
            if len(self.view.loose) > 5:
                yield self._faint(f"     │ … +{len(self.view.loose) - 5}")

    def _other_marker(self, other: Marks) -> Styled:
        look, mine = self.look, self.view
        theirs = StepView.of(other, mine.record.copy.id, mine.step.id)
        both = [marks[mine.record.copy.id] for marks in (self.marks, other)]
        differs = any(each.step == mine.step.id for each in step_differences(both))
        parts = [
            f"{DIFFERS if differs else ' '} {other.book.marker}",
            theirs.verdict(look),
            "" if theirs.mark.pending else look.out_of(theirs.mark.points, theirs.mark.max),
            theirs.answer if theirs.answer != mine.answer else "",
            f"{COMMENTED} {comment}" if (comment := theirs.record.comments.get(mine.step.id)) else "",
        ]
        return Styled(one_line("  ".join(filter(None, parts))), look.colours.partial if differs else "")

    def _faint(self, words: str) -> Styled:
        return Styled(plain(words), self.look.colours.faint)


@lru_cache(maxsize=64)
def _givens(exercise: Exercise, language: Language, width: int) -> list[str]:
    pairs = (
        f"{label_of(exercise, name, language)} = {exercise.show_value(name, language, digits=9)}"
        for name in exercise.givens
    )
    unbroken = "   ".join(pair.replace(" ", "\xa0") for pair in pairs)
    return textwrap.wrap(unbroken, max(width, 1), break_on_hyphens=False)


def _bare(maths: str) -> str:
    return "".join(maths.split()).replace(",", ".")


def _signed(stamp: Stamp | None) -> str:
    return one_line(f"{stamp.who}, {short_time(stamp.when)}") if stamp else ""


def short_time(when: str) -> str:
    return when[:16].replace("T", " ")
