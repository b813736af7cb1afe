"""Define each method as a short list of phases, and run the one that the caller chooses."""

import math
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from hrgviz.clique.auto.branching_search import branch_on_vertices
from hrgviz.clique.auto.colouring import bound_subproblems
from hrgviz.clique.auto.greedy_restarts import restart_greedy_scan
from hrgviz.clique.auto.vertex_search import match_vertices
from hrgviz.clique.inapplicable import NeedsCoordinates
from hrgviz.clique.paper.edge_order import (
    measure_edges,
    number_edges,
    order_by_length,
    order_greedily,
)
from hrgviz.clique.paper.edge_search import search_edges
from hrgviz.clique.phase_clock import CNEEO, CONST
from hrgviz.clique.result import METHODS, Result, attach_result
from hrgviz.clique.run import Run
from hrgviz.clique.shared.hubs import join_hubs
from hrgviz.clique.shared.induced_subgraph import GappedRows
from hrgviz.clique.shared.initial_clique import find_initial_clique
from hrgviz.clique.shared.kernel import core_graph, find_kernel
from hrgviz.clique.shared.vertex_order import degeneracy_order, order_vertices, rank_by, rank_core
from hrgviz.clique.structures.neighbourhood import Neighbourhood, make_neighbourhood
from hrgviz.clique.structures.numbered_edges import NumberedEdges
from hrgviz.clique.structures.subgraph import RankedGraph, Subgraph
from hrgviz.clique.supervision import StoppedEarly
from hrgviz.clique.through_vertex import solve_through
from hrgviz.clique.weighted.run import WeightedRun
from hrgviz.clique.weighted.search import find_heaviest
from hrgviz.clique.weighted.vertex_weights import checked_weights
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError, require_choice, require_event, require_number
from hrgviz.graph import Graph, find_vertex
from hrgviz.utils.progress import Cancelled

_GEOMETRIC = ("baseline", "red", "skip", "opt")


def max_clique(
    graph: GraphLike,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    cancel: threading.Event | None = None,
    containing: Any = None,
    weight: Any = None,
) -> Result:
    """Find a maximum clique: a largest set of vertices that are all adjacent to each other.

    The default method finds a clique greedily, and deletes the vertices whose degree is too low to
    be in a larger one. It then solves one subproblem for each remaining vertex, by bipartite
    matching where possible and otherwise by branch and bound. That takes polynomial time on a
    threshold hyperbolic random graph, and exponential time on the hardest graphs.

    With `weight`, it finds a heaviest clique instead: one whose vertices' weights have the greatest
    sum. That need not be a largest one. It is exact too, and polynomial on the same graphs.

    A run that is stopped early returns its best clique so far and an upper bound. In a notebook or
    a terminal, a run that takes more than two seconds shows its progress.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts, such as a networkx graph.
    method : str, default "auto"
        "auto" is exact on every graph. The others are from Oh and Oh, "Algorithms for Computing
        Maximum Cliques in Hyperbolic Random Graphs" (arXiv 2306.16775). "baseline", "red", "skip"
        and "opt" need coordinates that fit the edges, as those of a sample at temperature 0 do.
        "nogeo" and "nogeo-skip" need no coordinates, but on other graphs they may get stuck, and
        then give only a lower bound.
    time_limit : float, optional
        The number of seconds after which to stop. Neither converting `graph` to a `Graph` nor
        compiling the solver counts towards it. By default there is no limit.
    cancel : threading.Event, optional
        An event that another thread may set to stop the run.
    containing : label, optional
        The label of a vertex. If given, the largest clique that contains this vertex is found.
    weight : str, array_like of shape (n,), or mapping, optional
        The weights of the vertices, which are integers or real numbers of at least 0. Give the name
        of a vertex attribute or "degree", a value for each vertex in the order of `Graph.labels`,
        or a dict or Series by label. A Series with pandas' default index goes by order, unless the
        labels are those numbers. Only the method "auto" takes weights.

    Returns
    -------
    Result
        The clique, whether it is proven to be maximum, an upper bound, and the time of each phase.

    Raises
    ------
    InputError
        If an argument is invalid, if no vertex has the label `containing`, if the method needs
        coordinates and they are missing or do not fit the edges, or if memory would run out. Also
        if a weight is missing, negative or not finite; the message then names the vertex.
    KeyboardInterrupt
        After Ctrl-C. The exception's `result` attribute holds the `Result` so far.

    See Also
    --------
    all_max_cliques : Yield every maximum clique.
    trace : Record the steps that the solver takes.

    Examples
    --------
    >>> import hrgviz
    >>> pentagon = hrgviz.from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)])
    >>> hrgviz.max_clique(pentagon, time_limit=10)
    Result(size=2, exact=True, method='auto')

    Vertex 3 of this graph is not in the triangle, so its largest clique is an edge:

    >>> graph = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> hrgviz.max_clique(graph, containing=3).clique.tolist()
    [2, 3]

    If that vertex weighs enough, its edge is heavier than the triangle:

    >>> hrgviz.max_clique(graph, weight=[1, 1, 1, 5])
    Result(size=2, weight=6, exact=True, method='auto')
    """
    graph, method = as_graph(graph), require_choice("method", method, METHODS)
    run = start_run(graph, method) if weight is None else _weighted_run(graph, method, weight)
    if containing is None:
        return solve(run, time_limit, cancel)
    vertex = find_vertex(run.graph, containing)
    return solve_through(run, vertex, partial(solve, time_limit=time_limit, cancel=cancel))


