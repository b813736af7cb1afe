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


def inner_half(
    along: Floats, r0: float, phi0: float, radius: float, side: int
) -> tuple[Floats, Floats]:
    """Points on the outline of half of the ball at (r0, φ0), cut to within r0 of the origin.

    The half lies on one `side`, 1 or −1, of the line through the origin and the ball's centre.
    As `along` goes from 0 to 3, the outline leaves the origin by the ball's boundary, follows the
    circle of radius r0 to the centre, and returns by that line.
    """
    r = r0 * np.interp(along, [0, 1, 2, 3], [0, 1, 1, 0])
    reach = np.where(r + r0 <= radius, math.pi, angular_reach(r, r0, radius))
    return r, phi0 + side * reach * np.clip(2 - along, 0, 1)


def half_lens(
    along: Floats, u: tuple[float, float], v: tuple[float, float], side: int
) -> tuple[Floats, Floats]:
    """Like `inner_half`, for the lens of u and v: the points within d(u, v) of both."""
    length, bearing = map(float, recentre(*v, *u))
    return recentre(*inner_half(along, length, bearing, length, side), -u[0], u[1])


def ball_outline(
    r0: float, phi0: float, radius: float, within: float = math.inf
) -> tuple[Floats, Floats]:
    """A closed curve around the part of the ball at (r0, φ0) that lies `within` of the origin."""
    outer = min(r0 + radius, within)
    inner = min(abs(r0 - radius), outer)
    # The outline turns fastest at both ends, so the radii crowd there.
    r = inner + (outer - inner) * (1 - np.cos(np.linspace(0, math.pi, 240))) / 2
    reach = angular_reach(r, r0, radius)
    r = np.concatenate(([inner], r, [outer]))
    reach = np.concatenate(([math.pi if r0 < radius else 0.0], reach, [0.0]))
    # Fill in long turns, such as the arc along the cut.
    pieces = np.concatenate(([0], np.cumsum(1 + np.floor(np.abs(np.diff(reach)) / 0.02))))
    r, reach = (np.interp(np.arange(pieces[-1] + 1), pieces, values) for values in (r, reach))
    return np.concatenate((r, r[::-1])), phi0 + np.concatenate((reach, -reach[::-1]))
