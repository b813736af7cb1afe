"""Give the search for a proof its subgraphs, and the order in which peeling deletes vertices."""

from typing import NamedTuple

import numpy as np

from hrgviz.utils.arrays import Flags, Int32s
from hrgviz.utils.jit import njit

_LONG_ROW = 16  # a row that is this many times as long as the subgraph is searched, not scanned


class Adjacency(NamedTuple):
    """An `Adjacency` holds a subgraph as sorted rows, and its vertices in the whole graph."""

    indptr: Int32s
    indices: Int32s
    vertices: Int32s


def neighbourhood(graph: Adjacency, vertex: int, is_left: Flags, new_index: Int32s) -> Adjacency:
    """Return the subgraph on those neighbours of a vertex that are left.

    `new_index` is working space. It has −1 for each vertex of the graph, before and after.
    """
    row = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
    return induced(graph, row[is_left[row]], new_index)


def induced(graph: Adjacency, members: Int32s, new_index: Int32s) -> Adjacency:
    """Return the subgraph on ascending `members`. `new_index` is as for `neighbourhood`."""
    indptr, indices = _induced_rows(graph.indptr, graph.indices, members, new_index)
    return Adjacency(indptr, indices, graph.vertices[members])


@njit
def _induced_rows(
    indptr: Int32s, indices: Int32s, members: Int32s, new_index: Int32s
) -> tuple[Int32s, Int32s]:
    """Return `indptr` and `indices` of the subgraph on the members, in their order."""
    most_entries = 0
    for i, v in enumerate(members):
        new_index[v] = i
        most_entries += min(indptr[v + 1] - indptr[v], len(members))
    new_indptr = np.zeros(len(members) + 1, np.int32)
    new_indices = np.empty(most_entries + 1, np.int32)
    size = 0
    for i, v in enumerate(members):
        row = indices[indptr[v] : indptr[v + 1]]
        if len(row) > _LONG_ROW * len(members):
            for j, u in enumerate(members):
                new_indices[size] = j
                size += row[min(np.searchsorted(row, u), len(row) - 1)] == u
        else:
            for u in row:
                new_indices[np.uint32(size)] = new_index[np.uint32(u)]  # kept only if it is not −1
                size += new_index[np.uint32(u)] >= 0
        new_indptr[i + 1] = size
    for v in members:
        new_index[v] = -1
    return new_indptr, new_indices[:size]


@njit
def peeling_order(indptr: Int32s, indices: Int32s) -> tuple[Int32s, Int32s]:
    """Delete a vertex of least degree until none is left, in linear time.

    Return the vertices in that order, and the degree that each had when its turn came.
    """
    n = len(indptr) - 1
    degrees = np.empty(n, np.int32)
    # The vertices that are left stay sorted by degree. Those of degree d begin at starts[d].
    starts = np.zeros(n + 2, np.int32)
    for v in range(n):
        degrees[v] = indptr[v + 1] - indptr[v]
        starts[degrees[v] + 2] += 1
    for degree in range(n):
        starts[degree + 2] += starts[degree + 1]
    order, position = np.empty(n, np.int32), np.empty(n, np.int32)
    for v in range(n):
        position[v] = starts[degrees[v] + 1]
        order[position[v]] = v
        starts[degrees[v] + 1] += 1
    last_degrees = np.empty(n, np.int32)
    for i in range(n):
        v = order[i]
        last_degrees[i] = degrees[v]
        for slot in range(indptr[v], indptr[v + 1]):
            u = np.uint32(indices[np.uint32(slot)])  # unsigned indices are faster
            place, bucket = np.uint32(position[u]), np.uint32(degrees[u])
            if place > i:  # move u to the front of its degree, which then begins after it
                front = np.uint32(max(starts[bucket], i + 1))
                displaced = np.uint32(order[front])
                order[place], position[displaced] = displaced, place
                order[front], position[u] = u, front
                starts[bucket] = front + 1
                degrees[u] -= 1
    return order, last_degrees


def core_start(last_degrees: Int32s, k: int) -> int:
    """Return the position in a peeling order from which on the vertices form the k-core."""
    is_high = last_degrees >= k
    return int(is_high.argmax()) if is_high.any() else len(last_degrees)