def degeneracy(graph: Graph) -> int:
    """Return the largest k such that some subgraph has minimum degree k.

    No clique has more than k + 1 vertices.

    Examples
    --------
    >>> import hrgviz
    >>> degeneracy(hrgviz.from_edges([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]))
    2
    """
    run = start_run(graph, "auto")

    def measure() -> int:
        """Return the degeneracy, ordering only the kernel's vertices."""
        find_initial_clique(run)
        kernel = find_kernel(run)
        widest = rank_core(run, kernel, degeneracy_order(run, kernel)).widest
        # Let k be the initial clique's size. If the kernel (the k-core) is empty, the degeneracy
        # is k − 1. Otherwise it is the kernel's own.
        return max(widest, len(run.best) - 1)

    try:
        return run.supervise(measure)
    except StoppedEarly:
        raise Cancelled from None


def start_run(graph: Graph, method: str) -> Run:
    """Return a new run, or raise `NeedsCoordinates` if the method needs missing coordinates."""
    if method in _GEOMETRIC and graph.r is None:
        raise NeedsCoordinates(f"method {method!r} needs coordinates; method 'auto' does not")
    return Run(graph, method)


def _weighted_run(graph: Graph, method: str, weight: Any) -> WeightedRun:
    """Return a new run for the heaviest clique, or raise InputError."""
    if method != "auto":
        raise InputError(f"method {method!r} counts vertices and takes no weights; 'auto' does")
    return WeightedRun(graph, checked_weights(graph, weight))


def solve(run: Run, time_limit: float | None, cancel: threading.Event | None) -> Result:
    """Run the method until it ends or is stopped, and return the result."""
    seconds = math.inf if time_limit is None else require_number("time_limit", time_limit, 0)
    require_event(cancel)

    def work() -> None:
        """Run the method's phases."""
        run.prepare_result()
        if isinstance(run, WeightedRun):
            find_heaviest(run)
        else:
            _METHODS[run.method](run)

    try:
        run.supervise(work, seconds, cancel, run.describe_bounds)
    except StoppedEarly as stop:
        return run.result(stop.reason)
    except KeyboardInterrupt as interrupt:
        attach_result(interrupt, run.result("interrupted"))
        raise
    return run.result(None)


def _auto(run: Run) -> None:
    """Find the kernel, try to shrink it with a larger greedy clique, and search it by vertex."""
    find_initial_clique(run)
    peeling = restart_greedy_scan(run, find_kernel(run))
    if len(peeling.core):
        _search_vertices(run, order_vertices(run, peeling))


