"""Draw a picture of the disk, whose shapes and layout are settled, with matplotlib's artists.

This runs in the drawing process, so it imports nothing that loads slowly.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PathCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize, to_rgb, to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon
from matplotlib.ticker import MaxNLocator

from hrgviz.plots.disk.plane_shapes import ColourImage, Curves, Image, Lines, Scatter, Shape
from hrgviz.plots.static.artists import add_colour_bar, bundled_paths, marker_style
from hrgviz.plots.static.disk_layout import BAR, EM, LEGEND_SPACING, FigureLayout, Legend, width_of
from hrgviz.plots.static.printing import POINT
from hrgviz.plots.theme import Theme

if TYPE_CHECKING:
    from hrgviz.plots.disk.vertex_values import ColourKey
    from hrgviz.utils.arrays import Points

CORNER_GAP = 4  # between a note and the corner of the disk's square

_LEGEND_MARKER = 12


@dataclass(frozen=True, eq=False)
class DiskDrawing:
    """A `DiskDrawing` holds all that a figure of the disk shows. Calling it makes the figure.

    Attributes
    ----------
    positions, shades
        The position and the shade of each mark.
    extent
        The left, right, bottom and top of the viewport.
    names
        Each name, with the position of its middle.
    notes
        The texts in the top left and the top right corner of the disk's square.
    scale
        The screen points of the figure for each point of the shapes and the layout.
    """

    shapes: list[Shape]
    positions: Points
    shades: np.ndarray
    colour_key: ColourKey | None
    extent: tuple[float, float, float, float]
    names: list[tuple[str, complex]]
    notes: tuple[str, str]
    theme: Theme
    layout: FigureLayout
    inches: tuple[float, float]
    scale: float

    def __call__(self) -> Figure:
        """Return the figure: the title, the disk, the colour bar and the legend."""
        layout, theme = self.layout, self.theme
        figure = Figure(self.inches, facecolor=theme.card)
        axes = figure.add_axes(self._box(*layout.disk_at, layout.side, layout.side))
        axes.set_axis_off()
        samples = [(shape, self._shape(axes, shape, at)) for at, shape in enumerate(self.shapes)]
        self._texts(axes)
        axes.set(xlim=self.extent[:2], ylim=self.extent[2:])
        if layout.title:
            top = 1 - CORNER_GAP / layout.height
            figure.text(0.5, top, layout.title, color=theme.text, ha="center", va="top")
        if self.colour_key and layout.key.bar_title is not None:
            self._colour_bar(axes, self.colour_key, layout.key.bar_title)
        # The layout lists the categories, then the other markers, and then the lines.
        samples.sort(key=lambda pair: not isinstance(pair[0], Scatter))
        samples.sort(key=lambda pair: not pair[0].name.startswith("category-"))
        handles = iter(sample for shape, sample in samples if shape.legend)
        for legend in layout.key.legends:
            self._legend(figure, legend, [next(handles) for _ in legend.entries])
        return figure

    def _box(self, left: float, top: float, width: float, height: float) -> Any:
        """Return a rectangle of the layout in shares of the figure, from its bottom left."""
        across, down = self.layout.width, self.layout.height
        return left / across, 1 - (top + height) / down, width / across, height / down

    def _texts(self, axes: Any) -> None:
        """Write the names, and the notes in the corners."""
        look: dict[str, Any] = {"color": self.theme.text, "zorder": len(self.shapes)}
        # A box behind each name, since an outline would turn its letters into paths.
        behind = {"facecolor": self.theme.disk, "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
        for text, at in self.names:
            axes.text(at.real, at.imag, text, ha="center", va="center", bbox=behind, **look)
        gap = CORNER_GAP / self.layout.side
        look |= {"va": "top", "transform": axes.transAxes}
        look["bbox"] = behind | {"facecolor": self.theme.card}
        for note, x, side in zip(self.notes, (gap, 1 - gap), ("left", "right"), strict=True):
            if note:
                axes.text(x, 1 - gap, note, ha=side, **look)

    def _colour_bar(self, axes: Any, key: ColourKey, title: str) -> None:
        """Draw the colour bar in vectors, with as many of its ticks as have room."""
        (left, top), room = self.layout.key_at, self.layout.key.width
        texts = [text for _, text in key["ticks"]] or [f"{end:,.12g}" for end in key["limits"]]
        widest = max(map(width_of, texts)) + EM
        length = max(min(room - widest, max(0.4 * room, 22 * EM, len(texts) * widest)), EM)
        strip = axes.figure.add_axes(self._box(left + (room - length) / 2, top, length, BAR))
        norm = (LogNorm if key["is_log"] else Normalize)(*key["limits"])
        scale = ScalarMappable(norm, ListedColormap(key["palette"]))
        add_colour_bar(scale, axes, title, self.theme.text, cax=strip, orientation="horizontal")
        for steps in strip.collections:
            steps.set_rasterized(False)
            if all(len(colour) == len("#rrggbb") for colour in key["palette"]):
                steps.set(edgecolor="face", linewidth=0.6)  # hides the seams that viewers draw
        strip.xaxis.labelpad = 3 * POINT * self.scale
        strip.tick_params(pad=4 * POINT * self.scale)
        if key["ticks"]:
            places = np.array([at for at, _ in key["ticks"]])
            gap = length * np.diff(places).min(initial=np.inf) / np.ptp(key["limits"])
            stride = max(int(np.ceil(widest / gap)), 1)
            strip.set_xticks(places[::stride], texts[::stride])
        elif not key["is_log"]:
            bins = int(np.clip(length // widest, 1, 6))
            strip.xaxis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))

    def _legend(self, figure: Figure, legend: Legend, handles: list[Any]) -> None:
        """Draw a block of the legend: in the middle below the disk, or flush left beside it."""
        (left, top), width = self.layout.key_at, self.layout.key.width
        is_flush = left > 0 and self.layout.key.bar_title is None
        anchor = self._box(left + (EM / 2 if is_flush else width / 2), top + legend.top, 0, 0)
        block = figure.legend(
            handles,
            ["entry"] * len(handles),  # matplotlib would drop an entry that starts with "_"
            loc="upper left" if is_flush else "upper center",
            bbox_to_anchor=anchor[:2],
            ncols=legend.columns,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            scatteryoffsets=[0.5],
            labelcolor=self.theme.text,
            **LEGEND_SPACING,
        )
        for text, entry in zip(block.get_texts(), legend.entries, strict=True):
            text.set_text(entry)

    def _shape(self, axes: Any, shape: Shape, zorder: int) -> Any:
        """Draw a shape, and return the artist that stands for it in a legend."""
        match shape:
            case Image() | ColourImage():
                return self._image(axes, shape, zorder)
            case Curves():
                return self._curves(axes, shape, zorder)
            case Lines():
                return self._lines(axes, shape, zorder)
            case Scatter():
                return self._markers(axes, shape, zorder)

    def _image(self, axes: Any, shape: Image | ColourImage, zorder: int) -> Any:
        if isinstance(shape, ColourImage):
            # A viewer that smooths the image lets the colour of empty pixels show round each dot.
            colours = to_rgba_array([f"{self.theme.disk}00", *shape.palette])
            pixels = np.round(255 * colours).astype(np.uint8)[shape.pixels]
        else:
            pixels = np.empty((*shape.pixels.shape, 4), np.uint8)
            pixels[..., :3] = np.round(255 * np.array(to_rgb(self.theme.resolve(shape.colour))))
            # 32 levels compress far better than 256.
            pixels[..., 3] = (shape.pixels & 0xF8) * shape.opacity
        look = {"interpolation": "none", "aspect": "auto", "zorder": zorder}
        return axes.imshow(pixels, origin="lower", extent=self.extent, **look)

    def _curves(self, axes: Any, shape: Curves, zorder: int) -> Any:
        fill = self._colour(shape.fill, shape.fill_opacity) if shape.fill else "none"
        pen = self._pen(shape)
        look = {"facecolor": fill, "edgecolor": pen["color"], "zorder": zorder}
        look |= {"linewidth": pen["linewidth"], "linestyle": pen["linestyle"], "joinstyle": "round"}
        for curve in shape.curves:
            corners = np.column_stack((curve.real, curve.imag))
            patch = axes.add_patch(Polygon(corners, closed=False, **look))
            if shape.ends_at_rim:
                patch.set_clip_path(Circle((0, 0), 1, transform=axes.transData))
        return Line2D([], [], **pen)

    def _lines(self, axes: Any, shape: Lines, zorder: int) -> Any:
        paths = bundled_paths(np.column_stack((shape.points.real, shape.points.imag)))
        pen = self._pen(shape)
        look = {"edgecolors": [pen["color"]], "linewidths": pen["linewidth"], "zorder": zorder}
        lines = PathCollection(paths, facecolors="none", linestyles=[pen["linestyle"]], **look)
        axes.add_collection(lines, autolim=False)
        return Line2D([], [], solid_capstyle="butt", **pen)

    def _pen(self, shape: Lines | Curves) -> dict[str, Any]:
        """Return the arguments of `Line2D` that style a line."""
        # matplotlib multiplies the lengths of dashes by the line's width.
        dash = [length / shape.width for length in shape.dash]
        return {
            "color": self._colour(shape.colour, shape.opacity),
            "linewidth": shape.width * POINT * self.scale,
            "linestyle": (0, dash) if dash else "solid",
        }

    def _markers(self, axes: Any, shape: Scatter, zorder: int) -> Any:
        def scatter(at: Any, fill: Any, size: float, opacity: float, **look: Any) -> Any:
            look |= marker_style(shape.marker, size * self.scale)
            look["edgecolors"] = [self._colour(shape.line_colour, opacity)]
            look["linewidths"] = shape.line_width * POINT * self.scale
            fills = to_rgba_array(fill) * (1, 1, 1, opacity) if shape.is_filled else "none"
            return axes.scatter(at.real, at.imag, facecolors=fills, **look)

        fill: Any = self.theme.resolve(shape.colour)
        sample = scatter(self.positions[:0], fill, _LEGEND_MARKER, 1)
        if shape.scale:
            fill = to_rgba_array(shape.scale["palette"])[self.shades[shape.marks]]
        at = self.positions[shape.marks]
        scatter(at, fill, shape.size, shape.opacity, gid=shape.name, zorder=zorder)
        return sample

    def _colour(self, colour: str, opacity: float) -> tuple[float, float, float, float]:
        """Return a layer's colour at an opacity, which multiplies the colour's own."""
        red, green, blue, alpha = to_rgba(self.theme.resolve(colour))
        return red, green, blue, alpha * opacity
