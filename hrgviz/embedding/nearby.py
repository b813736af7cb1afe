"""Find the vertices that lie within a few reaches of a position.

The vertices are put in bands by their reach factors, which `likelihood` defines. Each band cuts the
circle into as many equal cells as it has vertices, and lists its vertices cell by cell. So the
vertices of a band in any range of positions are one run of that list.
"""

import math
from typing import NamedTuple

import numpy as np

from hrgviz.utils.arrays import Floats, Int64s
from hrgviz.utils.jit import jitable_inline

_BAND_RATIO = 3.0  # of the largest reach factor in a band to the smallest


class ReachBands(NamedTuple):
    """A `ReachBands` lists the vertices by band, hubs first, and within each band by cell.

    A place in that list is called a slot.

    Attributes
    ----------
    band_starts
        The first slot of each band, which is also the number of its first cell, and then n.
    largest_factors
        The largest reach factor in each band.
    cell_starts
        The first slot of each cell, and then n.
    vertices, positions, inverse_factors
        For each slot, the vertex, its position, and 1 divided by its reach factor.
    """

    band_starts: Int64s
    largest_factors: Floats
    cell_starts: Int64s
    vertices: Int64s
    positions: Floats
    inverse_factors: Floats


def sort_into_bands(positions: Floats, inverse_factors: Floats) -> ReachBands:
    """Return the bands of at least one vertex. Every position must be at least 0 and below 1."""
    ratios = inverse_factors / inverse_factors.min()
    band = (np.log(ratios) / math.log(_BAND_RATIO)).astype(np.int64)
    sizes = np.bincount(band)
    starts = sizes.cumsum() - sizes
    cells = starts[band] + (positions * sizes[band]).astype(np.int64)
    vertices = cells.argsort(kind="stable")
    starts, inverse_factors = starts[sizes > 0], inverse_factors[vertices]
    return ReachBands(
        band_starts=np.append(starts, len(cells)),
        largest_factors=1 / np.minimum.reduceat(inverse_factors, starts),
        cell_starts=np.append(0, np.bincount(cells, minlength=len(cells)).cumsum()),
        vertices=vertices,
        positions=positions[vertices],
        inverse_factors=inverse_factors,
    )


@jitable_inline
def slots_near(bands: ReachBands, band: int, position: float, span: float) -> tuple[int, int]:
    """Return the first slot and the length of a run with all of `band` within `span` of `position`.

    A run that passes the band's last slot goes on at its first.
    """
    start = bands.band_starts[band]
    size = bands.band_starts[band + 1] - start
    low, high = math.floor((position - span) * size), math.floor((position + span) * size) + 1
    if high - low >= size:
        return start, size
    wrapped = 0
    if low < 0:
        low, wrapped = low + size, size
    elif high > size:
        high, wrapped = high - size, size
    first = bands.cell_starts[start + low]
    return first, bands.cell_starts[start + high] - first + wrapped
