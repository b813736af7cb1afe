"""List the maximal cliques: peel to the (min_size − 1)-core, and search that in batches."""

import math
import threading
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.clique.batches import BATCH_GROWTH, FIRST_BATCH, LARGEST_BATCH, one_by_one, supervised
from hrgviz.clique.bron_kerbosch import MaximalSearch, is_finished, list_maximal, start_search
from hrgviz.clique.phase_clock import BRANCH, KERNEL, ORDER, PhaseClock
from hrgviz.clique.run import Run
from hrgviz.clique.shared.induced_subgraph import all_rows
from hrgviz.clique.shared.kernel import peel
from hrgviz.clique.shared.vertex_order import degeneracy_order, rank_core
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import require_boolean, require_event, require_integer
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import njit
from hrgviz.utils.limits import MAX_VERTICES


def maximal_cliques(
    graph: GraphLike,
    min_size: int = 3,
    *,
    labels: bool = False,
    cancel: threading.Event | None = None,
) -> Iterator[NDArray[Any]]:
    """Yield each maximal clique once: as labels with `labels=True`, or else as vertex indices.

    Give `labels=True` to get your own names for the vertices, such as the nodes of a networkx
    graph. The indices count from 0 in the order of `as_graph(graph).labels`, so they can look like
    names and yet be others.

    A clique is maximal if no vertex can be added to it. Every group of mutual neighbours lies in
    such a clique. There can be billions, so they are found only as they are asked for, in bounded
    memory and in no particular order. A higher `min_size` can make the search much faster.

    For a graph from `sample_inner`, a smaller clique than the largest is maximal only in that
    subgraph, and the whole sample has many more.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts, such as a networkx graph.
    min_size : int, default 3
        The least number of vertices. With 1, isolated vertices are listed too.
    labels : bool, default False
        Whether to yield the vertices' labels in place of their indices.
    cancel : threading.Event, optional
        An event that another thread may set to stop the search. The iterator then ends early,
        without an error.

    Yields
    ------
    numpy.ndarray
        The vertices of one clique: their indices in ascending order, or the labels of those.

    Raises
    ------
    InputError
        If an argument is invalid, or if memory would run out.
    KeyboardInterrupt
        After Ctrl-C, which stops the search at any point.

    See Also
    --------
    all_max_cliques : Yield only the largest cliques.

    Examples
    --------
    >>> import hrgviz
    >>> kite = [("ann", "bo"), ("bo", "cy"), ("cy", "ann"), ("cy", "di")]
    >>> sorted(group.tolist() for group in hrgviz.maximal_cliques(kite, 2, labels=True))
    [['ann', 'bo', 'cy'], ['cy', 'di']]
    """
    least = require_integer("min_size", min_size, 1, MAX_VERTICES)
    are_labelled, network = require_boolean("labels", labels), as_graph(graph)
    require_event(cancel)
    batches = maximal_batches(network, least, math.inf, cancel)
    return one_by_one(network, batches, are_labelled, cancel)


def maximal_batches(
    graph: Graph, min_size: int, time_limit: float, cancel: threading.Event | None = None
) -> Iterator[Int32s]:
    """Yield the maximal cliques as matrices, each with cliques of one size in its rows.

    It raises `OutOfTime` after `time_limit` seconds, and `Cancelled` if the progress watcher
    cancels. The time that the caller spends counts towards the limit, and compiling does not.
    """
    run, count = Run(graph, "auto"), FIRST_BATCH
    search = supervised(run, partial(_prepare, run, min_size), time_limit, cancel)
    while search is not None and not is_finished(search):
        batch = supervised(run, partial(_next_batch, run, search, count), time_limit, cancel)
        if batch is None:
            return
        yield from batch
        count = min(BATCH_GROWTH * count, LARGEST_BATCH)


def _prepare(run: Run, min_size: int) -> MaximalSearch | None:
    """Peel and order the graph, and return a new search of it, or None if nothing is left."""
    run.begin(KERNEL, "Peeling the graph")
    peeling = peel(run, all_rows(run.graph), k=min_size - 1)
    if not len(peeling.core):
        return None
    run.begin(ORDER, "Ordering the vertices")
    order = degeneracy_order(run, peeling)
    return start_search(run, peeling, order, rank_core(run, peeling, order), min_size)


def _next_batch(run: Run, search: MaximalSearch, most: int) -> list[Int32s]:
    """Find up to `most` more cliques, and return a matrix of them for each size."""
    room = min(most * len(search.clique), LARGEST_BATCH)
    vertices, sizes = np.empty(room, np.int32), np.empty(most, np.int32)
    run.begin(BRANCH, "Listing the maximal cliques", len(search.names))
    sizes = sizes[: run.watch(partial(run.complete, list_maximal, search, vertices, sizes))]
    counts = np.bincount(sizes)
    lengths = counts * np.arange(len(counts))
    starts, by_size = np.cumsum(lengths) - lengths, np.empty(lengths.sum(), np.int32)
    run.complete(_sort_by_size, vertices, sizes, starts.copy(), by_size)
    return [
        by_size[starts[size] : starts[size] + lengths[size]].reshape(-1, size)
        for size in np.flatnonzero(counts)
    ]


@njit
def _sort_by_size(
    vertices: Int32s, sizes: Int32s, starts: Int64s, by_size: Int32s, clock: PhaseClock
) -> None:
    """Copy each clique to where those of its size start in `by_size`, and advance that start."""
    used = 0
    for size in sizes:
        for i in range(size):
            by_size[starts[size] + i] = vertices[used + i]
        starts[size] += size
        used += size
