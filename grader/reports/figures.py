"""A problem's figure and a step's plot, as Typst source."""

import math
import re
from pathlib import PurePosixPath
from xml.sax.saxutils import escape

from grader.common.cache import digest
from grader.common.errors import GraderError
from grader.common.language import Language
from grader.exam.paper import PLACEHOLDER, Exercise
from grader.exam.solved import Figure
from grader.notation.display import show_number
from grader.notation.tree import Symbol
from grader.reports.calculations import Amount, Chain
from grader.reports.solution import Graph
from grader.reports.typst_maths import Maths, content, string, unit

_DECLARATION = re.compile(rb"""(?:\xef\xbb\xbf)?\s*<\?xml[^>]*?(?:encoding=["']([\w.-]+)["'][^>]*)?\?>""")


def image_source(exercise: Exercise, figure: Figure, language: Language) -> tuple[str, dict[str, bytes]]:
    """The expression that draws it, and the files that this reads. A drawing goes in the source itself."""
    suffix = PurePosixPath(figure.name).suffix.lower()
    if suffix != ".svg":
        kind = "png" if figure.content.startswith(b"\x89PNG") else "jpg"
        name = f"figure-{digest(figure.content)[:8]}.{kind}"
        return f"image({string(name)})", {name: figure.content}
    drawing = filled_drawing(exercise, figure, language)
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", drawing)), default=0))
    return f'image(format: "svg", bytes({fence}\n{drawing}\n{fence}.text))', {}


def filled_drawing(exercise: Exercise, figure: Figure, language: Language) -> str:
    """An SVG with the variant's values in place of `{D}` and its like."""
    declared = _DECLARATION.match(figure.content)
    encoding = declared[1].decode() if declared and declared[1] else "utf-8-sig"
    try:
        text = figure.content[declared.end() if declared else 0 :].decode(encoding)
        text.encode()  # some codecs give half characters
    except (UnicodeError, LookupError) as error:
        raise GraderError(f"the figure {figure.name} is not readable text.", "Save it as UTF-8.") from error
    quotes = {'"': "&quot;", "'": "&apos;"}
    filled = PLACEHOLDER.sub(lambda match: escape(exercise.fill(match[0], language), quotes), text)
    return "\n".join(filled.strip().splitlines())


def plot_source(graph: Graph, maths: Maths) -> str:
    points = [point for _, curve in graph.curves for point in curve]
    xs, ys = [x for x, _ in points], [y for _, y in points]

    def axis(title: str, values: list[float], widen: bool) -> str:
        marks = ticks(min(values), max(values))
        low, high = (
            (marks[0], marks[-1]) if widen or min(values) == max(values) else (min(values), max(values))
        )
        slack = (high - low) * 1e-9
        shown = [mark for mark in marks if low - slack <= mark <= high + slack]
        labels = "".join(f"({mark:.12g}, {string(show_number(mark, maths.language, 9))}), " for mark in shown)
        return f"(title: {title}, low: {low:.12g}, high: {high:.12g}, ticks: ({labels}))"

    name = maths.name(graph.variable)
    ends = [Chain((Symbol(graph.variable), Amount(x, graph.variable_unit))) for x in (min(xs), max(xs))]
    across = f"${name} {unit(f'({graph.variable_unit})')}$" if graph.variable_unit else f"${name}$"
    lines = [
        f"x: {axis(across, xs, widen=False)}",
        f"y: {axis(content(graph.unit), ys, widen=True)}",
        f"ends: (${maths.line(ends[0])}$, ${maths.line(ends[1])}$)",
    ]
    for label, curve in graph.curves:
        first, last = (maths.member(Amount(y, graph.unit)) for _, y in (curve[0], curve[-1]))
        pairs = "".join(f"({x:.8g}, {y:.8g}), " for x, y in curve)
        lines.append(f"(label: {content(label)}, ends: (${first}$, ${last}$), points: ({pairs}))")
    return "plot(\n" + "".join(f"    {line},\n" for line in lines) + "  )"


def ticks(low: float, high: float) -> list[float]:
    """Round numbers, evenly spaced, from at or below `low` to at or above `high`."""
    if math.isclose(low, high, rel_tol=1e-6):
        margin = abs(low) / 10 or 1
        low, high = low - margin, high + margin
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * each for each in (1, 2, 5, 10) if (high - low) / (power * each) <= 6 + 1e-9)
    return [step * n for n in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]
