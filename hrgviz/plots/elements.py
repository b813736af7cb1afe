"""Layers as HoloViews objects. HoloViews is imported late: the first screen never needs it."""

from collections.abc import Callable, Mapping
from typing import Any

from hrgviz.plots.layers import Layer, Table, Tables


def overlay(
    layers: Mapping[str, Layer], tables: Tables, finish: Callable[[Any], None], **options: Any
) -> Any:
    """The layers that have a table, on a canvas without axes that `finish` adjusts in Bokeh."""
    import holoviews as hv

    def hook(plot: Any, _element: Any) -> None:
        if "finished" not in plot.state.tags:  # hooks run again on every redraw
            plot.state.tags = [*plot.state.tags, "finished"]
            finish(plot.state)

    elements = [_element(layer, tables[name]) for name, layer in layers.items() if name in tables]
    return hv.Overlay(elements).opts(
        xaxis=None, yaxis=None, show_frame=False, shared_axes=False, hooks=[hook], **options
    )


def _element(layer: Layer, table: Table) -> Any:
    import holoviews as hv

    options = {"show_legend": bool(layer.legend), **layer.style}
    if layer.tooltips:
        options["hover_tooltips"] = list(layer.tooltips)
    if layer.glyph == "image":
        ink, left, bottom, width, height = (table[column][0] for column in layer.position_columns)
        element = hv.Image(ink[::-1], bounds=(left, bottom, left + width, bottom + height))
        options |= {"cmap": options.pop("palette"), "clim": (0, 255)}
    elif layer.glyph in ("multi_line", "patches"):
        curves = [{"x": x, "y": y} for x, y in zip(table["xs"], table["ys"], strict=True)]
        element = (hv.Path if layer.glyph == "multi_line" else hv.Polygons)(
            curves, label=layer.legend
        )
    elif layer.glyph == "text":
        element = hv.Labels(table, ["x", "y"], "text")
    else:
        kind = hv.Points if layer.glyph == "scatter" else hv.Rectangles
        columns = list(layer.position_columns), list(layer.extra_columns)
        element = kind(table, *columns, label=layer.legend)
    return element.opts(**options)
