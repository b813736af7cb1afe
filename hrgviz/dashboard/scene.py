"""A graph with all that the page has worked out about it, and the work that makes those parts."""

import itertools
import time
from dataclasses import dataclass, field

from hrgviz.clique import Result, max_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.sources import Source
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.progress import checkpoint, is_cancelled

FIRST_LOOK_SECONDS = 1.0  # a search that needs longer starts again in the patient lane
_NOISY_SECONDS = 0.05
_NOISY_REPEATS = 3

_serials = itertools.count()


@dataclass(eq=False)
class Scene:
    """Only the page's own thread changes a scene; jobs get its parts and return new ones."""

    source: Source
    graph: Graph
    result: Result
    load_seconds: float
    searched_seconds: float  # the time limit under which `result` was found
    layout: Graph | None  # the graph with coordinates: its own, or inferred ones once they are there
    runs: dict[str, Result | str] = field(default_factory=dict)  # or why a method does not apply
    serial: int = field(default_factory=lambda: next(_serials))

    @property
    def lane(self) -> jobs.Lane:
        """The lane for work in proportion to this graph."""
        return jobs.lane_for(self.graph.n, self.graph.m)


def make_scene(source: Source, time_limit: float) -> Scene:
    """Load a graph and search it."""
    start = time.perf_counter()
    graph = source.load()
    seconds = time.perf_counter() - start
    checkpoint("Finding the maximum clique")
    result = max_clique(graph, time_limit=time_limit)
    return Scene(source, graph, result, seconds, time_limit, None if graph.r is None else graph)


def time_method(graph: Graph, method: str, time_limit: float) -> Result | str:
    """Run a method for the timing plot, or say why it does not apply."""
    try:
        runs = [max_clique(graph, method, time_limit=time_limit)]
    except InputError:
        if graph.r is None:
            return "does not apply: it needs coordinates"
        return "does not apply: not a threshold graph"
    # Next to a busy event loop, one short run mostly measures waiting for the interpreter.
    while len(runs) < _NOISY_REPEATS and _total(runs[0]) < _NOISY_SECONDS and not is_cancelled():
        runs.append(max_clique(graph, method, time_limit=time_limit))
    return min(runs, key=lambda run: (run.stopped, _total(run)))


def _total(result: Result) -> float:
    return sum(result.timings.values())
