"""Finding words in a gradebook's ids, names, answers and comments."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from grader.common.language import fold
from grader.gradebook.book import Gradebook
from grader.gradebook.records import WHOLE_COPY

MAX_HITS = 200


class Hit(NamedTuple):
    copy: str
    step: str  # WHOLE_COPY for an id or a name
    text: str


def search(book: Gradebook) -> Callable[[str], list[Hit]]:
    """A finder for one search, as it is typed. Case and accents do not count; ids and names come first."""

    @cache
    def folded(text: str) -> str:
        return text.lower() if text.isascii() else fold(text)

    def hits(wanted: str) -> Iterator[Hit]:
        records = book.records
        exact = [each for each in records if folded(each) == wanted]
        yield from (Hit(each, WHOLE_COPY, records[each].copy.name) for each in exact)
        for copy_id, record in records.items():
            if copy_id not in exact and wanted in folded(f"{copy_id} {record.copy.name}"):
                yield Hit(copy_id, WHOLE_COPY, record.copy.name)
        known = {WHOLE_COPY, *book.exam.steps}
        for copy_id, record in records.items() if wanted else ():
            for texts in (record.comments, record.copy.answers):
                for step, text in texts.items():
                    if wanted in folded(text) and step in known:
                        yield Hit(copy_id, step, text)

    return lambda text: list(islice(hits(fold(text.strip())), MAX_HITS))
