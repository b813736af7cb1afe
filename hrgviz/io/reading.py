"""Read a graph from a file of any supported format."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.choices import Choices
from hrgviz.io.formats.coordinates import add_coordinates
from hrgviz.io.formats.node_table import Joined, join_node_table
from hrgviz.io.plan import Plan, ReadError, errors_with_plan
from hrgviz.io.registry import format_named
from hrgviz.io.sniffing import as_text, load, parse_with_plan, sniff
from hrgviz.utils.files import FilePath, checked_path
from hrgviz.utils.progress_line import shown_progress


@shown_progress()
def read(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    coordinates: FilePath | None = None,
    format: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    weight: str | int | None = None,
) -> Graph:
    r"""Read a graph from a file, which may be compressed as gz, bz2, xz, zip or tar.

    The format is detected from the content, and from the extension where the content leaves a
    doubt. If a table can be read in two ways, or if the likeliest reading gives an implausible
    graph, the error shows the first rows and says which argument settles the matter.

    Direction, self-loops and repeated edges are dropped. `Graph.notes` says so, and says whatever
    else was skipped or assumed.

    The edges' weights become `Graph.weights`. Those of an edge that is repeated in one direction
    are added up, and an edge that is listed in both directions gets the larger of the two totals.

    Parameters
    ----------
    path : str or path-like
        The file with the edges: a table as text, Excel workbook or Parquet; a file in a graph
        format such as GraphML, GML, Pajek or DIMACS; or any graph file that `write` makes.
    nodes : str or path-like, optional
        A second table with a row for each vertex, such as Gephi's with the columns `Id` and
        `Label`. It gives names, attributes and isolated vertices. In a workbook, the sheet named
        Nodes or Vertices is read.
    coordinates : str or path-like, optional
        A table of polar coordinates in the hyperbolic plane. Its rows are `r φ` in the order of
        the vertices, `name r θ`, `name κ θ` with the hidden degree κ, or those of Mercator's
        `.inf_coord` files.
    format : str, optional
        The name of a format, such as "edgelist", "matrix", "adjlist" or "gml". The error for an
        unknown name lists them all. By default, the format is detected.
    encoding : str, optional
        The name of the text's encoding, such as "cp1251". UTF-8, UTF-16, UTF-32 and Windows-1252
        are detected, so only another legacy code page needs this.
    columns : pair of str or int, optional
        The two columns of a table that hold the ends of the edges, each by its title or by its
        position from 0. By default, they are chosen by their titles and their cells.
    header : bool, optional
        Whether a table's first row holds the titles of its columns. By default, this is detected.
    sheet : str or int, optional
        The sheet of a workbook, by name or by position from 0. By default, it is the sheet named
        Edges, or else the only one that holds a graph.
    weight : str, int or False, optional
        Where the edges' weights are: a table's column, by its title or by its position from 0, or
        the name of an attribute of the edges. False reads no weights. By default they are detected,
        and a note says what was taken. Values that are not numbers are left out, with a note.

    Returns
    -------
    Graph
        The graph, with the file's names of the vertices in `Graph.labels`. If all names are
        integers, the vertices are numbered by ascending name, and otherwise by first appearance.

    Raises
    ------
    InputError
        If a file is missing, broken, ambiguous or too large, or if an argument is invalid. The
        message names the file, the line where there is one, and the cause.

    See Also
    --------
    write : Write a graph to a file.
    as_graph : Make a graph of a DataFrame or of another library's graph.

    Examples
    --------
    >>> import hrgviz, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "friends.csv")
    ...     _ = path.write_text("Source,Target\nAnna,Bob\nBob,Anna\nBob,Cem\n")
    ...     graph = hrgviz.read(path)
    >>> graph.labels.tolist(), graph.notes
    (['Anna', 'Bob', 'Cem'], ('Dropped 1 repeated or reversed edge.',))
    """
    choices = Choices(format, encoding, columns, header, sheet, weight)  # type: ignore[arg-type]
    try:
        return read_with_plan(path, choices, coordinates=coordinates, nodes=nodes)[0]
    except ReadError as error:
        raise InputError(str(error)) from None


def read_with_plan(
    path: FilePath,
    choices: Choices,
    *,
    coordinates: FilePath | None = None,
    nodes: FilePath | None = None,
) -> tuple[Graph, Plan]:
    """Read a graph as `read` does, and return it with the plan by which its file was read.

    A ReadError carries the plan for the file of the edges, even if another file is at fault.
    """
    format_named(choices.format)
    coordinates_path = None if coordinates is None else checked_path("coordinates", coordinates)
    nodes_path = None if nodes is None else checked_path("nodes", nodes)
    plan = sniff(load(checked_path("path", path), choices), choices)
    graph, plan = parse_with_plan(plan)
    nodes_plan, plan = plan.nodes, plan.without_content()
    try:
        joined = join_node_table(graph, nodes_plan) if nodes_plan else Joined(graph)
        if nodes_path is not None:
            with _reading_file_of("nodes"):
                joined = _with_nodes(joined, _load_extra_table(nodes_path, choices))
        if coordinates_path is None:
            return joined.named(), plan
        with _reading_file_of("coordinates"):
            return _with_coordinates(joined, coordinates_path, choices), plan
    except ReadError as error:
        error.plan = plan
        raise


@contextlib.contextmanager
def _reading_file_of(role: str) -> Iterator[None]:
    """Set the `role` of a ReadError from the `with` block, to say which file is at fault."""
    try:
        yield
    except ReadError as error:
        error.role = role
        raise


def _load_extra_table(path: Path, choices: Choices) -> Plan:
    """Load a table of vertices or coordinates, and return a plan that holds its text."""
    extra_choices = Choices(encoding=choices.encoding, wording=choices.wording)
    return as_text(Plan(load(path, extra_choices), extra_choices, lists_vertices=True))


def _with_nodes(joined: Joined, table: Plan) -> Joined:
    """Join the table given as `nodes=` to the graph.

    An archive's own table of vertices may already have named them. The new table is matched with
    those names first, and with the ids in the edges if that fails.
    """
    try:
        return join_node_table(joined.named(), table)
    except ReadError:
        if joined.names:
            with contextlib.suppress(ReadError):
                return join_node_table(joined.graph, table)
        raise


def _with_coordinates(joined: Joined, path: Path, choices: Choices) -> Graph:
    """Return the graph with the file's coordinates, and with its vertices' names as labels.

    The rows are matched with the ids in the edges first. If that fails, they are matched with the
    names that a table of vertices gave.
    """
    table = _load_extra_table(path, choices)

    def with_table(graph: Graph) -> Graph:
        document = replace(table.document)
        with errors_with_plan(table):
            graph = add_coordinates(graph, document, path)
        notes = (*graph.notes, *table.notes, *document.notes)
        return replace(graph, notes=tuple(dict.fromkeys(notes)))

    try:
        return replace(joined, graph=with_table(joined.graph)).named()
    except ReadError:
        if joined.names:
            with contextlib.suppress(ReadError):
                return with_table(joined.named())
        raise
