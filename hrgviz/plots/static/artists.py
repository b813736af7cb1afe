"""Make the markers, lines and colour bars that figures of the disk and of any plot share."""

from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from hrgviz.plots.static.printing import POINT

# Each of Bokeh's shapes as matplotlib's, and the factor that gives it the same size.
_MARKERS: dict[str, tuple[Any, float]] = {
    "circle": ("o", 1.0),
    "square": ("s", 1.0),
    "diamond": (Path([(0.7, 0), (0, 1), (-0.7, 0), (0, -1), (0.7, 0)], closed=True), 1.0),
    "triangle": ("^", 1.0),
    "inverted_triangle": ("v", 1.0),
    "plus": ("P", 1.0),
    "cross": (Path([(-1, 0), (1, 0), (0, 0), (0, -1), (0, 1), (0, 0)]), 0.9),
    "x": (Path([(-1, -1), (1, 1), (0, 0), (-1, 1), (1, -1), (0, 0)]), 0.7),
    "star": ("*", 1.1),
    "hex": ("H", 1.0),
    "asterisk": ((8, 2, 0), 1.0),
    "dash": ("_", 1.0),
    "dot": ("o", 0.25),
    "y": ("1", 1.0),
    "square_pin": ((4, 1, 45), 1.4),
    "triangle_pin": (Path.unit_regular_star(3, 0.26), 1.35),
}
# Edges are drawn as this many paths. A path for each edge would make a large file, and the
# edges of a single path would not darken each other where they cross.
_BUNDLES = 48


def marker_style(shape: str, size: Any) -> dict[str, Any]:
    """Return the arguments of `scatter` for a shape of this width in screen points."""
    marker, factor = _MARKERS.get(shape, _MARKERS["circle"])
    return {"marker": marker, "s": (factor * POINT * size) ** 2}


def plain_numbers(low: float, high: float) -> StrMethodFormatter:
    """Return a format for ticks in this range that has no mathematics and keeps their digits."""
    may_be_years = low >= 1000 and high < 10_000
    return StrMethodFormatter("{x:.12g}" if may_be_years else "{x:,.12g}")


def add_colour_bar(scale: Any, axes: Any, title: str, colour: str, **placing: Any) -> None:
    """Add a colour bar with plain numbers, placed by the arguments of `Figure.colorbar`."""
    bar = axes.figure.colorbar(scale, **placing)
    bar.set_label(title, color=colour)
    bar.outline.set_visible(False)
    bar.formatter = plain_numbers(scale.norm.vmin, scale.norm.vmax)
    bar.minorformatter = NullFormatter()
    bar.ax.tick_params(which="both", length=0, labelcolor=colour)


def bundled_paths(points: Any) -> list[Path]:
    """Return the paths that draw rows of x and y, in which a NaN parts one line from the next."""
    is_gap = ~np.isfinite(points).all(axis=1)
    codes = np.where(np.append(True, is_gap[:-1]), Path.MOVETO, Path.LINETO)
    bundle = np.where(is_gap, -1, np.cumsum(is_gap) % _BUNDLES)
    return [Path(points[bundle == at], codes[bundle == at]) for at in np.unique(bundle[~is_gap])]
