"""A subgraph whose edges are numbered, and can be deleted one by one."""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import halted
from hrgviz.clique.phases.induced_subgraph import Subgraph, seek
from hrgviz.clique.run import Run
from hrgviz.geometry import cosh_distance
from hrgviz.utils.arrays import Floats, Int32s, Int64s
from hrgviz.utils.intrinsics import routine, wide
from hrgviz.utils.jit import kernel

DELETED = np.inf


class Edges(NamedTuple):
    """The rows of a subgraph with a number for each edge, and what remains of them."""

    indptr: Int32s
    indices: Int32s
    numbers: Int32s  # of the edge in each slot of `indices`
    ends: Int32s  # (m, 2)
    lengths: Floats  # cosh of each length; 0 without coordinates; DELETED once the edge is gone
    degrees: Int32s  # among the edges that remain
    common: Int32s  # (vertex, its edge to one end, its edge to the other) for the current edge


def number_edges(run: Run, graph: Subgraph) -> Edges:
    m, degrees = len(graph.indices) // 2, graph.degrees
    edges = Edges(
        indptr=graph.indptr,
        indices=graph.indices,
        numbers=np.empty(2 * m, np.int32),
        ends=np.empty((m, 2), np.int32),
        lengths=np.zeros(m),
        degrees=degrees,
        common=np.empty((degrees.max(initial=0), 3), np.int32),
    )
    run.complete(_number, edges, graph.indptr.copy())
    return edges


def measure_edges(run: Run, graph: Subgraph, edges: Edges) -> None:
    """Set the lengths from the coordinates."""
    r, phi = run.graph.r, run.graph.phi
    assert r is not None
    assert phi is not None
    run.complete(_measure, edges.ends, r[graph.names], phi[graph.names], edges.lengths)


@kernel
def _number(edges: Edges, next_slot: Int32s, meter: Int64s) -> None:
    edge = 0
    for u in range(len(edges.degrees)):
        if halted(meter):
            return
        # The slots of u's lower neighbours are filled already.
        for slot in range(next_slot[u], edges.indptr[u + 1]):
            v = edges.indices[slot]
            edges.numbers[slot] = edges.numbers[next_slot[v]] = edge
            next_slot[v] += 1
            edges.ends[edge, 0], edges.ends[edge, 1] = u, v
            edge += 1


@kernel
def _measure(ends: Int32s, r: Floats, phi: Floats, lengths: Floats, meter: Int64s) -> None:
    for edge in range(len(ends)):
        if halted(meter):
            return
        u, v = ends[edge, 0], ends[edge, 1]
        lengths[edge] = cosh_distance(r[u], phi[u], r[v], phi[v])


@routine
def delete_edge(edges: Edges, edge: int) -> None:
    if edges.lengths[edge] != DELETED:
        edges.lengths[edge] = DELETED
        edges.degrees[edges.ends[edge, 0]] -= 1
        edges.degrees[edges.ends[edge, 1]] -= 1


@routine
def delete_if_low(edges: Edges, v: int, k: int) -> bool:
    """The paper's lazy deletion: remove v if its degree is below k, and say whether it is."""
    if 0 < edges.degrees[v] < k:
        for slot in range(edges.indptr[v], edges.indptr[v + 1]):
            delete_edge(edges, wide(edges.numbers[slot]))
    return edges.degrees[v] < k


@routine
def find_common(edges: Edges, edge: int) -> int:
    """List the vertices joined to both ends by remaining edges no longer than this one."""
    indptr, indices, limit = edges.indptr, edges.indices, edges.lengths[edge]
    u, v = edges.ends[edge, 0], edges.ends[edge, 1]
    if indptr[u + 1] - indptr[u] > indptr[v + 1] - indptr[v]:
        u, v = v, u
    other, stop, count = wide(indptr[v]), wide(indptr[v + 1]), 0
    for slot in range(indptr[u], indptr[u + 1]):
        if edges.lengths[edges.numbers[slot]] <= limit:
            w = indices[slot]
            other = seek(indices, other, stop, w)
            if other == stop:
                break
            if indices[other] == w and edges.lengths[edges.numbers[other]] <= limit:
                edges.common[count, 0] = w
                edges.common[count, 1] = edges.numbers[slot]
                edges.common[count, 2] = edges.numbers[other]
                count += 1
    return count
