from fractions import Fraction

from grader.marking.model import Copy

LF = "u-rod.Lf"


async def test_a_common_wrong_value_is_accepted_for_all_in_one_action(sit, book):
    answers = ["0,45 m", "45 cm", "0.45 m", "0,45", "0,3 m", "2 m"]
    book.import_copies(Copy(f"C{n}", {LF: text}) for n, text in enumerate(answers))

    def points():
        return [marker.desk.marks[each].steps[LF].points / Fraction(1, 2) for each in book.records]

    async with sit(book) as marker:
        await marker.press("s")
        assert "4 of 6 answers give 0.45 m" in marker.screen
        assert "│░" in marker.screen
        await marker.press("a", "enter")
        assert points() == [1, 1, 1, 1, 1, 0]
        assert "Check the key" not in marker.screen
        await marker.press("escape", "u")
        assert points() == [0, 0, 0, 0, 1, 0]
