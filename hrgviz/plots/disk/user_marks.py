"""Make the layers that mark a user's own sets of vertices, and routes through the graph."""

from collections.abc import Collection, Sequence
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np

from hrgviz.plots.disk.highlights import marker_size
from hrgviz.plots.disk.layers import Edges, Layer, Markers
from hrgviz.utils.arrays import Int32s

DASHES = ((), (7, 5), (2, 4), (13, 5))  # these tell routes apart in black and white too

_SET_SHAPES: tuple[Any, ...] = (
    *("circle", "triangle", "hex", "inverted_triangle"),
    *("star", "square", "diamond"),
)
_MOST_NESTED = 4  # markers on one vertex grow for so many further sets, and lines on one edge too


class MarkedSet(NamedTuple):
    """A `MarkedSet` is a set of vertices, with its entry in the legend and its colour."""

    vertices: Int32s
    legend: str
    colour: str


class Route(NamedTuple):
    """A `Route` is a sequence of one or more vertices, with its entry in the legend and its style.

    `colour` is "#rrggbb" or a field of the theme. `dash` has the lengths of a dash and of a gap,
    and is empty for a solid line. Routes with the same entry and style share that entry.
    """

    vertices: Sequence[int] | Int32s
    legend: str
    colour: str
    dash: tuple[int, ...] = ()


def marked_set_layers(sets: Sequence[MarkedSet], marked: Sequence[Int32s] = ()) -> list[Layer]:
    """Return a layer of hollow markers for each set, in a shape of its own.

    A set that meets an earlier one, or vertices that are `marked` already, gets larger markers,
    which go round the others.
    """
    others = {vertex for vertices in marked for vertex in np.ravel(vertices).tolist()}
    levels = _nesting_levels([others, *(set(each.vertices.tolist()) for each in sets)])[1:]
    # Markers that lie within each other must shrink alike.
    crowd = max((len(each.vertices) for each in sets), default=0)
    return [
        Markers(
            f"set-{at}",
            each.vertices,
            shape=_SET_SHAPES[at % len(_SET_SHAPES)],
            colour=each.colour,
            size=marker_size(17 + 7 * level, crowd),
            is_filled=False,
            width=2 if crowd <= 100 else 1.2,
            legend=each.legend,
            qualifier="highlight",
            name_rank=1,
            dimmed=1,
        )
        for at, (each, level) in enumerate(zip(sets, levels, strict=True))
    ]


def route_layers(routes: Sequence[Route]) -> list[Layer]:
    """Return the lines of the routes, with a dot on the start of each and a star on its end.

    Where routes share an edge or an end, the earlier one is wider, so that it shows from beneath.
    """
    groups: dict[tuple[str, str, tuple[int, ...]], list[list[int]]] = {}
    for route in routes:
        groups.setdefault(route[1:], []).append(np.asarray(route.vertices).tolist())
    steps = [[pair for path in paths for pair in pairwise(path)] for paths in groups.values()]
    ends = [{end for path in paths for end in (path[0], path[-1])} for paths in groups.values()]
    line_levels = _nesting_levels([set(map(frozenset, pairs)) for pairs in steps[::-1]])[::-1]
    end_levels = _nesting_levels(ends[::-1])[::-1]
    borders: list[Layer] = []
    layers: list[Layer] = []
    for at, ((legend, colour, dash), paths) in enumerate(groups.items()):
        style: dict[str, Any] = {"colour": colour, "dimmed": 1, "qualifier": "path"}
        pairs = np.unique(np.sort(np.array(steps[at], np.int32).reshape(-1, 2)), axis=0)
        line: dict[str, Any] = {"width": 2.5 + 2 * line_levels[at], "dash": dash, "name_rank": 2}
        # A border sets the line off from whatever colours lie beneath it.
        borders.append(Edges(f"route-{at}-border", pairs, colour="disk", width=line["width"] + 2))
        layers.append(Edges(f"route-{at}", pairs, legend=legend, **line, **style))
        for name, end, shape, usual in (("start", 0, "circle", 13), ("end", -1, "star", 21)):
            vertices = np.unique([path[end] for path in paths]).astype(np.int32)
            size = marker_size(usual * (1 + 0.45 * end_levels[at]), len(ends[at]))
            marker: dict[str, Any] = {"shape": shape, "size": size, "name_rank": 3}
            layers.append(Markers(f"route-{at}-{name}", vertices, **marker, **style))
    return [*borders, *layers]


def _nesting_levels(sets: Sequence[Collection[Any]]) -> list[int]:
    """Return for each set the least level of no earlier set that it meets, up to a limit."""
    levels: list[int] = []
    for members in map(set, sets):
        earlier = zip(sets, levels, strict=False)
        taken = {level for other, level in earlier if not members.isdisjoint(other)}
        levels.append(min(next(level for level in count() if level not in taken), _MOST_NESTED))
    return levels
