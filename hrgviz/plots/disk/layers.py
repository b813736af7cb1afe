"""Define the kinds of layer that a disk's picture is made of. Every back end draws each kind.

A layer says what to draw and in which style, but not where: that depends on the camera. A colour
is the name of a field of the theme, or "#rrggbb". Sizes and widths are in screen points.
"""

from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from hrgviz.utils.arrays import Int32s

USUAL_SIDE = 600  # sizes are given for a disk of this many screen points

_GROWTH_WITH_ZOOM = 0.15  # a `Scaled` value grows as this power of the magnification


class Scaled(NamedTuple):
    """A `Scaled` is a rule for a size or opacity that depends on the disk's side, zoom and content.

    The browser resizes and zooms a disk by itself, so it gets the rule rather than its outcome.

    Attributes
    ----------
    value
        The value in a disk of the usual side that is not zoomed, for at most `crowd` items.
    growth
        The value grows as this power of the disk's side.
    crowd
        The number of a layer's items beyond which the value shrinks.
    shrinkage
        It then shrinks as this power of the number of items.
    least, most
        The limits to which the value is clipped.
    zoomed
        The largest factor by which zooming in multiplies the clipped value.
    """

    value: float
    growth: float = 0
    crowd: int = 1
    shrinkage: float = 0
    least: float = 0
    most: float = 100
    zoomed: float = 1


_CLIQUE_EDGE_WIDTH = Scaled(1.5, growth=0.5, crowd=200, shrinkage=1, least=1)
_CLIQUE_EDGE_OPACITY = Scaled(10, shrinkage=0.65, least=0.08, most=0.75)


def evaluate(rule: Scaled | float, side: float, count: float, magnification: float = 1) -> float:
    """Return a rule's value for a layer that draws `count` items in a disk of this side.

    `evaluate` in layers.js does the same for the page.
    """
    if not isinstance(rule, Scaled):
        return rule
    value = rule.value * (side / USUAL_SIDE) ** rule.growth
    value *= (rule.crowd / max(count, rule.crowd)) ** rule.shrinkage
    zoom_factor = min(max(magnification, 1) ** _GROWTH_WITH_ZOOM, rule.zoomed)
    return min(max(value, rule.least), rule.most) * zoom_factor


@dataclass(frozen=True, eq=False)
class Layer:
    """A `Layer` is one part of a disk's picture. This base class has the fields of all kinds.

    Attributes
    ----------
    name
        The name that identifies it among the layers of its kind, from one frame to the next.
    indices
        Its vertices in the graph. In a frame, they are the numbers of those vertices' marks.
    legend
        The text of its entry in the legend, or "" for none.
    qualifier
        For a user's own layer, a word such as "highlight". It is added to the entry if that looks
        like another layer's.
    has_switch
        Whether it is left out when the setting `hide` lists its name.
    is_in_page_legend
        False if only still pictures show that entry, since the page explains the layer elsewhere.
    follows
        If not empty, the layer draws this in place of `indices`: the vertex in "focus", which is
        the "hovered" vertex or else the "selected" one; its "neighbours"; or the "spokes", which
        are its edges. Such a layer is left out while there is no such vertex.
    dimmed
        The factor on its opacity while a vertex is in focus.
    name_rank
        Where room is short, the vertices of a layer with a higher rank get their names first.
    """

    kind: ClassVar[str]

    name: str
    indices: Int32s = field(default_factory=lambda: np.empty(0, np.int32))
    _: KW_ONLY
    colour: str = "focus"
    opacity: Scaled | float = 1
    legend: str = ""
    qualifier: str = ""
    has_switch: bool = False
    is_in_page_legend: bool = True
    follows: Literal["", "focus", "hovered", "selected", "neighbours", "spokes"] = ""
    dimmed: float = 1
    name_rank: int = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeGraph(Layer):
    """A `WholeGraph` draws every edge and vertex, as Datashader's image or else as lines and dots.

    Attributes
    ----------
    under_highlights
        The factor on its opacity while any markers that have a legend entry are shown. The items
        that this rule counts are the edges in the viewport.
    edge_width
        The width of an edge in a vector file. On a screen, an edge is one pixel wide.
    """

    kind = "graph"

    under_highlights: Scaled | float
    edge_width: float
    edge_opacity: Scaled
    dot_size: Scaled
    dot_opacity: Scaled


@dataclass(frozen=True, eq=False, kw_only=True)
class Outline(Layer):
    """An `Outline` draws curves of the hyperbolic plane, and may fill them.

    Attributes
    ----------
    shape
        "rim" is the rim of the disk, "circles" are the circles of radius R/2 and R, and "ball" is
        the ball of radius R round a vertex. "first_half" and "second_half" are the halves of the
        lens of two vertices, or of the part of one vertex's ball that is no farther out than the
        vertex. "axis" is the line between those halves.
    dash
        The lengths of a dash and of a gap. It is empty for a solid line.
    texts
        A name to write beside each curve.
    """

    kind = "outline"

    shape: Literal["rim", "circles", "ball", "first_half", "second_half", "axis"]
    width: Scaled | float = 1
    dash: tuple[int, ...] = ()
    fill: str = ""
    fill_opacity: float = 1
    texts: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Edges(Layer):
    """An `Edges` layer draws a line for each pair of vertices in `indices`, joined or not."""

    kind = "edges"

    width: Scaled | float = 2.5
    dash: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class CliqueEdges(Layer):
    """A `CliqueEdges` layer draws a line between every two of its vertices, or `most` of those."""

    kind = "clique_edges"

    width: Scaled | float = _CLIQUE_EDGE_WIDTH
    opacity: Scaled | float = _CLIQUE_EDGE_OPACITY
    dimmed: float = 0.3
    most: int = 1600


@dataclass(frozen=True, eq=False, kw_only=True)
class Markers(Layer):
    """A `Markers` layer puts a marker on each of its vertices that is a mark of the frame.

    Attributes
    ----------
    shape
        Bokeh's name for the marker. A "cross" and an "x" cannot be filled.
    width
        The line width of a hollow marker. A filled one has an outline of half this width.
    most_outlined
        If there are more markers than this, they get no outline, which would hide their colour.
    """

    kind = "markers"

    shape: Literal["circle", "square", "diamond", "triangle", "star", "cross", "x"] = "circle"
    size: Scaled | float = 12
    is_filled: bool = True
    width: float = 1.5
    most_outlined: int = 400
    dimmed: float = 0.55


@dataclass(frozen=True, eq=False, kw_only=True)
class ColouredMarkers(Markers):
    """A `ColouredMarkers` layer shows each vertex that has a shade, in that colour.

    They get markers, or in a large graph the dots of Datashader's image. If the layer `follows`
    some vertices, it puts markers on just those.
    """

    kind = "coloured_markers"
