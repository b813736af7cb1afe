"""`save`: any plot of this package as a file."""

import html
from typing import Any

import holoviews as hv
from bokeh import models

from hrgviz.errors import InputError
from hrgviz.io.writing import PICTURES
from hrgviz.plots.charts.rendering import use_bokeh
from hrgviz.plots.static.plot_figure import plot_figure_bytes
from hrgviz.plots.static.plot_page import plot_page_bytes
from hrgviz.utils.files import FilePath, base_name, output_path, replacing


def save(plot: Any, path: FilePath) -> None:
    """Write a plot of hrgviz as .png, .svg, .pdf or .html, with no browser installed.

    The plot keeps the options that you have set, and may be combined with others by `+` and `*`.
    Text stays text in SVG and PDF. The HTML page needs no network, and has the plot's tooltips. A
    write that fails leaves the path as it was. For a disk in vectors, or a live one, see `write`.

    >>> import hrgviz, pathlib, tempfile
    >>> plot = hrgviz.plot_timings(hrgviz.max_clique(hrgviz.sample(500)))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hrgviz.save(plot, path := pathlib.Path(folder, "timings.pdf"))
    ...     path.read_bytes()[:5]
    b'%PDF-'
    """
    if not isinstance(plot, hv.core.Dimensioned):
        raise InputError(
            f"plot must come from a function such as plot_disk, not be a {type(plot).__name__}; "
            "a graph is written with write"
        )
    target = output_path("path", path)
    if (suffix := target.suffix.lower()) not in PICTURES:
        raise InputError(
            f"{base_name(str(target))}: the name must end in one of {', '.join(PICTURES)}"
        )
    with replacing(target) as file:
        model = _render(plot)
        file.write(
            plot_page_bytes(model) if suffix == ".html" else plot_figure_bytes(model, suffix)
        )


def _render(plot: Any) -> Any:
    """Bokeh's model of the plot as it now is, with nothing of Panel's in it."""
    use_bokeh()
    still = plot.map(lambda dynamic: dynamic[()], hv.DynamicMap)  # its streams would need Python
    model = _without_panel(hv.render(still, backend="bokeh"))
    if isinstance(model, models.GridPlot):
        model.children = [(_without_panel(part), *place) for part, *place in model.children]
    return model


def _without_panel(model: Any) -> Any:
    if isinstance(model, models.Markup):
        return models.Div(text=html.unescape(model.text), width=model.width)
    return model
