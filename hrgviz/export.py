"""`write`: a graph's file by way of `hrgviz.io`, or its picture by way of `hrgviz.plots`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hrgviz import io
from hrgviz.graph import Graph
from hrgviz.utils.files import FilePath, output_path, replacing

if TYPE_CHECKING:
    from hrgviz.clique import Result


def write(graph: Graph, path: FilePath, *, result: Result | None = None) -> None:
    """Write a graph, with its labels and coordinates, in the format of the path's extension.

    The extensions are .graphml, .gexf, .txt (an edge list), .clq (DIMACS), .csv (a table of the
    vertices) and .json (the result alone), each perhaps followed by .gz, .bz2 or .xz; and .png
    (the Poincaré disk). With a `result`, every vertex is marked as in or out of the clique, the
    initial clique and the kernel. `read` gives the same graph back. A write that fails leaves the
    path as it was.

    >>> import hrgviz, pathlib, tempfile
    >>> graph = hrgviz.from_edges([(0, 1), (1, 2)], n=4)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hrgviz.write(graph, path := pathlib.Path(folder, "path.graphml"))
    ...     hrgviz.read(path)
    Graph(n=4, m=2)
    """
    target = output_path("path", path)
    if target.suffix.lower() != ".png":
        io.write(graph, target, result=result)
        return
    from hrgviz.plots.disk.png import png_bytes
    from hrgviz.plots.disk.shapes import drawable
    from hrgviz.plots.theme import THEMES

    with replacing(target) as file:
        file.write(png_bytes(drawable(graph, result), result, THEMES["light"]))
