"""What the searches share: they count what they pass over, and a trace can pause them."""

from collections.abc import Callable

from hrgviz.clique.phase_clock import PROGRESS
from hrgviz.clique.phases.construction import BEST, NO_BETTER, PAUSE, Subproblem
from hrgviz.clique.phases.matching import Matching
from hrgviz.clique.phases.vertex_order import Ranked
from hrgviz.clique.run import Run
from hrgviz.utils.intrinsics import routine

# The values of state[PAUSE].
NEVER, AT_IMPROVEMENTS, ALWAYS = range(3)
# Why a search kernel returned. After the last two, the subproblem at meter[PROGRESS] is still in
# place, and the next call goes on from the one after it.
ENDED, UNFIT, MATCHED, BRANCHED = range(4)


def drive(
    run: Run, ranked: Ranked, problem: Subproblem, matching: Matching, advance: Callable[[], int]
) -> int:
    """Call the kernel `advance` until it ends, and return why it did. Untraced, that is once."""
    while True:
        if run.recorder:
            run.recorder.set_pauses(problem)
        outcome = advance()
        improved = problem.state[BEST] > len(run.best)
        if improved:
            run.best = ranked.names[problem.best[: problem.state[BEST]]]
        if run.recorder:
            run.recorder.passed(problem)
            if outcome in (MATCHED, BRANCHED):
                found = matching if outcome == MATCHED else None
                run.recorder.solved(int(run.meter[PROGRESS]), ranked, problem, found, improved)
        run.check()
        if outcome in (ENDED, UNFIT):
            return outcome
        run.meter[PROGRESS] += 1


@routine
def pauses(problem: Subproblem, improved: bool) -> bool:
    """Whether to return to Python after a solved subproblem. If not, count it."""
    if problem.state[PAUSE] >= (AT_IMPROVEMENTS if improved else ALWAYS):
        return True
    problem.state[NO_BETTER] += 1
    return False
