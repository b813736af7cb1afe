"""Read a graph from a file of any supported format."""

from collections.abc import Callable
from dataclasses import replace

from hrgviz.errors import InputError, require_choice
from hrgviz.graph import Graph
from hrgviz.io.detection import FORMAT_OF_SUFFIX, detect_format
from hrgviz.io.document import Document, opened
from hrgviz.io.formats.coordinates import add_coordinates
from hrgviz.io.formats.dimacs import read_dimacs
from hrgviz.io.formats.edge_list import read_edge_list
from hrgviz.io.formats.gexf import read_gexf
from hrgviz.io.formats.gml import read_gml
from hrgviz.io.formats.graphml import read_graphml
from hrgviz.io.formats.matrix_market import read_matrix_market
from hrgviz.io.formats.metis import read_metis
from hrgviz.io.formats.pajek import read_pajek
from hrgviz.io.formats.vertex_table import read_vertex_table
from hrgviz.utils.files import FilePath, checked_path

READERS: dict[str, Callable[[Document], Graph]] = {
    "edgelist": read_edge_list,
    "csv": read_edge_list,
    "mtx": read_matrix_market,
    "dimacs": read_dimacs,
    "pace": read_dimacs,
    "metis": read_metis,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "gml": read_gml,
    "pajek": read_pajek,
    "vertices": read_vertex_table,
}


def read(
    path: FilePath,
    *,
    coordinates: FilePath | None = None,
    format: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a file, which may be compressed as gz, bz2, xz, zip or tar.

    `Graph.labels` keeps the file's names. If all are integers, vertices are numbered by ascending
    label, and otherwise by first appearance. Direction, self-loops and repeated edges are dropped;
    `Graph.notes` counts them, and says whatever else was skipped or assumed.

    Args:
        path: An edge list, CSV, Matrix Market, DIMACS, PACE, METIS, GraphML, GEXF, GML or Pajek
            file, or anything but the JSON and PNG that `write` makes.
        coordinates: A table of `r φ` by line, `name r θ`, `name κ θ`, or Mercator's .inf_coord.
        format: "edgelist", "csv", "mtx", "dimacs", "pace", "metis", "graphml", "gexf", "gml",
            "pajek" or "vertices". By default it is told from the content and the name.
        encoding: Needed only for a legacy code page other than Windows-1252, such as "cp1251".

    Raises:
        InputError: For a file that is missing, broken, ambiguous or past the limits. The message
            names the file, the line and the cause.

    >>> import hrgviz, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "friends.csv")
    ...     _ = path.write_text("Source,Target\\nAnna,Bob\\nBob,Anna\\nBob,Cem\\n")
    ...     graph = hrgviz.read(path)
    >>> graph.labels.tolist(), graph.notes
    (['Anna', 'Bob', 'Cem'], ('Dropped 1 repeated or reversed edge.',))
    """
    if format is not None:
        require_choice("format", format, READERS)
    if not isinstance(encoding, str | None):
        raise InputError(f"encoding must be a name such as 'cp1251', not {encoding!r}")
    table = None if coordinates is None else checked_path("coordinates", coordinates)
    with opened(checked_path("path", path), encoding, FORMAT_OF_SUFFIX) as document:
        reader = READERS[format or detect_format(document)]
        if format and reader is not read_dimacs:  # the only one with a binary form
            document.require_text()
        graph = reader(document)
        notes = [*document.notes, *graph.notes]
    if table is not None:
        with opened(table, encoding) as document:
            graph = add_coordinates(graph, document, table)
            notes += document.notes
    return replace(graph, notes=tuple(notes))
