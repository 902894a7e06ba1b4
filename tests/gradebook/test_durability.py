"""Real processes: kills, races, a full disk and a read-only file."""

import itertools
import multiprocessing
import os
import random
import signal
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import pytest

from grader.common.errors import GraderError
from grader.gradebook.book import Conflict, Gradebook
from grader.gradebook.records import Change
from grader.marking.model import Decision

M = "u-rod.m"

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="starting 200 interpreters would take minutes"),
    pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning"),
]


def start(work, *arguments):
    """Run `work(report, ...)` in a child. Gives the process, and the pipe that it reports on."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=work, args=(writer.send, *arguments), daemon=True)
    process.start()
    writer.close()
    return process, reader


def reports(process, reader):
    received = []
    try:
        while True:
            received.append(reader.recv())
    except EOFError:
        process.join()
        reader.close()
    return received


def action(number):
    """Several facts on two copies, so that half an action would show."""
    decision = Decision(Fraction(number % 5, 4))
    return [
        Change(c, kind, v, M)
        for c in ("A1", "A2")
        for kind, v in (("comment", str(number)), ("decision", decision))
    ]


def count_in(book):
    return int(book.records["A1"].comments.get(M, 0))


def open_as(path, at_the_desk):
    book = Gradebook.open(path)
    if at_the_desk:
        book.expect_many_saves()
    return book


def keep_acting(report, path, at_the_desk):
    book = open_as(path, at_the_desk)
    report(count_in(book))
    for number in itertools.count(count_in(book) + 1):
        book.apply(action(number), "decide")
        report(number)


def test_200_kills_lose_no_acknowledged_action(book, path):
    book.apply(action(1), "decide")
    book.close()  # SQLite's connections must not cross a fork
    chance = random.Random(4)
    left_behind = set()
    for turn in range(200):
        process, reader = start(keep_acting, path, turn % 2)
        ready = reader.recv()
        time.sleep(chance.uniform(0, 0.006))
        process.kill()
        acknowledged = [ready, *reports(process, reader)][-1]
        left_behind |= {each.name.removeprefix(path.name) for each in path.parent.iterdir()}
        with Gradebook.open(path, read_only=True) as found:
            saved = count_in(found)
            assert saved in (acknowledged, acknowledged + 1)
            for record in found.records.values():
                assert (record.comments[M], record.decisions[M].points) == (
                    str(saved),
                    Fraction(saved % 5, 4),
                )
    with Gradebook.open(path) as found:
        comments = [event.after for event in found.history("A2") if event.kind == "comment"]
    assert comments == [str(number) for number in range(1, saved + 1)]
    assert "-journal" in left_behind  # some kills came in the middle of a write


def count_up(report, path, times, at_the_desk):
    with open_as(path, at_the_desk) as book:
        report("ready")
        for _ in range(times):
            while True:
                try:
                    book.apply([Change("A1", "comment", str(count_in(book) + 1), M)], "comment")
                    break
                except Conflict:
                    book.refresh()
            time.sleep(0.001)


@pytest.mark.parametrize("at_the_desk", [(False, False), (True, False), (True, True)])
def test_two_processes_lose_none_of_each_others_work(book, path, at_the_desk):
    book.close()
    for process, reader in [start(count_up, path, 30, each) for each in at_the_desk]:
        reports(process, reader)
        assert process.exitcode == 0
    with Gradebook.open(path) as found:
        assert count_in(found) == 60


def write_on_a_full_disk(report, path, at_the_desk):
    import resource

    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    _, most = resource.getrlimit(resource.RLIMIT_FSIZE)
    with open_as(path, at_the_desk) as book:
        comment = [Change("A1", "comment", "x" * 500_000, M)]
        resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size, most))
        try:
            book.apply(comment, "comment")
        except GraderError as error:
            report((error.cause, dict(book.records["A1"].comments)))
        resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))
        book.apply(comment, "comment")


@pytest.mark.parametrize("at_the_desk", [False, True])
def test_a_full_disk_says_so_and_the_action_can_be_made_again(book, path, at_the_desk):
    book.close()
    ((cause, comments),) = reports(*start(write_on_a_full_disk, path, at_the_desk))
    assert "disk is full" in cause
    assert comments == {}
    with Gradebook.open(path) as found:
        assert len(found.records["A1"].comments[M]) == 500_000


def write_without_the_right(report, path):
    if os.getuid() == 0:
        os.setuid(65534)  # root may write to anything
    with open_as(path, at_the_desk=True) as book:
        try:
            book.apply(action(1), "decide")
        except GraderError as error:
            report((error.cause, list(book.records), book.decisions("A1")))


@pytest.mark.parametrize("copied_while_open", [False, True])
def test_a_read_only_file_opens_and_says_why_it_saves_nothing(book, path, copied_while_open):
    if copied_while_open:
        book.expect_many_saves()
    content = path.read_bytes()
    book.close()
    with tempfile.TemporaryDirectory() as folder:
        locked = Path(folder, path.name)
        locked.write_bytes(content)
        locked.chmod(0o444)
        Path(folder).chmod(0o555)
        ((cause, copies, decisions),) = reports(*start(write_without_the_right, locked))
    assert "read-only" in cause
    assert (copies, decisions) == (["A1", "A2"], {})
