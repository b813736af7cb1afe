"""Order the vertices round the circle, from the coarsest level of the hierarchy to the finest.

The members of a group start at its position. Springs then draw each towards its neighbours, and
spreading them out again keeps the circle evenly filled.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.embedding.coarsening import Level, WeightedGraph
from hrgviz.embedding.passes import pass_count, vertex_batches
from hrgviz.embedding.sectors import Sectors, confine, offset, spread
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.jit import njit
from hrgviz.utils.progress import checkpoint

_RELAXATIONS = 3  # between two spreadings
_DAMPING = 0.7


class Arrangement(NamedTuple):
    """Where the vertices of one level are, and how much of the circle each takes."""

    positions: Floats
    arcs: Floats
    sectors: Sectors


def arrange(levels: list[Level], degrees: Int32s, rng: np.random.Generator) -> Arrangement:
    """Arrange the finest level. A component's sector grows with its vertices and edges."""
    component: Int32s = np.arange(len(degrees), dtype=np.int32)
    for level in levels:
        component = level.parents[component]
    shares = (np.bincount(component, degrees + 1) / np.bincount(component))[component]
    arcs = [shares / shares.sum()]
    for level in levels:
        arcs.append(np.bincount(level.parents, arcs[-1]))
    widths = arcs.pop()
    middles = spread(-widths, widths)  # the largest component first
    arrangement = Arrangement(middles, widths, Sectors(middles, widths))
    for level in reversed(levels):
        arrangement = _uncoarsen(arrangement, level, arcs.pop(), rng)
    return arrangement


def _uncoarsen(
    coarse: Arrangement, level: Level, arcs: Floats, rng: np.random.Generator
) -> Arrangement:
    links, parents = level
    sectors = Sectors(coarse.sectors.middle[parents], coarse.sectors.width[parents])
    positions = coarse.positions[parents] + arcs * rng.uniform(-0.01, 0.01, len(arcs))
    slack, runs = coarse.arcs[parents], vertex_batches(np.diff(links.indptr))
    for _ in range(pass_count(links.indptr, 2, 16)):
        for start, stop in _RELAXATIONS * runs:
            checkpoint("Ordering vertices round the disk")
            _relax(links, sectors, slack, start, stop, positions)
        positions = spread(positions, arcs)
    return Arrangement(positions, arcs, sectors)


@njit
def _relax(
    links: WeightedGraph, sectors: Sectors, slack: Floats, start: int, stop: int, positions: Floats
) -> None:
    """A reweighted least-squares step on Σ weight · ln(slack² + gap²): long edges hardly pull."""
    indptr, indices, weights = links
    for v in range(start, stop):
        force = stiffness = 0.0
        for i in range(indptr[v], indptr[v + 1]):
            u = indices[i]
            gap, near = offset(positions[u] - positions[v]), slack[u] + slack[v]
            spring = weights[i] / (gap * gap + near * near)
            force += spring * gap
            stiffness += spring
        if stiffness > 0:
            moved = positions[v] + _DAMPING * force / stiffness
            positions[v] = confine(moved, sectors.middle[v], sectors.width[v])
