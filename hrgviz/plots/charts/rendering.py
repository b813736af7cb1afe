"""Give all charts one style, and build overlays that users can combine with `*` and `+`.

HoloViews must not be imported late, on a worker thread: Panel uses it as soon as it is in
`sys.modules`, and a half-imported one fails.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.core.properties import value
from bokeh.models import Legend, LegendItem, PrintfTickFormatter, Scatter

from hrgviz.errors import require_integer
from hrgviz.plots.charts.axes import Axis
from hrgviz.plots.charts.nearest_mark import show_nearest_only
from hrgviz.plots.charts.origin import ForPrint, OpenChoice, Origin, options_set_on, with_origin
from hrgviz.plots.notebook import load_scripts
from hrgviz.plots.theme import FONT, Theme, theme_named

_plot_numbers = itertools.count(1)

# These lengths are in screen points.
_LEGEND_LINE, _LEGEND_LETTER, _LEGEND_SAMPLE = 21, 7.5, 45
_BESIDE_LEGEND = 80  # the height of a chart's title and axis, and the width of the other axis
USUAL_WIDTH = 720  # of a chart that fills its page


class ChartStyle(NamedTuple):
    """A `ChartStyle` holds the theme and the size of a chart.

    Attributes
    ----------
    width
        The width in screen points. With None, the chart fills the width that it is given.
    height
        The height in screen points. None means that the chart is on the dashboard's page, where it
        fills its whole box and has no toolbar.
    name
        The name of the Bokeh figure.
    hooks
        Functions that make further changes to the Bokeh figure. Each may be called twice.
    """

    theme: Theme
    width: int | None = None
    height: int | None = None
    name: str | None = None
    hooks: Sequence[Callable[[Any], None]] = ()

    @classmethod
    def for_notebook(cls, theme: str, width: int | None, height: int = 420) -> "ChartStyle":
        """Return the style for a user's arguments, and give a notebook the scripts it needs."""
        width = None if width is None else require_integer("width", width, 200, 10_000)
        style = cls(theme_named(theme), width, require_integer("height", height, 150, 10_000))
        load_scripts()
        return style

    @property
    def is_on_page(self) -> bool:
        """Return whether the chart is on the dashboard's page, rather than a user's own plot."""
        return self.height is None


def use_bokeh() -> None:
    """Select HoloViews' Bokeh backend, before any options are set."""
    hv.Store.set_current_backend("bokeh")


def own_dimensions() -> list[Any]:
    """Return an x and a y dimension whose labels no other plot has.

    HoloViews' `+` links the axes of plots whose dimensions have the same label.
    """
    number = next(_plot_numbers)
    return [hv.Dimension((name, f"{name} of plot {number}")) for name in "xy"]


def composable_overlay(
    elements: list[Any],
    dimensions: list[Any],
    finish: Callable[[Any], None],
    after_each_frame: Callable[[Any], None] = lambda figure: None,
    *,
    theme: Theme | None = None,
    for_print: ForPrint | None = None,
    **options: Any,
) -> Any:
    """Return an overlay that keeps its options under `*`, and whose axes `+` links to no others.

    `*` drops the options of an overlay, but those of its elements carry over to the new one.

    Parameters
    ----------
    finish
        A function that changes the Bokeh figure. It is called once these elements are drawn, and
        once more when the whole overlay is, unless `*` has made a new overlay of it.
    after_each_frame
        A function that changes the Bokeh figure after that, and again after each later frame of a
        HoloMap or DynamicMap.
    theme, for_print
        What `save` and `draw` need besides the elements. `Origin` describes it.
    """

    def after_frame(plot: Any, _element: Any) -> None:
        after_each_frame(plot.state)

    if "legend_position" in options:
        options["legend_position"] = OpenChoice(options["legend_position"])
    origin = Origin(theme, len(elements), for_print)
    axes = hv.Points([], dimensions, group="Axes").opts(**options)
    with_origin(axes, origin, -1, [partial(_tag_with_place, -1)])
    for place, element in enumerate(elements):
        hooks: list[Callable[[Any, Any], None]] = [partial(_tag_with_place, place), _keep_entry]
        if element is elements[-1]:
            hooks += [_once(finish, "elements finished"), after_frame]
        # Without `axiswise`, their x and y would widen the ranges of a plot beside them.
        with_origin(element.opts(axiswise=True), origin, place, hooks)
    overlay = hv.Overlay([axes, *elements]).opts(**options, shared_axes=False)
    return with_origin(overlay, origin, -1, [_once(finish, "overlay finished"), after_frame])


def _keep_entry(plot: Any, element: Any) -> None:
    """Give an element the legend's entry that HoloViews denies it in an overlay of more than 25.

    The option `legend_limit` would lift that limit, but `*` drops it.
    """
    is_wanted = element.label and options_set_on(element).get("show_legend", True)
    if is_wanted and not plot.show_legend and (renderer := plot.handles.get("glyph_renderer")):
        figure = plot.state
        if not figure.legend:
            figure.add_layout(Legend())
        legend = figure.legend[0]
        if not any(renderer in item.renderers for item in legend.items):
            legend.items.append(LegendItem(label=value(element.label), renderers=[renderer]))


