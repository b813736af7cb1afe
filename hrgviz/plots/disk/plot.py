"""Define `plot_disk`, which draws the disk as a HoloViews object."""

import textwrap
from functools import partial
from typing import Any

import holoviews as hv

from hrgviz.clique import Result
from hrgviz.clique.trace.step import Step
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import require_boolean, require_integer
from hrgviz.plots.charts.rendering import composable_overlay, own_dimensions, use_bokeh
from hrgviz.plots.disk import bokeh_figure
from hrgviz.plots.disk.elements import disk_elements
from hrgviz.plots.disk.names import place_names
from hrgviz.plots.disk.projection import MARGIN, Camera, Viewport
from hrgviz.plots.disk.raster import SCREEN_PIXELS
from hrgviz.plots.disk.request import DiskRequest, checked_request
from hrgviz.plots.disk.shapes import StillPicture, still_picture
from hrgviz.plots.notebook import load_scripts
from hrgviz.plots.theme import THEMES

_WHOLE = (-MARGIN, MARGIN)  # the range of either axis that shows the whole disk
_LETTER_WIDTH = 7.5  # the screen points that a letter of the title takes


def plot_disk(
    graph: GraphLike,
    result: Result | Step | None = None,
    *,
    projection: str = "poincare",
    size: int = 600,
    theme: str = "light",
    labels: Any = "auto",
    color: Any = None,
    dynamic: bool = True,
    legend: bool = True,
    highlight: Any = None,
    paths: Any = None,
    palette: Any = None,
) -> hv.DynamicMap | hv.Overlay:
    """Draw a graph in the hyperbolic disk, with a result of the solver or one of its steps.

    Datashader rasterises the edges and vertices, and does so again after each zoom while the
    notebook's kernel runs. The mouse wheel zooms after a click in the disk, or with Ctrl. A graph
    without coordinates is drawn at those that `embed` infers, and the title says so.

    Parameters
    ----------
    graph : Graph or graph-like
        The graph, or anything that `as_graph` accepts.
    result : Result or Step, optional
        A result of `max_clique`, whose initial clique, kernel and clique are highlighted; or a step
        of `trace`, which the picture then explains.
    projection : {"poincare", "native"}, default "poincare"
        "poincare" puts radius r at tanh(r/2) and draws edges as geodesics. "native" puts it at r/R
        and draws them straight, which shows that the cliques are central.
    size : int, default 600
        The side of the plot in screen points, from 100 to 4,000.
    theme : {"light", "dark"}, default "light"
        The colours of the plot.
    labels : str, bool, set, sequence, dict or pandas.Series, default "auto"
        The names to write beside vertices. Only those that fit are drawn, and more appear on
        zooming.

        - "auto" draws up to 70 of the graph's own labels, and none if they are just the indices.
        - True names every vertex, if only by its index. False or None names no vertex.
        - "clique" names the vertices of the clique of `result`.
        - A set of labels names those vertices.
        - Any of the forms of `color` gives the text for each vertex.
    color : str, sequence, dict or pandas.Series, optional
        The values to colour the vertices by: the name of an attribute, "degree", a sequence with a
        value for each vertex, or a dict or Series by label. Each category gets a colour and a
        shape, except that all but the nine most frequent share one. Up to nine distinct whole
        numbers count as categories too. Other numbers get a colour bar, as "degree", dates and
        years always do. Above 5,000 vertices, Datashader draws the colours, as dots.
    dynamic : bool, default True
        Whether the picture is drawn again after a zoom. False gives an `Overlay` that is drawn
        once, and that can be a frame of your own `HoloMap` or `DynamicMap`.
    legend : bool, default True
        Whether to show the legend and the colour bar. Leave them out to let several disks share
        one.
    highlight : dict, optional
        Your own sets of vertices, as ``{"legend entry": labels}``. Each gets hollow markers in a
        shape and a colour of its own, which go round any other marker on the vertex.
    paths : list or dict, optional
        Routes to draw, each a list of labels such as `greedy_route` returns, with a dot on its
        start and a star on its end. Its vertices need not be joined. A dict gives the legend entry
        of each path, or of each list of paths. One flat list of labels is one path.
    palette : list, str, matplotlib.colors.Colormap or dict, optional
        The colours for `color`, in any of matplotlib's forms: a list, a colour map or its name, or
        a dict with a colour for each category. A list or a dict can colour more than nine
        categories, and a dict makes categories of any values. Without `color`, these are the
        colours of `highlight` and `paths`.

    Returns
    -------
    holoviews.DynamicMap or holoviews.Overlay
        The plot, which is an `Overlay` if `dynamic` is False. A notebook displays it, and `save`
        writes it to a file.

    Raises
    ------
    InputError
        If `result` belongs to another graph, if an argument names an unknown attribute or vertex
        or has the wrong shape, if `palette` lacks a colour, or if another argument is invalid.

    Warns
    -----
    UserWarning
        If a vertex attribute is named "degree" or "clique", and so takes that word's place in
        `color` or `labels`. The warning says how to get the other meaning.

    See Also
    --------
    Explorer : Explore a graph in the interactive dashboard.
    save : Write a plot to a file.
    write : Write this picture as a figure for print.

    Examples
    --------
    >>> import hrgviz
    >>> graph = hrgviz.sample(500, seed=1)
    >>> plot = hrgviz.plot_disk(graph, hrgviz.max_clique(graph), projection="native")
    >>> type(plot).__name__
    'DynamicMap'
    >>> type(hrgviz.plot_disk(graph, hrgviz.trace(graph)[0], dynamic=False)).__name__
    'Overlay'
    >>> hubs = graph.labels[graph.degrees > 50]
    >>> plot = hrgviz.plot_disk(graph, color="degree", palette="viridis", highlight={"Hubs": hubs})
    """
    size = require_integer("size", size, 100, 4000)
    dynamic = require_boolean("dynamic", dynamic)
    request = checked_request(
        as_graph(graph),
        result,
        projection=projection,
        theme=theme,
        labels=labels,
        color=color,
        palette=palette,
        highlight=highlight,
        paths=paths,
        legend=legend,
    )
    options, colours = request.options, THEMES[theme]
    titles = [options.title, "Inferred layout" if request.layout.is_inferred else ""]
    load_scripts()
    use_bokeh()
    dimensions = own_dimensions()

    def set_up(figure: Any) -> None:
        bokeh_figure.set_tools(figure)
        bokeh_figure.restyle(figure, colours)

    def after_each_frame(figure: Any) -> None:
        bokeh_figure.restore_order(figure)
        bokeh_figure.restyle(figure, colours)
        key = options.colour_mapping.key if options.colour_mapping else None
        bokeh_figure.fit_colour_bar(figure, key, options.has_legend)

    def draw(x_range: Any, y_range: Any) -> hv.Overlay:
        """Return the picture for these ranges of the axes, or of the whole disk for None."""
        viewport = Viewport.covering(x_range or _WHOLE, y_range or _WHOLE, size)
        viewport = viewport._replace(pixel_ratio=min(2.0, SCREEN_PIXELS / size))
        picture, elements = _picture_and_elements(request, viewport, prefers_vectors=False)
        entries = [shape.legend for shape in picture.shapes]
        return composable_overlay(
            elements,
            dimensions,
            set_up,
            after_each_frame,
            theme=colours,
            for_print=partial(_elements_for_print, request, viewport),
            xaxis=None,
            yaxis=None,
            xlim=_WHOLE,
            ylim=_WHOLE,
            frame_width=size,
            frame_height=size,
            title=_title([*titles, picture.frame["caption"]], size),
            show_legend=options.has_legend,
            legend_position="bottom",
            legend_cols=bokeh_figure.legend_columns(entries, size),
            show_frame=False,
        )

    return hv.DynamicMap(draw, streams=[hv.streams.RangeXY()]) if dynamic else draw(None, None)


def _picture_and_elements(
    request: DiskRequest, viewport: Viewport, prefers_vectors: bool
) -> tuple[StillPicture, list[Any]]:
    """Work out the picture in a viewport, and return it with its HoloViews elements."""
    layout, result, projection, theme, options = request
    picture = still_picture(layout, result, Camera(projection, viewport), options, prefers_vectors)
    names = place_names(picture, viewport, writes_indices=False)
    return picture, disk_elements(picture, names, viewport, THEMES[theme], options.colour_mapping)


def _elements_for_print(
    request: DiskRequest, viewport: Viewport, points: int, pixel_ratio: float
) -> list[Any]:
    """Return the elements of a viewport for a figure of this size, in vectors if they are few."""
    printed = viewport._replace(points=points, pixel_ratio=pixel_ratio)
    return _picture_and_elements(request, printed, prefers_vectors=True)[1]


def _title(sentences: list[str], size: int) -> str:
    """Join and wrap the sentences into a title, as a format string for HoloViews.

    In a HoloMap, the title's first line has the frame's key.
    """
    text = textwrap.fill(". ".join(filter(None, sentences)), int(size / _LETTER_WIDTH))
    return "{dimensions}\n" + text.replace("{", "{{").replace("}", "}}")
