"""Arrange the panels of a sheet in one figure, at the size that was asked for.

matplotlib's layout engines take the room for legends and titles from the axes. Here the figure
grows instead, unless its size is given. All lengths are in points.
"""

from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hrgviz.errors import InputError
from hrgviz.plots.static.painting.lettering import checked, font, reading_of, screen_point, wrapped
from hrgviz.plots.static.painting.panel_axes import Insets, PanelAxes
from hrgviz.plots.static.painting.tables import table_width
from hrgviz.plots.static.panels import Panel, Sheet, Table
from hrgviz.plots.static.printing import DPI, POINT, Printing
from hrgviz.plots.theme import Theme

_MARGIN = 10  # round each panel, in screen points beside text of the usual size
_DISK_TITLE = 36  # two lines, so that a disk stays in place while an animation's titles change
_LEAST_SHARE = 0.45  # of a chart's width or height, below which its axes do not shrink unasked
_LEAST_SCALED_SHARE = 0.7  # the same for its height, if that follows from a given width
_LEAST_SIZES = 3  # of the font; smaller axes show nothing
_ROUNDS = 6


class _Part(NamedTuple):
    """A `_Part` is a drawn panel, with the indices of its row and column."""

    drawn: PanelAxes
    row: int
    column: int

    @property
    def is_framed(self) -> bool:
        """Return whether the panel's size is that of its axes, whose shape is then fixed."""
        return isinstance(self.drawn.panel, Panel) and self.drawn.panel.is_framed

    @property
    def is_chart(self) -> bool:
        """Return whether the panel's axes line up with those of its neighbours."""
        return isinstance(self.drawn.panel, Panel) and not self.drawn.panel.is_disk

    @property
    def size(self) -> Any:
        """Return the width and the height that the panel has on screen."""
        return POINT * np.array(self.drawn.panel.size, float)


def sheet_figure(sheet: Sheet, printing: Printing) -> Figure:
    """Return the figure of a sheet. This changes `rcParams` meanwhile, so it is not for `draw`."""
    theme = sheet.cells[0].content.theme
    figure = Figure(dpi=DPI, facecolor=theme.card)
    FigureCanvasAgg(figure)  # to measure texts
    rows, columns = (sorted({cell[at] for cell in sheet.cells}) for at in (1, 2))
    parts = []
    for panel, row, column in sheet.cells:
        with matplotlib.rc_context(_style(panel.theme)):
            axes = figure.add_axes((0, 0, 1, 1))
            axes.tick_params(color=panel.theme.muted, labelcolor=panel.theme.muted)
            parts.append(_Part(PanelAxes(axes, panel), rows.index(row), columns.index(column)))
    heading = figure.text(0, 0, "", color=theme.text, va="top", transform=figure.dpi_scale_trans)
    margin = _MARGIN * screen_point()
    insets = [Insets(*[margin] * 4)] * len(parts)
    for attempt in range(_ROUNDS + 1):
        widths = _widths(parts, insets, printing)
        above = _set_heading(heading, sheet, widths.sum() - 2 * margin)
        heights = _heights(parts, insets, widths, printing, above)
        figure.set_size_inches(widths.sum() / 72, (heights.sum() + above) / 72)
        heading.set_position((margin / 72, (heights.sum() + above - margin) / 72))
        sizes = [_place(*pair, widths, heights) for pair in zip(parts, insets, strict=True)]
        if attempt == _ROUNDS or np.allclose(insets, wanted := _fit(parts, widths), atol=0.05):
            break
        insets = wanted
    _require_room(min(map(min, sizes)), printing)
    for part in parts:
        _add_background(part, widths, heights)
    return figure


def _style(theme: Theme) -> dict[Any, Any]:
    """Return the `rcParams` for a panel in this theme."""
    line = 0.8 * screen_point()
    style: dict[str, Any] = {"text.color": theme.text, "axes.labelcolor": theme.text}
    style |= {"axes.facecolor": theme.card, "axes.edgecolor": theme.muted, "axes.linewidth": line}
    for axis in ("xtick", "ytick"):
        style |= {f"{axis}.color": theme.muted, f"{axis}.major.width": line}
        style |= {f"{axis}.major.size": 4 * line, f"{axis}.major.pad": 4 * line}
    return style


def _set_heading(heading: Any, sheet: Sheet, width: float) -> float:
    """Write the sheet's title, and return the height that it takes."""
    if not sheet.title:
        return 0
    bold = font("font.size", sheet.title_size)
    bold.set_weight("bold")
    title = wrapped(checked(sheet.title), bold, width)
    heading.set(text=title, fontproperties=bold, **reading_of(title))
    return heading.get_window_extent().height * POINT + _MARGIN * screen_point()


