"""From a key at the desk to the repainted screen, with the decision on disk."""

import asyncio
import statistics
import time

from textual import events

from grader.copies.synthetic import synthetic_class
from grader.gradebook.book import Gradebook
from grader.tui.launch import desk_app
from grader.tui.look import Look

# Marks by key, a typed value with its live verdict, then the next copy.
KEYS = ["1", "0", "enter", *"7,5", "enter", "2", "1", "down", "right"] * 18


async def key_times(book):
    app = desk_app(book, Look("en"))
    painted = asyncio.Event()
    app.post_display_hook = painted.set
    times = []
    async with app.run_test(size=(160, 50)) as pilot:
        await pilot.pause()
        for key in KEYS:
            await asyncio.sleep(0.05)  # a fast typist
            painted.clear()
            start = time.perf_counter()
            app.post_message(events.Key(key, key if len(key) == 1 else None))
            await asyncio.wait_for(painted.wait(), 5)
            times.append(time.perf_counter() - start)
    return times


def slow_key(exam, count, folder):
    """The 95th percentile, in seconds."""
    with Gradebook.create(folder / f"{count}.gradebook", exam, marker="bench") as book:
        book.import_copies(synthetic_class(exam, count))
        return statistics.quantiles(asyncio.run(key_times(book)), n=20)[-1]
