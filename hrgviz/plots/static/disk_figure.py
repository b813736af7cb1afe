"""The disk as a figure for a paper or a slide."""

from typing import Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from matplotlib.path import Path

from hrgviz.clique import Result
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import Marker
from hrgviz.plots.disk.names import Name, place_names
from hrgviz.plots.disk.projection import Camera, Viewport
from hrgviz.plots.disk.shapes import Selection, Shapes, disk_shapes
from hrgviz.plots.static.figure_file import DPI, POINT, figure_bytes, marker_style
from hrgviz.plots.theme import Theme
from hrgviz.utils.arrays import Points

_SIDE, _LEGEND_HEIGHT = 800, 44  # screen points
_LAYERS = 48  # of edges: those of one layer do not darken each other, but share one element


def disk_figure_bytes(
    graph: Graph,
    result: Result | None,
    suffix: str,
    theme: Theme,
    camera: Camera,
    selection: Selection,
) -> bytes:
    """A small graph is all vectors. A large one has vector highlights over Datashader's image."""
    view = camera.view._replace(points=_SIDE, pixel_ratio=2.0)
    shapes = disk_shapes(graph, result, camera._replace(view=view), selection, prefers_vectors=True)
    names = place_names(shapes, view)
    return figure_bytes(lambda: _draw(shapes, names, view, theme), suffix)


def _draw(shapes: Shapes, names: list[Name], view: Viewport, theme: Theme) -> Figure:
    height = _SIDE + _LEGEND_HEIGHT
    figure = Figure((_SIDE / DPI, height / DPI), facecolor=theme.card)
    axes = figure.add_axes((0, _LEGEND_HEIGHT / height, 1, _SIDE / height))
    axes.set_axis_off()
    rim = axes.add_patch(Circle((0, 0), 1, facecolor=theme.disk, edgecolor=theme.border, zorder=0))
    _draw_graph(axes, shapes, view, theme)
    dashed: dict[str, Any] = {
        "color": theme.text,
        "alpha": 0.55,
        "linewidth": POINT,
        "linestyle": (0, (5, 4)),
    }
    for circle in shapes.circles:
        axes.plot(circle.real, circle.imag, **dashed)
    _draw_edges(axes, shapes.clique_edges, theme.clique, shapes.clique_opacity, 1.4, zorder=3)
    if shapes.ball is not None:
        [ball] = axes.fill(shapes.ball.real, shapes.ball.imag, f"{theme.focus}1a", ec=theme.focus)
        ball.set_clip_path(rim)

    key = {}
    for name, marker, marks in shapes.sets:
        _draw_markers(axes, shapes.positions[marks], marker, theme).set_gid(marker.role)
        key[name] = _draw_markers(axes, np.empty(0, complex), marker._replace(size=12), theme)
    if shapes.circles:
        key["Radii R/2 and R"] = Line2D([], [], **dashed)
    # A box behind each name, since an outline would turn its letters into paths.
    behind = {"facecolor": theme.disk, "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
    for text, at in names:
        axes.text(
            at.real,
            at.imag,
            text,
            color=theme.text,
            ha="center",
            va="center",
            bbox=behind,
            zorder=5,
        )
    if key:
        spacing = {
            "handletextpad": 0.3,
            "columnspacing": 1.2,
            "handlelength": 1.5,
            "ncols": len(key),
        }
        figure.legend(
            key.values(), key, loc="lower center", frameon=False, labelcolor=theme.text, **spacing
        )
    axes.set(xlim=(view.left, view.left + view.side), ylim=(view.bottom, view.bottom + view.side))
    return figure


def _draw_graph(axes: Any, shapes: Shapes, view: Viewport, theme: Theme) -> None:
    if shapes.image is None:
        count, edges = max(len(shapes.positions), 1), max(np.isnan(shapes.edges).sum(), 1)
        _draw_edges(axes, shapes.edges, theme.edges, np.clip(9 / edges**0.45, 0.12, 0.5), 0.7, 1)
        dots = marker_style("circle", np.clip(_SIDE / 3.6 / count**0.55, 2, 7))
        at = shapes.positions
        axes.scatter(at.real, at.imag, color=theme.edges, linewidths=0, gid="vertices", **dots)
        return
    pixels = np.empty((*shapes.image.shape, 4), np.uint8)
    pixels[..., :3] = np.round(255 * np.array(to_rgb(theme.edges)))
    # Paler under highlights; and in 32 levels, which compress far better than 256.
    pixels[..., 3] = (shapes.image >> 3) * (5 if shapes.sets else 8)
    extent = (view.left, view.left + view.side, view.bottom, view.bottom + view.side)
    axes.imshow(
        pixels, origin="lower", extent=extent, interpolation="none", aspect="auto", zorder=1
    )


def _draw_edges(
    axes: Any, line: Points, colour: str, opacity: float, width: float, zorder: int
) -> None:
    is_gap = np.isnan(line)
    codes = np.where(np.roll(is_gap, 1), Path.MOVETO, Path.LINETO)
    layer = np.where(is_gap, -1, np.cumsum(is_gap) % _LAYERS)
    corners = np.column_stack((line.real, line.imag))
    paths = [
        Path(corners[layer == each], codes[layer == each]) for each in np.unique(layer[~is_gap])
    ]
    style: dict[str, Any] = {
        "edgecolors": colour,
        "alpha": opacity,
        "linewidths": width * POINT,
        "zorder": zorder,
    }
    axes.add_collection(PathCollection(paths, facecolors="none", **style), autolim=False)


def _draw_markers(axes: Any, places: Points, marker: Marker, theme: Theme) -> Any:
    colour = getattr(theme, marker.colour)
    # In a crowd, outlines would hide the colour.
    outline = 0.0 if len(places) > 400 else 0.7
    face, edge, width = (colour, theme.card, outline) if marker.filled else ("none", colour, 1.5)
    style = {"facecolors": face, "edgecolors": edge, "linewidths": width * POINT, "zorder": 4}
    return axes.scatter(
        places.real, places.imag, **marker_style(marker.shape, marker.size), **style
    )
