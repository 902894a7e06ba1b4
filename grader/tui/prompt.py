"""The line where the marker types, with the list of choices that may go with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rich.text import Text as Styled
from textual.app import ComposeResult
from textual.geometry import Offset

from grader.tui.keys import AZERTY_DIGITS, key_name
from grader.tui.line import TypedLine
from grader.tui.look import Look, fit, one_line, spread
from grader.tui.widgets import Box, Pane, Rows

_CHOICE_LINES = 7


class Choice(NamedTuple):
    label: str
    value: Any
    note: str = ""


class Reply(NamedTuple):
    text: str
    choice: Any  # the value of the chosen line, or None


class Outcome(NamedTuple):
    words: str  # for the footer
    then: Callable[[Reply], object]  # may be a coroutine function


@dataclass
class Question:
    label: str
    outcomes: dict[str, Outcome]  # by the key that ends the question
    text: str = ""
    choices: Callable[[str], Sequence[Choice]] = field(default=lambda text: ())
    choose_first: Callable[[str], bool] = field(default=lambda text: True)
    digits: bool = False  # read AZERTY's unshifted digit row as digits
    about_cursor: bool = True  # so the copy and step must not change while it is open
    step: str = ""  # set while an answer to this step is typed, for its preview
    warning: str = ""  # shown for as long as it is open


class Prompt(Box):
    """Its line is drawn in place of the screen's message. The choices and the message then float above."""

    DEFAULT_CSS = """
    Prompt { display: none; dock: bottom; layer: prompt; height: auto; margin-bottom: 2; layout: vertical; }
    Prompt #choices { border: round $primary; border-bottom: none; background: $background; }
    Prompt #fault { padding: 0 1; background: $background; }
    """

    def __init__(self, look: Look, message: Pane) -> None:
        super().__init__()
        self.message = message
        self.look = look
        self.question: Question | None = None
        self.choices: Sequence[Choice] = ()
        self.line = TypedLine()
        self._list = Rows(self._draw_choice, "choices", clicked=self._choose)

    def compose(self) -> ComposeResult:
        yield from (self._list, self.message)

    @property
    def reply(self) -> Reply:
        chosen = self._list.cursor
        return Reply(self.line.text.strip(), self.choices[chosen].value if chosen >= 0 else None)

    def open(self, question: Question, kept: Reply | None = None) -> None:
        """`kept` is a reply that could not be acted on, to try again or to mend."""
        self.question = question
        self.line = TypedLine(kept.text if kept else question.text, selected=not kept)
        self._offer()
        values = [choice.value for choice in self.choices]
        if kept and kept.choice in values:
            self._choose(values.index(kept.choice))

    def close(self) -> None:
        self.question = None

    def show(self, message_lines: int) -> None:
        self.display = bool(self.question and (self.choices or message_lines))
        if self.display:
            most = max(_CHOICE_LINES, self.app.size.height // 3)
            self._list.display = bool(self.choices)
            self._list.styles.height = min(len(self.choices), most) + 1
            self.message.styles.height = message_lines
            self.message.redraw()

    def draw_line(self, width: int) -> Styled:
        words = self.question.label if self.question else ""
        label = self.look.heading(f"{fit(words, width * 2 // 3).rstrip()} › ")
        typed, column = self.line.draw(width - label.cell_len, self.look.highlight)
        # Where the system shows an accent or a word that is being composed.
        self.app.cursor_position = Offset(1 + label.cell_len + column, self.app.size.height - 2)
        return Styled.assemble(label, typed)

    def hints(self) -> list[tuple[str, str]]:
        outcomes = self.question.outcomes if self.question else {}
        hints = [(key, outcome.words) for key, outcome in outcomes.items()]
        hints += [("down", self.look.say("choose", "choisir"))] * bool(self.choices)
        hints.append(("escape", self.look.say("cancel", "abandonner")))
        return [(key_name(key, self.look.language), words) for key, words in hints]

    def write(self, text: str) -> None:
        if self.question and self.question.digits:
            text = text.translate(AZERTY_DIGITS).replace(";", ".")
        self.line.write(text)
        self._offer()

    def edit(self, key: str) -> None:
        if key in ("up", "down") and self.choices:
            self._choose(
                max(-1, min(self._list.cursor + (1 if key == "down" else -1), len(self.choices) - 1))
            )
            return
        before = self.line.text
        self.line.edit(key)
        if self.line.text != before:
            self._offer()

    def _offer(self) -> None:
        if self.question:
            text = self.line.text.strip()
            self.choices = self.question.choices(text)
            self._choose(0 if self.choices and self.question.choose_first(text) else -1)

    def _choose(self, index: int) -> None:
        self._list.show(len(self.choices), index, self.look.highlight)

    def _draw_choice(self, index: int, width: int) -> Styled:
        choice = self.choices[index]
        note = Styled(one_line(choice.note) + " ", self.look.colours.faint)
        return spread(Styled(one_line(choice.label[:1000])), note, width)
