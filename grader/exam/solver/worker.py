"""The solver's own process: drafts on standard input, reports on standard output."""

import signal
import sys

from grader.common.codec import decode, encode
from grader.exam.solved import Problem
from grader.exam.solver.bridge import Unsolvable
from grader.exam.solver.messages import Report
from grader.exam.solver.working import Working


def _send(report: Report) -> None:
    sys.stdout.buffer.write(encode(report) + b"\n")
    sys.stdout.buffer.flush()


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for draft in decode(sys.stdin.buffer.read(), list[Problem]):
        try:
            _send(Report(solved=Working(draft, lambda name: _send(Report(working_on=name))).solved()))
        except Unsolvable as error:
            _send(Report(failed=str(error)))
        except Exception as error:  # sympy gives up with exceptions of every kind
            cause = " ".join(str(error).split())[:120] or type(error).__name__
            _send(
                Report(failed=f"is beyond the solver ({cause}). Simplify it, or write its formula yourself.")
            )
