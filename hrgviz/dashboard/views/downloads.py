"""The files that the page offers, made in the background."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from hrgviz.dashboard.disk_jobs import camera_for
from hrgviz.dashboard.janitor import remove_after_exit
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.standalone.page import page_bytes
from hrgviz.dashboard.state import Timings
from hrgviz.errors import InputError
from hrgviz.io.writing import PICTURES, write
from hrgviz.plots.disk.shapes import Selection
from hrgviz.plots.theme import THEMES

MAX_DOWNLOAD_ITEMS = 10_000_000  # a download passes through the server's and the browser's memory


class Format(NamedTuple):
    suffix: str
    lists_vertices: bool = True
    lists_edges: bool = True


# By what they are for.
FORMATS = {
    "The disk as you see it: a live page that opens anywhere, or a figure": {
        suffix[1:].upper(): Format(suffix) for suffix in PICTURES
    },
    "The graph, for Gephi, networkx or another clique solver": {
        "GraphML": Format(".graphml"),
        "GEXF": Format(".gexf"),
        "Edge list": Format(".edges"),
        "DIMACS": Format(".clq"),
    },
    "The answer: CSV for a spreadsheet, or JSON with the timings": {
        "Vertex table": Format(".csv", lists_edges=False),
        "Result": Format(".json", lists_vertices=False, lists_edges=False),
    },
}


def file_bytes(
    solved: SolvedGraph, settings: Settings, timings: Timings | None, kind: Format
) -> bytes:
    """What `write` would put in a file of this format; but a picture shows the settings' view."""
    graph, result = solved.placed, solved.result
    if kind.suffix in PICTURES and solved.layout is None:
        raise InputError("There is no picture to download yet: the graph has no layout.")
    if kind.suffix == ".html":
        return page_bytes(solved, settings, timings)
    if kind.suffix in PICTURES:
        from hrgviz.plots.static.disk_figure import disk_figure_bytes  # matplotlib loads slowly

        camera = camera_for(settings, solved, settings.large_projection(graph.n))
        selection = Selection(
            settings.hide, settings.kernel_only, settings.selected, solved.through, solved.colouring
        )
        return disk_figure_bytes(
            graph, result, kind.suffix, THEMES[settings.theme], camera, selection
        )
    items = graph.n * kind.lists_vertices + graph.m * kind.lists_edges
    if items > MAX_DOWNLOAD_ITEMS:
        raise InputError(
            f"This file would list {items:,} vertices and edges, and the page's limit is "
            f"{MAX_DOWNLOAD_ITEMS:,}. Use “Copy as Python” and hrgviz.write instead"
        )
    with tempfile.TemporaryDirectory(prefix="hrgviz-") as folder:
        remove_after_exit(folder)
        path = Path(folder, "graph" + kind.suffix)
        write(graph, path, result=result)
        return path.read_bytes()
