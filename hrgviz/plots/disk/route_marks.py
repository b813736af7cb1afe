"""Choose what the disk highlights for a greedy route and a shortest path."""

from dataclasses import replace

import numpy as np

from hrgviz.plots.disk.highlights import Highlights
from hrgviz.plots.disk.layers import Edges, Layer, Markers
from hrgviz.plots.disk.user_marks import DASHES, Route, route_layers
from hrgviz.utils.arrays import Int32s

_NO_PATH: Int32s = np.empty(0, np.int32)


def route_highlights(
    source: int | None, target: int | None, greedy: Int32s = _NO_PATH, shortest: Int32s = _NO_PATH
) -> Highlights:
    """Return the ends that are chosen, their routes, and the place where the greedy one sticks."""
    routes = [Route(greedy, "Greedy route", "clique")] if len(greedy) > 1 else []
    if len(shortest) > 1 and not np.array_equal(shortest, greedy):
        routes.append(Route(shortest, "Shortest path", "text", DASHES[1]))
    # The ends get markers of their own, since a greedy route may not end at its target.
    layers: list[Layer] = [layer for layer in route_layers(routes) if isinstance(layer, Edges)]
    for at, route in enumerate(routes):
        passed = np.asarray(route.vertices)
        layers.append(Markers(f"passed-{at}", passed, colour=route.colour, size=9, name_rank=1))
    stuck = greedy[-1] if len(greedy) and greedy[-1] != target else None
    ends = (
        (source, "From", Markers("source", shape="square", colour="clique", size=14)),
        (target, "To", Markers("target", shape="star", size=24)),
        (stuck, "Stuck", Markers("stuck", shape="x", colour="text", size=20, is_filled=False)),
    )
    for vertex, legend, style in ends:
        if vertex is not None:
            indices = np.array([vertex], np.int32)
            layers.append(replace(style, indices=indices, legend=legend, name_rank=2))
    return Highlights(layers, is_step=bool(len(greedy)), is_subproblem=True)
