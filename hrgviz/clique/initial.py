"""INIT: the paper's initial clique."""

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.meter import INIT, halted
from hrgviz.clique.native import wide
from hrgviz.clique.run import Run
from hrgviz.clique.subgraph import seek
from hrgviz.jit import kernel


def find_initial_clique(run: Run) -> None:
    """Scan by falling degree, ties by lower index, and keep each vertex that extends the clique.

    The next vertex that the scan accepts is the first among the common neighbours of the clique so
    far, so nothing outside the first vertex's neighbourhood is looked at and nothing is sorted.
    """
    run.begin(INIT, "Finding the initial clique")
    graph = run.graph
    if graph.n:
        run.best = run.initial_clique = greedy_clique(run, -1)
        if run.recorder:
            run.recorder.scanned(run.best)


def greedy_clique(run: Run, start: int) -> Int32s:
    """The vertices in the order of their acceptance, from `start` or, for -1, from the first."""
    return run.call(_scan, run.graph.indptr, run.graph.indices, start)


@kernel
def _scan(indptr: Int32s, indices: Int32s, chosen: int, meter: Int64s) -> Int32s:
    if chosen < 0:
        # Two loops, because the first can be vectorised.
        highest = 0
        for v in range(len(indptr) - 1):
            highest = max(highest, indptr[v + 1] - indptr[v])
        chosen = 0
        while indptr[chosen + 1] - indptr[chosen] < highest:
            chosen += 1
    highest = indptr[chosen + 1] - indptr[chosen]
    clique = np.empty(highest + 1, np.int32)
    candidates = np.empty(highest + 1, np.int32)
    for i in range(highest):
        candidates[i] = indices[indptr[chosen] + i]
    clique[0] = chosen
    size, count = 1, highest
    while count and not halted(meter):
        highest = 0
        for i in range(count):
            v = candidates[i]
            if indptr[v + 1] - indptr[v] > highest:
                chosen, highest = v, indptr[v + 1] - indptr[v]
        clique[size] = chosen
        size += 1
        slot, stop, kept = wide(indptr[chosen]), wide(indptr[chosen + 1]), 0
        for i in range(count):
            slot = seek(indices, slot, stop, candidates[i])
            if slot < stop and indices[slot] == candidates[i]:
                candidates[kept] = candidates[i]
                kept += 1
        count = kept
    return clique[:size]
