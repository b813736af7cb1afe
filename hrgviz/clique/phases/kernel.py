"""KERNEL: the k-core, k being the initial clique's size.

Peeling deletes vertices of degree below k until none is left. Each vertex of a larger clique has k
neighbours in it, so every such clique survives. The result does not depend on the order of deletion
(Oh and Oh, "Removing All Vertices of Small Degree", the lemma on the unique kernel), and has
O(n^(1−α)) vertices with high probability (the lemma on its size, in the same section).

O(n + m). While rounds delete most of what is left, each copies the rows of its survivors and reads
no row of a deleted vertex. After that, each deleted vertex lowers its neighbours' degrees.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import KERNEL, PhaseClock, is_halted
from hrgviz.clique.phases.induced_subgraph import (
    GappedRows,
    degrees_among,
    induce,
    keep_rows,
    prefetch_row,
)
from hrgviz.clique.run import Run
from hrgviz.clique.structures.subgraph import Subgraph, degree_bound
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.jit import njit


class Peeling(NamedTuple):
    """The vertices that are left, and the rounds that led to them."""

    graph: GappedRows  # what the early rounds left
    degrees: Int32s  # in the core, for each of its vertices; below k for those outside
    kept: Int32s  # its vertices in the core
    core: Int32s  # the same as the whole graph calls them, ascending
    survivors: list[Int32s]  # of each early round, likewise
    deleted: Int32s  # in the later rounds, likewise
    ends: Int32s  # of each later round in `deleted`


def find_kernel(run: Run) -> Peeling:
    """The kernel, which holds every clique that is larger than the initial one."""
    run.begin(KERNEL, "Peeling down to the kernel")
    indptr = run.graph.indptr
    peeling = peel(run, GappedRows(indptr[:-1], indptr[1:], run.graph.indices, None), run.degrees)
    run.kernel = peeling.core
    if run.recorder:
        run.recorder.on_kernel(peeling.core, _deletion_rounds(peeling, run.graph.n))
    return peeling


def peel(run: Run, graph: GappedRows, degrees: Int32s) -> Peeling:
    """Find the k-core, k being the size of the best clique, given upper bounds on the degrees."""
    k = len(run.best)
    left = _at_least(degrees, k)
    survivors = [graph.named(left)]
    while 0 < 4 * len(left) <= len(degrees):
        graph = keep_rows(run, graph, left, k)
        degrees = graph.stops - graph.starts
        left = _at_least(degrees, k)
        survivors.append(graph.named(left))
    kept = deleted = ends = left
    if len(left):
        degrees = degrees_among(run, graph, left)
        deleted, ends = np.empty((2, len(left) + 1), np.int32)
        ends = ends[: run.complete(_peel_by_queue, *graph[:3], left, k, degrees, deleted, ends)]
        kept = _at_least(degrees, k)
    run.tighten_bound(degree_bound(degrees[kept]))
    deleted = graph.named(deleted[: len(left) - len(kept)])
    return Peeling(graph, degrees, kept, graph.named(kept), survivors, deleted, ends)


def core_graph(run: Run, peeling: Peeling) -> Subgraph:
    """The subgraph on the vertices that peeling has left."""
    return induce(run, peeling.graph, peeling.kept)


def _deletion_rounds(peeling: Peeling, n: int) -> Int32s:
    """For each vertex, the round in which it was deleted, from 1; or 0 if it is in the core."""
    rounds = np.ones(n, np.int32)
    for number, survivors in enumerate(peeling.survivors, 2):
        rounds[survivors] = number
    later = np.searchsorted(peeling.ends, np.arange(len(peeling.deleted)), "right")
    rounds[peeling.deleted] += later
    rounds[peeling.core] = 0
    return rounds


def _at_least(degrees: Int32s, k: int) -> Int32s:
    return np.flatnonzero(degrees >= k).astype(np.int32)


@njit
def _peel_by_queue(
    starts: Int32s,
    stops: Int32s,
    indices: Int32s,
    left: Int32s,
    k: int,
    degrees: Int32s,
    queue: Int32s,
    ends: Int32s,
    clock: PhaseClock,
) -> int:
    """Peel to the end, and count the rounds. Only the core keeps `degrees` of k or more."""
    head = tail = rounds = 0
    for v in left:
        queue[tail] = v
        tail += degrees[v] < k
    while head < tail:
        ends[rounds] = tail
        for i in range(head, tail):
            if is_halted(clock):
                return rounds
            prefetch_row(starts, indices, queue, i, tail)
            for slot in range(np.uint64(starts[queue[i]]), np.uint64(stops[queue[i]])):
                u = np.uint32(indices[slot])
                degrees[u] -= 1
                if degrees[u] == k - 1:
                    queue[tail] = u
                    tail += 1
        head = ends[rounds]
        rounds += 1
    return rounds
