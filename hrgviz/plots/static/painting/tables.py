"""Draw a table into matplotlib's axes."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.patches import Rectangle

from hrgviz.plots.static.painting.lettering import font, reading_of, screen_point, width_of
from hrgviz.plots.static.panels import Table


def table_width(table: Table) -> float:
    """Return the points that a table's columns need at least."""
    return float(_column_widths(table).sum())


def _column_widths(table: Table) -> Any:
    """Return the points that each column needs."""
    bold = font("font.size")
    bold.set_weight("bold")
    rows = [(name, *(text for text, _ in cells)) for name, cells in table.rows if cells]
    widths = [max(width_of(text, bold) for text in column) for column in zip(*rows, strict=True)]
    return np.array(widths) + 0.6 * bold.get_size_in_points()


def draw_table(axes: Any, table: Table) -> None:
    """Fill the axes with a table, whose columns share the width by their contents."""
    axes.set_axis_off()
    if not table.rows:
        return
    widths = _column_widths(table)
    edges = np.cumsum([0, *widths]) / widths.sum()
    colour = matplotlib.rcParams["text.color"]
    look = {"va": "center", "fontproperties": font("font.size"), **reading_of("")}
    for row, (name, cells) in enumerate(table.rows):
        axes.text(0, row + 0.5, name, ha="left", **look, weight="bold")
        for (text, shade), left, right in zip(cells, edges[1:], edges[2:], strict=False):
            axes.add_patch(Rectangle((left, row), right - left, 1, facecolor=shade, linewidth=0))
            at, weight = right - 0.05 * (right - left), "normal" if row else "bold"
            axes.text(at, row + 0.5, text, ha="right", **look, weight=weight)
        axes.axhline(row + 1, color=colour, alpha=0.2, linewidth=screen_point())
    axes.set(xlim=(0, 1), ylim=(len(table.rows), 0))
