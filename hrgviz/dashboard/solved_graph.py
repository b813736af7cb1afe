"""A graph with its result and its layout, and the work that makes one."""

import functools
import itertools
import time
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hrgviz.clique import Result, degeneracy, max_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.sources import Source
from hrgviz.graph import Graph
from hrgviz.model import Model, sample
from hrgviz.model.clustering import mean_clustering
from hrgviz.plots.charts.degrees import DegreePoints, degree_by_radius, degree_distribution
from hrgviz.plots.disk.frame import Highlights, result_highlights
from hrgviz.plots.disk.vertex_values import Colouring
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import checkpoint

FIRST_LOOK_SECONDS = 1.0  # a search that needs longer starts again in the patient queue

MOST_CLIQUES = 1000  # to step through

_serials = itertools.count()


class Cliques(NamedTuple):
    """Maximum cliques, of which the first is the solver's. There may be more, unless `is_all`."""

    found: list[Int32s]
    is_all: bool


@dataclass(frozen=True, eq=False)
class SolvedGraph:
    """`serial` stays the same while the result improves and the layout arrives."""

    source: Source
    graph: Graph
    result: Result
    load_seconds: float
    searched_seconds: float  # the time limit under which `result` was found
    layout: Graph | None  # the graph with its own coordinates, or inferred ones once they are there
    serial: int = field(default_factory=lambda: next(_serials))
    cliques: Cliques | None = None  # once they are listed; `result` then has the one that is shown
    through: Result | None = None  # the largest clique through the selected vertex
    colouring: Colouring | None = None

    @property
    def queue(self) -> jobs.JobQueue:
        """The queue for work in proportion to this graph."""
        return jobs.queue_for(self.graph.n, self.graph.m)

    @property
    def placed(self) -> Graph:
        """The layout if it is there, else the graph."""
        return self.layout or self.graph

    @property
    def highlights(self) -> Highlights:
        return result_highlights(self.result, self.through)

    def after_longer_search(self, result: Result | None, seconds: float) -> "SolvedGraph":
        """With the better result: a search that was cancelled early may know less."""
        best = max(result or self.result, self.result, key=lambda run: (run.size, -run.upper_bound))
        return replace(self, result=best, searched_seconds=seconds)


class Statistics(NamedTuple):
    """What the Statistics view shows of a solved graph."""

    result: Result
    model: Model | None
    distribution: DegreePoints
    by_radius: DegreePoints
    central: int | None  # the vertices within R/2, if the radii are the graph's own
    degeneracy: int
    clustering: float
    avg_degree: float
    max_degree: int
    n: int


def load_and_solve(source: Source, time_limit: float) -> SolvedGraph:
    if source.model:
        _compile_sampler(is_noisy=source.model.temperature > 0)
    start = time.perf_counter()
    graph = source.load()
    seconds = time.perf_counter() - start
    checkpoint("Finding the maximum clique")
    result = max_clique(graph, time_limit=time_limit)
    layout = None if graph.r is None else graph
    return SolvedGraph(source, graph, result, seconds, time_limit, layout)


def measure_statistics(solved: SolvedGraph) -> Statistics:
    own, graph, model = solved.graph, solved.placed, solved.source.model
    central = None if own.r is None else int(np.count_nonzero(own.r <= (own.R or 0) / 2))
    charts = degree_distribution(graph, model), degree_by_radius(graph, model)
    degrees = 2 * graph.m / max(graph.n, 1), int(graph.degrees.max(initial=0))
    structure = degeneracy(graph), mean_clustering(graph)
    return Statistics(solved.result, model, *charts, central, *structure, *degrees, graph.n)


@functools.cache
def _compile_sampler(is_noisy: bool) -> None:
    """So that the time of sampling can be shown without the compiler's."""
    sample(50, temperature=0.5 * is_noisy)
