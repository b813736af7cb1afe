"""Give matplotlib's axes a legend that fits: beside them, in an empty corner, or below."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox, ScaledTranslation

from hrgviz.plots.static.painting.lettering import checked, reading_of, width_of, wrapped
from hrgviz.plots.static.panels import CORNERS
from hrgviz.plots.theme import GREY

# These lengths are in sizes of the font.
_SAMPLE, _AFTER_SAMPLE, _BETWEEN_COLUMNS, _BORDER, _BETWEEN_LINES = 1.8, 0.4, 1.0, 0.3, 0.35
# For each side: the legend's point that is anchored, the anchor on the axes, and the way out.
_OUTSIDE = {
    "right": ("upper left", (1, 1), (1, 0)),
    "left": ("upper right", (0, 1), (-1, 0)),
    "top": ("lower center", (0.5, 1), (0, 1)),
    "bottom": ("upper center", (0.5, 0), (0, -1)),
}


class Key(NamedTuple):
    """A `Key` holds a legend's entries with their samples, its title, and the fonts of both."""

    samples: dict[str, list[Any]]
    title: str
    font: FontProperties
    title_font: FontProperties

    def width(self) -> float:
        """Return the points that the legend takes in one column."""
        texts = [width_of(checked(entry), self.font) for entry in self.samples]
        sample = (_SAMPLE + _AFTER_SAMPLE + 2 * _BORDER) * self.font.get_size_in_points()
        return max(max(texts) + sample, width_of(self.title, self.title_font))

    def height(self) -> float:
        """Return about the points that the legend is high in one column."""
        lines = len(self.samples) + bool(self.title)
        return lines * (1.1 + _BETWEEN_LINES) * self.font.get_size_in_points()


def add_legend(
    axes: Any,
    key: Key,
    position: str,
    width: float,
    columns: int | None = None,
    shift: tuple[float, float] = (0, 0),
) -> Any:
    """Replace the axes' legend by one of at most `width` points, and return it.

    Above or below the axes it has as many columns as fit. `shift` moves a legend that is outside
    them, by points to the right and up.
    """
    size = key.font.get_size_in_points()
    sample, room = (_SAMPLE + _AFTER_SAMPLE) * size, width - 2 * _BORDER * size
    is_wide = position in ("top", "bottom")
    texts = [wrapped(checked(each), key.font, max(room - sample, 6 * size)) for each in key.samples]
    if columns is None and is_wide:
        widths = np.array([sample + width_of(text, key.font) for text in texts])
        columns = _most_columns(widths, _BETWEEN_COLUMNS * size, room)
    if position in _OUTSIDE:
        loc, anchor, outward = _OUTSIDE[position]
        right, up = np.add(shift, np.multiply(outward, _BORDER * size)) / 72
        moved = axes.transAxes + ScaledTranslation(right, up, axes.figure.dpi_scale_trans)
        placing = {"bbox_to_anchor": anchor, "bbox_transform": moved, "borderaxespad": 0}
    else:
        loc = position.replace("top_", "upper ").replace("bottom_", "lower ")
        placing = {"borderaxespad": _BORDER}
    legend = axes.legend(
        list(map(tuple, key.samples.values())),
        ["entry"] * len(texts),  # matplotlib would drop one that starts with "_"
        loc=loc,
        ncols=columns or 1,
        prop=key.font,
        title=key.title or None,
        title_fontproperties=key.title_font,
        frameon=position not in _OUTSIDE,
        edgecolor=GREY,  # or its samples could be taken for data
        facecolor=axes.get_facecolor() if axes.axison else "inherit",
        handlelength=_SAMPLE,
        handletextpad=_AFTER_SAMPLE,
        columnspacing=_BETWEEN_COLUMNS,
        borderpad=_BORDER,
        labelspacing=_BETWEEN_LINES,
        **placing,
    )
    legend.get_frame().set_linewidth(0.05 * size)
    legend.set_zorder(max(each.get_zorder() for each in axes.get_children()) + 1)
    legend.get_title().set(**reading_of(key.title))
    for label, text in zip(legend.get_texts(), texts, strict=True):
        label.set(text=text, **reading_of(text))
    return legend


def _most_columns(widths: Any, gap: float, room: float) -> int:
    """Return how many columns give the fewest lines that fit, when they are filled downward."""
    for lines in range(1, len(widths)):
        columns = -(-len(widths) // lines)
        if sum(each.max() + gap for each in np.array_split(widths, columns)) - gap <= room:
            return columns
    return 1


def empty_corner(axes: Any, key: Key, columns: int | None) -> str | None:
    """Return a corner of the axes in which the legend covers no mark, or None."""
    for corner in CORNERS:
        box = add_legend(axes, key, corner, np.inf, columns).get_window_extent()
        axes.get_legend().remove()
        if box.width > 0.75 * axes.bbox.width or box.height > 0.6 * axes.bbox.height:
            return None
        if not _covers_a_mark(axes, box.padded(3 * axes.figure.dpi / 72)):
            return corner
    return None


def _covers_a_mark(axes: Any, box: Bbox) -> bool:
    """Return whether anything that is drawn in the axes reaches into a box of pixels."""
    paths = [(line.get_transform().transform_path(line.get_path()), False) for line in axes.lines]
    for each in axes.collections:
        if each.get_transform() is axes.transData:
            is_filled = bool(len(each.get_facecolor()))
            paths += [(axes.transData.transform_path(path), is_filled) for path in each.get_paths()]
        elif box.count_contains(each.get_offset_transform().transform(each.get_offsets())):
            return True
    others = (*axes.texts, *axes.images, *axes.patches)
    return any(box.overlaps(each.get_window_extent()) for each in others) or any(
        path.intersects_bbox(box, filled) for path, filled in paths
    )
