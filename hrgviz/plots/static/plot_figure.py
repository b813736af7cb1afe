"""Draw a rendered plot again with matplotlib.

HoloViews' own matplotlib backend would drop every option that was set for Bokeh, the user's too.
Bokeh's model of a plot has them all, already resolved.
"""

from typing import Any
from xml.etree import ElementTree

from bokeh import models
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from hrgviz.errors import InputError
from hrgviz.plots.static.figure_file import DPI, POINT, add_colour_bar, figure_bytes
from hrgviz.plots.static.glyphs import colour_scale, draw_renderer

_DEFAULT_WIDTH = 720  # of a plot that would fill a page


def plot_figure_bytes(model: Any, suffix: str) -> bytes:
    """The file of a Bokeh figure, a table, or a grid of these."""
    return figure_bytes(lambda: _draw(model), suffix)


def _draw(model: Any) -> Figure:
    cells = (
        [child[:3] for child in model.children]
        if isinstance(model, models.GridPlot)
        else [(model, 0, 0)]
    )
    widths: dict[int, float] = {}
    heights: dict[int, float] = {}
    for part, row, column in cells:
        width, height = _size(part)
        widths[column], heights[row] = (
            max(widths.get(column, 0), width),
            max(heights.get(row, 0), height),
        )
    figure = Figure((sum(widths.values()) / DPI, sum(heights.values()) / DPI), layout="constrained")
    ratios = {"width_ratios": list(widths.values()), "height_ratios": list(heights.values())}
    grid = figure.add_gridspec(len(heights), len(widths), **ratios)
    for part, row, column in cells:
        axes = figure.add_subplot(grid[list(heights).index(row), list(widths).index(column)])
        (_draw_plot if isinstance(part, models.Plot) else _draw_table)(axes, part)
    return figure


def _size(part: Any) -> tuple[float, float]:
    if not isinstance(part, models.Plot):
        return part.width or _DEFAULT_WIDTH, 30 * len(list(_table_of(part).iter("tr"))) + 60
    if part.frame_width and part.frame_height:
        rows = sum(-(-len(legend.items) // 4) for legend in part.legend)
        return part.frame_width + 20 + 80 * len(part.right), part.frame_height + 56 + 24 * rows
    return part.width or _DEFAULT_WIDTH, part.height or _DEFAULT_WIDTH


def _draw_plot(axes: Any, plot: Any) -> None:
    axes.figure.set_facecolor(plot.border_fill_color or "white")
    axes.set_facecolor(plot.background_fill_color or "none")
    axes.spines[:].set_visible(False)
    drawn = {each: draw_renderer(axes, each, order) for order, each in enumerate(plot.renderers)}
    for name in "xy":
        _draw_axis(axes, plot, name)
    if plot.frame_width and plot.frame_height:
        axes.set_box_aspect(plot.frame_height / plot.frame_width)
    if plot.title and plot.title.text:
        axes.set_title(
            plot.title.text, loc="left", color=plot.title.text_color, size=14 * POINT, wrap=True
        )
    for bar in plot.select(models.ColorBar):
        scale, placing = colour_scale(bar.color_mapper), {"ax": axes, "shrink": 0.6, "aspect": 30}
        add_colour_bar(scale, axes, bar.title or "", bar.major_label_text_color, **placing)
    for legend in plot.legend:
        items = [item for item in legend.items if hasattr(item.label, "value")]
        handles = [tuple(drawn[each] for each in item.renderers) for item in items]
        below = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, 0),
            "ncols": 4 if _size(plot)[0] > 560 else 2,
        }
        place = below if legend in plot.below else {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        style = {"frameon": False, "labelcolor": legend.label_text_color, "columnspacing": 1}
        if items:
            axes.legend(handles, [item.label.value for item in items], **place, **style)


def _draw_axis(axes: Any, plot: Any, name: str) -> None:
    own, [source, *_] = getattr(axes, f"{name}axis"), getattr(plot, f"{name}axis")
    limits = getattr(plot, f"{name}_range")
    if isinstance(limits, models.FactorRange):
        raise InputError("a plot with a categorical axis can be saved only as .html")
    if isinstance(getattr(plot, f"{name}_scale"), models.LogScale):
        axes.set(**{f"{name}scale": "log"})
        own.set_minor_locator(NullLocator())
    labels = source.major_label_overrides
    if isinstance(source.ticker, models.FixedTicker):
        own.set_ticks(source.ticker.ticks)
    own.set_major_formatter(FuncFormatter(lambda value, _: labels.get(value, f"{value:g}")))
    own.set_visible(source.visible)
    own.set_label_text(source.axis_label or "", color=source.axis_label_text_color)
    own.set_tick_params(length=0, labelcolor=source.major_label_text_color)
    for grid in getattr(plot, f"{name}grid"):
        if grid.grid_line_color:
            own.grid(color=grid.grid_line_color, alpha=grid.grid_line_alpha, linewidth=POINT)
    axes.set(**{f"{name}lim": (limits.start, limits.end)}, axisbelow=True)


def _table_of(part: Any) -> ElementTree.Element:
    text = getattr(part, "text", "")
    if (start := text.find('<div class="hrg-phases"')) < 0:
        raise InputError(f"a {type(part).__name__} can be saved only as .html")
    return ElementTree.fromstring(text[start:])


def _draw_table(axes: Any, part: Any) -> None:
    """The table of `plot_phase_table`, from its markup."""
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
