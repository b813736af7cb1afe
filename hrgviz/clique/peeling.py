"""KERNEL: delete vertices of degree below the initial clique's size until none is left.

While rounds delete most of what is left, each copies the subgraph on its survivors, and reads no
row of a deleted vertex. After that, each deleted vertex tells its neighbours, which takes linear
time in all.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.meter import KERNEL, halted
from hrgviz.clique.run import Run
from hrgviz.clique.subgraph import Subgraph, degree_bound, induce, prefetch_row
from hrgviz.graph import Graph
from hrgviz.jit import kernel


class Peeling(NamedTuple):
    """The vertices that are left, and the rounds that led to them."""

    graph: Subgraph  # what the early rounds left
    degrees: Int32s  # in the core, for each of its vertices; below k for those outside
    kept: Int32s  # its vertices in the core
    survivors: list[Int32s]  # of each early round, as the whole graph calls them
    deleted: Int32s  # in the later rounds, likewise
    ends: Int32s  # of each later round in `deleted`

    @property
    def core(self) -> Int32s:
        """The whole graph's vertices that are left, ascending."""
        return self.graph.names[self.kept]


def find_kernel(run: Run) -> Peeling:
    """The kernel, which holds every clique that is larger than the initial one."""
    run.begin(KERNEL, "Peeling down to the kernel")
    peeling = peel(run, run.graph, run.degrees)
    run.kernel = peeling.core
    if run.recorder:
        run.recorder.peeled(peeling)
    return peeling


def peel(run: Run, graph: Graph | Subgraph, degrees: Int32s) -> Peeling:
    """Find the k-core, k being the size of the best clique, given upper bounds on the degrees."""
    k, survivors = len(run.best), []
    while True:
        kept = _at_least(degrees, k)
        halved = 0 < 2 * len(kept) <= len(degrees)
        graph = induce(run, graph, kept, least=k if halved else 0)
        degrees = graph.degrees
        survivors.append(graph.names)
        if not halved:
            break
    deleted, ends = np.empty((2, len(degrees) + 1), np.int32)
    ends = ends[: run.complete(_cascade, graph.indptr, graph.indices, k, degrees, deleted, ends)]
    kept = _at_least(degrees, k)
    run.limit(degree_bound(degrees[kept]))
    deleted = graph.names[deleted[: len(degrees) - len(kept)]]
    return Peeling(graph, degrees, kept, survivors, deleted, ends)


def core_graph(run: Run, peeling: Peeling) -> Subgraph:
    return induce(run, peeling.graph, peeling.kept) if len(peeling.deleted) else peeling.graph


def _at_least(degrees: Int32s, k: int) -> Int32s:
    return np.flatnonzero(degrees >= k).astype(np.int32)


@kernel
def _cascade(
    indptr: Int32s,
    indices: Int32s,
    k: int,
    degrees: Int32s,
    queue: Int32s,
    ends: Int32s,
    meter: Int64s,
) -> int:
    """Peel to the end, and count the rounds. Only the core keeps `degrees` of k or more."""
    head = tail = rounds = 0
    for v in range(len(degrees)):
        queue[tail] = v
        tail += degrees[v] < k
    while head < tail:
        ends[rounds] = tail
        for i in range(head, tail):
            if halted(meter):
                return rounds
            prefetch_row(indptr, indices, queue, i, tail)
            for slot in range(np.uint64(indptr[queue[i]]), np.uint64(indptr[queue[i] + 1])):
                u = np.uint32(indices[slot])
                degrees[u] -= 1
                if degrees[u] == k - 1:
                    queue[tail] = u
                    tail += 1
        head = ends[rounds]
        rounds += 1
    return rounds
