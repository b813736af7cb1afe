"""Draw each kind of mark into matplotlib's axes, and make the sample that a legend shows of it."""

import itertools
from typing import Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from hrgviz.plots.static.artists import bundled_paths, marker_style
from hrgviz.plots.static.painting.lettering import checked, font, reading_of, screen_point
from hrgviz.plots.static.panels import (
    Areas,
    Array,
    Dots,
    Lines,
    Mark,
    Pen,
    Pixels,
    Rules,
    Slope,
    Whiskers,
    Words,
)
from hrgviz.plots.static.printing import POINT

_SAMPLE_SIZES = (8, 12)  # the least and the most of a marker in a legend, in screen points
_CAP = 4  # half the length of an error bar's cap, in screen points
_SLOPE_POINTS = 200  # for a slope on a logarithmic axis, where it is a curve


def draw_mark(axes: Any, mark: Mark, order: float) -> Any:
    """Draw a mark, and return its sample for a legend, or None if it has none.

    A `Slope` spans the present limits, so those are set first.
    """
    match mark:
        case Dots():
            return _draw_dots(axes, mark, order)
        case Lines():
            _draw_lines(axes, mark, order)
        case Areas():
            return _draw_areas(axes, mark, order)
        case Whiskers():
            _draw_whiskers(axes, mark, order)
        case Rules():
            return _draw_rules(axes, mark, order)
        case Slope():
            _draw_slope(axes, mark, order)
        case Words():
            return _draw_words(axes, mark, order)
        case Pixels():
            placing = {"extent": mark.extent, "origin": "lower", "aspect": axes.get_aspect()}
            if mark.rgba.size:
                axes.imshow(mark.rgba, **placing, interpolation="none", zorder=order)
            return None
    return Line2D([], [], **_line_style(mark.pen))


def _line_style(pen: Pen, row: int = 0) -> dict[str, Any]:
    """Return the arguments of `Line2D` for one line of a pen."""
    if not len(pen.widths):
        return {"color": "none", "linewidth": 0, "linestyle": "solid"}
    width = pen.widths[row]
    # matplotlib wants pairs of a dash and a gap, in units of the line's width.
    pairs = pen.dash * 2 if len(pen.dash) % 2 else pen.dash
    dashes = (0, [length / width for length in pairs]) if any(pairs) and width else "solid"
    colour = tuple(pen.colours[row])
    return {"color": colour, "linewidth": width * screen_point(), "linestyle": dashes}


def _outlines(pen: Pen) -> dict[str, Any]:
    """Return the arguments of a collection for all lines of a pen."""
    return {
        "edgecolors": _shortest(pen.colours),
        "linewidths": _shortest(pen.widths * screen_point()),
        "linestyles": [_line_style(pen)["linestyle"]],
    }


def _shortest(rows: Array) -> Array:
    """Return only the first row if all are equal, which lets a vector file reuse one marker."""
    return rows[:1] if (rows == rows[:1]).all() else rows


def _draw_dots(axes: Any, dots: Dots, order: float) -> Any:
    scale, pen = screen_point() / POINT, dots.pen
    is_seen = np.isfinite(dots.places).all(axis=1) & (dots.fills[:, 3] + pen.colours[:, 3] > 0)
    for shape in dict.fromkeys(dots.shapes[is_seen]):
        rows = is_seen & (dots.shapes == shape)
        style = marker_style(shape, _shortest(scale * dots.sizes[rows]))
        marker = MarkerStyle(style["marker"], transform=Affine2D().rotate_deg(dots.degrees))
        collection = axes.scatter(*dots.places[rows].T, marker=marker, zorder=order)
        lines = _outlines(Pen(pen.colours[rows], pen.widths[rows], pen.dash))
        collection.set(sizes=style["s"], facecolors=_shortest(dots.fills[rows]), **lines)
    if not len(dots.places):
        return None
    style = marker_style(dots.shapes[0], scale * np.clip(dots.sizes[0], *_SAMPLE_SIZES))
    look: dict[str, Any] = {"markerfacecolor": tuple(dots.fills[0])}
    look |= {"markeredgecolor": tuple(pen.colours[0])}
    look |= {"markersize": style["s"] ** 0.5, "markeredgewidth": pen.widths[0] * screen_point()}
    return Line2D([], [], linestyle="none", marker=style["marker"], **look)


def _draw_lines(axes: Any, lines: Lines, order: float) -> None:
    paths, pen = lines
    if not any(np.isfinite(path).any() for path in paths):
        return
    if len(paths) == 1 and np.isfinite(paths[0]).all():
        axes.plot(*paths[0].T, marker="none", **_line_style(pen), zorder=order)
        return
    drawn = bundled_paths(paths[0]) if len(paths) == 1 else list(map(Path, paths))
    _add(axes, PathCollection(drawn, facecolors="none", **_outlines(pen), zorder=order), paths)


