"""The server's queues, and which of them a graph's work belongs in."""

from hrgviz.dashboard.engine.queues import Queue
from hrgviz.graph import Graph
from hrgviz.utils.threads import thread_count

SMALL = Queue(workers=max(2, thread_count()))
LARGE = Queue(workers=1)
LONG_RUNNING = Queue(workers=2)  # for work that may take as long as a time limit allows
COMPILING = Queue(workers=1)  # all tabs wait for one compilation, and must not hold other workers
CHARTS = Queue(workers=1)  # HoloViews is not safe on several threads

_SMALL_GRAPH = 500_000  # vertices plus edges


def queue_for_size(vertices: float, edges: float) -> Queue:
    """Return the queue for work that takes time in proportion to a graph of this size."""
    return SMALL if vertices + edges <= _SMALL_GRAPH else LARGE


def queue_for(graph: Graph) -> Queue:
    """Return the queue for work that takes time in proportion to this graph."""
    return queue_for_size(graph.n, graph.m)
