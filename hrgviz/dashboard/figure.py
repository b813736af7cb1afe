"""A stack of layers as a Bokeh figure that is built once, and then fed with tables.

Going through HoloViews would cost half a second a disk on the event loop that all tabs share.
Setting only the changed data sources also means that an unchanged raster is never sent again.
"""

from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
from bokeh import models

from hrgviz.dashboard.markup import box
from hrgviz.plots.layers import Layer, Table, Tables
from hrgviz.plots.theme import THEMES, Theme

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

    def __init__(self, name: str, layers_for: Callable[[Theme], Mapping[str, Layer]], css: str) -> None:
        self._layers_for = layers_for
        self._theme = THEMES["light"]
        layers = layers_for(self._theme)
        self._empty = {key: layer.empty_table() for key, layer in layers.items()}
        self._shown: dict[str, Table] = dict(self._empty)
        self.renderers = {key: _renderer(key, layer) for key, layer in layers.items()}
        hovers = [
            models.HoverTool(renderers=[self.renderers[key]], tooltips=list(layer.tooltips), limit=1)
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
        self.layout = box(css, self._pane)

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
        pn.io.push_notebook(self._pane)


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
