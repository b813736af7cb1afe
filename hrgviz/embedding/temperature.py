"""Estimate the temperature from the share of the edges that span a wide angle."""

import math

import numpy as np
from scipy import special

from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats

# Maps that are fitted at a temperature outside this range are no better.
_TEMPERATURES = np.linspace(1 / 3, 2 / 3, 21)
_LONG = 2.0  # an edge is long if it spans more than this many of its reaches at temperature 0
_SAMPLE_SIZE = 2**16


def reach_ratio(temperature: float) -> float:
    """Return a pair's reach at this temperature, divided by its reach at 0.

    The reach shrinks so as to keep the expected degrees, since warmth adds long edges.
    """
    return math.sin(math.pi * temperature) / (math.pi * temperature)


def estimate_temperature(graph: Graph, positions: Floats, cold_factors: Floats) -> float:
    """Return the temperature, from ⅓ to ⅔, at which the model has the graph's share of long edges.

    `cold_factors` are the reach factors at temperature 0. The graph must have an edge.
    """
    entries = np.arange(0, 2 * graph.m, 1 + 2 * graph.m // _SAMPLE_SIZE)
    u, v = graph.indptr.searchsorted(entries, "right") - 1, graph.indices[entries]
    gaps = np.abs(positions[u] - positions[v])
    is_long = np.minimum(gaps, 1 - gaps) > _LONG * cold_factors[u] * cold_factors[v]
    shares = [_share_of_long_edges(temperature) for temperature in _TEMPERATURES]
    return float(np.interp(is_long.mean(), shares, _TEMPERATURES))


def _share_of_long_edges(temperature: float) -> float:
    """Return the share of the integral of 1 / (1 + χ^β) that long edges make up."""
    chi = _LONG / reach_ratio(temperature)
    return float(special.betainc(1 - temperature, temperature, 1 / (1 + chi ** (1 / temperature))))
