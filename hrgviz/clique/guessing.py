"""A better start for `auto` where the initial clique is poor, and so the kernel is large."""

import numpy as np

from hrgviz.arrays import Int32s
from hrgviz.clique.initial import greedy_clique
from hrgviz.clique.meter import ORDER
from hrgviz.clique.peeling import peel
from hrgviz.clique.run import Run

_SMALL_KERNEL = 2000  # vertices; ordering so few takes less time than a guess
_EFFORT = 1 / 32  # the share of the kernel's rows, by length, from which scans start


def guess_and_shrink(run: Run, core: Int32s) -> Int32s:
    """Repeat the greedy scan from other hubs. If one finds a larger clique, peel again."""
    run.begin(ORDER, "Looking for a larger initial clique")
    if len(core) <= _SMALL_KERNEL:
        return core
    indptr, size = run.graph.indptr, len(run.best)
    degrees = indptr[core + 1] - indptr[core]
    budget = _EFFORT * len(core) * size
    count = min(len(core), 64)
    hubs = np.flatnonzero(degrees >= np.partition(degrees, -count)[-count])
    hubs = hubs[np.argsort(degrees[hubs], kind="stable")][:count]
    for start in core[hubs[degrees[hubs].cumsum() <= budget]].tolist():
        run.best = max(run.best, greedy_clique(run, start), key=len)
    if len(run.best) > size:
        core = peel(run).core
        if run.recorder:
            run.recorder.guessed(core)
    return core
