"""What a terminal shows during long work."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

_PATIENCE = 0.5  # seconds before a progress bar appears


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None] | None]:
    """A bar on the terminal, once the work has taken long enough to need one."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    bar = None
    with contextlib.ExitStack() as stack:

        def report(done: int, total: int) -> None:
            nonlocal bar
            if bar is None and done < total and time.monotonic() - started > _PATIENCE:
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bar.add_task(label, total=total)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        yield report


@contextlib.contextmanager
def spinner(first: str) -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal, and the way to change its words."""
    if not sys.stderr.isatty():
        yield lambda words: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(first) as status:
        yield lambda words: status.update(Text(words))
