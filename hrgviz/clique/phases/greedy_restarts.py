"""ORDER: greedy scans from other vertices, where a poor initial clique has left a large kernel.

Any clique is a valid lower bound, so peeling again with its size is as safe as the first time
(docs/algorithms.md, `auto`, step 2). √N / 2 scans for a kernel of N vertices, and one peeling.
"""

import math

import numpy as np

from hrgviz.clique.phase_clock import ORDER
from hrgviz.clique.phases.initial_clique import greedy_clique
from hrgviz.clique.phases.kernel import Peeling, peel
from hrgviz.clique.run import Run

_SMALL_KERNEL = 2000  # vertices; ordering so few takes less time than a guess


def restart_greedy_scan(run: Run, kernel: Peeling) -> Peeling:
    """Repeat the greedy scan from other vertices. If one finds a larger clique, peel again."""
    run.begin(ORDER, "Looking for a larger initial clique")
    core, size = kernel.core, len(run.best)
    if len(core) <= _SMALL_KERNEL:
        return kernel
    # The degree of a large clique's members may have any order of magnitude, so try them all
    # alike, except the highest: scans from there cost most and repeat the initial one.
    count = math.isqrt(len(core)) // 2
    ranks = np.geomspace(count // 2, len(core) - 1, count).astype(np.int64)
    # numpy sorts 16-bit keys in linear time.
    keys = kernel.degrees[kernel.kept].clip(max=2**16 - 1).astype(np.uint16)
    for start in core[np.argsort(keys, kind="stable")[::-1][ranks]].tolist():
        run.best = max(run.best, greedy_clique(run, start, len(run.best)), key=len)
    if len(run.best) > size:
        kernel = peel(run, kernel.graph, kernel.degrees)
        if run.recorder:
            run.recorder.on_better_clique(kernel.core)
    return kernel
