import contextlib
from fractions import Fraction

import pytest
from textual import events

from grader.gradebook.book import Gradebook
from grader.marking.model import Decision
from grader.tui.launch import desk_app
from grader.tui.look import Look


class Marker:
    """Someone at the keyboard, whose keys are counted."""

    def __init__(self, pilot):
        self.pilot, self.app, self.desk = pilot, pilot.app, pilot.app.first
        self.keys = 0

    async def press(self, *keys):
        """All at once, as a fast typist or a slow line would send them."""
        for key in keys:
            self.keys += 1
            self.app.post_message(events.Key("space", " ") if key == "space" else events.Key(key, None))
        await self.pilot.pause()
        await self.pilot.pause(0)

    async def enter(self, text):
        await self.press(*text, "enter")

    async def command(self, words):
        await self.press("ctrl+p", *words, "enter")

    @property
    def screen(self):
        """What the terminal shows, without its colours."""
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def place(self):
        return self.app.screen.copy_id, self.app.screen.step_id

    @property
    def mark(self):
        return self.desk.marks[self.app.screen.copy_id]


@pytest.fixture
def book(tmp_path, concours):
    with Gradebook.create(tmp_path / "test.gradebook", concours, marker="M1") as book:
        yield book


@pytest.fixture
def mark_sketches():
    """A sketch always waits for a person, even in a typed copy."""

    def mark(book):
        sketches = [step.id for step in book.exam.steps.values() if step.kind == "sketch"]
        with Gradebook.open(book.path, marker="M0") as earlier:
            earlier.decide(
                {(copy, step): Decision(Fraction(0)) for copy in book.records for step in sketches}
            )
        book.refresh()

    return mark


@pytest.fixture
def sit():
    @contextlib.asynccontextmanager
    async def sit_at(book=None, *, app=None, size=(80, 24), language="en", **options):
        app = app or desk_app(book, Look(language), **options)
        async with app.run_test(size=size) as pilot:
            await pilot.pause()
            await pilot.pause(0)  # the desk greets the marker after its first frame
            yield Marker(pilot)

    return sit_at
