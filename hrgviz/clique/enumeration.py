"""List all maximum cliques: find ω, peel to the (ω − 1)-core, and search that in batches."""

import itertools
import math
import threading
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.clique.auto.listing import Listing, list_cliques, start_listing
from hrgviz.clique.batches import (
    BATCH_GROWTH,
    FIRST_BATCH,
    LARGEST_BATCH,
    OutOfTime,
    one_by_one,
    supervised,
)
from hrgviz.clique.methods import max_clique
from hrgviz.clique.phase_clock import CONST, seconds_so_far
from hrgviz.clique.run import Run
from hrgviz.clique.shared.induced_subgraph import all_rows
from hrgviz.clique.shared.kernel import peel
from hrgviz.clique.shared.vertex_order import order_vertices
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import require_boolean, require_event
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import Cancelled, is_cancelled


def all_max_cliques(
    graph: GraphLike, *, labels: bool = False, cancel: threading.Event | None = None
) -> Iterator[NDArray[Any]]:
    """Yield each maximum clique once: as labels with `labels=True`, or else as vertex indices.

    Give `labels=True` to get your own names for the vertices, such as the nodes of a networkx
    graph. The indices count from 0 in the order of `as_graph(graph).labels`, so they can look like
    names and yet be others.

    A graph can have exponentially many maximum cliques, so they are found only as they are asked
    for. Use `itertools.islice` to take the first few. The first is the one that `max_clique`
    returns. A graph with no vertices has none.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts, such as a networkx graph.
    labels : bool, default False
        Whether to yield the vertices' labels in place of their indices.
    cancel : threading.Event, optional
        An event that another thread may set to stop the search. The iterator then ends early,
        without an error. Every clique that it has yielded is still proven to be maximum.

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
    max_clique : Find one maximum clique.
    maximal_cliques : Yield every clique that cannot be extended, from a given size on.

    Examples
    --------
    >>> import hrgviz
    >>> bow_tie = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 3)]
    >>> sorted(clique.tolist() for clique in hrgviz.all_max_cliques(bow_tie, labels=True))
    [[1, 2, 3], [3, 4, 5]]
    """
    are_labelled, network = require_boolean("labels", labels), as_graph(graph)
    require_event(cancel)
    batches = _solve_and_list(network, cancel)
    return one_by_one(network, batches, are_labelled, cancel)


def list_max_cliques(
    graph: Graph, first: Int32s, most: int, time_limit: float | None
) -> tuple[list[Int32s], bool]:
    """Return up to `most` maximum cliques, starting with `first`, and whether these are all."""
    found: list[Int32s] = []
    try:
        for clique in iter_max_cliques(graph, first, time_limit):
            if len(found) == most:
                return found, False
            found.append(clique)
    except OutOfTime:
        return found, False
    return found, True


def iter_max_cliques(graph: Graph, first: Int32s, time_limit: float | None) -> Iterator[Int32s]:
    """Yield `first`, which must be a maximum clique, and then every other maximum clique.

    It raises `OutOfTime` after `time_limit` seconds, and `Cancelled` if the progress watcher
    cancels. The time that the caller spends between two cliques counts towards the limit, and
    compiling does not.
    """
    run, seconds = Run(graph, "auto"), math.inf if time_limit is None else time_limit
    cliques = itertools.chain.from_iterable(_batches(run, first, seconds, None))
    for count, clique in enumerate(cliques):
        if is_cancelled():
            raise Cancelled
        if time_limit is not None and count and seconds_so_far(run.clock) > seconds:
            raise OutOfTime
        yield clique


def _solve_and_list(graph: Graph, cancel: threading.Event | None) -> Iterator[Any]:
    """Find one maximum clique, and then yield all of them in batches."""
    result = max_clique(graph, cancel=cancel)
    if is_cancelled():
        raise Cancelled
    if result.exact and result.size:
        yield from _batches(Run(graph, "auto"), result.clique, math.inf, cancel)


def _batches(
    run: Run, first: Int32s, time_limit: float, cancel: threading.Event | None
) -> Iterator[Any]:
    """Yield the maximum cliques in batches, of which the first holds only the clique `first`."""
    yield first[None]
    if len(first) == 1:
        yield np.delete(np.arange(run.graph.n, dtype=np.int32), first)[:, None]
        return
    listing = supervised(run, partial(_prepare, first, run), time_limit, cancel)

    def fill(listing: Listing, count: int) -> Int32s:
        """Return the next `count` cliques as rows, or fewer if the listing ends."""
        rows = np.empty((count, len(first)), np.int32)
        run.begin(CONST, "Listing the maximum cliques")
        return rows[: run.watch(partial(run.complete, list_cliques, listing, rows))]

    count, has_met_first = FIRST_BATCH, False
    while listing is not None:
        batch = supervised(run, partial(fill, listing, count), time_limit, cancel)
        if batch is None:
            return
        is_last = len(batch) < count
        if not has_met_first:  # the listing finds `first` again, which must not come twice
            is_new = (batch != first).any(axis=1)
            if not is_new.all():
                batch, has_met_first = batch[is_new], True
        yield batch
        if is_last:
            return
        count = max(count, min(BATCH_GROWTH * count, LARGEST_BATCH // len(first)))


def _prepare(first: Int32s, run: Run) -> Listing:
    """Peel and order the graph, and return a listing that is ready to start."""
    run.upper_bound = len(first)
    peeling = peel(run, all_rows(run.graph), k=len(first) - 1)
    return start_listing(run, order_vertices(run, peeling))
