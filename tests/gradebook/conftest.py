import pytest

from grader.gradebook.book import Gradebook
from grader.gradebook.session import Session
from grader.marking.model import Copy


@pytest.fixture
def path(tmp_path):
    return tmp_path / "épreuve #1?.gradebook"


@pytest.fixture
def book(path, concours):
    with Gradebook.create(path, concours, marker="M1") as book:
        book.import_copies(
            [
                Copy("A1", {"u-rod.Lf": "0,3 m", "u-rod.m": "8 1/m"}, name="Candidate 1", source="a.csv:2"),
                Copy("A2", {"u-rod.Lf": "30 cm"}),
            ]
        )
        yield book


@pytest.fixture
def session(book):
    return Session(book)
