"""List the formats that the page offers for download, and make the contents of such a file."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from hrgviz.certificates.files import archive_bytes
from hrgviz.clique import Result
from hrgviz.dashboard.janitor import remove_after_exit
from hrgviz.dashboard.snapshot import Snapshot, layout_of, picture_bytes
from hrgviz.dashboard.stages.proof import ProofAttempt
from hrgviz.dashboard.standalone.handout import handout_bytes
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.writing import PICTURES, write

MAX_DOWNLOAD_ITEMS = 10_000_000  # a download passes through the server's and the browser's memory


class DownloadFormat(NamedTuple):
    """A `DownloadFormat` holds a file's suffix, and what counts towards the limit on its size."""

    suffix: str
    lists_vertices: bool = True
    lists_edges: bool = True


EDGE_LIST = DownloadFormat(".edges")
HANDOUT = DownloadFormat("-handout.html")

# For each purpose, the formats by the labels of their buttons.
FORMATS = {
    "The disk as you see it, as a live page or a figure; or exercises on this graph": {
        **{suffix[1:].upper(): DownloadFormat(suffix) for suffix in PICTURES},
        "Handout": HANDOUT,
    },
    "The graph, for Gephi, networkx or another clique solver": {
        "GraphML": DownloadFormat(".graphml"),
        "GEXF": DownloadFormat(".gexf"),
        "Edge list": EDGE_LIST,
        "DIMACS": DownloadFormat(".clq"),
    },
    "The answer: CSV for a spreadsheet, or JSON with the timings": {
        "Vertex table": DownloadFormat(".csv"),
        "Result": DownloadFormat(".json", lists_vertices=False, lists_edges=False),
    },
}


def file_bytes(shown: Snapshot, kind: DownloadFormat) -> bytes:
    """Return the contents of a download in one format.

    They are what `write` would put in the file, except that a picture shows the disks as they are
    on the page.
    """
    if kind is HANDOUT:
        return handout_bytes(layout_of(shown), shown.theme)
    if kind.suffix in PICTURES:
        return picture_bytes(shown, kind.suffix)
    graph, result = shown.solved.placed, shown.solved.result
    items = (graph.n if kind.lists_vertices else 0) + (graph.m if kind.lists_edges else 0)
    _require_small(items, "hrgviz.write")
    with tempfile.TemporaryDirectory(prefix="hrgviz-") as folder:
        remove_after_exit(folder)
        path = Path(folder, "graph" + kind.suffix)
        write(graph, path, result=result)
        return path.read_bytes()


def certificate_archive(graph: Graph, result: Result, attempt: ProofAttempt) -> bytes:
    """Return the zip archive of a graph, its certificate and a checker."""
    _require_small(graph.n + graph.m, "hrgviz.certify")
    return archive_bytes(graph, result.clique, attempt.steps[0].proof)


def _require_small(items: int, instead: str) -> None:
    """Refuse a file of too many vertices and edges, and name the function to use `instead`."""
    if items > MAX_DOWNLOAD_ITEMS:
        raise InputError(
            f"This file would list {items:,} vertices and edges, and the page's limit is "
            f"{MAX_DOWNLOAD_ITEMS:,}. Use “Copy as Python” and {instead} instead"
        )
