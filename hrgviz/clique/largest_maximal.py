"""Count the maximal cliques by size and keep the largest, as far as a time limit allows.

A listing that is cut short has seen an arbitrary part of the cliques. So the least size is lowered
step by step, and the last listing that ended gives the answer: it is complete from that size on.
"""

import functools
import math
import time
from collections import Counter
from dataclasses import dataclass

import numpy as np

from hrgviz.clique.batches import OutOfTime
from hrgviz.clique.maximal import maximal_batches
from hrgviz.conversion.edges import from_edges
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.induced_rows import induced_rows

_LAST_SHARE = 0.2  # of the time limit, which is kept back in case the first listing finds nothing


@dataclass(frozen=True, eq=False)
class LargestMaximal:
    """A `LargestMaximal` holds the largest maximal cliques, and the number of each size.

    Attributes
    ----------
    cliques
        The largest cliques, by falling size.
    counts
        The number of cliques of each size that has any.
    complete_from
        The size from which on all cliques were counted. It is None if not even the first listing
        ended, so that `cliques` and `counts` hold only what that had found.
    """

    cliques: list[Int32s]
    counts: dict[int, int]
    complete_from: int | None


def largest_maximal(
    graph: Graph, min_size: int, first_size: int, most: int, seconds: float
) -> LargestMaximal:
    """Return up to `most` of the largest maximal cliques of at least `min_size` vertices.

    The first listing is of those with at least `first_size` vertices, which should be about ω.
    """
    _compile()
    deadline, size, step = time.monotonic() + seconds, max(first_size, min_size), 1
    answer = _list_from(graph, size, most, (1 - _LAST_SHARE) * seconds)
    if answer.complete_from is None and not answer.cliques:  # then any cliques are better than none
        return _list_from(graph, min_size, most, _LAST_SHARE * seconds)
    while answer.complete_from is not None and size > min_size:
        size, step = max(size - step, min_size), 2 * step
        longer = _list_from(graph, size, most, deadline - time.monotonic())
        if longer.complete_from is None:
            break
        answer = longer
    return answer


def largest_maximal_through(
    graph: Graph, vertex: int, min_size: int, first_size: int, most: int, seconds: float
) -> LargestMaximal:
    """Do as `largest_maximal` does, for the cliques that contain a vertex."""
    neighbours = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
    if not len(neighbours):
        alone = [np.array([vertex], np.int32)] if min_size == 1 else []
        return LargestMaximal(alone, {1: 1} if alone else {}, min_size)
    around = Graph(*induced_rows(graph.indptr, graph.indices, neighbours.copy()))
    found = largest_maximal(around, max(min_size - 1, 1), first_size - 1, most, seconds)
    is_whole = found.complete_from == max(min_size - 1, 1)
    return LargestMaximal(
        [np.sort(np.append(neighbours[each], np.int32(vertex))) for each in found.cliques],
        {size + 1: count for size, count in found.counts.items()},
        min_size if is_whole else found.complete_from and found.complete_from + 1,
    )


def _list_from(graph: Graph, min_size: int, most: int, seconds: float) -> LargestMaximal:
    """List the cliques of at least one size, until that ends or time is up."""
    counts: Counter[int] = Counter()
    kept: list[Int32s] = []
    try:
        for batch in maximal_batches(graph, min_size, max(seconds, 0)):
            counts[batch.shape[1]] += len(batch)
            if len(kept) < most or batch.shape[1] > len(kept[-1]):
                kept = sorted([*kept, *batch[:most].copy()], key=len, reverse=True)[:most]
    except OutOfTime:
        return LargestMaximal(kept, dict(counts), None)
    return LargestMaximal(kept, dict(counts), min_size)


@functools.cache
def _compile() -> None:
    """Compile the listing once, so that this does not count towards a time limit."""
    _list_from(from_edges([(0, 1), (1, 2), (2, 0)]), 3, 1, math.inf)
