import re
from collections import Counter

import pytest

from grader.copies.synthetic import synthetic_class
from grader.gradebook.book import Gradebook
from grader.marking.model import Copy
from grader.tui.desk import DeskScreen
from grader.tui.keys import KEYS, find_key, keys_of
from grader.tui.launch import look_of
from grader.tui.look import DARK, LIGHT, SIGNS
from grader.tui.pages import Page
from grader.tui.questions import QuestionScreen
from grader.tui.rubric import RubricPage
from grader.tui.start import StartScreen
from grader.tui.statistics import StatisticsPage


@pytest.mark.parametrize(
    "screen", [DeskScreen, QuestionScreen, Page, RubricPage, StatisticsPage, StartScreen]
)
def test_each_key_of_a_screen_does_one_thing(screen):
    keys = keys_of(screen.places)
    assert [key.action for key in keys if not hasattr(screen, f"action_{key.action}")] == []
    assert [
        name for name, n in Counter(name for key in keys for name in key.keys.split()).items() if n > 1
    ] == []


def test_each_key_is_explained_in_both_languages():
    assert [
        key for key in KEYS if not (key.help.en and key.help.fr) or bool(key.short.en) != bool(key.short.fr)
    ] == []


def test_the_azerty_row_ticks_by_number():
    assert [find_key(("ticks",), letter)[1] for letter in "&é\"'(-è_ç"] == list("123456789")


@pytest.mark.parametrize("colours", [DARK, LIGHT])
def test_verdicts_differ_by_sign_and_every_ink_is_legible(colours):
    def light(colour):
        parts = (int(pair, 16) / 255 for pair in re.findall("..", colour[1:]))
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    assert len(set(SIGNS.values())) == len(SIGNS)
    inks = [value for name, value in vars(colours).items() if name not in ("paper", "band", "cursor", "rule")]
    for ground in (colours.paper, colours.band, colours.cursor):
        assert min(max(light(ink) / light(ground), light(ground) / light(ink)) for ink in inks) >= 4.5


async def test_help_palette_language_and_theme_which_the_book_remembers(sit, book):
    book.import_copies([Copy("A"), Copy("B")])
    async with sit(book) as marker:
        await marker.press("?")
        assert "Full points, then on" in marker.screen
        await marker.press("escape", "f2", "f1")
        assert "Tous les points, puis on avance" in marker.screen
        await marker.press("f1", "right", "down")
        await marker.command("sombre")
        assert marker.app.theme == "grader-light"
        await marker.command("enonce")
        assert "0,6 cm" in marker.screen
        marker.desk.remember()
    assert (look_of(book).language, look_of(book).dark, look_of(book, "en").language) == ("fr", False, "en")
    async with sit(book) as marker:
        assert marker.place == ("B", "u-rod.Lf")


@pytest.mark.parametrize(
    ("exam", "size", "language"),
    [("concours", (30, 8), "en"), ("heat_transfer", (80, 24), "fr"), ("thermal_modelling", (160, 50), "en")],
)
async def test_every_step_of_every_exam_can_be_shown(sit, tmp_path, request, exam, size, language):
    exam = request.getfixturevalue(exam)
    with Gradebook.create(tmp_path / "all.gradebook", exam) as book:
        book.import_copies(synthetic_class(exam, 3))
        async with sit(book, size=size, language=language) as marker:
            await marker.press(*["down"] * len(exam.steps), "g", *["right"] * len(exam.steps))
            assert marker.place[1] == list(exam.steps)[-1]
