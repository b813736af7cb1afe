"""Use a map: measure distances between vertices, and route greedily along the edges."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from hrgviz import geometry
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError
from hrgviz.geometry import cosh_distance
from hrgviz.graph import Graph, coordinates, find_vertex, labels_of
from hrgviz.utils.arrays import Flags, Floats, Int32s
from hrgviz.utils.jit import njit
from hrgviz.utils.labels import find_each_label


def distance(graph: GraphLike, u: Any, v: Any) -> float | Floats:
    """Return the hyperbolic distance between two vertices, or between many pairs.

    Parameters
    ----------
    graph : Graph or graph-like
        A graph with coordinates: a sample, a network that was read with its map, or the result of
        `embed`.
    u, v : label, or array_like of labels
        Two vertices. Two arrays of equal length give the distance of each pair, and a label with an
        array gives the distances from that vertex. A tuple is one label if the graph has it.

    Returns
    -------
    float or numpy.ndarray
        The distance, or an array of distances if `u` or `v` is an array.

    Raises
    ------
    InputError
        If the graph has no coordinates, a label is unknown, or two arrays differ in length.

    See Also
    --------
    greedy_route : Follows these distances from one vertex to another.
    embedding_quality : Measures how well they predict the edges.

    Examples
    --------
    >>> import hrgviz
    >>> graph = hrgviz.from_points([1, 2, 4], [0, 0, 0], R=3)
    >>> round(hrgviz.distance(graph, 0, 2), 6)
    3.0
    >>> hrgviz.distance(graph, 1, graph.labels).round(6).tolist()
    [1.0, 0.0, 2.0]
    """
    graph = as_graph(graph)
    r, phi, _R = coordinates(graph)
    first, second = _vertex_or_vertices(graph, u), _vertex_or_vertices(graph, v)
    if np.ndim(first) and np.ndim(second) and np.size(first) != np.size(second):
        raise InputError(
            f"u has the length {np.size(first):,}, and v the length {np.size(second):,}; "
            "give as many labels of each, or a single label for one of them"
        )
    distances = geometry.distance(r[first], phi[first], r[second], phi[second])
    return distances if distances.ndim else float(distances)


def greedy_route(graph: GraphLike, u: Any, v: Any) -> list[Any]:
    """Return the route from u towards v that always steps to the neighbour nearest to v.

    It takes that step even if the neighbour is farther from v than the present vertex. The route
    ends at v, or before it would visit a vertex again. So it has succeeded if its last vertex is v.
    Of equally near neighbours it takes v itself, or else the first in the graph's order.

    Parameters
    ----------
    graph : Graph or graph-like
        A graph with coordinates: a sample, a network that was read with its map, or the result of
        `embed`. In an inner subgraph, the route stays within that subgraph.
    u, v : label
        The source and the target.

    Returns
    -------
    list
        The labels of the route's vertices, beginning with `u`.

    Raises
    ------
    InputError
        If the graph has no coordinates, or a label is unknown.

    See Also
    --------
    embedding_quality : Measures how often such routes succeed.
    plot_disk : Draws routes, with `paths`.

    Examples
    --------
    >>> import hrgviz
    >>> graph = hrgviz.from_edges([(0, 1), (1, 2)], n=4, r=[5, 1, 5, 5], phi=[0, 1, 2, 4])
    >>> hrgviz.greedy_route(graph, 0, 2)
    [0, 1, 2]
    >>> hrgviz.greedy_route(graph, 0, 3)  # no edge leads to 3
    [0, 1, 2]
    """
    graph = as_graph(graph)
    router = Router(graph)
    return labels_of(graph, router.greedy(find_vertex(graph, u), find_vertex(graph, v))).tolist()


def _vertex_or_vertices(graph: Graph, given: Any) -> int | Int32s:
    """Return the index of one label, or the indices of a collection of labels."""
    if isinstance(given, np.ndarray) and not given.ndim:
        given = given[()]
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        return find_vertex(graph, given)
    if isinstance(given, tuple | frozenset) and type(given) in set(map(type, graph.labels)):
        return find_vertex(graph, given)
    if isinstance(given, set | frozenset):
        raise InputError("a set has no order to match the distances; give a list of labels")
    return find_each_label(graph.labels, given)


class _Map(NamedTuple):
    """A `_Map` holds a graph's rows and its coordinates, for compiled code."""

    indptr: Int32s
    indices: Int32s
    r: Floats
    phi: Floats


