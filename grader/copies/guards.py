"""The marks that keep a spreadsheet from running the text of a CSV cell, or from dropping its zeros."""

import re

# A spreadsheet set for another separator starts a cell in the middle of the text, so that is guarded too.
_FORMULA = re.compile(r"^(?=\s*[=+@-]|[\t\r])|(?<=[;\t])(?=\s*[=+@-])|(?<=,)(?=[=+@-])")
_APOSTROPHE = re.compile(r"^'(?=0)|(?:^|(?<=[;,\t]))'(?=\s*[=+@-])")


def guarded(text: str) -> str:
    """What would be run as a formula gets an apostrophe, which makes it text."""
    return _FORMULA.sub("'", text)


def unguarded(cell: str) -> str:
    """The text of `'=x`, `'007` or `="007"`."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return _APOSTROPHE.sub("", cell) if "'" in cell else cell
