"""Write a HoloViews object as a figure, a page or an animation, or draw it into the user's axes."""

import contextlib
from collections.abc import Iterator
from functools import partial
from typing import Any, BinaryIO

import holoviews as hv
import matplotlib

from hrgviz.errors import InputError
from hrgviz.plots.charts.rendering import use_bokeh
from hrgviz.plots.static.animation import write_animation
from hrgviz.plots.static.drawing_process import warn_caller
from hrgviz.plots.static.figure_file import figure_bytes
from hrgviz.plots.static.frames import Frames
from hrgviz.plots.static.painting.panel_axes import draw_into
from hrgviz.plots.static.painting.sheet_figure import sheet_figure
from hrgviz.plots.static.panels import Panel
from hrgviz.plots.static.printing import ANIMATIONS, DPI, Printing, refuse_for_page
from hrgviz.plots.static.reading.plots import read_plot
from hrgviz.plots.static.reading.sheets import LAYOUTS, disk_size, read_sheet

_PRINTED_DPI = 300  # the least resolution of a large disk's image in the user's axes


@contextlib.contextmanager
def _bokeh_selected() -> Iterator[None]:
    """Select Bokeh meanwhile, since a disk sets its options for HoloViews' current back end."""
    chosen = hv.Store.current_backend
    use_bokeh()
    try:
        yield
    finally:
        hv.Store.set_current_backend(chosen)


@_bokeh_selected()
def write_plot(
    plot: Any, file: BinaryIO, suffix: str, fps: float | None, options: dict[str, Any]
) -> None:
    """Write a plot in the format of a suffix, with the user's `inches`, `dpi` and `font_size`.

    A format that holds one frame gets the first.
    """
    frames, printing, left_out = Frames(plot), Printing.checked(**options), set[str]()
    if suffix in ANIMATIONS or (suffix == ".html" and len(frames) > 1):
        write_animation(frames, file, suffix, fps, printing, left_out)
        _warn_of_options(left_out)
        return
    warn_of_unused_pace(fps)
    _warn_of_further_frames(frames, "saved")
    if suffix == ".html":
        from hrgviz.plots.static.plot_page import plot_page_bytes

        refuse_for_page(**options)
        file.write(plot_page_bytes(frames.plot))
        return
    is_as_on_screen = suffix == ".png" and printing == Printing()
    context = frames.context(0, left_out)
    sheet = read_sheet(frames.shown[0], context, None if is_as_on_screen else printing)
    file.write(figure_bytes(partial(sheet_figure, sheet, printing), suffix, printing))
    _warn_of_options(left_out)


@_bokeh_selected()
def draw_plot(plot: Any, axes: Any) -> None:
    """Draw an element or an overlay into the user's axes, or the first frame of a map of those."""
    frames, left_out = Frames(plot), set[str]()
    shown, context = frames.shown[0], frames.context(0, left_out)
    if isinstance(shown, LAYOUTS):
        raise InputError(
            f"draw takes one plot, not a {type(shown).__name__} of several; make an axes for each "
            "with plt.subplots and draw each into its own, or write them all with save"
        )
    if isinstance(shown, hv.Empty):
        raise InputError("the plot is empty, so there is nothing to draw")
    panel = read_plot(shown, context)
    if engine := axes.figure.figure.get_layout_engine():  # so that the axes have about their size
        engine.execute(axes.figure.figure)
    if isinstance(panel, Panel) and panel.is_disk:
        figure, scale = axes.figure, Printing(font_size=matplotlib.rcParams["font.size"]).scale
        room = axes.get_position(original=True).size * figure.bbox.size * DPI / figure.dpi
        disk = disk_size(panel, room, scale, max(figure.dpi, _PRINTED_DPI))
        panel = read_plot(shown, context._replace(disk=disk))
    draw_into(axes, panel)
    _warn_of_further_frames(frames, "drawn")
    if left_out:
        warn_caller(
            f"The figure cannot show {', '.join(sorted(left_out))}. "
            "Use matplotlib on the axes instead."
        )


def warn_of_unused_pace(fps: float | None) -> None:
    """Warn that a file without frames has no use for `fps`, if that is given."""
    if fps is not None:
        warn_caller("fps has no effect, since the file is no animation.")


def _warn_of_further_frames(frames: Frames, verb: str) -> None:
    if len(frames) > 1 or frames.is_endless:
        advice = (
            "Give its keys values, as in plot.redim.values(alpha=[0.6, 0.7]), and save"
            if frames.is_endless
            else "Save"
        )
        warn_caller(
            f"Only the plot's first frame ({frames.names[0]}) is {verb}. "
            f"{advice} it as .gif, .webp or .html for all of them."
        )


def _warn_of_options(left_out: set[str]) -> None:
    if left_out:
        warn_caller(
            f"The saved picture cannot show {', '.join(sorted(left_out))}. "
            "A single plot that is saved as .html is drawn as in a notebook."
        )
