"""A graph's picture in the plane, for one camera: the source of a HoloViews plot and a PNG."""

from typing import NamedTuple

import numpy as np

from hrgviz.clique import Result
from hrgviz.embedding import embed
from hrgviz.errors import InputError
from hrgviz.graph import Graph, require_graph
from hrgviz.plots.disk.arcs import edges_as_path
from hrgviz.plots.disk.frame import (
    MARKERS,
    SET_NAMES,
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
from hrgviz.utils.arrays import Points

RIM = np.exp(1j * np.linspace(0, 2 * np.pi, 1441))

_CLIQUE_EDGES = 1600


class MarkedSet(NamedTuple):
    name: str
    marker: Marker  # at its size in this picture
    positions: Points


class Shapes(NamedTuple):
    """Positions are in the unit disk. `clique_edges` is one polyline, with NaN between edges."""

    frame: Frame
    positions: Points  # of the frame's marks
    image: Opacities
    circles: list[Points]
    circle_names: dict[str, complex]
    clique_edges: Points
    clique_opacity: float
    sets: list[MarkedSet]


def disk_shapes(
    graph: Graph, result: Result | None, camera: Camera, kernel_only: bool = False
) -> Shapes:
    """The shapes of a graph that has coordinates."""
    highlights = result_highlights(result)
    shown = kernel_and_cliques(result) if result and kernel_only else None
    raster = rasterise(graph, camera, shown)
    frame = build_frame(graph, highlights, shown=shown, also=raster.in_view)
    positions = camera.place(frame["r"], frame["phi"], frame["extent"])
    names = SET_NAMES | {"clique": clique_name(proven=result is None or result.exact)}
    scale = max((camera.view.points / 600) ** 0.6, 0.55)
    sets = [
        MarkedSet(
            names[marker.role],
            marker._replace(size=size * scale),
            positions[marks_in_role(frame, marker.role)],
        )
        for marker, size in zip(MARKERS, frame["sizes"], strict=True)
        if marker.role in highlights.roles
    ]
    clique = positions[marks_in_role(frame, "clique")]
    tails, heads = (clique[even_sample(e, _CLIQUE_EDGES)] for e in np.triu_indices(len(clique), 1))
    radii = np.array([0.5, 1]) * frame["R"]
    # The Poincaré disk squeezes both circles against its rim: name one from each side.
    anchors = camera.place(radii, np.full(2, np.pi / 4), frame["extent"])
    anchors += np.array([-0.06, 0.05]) * (1 + 1j)
    return Shapes(
        frame,
        positions,
        raster.opacities,
        [camera.circle(radius, frame["extent"]) for radius in radii],
        {} if camera.origin else dict(zip(("R/2", "R"), anchors.tolist(), strict=True)),
        edges_as_path(tails, heads, camera.has_arcs),
        float(np.clip(9 / max(len(tails), 1) ** 0.55, 0.12, 0.75)),
        sets,
    )


def drawable(graph: Graph, result: Result | None) -> Graph:
    """The graph itself or its embedding, once it is clear that `result` can be drawn on it."""
    require_graph(graph)
    if result is not None and not isinstance(result, Result):
        raise InputError(f"result must come from max_clique, not be a {type(result).__name__}")
    if result is not None and kernel_and_cliques(result).max(initial=-1) >= graph.n:
        raise InputError("result belongs to another graph: it names vertices that this one lacks")
    if graph.r is not None:
        return graph
    return embed(graph)