def _search_vertices(run: Run, ranked: RankedGraph) -> None:
    """Solve each vertex's subproblem: by matching while that works, and then by branching."""
    run.tighten_bound(ranked.widest + 1)
    pivots = bound_subproblems(run, ranked)
    run.begin(CONST, "Joining the hubs in a matrix")
    neighbourhood = make_neighbourhood(ranked, join_hubs(run, ranked), ranked.widest)
    pivots = match_vertices(run, ranked, pivots, neighbourhood)
    if len(pivots.ranks):
        run.watch(partial(branch_on_vertices, run, ranked, pivots, neighbourhood))


def _baseline(run: Run) -> None:
    """Solve the lens of every edge of the whole graph."""
    graph = run.graph
    whole = Subgraph(graph.indptr, graph.indices, np.arange(graph.n, dtype=np.int32))
    _search_lenses(run, whole, skip=False)


def _red(run: Run) -> None:
    """Solve the lens of every edge of the kernel."""
    _search_lenses(run, _kernel_graph(run), skip=False)


def _skip(run: Run) -> None:
    """Solve the kernel's lenses, skipping vertices of low degree and lenses that are too small."""
    _search_lenses(run, _kernel_graph(run), skip=True)


def _opt(run: Run) -> None:
    """Eliminate the kernel's edges from the longest to the shortest, solving the lens of each."""
    core = _kernel_graph(run)
    edges, ranked, neighbourhood = _list_edges(run, core)
    run.begin(CNEEO, "Sorting the edges by length")
    measure_edges(run, core, edges)
    search_edges(
        run, edges, ranked, neighbourhood, skip=True, cneeo=order_by_length(run, core, edges)
    )


def _nogeo(run: Run, *, lazy: bool) -> None:
    """Eliminate the kernel's edges in an order that is found greedily, without coordinates.

    If `lazy`, the edges at a vertex of too low a degree enter the order without being tested.
    """
    core = _kernel_graph(run)
    edges, ranked, neighbourhood = _list_edges(run, core)
    k = len(run.best) if lazy else 0
    cneeo, bound_on_left = order_greedily(run, core, edges, ranked.ranks, neighbourhood, k)
    search_edges(run, edges, ranked, neighbourhood, skip=True, cneeo=cneeo)
    run.tighten_bound(bound_on_left)


_METHODS: dict[str, Callable[[Run], None]] = {
    "auto": _auto,
    "baseline": _baseline,
    "red": _red,
    "skip": _skip,
    "opt": _opt,
    "nogeo": partial(_nogeo, lazy=False),
    "nogeo-skip": partial(_nogeo, lazy=True),
}


def _kernel_graph(run: Run) -> Subgraph:
    """Find the initial clique, and return the subgraph that the kernel induces."""
    find_initial_clique(run)
    return core_graph(run, find_kernel(run))


def _search_lenses(run: Run, graph: Subgraph, *, skip: bool) -> None:
    """Solve the lens of each edge in turn, without eliminating the edges that are done."""
    edges, ranked, neighbourhood = _list_edges(run, graph)
    measure_edges(run, graph, edges)
    search_edges(run, edges, ranked, neighbourhood, skip=skip)


def _list_edges(run: Run, graph: Subgraph) -> tuple[NumberedEdges, RankedGraph, Neighbourhood]:
    """Return the numbered edges, the graph ranked by degree, and a workspace for subproblems."""
    run.begin(CONST, "Listing the edges")
    rows = GappedRows(graph.indptr[:-1], graph.indptr[1:], graph.indices, graph.names)
    order = np.argsort(-graph.degrees, kind="stable").astype(np.int32)
    ranked = rank_by(run, rows, order, len(graph.indices) // 2)
    run.tighten_bound(ranked.widest + 1)
    # The members are two cliques, and neither can have more than `widest` vertices.
    neighbourhood = make_neighbourhood(ranked, join_hubs(run, ranked), 2 * ranked.widest)
    return number_edges(run, graph), ranked, neighbourhood
