"""A large class shared among the machine's cores, with the same results as on one."""

import contextlib
import os
import signal
import threading
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TypeAlias

from grader.common.codec import decode, encode
from grader.exam.paper import Exam
from grader.marking.model import Copy, Decision

Script: TypeAlias = tuple[Copy, dict[str, Decision]]
# It must be importable by name, or a `partial` of such a function, for spawned processes to find it.
Work: TypeAlias = Callable[[Exam, list[Script]], bytes]

_CHUNK = 50
_COPIES_A_PROCESS = 250  # fewer are marked in less time than a process takes to start
_MOST_PROCESSES = 61  # what Windows can wait for
_MOST_BY_DEFAULT = 8  # each holds its own exam in memory


def share_out(exam: Exam, scripts: list[Script], work: Work, jobs: int | None = None) -> Iterator[bytes]:
    """What `work` makes of each run of copies, in order. With no `jobs`, the size of the class decides."""
    chunks = [scripts[start : start + _CHUNK] for start in range(0, len(scripts), _CHUNK)]
    jobs = min(
        jobs or min(_cores(), _MOST_BY_DEFAULT, len(scripts) // _COPIES_A_PROCESS),
        len(chunks),
        _MOST_PROCESSES,
    )
    done = 0
    if jobs > 1:
        for result in _in_processes(exam, chunks, work, jobs):
            done += 1
            yield result
    for chunk in chunks[done:]:
        yield work(exam, chunk)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_processes(exam: Exam, chunks: list[list[Script]], work: Work, jobs: int) -> Iterator[bytes]:
    """Stops early where processes cannot be started or one is killed; the caller then does the rest."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    stored = exam.to_json()
    with contextlib.suppress(BrokenExecutor, OSError, NotImplementedError), _safe_path():
        # Spawned on every system, so that what is tested here is what runs on Windows.
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
        try:
            with _interrupts_held():
                futures = [pool.submit(_run, work, stored, encode(chunk)) for chunk in chunks]
            futures.reverse()
            while futures:
                yield futures.pop().result()
        finally:
            with _interrupts_held():
                pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def _safe_path() -> Iterator[None]:
    """A spawned Python imports from the current folder first, where a student's random.py may lie."""
    before = os.environ.get("PYTHONSAFEPATH")
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        if before is None:
            os.environ.pop("PYTHONSAFEPATH", None)
        else:
            os.environ["PYTHONSAFEPATH"] = before


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C reaches the whole process group. Workers started in here are deaf to it from birth."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@lru_cache(maxsize=1)
def _exam_of(stored: bytes) -> Exam:
    return Exam.from_json(stored)


def _run(work: Work, stored: bytes, chunk: bytes) -> bytes:
    return work(_exam_of(stored), decode(chunk, list[Script]))
