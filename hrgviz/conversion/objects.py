"""Make graphs of other libraries' objects, without importing any of those libraries.

An object of a library can exist only once the user has imported that library, so its classes are
looked up in `sys.modules`. The modules for tables load on first use, since the solver imports this
module and a sweep's workers need no pyarrow.
"""

from __future__ import annotations

import contextlib
import itertools
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hrgviz.conversion.attributes import dense_columns, with_attributes
from hrgviz.conversion.building import in_vertex_order, marked_inferred, with_notes_first
from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
    ListedWeights,
    with_weights,
)
from hrgviz.conversion.edges import from_edges
from hrgviz.conversion.matrices import from_matrix_entries
from hrgviz.conversion.pairs import from_iterable
from hrgviz.conversion.questions import (
    WeightChoice,
    as_argument,
    checked_columns,
    checked_weight,
    names_weights,
)
from hrgviz.conversion.weight_attributes import (
    attribute_weights,
    choose_attribute,
    networkx_default,
)
from hrgviz.errors import InputError, shortened
from hrgviz.graph import Graph

if TYPE_CHECKING:
    import networkx

GraphLike = Any  # whatever `as_graph` takes

# NetworKit gives an attribute by its name and type, and has no way to list a graph's attributes.
_NETWORKIT_ATTRIBUTES = (
    *("name", "label", "id", "title", "type", "kind", "class", "category", "role", "value"),
    *("group", "community", "cluster", "partition", "block", "club", "team", "department"),
    *("age", "gender", "sex", "city", "country", "year", "weight", "score", "rank", "degree"),
    *("color", "colour", "size", "pos", "x", "y", "z", "lat", "lon", "latitude", "longitude"),
    *("r", "radius", "radial", "rho", "phi", "theta", "angle", "angular", "kappa"),
)


def as_graph(
    thing: GraphLike, *, columns: Sequence[str | int] | None = None, weight: str | int | None = None
) -> Graph:
    """Make a `Graph` of another library's graph, a DataFrame, a sparse matrix or pairs of names.

    Every function that takes a graph calls this first. Direction, self-loops and repeated edges are
    dropped, with a note in `Graph.notes`.

    The edges' weights become `Graph.weights`. Those of an edge that is repeated in one direction
    are added up, and an edge that runs in both directions gets the larger of the two totals.

    Parameters
    ----------
    thing : Graph, graph of another library, sparse matrix, DataFrame or iterable of pairs
        The graph, as one of these:

        - a `Graph`, which is returned as it is;
        - a graph of networkx, igraph or NetworKit;
        - a SciPy sparse adjacency matrix;
        - a pandas DataFrame that has an edge in each row or is a labelled matrix, which is
          interpreted as `read` interprets a file with the same cells;
        - a pandas Series whose index has the two ends as levels, as `groupby` makes it;
        - pairs of names, such as a list of tuples or an array of shape (m, 2).

    columns : pair of str or int, optional
        The two columns of a DataFrame that hold the ends of the edges, each by its title or by its
        position from 0. A title may also be the name of a level of the index. By default, the
        columns are chosen by their titles and their cells.
    weight : str, int or False, optional
        Where the edges' weights are: a DataFrame's column, by its title or by its position from 0,
        or the name of an edge attribute of networkx or igraph. False reads no weights. By default
        they are detected, and a note says what was taken. Values that are not numbers are left out,
        with a note.

    Returns
    -------
    Graph
        The graph, with the source's names in `Graph.labels` and its vertex attributes in
        `Graph.attributes`. If all names are integers, the vertices are numbered by ascending name,
        and otherwise in the source's order. NetworKit cannot list a graph's attributes, so only
        those with common names are kept, such as `name`, `group`, `r` and `phi`.

    Raises
    ------
    InputError
        If `thing` is none of the above, if a DataFrame is ambiguous, if `columns` is invalid or
        given for anything but a table, or if `weight` names nothing that `thing` has. A dense
        square array of numbers is refused too, since it could be either edges or a matrix: use
        `from_edges` or `from_adjacency`.

    See Also
    --------
    from_edges : Make a graph of pairs of vertex indices.
    from_adjacency : Make a graph of an adjacency matrix.
    from_networkx : Make a graph of a networkx graph.
    read : Read a graph from a file.

    Examples
    --------
    >>> import hrgviz
    >>> graph = hrgviz.as_graph([("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "Ada"), ("Cy", "Di")])
    >>> hrgviz.max_clique(graph).clique_labels.tolist()
    ['Ada', 'Bo', 'Cy']
    """
    weight = checked_weight(weight)
    if _is_instance(thing, "pandas", "Series") and thing.index.nlevels > 1:
        thing = thing.to_frame("value" if thing.name is None else thing.name)  # as from groupby
    if _is_instance(thing, "pandas", "DataFrame"):
        from hrgviz.conversion.frames import from_frame

        return from_frame(thing, checked_columns(columns), weight)
    if columns is not None:
        raise InputError(f"columns= is for a DataFrame, not for {type(thing).__name__}")
    if _is_instance(thing, "networkx", "Graph"):
        return _from_networkx(thing, weight)
    if _is_instance(thing, "igraph", "Graph"):
        return _from_igraph(thing, weight)
    if names_weights(weight) or (weight is False and isinstance(thing, Graph)):
        raise InputError(
            "weight= is for a DataFrame or a graph of networkx or igraph, not for "
            + (
                "NetworKit's Graph"
                if _is_instance(thing, "networkit", "Graph")
                else type(thing).__name__
            )
        )
    if isinstance(thing, Graph):
        return thing
    if _is_instance(thing, "networkit", "Graph"):
        return _from_networkit(thing, wants_weights=weight is not False)
    if _is_sparse(thing):
        return _from_array(thing, wants_weights=weight is not False)
    if isinstance(thing, str | bytes | os.PathLike):
        raise InputError("graph must be a graph, not a path; hrgviz.read(path) reads a file")
    is_dict = isinstance(thing, dict)  # not any Mapping, since networkx's `G.edges` is one
    if is_dict or not isinstance(thing, Iterable) or getattr(thing, "shape", None) == ():
        raise InputError(
            "graph must be a graph of hrgviz, networkx, igraph or NetworKit, a sparse matrix, a "
            f"DataFrame of edges or pairs of names, not {type(thing).__name__}"
        )
    return from_iterable(thing)


