"""Project the hyperbolic plane onto the unit disk, and describe the square of it that is seen."""

import weakref
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from hrgviz import geometry
from hrgviz.graph import Graph, coordinates
from hrgviz.plots.disk.outliers import Trim, find_trim
from hrgviz.plots.disk.spacing import spaced_angles
from hrgviz.utils.arrays import Floats, Points
from hrgviz.utils.threads import map_chunks, spans

PROJECTIONS = ("poincare", "native")
MARGIN = 1.045  # room around the unit disk for the markers on its rim

# Spacing takes a sort, and every frame and image of a graph needs it.
_SPACED_ANGLES: weakref.WeakKeyDictionary[Graph, Floats] = weakref.WeakKeyDictionary()


class Viewport(NamedTuple):
    """A `Viewport` is the visible square of a disk, with its size on the screen.

    Attributes
    ----------
    left, bottom, side
        The square, in the coordinates of the unit disk.
    points
        Its side in screen points.
    pixel_ratio
        The screen's pixels per point.
    """

    left: float = -MARGIN
    bottom: float = -MARGIN
    side: float = 2 * MARGIN
    points: int = 600
    pixel_ratio: float = 1.0

    @classmethod
    def covering(
        cls, x_range: tuple[float, float], y_range: tuple[float, float], points: int
    ) -> "Viewport":
        """Return the smallest viewport that covers these ranges of a plot's axes."""
        (left, right), (bottom, top) = sorted(x_range), sorted(y_range)
        side = max(right - left, top - bottom, 1e-12)
        return cls(float(left), float(bottom), float(side), int(points))


@register_jitable  # a function rather than a property, since compiled code calls it too
def middle_of(viewport: Viewport) -> complex:
    """Return the viewport's centre as a complex number."""
    return complex(viewport.left + viewport.side / 2, viewport.bottom + viewport.side / 2)


class Camera(NamedTuple):
    """A `Camera` says how a disk is looked at: by which projection, viewport and origin.

    "poincare" moves the point `origin`, given as (r, φ), to the middle, and then puts radius r at
    tanh(r/2). "native" puts it at r / extent, where the extent is the radius of the graph's disk.
    """

    projection: str
    viewport: Viewport = Viewport()
    origin: tuple[float, float] | None = None

    @property
    def has_arcs(self) -> bool:
        """Return whether edges are drawn as geodesic arcs rather than straight."""
        return self.projection == "poincare"

    def place(self, r: Floats, phi: Floats, extent: float) -> Points:
        """Return the positions in the unit disk, as complex numbers, of points in polar form."""
        if self.origin:
            r, phi = geometry.recentre(r, phi, *self.origin)
        return self._flatten(r, phi, extent)

    def place_vertices(self, graph: Graph) -> Points:
        """Return the positions of all vertices in the unit disk."""
        r, phi = coordinates(graph)[0], drawn_angles(graph)
        trim, extent = trim_of(graph), extent_of(graph)
        positions = np.empty(graph.n, np.complex128)

        def fill(span: tuple[int, int]) -> None:
            part = slice(*span)
            positions[part] = self.place(trim.radii(r[part]), phi[part], extent)

        map_chunks(fill, spans(graph.n, 2**16), "Placing vertices")
        return positions

    def circle(self, radius: float, extent: float, centre: tuple[float, float] = (0, 0)) -> Points:
        """Return a hyperbolic circle as a polyline, by default about the middle of the graph."""
        r, phi = geometry.recentre(*centre, *self.origin) if self.origin else centre
        return self._flatten(*geometry.ball_outline(float(r), float(phi), radius), extent)

    def _flatten(self, r: Floats, phi: Floats, extent: float) -> Points:
        """Project points that have already been moved for `origin` into the unit disk."""
        rho = np.tanh(r / 2) if self.has_arcs else r / extent
        return np.asarray(rho * np.exp(1j * phi))


def trim_of(graph: Graph) -> Trim:
    """Return how the radii in the graph's picture differ from its own."""
    r, _, R = coordinates(graph)
    return find_trim(r, R)


def drawn_angles(graph: Graph) -> Floats:
    """Return the angles at which the vertices are drawn: their own, or spaced out if inferred."""
    _, phi, _ = coordinates(graph)
    if not graph.is_inferred:
        return phi
    if graph not in _SPACED_ANGLES:
        _SPACED_ANGLES[graph] = spaced_angles(phi)
    return _SPACED_ANGLES[graph]


def drawn_point(graph: Graph, vertex: int) -> tuple[float, float]:
    """Return the radius and the angle at which a vertex is drawn."""
    r, phi = coordinates(graph)[0], drawn_angles(graph)
    return float(trim_of(graph).radii(r[vertex])), float(phi[vertex])


def extent_of(graph: Graph) -> float:
    """Return the radius of a disk that holds every vertex as it is drawn."""
    (r, _, R), trim = coordinates(graph), trim_of(graph)
    if trim.outliers:
        return trim.rim - trim.shift or 1.0
    return max(R, float(r.max(initial=0.0))) or 1.0
