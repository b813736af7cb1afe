"""KERNEL: delete vertices of degree below the initial clique's size until none is left.

The rounds come in three kinds, each the cheapest in its turn. The first reads degrees alone. While
rounds delete most of what is left, each survivor counts its neighbours, but only until its fate is
clear. After that, each deleted vertex tells its neighbours, which takes linear time in all.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.bitset import Bits, words_for
from hrgviz.clique.meter import KERNEL, halted
from hrgviz.clique.native import prefetch, routine, wide
from hrgviz.clique.run import Run
from hrgviz.clique.subgraph import LOOKAHEAD, is_marked, mark
from hrgviz.jit import kernel

_LEAST_STRIDE = 16  # slots to read between two decisions, which the processor cannot predict


class Peeling(NamedTuple):
    """The vertices that are left, ascending, and the rounds that led to them."""

    core: Int32s
    survivors: list[Int32s]  # of each early round
    deleted: Int32s  # in the later rounds
    ends: Int32s  # of each later round in `deleted`


def find_kernel(run: Run) -> Int32s:
    """The kernel, which holds every clique that is larger than the initial one."""
    run.begin(KERNEL, "Peeling down to the kernel")
    peeling = peel(run)
    run.kernel = peeling.core
    if run.recorder:
        run.recorder.peeled(peeling)
    return peeling.core


def peel(run: Run) -> Peeling:
    """Find the k-core, k being the size of the best clique."""
    indptr, indices, k = run.graph.indptr, run.graph.indices, len(run.best)
    before, left = run.graph.n, run.complete(_of_degree_at_least, indptr, k)
    survivors = [left]
    while 0 < 2 * len(left) <= before:
        alive = np.zeros(words_for(len(indptr)), np.uint64)
        before, left = len(left), left.copy()
        left = left[: run.complete(_sieve, indptr, indices, left, alive, k)]
        survivors.append(left)
    alive = np.zeros(words_for(len(indptr)), np.uint64)
    degrees = np.zeros(len(indptr), np.int32)
    deleted, ends = np.empty((2, len(left) + 1), np.int32)
    ends = ends[: run.complete(_cascade, indptr, indices, left, alive, k, degrees, deleted, ends)]
    core = left[degrees[left] >= k]
    run.limit(int(degrees[core].max(initial=0)) + 1)
    return Peeling(core, survivors, deleted[: len(left) - len(core)], ends)


@kernel
def _of_degree_at_least(indptr: Int32s, k: int, meter: Int64s) -> Int32s:
    vertices = np.empty(len(indptr), np.int32)
    count = np.uint64(0)
    for v in range(len(indptr) - 1):
        vertices[count] = v
        count += np.uint64(indptr[v + 1] - indptr[v] >= k)
    return vertices[:count]


@kernel
def _sieve(
    indptr: Int32s, indices: Int32s, vertices: Int32s, alive: Bits, k: int, meter: Int64s
) -> int:
    """Move to the front the vertices with k neighbours among the others, and count them."""
    mark(alive, vertices)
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
    return kept


@kernel
def _cascade(
    indptr: Int32s,
    indices: Int32s,
    vertices: Int32s,
    alive: Bits,
    k: int,
    degrees: Int32s,
    queue: Int32s,
    ends: Int32s,
    meter: Int64s,
) -> int:
    """Peel to the end, and count the rounds. Only the core keeps `degrees` of k or more."""
    mark(alive, vertices)
    head = tail = rounds = 0
    for i in range(len(vertices)):
        if halted(meter):
            break
        _prefetch_row(indptr, indices, vertices, i, len(vertices))
        v = vertices[i]
        degrees[v] = _count_marked(alive, indices, wide(indptr[v]), wide(indptr[v + 1]))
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
    if i + 2 * LOOKAHEAD < count:
        prefetch(indptr, wide(vertices[i + 2 * LOOKAHEAD]))
        start = wide(indptr[vertices[i + LOOKAHEAD]])
        prefetch(indices, start)
        prefetch(indices, start + 16)
