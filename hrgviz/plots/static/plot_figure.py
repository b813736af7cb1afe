"""Draw a rendered plot again with matplotlib.

HoloViews' own matplotlib backend would drop every option that was set for Bokeh, the user's too.
Bokeh's model of a plot has them all, already resolved.
"""

import html
import io
import math
import warnings
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

import matplotlib
from bokeh import models
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator
from PIL import Image

from hrgviz.errors import InputError
from hrgviz.plots.static.cells import Cell, cells_of, layout_title
from hrgviz.plots.static.figure_file import DPI, POINT, Printing, _saved, add_colour_bar
from hrgviz.plots.static.glyphs import (
    can_draw,
    colour_scale,
    draw_renderer,
    font_points,
    require_drawable,
)

# All lengths are in screen points.
_DEFAULT_WIDTH = 720  # of a plot that would fill a page
_MARGIN, _TITLE_HEIGHT, _LEGEND_LINE, _BAR_WIDTH = 10, 36, 20, 90


def _here(draw: Any, suffix: str, scale: float) -> bytes:
    """Save in this process, since Bokeh's models cannot be pickled."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        return _saved(draw, suffix, Printing(dpi=scale * DPI), [], {})


def model_bytes(model: Any, suffix: str) -> bytes:
    """Return the file of a rendered HoloViews object, or refuse glyphs that cannot be drawn."""
    return _here(lambda: _draw_whole(model), suffix, 2)


def model_image(model: Any, scale: float) -> Image.Image:
    """Return the picture of `model_bytes`, with `scale` pixels for each screen point."""
    return Image.open(io.BytesIO(_here(lambda: _draw_whole(model), ".png", scale))).convert("RGB")


def plot_figure_image(cells: Sequence[Cell], scale: float) -> Image.Image:
    """Return the image of a grid of plots, without the glyphs that cannot be drawn."""
    return Image.open(io.BytesIO(_here(lambda: _draw(cells), ".png", scale))).convert("RGB")


def _draw_whole(model: Any) -> Figure:
    cells = cells_of(model)
    for cell in cells:
        for renderer in getattr(cell.model, "renderers", ()):
            require_drawable(renderer)
    return _draw(cells, layout_title(model))


def _draw(cells: Sequence[Cell], title: str = "") -> Figure:
    """Return a figure with a subfigure for each cell. The disks of one row stay level."""
    widths: dict[int, float] = {}
    heights: dict[int, float] = {-1: _TITLE_HEIGHT} if title else {}
    title_heights = {row: 0.0 for _, row, _ in cells}
    for part, row, _ in cells:
        title_heights[row] = max(title_heights[row], _title_height(part))
    for part, row, column in cells:
        width, height = _size(part, title_heights[row])
        widths[column] = max(widths.get(column, 0), width)
        heights[row] = max(heights.get(row, 0), height)
    rows, columns = sorted(heights), sorted(widths)
    figure = Figure((sum(widths.values()) / DPI, sum(heights.values()) / DPI))
    if not all(_is_disk(cell.model) for cell in cells):
        figure.set_layout_engine("constrained")
    grid = figure.add_gridspec(
        len(rows),
        len(columns),
        width_ratios=[widths[column] for column in columns],
        height_ratios=[heights[row] for row in rows],
        wspace=0,
        hspace=0,
    )
    for part, row, column in cells:
        subfigure = figure.add_subfigure(grid[rows.index(row), columns.index(column)])
        if _is_disk(part):
            _draw_disk(subfigure, part, (widths[column], heights[row]), title_heights[row])
        elif isinstance(part, models.Plot):
            _draw_chart(subfigure.add_subplot(), part)
        else:
            _draw_table(subfigure.add_subplot(), part)
    background = figure.subfigs[0].get_facecolor()
    figure.set_facecolor(background)
    if title:
        colour = "black" if sum(to_rgb(background)) > 1.5 else "white"
        place = _MARGIN / sum(widths.values()), 1 - _MARGIN / sum(heights.values())
        figure.text(*place, title, color=colour, size=15 * POINT, weight="bold", va="top")
    return figure


def _title_height(part: Any) -> float:
    """Return the room that a disk's title needs.

    That is two lines at least, so that the disk stays in place while an animation's titles change.
    """
    if not (_is_disk(part) and _title_of(part)):
        return 0
    return max(_TITLE_HEIGHT, _TITLE_HEIGHT / 2 * len(_title_of(part).splitlines()))


def _is_disk(part: Any) -> bool:
    """Return whether a part is a plot with a fixed frame and no axes."""
    is_framed = isinstance(part, models.Plot) and part.frame_width and part.frame_height
    return bool(is_framed) and not any(axis.visible for axis in part.axis)


def _size(part: Any, title_height: float = 0) -> tuple[float, float]:
    """Return the width and height that a table, a disk or a chart needs, in screen points."""
    if not isinstance(part, models.Plot):
        return part.width or _DEFAULT_WIDTH, 30 * len(list(_table_of(part).iter("tr"))) + 60
    if _is_disk(part):
        lines = sum(math.ceil(len(_entries(each)) / _columns(each)) for each in part.legend)
        width = part.frame_width + _BAR_WIDTH * len(_colour_bars(part))
        height = part.frame_height + title_height + _LEGEND_LINE * lines
        return width + 2 * _MARGIN, height + 2 * _MARGIN
    if part.frame_width and part.frame_height:
        return part.frame_width + 70 + 120 * len(part.right), part.frame_height + 80
    return part.width or _DEFAULT_WIDTH, part.height or _DEFAULT_WIDTH


def _draw_disk(subfigure: Any, plot: Any, size: tuple[float, float], title_height: float) -> None:
    """Draw a disk at a place that its title and legend do not change, as an animation needs."""
    width, height = size
    top = _MARGIN + title_height

    def axes_at(left: float, top: float, wide: float, high: float) -> Any:
        return subfigure.add_axes(
            (left / width, 1 - (top + high) / height, wide / width, high / height)
        )

    axes = axes_at(_MARGIN, top, plot.frame_width, plot.frame_height)
    handles = _draw_contents(axes, plot)
    if title := _title_of(plot):
        look = {"color": plot.title.text_color, "size": 13 * POINT, "va": "top"}
        subfigure.text(_MARGIN / width, 1 - _MARGIN / height, title, **look)
    for number, bar in enumerate(_colour_bars(plot)):
        left, high = 2 * _MARGIN + plot.frame_width + number * _BAR_WIDTH, plot.frame_height
        _draw_colour_bar(bar, axes, cax=axes_at(left, top + 0.2 * high, 12, 0.6 * high))
    for legend in plot.legend:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 0}
        tight = {"ncols": _columns(legend), "handlelength": 1.5, "handletextpad": 0.3}
        size_of_text = font_points(legend.label_text_font_size)
        _draw_legend(axes, legend, handles, **place, **tight, fontsize=size_of_text)


def _draw_chart(axes: Any, plot: Any) -> None:
    handles = _draw_contents(axes, plot)
    if plot.frame_width and plot.frame_height:
        axes.set_box_aspect(plot.frame_height / plot.frame_width)
    if title := _title_of(plot):
        axes.set_title(title, loc="left", color=plot.title.text_color, size=14 * POINT, wrap=True)
    for bar in _colour_bars(plot):
        _draw_colour_bar(bar, axes, ax=axes, shrink=0.6, aspect=30)
    for legend in plot.legend:
        if legend in plot.below:
            ncols = _columns(legend, 4 if _size(plot)[0] > 560 else 2)
            place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": ncols}
        else:
            place = {"loc": "upper left", "bbox_to_anchor": (1, 1), "ncols": _columns(legend)}
        _draw_legend(axes, legend, handles, **place)


def _draw_contents(axes: Any, plot: Any) -> dict[Any, Any]:
    """Draw a plot's glyphs and axes, and return what stands for each renderer in a legend."""
    axes.figure.set_facecolor(plot.border_fill_color or "white")
    axes.set_facecolor(plot.background_fill_color or "none")
    axes.spines[:].set_visible(False)
    shown = [each for each in plot.renderers if _is_drawn(each)]
    handles = {each: draw_renderer(axes, each, order) for order, each in enumerate(shown)}
    for name in "xy":
        _draw_axis(axes, plot, name)
    return handles


