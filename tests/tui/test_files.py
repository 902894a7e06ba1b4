"""Reviewing copies that came from files."""

from fractions import Fraction

import pytest
from textual import events

from grader.copies.batch import Batch, Finding
from grader.copies.synthetic import synthetic_class
from grader.gradebook.book import Gradebook
from grader.marking.model import Copy, Decision, Line
from grader.tui import showing

M, LF, SYMMETRY = "u-rod.m", "u-rod.Lf", "u-rod.symmetry"
PROSE = "Par symétrie on a deux ailettes à bout adiabatique"


async def test_one_key_finds_what_needs_review_and_one_confirms_it(sit, book, mark_sketches):
    book.import_copies([Copy("A", {LF: "0,3 m"}), Copy("B", {SYMMETRY: PROSE}), Copy("C", {M: "7 ou 8"})])
    mark_sketches(book)
    async with sit(book) as marker:
        await marker.press("r")
        assert marker.place == ("B", SYMMETRY)
        assert "0.5 pending" in marker.screen
        await marker.press("space", "r", "space")
        assert book.decisions("B")[SYMMETRY].points == Fraction(1, 2)
        assert (marker.place, M in book.decisions("C")) == (("C", M), False)
        await marker.press("0", "r")
        assert "Nothing is left to review" in marker.screen
        assert "3 / 3 done" in marker.screen


async def test_a_carried_error_and_a_known_mistake_are_explained(sit, book):
    book.import_copies([Copy("A", {LF: "0,6 m", "u-rod.theta_ratio": "1/cosh(m Lf) = 0.0214"})])
    async with sit(book, size=(160, 50), language="fr") as marker:
        await marker.press("down")
        assert "longueur de toute la tige" in marker.screen
        await marker.press("down", "down")
        assert "↳ reporté  1 / 1" in marker.screen
        assert "Lf" in marker.screen.partition("↳ reporté  1 / 1")[2].splitlines()[0]


async def test_loose_lines_are_attached_or_dismissed_and_origins_shown(sit, book, mark_sketches):
    loose = (Line(4, "on trouve", "u-rod"), Line(7, "7,57 1/m", "u-rod"))
    book.import_copies([Copy("A", {LF: "0,3 m"}, origins={LF: (Line(2, "Lf = 0,3 m"),)}, loose=loose)])
    mark_sketches(book)
    async with sit(book, size=(160, 50)) as marker:
        await marker.press("down")
        assert "line 2 │ Lf = 0,3 m" in marker.screen
        assert "4 │ on trouve" in marker.screen
        await marker.press("down", "l", "down", "enter")
        assert marker.mark.steps[M].points == Fraction(1, 2)
        assert marker.mark.pending
        await marker.press("l", "delete")
        assert not marker.mark.pending
        assert book.copies()[0].origins[M] == loose[1:]


async def test_comments_flags_search_and_history(sit, book):
    book.import_copies([Copy("A"), Copy("B", {M: "m = 12,5"}, name="Candidate 12"), Copy("C")])
    async with sit(book) as marker:
        await marker.press("c", *"Unité ?", "enter", "right", "c", *"unite", "down", "enter", "down", "f")
        assert book.records["B"].comments == {SYMMETRY: "Unité ?"}
        await marker.press("end", "j")
        assert marker.place == ("B", LF)
        await marker.press("home", "/", *"12,5", "enter")
        assert marker.place == ("B", M)
        await marker.press("h")
        assert "M1  u-rod.symmetry, comment: — → “Unité ?”" in marker.screen


async def test_users_text_stays_text(sit, book):
    text = "[red]x[/b] \x1b[2J"
    book.import_copies([Copy("[/i]", {SYMMETRY: text}, name="[@click=app.quit]")])
    async with sit(book, size=(160, 50)) as marker:
        await marker.press("c")
        marker.app.post_message(events.Paste("[/u]\r\n$x"))
        await marker.press("enter")
        for shown in ("[red]x[/b]", "[/i]", "[@click=app.quit]", "[/u]; $x"):
            assert shown in marker.screen
        assert "\x1b" not in marker.screen


async def test_a_scan_opens_but_a_program_does_not(sit, book, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(showing, "open_in_viewer", opened.append)
    for name in ("a.pdf", "run.bat"):
        (tmp_path / name).touch()
    book.import_copies([Copy("A"), Copy("B", scan="run.bat")])
    async with sit(book) as marker:
        await marker.press("o")
        marker.app.post_message(events.Paste(f"'{tmp_path / 'a.pdf'}'"))
        await marker.press("enter", "o", "right", "o")
        assert (opened, book.copies()[0].scan) == ([tmp_path / "a.pdf"], "a.pdf")
        assert "not a PDF or an image" in marker.screen


async def test_rejections_are_shown_first(sit, book):
    batch = Batch([Copy("A")], rejected=[Finding("b.csv:3", "has no id.")])
    async with sit(book, batch=batch) as marker:
        await marker.press()
        assert "Rejected · b.csv:3: has no id." in marker.screen
        await marker.press("escape")
        assert "1 new, 0 unchanged, 0 changed and flagged, 1 rejected" in marker.screen


async def test_a_large_class_is_marked_only_as_far_as_it_is_seen(sit, book, concours):
    (copy,) = synthetic_class(concours, 1)
    book.import_copies(Copy(f"C{number}", copy.answers) for number in range(2000))
    async with sit(book) as marker:
        await marker.press("end", "pageup", "1")
        assert "C1999" not in marker.place
        assert marker.place[0] in marker.screen
        assert "C1900" not in marker.desk.marks


async def test_the_mouse_picks_a_copy_and_a_step(sit, book):
    book.import_copies([Copy("A"), Copy("B")])
    async with sit(book) as marker:
        await marker.pilot.click("#copies", offset=(3, 2))
        await marker.pilot.click("#steps", offset=(3, 3))
        assert marker.place == ("B", LF)


async def test_other_markers_are_seen_only_when_asked_for(sit, book, tmp_path):
    copies = [Copy("A", {LF: "0,3 m"}), Copy("B", {LF: "0,3 m"})]
    book.import_copies(copies)
    with Gradebook.create(tmp_path / "second.gradebook", book.exam, marker="M2") as second:
        second.import_copies(copies)
        second.decide({("B", LF): Decision(Fraction(1, 4))})
        async with sit(book, others=[second]) as marker:
            await marker.press("d")
            assert marker.place == ("B", LF)
            assert "≠ M2" in marker.screen
            assert "0.25 / 0.5" in marker.screen
            await marker.press("-", "d")
            assert "agree everywhere" in marker.screen
    async with sit(book) as marker:
        await marker.press("d")
        assert "Marking is blind" in marker.screen
        assert "M2" not in marker.screen


@pytest.mark.parametrize("size", [(80, 24), (120, 30), (120, 36)])
async def test_the_panel_takes_from_the_list_of_steps_only_what_it_needs(book, sit, size):
    book.import_copies([Copy("A", {"u-rod.symmetry": "Flux nul au milieu par symétrie"})])
    async with sit(book, size=size, language="fr") as marker:
        assert "[ ] Deux ailettes à bout isolé" in marker.screen
        assert "– θ_ratio" in marker.screen
