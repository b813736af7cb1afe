"""Turn batches of distinct edges into sorted rows, in place and in steps that can be cancelled.

A row is its lower neighbours, then its higher ones. Reading one half of every row in vertex order,
and appending each vertex to the rows that it names, writes the other halves sorted. Two such
transpositions sort both halves without a comparison.
"""

import itertools

import numpy as np

from hrgviz.utils.arrays import Int32s
from hrgviz.utils.jit import njit
from hrgviz.utils.progress import checkpoint

_ACTIVITY = "Listing neighbours"
_STEP_ENTRIES = 2**22


def sorted_adjacency(n: int, batches: list[Int32s]) -> tuple[Int32s, Int32s]:
    """`indptr` and `indices` of the graph. Empties `batches`, to free their memory early."""
    # The lower half of row v starts at halves[2v], and its higher half at halves[2v + 1].
    halves = np.zeros(2 * n + 1, np.int32)
    for done, pairs in enumerate(batches):
        checkpoint(_ACTIVITY, done / len(batches) / 4)
        _count(pairs, halves[1:])
    np.cumsum(halves, out=halves)
    indptr, middles, ends = halves[::2].copy(), halves[1::2].copy(), halves[1::2].copy()
    del halves
    indices = np.empty(indptr[n], np.int32)

    total = len(batches)
    while batches:
        checkpoint(_ACTIVITY, (2 - len(batches) / total) / 4)
        _append_higher(batches.pop(), ends, indices)

    cuts = indptr.searchsorted(np.arange(0, len(indices), _STEP_ENTRIES, dtype=np.int32))
    lower, higher = (indptr[:-1], middles), (middles, indptr[1:])
    for stage, (source, target) in enumerate([(higher, lower), (lower, higher)], start=2):
        ends[:] = target[0]
        for start, stop in itertools.pairwise([*cuts.tolist(), n]):
            checkpoint(_ACTIVITY, (stage + start / n) / 4)
            _transpose(*source, start, stop, ends, indices)
    return indptr, indices


@njit
def _count(pairs: Int32s, sizes: Int32s) -> None:
    for i in range(len(pairs)):
        u, v = pairs[i, 0], pairs[i, 1]
        sizes[np.uint32(2 * min(u, v) + 1)] += 1
        sizes[np.uint32(2 * max(u, v))] += 1


@njit
def _append_higher(pairs: Int32s, ends: Int32s, indices: Int32s) -> None:
    for i in range(len(pairs)):
        u, v = pairs[i, 0], pairs[i, 1]
        low = np.uint32(min(u, v))
        end = ends[low]
        indices[np.uint32(end)] = max(u, v)
        ends[low] = end + 1


@njit
def _transpose(
    firsts: Int32s, lasts: Int32s, start: int, stop: int, ends: Int32s, indices: Int32s
) -> None:
    for u in range(start, stop):
        for i in range(firsts[u], lasts[u]):
            v = np.uint32(indices[np.uint32(i)])
            end = ends[v]
            indices[np.uint32(end)] = u
            ends[v] = end + 1
