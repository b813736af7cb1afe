"""Define `Graph`, the immutable graph that every other module works on."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.errors import (
    InputError,
    require_boolean,
    text_of,
    unknown_name,
)
from hrgviz.utils.arrays import Floats, Int32s, Int64s
from hrgviz.utils.csr import build_adjacency
from hrgviz.utils.induced_rows import induced_rows
from hrgviz.utils.labels import find_label, find_labels
from hrgviz.utils.text import listing, summary_html
from hrgviz.utils.weight_limits import WeightLimits

if TYPE_CHECKING:
    import networkx
    import pandas
    import scipy.sparse

Columns = Mapping[Any, NDArray[Any]]

# Old pickles lack the field `is_inferred` and have only this note, so its words must never change.
_PICKLED_INFERRED_NOTE = "The coordinates are inferred from the edges."
# It marks a graph and its results, in pickles too, so its words must never change either.
INNER_NOTE = (
    "This is the inner subgraph of a larger sample, and holds every maximum clique of that. Every "
    "other answer, such as a degree, the kernel or the clique through a vertex, is of this "
    "subgraph alone."
)


@dataclass(frozen=True, kw_only=True)
class ModelParameters:
    """A `ModelParameters` records the parameters with which a graph was sampled.

    Attributes
    ----------
    n : int
        The number of vertices. For an inner subgraph, it is that of the whole graph.
    alpha : float
        How strongly points are pushed to the rim. The degrees have the exponent 2α + 1.
    R : float
        The radius of the disk, which `sample` derived from `avg_degree` or `C`.
    temperature : float
        The temperature T. At 0, two vertices are joined exactly if they are within distance R.
    seed : int
        The seed of the random numbers.
    """

    n: int
    alpha: float
    R: float
    temperature: float
    seed: int


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A `Graph` is a simple undirected graph, with optional hyperbolic coordinates.

    Its vertices are the indices 0 … n − 1, and `labels` holds the names that they had in the
    source. Get a graph from `sample`, `sample_inner`, `read`, `as_graph`, `from_edges`,
    `from_points`, `from_adjacency` or `from_networkx`; the constructor is not public. The graph and
    its arrays are read-only.

    Besides the attributes below, it has the properties `n`, `m`, `degrees`, `labels` and
    `attributes`.

    Attributes
    ----------
    indptr : numpy.ndarray of int32, shape (n + 1,)
        Where the neighbours of each vertex start in `indices`.
    indices : numpy.ndarray of int32, shape (2m,)
        The adjacency lists, as compressed sparse rows. The neighbours of vertex v are
        `indices[indptr[v]:indptr[v + 1]]`, in ascending order.
    r : numpy.ndarray of float64 or None
        Each vertex's hyperbolic distance from the centre of the disk, or None without coordinates.
    phi : numpy.ndarray of float64 or None
        Each vertex's angle in radians, or None without coordinates.
    R : float or None
        The radius of the disk, or None without coordinates.
    weights : numpy.ndarray of float64 or None
        The weight of each row of `edges()`, or None if the source had no weights. It is NaN for an
        edge whose weight was missing. Only `threshold` uses the weights: a clique is a clique
        whatever its edges weigh.
    is_inferred : bool
        Whether the coordinates came from `embed`, and so are not the network's own.
    model : ModelParameters or None
        For a graph exactly as `sample` or `sample_inner` returned it, a record with the fields `n`,
        `alpha`, `R`, `temperature` and `seed`. It is None for any other graph, including one
        derived from a sample.
    notes : tuple of str
        Sentences that say what was dropped or assumed in making the graph.

    Examples
    --------
    >>> import hrgviz
    >>> graph = hrgviz.from_edges([(0, 1), (1, 2)])
    >>> graph
    Graph(n=3, m=2)
    >>> graph.degrees.tolist()
    [1, 2, 1]
    """

    indptr: Int32s
    indices: Int32s
    r: Floats | None = field(default=None, kw_only=True)
    phi: Floats | None = field(default=None, kw_only=True)
    R: float | None = field(default=None, kw_only=True)
    weights: Floats | None = field(default=None, kw_only=True)
    is_inferred: bool = field(default=False, kw_only=True)
    # `dataclasses.replace` resets a field with init=False, so an altered sample loses its model.
    model: ModelParameters | None = field(default=None, init=False)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    _labels: NDArray[Any] | None = field(default=None, kw_only=True)
    _attributes: Columns | None = field(default=None, kw_only=True)
    _outer_counts: NDArray[np.float32] | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        if self.weights is not None and len(self.weights) != self.m:
            raise ValueError(f"{len(self.weights):,} weights do not fit {self.m:,} edges")
        for array in (
            self.indptr,
            self.indices,
            self.r,
            self.phi,
            self.weights,
            self._labels,
            *columns_of(self).values(),
        ):
            if array is not None:
                _freeze(array)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)  # a field that an older pickle lacks has its default
        if "is_inferred" not in state:
            self.__dict__["is_inferred"] = _PICKLED_INFERRED_NOTE in self.notes
        # Copies and pickles come back writable, which would also make numba compile again.
        self.__post_init__()

    @property
    def n(self) -> int:
        """Return the number of vertices.

        Returns
        -------
        int
            The count, which includes isolated vertices.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.from_edges([(0, 1)], n=3).n
        3
        """
        return len(self.indptr) - 1

    @property
    def m(self) -> int:
        """Return the number of edges.

        Returns
        -------
        int
            The count, in which each undirected edge appears once.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.from_edges([(0, 1), (1, 0), (1, 2)]).m
        2
        """
        return len(self.indices) // 2

    @cached_property
    def degrees(self) -> Int32s:
        """Return the number of neighbours of each vertex.

        Returns
        -------
        numpy.ndarray of int32, shape (n,)
            A read-only array, by vertex index.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.from_edges([(0, 1), (1, 2)]).degrees.tolist()
        [1, 2, 1]
        """
        return _freeze(np.diff(self.indptr))

    @cached_property
    def labels(self) -> NDArray[Any]:
        """Return the name that each vertex had in the file or object that the graph came from.

        Returns
        -------
        numpy.ndarray, shape (n,)
            A read-only array, by vertex index. If the source has no names, as for `sample`, the
            labels are the indices 0 … n − 1.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.as_graph([("ann", "bo"), ("bo", "cy")]).labels.tolist()
        ['ann', 'bo', 'cy']
        """
        return _freeze(np.arange(self.n)) if self._labels is None else self._labels

    @property
    def attributes(self) -> pandas.DataFrame:
        """Return the vertex attributes that came with the graph, as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each vertex, indexed by its label, and a column for each attribute. The table
            is a new copy each time, so changing it does not change the graph.

        Examples
        --------
        >>> import hrgviz, networkx
        >>> friends = networkx.Graph([("ann", "bo")])
        >>> networkx.set_node_attributes(friends, {"ann": 31, "bo": 27}, "age")
        >>> hrgviz.as_graph(friends).attributes["age"].to_dict()
        {'ann': 31, 'bo': 27}
        """
        import pandas

        def column(values: NDArray[Any]) -> Any:
            """Return the values, in a nullable dtype if they are integers or booleans with gaps."""
            if values.dtype != object:
                return values
            types = set(map(type, values)) - {type(None)}
            return pandas.array(values) if types in ({int}, {bool}) else values

        index = pandas.Index(self.labels, name="label", tupleize_cols=False, copy=True)
        columns = {name: column(values) for name, values in columns_of(self).items()}
        return pandas.DataFrame(columns, index=index, copy=True)

    def edges(self) -> Int32s:
        """Return the edges as pairs of vertex indices.

        Returns
        -------
        numpy.ndarray of int32, shape (m, 2)
            Each edge once, with the smaller index first. The rows are in ascending order.

        See Also
        --------
        Graph.to_pandas : The edges as pairs of labels.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.from_edges([(2, 1), (1, 0)]).edges().tolist()
        [[0, 1], [1, 2]]
        """
        sources = np.repeat(np.arange(self.n, dtype=np.int32), self.degrees)
        forward = sources < self.indices
        return np.column_stack((sources[forward], self.indices[forward]))

    def subgraph(self, labels: Iterable[Any]) -> Graph:
        """Return the subgraph induced by the vertices with these labels.

        The vertices keep their labels, coordinates and attributes, and their order in this graph.
        The edges' weights, `R`, `is_inferred` and `notes` are kept too. `model` is None, since a
        part of a sample is not that sample, and so the note of an inner subgraph is dropped.

        Parameters
        ----------
        labels : iterable
            The labels of the vertices to keep. Their order and any repeats make no difference.

        Returns
        -------
        Graph
            Those vertices, with all the edges between them.

        Raises
        ------
        InputError
            If no vertex has one of the labels, if `labels` is a single string or a boolean mask, or
            if the subgraph does not fit in memory.

        Examples
        --------
        >>> import hrgviz
        >>> graph = hrgviz.as_graph([("ann", "bo"), ("bo", "cy"), ("cy", "di")])
        >>> part = graph.subgraph(["di", "cy", "ann"])
        >>> part, part.labels.tolist()
        (Graph(n=3, m=1), ['ann', 'cy', 'di'])
        """
        vertices = find_labels(self.labels, labels)
        indptr, indices = induced_rows(self.indptr, self.indices, vertices)
        weights = self.weights
        if weights is not None:
            weights = weights[np.isin(np.arange(self.n), vertices)[self.edges()].all(axis=1)]
        return replace(
            self,
            indptr=indptr,
            indices=indices,
            weights=weights,
            r=None if self.r is None else self.r[vertices],
            phi=None if self.phi is None else self.phi[vertices],
            notes=self._notes_of_a_part(),
            _labels=labels_of(self, vertices),
            _attributes={name: values[vertices] for name, values in columns_of(self).items()},
        )

    def threshold(
        self,
        min_weight: float | None = None,
        *,
        max_weight: float | None = None,
        absolute: bool = False,
    ) -> Graph:
        """Return the graph with the same vertices, and the edges of at least this weight.

        Labels, coordinates and attributes are kept, and so are the weights of the edges that stay.
        An edge whose weight is missing is left out. A note says how many edges were kept.

        Parameters
        ----------
        min_weight : float, optional
            The least weight that an edge may have.
        max_weight : float, optional
            The greatest weight that an edge may have. Give this if the weights are distances.
        absolute : bool, default False
            Whether to compare the weights' absolute values. For correlations, that also keeps the
            strongly negative ones.

        Returns
        -------
        Graph
            All vertices, with the edges whose weights are within the limits.

        Raises
        ------
        InputError
            If the graph has no weights, or if neither limit is given or one is not a number.

        Examples
        --------
        >>> import hrgviz, networkx
        >>> G = networkx.Graph()
        >>> G.add_weighted_edges_from([("a", "b", 0.9), ("b", "c", -0.8), ("c", "a", 0.1)])
        >>> graph = hrgviz.as_graph(G)
        >>> graph.threshold(0.5), graph.threshold(0.5, absolute=True)
        (Graph(n=3, m=1), Graph(n=3, m=2))
        """
        limits = WeightLimits.checked(min_weight, max_weight, absolute)
        weights = require_weights(self)
        is_kept = limits.admits(weights)
        rows = build_adjacency(self.n, self.edges()[is_kept])
        note = f"Kept the edges with {limits}: {np.count_nonzero(is_kept):,} of {self.m:,}."
        return replace(
            self,
            indptr=rows.indptr,
            indices=rows.indices,
            weights=weights[is_kept],
            notes=(*self._notes_of_a_part(), note),
        )

    def to_networkx(self, weights: bool = False) -> networkx.Graph:
        """Convert the graph to a networkx graph whose nodes are the labels.

        Parameters
        ----------
        weights : bool, default False
            Whether to give each edge its weight, as the attribute `weight`, unless it is missing.

        Returns
        -------
        networkx.Graph
            Each node has its vertex's attributes, except those whose value is missing. If there are
            coordinates, each node also has `r` and `phi`, and the graph has the attribute `R`. If
            they are inferred, the graph also has `is_inferred=True`.

        Raises
        ------
        InputError
            If `weights` is true, but the graph has none.

        See Also
        --------
        from_networkx : The opposite conversion.

        Examples
        --------
        >>> import hrgviz
        >>> graph = hrgviz.from_edges([(0, 1)], r=[1, 2], phi=[0, 3])
        >>> converted = graph.to_networkx()
        >>> converted.nodes[1], converted.graph
        ({'r': 2.0, 'phi': 3.0}, {'R': 2.0})
        """
        import networkx

        labels = self.labels.tolist()
        converted = networkx.Graph(**self._graph_attributes())
        converted.add_nodes_from(labels)
        for name, values in self._vertex_lists().items():
            known = (pair for pair in zip(labels, values, strict=True) if pair[1] is not None)
            networkx.set_node_attributes(converted, dict(known), name)
        edges = [(labels[u], labels[v]) for u, v in self.edges().tolist()]
        converted.add_edges_from(edges)
        if require_boolean("weights", weights):
            weighed = zip(edges, require_weights(self).tolist(), strict=True)
            converted.add_weighted_edges_from((*e, w) for e, w in weighed if not math.isnan(w))
        return converted

    def to_igraph(self, weights: bool = False) -> Any:
        """Convert the graph to an igraph graph with the same vertex indices.

        This needs the package `igraph`, which hrgviz does not install.

        Parameters
        ----------
        weights : bool, default False
            Whether to give the edges their weights, as the attribute `weight`.

        Returns
        -------
        igraph.Graph
            It has the same vertex and graph attributes as the result of `to_networkx`, with None
            for a missing value. If the source named its vertices, the labels are the vertex
            attribute `name`, and an attribute that was called `name` becomes `name_`.

        Raises
        ------
        ImportError
            If igraph is not installed.
        InputError
            If `weights` is true, but the graph has none.

        Examples
        --------
        >>> import hrgviz
        >>> converted = hrgviz.as_graph([("ann", "bo"), ("bo", "cy")]).to_igraph()
        >>> converted.vs["name"], converted.get_edgelist()
        (['ann', 'bo', 'cy'], [(0, 1), (1, 2)])
        """
        import igraph

        columns = {str(name): values for name, values in self._vertex_lists().items()}
        if self._labels is not None:
            columns = {"name_" if name == "name" else name: each for name, each in columns.items()}
            columns["name"] = self._labels.tolist()
        return igraph.Graph(
            self.n,
            self.edges().tolist(),
            graph_attrs=self._graph_attributes(),
            vertex_attrs=columns,
            edge_attrs={name: each.tolist() for name, each in self._edge_columns(weights).items()},
        )

    def to_scipy(self, weights: bool = False) -> scipy.sparse.csr_array:
        """Return the adjacency matrix as a SciPy sparse array.

        Parameters
        ----------
        weights : bool, default False
            Whether the entries are the weights, as float64. A weight of 0 is an explicit zero.

        Returns
        -------
        scipy.sparse.csr_array of int64, shape (n, n)
            A symmetric matrix with a 1 for each edge. Rows and columns are in the order of the
            vertex indices.

        Raises
        ------
        InputError
            If `weights` is true, but the graph has none.

        See Also
        --------
        from_adjacency : The opposite conversion.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.from_edges([(0, 1), (1, 2)]).to_scipy().toarray().tolist()
        [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
        """
        import scipy.sparse

        if require_boolean("weights", weights):
            first, second = self.edges().T
            ends = np.concatenate((first, second)), np.concatenate((second, first))
            entries = np.tile(require_weights(self), 2), ends
            return scipy.sparse.csr_array(entries, shape=(self.n, self.n))
        parts = np.ones(len(self.indices), np.int64), self.indices.copy(), self.indptr.copy()
        return scipy.sparse.csr_array(parts, shape=(self.n, self.n))

    def to_pandas(self, weights: bool = False) -> pandas.DataFrame:
        """Return the edges as a table of labels.

        Parameters
        ----------
        weights : bool, default False
            Whether to add the column `weight`.

        Returns
        -------
        pandas.DataFrame
            A row for each edge, with the labels of its ends in the columns `source` and `target`.
            Isolated vertices do not appear.

        Raises
        ------
        InputError
            If `weights` is true, but the graph has none.

        See Also
        --------
        Graph.edges : The edges as pairs of vertex indices.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.as_graph([("ann", "bo"), ("bo", "cy")]).to_pandas()
          source target
        0    ann     bo
        1     bo     cy
        """
        import pandas

        source, target = self.labels[self.edges().T]
        return pandas.DataFrame({"source": source, "target": target, **self._edge_columns(weights)})

    def _notes_of_a_part(self) -> tuple[str, ...]:
        """Return the notes that stay true of a part of the graph, which may lose a clique."""
        return tuple(note for note in self.notes if note != INNER_NOTE)

    def _edge_columns(self, weights: object) -> dict[str, Floats]:
        """Return the weights under the title "weight" if the argument `weights` asks for them."""
        return {"weight": require_weights(self)} if require_boolean("weights", weights) else {}

    def _graph_attributes(self) -> dict[str, Any]:
        """Return the graph-level attributes for networkx or igraph: `R` and `is_inferred`."""
        if self.is_inferred:
            return {"R": self.R, "is_inferred": True}
        return {} if self.R is None else {"R": self.R}

    def _vertex_lists(self) -> dict[Any, list[Any]]:
        """Return each attribute and coordinate as a list of plain values, with None for NaN."""
        columns = dict(columns_of(self))
        if self.r is not None and self.phi is not None:
            columns |= {"r": self.r, "phi": self.phi}
        return {
            name: [None if isinstance(v, float) and math.isnan(v) else v for v in values.tolist()]
            for name, values in columns.items()
        }

    def __repr__(self) -> str:
        radius = "" if self.R is None else f", R={self.R:.4g}"
        whole = f", inner subgraph of n={n}" if (n := whole_graph_size(self)) else ""
        return f"Graph(n={self.n}, m={self.m}{radius}{whole})"

    def _repr_html_(self) -> str:
        """Return the summary table that a notebook shows for the graph."""
        rows = {
            "vertices": f"{self.n:,}",
            "edges": f"{self.m:,}",
            "average degree": f"{2 * self.m / max(self.n, 1):.2f}",
            "disk radius R": "no coordinates" if self.R is None else f"{self.R:.4g}",
        }
        if self.weights is not None and len(known := self.weights[~np.isnan(self.weights)]):
            rows["edge weights"] = f"{known.min():.6g} to {known.max():.6g}"
        if self._labels is not None and self.n:
            rows["labels"] = listing(self._labels, 5)
        if self._attributes:
            rows["attributes"] = listing(list(self._attributes), 12)
        if self.notes:
            rows["notes"] = " ".join(self.notes)
        return summary_html("Graph", rows)


