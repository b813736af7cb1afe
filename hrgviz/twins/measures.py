"""Compute the exact statistics by which a network is compared with its twins, apart from ω."""

import math

import numpy as np

from hrgviz.clique import degeneracy
from hrgviz.clique.methods import start_run
from hrgviz.clique.shared.initial_clique import find_initial_clique
from hrgviz.clique.shared.kernel import find_kernel
from hrgviz.clique.supervision import StoppedEarly
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import njit
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import Cancelled, checkpoint

_BUDGET = 2**26  # neighbours that are looked at between two checks for cancellation
_BYTES_PER_EDGE = 48


def measure(graph: Graph) -> dict[str, float]:
    """Return the kernel's size, the degeneracy, mean clustering, triangles and assortativity."""
    require_memory("measuring this graph", _BYTES_PER_EDGE * graph.m)
    triangles = _triangles_at_vertices(graph)
    has_pairs = graph.degrees > 1
    degrees = graph.degrees[has_pairs].astype(np.float64)
    coefficients = triangles[has_pairs] / (degrees * (degrees - 1) / 2)
    return {
        "kernel_size": _kernel_size(graph),
        "degeneracy": degeneracy(graph),
        "clustering": float(coefficients.mean()) if len(coefficients) else 0.0,
        "triangles": int(triangles.sum()) // 3,
        "assortativity": _assortativity(graph),
    }


def _kernel_size(graph: Graph) -> int:
    """Return the size of the `kernel` that `max_clique` reports, without searching it."""
    run = start_run(graph, "auto")

    def peel() -> int:
        find_initial_clique(run)
        return len(find_kernel(run).core)

    try:
        return run.supervise(peel)
    except StoppedEarly:
        raise Cancelled from None


def _assortativity(graph: Graph) -> float:
    """Return the correlation of the degrees at the two ends of an edge, or NaN if none differ."""
    ends = graph.degrees[graph.edges()].astype(np.float64)
    if not graph.m or ends.min() == ends.max():
        return math.nan
    ends -= ends.mean()
    return float(np.mean(ends[:, 0] * ends[:, 1]) / np.mean(ends * ends))


def _triangles_at_vertices(graph: Graph) -> Int64s:
    """Return the number of triangles that each vertex is in.

    Each edge points to its end of higher degree, so that no vertex has more than √(2m) successors.
    """
    rank = np.empty(graph.n, np.int32)
    rank[np.argsort(graph.degrees, kind="stable")] = np.arange(graph.n)
    forward = np.flatnonzero(np.repeat(rank, graph.degrees) < rank[graph.indices])
    starts, successors = forward.searchsorted(graph.indptr), graph.indices[forward]
    triangles, marks = np.zeros(graph.n, np.int64), np.full(graph.n, -1, np.int32)
    reached = 0
    while reached < graph.n:
        checkpoint("Counting triangles", reached / graph.n)
        reached = _count_triangles(starts, successors, reached, marks, triangles)
    return triangles


@njit
def _count_triangles(
    starts: Int64s, successors: Int32s, first: int, marks: Int32s, triangles: Int64s
) -> int:
    """Add the triangles whose lowest vertex is `first` or a later one, until the budget is spent.

    It returns the vertex to go on from. `marks` must hold no vertex from `first` onwards.
    """
    budget = _BUDGET
    for u in range(first, len(marks)):
        if budget <= 0:
            return u
        for v in successors[starts[u] : starts[u + 1]]:
            marks[v] = u
        for v in successors[starts[u] : starts[u + 1]]:
            shared = 0
            for w in successors[starts[v] : starts[v + 1]]:
                closes = marks[w] == u
                triangles[w] += closes
                shared += closes
            triangles[u] += shared
            triangles[v] += shared
            budget -= 1 + starts[v + 1] - starts[v]
    return len(marks)
