"""Turn each kind of HoloViews element into the marks that draw it."""

from collections.abc import Callable, Iterator
from typing import Any

import holoviews as hv
import numpy as np
from holoviews.operation import interpolate_curve

from hrgviz.plots.static.panels import (
    MARKER_SHAPES,
    Areas,
    Array,
    Dots,
    Lines,
    Mark,
    Pixels,
    Rules,
    Slope,
    Whiskers,
    Words,
)
from hrgviz.plots.static.reading.axes import Plane
from hrgviz.plots.static.reading.bars import bars, boxes, histogram, rectangles
from hrgviz.plots.static.reading.styles import Style
from hrgviz.plots.static.texts import printable, with_formulas

Reader = Callable[[Any, Style, Plane], Iterator[Mark]]

_ONE = np.zeros(1, int)  # the rows of an element that is a single mark
_BLUE = "#30a2da"  # HoloViews' first colour
_MARKERS = {"o": "circle", "s": "square", "d": "diamond", "^": "triangle", "+": "cross"}
_MARKERS |= {"v": "inverted_triangle", "*": "asterisk", "h": "hex", "P": "plus", "_": "dash"}
_ALIGNMENTS = {"middle": "center", "center": "center", "alphabetic": "baseline"}
_ALIGNMENTS |= {"top": "top", "hanging": "top", "bottom": "bottom", "ideographic": "bottom"}
_FONT_STYLES = ("normal", "italic", "bold", "bold italic")
# Where the text of an arrow stands, in screen points, for each direction in which it points.
_TAILS = {"<": (1, 0), ">": (-1, 0), "^": (0, -1), "v": (0, 1)}


def reader_of(element: Any) -> Reader | None:
    """Return the function that reads an element, or None if a figure cannot show its kind."""
    known = hv.Store.registry["bokeh"]
    kind = next((each for each in type(element).__mro__ if each in known), None)
    return _READERS.get(kind.__name__) if kind else None


def _rows(element: Any) -> Any:
    return np.arange(len(element))


def _points(element: Any, plane: Plane) -> Array:
    """Return the places that an element's first two dimensions give."""
    return plane.points(element.dimension_values(0), element.dimension_values(1))


