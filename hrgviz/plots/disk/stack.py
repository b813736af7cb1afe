"""Stack all layers of a disk's picture from bottom to top, in one order for every back end."""

from dataclasses import replace

from hrgviz.plots.disk.highlights import Highlights
from hrgviz.plots.disk.layers import (
    ColouredMarkers,
    Edges,
    Layer,
    Markers,
    Outline,
    Scaled,
    WholeGraph,
)
from hrgviz.plots.disk.texts import entry_beside

GRAPH = WholeGraph(
    "graph",
    colour="edges",
    dimmed=0.5,
    under_highlights=Scaled(1, crowd=10_000, shrinkage=0.15, least=0.8),
    edge_width=0.7,
    edge_opacity=Scaled(9, shrinkage=0.45, least=0.17, most=0.5),
    dot_size=Scaled(167, growth=1, shrinkage=0.55, least=0.5, most=6),
    dot_opacity=Scaled(25, shrinkage=0.5, least=0.45, most=0.9),
)
CIRCLES = Outline(
    "circles",
    shape="circles",
    colour="text",
    opacity=0.55,
    dash=(5, 4),
    texts=("R/2", "R"),
    legend="R/2, R",
    has_switch=True,
)

COLOURED_DOT = Scaled(120, growth=1, shrinkage=0.45, least=3.5, most=10)

_RIM = Outline("rim", shape="rim", colour="border", fill="disk")
_GRAPH_OF_A_STEP = replace(GRAPH, opacity=0.3, under_highlights=1, dimmed=1)
_COLOURING = ColouredMarkers("colouring", size=COLOURED_DOT, dimmed=1)

# These layers highlight the vertex in focus: the hovered one, or else the selected one.
_BALL = Outline("ball", shape="ball", follows="focus", fill="focus", fill_opacity=0.1)
_SPOKES = Edges(
    "spokes",
    follows="spokes",
    width=Scaled(1.5, crowd=65, shrinkage=2, least=1),
    opacity=Scaled(0.8, crowd=65, shrinkage=2, least=0.35),
)
_NEIGHBOURS = Markers(
    "neighbours",
    follows="neighbours",
    size=Scaled(8, growth=0.5, crowd=30, shrinkage=0.2, least=3, most=9),
    legend="Neighbours",
    is_in_page_legend=False,
    dimmed=1,
)
_RINGED_NEIGHBOURS = replace(
    _NEIGHBOURS,
    size=Scaled(12, growth=0.33, crowd=30, shrinkage=0.12, least=7, most=13),
    is_filled=False,
)
# In a crowd, the rings round some neighbours would cover the colours of others.
_COLOURED_NEIGHBOURS = replace(_COLOURING, name="coloured-neighbours", follows="neighbours")
_HOVERED = Markers("hovered", follows="hovered", size=14, dimmed=1, name_rank=3)
_SELECTED = Markers(
    "selected",
    follows="selected",
    shape="star",
    size=26,
    legend="Selected",
    is_in_page_legend=False,
    dimmed=1,
    name_rank=3,
)
_RING = Markers("ring", follows="focus", size=30, is_filled=False, dimmed=1, name_rank=3)


def disk_layers(
    highlights: Highlights, *, is_coloured: bool = False, is_large: bool = False
) -> list[Layer]:
    """Return all layers of a picture: the graph, then regions, then lines, and then markers.

    If `is_coloured`, the vertices have colours, and the highlights' markers are made hollow so as
    not to hide them. If the graph also `is_large`, the colours fill whole regions, so they lie
    beneath the highlights' lines, but over the ball and the edges of the vertex in focus.
    """
    outlines = [layer for layer in highlights.layers if isinstance(layer, Outline)]
    markers = [layer for layer in highlights.layers if isinstance(layer, Markers)]
    lines = [layer for layer in highlights.layers if not isinstance(layer, Outline | Markers)]
    below: list[Layer] = [_RIM, _GRAPH_OF_A_STEP if highlights.is_step else GRAPH]
    focus: list[Layer] = [] if highlights.is_subproblem else [_BALL, _SPOKES]
    neighbours = [_RINGED_NEIGHBOURS, _COLOURED_NEIGHBOURS] if is_coloured else [_NEIGHBOURS]
    if is_coloured:
        markers = [replace(layer, is_filled=False) for layer in markers]
        if is_large:
            below, focus = [*below, *focus, _COLOURING], []
            markers = [*(_border_of(layer) for layer in markers if layer.qualifier), *markers]
        else:
            markers.insert(0, _COLOURING)
    layers = [*below, CIRCLES, *outlines, *lines, *focus, *markers]
    if highlights.is_subproblem:
        layers = [replace(layer, dimmed=1) for layer in (*layers, _RING)]
    else:
        layers += [*neighbours, _HOVERED, _SELECTED]
    return _with_distinct_entries(layers)


def _border_of(layer: Markers) -> Markers:
    """Return a border that sets hollow markers off from the colours beneath them."""
    name, width = f"{layer.name}-border", layer.width + 2
    return replace(layer, name=name, colour="disk", width=width, legend="")


def _with_distinct_entries(layers: list[Layer]) -> list[Layer]:
    """Qualify each legend entry of a user's that looks like another. The usual ones stay."""
    taken = [layer.legend for layer in layers if not layer.qualifier and not layer.follows]
    distinct = []
    for layer in layers:
        if layer.qualifier and layer.legend:
            taken.append(entry_beside(layer.legend, taken, layer.qualifier))
            distinct.append(replace(layer, legend=taken[-1]))
        else:
            distinct.append(layer)
    return distinct
