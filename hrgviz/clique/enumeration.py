"""List all maximum cliques: find ω, peel to the (ω − 1)-core, and search that in batches."""

import itertools
import math
import threading
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np

from hrgviz.clique.auto.listing import Listing, list_cliques, start_listing
from hrgviz.clique.methods import max_clique
from hrgviz.clique.phase_clock import CONST, seconds_so_far
from hrgviz.clique.run import Run
from hrgviz.clique.shared.induced_subgraph import all_rows
from hrgviz.clique.shared.kernel import peel
from hrgviz.clique.shared.vertex_order import order_vertices
from hrgviz.clique.supervision import StoppedEarly
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import require_event
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import Cancelled, is_cancelled

Output = TypeVar("Output")

_FIRST_BATCH, _BATCH_GROWTH = 8, 8  # cliques in the first batch, and the factor to the next
_LARGEST_BATCH = 2**20  # the total number of vertices in a batch's cliques


class OutOfTime(Exception):
    """The time limit ended a listing, so there may be more cliques."""


def all_max_cliques(graph: GraphLike, *, cancel: threading.Event | None = None) -> Iterator[Int32s]:
    """Yield each maximum clique once, as an ascending array of vertex indices.

    A graph can have exponentially many maximum cliques, so they are found only as they are asked
    for. Use `itertools.islice` to take the first few. The first is the one that `max_clique`
    returns. A graph with no vertices has none.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts, such as a networkx graph.
    cancel : threading.Event, optional
        An event that another thread may set to stop the search. The iterator then ends early,
        without an error. Every clique that it has yielded is still proven to be maximum.

    Yields
    ------
    numpy.ndarray of int32
        The vertex indices of one maximum clique. `graph.labels[clique]` gives their labels.

    Raises
    ------
    InputError
        If an argument is invalid, or if memory would run out.
    KeyboardInterrupt
        After Ctrl-C, which stops the search at any point.

    See Also
    --------
    max_clique : Find one maximum clique.

    Examples
    --------
    >>> import hrgviz
    >>> bow_tie = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> sorted(clique.tolist() for clique in hrgviz.all_max_cliques(bow_tie))
    [[0, 1, 2], [2, 3, 4]]
    """
    require_event(cancel)
    cliques = itertools.chain.from_iterable(_solve_and_list(as_graph(graph), cancel))
    if cancel:
        return itertools.takewhile(lambda _: not cancel.is_set(), cliques)
    return cliques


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
    for clique in itertools.chain.from_iterable(_batches(run, first, seconds, None)):
        if is_cancelled():
            raise Cancelled
        if time_limit is not None and clique is not first and seconds_so_far(run.clock) > seconds:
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
    """Yield the maximum cliques in batches, of which the first holds only the clique `first`.

    The batches grow, so that the first few cliques come at once and large numbers come cheaply.
    """
    yield [first]
    if len(first) == 1:
        yield np.delete(np.arange(run.graph.n, dtype=np.int32), first)[:, None]
        return
    listing = _supervised(run, partial(_prepare, first, run), time_limit, cancel)

    def fill(listing: Listing, count: int) -> Int32s:
        """Return the next `count` cliques as rows, or fewer if the listing ends."""
        rows = np.empty((count, len(first)), np.int32)
        run.begin(CONST, "Listing the maximum cliques")
        return rows[: run.watch(partial(run.complete, list_cliques, listing, rows))]

    count, has_met_first = _FIRST_BATCH, False
    while listing is not None:
        batch = _supervised(run, partial(fill, listing, count), time_limit, cancel)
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
        count = max(count, min(_BATCH_GROWTH * count, _LARGEST_BATCH // len(first)))


def _prepare(first: Int32s, run: Run) -> Listing:
    """Peel and order the graph, and return a listing that is ready to start.

    Peeling keeps only the cliques that are larger than the best one. So the best is set to a clique
    of ω − 1 vertices, and every maximum clique survives.
    """
    run.best = first[1:]
    run.upper_bound = len(first)
    return start_listing(run, order_vertices(run, peel(run, all_rows(run.graph))))


def _supervised(
    run: Run, work: Callable[[], Output], time_limit: float, cancel: threading.Event | None
) -> Output | None:
    """Run `work` under supervision and return its output, or None if `cancel` stopped it.

    The time limit raises `OutOfTime`, and the progress watcher's cancellation raises `Cancelled`.
    """
    try:
        return run.supervise(work, time_limit, cancel)
    except StoppedEarly as stop:
        if is_cancelled():
            raise Cancelled from None
        if stop.reason == "time limit":
            raise OutOfTime from None
        return None
