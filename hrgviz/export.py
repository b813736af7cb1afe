"""Write a graph or its picture with `write`, and a plot with `save`."""

from typing import Any

from hrgviz.clique.result import Result, require_result_of
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError, require_boolean, require_number
from hrgviz.graph import Graph, find_vertex
from hrgviz.io import writing
from hrgviz.utils.files import FilePath, base_name, output_path, replacing

_PAGE_SEARCH_SECONDS = 10.0


def write(
    graph: GraphLike,
    path: FilePath,
    *,
    result: Result | None = None,
    answers: bool = True,
    weights: bool = False,
) -> None:
    """Write a graph, or its picture, in the format of the path's extension.

    The formats of a graph are .graphml, .gexf, .txt (an edge list), .clq (DIMACS), .csv (a table
    of the vertices) and .json (the result alone), each perhaps followed by .gz, .bz2 or .xz.
    `read` gives the same graph back from the first four, with its labels and coordinates. GraphML,
    GEXF and CSV keep the attributes too, and GraphML and GEXF the edges' weights.

    .svg, .pdf and .png give a figure of the Poincaré disk. .html gives a page with the live disk,
    which needs no Python and no network.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        The graph to write.
    path : str or path-like
        The file. If the write fails, a file that was there stays as it was.
    result : Result, optional
        A result of `max_clique` on this graph. A graph's file then marks every vertex as in or out
        of the clique, the initial clique and the kernel, and a picture highlights these sets.
        Without it, .html searches for a maximum clique for up to ten seconds.
    answers : bool, default True
        With False, an .html file is a handout for students: it has the graph and the exercises that
        the graph allows, and nothing of `result` or of any other answer.
    weights : bool, default False
        Whether an edge list gets the weights as a third column. GraphML and GEXF hold them either
        way.

    Raises
    ------
    InputError
        If the extension is unknown, the result belongs to another graph, .json is asked for
        without a result, `answers` is False for another format than .html, `weights` is True for a
        graph or a format without weights, or the file cannot be written.

    See Also
    --------
    read : Read a graph from a file.
    save : Write a plot.

    Examples
    --------
    >>> import hrgviz, pathlib, tempfile
    >>> graph = hrgviz.from_edges([(0, 1), (1, 2)], n=4)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hrgviz.write(graph, path := pathlib.Path(folder, "path.graphml"))
    ...     hrgviz.read(path)
    Graph(n=4, m=2)
    """
    target, graph = output_path("path", path), as_graph(graph)
    if result is not None:
        require_result_of(graph, result)
    suffix = target.suffix.lower()
    if not require_boolean("answers", answers) and suffix != ".html":
        raise InputError("answers=False makes a handout, whose name must end in .html")
    if require_boolean("weights", weights):
        writing.require_writable_weights(graph, target)
    if suffix not in writing.PICTURES:
        writing.write(graph, target, result=result, weights=weights)
        return
    with replacing(target) as file:
        if suffix != ".html":
            file.write(_figure(graph, result, suffix))
        else:
            file.write(_page(graph, result) if answers else _handout(graph))


def save(plot: Any, path: FilePath, *, fps: float | None = None) -> None:
    """Write a plot or an Explorer as .png, .svg, .pdf or .html, or a plot as .gif or .webp.

    No browser is needed. Plots may be combined by `+` and `*`. Text stays text in SVG and PDF. The
    HTML page needs no network, and has the plot's tooltips. For a disk in vectors, or a live one,
    see `write`.

    Every frame of a `HoloMap` is saved: in .gif and .webp as an animation, and in .html with a
    slider. An `Explorer` gives its large disk as it is tuned, like the page's downloads.

    Parameters
    ----------
    plot : HoloViews object or Explorer
        What a function such as `plot_disk` has returned, or a layout, overlay or map of those.
    path : str or path-like
        The file, whose extension chooses the format. If the write fails, a file that was there
        stays as it was.
    fps : float, optional
        The frames a second of an animation, from 0.02 to 50. By default all frames together take
        8 seconds, at 1 to 20 a second.

    Raises
    ------
    InputError
        If `plot` is no plot, the extension is unknown, the plot holds an element that only .html
        can show, or the file cannot be written.

    Warns
    -----
    UserWarning
        If a still format gets only the first of several frames, or if the picture cannot show an
        option that you have set, such as `fontscale`. The warning names the option.

    See Also
    --------
    write : Write a graph, or a figure of its disk.

    Examples
    --------
    >>> import hrgviz, pathlib, tempfile
    >>> plot = hrgviz.plot_timings(hrgviz.max_clique(hrgviz.sample(500)))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hrgviz.save(plot, path := pathlib.Path(folder, "timings.pdf"))
    ...     path.read_bytes()[:5]
    b'%PDF-'
    """
    import holoviews as hv

    from hrgviz.plots.static.animation import ANIMATIONS
    from hrgviz.plots.static.saving import write_plot

    fps = None if fps is None else require_number("fps", fps, 0.02, 50)
    is_plot = isinstance(plot, hv.core.Dimensioned)
    if not (is_plot or _is_explorer(plot)):
        raise InputError(
            f"plot must come from a function such as plot_disk, not be a {type(plot).__name__}; "
            "a graph is written with write"
        )
    target = output_path("path", path)
    suffixes = (*writing.PICTURES, *ANIMATIONS) if is_plot else writing.PICTURES
    if (suffix := target.suffix.lower()) not in suffixes:
        endings = ", ".join(suffixes)
        raise InputError(f"{base_name(str(target))}: the name must end in one of {endings}")
    with replacing(target) as file:
        if is_plot:
            write_plot(plot, file, suffix, fps)
        else:
            from hrgviz.dashboard.explorer import explorer_picture

            file.write(explorer_picture(plot, suffix))


def _is_explorer(thing: object) -> bool:
    from hrgviz.dashboard.explorer import Explorer

    return isinstance(thing, Explorer)


def _figure(graph: Graph, result: Result | None, suffix: str) -> bytes:
    from hrgviz.plots.disk.projection import Camera
    from hrgviz.plots.disk.shapes import PictureOptions, drawable
    from hrgviz.plots.static.disk_figure import disk_figure_bytes
    from hrgviz.plots.theme import THEMES

    look = THEMES["light"], Camera("poincare"), PictureOptions()
    return disk_figure_bytes(drawable(graph, result), result, suffix, *look)


def _handout(graph: Graph) -> bytes:
    from hrgviz.dashboard.standalone.handout import handout_bytes
    from hrgviz.plots.disk.shapes import drawable

    return handout_bytes(drawable(graph, None))


def _page(graph: Graph, result: Result | None) -> bytes:
    from hrgviz.clique import max_clique
    from hrgviz.dashboard.disk_state import DiskState
    from hrgviz.dashboard.standalone.page import page_bytes

    state, through = DiskState(), None
    if result and result.containing is not None:
        state = DiskState(selected=find_vertex(graph, result.containing))
    if result and (result.containing is not None or result.weight is not None):
        # The page is about the maximum clique, and shows this one beside it.
        through, result = result, None
    result = result or max_clique(graph, time_limit=_PAGE_SEARCH_SECONDS)
    return page_bytes(graph, result, state, clique_through_selected=through)