def _widths(parts: list[_Part], insets: list[Insets], printing: Printing) -> Any:
    """Return the width of each column."""
    widths = np.zeros(1 + max(part.column for part in parts))
    for part, (left, right, *_) in zip(parts, insets, strict=True):
        width = part.size[0]
        if isinstance(part.drawn.panel, Table):
            width = max(width, table_width(part.drawn.panel) + left + right)
        elif part.is_framed:
            width += left + right
        elif not printing.width:
            width = max(width, _LEAST_SHARE * width + left + right)
        widths[part.column] = max(widths[part.column], width)
    return widths * (72 * printing.width / widths.sum()) if printing.width else _whole(widths)


def _heights(
    parts: list[_Part], insets: list[Insets], widths: Any, printing: Printing, above: float
) -> Any:
    """Return the height of each row, under a title that takes the height `above`."""
    heights = np.zeros(1 + max(part.row for part in parts))
    for part, (left, right, top, bottom) in zip(parts, insets, strict=True):
        width, height = part.size
        if part.is_framed:
            zoom = (widths[part.column] - left - right) / width if printing.width else 1
            height = max(zoom, 0) * height + top + bottom
        elif part.is_chart:
            height *= widths[part.column] / width if printing.width and width else 1
            share = _LEAST_SCALED_SHARE if printing.width else _LEAST_SHARE
            height = max(height, share * height + top + bottom)
            height = max(height, 2 * _LEAST_SIZES * printing.font_size + top + bottom)
        else:
            height = max(height * printing.scale, 0.5 * height * printing.scale + top + bottom)
        heights[part.row] = max(heights[part.row], height)
    if printing.height:
        return heights * max(72 * printing.height - above, 1) / heights.sum()
    return _whole(heights)


def _whole(lengths: Any) -> Any:
    """Return lengths rounded up to whole screen points, so that a disk keeps to the same pixels."""
    return POINT * np.ceil(np.asarray(lengths) / POINT - 1e-6)


def _place(part: _Part, insets: Insets, widths: Any, heights: Any) -> tuple[float, float]:
    """Put a panel's axes in their cell, and return their width and height."""
    width = widths[part.column] - insets.left - insets.right
    height = heights[part.row] - insets.top - insets.bottom
    left, top = widths[: part.column].sum() + insets.left, heights[part.row :].sum() - insets.top
    if part.is_framed:
        framed = part.size * min(width / part.size[0], height / part.size[1])
        left += (width - framed[0]) / 2
        width, height = framed
    axes, seen = part.drawn.axes, (max(width, 1), max(height, 1))
    whole = np.tile(72 * axes.figure.get_size_inches(), 2)
    axes.set_position(np.array([left, top - seen[1], *seen]) / whole)
    return width, height


def _fit(parts: list[_Part], widths: Any) -> list[Insets]:
    """Fit each panel's texts to its cell, and return the insets under which the axes line up."""
    margin, own = _MARGIN * screen_point(), []
    rows_of_charts = {part.row for part in parts if part.is_chart}
    for drawn, row, column in parts:
        with matplotlib.rc_context(_style(drawn.panel.theme)):
            drawn.fit(widths[column] - 2 * margin, may_widen=True)
        insets = drawn.insets()
        if isinstance(drawn.panel, Panel) and drawn.panel.title and row not in rows_of_charts:
            insets = insets._replace(top=max(insets.top, _DISK_TITLE * screen_point()))
        own.append(_whole(np.add(insets, margin)))
    shared = []
    for part, (left, right, _, bottom) in zip(parts, own, strict=True):
        in_row = [at for at, other in enumerate(parts) if other.row == part.row]
        if part.is_chart:
            charts = [at for at, other in enumerate(parts) if other.is_chart]
            in_column = [own[at] for at in charts if parts[at].column == part.column]
            left, right = np.max(in_column, axis=0)[:2]
            bottom = max(own[at][3] for at in in_row if at in charts)
        shared.append(Insets(left, right, max(own[at][2] for at in in_row), bottom))
    return shared


def _require_room(least: float, printing: Printing) -> None:
    """Refuse a size at which a panel's axes would all but vanish."""
    if printing.width and least < _LEAST_SIZES * printing.font_size:
        remedy = "give only a width, " if printing.height else ""
        raise InputError(
            f"text of {printing.font_size:g} points leaves no room for the plot at these inches; "
            f"{remedy}enlarge inches, lower font_size, or leave out the legend or the title"
        )


def _add_background(part: _Part, widths: Any, heights: Any) -> None:
    """Fill a panel's cell with its theme's colour, if the figure has another."""
    figure, colour = part.drawn.axes.figure, part.drawn.panel.theme.card
    if not matplotlib.colors.same_color(colour, figure.get_facecolor()):
        corner = widths[: part.column].sum() / 72, heights[part.row + 1 :].sum() / 72
        size = widths[part.column] / 72, heights[part.row] / 72
        look: dict[str, Any] = {"facecolor": colour, "linewidth": 0, "zorder": -1}
        figure.add_artist(Rectangle(corner, *size, transform=figure.dpi_scale_trans, **look))
