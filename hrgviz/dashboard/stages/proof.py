"""Make the proof that the graph has no larger clique than the one that the solver found."""

from dataclasses import dataclass

from hrgviz.certificates.search import NoProof, find_proof
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.queues import LONG_RUNNING, queue_for
from hrgviz.dashboard.stages.result import best_result, shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.graph import Graph
from hrgviz.plots.disk.proof_marks import ProofStep, proof_steps

MOST_PAGE_NAMES = 2_000_000  # the page keeps a proof in the server's memory

_MOST_NAMES_OF_SHORT_TRY = 20_000


@dataclass(frozen=True, eq=False)
class ProofAttempt:
    """A `ProofAttempt` holds the steps of a proof, or none and the limit that was reached."""

    graph: Graph
    omega: int
    steps: list[ProofStep]
    failure: NoProof | None = None


def proof_attempt(tab: Tab) -> ProofAttempt | None:
    """Return the proof, once ω is known. Only a large one takes the long-running queue."""
    short = tab.get(_short_attempt)
    return short if short is None or short.steps else tab.get(_long_attempt)


def attempt_proof(graph: Graph, omega: int, seconds: float, most_names: int) -> ProofAttempt:
    """Search for the proof within these limits."""
    try:
        return ProofAttempt(
            graph, omega, proof_steps(find_proof(graph, omega, seconds, most_names))
        )
    except NoProof as failure:
        return ProofAttempt(graph, omega, [], failure.with_traceback(None))


def _short_attempt(tab: Tab) -> Work[ProofAttempt] | None:
    graph, result = tab.get(shown_graph).graph, tab.get(best_result)
    if not result.exact:
        return None
    arguments = graph, result.size, 1.0, _MOST_NAMES_OF_SHORT_TRY
    return Work(attempt_proof, arguments, queue_for(graph), "Making the proof", "the proof")


def _long_attempt(tab: Tab) -> Work[ProofAttempt]:
    graph, omega = tab.get(shown_graph).graph, tab.get(best_result).size
    arguments = graph, omega, tab.settings.time_limit, MOST_PAGE_NAMES
    return Work(attempt_proof, arguments, LONG_RUNNING, "Making the proof", "the proof")
