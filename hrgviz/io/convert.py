"""Graphs from the objects of other libraries, none of which is imported here.

An object of a library can exist only once the user has imported that library. The rest of `io`
loads on first use, since the solver imports this module, and a sweep's workers need no pyarrow.
"""

from __future__ import annotations

import itertools
import numbers
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hrgviz.errors import InputError, brief_repr, shortened
from hrgviz.graph import Graph, from_edges
from hrgviz.io.notes import WEIGHTS_NOTE
from hrgviz.utils.text import count_of, excerpt

if TYPE_CHECKING:
    import networkx

GraphLike = Any  # whatever `as_graph` takes

_EITHER = (
    "{} could be edges or an adjacency matrix; call from_edges(edges) for vertex indices, "
    "as_graph(map(tuple, edges)) for names, or from_adjacency(matrix)"
)


def as_graph(thing: GraphLike) -> Graph:
    """Make a `Graph` of a graph of another library. Every function that takes a graph calls this.

    Args:
        thing: A `Graph`, which is returned as it is; a graph of networkx, igraph or NetworKit; a
            SciPy sparse adjacency matrix; a DataFrame with an edge in each row, whose two columns
            are chosen as for a file; or pairs of names.

    The source's names become `Graph.labels`, and its vertex attributes `Graph.attributes`. Integer
    names are numbered in ascending order, and others as they come. Direction, weights, self-loops
    and repeats are dropped, with a note. A dense square array could be either edges or a matrix,
    and is refused: see `from_edges` and `from_adjacency`.

    >>> import hrgviz
    >>> graph = hrgviz.as_graph([("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "Ada"), ("Cy", "Di")])
    >>> hrgviz.max_clique(graph).clique_labels.tolist()
    ['Ada', 'Bo', 'Cy']
    """
    if isinstance(thing, Graph):
        return thing
    for module, name, convert in (
        ("networkx", "Graph", from_networkx),
        ("igraph", "Graph", _from_igraph),
        ("networkit", "Graph", _from_networkit),
        ("pandas", "DataFrame", _from_edge_table),
    ):
        if _is_of(thing, module, name):
            return convert(thing)
    if _is_sparse(thing):
        return from_adjacency(thing)
    if isinstance(thing, str | bytes | os.PathLike):
        raise InputError("graph must be a graph, not a path; hrgviz.read(path) reads a file")
    is_dict = isinstance(thing, dict)  # networkx's view of its edges is a Mapping too
    if is_dict or not isinstance(thing, Iterable) or getattr(thing, "shape", None) == ():
        raise InputError(
            "graph must be a graph of hrgviz, networkx, igraph or NetworKit, a sparse matrix, a "
            f"DataFrame of edges or pairs of names, not {type(thing).__name__}"
        )
    return _from_pairs(thing)


def from_networkx(G: networkx.Graph) -> Graph:
    """Make a graph from any networkx graph, with its nodes as labels.

    Integer nodes are numbered in ascending order, and any others in networkx's order. Direction,
    weights, self-loops and parallel edges are dropped, with a note in `Graph.notes`. If every node
    has a radius `r` and an angle `phi` (or `radius` and `theta`), they become the coordinates, with
    `G.graph["R"]` as R. The other attributes of nodes become `Graph.attributes`.

    >>> import hrgviz, networkx
    >>> graph = hrgviz.from_networkx(networkx.les_miserables_graph())
    >>> graph, graph.labels[0]
    (Graph(n=77, m=254), 'Napoleon')
    """
    if not _is_of(G, "networkx", "Graph"):
        raise InputError(f"G must be a networkx graph, not {type(G).__name__}")
    nodes, data = list(G), [values for _, values in G.nodes(data=True)]
    index = {node: vertex for vertex, node in enumerate(nodes)}
    ends = np.fromiter(map(index.__getitem__, itertools.chain.from_iterable(G.edges())), np.int32)
    names = dict.fromkeys(itertools.chain.from_iterable(data))
    columns = {name: [values.get(name) for values in data] for name in names}
    of_edges = (weight for *_, weight in G.edges(data="weight"))
    weights = itertools.chain(of_edges, columns.get("weight", ()))
    return _build(nodes, ends, columns, G.graph.get("R"), _differ(weights))


