"""Find the kernel: the k-core, where k is the initial clique's size (phase KERNEL).

Peeling deletes vertices of degree below k until none is left. Each vertex of a larger clique has k
neighbours in it, so every such clique survives. The result does not depend on the order of deletion
(Oh and Oh, "Removing All Vertices of Small Degree", the lemma on the unique kernel), and has
O(n^(1−α)) vertices with high probability (the lemma on its size, in the same section).

Each deleted vertex lowers its neighbours' degrees, which takes O(n + m) time in all. If at least
three quarters of the vertices have too low a degree from the start, their rows are not read at all:
a `degree_sweep` thins out the others, and only the subgraph on the rest is peeled.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import KERNEL, PhaseClock, is_halted
from hrgviz.clique.run import Run
from hrgviz.clique.shared.degree_sweep import sweep
from hrgviz.clique.shared.induced_subgraph import (
    ROW_LENGTHS,
    GappedRows,
    RowArrays,
    VertexSubset,
    all_rows,
    induce,
    keep_rows,
    prefetch_row,
    select_by_degree,
)
from hrgviz.clique.structures.subgraph import Subgraph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.intrinsics import prefetch
from hrgviz.utils.jit import int64, jitable, njit
from hrgviz.utils.limits import require_memory

_BATCH = 2048  # the number of neighbours that are gathered before their degrees are lowered
_SHORT_ROW = 16  # a row of up to this many slots is copied by a loop of fixed length
_DEGREES_AHEAD = 32  # how many neighbours ahead of their use the degrees are prefetched


class Peeling(NamedTuple):
    """A `Peeling` holds the k-core that peeling has left of a graph."""

    k: int
    graph: GappedRows  # the graph that was peeled, which may be a subgraph of the whole graph
    degrees: Int32s  # for each vertex of `graph`, its degree in the core, or below k if outside
    kept: VertexSubset  # the core, as vertices of `graph`
    core: Int32s  # the core, as ascending vertices of the whole graph


def find_kernel(run: Run) -> Peeling:
    """Find and return the kernel, which holds every clique that is larger than the initial one."""
    run.begin(KERNEL, "Peeling down to the kernel")
    peeling = peel(run, all_rows(run.graph))
    run.kernel = peeling.core
    if run.recorder:
        run.recorder.on_kernel(peeling.core, _deletion_rounds(run))
    return peeling


def peel(
    run: Run, graph: GappedRows, degrees: Int32s = ROW_LENGTHS, floor: int = 0, k: int | None = None
) -> Peeling:
    """Return the k-core. By default, k is the size of the best clique.

    To continue an earlier peeling, pass its `degrees`, and its k as `floor`. Vertices whose degrees
    are below `floor` then count as deleted already.
    """
    k = len(run.best) if k is None else k
    kept = select_by_degree(run, graph, degrees, k)
    is_few = 4 * len(kept.vertices) <= len(graph.starts)
    if is_few and len(kept.vertices):
        kept = sweep(run, graph, kept, k)
    if len(kept.vertices):
        if is_few:
            graph, degrees, floor = keep_rows(run, graph, kept), ROW_LENGTHS, 0
        degrees = degrees.copy() if len(degrees) else graph.stops - graph.starts
        _delete_in_rounds(run, graph, degrees, floor, k)
        kept = select_by_degree(run, graph, degrees, k)
    return Peeling(k, graph, degrees, kept, graph.named(kept.vertices))


def core_graph(run: Run, peeling: Peeling) -> Subgraph:
    """Return the subgraph that peeling has left, and lower the upper bound by its degrees."""
    core = induce(run, peeling.graph, peeling.kept)
    run.tighten_bound(degree_bound(run, core.degrees))
    return core


def degree_bound(run: Run, degrees: Int32s) -> int:
    """Return the largest k such that k vertices have degree k − 1 or more. No clique is larger."""
    return run.complete(_degree_bound, degrees, np.zeros(len(degrees), np.int32))


@njit
def _degree_bound(degrees: Int32s, counts: Int32s, clock: PhaseClock) -> int:
    """Compute `degree_bound`. `counts` must hold as many zeros as there are vertices."""
    for degree in degrees:
        counts[np.uint32(degree)] += 1
    k, at_least = 0, len(degrees)
    while at_least > k:
        at_least -= counts[k]
        k += 1
    return k


def _delete_in_rounds(
    run: Run, graph: GappedRows, degrees: Int32s, floor: int, k: int
) -> tuple[Int32s, Int32s]:
    """Peel, lowering `degrees`. Return the deleted vertices, and where each round ends in them."""
    require_memory("peeling", 12 * len(degrees))
    deleted, ends = np.empty((2, len(degrees) + 1), np.int32)
    batch = np.empty(_BATCH + len(degrees) + _DEGREES_AHEAD, np.int32)
    workspace = (deleted, ends, batch)
    rounds = run.complete(_peel_by_queue, graph[:3], floor, k, degrees, workspace)
    return deleted[: ends[rounds - 1] if rounds else 0], ends[:rounds]


def _deletion_rounds(run: Run) -> Int32s:
    """Return for each vertex the round of plain peeling that deletes it, from 1, or 0 if none."""
    degrees = np.diff(run.graph.indptr)
    deleted, ends = _delete_in_rounds(run, all_rows(run.graph), degrees, 0, len(run.best))
    rounds = np.zeros(run.graph.n, np.int32)
    rounds[deleted] = 1 + np.searchsorted(ends, np.arange(len(deleted)), "right")
    return rounds


@njit
def _peel_by_queue(
    graph: RowArrays,
    floor: int,
    k: int,
    degrees: Int32s,
    workspace: tuple[Int32s, Int32s, Int32s],
    clock: PhaseClock,
) -> int:
    """Peel to the end, and return the number of rounds. Only the core keeps degrees of k or more.

    The processor would mispredict the end of each short row, so many rows are copied into one batch
    and handled together. `workspace` holds the queue, the end of each round in it, and the batch.
    The queue needs n + 1 items, and the batch needs `_BATCH + _DEGREES_AHEAD` more than the longest
    row.
    """
    queue, ends, batch = workspace
    head, tail, rounds = int64(0), int64(0), 0
    for v in range(len(degrees)):
        queue[np.uint64(tail)] = v
        tail += (floor <= degrees[v]) & (degrees[v] < k)
    while head < tail:
        end = ends[rounds] = tail
        while head < end:
            if is_halted(clock):
                return rounds
            head, size = _gather_rows(graph, queue, head, end, batch)
            for i in range(size):
                prefetch(degrees, int64(batch[np.uint64(i + _DEGREES_AHEAD)]))
                u = np.uint32(batch[np.uint64(i)])
                before = degrees[u]
                degrees[u] = before - 1
                queue[np.uint64(tail)] = u
                tail += before == k
        rounds += 1
    return rounds


@jitable
def _gather_rows(
    graph: RowArrays, queue: Int32s, head: int, end: int, batch: Int32s
) -> tuple[int, int]:
    """Copy the next queued rows into `batch`. Return the queue's new head and the slots used."""
    starts, stops, indices = graph
    size = 0
    while head < end and size < _BATCH:
        prefetch_row(graph, queue, head, end)
        v = np.uint32(queue[np.uint64(head)])
        start, length = int64(starts[v]), int64(stops[v] - starts[v])
        if length <= _SHORT_ROW <= len(indices) - start:
            for i in range(_SHORT_ROW):  # the next row overwrites the excess
                batch[np.uint64(size + i)] = indices[np.uint64(start + i)]
        else:
            for i in range(length):
                batch[np.uint64(size + i)] = indices[np.uint64(start + i)]
        head, size = head + 1, size + length
    return head, size
