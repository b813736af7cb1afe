"""Layers for drawing a step of the algorithm. Each row carries its own style and its role."""

from typing import Any

import numpy as np

from hrgviz.plots.layers import Layer, Tables, append_row
from hrgviz.plots.theme import Theme
from hrgviz.utils.arrays import Points


def annotation_layers(theme: Theme) -> dict[str, Layer]:
    """Regions, lines and markers, from bottom to top."""
    return {
        "regions": _styled_by_row("patches", ("fill_color", "line_color"), fill_alpha=0.2),
        "lines": _styled_by_row("multi_line", ("line_color", "line_width", "line_alpha")),
        "dots": _styled_by_row(
            "scatter", ("marker", "size", "fill_color", "line_color"), line_width=1.5
        ),
    }


def _styled_by_row(kind: Any, columns: tuple[str, ...], **options: Any) -> Layer:
    return Layer(kind, {column: column for column in columns} | options, (*columns, "role"))


class Sketch:
    """Collects the tables of the annotation layers."""

    def __init__(self, theme: Theme) -> None:
        self.theme = theme
        self.tables: Tables = {
            name: layer.empty_table() for name, layer in annotation_layers(theme).items()
        }

    def region(self, role: str, outline: Points, colour: str) -> None:
        self._curve("regions", role, outline, fill_color=colour, line_color=colour)

    def line(self, role: str, path: Points, colour: str, width: float, alpha: float = 1.0) -> None:
        self._curve("lines", role, path, line_color=colour, line_width=width, line_alpha=alpha)

    def dots(
        self, role: str, at: Points, marker: str, size: float, colour: str, filled: bool = True
    ) -> None:
        table = self.tables["dots"]
        table["x"] += at.real.tolist()
        table["y"] += at.imag.tolist()
        fill, line = (colour, colour) if filled else ("transparent", colour)
        style = {"marker": marker, "size": size, "fill_color": fill, "line_color": line}
        for column, cell in (style | {"role": role}).items():
            table[column] += [cell] * len(at)

    def _curve(self, layer: str, role: str, points: Points, **style: Any) -> None:
        if len(points):
            xs, ys = np.array(points.real), np.array(points.imag)
            append_row(self.tables[layer], xs=xs, ys=ys, role=role, **style)
