"""Define the server's queues, and choose among them by the size of a graph."""

from hrgviz.dashboard.engine.queues import Queue
from hrgviz.graph import Graph
from hrgviz.utils.threads import thread_count

SMALL = Queue(workers=max(2, thread_count()))
# A small graph's raster takes as long as all its other work, which must not wait behind that.
SMALL_RASTERS = Queue(workers=max(2, thread_count()))
# The small disk, the timings and the statistics wait while any tab's large disk is in the queue.
SMALL_EXTRAS = Queue(workers=max(1, thread_count() // 2), gives_way_to=SMALL_RASTERS)
LARGE = Queue(workers=1)
LONG_RUNNING = Queue(workers=2)  # for work that may take as long as a time limit allows
# A run through billions of points takes seconds, for which no other kind of work should wait.
INNERMOST, INNER_SUBGRAPHS = Queue(workers=1), Queue(workers=1)
# Rasters wait here until Datashader has compiled, so that they do not block other workers.
COMPILING = Queue(workers=1)
CHARTS = Queue(workers=1)  # HoloViews is not safe on several threads

_SMALL_GRAPH = 500_000  # vertices plus edges
_LIVE_WEIGHTED_GRAPH = 5_000_000


def queue_for_size(vertices: float, edges: float) -> Queue:
    """Return the queue for work that takes time in proportion to a graph of this size."""
    return SMALL if vertices + edges <= _SMALL_GRAPH else LARGE


def queue_for(graph: Graph, if_small: Queue = SMALL) -> Queue:
    """Return `LARGE` for a large graph, and the queue `if_small` for any other."""
    return if_small if queue_for_size(graph.n, graph.m) is SMALL else LARGE


def is_live(graph: Graph) -> bool:
    """Return whether the work that leads to a graph's picture is brief, and so follows a drag.

    A large sample has a preview for that. A weighted graph has none, so it may be larger.
    """
    limit = _SMALL_GRAPH if graph.weights is None else _LIVE_WEIGHTED_GRAPH
    return graph.n + graph.m <= limit
