"""Sample the inner subgraph of a hyperbolic random graph."""

import contextlib
import threading
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from hrgviz.clique import max_clique
from hrgviz.errors import require_event
from hrgviz.graph import Graph, as_inner_subgraph
from hrgviz.inner.bands import BANDS, widest_angles
from hrgviz.inner.bounds import wedges_to_collect
from hrgviz.inner.counting import Counts, count_points, counts_by_sector
from hrgviz.inner.planning import (
    InnerPlan,
    ProofPlan,
    coarsest_cells,
    graph_bytes,
    plan_inner,
    wedge_count,
)
from hrgviz.inner.points import HeldPoints
from hrgviz.inner.stream import positions_from_band, positions_in_wedges
from hrgviz.utils.executors import CallersExecutor
from hrgviz.utils.progress import cancellable_by, checkpoint, unreported
from hrgviz.utils.progress_line import shown_progress


@shown_progress()
def sample_inner(
    n: int,
    alpha: float = 0.75,
    avg_degree: float | None = None,
    *,
    C: float | None = None,
    temperature: float = 0.0,
    seed: int = 0,
    calibration: str = "exact",
    executor: Any = None,
    cancel: threading.Event | None = None,
) -> Graph:
    """Sample the central part of a hyperbolic random graph that holds every maximum clique.

    The result is an induced subgraph of the graph that `sample` gives for the same arguments, which
    is never built. A run through all n points proves that no maximum clique has a vertex outside
    it. So `max_clique` and `all_max_cliques` give the whole graph's answers on it. Every other
    answer, such as a degree, the kernel or the clique through a vertex, is of the subgraph alone.

    At α = 0.75 and average degree 10, a few thousand of ten billion vertices are left. The subgraph
    grows as α nears 1, and from there on it is the whole graph. Near α = 0.5 it has few vertices,
    but several times ω² edges.

    The same arguments give the same subgraph, on any number of threads and on any executor.

    Parameters
    ----------
    n : int
        The number of vertices of the whole graph, from 1 to 10¹¹.
    alpha : float, default 0.75
        How strongly points are pushed to the rim, as for `sample`.
    avg_degree : float, optional
        The expected average degree of the whole graph. The default is 10, unless `C` is given.
    C : float, optional
        Sets R = 2 ln n + C, in place of `avg_degree`.
    temperature : float, default 0.0
        It must be 0, since at any other temperature any two vertices may be joined.
    seed : int, default 0
        The seed of the random numbers, from 0 to 2⁶⁴ − 1.
    calibration : {"exact", "asymptotic"}, default "exact"
        How `avg_degree` sets R, as for `sample`.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where to count the points, which is most of the work. By default all of this machine's cores
        do. Each task sends back a table of all counts.
    cancel : threading.Event, optional
        An event that another thread may set to stop the work.

    Returns
    -------
    Graph
        The vertices within some distance of the centre, in the order of their angles and with
        exactly the `r` and `phi` that `sample` gives them. A vertex's label is its position in the
        seed's stream of points, which does not change with n. `Graph.model` has the whole graph's
        n.

    Raises
    ------
    InputError
        If an argument is invalid, if the temperature is above 0, or if the subgraph or its proof is
        past the limits on size or memory. That is checked before the points are counted.
    concurrent.futures.CancelledError
        If `cancel` was set. Nothing is proven before the end, so there is no partial result.

    See Also
    --------
    sample : Builds the whole graph.

    Examples
    --------
    >>> import hrgviz
    >>> inner = hrgviz.sample_inner(10**7, alpha=0.75, avg_degree=10, seed=1)
    >>> inner.model.n, inner.n < 10_000
    (10000000, True)
    >>> hrgviz.max_clique(inner)
    Result(size=92, exact=True, method='auto')
    """
    require_event(cancel)
    workers = None if executor is None else CallersExecutor(executor)
    planned = plan_inner(
        n, alpha, avg_degree, C=C, temperature=temperature, seed=seed, calibration=calibration
    )
    with cancellable_by(cancel):
        return InnerSampler(planned, workers).run()


