"""The solver's own process: drafts on standard input, reports on standard output."""

import contextlib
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


def _cap_memory(megabytes: int) -> None:
    """Windows has no such limit, and macOS may refuse or ignore it."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY or soft > megabytes << 20:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, hard))


def _report_on(draft: Problem, out_of_memory: Report) -> Report:
    try:
        return Report(solved=Working(draft, lambda name: _send(Report(working_on=name))).solved())
    except Unsolvable as error:
        return Report(failed=str(error))
    except MemoryError:
        return out_of_memory
    except Exception as error:  # sympy gives up with exceptions of every kind
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        return Report(failed=f"is beyond the solver ({cause}). Simplify it, or write its formula yourself.")


def main(megabytes: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    drafts = decode(sys.stdin.buffer.read(), list[Problem])
    remedy = 'Simplify it, give its physics a "guess", or raise GRADER_SOLVE_MB.'
    out_of_memory = Report(failed=f"was not solved within {megabytes} MB of memory. {remedy}")
    _cap_memory(megabytes)
    for draft in drafts:
        _send(_report_on(draft, out_of_memory))
