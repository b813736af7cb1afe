"""CNEEO: an order of the edges in which the later common neighbours of each are two cliques."""

import numpy as np

from hrgviz.clique.phase_clock import CNEEO, PROGRESS, halted
from hrgviz.clique.phases.construction import Subproblem, construct, split_in_two_cliques
from hrgviz.clique.phases.induced_subgraph import Subgraph, degree_bound
from hrgviz.clique.run import Run
from hrgviz.clique.structures.numbered_edges import DELETED, Edges, delete_edge, find_common
from hrgviz.utils.arrays import Flags, Int32s, Int64s
from hrgviz.utils.intrinsics import routine, wide
from hrgviz.utils.jit import kernel


def order_by_length(run: Run, graph: Subgraph, edges: Edges) -> Int32s:
    """Longest first, which is a CNEEO of every hyperbolic disk graph."""
    order = np.argsort(-edges.lengths, kind="stable").astype(np.int32)
    if run.recorder:
        run.recorder.ordered_edges("length", graph, edges, order)
    return order


def order_greedily(
    run: Run, graph: Subgraph, edges: Edges, ranks: Int32s, problem: Subproblem, k: int
) -> tuple[Int32s, int]:
    """Eliminate edges that pass the test, or have an end of degree below k, while there are any.

    Returns their order, and a bound on the cliques of the graph that is left.
    """
    m = len(edges.lengths)
    run.begin(CNEEO, "Ordering the edges greedily", m)
    left = edges._replace(lengths=edges.lengths.copy(), degrees=edges.degrees.copy())
    order = np.empty(m, np.int32)
    queue = np.arange(m + 1, dtype=np.int32)
    run.complete(_eliminate, left, ranks, problem, k, queue, np.ones(m, np.bool_), order)
    order = order[: run.meter[PROGRESS]]
    run.left_vertices, run.left_edges = int(np.count_nonzero(left.degrees)), m - len(order)
    if run.recorder:
        run.recorder.ordered_edges("greedy", graph, edges, order)
    return order, degree_bound(left.degrees)


@kernel
def _eliminate(
    edges: Edges,
    ranks: Int32s,
    problem: Subproblem,
    k: int,
    queue: Int32s,
    active: Flags,
    order: Int32s,
    meter: Int64s,
) -> None:
    """`queue` is a ring of the active edges, with one cell to spare."""
    head, tail = 0, len(active)
    while head != tail and not halted(meter):
        edge = wide(queue[head])
        head = head + 1 if head < len(active) else 0
        active[edge] = False
        u, v = edges.ends[edge, 0], edges.ends[edge, 1]
        count = find_common(edges, edge)
        if min(edges.degrees[u], edges.degrees[v]) >= k:
            # No clique is wider than the ranked graph, so two of them fit.
            if count > len(problem.places):
                continue
            for i in range(count):
                problem.members[i] = ranks[edges.common[i, 0]]
            construct(problem, count)
            if not split_in_two_cliques(problem):
                continue
        delete_edge(edges, edge)
        order[meter[PROGRESS]] = edge
        meter[PROGRESS] += 1
        # Of the incident edges, only those in a triangle with this one lose a common neighbour.
        for i in range(count):
            tail = _activate(queue, active, tail, wide(edges.common[i, 1]))
            tail = _activate(queue, active, tail, wide(edges.common[i, 2]))
        for end in (u, v):
            if edges.degrees[end] == k - 1:
                for slot in range(edges.indptr[end], edges.indptr[end + 1]):
                    if edges.lengths[edges.numbers[slot]] != DELETED:
                        tail = _activate(queue, active, tail, wide(edges.numbers[slot]))


@routine
def _activate(queue: Int32s, active: Flags, tail: int, edge: int) -> int:
    if active[edge]:
        return tail
    active[edge] = True
    queue[tail] = edge
    return tail + 1 if tail < len(active) else 0
