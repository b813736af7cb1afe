"""Keep the state of one run of a method: its graph, best clique and upper bound."""

import math
from typing import Any

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, seconds_by_phase
from hrgviz.clique.recording import Recorder
from hrgviz.clique.result import Result, fingerprint
from hrgviz.clique.structures.subgraph import seek
from hrgviz.clique.supervision import Supervisor
from hrgviz.clique.tuning import DEFAULT_TUNING, Tuning
from hrgviz.graph import Graph, labels_of
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.jit import int64, njit


class Run(Supervisor):
    """A `Run` holds the state of one search for a maximum clique.

    `best` is a clique and `upper_bound` is a valid bound at every moment, so the run can be stopped
    at any time and still give a result.
    """

    def __init__(self, graph: Graph, method: str, tuning: Tuning = DEFAULT_TUNING) -> None:
        is_small = graph.n + graph.m <= tuning.calling_thread_size
        super().__init__(tuning, starts_on_calling_thread=method == "auto" and is_small)
        self.graph, self.method = graph, method
        self.recorder: Recorder | None = None
        self.best: Int32s = np.arange(min(graph.n, 1), dtype=np.int32)
        self.initial_clique: Int32s = np.empty(0, np.int32)
        self.kernel: Int32s = np.empty(0, np.int32)
        # A clique of k vertices has k(k − 1)/2 edges.
        self.upper_bound = min(graph.n, (1 + math.isqrt(1 + 8 * graph.m)) // 2)
        self.left_vertices = self.left_edges = 0
        # The number of vertices that the caller will add to the clique: 1 for `containing`.
        self.fixed_vertices = 0
        # Each thread's `SearchState`, by thread id. It may hold a larger size than `best` does yet.
        self.search_states: dict[int, Any] = {}

    def on_neighbours(self, vertex: int, neighbours: Int32s, graph: Graph) -> "Run":
        """Return a run of the same kind on `graph`, the subgraph of a vertex's neighbours."""
        return Run(graph, self.method, self.tuning)

    def describe_bounds(self) -> str:
        """Return a phrase for progress reports, such as "best 12, upper bound 15"."""
        sizes = [int(state.best_size) for state in list(self.search_states.values())]
        best, fixed = max([len(self.best), *sizes]), self.fixed_vertices
        return f"best {best + fixed:,}, upper bound {max(self.upper_bound, best) + fixed:,}"

    def tighten_bound(self, bound: int) -> None:
        """Lower the upper bound, given that no clique exceeds both `bound` and the best size."""
        self.upper_bound = min(self.upper_bound, max(bound, len(self.best)))

    def prepare_result(self) -> None:
        """Compile what `result` needs, so that a run that is stopped can end at once."""
        self.load(_is_clique, self.graph.indptr, self.graph.indices, self.best)

    def result(self, stopped: str | None) -> Result:
        """Return the result so far, after checking the clique against the graph's own edges."""
        graph, exact, clique = self.graph, not stopped and not self.left_edges, np.sort(self.best)
        if len(clique) > 1 and not _is_clique(graph.indptr, graph.indices, clique, self.clock):
            raise RuntimeError(f"a fault in hrgviz: method {self.method!r} did not find a clique")
        return Result(
            clique=clique,
            _labels=labels_of(graph, clique),
            _fingerprint=fingerprint(graph),
            _notes=graph.notes,
            initial_clique=np.sort(self.initial_clique),
            kernel=self.kernel,
            exact=exact,
            upper_bound=len(clique) if exact else self.upper_bound,
            method=self.method,
            left_vertices=self.left_vertices,
            left_edges=self.left_edges,
            stopped=stopped,
            timings=seconds_by_phase(self.clock),
        )


@njit
def _is_clique(indptr: Int32s, indices: Int32s, vertices: Int32s, clock: PhaseClock) -> bool:
    """Return whether the vertices, which must be ascending, are all adjacent to each other.

    Each pair is looked up in the shorter of its two rows.
    """
    if vertices[0] < 0 or vertices[-1] >= len(indptr) - 1:
        return False
    for i in range(len(vertices)):
        slot, stop = int64(indptr[vertices[i]]), int64(indptr[vertices[i] + 1])
        degree = stop - slot
        for j in range(len(vertices)):
            other = int64(vertices[j])
            if j != i and indptr[other + 1] - indptr[other] >= degree:
                slot = seek(indices, slot, stop, other)
                if slot == stop or indices[slot] != other:
                    return False
    return True
