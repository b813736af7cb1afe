"""Turn a list of vertex pairs into compressed sparse rows."""

from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s
from hrgviz.jit import kernel


class Adjacency(NamedTuple):
    """Sorted rows of a simple undirected graph, and the pairs dropped to make it one."""

    indptr: Int32s
    indices: Int32s
    loops: int
    repeats: int


def build_adjacency(n: int, pairs: Int32s) -> Adjacency:
    """Build the rows from (m, 2) indices below n, ignoring direction, loops and repeats."""
    starts, neighbours = _scatter(n, np.require(pairs, np.int32, ["C", "W"]))
    indptr, indices = _transpose_distinct(starts, neighbours)
    proper = len(neighbours) // 2
    return Adjacency(indptr, indices, len(pairs) - proper, proper - len(indices) // 2)


@kernel
def _scatter(n: int, pairs: Int32s) -> tuple[Int32s, Int32s]:
    """Unsorted rows, with repeats."""
    starts = np.zeros(n + 1, np.int32)
    for i in range(len(pairs)):
        if pairs[i, 0] != pairs[i, 1]:
            starts[pairs[i, 0] + 1] += 1
            starts[pairs[i, 1] + 1] += 1
    for v in range(n):
        starts[v + 1] += starts[v]
    ends = starts.copy()
    neighbours = np.empty(starts[n], np.int32)
    for i in range(len(pairs)):
        u, v = pairs[i, 0], pairs[i, 1]
        if u != v:
            neighbours[ends[u]] = v
            neighbours[ends[v]] = u
            ends[u] += 1
            ends[v] += 1
    return starts, neighbours


@kernel
def _transpose_distinct(starts: Int32s, neighbours: Int32s) -> tuple[Int32s, Int32s]:
    """Transposing a symmetric matrix sorts its rows, which puts repeats side by side."""
    n = len(starts) - 1
    ends = starts.copy()
    indices = np.empty_like(neighbours)
    for u in range(n):
        for i in range(starts[u], starts[u + 1]):
            v = neighbours[i]
            if ends[v] == starts[v] or indices[ends[v] - 1] != u:
                indices[ends[v]] = u
                ends[v] += 1
    indptr = np.zeros(n + 1, np.int32)
    size = 0
    for v in range(n):
        for i in range(starts[v], ends[v]):
            indices[size] = indices[i]
            size += 1
        indptr[v + 1] = size
    return indptr, indices if size == len(indices) else indices[:size].copy()
