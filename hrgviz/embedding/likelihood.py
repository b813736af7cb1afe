"""Move each vertex to where its edges and non-edges are most likely.

At temperature ½ two vertices are joined with probability 1 / (1 + χ²), where χ is their angular
gap over a reach proportional to the product of their degrees. So an edge costs ln(1 + χ²) and any
other pair ln(1 + χ⁻²), which matters only within a few reaches. The first sum is taken exactly.
The second is read from histograms of all other vertices, one for each pair of degree bands, with
cells as wide as that pair's repulsion extends.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrgviz.embedding.passes import pass_count, vertex_batches
from hrgviz.embedding.sectors import Sectors, confine, offset
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats, Int32s, Int64s
from hrgviz.utils.jit import njit
from hrgviz.utils.progress import checkpoint

_ACTIVITY = "Fitting angles by likelihood"
_TRIALS = 8
_CELL_REACHES = 2.5
_WIDEST_JUMP = 0.3


class _Vertices(NamedTuple):
    indptr: Int32s
    indices: Int32s
    roots: Floats  # the reach of a pair, in turns, is the product of theirs
    bands: Int32s  # log₂ of the degree
    positions: Floats


class _Histograms(NamedTuple):
    """Histogram [a, b] counts the vertices of band b, as a vertex of band a feels them."""

    sizes: Int64s
    starts: Int64s
    costs: Floats  # of one vertex in a cell
    counts: NDArray[np.float32]


def refine(graph: Graph, positions: Floats, sectors: Sectors, rng: np.random.Generator) -> None:
    """Improve `positions` in place, for a graph with at least one edge."""
    degrees, unit = np.maximum(graph.degrees, 1), _unit_root(graph)
    bands = np.rint(np.log2(degrees)).astype(np.int32)
    vertices = _Vertices(graph.indptr, graph.indices, unit * degrees, bands, positions)
    histograms = _empty_histograms(unit * 2.0 ** np.arange(bands.max() + 1), graph.n)
    runs = vertex_batches(graph.degrees + 2 * len(histograms.sizes))
    for start, stop in runs:
        checkpoint(_ACTIVITY, 0.0)
        _fill_histograms(vertices, histograms, start, stop)
    sweeps = pass_count(graph.indptr, 2, 12)
    for done, (start, stop) in enumerate(sweeps * runs):
        checkpoint(_ACTIVITY, done / (sweeps * len(runs)))
        _sweep(vertices, sectors, histograms, start, rng.random((stop - start, _TRIALS)))


def edge_cost(graph: Graph, positions: Floats) -> float:
    """The cost of all edges. It ranks evenly spread layouts, whose other pairs cost alike."""
    roots, total = _unit_root(graph) * graph.degrees, 0.0
    for start, stop in vertex_batches(graph.degrees):
        u = np.repeat(np.arange(start, stop), graph.degrees[start:stop])
        v = graph.indices[graph.indptr[start] : graph.indptr[stop]]
        gaps = np.abs(positions[u] - positions[v])
        total += np.log1p((np.minimum(gaps, 1 - gaps) / (roots[u] * roots[v])) ** 2).sum()
        checkpoint("Comparing layouts")
    return total


def _unit_root(graph: Graph) -> float:
    """The root of degree 1. Its reaches are half the model's, as real networks route better so."""
    return 1 / math.sqrt(4 * math.pi * graph.m)


def _empty_histograms(band_roots: Floats, n: int) -> _Histograms:
    reach = np.outer(band_roots, band_roots)
    sizes = np.clip(np.rint(1 / (_CELL_REACHES * reach)), 1, 2 * n).astype(np.int64)
    starts = sizes.cumsum().reshape(sizes.shape) - sizes
    # ln(1 + χ⁻²) integrates to 2π over χ.
    return _Histograms(
        sizes, starts, 2 * math.pi * reach * sizes, np.zeros(sizes.sum(), np.float32)
    )


@njit
def _fill_histograms(vertices: _Vertices, histograms: _Histograms, start: int, stop: int) -> None:
    for v in range(start, stop):
        _count(histograms, vertices.bands[v], vertices.positions[v], 1.0)


@njit
def _sweep(
    vertices: _Vertices, sectors: Sectors, histograms: _Histograms, start: int, draws: Floats
) -> None:
    """Try each vertex beside random neighbours and beside its best place so far; keep the best."""
    indptr, indices, roots, bands, positions = vertices
    for v in range(start, start + len(draws)):
        first, degree = indptr[v], indptr[v + 1] - indptr[v]
        if degree == 0:
            continue
        _count(histograms, bands[v], positions[v], -1.0)
        position, best, lowest = positions[v], positions[v], math.inf
        for trial in range(_TRIALS):
            if trial:
                pick = draws[v - start, trial] * degree
                u = indices[first + int(pick)]
                jump = (pick - int(pick) - 0.5) * min(3 * roots[u] * roots[v], _WIDEST_JUMP)
                position = jump + (best if trial % 4 == 1 else positions[u])
                position = confine(position, sectors.middle[v], sectors.width[v])
            cost, product = _non_edge_cost(histograms, bands[v], position), 1.0
            for i in range(first, first + degree):
                u = indices[i]
                chi = offset(positions[u] - position) / (roots[u] * roots[v])
                product *= 1 + chi * chi
                if product > 1e200:  # one logarithm serves many edges
                    cost, product = cost + math.log(product), 1.0
            cost += math.log(product)
            if cost < lowest:
                best, lowest = position, cost
        positions[v] = best
        _count(histograms, bands[v], best, 1.0)


@njit
def _count(histograms: _Histograms, band: int, position: float, amount: float) -> None:
    sizes, starts, _, counts = histograms
    for other in range(len(sizes)):
        left, right, share = _cells(starts[other, band], sizes[other, band], position)
        counts[left] += amount * (1 - share)
        counts[right] += amount * share


@njit
def _non_edge_cost(histograms: _Histograms, band: int, position: float) -> float:
    sizes, starts, costs, counts = histograms
    total = 0.0
    for other in range(len(sizes)):
        left, right, share = _cells(starts[band, other], sizes[band, other], position)
        total += costs[band, other] * (counts[left] * (1 - share) + counts[right] * share)
    return total


@njit
def _cells(start: int, size: int, position: float) -> tuple[int, int, float]:
    """The two cells of a histogram that share `position`, and the share of the second."""
    cell = min(int(position * size), size - 1)
    return start + cell, start + (cell + 1 if cell + 1 < size else 0), position * size - cell
