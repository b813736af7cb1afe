"""Induced subgraphs, and searching in sorted rows."""

from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.bitset import ONE, Bits, bit, words_for
from hrgviz.clique.meter import halted
from hrgviz.clique.native import count_bits, prefetch, routine, wide
from hrgviz.clique.run import Run
from hrgviz.graph import Graph
from hrgviz.jit import kernel

_ROWS_AHEAD = 6
_LINES_AHEAD = 7  # of the cache, with 16 slots each


class Subgraph(NamedTuple):
    """Sorted, read-only rows on the vertices 0, 1, …, which the whole graph calls `names`."""

    indptr: Int32s
    indices: Int32s
    names: Int32s

    @property
    def degrees(self) -> Int32s:
        return self.indptr[1:] - self.indptr[:-1]


def induce(run: Run, graph: Graph | Subgraph, kept: Int32s, least: int = 0) -> Subgraph:
    """The subgraph on the ascending vertices `kept`. No other vertex's row is read.

    A row of fewer than `least` neighbours is left empty, which suits only another `induce`.
    """
    # A bitmap with running counts renumbers the vertices, and stays in cache where a table of new
    # numbers would not.
    words = words_for(len(graph.indptr))
    members, before = np.zeros(words, np.uint64), np.empty(words, np.int32)
    run.complete(_mark, kept, members, before)
    arguments = (graph.indptr, graph.indices, members, before, least)
    parts = run.complete_in_parts(_filter_rows, len(graph.indices), kept, *arguments)
    starts = np.zeros(len(kept) + 1, np.int32)
    np.concatenate([lengths for lengths, _ in parts]).cumsum(out=starts[1:])
    rows = np.concatenate([rows for _, rows in parts])
    starts.flags.writeable = rows.flags.writeable = False
    return Subgraph(starts, rows, graph.names[kept] if isinstance(graph, Subgraph) else kept)


@kernel
def _mark(kept: Int32s, members: Bits, before: Int32s, meter: Int64s) -> None:
    for i in range(len(kept) - 1, -1, -1):
        members[kept[i] >> 6] |= bit(wide(kept[i]))
        before[kept[i] >> 6] = i


@kernel
def _filter_rows(
    kept: Int32s,
    indptr: Int32s,
    indices: Int32s,
    members: Bits,
    before: Int32s,
    least: int,
    meter: Int64s,
) -> tuple[Int32s, Int32s]:
    """The lengths of the new rows, and the rows end to end."""
    room = 1
    for v in kept:
        room += indptr[v + 1] - indptr[v]
    lengths, rows = np.empty(len(kept), np.int32), np.empty(room, np.int32)
    # Unsigned indices spare numba's test for negative ones.
    size = np.uint64(0)
    for i in range(len(kept)):
        if halted(meter):
            break
        prefetch_row(indptr, indices, kept, i, len(kept))
        start = size
        for slot in range(np.uint64(indptr[kept[i]]), np.uint64(indptr[kept[i] + 1])):
            # Write each neighbour, and move on if it is a member: a branch would be mispredicted.
            u = np.uint32(indices[slot])
            rows[size] = u
            size += (members[u >> np.uint32(6)] >> np.uint64(u & 63)) & ONE
        if wide(size - start) < least:
            size = start
        for slot in range(start, size):
            u = np.uint32(rows[slot])
            word = u >> np.uint32(6)
            rows[slot] = before[word] + count_bits(members[word] & (bit(wide(u)) - ONE))
        lengths[i] = size - start
    return lengths, rows[:size]


@routine
def prefetch_row(indptr: Int32s, indices: Int32s, vertices: Int32s, i: int, count: int) -> None:
    """Rows lie far apart, so ask for them a few vertices ahead, and for their bounds before."""
    if i + 2 * _ROWS_AHEAD < count:
        prefetch(indptr, wide(vertices[i + 2 * _ROWS_AHEAD]))
        start = wide(indptr[vertices[i + _ROWS_AHEAD]])
        for line in range(_LINES_AHEAD):
            prefetch(indices, start + 16 * line)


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
