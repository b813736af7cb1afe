"""Choose what the disk highlights for a greedy route and a shortest path."""

from dataclasses import replace

import numpy as np

from hrgviz.plots.disk.highlights import Highlights
from hrgviz.plots.disk.layers import Edges, Layer, Markers
from hrgviz.utils.arrays import Int32s

_NO_PATH: Int32s = np.empty(0, np.int32)


def route_highlights(
    source: int | None, target: int | None, greedy: Int32s = _NO_PATH, shortest: Int32s = _NO_PATH
) -> Highlights:
    """Return the ends that are chosen, their routes, and the place where the greedy one sticks."""
    layers: list[Layer] = []
    if len(greedy) > 1:
        layers += _path("greedy", greedy, "Greedy route", colour="clique", width=4)
    if len(shortest) > 1 and not np.array_equal(shortest, greedy):
        layers += _path("shortest", shortest, "Shortest path", colour="text", width=2, dash=(6, 5))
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


def _path(
    name: str, path: Int32s, legend: str, colour: str, width: float, dash: tuple[int, ...] = ()
) -> list[Layer]:
    """Return the layers of a path's edges, and of a dot on each of its vertices."""
    pairs = np.column_stack((path[:-1], path[1:]))
    return [
        Edges(name, pairs, colour=colour, width=width, dash=dash, legend=legend),
        Markers(name, path, colour=colour, size=6 + width, name_rank=1),
    ]
