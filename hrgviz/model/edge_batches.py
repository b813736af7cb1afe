"""Run a scan for edges in short batches on all cores, and stop it if the graph grows too large."""

import math
import threading
from collections.abc import Callable

import numpy as np

from hrgviz.errors import InputError
from hrgviz.model.planning import BYTES_PER_EDGE
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.limits import MAX_EDGES, require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.threads import map_chunks, spans

# scan(start, stop, budget, pairs) writes the edges found from the vertices start … stop − 1 to
# `pairs`. It ends early, between two vertices, once it has looked at `budget` candidates, and
# returns the vertex at which it ended and the number of edges.
Scan = Callable[[int, int, int, Int32s], tuple[int, int]]

_BUDGET = 2**21
_SPAN_EDGES = 2**18
_ALWAYS_KEPT = 2**23


def find_edges(scan: Scan, n: int, expected_edges: float) -> list[Int32s]:
    """Every edge once, as a list of (k, 2) arrays."""
    search = _EdgeSearch(scan, n, expected_edges, most_kept=2 * expected_edges + _ALWAYS_KEPT)
    search.run()
    if search.edges > search.most_kept:
        # Far denser than expected. Its edges were only counted, and are now known to fit.
        search = _EdgeSearch(scan, n, search.edges, most_kept=math.inf)
        search.run()
    return [search.found[start] for start in sorted(search.found)]


class _EdgeSearch:
    """One pass over all vertices. It keeps the edges while there are at most `most_kept`."""

    def __init__(self, scan: Scan, n: int, expected_edges: float, most_kept: float) -> None:
        self.scan, self.n, self.most_kept = scan, n, most_kept
        self.span = math.ceil(_SPAN_EDGES / (1 + expected_edges / max(n, 1)))
        self.found: dict[int, Int32s] = {}
        self.edges = self.vertices_done = 0
        self.lock = threading.Lock()

    def run(self) -> None:
        pending = spans(self.n, self.span)
        while pending:
            pending = [rest for rests in map_chunks(self._batch, pending) for rest in rests]

    def _batch(self, span: tuple[int, int]) -> list[tuple[int, int]]:
        """Scan as much of `span` as the budget allows, and return the rest in two halves."""
        checkpoint("Connecting points", self.vertices_done / self.n)
        start, stop = span
        # The vertex that exhausts the budget adds fewer than n. Untouched pages cost nothing.
        pairs = np.empty((min(_BUDGET, (stop - start) * self.n) + self.n, 2), np.int32)
        reached, count = self.scan(start, stop, _BUDGET, pairs)
        pairs.resize((count, 2), refcheck=False)
        with self.lock:
            self.vertices_done += reached - start
            self.edges += count
            if self.edges <= self.most_kept:
                self.found[start] = pairs
            else:
                self.found.clear()
            self._require_room()
        middle = (reached + stop) // 2
        return [(low, high) for low, high in ((reached, middle), (middle, stop)) if low < high]

    def _require_room(self) -> None:
        if self.edges > MAX_EDGES:
            raise InputError(f"this graph has more edges than the limit of {MAX_EDGES:,}")
        still_needed = BYTES_PER_EDGE // 2 if self.found else BYTES_PER_EDGE
        require_memory(f"a graph of {self.edges:,} edges or more", still_needed * self.edges)
