"""Colour every vertex of a large graph in one image, by Datashader's aggregates.

On a scale, a pixel gets the mean shade of its vertices. Among categories it gets one of its
vertices' colours, with a chance in proportion to their counts. So a crowded region shows each
category by its share, and has no blended colour that the legend lacks.
"""

import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hrgviz.graph import Graph
from hrgviz.plots.disk.layers import evaluate
from hrgviz.plots.disk.projection import Camera, Viewport
from hrgviz.plots.disk.raster import image_side
from hrgviz.plots.disk.stack import COLOURED_DOT
from hrgviz.plots.disk.vertex_values import ColourMapping
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import checkpoint

# For each pixel, 1 + its colour's index in the palette, or 0 for none. The first row is the lowest.
Shades = NDArray[np.uint8]

_MOST_COUNTS = 16_000_000  # in memory at once; there is one for each pixel and category


def rasterise_colours(
    graph: Graph, camera: Camera, mapping: ColourMapping, shown: Int32s | None = None
) -> Shades:
    """Return the image in which each vertex, or each `shown` one, is a dot of its colour."""
    viewport, pixels = camera.viewport, image_side(camera.viewport)
    corner = complex(viewport.left, viewport.bottom)
    at = (camera.place_vertices(graph) - corner) * (pixels / viewport.side)
    is_in_view = (np.minimum(at.real, at.imag) >= 0) & (np.maximum(at.real, at.imag) < pixels)
    if shown is not None:
        is_in_view &= np.isin(np.arange(graph.n), shown)
    drawn = np.flatnonzero(is_in_view & (mapping.shades >= 0))
    if not len(drawn):
        return np.zeros((pixels, pixels), np.uint8)
    points = pd.DataFrame(
        {"x": at.real[drawn], "y": at.imag[drawn], "shade": mapping.shades[drawn]}, copy=False
    )
    if count := len(mapping.key["categories"]):
        shades = _drawn_by_count(points, count, pixels)
    else:
        shades = _mean_shades(points, pixels)
    return _as_dots(shades, _dot_width(viewport, int(is_in_view.sum())))


def _aggregate(points: pd.DataFrame, pixels: int, rows: range, reduction: Any) -> NDArray[Any]:
    """Return Datashader's aggregate of the points, which are in pixels, for a band of rows."""
    import datashader

    checkpoint("Colouring vertices")
    canvas = datashader.Canvas(pixels, len(rows), (0, pixels), (rows.start, rows.stop))
    return np.asarray(canvas.points(points, "x", "y", reduction))


def _mean_shades(points: pd.DataFrame, pixels: int) -> Shades:
    """Give each pixel the mean shade of its points."""
    import datashader

    means = _aggregate(points, pixels, range(pixels), datashader.mean("shade"))
    return np.nan_to_num(np.rint(means) + 1).astype(np.uint8)


def _drawn_by_count(points: pd.DataFrame, categories: int, pixels: int) -> Shades:
    """Give each pixel the category of one of its points, drawn with a fixed seed."""
    import datashader

    points = points.assign(shade=pd.Categorical.from_codes(points["shade"], range(categories)))
    shades, random = np.zeros((pixels, pixels), np.uint8), np.random.default_rng(0)
    height = max(_MOST_COUNTS // (pixels * categories), 1)
    for first in range(0, pixels, height):
        rows = range(first, min(first + height, pixels))
        counts = _aggregate(points, pixels, rows, datashader.count_cat("shade"))
        is_hit = counts.any(axis=2)
        totals = counts[is_hit].cumsum(axis=1)
        chosen = random.random(len(totals)) * totals[:, -1]
        shades[rows.start : rows.stop][is_hit] = 1 + (totals <= chosen[:, None]).sum(axis=1)
    return shades


def _dot_width(viewport: Viewport, count: int) -> float:
    """Return the width in pixels of each of so many dots."""
    return evaluate(COLOURED_DOT, viewport.points, count) * image_side(viewport) / viewport.points


def _as_dots(shades: Shades, width: float) -> Shades:
    """Widen each coloured pixel to a dot. Where dots overlap, the nearest middle wins."""
    reach = math.floor(width / 2)
    steps = np.arange(-reach, reach + 1)
    offsets = (steps[:, None] + 1j * steps).ravel()
    offsets = offsets[abs(offsets) <= width / 2]
    rows, columns = np.nonzero(shades)
    colours, dots = shades[rows, columns], np.pad(shades, reach)
    middles = (rows + reach) * len(dots) + columns + reach
    for offset in offsets[np.argsort(-abs(offsets), kind="stable")]:
        dots.flat[middles + int(offset.real) * len(dots) + int(offset.imag)] = colours
    return np.ascontiguousarray(dots[reach : len(dots) - reach, reach : len(dots) - reach])
