"""Edges above temperature 0: each pair independently, with probability 1 / (1 + e^((d − R)/2T)).

Along a walk the turn only grows, so a bound on the probability at one point holds for all later
ones. The walk skips ahead geometrically under that bound, and keeps the point that it lands on
with probability p / bound. Every pair is then an edge with probability exactly p.

Each vertex has a random stream of its own, so threads and batches do not matter. The bound and the
order of the draws do: they are part of what a seed means, and must not change.
"""

import functools
import math

import numpy as np

from hrgviz.model.bands import Bands, make_bands, positions_from, separation, walk_to
from hrgviz.model.edge_batches import Scan
from hrgviz.model.random_numbers import EDGE_STREAM, splitmix64, uniform
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.jit import njit


def thermal_scan(r: Floats, phi: Floats, R: float, temperature: float, seed: int) -> Scan:
    """The scan for points whose angles ascend within [0, 2π]."""
    return functools.partial(_scan, make_bands(r, phi, R), (R, temperature, np.uint64(seed)))


@njit
def _scan(
    bands: Bands,
    model: tuple[float, float, np.uint64],
    start: int,
    stop: int,
    budget: int,
    pairs: Int32s,
) -> tuple[int, int]:
    band_of, starts, inner_radius, vertices, angles, decays = bands
    R, temperature, seed = model
    cursors = positions_from(starts, vertices, start)
    count = 0
    for u in range(start, stop):
        if budget <= 0:
            return u, count
        key, draws = splitmix64(splitmix64(seed, np.int64(EDGE_STREAM)), u), 0
        own = band_of[u]
        angle, decay = angles[cursors[own]], decays[cursors[own]]
        cursors[own] += 1
        for band in range(own, -1, -1):
            low, high = starts[band], starts[band + 1]
            # e^d ≥ 2 cosh d − 1 ≥ 1 + 4 sinh r₁ sinh r₂ sin²(Δφ/2) bounds the probability.
            spread = 2 * (1 / decay - decay) * math.sinh(inner_radius[band])
            for side in range(1 if band == own else 2):
                direction, first = 1 - 2 * side, cursors[band] - side
                step, bound = 0, 1.0
                while step < high - low:
                    at, turn = walk_to(
                        angles, low, high, first + direction * step, direction, angle
                    )
                    if turn > math.pi:
                        break
                    sine = math.sin(turn / 2)
                    variate = bound * uniform(key, draws)
                    bound = _probability(1 + spread * sine * sine, R, temperature)
                    if variate < bound:
                        growth = _exp_distance(decay, decays[at], sine)
                        pairs[count, 0], pairs[count, 1] = u, vertices[at]
                        count += variate < _probability(growth, R, temperature)
                    step += 1 + _failures(bound, uniform(key, draws + 1), high - low)
                    draws += 2
        budget -= draws
    return stop, count


@njit
def _probability(exp_distance: float, R: float, temperature: float) -> float:
    exponent = (math.log(exp_distance) - R) / (2 * temperature)
    return 1 / (1 + math.exp(min(exponent, 700.0)))


@njit
def _exp_distance(decay1: float, decay2: float, half_sine: float) -> float:
    """e^d = cosh d + sinh d."""
    excess = separation(decay1, decay2, half_sine) / (2 * decay1 * decay2)  # cosh d − 1
    return 1 + excess + math.sqrt(excess) * math.sqrt(excess + 2)


@njit
def _failures(probability: float, quantile: float, most: int) -> int:
    """The trials that fail before the first success, up to `most`: a geometric variate."""
    if quantile <= probability:
        return 0
    return int(min(math.log(1 - quantile) / math.log1p(-probability), most))
