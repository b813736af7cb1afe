"""Read a graph from a file of any supported format."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from hrgviz.errors import InputError, brief_repr, require_choice
from hrgviz.graph import Graph
from hrgviz.io.choices import Choices, Preview
from hrgviz.io.detection import FORMAT_OF_SUFFIX, detect_format
from hrgviz.io.document import Document, opened
from hrgviz.io.formats import parquet, workbook
from hrgviz.io.formats.adjacency_list import read_adjacency_lists, read_sif
from hrgviz.io.formats.adjacency_matrix import read_adjacency_matrix
from hrgviz.io.formats.coordinates import add_coordinates
from hrgviz.io.formats.dimacs import read_dimacs
from hrgviz.io.formats.edge_list import read_edge_list
from hrgviz.io.formats.edge_rows import read_edge_rows
from hrgviz.io.formats.gexf import read_gexf
from hrgviz.io.formats.gml import read_gml
from hrgviz.io.formats.graph6 import read_graph6
from hrgviz.io.formats.graphml import read_graphml
from hrgviz.io.formats.matrix_market import read_matrix_market
from hrgviz.io.formats.metis import read_metis
from hrgviz.io.formats.node_link import read_node_link
from hrgviz.io.formats.pajek import read_pajek
from hrgviz.io.formats.table import read_table
from hrgviz.io.formats.vertex_table import find_header, read_vertex_table
from hrgviz.io.parse_error import ParseError
from hrgviz.utils.files import FilePath, checked_path

Reader = Callable[[Document], Graph]

# The readings of a table, which may also be in a workbook or in Parquet.
TABLE_READERS: dict[str, Reader] = {
    "edgelist": read_edge_list,
    "csv": read_table,
    "matrix": read_adjacency_matrix,
    "transposed": read_edge_rows,
    "adjlist": read_adjacency_lists,
}
READERS: dict[str, Reader] = TABLE_READERS | {
    "sif": read_sif,
    "mtx": read_matrix_market,
    "dimacs": read_dimacs,
    "pace": read_dimacs,
    "metis": read_metis,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "gml": read_gml,
    "pajek": read_pajek,
    "graph6": read_graph6,
    "sparse6": read_graph6,
    "json": read_node_link,
    "vertices": read_vertex_table,
}
_CONTAINERS = {
    "xlsx": (workbook.SIGNATURE, workbook.read_workbook),
    "parquet": (parquet.SIGNATURE, parquet.read_parquet),
}


def read(
    path: FilePath,
    *,
    coordinates: FilePath | None = None,
    format: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
) -> Graph:
    """Read a graph from a file, which may be compressed as gz, bz2, xz, zip or tar.

    `Graph.labels` keeps the file's names. If all are integers, vertices are numbered by ascending
    label, and otherwise by first appearance. Direction, self-loops and repeated edges are dropped;
    `Graph.notes` counts them, and says whatever else was skipped or assumed.

    A table is read in the one way that all of it supports. Where two are plausible, or none, the
    error shows its first rows and says how to choose.

    Args:
        path: A table as text, Excel workbook or Parquet; a file in one of the formats below; or
            any graph file that `write` makes.
        coordinates: A table of `r φ` by line, `name r θ`, `name κ θ`, or Mercator's .inf_coord.
        format: For a table "edgelist", "matrix", "adjlist", "transposed" (two long rows) or "csv"
            (any of these); else "sif", "mtx", "dimacs", "pace", "metis", "graphml", "gexf", "gml",
            "pajek", "graph6", "sparse6", "json" or "vertices". By default the file tells.
        encoding: Needed only for a legacy code page other than Windows-1252, such as "cp1251".
        columns: The ends of the edges in a table: two titles, or two positions from 0.
        header: Whether a table's first row holds its titles.
        sheet: Of a workbook, by name or by position from 0.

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
    choices = Choices.checked(columns, header, sheet)
    return read_with_preview(path, coordinates, format, encoding, choices, Preview())


def read_with_preview(
    path: FilePath,
    coordinates: FilePath | None,
    format: str | None,
    encoding: str | None,
    choices: Choices,
    preview: Preview,
) -> Graph:
    """`read`, which fills in `preview` also if it fails."""
    if format is not None:
        require_choice("format", format, [*READERS, *_CONTAINERS])
    if not (encoding is None or (isinstance(encoding, str) and encoding.isprintable())):
        raise InputError(f"encoding must be a name such as 'cp1251', not {brief_repr(encoding)}")
    table = None if coordinates is None else checked_path("coordinates", coordinates)
    with opened(checked_path("path", path), encoding, FORMAT_OF_SUFFIX) as document:
        document.choices, document.preview = choices, preview
        graph = _read_document(document, format)
        notes = [*document.notes, *graph.notes]
    if table is not None:
        with opened(table, encoding) as document:
            graph = add_coordinates(graph, document, table)
            notes += document.notes
    return replace(graph, notes=tuple(dict.fromkeys(notes)))


def _read_document(document: Document, format: str | None) -> Graph:
    if document.choices.sheet is not None and not document.data.startswith(workbook.SIGNATURE):
        raise ParseError("sheet= is for workbooks, and this is none")
    for name, (signature, read_container) in _CONTAINERS.items():
        if document.data.startswith(signature):
            if format not in (None, name, *TABLE_READERS):
                raise ParseError(f"this is in the format {name}, not {format}")
            return read_container(document, TABLE_READERS.get(format or "", _read_any_table))
        if format == name:
            raise ParseError(f"this is not in the format {name}")
    try:
        name = format or detect_format(document)
        is_table = document.choices.columns or document.choices.header is not None
        if is_table and not format and name in ("metis", "sif", "adjlist"):  # these were guesses
            name = "csv"
        if is_table and name not in TABLE_READERS:
            raise ParseError(
                f"columns= and header= are for tables, but this is in the format {name}"
            )
        document.preview.format = name
        if format and READERS[name] is not read_dimacs:  # the only one with a binary form
            document.require_text()
        return READERS[name](document)
    finally:
        if not document.preview.rows and b"\0" not in (start := document.data[:2000]):
            document.preview.rows = [
                [line] for line in start.decode(errors="replace").splitlines()[:8]
            ]


def _read_any_table(document: Document) -> Graph:
    """One that we wrote may have been saved as a workbook since."""
    return (read_vertex_table if find_header(document) else read_table)(document)
