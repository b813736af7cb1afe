"""KERNEL: delete vertices of degree below the initial clique's size until none is left.

The rounds come in three kinds, each the cheapest in its turn. The first reads degrees alone. While
rounds delete most of what is left, each survivor counts its neighbours, but only until its fate is
clear. After that, each deleted vertex tells its neighbours, which takes linear time in all.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.bitset import Bits
from hrgviz.clique.meter import KERNEL, halted
from hrgviz.clique.native import prefetch, routine, wide
from hrgviz.clique.run import Run
from hrgviz.clique.subgraph import bitmap, is_marked
from hrgviz.jit import kernel

_LEAST_STRIDE = 16  # slots to read between two decisions, which the processor cannot predict
_ROWS_AHEAD = 8
_LINES_AHEAD = 4  # of the cache, with 16 slots each


class Peeling(NamedTuple):
    """The vertices that are left, ascending, and the rounds that led to them."""

    core: Int32s
    degrees: Int32s  # of those, among themselves
    survivors: list[Int32s]  # of each early round
    deleted: Int32s  # in the later rounds
    ends: Int32s  # of each later round in `deleted`


def find_kernel(run: Run) -> Peeling:
    """The kernel, which holds every clique that is larger than the initial one."""
    run.begin(KERNEL, "Peeling down to the kernel")
    peeling = peel(run, None, run.degrees)
    run.kernel = peeling.core
    if run.recorder:
        run.recorder.peeled(peeling)
    return peeling


def peel(run: Run, among: Int32s | None, degrees: Int32s) -> Peeling:
    """Find the k-core, k being the size of the best clique.

    It lies `among` some vertices, or all, which have these `degrees` among themselves.
    """
    rows, k = (run.graph.indptr, run.graph.indices), len(run.best)
    high = np.flatnonzero(degrees >= k)
    before, left = len(degrees), high.astype(np.int32) if among is None else among[high]
    survivors = [left]
    while 0 < 2 * len(left) <= before:
        parts = run.complete_in_parts(_sieve, left.copy(), *rows, bitmap(run, left), k)
        before, left = len(left), np.concatenate(parts)
        survivors.append(left)
    if not len(left):
        run.limit(k)
        return Peeling(left, left, survivors, left, left)
    degrees = np.zeros(run.graph.n, np.int32)
    run.complete_in_parts(_count_neighbours, left, *rows, bitmap(run, left), degrees)
    deleted, ends = np.empty((2, len(left) + 1), np.int32)
    ends = ends[: run.complete(_cascade, left, *rows, k, degrees, deleted, ends)]
    degrees = degrees[left]
    high = np.flatnonzero(degrees >= k)
    run.limit(int(degrees.max()) + 1)
    return Peeling(left[high], degrees[high], survivors, deleted[: len(left) - len(high)], ends)


@kernel
def _sieve(
    vertices: Int32s, indptr: Int32s, indices: Int32s, alive: Bits, k: int, meter: Int64s
) -> Int32s:
    """Move to the front the vertices with k neighbours that are alive, and return them."""
    kept = 0
    for i in range(len(vertices)):
        if halted(meter):
            break
        _prefetch_row(indptr, indices, vertices, i, len(vertices))
        v = vertices[i]
        slot, stop, missing = wide(indptr[v]), wide(indptr[v + 1]), k
        while 0 < missing <= stop - slot:
            stride = max(min(missing, stop - slot - missing + 1), _LEAST_STRIDE)
            end = min(slot + stride, stop)
            missing -= _count_marked(alive, indices, slot, end)
            slot = end
        vertices[kept] = v
        kept += missing <= 0
    return vertices[:kept]


@kernel
def _count_neighbours(
    vertices: Int32s, indptr: Int32s, indices: Int32s, alive: Bits, degrees: Int32s, meter: Int64s
) -> None:
    for i in range(len(vertices)):
        if halted(meter):
            break
        _prefetch_row(indptr, indices, vertices, i, len(vertices))
        v = vertices[i]
        degrees[v] = _count_marked(alive, indices, wide(indptr[v]), wide(indptr[v + 1]))


@kernel
def _cascade(
    vertices: Int32s,
    indptr: Int32s,
    indices: Int32s,
    k: int,
    degrees: Int32s,
    queue: Int32s,
    ends: Int32s,
    meter: Int64s,
) -> int:
    """Peel to the end, and count the rounds. Only the core keeps `degrees` of k or more."""
    head = tail = rounds = 0
    for v in vertices:
        queue[tail] = v
        tail += degrees[v] < k
    while head < tail:
        ends[rounds] = tail
        for i in range(head, tail):
            if halted(meter):
                return rounds
            _prefetch_row(indptr, indices, queue, i, tail)
            for slot in range(np.uint64(indptr[queue[i]]), np.uint64(indptr[queue[i] + 1])):
                u = np.uint32(indices[slot])
                degrees[u] -= 1
                if degrees[u] == k - 1:
                    queue[tail] = u
                    tail += 1
        head = ends[rounds]
        rounds += 1
    return rounds


@routine
def _count_marked(marks: Bits, indices: Int32s, start: int, stop: int) -> int:
    count = np.uint64(0)
    for slot in range(np.uint64(start), np.uint64(stop)):
        count += is_marked(marks, np.uint32(indices[slot]))
    return wide(count)


@routine
def _prefetch_row(indptr: Int32s, indices: Int32s, vertices: Int32s, i: int, count: int) -> None:
    """Rows lie far apart, so ask for them a few vertices ahead, and for their bounds before."""
    if i + 2 * _ROWS_AHEAD < count:
        prefetch(indptr, wide(vertices[i + 2 * _ROWS_AHEAD]))
        start = wide(indptr[vertices[i + _ROWS_AHEAD]])
        for line in range(_LINES_AHEAD):
            prefetch(indices, start + 16 * line)
