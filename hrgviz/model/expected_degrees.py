"""Expected degrees in the model, by numerical integration.

At temperature 0 a vertex's neighbours are the points in the ball of radius R around it. At
temperature T each pair behaves as if it had a ball of its own, of radius R + 2Tx with x logistic.
So everything here is the mass of a ball, averaged over its radius and its centre.

A seed's graph depends on R, and R on these rules: their node counts must not change.
"""

import functools

import numpy as np
from numpy.typing import ArrayLike

from hrgviz.geometry import angular_reach
from hrgviz.utils.arrays import Floats
from hrgviz.utils.threads import spans

STEEPEST_ALPHA = 1e30  # from here on every radius rounds to R, and larger values would overflow

_FLAT_RADIUS = 1e-9  # smaller disks are Euclidean, and so all alike
_RADIAL_DECAY, _LOGISTIC_DECAY = 36.0, 16.0  # an integral ends where it has decayed by e^−this


def expected_degree(
    r: ArrayLike, n: int, alpha: float, R: float, temperature: float = 0.0
) -> Floats:
    """The expected degree of a vertex at each radius in `r`, among n − 1 random others.

    >>> expected_degree([0, 5, 10], 1000, 0.75, 10).round(1).tolist()
    [999.0, 137.6, 11.5]
    """
    radii = np.asarray(r, dtype=np.float64)
    shares = np.empty(radii.size)
    for start, stop in spans(radii.size, 256):  # each radius takes up to 1,000 nodes
        shares[start:stop] = _Disk(alpha, R, temperature).share_joined(radii.flat[start:stop])
    return (n - 1) * shares.reshape(radii.shape)


@functools.lru_cache(maxsize=4096)  # a sweep asks the same for every seed
def edge_probability(alpha: float, R: float, temperature: float) -> float:
    """The probability that two random vertices are joined."""
    disk = _Disk(alpha, R, temperature)
    r, weights = disk.radial_rule(np.zeros(()), np.asarray(disk.R))
    return float((weights * disk.share_joined(r)).sum())


class _Disk:
    """Integrals over the points of one model."""

    def __init__(self, alpha: float, R: float, temperature: float) -> None:
        self.alpha = min(alpha, STEEPEST_ALPHA)
        self.R = max(R, _FLAT_RADIUS)
        self.temperature = temperature

    def share_joined(self, r: Floats) -> Floats:
        """The probability that a random point is joined to the point at each radius in `r`."""
        R, T = self.R, self.temperature
        if T == 0:
            return self.ball_mass(r, np.asarray(R))
        # Balls of radius below 0 are empty, and above 2R hold the whole disk. In between their
        # mass grows as e^(Tx), against a density that falls as e^−|x|.
        whole = R / (2 * T)
        x, weights = np.concatenate(
            [
                np.multiply(_unit_rule(12), [[-1], [1]]) * min(whole, _LOGISTIC_DECAY / (1 + T)),
                np.multiply(_unit_rule(20), min(whole, _LOGISTIC_DECAY / (1 - T))),
            ],
            axis=1,
        )
        masses = self.ball_mass(r[:, None], R + 2 * T * x)
        beyond = np.exp(-whole) / (1 + np.exp(-whole))
        return (masses * weights / (2 * np.cosh(x / 2)) ** 2).sum(axis=1) + beyond

    def ball_mass(self, r: Floats, radius: Floats) -> Floats:
        """The probability that a random point is within `radius` of the point at `r`."""
        alpha, R = self.alpha, self.R
        # The ball holds whole circles up to this radius. Their mass is (cosh αr − 1)/(cosh αR − 1).
        enclosed = np.clip(radius - r, 0, R)
        whole_circles = (np.expm1(-alpha * enclosed) / np.expm1(-alpha * R)) ** 2
        whole_circles *= np.exp(alpha * (enclosed - R))
        circles, weights = self.radial_rule(np.abs(radius - r), np.minimum(radius + r, R))
        arcs = angular_reach(r[..., None], circles, radius[..., None]) / np.pi  # type: ignore[arg-type]
        return whole_circles + (weights * arcs).sum(axis=-1)

    def radial_rule(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Radii from `low` to `high` along a new last axis, weighted by the radial density."""
        alpha, R = self.alpha, self.R
        nodes, weights = _unit_rule(48 if self.temperature == 0 else 20)
        # Depths below the rim stay distinct at any α. With depth the density falls as e^(−α depth)
        # and degrees rise as e^(depth/2).
        top = (R - high)[..., None]
        span = np.clip(R - low[..., None] - top, 0, _RADIAL_DECAY / max(alpha - 0.5, 1e-9))
        depth = top + span * nodes
        r = R - depth
        density = np.exp(-alpha * depth) * -np.expm1(-2 * alpha * r)
        return r, span * weights * density * (alpha / np.expm1(-alpha * R) ** 2)


@functools.cache
def _unit_rule(count: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre on [0, 1] after x = sin² t, which smooths a square root at either end."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    turn = (nodes + 1) * (np.pi / 2)
    return np.sin(turn / 2) ** 2, weights * np.sin(turn) * (np.pi / 4)
