"""Define the plane shapes that a still picture of the disk is made of.

The process that draws figures loads this module, so it imports nothing that loads slowly.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hrgviz.plots.disk.colour_raster import Shades
    from hrgviz.plots.disk.shading import Opacities
    from hrgviz.plots.disk.vertex_values import ColourKey
    from hrgviz.utils.arrays import Int32s, Points


@dataclass(frozen=True, eq=False, kw_only=True)
class Shape:
    """A `Shape` is a part of a still picture. These fields come from the layer that it draws."""

    name: str
    colour: str
    opacity: float
    legend: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Image(Shape):
    """An `Image` is Datashader's image of the graph, which fills the viewport."""

    pixels: Opacities


@dataclass(frozen=True, eq=False, kw_only=True)
class ColourImage(Shape):
    """A `ColourImage` is Datashader's image of the vertices' colours, which fills the viewport.

    A pixel holds 1 + the index of its colour in `palette`, or 0 for none.
    """

    pixels: Shades
    palette: list[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Lines(Shape):
    """A `Lines` shape holds edges as one polyline, with a NaN after each edge."""

    points: Points
    width: float
    dash: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves(Shape):
    """A `Curves` shape holds the polylines of an `Outline` layer.

    If `ends_at_rim`, as for a region round a vertex, they are to be cut off at the rim of the disk.
    """

    curves: list[Points]
    width: float
    dash: tuple[int, ...]
    fill: str
    fill_opacity: float
    texts: tuple[str, ...]
    ends_at_rim: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Scatter(Shape):
    """A `Scatter` puts a marker on each of the `marks`.

    With a `scale`, each marker has the colour of its mark's shade on that scale. If
    `keeps_names_away`, a vertex's name is set clear of its marker.
    """

    marks: Int32s
    marker: str
    size: float
    is_filled: bool
    line_colour: str
    line_width: float
    scale: ColourKey | None = None
    keeps_names_away: bool = True