def _draw_legend(axes: Any, legend: Any, handles: dict[Any, Any], **placing: Any) -> None:
    if items := _entries(legend):
        samples = [
            tuple(handles[each] for each in item.renderers if _is_drawn(each)) for item in items
        ]
        style = {"frameon": False, "labelcolor": legend.label_text_color, "columnspacing": 1}
        axes.legend(samples, [item.label.value for item in items], **placing, **style)


def _draw_colour_bar(bar: Any, axes: Any, **placing: Any) -> None:
    scale = colour_scale(bar.color_mapper)
    add_colour_bar(scale, axes, bar.title or "", bar.major_label_text_color, **placing)


def _title_of(plot: Any) -> str:
    return plot.title.text if plot.title else ""


def _colour_bars(plot: Any) -> list[Any]:
    parts = (*plot.right, *plot.left, *plot.above, *plot.below, *plot.center)
    return [part for part in parts if isinstance(part, models.ColorBar) and part.visible]


def _entries(legend: Any) -> list[Any]:
    """Return the items of a legend that have a fixed text and something visible to stand for."""
    named = (item for item in legend.items if legend.visible and hasattr(item.label, "value"))
    return [item for item in named if any(map(_is_drawn, item.renderers))]


def _is_drawn(renderer: Any) -> bool:
    return renderer.visible and can_draw(renderer)


