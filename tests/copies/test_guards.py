import pytest

from grader.copies.guards import guarded, unguarded


@pytest.mark.parametrize(
    "text", ["=1+1", "-2", " @a", "a;=1", "a; -b", "a,+b", "a\t=b", "l'eau", "T'(0)", ""]
)
def test_a_guard_comes_off_again(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).lstrip().startswith(tuple("=+-@"))


@pytest.mark.parametrize("cell", ["'007", '="007"'])
def test_an_id_guarded_for_its_zeros_is_read_without_the_guard(cell):
    assert unguarded(cell) == "007"
