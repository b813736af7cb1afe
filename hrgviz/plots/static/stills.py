"""Draw the small PNG that a notebook keeps of a plot."""

import contextlib
from functools import partial
from typing import Any

import holoviews as hv
import panel as pn

from hrgviz.plots.static.figure_file import figure_image
from hrgviz.plots.static.frames import Frames
from hrgviz.plots.static.painting.sheet_figure import sheet_figure
from hrgviz.plots.static.panels import Cell, Panel, Sheet, in_rows, side_by_side
from hrgviz.plots.static.printing import DPI, Printing
from hrgviz.plots.static.raster_images import small_png
from hrgviz.plots.static.reading.plots import origin_of
from hrgviz.plots.static.reading.sheets import read_sheet

_PRINTING = Printing(dpi=DPI)


def still_of(shown: Any) -> bytes | None:
    """Return a PNG of the HoloViews plots in an object that has been displayed, in their places.

    The picture leaves out what a figure cannot show. None means that the object holds no plot of
    this package, or that no picture could be made.
    """
    plots = [shown] if isinstance(shown, hv.core.Dimensioned) else _plots_in(shown)
    if not any(map(origin_of, plots)):
        return None
    # A user's plot can fail in any way. Whatever fails, the live plot must still be shown.
    with contextlib.suppress(Exception):
        draw = partial(sheet_figure, Sheet(_cells_in(shown)), _PRINTING)
        return small_png(figure_image(draw, _PRINTING))
    return None


def _plots_in(shown: Any) -> list[Any]:
    """Return the HoloViews objects in any object of Panel."""
    panes = shown.select(pn.pane.HoloViews) if isinstance(shown, pn.viewable.Viewable) else []
    return [pane.object for pane in panes if isinstance(pane.object, hv.core.Dimensioned)]


def _cells_in(shown: Any) -> list[Cell]:
    """Return the panels in a HoloViews object or in a layout of Panel, each in its cell."""
    if isinstance(shown, hv.core.Dimensioned):
        return _cells_of_plot(shown)
    if isinstance(shown, pn.Tabs):
        return _cells_in(shown[shown.active]) if len(shown) else []
    is_list = isinstance(shown, pn.layout.ListLike)
    parts = [
        cells for each in (shown if is_list else _plots_in(shown)) if (cells := _cells_in(each))
    ]
    if isinstance(shown, pn.GridBox) and shown.ncols:
        return in_rows(parts, shown.ncols)
    return side_by_side(parts, is_row=isinstance(shown, pn.Row))


def _cells_of_plot(plot: Any) -> list[Cell]:
    """Return the panels of a plot's first frame. A DynamicMap gives the one that it last showed."""
    frames = Frames(plot.map(lambda each: each.last if len(each) else each, hv.DynamicMap))
    context = frames.context(0, set())._replace(is_lenient=True)
    cells = read_sheet(frames.shown[0], context, None).cells
    return [cell for cell in cells if not isinstance(cell.content, Panel) or cell.content.layers]
