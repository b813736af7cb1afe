"""A plot as a stack of named layers, each drawn from a table of columns.

A layer's style is fixed and its table changes. Both use the names of Bokeh's glyph properties, so
the same layers make a HoloViews overlay, a live figure on the page and a PNG.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from bokeh.core.properties import value

from hrgviz.plots.disk.projection import Viewport
from hrgviz.plots.theme import FONT
from hrgviz.utils.arrays import Points

Table = dict[str, Any]
Tables = dict[str, Table]

_POSITION_COLUMNS = {
    "image": ("image", "x", "y", "dw", "dh"),
    "scatter": ("x", "y"),
    "multi_line": ("xs", "ys"),
    "patches": ("xs", "ys"),
    "quad": ("left", "bottom", "right", "top"),
    "text": ("x", "y", "text"),
}


@dataclass(frozen=True)
class Layer:
    """A glyph and its style. A style's value may be the name of one of the `extra_columns`."""

    glyph: Literal["image", "scatter", "multi_line", "patches", "quad", "text"]
    style: Mapping[str, Any]
    extra_columns: tuple[str, ...] = ()
    legend: str = ""
    tooltips: tuple[tuple[str, str], ...] = ()

    @property
    def position_columns(self) -> tuple[str, ...]:
        return _POSITION_COLUMNS[self.glyph]

    def empty_table(self) -> Table:
        """The table that draws nothing."""
        return {column: [] for column in self.position_columns + self.extra_columns}


def ink_layer(colour: str) -> Layer:
    """A raster of opacities from 0 to 255, in one colour."""
    return Layer("image", {"palette": [f"{colour}{opacity:02x}" for opacity in range(256)]})


def text_layer(colour: str, size: int = 13, align: str = "center") -> Layer:
    """A layer of short texts in the page's font."""
    style = {"text_color": colour, "text_font_size": f"{size}px", "text_align": align}
    return Layer("text", {"text_font": value(FONT), "text_baseline": "middle", **style})


def image_table(ink: Any, view: Viewport) -> Table:
    """The table of a raster that fills the viewport."""
    return {
        "image": [ink],
        "x": [view.left],
        "y": [view.bottom],
        "dw": [view.side],
        "dh": [view.side],
    }


def marks_table(positions: Points, **columns: Any) -> Table:
    """The table of markers or texts at `positions`; a scalar column holds for all of them."""
    table = {"x": positions.real.copy(), "y": positions.imag.copy()}
    return table | _repeated(columns, len(positions))


def curves_table(curves: Iterable[Points], **columns: Any) -> Table:
    """The table of lines or patches; a scalar column holds for all of them."""
    curves = list(curves)
    table = {"xs": [c.real.copy() for c in curves], "ys": [c.imag.copy() for c in curves]}
    return table | _repeated(columns, len(curves))


def append_row(table: Table, **row: Any) -> None:
    """Add a row to a table of lists."""
    for column, cell in row.items():
        table[column].append(cell)


def _repeated(columns: Mapping[str, Any], rows: int) -> Table:
    return {name: [cell] * rows if np.isscalar(cell) else cell for name, cell in columns.items()}
