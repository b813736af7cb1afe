"""How often a pass over the graph is repeated, and its batches, between which it can stop."""

import itertools

import numpy as np

from hrgviz.utils.arrays import Int32s

_REPEATED_WORK = 2**22
_STEP_WORK = 2**19


def pass_count(indptr: Int32s, least: int, most: int) -> int:
    """Small graphs can afford `most` passes; large ones get `least`, which keeps time linear."""
    return min(max(_REPEATED_WORK // (len(indptr) + int(indptr[-1])), least), most)


def vertex_batches(degrees: Int32s) -> list[tuple[int, int]]:
    """Cut the vertices into (start, stop) runs of about equal work."""
    work = np.cumsum(degrees + 1, dtype=np.int64)
    cuts = work.searchsorted(np.arange(_STEP_WORK, work[-1], _STEP_WORK))
    return list(itertools.pairwise(sorted({0, *cuts.tolist(), len(degrees)})))
