"""The hyperbolic plane in polar coordinates (r, φ): distances, balls, geodesics and isometries.

Every formula avoids the subtraction in the textbook law of cosines, which cancels to noise at the
radii of large graphs. None goes through disk coordinates, where those radii all round to 1.
"""

import math

import numpy as np

from hrgviz.utils.arrays import Floats
from hrgviz.utils.jit import njit

TAU = 2 * math.pi

Coordinate = float | Floats


@njit
def cosh_distance(r1: float, phi1: float, r2: float, phi2: float) -> float:
    """cosh of the distance between two points. It orders pairs as the distance does."""
    half_sine = math.sin((phi1 - phi2) / 2)
    return math.cosh(r1 - r2) + 2 * (math.sinh(r1) * math.sinh(r2)) * (half_sine * half_sine)


def distance(r1: Coordinate, phi1: Coordinate, r2: Coordinate, phi2: Coordinate) -> Floats:
    """Distances between points, with broadcasting; accurate for close points too."""
    # The formula of cosh_distance, rewritten with cosh d = 1 + 2 sinh²(d/2).
    radial = np.sinh((r1 - r2) / 2) ** 2
    angular = np.sinh(r1) * np.sinh(r2) * np.sin((phi1 - phi2) / 2) ** 2
    return np.asarray(2 * np.arcsinh(np.sqrt(radial + angular)))


def recentre(r: Coordinate, phi: Coordinate, r0: float, phi0: float) -> tuple[Floats, Floats]:
    """Move the points by the translation that takes (r0, φ0) to the origin.

    A negative r0 undoes the translation of the same size.
    """
    # A Lorentz boost along φ0. Its x is sinh r cos Δ cosh r0 − cosh r sinh r0, regrouped.
    turn = phi - phi0
    x = np.sinh(r - r0) - 2 * np.sinh(r) * math.cosh(r0) * np.sin(turn / 2) ** 2
    y = np.sinh(r) * np.sin(turn)
    return np.arcsinh(np.hypot(x, y)), np.mod(np.arctan2(y, x) + phi0, TAU)


def angular_reach(r1: Coordinate, r2: Coordinate, radius: float) -> Floats:
    """The largest Δφ at which points at radii r1 and r2 are within `radius`, or 0 if none."""
    gap = np.abs(r1 - r2)
    # cosh(radius) − cosh(gap), as a product.
    slack = 2 * np.sinh((radius + gap) / 2) * np.sinh((radius - gap) / 2)
    with np.errstate(over="ignore"):  # an infinite spread rightly gives no reach
        spread = np.maximum(2 * np.sinh(r1) * np.sinh(r2), np.finfo(float).tiny)
    return np.asarray(2 * np.arcsin(np.sqrt(np.clip(slack, 0, spread) / spread)))


def ball_outline(r0: float, phi0: float, radius: float) -> tuple[Floats, Floats]:
    """A closed curve around the ball at (r0, φ0)."""
    inner, outer = abs(r0 - radius), r0 + radius
    # The outline turns fastest at both ends, so the radii crowd there.
    r = inner + (outer - inner) * (1 - np.cos(np.linspace(0, math.pi, 240))) / 2
    reach = angular_reach(r, r0, radius)
    r = np.concatenate(([inner], r, [outer]))
    reach = np.concatenate(([math.pi if r0 < radius else 0.0], reach, [0.0]))
    # Fill in long turns.
    pieces = np.concatenate(([0], np.cumsum(1 + np.floor(np.abs(np.diff(reach)) / 0.02))))
    r, reach = (np.interp(np.arange(pieces[-1] + 1), pieces, values) for values in (r, reach))
    return np.concatenate((r, r[::-1])), phi0 + np.concatenate((reach, -reach[::-1]))
