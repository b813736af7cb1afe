"""The files that the page offers, made in the background."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from hrgviz.clique import Result
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io import write

MAX_DOWNLOAD_ITEMS = 10_000_000  # a download passes through the server's and the browser's memory


class Format(NamedTuple):
    suffix: str
    use: str
    lists_vertices: bool = True
    lists_edges: bool = True


FORMATS = {
    "GraphML": Format(".graphml", "graph, coordinates and the three sets"),
    "GEXF": Format(".gexf", "the same, laid out for Gephi"),
    "Edge list": Format(".edges", "one pair of names a line"),
    "DIMACS": Format(".clq", "for other clique solvers"),
    "Vertex table": Format(".csv", "CSV for a spreadsheet", lists_edges=False),
    "Result": Format(".json", "the three sets and the timings, as JSON", False, False),
    "Picture": Format(".png", "the large disk as it is seen, as PNG", False, False),
}


def file_bytes(graph: Graph, result: Result, kind: Format) -> bytes:
    """What `write` would put in a file of this format."""
    items = graph.n * kind.lists_vertices + graph.m * kind.lists_edges
    if items > MAX_DOWNLOAD_ITEMS:
        raise InputError(
            f"This file would list {items:,} vertices and edges, and the page's limit is "
            f"{MAX_DOWNLOAD_ITEMS:,}. Use “Copy as Python” and hrgviz.write instead"
        )
    with tempfile.TemporaryDirectory(prefix="hrgviz-") as folder:
        path = Path(folder, "graph" + kind.suffix)
        write(graph, path, result=result)
        return path.read_bytes()
