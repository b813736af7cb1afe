"""The methods, each a short list of phases, and the function that runs one."""

import math
import threading

import numpy as np

from hrgviz.clique.edge_search import search_edges
from hrgviz.clique.edges import measure_edges, number_edges
from hrgviz.clique.initial import find_initial_clique
from hrgviz.clique.meter import CNEEO, CONST
from hrgviz.clique.peeling import find_kernel
from hrgviz.clique.ranking import rank_by
from hrgviz.clique.result import Result
from hrgviz.clique.run import Run
from hrgviz.clique.subproblem import make_subproblem
from hrgviz.clique.vertex_search import order_vertices, search_vertices
from hrgviz.errors import InputError, require_choice, require_number
from hrgviz.graph import Graph


def _auto(run: Run, graph: Graph) -> None:
    find_initial_clique(run, graph)
    core = find_kernel(run, graph)
    search_vertices(run, order_vertices(run, graph, core))


def _opt(run: Run, graph: Graph) -> None:
    assert graph.r is not None and graph.phi is not None
    find_initial_clique(run, graph)
    core = find_kernel(run, graph)
    run.begin(CONST, "Listing the edges")
    edges = number_edges(run, core)
    ranked = rank_by(run, core, np.argsort(-core.degrees, kind="stable"))
    problem = make_subproblem(run, ranked, 2 * ranked.widest)
    run.begin(CNEEO, "Sorting the edges by length")
    measure_edges(run, edges, graph.r[core.names], graph.phi[core.names])
    order = np.argsort(-edges.lengths, kind="stable").astype(np.int32)
    search_edges(run, edges, ranked, problem, order, True, True)


_METHODS = {"auto": _auto, "opt": _opt}


def max_clique(
    graph: Graph,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Find a maximum clique."""
    require_choice("method", method, _METHODS)
    seconds = math.inf if time_limit is None else require_number("time_limit", time_limit, 0)
    if method == "opt" and graph.r is None:
        raise InputError(f"method {method!r} needs coordinates; method 'auto' does not")
    run = Run(graph, method)
    return run.supervise(lambda: _METHODS[method](run, graph), seconds, cancel)
