"""Induced subgraphs, as the rounds of peeling need them.

The time is linear in the rows of the vertices that are kept; no other row is read. Large inputs are
split over threads, with the same result as on one.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.run import Run
from hrgviz.clique.structures.bitset import ONE, Bits, bit, words_for
from hrgviz.clique.structures.subgraph import Subgraph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.intrinsics import count_bits, prefetch
from hrgviz.utils.jit import int64, jitable, njit

_ROWS_AHEAD = 6
_LINES_AHEAD = 7  # of the cache, with 16 slots each


class GappedRows(NamedTuple):
    """Like a subgraph, but with gaps between rows, so that several threads can write them."""

    starts: Int32s
    stops: Int32s
    indices: Int32s
    names: Int32s | None  # None for the whole graph

    def named(self, vertices: Int32s) -> Int32s:
        """The vertices as the whole graph calls them."""
        return vertices if self.names is None else self.names[vertices]


def induce(run: Run, graph: GappedRows, kept: Int32s) -> Subgraph:
    """The subgraph on the ascending vertices `kept`."""
    starts, stops, indices, _ = keep_rows(run, graph, kept, 0, gaps=False)
    indptr = np.concatenate((starts, stops[-1:])) if len(kept) else np.zeros(1, np.int32)
    indptr.flags.writeable = False
    return Subgraph(indptr, indices[: indptr[-1]], graph.named(kept))


def keep_rows(
    run: Run, graph: GappedRows, kept: Int32s, least: int, gaps: bool = True
) -> GappedRows:
    """The rows of the ascending vertices `kept`, among themselves. No other row is read.

    A row of fewer than `least` neighbours is left empty, though other rows still name its vertex.
    """
    members, before, starts, slots = _index_members(run, graph, kept)
    stops = np.empty_like(starts)
    new = starts, stops, np.empty(slots, np.int32)
    arguments = (graph[:3], kept, members, before, least, new)
    run.complete_in_spans(_filter_rows, len(kept), slots if gaps else 0, *arguments)
    for array in new:
        array.flags.writeable = False
    return GappedRows(*new, graph.named(kept))


def degrees_among(run: Run, graph: GappedRows, kept: Int32s) -> Int32s:
    """For each vertex, its neighbours among the ascending vertices `kept` if it is one, else 0."""
    members, _, _, slots = _index_members(run, graph, kept)
    degrees = np.zeros(len(graph.starts), np.int32)
    run.complete_in_spans(_count_members, len(kept), slots, graph[:3], kept, members, degrees)
    return degrees


def _index_members(run: Run, graph: GappedRows, kept: Int32s) -> tuple[Bits, Int32s, Int32s, int]:
    """A bitmap of the vertices with running counts, their rows' offsets, and their total length.

    The bitmap renumbers the vertices, and stays in cache where a table of new numbers would not.
    """
    words = words_for(len(graph.starts))
    members, before = np.zeros(words, np.uint64), np.empty(words, np.int32)
    starts = np.empty(len(kept), np.int32)
    slots = run.complete(_mark_members, graph.starts, graph.stops, kept, members, before, starts)
    return members, before, starts, slots


@njit
def _mark_members(
    starts: Int32s,
    stops: Int32s,
    kept: Int32s,
    members: Bits,
    before: Int32s,
    new_starts: Int32s,
    clock: PhaseClock,
) -> int:
    slots, word, marks = 0, -1, np.uint64(0)
    for i in range(len(kept)):
        v = int64(kept[i])
        if v >> 6 != word:
            word, marks = v >> 6, np.uint64(0)
            before[word] = i
        marks |= bit(v)
        members[word] = marks
        new_starts[i] = slots
        slots += stops[v] - starts[v]
    return slots


@njit
def _filter_rows(
    first: int,
    last: int,
    old: tuple[Int32s, Int32s, Int32s],
    kept: Int32s,
    members: Bits,
    before: Int32s,
    least: int,
    new: tuple[Int32s, Int32s, Int32s],
    clock: PhaseClock,
) -> None:
    """Write the rows from `first` to before `last` end to end, from where the first has room."""
    (starts, stops, indices), (new_starts, new_stops, rows) = old, new
    # Unsigned indices spare numba's test for negative ones.
    size = np.uint64(new_starts[first])
    for i in range(first, last):
        if is_halted(clock):
            break
        prefetch_row(starts, indices, kept, i, last)
        start = size
        for slot in range(np.uint64(starts[kept[i]]), np.uint64(stops[kept[i]])):
            # Write each neighbour, and move on if it is a member: a branch would be mispredicted.
            u = np.uint32(indices[slot])
            rows[size] = u
            size += _is_member(members, u)
        if int64(size - start) < least:
            size = start
        new_starts[i], new_stops[i] = start, size
    for slot in range(np.uint64(new_starts[first]), size):
        u = np.uint32(rows[slot])
        word = u >> np.uint32(6)
        rows[slot] = before[word] + count_bits(members[word] & (bit(int64(u)) - ONE))


@njit
def _count_members(
    first: int,
    last: int,
    graph: tuple[Int32s, Int32s, Int32s],
    kept: Int32s,
    members: Bits,
    degrees: Int32s,
    clock: PhaseClock,
) -> None:
    starts, stops, indices = graph
    for i in range(first, last):
        if is_halted(clock):
            break
        prefetch_row(starts, indices, kept, i, last)
        count = np.uint64(0)
        for slot in range(np.uint64(starts[kept[i]]), np.uint64(stops[kept[i]])):
            count += _is_member(members, np.uint32(indices[slot]))
        degrees[kept[i]] = count


@jitable
def _is_member(members: Bits, v: np.uint32) -> np.uint64:
    return (members[v >> np.uint32(6)] >> np.uint64(v & 63)) & ONE


@jitable
def prefetch_row(starts: Int32s, indices: Int32s, vertices: Int32s, i: int, count: int) -> None:
    """Rows lie far apart, so ask for them a few vertices ahead, and for their bounds before."""
    if i + 2 * _ROWS_AHEAD < count:
        prefetch(starts, int64(vertices[i + 2 * _ROWS_AHEAD]))
        start = int64(starts[vertices[i + _ROWS_AHEAD]])
        for line in range(_LINES_AHEAD):
            prefetch(indices, start + 16 * line)