def from_adjacency(matrix: Any) -> Graph:
    """Make a graph from a square matrix: dense, SciPy sparse, or a DataFrame with labels.

    An entry that is neither 0 nor missing is an edge, on either side of the diagonal. A DataFrame's
    columns are matched with its rows by name, and those names become the labels.

    >>> import hrgviz
    >>> hrgviz.from_adjacency([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
    Graph(n=3, m=2)
    """
    from hrgviz.io.graph_building import from_matrix_entries

    labels = None
    if _is_of(matrix, "pandas", "DataFrame"):
        labels, matrix = _aligned(matrix)
    if _is_sparse(matrix):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        _require_square(entries.shape)
        n, values, pairs = (
            entries.shape[0],
            entries.data,
            np.column_stack((entries.row, entries.col)),
        )
    else:
        dense = _numbers(matrix)
        _require_square(dense.shape)
        n, values, pairs = len(dense), dense[dense != 0], np.argwhere(dense)
    is_edge = (values != 0) & (values == values)
    graph = from_matrix_entries(n, pairs[is_edge], values[is_edge])
    return graph if labels is None else replace(_build(labels, graph.edges()), notes=graph.notes)


def _aligned(table: Any) -> tuple[list[Any], Any]:
    """A DataFrame's labels, and its entries with the columns in the order of the rows."""
    if table.shape[1] == len(table) + 1 and set(map(str, table.iloc[:, 0])) == set(
        map(str, table.columns[1:])
    ):
        table = table.set_index(table.columns[0])  # as read_csv gives it without index_col
    _require_square(table.shape)
    rows, columns = table.index.tolist(), table.columns.tolist()
    place = {str(name): column for column, name in enumerate(columns)}
    unnamed = list(range(len(rows)))
    if len(place) < len(rows) or len(set(map(str, rows))) < len(rows):
        raise InputError("the matrix has a label twice")
    if place.keys() == set(map(str, rows)):
        table = table.iloc[:, [place[str(name)] for name in rows]]
    elif unnamed not in (rows, columns):
        odd = next(name for name in rows if str(name) not in place)
        raise InputError(f"the matrix has a row {excerpt(odd)}, but no column of that name")
    elif rows == unnamed:
        rows = columns
    return rows, table.astype(object).where(table.notna(), 0).to_numpy()


def _numbers(matrix: Any) -> Any:
    try:
        dense = np.asarray(matrix)
        return dense if dense.dtype.kind in "biuf" else dense.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        cause = shortened(str(error), 200)
        raise InputError(f"matrix must hold numbers, in rows of one length: {cause}") from None


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {shape}")


def _from_igraph(graph: Any) -> Graph:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    nodes = list(range(graph.vcount()))
    for name in ("_nx_name", "name"):
        if name in columns and None not in columns[name] and len(set(columns[name])) == len(nodes):
            nodes = columns.pop(name)
            break
    R = graph["R"] if "R" in graph.attributes() else None
    weights = [*(graph.es["weight"] if graph.is_weighted() else ()), *columns.get("weight", ())]
    return _build(nodes, np.array(graph.get_edgelist(), np.int32), columns, R, _differ(weights))


def _from_networkit(graph: Any) -> Graph:
    nodes = list(graph.iterNodes())  # ascending, with gaps where nodes were removed
    ends = np.fromiter(itertools.chain.from_iterable(graph.iterEdges()), np.int64)
    weights = (weight for *_, weight in graph.iterEdgesWeights()) if graph.isWeighted() else ()
    return _build(nodes, np.searchsorted(nodes, ends), is_weighted=_differ(weights))


def _from_edge_table(table: Any) -> Graph:
    from hrgviz.io.tables.frames import choose_columns

    if len(table) == table.shape[1] > 1 and _may_be_matrix(table):
        raise InputError(_EITHER.format(f"a square DataFrame of {len(table)} rows"))
    (source, target), notes = choose_columns(table)
    ends = table.iloc[:, [source, target]]
    if (gaps := ends.isna().any(axis=1)).any():
        raise InputError(f"an edge needs two vertices, but row {gaps.idxmax()!r} lacks one")
    first, second = (_plain_names(ends.iloc[:, column].to_numpy()) for column in (0, 1))
    is_integer = first.dtype.kind == second.dtype.kind == "i"
    graph = _from_names(
        np.column_stack((first, second))
        if is_integer
        else zip(first.tolist(), second.tolist(), strict=True)
    )
    return replace(graph, notes=(*notes, *graph.notes))


