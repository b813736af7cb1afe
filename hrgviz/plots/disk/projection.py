"""From the hyperbolic plane to the picture: the two projections, and the part in view."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from hrgviz import geometry
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats, Points
from hrgviz.utils.threads import map_chunks, spans

PROJECTIONS = ("poincare", "native")
MARGIN = 1.045  # room around the unit disk for the markers on its rim
_REFINEMENTS = 10

Curve = Callable[[Floats], tuple[Floats, Floats]]  # from parameters to r and φ


class Viewport(NamedTuple):
    """The square in view, its side in screen points, and the screen's pixels per point."""

    left: float = -MARGIN
    bottom: float = -MARGIN
    side: float = 2 * MARGIN
    points: int = 600
    pixel_ratio: float = 1.0

    @classmethod
    def covering(
        cls,
        x_range: tuple[float, float],
        y_range: tuple[float, float],
        points: int,
        pixel_ratio: float = 1.0,
    ) -> "Viewport":
        """The viewport of a plot with these ranges."""
        (left, right), (bottom, top) = sorted(x_range), sorted(y_range)
        side = max(right - left, top - bottom, 1e-12)
        return cls(float(left), float(bottom), float(side), int(points), float(pixel_ratio))


@register_jitable
def middle_of(view: Viewport) -> complex:
    """Not a property, since kernels need it too."""
    return complex(view.left + view.side / 2, view.bottom + view.side / 2)


@dataclass(frozen=True)
class Projection:
    """Places points in the unit disk.

    "poincare" puts radius r at tanh(r/2), after moving `centre` to the origin. "native" puts it
    at r / `extent`.
    """

    kind: str
    extent: float
    centre: tuple[float, float] | None = None

    @classmethod
    def of(cls, graph: Graph, kind: str, centre: int | None = None) -> "Projection":
        """The projection of a graph's disk. Only the Poincaré disk moves to a `centre` vertex."""
        r, phi, R = coordinates(graph)
        extent = max(R, float(r.max(initial=0.0))) or 1.0
        if centre is None or kind != "poincare":
            return cls(kind, extent)
        return cls(kind, extent, (float(r[centre]), float(phi[centre])))

    @property
    def has_arcs(self) -> bool:
        """Whether edges are drawn as geodesic arcs rather than straight."""
        return self.kind == "poincare"

    def place(self, r: geometry.Coordinate, phi: geometry.Coordinate) -> Points:
        """The positions of points."""
        return self._flatten(*self._moved(r, phi))

    def place_vertices(self, graph: Graph) -> Points:
        """The positions of all vertices."""
        r, phi, _ = coordinates(graph)
        positions = np.empty(graph.n, np.complex128)

        def fill(span: tuple[int, int]) -> None:
            part = slice(*span)
            positions[part] = self.place(r[part], phi[part])

        map_chunks(fill, spans(graph.n, 2**16), "Placing vertices")
        return positions

    def ball(self, r: float, phi: float, radius: float) -> Points:
        """The outline of a ball; in the native view, of its part inside the graph's disk."""
        r, phi = map(float, self._moved(r, phi))
        within = np.inf if self.has_arcs else self.extent
        return self._flatten(*geometry.ball_outline(r, phi, radius, within))

    def follow(self, curve: Curve, start: float, stop: float, view: Viewport) -> Points:
        """A curve as a polyline, finest in view; in the native view, cut to the graph's disk."""
        middle = middle_of(view)
        along = np.linspace(start, stop, 121)
        for _ in range(_REFINEMENTS):
            r, phi = self._moved(*curve(along))
            points = self._flatten(r if self.has_arcs else np.minimum(r, self.extent), phi)
            longest = np.maximum(view.side, abs(points[1:] - middle)) / view.points
            pieces = np.clip(np.ceil(abs(np.diff(points)) / longest), 1, 16)
            if pieces.max() == 1:
                break
            cuts = np.concatenate(([0], np.cumsum(pieces)))
            along = np.interp(np.arange(cuts[-1] + 1), cuts, along)
        return points

    def _moved(self, r: geometry.Coordinate, phi: geometry.Coordinate) -> tuple[Floats, Floats]:
        if self.centre is None:
            return np.asarray(r), np.asarray(phi)
        return geometry.recentre(r, phi, *self.centre)

    def _flatten(self, r: Floats, phi: Floats) -> Points:
        rho = np.tanh(r / 2) if self.has_arcs else r / self.extent
        return np.asarray(rho * np.exp(1j * phi))


def coordinates(graph: Graph) -> tuple[Floats, Floats, float]:
    """r, φ and R of a graph that must have them."""
    if graph.r is None or graph.phi is None or graph.R is None:
        raise InputError("the graph has no coordinates; hrgviz.embed gives it some")
    return graph.r, graph.phi, graph.R
