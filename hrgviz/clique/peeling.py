"""KERNEL: delete vertices of degree below the initial clique's size until none is left."""

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.meter import KERNEL, halted
from hrgviz.clique.run import Run
from hrgviz.clique.subgraph import Subgraph, degree_bound, induce
from hrgviz.jit import kernel


def find_kernel(run: Run) -> Subgraph:
    """The kernel, which holds every clique that is larger than the initial one.

    The first round deletes most of the graph by degree alone, without reading an edge.
    """
    run.begin(KERNEL, "Peeling down to the kernel")
    graph, k = run.graph, len(run.best)
    candidates = run.complete(_of_degree_at_least, graph.indptr, k)
    rest = induce(run, graph.indptr, graph.indices, candidates, candidates)
    rounds = np.zeros(len(candidates), np.int32)
    run.complete(_peel, rest.indptr, rest.indices, rest.degrees, k, rounds)
    kept = np.flatnonzero(rounds == 0).astype(np.int32)
    if len(kept) < len(candidates):
        rest = induce(run, rest.indptr, rest.indices, kept, candidates[kept])
    run.kernel = rest.names
    run.limit(degree_bound(rest.degrees))
    if run.recorder:
        run.recorder.peeled(k, candidates, rounds)
    return rest


@kernel
def _of_degree_at_least(indptr: Int32s, k: int, meter: Int64s) -> Int32s:
    vertices = np.empty(len(indptr), np.int32)
    count = np.uint64(0)
    for v in range(len(indptr) - 1):
        vertices[count] = v
        count += np.uint64(indptr[v + 1] - indptr[v] >= k)
    return vertices[:count]


@kernel
def _peel(
    indptr: Int32s, indices: Int32s, degrees: Int32s, k: int, rounds: Int32s, meter: Int64s
) -> None:
    """Set `rounds[v]` to the round, from 1, that deletes v. It stays 0 in the kernel."""
    queue = np.empty(len(degrees), np.int32)
    head = tail = 0
    for v in range(len(degrees)):
        if degrees[v] < k:
            rounds[v] = 1
            queue[tail] = v
            tail += 1
    while head < tail and not halted(meter):
        v = queue[head]
        head += 1
        for slot in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
            u = np.uint32(indices[slot])
            degrees[u] -= 1
            if degrees[u] == k - 1:
                rounds[u] = rounds[v] + 1
                queue[tail] = u
                tail += 1