def _may_be_matrix(table: Any) -> bool:
    rows, columns = (list(map(str, axis)) for axis in (table.index, table.columns))
    return set(rows) == set(columns) and all(dtype.kind in "biuf" for dtype in table.dtypes)


def _plain_names(names: Any) -> Any:
    """pandas keeps whole numbers as floats wherever a column once had a gap."""
    is_whole = names.dtype.kind == "f" and (np.abs(names) < 2**53).all() and (names % 1 == 0).all()
    return names.astype(np.int64) if is_whole or names.dtype.kind == "i" else names


def _from_pairs(thing: Any) -> Graph:
    rows = np.asarray(thing) if hasattr(thing, "__array__") and np.ndim(thing) > 1 else list(thing)
    if _is_square_of_numbers(rows):
        raise InputError(_EITHER.format(f"an array of shape {(len(rows),) * 2}"))
    if isinstance(rows, np.ndarray):
        if rows.shape[1:] != (2,):
            hint = "; transpose it" if rows.ndim == len(rows) == 2 else ""
            raise InputError(f"an array of edges must have shape (m, 2), not {rows.shape}{hint}")
        rows = _plain_names(rows)
        return _from_names(rows if rows.dtype.kind == "i" else rows.tolist())
    for number, row in enumerate(rows):
        if isinstance(row, str | bytes | Mapping) or not hasattr(row, "__len__") or len(row) != 2:
            shown = brief_repr(row)
            raise InputError(
                f"a graph's edges must be pairs of names, but item {number} is {shown}"
            )
    return _from_names(rows)


def _is_square_of_numbers(rows: Any) -> bool:
    """A list of two tuples is how people write two edges, and not how they write a matrix."""
    if isinstance(rows, np.ndarray):
        return rows.shape == (len(rows),) * 2 and rows.dtype.kind in "biuf"
    kinds = (list, np.ndarray) if len(rows) == 2 else (list, np.ndarray, tuple)
    is_square = bool(rows) and all(isinstance(row, kinds) and len(row) == len(rows) for row in rows)
    return is_square and all(isinstance(cell, numbers.Real) for row in rows for cell in row)


def _from_names(pairs: Any) -> Graph:
    if isinstance(pairs, np.ndarray):
        labels, ends = np.unique(pairs.ravel(), return_inverse=True)
        return replace(from_edges(ends.reshape(-1, 2), n=len(labels)), _labels=labels)
    index: dict[Any, int] = {}
    try:
        ends = np.array([index.setdefault(name, len(index)) for pair in pairs for name in pair])
    except TypeError as error:
        raise InputError(f"a vertex's name must be hashable: {error}") from None
    if gaps := sum(name is None or name != name for name in index):
        raise InputError(f"an edge needs two vertices, but {count_of(gaps, 'name')} is missing")
    return _build(list(index), ends.astype(np.int32))


def _build(
    nodes: list[Any],
    ends: Any,
    columns: Mapping[Any, Sequence[Any]] | None = None,
    R: object = None,
    is_weighted: bool = False,
) -> Graph:
    """The graph whose edges are pairs of places in `nodes`. The columns are in the same order."""
    from hrgviz.io.graph_building import build_graph
    from hrgviz.io.tables.vertex_names import label_array
    from hrgviz.io.vertex_attributes import with_attributes

    columns = columns or {}
    if all(isinstance(node, numbers.Integral) and not isinstance(node, bool) for node in nodes):
        order = sorted(range(len(nodes)), key=nodes.__getitem__)
        nodes, ends = [int(nodes[place]) for place in order], np.argsort(order)[ends]
        columns = {name: [values[place] for place in order] for name, values in columns.items()}
    graph = with_attributes(build_graph(label_array(nodes), ends), columns, R)
    return replace(graph, notes=(*graph.notes, WEIGHTS_NOTE)) if is_weighted else graph


def _differ(weights: Iterable[Any]) -> bool:
    return any(isinstance(weight, numbers.Real) and weight != 1 for weight in weights)


def _is_of(thing: object, module: str, name: str) -> bool:
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def _is_sparse(thing: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and sparse.issparse(thing)
