"""The search of `auto`: one subproblem for each vertex, on its inner neighbours."""

import numpy as np

from hrgviz.arrays import Int64s
from hrgviz.clique.branching import Tree, branch_and_bound, make_tree
from hrgviz.clique.matching import Matching, independent_set, make_matching
from hrgviz.clique.meter import BRANCH, CONST, INDEP, ORDER, PROGRESS, enter, halted
from hrgviz.clique.ranking import Ranked, degeneracy_order, rank_by
from hrgviz.clique.run import Run
from hrgviz.clique.subgraph import Subgraph
from hrgviz.clique.subproblem import (
    BEST,
    Subproblem,
    accept_chosen,
    construct,
    keep_best,
    make_subproblem,
    split_in_two_cliques,
)
from hrgviz.graph import Graph
from hrgviz.jit import kernel


def order_vertices(run: Run, graph: Graph, core: Subgraph) -> Ranked:
    """Rank the kernel by radius; by degeneracy if there are no coordinates, or misleading ones."""
    run.begin(ORDER, "Ordering the kernel")
    if graph.r is not None:
        ranked = rank_by(run, core, np.argsort(graph.r[core.names], kind="stable"))
        # Where the coordinates fit, the inner neighbours are two cliques.
        if ranked.widest <= 2 * run.upper_bound:
            return ranked
    return rank_by(run, core, degeneracy_order(run, core))


def search_vertices(run: Run, ranked: Ranked) -> None:
    """Find each clique from its outermost vertex."""
    run.limit(ranked.widest + 1)
    run.begin(CONST, "Searching the kernel, vertex by vertex", len(ranked.names))
    problem = make_subproblem(run, ranked, ranked.widest)
    run.call(_search, problem, make_matching(problem), make_tree(problem))
    keep_best(run, ranked, problem)
    run.check()


@kernel
def _search(problem: Subproblem, matching: Matching, tree: Tree, meter: Int64s) -> None:
    starts = problem.starts
    for pivot in range(len(starts) - 1):
        if halted(meter):
            return
        meter[PROGRESS] = pivot
        count, wanted = np.int64(starts[pivot + 1] - starts[pivot]), problem.state[BEST]
        if count < wanted:
            continue
        for i in range(count):
            problem.members[i] = problem.inner[starts[pivot] + i]
        construct(problem, count)
        if split_in_two_cliques(problem):
            enter(meter, INDEP)
            improved = independent_set(problem, matching, wanted) >= wanted
        else:
            enter(meter, BRANCH)
            improved = branch_and_bound(problem, tree, wanted, meter)
        if improved:
            accept_chosen(problem, pivot, pivot)
        enter(meter, CONST)
