"""Turn a list of vertex pairs into compressed sparse rows."""

import itertools
from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s
from hrgviz.jit import kernel
from hrgviz.progress import checkpoint
from hrgviz.threads import spans

_BATCH = 2**21  # entries between two chances to cancel


class Adjacency(NamedTuple):
    """Sorted rows of a simple undirected graph, and the pairs dropped to make it one."""

    indptr: Int32s
    indices: Int32s
    loops: int
    repeats: int


def build_adjacency(n: int, pairs: Int32s) -> Adjacency:
    """Build the rows from (m, 2) indices below n, ignoring direction, loops and repeats."""
    pairs = np.require(pairs, np.int32, ["C", "W"])
    batches = [pairs[start:stop] for start, stop in spans(len(pairs), _BATCH // 2)]

    def pause(stage: int, step: int) -> None:
        if len(batches) > 1:
            checkpoint("Building the graph", (stage + step / len(batches)) / 3)

    starts = np.zeros(n + 1, np.int32)
    for step, batch in enumerate(batches):
        pause(0, step)
        _count(batch, starts[1:])
    np.cumsum(starts, out=starts)

    ends, neighbours = starts[:-1].copy(), np.empty(starts[n], np.int32)
    for step, batch in enumerate(batches):
        pause(1, step)
        _scatter(batch, ends, neighbours)

    ends[:], indices = starts[:-1], np.empty_like(neighbours)
    cuts = np.searchsorted(starts, np.arange(0, starts[n], _BATCH, dtype=np.int32)).tolist()
    for step, (first, last) in enumerate(itertools.pairwise([*cuts, n])):
        pause(2, step)
        _transpose(first, last, starts, neighbours, ends, indices)
    proper = len(neighbours) // 2
    del neighbours

    size = _drop_repeats(starts, indices)
    indices = indices if size == len(indices) else indices[:size].copy()
    return Adjacency(starts, indices, len(pairs) - proper, proper - size // 2)


@kernel
def _count(pairs: Int32s, degrees: Int32s) -> None:
    for i in range(len(pairs)):
        if pairs[i, 0] != pairs[i, 1]:
            degrees[pairs[i, 0]] += 1
            degrees[pairs[i, 1]] += 1


@kernel
def _scatter(pairs: Int32s, ends: Int32s, neighbours: Int32s) -> None:
    """Append to rows that are unsorted and have repeats."""
    for i in range(len(pairs)):
        u, v = pairs[i, 0], pairs[i, 1]
        if u != v:
            neighbours[ends[u]] = v
            neighbours[ends[v]] = u
            ends[u] += 1
            ends[v] += 1


@kernel
def _transpose(
    first: int, last: int, starts: Int32s, neighbours: Int32s, ends: Int32s, indices: Int32s
) -> None:
    """Transposing a symmetric matrix sorts its rows, which puts repeats side by side."""
    for u in range(first, last):
        for i in range(starts[u], starts[u + 1]):
            v = neighbours[i]
            indices[ends[v]] = u
            ends[v] += 1


@kernel
def _drop_repeats(indptr: Int32s, indices: Int32s) -> int:
    """Close up sorted rows in place, and return how many entries are left."""
    size = start = 0
    for v in range(len(indptr) - 1):
        previous = -1
        for i in range(start, indptr[v + 1]):
            if indices[i] != previous:
                previous = indices[size] = indices[i]
                size += 1
        start, indptr[v + 1] = indptr[v + 1], size
    return size
