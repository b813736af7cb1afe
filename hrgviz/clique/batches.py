"""Hand out the cliques of a listing in growing batches, and stop the listing on request."""

import itertools
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from hrgviz.clique.run import Run
from hrgviz.clique.supervision import StoppedEarly
from hrgviz.graph import Graph, labels_of
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import Cancelled, is_cancelled

Output = TypeVar("Output")

# The batches grow, so that the first few cliques come at once and large numbers come cheaply.
FIRST_BATCH, BATCH_GROWTH = 8, 8  # cliques in the first batch, and the factor to the next
LARGEST_BATCH = 2**20  # the total number of vertices in a batch's cliques


class OutOfTime(Exception):
    """The time limit ended a listing, so there may be more cliques."""


def one_by_one(
    graph: Graph, batches: Iterable[Int32s], are_labelled: bool, cancel: threading.Event | None
) -> Iterator[Any]:
    """Return an iterator over the batches' cliques, as indices or labels, until `cancel` is set."""
    if are_labelled:
        batches = (labels_of(graph, batch) for batch in batches)
    cliques = itertools.chain.from_iterable(batches)
    return itertools.takewhile(lambda _: not cancel.is_set(), cliques) if cancel else cliques


def supervised(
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
