"""From a key at the desk to the last byte of the repainted screen, with the decision on disk.

The real command runs in a pseudo-terminal, so this needs Linux or macOS.
`python -m tests.bench.desk` gives the figures for each size of terminal and of class.
"""

import os
import pty
import select
import shutil
import statistics
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

from grader import load_exam
from grader.copies.synthetic import synthetic_class
from grader.gradebook.book import Gradebook

SIZES = ((80, 24), (160, 50))
ENTER, DOWN, RIGHT, TAB = "\r", "\x1b[B", "\x1b[C", "\t"
# Marks by key, a typed value with its live verdict, then another copy and problem. Each key repaints.
KEYS = ["1", "0", ENTER, *"7,5", ENTER, "1", "0", RIGHT, DOWN, TAB] * 16
PAUSE = 0.12  # this much silence ends a repaint, and is a fast typist's time between keys


def last_output(terminal, patience, pause):
    """When the output stopped. It must start within `patience` seconds."""
    last = None
    while select.select([terminal], [], [], pause if last else patience)[0]:
        os.read(terminal, 1 << 20)
        last = time.perf_counter()
    if last is None:
        raise TimeoutError("the desk drew nothing")
    return last


def key_times(book, size):
    terminal, line = pty.openpty()
    termios.tcsetwinsize(line, size[::-1])
    command = [sys.executable, "-m", "grader", "grade", book, "--lang", "en"]
    environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
    environment |= {"TERM": "xterm-256color", "COLORTERM": "truecolor"}
    times = []
    with subprocess.Popen(command, stdin=line, stdout=line, stderr=line, env=environment) as desk:
        os.close(line)
        try:
            last_output(terminal, 60, 2)  # the desk opens, then counts the finished copies
            for key in KEYS:
                start = time.perf_counter()
                os.write(terminal, key.encode())
                times.append(last_output(terminal, 5, PAUSE) - start)
        finally:
            desk.kill()
            os.close(terminal)
    return times


def times_by_size(exam, count, folder):
    fresh = folder / f"{count}.gradebook"
    with Gradebook.create(fresh, exam, marker="bench") as book:
        book.import_copies(synthetic_class(exam, count))
    return {
        size: key_times(shutil.copy(fresh, folder / f"{count}-{size[0]}.gradebook"), size) for size in SIZES
    }


def slow(times):
    return statistics.quantiles(times, n=20)[-1]


def slow_key(exam, count, folder):
    """The 95th percentile in seconds, at the size of terminal where it is worse."""
    return max(map(slow, times_by_size(exam, count, folder).values()))


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GRADER_CACHE"] = folder
        exam = load_exam("concours-2021")
        for count in (20, 2000):
            for (width, height), times in times_by_size(exam, count, Path(folder)).items():
                figures = (
                    f"median {statistics.median(times) * 1e3:.1f} ms, 95 % under {slow(times) * 1e3:.1f} ms"
                )
                print(f"{count} copies, {width}×{height}: {figures}")


if __name__ == "__main__":
    main()
