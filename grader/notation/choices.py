"""Several readings of one text: it is read again, choosing otherwise at each doubtful place."""

from collections import deque
from collections.abc import Callable

from grader.notation.faults import NotationError
from grader.notation.limits import MAX_READINGS
from grader.notation.tree import Node

_MAX_TRIES = 2 * MAX_READINGS


class Choices:
    """Follows a plan, then takes the first option; with `habit`, the second at each habitual place."""

    def __init__(self, plan: tuple[int, ...] = (), habit: bool = False) -> None:
        self.plan = plan
        self.habit = habit
        self.offered: list[int] = []
        self.habitual = 0

    def pick(self, options: int, *, habitual: bool = False) -> int:
        if options < 2:
            return 0
        turn = len(self.offered)
        self.offered.append(options)
        self.habitual += habitual
        return self.plan[turn] if turn < len(self.plan) else int(habitual and self.habit)


def every_reading(read: Callable[[Choices], Node]) -> tuple[Node, ...]:
    """The strict reading first, then by how few choices differ from it. Raises if there is none."""
    trees: list[Node] = []
    errors: list[NotationError] = []
    waiting = deque([Choices()])
    for attempt in range(_MAX_TRIES):
        if not waiting or len(trees) == MAX_READINGS:
            break
        choices = waiting.popleft()
        try:
            if (tree := read(choices)) not in trees:
                trees.append(tree)
        except NotationError as error:
            if error.fault.past_limit and not attempt:
                raise
            errors.append(error)
        if not attempt and choices.habitual > 1:
            # Who writes one fraction as a/bc writes them all so.
            waiting.append(Choices(habit=True))
        if not choices.habit:
            done = len(choices.plan)
            for skipped, options in enumerate(choices.offered[done : done + _MAX_TRIES]):
                waiting.extend(Choices((*choices.plan, *[0] * skipped, other)) for other in range(1, options))
    if not trees:
        raise errors[0]
    return tuple(trees)
