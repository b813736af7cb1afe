"""Turn histograms, bar charts and box plots into the marks that draw them."""

from collections.abc import Iterator
from typing import Any

import holoviews as hv
import numpy as np
import pandas as pd
from matplotlib.cbook import boxplot_stats

from hrgviz.plots.static.panels import Areas, Array, Dots, Lines, Mark, Whiskers
from hrgviz.plots.static.reading.axes import Plane
from hrgviz.plots.static.reading.styles import Style


def rectangles(starts: Array, ends: Array) -> list[list[Array]]:
    """Return the shapes of the rectangles that have these opposite corners."""
    (left, bottom), (right, top) = starts.T, ends.T
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
    return [[ring] for ring in corners.transpose(2, 0, 1)]


def histogram(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    """Read a `Histogram`."""
    edges = element.edges if len(element) else np.zeros(1)
    yield _standing(edges[:-1], edges[1:], 0, element.dimension_values(1), style, plane)


def bars(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    """Read `Bars`. A second key dimension groups them, or stacks them under `stacked`."""
    options, keys = style.options, element.dimension_values(0)
    heights = np.nan_to_num(element.dimension_values(element.vdims[0]).astype(float))
    is_continuous = element.ndims == 1 and keys.dtype.kind in "iufM"
    middles = plane.first.of(keys) if is_continuous else plane.first.of_categories(keys)
    gaps = np.diff(np.unique(middles))
    width = options.get("bar_width", 0.8) * (gaps.min() if is_continuous and len(gaps) else 1)
    bases: Any = 0
    options.get("multi_level")  # a legend names the groups in either case
    is_stacked = options.get("stacked")
    if element.ndims > 1:
        groups, names = pd.factorize(_key_texts(element, element.kdims[1:]))
        if is_stacked:  # those below zero hang down from it
            bases = pd.Series(heights).groupby([middles, heights < 0]).cumsum().to_numpy() - heights
        else:
            width /= max(len(names), 1)
            middles = middles + width * (groups - (len(names) - 1) / 2)
        options.suggest("fill_color", hv.dim(element.kdims[1]).astype(str), unless="color")
    yield _standing(middles - width / 2, middles + width / 2, bases, bases + heights, style, plane)


def _standing(left: Any, right: Any, base: Any, top: Any, style: Style, plane: Plane) -> Areas:
    """Return a bar for each row of the element, on an axis that starts at zero."""
    rows = np.arange(len(top))
    shapes = rectangles(plane.points(left, base), plane.points(right, top))
    zero = tuple(plane.points(np.nan, 0)[0])
    return Areas(shapes, style.colours("fill", rows), style.pen(rows), zero)


def boxes(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    """Read a `BoxWhisker`: the quartiles, whiskers of up to 1.5 times their range, and outliers."""
    numbers = element.dimension_values(element.vdims[0]).astype(float)
    names = _key_texts(element, element.kdims)
    rows = np.flatnonzero(np.isfinite(numbers))
    groups = [each.to_numpy() for _, each in pd.Series(rows).groupby(names[rows], sort=False)]
    if not groups:
        return
    firsts = np.array([group[0] for group in groups])
    stats = pd.DataFrame(boxplot_stats([numbers[group] for group in groups]))
    at, half = plane.first.of_categories(names[firsts]), style.options.get("box_width", 0.7) / 2
    for quartile, end in (("q1", "whislo"), ("q3", "whishi")):
        ends = plane.points(at, stats[quartile]), plane.points(at, stats[end])
        yield Whiskers(*ends, not plane.is_swapped, style.pen(firsts, prefix="whisker_"))
    shapes = rectangles(plane.points(at - half, stats["q1"]), plane.points(at + half, stats["q3"]))
    outline = style.pen(firsts, prefix="box_")
    yield Areas(shapes, style.colours("fill", firsts, prefix="box_"), outline)
    medians = plane.points(at - half, stats["med"]), plane.points(at + half, stats["med"])
    yield Lines(list(np.stack(medians, 1)), outline)
    counts = stats["fliers"].map(len).to_numpy()
    owners = np.repeat(firsts, counts)
    yield Dots(
        plane.points(np.repeat(at, counts), np.concatenate(list(stats["fliers"]))),
        np.full(len(owners), "circle"),
        style.numbers("outlier_size", 4, owners),
        style.colours("fill", owners, prefix="outlier_"),
        style.pen(owners, prefix="outlier_"),
    )


def _key_texts(element: Any, dimensions: list[Any]) -> Any:
    """Return each row's values of these dimensions as one text."""
    columns = [map(each.pprint_value, element.dimension_values(each)) for each in dimensions]
    texts = [", ".join(row) for row in zip(*columns, strict=True)]
    return np.array(texts if dimensions else [element.label] * len(element), object)
