"""Induced subgraphs, and searching in sorted rows."""

from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.bitset import ONE, Bits, bit, words_for
from hrgviz.clique.meter import halted
from hrgviz.clique.native import count_bits, routine, wide
from hrgviz.clique.run import Run
from hrgviz.jit import kernel


class Subgraph(NamedTuple):
    """Sorted, read-only rows on the vertices 0, 1, …, which the whole graph calls `names`."""

    indptr: Int32s
    indices: Int32s
    names: Int32s

    @property
    def degrees(self) -> Int32s:
        return self.indptr[1:] - self.indptr[:-1]


def induce(run: Run, kept: Int32s, degrees: Int32s) -> Subgraph:
    """The subgraph on the ascending vertices `kept`, in which they have these `degrees`."""
    # A bitmap with running counts renumbers the vertices, and stays in cache where a table of new
    # numbers would not.
    members = bitmap(run, kept)
    counts = np.bitwise_count(members)
    before = counts.cumsum(dtype=np.int32) - counts
    starts = np.zeros(len(kept) + 1, np.int32)
    rows = np.empty(int(degrees.sum()) + 1, np.int32)
    graph = run.graph
    run.complete(_filter_rows, graph.indptr, graph.indices, kept, members, before, starts, rows)
    rows = rows[: starts[-1]]
    starts.flags.writeable = rows.flags.writeable = False
    run.limit(degree_bound(degrees))
    return Subgraph(starts, rows, kept)


def bitmap(run: Run, vertices: Int32s) -> Bits:
    """Some of the graph's vertices, as a set."""
    marks = np.zeros(words_for(run.graph.n), np.uint64)
    run.complete(_mark, marks, vertices)
    return marks


@kernel
def _mark(marks: Bits, vertices: Int32s, meter: Int64s) -> None:
    for v in vertices:
        marks[v >> 6] |= bit(wide(v))


@kernel
def _filter_rows(
    indptr: Int32s,
    indices: Int32s,
    kept: Int32s,
    members: Bits,
    before: Int32s,
    starts: Int32s,
    rows: Int32s,
    meter: Int64s,
) -> None:
    # Unsigned indices spare numba's test for negative ones.
    size = np.uint64(0)
    for i in range(len(kept)):
        if halted(meter):
            return
        start = size
        for slot in range(np.uint64(indptr[kept[i]]), np.uint64(indptr[kept[i] + 1])):
            rows[size] = indices[slot]
            size += is_marked(members, np.uint32(indices[slot]))
        for slot in range(start, size):
            v = np.uint32(rows[slot])
            word = v >> np.uint32(6)
            rows[slot] = before[word] + count_bits(members[word] & (bit(wide(v)) - ONE))
        starts[i + 1] = size


@routine
def is_marked(marks: Bits, v: np.uint32) -> np.uint64:
    """1 or 0, to be added where a branch would be mispredicted."""
    return (marks[v >> np.uint32(6)] >> np.uint64(v & 63)) & ONE


@routine
def seek(indices: Int32s, start: int, stop: int, vertex: int) -> int:
    """The first slot from `start` that holds at least `vertex`, or `stop`: a galloping search."""
    step = 1
    while start + step <= stop and indices[start + step - 1] < vertex:
        start += step
        step *= 2
    while step > 1:
        step >>= 1
        if start + step <= stop and indices[start + step - 1] < vertex:
            start += step
    return start


def degree_bound(degrees: Int32s) -> int:
    """The largest k such that k vertices have degree k − 1 or more. No clique is larger."""
    at_least = np.bincount(degrees)[::-1].cumsum()[::-1]
    return int(np.count_nonzero(at_least > np.arange(len(at_least))))
