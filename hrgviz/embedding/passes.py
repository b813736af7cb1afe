"""Choose the number of passes over a graph, and cut a pass into short batches."""

import itertools

import numpy as np

from hrgviz.utils.arrays import Int32s

# Work is counted in vertices and entries of their rows.
_REPEATED_WORK = 2**22  # for all passes together
_STEP_WORK = 2**19  # for one batch


def pass_count(indptr: Int32s, least: int, most: int, vertex_work: int = 1) -> int:
    """Return the number of passes to make, from `most` on a small graph to `least` on a large one.

    This keeps the total time linear in the size of the graph. A vertex counts as `vertex_work`
    entries of a row.
    """
    work = vertex_work * len(indptr) + int(indptr[-1])
    return min(max(_REPEATED_WORK // work, least), most)


def vertex_batches(degrees: Int32s) -> list[tuple[int, int]]:
    """Cut the vertices into (start, stop) ranges that take about equal work."""
    work = np.cumsum(degrees + 1, dtype=np.int64)
    cuts = work.searchsorted(np.arange(_STEP_WORK, work[-1], _STEP_WORK))
    return list(itertools.pairwise(sorted({0, *cuts.tolist(), len(degrees)})))