def place_of(renderer: Any) -> float:
    """Return the index of a renderer's element in the present frame's overlay.

    An element that a user has added with `*` comes after all others.
    """
    return next((tag for tag in renderer.tags if isinstance(tag, int)), math.inf)


def _tag_with_place(place: int, plot: Any, _element: Any) -> None:
    """Record an element's index in its overlay as a tag of its renderer, for `place_of`."""
    if renderer := plot.handles.get("glyph_renderer"):
        renderer.tags = [*(tag for tag in renderer.tags if not isinstance(tag, int)), place]


def _once(change: Callable[[Any], None], tag: str) -> Callable[[Any, Any], None]:
    """Return a HoloViews hook that applies `change` to a figure only the first time it is run.

    Hooks run again on every redraw, so the figure gets the `tag` to show that it has been changed.
    """

    def hook(plot: Any, _element: Any) -> None:
        if tag not in plot.state.tags:
            plot.state.tags = [*plot.state.tags, tag]
            change(plot.state)

    return hook


def styled_overlay(
    elements: list[Any], x: Axis, y: Axis, style: ChartStyle, title: str = ""
) -> Any:
    """Return an overlay of the elements, with these axes, style and title."""
    # Even width=None would count as a fixed width.
    size: dict[str, Any] = {"width": style.width} if style.width else {"responsive": True}
    size |= {"toolbar": None} if style.is_on_page else {"height": style.height}
    size["title"] = title.replace("{", "{{").replace("}", "}}")  # HoloViews formats a title
    defaults = {"legend_position": "right", "show_grid": True, "show_frame": False}
    tools = {"default_tools": [] if style.is_on_page else ["save"], "active_tools": []}
    axes = _axis_options(x, "x") | _axis_options(y, "y")
    options: dict[str, Any] = defaults | tools | size | axes | _long_legend(elements, style)
    if not style.is_on_page:  # in a HoloMap, each frame has its own axes and names its key
        options |= {"framewise": True, "title": "{dimensions}\n" + options["title"]}
    return composable_overlay(
        elements, own_dimensions(), partial(style_figure, style=style), theme=style.theme, **options
    )


def _long_legend(elements: list[Any], style: ChartStyle) -> dict[str, Any]:
    """Return the options that put a legend below a chart, if it is too long to stand beside it."""
    entries = {element.label for element in elements} - {""}
    if style.height is None or _LEGEND_LINE * len(entries) <= style.height - _BESIDE_LEGEND:
        return {}
    widest = _LEGEND_LETTER * max(map(len, entries)) + _LEGEND_SAMPLE
    columns = max(1, int(((style.width or USUAL_WIDTH) - _BESIDE_LEGEND) // widest))
    height = style.height + _LEGEND_LINE * math.ceil(len(entries) / columns)
    return {"legend_position": "bottom", "legend_cols": columns, "height": height}


def _axis_options(axis: Axis, name: str) -> dict[str, Any]:
    """Return the HoloViews options that set up the axis `name`, which is "x" or "y"."""
    options = {f"{name}label": axis.label, f"{name}lim": axis.limits, f"log{name}": axis.is_log}
    return options | ({f"{name}ticks": axis.ticks} if axis.ticks else {})


def style_figure(figure: Any, style: ChartStyle) -> None:
    """Give a Bokeh figure the colours and fonts of the style's theme."""
    theme, size = style.theme, "13px" if style.is_on_page else "14px"

    def font(prefix: str, colour: str) -> dict[str, str]:
        parts = {"font": FONT, "font_size": size, "font_style": "normal", "color": colour}
        return {f"{prefix}text_{part}": value for part, value in parts.items()}

    figure.update(background_fill_color=theme.card, border_fill_color=theme.card, name=style.name)
    # HoloViews' default, WebGL, leaves some of a page's charts empty.
    figure.output_backend = "canvas"
    figure.toolbar.update(logo=None, autohide=True)
    figure.title.update(**font("", theme.muted), visible=bool(figure.title.text))
    figure.update(min_border=4, outline_line_color=None)
    for axis in figure.axis:
        axis.update(**font("axis_label_", theme.text), **font("major_label_", theme.muted))
        axis.update(axis_line_color=theme.border, major_tick_line_color=None, major_tick_out=1)
        axis.update(minor_tick_line_color=None, axis_label_standoff=1, major_label_standoff=3)
        if isinstance(axis.formatter, PrintfTickFormatter):  # the user's format replaces our labels
            axis.major_label_overrides = {}
    for hover in figure.hover:
        if all(isinstance(getattr(each, "glyph", None), Scatter) for each in hover.renderers):
            show_nearest_only(hover)
    for grid in figure.grid:
        if grid.grid_line_color is not None:  # it is None under show_grid=False
            grid.update(grid_line_color=theme.border, grid_line_alpha=0.55)
    for legend in figure.legend:
        legend.update(**font("label_", theme.text), click_policy="none", location="top_left")
        legend.update(background_fill_alpha=0, border_line_alpha=0, margin=0, padding=6)
        legend.update(glyph_width=28, glyph_height=17, label_height=17, spacing=4)
    for hook in style.hooks:
        hook(figure)
