"""Draw the points of a sample, numbered by angle."""

import numpy as np

from hrgviz.arrays import Floats
from hrgviz.geometry import TAU
from hrgviz.jit import kernel
from hrgviz.model.stream import uniform, word


def draw_points(n: int, alpha: float, R: float, seed: int) -> tuple[Floats, Floats]:
    """The first n points of the seed's stream, by ascending angle."""
    quantiles, turns = _draw(n, np.uint64(seed))
    order = np.argsort(turns, kind="stable")
    quantiles = quantiles[order]
    if alpha * R > 80:
        r = R + np.log(quantiles) / alpha
    else:
        r = np.arcsinh(np.sqrt(quantiles) * np.sinh(alpha * R / 2)) * (2 / alpha)
    return np.minimum(r, R), turns[order] * TAU


@kernel
def _draw(n: int, seed: np.uint64) -> tuple[Floats, Floats]:
    key = word(seed, 0)
    quantiles, turns = np.empty(n), np.empty(n)
    for i in range(n):
        quantiles[i], turns[i] = uniform(key, 2 * i), uniform(key, 2 * i + 1)
    return quantiles, turns
