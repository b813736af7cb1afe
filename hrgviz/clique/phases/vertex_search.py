"""The search of `auto`: one subproblem for each vertex, on its inner neighbours."""

import numpy as np

from hrgviz.clique.phase_clock import BRANCH, CONST, INDEP, ORDER, PROGRESS, enter, halted
from hrgviz.clique.phases.branch_and_bound import Tree, branch_and_bound, make_tree
from hrgviz.clique.phases.construction import (
    BEST,
    HUBS,
    PAUSE,
    SLACK,
    TOO_SMALL,
    Subproblem,
    accept_chosen,
    construct,
    make_subproblem,
    split_in_two_cliques,
)
from hrgviz.clique.phases.induced_subgraph import Subgraph
from hrgviz.clique.phases.local_search import walk_among_hubs
from hrgviz.clique.phases.matching import Matching, independent_set, make_matching
from hrgviz.clique.phases.resumable_search import ALWAYS, BRANCHED, ENDED, MATCHED, drive, pauses
from hrgviz.clique.phases.vertex_order import Ranked, colour_bound, degeneracy_order, rank_by
from hrgviz.clique.run import Run
from hrgviz.utils.arrays import Int64s
from hrgviz.utils.intrinsics import wide
from hrgviz.utils.jit import kernel

_NARROW = 64  # members, among which branching is quick from any start


def order_vertices(run: Run, core: Subgraph) -> Ranked:
    """Rank the kernel by radius; by degeneracy if there are no coordinates, or misleading ones."""
    run.begin(ORDER, "Ordering the kernel")
    reason, r = "radius", run.graph.r
    ranked = None if r is None else rank_by(run, core, np.argsort(r[core.names], kind="stable"))
    # Where the coordinates fit, the inner neighbours are two cliques.
    if ranked is None or ranked.widest > 2 * run.upper_bound:
        reason, ranked = "degeneracy", rank_by(run, core, degeneracy_order(run, core))
    if run.recorder:
        run.recorder.ordered_vertices(reason, ranked)
    return ranked


def search_vertices(run: Run, ranked: Ranked) -> None:
    """Find each clique from its outermost vertex."""
    run.limit(ranked.widest + 1)
    run.begin(CONST, "Joining the hubs in a matrix")
    problem = make_subproblem(run, ranked, ranked.widest)
    # Such a neighbourhood is not two cliques unless they beat the best, so expect to branch.
    if ranked.widest > max(2 * len(run.best), _NARROW):
        run.begin(ORDER, "Looking for a larger clique by local search")
        run.limit(colour_bound(run, ranked))
        walk_among_hubs(run, ranked, problem.matrices[HUBS])
        problem.state[BEST] = len(run.best)
    run.begin(CONST, "Searching the kernel, vertex by vertex", len(ranked.names))
    matching, tree = make_matching(problem), make_tree(problem)
    drive(run, ranked, problem, matching, lambda: run.call(_search, problem, matching, tree))


@kernel
def _search(problem: Subproblem, matching: Matching, tree: Tree, meter: Int64s) -> int:
    starts = problem.starts
    for pivot in range(meter[PROGRESS], len(starts) - 1):
        if halted(meter):
            break
        meter[PROGRESS] = pivot
        count, wanted = wide(starts[pivot + 1] - starts[pivot]), problem.state[BEST]
        if count + problem.state[SLACK] < wanted:
            problem.state[TOO_SMALL] += 1
            continue
        for i in range(count):
            problem.members[i] = problem.inner[starts[pivot] + i]
        construct(problem, count)
        two_cliques = split_in_two_cliques(problem)
        if two_cliques:
            enter(meter, INDEP)
            give_up_below = 0 if problem.state[PAUSE] == ALWAYS else wanted
            improved = independent_set(problem, matching, give_up_below) >= wanted
        else:
            enter(meter, BRANCH)
            improved = branch_and_bound(problem, tree, wanted, meter)
        if improved:
            accept_chosen(problem, pivot, pivot)
        enter(meter, CONST)
        if pauses(problem, improved) and (improved or not halted(meter)):
            return MATCHED if two_cliques else BRANCHED
    return ENDED
