"""Compute how likely the edges and non-edges of a vertex are, at a given position.

Two vertices are joined with probability 1 / (1 + χ^β), where β is 1 / temperature. Here χ is the
angle between them divided by their reach: the angle at which that probability is ½. The reach is
the product of their two reach factors, each proportional to the vertex's hidden degree.

The cost is the negative log-likelihood. So an edge costs ln(1 + χ^β), and a non-edge ln(1 + χ^−β).
Non-edges are summed only up to a few reaches. The number of those grows like the vertex's degree,
so a pass over all vertices takes linear time.
"""

import math
from typing import NamedTuple

import numpy as np

from hrgviz.embedding.nearby import ReachBands, slots_near
from hrgviz.embedding.passes import vertex_batches
from hrgviz.embedding.sectors import offset
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.jit import jitable_inline
from hrgviz.utils.progress import checkpoint

_NEAR = 8.0  # a pair is near if its χ is at most this
# These two keep a vertex from leaving its neighbours for an empty spot, which predicts unseen edges
# worse.
_SOFTENING = 0.4  # for a non-edge, χ counts as √(χ² + this²)
_EDGE_WEIGHT = 1.3  # the factor on the cost of an edge

# Functions of χ are looked up in tables, by the leading bits of χ as a float32: its exponent, and
# 5 bits that cut each doubling into 32 steps.
_DROPPED_BITS = 18
_TABLE_SIZE = 2 ** (31 - _DROPPED_BITS)


class Layout(NamedTuple):
    """A `Layout` holds the graph's rows, and each vertex's position and 1 / reach factor."""

    indptr: Int32s
    indices: Int32s
    positions: Floats
    inverse_factors: Floats


class Tables(NamedTuple):
    """A `Tables` holds three functions of a pair's χ.

    Attributes
    ----------
    non_edge_costs
        The cost of a non-edge, lowered so that it falls to 0 where the pair is no longer near.
    edge_costs
        The cost of an edge, less that of a non-edge.
    probabilities
        The probability of an edge if the pair is near, and otherwise 0.
    """

    non_edge_costs: Floats
    edge_costs: Floats
    probabilities: Floats


def tabulate(beta: float) -> Tables:
    """Return the tables, with each function taken at the middle of each step."""
    middles = (2 * np.arange(_TABLE_SIZE, dtype=np.int32) + 1) << (_DROPPED_BITS - 1)
    infinity = np.float32(np.inf).view(np.int32)
    chi = np.minimum(middles, infinity - 1).view(np.float32).astype(np.float64)
    odds = np.hypot(chi, _SOFTENING) ** -beta
    non_edge_costs = np.maximum(np.log1p(odds) - math.log1p(_NEAR**-beta), 0)
    edge_costs = _EDGE_WEIGHT * np.log1p(chi**beta) - non_edge_costs
    return Tables(non_edge_costs, edge_costs, np.where(chi <= _NEAR, odds / (1 + odds), 0))


def far_degrees(bands: ReachBands, beta: float) -> Floats:
    """Return, for each slot, the expected number of its neighbours that are not near it.

    This takes the vertices to be spread evenly, and the probability to be χ^−β.
    """
    factors, sizes = 1 / bands.inverse_factors, np.diff(bands.band_starts)
    totals = np.add.reduceat(factors, bands.band_starts[:-1])
    opposite = np.maximum(0.5 / np.outer(totals / sizes, totals / sizes), _NEAR)  # χ at half a turn
    integrals = 2 * (_NEAR ** (1 - beta) - opposite ** (1 - beta)) / (beta - 1)
    return factors * np.repeat((integrals * totals).sum(axis=1), sizes)


@jitable_inline
def sum_over_near(
    table: Floats, bands: ReachBands, position: float, inverse_factor: float
) -> float:
    """Return the sum of `table` over the pairs of a vertex at `position` with all others.

    The table must be 0 for pairs that are not near.
    """
    total, span = 0.0, _NEAR / inverse_factor
    for band in range(len(bands.largest_factors)):
        slot, count = slots_near(bands, band, position, span * bands.largest_factors[band])
        for _ in range(count):
            if slot == bands.band_starts[band + 1]:
                slot = bands.band_starts[band]
            inverse_reach = inverse_factor * bands.inverse_factors[slot]
            total += _look_up(table, bands.positions[slot] - position, inverse_reach)
            slot += 1
    return total


@jitable_inline
def vertex_cost(
    layout: Layout, bands: ReachBands, tables: Tables, v: int, position: float
) -> float:
    """Return the cost of the pairs of v, if it were at `position`. `bands` must not count v."""
    indptr, indices, positions, inverse_factors = layout
    cost = sum_over_near(tables.non_edge_costs, bands, position, inverse_factors[v])
    for i in range(indptr[v], indptr[v + 1]):
        u = indices[i]
        inverse_reach = inverse_factors[u] * inverse_factors[v]
        cost += _look_up(tables.edge_costs, positions[u] - position, inverse_reach)
    return cost


@jitable_inline
def _look_up(table: Floats, turns: float, inverse_reach: float) -> float:
    """Return the table's value for a pair whose positions differ by `turns`."""
    chi = np.float32(abs(offset(turns) * inverse_reach))
    return table[chi.view(np.uint32) >> _DROPPED_BITS]


def edge_cost(graph: Graph, positions: Floats) -> float:
    """Return the total cost of the edges at β = 2, with the degrees as hidden degrees.

    This is enough to compare evenly spread layouts, since their non-edges cost about the same.
    """
    factors, total = graph.degrees / math.sqrt(4 * math.pi * graph.m), 0.0
    for start, stop in vertex_batches(graph.degrees):
        u = np.repeat(np.arange(start, stop), graph.degrees[start:stop])
        v = graph.indices[graph.indptr[start] : graph.indptr[stop]]
        gaps = np.abs(positions[u] - positions[v])
        total += np.log1p((np.minimum(gaps, 1 - gaps) / (factors[u] * factors[v])) ** 2).sum()
        checkpoint("Comparing layouts")
    return total