def from_networkx(G: networkx.Graph) -> Graph:
    """Make a `Graph` of any networkx graph, with its nodes as the labels.

    Direction, self-loops and parallel edges are dropped, with a note in `Graph.notes`.

    The edge attribute `weight`, or else one with a name such as `score`, becomes `Graph.weights`;
    `as_graph` can choose another. An edge without it weighs 1, as in networkx. Parallel edges are
    added up, and an edge that runs in both directions gets the larger of the two totals.

    If every node has a radius `r` and an angle `phi` (or `radius` and `theta`), these become the
    coordinates. The disk's radius R is then `G.graph["R"]`, or else the largest radius. The nodes'
    other attributes become `Graph.attributes`.

    Parameters
    ----------
    G : networkx.Graph
        The graph, which may also be directed or a multigraph.

    Returns
    -------
    Graph
        The graph. If all nodes are integers, the vertices are numbered by ascending node, and
        otherwise in networkx's order.

    Raises
    ------
    InputError
        If `G` is not a networkx graph, or if its coordinates are invalid.

    See Also
    --------
    as_graph : Make a graph of any supported object.
    Graph.to_networkx : Convert in the other direction.

    Examples
    --------
    >>> import hrgviz, networkx
    >>> graph = hrgviz.from_networkx(networkx.les_miserables_graph())
    >>> graph, graph.labels[0]
    (Graph(n=77, m=254), 'Napoleon')
    """
    if not _is_instance(G, "networkx", "Graph"):
        raise InputError(f"G must be a networkx graph, not {type(G).__name__}")
    return _from_networkx(G, None)


def _from_networkx(G: networkx.Graph, weight: WeightChoice) -> Graph:
    """Convert a networkx graph, with the chosen attribute of its edges as the weights."""
    nodes = list(G)
    index = {node: vertex for vertex, node in enumerate(nodes)}
    ends = np.fromiter(map(index.__getitem__, itertools.chain.from_iterable(G.edges())), np.int32)
    values: dict[Any, dict[int, Any]] = {}
    for place, (_, data) in enumerate(G.nodes(data=True)):
        for name, value in data.items():
            values.setdefault(name, {})[place] = value
    columns, notes = dense_columns(values, np.arange(len(nodes)))
    graph = _build(nodes, ends, columns, G.graph.get("R"), _networkx_weights(G, weight))
    graph = with_notes_first(graph, notes)
    return marked_inferred(graph, G.graph.get("is_inferred") is True)


def _networkx_weights(G: networkx.Graph, weight: WeightChoice) -> ListedWeights:
    """Return a weight for each of `G.edges()`, or the default for one without the attribute."""
    if weight is False:
        return NO_WEIGHTS
    dicts = [data for _, _, data in G.edges(data=True)]
    names = list(dict.fromkeys(itertools.chain.from_iterable(dicts)))
    if (name := choose_attribute(names, weight, as_argument)) is None:
        return NO_WEIGHTS
    defaulted = sum(name not in data for data in dicts)
    default = networkx_default(name)
    return attribute_weights(name, [data.get(name, default) for data in dicts], defaulted)


