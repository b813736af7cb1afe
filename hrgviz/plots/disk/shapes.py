"""A graph's picture in the plane, for one camera: what `plot_disk` and a figure draw."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from hrgviz.clique import Result
from hrgviz.clique.result import require_result_of
from hrgviz.embedding import embed
from hrgviz.graph import Graph
from hrgviz.plots.disk.arcs import edges_as_path
from hrgviz.plots.disk.frame import (
    MARKERS,
    SET_NAMES,
    WHOLE_GRAPH,
    Frame,
    Marker,
    build_frame,
    clique_name,
    even_sample,
    kernel_and_cliques,
    marks_in_role,
    result_highlights,
)
from hrgviz.plots.disk.projection import Camera
from hrgviz.plots.disk.raster import Opacities, rasterise
from hrgviz.plots.disk.vertex_values import Colouring
from hrgviz.utils.arrays import Int32s, Points

RIM = np.exp(1j * np.linspace(0, 2 * np.pi, 1441))

_CLIQUE_EDGES = 1600
_VECTOR_EDGES = 20_000
_NEIGHBOUR = Marker("neighbour", "circle", "focus", 7)
_SELECTED = Marker("selected", "star", "focus", 24)


class Selection(NamedTuple):
    """What a picture leaves out, the vertex that it lights, and what it shows of each vertex."""

    hide: Collection[str] = ()
    kernel_only: bool = False
    selected: int | None = None
    through: Result | None = None  # the largest clique through the selected vertex
    colouring: Colouring | None = None
    named: Int32s = np.empty(0, np.int32)  # vertices that must be marks


class MarkedSet(NamedTuple):
    name: str
    marker: Marker  # at its size in this picture
    marks: np.ndarray  # of the frame


class Shapes(NamedTuple):
    """Positions are in the unit disk. Edges are one polyline, with NaN after each."""

    frame: Frame
    positions: Points  # of the frame's marks
    image: Opacities | None  # of all edges and vertices; without it, `edges` has them all
    edges: Points
    circles: list[Points]
    ball: Points | None
    clique_edges: Points
    clique_opacity: float
    sets: list[MarkedSet]


def disk_shapes(
    graph: Graph,
    result: Result | None,
    camera: Camera,
    selection: Selection,
    prefers_vectors: bool = False,
) -> Shapes:
    """The shapes of a graph that has coordinates."""
    hide, kernel_only, selected, through, colouring, named = selection
    highlights = result_highlights(result, through)
    shown = kernel_and_cliques(result) if result and kernel_only else None
    if shown is None:
        vertices, edge_count = graph.n, graph.m
    else:
        vertices, edge_count = len(shown), int(graph.degrees[shown].sum()) // 2
    is_vectors = prefers_vectors and vertices <= WHOLE_GRAPH and edge_count <= _VECTOR_EDGES
    image, in_view = (None, graph.indices[:0]) if is_vectors else rasterise(graph, camera, shown)
    also = np.append(in_view, named)
    frame = build_frame(
        graph,
        highlights,
        shown=shown,
        selected=selected,
        also=also,
        colouring=colouring,
        for_hovering=False,
    )
    positions = camera.place(frame["r"], frame["phi"], frame["extent"])
    pairs = frame["edges"].reshape(-1, 2)

    names = SET_NAMES | {"clique": clique_name(result), "through": clique_name(through)}
    scale = max((camera.view.points / 600) ** 0.6, 0.55)
    sets = [
        MarkedSet(names[role], marker._replace(size=size * scale), marks_in_role(frame, role))
        for marker, size in zip(MARKERS, frame["sizes"], strict=True)
        if (role := marker.role) in highlights.roles and role not in hide
    ]
    if colouring:
        sets = [each._replace(marker=each.marker._replace(filled=False)) for each in sets]
    ball = None
    if selected is not None:
        own = frame["vertex"].searchsorted([selected])
        around = np.setdiff1d(pairs[(pairs == own).any(axis=1)], own)
        sets += [MarkedSet("Neighbours", _NEIGHBOUR, around), MarkedSet("Selected", _SELECTED, own)]
        centre = frame["r"][own[0]], frame["phi"][own[0]]
        ball = camera.circle(frame["R"], frame["extent"], centre)

    clique = marks_in_role(frame, "clique")[: 0 if "clique" in hide else None]
    joined = clique[even_sample(np.column_stack(np.triu_indices(len(clique), 1)), _CLIQUE_EDGES)]
    radii = [] if "circles" in hide else [frame["R"] / 2, frame["R"]]
    return Shapes(
        frame,
        positions,
        image,
        edges_as_path(positions[pairs[: None if is_vectors else 0]], camera),
        [camera.circle(radius, frame["extent"]) for radius in radii],
        ball,
        edges_as_path(positions[joined], camera),
        float(np.clip(10 / max(len(joined), 1) ** 0.65, 0.08, 0.75)),
        sets,
    )


def coloured_dots(shapes: Shapes) -> list[tuple[str, str, np.ndarray]]:
    """The name, the colour and the marks of each category."""
    key, shades = shapes.frame["colour_key"], shapes.frame["shades"]
    pairs = enumerate(zip(key["categories"], key["palette"], strict=False)) if key else ()
    return [(name, colour, np.flatnonzero(shades == shade)) for shade, (name, colour) in pairs]


def drawable(graph: Graph, result: Result | None) -> Graph:
    """The graph itself or its embedding, once it is clear that `result` can be drawn on it."""
    if result is not None:
        require_result_of(graph, result)
    return graph if graph.r is not None else embed(graph)
