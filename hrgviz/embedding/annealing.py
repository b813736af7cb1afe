"""Fit the position and the reach factor of each vertex to the likelihood, by simulated annealing.

In each pass, every vertex tries a few positions. It takes a cheaper one always, and a dearer one
with a chance that falls from pass to pass. Its reach factor then moves towards the most likely one,
at which its expected degree is its degree.
"""

import math
from typing import NamedTuple

import numpy as np

from hrgviz.embedding.likelihood import (
    Layout,
    Tables,
    far_degrees,
    sum_over_near,
    tabulate,
    vertex_cost,
)
from hrgviz.embedding.nearby import ReachBands, sort_into_bands
from hrgviz.embedding.passes import pass_count, vertex_batches
from hrgviz.embedding.sectors import Sectors, confine
from hrgviz.embedding.temperature import estimate_temperature, reach_ratio
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.jit import jitable_inline, njit
from hrgviz.utils.progress import checkpoint

_ACTIVITY = "Fitting coordinates by likelihood"
_PASSES = 2, 64  # on a large graph and on a small one
_VERTEX_WORK = 8  # a vertex takes about as long as this many entries of its row
_TRIALS = 6  # new positions tried for each vertex in a pass
_COOLING = 0.015  # how much the tolerated rise in cost falls in each pass
_WIDEST_JUMP = 0.3  # the widest range of a trial's random offset, in turns
_EXTRA_DEGREE = 0.5  # added to every degree, since the lowest are low partly by chance
_MOST_LEEWAY = 3.0  # the largest ratio of a reach factor to its first value, either way


class _FactorFit(NamedTuple):
    """A `_FactorFit` holds, for each slot, what the fit of its reach factor needs."""

    first: Floats  # the factor that the degree alone suggests
    lowest: Floats
    highest: Floats
    far_degrees: Floats


def refine(graph: Graph, positions: Floats, sectors: Sectors, rng: np.random.Generator) -> Floats:
    """Move the vertices to more likely `positions`, in place. The graph must have an edge.

    Return the fitted reach factors, scaled to temperature 0.
    """
    checkpoint(_ACTIVITY, 0.0)
    # An isolated vertex counts as a leaf, so that both lie on the rim.
    hidden_degrees = np.maximum(graph.degrees, 1) + _EXTRA_DEGREE
    cold_factors = hidden_degrees / math.sqrt(2 * hidden_degrees.sum())
    temperature = estimate_temperature(graph, positions, cold_factors)
    scale, tables = math.sqrt(reach_ratio(temperature)), tabulate(1 / temperature)
    layout = Layout(graph.indptr, graph.indices, positions, 1 / (scale * cold_factors))
    leeway = _leeway(graph.degrees)
    passes = pass_count(graph.indptr, *_PASSES, vertex_work=_VERTEX_WORK)
    for done in range(passes):
        checkpoint(_ACTIVITY, done / passes)
        tolerance = _COOLING * max(passes - done - 2, 0)  # the last two passes only descend
        bands = sort_into_bands(positions, layout.inverse_factors)
        first = scale * cold_factors[bands.vertices]
        # The lowest factor sets the rim, so none may fall below the lowest first one.
        lowest = np.maximum(first / leeway, first.min())
        fit = _FactorFit(first, lowest, first * leeway, far_degrees(bands, 1 / temperature))
        for start, stop in vertex_batches(graph.degrees[bands.vertices] + _VERTEX_WORK):
            checkpoint(_ACTIVITY, (done + start / graph.n) / passes)
            draws = rng.random((stop - start, _TRIALS, 2))
            _fit_vertices(layout, sectors, bands, tables, fit, tolerance, start, draws)
    return 1 / (scale * layout.inverse_factors)


def _leeway(degrees: Int32s) -> float:
    """Return the ratio by which a reach factor may differ from its first value.

    It grows with the variance of the hidden degrees, which is that of the degrees less their mean.
    So the vertices of a regular graph stay on one circle, where noise would mislead greedy routes.
    """
    mean = float(degrees.mean())
    return min(1 + 4 * max(float(degrees.var()) - mean, 0) / mean**2, _MOST_LEEWAY)


@njit
def _fit_vertices(
    layout: Layout,
    sectors: Sectors,
    bands: ReachBands,
    tables: Tables,
    fit: _FactorFit,
    tolerance: float,
    start: int,
    draws: Floats,
) -> None:
    """Move the vertices of a batch of slots, and fit their reach factors.

    The batch begins at the slot `start`, and `draws` has two random numbers for each trial of each
    vertex. A vertex keeps its slot, so if it moves far, the non-edges to it are missed until the
    next pass.
    """
    for slot in range(start, start + len(draws)):
        v = bands.vertices[slot]
        degree = layout.indptr[v + 1] - layout.indptr[v]
        if degree == 0:
            continue
        position = trial_position = layout.positions[v]
        # Take v out of the sums: with next to no reach, it is near to no trial position.
        bands.positions[slot], bands.inverse_factors[slot] = position + 0.5, 1e20
        cost, allowance = math.inf, 0.0
        for trial in range(_TRIALS + 1):
            if trial:
                pick, luck = draws[slot - start, trial - 1, 0], draws[slot - start, trial - 1, 1]
                trial_position = _trial_position(layout, v, position, trial % 2 == 0, pick)
                trial_position = confine(trial_position, sectors.middle[v], sectors.width[v])
                allowance = -tolerance * math.log(1 - luck)
            trial_cost = vertex_cost(layout, bands, tables, v, trial_position)
            if trial_cost < cost + allowance:
                position, cost = trial_position, trial_cost
        inverse_factor = layout.inverse_factors[v]
        near_degree = sum_over_near(tables.probabilities, bands, position, inverse_factor)
        factor = _next_factor(fit, slot, 1 / inverse_factor, degree, near_degree)
        layout.positions[v] = bands.positions[slot] = position
        layout.inverse_factors[v] = bands.inverse_factors[slot] = 1 / factor


@jitable_inline
def _trial_position(layout: Layout, v: int, position: float, is_local: bool, draw: float) -> float:
    """Return a position near a random neighbour of v, or if `is_local`, one near `position`."""
    indptr, indices, positions, inverse_factors = layout
    degree = indptr[v + 1] - indptr[v]
    # The whole part of `pick` chooses a neighbour, and its fraction the offset.
    pick = draw * degree
    u = indices[indptr[v] + int(pick)]
    reach = 1 / (inverse_factors[u] * inverse_factors[v])
    jump = (pick - int(pick) - 0.5) * min(3 * reach, _WIDEST_JUMP)
    return position + jump / math.sqrt(degree) if is_local else positions[u] + jump


@jitable_inline
def _next_factor(
    fit: _FactorFit, slot: int, factor: float, degree: int, near_degree: float
) -> float:
    """Return a reach factor that brings the expected degree nearer to the degree.

    `near_degree` is the expected number of near neighbours. The first factor is a prior that weighs
    as much as one edge. The square root halves the step, since the neighbours' factors change too.
    """
    expected = near_degree + fit.far_degrees[slot] + factor / fit.first[slot]
    factor *= math.sqrt((degree + _EXTRA_DEGREE + 1) / expected)
    return min(max(factor, fit.lowest[slot]), fit.highest[slot])