def _dots(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    rows, places = _rows(element), _points(element, plane)
    if jitter := style.options.get("jitter"):
        shifts = np.random.default_rng(0).uniform(-jitter / 2, jitter / 2, len(rows))
        places[:, int(plane.is_swapped)] += shifts
    shapes = np.array([_MARKERS.get(each, each) for each in style.values("marker", "o", rows)], str)
    if not set(shapes) <= set(MARKER_SHAPES):
        style.options.refuse("marker")
    degrees = style.single("angle", 0)
    sizes = style.numbers("size", 4, rows)
    if (index := style.options.get("size_index")) is not None:  # of older HoloViews
        sizes *= np.sqrt(
            abs(element.dimension_values(index)) * style.options.get("scaling_factor", 1)
        )
    yield Dots(places, shapes, sizes, style.colours("fill", rows, _BLUE), style.pen(rows), degrees)


def _curve(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    if (steps := style.options.get("interpolation", "linear")) != "linear":
        element = interpolate_curve(element, interpolation=steps)
    yield Lines([_points(element, plane)], style.pen(_ONE))


def _parts(element: Any, plane: Plane) -> tuple[list[Array], Any]:
    """Return the vertices of each part of a path, and the element's row at which each starts.

    HoloViews counts a row of NaN between the parts.
    """
    parts = [_points(each, plane) for each in element.split()]
    return parts, np.cumsum([0, *(len(part) + 1 for part in parts)])[:-1]


def _colour_by_level(element: Any, style: Style, option: str) -> None:
    """Colour contours or polygons by their first value, unless the user has chosen a colour."""
    if isinstance(element, hv.Contours) and element.vdims:
        style.options.suggest(option, hv.dim(element.vdims[0]), unless="color")


def _path(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    paths, rows = _parts(element, plane)
    if style.is_by_row("color", "line_color", "alpha", "line_alpha", "line_width"):
        steps = [
            (start + at, path[at : at + 2])
            for start, path in zip(rows, paths, strict=True)
            for at in range(len(path) - 1)
        ]
        rows, paths = np.array([row for row, _ in steps], int), [step for _, step in steps]
    _colour_by_level(element, style, "line_color")
    yield Lines(paths, style.pen(rows))


def _polygons(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    outlines, rows = _parts(element, plane)
    holes = element.holes() if element.has_holes else [[] for _ in outlines]
    shapes = []
    for outline, of_rings in zip(outlines, holes, strict=True):
        inner = [plane.points(*np.asarray(hole).T) for ring in of_rings for hole in ring]
        outer = [_turning(ring, 1) for ring in _between_gaps(outline)]
        shapes.append([*outer, *(_turning(ring, -1) for ring in inner)])
    pen = style.pen(rows)
    _colour_by_level(element, style, "fill_color")
    yield Areas(shapes, style.colours("fill", rows), pen)


def _between_gaps(points: Array) -> list[Array]:
    """Return the runs of rows that have no NaN."""
    runs = np.split(points, np.flatnonzero(np.isnan(points).any(axis=1)))
    return [whole for run in runs if len(whole := run[~np.isnan(run).any(axis=1)])]


def _turning(ring: Array, sign: int) -> Array:
    """Return a ring so that it runs anticlockwise for the sign 1, and clockwise for −1."""
    x, y = ring.T
    return ring if sign * (x @ np.roll(y, -1) - y @ np.roll(x, -1)) >= 0 else ring[::-1]


def _band(lower: Array, upper: Array, style: Style) -> Areas:
    """Return the area between two curves, which is interrupted where either has a NaN."""
    runs = _between_gaps(np.hstack((lower, upper)))
    rings = [np.concatenate((run[:, :2], run[::-1, 2:])) for run in runs]
    return Areas([rings], style.colours("fill", _ONE), style.pen(_ONE))


def _area(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    has_base = len(element.vdims) > 1
    base = plane.points(element.dimension_values(0), element.dimension_values(2) if has_base else 0)
    band = _band(base, _points(element, plane), style)
    yield band if has_base else band._replace(base=tuple(plane.points(np.nan, 0)[0]))


def _error_ends(element: Any, plane: Plane) -> tuple[Array, Array]:
    """Return the lower and the upper end of each error."""
    places = _points(element, plane)
    below, above = (element.dimension_values(at) for at in (2, min(3, len(element.vdims))))
    direction = np.eye(2)[int(element.horizontal == plane.is_swapped)]
    return places - np.outer(below, direction), places + np.outer(above, direction)


def _spread(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    yield _band(*_error_ends(element, plane), style)


def _error_bars(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    is_upright = element.horizontal == plane.is_swapped
    yield Whiskers(*_error_ends(element, plane), is_upright, style.pen(_rows(element)))


def _corners(element: Any, plane: Plane) -> tuple[Array, Array]:
    """Return the places (x0, y0) and (x1, y1) of each row."""
    x0, y0, x1, y1 = map(element.dimension_values, range(4))
    return plane.points(x0, y0), plane.points(x1, y1)


def _segments(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    yield Lines(list(np.stack(_corners(element, plane), 1)), style.pen(_rows(element), _BLUE))


def _rectangles(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    rows = _rows(element)
    shapes = rectangles(*_corners(element, plane))
    yield Areas(shapes, style.colours("fill", rows, _BLUE), style.pen(rows))


def _spikes(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    at, base = element.dimension_values(0), style.options.get("position", 0)
    length = style.options.get("spike_length")
    if length is None:
        length = element.dimension_values(1) if element.vdims else 0.5
    ends = np.stack((plane.points(at, base), plane.points(at, base + length)), 1)
    yield Lines(list(ends), style.pen(_rows(element)))


def _rules(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    """Read an `HLine`, a `VSpan`, or any other of the lines and bands across the axes."""
    is_vertical = isinstance(element, hv.VLine | hv.VLines | hv.VSpan | hv.VSpans)
    positions = plane.first if is_vertical else plane.second
    if isinstance(element, hv.HLine | hv.VLine):
        columns = [[element.data]]
    elif isinstance(element, hv.HSpan | hv.VSpan):
        columns = [[end] for end in element.data]
    else:
        columns = list(map(element.dimension_values, element.kdims))
    starts, *ends = map(positions.of, columns)
    rows = np.arange(len(starts))
    rules = Rules(starts, is_vertical != plane.is_swapped, style.pen(rows))
    yield rules._replace(ends=ends[0], fills=style.colours("fill", rows)) if ends else rules


def _slope(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    yield Slope(float(element.slope), float(element.y_intercept), plane.is_swapped, style.pen(_ONE))


def _words(places: Array, texts: list[str], style: Style, **defaults: Any) -> Words:
    """Return texts in an element's style. `defaults` are for the options that it lacks."""
    options, rows = style.options, np.arange(len(texts))
    sizes = style.values("text_font_size", defaults["size"], rows).tolist()
    font_style = options.choice("text_font_style", _FONT_STYLES, "normal")
    look = {
        "ha": options.choice("text_align", ("left", "center", "right"), defaults["align"]),
        "va": _ALIGNMENTS[options.choice("text_baseline", _ALIGNMENTS, defaults["baseline"])],
        "rotation": defaults["degrees"],
        "rotation_mode": "anchor",
    }
    look |= {"weight": "bold"} if "bold" in font_style else {}
    look |= {"style": "italic"} if "italic" in font_style else {}
    font_sizes = [options.font_size("text_font_size", size) for size in sizes]
    return Words(places, texts, style.colours("text", rows), font_sizes, look)


def _labels(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    options, dimension = style.options, element.get_dimension(2)
    texts = [printable(dimension.pprint_value(each)) for each in element.dimension_values(2)]
    shift = plane.points(options.get("xoffset") or 0, options.get("yoffset") or 0)
    degrees = style.single("angle", 0)
    defaults = {"size": "1em", "align": "center", "baseline": "middle", "degrees": degrees}
    yield _words(_points(element, plane) + shift, texts, style, **defaults)


def _text(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    # HoloViews' default of 12 points gives way to the figure's size.
    size = "1em" if element.fontsize == hv.Text.fontsize else f"{element.fontsize}pt"
    defaults = {"size": size, "align": element.halign, "baseline": element.valign}
    place, text = plane.points(element.x, element.y), with_formulas(element.text)
    words = _words(place, [text], style, degrees=element.rotation, **defaults)
    yield words._replace(may_overhang=True)


def _arrow(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    across, up = _TAILS[element.direction.lower()]
    align, baseline = ("center", "left", "right")[across], ("middle", "bottom", "top")[up]
    place, text = plane.points(element.x, element.y), with_formulas(element.text)
    words = _words(place, [text], style, size="1em", align=align, baseline=baseline, degrees=0)
    yield words._replace(arrow=(across * element.points, up * element.points, element.arrowstyle))


def _pixels(colours: Array, bounds: Any, style: Style, plane: Plane) -> Pixels:
    """Return an image of colours, bottom row first, within its left, bottom, right and top."""
    colours[..., 3] *= style.options.get("alpha", 1)
    (left, bottom), (right, top) = plane.points(bounds[::2], bounds[1::2])
    rgba = (255 * colours).round().astype(np.uint8)
    return Pixels(rgba.swapaxes(0, 1) if plane.is_swapped else rgba, (left, right, bottom, top))


def _image(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    numbers = element.dimension_values(2, flat=False)
    if type(element) is hv.Raster:  # its rows count downward
        numbers, bounds = element.data, (0, 0, *element.data.shape[::-1])
        plane.second.is_downward = True
    else:
        bounds = element.bounds.lbrt()
    if (absent := style.options.get("nodata", element.vdims[0].nodata)) is not None:
        numbers = np.where(numbers == absent, np.nan, numbers)
    yield _pixels(style.scaled(numbers, element.vdims[0], "transparent"), bounds, style, plane)


def _rgb(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    image = element.rgb
    channels = [image.dimension_values(each, flat=False) for each in image.vdims]
    shares = [each / 255 if each.dtype.kind in "iu" else each for each in channels]
    colours = np.dstack([*shares, np.ones(shares[0].shape)][:4])
    yield _pixels(np.nan_to_num(colours).clip(0, 1), element.bounds.lbrt(), style, plane)


def _mesh(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    """Read a `QuadMesh`, whose coordinates are the middles or the corners of its cells."""
    numbers = element.dimension_values(2, flat=False)
    x, y = (
        element.interface.coords(element, each, ordered=True, edges=True) for each in element.kdims
    )
    x, y = np.meshgrid(x, y) if x.ndim == 1 else (x, y)
    grid = plane.points(x.ravel(), y.ravel()).reshape(*x.shape, 2)
    corners = np.stack((grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]), 2)
    fills = style.scaled(numbers.ravel(), element.vdims[0], "transparent")
    fills[:, 3] *= style.options.get("alpha", 1)
    shapes = [[ring] for ring in corners.reshape(-1, 4, 2)]
    yield Areas(shapes, fills, style.pen(np.arange(len(fills))))


def _heat_map(element: Any, style: Style, plane: Plane) -> Iterator[Mark]:
    """Read a `HeatMap` as a square for each pair of categories."""
    along = []
    for positions, dimension in zip((plane.first, plane.second), element.kdims, strict=True):
        positions.of_categories(element.gridded.dimension_values(dimension, expanded=False))
        along.append(positions.of_categories(element.dimension_values(dimension)))
    middles = plane.points(*along)
    fills = style.scaled(element.dimension_values(2), element.vdims[0], "transparent")
    fills[:, 3] *= style.options.get("alpha", 1)
    yield Areas(rectangles(middles - 0.5, middles + 0.5), fills, style.pen(_rows(element), None))


_READERS: dict[str, Reader] = {
    **dict.fromkeys(("Points", "Scatter", "Nodes"), _dots),
    **dict.fromkeys(("Path", "Contours", "Box", "Bounds", "Ellipse", "EdgePaths"), _path),
    **dict.fromkeys(("HLine", "VLine", "HSpan", "VSpan"), _rules),
    **dict.fromkeys(("HLines", "VLines", "HSpans", "VSpans"), _rules),
    **dict.fromkeys(("Image", "Raster"), _image),
    **dict.fromkeys(("RGB", "HSV"), _rgb),
    "Area": _area,
    "Arrow": _arrow,
    "Bars": bars,
    "BoxWhisker": boxes,
    "Curve": _curve,
    "Dendrogram": _path,
    "ErrorBars": _error_bars,
    "HeatMap": _heat_map,
    "Histogram": histogram,
    "Labels": _labels,
    "Polygons": _polygons,
    "QuadMesh": _mesh,
    "Rectangles": _rectangles,
    "Segments": _segments,
    "Slope": _slope,
    "Spikes": _spikes,
    "Spread": _spread,
    "Text": _text,
}