def sampled_graph(
    indptr: Int32s,
    indices: Int32s,
    r: Floats,
    phi: Floats,
    model: ModelParameters,
    labels: Int64s | None = None,
) -> Graph:
    """Return a `Graph` whose `model` is set, which the constructor does not allow."""
    graph = Graph(indptr, indices, r=r, phi=phi, R=model.R, _labels=labels)
    object.__setattr__(graph, "model", model)
    return graph


def as_inner_subgraph(part: Graph, outer_counts: NDArray[np.float32]) -> Graph:
    """Return a copy of a part of a sample, with the note that it holds every maximum clique.

    `outer_counts` has the numbers of the other points, by band and sector.
    """
    graph = replace(part, notes=(INNER_NOTE,))
    object.__setattr__(graph, "model", part.model)
    object.__setattr__(graph, "_outer_counts", outer_counts)
    return graph


def outer_counts_of(graph: Graph) -> NDArray[np.float32] | None:
    """Return the counts that `as_inner_subgraph` was given, or None for any other graph."""
    return graph._outer_counts


def is_inner_subgraph(graph: Graph) -> bool:
    """Return whether the graph came from `sample_inner`, even if by way of a file."""
    return INNER_NOTE in graph.notes


def whole_graph_size(graph: Graph) -> int | None:
    """Return the number of vertices of the sample whose inner part this is, or else None."""
    return graph.model.n if graph.model is not None and graph.model.n > graph.n else None


