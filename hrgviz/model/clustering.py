"""The mean local clustering coefficient, from a sample of wedges where there are many."""

import numpy as np

from hrgviz.graph import Graph
from hrgviz.utils.arrays import Flags, Int32s
from hrgviz.utils.jit import njit

_WEDGES = 2_000_000  # pairs of neighbours to look at, in all
_MOST_VERTICES = 100_000
_STEPS = (0.7548776662466927, 0.5698402909980532)  # their multiples fill the unit square evenly


def mean_clustering(graph: Graph, max_degree: int = 2**31) -> float:
    """The share of a vertex's pairs of neighbours that are joined, averaged over all with a pair.

    Vertices above `max_degree` count as deleted.
    """
    is_kept = graph.degrees <= max_degree
    vertices = np.flatnonzero(is_kept & (graph.degrees > 1)).astype(np.int32)
    if len(vertices) > _MOST_VERTICES:
        vertices = np.sort(np.random.default_rng(0).choice(vertices, _MOST_VERTICES, replace=False))
    most = min(_WEDGES // max(len(vertices), 1), 5000)
    return _mean_share(graph.indptr, graph.indices, is_kept, vertices, most)


@njit
def _mean_share(
    indptr: Int32s, indices: Int32s, is_kept: Flags, vertices: Int32s, most: int
) -> float:
    total, counted, turn = 0.0, 0, 0
    row = np.empty(len(is_kept), np.int32)
    for v in vertices:
        degree = 0
        for slot in range(indptr[v], indptr[v + 1]):
            row[degree] = indices[slot]
            degree += is_kept[indices[slot]]
        pairs, joined = min(degree * (degree - 1) // 2, most), 0
        first, second = 0, 0
        for _ in range(pairs):
            if pairs < most:  # each pair in turn
                first, second = (first + 1, second) if first + 1 < second else (0, second + 1)
            else:
                turn += 1
                first = int(turn * _STEPS[0] % 1 * degree)
                second = (first + 1 + int(turn * _STEPS[1] % 1 * (degree - 1))) % degree
            joined += _holds(indices, indptr[row[first]], indptr[row[first] + 1], row[second])
        total, counted = total + joined / max(pairs, 1), counted + (pairs > 0)
    return total / max(counted, 1)


@njit
def _holds(indices: Int32s, low: int, high: int, vertex: int) -> bool:
    while low < high:
        middle = low + (high - low) // 2
        if indices[middle] == vertex:
            return True
        low, high = (middle + 1, high) if indices[middle] < vertex else (low, middle)
    return False
