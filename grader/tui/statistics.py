"""The class's statistics, where a suspiciously common answer can be accepted for all."""

from collections.abc import Iterator, Sequence

from rich.text import Text as Styled

from grader.gradebook.marks import Marks
from grader.gradebook.session import Session
from grader.marking.model import CopyMark
from grader.reports.statistics import (
    Inks,
    agreement_lines,
    histogram_lines,
    key_warning,
    step_lines,
    wrong_answer_lines,
)
from grader.results.statistics import Statistics, class_statistics, marker_agreement
from grader.results.wrong_answers import acceptance
from grader.tui.keys import Place
from grader.tui.look import Look, beside, one_line
from grader.tui.pages import Page
from grader.tui.prompt import Choice, Outcome, Question, Reply
from grader.tui.screen import Refusal


class StatisticsPage(Page):
    places: tuple[Place, ...] = ("statistics", "page", "everywhere")

    def __init__(self, look: Look, session: Session, others: Sequence[Marks]) -> None:
        super().__init__(look, look.say("Statistics", "Statistiques"), self._paragraphs)
        self.session, self.others = session, others
        self.statistics = self._count()

    def _count(self) -> Statistics:
        book = self.session.book
        return class_statistics(book.exam, book.copies(), _all(self.session.marks).values())

    def action_accept(self) -> None:
        look, session = self.look, self.session
        marks = _all(session.marks)
        choices = []
        for answer in self.statistics.wrong:
            if decisions := acceptance(session.book.exam, answer, marks):
                said = answer.value.say(look.language) if answer.value else answer.text
                label = f"{'!' if answer.suspect else ' '} {answer.step}  {said}"
                choices.append(Choice(label, decisions, look.copies(len(decisions))))
        if not choices:
            raise Refusal(
                look.say("There is no common wrong answer.", "Il n’y a pas de réponse fausse fréquente.")
            )

        def accept(reply: Reply) -> None:
            if reply.choice is None:
                raise Refusal(look.say("Choose an answer.", "Choisissez une réponse."))
            session.decide((copy, step, decision) for (copy, step), decision in reply.choice.items())
            self.statistics, self.drawn = self._count(), None
            copies, undo = look.copies(len(reply.choice)), self.hint("undo")
            en = f"Accepted for {copies}. Back at the desk, {undo} undoes it."
            self.tell(look.say(en, f"Accepté pour {copies}. De retour aux copies, {undo} annule."), "good")

        def offered(text: str) -> list[Choice]:
            return [each for each in choices if text.casefold() in each.label.casefold()]

        outcomes = {"enter": Outcome(look.say("accept for all", "accepter pour tous"), accept)}
        self.ask(Question(look.say("Answer to accept", "Réponse à accepter"), outcomes, choices=offered))

    def _paragraphs(self, width: int) -> Iterator[Styled]:
        statistics, language, colours = self.statistics, self.look.language, self.look.colours
        inks = Inks(f"bold {colours.accent}", colours.carried, colours.faint, colours.partial)
        for suspect in statistics.suspects:
            yield Styled(one_line(f"! {key_warning(suspect, language)}"), f"bold {colours.partial}")
        yield from [Styled()] * bool(statistics.suspects)
        column = width // 2 - 2 if width >= 140 else width
        totals = [*histogram_lines(statistics.totals, language, column, inks), Styled()]
        steps = [*step_lines(statistics.steps, language, column, inks), Styled()]
        rest = wrong_answer_lines(statistics.wrong, language, column, inks)
        for other in self.others:
            agreement = marker_agreement(_all(self.session.marks), _all(other))
            title, *lines = agreement_lines(agreement, language, column, inks)
            markers = one_line(f" · {self.session.book.marker} / {other.book.marker}")
            steps += [title.append(markers), *lines, Styled()]
        yield from (
            totals + steps + rest if column == width else beside(totals + rest, steps, column, Styled("    "))
        )


def _all(marks: Marks) -> dict[str, CopyMark]:
    return {copy_id: marks[copy_id] for copy_id in marks.book.records}
