"""Layers for drawing a step of the algorithm over a disk. Each row carries its own style."""

from typing import Any

from hrgviz.plots.layers import Layer
from hrgviz.plots.theme import Theme


def annotation_layers(theme: Theme) -> dict[str, Layer]:
    """Regions, lines and markers, from bottom to top."""
    return {
        "regions": _styled_by_row("patches", ("fill_color",), fill_alpha=0.22, line_color=None),
        "lines": _styled_by_row("multi_line", ("line_color", "line_width", "line_alpha")),
        "dots": _styled_by_row("scatter", ("marker", "size", "fill_color", "line_color"), line_width=1.5),
    }


def _styled_by_row(kind: Any, columns: tuple[str, ...], **options: Any) -> Layer:
    return Layer(kind, {column: column for column in columns} | options, columns)