def is_threshold_graph(graph: Graph) -> bool:
    """Return whether the graph is a sample at temperature 0, or its inner subgraph, unaltered.

    In such a graph, two vertices are joined exactly if their distance is at most R.
    """
    return graph.model is not None and graph.model.temperature == 0


def coordinates(graph: Graph) -> tuple[Floats, Floats, float]:
    """Return a graph's r, φ and R, or raise an InputError if it has no coordinates."""
    if graph.r is None or graph.phi is None or graph.R is None:
        raise InputError("the graph has no coordinates; hrgviz.embed(graph) infers some")
    return graph.r, graph.phi, graph.R


def require_weights(graph: Graph) -> Floats:
    """Return the weights of the graph's edges, or raise InputError if it has none."""
    if graph.weights is None:
        raise InputError(
            "the graph has no edge weights; to take them from a column or an attribute, name it "
            "with weight= in read or as_graph"
        )
    return graph.weights


def columns_of(graph: Graph) -> Columns:
    """Return the graph's vertex attributes as arrays, by name.

    A missing value is NaN in an array of floats, and None in any other.
    """
    return graph._attributes or {}


def labels_of(graph: Graph, vertices: Int32s) -> NDArray[Any]:
    """Return the labels of these vertices, without building the array of all labels."""
    return vertices.astype(np.int64) if graph._labels is None else graph._labels[vertices]


def find_vertex(graph: Graph, label: object) -> int:
    """Return the index of the vertex with this label."""
    return find_label(graph.labels, label)


def find_typed_vertex(graph: Graph, text: str) -> int:
    """Return the index of the vertex whose label a user typed as `text`.

    The text "7" finds the integer label 7. Raises InputError, with the nearest labels, if no vertex
    matches.
    """
    if graph.labels.dtype != object:
        is_integer = re.fullmatch(r"\s*-?[0-9]{1,30}\s*", text)
        return find_vertex(graph, int(text) if is_integer else text)
    texts = list(map(text_of, graph.labels.tolist()))
    for spelling in (text, text.strip()):
        if spelling in texts:
            return texts.index(spelling)
    raise unknown_name("vertex", text, texts)


def _freeze(array: NDArray[Any]) -> NDArray[Any]:
    """Make the array read-only, and return it."""
    array.flags.writeable = False
    return array
