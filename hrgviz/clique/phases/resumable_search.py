"""Run a compiled search in resumable steps, so that a trace can record each subproblem."""

from collections.abc import Callable

from hrgviz.clique.phase_clock import get_progress, set_progress
from hrgviz.clique.phases.matching import Matching, matched_pairs
from hrgviz.clique.recording import SolvedSubproblem
from hrgviz.clique.run import Run
from hrgviz.clique.structures.subgraph import RankedGraph
from hrgviz.clique.structures.subproblem import ALWAYS, AT_IMPROVEMENTS, Subproblem
from hrgviz.utils.jit import jitable

# Why a compiled search returned. After the last two, the subproblem is still in place, and
# the next call goes on from the one after it.
ENDED, UNFIT, MATCHED, BRANCHED = range(4)


def run_search(
    run: Run,
    ranked: RankedGraph,
    problem: Subproblem,
    matching: Matching,
    advance: Callable[[], int],
) -> int:
    """Call `advance` until it ends, and return why it did. Untraced, that is once."""
    while True:
        if run.recorder:
            run.recorder.on_resume(problem)
        outcome = advance()
        improved = problem.state.best_size > len(run.best)
        if improved:
            run.best = ranked.names[problem.best[: problem.state.best_size]]
        if run.recorder:
            solved = None
            if outcome in (MATCHED, BRANCHED):
                pairs = matched_pairs(problem, matching) if outcome == MATCHED else None
                solved = SolvedSubproblem(get_progress(run.clock), ranked, problem, pairs, improved)
            run.recorder.on_pause(problem, solved)
        run.check()
        if outcome in (ENDED, UNFIT):
            return outcome
        set_progress(run.clock, get_progress(run.clock) + 1)


@jitable
def should_pause(problem: Subproblem, improved: bool) -> bool:
    """Whether to return to Python after a solved subproblem. If not, count it."""
    if problem.state.pause >= (AT_IMPROVEMENTS if improved else ALWAYS):
        return True
    problem.state.no_better += 1
    return False
