import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.tui.line import TypedLine

EDITS = ["left", "right", "home", "end", "ctrl+left", "ctrl+right", "backspace", "delete", "ctrl+w", "ctrl+u"]


def typed(keys, text="m = 7,5"):
    line = TypedLine(text, selected=True)
    for key in keys:
        (line.write if len(key) == 1 else line.edit)(key)
    return line


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("8", "8"),
        ("backspace", ""),
        ("right 6", "m = 7,56"),
        ("left delete M", "M = 7,5"),
        ("end left backspace .", "m = 7.5"),
        ("home backspace ctrl+right ctrl+k", "m"),
        ("end ctrl+w ctrl+w", "m = "),
        ("end ctrl+left ctrl+left ctrl+u", "7,5"),
        ("f7 end delete", "m = 7,5"),
    ],
)
def test_editing(keys, text):
    assert typed(keys.split()).text == text


@given(st.text("a 😀م", max_size=60), st.lists(st.sampled_from([*EDITS, *"x😀"])), st.integers(4, 30))
def test_the_cursor_is_always_in_view(text, keys, width):
    line = typed(keys, text)
    shown, column = line.draw(width, "bold")
    cursor = shown.spans[-1]
    assert column <= width - 2
    assert shown.plain[cursor.start] == f"{line.text} "[line.cursor]
