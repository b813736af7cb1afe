"""INIT: the paper's initial clique."""

import numpy as np

from hrgviz.clique.phase_clock import INIT, halted
from hrgviz.clique.phases.induced_subgraph import seek
from hrgviz.clique.run import Run
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import wide
from hrgviz.utils.jit import kernel


def find_initial_clique(run: Run) -> None:
    """Scan by falling degree, ties by lower index, and keep each vertex that extends the clique.

    The next vertex that the scan accepts is the first among the common neighbours of the clique so
    far, so nothing outside the first vertex's neighbourhood is looked at and nothing is sorted.
    """
    run.begin(INIT, "Finding the initial clique")
    if run.graph.n:
        run.best = run.initial_clique = greedy_clique(run, int(run.degrees.argmax()), 0)
        if run.recorder:
            run.recorder.scanned(run.best)


def greedy_clique(run: Run, start: int, to_beat: int) -> Int32s:
    """The vertices that a scan from `start` accepts, in turn. It gives up once it cannot win."""
    return run.call(_scan, run.graph.indptr, run.graph.indices, run.degrees, start, to_beat)


@kernel
def _scan(
    indptr: Int32s, indices: Int32s, degrees: Int32s, chosen: int, to_beat: int, meter: Int64s
) -> Int32s:
    clique, candidates = (
        np.empty(degrees[chosen] + 1, np.int32),
        np.empty(degrees[chosen], np.int32),
    )
    clique[0] = chosen
    size, count = 1, 0
    for slot in range(indptr[chosen], indptr[chosen + 1]):
        candidates[count] = indices[slot]
        count += degrees[indices[slot]] >= to_beat
    while count and size + count > to_beat and not halted(meter):
        highest = 0
        for i in range(count):
            if degrees[candidates[i]] > highest:
                chosen, highest = candidates[i], degrees[candidates[i]]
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
