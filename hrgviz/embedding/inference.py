"""Infer hyperbolic coordinates, from the communities and then by maximum likelihood."""

import math
import threading
from dataclasses import replace

import numpy as np

from hrgviz.conversion.building import marked_inferred
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.embedding.annealing import refine
from hrgviz.embedding.coarsening import coarsen
from hrgviz.embedding.likelihood import edge_cost
from hrgviz.embedding.ordering import arrange
from hrgviz.embedding.passes import pass_count
from hrgviz.embedding.sectors import Sectors
from hrgviz.errors import require_event, require_integer
from hrgviz.geometry import TAU
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats
from hrgviz.utils.limits import MAX_SEED, require_memory
from hrgviz.utils.progress import cancellable_by
from hrgviz.utils.progress_line import shown_progress

_BYTES_PER_VERTEX, _BYTES_PER_EDGE = 160, 112
_SMALLEST_DISK = 3.0  # the least R; for a very dense graph the model's own is close to 0
_WIDEST_GAP = 0.02  # the most space between two components, in turns


@shown_progress()
def embed(graph: GraphLike, *, seed: int = 0, cancel: threading.Event | None = None) -> Graph:
    """Return the same graph with inferred hyperbolic coordinates, in nearly linear time.

    The radii start from the degrees, with hubs near the centre, and the angles from an order that
    keeps communities together. Both are then fitted to the likelihood of the edges. Each connected
    component has its own sector of the disk. Vertices with the same neighbours may lie at nearly
    the same point.

    The coordinates only approximate the edges: two vertices within distance R need not be joined,
    and two neighbours may be farther apart than R.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts. Any coordinates that it has are ignored and
        replaced.
    seed : int, default 0
        The seed of the random choices, from 0 to 2⁶⁴ − 1. The same graph and seed give the same
        coordinates, on any number of threads.
    cancel : threading.Event, optional
        An event that another thread may set to stop the work.

    Returns
    -------
    Graph
        The graph with new `r`, `phi` and `R`. Its `is_inferred` is True, and its notes, files and
        pictures say so. Its `model` is None, even if `graph` was a sample.

    Raises
    ------
    InputError
        If `graph` cannot be converted to a `Graph`, if `seed` is invalid, or if there is not enough
        memory.
    concurrent.futures.CancelledError
        If `cancel` is set.

    See Also
    --------
    embedding_quality : Measures how well the coordinates explain the edges.
    fit : Estimates the model's α and temperature, which `embed` does not report.

    Examples
    --------
    >>> import hrgviz
    >>> star = hrgviz.embed(hrgviz.from_edges([(0, 1), (1, 2), (1, 3), (1, 4)]))
    >>> int(star.r.argmin()), star.notes
    (1, ('The coordinates are inferred from the edges.',))
    """
    require_event(cancel)
    graph = as_graph(graph)
    rng = np.random.default_rng(require_integer("seed", seed, 0, MAX_SEED))
    require_memory(
        "a layout of this graph", _BYTES_PER_VERTEX * graph.n + _BYTES_PER_EDGE * graph.m
    )
    if graph.m == 0:
        positions = np.linspace(0, 1, graph.n, endpoint=False)
        R = max(2 * math.log(graph.n + 1), _SMALLEST_DISK)
        r = np.full(graph.n, R)
    else:
        with cancellable_by(cancel):
            positions, sectors = _first_positions(graph, rng)
            r, R = _radii(refine(graph, positions, sectors, rng))
    return marked_inferred(replace(graph, r=r, phi=TAU * positions, R=R), True)


def _first_positions(graph: Graph, rng: np.random.Generator) -> tuple[Floats, Sectors]:
    """Return positions that keep the communities together, and the sector of each vertex."""
    # Keep the best of several attempts. One may put whole communities in the wrong order, which
    # moving single vertices cannot repair.
    attempts = (
        arrange(coarsen(graph, rng), graph.degrees, rng)
        for _ in range(pass_count(graph.indptr, 1, 5))
    )
    best = min(attempts, key=lambda tried: edge_cost(graph, tried.positions))
    positions, (middle, width) = best.positions, best.sectors
    # Narrow each sector, to leave gaps between components. A connected graph gets no gap.
    gap = np.clip(np.minimum(width / 8, 1 - width), 0, _WIDEST_GAP)
    return positions - (positions - middle) * gap / width, Sectors(middle, width - gap)


def _radii(reach_factors: Floats) -> tuple[Floats, float]:
    """Return the radius of each vertex, and the radius R of the disk.

    In the model, a vertex's reach factor falls as e^(−r/2), and the lowest is that of the rim. The
    factors are those at temperature 0, so two vertices at their reach are at distance R.
    """
    lowest = reach_factors.min()
    R = max(2 * math.asinh(1 / (TAU * lowest**2)), _SMALLEST_DISK)
    # This is about R − 2 ln(factor / lowest), but stays above 0 for the largest hubs.
    return np.minimum(2 * np.arcsinh(math.sinh(R / 2) * lowest / reach_factors), R), R
