"""Compute the mean local clustering coefficient, by sampling where the graph is large."""

import numpy as np

from hrgviz.graph import Graph
from hrgviz.utils.arrays import Flags, Int32s
from hrgviz.utils.jit import njit

_WEDGES = 2_000_000  # pairs of neighbours to look at, in all
MOST_VERTICES = 100_000  # vertices whose coefficients are averaged
# The R2 low-discrepancy sequence: multiples of this pair, modulo 1, fill the unit square evenly.
_R2_STEPS = (0.7548776662466927, 0.5698402909980532)


def clustering_tolerance(n: int) -> float:
    """Return how far a graph's mean clustering may lie from the model's without being a misfit.

    It is wider for few vertices, where chance moves the mean more.
    """
    return float(0.05 + 0.5 / max(n, 1) ** 0.5)


def mean_clustering(graph: Graph, max_degree: int = 2**31) -> float:
    """Return the mean local clustering coefficient of the vertices with two or more neighbours.

    A vertex's coefficient is the share of its pairs of neighbours that are joined. Vertices whose
    degree exceeds `max_degree` count as deleted. Where there are many vertices or pairs, a fixed
    sample of them gives an estimate.
    """
    is_kept = graph.degrees <= max_degree
    vertices = np.flatnonzero(is_kept & (graph.degrees > 1)).astype(np.int32)
    if len(vertices) > MOST_VERTICES:
        vertices = np.sort(np.random.default_rng(0).choice(vertices, MOST_VERTICES, replace=False))
    return mean_clustering_of(graph, vertices, is_kept)


def mean_clustering_of(graph: Graph, vertices: Int32s, is_kept: Flags) -> float:
    """Return the mean coefficient of these vertices, in the subgraph that `is_kept` marks.

    It uses no random numbers. The twins of a seed depend on its result, which must not change.
    """
    max_pairs = min(_WEDGES // max(len(vertices), 1), 5000)
    return _mean_coefficient(graph.indptr, graph.indices, is_kept, vertices, max_pairs)


@njit
def _mean_coefficient(
    indptr: Int32s, indices: Int32s, is_kept: Flags, vertices: Int32s, max_pairs: int
) -> float:
    """Return the mean coefficient of `vertices`, testing up to `max_pairs` pairs for each."""
    total, counted, draws = 0.0, 0, 0
    row = np.empty(len(is_kept), np.int32)
    for v in vertices:
        degree = 0
        for slot in range(indptr[v], indptr[v + 1]):
            row[degree] = indices[slot]
            degree += is_kept[indices[slot]]
        pairs, joined = min(degree * (degree - 1) // 2, max_pairs), 0
        first, second = 0, 0
        for _ in range(pairs):
            if pairs < max_pairs:  # few enough to test them all
                first, second = (first + 1, second) if first + 1 < second else (0, second + 1)
            else:
                draws += 1
                first = int(draws * _R2_STEPS[0] % 1 * degree)
                second = (first + 1 + int(draws * _R2_STEPS[1] % 1 * (degree - 1))) % degree
            joined += _row_contains(
                indices, indptr[row[first]], indptr[row[first] + 1], row[second]
            )
        total, counted = total + joined / max(pairs, 1), counted + (pairs > 0)
    return total / max(counted, 1)


@njit
def _row_contains(indices: Int32s, low: int, high: int, vertex: int) -> bool:
    """Return whether the sorted `indices[low:high]` contains `vertex`."""
    while low < high:
        middle = low + (high - low) // 2
        if indices[middle] == vertex:
            return True
        low, high = (middle + 1, high) if indices[middle] < vertex else (low, middle)
    return False
