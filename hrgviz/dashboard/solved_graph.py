"""A graph with all that the page has worked out about it, and the work that makes those parts."""

import itertools
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from hrgviz.clique import Result, max_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.sources import Source
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.utils.progress import checkpoint, is_cancelled

Value = TypeVar("Value")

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
    layout: (
        Graph | None
    )  # the graph with coordinates: its own, or inferred ones once they are there
    runs: dict[str, Result | str] = field(default_factory=dict)  # or why a method does not apply
    serial: int = field(default_factory=lambda: next(_serials))

    @property
    def lane(self) -> jobs.Lane:
        """The lane for work in proportion to this graph."""
        return jobs.lane_for(self.graph.n, self.graph.m)

    @property
    def placed(self) -> Graph:
        """The layout if it is there, else the graph."""
        return self.layout or self.graph

    def take_longer_search(self, result: Result | None, seconds: float) -> None:
        """Keep the better result: a search that was cancelled early may know less."""
        self.searched_seconds = seconds
        if result:
            self.result = max(result, self.result, key=lambda run: (run.size, -run.upper_bound))

    def forget_unfinished_runs(self) -> None:
        self.runs = {
            method: run
            for method, run in self.runs.items()
            if isinstance(run, Result) and not run.stopped
        }


def make_scene(source: Source, time_limit: float) -> Scene:
    """Load a graph and search it."""
    source.warm_up()
    start = time.perf_counter()
    graph = source.load()
    seconds = time.perf_counter() - start
    checkpoint("Finding the maximum clique")
    result = max_clique(graph, time_limit=time_limit)
    return Scene(source, graph, result, seconds, time_limit, None if graph.r is None else graph)


def run_if_applicable(
    run: Callable[[Graph, str, float], Value], graph: Graph, method: str, time_limit: float
) -> Value | str:
    """The value of `run`, or why the method does not apply."""
    try:
        return run(graph, method, time_limit)
    except InputError:
        if graph.r is None:
            return "does not apply: the graph has no coordinates of its own"
        return "does not apply: the edges do not follow the distances"


def time_method(graph: Graph, method: str, time_limit: float) -> Result:
    """Run a method for the timing plot."""
    runs = [max_clique(graph, method, time_limit=time_limit)]
    # Next to a busy event loop, one short run mostly measures waiting for the interpreter.
    while len(runs) < _NOISY_REPEATS and _total(runs[0]) < _NOISY_SECONDS and not is_cancelled():
        runs.append(max_clique(graph, method, time_limit=time_limit))
    return min(runs, key=lambda run: (bool(run.stopped), _total(run)))


def _total(result: Result) -> float:
    return sum(result.timings.values())
