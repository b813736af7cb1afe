"""Solve for the hidden degrees at which each vertex has a given expected degree.

In the S¹ model, two vertices whose angles differ by Δφ are joined with probability

    1 / (1 + (sin(Δφ/2) / e^(y₁ + y₂))^(1/T)),

where a vertex's y is the logarithm of its hidden degree, in a unit that absorbs the model's
constants. With the radii r = R/2 − 2y, this is the hyperbolic model's probability, as far as
d = r₁ + r₂ + 2 ln sin(Δφ/2) holds for the distance d.

The mean of that probability over Δφ depends only on y₁ + y₂, and is tabulated. The expected degrees
are then the gradient of a convex function of all y. So solving for one degree's y after another,
again and again, converges.
"""

import math
from typing import NamedTuple

import numpy as np

from hrgviz.utils.arrays import Floats, Int32s, Int64s
from hrgviz.utils.jit import njit
from hrgviz.utils.progress import checkpoint

_DEGREE_BITS = 8  # degrees that share this many leading bits form a class, and differ by under 1%
_TOLERANCE = 1e-3  # of the sum of the expected degrees in a class
_MOST_PASSES, _MOST_STEPS = 300, 20
_FARTHEST = 25.0  # the bound on |y|, for degrees that the model reaches only in the limit
# The formula for d changes a pair's probability by about e^−r / 2 of itself, at the least radius r.
_LEAST_RADIUS = 5.0

# The table is even in the signed square root of y₁ + y₂, since at T = 0 it is steep just below 0.
_FIRST_ROOT, _LAST_ROOT, _ROOT_STEP = -7.0, 5.0, 1 / 128


class Radii(NamedTuple):
    """A `Radii` holds each vertex's radius, and the R and temperature that it was solved for."""

    r: Floats
    R: float
    temperature: float


def solve_radii(degrees: Int32s, temperature: float) -> Radii:
    """Return the radii at which vertices with uniform angles have these expected degrees.

    The degrees must be those of a graph without isolated vertices. No radius exceeds R.
    """
    if not len(degrees):
        return Radii(np.empty(0), _LEAST_RADIUS, temperature)
    dropped_bits = np.maximum(np.frexp(degrees)[1] - _DEGREE_BITS, 0)
    _, class_of, sizes = np.unique(
        degrees >> dropped_bits << dropped_bits, return_inverse=True, return_counts=True
    )
    wanted = np.bincount(class_of, degrees) / sizes
    y = np.log(wanted / math.sqrt(degrees.sum(dtype=np.int64)))
    table = _mean_probabilities(temperature)
    for _ in range(_MOST_PASSES):
        checkpoint("Solving for the hidden degrees")
        before = y.copy()
        if not _solve_each_class(y, wanted, sizes, table):
            break
        _extrapolate(y, y - before, wanted, sizes, table)
    # The lowest degree lies on the rim, unless the highest would then be too near the centre.
    R = max(-4 * y.min(), 4 * y.max() + 2 * _LEAST_RADIUS)
    # Rounding hides the last bits, in which maths libraries differ.
    return Radii(np.round(R / 2 - 2 * y, 6)[class_of], float(np.round(R, 6)), temperature)


def _mean_probabilities(temperature: float) -> Floats:
    """Return the probability of an edge at a uniform Δφ, for each y₁ + y₂ of the table.

    At T = 0 it is (2/π) arcsin e^(y₁ + y₂), or 1. A temperature has the effect of adding T times a
    logistic variate to y₁ + y₂, so the mean is taken over that variate.
    """
    roots = np.arange(_FIRST_ROOT, _LAST_ROOT + _ROOT_STEP, _ROOT_STEP)
    variates = np.arange(-300, 600) / 10 if temperature else np.zeros(1)
    density = np.cosh(variates / 2) ** -2
    sums = (roots * np.abs(roots))[:, None] + temperature * variates
    at_zero = np.arcsin(np.exp(np.minimum(sums, 0))) / (math.pi / 2)
    return np.asarray((at_zero * density).sum(axis=1) / density.sum())


@njit
def _solve_each_class(y: Floats, wanted: Floats, sizes: Int64s, table: Floats) -> bool:
    """Solve for each class's y in turn, given the others, and return whether any has changed.

    It takes Newton's steps of at most 1, and bisects where a step would leave the known bracket.
    """
    has_changed = False
    for own in range(len(y) - 1, -1, -1):
        low, high = -_FARTHEST, _FARTHEST
        for _ in range(_MOST_STEPS):
            degree, slope = _expected_degree(own, y, sizes, table)
            missing = wanted[own] - degree
            if abs(missing) * sizes[own] <= _TOLERANCE:
                break
            low, high = (y[own], high) if missing > 0 else (low, y[own])
            stepped = y[own] + missing / max(slope, abs(missing))
            y[own] = stepped if low < stepped < high else (low + high) / 2
            has_changed = True
    return has_changed


@njit
def _extrapolate(y: Floats, step: Floats, wanted: Floats, sizes: Int64s, table: Floats) -> None:
    """Add `step` to y, and go on with twice the step for as long as the convex function falls.

    Where a hub is joined to nearly all vertices, each pass moves only a little, but the same way.
    """
    while np.abs(step).max() <= 1 and np.abs(y + step).max() < _FARTHEST:
        ahead, descent = y + step, 0.0
        for own in range(len(y)):
            missing = wanted[own] - _expected_degree(own, ahead, sizes, table)[0]
            descent += sizes[own] * missing * step[own]
        if descent <= 0:
            return
        y[:], step = ahead, 2 * step


@njit
def _expected_degree(own: int, y: Floats, sizes: Int64s, table: Floats) -> tuple[float, float]:
    """Return the expected degree in the class `own`, and its derivative by that class's y."""
    degree, slope = 0.0, 0.0
    for other in range(len(y)):
        total = y[own] + y[other]
        root = math.copysign(math.sqrt(abs(total)), total)
        place = min(max((root - _FIRST_ROOT) / _ROOT_STEP, 0.0), len(table) - 1.0)
        row = min(int(place), len(table) - 2)
        rise = table[row + 1] - table[row]
        derivative = rise / (2 * _ROOT_STEP * max(abs(root), _ROOT_STEP / 2))
        partners = sizes[other] - (other == own)
        degree += partners * (table[row] + (place - row) * rise)
        slope += partners * derivative * (2 if other == own else 1)
    return degree, slope
