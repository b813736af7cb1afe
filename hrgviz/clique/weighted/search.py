"""List the phases of the search for a heaviest clique."""

from functools import partial

import numpy as np

from hrgviz.clique.phase_clock import INIT
from hrgviz.clique.shared.induced_subgraph import ROW_LENGTHS, all_rows
from hrgviz.clique.shared.initial_clique import find_initial_clique, greedy_clique
from hrgviz.clique.shared.vertex_order import order_vertices
from hrgviz.clique.weighted.peeling import find_weighted_kernel, heavy_neighbourhoods
from hrgviz.clique.weighted.pivots import search_pivots
from hrgviz.clique.weighted.run import WeightedRun
from hrgviz.utils.arrays import Int32s

_MANY_LEFT = 30_000  # vertices
_RESTARTS = 16


def find_heaviest(run: WeightedRun) -> None:
    """Find a heavy clique greedily, peel the graph by its weight, and search the kernel."""
    if not run.graph.n:
        return
    heaviest_vertex = run.heaviest
    find_initial_clique(run)
    run.offer(run.best)
    _offer_greedy_cliques(run, heaviest_vertex)
    heavy = heavy_neighbourhoods(run)
    if len(heavy.vertices) > _MANY_LEFT:  # then a heavier start may save much of the peeling
        before, degrees = run.best_weight, np.diff(heavy.offsets)
        _offer_greedy_cliques(run, heavy.vertices[np.argpartition(-degrees, _RESTARTS)[:_RESTARTS]])
        if run.best_weight > before:
            heavy = heavy_neighbourhoods(run)
    run.initial_clique = run.heaviest
    peeling = find_weighted_kernel(run, heavy)
    if len(peeling.core):
        run.watch(partial(search_pivots, run, order_vertices(run, peeling)))


def _offer_greedy_cliques(run: WeightedRun, firsts: Int32s) -> None:
    """Run the greedy scan by degree from each of these vertices, and keep the heaviest clique."""
    run.begin(INIT, "Finding the initial clique")
    for first in firsts.reshape(-1, 1):
        run.offer(greedy_clique(run, all_rows(run.graph), ROW_LENGTHS, first))