def _add(axes: Any, collection: Any, corners: list[Array]) -> None:
    """Add a collection to the axes, whose limits then hold its corners."""
    axes.add_collection(collection, autolim=False)
    points = np.concatenate([np.empty((0, 2)), *corners])
    axes.update_datalim(points[np.isfinite(points).all(axis=1)])


def _draw_areas(axes: Any, areas: Areas, order: float) -> Any:
    shapes = areas.shapes
    if axes.get_xscale() == "log" or axes.get_yscale() == "log":
        shapes = [[_above_zero(axes, ring) for ring in rings] for rings in shapes]
    closed = ([Path([*ring, ring[0]], closed=True) for ring in rings] for rings in shapes)
    paths = [Path.make_compound_path(*rings) for rings in closed]
    look = _outlines(areas.pen)
    collection = PathCollection(
        paths, facecolors=_shortest(areas.fills), joinstyle="round", **look, zorder=order
    )
    for edges, base in zip(collection.sticky_edges, areas.base, strict=True):
        edges.extend([base] if np.isfinite(base) else [])
    _add(axes, collection, list(itertools.chain(*areas.shapes)))
    return _patch(areas.fills, areas.pen)


def _above_zero(axes: Any, ring: Array) -> Array:
    """Return a ring in which zero on a logarithmic axis has become a tiny number."""
    is_log = np.array([axes.get_xscale(), axes.get_yscale()]) == "log"
    return np.where(is_log, np.maximum(ring, 1e-300), ring)


def _patch(fills: Array, pen: Pen) -> Any:
    """Return a legend's sample of the first of some filled shapes."""
    line = _line_style(pen)
    edge = {"edgecolor": line.pop("color"), **line}
    return Patch(facecolor=tuple(fills[0]), **edge) if len(fills) else None


def _draw_whiskers(axes: Any, whiskers: Whiskers, order: float) -> None:
    starts, ends, is_upright, pen = whiskers
    _draw_lines(axes, Lines(list(np.stack((starts, ends), 1)), pen), order)
    shapes, sizes = np.full(len(starts), "dash"), np.full(len(starts), 2.0 * _CAP)
    solid, degrees = pen._replace(dash=()), 0 if is_upright else 90
    for places in (starts, ends):
        _draw_dots(axes, Dots(places, shapes, sizes, pen.colours, solid, degrees), order)


def _draw_rules(axes: Any, rules: Rules, order: float) -> Any:
    line, span = (axes.axvline, axes.axvspan) if rules.is_upright else (axes.axhline, axes.axhspan)
    for row, start in enumerate(rules.starts):
        style = _line_style(rules.pen, row) | {"zorder": order}
        if rules.ends is None or rules.fills is None:
            line(start, marker="none", **style)
            continue
        # A band without an end reaches the edge of the axes.
        low, high = sorted(axes.get_xlim() if rules.is_upright else axes.get_ylim())
        ends = np.where(
            np.isfinite([start, rules.ends[row]]), [start, rules.ends[row]], [low, high]
        )
        span(*ends, facecolor=tuple(rules.fills[row]), edgecolor=style.pop("color"), **style)
    if rules.fills is None:
        return Line2D([], [], **_line_style(rules.pen))
    return _patch(rules.fills, rules.pen)


def _draw_slope(axes: Any, slope: Slope, order: float) -> None:
    axis = axes.yaxis if slope.is_swapped else axes.xaxis
    is_curved = "log" in (axes.get_xscale(), axes.get_yscale())
    spaced = np.geomspace if axis.get_scale() == "log" else np.linspace
    start, end = axis.get_view_interval()
    along = spaced(start, end, _SLOPE_POINTS if is_curved else 2)
    columns = along, slope.gradient * along + slope.intercept
    x, y = columns[::-1] if slope.is_swapped else columns
    axes.add_artist(Line2D(x, y, marker="none", **_line_style(slope.pen), zorder=order))


def _draw_words(axes: Any, words: Words, order: float) -> None:
    for place, text, colour, size in zip(*words[:4], strict=True):
        if not np.isfinite(place).all():
            continue
        text = checked(text)
        look = {"color": tuple(colour), "fontproperties": font("font.size", size), "zorder": order}
        look |= reading_of(text) | words.look
        if words.may_overhang:
            axes.annotate(text, place, annotation_clip=True, **look)
            continue
        if words.arrow is None:
            axes.text(*place, text, clip_on=True, in_layout=False, **look)
            continue
        *shift, style = words.arrow
        line = {"arrowstyle": style, "color": tuple(colour), "linewidth": screen_point()}
        away = {"xytext": np.multiply(shift, screen_point()), "textcoords": "offset points"}
        axes.annotate(text, place, **away, arrowprops=line, in_layout=False, **look)
