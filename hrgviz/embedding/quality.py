"""Judge a map by the field's tests: greedy routing, link prediction and likelihood."""

import math
import threading
import warnings
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.embedding.joining import (
    Connection,
    area_under_curve,
    joined_shares,
    most_likely_connection,
    pair_distances,
)
from hrgviz.embedding.routing import Router
from hrgviz.errors import require_event, require_integer
from hrgviz.graph import Graph, coordinates, is_inner_subgraph
from hrgviz.utils.arrays import Flags, Floats, Int64s
from hrgviz.utils.limits import MAX_SEED, require_memory
from hrgviz.utils.progress import cancellable_by, checkpoint
from hrgviz.utils.progress_line import shown_progress

_MOST_ROUTES, _FEWEST_ROUTES = 10_000, 1000
_MOST_EDGES_SEEN = 5 * 10**7  # routing stops at this much work, once it has the fewest routes
_CURVE_BINS = 30
_BYTES_PER_VERTEX, _BYTES_PER_EDGE = 80, 48


@dataclass(frozen=True, eq=False)
class MapQuality:
    """A `MapQuality` holds the measures of `embedding_quality`, and what the page shows of them.

    Attributes
    ----------
    routed, failed
        The pairs that were routed, and those of them whose route did not arrive.
    connection
        The R and temperature that fit best, or None if nearer pairs are no more often joined.
    distances, shares
        For each bin of distance, the mean distance of its pairs and the share that is joined.
    """

    greedy_success: float
    stretch: float
    auc: float
    log_likelihood: float
    routed: Int64s
    failed: Int64s
    connection: Connection | None
    distances: Floats
    shares: Floats


def embedding_quality(
    graph: GraphLike, seed: int = 0, *, cancel: threading.Event | None = None
) -> dict[str, float]:
    """Measure how well a graph's coordinates explain its edges.

    Greedy routing is tried between 10,000 random pairs of vertices in the same component, or
    between all such pairs if there are no more. Where routes are costly, as in a graph of a million
    vertices, as few as 1,000 are tried. `auc` and `log_likelihood` are exact up to 2,000 vertices,
    and estimated from a weighted sample of the pairs beyond that.

    Parameters
    ----------
    graph : Graph or graph-like
        A graph with coordinates: a sample, a network that was read with its map, or the result of
        `embed`.
    seed : int, default 0
        The seed of the random pairs, from 0 to 2⁶⁴ − 1.
    cancel : threading.Event, optional
        Setting it from another thread stops the work.

    Returns
    -------
    dict
        Four measures. One that has nothing to measure, such as `auc` without edges, is NaN.

        - `greedy_success`: the share of the greedy routes that reach their target.
        - `stretch`: the length of a successful route divided by that of a shortest path, on
          average. 1 is the best.
        - `auc`: the chance that a random edge is shorter than a random pair that is not joined.
          1 is the best, and a useless map has ½. No edges are held out.
        - `log_likelihood`: the natural logarithm of the chance that the model draws exactly these
          edges on these points, at the R and temperature that make it largest. 0 is the best. It
          compares maps of one graph, not different graphs.

    Raises
    ------
    InputError
        If the graph has no coordinates, or another argument is invalid.
    concurrent.futures.CancelledError
        If `cancel` is set.

    Warns
    -----
    UserWarning
        For an inner subgraph, whose measures are not those of the whole graph.

    See Also
    --------
    embed : Infers a map.
    greedy_route : Finds one route.

    Examples
    --------
    >>> import hrgviz
    >>> quality = hrgviz.embedding_quality(hrgviz.sample(1000, seed=1))
    >>> quality["greedy_success"] > 0.95, quality["auc"], quality["log_likelihood"]
    (True, 1.0, 0.0)
    """
    graph, seed = as_graph(graph), require_integer("seed", seed, 0, MAX_SEED)
    require_event(cancel)
    if is_inner_subgraph(graph):
        warnings.warn("this measures the inner subgraph alone, not the whole graph", stacklevel=2)
    with shown_progress(), cancellable_by(cancel):
        quality = measure_map(graph, seed)
    names = ("greedy_success", "stretch", "auc", "log_likelihood")
    return {name: getattr(quality, name) for name in names}


def measure_map(graph: Graph, seed: int = 0) -> MapQuality:
    """Return the quality of a graph's map, with the share of joined pairs at each distance."""
    coordinates(graph)
    require_memory("measuring this map", _BYTES_PER_VERTEX * graph.n + _BYTES_PER_EDGE * graph.m)
    rng = np.random.default_rng(seed)
    candidates = connected_pairs(graph, _MOST_ROUTES, rng)
    stretches = _stretches(graph, candidates)
    routed, has_failed = candidates[: len(stretches)], np.isnan(stretches)
    pairs = pair_distances(graph, rng)
    connection, log_likelihood = most_likely_connection(pairs)
    return MapQuality(
        _mean(~has_failed),
        _mean(stretches[~has_failed]),
        area_under_curve(pairs),
        log_likelihood,
        routed,
        routed[has_failed],
        connection,
        *joined_shares(pairs, _CURVE_BINS),
    )


def connected_pairs(graph: Graph, most: int, rng: np.random.Generator) -> Int64s:
    """Return up to `most` ordered pairs of vertices in one component, drawn without replacement."""
    checkpoint("Finding the components")
    if not graph.m:
        return np.empty((0, 2), np.int64)
    # The matrix is symmetric, so its strong components are the graph's, and need no transpose.
    _, component_of = connected_components(graph.to_scipy(), connection="strong")
    members, sizes = component_of.argsort(kind="stable"), np.bincount(component_of)
    # Number the pairs of all components in a row, and draw from those numbers.
    counts = sizes * (sizes - 1)
    numbers = rng.choice(counts.sum(), min(most, counts.sum()), replace=False)
    component = counts.cumsum().searchsorted(numbers, "right")
    first, second = np.divmod(numbers - (counts.cumsum() - counts)[component], sizes[component] - 1)
    second += second >= first
    starts = (sizes.cumsum() - sizes)[component]
    return np.column_stack((members[starts + first], members[starts + second]))


def _stretches(graph: Graph, pairs: Int64s) -> Floats:
    """Route the pairs in turn while work allows, and return each stretch, or NaN for a failure."""
    router, stretches = Router(graph), np.full(len(pairs), np.nan)
    for done, (source, target) in enumerate(pairs.tolist()):
        if done >= _FEWEST_ROUTES and router.edges_seen > _MOST_EDGES_SEEN:
            return stretches[:done]
        if done % 20 == 0:
            checkpoint("Routing greedily", done / len(pairs))
        route = router.greedy(source, target)
        if route[-1] == target:
            # A route goes straight to a target that is a neighbour, so two steps are the fewest.
            shortest = route if len(route) <= 3 else router.shortest(source, target)
            stretches[done] = (len(route) - 1) / (len(shortest) - 1)
    return stretches


def _mean(values: Floats | Flags) -> float:
    return float(values.mean()) if len(values) else math.nan