def from_adjacency(matrix: Any) -> Graph:
    """Make a `Graph` of an adjacency matrix: dense, SciPy sparse, or a DataFrame with labels.

    An entry on either side of the diagonal is an edge, unless it is 0, infinite or missing. The
    diagonal is dropped, with a note in `Graph.notes`.

    Unless all entries are 1, they become `Graph.weights`, with their signs. If the two entries of
    an edge differ, it gets the larger.

    Parameters
    ----------
    matrix : array-like, SciPy sparse matrix or pandas.DataFrame
        A square matrix of numbers. A DataFrame's columns are matched with its rows by name, in any
        order. If they have no name in common, it is a two-mode matrix (people by clubs, say): it
        need not be square, and the graph is bipartite, joining rows to columns.

    Returns
    -------
    Graph
        The graph. A DataFrame's names become `Graph.labels`. Otherwise vertex i is row i.

    Raises
    ------
    InputError
        If the matrix is not square or holds something other than numbers. For a DataFrame, also if
        a name comes twice, or if a row or column with edges has no counterpart of its name.

    See Also
    --------
    from_edges : Make a graph of pairs of vertex indices.
    as_graph : Make a graph of any supported object.

    Examples
    --------
    >>> import hrgviz
    >>> hrgviz.from_adjacency([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
    Graph(n=3, m=2)
    """
    if _is_instance(matrix, "pandas", "DataFrame"):
        from hrgviz.conversion.frames import from_matrix_frame

        return from_matrix_frame(matrix)
    return _from_array(matrix, wants_weights=True)


def _from_array(matrix: Any, wants_weights: bool) -> Graph:
    """Convert a dense or sparse adjacency matrix without labels."""
    if _is_sparse(matrix):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        _require_square(entries.shape)
        n, values = entries.shape[0], entries.data
        pairs = np.column_stack((entries.row, entries.col))
    else:
        dense = _numbers(matrix)
        _require_square(dense.shape)
        n, values, pairs = len(dense), dense[dense != 0], np.argwhere(dense)
    is_edge = (values != 0) & (values == values)  # NaN differs from itself
    return from_matrix_entries(n, pairs[is_edge], values[is_edge], wants_weights)


def _numbers(matrix: Any) -> Any:
    """Return the matrix as a NumPy array of numbers, or raise an InputError."""
    try:
        dense = np.asarray(matrix)
        return dense if dense.dtype.kind in "biuf" else dense.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        cause = shortened(str(error), 200)
        raise InputError(f"matrix must hold numbers, in rows of one length: {cause}") from None


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {shape}")


def _from_igraph(graph: Any, weight: WeightChoice) -> Graph:
    """Convert an igraph graph, with `_nx_name` or `name` as the labels if they are distinct."""
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    nodes = list(range(graph.vcount()))
    for name in ("_nx_name", "name"):
        if name in columns and None not in columns[name] and len(set(columns[name])) == len(nodes):
            nodes = columns.pop(name)
            break
    R = graph["R"] if "R" in graph.attributes() else None
    attribute = choose_attribute(graph.es.attributes(), weight, as_argument)
    weights = NO_WEIGHTS if attribute is None else attribute_weights(attribute, graph.es[attribute])
    built = _build(nodes, np.array(graph.get_edgelist(), np.int32), columns, R, weights)
    is_inferred = "is_inferred" in graph.attributes() and graph["is_inferred"] is True
    return marked_inferred(built, is_inferred)


def _from_networkit(graph: Any, wants_weights: bool) -> Graph:
    """Convert a NetworKit graph, with its node ids as the labels."""
    nodes = list(graph.iterNodes())  # ascending, with gaps where nodes were removed
    ends = np.fromiter(itertools.chain.from_iterable(graph.iterEdges()), np.int64)
    weights = NO_WEIGHTS
    if wants_weights and graph.isWeighted():
        values = np.fromiter((weight for *_, weight in graph.iterEdgesWeights()), np.float64)
        weights = ListedWeights(values, "NetworKit's weights")
    columns = _networkit_attributes(graph)
    by_node = {name: list(map(values.get, nodes)) for name, values in columns.items()}
    return _build(nodes, np.searchsorted(nodes, ends), by_node, weights=weights)


def _networkit_attributes(graph: Any) -> dict[str, dict[int, Any]]:
    """Return the values by node of each attribute that has one of the common names."""
    found = {}
    names = dict.fromkeys((*_NETWORKIT_ATTRIBUTES, *map(str.title, _NETWORKIT_ATTRIBUTES)))
    for name, kind in itertools.product(names, (str, int, float)):
        with contextlib.suppress(RuntimeError):
            found[name] = dict(iter(graph.getNodeAttribute(name, kind)))
    return found


def _build(
    nodes: list[Any],
    ends: Any,
    columns: Mapping[Any, Sequence[Any]],
    R: object = None,
    weights: ListedWeights = NO_WEIGHTS,
) -> Graph:
    """Return the graph with `nodes` as its labels, and with these attributes.

    `ends` holds the ends of the edges as indices into `nodes`, two by two. Each of the `columns`
    has a value for every node, in the order of `nodes`. `weights` has one for every edge.
    """
    labels, order = in_vertex_order(nodes)
    pairs = np.argsort(order)[ends].reshape(-1, 2)
    graph = from_edges(pairs, n=len(labels))
    ordered = {name: [values[place] for place in order] for name, values in columns.items()}
    graph = with_attributes(replace(graph, _labels=labels), ordered, R)
    return with_weights(graph, pairs, weights)


def _is_instance(thing: object, module: str, name: str) -> bool:
    """Return whether `thing` is an instance of `module.name`, without importing the module."""
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def _is_sparse(thing: object) -> bool:
    """Return whether `thing` is a SciPy sparse matrix or array, without importing SciPy."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and sparse.issparse(thing)
