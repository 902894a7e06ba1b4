"""Running the solver under limits of time and memory, and remembering what it found."""

import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO

from grader.common.cache import digest, recall, remember
from grader.common.codec import decode, encode
from grader.common.errors import GraderError
from grader.exam.drafting import Draft
from grader.exam.solved import Problem
from grader.exam.solver.messages import Report
from grader.exam.solver.order import needs_sympy
from grader.exam.stamp import code_stamp

SECONDS_PER_STEP = 60.0
MEGABYTES = 2000
_START_UP_SECONDS = 120.0  # importing sympy for the first time, under a virus scanner
# -P keeps the current folder off the path: a colleague's folder may hold a sympy.py.
_START = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from grader.exam.solver.worker import main; main(int(sys.argv[2]))"
)


def solve_drafts(drafts: Sequence[Draft], progress: Callable[[str], None]) -> list[Problem]:
    problems = [draft.problem for draft in drafts]
    stamp = code_stamp("exam/solver")
    waiting = {}
    for index, problem in enumerate(problems):
        if needs_sympy(problem):
            key = digest(stamp, encode(problem))
            if known := recall(key):
                problems[index] = decode(known, Problem)
            else:
                waiting[index] = key
    if waiting:
        solutions = _solve([drafts[index] for index in waiting], progress)
        for (index, key), solution in zip(waiting.items(), solutions, strict=True):
            problems[index] = solution
            remember(key, encode(solution))
    return problems


def _limit(name: str, default: float, unit: str, most: float) -> float:
    setting = os.environ.get(name) or str(default)
    if not setting.replace(".", "", 1).isdecimal():
        raise GraderError(f'{name} is "{setting}".', f"Set it to a number of {unit}.")
    return min(float(setting), most)


def _relay(drafts: bytes, to: IO[bytes], back: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    try:
        with to:
            to.write(drafts)
        for line in back:
            lines.put(line)
    except (OSError, ValueError):
        pass  # the solver has stopped, which the empty line reports
    lines.put(b"")


def _solve(drafts: Sequence[Draft], progress: Callable[[str], None]) -> Iterator[Problem]:
    limit = _limit("GRADER_SOLVE_SECONDS", SECONDS_PER_STEP, "seconds", 86_400)
    megabytes = round(_limit("GRADER_SOLVE_MB", MEGABYTES, "megabytes", 10**7))
    command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[3]), str(megabytes)]
    # A fixed hash seed, since the order of sympy's sets can change the form of a result.
    environment = os.environ | {"PYTHONHASHSEED": "0"}
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
    ) as solver:
        lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        content = encode([draft.problem for draft in drafts])
        threading.Thread(
            target=_relay, args=(content, solver.stdin, solver.stdout, lines), daemon=True
        ).start()
        try:
            for draft in drafts:
                yield _follow(draft, lines, limit, progress)
        finally:
            solver.kill()


def _follow(
    draft: Draft, lines: queue.SimpleQueue[bytes], limit: float, progress: Callable[[str], None]
) -> Problem:
    field, patience = draft.fields[""], max(limit, _START_UP_SECONDS)
    while True:
        try:
            line = lines.get(timeout=patience)
        except queue.Empty:
            remedy = 'Simplify it, give its physics a "guess", or raise GRADER_SOLVE_SECONDS.'
            raise field.error(f"was not solved within {limit:g} s.", remedy) from None
        if not line.endswith(b"\n"):
            raise field.error("stopped the solver.", "Simplify it, and check that sympy is installed.")
        report = decode(line, Report)
        if report.solved:
            return report.solved
        if report.working_on is None:
            raise field.error(report.failed)
        field, patience = draft.fields[report.working_on], limit
        progress(f"{draft.problem.id}.{report.working_on}".rstrip("."))
