"""Positions on a circle, measured in turns, where each component keeps to a sector of its own."""

from typing import NamedTuple

import numpy as np

from hrgviz.utils.arrays import Floats
from hrgviz.utils.jit import njit


class Sectors(NamedTuple):
    """For each vertex, the sector of its component."""

    middle: Floats
    width: Floats


@njit
def offset(turns: float) -> float:
    """The shorter way round: from −½ to ½."""
    return turns - np.rint(turns)


@njit
def confine(position: float, middle: float, width: float) -> float:
    """The nearest position strictly inside a sector."""
    limit = width * (0.5 - 1e-6)
    return middle + min(max(offset(position - middle), -limit), limit)


def spread(positions: Floats, arcs: Floats) -> Floats:
    """Keep the order, but give each vertex its arc of the circle and put it in the middle."""
    order = positions.argsort(kind="stable")
    ordered, spaced = arcs[order], np.empty(len(arcs))
    spaced[order] = ordered.cumsum() - ordered / 2
    return spaced
