"""Choose the radius R of the disk that gives an average degree."""

import functools
import math
from collections.abc import Callable

from hrgviz.errors import InputError
from hrgviz.limits import MAX_RADIUS
from hrgviz.model.degrees import edge_probability

_SMALLEST_RADIUS = 1e-3
_DECIMALS = 6


@functools.lru_cache(maxsize=256)
def exact_radius(n: int, alpha: float, avg_degree: float, temperature: float) -> float:
    """The R at which the expected average degree is `avg_degree`."""

    def degree(R: float) -> float:
        return (n - 1) * edge_probability(alpha, R, temperature)

    lowest, highest = degree(MAX_RADIUS), degree(_SMALLEST_RADIUS)
    if n == 1 or not lowest <= avg_degree <= highest:
        raise InputError(
            f"avg_degree must be above 0 and at most {highest:.4g} for n = {n:,}, not {avg_degree:g}"
        )
    R = _root(lambda R: math.log(degree(R) / avg_degree), _SMALLEST_RADIUS, MAX_RADIUS)
    return round(R, _DECIMALS)


def asymptotic_radius(n: int, alpha: float, avg_degree: float) -> float:
    """R = 2 ln(2 n α² / (π δ (α − ½)²))."""
    if alpha == 0.5 or not avg_degree > 0:
        raise InputError("the asymptotic calibration needs alpha above 0.5 and a positive degree")
    return round(
        2 * math.log(2 * n / math.pi * (alpha / (alpha - 0.5)) ** 2 / avg_degree), _DECIMALS
    )


def _root(falling: Callable[[float], float], a: float, b: float) -> float:
    at_a, at_b = falling(a), falling(b)
    while abs(at_b) > 1e-13 and abs(b - a) > 1e-11:
        c = b - at_b * (b - a) / (at_b - at_a)
        at_c = falling(c)
        if (at_c > 0) == (at_b > 0):
            at_a *= 1 - at_c / at_b if abs(at_c) < abs(at_b) else 0.5
        else:
            a, at_a = b, at_b
        b, at_b = c, at_c
    return b
