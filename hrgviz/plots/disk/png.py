"""The disk as a PNG image."""

import io
from typing import Any

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from hrgviz.clique import Result
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import Marker
from hrgviz.plots.disk.projection import Camera, Viewport
from hrgviz.plots.disk.shapes import RIM, MarkedSet, disk_shapes
from hrgviz.plots.theme import Theme
from hrgviz.utils.arrays import Points

_POINTS, _PIXEL_RATIO = 800, 2
_OVERSAMPLING = 4  # Pillow does not antialias shapes
_SIDE = _POINTS * _OVERSAMPLING
_LEGEND_HEIGHT = 36 * _OVERSAMPLING
_WHOLE_DISK = Camera("poincare")
_OUTLINES = {
    "circle": np.exp(2j * np.pi * np.arange(24) / 24),
    "square": np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]),
    "diamond": np.array([2 / 3, 1j, -2 / 3, -1j]),
}


def png_bytes(
    graph: Graph,
    result: Result | None,
    theme: Theme,
    camera: Camera = _WHOLE_DISK,
    kernel_only: bool = False,
) -> bytes:
    """A picture of the graph and the three sets, with a legend beneath."""
    view = camera.view._replace(points=_POINTS, pixel_ratio=float(_PIXEL_RATIO))
    shapes = disk_shapes(graph, result, camera._replace(view=view), kernel_only)
    sheet = _Sheet(view, theme)
    sheet.pen.polygon(_pairs(sheet.pixels(RIM)), theme.disk)
    sheet.line(RIM, theme.border, 1.0)
    mask = Image.fromarray(shapes.image[::-1]).resize((_SIDE, _SIDE))
    sheet.image.paste(theme.edges, (0, 0, _SIDE, _SIDE), mask)
    for edge in np.split(shapes.clique_edges, np.flatnonzero(np.isnan(shapes.clique_edges)) + 1):
        sheet.line(edge[:-1], theme.clique, shapes.clique_opacity)
    for circle in shapes.circles:
        sheet.line(circle, theme.text, 0.6)
    for text, at in shapes.circle_names.items():
        [place] = _pairs(sheet.pixels(np.array([at])))
        sheet.pen.text(place, text, theme.text, sheet.font, "mm")
    for marked in shapes.sets:
        for at in sheet.pixels(marked.positions):
            sheet.marker(marked.marker, at)
    sheet.legend(shapes.sets)
    file = io.BytesIO()
    sheet.image.reduce(_OVERSAMPLING // _PIXEL_RATIO).save(file, "PNG", compress_level=3)
    return file.getvalue()


class _Sheet:
    """An oversampled image of the viewport, with room for the legend."""

    def __init__(self, view: Viewport, theme: Theme) -> None:
        self.view, self.theme = view, theme
        self.image = Image.new("RGB", (_SIDE, _SIDE + _LEGEND_HEIGHT), theme.card)
        self.pen = ImageDraw.Draw(self.image, "RGBA")
        self.font = ImageFont.load_default(15 * _OVERSAMPLING)

    def pixels(self, points: Points) -> Any:
        shifted = (points - complex(self.view.left, self.view.bottom)) * (_SIDE / self.view.side)
        limit = 2**20  # after a deep zoom, far points would overflow Pillow's integers
        return shifted.real.clip(-limit, limit) + 1j * (_SIDE - shifted.imag).clip(-limit, limit)

    def line(self, points: Points, colour: str, opacity: float) -> None:
        rgba = (*ImageColor.getrgb(colour), int(255 * opacity))
        self.pen.line(_pairs(self.pixels(points)), rgba, _OVERSAMPLING)

    def marker(self, marker: Marker, at: complex) -> None:
        outline = _pairs(at + _OUTLINES[marker.shape] * marker.size / 2 * _OVERSAMPLING)
        colour = getattr(self.theme, marker.colour)
        if marker.filled:
            self.pen.polygon(outline, colour)
        edge, width = (self.theme.card, 0.75) if marker.filled else (colour, 1.5)
        self.pen.line(outline + outline[:2], edge, round(width * _OVERSAMPLING), joint="curve")

    def legend(self, sets: list[MarkedSet]) -> None:
        self.pen.rectangle((0, _SIDE, *self.image.size), self.theme.card)
        for place, marked in enumerate(sets):
            x, y = _SIDE * (0.17 + 0.25 * place), _SIDE + _LEGEND_HEIGHT / 2
            self.marker(marked.marker._replace(size=14), complex(x, y))
            self.pen.text(
                (x + 14 * _OVERSAMPLING, y), marked.name, self.theme.text, self.font, "lm"
            )


def _pairs(points: Any) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))