class Router:
    """A `Router` finds routes between vertices of one graph, given by their indices.

    It keeps its scratch space between routes, so a short route costs little in a large graph.

    Attributes
    ----------
    edges_seen
        How many edges all its routes have looked at, as a measure of the work done.
    """

    def __init__(self, graph: Graph) -> None:
        r, phi, _R = coordinates(graph)
        self._map = _Map(graph.indptr, graph.indices, r, phi)
        self._vertices = np.empty((2, graph.n), np.int32)
        self._is_visited = np.zeros((2, graph.n), np.bool_)
        self._parents = np.empty((2, graph.n), np.int32)
        self.edges_seen = 0

    def greedy(self, source: int, target: int) -> Int32s:
        """Return the vertices of the greedy route, whose last is the target if it succeeds."""
        route, seen = _greedy(self._map, source, target, self._vertices[0], self._is_visited[0])
        self.edges_seen += seen
        return route

    def shortest(self, source: int, target: int) -> Int32s:
        """Return the vertices of a path with the fewest edges, or none if there is no path."""
        if source == target:
            return np.array([source], np.int32)
        ends = np.array([source, target], np.int32)
        meeting, seen = _search_from_both_ends(
            self._map, ends, self._vertices, self._is_visited, self._parents
        )
        self.edges_seen += seen
        if meeting < 0:
            return np.empty(0, np.int32)
        halves = [meeting], [meeting]
        for half, parents, end in zip(halves, self._parents, (source, target), strict=True):
            while half[-1] != end:
                half.append(parents[half[-1]])
        return np.array(halves[0][:0:-1] + halves[1], np.int32)


@njit
def _greedy(
    graph: _Map, source: int, target: int, route: Int32s, is_visited: Flags
) -> tuple[Int32s, int]:
    """Return the greedy route, and the number of edges looked at.

    `route` and `is_visited` are scratch space of length n. The latter is False before and after.
    """
    indptr, indices, r, phi = graph
    here, length, seen = source, 0, 0
    while not is_visited[here]:
        is_visited[here], route[length] = True, here
        length += 1
        if here == target:
            break
        neighbours, least = indices[indptr[here] : indptr[here + 1]], math.inf
        seen += len(neighbours)
        for other in neighbours:
            if other == target:
                here = target
                break
            cosh = cosh_distance(r[other], phi[other], r[target], phi[target])
            if cosh < least:
                here, least = other, cosh
    for step in range(length):
        is_visited[route[step]] = False
    return route[:length].copy(), seen


@njit
def _search_from_both_ends(
    graph: _Map, ends: Int32s, queues: Int32s, is_visited: Flags, parents: Int32s
) -> tuple[int, int]:
    """Return a vertex on a shortest path between two distinct ends or −1, and the edges looked at.

    A breadth-first search runs from each end, and has a row of `queues`, `is_visited` and
    `parents`. The one whose next level has fewer edges goes on, until it reaches a vertex that the
    other has visited. `is_visited` is all False before and after.
    """
    indptr, indices = graph.indptr, graph.indices
    heads, tails = np.zeros(2, np.int64), np.ones(2, np.int64)
    edges_ahead = np.zeros(2, np.int64)
    for side in range(2):
        queues[side, 0], is_visited[side, ends[side]] = ends[side], True
        edges_ahead[side] = indptr[ends[side] + 1] - indptr[ends[side]]
    meeting, seen = -1, 0
    while meeting < 0 and edges_ahead[0] and edges_ahead[1]:
        side = 0 if edges_ahead[0] <= edges_ahead[1] else 1
        level = queues[side, heads[side] : tails[side]]
        heads[side], edges_ahead[side] = tails[side], 0
        for here in level:
            for other in indices[indptr[here] : indptr[here + 1]]:
                seen += 1
                if not is_visited[side, other]:
                    is_visited[side, other], parents[side, other] = True, here
                    queues[side, tails[side]] = other
                    tails[side] += 1
                    edges_ahead[side] += indptr[other + 1] - indptr[other]
                    if is_visited[1 - side, other]:
                        meeting = other
                        break
            if meeting >= 0:
                break
    for side in range(2):
        for vertex in queues[side, : tails[side]]:
            is_visited[side, vertex] = False
    return meeting, seen
