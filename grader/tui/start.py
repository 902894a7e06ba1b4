"""The start screen: resume a gradebook, or pick an exam."""

import contextlib
import os
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from rich.text import Text as Styled
from textual.widget import Widget

from grader.common.cache import recall, remember
from grader.common.errors import GraderError
from grader.common.language import Text
from grader.exam.shipped import shipped_exams
from grader.exam.source import read_source
from grader.gradebook.book import SUFFIX, Gradebook
from grader.gradebook.storage import is_gradebook
from grader.tui.keys import Place
from grader.tui.look import Look, fit, one_line
from grader.tui.prompt import Outcome, Question, Reply
from grader.tui.screen import KeyedScreen, brief
from grader.tui.widgets import Rows

DEMO = ""  # in place of a name
_RECENT, _MOST_RECENT, _MOST_FILES = "recent-gradebooks", 8, 40


class Entry(NamedTuple):
    name: str  # what `grader grade` takes
    label: str
    about: Text


def recent_books() -> list[Path]:
    return [Path(line) for line in (recall(_RECENT) or b"").decode("utf-8", "surrogateescape").splitlines()]


def remember_book(path: Path) -> None:
    paths = list(dict.fromkeys([path.resolve(), *recent_books()]))[:_MOST_RECENT]
    remember(_RECENT, "\n".join(map(str, paths)).encode("utf-8", "surrogateescape"))


def _short_path(path: Path) -> str:
    """A book from elsewhere must not look like one in this folder."""
    here = Path.cwd().resolve()
    if path.is_relative_to(here):
        return str(path.relative_to(here))
    return str(path) if len(path.parts) <= 3 else str(Path("…", *path.parts[-2:]))


def _book_entry(path: Path) -> Entry:
    label = _short_path(path)
    try:
        with Gradebook.open(path, read_only=True) as book:
            when = f"{datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d %H:%M}"
            about = (
                f"{Look(each).copies(len(book.records))} · {when} · {book.exam.solved.id}"
                for each in ("en", "fr")
            )
            return Entry(str(path), label, Text(*about))
    except GraderError as error:
        return Entry(str(path), label, Text(brief(error)))


def _exam_entry(name: str) -> Entry | None:
    """None for a YAML file that is something else, such as a copy."""
    with contextlib.suppress(GraderError):
        title = read_source(name).exam.data.get("title", "")
        words = title if isinstance(title, dict) else {"en": title}
        return Entry(name, name, Text(str(words.get("en", "")), str(words.get("fr", ""))))
    return None


class StartScreen(KeyedScreen):
    DEFAULT_CSS = "StartScreen #body { padding: 1 1; }"

    places: tuple[Place, ...] = ("start", "everywhere")

    def __init__(self, look: Look) -> None:
        super().__init__(look)
        self.chosen: str | None = None
        here = sorted(Path().glob(f"*{SUFFIX}"))[:_MOST_FILES]
        # Not Path.is_file, which raises for a share that is out of reach or a folder that is forbidden.
        paths = dict.fromkeys(path.resolve() for path in filter(os.path.isfile, (*here, *recent_books())))
        books = [_book_entry(path) for path in sorted(paths, key=lambda path: -path.stat().st_mtime)]
        files = [
            str(path)
            for pattern in ("*.yaml", "rubrics/*.yaml", "*/exam.yaml")
            for path in sorted(Path().glob(pattern))
        ]
        shipped = {path.resolve() for path in shipped_exams().values()}
        names = [
            *(name for name in files[:_MOST_FILES] if Path(name).resolve() not in shipped),
            *shipped_exams(),
        ]
        trial = Text(
            "A synthetic class to try the keys on", "Une classe synthétique pour essayer les touches"
        )
        sections = (
            (Text("Resume a gradebook", "Reprendre un carnet"), books),
            (
                Text("Mark an exam", "Corriger un sujet"),
                [entry for entry in map(_exam_entry, names) if entry],
            ),
            (Text("Try it", "Essayer"), [Entry(DEMO, "demo", trial)]),
        )
        self.lines: list[Entry | Text] = []
        for title, entries in sections:
            if entries:
                self.lines += [title, *entries, Text()]
        self.cursor = 1
        self.rows = Rows(self._row, "body", clicked=self._clicked).add_class("framed")

    def body(self) -> Widget:
        return self.rows

    def heading(self, width: int) -> tuple[Styled, Styled]:
        words = self.look.say("mark worked exams, step by step", "corriger des copies, question par question")
        return Styled.assemble(self.look.heading("grader"), (f"  {words}", self.look.colours.faint)), Styled()

    def redraw(self) -> None:
        self.rows.show(len(self.lines), self.cursor, self.look.highlight)
        super().redraw()

    def action_down(self) -> None:
        self._move(range(self.cursor + 1, len(self.lines)))

    def action_up(self) -> None:
        self._move(range(self.cursor - 1, 0, -1))

    def action_open(self) -> None:
        if isinstance(entry := self.lines[self.cursor], Entry):
            self._choose(entry.name)

    def action_open_path(self) -> None:
        def typed(reply: Reply) -> None:
            if name := reply.text.strip("'\""):
                self._choose(os.path.expanduser(name))  # noqa: PTH111 (Path.expanduser raises on an unknown user)

        label = self.look.say("Exam or gradebook", "Sujet ou carnet")
        self.ask(Question(label, {"enter": Outcome(self.look.say("open", "ouvrir"), typed)}))

    def _choose(self, name: str) -> None:
        """What cannot be opened is said here, where something else can still be chosen."""
        if name.endswith(SUFFIX) or is_gradebook(Path(name)):
            Gradebook.open(Path(name), read_only=True).close()
        elif name != DEMO:
            read_source(name)
        self.chosen = name
        self.app.exit()

    def _move(self, indexes: range) -> None:
        self.cursor = next((index for index in indexes if isinstance(self.lines[index], Entry)), self.cursor)

    def _clicked(self, index: int) -> None:
        if isinstance(self.lines[index], Entry):
            self.cursor = index
            self.run_worker(self.attempt(self.action_open))

    def _row(self, index: int, width: int) -> Styled:
        line, look = self.lines[index], self.look
        if isinstance(line, Text):
            return look.heading(line.say(look.language))
        cells = min(max(len(each.label) for each in self.lines if isinstance(each, Entry)), width // 2)
        return Styled.assemble(
            f"  {fit(line.label, cells)}  ", (one_line(line.about.say(look.language)), look.colours.faint)
        )
