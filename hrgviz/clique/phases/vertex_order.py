"""Rank the vertices from the centre outwards, and store each edge at its outer end."""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import halted
from hrgviz.clique.phases.induced_subgraph import Subgraph
from hrgviz.clique.run import Run
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import kernel


class Ranked(NamedTuple):
    """A subgraph renumbered by rank. Hubs come first, so that no row is long.

    The inner neighbours of v, those of lower rank, are `inner[starts[v]:starts[v + 1]]`.
    """

    starts: Int32s
    inner: Int32s
    names: Int32s  # the whole graph's vertex at each rank
    ranks: Int32s  # the rank of each of the subgraph's vertices

    @property
    def widest(self) -> int:
        """The largest number of inner neighbours."""
        return int((self.starts[1:] - self.starts[:-1]).max(initial=0))


def rank_by(run: Run, graph: Subgraph, order: Int32s | Int64s) -> Ranked:
    """Give rank i to the vertex `order[i]`."""
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order), dtype=np.int32)
    starts = np.zeros(len(order) + 1, np.int32)
    inner = np.empty(len(graph.indices) // 2 + 1, np.int32)
    run.complete(_orient, graph.indptr, graph.indices, order.astype(np.int32), ranks, starts, inner)
    return Ranked(starts, inner, graph.names[order], ranks)


def degeneracy_order(run: Run, graph: Subgraph) -> Int32s:
    """The reverse of repeatedly deleting a vertex of least degree. It makes `widest` least."""
    return run.complete(_delete_smallest, graph.indptr, graph.indices, graph.degrees)[::-1]


def colour_bound(run: Run, ranked: Ranked) -> int:
    """The number of colours that a greedy colouring takes. No clique is larger."""
    colours, taken = np.empty(len(ranked.names), np.int32), np.full(ranked.widest + 1, -1, np.int32)
    run.complete(_colour, ranked.starts, ranked.inner, colours, taken)
    return int(colours.max()) + 1


@kernel
def _colour(starts: Int32s, inner: Int32s, colours: Int32s, taken: Int32s, meter: Int64s) -> None:
    for v in range(len(colours)):
        if halted(meter):
            return
        for slot in range(starts[v], starts[v + 1]):
            taken[colours[inner[slot]]] = v
        colours[v] = 0
        while taken[colours[v]] == v:
            colours[v] += 1


@kernel
def _orient(
    indptr: Int32s,
    indices: Int32s,
    order: Int32s,
    ranks: Int32s,
    starts: Int32s,
    inner: Int32s,
    meter: Int64s,
) -> None:
    size = np.uint64(0)
    for rank in range(len(order)):
        if halted(meter):
            return
        for slot in range(np.uint64(indptr[order[rank]]), np.uint64(indptr[order[rank] + 1])):
            other = ranks[np.uint32(indices[slot])]
            inner[size] = other
            size += np.uint64(other < rank)
        starts[rank + 1] = size


@kernel
def _delete_smallest(indptr: Int32s, indices: Int32s, degrees: Int32s, meter: Int64s) -> Int32s:
    """Keep the vertices sorted by remaining degree, in buckets that begin at `first[degree]`."""
    n = len(degrees)
    first = np.empty(n + 1, np.int32)
    order, places = np.empty(n, np.int32), np.empty(n, np.int32)
    for degree in range(n + 1):
        first[degree] = 0
    for v in range(n):
        first[degrees[v]] += 1
    for degree in range(n):
        first[degree + 1] += first[degree]
    for v in range(n):
        first[degrees[v]] -= 1
        places[v] = first[degrees[v]]
        order[places[v]] = v
    for done in range(n):
        if halted(meter):
            break
        v = order[done]
        for slot in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
            u = np.uint32(indices[slot])
            if places[u] > done:
                # Swap u to the front of its bucket, and move the boundary past it.
                front = max(first[degrees[u]], done + 1)
                displaced = order[front]
                order[places[u]], places[displaced] = displaced, places[u]
                order[front], places[u] = u, front
                first[degrees[u]] = front + 1
                degrees[u] -= 1
    return order
