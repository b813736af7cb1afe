"""Expected degrees in the model, by numerical integration."""

import functools

import numpy as np
from numpy.typing import ArrayLike

from hrgviz.arrays import Floats
from hrgviz.geometry import angular_reach

STEEPEST_ALPHA = 1e30
_NEGLIGIBLE = 36.0
_TINY_RADIUS = 1e-9


def expected_degree(
    r: ArrayLike, n: int, alpha: float, R: float, temperature: float = 0.0
) -> Floats:
    """The expected degree of a vertex at each radius in `r`."""
    alpha, R = min(alpha, STEEPEST_ALPHA), max(R, _TINY_RADIUS)
    return (n - 1) * _ball_mass(np.asarray(r, dtype=float), R, alpha, R)


def edge_probability(alpha: float, R: float, temperature: float) -> float:
    """The probability that two random vertices are joined."""
    alpha, R = min(alpha, STEEPEST_ALPHA), max(R, _TINY_RADIUS)
    r, weights = _radial_rule(np.zeros(()), np.asarray(R), alpha, R)
    return float((weights * _ball_mass(r, R, alpha, R)).sum())


def _ball_mass(r: Floats, radius: float, alpha: float, R: float) -> Floats:
    enclosed = np.clip(radius - r, 0, R)
    inner = (
        np.exp(alpha * (enclosed - R)) * (np.expm1(-alpha * enclosed) / np.expm1(-alpha * R)) ** 2
    )
    others, weights = _radial_rule(np.abs(radius - r), np.minimum(radius + r, R), alpha, R)
    return inner + (weights * angular_reach(r[..., None], others, radius)).sum(-1) / np.pi


def _radial_rule(low: Floats, high: Floats, alpha: float, R: float) -> tuple[Floats, Floats]:
    nodes, weights = _unit_rule(48)
    deepest = _NEGLIGIBLE / max(alpha - 0.5, 1e-9)
    top = (R - high)[..., None]
    span = np.clip(R - low[..., None] - top, 0, deepest)
    depth = top + span * nodes
    r = R - depth
    density = alpha * np.exp(-alpha * depth) * -np.expm1(-2 * alpha * r) / np.expm1(-alpha * R) ** 2
    return r, span * weights * density


@functools.cache
def _unit_rule(count: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    turn = (nodes + 1) * (np.pi / 2)
    return np.sin(turn / 2) ** 2, weights * np.sin(turn) * (np.pi / 4)
