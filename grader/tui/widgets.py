"""Widgets that draw only the lines in view, and repaint only those that changed."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import zip_longest

from rich.segment import Segment
from rich.style import Style
from rich.text import Text as Styled
from textual import events
from textual.geometry import Region, Size
from textual.reactive import Reactive
from textual.strip import Strip
from textual.widget import Widget

from grader.tui.look import CONSOLE, Cells, one_line

_WHEEL_LINES = 3


def _segments(line: Styled | Cells, base: str = "") -> list[Segment]:
    """`base` is a style under the line's own."""
    if not isinstance(line, Styled):
        return [Segment(text, _style(base, style)) for text, style in line]
    under = _style(base, str(line.style))
    if not line.spans:
        return [Segment(line.plain, under)]
    return [Segment(text, under + style) for text, style, _ in line.render(CONSOLE)]


@lru_cache(maxsize=256)
def _style(under: str, over: str) -> Style:
    return Style.parse(under) + Style.parse(over)


class Box(Widget):
    """A widget that Textual never scrolls, so that a change of its size needs one layout and not two."""

    ALLOW_SELECT = False

    virtual_size = Reactive(Size(), repaint=False)


class Pane(Box):
    """Shows the lines that `draw(width, height)` gives, from line `top` on."""

    def __init__(self, draw: Callable[[int, int], Sequence[Styled | Cells]], id: str) -> None:
        super().__init__(id=id)
        self.draw = draw
        self.top = 0
        self.in_view: list[list[Segment]] = []
        self._base = Style()
        self._drawn_for = Size()
        self._titles = ("", "")

    def redraw(self, height: int | None = None) -> None:
        """Given the height that it is about to have, its border's words need no frame of their own."""
        size = self.size
        if self._drawn_for.area and not size.area:
            # Hidden. Shown again at the same size, it would get Textual's copy of its old lines.
            self._drawn_for = size
            self.refresh()
        elif changed := self._draw_again(size if height is None else size.with_height(height)):
            self.refresh(*changed)

    def _draw_again(self, size: Size) -> list[Region]:
        """Gives the lines that changed."""
        self._drawn_for = size
        if not size.area:
            return []
        before, self.in_view = self.in_view, self.lines_in_view(*size)
        pairs = enumerate(zip_longest(before, self.in_view))
        return [Region(0, y, size.width, 1) for y, (old, new) in pairs if old != new]

    def lines_in_view(self, width: int, height: int) -> list[list[Segment]]:
        lines = self.draw(width, height)
        self.top = max(0, min(self.top, len(lines) - height))
        below = len(lines) - self.top - height
        self.entitle(foot=" ".join(["↑"] * (self.top > 0) + [f"↓ {below}"] * (below > 0)))
        return [_segments(line) for line in lines[self.top : self.top + height]]

    def entitle(self, head: str | None = None, foot: str | None = None) -> None:
        """Words on the border. Setting them repaints the whole widget, so only a change is passed on."""
        old_head, old_foot = self._titles
        self._titles = head, foot = old_head if head is None else head, old_foot if foot is None else foot
        if head != old_head:
            self.border_title = Styled(one_line(head))
        if foot != old_foot:
            self.border_subtitle = Styled(foot) if foot else None

    def scroll_lines(self, count: int) -> None:
        self.top += count
        self.redraw()

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_for != self.size:  # the Resize message would come a frame too late
            self._draw_again(self.size)
        self._base = self._base or self.rich_style  # slow to work out, so only once for each theme
        return super().render_lines(crop)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._base = Style()

    def render_line(self, y: int) -> Strip:
        line = self.in_view[y] if y < len(self.in_view) else []
        strip = Strip([Segment(text, self._base + style) for text, style, _ in line])
        return strip.adjust_cell_length(self._drawn_for.width, self._base)

    def on_mouse_scroll_down(self) -> None:
        self.scroll_lines(_WHEEL_LINES)

    def on_mouse_scroll_up(self) -> None:
        self.scroll_lines(-_WHEEL_LINES)


class Rows(Pane):
    """A list of any length, which keeps its cursor in view. `row(index, width)` draws one row."""

    def __init__(
        self,
        row: Callable[[int, int], Styled | Cells],
        id: str,
        *,
        clicked: Callable[[int], None],
        header: Callable[[int], Styled | None] = lambda width: None,
    ) -> None:
        super().__init__(lambda width, height: [], id)
        self.row, self.header, self.clicked = row, header, clicked
        self.count = 0
        self.cursor = -1
        self.highlight = ""
        self._header_lines = 0
        self._followed: tuple[int, int] | None = None

    def show(self, count: int, cursor: int, highlight: str) -> None:
        self.count, self.cursor, self.highlight = count, cursor, highlight
        self.redraw()

    def lines_in_view(self, width: int, height: int) -> list[list[Segment]]:
        lines = [_segments(header)] if height > 8 and (header := self.header(width)) else []
        self._header_lines = len(lines)
        height -= len(lines)
        if self._followed != (self.cursor, height):  # otherwise the wheel may leave the cursor behind
            self._followed = (self.cursor, height)
            margin = min(2, (height - 1) // 2)
            self.top = max(min(self.top, self.cursor - margin), self.cursor + margin + 1 - height)
        self.top = max(0, min(self.top, self.count - height))
        for index in range(self.top, min(self.count, self.top + height)):
            row = self.row(index, width - 1)
            if index == self.cursor:
                line = [Segment("▌", _style(self.highlight, "")), *_segments(row, self.highlight)]
                lines.append(Segment.adjust_line_length(line, width, _style(self.highlight, "")))
            else:
                lines.append([Segment(" "), *_segments(row)])
        return lines

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and offset.y >= self._header_lines:
            index = self.top + offset.y - self._header_lines
            if index < self.count:
                self.clicked(index)
