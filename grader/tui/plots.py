"""A sketch step's reference curves, drawn with characters."""

from functools import lru_cache

import plotext
from rich.color import Color
from rich.text import Text as Styled

from grader.common.language import Language
from grader.exam.paper import Exercise
from grader.notation.display import show_number
from grader.tui.look import Colours, one_line

_MARKERS = "●○◆◇"  # curves differ by more than their colour


@lru_cache(maxsize=32)
def draw_plot(
    exercise: Exercise, name: str, width: int, height: int, language: Language, colours: Colours
) -> list[Styled]:
    plot = exercise.steps[name].plot
    traces = [trace for trace in exercise.trace(plot) if trace[1]] if plot else []
    if plot is None or not traces or width < 20 or height < 5:
        return []

    def number(value: float) -> str:
        return show_number(value, language)

    inks = (colours.bad, colours.accent, colours.good, colours.partial)
    key = [
        Styled(
            f"{_MARKERS[index % 4]} {one_line(label.say(language))} {number(points[0][1])} → "
            f"{number(points[-1][1])} {one_line(plot.unit.text)}",
            inks[index % 4],
        )
        for index, (label, points) in enumerate(traces)
    ]
    joined = Styled("   ").join(key)
    key = [joined] if joined.cell_len <= width else key
    plotext.clear_figure()
    plotext.theme("clear")
    plotext.limit_size(False, False)
    plotext.plot_size(width, max(height - len(key), 4))
    plotext.xaxes(True, False)
    plotext.yaxes(True, False)
    for index, (_, points) in enumerate(traces):
        xs, ys = zip(*points, strict=True)
        ink = tuple(Color.parse(inks[index % 4]).get_truecolor())
        plotext.plot(xs, ys, marker="braille", color=ink)
        plotext.scatter([xs[0]], [ys[0]], marker=_MARKERS[index % 4], color=ink)
    for ticks, axis in ((plotext.xticks, 0), (plotext.yticks, 1)):
        values = [point[axis] for _, points in traces for point in points]
        ends = sorted({min(values), max(values)})
        ticks(ends, [number(value) for value in ends])
    lines = [Styled.from_ansi(line) for line in plotext.build().splitlines()]
    return [*(line for line in lines if line.plain.strip()), *key]
