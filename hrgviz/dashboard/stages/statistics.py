"""Measure the graph's degrees and structure, for the Statistics view."""

from dataclasses import dataclass

import numpy as np

from hrgviz.clique import Result, degeneracy
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.picture import is_drawing
from hrgviz.dashboard.stages.queues import SMALL_EXTRAS, queue_for
from hrgviz.dashboard.stages.result import layout, solved_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.graph import ModelParameters, whole_graph_size
from hrgviz.model.clustering import mean_clustering
from hrgviz.plots.charts.degrees import DegreePoints, degree_by_radius, degree_distribution


@dataclass(frozen=True, eq=False)
class Statistics:
    """`Statistics` holds the measures of a solved graph that the Statistics view shows."""

    result: Result
    model: ModelParameters | None
    distribution: DegreePoints
    by_radius: DegreePoints
    central: int | None  # the number of vertices within R/2; None if the radii are inferred
    degeneracy: int
    clustering: float
    avg_degree: float
    max_degree: int
    n: int
    is_inner: bool
    is_weighted: bool


def statistics(tab: Tab) -> Work[Statistics]:
    """Measure the graph, once it is drawn."""
    queue, solved = queue_for(tab.get(layout), SMALL_EXTRAS), tab.get(solved_graph)
    is_held = tab.get(is_drawing)
    return Work(measure, (solved,), queue, "Measuring", "the statistics", is_held=is_held)


def measure(solved: SolvedGraph) -> Statistics:
    """Return the statistics of a graph."""
    own, graph = solved.graph, solved.placed
    radii = None if solved.is_inferred else own.r
    return Statistics(
        solved.result,
        own.model,
        degree_distribution(graph),
        degree_by_radius(graph),
        central=None if radii is None else int(np.count_nonzero(radii <= (own.R or 0) / 2)),
        degeneracy=degeneracy(graph),
        clustering=mean_clustering(graph),
        avg_degree=2 * graph.m / max(graph.n, 1),
        max_degree=int(graph.degrees.max(initial=0)),
        n=graph.n,
        is_inner=whole_graph_size(own) is not None,
        is_weighted=own.weights is not None,
    )
