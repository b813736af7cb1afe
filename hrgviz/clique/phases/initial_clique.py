"""INIT: the initial clique, found greedily.

Scan the vertices by falling degree, ties by lower index, and keep each one that is joined to all
those kept. The result is a clique by construction. In a hyperbolic random graph it has
Ω(n^(1−α)) vertices with high probability (Oh and Oh, "Computing a Sufficiently Large Clique
Efficiently", the lemma on the size of the initial clique).

O(n) to find the first vertex, then O(k·d·log n) for a clique of k from a vertex of degree d.
"""

import numpy as np

from hrgviz.clique.phase_clock import INIT, PhaseClock, is_halted
from hrgviz.clique.run import Run
from hrgviz.clique.structures.subgraph import seek
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.jit import int64, njit


def find_initial_clique(run: Run) -> None:
    """Make the initial clique the run's best.

    The next vertex that the scan accepts is the first among the common neighbours of the clique so
    far, so nothing outside the first vertex's neighbourhood is looked at and nothing is sorted.
    """
    run.begin(INIT, "Finding the initial clique")
    if run.graph.n:
        run.best = run.initial_clique = greedy_clique(run, int(run.degrees.argmax()), 0)
        if run.recorder:
            run.recorder.on_initial_clique(run.best)


def greedy_clique(run: Run, start: int, to_beat: int) -> Int32s:
    """The vertices that a scan from `start` accepts, in turn. It gives up once it cannot win."""
    return run.call(_scan, run.graph.indptr, run.graph.indices, run.degrees, start, to_beat)


@njit
def _scan(
    indptr: Int32s, indices: Int32s, degrees: Int32s, chosen: int, to_beat: int, clock: PhaseClock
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
    while count and size + count > to_beat and not is_halted(clock):
        highest = 0
        for i in range(count):
            if degrees[candidates[i]] > highest:
                chosen, highest = candidates[i], degrees[candidates[i]]
        clique[size] = chosen
        size += 1
        slot, stop, kept = int64(indptr[chosen]), int64(indptr[chosen + 1]), 0
        for i in range(count):
            slot = seek(indices, slot, stop, candidates[i])
            if slot < stop and indices[slot] == candidates[i]:
                candidates[kept] = candidates[i]
                kept += 1
        count = kept
    return clique[:size]
