"""The disk as a PNG image, from the same layers and tables as the interactive plot."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from hrgviz.clique import Result
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import Camera, graph_tables
from hrgviz.plots.disk.plot import BACKDROP, disk_layers
from hrgviz.plots.disk.projection import Viewport
from hrgviz.plots.layers import Layer, Table
from hrgviz.plots.theme import Theme

WHOLE_DISK = Camera("poincare", Viewport(points=800, pixel_ratio=2.0))

_OVERSAMPLING = 4  # Pillow does not antialias shapes
_OUTLINES = {
    "circle": np.exp(2j * np.pi * np.arange(24) / 24),
    "square": np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]),
    "diamond": np.array([2 / 3, 1j, -2 / 3, -1j]),
}


def png_bytes(
    graph: Graph,
    result: Result | None,
    theme: Theme,
    camera: Camera = WHOLE_DISK,
    kernel_only: bool = False,
) -> bytes:
    """A picture of the graph and the three sets, with a legend beneath."""
    tables = BACKDROP | graph_tables(graph, result, camera, kernel_only)
    del tables["vertices"]  # they only answer the pointer
    layers = disk_layers(theme, proven=result is None or result.exact)
    sheet = _Sheet(camera.view, theme)
    for name, layer in layers.items():
        if name in tables:
            getattr(sheet, f"draw_{layer.glyph}")(layer.style, tables[name])
    sheet.draw_legend([layers[name] for name in tables if layers[name].glyph == "scatter"])
    picture = sheet.image.reduce(round(_OVERSAMPLING / WHOLE_DISK.view.pixel_ratio))
    file = io.BytesIO()
    picture.save(file, "PNG", compress_level=3)
    return file.getvalue()


class _Sheet:
    """An image with one drawing method for each glyph."""

    _LEGEND_POINTS = 36

    def __init__(self, view: Viewport, theme: Theme) -> None:
        self.view, self.theme = view, theme
        self.side = view.points * _OVERSAMPLING
        size = (self.side, self.side + self._LEGEND_POINTS * _OVERSAMPLING)
        self.image = Image.new("RGB", size, theme.card)
        self.pen = ImageDraw.Draw(self.image, "RGBA")
        self.font = ImageFont.load_default(15 * _OVERSAMPLING)

    def draw_image(self, style: Mapping[str, Any], table: Table) -> None:
        mask = Image.fromarray(table["image"][0][::-1]).resize((self.side, self.side))
        self.image.paste(ImageColor.getrgb(style["palette"][-1])[:3], (0, 0, *mask.size), mask)

    def draw_patches(self, style: Mapping[str, Any], table: Table) -> None:
        for x, y in zip(table["xs"], table["ys"], strict=True):
            self.pen.polygon(_pairs(self._pixels(x, y)), style["fill_color"])
        self.draw_multi_line(style, table)

    def draw_multi_line(self, style: Mapping[str, Any], table: Table) -> None:
        colour = (*ImageColor.getrgb(style["line_color"]), int(255 * style.get("line_alpha", 1)))
        for x, y in zip(table["xs"], table["ys"], strict=True):
            self.pen.line(_pairs(self._pixels(x, y)), colour, _OVERSAMPLING)

    def draw_text(self, style: Mapping[str, Any], table: Table) -> None:
        for at, text in zip(
            _pairs(self._pixels(table["x"], table["y"])), table["text"], strict=True
        ):
            self.pen.text(at, text, style["text_color"], self.font, anchor="mm")

    def draw_scatter(self, style: Mapping[str, Any], table: Table) -> None:
        for at, size in zip(self._pixels(table["x"], table["y"]), table["size"], strict=True):
            self._marker(style, at, size)

    def draw_legend(self, layers: list[Layer]) -> None:
        self.pen.rectangle((0, self.side, *self.image.size), self.theme.card)
        y = (self.side + self.image.height) / 2
        for place, layer in enumerate(layers):
            x = self.side * (0.17 + 0.25 * place)
            self._marker(layer.style, complex(x, y), 14)
            at = (x + 14 * _OVERSAMPLING, y)
            self.pen.text(at, layer.legend, self.theme.text, self.font, anchor="lm")

    def _marker(self, style: Mapping[str, Any], at: complex, size: float) -> None:
        outline = _pairs(at + _OUTLINES[style["marker"]] * size / 2 * _OVERSAMPLING)
        if style["fill_color"]:
            self.pen.polygon(outline, style["fill_color"])
        width = round(style.get("line_width", 1) * _OVERSAMPLING)
        self.pen.line(outline + outline[:2], style["line_color"], width, joint="curve")

    def _pixels(self, x: Any, y: Any) -> Any:
        scale = self.side / self.view.side
        column, row = (x - self.view.left) * scale, self.side - (y - self.view.bottom) * scale
        limit = 2**20  # after a deep zoom, far points would overflow Pillow's integers
        return np.clip(column, -limit, limit) + 1j * np.clip(row, -limit, limit)


def _pairs(points: Any) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))
