"""A stack of layers as a Bokeh figure that is built once, and then fed with tables.

Going through HoloViews would cost half a second a disk on the event loop that all tabs share.
Setting only the changed data sources also means that an unchanged raster is never sent again.
"""

from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
from bokeh import models
from bokeh.core.properties import without_property_validation

from hrgviz.dashboard.components.markup import box
from hrgviz.plots.charts.axes import Axis
from hrgviz.plots.layers import Layer, Table, Tables
from hrgviz.plots.theme import FONT, THEMES, Theme

LayersFor = Callable[[Theme], Mapping[str, Layer]]

_GLYPHS = {
    "image": models.Image,
    "scatter": models.Scatter,
    "multi_line": models.MultiLine,
    "patches": models.Patches,
    "quad": models.Quad,
    "text": models.Text,
}


class LiveFigure:
    """A figure without axes on the unit square, with a renderer named after each layer."""

    @without_property_validation  # checking palettes and columns costs more than sending them
    def __init__(self, name: str, layers_for: LayersFor, css: str) -> None:
        self._layers_for = layers_for
        self._theme = THEMES["light"]
        layers = layers_for(self._theme)
        self._empty = {key: layer.empty_table() for key, layer in layers.items()}
        self._shown: dict[str, Table] = dict(self._empty)
        self.renderers = {key: _renderer(key, layer) for key, layer in layers.items()}
        hovers = [
            models.HoverTool(
                renderers=[self.renderers[key]], tooltips=list(layer.tooltips), limit=1
            )
            for key, layer in layers.items()
            if layer.tooltips
        ]
        self.figure = models.Plot(
            name=name,
            renderers=list(self.renderers.values()),
            toolbar=models.Toolbar(tools=hovers),
            toolbar_location=None,
            x_range=models.Range1d(0, 1),
            y_range=models.Range1d(0, 1),
            sizing_mode="stretch_both",
            min_border=0,
            title=None,
            outline_line_color=None,
            background_fill_color=None,
            border_fill_color=None,
        )
        self._pane = pn.pane.Bokeh(self.figure, autodispatch=False, margin=0)
        self.layout = box(f"hrg-figure {css}", self._pane)

    @without_property_validation
    def show(self, tables: Tables, theme: str) -> None:
        """Draw these tables, and nothing in the other layers."""
        if THEMES[theme] is not self._theme:
            self._theme = THEMES[theme]
            for key, layer in self._layers_for(self._theme).items():
                _restyle(self.renderers[key].glyph, layer)
        for key, renderer in self.renderers.items():
            table = tables.get(key, self._empty[key])
            if table is not self._shown[key]:
                renderer.data_source.data = self._shown[key] = table


class LiveChart(LiveFigure):
    """A live figure with axes. The vertical one is logarithmic."""

    def __init__(self, name: str, layers_for: LayersFor, log_x: bool) -> None:
        super().__init__(name, layers_for, "hrg-grow hrg-chart")
        self.figure.update(x_range=models.Range1d(1, 2), y_range=models.Range1d(1, 2), min_border=6)
        self.figure.update(
            y_scale=models.LogScale(), x_scale=models.LogScale() if log_x else models.LinearScale()
        )
        self._axes = ((models.LogAxis if log_x else models.LinearAxis)(), models.LogAxis())
        for dimension, (axis, side) in enumerate(zip(self._axes, ("below", "left"), strict=True)):
            for text in ("axis_label", "major_label"):
                axis.update(**{f"{text}_text_font": FONT, f"{text}_text_font_size": "13px"})
            axis.update(ticker=models.FixedTicker(), major_tick_in=0, major_tick_out=0)
            axis.update(axis_label_text_font_style="normal")
            axis.update(axis_label_standoff=0, major_label_standoff=4)
            self.figure.add_layout(axis, side)
            self.figure.add_layout(models.Grid(dimension=dimension, axis=axis))

    def frame(self, x: Axis, y: Axis) -> None:
        """Set the limits and the ticks. Bokeh's own would overprint on a short logarithmic axis."""
        ranges = (self.figure.x_range, self.figure.y_range)
        for axis, limits, shown in zip((x, y), ranges, self._axes, strict=True):
            labels = dict(axis.ticks or ())
            limits.start, limits.end = axis.limits
            shown.ticker.ticks = list(labels)
            shown.update(axis_label=axis.label, major_label_overrides=labels)

    def show(self, tables: Tables, theme: str) -> None:
        colours = THEMES[theme]
        for axis in self._axes:
            axis.update(axis_label_text_color=colours.text, major_label_text_color=colours.muted)
            axis.update(axis_line_color=colours.muted)
        for grid in self.figure.center:
            grid.grid_line_color = colours.border
        super().show(tables, theme)


def _renderer(name: str, layer: Layer) -> Any:
    glyph = _GLYPHS[layer.glyph](**{column: column for column in layer.position_columns})
    _restyle(glyph, layer)
    source = models.ColumnDataSource(layer.empty_table())
    return models.GlyphRenderer(
        name=name, glyph=glyph, data_source=source, selection_glyph=None, nonselection_glyph=None
    )


def _restyle(glyph: Any, layer: Layer) -> None:
    if layer.glyph == "image":
        glyph.color_mapper.update(low=0, high=255, **layer.style)
    else:
        glyph.update(**layer.style)
