from fractions import Fraction

from grader.gradebook.book import Gradebook
from grader.marking.model import Copy, Decision

M, LF, SYMMETRY = "u-rod.m", "u-rod.Lf", "u-rod.symmetry"
QUARTER = Fraction(1, 4)


def decided(book, step):
    return {
        key: record.decisions[step].points for key, record in book.records.items() if step in record.decisions
    }


async def test_one_decision_marks_a_group_less_the_copies_taken_out(sit, book):
    answers = {"A": "0,3 m", "B": "0,9 m", "C": "90 cm", "D": "0.90 m", "E": "0,9 m"}
    book.import_copies(Copy(key, {LF: text}) for key, text in answers.items())
    async with sit(book) as marker:
        await marker.press("g", "right")
        assert marker.screen.index("4× ✗") < marker.screen.index("1× ✓")
        await marker.press("tab", "down", "x", "+")
        assert decided(book, LF) == dict.fromkeys("BDE", QUARTER)
        assert "3 copies" in marker.screen
        await marker.press("u")
        assert decided(book, LF) == {}
        await marker.press("tab", "down", "1")
        assert decided(book, LF) == {"D": Fraction(1, 2)}
        await marker.press("/", *"u-rod.Lf", "enter", "enter")
        assert (marker.app.screen, marker.place) == (marker.desk, ("B", LF))


async def test_review_goes_group_by_group_through_the_steps(sit, book, mark_sketches):
    prose = {SYMMETRY: "Par symétrie on a deux ailettes à bout adiabatique"}
    book.import_copies([Copy("A"), Copy("B", prose), Copy("C", prose | {M: "7 ou 8"})])
    mark_sketches(book)
    async with sit(book, language="fr") as marker:
        await marker.press("g")
        assert "2 à revoir" in marker.screen
        await marker.press("space", "r")
        assert decided(book, SYMMETRY) == dict.fromkeys("BC", Fraction(1, 2))
        assert marker.place == ("C", M)
        await marker.press("à", "r")
        assert "Il ne reste rien à revoir" in marker.screen


async def test_keys_among_a_groups_copies_never_reach_a_whole_group(sit, book):
    answers = dict.fromkeys("ABCD", "0,9 m") | dict.fromkeys("EF", "0,1 m")
    book.import_copies(Copy(key, {LF: text}) for key, text in answers.items())
    async with sit(book) as marker:
        await marker.press("g", "right", "tab", "1", "space")
        with Gradebook.open(book.path) as other:
            other.decide({("E", M): Decision(QUARTER)})
        marker.app.screen.poll()
        await marker.press("1")
        assert decided(book, LF) == dict.fromkeys("AC", Fraction(1, 2))
