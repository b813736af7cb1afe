"""Place names in a still picture where they cover neither each other nor a marker."""

import json
import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hrgviz.plots.disk.frame import even_sample, mark_labels
from hrgviz.plots.disk.layers import USUAL_SIDE
from hrgviz.plots.disk.plane_shapes import Curves, Scatter
from hrgviz.plots.disk.projection import Viewport
from hrgviz.plots.disk.shapes import StillPicture
from hrgviz.plots.disk.texts import one_line
from hrgviz.utils.arrays import Points

HEIGHT = 13  # the height of a name, in screen points

# The sides of a vertex on which its name is tried, in this order.
_DIRECTIONS = (1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)


class Name(NamedTuple):
    """A `Name` is a text, with the position of its middle in the unit disk."""

    text: str
    middle: complex


def place_names(
    picture: StillPicture,
    viewport: Viewport,
    *,
    writes_indices: bool = True,
    covered: Sequence[tuple[complex, complex]] = (),
) -> list[Name]:
    """Place the curves' names, and then as many vertices' names as fit, and return them all.

    Vertices take their turns by the `name_rank` of their layers, and then by falling degree.
    Unless the frame has `names`, the marks' labels are used, and at most its `most_names` of them
    are placed, or fewer in a small disk. Without `writes_indices`, mere indices are then left out.
    Names keep off the `covered` rectangles, each given by two opposite corners in screen points.
    """
    grid, frame, positions = _NameGrid(viewport), picture.frame, picture.positions
    for low, high in covered:
        grid.reserve((low + high) / 2, (high - low) / 2)
    radii, name_ranks = np.full(len(positions), 2.0), np.zeros(len(positions))
    is_highlighted = np.zeros(len(positions), bool)
    for shape in picture.shapes:
        if isinstance(shape, Scatter) and shape.keeps_names_away:
            radii[shape.marks] = np.maximum(radii[shape.marks], shape.size / 2)
    for layer in picture.layers:
        name_ranks[layer.indices] = np.maximum(name_ranks[layer.indices], layer.name_rank)
        is_highlighted[layer.indices] = True
    rank = 2.0**32 * name_ranks + frame["degree"]
    in_view = np.flatnonzero(grid.shows(positions))
    # Names keep off every mark if there are few, and otherwise only off the highlighted ones.
    kept_clear = in_view if len(in_view) <= 400 else in_view[is_highlighted[in_view]]
    for mark in kept_clear:
        grid.reserve(grid.in_points(positions[mark]), radii[mark] * (1 + 1j))

    # A curve's name goes where the curve is farthest from important marks and from other names.
    avoided = positions[in_view[np.argsort(-rank[in_view], kind="stable")]]
    for curves in (shape for shape in picture.shapes if isinstance(shape, Curves)):
        for text, curve in zip(curves.texts, curves.curves, strict=False):
            places = even_sample(curve[grid.shows(curve)], 200)
            others = np.append(avoided[:400], [name.middle for name in grid.names])
            clearance = abs(places[:, None] - others).min(axis=1, initial=np.inf)
            for place in places[np.argsort(-clearance)]:
                if grid.put_beside(text, place, 0):
                    break

    if frame["names"]:
        texts = json.loads(frame["names"])
        in_view = in_view[np.array([bool(texts[mark]) for mark in in_view], bool)]
        most = len(in_view)
    else:
        texts = mark_labels(frame)
        share = (
            min(viewport.points / USUAL_SIDE, 1) ** 2 if writes_indices or frame["labels"] else 0
        )
        most = math.ceil(share * frame["most_names"])
        if frame["names_only_highlights"]:
            in_view = in_view[is_highlighted[in_view]]
    most += len(grid.names)
    for mark in in_view[np.argsort(-rank[in_view], kind="stable")][: 12 * most]:
        if len(grid.names) < most:
            grid.put_beside(one_line(texts[mark]), positions[mark], radii[mark])
    return grid.names


class _NameGrid:
    """A `_NameGrid` tracks which screen points of the viewport are taken by a name or a marker."""

    def __init__(self, viewport: Viewport) -> None:
        self._corner = complex(viewport.left, viewport.bottom)
        self._scale = viewport.points / viewport.side
        self._taken = np.zeros((viewport.points, viewport.points), bool)
        self.names: list[Name] = []

    def in_points(self, places: Points) -> Points:
        """Convert positions in the unit disk to screen points from the bottom left corner."""
        return (places - self._corner) * self._scale

    def shows(self, places: Points) -> np.ndarray:
        """Return whether each position is in the viewport."""
        at, side = self.in_points(places), len(self._taken)
        return (at.real >= 0) & (at.imag >= 0) & (at.real <= side) & (at.imag <= side)

    def reserve(self, middle: Points | complex, half: complex) -> None:
        """Keep names off the rectangle from `middle − half` to `middle + half`, in points."""
        self._cells(complex(middle), half)[:] = True

    def put_beside(self, text: str, place: Points, gap: float) -> bool:
        """Put a text on the first free side of a place, `gap` away; return whether it fits."""
        half, side = complex(text_width(text), HEIGHT) / 2, len(self._taken)
        for direction in map(complex, _DIRECTIONS):
            reach = half + (gap + 3) * (1 + 1j)
            middle = complex(self.in_points(place))
            middle += complex(direction.real * reach.real, direction.imag * reach.imag)
            low, high = middle - half, middle + half
            is_inside = min(low.real, low.imag) >= 0 and max(high.real, high.imag) <= side
            if is_inside and not (cells := self._cells(middle, half)).any():
                cells[:] = True
                self.names.append(Name(text, middle / self._scale + self._corner))
                return True
        return False

    def _cells(self, middle: complex, half: complex) -> np.ndarray:
        """Return the writable part of the grid from `middle − half` to `middle + half`."""
        low, high = middle - half, middle + half + 1 + 1j
        rows = slice(max(int(low.imag), 0), int(high.imag))
        return self._taken[rows, max(int(low.real), 0) : int(high.real)]


def text_width(text: str) -> float:
    """Return a little more than the screen points that a text needs in a usual sans-serif font."""
    wide = sum(c in "mwMW@%…" or unicodedata.east_asian_width(c) in "WF" for c in text)
    return HEIGHT * (0.64 * len(text) + 0.36 * wide + 0.1 * sum(map(str.isupper, text))) + 2
