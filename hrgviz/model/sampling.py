"""Sample a hyperbolic random graph, or connect given points."""

import math

import numpy as np
from numpy.typing import ArrayLike

from hrgviz.arrays import Floats, Int32s, Int64s
from hrgviz.csr import build_adjacency
from hrgviz.errors import require_number
from hrgviz.geometry import TAU, angular_reach, cosh_distance
from hrgviz.graph import Graph, checked_coordinates
from hrgviz.jit import kernel
from hrgviz.limits import MAX_RADIUS
from hrgviz.model.planning import plan
from hrgviz.model.points import draw_points
from hrgviz.progress import checkpoint


def sample(
    n: int,
    alpha: float = 0.75,
    avg_degree: float | None = None,
    *,
    C: float | None = None,
    temperature: float = 0.0,
    seed: int = 0,
    calibration: str = "exact",
) -> Graph:
    """Sample a hyperbolic random graph."""
    p = plan(n, alpha, avg_degree, C=C, temperature=temperature, seed=seed, calibration=calibration)
    checkpoint("Placing points")
    return from_points(*draw_points(p.n, p.alpha, p.R, p.seed), p.R)


def from_points(r: ArrayLike, phi: ArrayLike, R: float) -> Graph:
    """Join the points that are within distance R of one another."""
    r, phi = checked_coordinates(r, phi)
    R = require_number("R", R, 0, MAX_RADIUS)
    angles, band = phi % TAU, r.astype(np.int64)
    order = np.lexsort((angles, band))
    starts = np.searchsorted(band[order], np.arange(band.max(initial=0) + 2))
    pairs = [np.empty((0, 2), np.int32)]
    for b in np.flatnonzero(np.diff(starts)):
        checkpoint("Connecting points")
        members, inner = order[starts[b] : starts[b + 1]], order[: starts[b + 1]]
        reach = angular_reach(np.minimum(r[inner], R), float(min(b, R)), R) * 1.001 + 1e-12
        reach[r[inner] + b <= R + 1e-6] = TAU
        ring = np.concatenate([angles[members] + shift for shift in (-TAU, 0, TAU)])
        low = np.searchsorted(ring, angles[inner] - reach)
        high = np.minimum(np.searchsorted(ring, angles[inner] + reach), low + len(members))
        pairs.append(_join(r, phi, R, inner, members, low, high))
    indptr, indices, _, _ = build_adjacency(len(r), np.concatenate(pairs))
    return Graph(indptr, indices, r=r, phi=phi, R=R)


@kernel
def _join(
    r: Floats, phi: Floats, R: float, inner: Int64s, members: Int64s, low: Int64s, high: Int64s
) -> Int32s:
    pairs = np.empty(((high - low).sum(), 2), np.int32)
    count, limit = 0, math.cosh(R)
    for i, u in enumerate(inner):
        for j in range(low[i], high[i]):
            v = members[j % len(members)]
            if (r[u], u) < (r[v], v) and cosh_distance(r[u], phi[u], r[v], phi[v]) <= limit:
                pairs[count, 0], pairs[count, 1] = u, v
                count += 1
    return pairs[:count]
