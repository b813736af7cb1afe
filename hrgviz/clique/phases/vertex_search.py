"""The search of `auto`: one subproblem for each vertex, on its inner neighbours.

Every clique lies among the inner neighbours of its last vertex, so the search is exact on any graph
and in any order. One more pivot raises the clique number by at most one, so a subproblem only has
to find a clique of a known size (docs/algorithms.md, `auto`).

O(n^3.5) on a threshold graph, where matching solves every subproblem; else exponential at worst.
"""

from hrgviz.clique.phase_clock import (
    BRANCH,
    CONST,
    INDEP,
    ORDER,
    PhaseClock,
    enter_phase,
    get_progress,
    is_halted,
    set_progress,
)
from hrgviz.clique.phases.branch_and_bound import SearchPath, branch_and_bound, make_search_path
from hrgviz.clique.phases.construction import (
    accept_chosen,
    construct,
    make_subproblem,
    split_in_two_cliques,
)
from hrgviz.clique.phases.local_search import search_locally
from hrgviz.clique.phases.matching import Matching, independent_set, make_matching
from hrgviz.clique.phases.resumable_search import BRANCHED, ENDED, MATCHED, run_search, should_pause
from hrgviz.clique.phases.vertex_order import colour_bound
from hrgviz.clique.run import Run
from hrgviz.clique.structures.subgraph import RankedGraph
from hrgviz.clique.structures.subproblem import ALWAYS, HUBS, Subproblem
from hrgviz.utils.jit import int64, njit

_NARROW = 64  # members, among which branching is quick from any start


def search_vertices(run: Run, ranked: RankedGraph) -> None:
    """Find each clique from its outermost vertex."""
    run.tighten_bound(ranked.widest + 1)
    run.begin(CONST, "Joining the hubs in a matrix")
    problem = make_subproblem(run, ranked, ranked.widest)
    # Such a neighbourhood is not two cliques unless they beat the best, so expect to branch.
    if ranked.widest > max(2 * len(run.best), _NARROW):
        run.begin(ORDER, "Looking for a larger clique by local search")
        run.tighten_bound(colour_bound(run, ranked))
        search_locally(run, ranked, problem.matrices[HUBS])
        problem.state.best_size = len(run.best)
    run.begin(CONST, "Searching the kernel, vertex by vertex", len(ranked.names))
    matching, search = make_matching(problem), make_search_path(problem)
    run_search(run, ranked, problem, matching, lambda: run.call(_search, problem, matching, search))


@njit
def _search(problem: Subproblem, matching: Matching, search: SearchPath, clock: PhaseClock) -> int:
    starts = problem.starts
    for pivot in range(get_progress(clock), len(starts) - 1):
        if is_halted(clock):
            break
        set_progress(clock, pivot)
        count, wanted = int64(starts[pivot + 1] - starts[pivot]), problem.state.best_size
        if count + problem.state.slack < wanted:
            problem.state.too_small += 1
            continue
        for i in range(count):
            problem.members[i] = problem.inner[starts[pivot] + i]
        construct(problem, count)
        two_cliques = split_in_two_cliques(problem)
        if two_cliques:
            enter_phase(clock, INDEP)
            give_up_below = 0 if problem.state.pause == ALWAYS else wanted
            improved = independent_set(problem, matching, give_up_below) >= wanted
        else:
            enter_phase(clock, BRANCH)
            improved = branch_and_bound(problem, search, wanted, clock)
        if improved:
            accept_chosen(problem, pivot, pivot)
        enter_phase(clock, CONST)
        if should_pause(problem, improved) and (improved or not is_halted(clock)):
            return MATCHED if two_cliques else BRANCHED
    return ENDED