class InnerSampler:
    """An `InnerSampler` finds one inner subgraph.

    The subgraph reaches out to the outermost band that has a vertex with at least ω − 1 inner
    neighbours. That depends on the graph alone, and not on how it was proven.

    Attributes
    ----------
    counts
        The counts of the points, once there are any. Counts of an earlier run that are
        given here are used again if that is faster.
    timings
        The seconds of each phase that has run: "innermost", "lower_bound", "counting", "bounding"
        and "subgraph".
    """

    def __init__(
        self,
        planned: InnerPlan,
        executor: CallersExecutor | None = None,
        counts: Counts | None = None,
    ) -> None:
        self._planned, self._model, self._executor = planned, planned.model, executor
        is_same_stream = counts and (counts.seed, counts.n) == (self._model.seed, self._model.n)
        self.counts = counts if is_same_stream else None
        self.timings: dict[str, float] = {}
        self._held: HeldPoints | None = None
        self._held_band = BANDS  # from which the held points are complete

    def run(self) -> Graph:
        """Return the inner subgraph."""
        planned = self._planned
        if planned.is_whole:
            with self._timed("subgraph"):
                return self._graph_from(0)
        band = planned.first_band
        with self._timed("innermost"):
            # Taking the points that a typical proof will hold spares it a run of its own.
            self._points_from(max(self._proof(planned.expected.clique_size).held_band, band - 4))
        with self._timed("lower_bound"):
            graph = self._graph_from(band)
            size = _clique_number(graph)
        planned.require_room(size)
        inner_degrees = self._largest_inner_degrees(size)
        with self._timed("subgraph"):
            if (needed := _outermost_band(inner_degrees, size)) < band:
                del graph
                graph, band = self._graph_from(needed), needed
                needed = _outermost_band(inner_degrees, _clique_number(graph))
            if needed > band:
                del graph
                graph = self._graph_from(needed)
        if graph.n == self._model.n:
            return graph
        if self.counts is None:  # a small graph is proven without them, but pictures show them
            with self._timed("counting"):
                n = self._model.n
                self.counts = count_points(self._model.seed, n, coarsest_cells(n))
        return as_inner_subgraph(graph, counts_by_sector(self.counts, needed))

    def _proof(self, size: int) -> ProofPlan:
        return self._planned.proof(size, self.counts.cells if self.counts else None)

    def _largest_inner_degrees(self, size: int) -> dict[int, int]:
        """Return each band's largest inner degree, which is exact if it is size − 1 or more."""
        proof = self._proof(size)
        if proof.cells and not (self.counts and self.counts.cells == proof.cells):
            self.counts = None  # frees the earlier ones first
            with self._timed("counting"):
                seed, n = self._model.seed, self._model.n
                self.counts = count_points(seed, n, proof.cells, self._executor)
        with self._timed("bounding"):
            points = self._suspect_points(proof, size)
            return points.largest_inner_degrees(self._planned.expected.edges[proof.held_band])

    def _suspect_points(self, proof: ProofPlan, size: int) -> HeldPoints:
        """Return all points that may have size − 1 inner neighbours, and those neighbours."""
        if proof.cells is None or self.counts is None:
            return self._points_from(0)
        angles, wedges = widest_angles(self._model), wedge_count(proof.cells)
        first_bands = wedges_to_collect(self.counts, angles, size, proof.held_band, wedges)
        if first_bands.min() == proof.held_band:
            return self._points_from(proof.held_band)
        shares = np.bincount(first_bands, minlength=BANDS) / wedges
        self._require_room(float(shares @ self._planned.expected.points))
        positions = positions_in_wedges(self._model.seed, range(self._model.n), first_bands)
        points = HeldPoints.at(self._model, positions)
        if proof.held_band <= self._held_band:
            self._held, self._held_band = points, proof.held_band
        return points

    def _points_from(self, band: int) -> HeldPoints:
        """Return the points from this band inward, from the stream unless they are held."""
        if self._held is None or band < self._held_band:
            self._require_room(self._planned.expected.points[band])
            positions = positions_from_band(self._model.seed, range(self._model.n), band)
            self._held, self._held_band = HeldPoints.at(self._model, positions), band
        return self._held.below(0.5**band)

    def _graph_from(self, band: int) -> Graph:
        """Return the subgraph on the points from this band inward."""
        points, edges = self._planned.expected.points[band], self._planned.expected.edges[band]
        self._require_room(points, edges)
        return self._points_from(band).graph(edges)

    def _require_room(self, points: float, edges: float = 0.0) -> None:
        self._planned.require_room_for(points, edges, graph_bytes(points, edges))

    @contextlib.contextmanager
    def _timed(self, phase: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.timings[phase] = time.perf_counter() - start


def _clique_number(graph: Graph) -> int:
    """Return the size of a maximum clique of some of the innermost points."""
    activity = "Solving the innermost points"
    checkpoint(activity)
    try:
        with unreported():  # the solver's upper bound is not one of the whole graph
            size = max_clique(graph).size
    except KeyboardInterrupt:
        raise KeyboardInterrupt from None  # nor is the result that it attaches
    checkpoint(activity)
    return size


def _outermost_band(largest_inner_degrees: dict[int, int], size: int) -> int:
    """Return the outermost band in which a clique of this size could have its outermost vertex."""
    return min(band for band, degree in largest_inner_degrees.items() if degree >= size - 1)
