"""The search of the paper's methods: one subproblem for each edge, on common neighbours."""

import numpy as np

from hrgviz.arrays import Int32s, Int64s
from hrgviz.clique.edges import DELETED, Edges, delete_edge, delete_if_low, find_common
from hrgviz.clique.matching import Matching, independent_set, make_matching
from hrgviz.clique.meter import CONST, INDEP, PROGRESS, enter, halted
from hrgviz.clique.ranking import Ranked
from hrgviz.clique.run import Run
from hrgviz.clique.subproblem import (
    BEST,
    Subproblem,
    accept_chosen,
    construct,
    keep_best,
    split_in_two_cliques,
)
from hrgviz.errors import InputError
from hrgviz.jit import kernel


def search_edges(
    run: Run,
    edges: Edges,
    ranked: Ranked,
    problem: Subproblem,
    order: Int32s,
    skip: bool,
    eliminate: bool,
) -> None:
    """Solve the subproblem of each edge of `order`."""
    run.begin(CONST, "Searching edge by edge", len(order))
    fits = run.call(
        _search, edges, ranked.ranks, order, problem, make_matching(problem), skip, eliminate
    )
    keep_best(run, ranked, problem)
    run.check()
    if not fits:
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
) -> bool:
    for position in range(len(order)):
        if halted(meter):
            break
        meter[PROGRESS] = position
        edge = np.int64(order[position])
        u, v = edges.ends[edge, 0], edges.ends[edge, 1]
        best = problem.state[BEST]
        k = best if skip else 0
        if (
            edges.lengths[edge] == DELETED
            or delete_if_low(edges, u, k)
            or delete_if_low(edges, v, k)
        ):
            continue
        count = 0
        for i in range(find_common(edges, edge)):
            if not delete_if_low(edges, edges.common[i, 0], k):
                problem.members[count] = ranks[edges.common[i, 0]]
                count += 1
        if eliminate:
            delete_edge(edges, edge)
        if count + 2 <= k:
            continue
        if count > len(problem.places):
            return False
        construct(problem, count)
        if not split_in_two_cliques(problem):
            return False
        enter(meter, INDEP)
        if independent_set(problem, matching, 0) + 2 > best:
            accept_chosen(problem, ranks[u], ranks[v])
        enter(meter, CONST)
    return True
