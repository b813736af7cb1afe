"""Draw the vertices of an inferred map a little apart, so that none hides another.

The most likely angles put the members of a community at nearly one angle. Only the picture moves
them: distances, routes, tooltips and files have the graph's own angles.
"""

import numpy as np

from hrgviz.geometry import TAU
from hrgviz.utils.arrays import Floats

# The least gap is this share of the gap at even spacing. It is larger in a small graph, whose
# picture shows each vertex.
_SIZES, _SHARES = (100, 250), (0.75, 0.4)
_WIDEST_GAP = 0.14  # in radians; it keeps a small part of a map where it is in the whole


def spaced_angles(phi: Floats) -> Floats:
    """Return angles in the same order round the circle, with a least gap between neighbours.

    The largest move is as small as it can be, and a vertex far from any crowd does not move.
    """
    n = len(phi)
    if n < 2:
        return phi
    gap = min(np.interp(n, _SIZES, _SHARES) * TAU / n, _WIDEST_GAP)
    angles = np.mod(phi, TAU)
    order = angles.argsort(kind="stable")
    # Go three times round the circle, so that a crowd at angle 0 is spaced like any other.
    unrolled = np.concatenate([angles[order] + TAU * lap for lap in (-1, 0, 1)])
    steps = gap * np.arange(3 * n)
    # The gaps are wide enough wherever `slack` does not fall. Pushing the crowds forwards and
    # pushing them backwards both achieve that, and so does the mean of the two.
    slack = unrolled - steps
    forwards = np.maximum.accumulate(slack)
    backwards = np.minimum.accumulate(slack[::-1])[::-1]
    angles[order] += ((forwards + backwards) / 2 - slack)[n : 2 * n]
    return np.mod(angles, TAU)
