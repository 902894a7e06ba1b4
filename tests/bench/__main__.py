"""`make bench`: each speed target beside its yardstick, all measured in this one run."""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rich.console import Console
from rich.table import Table

from grader import load_exam
from tests.bench import desk, formulas
from tests.bench.classes import write_class

EXAM = "concours-2021"
LARGE, SMALL = 10_000, 1_000


def tree_memory(pid):
    """Resident megabytes of a process and its children. Linux only; 0 elsewhere."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text("ascii").split()[1])
        lists = (each.read_text("ascii") for each in Path(f"/proc/{pid}/task").glob("*/children"))
        children = " ".join(lists).split()
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(tree_memory, children))


def run(*arguments):
    """Wall seconds, and the peak memory of all the processes together."""
    start, peak = time.perf_counter(), 0
    quiet = dict(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    with subprocess.Popen([sys.executable, *map(str, arguments)], **quiet) as process:
        while process.poll() is None:
            long_run = time.perf_counter() - start > 1
            peak = max(peak, tree_memory(process.pid)) if long_run else peak
            time.sleep(0.05 if long_run else 0.001)
    if process.returncode:
        sys.exit(f"{arguments} exited {process.returncode}")
    return time.perf_counter() - start, peak


def rows(folder):
    exam = load_exam(EXAM)

    def score(count, kind="none"):
        path = folder / f"{kind}-{count}.csv"
        if not path.exists():
            write_class(path, exam, count, kind)
        return run("-m", "grader", "score", EXAM, path, "--format", "json")

    simplify, verify, ours, trees = formulas.seconds_a_comparison()
    yield "one sympy.simplify(a - b)", f"{simplify * 1e3:.1f} ms", "", None
    yield "math-verify, from LaTeX", f"{verify * 1e3:.1f} ms; {simplify / verify:.1f}×", "", None
    for what, seconds in (("from the text of both sides", ours), ("both sides already parsed", trees)):
        measured = f"{seconds * 1e3:.2f} ms; {simplify / seconds:.0f}×"
        yield f"one comparison, {what}", measured, "60×", simplify / seconds >= 60

    runs = {kind: score(LARGE, kind) for kind in ("none", "spelled", "unique")}
    for kind, what, target in (
        ("none", "a value in each step", 20),
        ("spelled", "a formula and a value", 8),
        ("unique", "the same, no formula written twice", 8),
    ):
        seconds = runs[kind][0]
        copies = LARGE * simplify / seconds
        yield (
            f"{LARGE:,} copies, {what}",
            f"{seconds:.1f} s; {copies:.1f} a simplify",
            str(target),
            copies >= target,
        )
    growth = runs["spelled"][0] / score(SMALL, "spelled")[0]
    yield f"{SMALL:,} → {LARGE:,} copies", f"{growth:.1f}×", "11×", growth <= 11
    memory = max(peak for _, peak in runs.values())
    yield "peak memory, all processes", f"{memory:.0f} MB", "500 MB", memory < 500 if memory else None

    turns = [(score(1, "spelled")[0], run("-c", "import sympy")[0]) for _ in range(9)]
    one, baseline = map(statistics.median, zip(*turns, strict=True))
    yield (
        "one copy, against import sympy",
        f"{one:.2f} s; {one / baseline:.2f}×",
        "1.5×",
        one <= 1.5 * baseline,
    )

    few, many = (desk.slow_key(exam, count, folder) for count in (20, 2000))
    yield "a key at the desk, 2,000 copies, 95th percentile", f"{many * 1e3:.1f} ms", "30 ms", many < 0.03
    yield "the same, against 20 copies", f"{many / few:.2f}×", "1.5×", many <= 1.5 * few


def main():
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    table = Table("what", "measured", "target", "", title=machine)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GRADER_CACHE"] = folder
        for what, measured, target, met in rows(Path(folder)):
            table.add_row(what, measured, target, {True: "met", False: "MISSED", None: ""}[met])
    Console(width=110).print(table)


if __name__ == "__main__":
    main()
