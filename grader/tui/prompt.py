"""The line where the marker types, with the list of choices that may go with it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rich.cells import cell_len
from rich.text import Text as Styled
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import Input

from grader.tui.keys import AZERTY_DIGITS, key_name
from grader.tui.look import Look, one_line, plain, spread
from grader.tui.widgets import Pane, Rows

MAX_TYPED = 10_000
_CHOICE_LINES = 7
_EDITING = {binding.key: binding.action for binding in Binding.make_bindings(Input.BINDINGS)}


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
    step: str = ""  # set while an answer to this step is typed, for its preview


class Prompt(Vertical):
    DEFAULT_CSS = """
    Prompt { display: none; dock: bottom; layer: prompt; height: auto; margin-bottom: 1; }
    Prompt #choices { border: round $primary; border-bottom: none; background: $background; }
    Prompt #fault { padding: 0 1; background: $background; }
    Prompt Horizontal { height: 1; background: $surface; }
    Prompt #label { height: 1; }
    Prompt Input { width: 1fr; }
    """

    def __init__(self, look: Look, message: Pane) -> None:
        super().__init__()
        self.message = message  # the screen's own message line is hidden behind the prompt
        self.look = look
        self.question: Question | None = None
        self.choices: Sequence[Choice] = ()
        self.input = Input(compact=True, select_on_focus=False, max_length=MAX_TYPED)
        self.input.cursor_blink = False
        self._label = Pane(self._draw_label, "label")
        self._list = Rows(self._draw_choice, "choices", clicked=self._choose)

    def compose(self) -> ComposeResult:
        yield self._list
        yield self.message
        yield Horizontal(self._label, self.input)

    @property
    def reply(self) -> Reply:
        chosen = self._list.cursor
        return Reply(self.input.value.strip(), self.choices[chosen].value if chosen >= 0 else None)

    def open(self, question: Question, text: str | None = None) -> None:
        self.question = question
        self.display = True
        self._label.styles.width = cell_len(one_line(question.label)) + 4
        self._label.redraw()
        self.input.value = question.text if text is None else text
        self.input.cursor_position = len(self.input.value)
        if text is None:
            self.input.select_all()  # typing replaces what was there; an arrow keeps it
        self.screen.set_focus(self.input, scroll_visible=False)
        self._offer()

    def close(self) -> None:
        self.question = None
        self.display = False
        self.screen.set_focus(None)

    def hints(self) -> list[tuple[str, str]]:
        outcomes = self.question.outcomes if self.question else {}
        hints = [(key, outcome.words) for key, outcome in outcomes.items()]
        hints += [("down", self.look.say("choose", "choisir"))] * bool(self.choices)
        hints.append(("escape", self.look.say("cancel", "abandonner")))
        return [(key_name(key, self.look.language), words) for key, words in hints]

    def write(self, text: str) -> None:
        if self.question and self.question.digits:
            text = text.translate(AZERTY_DIGITS).replace(";", ".")
        self.input.replace(
            plain(text.replace("\r\n", "\n").replace("\r", "\n").replace("\n", "; ")), *self.input.selection
        )
        self._offer()

    async def edit(self, key: str) -> None:
        if key in ("up", "down") and self.choices:
            self._choose(
                max(-1, min(self._list.cursor + (1 if key == "down" else -1), len(self.choices) - 1))
            )
        elif key in _EDITING:
            await self.input.run_action(_EDITING[key])
            self._offer()

    def _offer(self) -> None:
        if self.question:
            text = self.input.value.strip()
            self.choices = self.question.choices(text)
            self._list.display = bool(self.choices)
            self._list.styles.height = (
                min(len(self.choices), max(_CHOICE_LINES, self.app.size.height // 3)) + 1
            )
            self._choose(0 if self.choices and self.question.choose_first(text) else -1)

    def _choose(self, index: int) -> None:
        self._list.show(len(self.choices), index, f"on {self.look.colours.cursor}")

    def _draw_label(self, width: int, height: int) -> list[Styled]:
        return [self.look.heading(f" {one_line(self.question.label)} › ")] if self.question else []

    def _draw_choice(self, index: int, width: int) -> Styled:
        choice = self.choices[index]
        note = Styled(one_line(choice.note) + " ", self.look.colours.faint)
        return spread(Styled(one_line(choice.label[:1000])), note, width)
