"""Find the kernel of a weighted graph, which holds every clique that is heavier than the best one.

A clique through a vertex weighs at most as much as the vertex and its neighbours together. If that
is no more than the best weight, the vertex is deleted, and its neighbours may follow. It takes
O(n + m) time, and most vertices are settled by their degree alone.
"""

import numpy as np

from hrgviz.clique.phase_clock import KERNEL, PhaseClock, is_halted
from hrgviz.clique.shared.induced_subgraph import (
    RowArrays,
    VertexSubset,
    all_rows,
    keep_rows,
    select_by_degree,
    subset_from_bitmap,
)
from hrgviz.clique.shared.kernel import Peeling
from hrgviz.clique.structures.bitset import Bits, bit, words_for
from hrgviz.clique.weighted.run import WeightedRun
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import int64, njit
from hrgviz.utils.limits import require_memory

_DELETED = -1  # the degree of a deleted vertex


def heavy_neighbourhoods(run: WeightedRun) -> VertexSubset:
    """Return the vertices that, together with all their neighbours, outweigh the best clique."""
    run.begin(KERNEL, "Peeling down to the kernel")
    whole, marks = all_rows(run.graph), np.zeros(words_for(run.graph.n), np.uint64)
    limits = run.best_weight, int(run.weights.max())
    count = run.complete(_mark_heavy_neighbourhoods, whole[:3], run.weights, limits, marks)
    return subset_from_bitmap(run, whole, marks, count)


def find_weighted_kernel(run: WeightedRun, heavy: VertexSubset) -> Peeling:
    """Peel the subgraph on the `heavy_neighbourhoods` by weight, and return what is left."""
    run.begin(KERNEL, "Peeling down to the kernel")
    rest = keep_rows(run, all_rows(run.graph), heavy)
    require_memory("peeling", 28 * len(heavy.vertices))
    degrees = rest.stops - rest.starts
    run.complete(_peel, rest[:3], run.weights[rest.names], run.best_weight, degrees)
    kept = select_by_degree(run, rest, degrees, _DELETED + 1)
    run.kernel = rest.named(kept.vertices)
    return Peeling(0, rest, degrees, kept, run.kernel)


@njit
def _mark_heavy_neighbourhoods(
    graph: RowArrays, weights: Int64s, limits: tuple[int, int], marks: Bits, clock: PhaseClock
) -> int:
    """Mark the vertices that outweigh the best clique with their neighbours, and count them.

    `limits` holds the best clique's weight, and the greatest weight of a vertex.
    """
    (starts, stops, indices), (best, greatest), count = graph, limits, 0
    for v in range(np.uint64(len(starts))):
        weight = weights[v]
        if weight + greatest * (stops[v] - starts[v]) <= best:
            continue
        if is_halted(clock):
            break
        for slot in range(np.uint64(starts[v]), np.uint64(stops[v])):
            weight += weights[np.uint32(indices[slot])]
            if weight > best:
                marks[v >> np.uint64(6)] |= bit(int64(v))
                count += 1
                break
    return count


@njit
def _peel(graph: RowArrays, weights: Int64s, best: int, degrees: Int32s, clock: PhaseClock) -> None:
    """Delete vertices until each outweighs `best` with its neighbours, and keep `degrees` true."""
    starts, stops, indices = graph
    sums, queue, tail = weights.copy(), np.empty(len(starts), np.int32), 0
    for v in range(len(starts)):
        for slot in range(np.uint64(starts[v]), np.uint64(stops[v])):
            sums[v] += weights[np.uint32(indices[slot])]
        if sums[v] <= best:
            queue[tail], degrees[v] = v, _DELETED
            tail += 1
    head = 0
    while head < tail and not is_halted(clock):
        v = queue[head]
        head += 1
        for slot in range(np.uint64(starts[v]), np.uint64(stops[v])):
            u = np.uint32(indices[slot])
            if degrees[u] != _DELETED:
                degrees[u] -= 1
                sums[u] -= weights[v]
                if sums[u] <= best:
                    queue[tail], degrees[u] = u, _DELETED
                    tail += 1