def _columns(legend: Any, default: int = 1) -> int:
    return legend.ncols if isinstance(legend.ncols, int) else default


def _draw_axis(axes: Any, plot: Any, name: str) -> None:
    """Give matplotlib's axis "x" or "y" the scale, ticks, label and grid of Bokeh's."""
    axis, bokeh_axis = getattr(axes, f"{name}axis"), getattr(plot, f"{name}axis")[0]
    limits = getattr(plot, f"{name}_range")
    if isinstance(limits, models.FactorRange):
        raise InputError("a plot with a categorical axis can be saved only as .html")
    if isinstance(getattr(plot, f"{name}_scale"), models.LogScale):
        axes.set(**{f"{name}scale": "log"})
        axis.set_minor_locator(NullLocator())
    if isinstance(bokeh_axis.ticker, models.FixedTicker):
        axis.set_ticks(bokeh_axis.ticker.ticks)
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick_label(bokeh_axis, value)))
    axis.set_visible(bokeh_axis.visible)
    axis.set_label_text(bokeh_axis.axis_label or "", color=bokeh_axis.axis_label_text_color)
    axis.set_tick_params(length=0, labelcolor=bokeh_axis.major_label_text_color)
    if not isinstance(radians := bokeh_axis.major_label_orientation, str):
        axis.set_tick_params(labelrotation=math.degrees(radians))
    for grid in getattr(plot, f"{name}grid"):
        if grid.grid_line_color:
            axis.grid(color=grid.grid_line_color, alpha=grid.grid_line_alpha, linewidth=POINT)
    axes.set_axisbelow(True)
    if math.isfinite(limits.start + limits.end):  # else the browser fits the axis to the data
        axes.set(**{f"{name}lim": (limits.start, limits.end)})
    else:
        axes.autoscale(axis=name)


def _tick_label(bokeh_axis: Any, value: float) -> str:
    if value in bokeh_axis.major_label_overrides:
        return bokeh_axis.major_label_overrides[value]
    if isinstance(bokeh_axis.formatter, models.PrintfTickFormatter):
        return bokeh_axis.formatter.format % value
    return f"{value:g}"


def _table_of(part: Any) -> ElementTree.Element:
    """Return the parsed markup of a table of phases, and refuse any other text or widget."""
    text = getattr(part, "text", "")
    if type(part) is not models.Div:  # Panel's own model keeps its markup escaped
        text = html.unescape(text)
    if (start := text.find('<div class="hrg-phases"')) < 0:
        raise InputError(f"a {type(part).__name__} can be saved only as .html")
    return ElementTree.fromstring(text[start:])


def _draw_table(axes: Any, part: Any) -> None:
    """Draw the table of `plot_phase_table` from its markup."""
    root = _table_of(part)
    colours = dict(rule.split(":") for rule in root.get("style", "").split(";"))
    axes.figure.set_facecolor(colours["background"])
    axes.set_axis_off()
    axes.set_title(
        root.findtext("p"), loc="left", color=colours["color"], size=13 * POINT, wrap=True
    )
    rows = list(root.iter("tr"))
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            shade = (
                cell.get("style", ":transparent").partition(":")[2].replace("transparent", "none")
            )
            axes.fill_between([column, column + 1], row, row + 1, facecolor=shade, linewidth=0)
            x, align = (column + 0.95, "right") if column else (0, "left")
            weight = "bold" if cell.tag == "th" else "normal"
            axes.text(
                x,
                row + 0.5,
                cell.text or "",
                ha=align,
                va="center",
                color=colours["color"],
                weight=weight,
            )
        axes.axhline(row + 1, color=colours["color"], alpha=0.2, linewidth=POINT)
    axes.set(xlim=(0, len(rows[0]) if rows else 1), ylim=(len(rows) or 1, 0))
