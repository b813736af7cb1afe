"""The search of the paper's methods: one subproblem for each edge, on common neighbours."""

import numpy as np

from hrgviz.clique.phase_clock import CONST, INDEP, PROGRESS, enter, halted
from hrgviz.clique.phases.construction import (
    BEST,
    LOW_DEGREE,
    SLACK,
    TOO_SMALL,
    Subproblem,
    accept_chosen,
    construct,
    split_in_two_cliques,
)
from hrgviz.clique.phases.matching import Matching, independent_set, make_matching
from hrgviz.clique.phases.resumable_search import ENDED, MATCHED, UNFIT, drive, pauses
from hrgviz.clique.phases.vertex_order import Ranked
from hrgviz.clique.run import Run
from hrgviz.clique.structures.numbered_edges import (
    DELETED,
    Edges,
    delete_edge,
    delete_if_low,
    find_common,
)
from hrgviz.errors import InputError
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import wide
from hrgviz.utils.jit import kernel


def search_edges(
    run: Run,
    edges: Edges,
    ranked: Ranked,
    problem: Subproblem,
    *,
    skip: bool,
    cneeo: Int32s | None = None,
) -> None:
    """Solve the subproblem of every edge, or eliminate the edges of a `cneeo` one by one.

    With `skip`, delete vertices of low degree and pass over subproblems that are too small.
    """
    order = np.arange(len(edges.lengths), dtype=np.int32) if cneeo is None else cneeo
    run.begin(CONST, "Searching edge by edge", len(order))
    matching = make_matching(problem)
    arguments = (edges, ranked.ranks, order, problem, matching, skip, cneeo is not None)
    if drive(run, ranked, problem, matching, lambda: run.call(_search, *arguments)) == UNFIT:
        raise InputError(
            f"method {run.method!r} needs coordinates that fit the edges, but the lens of an edge "
            "is not two cliques; method 'auto' is exact on any graph"
        )


@kernel
def _search(
    edges: Edges,
    ranks: Int32s,
    order: Int32s,
    problem: Subproblem,
    matching: Matching,
    skip: bool,
    eliminate: bool,
    meter: Int64s,
) -> int:
    for position in range(meter[PROGRESS], len(order)):
        if halted(meter):
            break
        meter[PROGRESS] = position
        edge = wide(order[position])
        u, v = wide(edges.ends[edge, 0]), wide(edges.ends[edge, 1])
        best = problem.state[BEST]
        k = best if skip else 0
        if (
            edges.lengths[edge] == DELETED
            or delete_if_low(edges, u, k)
            or delete_if_low(edges, v, k)
        ):
            problem.state[LOW_DEGREE] += 1
            continue
        count = 0
        for i in range(find_common(edges, edge)):
            w = wide(edges.common[i, 0])
            if not delete_if_low(edges, w, k):
                problem.members[count] = ranks[w]
                count += 1
        if eliminate:
            delete_edge(edges, edge)
        fits = k < count + 2 + problem.state[SLACK] and count <= len(problem.places)
        if fits:
            construct(problem, count)
            fits = split_in_two_cliques(problem)
        if not fits:
            if k < count + 2:
                return UNFIT
            problem.state[TOO_SMALL] += 1
            continue
        enter(meter, INDEP)
        improved = independent_set(problem, matching, 0) + 2 > best
        if improved:
            accept_chosen(problem, wide(ranks[u]), wide(ranks[v]))
        enter(meter, CONST)
        if pauses(problem, improved):
            return MATCHED
    return ENDED
