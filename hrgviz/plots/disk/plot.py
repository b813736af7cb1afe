"""The disk plot: its layers, its canvas and `plot_disk`."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from bokeh.models import HoverTool, Legend, PanTool, ResetTool, WheelZoomTool

from hrgviz.clique import Result
from hrgviz.errors import InputError, require_choice, require_integer
from hrgviz.graph import Graph, require_graph
from hrgviz.plots.backend import load_backend
from hrgviz.plots.charts.nearest_mark import show_nearest_only
from hrgviz.plots.disk.frame import SET_NAMES, Camera, clique_name, graph_tables, vertex_sets
from hrgviz.plots.disk.projection import MARGIN, PROJECTIONS, Viewport
from hrgviz.plots.elements import overlay
from hrgviz.plots.layers import Layer, curves_table, ink_layer, text_layer
from hrgviz.plots.theme import Theme, theme_named

if TYPE_CHECKING:
    import holoviews as hv

BACKDROP = {"backdrop": curves_table([np.exp(1j * np.linspace(0, 2 * np.pi, 1441))])}

_ROOMY_LEGEND = 500  # screen points
_WHOLE = (-MARGIN, MARGIN)
_TOOLTIPS = (
    ("vertex", "@label"),
    ("r", "@r{0.000}"),
    ("φ", "@phi{0.000000}"),
    ("degree", "@degree{0,0}"),
)


def plot_disk(
    graph: Graph,
    result: Result | None = None,
    *,
    projection: str = "poincare",
    size: int = 600,
    theme: str = "light",
) -> hv.DynamicMap:
    """Draw a graph in the hyperbolic disk, with the three sets of `result` highlighted.

    Datashader rasterises every edge and vertex, and again after each zoom while the notebook's
    kernel runs. A graph without coordinates is drawn at those of `embed`, and the title says so.

    Args:
        projection: "poincare" puts radius r at tanh(r/2) and draws edges as geodesics. "native"
            puts it at r/R and draws them straight, which shows that the cliques are central.
        size: The side of the plot, in screen points.
        theme: "light" or "dark".

    >>> import hrgviz
    >>> graph = hrgviz.sample(500, seed=1)
    >>> plot = hrgviz.plot_disk(graph, hrgviz.max_clique(graph), projection="native")
    >>> type(plot).__name__
    'DynamicMap'
    """
    import holoviews as hv

    require_choice("projection", projection, PROJECTIONS)
    size = require_integer("size", size, 100, 4000)
    colours = theme_named(theme)
    placed = drawable(graph, result)
    layers = disk_layers(colours, proven=result is None or result.exact)
    load_backend()

    def draw(x_range: Any, y_range: Any) -> hv.Overlay:
        view = Viewport.covering(x_range or _WHOLE, y_range or _WHOLE, size)
        return overlay(
            layers,
            BACKDROP | graph_tables(placed, result, Camera(projection, view)),
            partial(_finish_figure, colours),
            xlim=_WHOLE,
            ylim=_WHOLE,
            frame_width=size,
            frame_height=size,
            title="" if placed is graph else "Inferred layout",
            legend_position="bottom",
            legend_cols=4,
        )

    return hv.DynamicMap(draw, streams=[hv.streams.RangeXY()])


def drawable(graph: Graph, result: Result | None) -> Graph:
    """The graph itself or its embedding, once it is clear that `result` can be drawn on it."""
    require_graph(graph)
    if result is not None and not isinstance(result, Result):
        raise InputError(f"result must come from max_clique, not be a {type(result).__name__}")
    if any(vertices.max(initial=-1) >= graph.n for vertices in vertex_sets(result).values()):
        raise InputError("result belongs to another graph: it names vertices that this one lacks")
    if graph.r is not None:
        return graph
    from hrgviz.embedding import embed

    return embed(graph)


def disk_layers(theme: Theme, proven: bool = True) -> dict[str, Layer]:
    """The layers from bottom to top. The three sets differ in shape as well as in colour."""
    names = SET_NAMES | {"clique": clique_name(proven)}

    def marks(marker: str, fill: str | None, legend: str = "", **style: Any) -> Layer:
        style = {
            "marker": marker,
            "size": "size",
            "fill_color": fill,
            "line_color": theme.card,
        } | style
        return Layer("scatter", style, ("size",), legend)

    dashes = {"line_color": theme.text, "line_alpha": 0.6, "line_dash": "dashed", "line_width": 1}
    return {
        "backdrop": Layer("patches", {"fill_color": theme.disk, "line_color": theme.border}),
        "ruler": Layer("multi_line", {"line_color": theme.muted, "line_alpha": 0.4}),
        "edges": ink_layer(theme.edges),
        "ball": Layer(
            "patches", {"fill_color": theme.focus, "fill_alpha": 0.1, "line_color": theme.focus}
        ),
        "clique_edges": ink_layer(theme.clique),
        "selected_edges": ink_layer(theme.focus),
        "circles": Layer("multi_line", dashes, legend="R/2 and R"),
        "circle_names": text_layer(theme.text),
        "kernel": marks("circle", theme.kernel, names["kernel"]),
        "initial": marks(
            "square", None, names["initial"], line_color=theme.initial, line_width=1.5
        ),
        "clique": marks("diamond", theme.clique, names["clique"], line_width=0.6),
        "neighbours": marks("circle", theme.focus),
        "selected": marks("star", theme.focus),
        "vertices": Layer(
            "scatter",
            {"size": 13, "fill_alpha": 0, "line_alpha": 0},
            ("vertex", "label", "r", "phi", "degree"),
            tooltips=_TOOLTIPS,
        ),
    }


def add_navigation(figure: Any) -> None:
    """Give a Bokeh figure only those tools that keep both axes at one scale."""
    zoom, pan = WheelZoomTool(zoom_on_axis=False, speed=1 / 300), PanTool()
    hovers = [tool for tool in figure.tools if isinstance(tool, HoverTool)]
    for hover in hovers:
        show_nearest_only(hover)
        hover.visible = False
    figure.toolbar.update(
        tools=[pan, zoom, ResetTool(), *hovers], active_scroll=zoom, active_drag=pan, logo=None
    )
    for axis_range in (figure.x_range, figure.y_range):
        axis_range.update(min_interval=1e-9, max_interval=4 * MARGIN)


def _finish_figure(theme: Theme, figure: Any) -> None:
    add_navigation(figure)
    figure.update(background_fill_color=theme.card, border_fill_color=theme.card)
    if figure.title:
        figure.title.text_color = theme.text
    for legend in figure.select({"type": Legend}):
        legend.update(click_policy="hide", label_text_color=theme.text, border_line_color=None)
        if figure.frame_width < _ROOMY_LEGEND:
            legend.update(label_text_font_size="11px", spacing=0, padding=0, label_standoff=1)
        legend.update(background_fill_color=theme.card, inactive_fill_color=theme.card)
