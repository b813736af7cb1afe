"""Arrange the plots of a layout in a grid, and read them all as one sheet."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np

from hrgviz.errors import InputError
from hrgviz.plots.static.panels import Cell, FontSize, Panel, Sheet, Table, in_rows
from hrgviz.plots.static.printing import DPI, Printing
from hrgviz.plots.static.reading.options import Options
from hrgviz.plots.static.reading.plots import (
    Context,
    has_norm,
    read_font_sizes,
    read_plot,
    read_title,
)

LAYOUTS = (hv.Layout, hv.NdLayout, hv.GridSpace, hv.AdjointLayout)

# These lengths are in screen points, beside text of the usual size.
_MARGINAL = 130  # the width or the height of a plot that is adjoined to another
_MARGINS, _COLOUR_BAR, _LINE, _LETTER, _SAMPLE = 20, 80, 20, 8, 36
_SMALLEST_DISK, _MOST_PIXELS = 60, 6000


class Placed(NamedTuple):
    """A `Placed` is a plot in a layout, with the words for its key and its side if adjoined."""

    plot: Any
    key: str = ""
    side: str = "main"


def cells_of(part: Any, key: str = "") -> list[Cell]:
    """Return the plots of any layout without frames, each as a `Placed` in its cell."""
    if isinstance(part, hv.AdjointLayout):
        places = {"top": (0, 0), "main": (1, 0), "right": (1, 1)}
        sides = ((side, plot) for side, plot in part.data.items() if not _is_empty(plot))
        return [Cell(Placed(plot, key, side), *places[side]) for side, plot in sides]
    if isinstance(part, hv.Layout | hv.NdLayout):
        keys = (
            [key_text(part.kdims, each) for each in part.data] if part.kdims else [key] * len(part)
        )
        cells = in_rows(list(map(cells_of, part.data.values(), keys)), max(part.shape[1], 1))
        if Options(part).get("transpose"):
            return [Cell(content, column, row) for content, row, column in cells]
        return cells
    if isinstance(part, hv.GridSpace):
        across, down = (sorted({(*each, 0)[axis] for each in part.data}) for axis in (0, 1))
        return [
            Cell(
                Placed(plot, key_text(part.kdims, at)), down.index((*at, 0)[1]), across.index(at[0])
            )
            for at, plot in part.data.items()
        ]
    return [Cell(Placed(part, key), 0, 0)]


def key_text(dimensions: Sequence[Any], values: Sequence[Any]) -> str:
    """Return the words for a key, such as "alpha: 0.6"."""
    return ", ".join(map(hv.Dimension.pprint_value_string, dimensions, values))


def _is_empty(plot: Any) -> bool:
    return plot is None or isinstance(plot, hv.Empty)


def read_sheet(frame: Any, context: Context, printing: Printing | None) -> Sheet:
    """Return the sheet of a plot or a layout. `context.frames` are the whole of each frame.

    With `printing`, each disk is drawn anew for the size that it gets, and in vectors if it can be.
    """
    is_layout = isinstance(frame, LAYOUTS)
    options = Options(frame)
    shares_axes = is_layout and options.get("shared_axes", True)
    cells = _read_cells(
        cells_of(frame, "" if is_layout else context.key),
        context,
        shares_axes,
        printing,
    )
    if not cells:
        raise InputError("the plot is empty, so there is nothing to draw")
    if not is_layout:
        return Sheet(cells)
    title, (sizes, scale) = read_title(frame, [options], context.key), read_font_sizes([options])
    options.get("transpose")
    context.left_out.update(options.left_out())
    size = sizes.get("title", FontSize())
    return Sheet(cells, title, size._replace(value=size.value * scale))


def _read_cells(
    placed: list[Cell], context: Context, shares_axes: bool, printing: Printing | None
) -> list[Cell]:
    """Return the panels of the placed plots."""
    placed = [cell for cell in placed if not _is_empty(cell.content.plot)]
    of_frames = [cell for frame in context.frames for cell in cells_of(frame)]
    in_any_frame = (cell.content.plot for cell in of_frames if not _is_empty(cell.content.plot))
    neighbours = [cell.content.plot for cell in placed]
    neighbours += [plot for plot in in_any_frame if not has_norm(plot, "framewise")]
    contexts, cells = [], []
    for (plot, key, side), *place in placed:
        frames = [each.plot for each, *at in of_frames if at == place and not _is_empty(each.plot)]
        own = context._replace(key=key, frames=frames, neighbours=neighbours if shares_axes else ())
        contexts.append(own._replace(is_marginal=side == "right"))
        panel = read_plot(plot, contexts[-1])
        if side != "main":
            panel.size = (_MARGINAL, 0) if side == "right" else (0, _MARGINAL)
        cells.append(Cell(panel, *place))
    for at, (panel, row, column) in enumerate(cells):
        if printing and isinstance(panel, Panel) and panel.is_disk:
            room = np.subtract(_room(cells, cells[at], printing), _MARGINS * printing.scale)
            disk = disk_size(panel, room, printing.scale, printing.dpi)
            panel = read_plot(placed[at].content.plot, contexts[at]._replace(disk=disk))
            cells[at] = Cell(panel, row, column)
    return cells


def _room(cells: list[Cell], cell: Cell, printing: Printing) -> tuple[float, float]:
    """Return about the width and height that a cell gets, in screen points."""
    widths: dict[int, float] = {}
    heights: dict[int, float] = {}
    for panel, row, column in cells:
        width, height = _outer_size(panel, printing.scale)
        widths[column] = max(widths.get(column, 0), width)
        heights[row] = max(heights.get(row, 0), height)
    width = _outer_size(cell.content, printing.scale)[0]
    if printing.width:
        width = widths[cell.column] * printing.width * DPI / sum(widths.values())
    if printing.height:
        return width, heights[cell.row] * printing.height * DPI / sum(heights.values())
    return width, math.inf


def _outer_size(panel: Panel | Table, scale: float) -> tuple[float, float]:
    """Return about the size of a panel with all that stands round it, in screen points."""
    width, height = panel.size
    if isinstance(panel, Panel) and panel.is_disk:
        return width + scale * (_MARGINS + _COLOUR_BAR * len(panel.colour_bars)), height
    return width, height


def disk_size(panel: Panel, room: Any, scale: float, dpi: float) -> tuple[int, float]:
    """Return the `disk` of a `Context`, for a disk that has this width and height with its texts.

    Its names are placed for text of the usual size, so the side is counted at that scale too.
    """
    width, height = (length / scale for length in room)
    entries = {layer.entry for layer in panel.layers} - {""}
    widest = _LETTER * max(map(len, entries), default=0) + _SAMPLE
    lines = math.ceil(len(entries) / max(width // widest, 1)) + len(panel.title.splitlines())
    side = min(width - _COLOUR_BAR * len(panel.colour_bars), height - _LINE * lines)
    side = round(min(max(side, _SMALLEST_DISK), _MOST_PIXELS))
    return side, min(scale * dpi / DPI, _MOST_PIXELS / side)
