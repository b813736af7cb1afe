"""Write a graph or its picture to a file with `write`."""

from hrgviz.clique.result import Result, require_result_of
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError, require_boolean
from hrgviz.graph import Graph, find_vertex
from hrgviz.io import writing
from hrgviz.utils.files import FilePath, output_path, replacing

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
