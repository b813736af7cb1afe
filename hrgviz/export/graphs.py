"""Write a graph or its picture to a file with `write`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from hrgviz.clique.result import Result, require_result_of
from hrgviz.clique.trace.step import Step
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError, require_boolean
from hrgviz.export.picture_options import SHOWING, printing_of, require_fitting_options
from hrgviz.graph import Graph, find_vertex
from hrgviz.io import writing
from hrgviz.utils.files import FilePath, output_path, replacing

if TYPE_CHECKING:
    from hrgviz.plots.disk.request import DiskRequest
    from hrgviz.plots.static.printing import Printing

_PAGE_SEARCH_SECONDS = 10.0


def write(
    graph: GraphLike,
    path: FilePath,
    *,
    result: Result | Step | None = None,
    answers: bool = True,
    weights: bool = False,
    **options: Any,
) -> None:
    """Write a graph, or its picture, in the format of the path's extension.

    The formats of a graph are .graphml, .gexf, .txt (an edge list), .clq (DIMACS), .csv (a table
    of the vertices) and .json (the result alone), each perhaps followed by .gz, .bz2 or .xz.
    `read` gives the same graph back from the first four, with its labels and coordinates. GraphML,
    GEXF and CSV keep the attributes too, and GraphML and GEXF the edges' weights.

    .svg, .pdf and .png give a figure of the disk, whose text stays text. Up to 5,000 vertices and
    20,000 edges it is all vectors. .html gives a page with the live disk, which needs no Python
    and no network.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        The graph to write.
    path : str or path-like
        The file. If the write fails, a file that was there stays as it was.
    result : Result or Step, optional
        A result of `max_clique` on this graph. A graph's file then marks every vertex as in or out
        of the clique, the initial clique and the kernel, and a picture highlights these sets.
        Without it, .html searches for a maximum clique for up to ten seconds. A picture can also
        show a step of `trace`.
    answers : bool, default True
        With False, an .html file is a handout for students: it has the graph and the exercises that
        the graph allows, and nothing of `result` or of any other answer.
    weights : bool, default False
        Whether an edge list gets the weights as a third column. GraphML and GEXF hold them either
        way.
    options : further keyword arguments
        For a picture, the options of `plot_disk`: `projection`, `theme`, `labels`, `color`,
        `palette`, `highlight`, `paths`, `legend`, `size` and `dynamic`. A figure also takes:

        - `inches`: its width, such as 3.4, below which the legend adds to the height; or its width
          and height, within which the disk is made as large as it can be. Without `inches`, it is
          `size` screen points wide, by default 800, at 96 to the inch.
        - `dpi`: the pixels to the inch of a PNG, and of a large graph's image; by default 192.
        - `font_size`: the size of the text in points, by default 9.75. Marks scale with it.

        The browser sizes a page, so .html takes none of these three, nor `size`. A handout takes
        only `theme`.

    Raises
    ------
    InputError
        If the extension is unknown, the result belongs to another graph, .json is asked for
        without a result, `answers` is False for another format than .html, `weights` is True for a
        graph or a format without weights, an option is unknown, invalid or not for this format, or
        the file cannot be written.

    Warns
    -----
    UserWarning
        As `plot_disk` does; if `dynamic` asks for what the format is not; or if the legend's
        entries must be cut to leave the disk room within `inches`.

    See Also
    --------
    plot_disk : Draw the disk in a notebook.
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
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "column.pdf")
    ...     hrgviz.write(graph, path, paths=[[0, 1, 2]], inches=3.4, font_size=8)
    ...     path.read_bytes()[:5]
    b'%PDF-'
    """
    target, graph = output_path("path", path), as_graph(graph)
    suffix = target.suffix.lower()
    if not require_boolean("answers", answers) and suffix != ".html":
        raise InputError("answers=False makes a handout, whose name must end in .html")
    if require_boolean("weights", weights):
        writing.require_writable_weights(graph, target)
    require_fitting_options(options, suffix, is_handout=not answers)
    if suffix in writing.PICTURES:
        from hrgviz.plots.disk.request import checked_request  # its libraries load slowly

        printing = printing_of(options)
        shown = {name: value for name, value in options.items() if name in SHOWING}
        request = checked_request(graph, result, **shown)
        with replacing(target) as file:
            if suffix != ".html":
                file.write(_figure(request, suffix, printing))
            elif answers:
                file.write(_page(graph, request, main=options.get("projection")))
            else:
                file.write(_handout(request))
        return
    if isinstance(result, Step):
        raise InputError(
            "only a picture can show a step; give a result of max_clique, or end the name in one "
            f"of {', '.join(writing.PICTURES)}"
        )
    if result is not None:
        require_result_of(graph, result)
    writing.write(graph, target, result=result, weights=weights)


def _figure(request: DiskRequest, suffix: str, printing: Printing) -> bytes:
    from hrgviz.plots.disk.projection import Camera
    from hrgviz.plots.static.disk_figure import disk_figure_bytes
    from hrgviz.plots.theme import THEMES

    look = THEMES[request.theme], Camera(request.projection), request.options
    return disk_figure_bytes(request.layout, request.result, suffix, *look, printing)


def _handout(request: DiskRequest) -> bytes:
    from hrgviz.dashboard.standalone.handout import handout_bytes

    return handout_bytes(request.layout, request.theme)


def _page(graph: Graph, request: DiskRequest, main: str | None) -> bytes:
    """Return the exported page, whose large disk has the projection `main` if that is given."""
    from hrgviz.clique import max_clique
    from hrgviz.dashboard.disk_state import DiskState
    from hrgviz.dashboard.standalone.page import page_bytes

    result, options, state = request.result, request.options, DiskState(main)
    if result and result.containing is not None:
        state = DiskState(main, selected=find_vertex(graph, result.containing))
    if result and (result.containing is not None or result.weight is not None):
        # The page is about the maximum clique, and shows this one beside it.
        options, result = options._replace(through=result), None
    result = result or max_clique(graph, time_limit=_PAGE_SEARCH_SECONDS)
    return page_bytes(
        graph, result, state, layout=request.layout, theme=request.theme, options=options
    )
